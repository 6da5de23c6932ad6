// Finds the region of every sample, one vertical scan line a trace.
import { clamp, ON_BOUNDARY, type Box, type ModelGrid } from './grid';
import type { Contour } from './model';
import { Runs, UNCOVERED } from './runs';
import { Sweep } from './sweep';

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

  /** With `extend`, the regions on the borders go on outward for ever; otherwise they stop there. */
  constructor(
    outlines: readonly Contour[],
    private readonly borders: Box,
    private readonly grid: ModelGrid,
    private readonly extend: boolean,
  ) {
    const { startZ, dx, dz, nz } = grid;
    this.runs = new Runs(nz);
    this.#sweeps = outlines.map((outline) => new Sweep(outline));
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
    let [ownerAbove, ownerBelow] = [UNCOVERED, UNCOVERED];
    for (let owner = 0; owner < sweeps.length; owner++) {
      const sweep = sweeps[owner];
      if (probe < sweep.left || probe >= sweep.right) continue;
      const count = sweep.cross(this.x, probe);
      for (let k = 0; k < count; k += 2) {
        const top = sweep.depths[k];
        const bottom = sweep.depths[k + 1];
        const first = this.#rowAt(top);
        const end = this.#rowAt(bottom);
        if (first < end) this.runs.cover(first, end, owner);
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
