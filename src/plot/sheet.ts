// Values on rows and columns that need not be evenly spaced: what a section, a slice and a map all come to.
import { median, pairs } from 'd3-array';
import type { PlotAxis } from './axis';

export interface Sheet {
  /** Where each column and each row lies; either rises or falls throughout. */
  x: readonly number[];
  y: readonly number[];
  /** NaN where there is none. */
  valueAt(column: number, row: number): number;
}

/** Even cells over a sheet's columns or rows. */
export interface Cells {
  /** The outer edges of the first and the last. */
  from: number;
  to: number;
  /** The column or row that each shows, or −1 in a hole. */
  owners: Int32Array;
}

const MOST_CELLS = 4096;

/** The usual distance from one place to the next, with its sign. */
export function stepOf(places: readonly number[]): number {
  const steps = pairs(places, (a, b) => b - a).sort((a, b) => Math.abs(a) - Math.abs(b));
  // With an even count the shorter of the middle two, lest one hole between three lines be averaged away.
  return median(steps.length % 2 ? steps : steps.slice(0, -1)) ?? 1;
}

export function isMonotonic(places: readonly number[]): boolean {
  const steps = pairs(places, (a, b) => b - a);
  return steps.every((step) => step > 0) || steps.every((step) => step < 0);
}

export function axisAlong(label: string, places: readonly number[], whole?: boolean): PlotAxis {
  const half = stepOf(places) / 2;
  return { label, from: places[0] - half, to: places[places.length - 1] + half, whole };
}

export const upward = (axis: PlotAxis): PlotAxis => ({
  ...axis,
  from: Math.max(axis.from, axis.to),
  to: Math.min(axis.from, axis.to),
});

/** A cell for each step where the places keep to the steps, and otherwise many fine ones. */
export function cellsOf(places: readonly number[]): Cells {
  const { from, to } = axisAlong('', places);
  const step = stepOf(places);
  const steps = places.map((place) => (place - from) / step);
  const span = (to - from) / step;
  const even = span <= MOST_CELLS && steps.every((at) => Math.abs((at % 1) - 0.5) < 0.1);
  const owners = new Int32Array(even ? Math.round(span) : MOST_CELLS / 2).fill(-1);
  const cellAt = (at: number): number => Math.round((at / span) * owners.length);
  steps.forEach((at, nth) => {
    // Neighbours meet half way, unless one is missing between them.
    const reach = (next: number | undefined): number =>
      next !== undefined && Math.abs(next - at) < 1.5 ? Math.abs(next - at) / 2 : 0.5;
    const first = Math.min(owners.length - 1, cellAt(at - reach(steps[nth - 1])));
    owners.fill(nth, first, Math.max(first + 1, cellAt(at + reach(steps[nth + 1]))));
  });
  return { from, to, owners };
}

export function hasHoles(sheet: Sheet): boolean {
  if ([sheet.x, sheet.y].some((places) => cellsOf(places).owners.includes(-1))) return true;
  return sheet.x.some((_, column) => sheet.y.some((_, row) => Number.isNaN(sheet.valueAt(column, row))));
}

export const transposed = ({ x, y, valueAt }: Sheet): Sheet => ({
  x: y,
  y: x,
  valueAt: (column, row) => valueAt(row, column),
});
