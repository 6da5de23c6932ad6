// Normal moveout, t² = t₀² + x² / v(t₀)², and the mutes that go with it.
import { bisectLeft } from 'd3-array';
import { Hyperbola } from '../../kernels/resampling/hyperbola';
import { PRESTACK } from '../../kernels/resampling/sinc';
import { Stretcher } from '../../kernels/resampling/stretcher';

export interface TimeAxis {
  start: number;
  step: number;
  count: number;
}

/** The traces of one CDP or bin, in any order. */
export interface Gather {
  offsets: ArrayLike<number>;
  /** Trace after trace. */
  samples: Float32Array;
  /** The time of each trace's first sample, with any static added; by default the axis's. */
  starts?: ArrayLike<number>;
}

export interface Mutes {
  /** Samples that are stretched by more than this, dt₀/dt, are muted. */
  stretch: number;
  /** Rising offsets, and for each the zero-offset time above which it is muted. Linear between them, and held beyond. */
  top?: { offsets: number[]; times: number[] };
  /** The length of the taper beside a mute, in samples. */
  taper: number;
}

export interface MoveoutSetup {
  /** Of the traces. Each has a start of its own. */
  axis: TimeAxis;
  /** Of the corrected traces, where they all share one. It has the same step, and serves `apply` alone. */
  corrected?: TimeAxis;
  /** Of the RMS velocities, which has the same step. */
  velocity: TimeAxis;
  mutes: Mutes;
}

export function topMuteAt({ top }: Mutes, offset: number): number {
  if (!top) return -Infinity;
  const { offsets, times } = top;
  const next = bisectLeft(offsets, offset);
  if (next === 0 || next === offsets.length) return times[Math.min(next, times.length - 1)];
  return (
    times[next - 1] +
    ((offset - offsets[next - 1]) * (times[next] - times[next - 1])) / (offsets[next] - offsets[next - 1])
  );
}

/** A place this little outside a trace, in samples, is on its end. */
const ON_SAMPLE = 1e-6;

export class Moveout {
  /**
   * Of the latest trace: its first sample that is not muted, and the one after its last. Where the velocity rises
   * quickly, the stretch mute may take out some between them too.
   */
  first: number = 0;
  end: number = 0;
  readonly #stretcher: Stretcher;
  readonly #hyperbola: Hyperbola;
  /** The first sample and the end of each run that no mute touches, and of its part that was recorded. */
  readonly #unmuted: number[] = [];
  readonly #live: number[] = [];

  constructor(private readonly setup: MoveoutSetup) {
    const { count } = setup.corrected ?? setup.axis;
    // Moveout only stretches a trace. Removing it squeezes what was stretched before, so nothing aliases.
    this.#stretcher = new Stretcher(setup.axis.count, count, false, PRESTACK);
    this.#hyperbola = new Hyperbola(count);
  }

  /** Takes the RMS velocities for corrected traces that start here. */
  load(velocities: Float32Array, start: number): void {
    const { axis, velocity } = this.setup;
    const own = this.#hyperbola.velocities;
    const shift = Math.round((start - velocity.start) / velocity.step);
    const [first, end] = [-shift, velocity.count - shift].map((at) => Math.max(0, Math.min(own.length, at)));
    own.fill(velocities[0], 0, first).fill(velocities[velocity.count - 1], end);
    if (end > first) own.set(velocities.subarray(first + shift, end + shift), first);
    this.#hyperbola.load(1000 / axis.step);
  }

  /** `delay` is a static, in ms, that is added to the recorded times first. */
  apply(before: Float32Array, after: Float32Array, start: number, offset: number, delay: number = 0): void {
    this.#locate(start, offset, delay, offset);
    this.#resample(before, after);
  }

  /** For a trace that has been corrected already: its static and the top mute alone. */
  shift(before: Float32Array, after: Float32Array, start: number, offset: number, delay: number = 0): void {
    this.#locate(start, 0, delay, offset);
    this.#resample(before, after);
  }

  remove(before: Float32Array, after: Float32Array, start: number, offset: number, delay: number = 0): void {
    const { places } = this.#hyperbola;
    const { positions } = this.#stretcher;
    const runs = this.#unmuted;
    this.#locate(start, offset, delay, offset);
    positions.fill(-1);
    // Within a run the recorded times rise, so they can be turned round.
    for (let run = 0; run < runs.length; run += 2) {
      let i = Math.max(0, Math.ceil(places[runs[run]] - ON_SAMPLE));
      for (let j = runs[run]; j < runs[run + 1]; j++)
        for (; i < positions.length && i < places[j + 1]; i++)
          positions[i] = j + (i - places[j]) / (places[j + 1] - places[j]);
    }
    this.#stretcher.apply(before, after);
  }

  #locate(start: number, moved: number, delay: number, offset: number): void {
    const { axis, corrected, mutes } = this.setup;
    const hyperbola = this.#hyperbola;
    const { places, count } = hyperbola;
    const origin = corrected?.start ?? start;
    const least = 1 / mutes.stretch;
    const [unmuted, live] = [this.#unmuted, this.#live];
    unmuted.length = live.length = 0;
    hyperbola.locate(origin / axis.step, moved, (start + delay) / axis.step);
    const top = Math.max(0, Math.ceil((topMuteAt(mutes, Math.abs(offset)) - origin) / axis.step - ON_SAMPLE));
    for (let first = hyperbola.runEnd(Math.min(top, count), least, false); first < count;) {
      const end = hyperbola.runEnd(first, least, true);
      unmuted.push(first, end);
      live.push(bisectLeft(places, -ON_SAMPLE, first, end), bisectLeft(places, axis.count - 1 + ON_SAMPLE, first, end));
      first = hyperbola.runEnd(end, least, false);
    }
    this.first = live[0] ?? 0;
    this.end = 0;
    for (let run = 0; run < live.length; run += 2) if (live[run + 1] > live[run]) this.end = live[run + 1];
    this.first = Math.min(this.first, this.end);
  }

  #resample(before: Float32Array, after: Float32Array): void {
    const { taper } = this.setup.mutes;
    const { places, count } = this.#hyperbola;
    const runs = this.#unmuted;
    this.#stretcher.positions.set(places.subarray(0, count));
    this.#stretcher.apply(before, after, this.#live);
    for (let run = 0; run < runs.length; run += 2) {
      const first = runs[run];
      const end = runs[run + 1];
      for (let j = 0; j < Math.min(taper, end - first); j++) {
        if (first > 0) after[first + j] *= (j + 1) / (taper + 1);
        if (end < count) after[end - 1 - j] *= (j + 1) / (taper + 1);
      }
    }
  }
}

/** Every trace of a gather, corrected with the velocities that `moveout` holds, and starting where the axis does. */
export function movedOut(
  { offsets, samples, starts }: Gather,
  moveout: Moveout,
  { start, count }: TimeAxis,
): Float32Array {
  const moved = new Float32Array(samples.length);
  for (let nth = 0; nth < offsets.length; nth++) {
    const [before, after] = [samples, moved].map((traces) => traces.subarray(nth * count, (nth + 1) * count));
    moveout.apply(before, after, start, offsets[nth], (starts?.[nth] ?? start) - start);
  }
  return moved;
}
