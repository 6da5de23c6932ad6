// The sum of traces, with the count at each sample of those that are live there. A sample of exactly 0 is muted.
import { startWasm } from '../wasm';

export class LiveSum {
  /** Fill it, and then `add`. */
  readonly trace: Float32Array;
  readonly sums: Float64Array;
  readonly folds: Int32Array;
  readonly #simd?: { add(...asInTheAssembly: number[]): void };
  readonly #padded: number;

  constructor(count: number) {
    const padded = 4 * Math.ceil(count / 4);
    const started = startWasm<{ add(): void }>('live-sum', 16 * padded);
    const buffer = started?.buffer ?? new ArrayBuffer(16 * padded);
    this.sums = new Float64Array(buffer, 0, count);
    this.folds = new Int32Array(buffer, 8 * padded, count);
    this.trace = new Float32Array(buffer, 12 * padded, count);
    this.#simd = started?.exports;
    this.#padded = padded;
  }

  clear(): void {
    this.sums.fill(0);
    this.folds.fill(0);
  }

  add(): void {
    const { trace, sums, folds } = this;
    if (this.#simd) return this.#simd.add(trace.byteOffset, sums.byteOffset, folds.byteOffset, this.#padded);
    for (let j = 0; j < trace.length; j++) {
      sums[j] += trace[j];
      if (trace[j] !== 0) folds[j]++;
    }
  }
}
