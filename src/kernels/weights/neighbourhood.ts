// Finds the controls around a few successive cells, and the radius that each cell needs.
import KDBush from 'kdbush';
import { SharedMemory } from '../../core/bytes';
import type { CellSize } from '../../core/grid';
import type { ControlPositions } from '../../core/kernel';
import { LANES } from '../sums/terms';
import { GROWTH, type RadiusSearch } from './weightings';

/** A k-d tree over DI and LI, in memory that threads share. */
export function indexControls({ li, di }: ControlPositions): ArrayBufferLike {
  const index = new KDBush(li.length, 16, Float64Array, SharedMemory as ArrayBufferConstructor);
  for (let i = 0; i < li.length; i++) index.add(di[i], li[i]);
  return index.finish().data;
}

/** Keeps a control that rounding might otherwise lose from the very edge of a search. */
export const MARGIN = 1 + 1e-6;

/** Up to `LANES` successive cells of one line. */
export interface CellRun {
  li: number;
  di: number;
  step: number;
  count: number;
}

/** The controls around a stretch of one line, kept so that many cells share one search of the index. */
export class Strip {
  /** A new list for each search. All walk the tree in one order, so sums are always taken in that order too. */
  ids: readonly number[] = [];
  readonly #index: KDBush;
  #li: number = NaN;
  #from: number = 0;
  #to: number = 0;
  #reach: number = 0;

  constructor(
    index: ArrayBufferLike,
    private readonly spacing: CellSize,
  ) {
    this.#index = KDBush.from(index as ArrayBuffer);
  }

  /** Holds at least the controls within `radius` of the cells. A new search also serves the cells ahead. */
  cover({ li, di: from, step, count }: CellRun, radius: number, growing: boolean): void {
    const to = from + (count - 1) * step;
    const covered = li === this.#li && from >= this.#from && to <= this.#to;
    if (covered && radius <= this.#reach && this.#reach < 1.4 * radius) return;
    this.#li = li;
    this.#from = from;
    this.#to = to + Math.min(64 * step, Math.max(8 * step, radius / this.spacing.cellX / 2));
    this.#reach = growing ? radius * GROWTH : radius;
    const across = (MARGIN * this.#reach) / this.spacing.cellY;
    const along = (MARGIN * this.#reach) / this.spacing.cellX;
    this.ids = this.#index.range(from - along, li - across, this.#to + along, li + across);
  }
}

const lanes = (length: number): Float64Array[] => Array.from({ length: LANES }, () => new Float64Array(length));

/** Finds the radius and the controls of a few successive cells, at a cost that follows the controls found. */
export class Neighbourhood {
  /** The first `count` are the controls within any of the cells' radii, and perhaps a few more. */
  ids: Uint32Array = new Uint32Array(0);
  count: number = 0;
  /** For each cell: its distance to each of `ids`, room for as many shares, and its radius. */
  distances: Float64Array[] = lanes(0);
  shares: Float64Array[] = lanes(0);
  readonly radii: Float64Array = new Float64Array(LANES);

  /** The radius after 0, 1, 2 … growths. */
  readonly #grownRadii: number[];
  /** A search that must grow skips the radii that are smaller than a cell, and comes back down if need be. */
  #firstUseful: number = 1;
  #growths: number = 0;
  #nextLi: number = NaN;
  #nextDi: number = NaN;

  constructor(
    private readonly controls: ControlPositions,
    private readonly strip: Strip,
    private readonly spacing: CellSize,
    private readonly search: RadiusSearch,
  ) {
    this.#grownRadii = [search.radius];
    while (this.#radius(this.#firstUseful) < Math.min(spacing.cellX, spacing.cellY)) this.#firstUseful++;
  }

  /** The radius grew for one of the last cells. */
  get growing(): boolean {
    return this.#growths > 0;
  }

  /** The control `leaveOut`, unless it is −1, is taken not to exist. */
  find(cells: CellRun, leaveOut: number): void {
    const { li, di, step, count } = cells;
    const needed = Math.min(this.search.minimumControls, this.controls.li.length - (leaveOut < 0 ? 0 : 1));
    // The cells just before these are the best guess. It changes only the time taken.
    let growths = li === this.#nextLi && di === this.#nextDi ? this.#growths : 0;
    this.#nextLi = li;
    this.#nextDi = di + count * step;
    for (; ; growths = Math.max(growths + 1, this.#firstUseful)) {
      this.#measure(cells, leaveOut, growths);
      if (this.#settle(count, growths, needed)) return;
    }
  }

  #radius(growths: number): number {
    const radii = this.#grownRadii;
    while (radii.length <= growths) radii.push(radii[radii.length - 1] * GROWTH);
    return radii[growths];
  }

  #measure(cells: CellRun, leaveOut: number, growths: number): void {
    const { li, di, step } = cells;
    const { cellX, cellY } = this.spacing;
    const radius = this.#radius(growths);
    const { strip } = this;
    const last = di + (cells.count - 1) * step;
    strip.cover(cells, radius, growths > 0);
    if (strip.ids.length > this.ids.length) {
      this.ids = new Uint32Array(2 * strip.ids.length);
      this.distances = lanes(this.ids.length);
      this.shares = lanes(this.ids.length);
    }
    const { ids, distances, controls } = this;
    const limit = MARGIN * radius * radius;
    let count = 0;
    for (let n = 0; n < strip.ids.length; n++) {
      const id = strip.ids[n];
      const at = controls.di[id];
      const y = (controls.li[id] - li) * cellY;
      const gap = (at < di ? di - at : at > last ? at - last : 0) * cellX;
      if (gap * gap + y * y > limit || id === leaveOut) continue;
      for (let cell = 0; cell < cells.count; cell++) {
        const x = (at - (di + cell * step)) * cellX;
        distances[cell][count] = Math.sqrt(x * x + y * y);
      }
      ids[count++] = id;
    }
    this.count = count;
  }

  /** Gives each cell its radius, unless one of them needs more than was measured. */
  #settle(cells: number, measured: number, needed: number): boolean {
    let highest = 0;
    for (let cell = 0; cell < cells; cell++) {
      let growths = 0;
      if (!this.#holds(cell, 0, 1)) {
        if (!this.#holds(cell, measured, needed)) return false;
        for (growths = measured; this.#holds(cell, growths - 1, needed);) growths--;
      }
      this.radii[cell] = this.#grownRadii[growths];
      highest = Math.max(highest, growths);
    }
    this.#growths = highest;
    return true;
  }

  #holds(cell: number, growths: number, needed: number): boolean {
    const distances = this.distances[cell];
    const radius = this.#grownRadii[growths];
    for (let n = 0, found = 0; n < this.count; n++) if (distances[n] < radius && ++found === needed) return true;
    return false;
  }
}
