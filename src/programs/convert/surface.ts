// Converts a surface, or a map that is stored as traces; other traces go on to `convertTraces`.
import { UsageError, UspError } from '../../core/errors';
import type { Surface } from '../../core/surface';
import { tiedWorld } from '../../geophysics/ground';
import { tiedSurface } from '../../geophysics/horizons/placing';
import { writeSurface } from '../../services/surfaces';
import { holdsPicks } from '../../streams/content';
import type { Source } from '../../streams/source';
import { outputFormatOf, type SurfaceParameters } from '../../streams/surface-output';
import { chooseHorizon, horizonsOfMap, openContent, surfaceFormatOf, type Horizons } from '../../streams/surfaces';
import type { Destination, TraceContext } from '../../streams/trace-context';
import { convertTraces } from './convert';

/** `usual` is the format for an output that names none. */
export async function convertSurface(
  found: Surface,
  usual: string,
  destination: Destination,
  given: SurfaceParameters,
  context: TraceContext,
): Promise<void> {
  const world = tiedWorld(given.tie, context);
  const surface = world ? tiedSurface(found, world, context) : found;
  await writeSurface(surface, usual, destination, given, context);
}

export async function convertAny(
  source: Source,
  destination: Destination,
  given: SurfaceParameters,
  context: TraceContext,
): Promise<void> {
  if (!(await surfaceFormatOf(source, context.registry)) && (await holdsPicks(source, context)))
    throw new UspError('it is a text file of velocity picks, not a trace file', {
      where: source.name,
      hint: 'usp vomit converts those.',
    });
  const content = await openContent(source, context);
  const convert = (horizons: Horizons): Promise<void> =>
    convertSurface(chooseHorizon(horizons, given.horizonName), horizons.format, destination, given, context);
  if ('horizons' in content) return convert(content.horizons);
  const { traces } = content;
  const format = outputFormatOf(destination, given, context);
  if (traces.quantity.kind === 'map' && (format ?? (given.negativeDown || given.tie?.length)))
    return convert(await horizonsOfMap(traces, context));
  if (format) {
    throw new UsageError(`it holds traces that are no map, so convert cannot write them as ${format.extensions[0]}`, {
      where: traces.name,
      hint: 'usp mapextract makes a map from a cube. For traces, end the name in .usp, .sgy or .su.',
    });
  }
  context.warnUnused(['negativeDown', 'contourInterval', 'horizonName'], 'on these traces');
  await convertTraces(traces, destination, given, context);
}
