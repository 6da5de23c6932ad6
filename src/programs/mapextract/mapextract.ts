// Maps the depth or time at which each trace reaches a value, or the value that each holds along a horizon.
import type { Context, Opener } from '../../core/context';
import { defined } from '../../core/numbers';
import { SurfaceBuilder, type Surface } from '../../core/surface';
import { tiedSurface, tiedWorld } from '../../geophysics/horizons/placing';
import type { Picture } from '../../plot/page';
import { statedGrid } from '../../streams/cells';
import { angularUnitOf, groundCells, groundUnitOf } from '../../streams/ground-cells';
import type { TraceReader } from '../../streams/reader';
import { crsOf, outputFormatOf, saveSurface } from '../../streams/surface-output';
import type { Destination, TraceParameters } from '../../streams/trace-context';
import { horizonFor } from './along';
import { writeMap } from './map-writer';
import { chooseDepths, chooseTarget, meaningFor, type HorizonRequest, type MapextractParameters } from './request';
import { HorizonSearch } from './search';
import { writeMapTable } from './table-writer';

/** Takes the values as the search finds them, and gives the search back with whatever it made of them. */
export type MapOutput<Result> = (
  input: TraceReader,
  request: HorizonRequest,
  context: Context,
) => Promise<[HorizonSearch, Result?]>;

function noteDegrees(input: TraceReader, { tied }: HorizonRequest, context: Context): void {
  const unit = tied ? undefined : angularUnitOf(input);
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
  const { cell, tied, meaning, crs } = request;
  // Without line numbers, a record is a line and a trace a cell, as in the map that is written as traces.
  let hasCdps: boolean | undefined;
  await search.search({
    add(batch, depths) {
      for (let i = 0; i < batch.count; i++) {
        const live = cell.live(batch, i);
        if (live) hasCdps ??= input.geometry !== 'line' || cell.DphInd(batch, i) !== 0;
        const li = input.geometry === 'line' ? batch.record[i] + 1 : cell.LinInd(batch, i);
        const di = hasCdps === false ? batch.position[i] + 1 : cell.DphInd(batch, i);
        if (live || (li !== 0 && di !== 0)) builder.add(li, di, depths[i], cell.x(batch, i), cell.y(batch, i));
      }
      return true;
    },
  });
  noteDegrees(input, request, context);
  const surface = builder.finish(
    defined({ ...statedGrid(input), ...meaning, crs, groundUnit: groundUnitOf(input, tied) }),
  );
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
    if (!format || format.name === 'csv') context.warnUnused(['contourInterval'], 'without contours');
    if (!format) {
      context.resolve({ mask: request.mask });
      return [await writeMap(input, request, destination, context)];
    }
    if (format.name === 'csv') {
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
export type HorizonOpener = Opener<{ surface: Surface; name: string }>;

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
  const along = horizon && {
    name: horizon.name,
    surface: await horizonFor(
      input,
      horizon.surface,
      horizon.name,
      { ownScale: given.dz === undefined, tied },
      context,
    ),
    shift: given.shift ?? 0,
    window: given.window,
    rms: given.statistic === 'rms',
  };
  const request: HorizonRequest = {
    ...target,
    ...depths,
    along,
    tied,
    cell: groundCells(input, tied),
    meaning: meaningFor(input, depths.domain, along),
    crs: crsOf(input.crs, given, context),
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
