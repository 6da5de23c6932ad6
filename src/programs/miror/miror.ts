import { addRanges, type Context, type Opener } from '../../core/context';
import { plural, Range } from '../../core/numbers';
import { continuedDistance, reflect, type EndDistances } from '../../geophysics/padding/mirror';
import type { Picture } from '../../plot/page';
import { Batch } from '../../streams/batch';
import { withEqualRecords } from '../../streams/equal-records';
import { pastTheEnd, recordRange, type TraceReader } from '../../streams/reader';
import { shareOf } from '../../streams/shards';
import type { Destination } from '../../streams/trace-context';
import { wholeRecords, type RecordBuffer } from '../../streams/whole-records';
import type { WordWriter } from '../../streams/word-writer';
import type { TraceRun, TraceWriter } from '../../streams/writer';
import { changeFor, chooseChange, tooShort, type Change, type MirorParameters } from './change';

const LONG_TRACE_BYTES = 2048;

/** Writes records with their mirrors added or removed, filling whole batches however short the records are. */
class RecordWriter {
  readonly #setDistance: WordWriter;
  readonly #setSize: WordWriter;
  /** The system gathers long traces of equal records from where they lie, quicker than we could copy them. */
  readonly #inPlace: boolean;
  readonly #runs: TraceRun[] = [];
  #batch?: Batch;
  #probe?: Batch;

  constructor(
    private readonly output: TraceWriter,

    input: TraceReader,
  ) {
    const index = input.knownIndex;
    const equal = index !== undefined && index.shortest === index.longest && input.seekable;
    this.#inPlace = equal && output.repeatable && output.layout.stride >= LONG_TRACE_BYTES;
    this.#setDistance = output.word('DstSgn');
    this.#setSize = output.word('DstUsg');
  }

  async write(record: RecordBuffer, change: Change): Promise<void> {
    const { output } = this;
    const length = record.count;

    const ends = change.continueDistances && change.growth > 0 ? this.#endDistances(record) : undefined;
    const end = length + change.back;
    const { borrowed } = record;
    if (borrowed && !ends && this.#inPlace) return this.#writeInPlace(borrowed.batch, borrowed.first, length, change);
    for (let position = -change.front, count = 0; position < end; position += count) {
      this.#batch ??= await output.unfilled(0);
      const batch = this.#batch;
      const added = position < 0 || position >= length;
      count = added ? 1 : Math.min(Math.min(end, length) - position, output.capacity - batch.count);
      record.copy(reflect(position, length), batch, batch.count, count);
      if (ends && added) {
        const distance = continuedDistance(position, length, ends);
        this.#setDistance(batch, batch.count, distance);
        this.#setSize(batch, batch.count, Math.abs(distance));
      }
      batch.count += count;
      if (batch.count === output.capacity) await this.flush();
    }
    const missing = output.codec.equalRecords ? (output.header.tracesPerRecord ?? 0) - length - change.growth : 0;
    if (missing <= 0) return;
    await this.flush();
    await output.pad(missing);
  }

  async flush(): Promise<void> {
    const batch = this.#batch;
    this.#batch = undefined;
    if (batch) await this.output.write(batch);
  }

  async #writeInPlace(batch: Batch, first: number, length: number, { front, back }: Change): Promise<void> {
    const mirrored = (from: number, to: number): void => {
      for (let position = from; position < to; position++)
        this.#runs.push([first + reflect(position, length), first + reflect(position, length) + 1]);
    };
    mirrored(-front, 0);
    this.#runs.push([first + Math.max(0, -front), first + length + Math.min(0, back)]);
    mirrored(length, length + back);
    // The batch is gone after its last whole record.
    if (first + 2 * length <= batch.count) return;
    await this.flush();
    await this.output.writeRuns(batch, this.#runs.splice(0));
  }

  #endDistances(record: RecordBuffer): EndDistances {
    this.#probe ??= new Batch(this.output.layout.stride, 1);
    const probe = this.#probe;
    const [first, second, nextToLast, last] = [0, 1, record.count - 2, record.count - 1].map((position) => {
      record.copy(position, probe, 0);
      return this.output.layout.places.get('DstSgn')?.get(probe, 0) ?? 0;
    });
    return { first, second, nextToLast, last };
  }
}

/** Pads each record with mirrored traces, or takes the padding off again. */
export async function mirrorRecords(
  open: Opener<TraceReader>,
  destination: Destination,
  given: MirorParameters,
  context: Context,
  picture?: Picture,
): Promise<void> {
  let input = await open();
  const { equalRecords } = destination.settings(input).codec;
  // Dead traces go in before mirroring, as they would in a conversion, but only after the removal.
  if (equalRecords && !given.remove) input = await withEqualRecords(input);
  const needsLongest = !given.remove && !given.size && input.seekable;
  if (context.shard || needsLongest || (equalRecords && input.header.tracesPerRecord === undefined))
    await input.index();
  else input.indexIfRegular();

  const change = chooseChange(given, input, context);
  const index = input.knownIndex;
  const chosen = recordRange(input, given);
  const share = shareOf(context.shard, chosen.end - chosen.first, 'records');
  const range = context.shard ? { first: chosen.first + share.first, end: chosen.first + share.end } : chosen;
  const grown = (traces: number): number => traces + (changeFor(change, traces)?.growth ?? 0);
  const tracesBefore = (end: number): number | undefined => {
    if (!index) return undefined;
    if (index.shortest === index.longest) return (end - chosen.first) * grown(index.longest);
    let traces = 0;
    for (let record = chosen.first; record < end; record++)
      traces += grown(index.start(record + 1) - index.start(record));
    return traces;
  };
  const length = equalRecords ? (index?.longest ?? input.rule.length) : input.header.tracesPerRecord;

  const output = await destination.traces({
    from: input,
    content: 'copied',
    header: {
      ...input.header,
      tracesPerRecord: length && grown(length),
      recordCount: index && range.end - range.first,
    },
    recordsChanged: true,
    droppedTraces: given.remove ? -change.front : undefined,
    firstTrace: tracesBefore(range.first),
    expectedTraces: index && (tracesBefore(range.end) ?? 0) - (tracesBefore(range.first) ?? 0),
  });
  const writer = new RecordWriter(output, input);
  const before = new Range();
  const after = new Range();
  let records = 0;
  let short = 0;
  let changed = 0;
  for await (const [record, position] of wholeRecords(input, output, range)) {
    const own = changeFor(change, record.count);
    if (!own || (own !== change && input.header.tracesPerRecord !== undefined))
      throw tooShort(change, input.name, `record ${position + 1} holds`, record.count);
    await writer.write(record, own);
    if (own !== change) short++;
    changed += Math.abs(own.growth);
    before.add(record.count);
    after.add(record.count + own.growth);
    if (records++ > 0 || !picture) continue;
    const { mirrorPage } = await import('./picture');
    await picture.save(mirrorPage(input, output.layout, record, position, own));
  }
  if (records === 0) throw pastTheEnd(input, chosen.first + 1);
  const longest = Math.max(before.max, index?.longest ?? input.rule.longestSeen);
  if (!given.remove && longest < change.needs) throw tooShort(change, input.name, 'its records hold', longest);
  if (!given.remove && short > 0)
    context.note(
      `${plural(short, 'record')} of fewer than ${change.needs} traces got the largest mirror that each can hold`,
    );
  await writer.flush();
  await output.close();
  addRanges(context.report, { inputRecordLength: before, outputRecordLength: after });
  context.report.counts = {
    records,
    [given.remove ? 'tracesRemoved' : 'tracesAdded']: changed,
  };
}
