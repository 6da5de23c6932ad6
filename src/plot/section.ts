// Traces for a picture, thinned as they come so that any number of them fits the same memory.
import { Range } from '../core/numbers';
import type { Sheet } from './sheet';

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
