// One part of a job, and the history entry by which `gather` knows it.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { UsageError } from '../core/errors';
import { argumentsOf, groupRuns, lineEntries, runLines } from '../core/history';
import type { Source } from './source';

const JOINS = ['records', 'traces', 'samples'] as const;

export interface Shard {
  /** From 1. */
  part: number;
  parts: number;
}

export interface ShardIdentity extends Shard {
  /** A digest of the command, its parameters and its inputs. */
  job: string;
  /** Shards hold whole records, successive traces of the output's one record, or a time window of every trace. */
  join: (typeof JOINS)[number];
  /** For a format whose header would not show that whole traces are lost. */
  traces?: number;
  /** See `inputStamp`. */
  stamp?: string;
  /** Cut from a finished file, so each part may go through programs of its own before the join. */
  split?: boolean;
}

export interface FoundShard extends ShardIdentity {
  /** Other programs have run on it since. */
  processed: boolean;
}

export function parseShard(text: string | undefined): Shard | undefined {
  if (text === undefined) return undefined;
  const [part, parts] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).slice(1).map(Number);
  if (part >= 1 && part <= parts) return { part, parts };
  throw new UsageError(`--shard must be K/N with K from 1 to N, not "${text}"`, {
    hint: 'For the second of eight parts: --shard 2/8',
  });
}

/** This shard's share of `total` records or traces, from 0, with `end` left out; all of them without a shard. */
export function shareOf(shard: Shard | undefined, total: number, unit: string): { first: number; end: number } {
  const { part, parts } = shard ?? { part: 1, parts: 1 };
  if (shard && parts > total)
    throw new UsageError(`there are ${parts} shards but only ${total} ${unit} to share`, {
      hint: `Use at most ${total}.`,
    });
  return { first: Math.floor(((part - 1) * total) / parts), end: Math.floor((part * total) / parts) };
}

export function shardEntry({ part, parts, job, join, traces, stamp, split }: ShardIdentity): string {
  const extras = [traces && `n=${traces}`, stamp && `at=${stamp}`, split && 'split'];
  return [`shard ${part}/${parts} ${job} ${join}`, ...extras.filter(Boolean)].join(' ');
}

function parseEntry(line: string): ShardIdentity | undefined {
  const [which = '', job, kind, ...extras] = argumentsOf(line, 'shard') ?? [];
  const [part, parts] = (/^(\d{1,9})\/(\d{1,9})$/.exec(which) ?? []).slice(1).map(Number);
  const join = JOINS.find((each) => each === kind);
  if (!join || !(part >= 1 && part <= parts)) return undefined;
  const extra = (name: string): string | undefined => extras.find((word) => word.startsWith(name))?.slice(name.length);
  const traces = Number(extra('n=')) || undefined;
  return { part, parts, job, join, traces, stamp: extra('at='), split: extras.includes('split') };
}

/** The newest shard entry. A join takes its entry out, so one that is still there has yet to be joined. */
export function shardOf(history: readonly string[]): FoundShard | undefined {
  const lines = runLines(history);
  const at = lines.findLastIndex(parseEntry);
  const identity = at < 0 ? undefined : parseEntry(lines[at]);
  return identity && { ...identity, processed: at < lines.length - 1 };
}

/** The history of the whole, given that of one of its shards. */
export function withoutShard(history: readonly string[]): string[] {
  const lines = runLines(history);
  const at = lines.findLastIndex(parseEntry);
  return groupRuns(history).flatMap((entries, run) => {
    if (run === at) return [];
    const flag = / --shard=\d+\/\d+(?= |$)/;
    return run === at - 1 && flag.test(lines[run]) ? lineEntries(lines[run].replace(flag, '')) : entries;
  });
}

/** A larger input is only sampled, so that a shard need not read the whole survey. */
export const DIGESTED_BYTES = 2 ** 18;

async function digest(pieces: readonly (string | Uint8Array)[], length: number): Promise<string> {
  const hash = (await import('node:crypto')).createHash('sha256');
  for (const piece of pieces) hash.update(`\0${piece.length}\0`).update(piece);
  return hash.digest('hex').slice(0, length);
}

async function contentOf(source: Source): Promise<(string | Uint8Array)[]> {
  if (source.text !== undefined) return [source.text];
  const size = await source.size();
  if (size === undefined || size <= DIGESTED_BYTES) return [await source.read(0, DIGESTED_BYTES)];
  const [pieces, pieceBytes] = [16, 4096];
  const content: (string | Uint8Array)[] = [String(size)];
  for (let i = 0; i < pieces; i++)
    content.push(await source.read(Math.floor((i * (size - pieceBytes)) / (pieces - 1)), pieceBytes));
  return content;
}

/** Inputs and plugins count by their content, not their names, so that a copy on another disk is the same job. */
export async function jobDigest(
  commandLine: string,
  sources: readonly Source[],
  pluginFiles: readonly string[] = [],
): Promise<string> {
  const pieces: (string | Uint8Array)[] = [commandLine, ...pluginFiles.map((path) => readFileSync(path))];
  for (const source of sources) pieces.push(...(await contentOf(source)));
  return digest(pieces, 16);
}

/**
 * Sampling can miss a change made in place, so this says where the sampled files lay and when they were last written,
 * as `PLACE.TIME`. Two shards with the same place and different times have read different data.
 */
export async function inputStamp(sources: readonly Source[]): Promise<string | undefined> {
  const [places, times]: string[][] = [[], []];
  for (const source of sources) {
    if (source.text !== undefined || ((await source.size()) ?? Infinity) <= DIGESTED_BYTES) continue;
    const stats = statSync(source.name, { bigint: true, throwIfNoEntry: false });
    if (!stats?.isFile()) continue;
    places.push(realpathSync(source.name));
    times.push(String(stats.mtimeNs));
  }
  return places.length === 0 ? undefined : `${await digest(places, 6)}.${await digest(times, 6)}`;
}

export function changedBetween({ stamp: first }: ShardIdentity, { stamp: second }: ShardIdentity): boolean {
  return first !== second && first?.split('.')[0] === second?.split('.')[0];
}
