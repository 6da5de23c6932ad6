// Normal moveout, t² = t₀² + x² / v(t₀)², and the mutes that go with it.
import { bisectLeft } from 'd3-array';
import { Stretcher } from '../../kernels/resampling/stretcher';

export interface TimeAxis {
  start: number;
  step: number;
  count: number;
}

export interface Mutes {
  /** Samples that are stretched by more than this, dt₀/dt, are muted, and so is all above them. */
  stretch: number;
  /** Rising offsets, and for each the zero-offset time above which it is muted. Linear between them, and held beyond. */
  top?: { offsets: number[]; times: number[] };
  /** The length of the taper below a mute, in samples. */
  taper: number;
}

export interface MoveoutSetup {
  /** Of the traces. Each has a start of its own. */
  axis: TimeAxis;
  /** Of the RMS velocities, which has the same step. */
  velocity: TimeAxis;
  mutes: Mutes;
}

function topMuteAt({ top }: Mutes, offset: number): number {
  if (!top) return -Infinity;
  const { offsets, times } = top;
  const next = bisectLeft(offsets, offset);
  if (next === 0 || next === offsets.length) return times[Math.min(next, times.length - 1)];
  return (
    times[next - 1] +
    ((offset - offsets[next - 1]) * (times[next] - times[next - 1])) / (offsets[next] - offsets[next - 1])
  );
}

export class Moveout {
  /** Of the latest trace: its first sample that is not muted, and the one after its last. */
  first: number = 0;
  end: number = 0;
  readonly #stretcher: Stretcher;
  /** For each zero-offset sample, where it lies among the recorded samples. */
  readonly #recorded: Float64Array;
  /** 1 / v² at each zero-offset sample, in samples² over the offset's unit². */
  readonly #slowness: Float64Array;

  constructor(private readonly setup: MoveoutSetup) {
    const { count } = setup.axis;
    // Moveout only stretches a trace. Removing it squeezes what was stretched before, so nothing aliases.
    this.#stretcher = new Stretcher(count, count, false);
    this.#recorded = new Float64Array(count);
    this.#slowness = new Float64Array(count);
  }

  /** Takes the RMS velocities for traces that start here. */
  load(velocities: Float32Array, start: number): void {
    const { axis, velocity } = this.setup;
    const shift = Math.round((start - velocity.start) / velocity.step);
    for (let j = 0; j < axis.count; j++)
      this.#slowness[j] = (1000 / axis.step / velocities[Math.max(0, Math.min(velocity.count - 1, j + shift))]) ** 2;
  }

  /** `delay` is a static, in ms, that is added to the recorded times first. */
  apply(before: Float32Array, after: Float32Array, start: number, offset: number, delay: number = 0): void {
    const { positions } = this.#stretcher;
    this.#locate(start, offset, delay, positions);
    this.#stretcher.apply(before, after);
    this.#mute(after);
  }

  remove(before: Float32Array, after: Float32Array, start: number, offset: number, delay: number = 0): void {
    const recorded = this.#recorded;
    const { positions } = this.#stretcher;
    this.#locate(start, offset, delay, recorded);
    const live = recorded.subarray(this.first);
    // Below the stretch mute the recorded times rise, so they can be turned round.
    for (let i = 0, j = 0; i < positions.length; i++) {
      while (j < live.length - 2 && live[j + 1] < i) j++;
      positions[i] = live.length > 1 && i >= live[0] ? this.first + j + (i - live[j]) / (live[j + 1] - live[j]) : -1;
    }
    this.#stretcher.apply(before, after);
  }

  #locate(start: number, offset: number, delay: number, into: Float64Array): void {
    const { axis, mutes } = this.setup;
    const slowness = this.#slowness;
    const origin = start / axis.step;
    const shift = origin + delay / axis.step;
    const square = offset * offset;
    for (let j = 0; j < into.length; j++) into[j] = Math.sqrt((origin + j) ** 2 + square * slowness[j]) - shift;
    let first = Math.max(0, Math.ceil((Math.max(0, topMuteAt(mutes, Math.abs(offset))) - start) / axis.step));
    while (first < into.length - 1 && (into[first + 1] - into[first]) * mutes.stretch < 1) first++;
    this.first = first;
    this.end = first + bisectLeft(into.subarray(first), into.length - 1 + 1e-6);
  }

  #mute(trace: Float32Array): void {
    const { first, end } = this;
    const { taper } = this.setup.mutes;
    trace.fill(0, 0, first).fill(0, end);
    for (let j = 0; first > 0 && j < taper && first + j < end; j++) trace[first + j] *= (j + 1) / (taper + 1);
  }
}
