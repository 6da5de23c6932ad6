// Maps the depth or time at which each trace reaches a value.
import { unitIn } from '../../core/axis';
import type { Context, Opener } from '../../core/context';
import { SurfaceBuilder, type Surface } from '../../core/surface';
import type { Picture } from '../../plot/page';
import { cellReader, statedGrid } from '../../streams/cells';
import type { TraceReader } from '../../streams/reader';
import type { Destination, TraceParameters } from '../../streams/trace-context';
import { writeMap } from './map-writer';
import { chooseDepths, chooseTarget, type HorizonRequest, type MapextractParameters } from './request';
import { HorizonSearch } from './search';
import { wantsTable, writeMapTable } from './table-writer';

/** Takes the depths as the search finds them, and gives the search back with whatever it made of them. */
export type MapOutput<Result> = (input: TraceReader, request: HorizonRequest) => Promise<[HorizonSearch, Result?]>;

/** The map in memory, with every cell where its line numbers and coordinates put it. */
export const toSurface: MapOutput<Surface> = async (input, request) => {
  const search = new HorizonSearch(input, request);
  const builder = new SurfaceBuilder(input.name);
  const cell = cellReader(input);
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
  const { domain } = request;
  return [search, builder.finish({ ...statedGrid(input), domain, unit: unitIn(domain, input.lengthUnit) })];
};

/** A table if the destination is CSV, and otherwise traces. Both stream, however large the map is. */
export function toDestination(
  destination: Destination,
  given: MapextractParameters & TraceParameters,
  context: Context,
): MapOutput<never> {
  const table = wantsTable(destination, given, context);
  return async (input, request) => {
    if (table) return [await writeMapTable(input, request, destination, given.mask, context)];
    context.resolve({ mask: request.mask });
    return [await writeMap(input, request, destination, context)];
  };
}

export async function extractMap<Result>(
  open: Opener<TraceReader>,
  output: MapOutput<Result>,
  given: MapextractParameters,
  context: Context,
  picture?: Picture,
): Promise<Result | undefined> {
  const target = chooseTarget(given, context);
  const input = await open();
  const request: HorizonRequest = { ...target, ...chooseDepths(given, input, context) };
  context.resolve({ z0: request.z0, dz: request.dz, match: request.property.name });
  const drawn = picture && new (await import('./picture')).MapPicture(input, request);
  const [search, result] = await output(input, { ...request, drawn });
  search.conclude(context);
  if (drawn) await picture.save(drawn.page(context.report.counts));
  return result;
}
