// Maps the depth or time at which each trace reaches a value, or the value that each holds along a horizon.
import type { Context, Opener } from '../../core/context';
import { noPlace } from '../../core/grid';
import { defined, shortestFloat32 } from '../../core/numbers';
import { liveValues, SurfaceBuilder, type NamedSurface, type Surface } from '../../core/surface';
import type { WordReader } from '../../core/traces';
import { tiedWorld } from '../../geophysics/ground';
import { tiedSurface } from '../../geophysics/horizons/placing';
import type { Picture } from '../../plot/page';
import { Horizon, looksLikeSeconds } from '../../services/horizon';
import { Survey } from '../../services/survey';
import type { TraceReader } from '../../streams/reader';
import { crsOf, outputFormatOf, saveSurface } from '../../streams/surface-output';
import type { Destination, TraceParameters } from '../../streams/trace-context';
import { writeMap } from './map-writer';
import {
  chooseDepths,
  chooseTarget,
  meaningFor,
  type Along,
  type HorizonRequest,
  type MapextractParameters,
} from './request';
import { HorizonSearch } from './search';
import { writeMapTable } from './table-writer';

/** Takes the values as the search finds them, and gives the search back with whatever it made of them. */
export type MapOutput<Result> = (
  input: TraceReader,
  request: HorizonRequest,
  context: Context,
) => Promise<[HorizonSearch, Result?]>;

function noteDegrees(input: TraceReader, { tied }: HorizonRequest, context: Context): void {
  const unit = tied || input.coordinateUnit === 'length' ? undefined : input.coordinateUnit;
  const name = unit === 'dms' ? 'degrees, minutes and seconds' : unit;
  if (unit)
    context.note(
      `the coordinates of ${input.name} are in ${name}; x and y are longitude and latitude in decimal degrees`,
    );
}

/** The map in memory, positive downward, with every cell where its line numbers and coordinates put it. */
export const toSurface: MapOutput<Surface> = async (input, request, context) => {
  const search = new HorizonSearch(input, request, false);
  const builder = new SurfaceBuilder(input.name);
  const { survey, inline, tied, meaning, crs } = request;
  const place = noPlace();
  await search.search({
    add(batch, depths) {
      for (let i = 0; i < batch.count; i++)
        if (survey.placeOf(batch, i, place))
          builder.add(inline(batch, i), place.di, depths[i], place.x || 0, place.y || 0);
      return true;
    },
  });
  noteDegrees(input, request, context);
  const surface = builder.finish(defined({ ...survey.statedGrid, ...meaning, crs, groundUnit: survey.groundUnit }));
  return [search, tied ? tiedSurface(surface, tied, context) : surface];
};

/** A table and traces stream, however large the map is; a grid is gathered in memory first. */
export function toDestination(
  destination: Destination,
  given: MapextractParameters & TraceParameters,
  context: Context,
): MapOutput<never> {
  const format = outputFormatOf(destination, given, context);
  if (!format) destination.settings();
  return async (input, request) => {
    if (!format || format.table) context.warnUnused(['contourInterval'], 'without contours');
    if (!format) {
      context.resolve({ mask: request.mask });
      return [await writeMap(input, request, destination, context)];
    }
    if (format.table) {
      noteDegrees(input, request, context);
      return [await writeMapTable(input, request, destination, given.mask, context)];
    }
    context.warnUnused(['mask'], `on ${format.name}, which has its own way to say "no value"`);
    const [search, surface] = await toSurface(input, request, context);
    await saveSurface(surface as Surface, format, destination, given, context);
    return [search];
  };
}

/** A horizon, with a name for messages. */
export type HorizonOpener = Opener<NamedSurface>;

/** A map has a cell for each trace, so where the CDPs of 2D data repeat, each record is a line of it. */
async function inlineOf(survey: Survey): Promise<WordReader> {
  if (survey.numbering !== 'cdps') return survey.li;
  // The first traces of a pipe cannot show that its CDPs start again.
  if (survey.stacked) await survey.input.parts.file.measure();
  return survey.isOneLine ? survey.li : survey.record;
}

/** Prose in a text header is only a hint, so it stops no run. */
function noteUnknownDomain({ name, surface }: NamedSurface, input: TraceReader, context: Context): void {
  const { domain } = input.suggested;
  if (domain && surface.domain && domain !== surface.domain)
    context.warn(
      `${name} is in ${surface.domain}, but the text header of ${input.name} speaks of ${domain}; @{sampleDomain} says which it is in`,
    );
  else if (!surface.domain)
    context.note(`${name} does not state its unit, so it is taken in that of the samples of ${input.name}`);
}

async function alongHorizon(
  named: NamedSurface,
  survey: Survey,
  crs: string | undefined,
  { dz, shift = 0, window, statistic }: MapextractParameters,
  context: Context,
): Promise<Along> {
  const { input } = survey;
  if (named.surface.ambiguous) await input.parts.file.measure();
  // A step of the user's own may be in any unit.
  const horizon = new Horizon(named, { ...survey.footprint, crs }, dz === undefined ? input.axis : {}, context);
  const { max } = liveValues(horizon.surface).range;
  if (dz === undefined && input.axis.domain !== 'depth' && looksLikeSeconds(max, input.axis))
    context.warn(
      `${named.name} reaches only ${shortestFloat32(max)}; if that is in seconds or km, say so with @{surfaceUnit}`,
    );
  if (dz === undefined && !input.axis.domain) noteUnknownDomain(named, input, context);
  return { name: named.name, horizon, shift, window, rms: statistic === 'rms' };
}

export async function extractMap<Result>(
  open: Opener<TraceReader>,
  output: MapOutput<Result>,
  given: MapextractParameters,
  context: Context,
  picture?: Picture,
  openHorizon?: HorizonOpener,
): Promise<Result | undefined> {
  const target = chooseTarget(given, openHorizon !== undefined, context);
  const tied = tiedWorld(given.tie, context);
  crsOf(undefined, given, context);
  const horizon = await openHorizon?.();
  const input = await open();
  const depths = chooseDepths(given, input, horizon !== undefined, context);
  const survey = new Survey(input, { tied });
  const inline = await inlineOf(survey);
  const crs = crsOf(input.crs, given, context);
  const along = horizon && (await alongHorizon(horizon, survey, crs, given, context));
  const request: HorizonRequest = {
    ...target,
    ...depths,
    along,
    tied,
    survey,
    inline,
    meaning: meaningFor(input, depths.domain, along),
    crs,
    sign: given.negativeDown ? -1 : 1,
  };
  context.resolve({ z0: request.z0, dz: request.dz, match: along ? undefined : request.property.name });
  if (along) context.resolve({ direction: undefined });
  const drawn = picture && new (await import('./picture')).MapPicture(input, request);
  const [search, result] = await output(input, { ...request, drawn }, context);
  search.conclude(context);
  if (drawn) await picture.save(drawn.page(context.report.counts));
  return result;
}
