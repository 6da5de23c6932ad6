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
import { refuseForeignInput } from '../formats/surfaces/foreign';
import { readMapSurface } from '../formats/surfaces/trace-map';
import type { TraceReader } from './reader';
import type { Source } from './source';
import { withMeaning } from './surface-meaning';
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
  const format = surest(formats, (_, nth) => scores[nth]);
  if (!format || !text || Math.max(...scores) >= BY_NAME) return format;
  return areTaggedPicks(new Deck(source.name, text), registry) ? undefined : format;
}

async function fileOf(source: Source, context: Context): Promise<SurfaceFile> {
  await source.spool(context);
  const { name } = source;
  const size = (await source.size()) ?? 0;
  return {
    name,
    size,
    async bytes() {
      if (size > 6 * MAX_SURFACE_CELLS)
        throw new UspError(`${formatBytes(size)} is too large for a surface`, {
          where: name,
          hint: 'Thin it with GDAL.',
        });
      const bytes = newBytes(size);
      return bytes.subarray(0, await source.fill(bytes, size, 0));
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

export async function horizonsOfMap(map: TraceReader, context: Context, meant = withMeaning): Promise<Horizons> {
  const { name, codec } = map;
  return { name, format: codec.name, surfaces: [meant(await readMapSurface(map), name, context)] };
}

async function readHorizons(
  source: Source,
  format: SurfaceFormat,
  context: Context,
  meant = withMeaning,
): Promise<Horizons> {
  const { name } = source;
  const found = [(await format.read?.(await fileOf(source, context), context)) ?? []].flat();
  if (found.length === 0) throw noPoints(name);
  return { name, format: format.name, surfaces: found.map((surface) => meant(surface, name, context)) };
}

/** Text that no format knows is read as a table, whose reader says best what is wrong with it. `meant` settles what the values are. */
export async function openHorizons(source: Source, context: TraceContext, meant = withMeaning): Promise<Horizons> {
  const known = await surfaceFormatOf(source, context.registry);
  if (known) return readHorizons(source, known, context, meant);
  if (!(await isTextSource(source))) return horizonsOfMap(await context.readTraces(source), context, meant);
  if (areTaggedPicks(new Deck(source.name, await headText(source)), context.registry))
    throw new UspError('it holds velocity picks, not a surface', { where: source.name, hint: 'Check the name.' });
  return readHorizons(source, context.registry.get('surface', 'csv'), context, meant);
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

/** For a program that takes traces and surfaces alike. */
export async function openContent(source: Source, context: TraceContext): Promise<Content> {
  const typed = context.report.parameters.inputFormat as string | undefined;
  const named = typed === undefined ? undefined : findSurfaceFormat(context.registry, typed);
  if (typed !== undefined && (!named || context.registry.findCodec(typed)))
    return { traces: await context.readTraces(source) };
  if (named) context.resolve({ inputFormat: undefined });
  const format = named
    ? named.read
      ? named
      : context.registry.get('surface', 'csv')
    : await surfaceFormatOf(source, context.registry);
  if (format) return { horizons: await readHorizons(source, format, context) };
  return { traces: await context.readTraces(source) };
}

/** By its name or by one of its extensions, in any case. */
export function findSurfaceFormat(registry: Registry, typed: string): SurfaceFormat | undefined {
  const wanted = typed.toLowerCase().replace(/^\.|\+$/g, '');
  return registry
    .all('surface')
    .findLast(({ name, extensions }) => name === wanted || extensions.includes(`.${wanted}`));
}
