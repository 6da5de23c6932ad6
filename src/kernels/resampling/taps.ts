// Each output sample as a weighted sum of successive input samples: the one loop under every sinc and filter.
import { startWasm } from '../wasm';

interface Kernel {
  planned(...asInTheAssembly: number[]): void;
  runLength(...asInTheAssembly: number[]): number;
  isFinite(...asInTheAssembly: number[]): number;
  aim(...asInTheAssembly: number[]): void;
  aimed(...asInTheAssembly: number[]): void;
}

/** Rows of weights for the places between two samples, which serve steps from `least`, left out, to `most`. */
export interface Bank {
  least: number;
  most: number;
  /** Samples on each side. */
  reach: number;
  /** It has 2 to this power of rows, each of `length` weights, from `first` on. */
  phaseBits: number;
  length: number;
  first: number;
}

/** Rows of weights are padded with zeros to a multiple of this, which SIMD takes in one turn. */
const TURN = 8;

export const paddedLength = (length: number): number => TURN * Math.ceil(length / TURN);

/** The sums are either planned one by one, or found in banks by their places. */
export class Taps {
  readonly weights: Float32Array;
  readonly sums: Float32Array;
  /** For `sumBanked`: one spare, which gives the first step, and then where each sum lies among the input's samples. */
  readonly places: Float64Array;
  readonly #plan: Int32Array;
  readonly #trace: Float32Array;
  readonly #simd?: Kernel;
  #extended: number = 0;

  /** No sum may reach more than `margin` samples past an end, padding aside. */
  constructor(
    private readonly inputCount: number,
    outputCount: number,
    private readonly margin: number,
    weightCount: number,
  ) {
    const padded = paddedLength(outputCount) + TURN;
    const bytes = 4 * (weightCount + 6 * padded + inputCount + 2 * margin + TURN);
    const started = startWasm<Kernel>('taps', bytes);
    const buffer = started?.buffer ?? new ArrayBuffer(bytes);
    const after = (rows: number): number => 4 * (weightCount + rows * padded);
    this.weights = new Float32Array(buffer, 0, weightCount);
    this.#plan = new Int32Array(buffer, after(0), 3 * padded);
    this.places = new Float64Array(buffer, after(3), outputCount + 1);
    this.sums = new Float32Array(buffer, after(5), outputCount);
    this.#trace = new Float32Array(buffer, after(6), (bytes - after(6)) / 4);
    this.#simd = started?.exports;
  }

  /** A length of 1 copies the sample. */
  plan(sum: number, firstSample: number, firstWeight: number, length: number): void {
    this.#plan.set([this.margin + firstSample, firstWeight, length], 3 * sum);
  }

  load(input: Float32Array): void {
    if (this.inputCount === 1) this.#trace.fill(input[0]);
    else this.#trace.set(input, this.margin);
    this.#extended = this.inputCount === 1 ? this.margin : 0;
  }

  /** Of the loaded trace. */
  isFinite(): boolean {
    const { margin, inputCount } = this;
    const trace = this.#trace;
    if (this.#simd) return this.#simd.isFinite(trace.byteOffset + 4 * margin, inputCount) !== 0;
    return trace.subarray(margin, margin + inputCount).every(Number.isFinite);
  }

  sumPlanned(input: Float32Array, output: Float32Array): void {
    const { weights, sums } = this;
    const plan = this.#plan;
    this.load(input);
    this.#extend(this.margin);
    if (this.#simd)
      this.#simd.planned(this.#trace.byteOffset, weights.byteOffset, plan.byteOffset, sums.byteOffset, sums.length);
    else for (let j = 0; j < sums.length; j++) sums[j] = this.#weighted(plan[3 * j], plan[3 * j + 1], plan[3 * j + 2]);
    output.set(sums);
  }

  /** Of the loaded trace, from sum `first` to `end`. Gives the first whose place lies outside it or needs another bank. */
  sumBanked(bank: Bank, first: number, end: number): number {
    const { least, most } = bank;
    const { places, inputCount } = this;
    const fits = (j: number, step = Math.abs(places[j + 1] - places[j])): boolean =>
      this.holds(places[j + 1]) && !(step > most || step <= least);
    let next = first;
    if (this.#simd) next += this.#simd.runLength(places.byteOffset + 8 * first, end - first, inputCount, least, most);
    else while (next < end && fits(next)) next++;
    this.sumInside(bank, first, next);
    return next;
  }

  /** The same, for places that are known to lie inside it and to suit the bank. */
  sumInside(bank: Bank, first: number, end: number): void {
    const { reach, phaseBits, length } = bank;
    const { places, sums, inputCount } = this;
    const origin = this.margin + 1 - reach;
    this.#extend(reach + 1);
    if (this.#simd) {
      const from = places.byteOffset + 8 * (first + 1);
      const trace = this.#trace.byteOffset + 4 * origin;
      const rows = this.weights.byteOffset + 4 * bank.first;
      const aims = this.#plan.byteOffset;
      this.#simd.aim(from, aims, end - first, trace, inputCount, rows, length, 2 ** phaseBits, phaseBits);
      this.#simd.aimed(aims, sums.byteOffset + 4 * first, end - first, length);
      return;
    }
    for (let j = first; j < end; j++) {
      const fixed = Math.round(places[j + 1] * 2 ** phaseBits);
      const row = bank.first + (fixed & (2 ** phaseBits - 1)) * length;
      sums[j] = this.#weighted(origin + (fixed >> phaseBits), row, length);
    }
  }

  /** Whether a place lies less than a sample outside the trace. */
  holds(place: number): boolean {
    return place > -1 && place < this.inputCount;
  }

  #weighted(first: number, row: number, length: number): number {
    const trace = this.#trace;
    const level = trace[first + ((length - 1) >> 1)];
    let sum = 0;
    for (let k = 0; k < length; k++) sum += this.weights[row + k] * (trace[first + k] - level);
    return sum + level;
  }

  /** Turns the trace about its end points. Zeros there would pull a velocity down, and a mirror would flatten its gradient. */
  #extend(reach: number): void {
    const trace = this.#trace;
    const first = this.margin;
    const last = first + this.inputCount - 1;
    // Both ends grow together, so a short trace draws on what the other end has just gained.
    for (let k = this.#extended + 1; k <= reach; k++) {
      trace[first - k] = 2 * trace[first] - trace[first + k];
      trace[last + k] = 2 * trace[last] - trace[last - k];
    }
    this.#extended = Math.max(this.#extended, reach);
  }
}
