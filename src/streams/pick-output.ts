// Writes picks that a program has made, in any pick format, or as one shard of a job.
import { latin1Text } from '../core/bytes';
import type { Context } from '../core/context';
import { UsageError } from '../core/errors';
import { isLocated, type PickParser, type Picks } from '../core/picks';
import { nearOrAll } from '../core/text';
import { pickParsers } from '../formats/picks/read';
import { tableParser } from '../formats/picks/table/table';
import { shardEntry, shardOf, type FoundShard, type ShardIdentity } from './shards';
import type { Sink } from './sink';
import type { Source } from './source';
import { TextOutput } from './text';

export interface PickFormat {
  /** As it was asked for, which may be an alias. */
  name: string;
  parser: PickParser;
}

/** Shards are always in this format, which alone holds all that is known of a pick. */
export const SHARD_FORMAT = 'csv';

/** The format that is named, else the extension's, else a table. */
export function pickFormatFor(extension: string, typed: string | undefined, { registry, shard }: Context): PickFormat {
  const parsers = pickParsers(registry).filter(({ createWriter }) => createWriter);
  const namesOf = ({ name, aliases = [] }: PickParser): string[] => [name, ...aliases];
  const implied = parsers.find(({ extensions }) => extensions?.includes(extension));
  if (typed === undefined && registry.all('codec').some(({ extensions }) => extensions.includes(extension)))
    throw new UsageError(`picks are text, and a name that ends in ${extension} promises traces`, {
      hint: 'End it in .csv. usp vi3d turns picks into traces.',
    });
  const name = typed?.toLowerCase() ?? (implied ? extension.slice(1) : SHARD_FORMAT);
  const parser = (typed === undefined && implied) || parsers.find((each) => namesOf(each).includes(name));
  if (!parser)
    throw new UsageError(`@{format} names no format that picks are written in: "${typed}"`, {
      hint: nearOrAll(name, parsers.flatMap(namesOf)),
    });
  if (shard && (parser !== tableParser || name === 'tsv'))
    throw new UsageError(`a shard records its place in a comment of a CSV file, and ${name} is not one`, {
      hint: 'Write the shards as CSV; usp gather can then write any format.',
    });
  return { name, parser };
}

export const pickCount = ({ functions }: Picks): number =>
  functions.reduce((count, { times }) => count + times.length, 0);

export async function writePicks(
  { functions, ...facts }: Picks,
  { name, parser }: PickFormat,
  sink: Sink,
  { cdpsPerLine, shard }: { cdpsPerLine?: number; shard?: Omit<ShardIdentity, 'join'> },
  context: Context,
): Promise<void> {
  const located = isLocated(functions);
  const graded = functions.every(({ qualities }) => qualities);
  const header = {
    ...facts,
    name: sink.name,
    format: name,
    dis: functions.map(({ di }) => di),
    located,
    graded,
    cdpsPerLine,
  };
  const writer = (parser.createWriter as NonNullable<PickParser['createWriter']>).call(parser, header, context);
  const text = new TextOutput(sink);
  if (shard) text.add(`# ${shardEntry({ ...shard, join: 'records', traces: pickCount({ ...facts, functions }) })}\n`);
  text.add(writer.start ?? '');
  for (const picked of functions) {
    text.add(writer.add(picked));
    await text.drain();
  }
  text.add(writer.end?.() ?? '');
  await text.flush();
  context.report.results.outputFormat = parser.name;
  const lost = [
    located && !parser.holdsCoordinates && 'x and y',
    graded && parser !== tableParser && 'the qualities',
  ].filter(Boolean);
  if (lost.length > 0) context.note(`${name} output has no place for ${lost.join(', nor for ')}; a table keeps them`);
}

/** A shard of picks says so in its first line, where its `traces` are its picks. */
export async function pickShardIn(source: Source): Promise<FoundShard | undefined> {
  const [, entry] = /^# (shard [ -~]+)/.exec(latin1Text(await source.read(0, 256))) ?? [];
  return entry === undefined ? undefined : shardOf([entry]);
}
