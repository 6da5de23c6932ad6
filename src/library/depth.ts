import type { Arguments } from '../core/parameters';
import type { Surface } from '../core/surface';
import { convertAndTie, convertSurface, convertTraces, requireSurface, warnOfNoWells } from '../programs/depth/depth';
import { DEPTH_PARAMETERS } from '../programs/depth/settings';
import { asWanted, writeSurface } from '../services/surfaces';
import type { TraceArrays, TraceResult } from './arrays';
import { call, without, type CallSettings, type InOut, type Outcome, type TextInput, type TraceInput } from './call';
import { tracesOrSurfaceFrom } from './surfaces';
import { velocitiesFrom, type VelocitySource } from './velocities';
import { wellsFrom, type WellSources } from './wells';

export type DepthOptions = Omit<Arguments<typeof DEPTH_PARAMETERS>, 'threads'> &
  InOut &
  WellSources &
  ({ velocity: VelocitySource } | { velocity?: undefined; wells: WellSources['wells'] });

/**
 * Converts traces or a surface between time and depth. Traces give traces, and a surface gives a surface. With `wells`, a
 * depth map is tied to its tops.
 * @example
 * const horizon = await readSurface('x,y,time_ms\n0,0,1000\n50,0,1000\n0,50,1500\n50,50,2000\n');
 * const velocity = { functions: [{ di: 1, times: [1000, 2000], velocities: [2000, 3000] }], type: 'int' };
 * (await depth(horizon, { velocity })).values; // 1000, 1000, 1750, 2500
 */
export function depth<Input extends Surface | TextInput | TraceInput, const Given extends DepthOptions>(
  input: Input,
  options: Given,
  settings: CallSettings = {},
): Promise<
  Outcome<
    Given,
    Input extends Surface | string ? Surface : Input extends TraceArrays ? TraceResult : Surface | TraceResult
  >
> {
  const { velocity, wells, wellPath, ...parameters }: Partial<DepthOptions> = options ?? {};
  return call('depth', without(DEPTH_PARAMETERS, 'threads'), parameters, settings, async (run) => {
    const { given, output } = run;
    const deliver = async (surface: Surface, format: string): Promise<Surface | void> =>
      run.encoded ? writeSurface(surface, format, output, given, run) : asWanted(surface, given, run);
    if (wells !== undefined || wellPath !== undefined) {
      const files = await wellsFrom({ wells, wellPath }, run);
      const velocities = velocity === undefined ? undefined : await velocitiesFrom(velocity, run);
      const map = requireSurface(await tracesOrSurfaceFrom(input, run));
      return deliver((await convertAndTie(map, velocities, files, given, run)).surface, map.format);
    }
    warnOfNoWells(run);
    const velocities = await velocitiesFrom(velocity, run);
    const content = await tracesOrSurfaceFrom(input, run);
    if ('traces' in content) return convertTraces(content.traces, velocities, output, given, run);
    return deliver(await convertSurface(content, velocities, given, run), content.format);
  });
}
