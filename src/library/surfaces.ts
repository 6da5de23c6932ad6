// A surface that is handed in as an object, or as a file's text or bytes.
import { UsageError } from '../core/errors';
import { cellCount } from '../core/grid';
import type { Surface } from '../core/surface';
import { asStated, openTracesOrSurface, tracesOrMap, type TracesOrSurface } from '../services/surfaces';
import { inStatedUnit, statedOfSurfaces, withMeaning } from '../streams/surface-meaning';
import type { SurfaceParameters } from '../streams/surface-output';
import { chooseHorizon, openHorizons } from '../streams/surfaces';
import type { TraceArrays } from './arrays';
import { isBytesOrText, type Call, type TextInput, type TraceInput } from './call';

/** `asHorizon` is false where a map of an attribute is as welcome as times or depths. */
export async function surfaceFrom(
  name: string,
  input: Surface | TextInput,
  run: Call<unknown>,
  horizonName?: string,
  asHorizon?: boolean,
): Promise<Surface> {
  if (isBytesOrText(input))
    return chooseHorizon(await openHorizons(run.source(name, input), run, withMeaning, asHorizon), horizonName);
  if (!input?.grid?.li || !input.grid.di || input.values?.length !== cellCount(input.grid))
    throw new UsageError(`${name} must be a surface with a value for each cell of its grid, or a file's text or bytes`);
  // JSON turns NaN into null, which must not become 0.
  const values =
    input.values instanceof Float32Array
      ? input.values
      : Float32Array.from(input.values as ArrayLike<number | null>, (value) => value ?? NaN);
  return inStatedUnit({ ...input, values }, name, statedOfSurfaces(run, 'surfaceUnit'), run);
}

export async function tracesOrSurfaceFrom(
  input: Surface | TextInput | TraceInput,
  run: Call<SurfaceParameters>,
): Promise<TracesOrSurface> {
  const { given } = run;
  if (isBytesOrText(input)) return openTracesOrSurface(run.source('input', input), given, run);
  if (!(input as Surface)?.values) return tracesOrMap(await run.traces('input', input as TraceArrays), given, run);
  return {
    name: 'input',
    format: 'csv',
    surface: asStated(await surfaceFrom('input', input as Surface, run), given, run),
  };
}
