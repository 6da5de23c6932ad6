// The one rule for what counts as a velocity, in picks, traces and backdrops alike.
import type { LengthUnit } from './axis';
import { NULLS } from './nulls';

const HUGE = 1e20;

/** A `gap` is a place without a value, to be bridged. A `fault` stops the run. */
export function judgeVelocity(value: number): 'velocity' | 'gap' | 'fault' {
  if (value > 0 && value < HUGE) return 'velocity';
  const isNull =
    value === 0 || (value < 0 && NULLS.includes(value)) || (Math.abs(value) >= HUGE && Number.isFinite(value));
  return isNull ? 'gap' : 'fault';
}

/** Below this, velocities are not in metres or feet a second. */
export const LEAST_VELOCITY = 20;

/** In m/s no rock is faster than the first; in ft/s hardly any is slower than the second. */
const FASTEST_METRIC = 9000;
const SLOWEST_IN_FEET = 3000;

/** The unit that a range of velocities can only be in, if there is one. */
export function likelyLengthUnit({ min, max }: { min: number; max: number }): LengthUnit | undefined {
  if (max > FASTEST_METRIC) return 'ft';
  return min < SLOWEST_IN_FEET ? 'm' : undefined;
}

/** The warning for velocities that look like km/s, worded alike for picks and traces. */
export const tooSlow = (what: string, lowest: number): string =>
  `${what} has a velocity of only ${lowest}; it is used as it stands, km/s or not`;
