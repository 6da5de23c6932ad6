// Sums of a gather along moveout curves, over a gate. Times are in samples here.
import { startWasm, type WasmInstance } from './wasm';

interface Exports {
  addTrace(
    row: number,
    length: number,
    offsetSquared: number,
    origin: number,
    first: number,
    end: number,
    work: number,
    pitch: number,
  ): void;
  addHyperbola(...trace: [...Parameters<Exports['addTrace']>, zeroAt: number]): void;
  gateProducts(one: number, other: number, length: number, half: number, spare: number, into: number): void;
}

/** semblance.as.ts in JavaScript, for where WebAssembly does not start. */
function plainSums(bytes: number): WasmInstance<Exports> {
  const floats = new Float32Array(bytes / 4);
  const single = Math.fround;
  const addTrace: Exports['addTrace'] = (row, length, offsetSquared, origin, first, end, work, pitch) => {
    for (let at = work / 4 + first; at < work / 4 + end; at++) {
      const time = single(Math.sqrt(single(floats[at] + single(single(offsetSquared) * floats[at + pitch / 4]))));
      const place = Math.min(length - 1, Math.max(0, single(time - single(origin))));
      const whole = Math.floor(place);
      const low = floats[row / 4 + whole];
      const value = single(low + single((place - whole) * single(floats[row / 4 + whole + 1] - low)));
      floats[at + pitch / 2] += value;
      floats[at + (3 * pitch) / 4] += single(value * value);
    }
  };
  const addHyperbola: Exports['addHyperbola'] = (
    row,
    length,
    offsetSquared,
    origin,
    first,
    end,
    work,
    pitch,
    zeroAt,
  ) => {
    const moveout = single(single(offsetSquared) * floats[(work + pitch) / 4]);
    const [from, zero] = [single(origin), single(zeroAt)];
    const timeAt = (sample: number): number => single(Math.sqrt(single(floats[work / 4 + sample] + moveout)));
    const gentle = Math.min(end, Math.ceil(single(single(Math.sqrt(single(single(0.8) * moveout))) - zero)));
    const last = end & ~3;
    let sample = (Math.max(first, gentle) + 3) & ~3;
    addTrace(row, length, offsetSquared, origin, first, sample < last ? sample : end, work, pitch);
    if (sample < last) addTrace(row, length, offsetSquared, origin, last, end, work, pitch);
    while (sample < last) {
      const whole = Math.floor(single(timeAt(sample) - from));
      const least = single(single(whole - sample - 1 + from) - zero);
      const until = least > 0 ? single(single(single(moveout - single(least * least)) / (2 * least)) - zero) : last;
      const stop = Math.max(sample + 4, Math.min(until, last) & ~3);
      const middles = Float32Array.of(0, 1, 2, 3).map((lane) => single(whole + from) + lane);
      for (let at = row / 4 + whole; sample < stop; sample++, at++) {
        const beyond = single(timeAt(sample) - middles[sample & 3]);
        const slope = single(beyond > 0 ? floats[at + 1] - floats[at] : floats[at] - floats[at - 1]);
        const value = single(floats[at] + single(beyond * slope));
        floats[(work + 2 * pitch) / 4 + sample] += value;
        floats[(work + 3 * pitch) / 4 + sample] += single(value * value);
        middles[sample & 3] += 4;
      }
    }
  };
  const gateProducts: Exports['gateProducts'] = (one, other, length, half, spare, into) => {
    for (let at = 0; at < length; at++) floats[spare / 4 + at] = floats[one / 4 + at] * floats[other / 4 + at];
    for (let at = 0; at < length; at++) {
      let sum = 0;
      for (let from = spare / 4 + at - half; from <= spare / 4 + at + half; from++) sum = single(sum + floats[from]);
      floats[into / 4 + at] = sum;
    }
  };
  return { buffer: floats.buffer, exports: { addTrace, addHyperbola, gateProducts } };
}

/** The kernel finds the first four by their order. */
const ROWS = ['times', 'slowness', 'sum', 'squares', 'live', 'ones', 'spare', 'power', 'energy', 'weighted'] as const;
type Row = (typeof ROWS)[number];

export class MoveoutSums {
  /**
   * `times` are squared. `finish` gives `live`, the count of traces at each sample, and
   * over the gate `power`, the squared sum, and `energy`, the sum of squares. `weigh` gives the energy times the count.
   */
  readonly rows: Record<Row, Float32Array>;
  readonly #exports: Exports;
  readonly #buffer: ArrayBuffer;
  readonly #pitch: number;
  /** How many traces start at each sample, less those that end there. */
  readonly #changes: Int32Array;
  #constant: boolean = false;

  constructor(
    /** The time of the first output sample. */
    private readonly start: number,
    private readonly length: number,
    private readonly half: number,
    readonly capacity: number,
    plain: boolean = false,
  ) {
    // Zeros lie between the rows, for the gate and the last vector to run into.
    this.#pitch = 64 * Math.ceil((length + half + 16) / 16);
    const bytes = this.#pitch * (ROWS.length + capacity);
    const { buffer, exports } = (plain ? undefined : startWasm<Exports>('semblance', bytes)) ?? plainSums(bytes);
    const rows = ROWS.map((name, nth) => [name, new Float32Array(buffer, nth * this.#pitch, length)]);
    this.rows = Object.fromEntries(rows) as Record<Row, Float32Array>;
    this.rows.ones.fill(1);
    for (let at = 0; at < length; at++) this.rows.times[at] = (start + at) ** 2;
    this.#exports = exports;
    this.#buffer = buffer;
    this.#changes = new Int32Array(length + 1);
  }

  /** Room for the samples of one of `capacity` traces. */
  trace(nth: number): Float32Array {
    return new Float32Array(this.#buffer, (ROWS.length + nth) * this.#pitch, this.length);
  }

  /** Adds output samples `first` up to `end` of a trace whose own first sample lies at `origin`. */
  add(nth: number, offsetSquared: number, origin: number, first: number, end: number): void {
    if (!(first < end)) return;
    const pitch = this.#pitch;
    const row = (ROWS.length + nth) * pitch;
    if (this.#constant)
      this.#exports.addHyperbola(row, this.length, offsetSquared, origin, first, end, 0, pitch, this.start);
    else this.#exports.addTrace(row, this.length, offsetSquared, origin, first, end, 0, pitch);
    this.#changes[first]++;
    this.#changes[end]--;
  }

  /** Takes the squared slowness, for all samples or for each. */
  begin(slowness: number | Float32Array): void {
    this.#constant = typeof slowness === 'number';
    if (typeof slowness === 'number') this.rows.slowness.fill(slowness);
    else this.rows.slowness.set(slowness);
    this.rows.sum.fill(0);
    this.rows.squares.fill(0);
    this.#changes.fill(0);
  }

  finish(): void {
    const { live, sum, squares, ones, power, energy } = this.rows;
    const changes = this.#changes;
    for (let at = 0, count = 0; at < live.length; at++) live[at] = count += changes[at];
    this.#gate(sum, sum, power);
    this.#gate(squares, ones, energy);
  }

  weigh(): void {
    this.#gate(this.rows.squares, this.rows.live, this.rows.weighted);
  }

  #gate(one: Float32Array, other: Float32Array, into: Float32Array): void {
    const spare = this.rows.spare.byteOffset;
    this.#exports.gateProducts(one.byteOffset, other.byteOffset, this.length, this.half, spare, into.byteOffset);
  }
}
