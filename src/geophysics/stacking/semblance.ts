// Semblance (Taner and Koehler, 1969): over a gate, (Σ a)² / (N Σ a²), with N the live traces.
import { MoveoutSums } from '../../kernels/semblance';
import { topMuteAt, type Gather, type Mutes, type TimeAxis } from './moveout';

export type { Gather };

/** Puts each trace, in place, through what `conditioner` gives. A sample that is no number counts as 0. */
export function conditioned(gather: Gather, count: number, step: (trace: Float32Array) => void): Gather {
  const { samples } = gather;
  for (let at = 0; at < samples.length; at++) if (!Number.isFinite(samples[at])) samples[at] = 0;
  for (let first = 0; first < samples.length; first += count) step(samples.subarray(first, first + count));
  return gather;
}

export interface Scan {
  /** In ms. */
  axis: TimeAxis;
  /** Rising, in the offsets' unit a second. */
  velocities: readonly number[];
  /** In ms; about one period of the reflections. */
  gate: number;
  mutes: Mutes;
}

/** What some trial moveouts find in some gathers, every few samples. Each row holds a value for every trial. */
export class Panel {
  /** Samples from one row to the next. */
  readonly stride: number;
  readonly rows: TimeAxis;
  /** Summed over the gathers: N × semblance − 1, which is 0 by chance at any fold; the stack's size; and N − 1. */
  readonly excess: Float32Array;
  readonly size: Float32Array;
  readonly freedom: Float32Array;
  gathers: number = 0;

  constructor(
    { axis, gate }: Scan,
    readonly trials: number,
  ) {
    this.stride = Math.max(1, Math.round(gate / 2.5 / axis.step));
    this.rows = { start: axis.start, step: this.stride * axis.step, count: Math.ceil(axis.count / this.stride) };
    [this.excess, this.size, this.freedom] = [0, 1, 2].map(() => new Float32Array(this.rows.count * trials));
  }

  add(other: Panel): void {
    for (const name of ['excess', 'size', 'freedom'] as const) {
      const [own, more] = [this[name], other[name]];
      for (let at = 0; at < own.length; at++) own[at] += more[at];
    }
    this.gathers += other.gathers;
  }
}

/** Fewer traces than this fit any velocity. */
const LEAST_LIVE = 3;
/** Of the largest sample. The squares of smaller ones would be denormal, which is slow. */
const NEGLIGIBLE = 1e-12;

/** In samples. What is muted at a trace's ends is not live. */
interface LoadedTrace {
  square: number;
  origin: number;
  /** The recorded times that it covers. */
  top: number;
  bottom: number;
  /** The zero-offset time above which the user mutes it. */
  muted: number;
}

/** The first index from 0 to `count` at which a test that turns true once does so. */
function firstWhere(count: number, test: (index: number) => boolean): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

function largestSize(samples: Float32Array): number {
  let largest = 0;
  for (let at = 0; at < samples.length; at++) {
    const size = Math.abs(samples[at]);
    if (size > largest && size < Infinity) largest = size;
  }
  return largest;
}

function copyScaled(samples: Float32Array, scale: number, into: Float32Array): void {
  for (let at = 0; at < samples.length; at++) {
    const value = scale * samples[at];
    const size = Math.abs(value);
    into[at] = size > NEGLIGIBLE && size <= 1 ? value : 0;
  }
}

/** Keep one for many gathers, as it holds the kernel's memory. */
export class Semblance {
  #sums: MoveoutSums;
  #traces: LoadedTrace[] = [];
  /** From the kernel's samples to those that were given. */
  #gain: number = 1;

  constructor(
    readonly scan: Scan,
    private readonly plain: boolean = false,
  ) {
    this.#sums = this.#newSums(128);
  }

  /** Adds a gather to a panel of the scan's velocities, and its semblance to `spectrum`, a trace for each of those. */
  addConstant(gather: Gather, panel: Panel, spectrum?: Float32Array, velocities = this.scan.velocities): void {
    this.#load(gather);
    const { power, weighted } = this.#sums.rows;
    velocities.forEach((velocity, trial) => {
      this.#sumAt(this.#slownessOf(velocity));
      this.#record(panel, trial);
      if (!spectrum) return;
      this.#sums.weigh();
      for (let j = 0, at = trial * power.length; j < power.length; j++, at++)
        if (weighted[j] > 0) spectrum[at] += Math.min(1, power[j] / weighted[j]);
    });
    panel.gathers++;
  }

  /** The same for functions of time, given as `slownessesOf` gives them. All have the mutes of the middle one. */
  addFunctions(gather: Gather, panel: Panel, functions: readonly Float32Array[], stretch: number): void {
    this.#load(gather);
    const sums = this.#sums;
    const { times } = sums.rows;
    const middle = functions[functions.length >> 1];
    const zero = this.scan.axis.start / this.scan.axis.step;
    const spans = this.#traces.map(({ square, top, bottom, muted }) => {
      const isLive = (j: number): boolean =>
        zero + j >= muted &&
        square * middle[j] <= (stretch ** 2 - 1) * times[j] &&
        times[j] + square * middle[j] >= top * Math.abs(top);
      const first = firstWhere(times.length, isLive);
      return [first, firstWhere(times.length, (j) => j >= first && times[j] + square * middle[j] > bottom ** 2)];
    });
    functions.forEach((slowness, trial) => {
      sums.begin(slowness);
      this.#traces.forEach(({ square, origin }, nth) => sums.add(nth, square, origin, spans[nth][0], spans[nth][1]));
      sums.finish();
      this.#record(panel, trial);
    });
    panel.gathers++;
  }

  /** A velocity for each sample, in the form that the kernel takes. */
  slownessesOf(velocityAt: (time: number) => number): Float32Array {
    const { start, step, count } = this.scan.axis;
    return new Float32Array(count).map((_, j) => this.#slownessOf(velocityAt(start + j * step)));
  }

  /** Squared, in samples over the offsets' unit. */
  #slownessOf(velocity: number): number {
    return (1000 / this.scan.axis.step / velocity) ** 2;
  }

  #newSums(capacity: number): MoveoutSums {
    const { axis, gate } = this.scan;
    const half = Math.min(axis.count, Math.round(gate / axis.step / 2));
    return new MoveoutSums(axis.start / axis.step, axis.count, half, capacity, this.plain);
  }

  #load({ offsets, samples, starts }: Gather): void {
    const { axis, mutes } = this.scan;
    if (offsets.length > this.#sums.capacity) this.#sums = this.#newSums(2 * offsets.length);
    // A power of two changes no digits, and keeps the squares within a float's range.
    const scale = 2 ** -Math.ceil(Math.log2(largestSize(samples) || 1));
    this.#gain = 1 / scale;
    this.#traces = Array.from(offsets, (offset, nth) => {
      const given = samples.subarray(nth * axis.count, (nth + 1) * axis.count);
      copyScaled(given, scale, this.#sums.trace(nth));
      const origin = (starts?.[nth] ?? axis.start) / axis.step;
      const first = given.findIndex(Boolean);
      return {
        square: offset * offset,
        origin,
        top: origin + first,
        bottom: Math.max(0, origin + given.findLastIndex(Boolean)),
        muted: first < 0 ? Infinity : Math.max(0, topMuteAt(mutes, Math.abs(offset)) / axis.step),
      };
    });
  }

  #sumAt(slowness: number): void {
    const { axis, mutes } = this.scan;
    const sums = this.#sums;
    const zero = axis.start / axis.step;
    // At one velocity the stretch is t / t₀.
    const allowed = mutes.stretch ** 2 - 1;
    sums.begin(slowness);
    for (let nth = 0; nth < this.#traces.length; nth++) {
      const { square, origin, top, bottom, muted } = this.#traces[nth];
      const moveout = square * slowness;
      const from = Math.max(muted, Math.sqrt(Math.max(moveout / allowed, top * Math.abs(top) - moveout)));
      const end = Math.floor(Math.sqrt(bottom * bottom - moveout) - zero) + 1;
      sums.add(nth, square, origin, Math.max(0, Math.ceil(from - zero)), Math.min(axis.count, end));
    }
    sums.finish();
  }

  #record({ stride, trials, excess, size, freedom }: Panel, trial: number): void {
    const { live, power: stacked, energy } = this.#sums.rows;
    for (let j = 0, at = trial; j < live.length; j += stride, at += trials) {
      if (live[j] < LEAST_LIVE || energy[j] === 0) continue;
      excess[at] += stacked[j] / energy[j] - 1;
      size[at] += (this.#gain * Math.sqrt(stacked[j])) / live[j];
      freedom[at] += live[j] - 1;
    }
  }
}

/** The mean semblance of some gathers: a trace for each velocity of the scan. */
export function spectrumOf(gathers: readonly Gather[], scan: Scan, plain: boolean = false): Float32Array {
  const semblance = new Semblance(scan, plain);
  const spectrum = new Float32Array(scan.velocities.length * scan.axis.count);
  for (const gather of gathers) semblance.addConstant(gather, new Panel(scan, scan.velocities.length), spectrum);
  return spectrum.map((total) => total / gathers.length);
}
