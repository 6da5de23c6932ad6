// Decides what a record is in a file whose header does not say.
import type { Opened, RecordKey, Traces } from '../core/codec';
import { UsageError } from '../core/errors';
import { LOOK_AHEAD_BYTES } from '../core/limits';
import { plural } from '../core/numbers';
import { locateWord } from '../formats/traces/word-names';
import { hiddenLines, labelsAStack } from './sort-evidence';
import type { Source } from './source';

export interface RecordRule {
  /** Records are runs of this key, unless `length` is set; either way it gives their numbers. */
  key?: RecordKey;
  length?: number;
  /** The longest record among the first traces: all that is known of a pipe in advance. */
  longestSeen: number;
  describe: string;
  /** The file itself names the key. */
  stated?: boolean;
  /** A warning, for traces that seem to be numbered where no key looks. */
  doubt?: string;
}

export interface RecordChoice {
  recordKey?: string;
  tracesPerRecord?: number;
}

const JUDGED_TRACES = 4096;
const SPREAD_PROBES = 64;

function keyNamed(typed: string, { layout }: Opened): RecordKey {
  const { label, word, describe, place } = locateWord(typed, layout, '@{recordKey}');
  if (place) return { name: word ?? label, describe, place };
  throw new UsageError(`the input has no ${label}`, {
    where: '@{recordKey}',
    hint: `Say where it is with @{map} ${label}=BYTE.`,
  });
}

/** The last run may go on past these traces. */
export function runLengths({ place }: RecordKey, traces: Traces): number[] {
  const runs: number[] = [];
  for (let i = 0, previous = 0; i < traces.count; i++) {
    const value = place.get(traces, i);
    if (i > 0 && Object.is(value, previous)) runs[runs.length - 1]++;
    else runs.push(1);
    previous = value;
  }
  return runs;
}

export const runsOf = (key: RecordKey, traces: Traces): RecordRule => ({
  key,
  longestSeen: runLengths(key, traces).reduce((a, b) => Math.max(a, b), 1),
  describe: `runs of ${key.describe}`,
});

/** Believed unless the traces belie it, as they do when another program has sorted them since. */
function statedRule({ sortedBy, layout }: Opened, traces: Traces): RecordRule | undefined {
  if (sortedBy === undefined) return undefined;
  const { label, word, describe, place } = locateWord(sortedBy, layout, 'the sort key');
  if (!place?.fields.length) return undefined;
  const key = { name: word ?? label, describe, place };
  const values = new Set(Array.from({ length: traces.count }, (_, index) => place.get(traces, index)));
  return values.size === runLengths(key, traces).length ? { ...runsOf(key, traces), stated: true } : undefined;
}

class Judge {
  constructor(
    private readonly source: Pick<Source, 'headers'>,
    private readonly opened: Opened,
    private readonly traceCount: number | undefined,
  ) {}

  headers(first: number, count: number, step: number = 1): Promise<Traces> {
    const { stride, sampleOffset } = this.opened.layout;
    const left = Math.ceil(((this.traceCount ?? Infinity) - first) / step);
    return this.source.headers(
      this.opened.headerBytes.length + first * stride,
      step * stride,
      sampleOffset,
      Math.min(count, left),
    );
  }

  /** A pipe is read further only while a key that is in use has yet to change. */
  async lookAhead(keys: readonly RecordKey[]): Promise<Traces> {
    if (this.traceCount !== undefined) return this.headers(0, JUDGED_TRACES);
    const upTo = (bytes: number): Promise<Traces> => this.headers(0, Math.ceil(bytes / this.opened.layout.stride) + 1);
    const few = await upTo(LOOK_AHEAD_BYTES / 8);
    const unsettled = keys.some((key) => key.place.get(few, 0) !== 0 && runLengths(key, few).length < 3);
    return unsettled ? upTo(LOOK_AHEAD_BYTES) : few;
  }

  /** Infinity for a key that never changes. A file's later parts are sampled when its first traces agree. */
  async meanRun(key: RecordKey, traces: Traces): Promise<number> {
    const runs = runLengths(key, traces).length;
    if (runs > 1) return traces.count / runs;
    if (this.traceCount === undefined || this.traceCount === traces.count) return Infinity;
    const step = Math.ceil(this.traceCount / SPREAD_PROBES);
    const [same, ...others] = runLengths(key, await this.headers(0, SPREAD_PROBES, step));
    if (others.length > 0) return Math.max(traces.count, (same - 0.5) * step);
    const changed = key.place.get(await this.headers(this.traceCount - 1, 1), 0) !== key.place.get(traces, 0);
    return changed ? this.traceCount - 1 : Infinity;
  }
}

export async function chooseRecordRule(
  source: Pick<Source, 'headers'>,
  opened: Opened,
  traceCount: number | undefined,
  choice: RecordChoice,
): Promise<RecordRule> {
  const named = choice.recordKey === undefined ? undefined : keyNamed(choice.recordKey, opened);
  const declared = choice.tracesPerRecord ?? (named ? undefined : opened.header.tracesPerRecord);
  const fixed = (length: number, key?: RecordKey): RecordRule => ({
    key,
    length,
    longestSeen: length,
    describe: `${plural(length, 'trace')} each`,
  });
  if (declared !== undefined && opened.header.tracesPerRecord !== undefined) return fixed(declared, named);

  const keys = named ? [named] : (opened.recordKeys ?? []);
  const judge = new Judge(source, opened, traceCount);
  const traces = await judge.lookAhead(keys);
  const bearsOut = (length: number): RecordKey | undefined =>
    keys.find((key) => {
      const runs = runLengths(key, traces);
      return (
        key.place.get(traces, traces.count - 1) !== 0 &&
        runs.every((run, i) => run === length || (i === runs.length - 1 && run < length))
      );
    });
  if (declared !== undefined) return fixed(declared, named ?? bearsOut(declared));
  if (named) return runsOf(named, traces);
  const stated = statedRule(opened, traces);
  if (stated) return stated;

  const hinted = opened.recordLengthHint === undefined ? undefined : bearsOut(opened.recordLengthHint);
  if (hinted) return runsOf(hinted, traces);
  const whole =
    traceCount === undefined ? (opened.recordLengthHint ?? 0) >= traces.count : opened.recordLengthHint === traceCount;
  let best: RecordKey | undefined = undefined;
  let bestRun: number = 0;
  let constant: RecordKey | undefined;
  for (const key of keys) {
    const run = await judge.meanRun(key, traces);
    if (run === Infinity) constant ??= key.place.get(traces, 0) !== 0 ? key : undefined;
    else if (run >= 2 && run > bestRun && !whole && !labelsAStack(key, run, opened.layout, traces)) {
      best = key;
      bestRun = run;
    }
  }
  const doubt = hiddenLines(best, opened.layout, traces);
  if (best) return { ...runsOf(best, traces), doubt };
  // A key that has not changed so far still numbers the record, and splits a pipe if it changes later.
  return { key: constant, longestSeen: traces.count, doubt, describe: 'one record, as no key changes in runs' };
}
