// Whether some files are all the shards of one job, each once.
import { UspError } from '../../core/errors';
import { numberList, plural } from '../../core/numbers';
import type { TraceReader } from '../../streams/reader';
import { changedBetween, type FoundShard } from '../../streams/shards';

export interface Member {
  reader: { name: string; traceCount?: number; codec: Pick<TraceReader['codec'], 'name'> };
  shard: FoundShard;
}

const SAME_JOB = 'All must come from the same flags, cards, input, plugins and version of usp.';

const nounOf = ({ split }: FoundShard): string => (split ? 'part' : 'shard');
const placeOf = (shard: FoundShard): string => `${nounOf(shard)} ${shard.part}/${shard.parts}`;

/** The job that most of the files belong to, so that the odd one out is the one that is named. */
function commonest(members: readonly Member[]): Member {
  const key = ({ shard, reader }: Member): string =>
    [shard.job, shard.parts, shard.stamp, shard.processed, reader.codec.name].join();
  const counts = new Map<string, number>();
  for (const member of members) counts.set(key(member), (counts.get(key(member)) ?? 0) + 1);
  return members.reduce((best, each) => ((counts.get(key(each)) ?? 0) > (counts.get(key(best)) ?? 0) ? each : best));
}

function misfit({ reader, shard }: Member, model: Member): UspError | undefined {
  const fault = (what: string, hint: string): UspError => new UspError(what, { where: reader.name, hint });
  const other = model.reader.name;
  if (shard.job !== model.shard.job || shard.join !== model.shard.join)
    return fault(`it is a foreign ${nounOf(shard)}, from another job than ${other}`, SAME_JOB);
  if (shard.parts !== model.shard.parts)
    return fault(
      `it is a foreign ${placeOf(shard)}, as ${other} is one of ${model.shard.parts}`,
      'All need the same N.',
    );
  if (changedBetween(shard, model.shard)) {
    return fault(
      `it is stale or ${other} is: the input was written to between their runs`,
      'Run the older shards again; or, if the data are really the same, join them with @{force}.',
    );
  }
  if (!shard.split && shard.processed !== model.shard.processed) {
    const [changed, plain] = shard.processed ? ['it', other] : [other, 'it'];
    return fault(`${changed} has been through another program since it was made, and ${plain} has not`, SAME_JOB);
  }
  // Each format keeps different words, so the traces would not be alike.
  if (!shard.split && reader.codec !== model.reader.codec)
    return fault(`it is ${reader.codec.name}, but ${other} is ${model.reader.codec.name}`, 'Write all in one format.');
  const found = reader.traceCount;
  if (!shard.processed && shard.traces !== undefined && found !== undefined && found !== shard.traces)
    return fault(`it holds ${plural(found, 'trace')}, but was written with ${shard.traces}`, 'Copy or run it again.');
  return undefined;
}

function missingFrom(present: ReadonlyMap<number, Member>, model: FoundShard): UspError | undefined {
  const count = model.parts - present.size;
  if (count <= 0) return undefined;
  const missing: number[] = [];
  for (let part = 1; missing.length < Math.min(count, 10_000); part++) if (!present.has(part)) missing.push(part);
  const which = `${nounOf(model)}${count > 1 ? 's' : ''} ${numberList(missing)} of ${model.parts}`;
  return new UspError(`${which} ${count > 1 ? 'are' : 'is'} missing`, {
    hint: model.split
      ? 'Name every part, or join only these with @{force}.'
      : `Name every shard; @{shard} ${missing[0]}/${model.parts} makes ${count > 1 ? 'the first of these' : 'it'} again.`,
  });
}

/** `strangers` are the files that are not shards at all. */
export function faultsOf(members: readonly Member[], strangers: readonly TraceReader[]): UspError[] {
  const model = commonest(members);
  const faults: (UspError | undefined)[] = strangers.map(({ name, codec }) => {
    const why = codec.keepsHistory ? '' : ` (${codec.name} has no history to say so)`;
    return new UspError(`it is foreign: not a ${nounOf(model.shard)}${why}, while ${model.reader.name} is one`, {
      where: name,
      hint: 'Leave it out, or join the files as they are with @{force}.',
    });
  });
  faults.push(...members.map((member) => misfit(member, model)));
  const present = new Map<number, Member>();
  for (const member of members.filter(({ shard }) => shard.parts === model.shard.parts)) {
    const earlier = present.get(member.shard.part);
    if (!earlier) present.set(member.shard.part, member);
    else {
      const names = `${earlier.reader.name} and ${member.reader.name}`;
      faults.push(new UspError(`${placeOf(member.shard)} is repeated: ${names}`, { hint: 'Name each once.' }));
    }
  }
  return [...faults, missingFrom(present, model.shard)].filter((fault) => fault !== undefined);
}
