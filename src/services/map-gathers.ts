// Runs a function over whole records, with the batches, headers, progress and shards seen to.
import { copyBytes, newBytes } from '../core/bytes';
import type { Context } from '../core/context';
import { UspError } from '../core/errors';
import { formatBytes } from '../core/numbers';
import { Batch } from '../streams/batch';
import type { TraceReader } from '../streams/reader';
import type { Destination } from '../streams/trace-context';
import { MappedTrace } from './map-traces';
import { openMapping, type Mapping } from './mapping';

interface Gather {
  /** Each trace's samples. */
  samples: Float32Array[];
  /** Where one of its traces lies, and more; valid until the next call. */
  trace(index: number): MappedTrace;
}

export interface GatherMapping extends Mapping {
  /** Each gather gives this many traces, all with its first trace's header. By default, each trace gives one. */
  tracesPerGather?: number;
}

/** Fills `after`, which holds zeros. */
export type GatherFunction = (gather: Gather, after: Float32Array[]) => void;

const LARGEST_GATHER = 2 ** 28;

/** Each record in a batch of its own, which is valid until the next. */
async function* gathersOf(
  batches: AsyncIterable<Batch>,
  { name, layout: { stride } }: TraceReader,
): AsyncGenerator<Batch> {
  let held = new Batch(stride, 0, newBytes(0));
  for await (const batch of batches) {
    for (let first = 0, end = 0; first < batch.count; first = end) {
      end = batch.recordEnd(first);
      if (held.count > 0 && held.record[0] !== batch.record[first]) {
        yield held;
        held.count = 0;
      }
      const count = held.count + end - first;
      if (count * stride > LARGEST_GATHER)
        throw new UspError(
          `record ${batch.record[first] + 1} is over ${formatBytes(LARGEST_GATHER)}, too large for a gather`,
          {
            where: name,
            hint: 'Say what marks its gathers with @{recordKey} or @{tracesPerRecord}.',
          },
        );
      if (count > held.capacity) held = withRoom(held, 2 * count);
      if (held.count === 0) held.first = batch.first + first;
      copyBytes(batch.bytes, first * stride, held.bytes, held.count * stride, (end - first) * stride);
      held.record.set(batch.record.subarray(first, end), held.count);
      held.position.set(batch.position.subarray(first, end), held.count);
      held.count = count;
    }
  }
  if (held.count > 0) yield held;
}

function withRoom({ stride, bytes, record, position, first, count }: Batch, capacity: number): Batch {
  const larger = Object.assign(new Batch(stride, capacity, newBytes(stride * capacity)), { first, count });
  larger.bytes.set(bytes);
  larger.record.set(record);
  larger.position.set(position);
  return larger;
}

/** The first `count` of a list of rows that grows as it must. */
function rowsOf(rows: Float32Array[], count: number, length: number): Float32Array[] {
  while (rows.length < count) rows.push(new Float32Array(length));
  return rows.slice(0, count);
}

export async function mapGathers(
  found: TraceReader,
  destination: Destination,
  { tracesPerGather: length, ...mapping }: GatherMapping,
  context: Context,
  work: GatherFunction,
): Promise<void> {
  const { input, survey, output, batches } = await openMapping(found, destination, mapping, context, { length });
  const trace = new MappedTrace(survey);
  const rows: Record<'before' | 'after', Float32Array[]> = { before: [], after: [] };
  for await (const batch of gathersOf(batches, input)) {
    const samples = rowsOf(rows.before, batch.count, input.axis.count);
    const after = rowsOf(rows.after, length ?? batch.count, output.axis.count).map((row) => row.fill(0));
    samples.forEach((row, index) => input.samples(batch, index, row));
    work({ samples, trace: (index) => Object.assign(trace, { batch, index }) }, after);
    const perWrite = length === undefined ? output.capacity : 1;
    for (let first = 0; first < after.length; first += perWrite) {
      const made = await output.carry(
        batch,
        length === undefined ? first : 0,
        Math.min(perWrite, after.length - first),
      );
      for (let i = 0; i < made.count; i++) output.setSamples(made, i, after[first + i]);
      if (length !== undefined && output.stores('TrcNum')) output.word('TrcNum')(made, 0, first + 1);
      await output.write(made);
    }
  }
  await output.close();
  context.report.counts.traces = output.count;
}
