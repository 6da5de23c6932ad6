// Time against depth at one place, through flat layers: t = 2 Σ Δz / v.
import { bisectRight } from 'd3-array';
import type { Domain, SampleAxis } from '../../core/axis';
import { TWO_WAY_MS } from './layers';

/** The first and the last layer run on this far. */
const BEYOND = 1e7;

export type LayerAxis = Required<Pick<SampleAxis, 'start' | 'step' | 'count' | 'domain'>>;

export interface Datum {
  /** How far time 0 lies above depth 0. */
  elevation: number;
  /** Fills the space from time 0 down to the velocities' top. Without it, velocities in time hang from time 0. */
  replacement?: number;
}

/** A layer's thickness in the other domain. */
const across = (inTime: boolean, span: number, velocity: number): number =>
  inTime ? (span * velocity) / TWO_WAY_MS : (TWO_WAY_MS * span) / velocity;

export class TimeDepth {
  /** At each layer's base, between two far knots. */
  readonly #knots: Record<Domain, Float64Array>;
  #last: number = 0;
  /** Of the velocities, on their own axis, and the first of their samples that lies below it. */
  readonly #top: number;
  readonly #first: number;
  /** The time that a replacement velocity adds to velocities in time. */
  readonly #delay: number;

  /** The axis is that of the interval velocities, each of which fills the layer above it. */
  constructor(
    private readonly axis: LayerAxis,
    private readonly datum: Datum = { elevation: 0 },
  ) {
    const { start, step, count, domain } = axis;
    const replacement = domain === 'time' ? datum.replacement : undefined;
    this.#top = replacement ? 0 : Math.min(0, start);
    this.#first = Math.max(0, Math.floor((this.#top - start) / step + 1e-9) + 1);
    this.#delay = replacement ? (TWO_WAY_MS * datum.elevation) / replacement : 0;
    this.#knots = { time: new Float64Array(count + 3), depth: new Float64Array(count + 3) };
  }

  /** The sample whose layer holds a time or depth of the velocities' own domain. */
  sampleAt(value: number): number {
    const { start, step, count } = this.axis;
    return Math.min(count - 1, Math.max(0, Math.ceil((value - this.#delay - start) / step)));
  }

  load(velocities: Float32Array): void {
    const { elevation, replacement } = this.datum;
    const { start, step, count, domain } = this.axis;
    const inTime = domain === 'time';
    const [own, other] = this.#knotsTo(inTime ? 'depth' : 'time');
    own[1] = this.#top + this.#delay;
    other[1] = inTime || !replacement ? 0 : across(inTime, this.#top + elevation, replacement);
    own[0] = own[1] - BEYOND;
    other[0] = other[1] - across(inTime, BEYOND, replacement ?? velocities[0]);
    let knot = 1;
    for (let sample = Math.min(this.#first, count - 1); sample < count; sample++) {
      const velocity = velocities[sample];
      while (sample < count - 1 && velocities[sample + 1] === velocity) sample++;
      own[++knot] = sample === count - 1 ? BEYOND : start + sample * step + this.#delay;
      other[knot] = other[knot - 1] + across(inTime, own[knot] - own[knot - 1], velocity);
    }
    this.#last = knot;
    if (replacement) return;
    const offset = inTime ? -elevation - this.convert(0, 'depth') : -this.convert(-elevation, 'time');
    for (; offset !== 0 && knot >= 0; knot--) other[knot] += offset;
  }

  /** A time as a depth, or a depth as a time. */
  convert(value: number, to: Domain): number {
    const [from, into] = this.#knotsTo(to);
    const low = bisectRight(from, value, 1, this.#last) - 1;
    return into[low] + ((value - from[low]) * (into[low + 1] - into[low])) / (from[low + 1] - from[low]);
  }

  /** Where each sample of `output` lies among those of an input in the other domain, counted from 0. */
  locate(output: LayerAxis, inputStart: number, inputStep: number, positions: Float64Array): void {
    const [into, from] = this.#knotsTo(output.domain);
    const { start, step } = output;
    const [perInput, perOutput] = [1 / inputStep, 1 / step];
    for (let knot = 1, j = 0; j < positions.length; knot++) {
      const end: number =
        knot === this.#last
          ? positions.length
          : Math.min(positions.length, Math.floor((from[knot] - start) * perOutput) + 1);
      if (j >= end) continue;
      const slope = (perInput * (into[knot] - into[knot - 1])) / (from[knot] - from[knot - 1]);
      const origin = perInput * (into[knot - 1] - inputStart) + slope * (start - from[knot - 1]);
      const stride = slope * step;
      for (let place = origin + stride * j; j < end; j++, place += stride) positions[j] = place;
    }
  }

  #knotsTo(to: Domain): [from: Float64Array, into: Float64Array] {
    const { time, depth } = this.#knots;
    return to === 'depth' ? [time, depth] : [depth, time];
  }
}
