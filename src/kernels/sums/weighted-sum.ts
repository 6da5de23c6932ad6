import { bytesOf, swapBytes } from '../../core/bytes';
import type { Band } from '../../core/kernel';
import { startWasm } from '../wasm';
import { plainSums, type SumKernels } from './plain-sums';
import { cacheShape, padded, RowCache, type Rows } from './row-cache';
import { LANES, type Terms } from './terms';

/** How a sum is handed over: after a fixed header, and perhaps with its bytes swapped. */
export interface SumFraming {
  header: Uint8Array;
  swap: boolean;
}

/** Float32 sums of this many terms stay within 1e-5; longer ones are added up from such passes in float64. */
const PASS_TERMS = 128;
/** Summing the changes of slope along a trace takes about as long as this many terms of samples. */
const SLOPE_TERMS = 12;
const WEIGHTS_AT = 0;
const ADDRESSES_AT = 4 * LANES * PASS_TERMS;
const CHANGES_AT = 4 * (LANES + 1) * PASS_TERMS;

/** Weighted sums of rows, `LANES` at a time. A sum depends on its terms alone, never on the calls before it. */
export class WeightedSum {
  /** Each lane's header and sum, valid until the next `add`. */
  readonly framed: Uint8Array[];
  /** The sums alone. */
  readonly sums: Float32Array[];
  readonly simd: boolean;
  readonly #kernels: SumKernels;
  readonly #cache: RowCache;
  readonly #weights: Float32Array;
  readonly #addresses: Uint32Array;
  readonly #length: number;
  readonly #sumsAt: number;
  readonly #sumPitch: number;
  #totals?: Float64Array;

  /** `plain` JavaScript gives the same sums as WebAssembly, more slowly. */
  constructor(
    rows: Rows,
    private readonly framing: SumFraming,
    plain: boolean = false,
  ) {
    const { header } = framing;
    const { length } = rows;
    this.#length = length;
    this.#sumPitch = padded(header.length) + padded(4 * length);
    this.#sumsAt = CHANGES_AT + 2 * LANES * padded(4 * length) + padded(header.length);
    const rowsAt = this.#sumsAt + LANES * this.#sumPitch;
    const size = rowsAt + cacheShape(rows).bytes;
    const compiled = plain ? undefined : startWasm<SumKernels>('weighted-sum', size);
    const { buffer, exports } = compiled ?? plainSums(size);
    this.simd = compiled !== undefined;
    this.#kernels = exports;
    this.#cache = new RowCache(rows, buffer, rowsAt);
    this.#weights = new Float32Array(buffer, WEIGHTS_AT, LANES * PASS_TERMS);
    this.#addresses = new Uint32Array(buffer, ADDRESSES_AT, PASS_TERMS);
    const starts = Array.from({ length: LANES }, (_, lane) => this.#sumsAt + lane * this.#sumPitch);
    this.sums = starts.map((at) => new Float32Array(buffer, at, length));
    this.framed = starts.map((at) => new Uint8Array(buffer, at - header.length, header.length + 4 * length));
    for (const frame of this.framed) frame.set(header);
  }

  add(terms: Terms, bounds?: Band): void {
    this.#add(terms, this.framing.swap && !bounds);
    if (bounds) this.finish(bounds);
  }

  /** Makes `sums` that are in the machine's byte order ready to be handed over. */
  finish({ low, high }: Band): void {
    for (const { byteOffset } of this.sums) this.#kernels.bound(byteOffset, this.#length, low, high, this.framing.swap);
  }

  #add(terms: Terms, swap: boolean): void {
    const length = this.#length;
    const most = Math.min(PASS_TERMS, this.#cache.slots);
    if (terms.count <= most) return this.#pass(terms, 0, terms.count, swap);

    this.#totals ??= new Float64Array(LANES * length);
    const totals = this.#totals.fill(0);
    for (let first = 0; first < terms.count; first += most) {
      this.#pass(terms, first, Math.min(most, terms.count - first), false);
      for (let lane = 0, at = 0; lane < LANES; lane++) {
        const sum = this.sums[lane];
        for (let i = 0; i < length; i++) totals[at++] += sum[i];
      }
    }
    this.sums.forEach((sum, lane) => {
      sum.set(totals.subarray(lane * length, (lane + 1) * length));
      if (swap) swapBytes(bytesOf(sum), 0, 4, length);
    });
  }

  #pass({ ids, weights, exact }: Terms, first: number, count: number, swap: boolean): void {
    const cache = this.#cache;
    const addresses = this.#addresses;
    this.#weights.set(weights.subarray(LANES * first, LANES * (first + count)));
    const bySlopes = count > SLOPE_TERMS && !exact && cache.findBreakpoints(ids, first, count, addresses);
    if (bySlopes) {
      this.#kernels.addBreakpoints(WEIGHTS_AT, ADDRESSES_AT, count, CHANGES_AT);
      this.#kernels.sumChanges(CHANGES_AT, this.#sumsAt, this.#sumPitch, this.#length, swap);
    } else {
      cache.findSamples(ids, first, count, addresses);
      this.#kernels.sumSamples(WEIGHTS_AT, ADDRESSES_AT, count, this.#sumsAt, this.#sumPitch, this.#length, swap);
    }
  }
}
