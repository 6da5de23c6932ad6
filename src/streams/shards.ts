// One part of a job, and the history entry by which `gather` knows it.
import type { Shard } from '../core/context';
import { UsageError } from '../core/errors';
import { argumentsOf, groupRuns, lineEntries, runLines } from '../core/history';

const JOINS = ['records', 'traces', 'samples'] as const;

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

function shardIn(text: string): Shard | undefined {
  const [part, parts] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).slice(1).map(Number);
  return part >= 1 && part <= parts ? { part, parts } : undefined;
}

export function parseShard(text: string | undefined): Shard | undefined {
  const shard = shardIn(text ?? '');
  if (shard || text === undefined) return shard;
  throw new UsageError(`@{shard} must be K/N with K from 1 to N, not "${text}"`, {
    hint: 'For the second of eight parts: @{shard} 2/8',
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
  const shard = shardIn(which);
  const join = JOINS.find((each) => each === kind);
  if (!join || !shard) return undefined;
  const extra = (name: string): string | undefined => extras.find((word) => word.startsWith(name))?.slice(name.length);
  const traces = Number(extra('n=')) || undefined;
  return { ...shard, job, join, traces, stamp: extra('at='), split: extras.includes('split') };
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

export function changedBetween({ stamp: first }: ShardIdentity, { stamp: second }: ShardIdentity): boolean {
  return first !== second && first?.split('.')[0] === second?.split('.')[0];
}
