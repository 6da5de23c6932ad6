// Splits traces into runs of records, or into time windows.
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { plural } from '../../core/numbers';
import { withEqualRecords } from '../../streams/equal-records';
import { windowsOf } from '../../streams/parts';
import type { TraceReader } from '../../streams/reader';
import type { RecordIndex } from '../../streams/records';
import { clearPadding, roundingWarning, windowContent, windowCopy } from '../../streams/samples';
import { shareOf, type ShardIdentity } from '../../streams/shards';
import type { OutputRequest } from '../../streams/trace-context';
import type { TraceWriter } from '../../streams/writer';

// Each part is an unbroken run of records, so that the parts are in order again when laid end to end.

/** The outputs of a split, from 0. */
export interface SplitOutputs {
  readonly count: number;
  /** Some format among them needs equal records. */
  needEqualRecords(input: TraceReader): boolean;
  /** Opening it would wait for its reader. */
  waits(nth: number): boolean;
  create(nth: number, join: ShardIdentity['join'], request: OutputRequest): Promise<TraceWriter>;
  finish(nth: number, writer: TraceWriter): Promise<void>;
}

interface Share {
  /** Traces, from 0, with `end` left out. */
  first: number;
  end: number;
  recordCount: number;
}

/** The one record of a section or a map is shared out by traces. */
function sharesOf(index: RecordIndex, parts: number, where: string): Share[] {
  const single = index.recordCount === 1;
  const [total, unit] = single ? [index.traceCount, 'trace'] : [index.recordCount, 'record'];
  if (total < parts) {
    throw new UsageError(`it holds ${plural(total, unit)}, too few for ${parts} parts`, {
      where,
      hint: 'Give fewer @{output}, or split by time with @{byTime}.',
    });
  }
  return Array.from({ length: parts }, (_, nth) => {
    const { first, end } = shareOf({ part: nth + 1, parts }, total, `${unit}s`);
    return single
      ? { first, end, recordCount: 1 }
      : { first: index.start(first), end: index.start(end), recordCount: end - first };
  });
}

async function splitRecords(input: TraceReader, parts: SplitOutputs, context: Context): Promise<void> {
  const index = input.knownIndex ?? (await input.index());
  const shares = sharesOf(index, parts.count, input.name);
  const single = index.recordCount === 1;
  if (single) context.note(`${input.name} is one record, so its traces are shared out`);
  const create = (nth: number): Promise<TraceWriter> => {
    const { first, end, recordCount } = shares[nth];
    return parts.create(nth, single ? 'traces' : 'records', {
      from: input,
      content: 'copied',
      header: { ...input.header, recordCount, tracesPerRecord: single ? end - first : input.header.tracesPerRecord },
      recordsChanged: single || undefined,
      expectedTraces: end - first,
      firstTrace: first,
    });
  };
  // Files are created at once, so that a wrong name does not waste the run; a pipe only when its turn comes.
  const writers: (TraceWriter | undefined)[] = [];
  for (let nth = 0; nth < parts.count; nth++) writers.push(nth > 0 && parts.waits(nth) ? undefined : await create(nth));

  let nth = 0;
  const current = async (): Promise<TraceWriter> => (writers[nth] ??= await create(nth));
  for await (const batch of input.batches()) {
    for (let from = 0, to = 0; from < batch.count; from = to) {
      const writer = await current();
      // The last part also takes whatever a pipe holds beyond its promise.
      const left = nth === parts.count - 1 ? Infinity : shares[nth].end - batch.first;
      to = Math.min(batch.count, left);
      await writer.write(await writer.adopt(batch.part(from, to)));
      if (to === left) await parts.finish(nth++, writer);
    }
  }
  await parts.finish(nth, await current());
  context.report.counts = { parts: parts.count, records: index.recordCount };
}

// Each part has every trace's header and one window of its samples.

async function splitTime(input: TraceReader, parts: SplitOutputs, context: Context): Promise<void> {
  const { header, layout } = input;
  const interval = input.requireInterval();
  if (header.sampleCount < parts.count) {
    throw new UsageError(`its traces hold ${plural(header.sampleCount, 'sample')}, too few for ${parts.count} parts`, {
      where: input.name,
      hint: 'Give fewer @{output}.',
    });
  }
  const windows = windowsOf({ ...header, interval }, parts.count);
  const create = (nth: number): Promise<TraceWriter> =>
    parts.create(nth, 'samples', {
      from: input,
      content: windowContent([layout]),
      header: { ...header, sampleCount: windows[nth].sampleCount, start: windows[nth].start },
      expectedTraces: input.traceCount,
    });
  // Files first, as they can fail; then all the pipes at once, as their readers may open them in any order.
  const files: (TraceWriter | undefined)[] = [];
  for (let nth = 0; nth < parts.count; nth++) files.push(parts.waits(nth) ? undefined : await create(nth));
  const writers = await Promise.all(files.map(async (writer, nth) => writer ?? create(nth)));

  const copies = windows.map(({ first, sampleCount }, nth) =>
    windowCopy(layout, first, writers[nth].layout, 0, sampleCount),
  );
  for await (const read of input.smallBatches()) {
    for (const [nth, writer] of writers.entries()) {
      let exact = true;
      for (let first = 0; first < read.count; first += writer.capacity) {
        const batch = await writer.carry(read, first, Math.min(writer.capacity, read.count - first));
        for (let i = 0; i < batch.count; i++) exact = copies[nth](read, first + i, batch, i) && exact;
        clearPadding(batch, writer.layout);
        await writer.write(batch);
      }
      if (!exact) context.warn(roundingWarning(layout));
    }
  }
  for (const [nth, writer] of writers.entries()) await parts.finish(nth, writer);
  context.report.counts = { parts: parts.count };
  context.report.results.windows = windows.map(({ start, sampleCount }) => ({ start, samples: sampleCount }));
}

export async function splitTraces(
  found: TraceReader,
  parts: SplitOutputs,
  byTime: boolean,
  context: Context,
): Promise<void> {
  const input = parts.needEqualRecords(found) ? await withEqualRecords(found) : found;
  await (byTime ? splitTime : splitRecords)(input, parts, context);
}
