// Decides the order of the parts, how they join, and the line header of the whole.
import type { LineHeader } from '../../core/codec';
import type { Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import type { TraceWord } from '../../core/words';
import { endOf, follows, joinedWords, sameTime, type WindowSampling } from '../../streams/parts';
import type { TraceReader } from '../../streams/reader';
import { shardOf, withoutShard, type ShardIdentity } from '../../streams/shards';
import { faultsOf } from './shard-set';

export interface GatherParameters {
  byTime?: boolean;
  force?: boolean;
}

export interface Whole {
  /** In order. */
  parts: TraceReader[];
  join: ShardIdentity['join'];
  /** The first part's, with the words and history of the whole. */
  header: LineHeader;
}

type Order = Omit<Whole, 'header'>;

function shardOrder(readers: TraceReader[], { force, byTime }: GatherParameters, context: Context): Order | undefined {
  const found = readers.map((reader) => ({ reader, shard: shardOf(reader.header.history) }));
  const members = found.flatMap(({ reader, shard }) => (shard ? [{ reader, shard }] : []));
  if (members.length === 0) return undefined;
  const strangers = found.filter(({ shard }) => !shard).map(({ reader }) => reader);
  const faults = faultsOf(members, strangers);
  if (faults.length > 0 && !force) throw faults[0];
  for (const { message } of faults) context.warn(message);

  const { join } = members[0].shard;
  const oneSet = strangers.length === 0 && new Set(members.map(({ shard }) => shard.part)).size === members.length;
  if (!oneSet) return undefined;
  if (byTime && join !== 'samples')
    throw new UsageError(`@{byTime} joins by time, but these parts were split by ${join}`, {
      hint: 'Leave out @{byTime}.',
    });
  return { join, parts: members.sort((a, b) => a.shard.part - b.shard.part).map(({ reader }) => reader) };
}

function plainOrder(readers: TraceReader[], { byTime }: GatherParameters, context: Context): Order {
  if (byTime) return { parts: readers, join: 'samples' };
  const byStart = readers.toSorted((a, b) => a.axis.start - b.axis.start);
  if (
    readers.length > 1 &&
    !(readers[0].parts.opened.startOf && holdOtherTraces(readers[0], readers[1])) &&
    byStart.every((part, nth) => nth === 0 || follows(samplingOf(byStart[nth - 1]), samplingOf(part)))
  )
    return { parts: byStart, join: 'samples' };
  if (readers.length > 1 && context.verbose)
    context.note('these files are not shards, so they are joined in the order given');
  return { parts: readers, join: 'records' };
}

const samplingOf = ({ axis }: TraceReader): WindowSampling => ({
  sampleCount: axis.count,
  interval: axis.step ?? 0,
  start: axis.start,
});

const sampling = ({ sampleCount, interval, start }: WindowSampling): string =>
  `${sampleCount} samples at ${interval} from ${start}`;

/** Parts that start at different times are time windows, unless they hold different traces. */
function holdOtherTraces(a: TraceReader, b: TraceReader): boolean {
  const first = ({ layout, parts }: TraceReader, word: TraceWord): number =>
    layout.places.get(word)?.get(parts.firstHeaders, 0) ?? 0;
  const words = ['PrRcNm', 'PrTrNm', 'SoPtNm', 'LinInd', 'DphInd'] as const;
  if (shardOf(a.header.history) && shardOf(b.header.history)) return true;
  return a.codec === b.codec && words.some((word) => first(a, word) !== first(b, word));
}

function checkSampling({ parts, join }: Order, given: GatherParameters, context: Context): void {
  for (const [nth, { name }] of parts.entries()) {
    if (nth === 0) continue;
    const [before, header] = parts.slice(nth - 1, nth + 1).map(samplingOf);
    const other = parts[nth - 1].name;
    const startsFit = sameTime(header.start, before.start) || holdOtherTraces(parts[nth - 1], parts[nth]);
    const sameTraces = header.sampleCount === before.sampleCount && startsFit;
    if (!sameTime(header.interval, before.interval) || (join !== 'samples' && !sameTraces)) {
      throw new UspError(`its traces have ${sampling(header)}, but those of ${other} have ${sampling(before)}`, {
        where: name,
        hint: sameTime(header.interval, before.interval)
          ? 'If they are time windows of the same traces, name them all; @{byTime} joins them whatever their times.'
          : 'Bring them to one interval with gentrp.',
      });
    }
    if (join !== 'samples' || follows(before, header)) continue;
    const gap = `${name} starts at ${header.start}, but the sample after those of ${other} is at ${endOf(before)}`;
    if (!given.byTime && !given.force) throw new UspError(gap, { hint: '@{byTime} joins them whatever their times.' });
    // The original program gives every window a start of 0.
    if (header.start !== before.start) context.warn(gap);
  }
}

export function arrangeParts(readers: TraceReader[], given: GatherParameters, context: Context): Whole {
  const order = shardOrder(readers, given, context) ?? plainOrder(readers, given, context);
  checkSampling(order, given, context);
  const [first] = order.parts;
  const { words, differing } = joinedWords(order.parts.map(({ header }) => header));
  if (differing.length > 0)
    context.warn(`the line headers differ in ${differing.join(', ')}; the values of ${first.name} are kept`);
  return { ...order, header: { ...first.header, words, history: withoutShard(first.header.history) } };
}
