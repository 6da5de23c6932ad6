// Surfaces from a source, in any registered format or as a map that is stored as traces.
import type { Deck } from '../core/deck';
import type { Registry } from '../core/registry';
import type { Surface, SurfaceFormat } from '../core/surface';
import { readMapSurface } from '../formats/surfaces/trace-map';
import type { TraceReader } from './reader';
import type { Source } from './source';
import type { TraceContext } from './trace-context';

export async function surfaceFormatOf(source: Source, registry: Registry): Promise<SurfaceFormat | undefined> {
  let best: SurfaceFormat | undefined;
  let bestScore = 0;
  for (const format of registry.all('surface')) {
    const score = (await format.detect?.(source)) ?? 0;
    if (!(score > 0 && score >= bestScore)) continue;
    best = format;
    bestScore = score;
  }
  return best;
}

export async function openSurface(source: Source, context: TraceContext): Promise<Surface> {
  const format = await surfaceFormatOf(source, context.registry);
  if (!format?.read) return readMapSurface(await context.readTraces(source));
  await source.spool(context);
  return format.read(await source.read(0, (await source.size()) ?? 0), source.name, context);
}

export type Content = { traces: TraceReader } | { surface: Surface; name: string } | { picks: Deck };

/** For a program that takes any kind of input. Text that is no surface is taken for picks, if some parser knows it. */
export async function openContent(source: Source, context: TraceContext): Promise<Content> {
  if (await surfaceFormatOf(source, context.registry))
    return { surface: await openSurface(source, context), name: source.name };
  return { traces: await context.readTraces(source) };
}
