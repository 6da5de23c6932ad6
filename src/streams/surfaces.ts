// Surfaces from a source, in any registered format or as a map that is stored as traces.
import { newBytes } from '../core/bytes';
import type { Context } from '../core/context';
import { Deck } from '../core/deck';
import { UsageError, UspError } from '../core/errors';
import { formatBytes } from '../core/numbers';
import { PICKS_FAMILY } from '../core/picks';
import { platform } from '../core/platform';
import { surest, type Registry } from '../core/registry';
import { MAX_SURFACE_CELLS, noPoints, type Surface, type SurfaceFile, type SurfaceFormat } from '../core/surface';
import { refuseForeignInput, refuseForeignText } from '../formats/surfaces/foreign';
import { readMapSurface } from '../formats/surfaces/trace-map';
import type { TraceReader } from './reader';
import type { Source } from './source';
import { isSurfaceMeant, statedOfSurfaces, withMeaning } from './surface-meaning';
import { headText, isTextSource, textLines } from './text';
import type { TraceContext } from './trace-context';

/** A format at least this sure has found its own tags or names, and not only rows of numbers. */
export const BY_NAME = 0.5;

/** Cards of velocity picks have rows of numbers, and would otherwise pass for a table of points. */
const areTaggedPicks = (head: Deck, registry: Registry): boolean =>
  registry.parsers(PICKS_FAMILY).some((parser) => Number(parser.detect(head)) >= BY_NAME);

export async function surfaceFormatOf(source: Source, registry: Registry): Promise<SurfaceFormat | undefined> {
  await refuseForeignInput(source, source.name);
  const text = (await isTextSource(source)) ? await headText(source) : undefined;
  const head = text?.split('\n') ?? [];
  const formats = registry.all('surface');
  const scores: number[] = [];
  for (const format of formats) scores.push((format.read && (await format.detect?.(source, head))) ?? 0);
  // A plugin may read one of the formats that usp only names.
  if (text && Math.max(...scores) <= BY_NAME) refuseForeignText(text, source.name);
  const format = surest(formats, (_, nth) => scores[nth]);
  if (!format || !text || Math.max(...scores) >= BY_NAME) return format;
  return areTaggedPicks(new Deck(source.name, text), registry) ? undefined : format;
}

/** Of a binary grid, which is read whole. */
const MAX_FILE_BYTES = 6 * MAX_SURFACE_CELLS;

async function fileOf(source: Source, context: Context): Promise<SurfaceFile> {
  await source.spool(context);
  const { name } = source;
  const size = (await source.size()) ?? 0;
  return {
    name,
    size,
    async bytes() {
      if (size > MAX_FILE_BYTES)
        throw new UspError(`${formatBytes(size)} is too large for a surface`, {
          where: name,
          hint: `The most is ${formatBytes(MAX_FILE_BYTES)}. Thin it with gdal_translate -outsize, from GDAL.`,
        });
      const bytes = newBytes(size);
      return bytes.subarray(0, await source.fill(bytes, size, 0));
    },
    async beside(suffix) {
      const other = await source.beside?.(name + suffix);
      return other && fileOf(other, context);
    },
    async *lines() {
      const progress = context.progress('reading', size);
      let done = 0;
      for await (const lines of textLines(source)) {
        yield lines;
        for (const line of lines) done += line.length + 1;
        progress(done);
        await platform.pause();
      }
    },
  };
}

/** A file's horizons, positive downward. */
export interface Horizons {
  name: string;
  format: string;
  surfaces: Surface[];
}

/** Those that the user wants of a file's surfaces, with their meaning settled. */
function horizonsOf(
  name: string,
  format: string,
  found: Surface[],
  context: Context,
  meant: typeof withMeaning,
): Horizons {
  const horizonName = statedOfSurfaces(context, 'horizonName');
  const wanted = horizonName === undefined ? found : [chooseHorizon({ name, format, surfaces: found }, horizonName)];
  return { name, format, surfaces: wanted.map((surface) => meant(surface, name, context)) };
}

export async function horizonsOfMap(map: TraceReader, context: Context, meant = withMeaning): Promise<Horizons> {
  return horizonsOf(map.name, map.codec.name, [await readMapSurface(map)], context, meant);
}

async function readHorizons(
  source: Source,
  format: SurfaceFormat,
  context: Context,
  meant = withMeaning,
  asHorizon?: boolean,
): Promise<Horizons> {
  const file = { ...(await fileOf(source, context)), horizonName: statedOfSurfaces(context, 'horizonName'), asHorizon };
  const found = [(await format.read?.(file, context)) ?? []].flat();
  if (found.length === 0) throw noPoints(source.name);
  return horizonsOf(source.name, format.name, found, context, meant);
}

/** Text that no format knows is read as a table, whose reader says best what is wrong with it. `meant` settles what the values are. */
export async function openHorizons(
  source: Source,
  context: TraceContext,
  meant = withMeaning,
  asHorizon: boolean = true,
): Promise<Horizons> {
  const known = await surfaceFormatOf(source, context.registry);
  if (known) return readHorizons(source, known, context, meant, asHorizon);
  if (!(await isTextSource(source))) return horizonsOfMap(await context.readTraces(source), context, meant);
  if (areTaggedPicks(new Deck(source.name, await headText(source)), context.registry))
    throw new UspError('it holds velocity picks, not a surface', { where: source.name, hint: 'Check the name.' });
  return readHorizons(source, context.registry.get('surface', 'csv'), context, meant, asHorizon);
}

/** The file's only horizon, or the one with this name. */
export function chooseHorizon({ name: where, surfaces }: Horizons, horizonName?: string): Surface {
  const chosen = surfaces.filter(({ name }) => horizonName === undefined || name === horizonName);
  if (chosen.length === 1) return chosen[0];
  const names = surfaces
    .flatMap(({ name }) => (name === undefined ? [] : `"${name}"`))
    .slice(0, 12)
    .join(', ');
  if (horizonName === undefined) {
    throw new UsageError(`it holds ${surfaces.length} horizons: ${names}`, {
      where,
      hint: 'Choose one with @{horizonName}; usp convert can write it to a file of its own.',
    });
  }
  throw new UsageError(`it has no horizon named "${horizonName}"`, {
    where,
    hint: names ? `It holds ${names}.` : 'Its one surface has no name, so leave out @{horizonName}.',
  });
}

export async function openSurface(source: Source, context: TraceContext, horizonName?: string): Promise<Surface> {
  return chooseHorizon(await openHorizons(source, context), horizonName);
}

export type Content = { traces: TraceReader } | { horizons: Horizons };

async function openStored(source: Source, context: TraceContext): Promise<Content> {
  const traces = await context.readTraces(source);
  return traces.quantity.kind === 'map' && isSurfaceMeant(context)
    ? { horizons: await horizonsOfMap(traces, context) }
    : { traces };
}

/** For a program that takes traces and surfaces alike. */
export async function openContent(source: Source, context: TraceContext): Promise<Content> {
  const typed = context.report.parameters.inputFormat as string | undefined;
  const named = typed === undefined ? undefined : findSurfaceFormat(context.registry, typed);
  if (typed !== undefined && (!named || context.registry.findCodec(typed))) return openStored(source, context);
  if (named) context.resolve({ inputFormat: undefined });
  const format = named
    ? named.read
      ? named
      : context.registry.get('surface', 'csv')
    : await surfaceFormatOf(source, context.registry);
  if (format) return { horizons: await readHorizons(source, format, context) };
  return openStored(source, context);
}

/** By its name or by one of its extensions, in any case. */
export function findSurfaceFormat(registry: Registry, typed: string): SurfaceFormat | undefined {
  const wanted = typed.toLowerCase().replace(/^\.|\+$/g, '');
  return registry
    .all('surface')
    .findLast(({ name, extensions }) => name === wanted || extensions.includes(`.${wanted}`));
}
