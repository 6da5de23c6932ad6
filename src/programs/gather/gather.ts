// Decides the order of the parts, how they join, and the line header of the whole.
import type { GatherParameters } from '../../../commands/gather';
import type { Run } from '../../cli/run';
import type { LineHeader } from '../../core/codec';
import { UsageError, UspError } from '../../core/errors';
import { endOf, follows, joinedWords, sameTime } from '../../streams/parts';
import type { TraceReader } from '../../streams/reader';
import { shardOf, withoutShard, type ShardIdentity } from '../../streams/shards';
import { faultsOf } from './shard-set';

export interface Whole {
  /** In order. */
  parts: TraceReader[];
  join: ShardIdentity['join'];
  /** The first part's, with the words and history of the whole. */
  header: LineHeader;
}

type Order = Omit<Whole, 'header'>;

function shardOrder(readers: TraceReader[], { force, byTime }: GatherParameters, run: Run): Order | undefined {
  const found = readers.map((reader) => ({ reader, shard: shardOf(reader.header.history) }));
  const members = found.flatMap(({ reader, shard }) => (shard ? [{ reader, shard }] : []));
  if (members.length === 0) return undefined;
  const strangers = found.filter(({ shard }) => !shard).map(({ reader }) => reader);
  const faults = faultsOf(members, strangers);
  if (faults.length > 0 && !force) throw faults[0];
  for (const { message } of faults) run.warn(message);

  const { join } = members[0].shard;
  const oneSet = strangers.length === 0 && new Set(members.map(({ shard }) => shard.part)).size === members.length;
  if (!oneSet) return undefined;
  if (byTime && join !== 'samples')
    throw new UsageError(`-T joins by time, but these parts were split by ${join}`, { hint: 'Leave out -T.' });
  return { join, parts: members.sort((a, b) => a.shard.part - b.shard.part).map(({ reader }) => reader) };
}

function plainOrder(readers: TraceReader[], { byTime }: GatherParameters, run: Run): Order {
  if (byTime) return { parts: readers, join: 'samples' };
  const byStart = readers.toSorted((a, b) => a.header.start - b.header.start);
  if (readers.length > 1 && byStart.every((part, nth) => nth === 0 || follows(byStart[nth - 1].header, part.header)))
    return { parts: byStart, join: 'samples' };
  if (readers.length > 1 && run.verbose) run.note('these files are not shards, so they are joined in the order given');
  return { parts: readers, join: 'records' };
}

const sampling = ({ sampleCount, interval, start }: LineHeader): string =>
  `${sampleCount} samples at ${interval} from ${start}`;

function checkSampling({ parts, join }: Order, given: GatherParameters, run: Run): void {
  for (const [nth, { header, name }] of parts.entries()) {
    if (nth === 0) continue;
    const { header: before, name: other } = parts[nth - 1];
    const sameTraces = header.sampleCount === before.sampleCount && sameTime(header.start, before.start);
    if (!sameTime(header.interval, before.interval) || (join !== 'samples' && !sameTraces)) {
      throw new UspError(`its traces have ${sampling(header)}, but those of ${other} have ${sampling(before)}`, {
        where: name,
        hint: sameTime(header.interval, before.interval)
          ? 'If they are time windows of the same traces, name them all; -T joins them whatever their times.'
          : 'Bring them to one interval with gentrp.',
      });
    }
    if (join !== 'samples' || follows(before, header)) continue;
    const gap = `${name} starts at ${header.start}, but the sample after those of ${other} is at ${endOf(before)}`;
    if (!given.byTime && !given.force) throw new UspError(gap, { hint: '-T joins them whatever their times.' });
    // The original program gives every window a start of 0.
    if (header.start !== before.start) run.warn(gap);
  }
}

export function arrangeParts(readers: TraceReader[], given: GatherParameters, run: Run): Whole {
  const order = shardOrder(readers, given, run) ?? plainOrder(readers, given, run);
  checkSampling(order, given, run);
  const [first] = order.parts;
  const { words, differing } = joinedWords(order.parts.map(({ header }) => header));
  if (differing.length > 0)
    run.warn(`the line headers differ in ${differing.join(', ')}; the values of ${first.name} are kept`);
  return { ...order, header: { ...first.header, words, history: withoutShard(first.header.history) } };
}
