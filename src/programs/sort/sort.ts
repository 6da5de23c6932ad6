// Sorts traces by their header words. The first of those becomes the record.
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { plural, Range } from '../../core/numbers';
import type { ParameterTable, Values } from '../../core/parameters';
import type { TraceWord } from '../../core/words';
import { Survey } from '../../services/survey';
import { TraceOrder } from '../../services/trace-order';
import type { Batch } from '../../streams/batch';
import { withEqualRecords } from '../../streams/equal-records';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';
import type { TraceWriter } from '../../streams/writer';
import { keysOf, type SortKey } from './keys';
import { isEvident, sortedInput } from './sorted-input';

export const SORT_PARAMETERS = { by: { type: 'texts', required: true } } as const satisfies ParameterTable;

/**
 * The dead traces that fill out USP's records lack the numbers that its other traces have. They would all come
 * together as a record 0, and every other record would be padded to the length of that one.
 */
function paddingTest(survey: Survey, key: SortKey): (batch: Batch, index: number) => boolean {
  const { input, live } = survey;
  if (!input.codec.equalRecords) return () => false;
  const first = input.parts.firstHeaders as Batch;
  const channel = input.word('PrTrNm');
  const numbers = [
    input.word('PrRcNm'),
    channel,
    survey.offset,
    ...(survey.numbering === 'counted' ? [] : [survey.di]),
  ];
  const indexes = Array.from({ length: first.count }, (_, index) => index);
  const inUse = numbers.filter((read) => indexes.some((index) => live(first, index) && read(first, index) !== 0));
  return (batch, index) =>
    !live(batch, index) &&
    (channel(batch, index) === 0 || key.rank(batch, index) === 0) &&
    inUse.filter((read) => read(batch, index) === 0).length >= 2;
}

/** RecNum is the key where that fits, and else the record's position. The old numbers go where no permanent ones are. */
function numberer(
  input: TraceReader,
  output: TraceWriter,
  key: SortKey,
  byKey: boolean,
): (read: Batch, made: Batch) => void {
  const { live } = new Survey(input);
  const pairs = (['Rec', 'Trc'] as const).map((kind) => {
    const [now, permanent]: TraceWord[] = kind === 'Rec' ? ['RecNum', 'PrRcNm'] : ['TrcNum', 'PrTrNm'];
    const old = input.stores(now) ? input.word(now) : undefined;
    return { old, held: input.word(permanent), keep: output.word(permanent), set: output.word(now) };
  });
  return (read, made) => {
    for (let i = 0; i < made.count; i++) {
      const numbers = [byKey ? key.place.get(read, i) : read.record[i] + 1, read.position[i] + 1];
      pairs.forEach(({ old, held, keep, set }, nth) => {
        const real = live(read, i) || pairs[1].old?.(read, i);
        if (old && real && held(read, i) === 0) keep(made, i, old(read, i));
        set(made, i, numbers[nth]);
      });
    }
  };
}

async function write(
  sorted: TraceReader,
  { geometry }: TraceReader,
  key: SortKey,
  byKey: boolean,
  destination: Destination,
  context: Context,
): Promise<void> {
  const { codec } = destination.settings(sorted);
  const input = codec.equalRecords ? await withEqualRecords(sorted) : sorted;
  // In SEG-Y and SU, RecNum and TrcNum are no words of their own.
  const numbered = !codec.movableWords;
  const output = await destination.traces({
    from: input,
    content: 'copied',
    header: input.header,
    geometry,
    sets: numbered ? ['RecNum', 'TrcNum'] : [],
    recordsChanged: true,
    sortedBy: { key: key.name, evident: numbered || (await isEvident(sorted)) },
    expectedTraces: input.traceCount,
  });
  const number = numbered ? numberer(input, output, key, byKey) : undefined;
  let records = 0;
  for await (const read of input.batches()) {
    const made = await output.adopt(read);
    number?.(read, made);
    records = read.record[read.count - 1] + 1;
    await output.write(made);
  }
  await output.close();
  Object.assign(context.report.counts, { traces: output.count, records });
}

export async function sortTraces(
  input: TraceReader,
  destination: Destination,
  { by }: Values<typeof SORT_PARAMETERS>,
  context: Context,
): Promise<void> {
  const keys = keysOf(by, input);
  const isPadding = paddingTest(new Survey(input), keys[0]);
  const ranges = keys.map(() => new Range());
  let whole = true;
  const fill = (batch: Batch, index: number, row: Float64Array): boolean => {
    if (isPadding(batch, index)) return false;
    for (let nth = 0; nth < keys.length; nth++) ranges[nth].add((row[nth] = keys[nth].rank(batch, index)));
    whole &&= Number.isInteger(row[0]) && Math.abs(row[0]) < 2 ** 15;
    return true;
  };
  await TraceOrder.of(input, { width: keys.length, keys: keys.length, fill }, context, (order) => {
    const empty = keys.filter((_, nth) => ranges[nth].min === 0 && ranges[nth].max === 0).map(({ label }) => label);
    const unset = `${empty.join(' and ')} ${empty.length > 1 ? 'are' : 'is'} 0 on every trace`;
    const hint = 'usp scan lists the words that are set, and usp maip2 works out CDPs and offsets';
    if (empty.length === keys.length) throw new UspError(unset, { where: input.name, hint: `${hint}.` });
    if (empty.length > 0) context.warn(`${input.name}: ${unset}; ${hint}`);
    const padding = (input.traceCount ?? 0) - order.count;
    if (padding > 0)
      context.note(`${input.name}: the padding of its records is left out, ${plural(padding, 'dead trace')}`);
    return write(sortedInput(input, order, keys), input, keys[0], whole, destination, context);
  });
}
