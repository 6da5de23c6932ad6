// A velocity function as flat layers of constant velocity, each ending at a pick: Dix's model.
import type { Domain, VelocityKind, VelocityType } from '../../core/axis';

export interface Sampling {
  start: number;
  interval: number;
}

/** Times are two-way and in milliseconds: time = 2000 × depth / velocity. */
export const TWO_WAY_MS = 2000;

/** A sample this close to a layer's base lies on it, whatever rounding says. */
const ON_BASE = 1 + 1e-12;

/** Unblocked interval velocities may move a reflector by this share of the trace's whole time or depth. */
export const MOST_DRIFT = 0.005;

/** Of a step: what rounding can do to a position. */
const ROUNDING = 1e-6;

/** The time across a layer of `path` = velocity × time that brings the RMS velocity to `rms`; a quadratic's root. */
function timeForRms(rms: number, path: number, timeAbove: number, squaresAbove: number): number {
  const excess = rms * rms * timeAbove - squaresAbove;
  const root = Math.sqrt(excess * excess + 4 * (rms * path) ** 2);
  return excess > 0 ? (2 * path * path) / (root + excess) : (root - excess) / (2 * rms * rms);
}

/** Reused from one function to the next, so that a cube needs no allocation for each trace. */
export class Layers {
  #count: number = 0;
  #velocity: Float64Array = new Float64Array(0);
  /** At each layer's base: the time, Σ velocity × time, and Σ velocity² × time. */
  #time: Float64Array = this.#velocity;
  #path: Float64Array = this.#velocity;
  #squares: Float64Array = this.#velocity;

  /**
   * Takes the first `count` picks, whose positions rise and whose values are above 0.
   * Returns the index of the first pick that no interval velocity can give, or −1. Such a layer gets a velocity
   * of 0 if it would have to be slower than any, and of infinity if faster.
   */
  fit(positions: ArrayLike<number>, values: ArrayLike<number>, count: number, { type, domain }: VelocityKind): number {
    if (this.#velocity.length < count)
      [this.#velocity, this.#time, this.#path, this.#squares] = [0, 0, 0, 0].map(() => new Float64Array(count));
    this.#count = count;
    const velocities = this.#velocity;
    const times = this.#time;
    const paths = this.#path;
    const sums = this.#squares;
    const inTime = domain === 'time';
    let time = 0;
    let path = 0;
    let squares = 0;
    let impossible = -1;
    for (let i = 0; i < count; i++) {
      const at = positions[i];
      const value = values[i];
      if (at <= 0) {
        // Nothing is summed above the datum, so the three types agree there.
        velocities[i] = value;
        times[i] = inTime ? at : (TWO_WAY_MS * at) / values[0];
        paths[i] = times[i] * values[0];
        sums[i] = paths[i] * values[0];
        continue;
      }
      let velocity = value;
      let span: number;
      if (inTime) {
        span = at - time;
        if (type === 'rms') velocity = Math.sqrt((value * value * at - squares) / span);
        else if (type === 'avg') velocity = (value * at - path) / span;
      } else {
        const across = TWO_WAY_MS * at - path;
        if (type === 'rms') span = timeForRms(value, across, time, squares);
        else span = type === 'avg' ? (TWO_WAY_MS * at) / value - time : across / value;
        if (type !== 'int') velocity = across / span;
      }
      velocities[i] = velocity;
      if (!(velocity > 0 && velocity < Infinity)) {
        velocities[i] = inTime && velocity !== Infinity ? 0 : Infinity;
        if (impossible < 0) impossible = i;
      }
      times[i] = time = inTime ? at : time + span;
      paths[i] = path = inTime ? path + velocity * span : TWO_WAY_MS * at;
      // Taken straight from an RMS pick, the sum gathers no rounding and need not wait for the square root.
      sums[i] = squares = type === 'rms' ? value * value * time : squares + velocity * velocity * span;
    }
    return impossible;
  }

  /** The interval velocity of each layer, valid until the next fit. */
  get velocities(): Float64Array {
    return this.#velocity.subarray(0, this.#count);
  }

  /** The time or depth of a layer's base. */
  base(layer: number, domain: Domain): number {
    return domain === 'time' ? this.#time[layer] : this.#path[layer] / TWO_WAY_MS;
  }

  /** The velocity at a layer's base, or `later` ms below it. */
  velocity(layer: number, type: VelocityType, later: number = 0): number {
    const velocity = this.#velocity[layer];
    const time = this.#time[layer] + later;
    if (type === 'int' || time <= 1e-9) return velocity;
    if (type === 'avg') return (this.#path[layer] + velocity * later) / time;
    return Math.sqrt((this.#squares[layer] + velocity * velocity * later) / time);
  }

  /** A sample on a boundary belongs to the layer that ends there, and the last layer has no bottom. */
  sample({ type, domain }: VelocityKind, { start, interval }: Sampling, into: Float32Array): void {
    const inTime = domain === 'time';
    const [bases, scale] = inTime ? [this.#time, 1] : [this.#path, TWO_WAY_MS];
    const last = this.#count - 1;
    const velocities = this.#velocity;
    for (let sample = 0, layer = 0; sample < into.length; sample++) {
      const at = (start + sample * interval) * scale;
      while (layer < last && at > (at > 0 ? bases[layer] * ON_BASE : bases[layer])) layer++;
      if (type === 'int') into[sample] = velocities[layer];
      else into[sample] = this.velocity(layer, type, (at - bases[layer]) / (inTime ? 1 : velocities[layer]));
    }
  }

  /**
   * Says whether `count` point samples would lose the travel time. They skip a layer that is thinner than their step,
   * and move each other boundary up to the sample above it.
   */
  needsBlocking(domain: Domain, { start, interval }: Sampling, count: number): boolean {
    const inTime = domain === 'time';
    const [bases, across, scale] = inTime ? [this.#time, this.#path, 1] : [this.#path, this.#time, TWO_WAY_MS];
    const velocities = this.#velocity;
    const [top, step] = [start * scale, interval * scale];
    const [perStep, end] = [1 / step, top + (count - 1) * step];
    let drift = 0;
    let worst = 0;
    let layer = 0;
    for (let above = -Infinity; layer < this.#count - 1 && bases[layer] < end; layer++) {
      const base = bases[layer];
      if (base < top || base < 0) continue;
      const steps = (base - top) * perStep;
      if (steps - above < 1 - ROUNDING) return true;
      above = steps;
      const moved = steps - Math.floor(steps + ROUNDING);
      if (moved < ROUNDING) continue;
      const [upper, lower] = [velocities[layer], velocities[layer + 1]];
      drift += moved * step * (inTime ? lower - upper : 1 / lower - 1 / upper);
      worst = Math.max(worst, Math.abs(drift));
    }
    const whole = across[layer] + (end - bases[layer]) * (inTime ? velocities[layer] : 1 / velocities[layer]);
    return worst > MOST_DRIFT * Math.abs(whole);
  }

  /** Gives each sample the one velocity that keeps the time and the depth across its own layer, from the base above or from 0. */
  block(domain: Domain, bases: ArrayLike<number>, into: Float32Array): void {
    const inTime = domain === 'time';
    const [knots, scale] = inTime ? [this.#time, 1] : [this.#path, TWO_WAY_MS];
    const last = this.#count - 1;
    for (let sample = 0, layer = 0, timeAbove = 0, pathAbove = 0; sample < into.length; sample++) {
      const at = bases[sample] * scale;
      while (layer < last && at > knots[layer]) layer++;
      const velocity = this.#velocity[layer];
      const later = (at - knots[layer]) / (inTime ? 1 : velocity);
      const time = at > 0 ? this.#time[layer] + later : 0;
      const path = at > 0 ? this.#path[layer] + velocity * later : 0;
      into[sample] = time > timeAbove ? (path - pathAbove) / (time - timeAbove) : velocity;
      timeAbove = time;
      pathAbove = path;
    }
  }
}
