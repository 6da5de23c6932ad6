// An RMS velocity function as layers of constant interval velocity, between which v²t is linear in time (Dix, 1955).
import { bisectLeft } from 'd3-array';

export interface Layering {
  /** Rising, in ms. */
  times: number[];
  velocities: number[];
}

/** What a layer's velocity may be, whatever lies above it. */
export interface LayerBounds {
  /** In the offsets' unit a second. */
  slowest: number;
  fastest: number;
  /** The usual change of ln v from one layer to the next. Larger ones are held back less and less, as by Huber's loss. */
  change: number;
}

/** The same as a share of the RMS velocity at the layer's top. */
export const LAYER_RATIOS = { least: 0.75, most: 2.8 };

/** The first velocity is held above the first time, and the last layer goes on below the last. */
export function rmsAt({ times, velocities }: Layering, time: number): number {
  if (time <= times[0] || times.length === 1) return velocities[0];
  const base = Math.min(times.length - 1, bisectLeft(times, time));
  const above = velocities[base - 1] ** 2 * times[base - 1];
  const share = (time - times[base - 1]) / (times[base] - times[base - 1]);
  return Math.sqrt((above + share * (velocities[base] ** 2 * times[base] - above)) / time);
}

/** Of the layer above each time. */
export function intervalsOf({ times, velocities }: Layering): number[] {
  return velocities.map((velocity, k) =>
    k === 0
      ? velocity
      : Math.sqrt((velocity ** 2 * times[k] - velocities[k - 1] ** 2 * times[k - 1]) / (times[k] - times[k - 1])),
  );
}

/** Moves each velocity by the least that keeps its layer within bounds. With `whole`, they become whole numbers. */
export function plausible({ times, velocities }: Layering, bounds: LayerBounds, whole: boolean = false): Layering {
  const kept = [whole ? Math.round(velocities[0]) : velocities[0]];
  // Weathered ground is slower than water, but what lies under it is not much slower again.
  const slowest = Math.min(bounds.slowest, 0.92 * kept[0]);
  for (let k = 1; k < times.length; k++) {
    const above = kept[k - 1];
    const through = (interval: number): number =>
      Math.sqrt((above ** 2 * times[k - 1] + interval ** 2 * (times[k] - times[k - 1])) / times[k]);
    const least = through(Math.max(slowest, LAYER_RATIOS.least * above));
    const most = through(Math.max(above, Math.min(bounds.fastest, LAYER_RATIOS.most * above)));
    kept[k] = whole
      ? Math.max(Math.ceil(least), Math.min(Math.floor(most), Math.round(velocities[k])))
      : Math.max(least, Math.min(most, velocities[k]));
  }
  return { times, velocities: kept };
}

/** From `first` to `last`, at least `least` apart, and further apart with depth by the share `growth` of their time. */
export function knotsBetween(first: number, last: number, least: number, growth: number): number[] {
  const times = [first];
  for (let time = first; time < last; times.push(time)) {
    const step = Math.max(least, growth * time);
    time = time + 1.5 * step > last ? last : time + step;
  }
  return times;
}

/** A velocity that was found at one time, with its standard deviation as a share of it. */
export interface Measurement {
  time: number;
  velocity: number;
  deviation: number;
}

/** Normal equations whose unknowns meet only those within two places of them. */
class BandedSystem {
  /** Three for each unknown: the diagonal, and the two to its right. */
  readonly #band: Float64Array;
  readonly #right: Float64Array;

  constructor(private readonly size: number) {
    this.#band = new Float64Array(3 * (size + 2));
    this.#right = new Float64Array(size + 2);
  }

  /** Asks that the unknowns from `first` on, times `factors`, add up to `value`. */
  observe(first: number, factors: readonly number[], value: number, deviation: number): void {
    const weight = deviation ** -2;
    for (let i = 0; i < factors.length; i++) {
      this.#right[first + i] += weight * factors[i] * value;
      for (let j = i; j < factors.length; j++) this.#band[3 * (first + i) + j - i] += weight * factors[i] * factors[j];
    }
  }

  solve(): Float64Array {
    const [band, right] = [this.#band, this.#right];
    for (let k = 0; k < this.size; k++) {
      for (let i = 1; i <= 2; i++) {
        const factor = band[3 * k + i] / band[3 * k];
        for (let j = i; j <= 2; j++) band[3 * (k + i) + j - i] -= factor * band[3 * k + j];
        right[k + i] -= factor * right[k];
      }
    }
    for (let k = this.size - 1; k >= 0; k--)
      right[k] = (right[k] - band[3 * k + 1] * right[k + 1] - band[3 * k + 2] * right[k + 2]) / band[3 * k];
    return right;
  }
}

/** By least squares in v²t at the times of `start`, with a penalty on changes of interval velocity. */
export function fitLayers(start: Layering, measurements: readonly Measurement[], bounds: LayerBounds): Layering {
  const { times } = start;
  const system = new BandedSystem(times.length);
  for (const { time, velocity, deviation } of measurements) {
    const base = Math.min(times.length - 1, bisectLeft(times, time));
    const value = velocity ** 2 * time;
    const share = (time - times[base - 1]) / (times[base] - times[base - 1]);
    if (base === 0) system.observe(0, [time / times[0]], value, 2 * value * deviation);
    else system.observe(base - 1, [1 - share, share], value, 2 * value * deviation);
  }
  const intervals = intervalsOf(start);
  for (let k = 1; k < times.length - 1; k++) {
    const [above, below] = [1 / (times[k] - times[k - 1]), 1 / (times[k + 1] - times[k])];
    const change = Math.abs(Math.log(intervals[k + 1] / intervals[k]));
    const deviation = Math.sqrt(bounds.change * Math.max(bounds.change, change));
    system.observe(k - 1, [above, -above - below, below], 0, 2 * intervals[k] * intervals[k + 1] * deviation);
  }
  const solved = system.solve();
  return plausible({ times, velocities: times.map((time, k) => Math.sqrt(Math.max(1, solved[k] / time))) }, bounds);
}

/** Any more would leave the far offsets of a gather visibly off flat. */
const MOST_BIAS = 0.007;

/**
 * Rays bend, so the hyperbola that fits best is faster than the RMS velocity. By the fourth-order term of Taner and
 * Koehler (1969), fitted over offsets from `near` to `far`, the excess is (μ₄ / μ₂² − 1) (near² + 6 far² / 7) / (8 v²t²).
 */
export function withoutBending(layering: Layering, near: number, farAt: (time: number) => number): Layering {
  const { times } = layering;
  const intervals = intervalsOf(layering);
  let fourth = 0;
  const velocities = layering.velocities.map((velocity, k) => {
    fourth += intervals[k] ** 4 * (times[k] - (times[k - 1] ?? 0));
    const spread = (near ** 2 + (6 / 7) * farAt(times[k]) ** 2) / ((velocity * times[k]) / 1000) ** 2;
    // The terms after the fourth take some of it back.
    const bias = ((fourth / times[k] / velocity ** 4 - 1) * spread) / 8 / (1 + 0.4 * spread);
    return velocity / (1 + Math.min(MOST_BIAS, bias));
  });
  return { times, velocities };
}
