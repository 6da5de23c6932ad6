/** Evenly stepped line (LI) or depth (DI) indexes. */
export interface LineRange {
  first: number;
  step: number;
  count: number;
}

/** The ground distance from one DI (x) and from one LI (y) to the next. */
export interface CellSize {
  cellX: number;
  cellY: number;
}

/** Cells are numbered from 0, line after line. */
export interface CellGrid extends CellSize {
  li: LineRange;
  di: LineRange;
}

/** Stops short of `limit` where the step does not land on it. */
export function rangeTo(first: number, limit: number, step: number): LineRange {
  return { first, step, count: Math.floor((limit - first) / step) + 1 };
}

export const indexAt = ({ first, step }: LineRange, position: number): number => first + position * step;
export const lastIndex = (axis: LineRange): number => indexAt(axis, axis.count - 1);
export const cellCount = ({ li, di }: CellGrid): number => li.count * di.count;

export function distance({ cellX, cellY }: CellSize, liOffset: number, diOffset: number): number {
  const x = diOffset * cellX;
  const y = liOffset * cellY;
  return Math.sqrt(x * x + y * y);
}

/** At most `count` of an axis's indexes, evenly spread and with both ends. */
export function thinned(axis: LineRange, count: number): number[] {
  const length = Math.min(count, axis.count);
  return Array.from({ length }, (_, i) => indexAt(axis, Math.round((i * (axis.count - 1)) / Math.max(1, length - 1))));
}
