// Time against depth at one place, through flat layers: t = 2 Σ Δz / v.
import { bisectLeft, bisectRight } from 'd3-array';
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

export class TimeDepth {
  /** At each layer's base, between two far knots. */
  readonly #knots: Record<Domain, Float64Array>;
  /** The first sample that ends a layer. */
  readonly #first: number;
  readonly #top: number;

  /** The axis is that of the interval velocities, each of which fills the layer above it. */
  constructor(
    private readonly axis: LayerAxis,
    private readonly datum: Datum = { elevation: 0 },
  ) {
    const { start, step, count, domain } = axis;
    this.#top = domain === 'time' && datum.replacement ? 0 : Math.min(0, start);
    this.#first = Math.min(count, Math.max(0, Math.floor((this.#top - start) / step + 1e-9) + 1));
    const [own, other] = [0, 1].map(() => new Float64Array(count - this.#first + 3));
    own[1] = this.#top;
    for (let knot = 2; knot < own.length - 1; knot++) own[knot] = start + (this.#first + knot - 2) * step;
    own[0] = this.#top - BEYOND;
    own[own.length - 1] = own[own.length - 2] + BEYOND;
    if (domain === 'time' && datum.replacement) shift(own, (TWO_WAY_MS * datum.elevation) / datum.replacement);
    this.#knots = domain === 'time' ? { time: own, depth: other } : { time: other, depth: own };
  }

  /** The sample whose layer holds a time or depth of the velocities' own domain. */
  sampleAt(value: number): number {
    return Math.min(
      this.axis.count - 1,
      Math.max(0, this.#first + bisectLeft(this.#knots[this.axis.domain], value) - 2),
    );
  }

  load(velocities: Float32Array): void {
    const { elevation, replacement } = this.datum;
    const inTime = this.axis.domain === 'time';
    const { time, depth } = this.#knots;
    const [own, other] = inTime ? [time, depth] : [depth, time];
    const last = own.length - 1;
    const across = (span: number, velocity: number): number =>
      inTime ? (span * velocity) / TWO_WAY_MS : (TWO_WAY_MS * span) / velocity;
    let sum = inTime || !replacement ? 0 : across(this.#top + elevation, replacement);
    other[0] = sum - across(BEYOND, replacement ?? velocities[0]);
    other[1] = sum;
    for (let knot = 2, sample = this.#first; knot < last; knot++, sample++)
      other[knot] = sum += across(own[knot] - own[knot - 1], velocities[sample]);
    other[last] = sum + across(BEYOND, velocities[velocities.length - 1]);
    if (replacement) return;
    const offset = inTime ? -elevation - this.convert(0, 'depth') : -this.convert(-elevation, 'time');
    if (offset !== 0) shift(other, offset);
  }

  /** A time as a depth, or a depth as a time. */
  convert(value: number, to: Domain): number {
    const [from, into] = this.#knotsTo(to);
    const low = bisectRight(from, value, 1, from.length - 1) - 1;
    return into[low] + ((value - from[low]) * (into[low + 1] - into[low])) / (from[low + 1] - from[low]);
  }

  /** Where each sample of `output` lies among those of an input in the other domain, counted from 0. */
  locate(output: LayerAxis, inputStart: number, inputStep: number, positions: Float64Array): void {
    const [into, from] = this.#knotsTo(output.domain);
    const { start, step } = output;
    const perInput = 1 / inputStep;
    for (let knot = 1, j = 0; j < positions.length; knot++) {
      const base = knot === from.length - 1 ? Infinity : from[knot];
      if (start + j * step > base) continue;
      const slope = (perInput * (into[knot] - into[knot - 1])) / (from[knot] - from[knot - 1]);
      const origin = perInput * (into[knot - 1] - inputStart) + slope * (start - from[knot - 1]);
      for (; j < positions.length && start + j * step <= base; j++) positions[j] = origin + slope * step * j;
    }
  }

  #knotsTo(to: Domain): [from: Float64Array, into: Float64Array] {
    const { time, depth } = this.#knots;
    return to === 'depth' ? [time, depth] : [depth, time];
  }
}

function shift(knots: Float64Array, by: number): void {
  for (let knot = 0; knot < knots.length; knot++) knots[knot] += by;
}
