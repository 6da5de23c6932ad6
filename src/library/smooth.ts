import type { Arguments } from '../core/parameters';
import { SMOOTH_PARAMETERS, smoothField } from '../programs/smooth/smooth';
import type { TraceResult } from './arrays';
import { call, type CallSettings, type InOut, type Outcome, type TraceInput } from './call';

export type SmoothOptions = Omit<Arguments<typeof SMOOTH_PARAMETERS>, 'keep'> &
  InOut & {
    /** Velocities to leave unchanged and unmixed, each a number or a range such as `'4400:4600'`. */
    keep?: number | string | readonly (number | string)[];
  };

/**
 * Smooths a 2D or 3D velocity field, with a Gaussian whose standard deviations are in the axes' own units.
 * It averages slowness in depth, and velocity in time.
 * @example
 * const field = { data: [1500, 1500, 2000, 6000], shape: [1, 4], axis: { step: 10 } };
 * const smoothed = await smooth(field, { vertical: 40, keepWater: true });
 * smoothed.data.map((velocity) => 100 * Math.round(velocity / 100)); // 1500, 1500, 3000, 3000
 */
export function smooth<const Given extends SmoothOptions = SmoothOptions>(
  input: TraceInput,
  options?: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  const { keep = [], ...others }: SmoothOptions = options ?? {};
  const parameters = { ...others, keep: [keep].flat().map(String) };
  return call('smooth', SMOOTH_PARAMETERS, parameters, settings, (run) =>
    smoothField(() => run.traces('input', input), run.output, run.given, run),
  );
}
