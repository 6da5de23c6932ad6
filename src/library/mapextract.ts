import { checkValues, type Arguments } from '../core/parameters';
import type { Surface } from '../core/surface';
import { readMapSurface } from '../formats/surfaces/trace-map';
import { extractMap, toDestination, toSurface } from '../programs/mapextract/mapextract';
import { MAPEXTRACT_PARAMETERS } from '../programs/mapextract/request';
import { READ_PARAMETERS } from '../streams/trace-context';
import { call, type CallSettings, type InOut, type Outcome, type TraceInput } from './call';

export type MapextractOptions = Arguments<typeof MAPEXTRACT_PARAMETERS> & { value: number } & InOut;

/**
 * Maps the depth or time at which each trace reaches a value. The result is a `Surface`, unless a format is named.
 * @example
 * const cube = { data: [1, 2, 3, 3, 3, 3, 0, 0, 0], shape: [1, 3, 3], axis: { step: 10, domain: 'depth' } };
 * const surface = await mapextract(cube, { value: 3 });
 * surface.values; // 20, 0, NaN
 */
export function mapextract<const Given extends MapextractOptions>(
  input: TraceInput,
  options: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, Surface>> {
  return call('mapextract', MAPEXTRACT_PARAMETERS, { ...options }, settings, (run) => {
    if (!run.encoded) run.warnUnused(['mask'], 'on a surface, which holds NaN where there is no match');
    const output = run.encoded ? toDestination(run.output, run.given, run) : toSurface;
    return extractMap(() => run.traces('input', input), output, run.given, run);
  });
}

/**
 * Reads a map that mapextract has written as traces.
 * @example
 * const cube = { data: [1, 2, 3, 3, 3, 3], shape: [1, 2, 3], axis: { step: 10, domain: 'depth' } };
 * const { bytes } = await mapextract(cube, { value: 3, format: 'usp' });
 * (await readSurface(bytes)).values; // 20, 0
 */
export async function readSurface(
  input: TraceInput,
  options: Arguments<typeof READ_PARAMETERS> = {},
  settings: CallSettings = {},
): Promise<Outcome<unknown, Surface>> {
  checkValues(READ_PARAMETERS, options);
  return call('convert', {}, options, settings, async (run) => readMapSurface(await run.traces('input', input)));
}
