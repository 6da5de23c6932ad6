import KDBush from 'kdbush';
import type { ControlPositions } from '../velocity/controls';
import type { CellSize } from '../velocity/grid';
import { GROWTH } from '../velocity/weighting';

/** A k-d tree over DI and LI, in memory that threads share. */
export function indexControls({ li, di }: ControlPositions): ArrayBufferLike {
  const index = new KDBush(li.length, 16, Float64Array, SharedArrayBuffer);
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
