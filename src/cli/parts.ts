// The many files and pipes that splitr writes and gather reads.
import { closeSync, constants, existsSync, fstatSync, openSync, statSync } from 'node:fs';
import { UsageError } from '../core/errors';
import { isNamedPipe, type PipeGroup } from '../node/pipe-group';
import type { SplitOutputs } from '../programs/splitr/splitr';
import { pickShardIn } from '../streams/pick-output';
import type { TraceReader } from '../streams/reader';
import { shardEntry, type ShardIdentity } from '../streams/shards';
import type { Source } from '../streams/source';
import type { OutputRequest } from '../streams/trace-context';
import type { TraceWriter } from '../streams/writer';
import type { Run } from './run';

/** More names than this would push the earlier runs out of the history. */
const RECORDED_NAMES = 4;

function isPipe(path: string): boolean {
  if (path !== '-') return isNamedPipe(path);
  const stats = fstatSync(0);
  return stats.isFIFO() || stats.isSocket();
}

/** Undefined unless the first part is a file that holds a shard of picks. */
export async function openPickShards(paths: readonly string[], run: Run): Promise<Source[] | undefined> {
  if (paths.length === 0 || !existsSync(paths[0]) || !statSync(paths[0]).isFile()) return undefined;
  const sources = [await run.files.open(paths[0])];
  if (!(await pickShardIn(sources[0]))) return undefined;
  for (const path of paths.slice(1)) sources.push(await run.files.open(path));
  return sources;
}

export async function openParts(paths: readonly string[], pipes: PipeGroup, run: Run): Promise<TraceReader[]> {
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

// The outputs of a split, each marked in its history with its place in the whole.

export class Parts implements SplitOutputs {
  readonly count: number;
  readonly #unopened: Set<string>;
  #job?: string;

  constructor(
    readonly paths: readonly string[],
    readonly run: Run,
  ) {
    this.count = paths.length;
    this.#unopened = new Set(paths.filter(isNamedPipe));
  }

  needEqualRecords(input: TraceReader): boolean {
    return this.paths.some((path) => this.run.outputCodec(path, input).equalRecords);
  }

  waits(nth: number): boolean {
    return this.#unopened.has(this.paths[nth]);
  }

  async create(nth: number, join: ShardIdentity['join'], request: OutputRequest): Promise<TraceWriter> {
    const { run } = this;
    const path = this.paths[nth];
    this.#job ??= await run.jobDigest();

    const traces = run.outputCodec(path, request.from).equalRecords ? undefined : request.expectedTraces;
    const history = [
      ...request.header.history,
      ...run.historyEntries(),
      shardEntry({ part: nth + 1, parts: this.count, job: this.#job, join, traces, split: true }),
    ];
    const writer = await run.createTraces(path, {
      ...request,
      header: { ...request.header, history },
      unrecorded: true,
    });
    this.#unopened.delete(path);
    return writer;
  }

  /** A reader that takes the parts in turn must see this one end before it opens the next. */
  async finish(nth: number, writer: TraceWriter): Promise<void> {
    await writer.close();
    if (nth < this.count - 1) await this.run.files.endPipe(this.paths[nth]);
  }

  /** After a failure, a program that waits at a pipe which was never opened gets an empty input and not a hang. */
  releaseReaders(): void {
    for (const path of this.#unopened) {
      try {
        closeSync(openSync(path, constants.O_WRONLY | constants.O_NONBLOCK));
      } catch {
        // Nothing is waiting there.
      }
    }
  }
}
