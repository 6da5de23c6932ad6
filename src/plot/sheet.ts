// Values on rows and columns that need not be evenly spaced: what a section, a slice and a map all come to.
import { median, pairs } from 'd3-array';
import type { LineRange } from '../core/grid';
import { Range } from '../core/numbers';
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

/** Column after column. */
export function valuesOf({ x, y, valueAt }: Sheet): Float32Array {
  const values = new Float32Array(x.length * y.length);
  for (let column = 0, at = 0; column < x.length; column++)
    for (let row = 0; row < y.length; row++) values[at++] = valueAt(column, row);
  return values;
}

export const sheetOf = ({ x, y }: Pick<Sheet, 'x' | 'y'>, values: Float32Array): Sheet => ({
  x,
  y,
  valueAt: (column, row) => values[column * y.length + row],
});

/** The rows of a section, which are evenly spaced. */
export const rowsOf = ({ y }: Sheet): LineRange => ({ first: y[0], step: stepOf(y), count: y.length });

export const transposed = ({ x, y, valueAt }: Sheet): Sheet => ({
  x: y,
  y: x,
  valueAt: (column, row) => valueAt(row, column),
});

// Traces for a picture, thinned as they come so that any number of them fits the same memory.

const MOST_TRACES = 2048;
const MOST_ROWS = 2048;

/** No amplitude or velocity is this large, and the usual nulls, such as −1e37, are. */
const NULL_SIZE = 1e30;

export const valueOrNaN = (sample: number, nullValue?: number): number =>
  Math.abs(sample) < NULL_SIZE && sample !== nullValue ? sample : NaN;

export class Section<Label> {
  /** One for each trace that is kept. */
  labels: Label[] = [];
  /** Of the kept traces, over all their samples. */
  readonly range: Range = new Range();
  /** Traces that have gone by, kept or not. */
  count: number = 0;
  /** One trace in this many is kept. */
  every: number = 1;
  /** Each row stands for this many samples, by the largest of them, so that thinning loses no event. */
  readonly samplesPerRow: number;
  readonly rows: number;
  #columns: Float32Array[] = [];

  constructor(
    readonly sampleCount: number,
    private readonly nullValue?: number,
  ) {
    this.samplesPerRow = Math.ceil(sampleCount / MOST_ROWS);
    this.rows = Math.ceil(sampleCount / this.samplesPerRow);
  }

  /** Counts a trace, and says whether to `add` it; one that is not wanted need not even be read. */
  wantsNext(): boolean {
    if (this.count === MOST_TRACES * this.every) {
      this.labels = this.labels.filter((_, nth) => nth % 2 === 0);
      this.#columns = this.#columns.filter((_, nth) => nth % 2 === 0);
      this.every *= 2;
    }
    return this.count++ % this.every === 0;
  }

  /** A dead trace has no samples. */
  add(label: Label, samples?: Float32Array): void {
    const column = new Float32Array(this.rows).fill(NaN);
    for (let sample = 0; samples && sample < this.sampleCount; sample++) {
      const value = valueOrNaN(samples[sample], this.nullValue);
      if (Number.isNaN(value)) continue;
      const row = Math.floor(sample / this.samplesPerRow);
      if (!(Math.abs(column[row]) >= Math.abs(value))) column[row] = value;
      this.range.add(value);
    }
    this.labels.push(label);
    this.#columns.push(column);
  }

  /** With the kept traces at `x`, and the first sample at `start`. */
  sheet(x: readonly number[], start: number, step: number): Sheet {
    const { samplesPerRow, rows } = this;
    const columns = this.#columns;
    const y = Array.from({ length: rows }, (_, row) => start + step * ((row + 0.5) * samplesPerRow - 0.5));
    return { x, y, valueAt: (column, row) => columns[column][row] };
  }

  /** What was left out, in words. */
  get thinning(): string | undefined {
    const parts = [
      this.every > 1 && `1 trace in ${this.every}`,
      this.samplesPerRow > 1 && `the largest of every ${this.samplesPerRow} samples`,
    ].filter(Boolean);
    return parts.length > 0 ? `showing ${parts.join(' and ')}` : undefined;
  }
}
