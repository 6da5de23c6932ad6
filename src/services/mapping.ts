// What mapTraces and mapGathers share: the output that follows from an input, and a shard's part of both.
import type { Description } from '../core/axis';
import type { LineHeader } from '../core/codec';
import type { Context } from '../core/context';
import type { Batch } from '../streams/batch';
import { withEqualRecords } from '../streams/equal-records';
import { TraceReader } from '../streams/reader';
import { shareOf } from '../streams/shards';
import type { Destination, OutputRequest } from '../streams/trace-context';
import type { TraceWriter } from '../streams/writer';
import { Survey, type SurveySettings } from './survey';

/** How the output differs from the input. */
export interface Mapping extends Partial<Description>, Pick<OutputRequest, 'sameStart' | 'sets' | 'format'> {
  /** Changes the line header in ways that a description cannot say. */
  header?(input: LineHeader): LineHeader;
  /** For the places that the function is told. */
  survey?: SurveySettings;
}

export interface OpenMapping {
  /** Padded to equal records, if the output's format needs them. */
  input: TraceReader;
  survey: Survey;
  output: TraceWriter;
  /** This run's share of the input. */
  batches: AsyncIterable<Batch>;
  /** Of that share, unless it comes from a pipe that gives no count. */
  traces?: number;
}

type Share = Pick<OpenMapping, 'batches' | 'traces'> &
  Pick<OutputRequest, 'header' | 'join' | 'firstTrace'> & { firstRecord: number };

/** Some of the traces of a file that is one record. */
async function* partOfRecord(input: TraceReader, first: number, end: number): AsyncGenerator<Batch> {
  const singly = new TraceReader({ ...input.parts, rule: { ...input.rule, length: 1 } });
  for await (const batch of singly.batches({ first, end })) {
    batch.position.set(batch.record);
    batch.record.fill(0);
    yield batch;
  }
}

async function shareOfInput(input: TraceReader, wholeRecords: boolean, { shard }: Context): Promise<Share> {
  if (!shard) return { batches: input.batches(), traces: input.traceCount, header: input.header, firstRecord: 0 };
  const index = await input.index();
  if (index.recordCount === 1 && !wholeRecords) {
    const { first, end } = shareOf(shard, index.traceCount, 'traces');
    const header = { ...input.header, tracesPerRecord: end - first };
    return {
      batches: partOfRecord(input, first, end),
      traces: end - first,
      header,
      join: 'traces',
      firstTrace: first,
      firstRecord: 0,
    };
  }
  const range = shareOf(shard, index.recordCount, 'records');
  const [first, end] = [index.start(range.first), index.start(range.end)];
  const header = { ...input.header, recordCount: range.end - range.first };
  return { batches: input.batches(range), traces: end - first, header, firstTrace: first, firstRecord: range.first };
}

/** With `gathers`, no record is split between shards, and each gives `length` traces if that is set. */
export async function openMapping(
  found: TraceReader,
  destination: Destination,
  { header: changed = (header) => header, survey, ...mapping }: Mapping,
  context: Context,
  gathers?: { length?: number },
): Promise<OpenMapping> {
  const length = gathers?.length;
  const padded = destination.settings(found, mapping.format).codec.equalRecords && length === undefined;
  const input = padded ? await withEqualRecords(found) : found;
  const { batches, traces, firstRecord, ...share } = await shareOfInput(input, gathers !== undefined, context);
  const { recordCount } = share.header;
  const resized = length !== undefined && {
    header: { ...share.header, tracesPerRecord: length },
    expectedTraces: recordCount && recordCount * length,
    firstTrace: firstRecord * length,
    recordsChanged: true,
  };
  const request = { ...mapping, ...share, expectedTraces: traces, ...resized };
  const output = await destination.traces({
    ...request,
    from: input,
    content: 'recomputed',
    header: changed(request.header),
  });
  return { input, survey: new Survey(input, survey), output, batches, traces };
}
