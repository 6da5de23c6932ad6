// Finds the region that owns each sample, by sweeping a vertical line across the outlines.
import { UNCOVERED, type Column } from './column';
import {
  clamp,
  ON_BOUNDARY,
  polygonsOf,
  type Box,
  type Contour,
  type ModelGrid,
  type Outline,
  type Polygon,
} from './model';

export { UNCOVERED };

/** Which region each sample of a trace belongs to, as runs, so that a covered region costs no samples. */
export class Runs {
  /** Run k holds the samples from `starts[k]` up to `starts[k + 1]`. */
  readonly starts: Int32Array;
  readonly owners: Int32Array;
  count: number = 0;

  constructor(private readonly samples: number) {
    this.starts = new Int32Array(samples + 1);
    this.owners = new Int32Array(samples + 1);
  }

  clear(): void {
    this.count = 1;
    this.owners[0] = UNCOVERED;
    this.starts[1] = this.samples;
  }

  /** Gives the samples from `first` up to `end` to a region, whoever had them. */
  cover(first: number, end: number, owner: number): void {
    const { starts, owners, count } = this;
    const head = this.#runAt(first);
    let tail = head;
    while (tail < count && starts[tail + 1] <= end) tail++;
    const at = starts[head] < first ? head + 1 : head;
    const shift = at + 1 - tail;
    if (shift > 0) for (let run = count; run >= tail; run--) this.#move(run, shift);
    else if (shift < 0) for (let run = tail; run <= count; run++) this.#move(run, shift);
    starts[at] = first;
    owners[at] = owner;
    starts[at + 1] = end;
    this.count += shift;
  }

  #move(run: number, shift: number): void {
    this.starts[run + shift] = this.starts[run];
    this.owners[run + shift] = this.owners[run];
  }

  #runAt(sample: number): number {
    let low = 0;
    let high = this.count - 1;
    // Layers come from the top down, so it is usually the last.
    if (this.starts[high] <= sample) return high;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= sample) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

// Where a vertical line, moving to the right, crosses one polygon.

/** Edges that follow each other without turning back in x. Only one of them can meet the line. */
export interface Chain {
  left: number;
  right: number;
  /** The left corner of the edge that the line has reached. */
  at: number;
  /** From a corner to the one on its right: 2 or −2. */
  step: number;
}

/** Of the closed ring that lies in `ring` from `from` up to `to`. */
export function chainsOf(ring: Contour, from: number, to: number): Chain[] {
  const chains: Chain[] = [];
  for (let start = from; start + 2 < to;) {
    const rightward = ring[start + 2] >= ring[start];
    let end = start + 2;
    while (end + 2 < to && (rightward ? ring[end + 2] >= ring[end] : ring[end + 2] <= ring[end])) end += 2;
    const [first, last] = rightward ? [start, end] : [end, start];
    chains.push({ left: ring[first], right: ring[last], at: first, step: rightward ? 2 : -2 });
    start = end;
  }
  return chains;
}

function sortFirst(values: Float64Array, count: number): void {
  if (count > 24) return void values.subarray(0, count).sort();
  for (let i = 1; i < count; i++) {
    const value = values[i];
    let at = i;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

export class Sweep {
  /** From the top down; the inside lies between the first and second, the third and fourth, and so on. */
  readonly depths: Float64Array;
  readonly left: number;
  readonly right: number;
  /** The polygon's rings, each closed, one after another. */
  readonly #ring: Contour;
  /** The next to be reached is last. */
  readonly #waiting: Chain[];
  readonly #active: Chain[] = [];

  constructor(
    polygon: Polygon,
    readonly owner: number,
  ) {
    this.#ring = new Float64Array(polygon.reduce((sum, ring) => sum + ring.length + 2, 0));
    let end = 0;
    const chains = polygon.flatMap((ring) => {
      const start = end;
      end += ring.length + 2;
      this.#ring.set(ring, start);
      this.#ring.set(ring.subarray(0, 2), end - 2);
      return chainsOf(this.#ring, start, end);
    });
    this.#waiting = chains.sort((a, b) => b.left - a.left);
    this.depths = new Float64Array(this.#waiting.length);
    this.left = this.#waiting[this.#waiting.length - 1].left;
    this.right = this.#waiting.reduce((most, chain) => Math.max(most, chain.right), -Infinity);
  }

  /**
   * Fills `depths` at x and gives their count. `probe`, a hair from x and never less than before, picks the edges,
   * which settles the side that a corner or a vertical edge belongs to.
   */
  cross(x: number, probe: number): number {
    const ring = this.#ring;
    const waiting = this.#waiting;
    const active = this.#active;
    while (waiting.length > 0 && waiting[waiting.length - 1].left <= probe) active.push(waiting.pop() as Chain);
    let count = 0;
    for (let i = 0; i < active.length; i++) {
      const chain = active[i];
      if (chain.right <= probe) continue;
      while (ring[chain.at + chain.step] <= probe) chain.at += chain.step;
      // Always from left to right, so that the two regions on an edge find the very same depth.
      const { at, step } = chain;
      const share = (x - ring[at]) / (ring[at + step] - ring[at]);
      this.depths[count] =
        ring[at + 1] + (ring[at + step + 1] - ring[at + 1]) * (share < 0 ? 0 : share > 1 ? 1 : share);
      active[count++] = chain;
    }
    if (count < active.length) active.length = count;
    sortFirst(this.depths, count);
    return count;
  }
}

export class Scanner {
  /** Owners are indexes into the outlines. */
  readonly runs: Runs;
  /** The last line's place in the model, which outside it is the nearest border. */
  x: number = 0;
  /** No region reaches that x, so the runs are those of the nearest line that one does reach. */
  borrowed: boolean = false;
  /** For a gap at the first sample: the nearest boundary above it, else below it, and that boundary's region. */
  nearestDepth: number = 0;
  nearestOwner: number = UNCOVERED;

  readonly #sweeps: Sweep[];
  readonly #hairX: number;
  readonly #hairZ: number;
  readonly #firstRow: number;
  readonly #endRow: number;

  /** With `extend`, the regions on the borders go on outward for ever; otherwise they stop there. A `column` is given the exact boundaries. */
  constructor(
    outlines: readonly Outline[],
    private readonly borders: Box,
    private readonly grid: ModelGrid,
    private readonly extend: boolean,
    private readonly column?: Column,
  ) {
    const { startZ, dx, dz, nz } = grid;
    this.runs = new Runs(nz);
    this.#sweeps = outlines.flatMap((outline, owner) => polygonsOf(outline).map((each) => new Sweep(each, owner)));
    const hair = (step: number, from: number, to: number): number =>
      Math.max(ON_BOUNDARY * Math.min(step, to - from), 4 * Number.EPSILON * Math.max(-from, to));
    this.#hairX = hair(dx, borders.left, borders.right);
    this.#hairZ = hair(dz, borders.top, borders.bottom);
    this.#firstRow = extend ? 0 : clamp(Math.ceil((borders.top - this.#hairZ - startZ) / dz), 0, nz);
    this.#endRow = extend ? nz : clamp(Math.floor((borders.bottom + this.#hairZ - startZ) / dz) + 1, 0, nz);
  }

  /** Lines must come from left to right. */
  scan(traceX: number): void {
    const { left, right } = this.borders;
    const hair = this.#hairX;
    this.runs.clear();
    this.column?.clear();
    this.x = clamp(traceX, left, right);
    if (!this.extend && Math.abs(traceX - this.x) > hair) return;
    // A line on a vertical boundary belongs to the right, except on the right border.
    this.borrowed = !this.#cover(Math.min(this.x + hair, right - hair)) && this.extend;
    if (!this.borrowed) return;
    const distance = (sweep: Sweep): number => Math.max(sweep.left - this.x, this.x - sweep.right);
    const nearest = this.#sweeps.reduce((best, sweep) => (distance(sweep) < distance(best) ? sweep : best));
    this.x = clamp(this.x, nearest.left, nearest.right);
    this.#cover(Math.max(nearest.left, Math.min(this.x, nearest.right - hair)));
  }

  /** Says whether the line met any region. */
  #cover(probe: number): boolean {
    const sweeps = this.#sweeps;
    let above = -Infinity;
    let below = Infinity;
    let ownerAbove = UNCOVERED;
    let ownerBelow = UNCOVERED;
    for (let nth = 0; nth < sweeps.length; nth++) {
      const sweep = sweeps[nth];
      const { owner } = sweep;
      if (probe < sweep.left || probe >= sweep.right) continue;
      const count = sweep.cross(this.x, probe);
      for (let k = 0; k < count; k += 2) {
        const top = sweep.depths[k];
        const bottom = sweep.depths[k + 1];
        const first = this.#rowAt(top);
        const end = this.#rowAt(bottom);
        if (first < end) this.runs.cover(first, end, owner);
        this.column?.lay(Math.max(top, this.borders.top), Math.min(bottom, this.borders.bottom), owner);
        if (end === 0 && bottom >= above) {
          above = bottom;
          ownerAbove = owner;
        } else if (top <= below) {
          below = top;
          ownerBelow = owner;
        }
      }
    }
    this.nearestOwner = ownerAbove === UNCOVERED ? ownerBelow : ownerAbove;
    this.nearestDepth = ownerAbove === UNCOVERED ? below : above;
    return this.nearestOwner !== UNCOVERED;
  }

  /** The first sample at or below a boundary. The bottom border's own sample stays with the region above it. */
  #rowAt(z: number): number {
    const hair = this.#hairZ;
    if (z <= this.borders.top + hair) return this.#firstRow;
    if (z >= this.borders.bottom - hair) return this.#endRow;
    const row = Math.ceil((z - hair - this.grid.startZ) / this.grid.dz);
    return row < this.#firstRow ? this.#firstRow : row > this.#endRow ? this.#endRow : row | 0;
  }
}
