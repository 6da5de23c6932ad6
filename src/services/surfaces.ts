// For a program that takes a surface as it takes traces: opening either, changing each value, and writing the result.
import type { Context } from '../core/context';
import { UspError } from '../core/errors';
import type { Place } from '../core/grid';
import { mappedSurface, type NamedSurface, type Surface } from '../core/surface';
import { tiedWorld } from '../geophysics/ground';
import { tiedSurface } from '../geophysics/horizons/placing';
import type { TraceReader } from '../streams/reader';
import type { Source } from '../streams/source';
import {
  asWanted,
  outputFormatOf,
  saveSurface,
  writeMapTraces,
  type SurfaceParameters,
} from '../streams/surface-output';
import { chooseHorizon, horizonsOfMap, openContent, surfaceFormatOf } from '../streams/surfaces';
import { isTextSource } from '../streams/text';
import type { Destination, TraceContext } from '../streams/trace-context';
import { paceOf } from './volume';

export { asWanted, crsOf, SURFACE_PARAMETERS } from '../streams/surface-output';

export type TracesOrSurface = { traces: TraceReader } | (NamedSurface & { format: string });

/** With the user's ties, and the user's word on its domain. */
export function asStated(found: Surface, given: SurfaceParameters, context: Context): Surface {
  const world = tiedWorld(given.tie, context);
  const surface = world ? tiedSurface(found, world, context) : found;
  const domain = given.sampleDomain;
  if (!domain) return surface;
  context.resolve({ sampleDomain: undefined });
  return domain === surface.domain ? surface : { ...surface, domain, unit: domain === 'time' ? 'ms' : undefined };
}

/** A map that is stored as traces is a surface. */
export async function tracesOrMap(
  traces: TraceReader,
  given: SurfaceParameters,
  context: Context,
): Promise<TracesOrSurface> {
  if (traces.quantity.kind !== 'map') return { traces };
  const { name, format, surfaces } = await horizonsOfMap(traces, context);
  return { name, format, surface: asStated(surfaces[0], given, context) };
}

export async function openTracesOrSurface(
  source: Source,
  given: SurfaceParameters,
  context: TraceContext,
): Promise<TracesOrSurface> {
  if (
    given.inputFormat === undefined &&
    (await isTextSource(source)) &&
    !(await surfaceFormatOf(source, context.registry))
  )
    throw new UspError('it is text, but no surface or table of points', {
      where: source.name,
      hint: 'If it holds velocity picks, usp vomit converts those.',
    });
  const content = await openContent(source, context);
  if ('traces' in content) return tracesOrMap(content.traces, given, context);
  const { name, format } = content.horizons;
  return { name, format, surface: asStated(chooseHorizon(content.horizons, given.horizonName), given, context) };
}

/** NaN leaves a point without a value. */
export function mapSurface(
  surface: Surface,
  context: Context,
  change: (value: number, place: Place) => number,
): Promise<Surface> {
  const bytes = (surface.mesh ?? surface).values.byteLength;
  const pace = paceOf(context.progress('computing', bytes), bytes);
  return mappedSurface(surface, change, async (share) => (pace.due ? pace.rest('', share) : undefined));
}

/** `usual` is the format for an output that names none. */
export async function writeSurface(
  surface: Surface,
  usual: string,
  destination: Destination,
  given: SurfaceParameters,
  context: Context,
): Promise<void> {
  const traces = given.format !== undefined || context.registry.findCodec(destination.extension.slice(1) || usual);
  const format =
    outputFormatOf(destination, given, context) ??
    (traces ? undefined : outputFormatOf(destination, { ...given, format: usual }, context));
  if (format) await saveSurface(surface, format, destination, given, context);
  else await writeMapTraces(asWanted(surface, given, context), destination, context);
}
