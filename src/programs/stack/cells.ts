// The traces of a stack: which bins there are, where they lie, and which of the input's traces each one sums.
import { cellAt, cellCount, GridSurvey, placeOfCell, type BinGrid, type Place } from '../../core/grid';
import { Rows } from '../../core/rows';
import type { Survey } from '../../services/survey';
import type { TraceOrder } from '../../services/trace-order';

/** The columns of a trace's row in the order. Its start, offset and static stand together. */
export const TRACE = { li: 0, di: 1, x: 2, y: 3, start: 4, offset: 5, static: 6, width: 7 } as const;
const BIN = { li: 0, di: 1, x: 2, y: 3, first: 4, fold: 5, width: 6 } as const;

/** Emptier than this, bins follow a crooked line or a few patches, and would be lost among the dead traces of a cube. */
const LEAST_FILL = 0.1;

export interface Cell extends Place {
  /** Its traces' first position in the order, and their count. */
  first: number;
  fold: number;
}

/** A cube has every cell of its grid, with a record for each in-line. A line has its bins alone, in one record. */
export class Cells {
  readonly grid: BinGrid;
  readonly isCube: boolean;
  readonly count: number;
  readonly recordLength: number;
  readonly greatestFold: number = 0;
  /** Of x or y; 0 without coordinates. */
  readonly greatestCoordinate: number = 0;
  readonly #bins: Rows = new Rows(BIN.width);

  /** `rounded` makes a coordinate one that the output can hold. */
  constructor(
    order: TraceOrder,
    survey: Survey,
    private readonly rounded: (coordinate: number) => number,
  ) {
    const found = new GridSurvey();
    // Minutes and seconds have no mean.
    const averaged = survey.input.coordinateUnit === 'dms' ? 1 : Infinity;
    for (let first = 0; first < order.count;) {
      const { li, di, x, y, fold } = binAt(order, first, averaged);
      this.#bins.add([li, di, rounded(x), rounded(y), first, fold]);
      found.add(li, di, rounded(x), rounded(y));
      this.greatestFold = Math.max(this.greatestFold, fold);
      this.greatestCoordinate = Math.max(this.greatestCoordinate, Math.abs(x) || 0, Math.abs(y) || 0);
      first += fold;
    }
    this.grid = { ...(found.grid() as BinGrid), ...survey.statedGrid };
    this.isCube = this.grid.li.count > 1 && this.#bins.count >= LEAST_FILL * cellCount(this.grid);
    this.count = this.isCube ? cellCount(this.grid) : this.#bins.count;
    this.recordLength = this.isCube ? this.grid.di.count : this.count;
  }

  *between(first: number, end: number): Generator<Cell> {
    const { grid, isCube } = this;
    const value = this.#bins.reader();
    const cellOf = (bin: number): number => (isCube ? cellAt(grid, value(bin, BIN.li), value(bin, BIN.di)) : bin);
    for (let cell = first, bin = 0; cell < end; cell++) {
      while (bin < this.#bins.count && cellOf(bin) < cell) bin++;
      if (bin < this.#bins.count && cellOf(bin) === cell) {
        const [li, di, x, y, start, fold] = Array.from({ length: BIN.width }, (_, column) => value(bin, column));
        yield { li, di, x, y, first: start, fold };
      } else {
        const { li, di, x, y } = placeOfCell(grid, cell);
        yield { li, di, x: this.rounded(x), y: this.rounded(y), first: 0, fold: 0 };
      }
    }
  }

  close(): void {
    this.#bins.close();
  }
}

/** It lies at the mean of its traces' places, which is its centre where they give that. */
function binAt({ value, count }: TraceOrder, first: number, averaged: number): Cell {
  const bin = { li: value(first, TRACE.li), di: value(first, TRACE.di), x: 0, y: 0, first, fold: 0 };
  let located = 0;
  for (let at = first; at < count && value(at, TRACE.di) === bin.di && value(at, TRACE.li) === bin.li; at++) {
    bin.fold++;
    if (Number.isNaN(value(at, TRACE.x)) || located === averaged) continue;
    bin.x += (value(at, TRACE.x) - bin.x) / ++located;
    bin.y += (value(at, TRACE.y) - bin.y) / located;
  }
  return located > 0 ? bin : { ...bin, x: NaN, y: NaN };
}
