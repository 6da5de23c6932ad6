// A Gaussian over a section or a cube whose traces come in order. It holds the nodes of one window, and no traces.
import { GaussianAxis, type Band } from './gaussian';
import { vectorBytes, type Workspace } from './workspace';

/** A count of samples along an axis, and the standard deviation in those samples. */
export type BlurAxis = readonly [count: number, sigma: number];

/** A section has its traces as `lines`, and one trace in each. */
export interface BlurShape {
  lines: BlurAxis;
  traces: BlurAxis;
  samples: BlurAxis;
}

/** A banded matrix in the form that the loop takes: four rows at a time, with their weights side by side. */
class BandedMatrix {
  readonly #bands: number[] = [];
  readonly #weights: Float32Array;
  readonly #bandsAt: number;
  readonly #weightsAt: number;
  #loaded: boolean = false;

  constructor(
    private readonly space: Workspace,
    private readonly rows: number,
    rowOf: (row: number) => Band,
  ) {
    const groups = Array.from({ length: Math.ceil(rows / 4) }, (_, group) => {
      // The spare lanes repeat the last row, so that they hold ordinary values.
      const four = [0, 1, 2, 3].map((lane) => rowOf(Math.min(4 * group + lane, rows - 1)));
      const start = Math.min(...four.map(({ first }) => first));
      const count = 4 * Math.ceil((Math.max(...four.map(({ first, weights }) => first + weights.length)) - start) / 4);
      const packed = new Float32Array(4 * count);
      four.forEach(({ first, weights }, lane) =>
        weights.forEach((weight, k) => (packed[4 * (first - start + k) + lane] = weight)),
      );
      this.#bands.push(start, count);
      return packed;
    });
    this.#weights = new Float32Array(groups.reduce((sum, { length }) => sum + length, 0));
    groups.reduce((at, packed) => (this.#weights.set(packed, at), at + packed.length), 0);
    this.#bandsAt = space.reserve(4 * this.#bands.length);
    this.#weightsAt = space.reserve(this.#weights.byteLength);
  }

  apply(from: number, to: number): void {
    if (!this.#loaded) {
      this.space.places.set(this.#bands, this.#bandsAt / 4);
      this.space.floats.set(this.#weights, this.#weightsAt / 4);
      this.#loaded = true;
    }
    this.space.loops.band(from, to, vectorBytes(this.rows), this.#bandsAt, this.#weightsAt);
  }
}

/** For each node, the weights of the samples that are spread to it. */
function spreadRows(axis: GaussianAxis): Band[] {
  const rows = Array.from({ length: axis.nodes }, () => ({ first: 0, values: [] as number[] }));
  for (let sample = 0; sample < axis.count; sample++) {
    const { first, weights } = axis.band(sample);
    weights.forEach((weight, k) => {
      if (rows[first + k].values.push(weight) === 1) rows[first + k].first = sample;
    });
  }
  return rows.map(({ first, values }) => {
    const sum = values.reduce((total, weight) => total + weight, 0);
    return { first, weights: Float64Array.from(values, (weight) => weight / sum) };
  });
}

/** Rows of equal length at the nodes of a horizontal axis. Where there are fewer slots than nodes, they are used in turn. */
class NodeRows {
  readonly at: number;
  /** The weight that each slot has been given. */
  readonly #totals: Float64Array;
  readonly #taps: number;
  #opened: number = 0;

  constructor(
    private readonly space: Workspace,
    private readonly axis: GaussianAxis,
    private readonly rowBytes: number,
    private readonly slots: number,
  ) {
    this.at = space.reserve(slots * rowBytes);
    this.#totals = new Float64Array(slots);
    this.#taps = space.reserve(8 * (axis.widest + 4));
  }

  /** Samples come in order, and sample 0 starts afresh. */
  spread(sample: number, from: number): void {
    const { floats, places, loops } = this.space;
    if (this.axis.direct)
      return void floats.copyWithin(this.#rowOf(this.at, sample) / 4, from / 4, (from + this.rowBytes) / 4);
    const { first, weights } = this.axis.band(sample);
    if (sample === 0) this.#opened = 0;
    for (; this.#opened < first + weights.length; this.#opened++) {
      const row = this.#rowOf(this.at, this.#opened);
      floats.fill(0, row / 4, (row + this.rowBytes) / 4);
      this.#totals[this.#opened % this.slots] = 0;
    }
    for (let k = 0; k < weights.length; k++) {
      places[this.#taps / 4 + 2 * k] = this.#rowOf(this.at, first + k);
      floats[this.#taps / 4 + 2 * k + 1] = weights[k];
      this.#totals[(first + k) % this.slots] += weights[k];
    }
    loops.scatter(from, this.rowBytes, this.#taps, weights.length);
  }

  /** From these rows, or from others at `rows` that are a weighted mean of such sets. */
  gather(sample: number, to: number, rows: number = this.at): void {
    const { floats, places, loops } = this.space;
    const { first, weights } = this.axis.band(sample);
    const count = 4 * Math.ceil(weights.length / 4);
    for (let k = 0; k < count; k++) {
      const node = first + Math.min(k, weights.length - 1);
      places[this.#taps / 4 + 2 * k] = this.#rowOf(rows, node);
      floats[this.#taps / 4 + 2 * k + 1] =
        k < weights.length ? weights[k] / (this.axis.direct ? 1 : this.#totals[node % this.slots]) : 0;
    }
    loops.gather(to, this.rowBytes, this.#taps, count);
  }

  #rowOf(rows: number, node: number): number {
    return rows + (node % this.slots) * this.rowBytes;
  }
}

export class GaussianBlur {
  /** Where the next trace is put, and where a result appears. */
  readonly input: number;
  readonly output: number;
  /** Traces added so far. */
  added: number = 0;

  readonly #lines: GaussianAxis;
  readonly #traces: number;
  readonly #spreadDown?: BandedMatrix;
  readonly #gatherDown: BandedMatrix;
  readonly #inLine: NodeRows;
  readonly #acrossLines: NodeRows;
  /** One trace's nodes, and those of the line that is being given out. */
  readonly #column: number;
  readonly #plane: number;
  #planeLine: number = -1;

  constructor(space: Workspace, shape: BlurShape) {
    const [lines, traces, samples] = [shape.lines, shape.traces, shape.samples].map(
      (axis) => new GaussianAxis(...axis),
    );
    const columnBytes = vectorBytes(samples.nodes);
    const planeBytes = traces.nodes * columnBytes;
    this.#lines = lines;
    this.#traces = traces.count;
    this.input = space.reserve(vectorBytes(samples.count));
    this.output = space.reserve(vectorBytes(samples.count));
    this.#column = space.reserve(columnBytes);
    this.#plane = space.reserve(planeBytes);
    const rows = samples.direct ? undefined : spreadRows(samples);
    this.#spreadDown = rows && new BandedMatrix(space, rows.length, (node) => rows[node]);
    this.#gatherDown = new BandedMatrix(space, samples.count, (sample) => samples.band(sample));
    this.#inLine = new NodeRows(space, traces, columnBytes, traces.nodes);
    // The line that is given out and the one that is being spread each have a band, and the two just overlap.
    this.#acrossLines = new NodeRows(
      space,
      lines,
      planeBytes,
      Math.min(lines.nodes, (lines.direct ? 1 : 2) * lines.widest),
    );
  }

  /** The traces that must have been added, and no more, when this one is asked for. */
  needed(trace: number): number {
    return this.#lines.needed(Math.floor(trace / this.#traces)) * this.#traces;
  }

  /** Takes the trace at `input`. */
  add(): void {
    const column = this.added % this.#traces;
    this.#spreadDown?.apply(this.input, this.#column);
    this.#inLine.spread(column, this.#spreadDown ? this.#column : this.input);
    this.added++;
    if (column < this.#traces - 1) return;
    this.#acrossLines.spread(this.added / this.#traces - 1, this.#inLine.at);
  }

  /** Puts a smoothed trace at `output`. */
  give(trace: number): void {
    const line = Math.floor(trace / this.#traces);
    if (line !== this.#planeLine) this.#acrossLines.gather(line, this.#plane);
    this.#planeLine = line;
    if (this.#traces > 1) this.#inLine.gather(trace % this.#traces, this.#column, this.#plane);
    this.#gatherDown.apply(this.#traces > 1 ? this.#column : this.#plane, this.output);
  }
}
