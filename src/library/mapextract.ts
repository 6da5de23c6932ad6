import { UsageError } from '../core/errors';
import { checkValues, type Arguments } from '../core/parameters';
import type { Surface } from '../core/surface';
import { convertSurface } from '../programs/convert/surface';
import { extractMap, toDestination, toSurface } from '../programs/mapextract/mapextract';
import { MAPEXTRACT_PARAMETERS } from '../programs/mapextract/request';
import { SURFACE_MEANING_PARAMETERS } from '../streams/surface-meaning';
import { SURFACE_PARAMETERS } from '../streams/surface-output';
import { chooseHorizon, horizonsOfMap } from '../streams/surfaces';
import { READ_PARAMETERS } from '../streams/trace-context';
import {
  call,
  isBytesOrText,
  type CallSettings,
  type InOut,
  type Outcome,
  type TextInput,
  type TraceInput,
} from './call';
import { surfaceFrom } from './surfaces';

/** A surface, or a file of one in any format that usp reads. */
export type SurfaceInput = Surface | TextInput;

export type MapextractOptions = Arguments<typeof MAPEXTRACT_PARAMETERS> &
  ({ value: number } | { along: SurfaceInput }) &
  InOut;

/**
 * Maps the depth or time at which each trace reaches a value, or what each holds `along` a surface.
 * The result is a `Surface`, unless a format is named.
 * @example
 * const cube = { data: [1, 2, 3, 3, 3, 3, 0, 0, 0], shape: [1, 3, 3], axis: { step: 10, domain: 'depth' } };
 * const surface = await mapextract(cube, { value: 3 });
 * surface.values; // 20, 0, NaN
 * (await mapextract(cube, { along: surface, shift: -5 })).values; // 2.5, NaN, NaN
 */
export function mapextract<const Given extends MapextractOptions>(
  input: TraceInput,
  options: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, Surface>> {
  const { along, ...parameters } = options as InOut & { along?: SurfaceInput };
  return call('mapextract', MAPEXTRACT_PARAMETERS, parameters, settings, (run) => {
    if (!run.encoded) run.warnUnused(['mask'], 'on a surface, which holds NaN where there is no match');
    if (!run.encoded) run.warnUnused(['negativeDown', 'contourInterval'], 'without a @{format}');
    const horizon =
      along === undefined
        ? undefined
        : async () => ({ surface: await surfaceFrom('along', along, run, run.given.horizonName), name: 'along' });
    const output = run.encoded ? toDestination(run.output, run.given, run) : toSurface;
    return extractMap(() => run.traces('input', input), output, run.given, run, undefined, horizon);
  });
}

/**
 * Reads a surface in any format that usp knows, or a map that mapextract has written as traces. It is positive downward.
 * @example
 * const cube = { data: [1, 2, 3, 3, 3, 3], shape: [1, 2, 3], axis: { step: 10, domain: 'depth' } };
 * const { bytes } = await mapextract(cube, { value: 3, format: 'usp' });
 * (await readSurface(bytes)).values; // 20, 0
 */
export async function readSurface(
  input: TraceInput | TextInput,
  options: Arguments<typeof READ_PARAMETERS & typeof SURFACE_MEANING_PARAMETERS> = {},
  settings: CallSettings = {},
): Promise<Outcome<unknown, Surface>> {
  checkValues({ ...SURFACE_MEANING_PARAMETERS, ...READ_PARAMETERS }, options);
  return call('convert', SURFACE_MEANING_PARAMETERS, options, settings, async (run) =>
    isBytesOrText(input)
      ? surfaceFrom('input', input, run, run.given.horizonName, false)
      : chooseHorizon(await horizonsOfMap(await run.traces('input', input), run)),
  );
}

/**
 * Writes a surface in a `format`: geotiff, zmap, irap, gri, charisma, xyz, csv, geojson, or one of traces.
 * @example
 * const points = 'x,y,z\n100,100,7\n125,100,8\n100,125,9\n125,125,10\n';
 * const { bytes } = await writeSurface(await readSurface(points), { format: 'irap', negativeDown: true });
 * (await readSurface(bytes)).values; // 7, 8, 9, 10
 */
export function writeSurface<const Given extends Arguments<typeof SURFACE_PARAMETERS> & InOut & { format: string }>(
  input: SurfaceInput,
  options: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, never>> {
  return call('convert', SURFACE_PARAMETERS, { ...options }, settings, async (run) => {
    if (!run.encoded) throw new UsageError('@{format} is required', { hint: 'It names the format of the file.' });
    await convertSurface(
      await surfaceFrom('input', input, run, run.given.horizonName, false),
      options.format,
      run.output,
      run.given,
      run,
    );
  });
}
