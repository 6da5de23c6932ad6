// A view of an input in its new order, whose records are the runs of the first key.
import { newBytes } from '../../core/bytes';
import type { Traces } from '../../core/codec';
import { viewOf } from '../../core/fields';
import { platform } from '../../core/platform';
import type { TraceOrder } from '../../services/trace-order';
import { TraceReader } from '../../streams/reader';
import { chooseRecordRule } from '../../streams/record-rule';
import type { TraceStore } from '../../streams/store';
import type { SortKey } from './keys';

function storeOf(order: TraceOrder): TraceStore {
  return {
    count: order.count,
    async read(batch, first, wanted) {
      await platform.pause();
      batch.first = first;
      batch.count = Math.max(0, Math.min(wanted, order.count - first));
      order.readSync(batch.bytes, 0, first, batch.count * batch.stride);
    },
    readSync: (into, at, trace, length) => order.readSync(into, at, trace, length),
    // The lengths were checked when the keys were read.
    lengthCheck: () => () => {},
  };
}

function headersOf({ store, opened }: TraceReader['parts'], first: number, wanted: number, step: number = 1): Traces {
  const stride = opened.layout.sampleOffset;
  const count = Math.max(0, Math.min(wanted, Math.ceil(((store.count ?? 0) - first) / step)));
  const bytes = newBytes(Math.max(count, 1) * stride);
  for (let i = 0; i < count; i++) store.readSync(bytes, i * stride, first + i * step, stride);
  return { bytes, view: viewOf(bytes), stride, count };
}

export function sortedInput(input: TraceReader, order: TraceOrder, [key, second]: SortKey[]): TraceReader {
  let [records, longest] = [0, 0];
  for (let first = 0, end = 0; first < order.count; first = end, records++) {
    const value = order.value(first, 0);
    while (end < order.count && order.value(end, 0) === value) end++;
    longest = Math.max(longest, end - first);
  }
  const length = records * longest === order.count ? longest : undefined;
  // A cube is padded by placing its traces along its lines, which would undo any other order.
  const alongLines = [key, second].every((each) => !each || /^(Lin|Dph)Ind$/.test(each.name));
  const parts = {
    ...input.parts,
    store: storeOf(order),
    rule: { key, length, longestSeen: longest, describe: `runs of ${key.describe}` },
    geometry: input.geometry === 'cube' && !alongLines ? 'line' : input.geometry,
  } as const;
  return new TraceReader({ ...parts, firstHeaders: headersOf(parts, 0, input.parts.firstHeaders.count) });
}

/** Whether the next command would find these records by itself, in a file and on a pipe. */
export async function isEvident({ parts, layout, rule }: TraceReader): Promise<boolean> {
  const { stride } = layout;
  const opened = { ...parts.opened, sortedBy: undefined, recordLengthHint: undefined };
  if (opened.header.tracesPerRecord !== undefined) return false;
  const headers = async (offset: number, step: number, _: number, count: number): Promise<Traces> =>
    headersOf(parts, (offset - opened.headerBytes.length) / stride, count, step / stride);
  for (const count of [parts.store.count, undefined]) {
    const found = await chooseRecordRule({ headers }, opened, count, {});
    if (!found.key || found.key.place.fields[0] !== rule.key?.place.fields[0]) return false;
  }
  return true;
}
