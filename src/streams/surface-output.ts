// A surface to a destination, in a registered format or as a map that is stored as traces.
import type { Context } from '../core/context';
import { namedCrs } from '../core/description';
import { UsageError } from '../core/errors';
import { indexAt, lastIndex, toWorld } from '../core/grid';
import { defined } from '../core/numbers';
import type { ParameterTable, Values } from '../core/parameters';
import { platform } from '../core/platform';
import { scaledSurface, type Surface, type SurfaceFormat } from '../core/surface';
import { nearOrAll } from '../core/text';
import type { TraceWord } from '../core/words';
import { crsNamed } from '../formats/navigation/crs';
import { refuseForeignOutput } from '../formats/surfaces/foreign';
import { DEFAULT_MASK, END_WORDS, mapHeader, mapQuantity } from '../formats/surfaces/trace-map';
import { looksLikeElevations, SURFACE_MEANING_PARAMETERS } from './surface-meaning';
import { findSurfaceFormat } from './surfaces';
import { TextOutput } from './text';
import type { Destination, TraceParameters } from './trace-context';

export const SURFACE_PARAMETERS = {
  crs: { type: 'text' },
  tie: { type: 'texts' },
  negativeDown: { type: 'flag' },
  contourInterval: { type: 'number', above: 0 },
  ...SURFACE_MEANING_PARAMETERS,
} as const satisfies ParameterTable;

export type SurfaceParameters = Partial<Values<typeof SURFACE_PARAMETERS>> & TraceParameters;

/** The surface format that the user's word, or else the output's name, chooses; undefined for traces. */
export function outputFormatOf(
  { extension }: Destination,
  given: SurfaceParameters,
  context: Context,
): SurfaceFormat | undefined {
  const { registry } = context;
  const typed = given.format ?? extension;
  if (typed === '' || registry.findCodec(typed.replace(/^\./, ''))) return undefined;
  const format = findSurfaceFormat(registry, typed);
  if (!format?.write) {
    refuseForeignOutput(typed);
    if (given.format === undefined) return undefined;
    const names = [
      ...registry.names('codec'),
      ...registry.all('surface').flatMap(({ name, write }) => (write ? name : [])),
    ];
    throw new UsageError(`there is no codec named "${typed}", and no such format of maps`, {
      hint: nearOrAll(typed, names),
    });
  }
  const name = format.table ? 'CSV' : format.name;
  if (context.shard) {
    throw new UsageError(`a shard records its place in its history, which ${name} lacks`, {
      hint: 'Write the shards as USP or SEG-Y, or make the table or map in one run.',
    });
  }
  if (given.byteOrder ?? given.overflow)
    throw new UsageError(`${given.byteOrder ? '@{byteOrder}' : '@{overflow}'} does not apply to ${name}`, {
      hint: 'Leave it out.',
    });
  if (given.crs !== undefined && !format.keepsCrs)
    context.note(`${name} has no place for a coordinate system, so name ${namedCrs(given.crs)} when you load the file`);
  return format;
}

/** The user's system if one is given, and otherwise the one that the input states. */
export function crsOf(
  stated: string | undefined,
  { crs: typed }: SurfaceParameters,
  context: Context,
): string | undefined {
  if (typed === undefined) return stated;
  const crs = namedCrs(typed);
  if (stated && stated !== crs)
    context.warn(`the input is in ${stated}; @{crs} calls it ${crs}, but moves no coordinate, as gdalwarp would`);
  return crs;
}

/** With the user's coordinate system and sign. */
export function asWanted(surface: Surface, given: SurfaceParameters, context: Context): Surface {
  const named = { ...surface, grid: defined({ ...surface.grid, crs: crsOf(surface.grid.crs, given, context) }) };
  if (surface.attribute) context.warnUnused(['negativeDown'], 'on values that are no times or depths');
  return given.negativeDown && !surface.attribute ? scaledSurface(named, -1) : named;
}

/** Names the flag that reads the file back as it is meant, where its reader could not guess or the user has said. */
function noteLostMeaning(surface: Surface, format: SurfaceFormat, given: SurfaceParameters, context: Context): void {
  if (format.keepsMeaning || format.contours || (format.table && surface.attribute)) return;
  const lacks = `${format.name} has no place for what its values are`;
  if (!given.negativeDown && looksLikeElevations((surface.mesh ?? surface).values))
    context.note(`${lacks}, and these are negative; read it back with @{keepSign}`);
  if (given.surfaceUnit || surface.unit === 'ft')
    context.note(`${lacks}; read it back with @{surfaceUnit} ${surface.unit}`);
}

const PIECES_A_TURN = 256;

export async function saveSurface(
  surface: Surface,
  format: SurfaceFormat,
  destination: Destination,
  given: SurfaceParameters,
  context: Context,
): Promise<void> {
  if (!format.contours && !context.registry.sourceOf('surface', format.name))
    context.warnUnused(['contourInterval'], `on ${format.name}`);
  noteLostMeaning(surface, format, given, context);
  const pieces = format.write?.(asWanted(surface, given, context), context, given) ?? [];
  let text: TextOutput | undefined;
  let sink: Awaited<ReturnType<Destination['open']>> | undefined;
  let count = 0;
  const progress = context.progress('writing');
  for await (const piece of pieces) {
    sink ??= await destination.open(typeof piece === 'string' ? 'text' : 'binary');
    text ??= new TextOutput(sink);
    if (typeof piece === 'string') text.add(piece);
    else await text.flush().then(() => sink?.write(piece));
    if (++count % PIECES_A_TURN !== 0) continue;
    await text.drain();
    progress(0);
    if (count % (16 * PIECES_A_TURN) === 0) await platform.pause();
  }
  await text?.flush();
  sink ??= await destination.open('text');
  const { li, di, crs } = surface.grid;
  context.report.results.map = defined({
    name: sink.name,
    format: format.name,
    lines: li.count,
    columns: di.count,
    crs: given.crs ?? crs,
  });
}

/** As mapextract lays a map out: a trace for each line, with the coordinates of its two ends. */
export async function writeMapTraces(surface: Surface, destination: Destination, context: Context): Promise<void> {
  const { grid, values, unnumbered, groundUnit } = surface;
  const { li, di, world } = grid;
  context.warnUnused(['contourInterval'], 'on traces');
  if (groundUnit === 'degrees' || (world && grid.crs && (await crsNamed(grid.crs)).unit === 'degrees'))
    throw new UsageError("the map's coordinates are degrees, which trace headers would round away", {
      hint: 'Write a .tif grid or a .csv table.',
    });
  if (!world && (grid.path ?? surface.places))
    context.warn(
      'a map that is stored as traces keeps only the coordinates of a regular grid; a .csv table keeps these',
    );
  const ranges = unnumbered ? {} : { MnLnIn: li.first, MxLnIn: lastIndex(li), MnDpIn: di.first, MxDpIn: lastIndex(di) };
  const bare = {
    sampleCount: 0,
    interval: 0,
    start: 0,
    words: { ILClIn: grid.cellX, CLClIn: grid.cellY },
    history: [],
  };
  const header = mapHeader(bare, {
    traces: li.count,
    samples: di.count,
    columns: { along: 'DphInd', numbers: di },
    mask: DEFAULT_MASK,
  });
  const wordsOf = (row: number): [TraceWord, number][] => {
    const line = indexAt(li, row);
    const ends = world ? [di.first, lastIndex(di)].flatMap((column) => toWorld(world, line, column)) : [];
    const words = { RecNum: 1, TrcNum: row + 1, ...(!unnumbered && { LinInd: line, DphInd: di.first }) };
    return [
      ...(Object.entries(words) as [TraceWord, number][]),
      ...ends.map((end, nth): [TraceWord, number] => [END_WORDS[nth], end]),
    ];
  };
  const output = await destination.traces({
    content: 'new',
    header: { ...header, words: { ...header.words, ...ranges } },
    quantity: mapQuantity(surface, DEFAULT_MASK),
    lengthUnit: surface.unit === 'ms' ? groundUnit : (surface.unit ?? groundUnit),
    crs: grid.crs,
    geometry: unnumbered ? 'line' : 'cube',
    sets: wordsOf(0).map(([word]) => word),
    rounds: END_WORDS,
    scaled: {
      coordinates: [0, li.count - 1].flatMap((row) =>
        wordsOf(row)
          .slice(world ? -4 : Infinity)
          .map(([, end]) => Number(end.toFixed(2))),
      ),
    },
  });
  const setters = wordsOf(0).map(([word]) => output.word(word));
  while (output.count < li.count) {
    const batch = await output.blank(Math.min(output.capacity, li.count - output.count));
    for (let i = 0; i < batch.count; i++) {
      const row = output.count + i;
      const line = values.subarray(row * di.count, (row + 1) * di.count);
      output.setSamples(
        batch,
        i,
        line.map((value) => (Number.isNaN(value) ? DEFAULT_MASK : value)),
      );
      wordsOf(row).forEach(([, value], nth) => setters[nth](batch, i, value));
    }
    await output.write(batch);
  }
  await output.close();
}
