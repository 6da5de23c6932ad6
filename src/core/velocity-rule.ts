// The one rule for what counts as a velocity, in picks, traces and backdrops alike.

/** What packages write where they have no value, besides 0 and anything huge. */
const NULLS: readonly number[] = [-999.25, -999, -9999, -99999];
const HUGE = 1e20;

/** A `gap` is a place without a value, to be bridged. A `fault` stops the run. */
export function judgeVelocity(value: number): 'velocity' | 'gap' | 'fault' {
  if (value > 0 && value < HUGE) return 'velocity';
  const isNull = value === 0 || NULLS.includes(value) || (Math.abs(value) >= HUGE && Number.isFinite(value));
  return isNull ? 'gap' : 'fault';
}
