// Joins the shards of a job that makes picks.
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { defined, plural } from '../../core/numbers';
import type { Picks, VelocityFunction } from '../../core/picks';
import { pickCount, pickFormatFor, pickShardIn, writePicks } from '../../streams/pick-output';
import type { Source } from '../../streams/source';
import { textLines } from '../../streams/text';
import type { Destination } from '../../streams/trace-context';
import { faultsOf, type Member } from './shard-set';

const PICK_TABLE = { name: 'picks' };

/** The usual reader of tables refuses a shard with no picks, and these columns are our own. */
async function readShard(source: Source): Promise<Picks> {
  const functions: Required<VelocityFunction>[] = [];
  let names: string[] = [];
  for await (const lines of textLines(source)) {
    for (const line of lines.filter((each) => /^[^#\s]/.test(each))) {
      const cells = line.trim().split(',');
      if (names.length === 0) names = cells;
      else {
        if (cells.length !== names.length || cells.some((cell) => cell === '' || !Number.isFinite(Number(cell))))
          throw new UspError(`a row is damaged: ${line}`, { where: source.name, hint: 'Copy or run it again.' });
        const {
          inline: li = 1,
          crossline,
          cdp: di = crossline,
          x,
          y,
        } = Object.fromEntries(names.map((name, nth) => [name, Number(cells[nth])]));
        if (functions.at(-1)?.li !== li || functions.at(-1)?.di !== di)
          functions.push({ li, di, x, y, times: [], velocities: [], qualities: [] });
        const { times, velocities, qualities } = functions[functions.length - 1];
        [times, velocities, qualities].forEach((values, nth) => values.push(Number(cells.at(nth - 3))));
      }
    }
  }
  const lengthUnit = (['m', 'ft'] as const).find((unit) => names.includes(`vrms_${unit}_s`));
  return defined({
    twoDimensional: names[0] === 'cdp',
    gamma: false,
    type: 'rms',
    domain: 'time',
    lengthUnit,
    functions,
  });
}

export async function gatherPicks(
  sources: readonly Source[],
  destination: Destination,
  given: { force?: boolean; format?: string; cdpsPerLine?: number },
  context: Context,
): Promise<void> {
  const format = pickFormatFor(destination.extension, given.format, context);
  const members: (Member & { picks: Picks })[] = [];
  for (const source of sources) {
    const shard = await pickShardIn(source);
    if (!shard)
      throw new UspError('it is not a shard of picks, as the others are', {
        where: source.name,
        hint: 'Leave it out.',
      });
    members.push({ reader: { name: source.name, codec: PICK_TABLE }, shard, picks: await readShard(source) });
  }
  const short = members.flatMap(({ reader, shard: { traces = 0 }, picks }) =>
    pickCount(picks) === traces
      ? []
      : new UspError(`it holds ${plural(pickCount(picks), 'pick')}, but was written with ${traces}`, {
          where: reader.name,
          hint: 'Copy or run it again; or, if it was edited, join with @{force}.',
        }),
  );
  const faults = [...faultsOf(members, []), ...short];
  if (faults.length > 0 && !given.force) throw faults[0];
  for (const { message } of faults) context.warn(message);

  const functions = members.flatMap(({ picks }) => picks.functions).sort((a, b) => a.li - b.li || a.di - b.di);
  await writePicks({ ...members[0].picks, functions }, format, await destination.open('text'), given, context);
  context.warnUnused(
    ['byTime', 'byteOrder', 'overflow', ...(format.parser.placesByCdp ? [] : ['cdpsPerLine'])],
    `on ${format.name} picks`,
  );
  context.report.counts.parts = members.length;
  context.report.results.joinedBy = 'places';
}
