// The mean, RMS and percentiles of any number of values, in one pass and a few megabytes.
import { shortestFloat32, significant } from '../../core/numbers';

const PERCENTILES = [1, 5, 25, 50, 75, 95, 99] as const;

export interface Moments {
  mean: number;
  rms: number;
  /** By nearest rank, and rounded towards zero by less than 0.1%. */
  percentiles: Record<(typeof PERCENTILES)[number], number>;
}

/** A value's bin is its sign, its exponent and the first 10 bits of its fraction. */
const DROPPED_BITS = 13;
const BINS = 2 ** (32 - DROPPED_BITS);
/** The counts that the loop uses are small, to stay in the cache, and are emptied before they could overflow. */
const MOST_PENDING = 2 ** 31;

export class Statistics {
  /** Where the caller puts each run of values. */
  readonly values: Float32Array;
  /** Over all the finite values. */
  min: number = Infinity;
  max: number = -Infinity;
  sumOfAbsolutes: number = 0;
  notFinite: number = 0;
  /** Of the live ones. */
  count: number = 0;
  readonly #bits: Int32Array;
  readonly #recent: Uint32Array = new Uint32Array(BINS);
  readonly #counts: Float64Array = new Float64Array(BINS);
  #pending: number = 0;
  #sum: number = 0;
  #squares: number = 0;

  constructor(values: Float32Array) {
    this.values = values;
    this.#bits = new Int32Array(values.buffer, values.byteOffset, values.length);
  }

  /** Takes in `values`. Those of a dead trace count only towards the extent. */
  add(live: boolean = true): void {
    const { values } = this;
    const bits = this.#bits;
    const recent = this.#recent;
    const weight = Number(live);
    // Plain numbers to start with, so that V8 keeps them in registers.
    let min = Infinity;
    let max = -Infinity;
    let sizes = 0;
    let sum = 0;
    let squares = 0;
    let notFinite = 0;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value - value !== 0) notFinite++;
      else {
        sizes += Math.abs(value);
        sum += value;
        squares += value * value;
        recent[bits[i] >>> DROPPED_BITS] += weight;
        if (value < min) min = value;
        if (value > max) max = value;
      }
    }
    this.min = Math.min(this.min, min);
    this.max = Math.max(this.max, max);
    this.sumOfAbsolutes += sizes;
    this.notFinite += notFinite;
    this.#sum += weight * sum;
    this.#squares += weight * squares;
    this.count += weight * (values.length - notFinite);
    if ((this.#pending += values.length) >= MOST_PENDING) this.#flush();
  }

  /** Undefined when there is no live value. */
  moments(): Moments | undefined {
    const { count } = this;
    if (count === 0) return undefined;
    const found: number[] = [];
    // Negative values come first, from the largest in size.
    for (let nth = 0, seen = 0; found.length < PERCENTILES.length; nth++) {
      const bin = nth < BINS / 2 ? BINS - 1 - nth : nth - BINS / 2;
      seen += this.#counts[bin] + this.#recent[bin];
      while (100 * seen >= PERCENTILES[found.length] * count) found.push(this.#edgeOf(bin));
    }
    return {
      mean: this.#sum / count,
      rms: Math.sqrt(this.#squares / count),
      percentiles: Object.fromEntries(PERCENTILES.map((each, nth) => [each, found[nth]])) as Moments['percentiles'],
    };
  }

  #edgeOf(bin: number): number {
    const [edge] = new Float32Array(Uint32Array.of(bin << DROPPED_BITS).buffer);
    return shortestFloat32(Math.min(this.max, Math.max(this.min, edge))) + 0;
  }

  #flush(): void {
    this.#recent.forEach((count, bin) => void (count && (this.#counts[bin] += count)));
    this.#recent.fill(0);
    this.#pending = 0;
  }
}

/** Two rows of a listing. */
export function momentRows({ mean, rms = 0, percentiles }: Partial<Moments>): Record<string, string | undefined> {
  if (mean === undefined || !percentiles) return {};
  const ranks = PERCENTILES.map((each) => `${each}% ${significant(percentiles[each], 4)}`);
  return { mean: `${significant(mean, 6)}, RMS ${significant(rms, 6)}`, percentile: ranks.join(', ') };
}
