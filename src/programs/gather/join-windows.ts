// Joins the time windows of each trace, under the first part's header.
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { MAX_SAMPLES } from '../../core/limits';
import type { WordReader } from '../../core/traces';
import type { TraceWord } from '../../core/words';
import type { Batch } from '../../streams/batch';
import { withEqualRecords } from '../../streams/equal-records';
import type { TraceReader } from '../../streams/reader';
import { clearPadding, roundingWarning, windowContent, windowCopy } from '../../streams/samples';
import type { Destination } from '../../streams/trace-context';
import type { GatherParameters, Whole } from './arrange';
import { total, withSharedProgress } from './progress';

/** If these differ, the windows belong to different traces. */
const IDENTIFIERS: readonly TraceWord[] = ['RecNum', 'TrcNum', 'PrRcNm', 'PrTrNm', 'LinInd', 'DphInd'];

/** A place in a part, whose batches need not end where the others' do. */
class Cursor {
  batch!: Batch;
  at: number = 0;
  readonly #batches: AsyncGenerator<Batch>;

  constructor(readonly part: TraceReader) {
    this.#batches = part.smallBatches();
  }

  /** How many traces are at hand; 0 at the end. */
  async available(): Promise<number> {
    if (this.at < this.batch?.count) return this.batch.count - this.at;
    const next = await this.#batches.next();
    if (next.done) return 0;
    this.batch = next.value;
    this.at = 0;
    return this.batch.count;
  }

  async close(): Promise<void> {
    await this.#batches.return(undefined);
  }
}

function unequal(short: TraceReader, long: TraceReader, traces: number | undefined): UspError {
  return new UspError(`it ends after ${traces} traces, but ${long.name} goes on`, {
    where: short.name,
    hint: 'Time windows are joined trace by trace, so every part needs the same traces.',
  });
}

/** Checks that the next traces of two parts are the same ones. */
function matcher(first: Cursor, other: Cursor, given: GatherParameters, context: Context): (count: number) => void {
  const comparable = other !== first && other.part.codec === first.part.codec;
  let words = IDENTIFIERS.filter((word) => comparable && first.part.stores(word) && other.part.stores(word)).map(
    (word): [TraceWord, WordReader, WordReader] => [word, first.part.word(word), other.part.word(word)],
  );
  return (count) => {
    for (const [word, readFirst, readOther] of words) {
      for (let i = 0; i < count; i++) {
        const expected = readFirst(first.batch, first.at + i);
        const found = readOther(other.batch, other.at + i);
        if (found === expected) continue;
        const trace = first.batch.first + first.at + i + 1;
        const what = `${other.part.name}: trace ${trace} has ${word} ${found}, but ${expected} in ${first.part.name}`;
        if (!given.force) throw new UspError(what, { hint: 'If they are the same traces, join them with @{force}.' });
        words = [];
        return context.warn(what);
      }
    }
  };
}

async function windowsToJoin(whole: Whole, destination: Destination): Promise<TraceReader[]> {
  const { equalRecords } = destination.settings(whole.parts[0]).codec;
  const parts: TraceReader[] = [];
  for (const part of whole.parts) parts.push(equalRecords ? await withEqualRecords(part) : part);
  const counted = parts.filter(({ traceCount }) => traceCount !== undefined);
  const [short, ...longer] = counted.sort((a, b) => (a.traceCount ?? 0) - (b.traceCount ?? 0));
  const long = longer.find(({ traceCount }) => traceCount !== short.traceCount);
  if (long) throw unequal(short, long, short.traceCount);
  return parts;
}

export async function joinWindows(
  whole: Whole,
  destination: Destination,
  given: GatherParameters,
  context: Context,
): Promise<void> {
  const sampleCount = total(whole.parts.map(({ layout }) => layout.sampleCount)) ?? 0;
  if (sampleCount > MAX_SAMPLES)
    throw new UspError(`the joined traces would have ${sampleCount} samples, and the most is ${MAX_SAMPLES}`);
  const parts = await windowsToJoin(whole, destination);
  const { words, history } = whole.header;
  const output = await destination.traces({
    from: parts[0],
    content: windowContent(parts.map(({ layout }) => layout)),
    header: { ...parts[0].header, words, history, sampleCount },

    expectedTraces: parts[0].traceCount,
  });

  const cursors = withSharedProgress(parts, context).map((part) => new Cursor(part));
  let filled = 0;
  const windows = cursors.map((cursor) => {
    const { layout } = cursor.part;
    const copy = windowCopy(layout, 0, output.layout, filled, layout.sampleCount);
    filled += layout.sampleCount;
    return { cursor, copy, match: matcher(cursors[0], cursor, given, context) };
  });
  try {
    for (;;) {
      const available: number[] = [];
      for (const cursor of cursors) available.push(await cursor.available());
      const count = Math.min(output.capacity, ...available);
      const goesOn = available.findIndex(Boolean);
      if (goesOn < 0) break;
      if (count === 0) throw unequal(parts[available.indexOf(0)], parts[goesOn], output.count);
      const batch = await output.carry(cursors[0].batch, cursors[0].at, count);
      for (const { cursor, copy, match } of windows) {
        match(count);
        let exact = true;
        for (let i = 0; i < count; i++) exact = copy(cursor.batch, cursor.at + i, batch, i) && exact;
        if (!exact) context.warn(roundingWarning(cursor.part.layout));
      }
      for (const cursor of cursors) cursor.at += count;
      clearPadding(batch, output.layout);
      await output.write(batch);
    }
  } finally {
    await Promise.allSettled(cursors.map((cursor) => cursor.close()));
  }
  await output.close();
}
