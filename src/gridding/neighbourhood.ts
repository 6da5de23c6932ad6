import { LANES } from '../kernels/blend/terms';
import type { ControlPositions } from '../velocity/controls';
import type { CellSize } from '../velocity/grid';
import { GROWTH, type RadiusSearch } from '../velocity/weighting';
import { MARGIN, type CellRun, type Strip } from './strip';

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
