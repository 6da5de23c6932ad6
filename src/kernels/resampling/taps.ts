// Each output sample as a weighted sum of successive input samples: the one loop under every sinc and filter.
import { startWasm } from '../wasm';

type Apply = (trace: number, weights: number, plan: number, output: number, count: number) => void;

/** Rows of weights are padded with zeros to a multiple of this, which SIMD takes in one turn. */
const TURN = 8;

export const paddedLength = (length: number): number => TURN * Math.ceil(length / TURN);

export class Taps {
  readonly weights: Float32Array;
  /** For each output: its first sample, counted from `origin`, its first weight, and their count. 1 copies, and 0 gives 0. */
  readonly plan: Int32Array;
  /** Where the input's first sample lies among its extension. */
  readonly origin: number;
  readonly #trace: Float32Array;
  readonly #output: Float32Array;
  readonly #simd?: Apply;

  /** No sum may reach more than `margin` samples past an end, padding aside. */
  constructor(
    private readonly inputCount: number,
    outputCount: number,
    margin: number,
    weightCount: number,
  ) {
    const counts = [weightCount, 3 * outputCount, outputCount, inputCount + 2 * margin + TURN];
    const bytes = 4 * counts.reduce((sum, count) => sum + count);
    const started = startWasm<{ apply: Apply }>('taps', bytes);
    const buffer = started?.buffer ?? new ArrayBuffer(bytes);
    this.weights = new Float32Array(buffer, 0, counts[0]);
    this.plan = new Int32Array(buffer, 4 * counts[0], counts[1]);
    this.#output = new Float32Array(buffer, 4 * (counts[0] + counts[1]), counts[2]);
    this.#trace = new Float32Array(buffer, bytes - 4 * counts[3], counts[3]);
    this.#simd = started?.exports.apply;
    this.origin = margin;
  }

  set(output: number, firstSample: number, firstWeight: number, length: number): void {
    this.plan[3 * output] = this.origin + firstSample;
    this.plan[3 * output + 1] = firstWeight;
    this.plan[3 * output + 2] = length;
  }

  /** `reach` is how far the present plan passes the ends. */
  apply(input: Float32Array, output: Float32Array, reach: number = this.origin): void {
    const { plan, weights } = this;
    const trace = this.#trace;
    const sums = this.#output;
    this.#extend(input, reach);
    if (this.#simd) this.#simd(trace.byteOffset, weights.byteOffset, plan.byteOffset, sums.byteOffset, sums.length);
    else {
      for (let j = 0; j < sums.length; j++) {
        const [first, row, length] = [plan[3 * j], plan[3 * j + 1], plan[3 * j + 2]];
        const level = trace[first + (length >> 1)];
        let sum = 0;
        for (let k = 0; k < length; k++) sum += weights[row + k] * (trace[first + k] - level);
        sums[j] = length && sum + level;
      }
    }
    output.set(sums);
  }

  /** Turns the trace about its end points. Zeros there would pull a velocity down, and a mirror would flatten its gradient. */
  #extend(input: Float32Array, reach: number): void {
    const trace = this.#trace;
    const first = this.origin;
    const last = first + this.inputCount - 1;
    if (first === last) return void trace.fill(input[0]);
    trace.set(input, first);
    // Both ends grow together, so a short trace draws on what the other end has just gained.
    for (let k = 1; k <= reach; k++) {
      trace[first - k] = 2 * trace[first] - trace[first + k];
      trace[last + k] = 2 * trace[last] - trace[last - k];
    }
  }
}
