import { fstatSync } from 'node:fs';
import type { Run } from '../../src/command/run';
import { UsageError } from '../../src/errors';
import { isNamedPipe, type PipeGroup } from '../../src/io/pipe-group';
import type { TraceReader } from '../../src/io/reader';
import type { Source } from '../../src/io/source';
import type { GatherParameters } from './options';

/** More names than this would push the earlier runs out of the history. */
const RECORDED_NAMES = 4;

function isPipe(path: string): boolean {
  if (path !== '-') return isNamedPipe(path);
  const stats = fstatSync(0);
  return stats.isFIFO() || stats.isSocket();
}

export async function openParts(
  { input, files }: GatherParameters,
  pipes: PipeGroup,
  run: Run,
): Promise<TraceReader[]> {
  const paths = [...input, ...files];
  if (paths.length === 0) throw new UsageError('there is nothing to join', { hint: 'Name each part with -N.' });
  const piped = paths.filter(isPipe);
  const twice = piped.find((path, nth) => piped.indexOf(path) < nth);
  if (twice) throw new UsageError(`the pipe ${twice} is named twice`, { hint: 'A pipe can be read only once.' });
  run.resolve({ input: paths.length > RECORDED_NAMES ? [paths[0], '...', paths.at(-1)] : paths, files: undefined });

  const grouped = new Map<string, () => Promise<Source>>();
  if (piped.length > 1) for (const path of piped) grouped.set(path, await pipes.add(path));
  const open = async (path: string): Promise<TraceReader> => run.openTraces((await grouped.get(path)?.()) ?? path);
  // Files one at a time, as there may be thousands; pipes all at once, so that a failure on any is seen.
  const opened: (TraceReader | undefined)[] = [];
  for (const path of paths) opened.push(grouped.has(path) ? undefined : await open(path));
  return Promise.all(opened.map(async (reader, nth) => reader ?? open(paths[nth])));
}
