// Lays a line out: by its shot points, by its navigation, or straight from an origin.
import type { Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import { dropFloatNoise, numberList, parseNumber, plural, significant } from '../../core/numbers';
import { interpolate, type ChannelValues, type Knot } from '../../geophysics/marine/cable';
import { commonLength, Labels, type GridSettings } from '../../geophysics/marine/indexes';
import {
  cableCentre,
  NavigatedMap,
  RecordedCable,
  ShotLayout,
  StraightMap,
  TrailingCable,
  type CableModel,
  type LineMap,
} from '../../geophysics/marine/line-map';
import { moveupOf, positionJumps, type PositionJump } from '../../geophysics/marine/nav-faults';
import type { Fix } from '../../geophysics/marine/navigation';
import { distanceBetween, median } from '../../geophysics/marine/smooth-line';
import { Track, type PlacedShot } from '../../geophysics/marine/track';
import type { LoggedLine, LoggedShot } from './logged-shots';
import { gridOf, type Maip2Parameters } from './settings';

interface Spread {
  given: Maip2Parameters;
  channels: number;
  distances?: ChannelValues;
  /** From cards, by shot point. */
  water?: readonly Knot[];
}

interface PlacedLine {
  track: Track;
  indexing?: GridSettings;
  map?: LineMap;
  soundings?: Knot[];
}

export function straightMap(
  given: Maip2Parameters,
  channels: number,
  distances: ChannelValues | undefined,
  context: Context,
): LineMap | undefined {
  if (!distances || (given.origin === undefined && given.azimuth === undefined)) return undefined;
  const { origin = '0,0', azimuth = 90 } = given;
  const [x, y, ...rest] = origin
    .trim()
    .split(/\s*[,;/ ]\s*/)
    .map(parseNumber);
  if (x === undefined || y === undefined || rest.length > 0 || Math.abs(x) + Math.abs(y) > 1e9)
    throw new UsageError(`@{origin} must be an easting and a northing, not "${origin}"`, {
      hint: 'Write it as 456000,6780000.',
    });
  context.resolve({ origin, azimuth });
  return new StraightMap(
    { x, y },
    azimuth,
    channels,
    given.positiveAhead,
    (record) => distances.stepped(record),
    distances.reach,
  );
}

/** The step that all the shot points are multiples of, with the sign of most. */
function pointStep(points: readonly number[]): number | undefined {
  const steps = points
    .slice(1)
    .map((point, at) => point - points[at])
    .filter(Boolean);
  if (steps.length === 0) return undefined;
  const direction = Math.sign(steps.reduce((sum, step) => sum + Math.sign(step), 0) || steps[0]);
  return direction * steps.reduce((common, step) => commonLength(common, Math.abs(step)), Math.abs(steps[0]));
}

/** Fewer steps than this may all be lost shots. */
const STEPS_TO_TRUST = 3;

function incrementOf(
  points: readonly number[],
  { sourcePointIncrement: typed }: Maip2Parameters,
  context: Context,
): number {
  const found = pointStep(points) ?? typed ?? 1;
  if (typed !== undefined && Math.sign(typed) !== Math.sign(found))
    context.warn(
      `the shot points mostly ${found < 0 ? 'fall' : 'rise'}, so @{sourcePointIncrement} ${typed} is taken as ${-typed}`,
    );
  if (typed !== undefined) return Math.sign(found) * Math.abs(typed);
  if (Math.abs(found) <= 1 || points.length <= STEPS_TO_TRUST) return Math.sign(found);
  context.note(
    `the shot points step by ${found}, which is taken as one moveup; @{sourcePointIncrement=${Math.sign(found)}} would leave gaps instead`,
  );
  return found;
}

/** A measured spacing as it was planned: a round number, or a fraction of 100 such as 12.5. */
function planned(spacing: number): number {
  const round = [3.125, 5, 1]
    .map((step) => step * Math.round(spacing / step))
    .filter((each) => Math.abs(each - spacing) < 0.015 * spacing);
  return round[0] ?? significant(spacing, 3);
}

/** Of the usual steps along the cable, gaps aside. Undefined for a single channel. */
function groupSpacing(
  cable: CableModel,
  { fix, record }: { fix: Fix; record: number },
  channels: number,
): number | undefined {
  const layout = new ShotLayout(channels);
  cable.lay(fix, record, layout);
  const { x, y } = layout;
  const steps = x.subarray(1).map((_, c) => Math.hypot(x[c + 1] - x[c], y[c + 1] - y[c]));
  const middle = median(steps);
  const usual = steps.filter((step) => Math.abs(step - middle) < 0.2 * middle);
  return middle > 0 ? planned(usual.reduce((sum, step) => sum + step, 0) / usual.length || middle) : undefined;
}

function warnOfNavigation(name: string, fixes: readonly Fix[], moveup: number, context: Context): void {
  const measured = fixes.filter(({ between }) => !between);
  const tell = (what: string, jumps: readonly PositionJump[]): void => {
    if (jumps.length === 0) return;
    const { from, to, length } = jumps.reduce((worst, jump) => (jump.length > worst.length + 1 ? jump : worst));
    const more =
      jumps.length > 1
        ? `; there are ${jumps.length} jumps, at shot points ${numberList(jumps.map((jump) => jump.to))}`
        : '';
    context.warn(
      `${name}: the ${what} jumps by ${Math.round(length)} between shot points ${from} and ${to}${more}; the positions are used as they are, so check them`,
    );
  };
  const allowed = Math.max(5, moveup / 2);
  const jumps = positionJumps(measured, (fix) => fix, allowed);
  const near = new Set(jumps.map(({ to }) => to));
  tell("source's position", jumps);
  tell(
    "cable's position",
    positionJumps(measured, cableCentre, 2 * allowed).filter(({ to }) => !near.has(to)),
  );
  context.report.results.positionJumps = jumps.map((jump) => ({ ...jump, length: Number(jump.length.toFixed(1)) }));
  const tangled = measured.filter(({ cable }) => cable?.turnsAt !== undefined);
  if (tangled.length > 0)
    context.warn(
      `${name}: groups are out of order along the cable in ${plural(tangled.length, 'shot')}, first at group ${tangled[0].cable?.turnsAt} of shot point ${tangled[0].point}; ` +
        'channel n still gets the position of group n, which @{checkOffsets} tests on the near channels',
    );
}

function cableOf(
  { delivery, fixes }: LoggedLine,
  sailed: readonly Fix[],
  { given, channels, distances }: Spread,
  context: Context,
): CableModel | undefined {
  const { groups, cables, positions } = delivery;
  if (!groups)
    return (
      distances &&
      TrailingCable.behind(sailed, given.positiveAhead, (record) => distances.stepped(record), distances.reach)
    );
  const count = groups.last - groups.first + 1;
  if (channels > count && (given.missing ?? 'stop') === 'stop')
    throw new UspError(`it has ${plural(count, 'group')} a shot, but the records have ${channels} channels`, {
      where: positions?.name,
      hint: `If the groups are the first channels, @{missing} drop kills the rest. Otherwise take their traces out first, as with usp window --traces ${channels - count + 1}:${channels}.`,
    });
  if (channels < count)
    context.warn(
      `${positions?.name} has ${count} groups a shot, but the records have only ${plural(channels, 'channel')}, which take groups ` +
        `${given.reverseChannels ? `${groups.last} down to ${groups.last - channels + 1}` : `${groups.first} to ${groups.first + channels - 1}`}; @{checkOffsets} shows whether that is right`,
    );
  const reach = fixes.reduce(
    (most, fix) =>
      fix.cable && !fix.between ? Math.max(most, fix.cable.reach + distanceBetween(fix, fix.cable.origin)) : most,
    0,
  );
  return new RecordedCable(
    cables,
    channels,
    given.reverseChannels ? groups.last : groups.first,
    given.reverseChannels ? -1 : 1,
    reach,
  );
}

function navigate(
  logged: LoggedLine,
  kept: readonly LoggedShot[],
  spread: Spread,
  context: Context,
): Omit<PlacedLine, 'track'> & { labels: Labels; placeOf(shot: LoggedShot): number } {
  const { given, channels } = spread;
  const name = logged.delivery.positions?.name ?? '';
  const listed = logged.delivery.positions?.rows.flatMap(({ point }) => point ?? []) ?? [];
  const step = pointStep(kept.map(({ point }) => point)) ?? pointStep(listed) ?? 1;
  const inOrder = (a: Fix, b: Fix): number => Math.sign(step) * (a.point - b.point);
  const shots = logged.shots.flatMap((shot, at) => (shot?.fix ? [{ fix: shot.fix, record: logged.numbers[at] }] : []));
  const [first] = shots;
  shots.sort((a, b) => inOrder(a.fix, b.fix));
  const cable = cableOf(logged, logged.fixes.toSorted(inOrder), spread, context);
  const map = cable && NavigatedMap.of(shots, first.fix, cable, channels, given.positiveAhead);
  if (!cable || !map)
    throw new UspError('the boat does not move, so the line has no direction', {
      where: name,
      hint: 'Check its positions.',
    });

  const fixes = shots.map(({ fix }) => fix);
  const sailed = moveupOf(fixes) || moveupOf(logged.fixes);
  const moveup = given.sourceInterval || (sailed ? planned(sailed) : undefined);
  const spacing = given.groupInterval || groupSpacing(cable, first, channels);
  const diInterval = given.diInterval || (spacing ? spacing / 2 : moveup);
  if (!diInterval)
    throw new UsageError('one trace gives no spacing for the CDPs', { hint: 'Give it with @{diInterval}.' });
  if (given.sourceInterval && Math.abs(sailed / given.sourceInterval - 1) > 0.2)
    context.warn(
      `${name} puts the shots ${planned(sailed)} apart, but @{sourceInterval} is ${given.sourceInterval}; check that both are in one unit`,
    );
  const intervals = { giInterval: given.giInterval || spacing || diInterval, diInterval };
  context.resolve(intervals);
  const span = [fixes[0].point, fixes[fixes.length - 1].point].sort((a, b) => a - b);
  warnOfNavigation(
    name,
    logged.fixes.filter(({ point }) => point >= span[0] && point <= span[1]),
    sailed,
    context,
  );
  return {
    map,
    indexing: gridOf(given, intervals),
    labels: new Labels(kept[0].point, step, 1, moveup ?? diInterval),
    placeOf: ({ fix }) => (fix ? map.placeOf(fix) : 0),
  };
}

function byShotPoint(
  kept: readonly LoggedShot[],
  given: Maip2Parameters,
  context: Context,
): ReturnType<typeof navigate> {
  const increment = incrementOf(
    kept.map(({ point }) => point),
    given,
    context,
  );
  const labels = new Labels(kept[0].point, increment, 1, given.sourceInterval ?? 1);
  context.resolve({ sourcePointIncrement: increment });
  return { labels, placeOf: ({ point }) => dropFloatNoise(((point - labels.first) / increment) * labels.spacing) + 0 };
}

export function placeLine(logged: LoggedLine, spread: Spread, context: Context): PlacedLine {
  const { given, water } = spread;
  const kept = logged.shots.filter((shot) => shot !== undefined);
  const { labels, placeOf, ...rest } = logged.delivery.positions
    ? navigate(logged, kept, spread, context)
    : byShotPoint(kept, given, context);
  const placed = logged.shots.map(
    (shot): PlacedShot | undefined =>
      shot && { ...shot, place: placeOf(shot), waterDepth: water ? interpolate(water, shot.point) : shot.waterDepth },
  );
  const track = new Track(labels, logged.numbers, undefined, placed);
  context.report.results.dropped = track.drops.map(({ firstRecord, lastRecord, count }) => ({
    firstRecord,
    lastRecord,
    count,
  }));
  const soundings = placed.flatMap((shot) =>
    shot?.waterDepth === undefined ? [] : [{ at: shot.place, value: shot.waterDepth }],
  );
  if (soundings.length === 0 && given.waterAt)
    throw new UsageError('@{waterAt} needs water depths', { hint: 'Give them in the log, or with @{waterCards}.' });
  if (soundings.length > 0 && soundings.length < kept.length)
    context.note(`water depths are interpolated for the ${plural(kept.length - soundings.length, 'shot')} without one`);
  // On a line of even steps, cards reach past the shots and are read as they are without a log.
  const measured = soundings.length > 0 && (rest.map !== undefined || !water);
  return { ...rest, track, soundings: measured ? soundings.sort((a, b) => a.at - b.at) : undefined };
}
