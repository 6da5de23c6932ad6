// Finds the chosen streamer's channels in records that hold several streamers.
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import type { ShotRecords } from './channels';
import type { Delivery } from './read-navigation';

/** How many channels come before the chosen streamer's. Undefined if the navigation does not show it. */
function channelsBefore(
  channels: number,
  groups: { first: number; last: number },
  streamers: Delivery['streamers'] = [],
): number | undefined {
  const numberedThrough = streamers.every(
    (each) => each.chosen || each.last < groups.first || each.first > groups.last,
  );
  if (numberedThrough && groups.first >= 1 && groups.last <= channels) return groups.first - 1;
  const sizes = streamers.map(({ first, last }) => last - first + 1);
  const sum = (end?: number): number => sizes.slice(0, end).reduce((total, size) => total + size, 0);
  return sum() === channels ? sum(streamers.findIndex(({ chosen }) => chosen)) : undefined;
}

/** The same records, with the spread cut down to the streamer that the navigation gives. */
export function oneStreamerOf(
  records: ShotRecords,
  { groups, streamers, nav }: Delivery,
  context: Context,
): ShotRecords {
  if (!groups) return records;
  const count = groups.last - groups.first + 1;
  const skipped = channelsBefore(records.channels, groups, streamers);
  // A few channels too many may be auxiliary, and a lone streamer from group 1 may simply be cut short.
  const several = (streamers?.length ?? 0) > 1;
  const whole =
    several && records.channels === streamers?.reduce((total, each) => total + each.last - each.first + 1, 0);
  if (!whole && (records.channels < 2 * count || (!several && !skipped))) return records;
  if (skipped === undefined)
    throw new UspError(
      `its streamer has ${count} groups, and nothing says which of the records' ${records.channels} channels they are`,
      { where: nav?.name, hint: `Take that streamer's traces out first, as with usp window --traces 1:${count}.` },
    );
  context.note(
    `channels ${skipped + 1} to ${skipped + count} of ${records.channels} are taken as the streamer's, and the others are marked dead`,
  );
  return { ...records, channels: count, recorded: { channels: records.channels, skipped } };
}
