// A line on the map, in words and characters: its course, shot spacing and feather.
import { spreadOver, thinned } from '../../core/grid';
import { Range, significant } from '../../core/numbers';
import { featherOf, type LineMap } from '../../geophysics/marine/line-map';
import { distanceBetween, median, type MapPoint } from '../../geophysics/marine/smooth-line';
import type { Shot } from '../../geophysics/marine/track';
import type { LineJob } from './job';
import type { LineTally } from './stamper';

export interface ShotOnMap {
  shot: Shot;
  source: MapPoint;
  /** Some of the groups, evenly spread over the channels. */
  groups: MapPoint[];
  /** Degrees clockwise from north. */
  course: number;
  feather: number;
}

const MOST_SHOTS = 600;
const GROUPS_SHOWN = 48;
/** The course is taken over this many shots each way. */
const COURSE_SHOTS = 8;

const sourceOf = ({ fix, place }: Shot, map: LineMap): MapPoint => {
  const { x, y } = fix ?? map.pointAt(place);
  return { x, y };
};

/** The distance to each of this run's shots from the one before. */
export function shotSpacings(
  { line, share }: LineJob,
  { counts }: LineTally,
  map: LineMap,
): { shot: Shot; spacing: number }[] {
  const first = share?.first ?? 0;
  const shots = line.shots(first + counts.records).slice(Math.max(0, first - 1));
  return shots
    .slice(1)
    .map((shot, at) => ({ shot, spacing: distanceBetween(sourceOf(shot, map), sourceOf(shots[at], map)) }));
}

/** This run's shots, evenly thinned. */
export function shotsOnMap({ line, share }: LineJob, { counts }: LineTally, map: LineMap): ShotOnMap[] {
  const channels = spreadOver(line.channels, GROUPS_SHOWN);
  return thinned({ first: share?.first ?? 0, step: 1, count: counts.records }, MOST_SHOTS).map((nth) => {
    const shot = line.track.shot(nth);
    const layout = map.layout(shot);
    const groups = channels.map((c) => ({ x: layout.x[c], y: layout.y[c] }));
    const source = sourceOf(shot, map);
    // The CDP line swings with the feather, so the course is taken from the sources.
    const last = line.track.keptOf(nth + 1 + COURSE_SHOTS) - 1;
    const reach = Math.max(1, Math.min(COURSE_SHOTS, nth, last - nth));
    const from = line.track.shot(Math.max(0, nth - reach));
    const to = line.track.shot(Math.min(last, nth + reach));
    const [start, end] = [from, to].sort((a, b) => a.place - b.place).map((each) => sourceOf(each, map));
    const course =
      distanceBetween(start, end) > 0
        ? (Math.atan2(end.x - start.x, end.y - start.y) * 180) / Math.PI
        : map.azimuthAt(shot.place);
    return { shot, source, groups, course, feather: featherOf(layout, course) };
  });
}

export const midpointOf = (source: MapPoint, group: MapPoint): MapPoint => ({
  x: (source.x + group.x) / 2,
  y: (source.y + group.y) / 2,
});

export function extentOf(shots: readonly ShotOnMap[]): { x: Range; y: Range } {
  const extent = { x: new Range(), y: new Range() };
  for (const { x, y } of shots.flatMap(({ source, groups }) => [source, ...groups])) {
    extent.x.add(x);
    extent.y.add(y);
  }
  return extent;
}

const COLUMNS = 72;
const ROWS = 18;

/** North is up, and a character is twice as high as it is wide. */
function characterMap(shots: readonly ShotOnMap[]): string[] {
  const { x, y } = extentOf(shots);
  const cell = Math.max((x.max - x.min) / (COLUMNS - 1), (y.max - y.min) / (2 * (ROWS - 1))) || 1;
  const rows = Array.from({ length: Math.round((y.max - y.min) / cell / 2) + 1 }, () =>
    Array<string>(COLUMNS).fill(' '),
  );
  const mark = (point: MapPoint, sign: string): void => {
    rows[Math.round((y.max - point.y) / cell / 2)][Math.round((point.x - x.min) / cell)] = sign;
  };
  for (const { groups } of shots) for (const group of groups) mark(group, '.');
  for (const { source, groups } of shots) for (const group of groups) mark(midpointOf(source, group), '+');
  for (const { source } of shots) mark(source, '*');
  mark(shots[0].source, 'S');
  return [
    `Map, north up, ${significant(cell, 2)} to a column: * track from S, + midpoints, . cables`,
    ...rows.map((row) => `  ${row.join('')}`.trimEnd()),
  ];
}

/** The least, the greatest and the median. */
export function spreadOf(values: readonly number[], unit: string): string {
  const range = new Range();
  values.forEach((value) => range.add(value));
  const [min, max, usual] = [range.min, range.max, median(values)].map((value) => Number(value.toFixed(1)) + 0);
  return min === max ? `${min}${unit}` : `${min} to ${max}${unit}, median ${usual}`;
}

export function formatMap(job: LineJob, tally: LineTally): string {
  const { map } = job.line.given;
  if (!map) return '';
  const unit = job.metric ? ' m' : ' ft';
  const shots = shotsOnMap(job, tally, map);
  const spacings = shotSpacings(job, tally, map).map(({ spacing }) => spacing);
  const at = ({ source, course }: ShotOnMap): string =>
    `${source.x.toFixed(1)}, ${source.y.toFixed(1)} on a course of ${Math.round(course + 360) % 360} degrees`;
  const { across } = tally;
  return [
    `On the map${job.crs ? ` (${job.crs})` : ''}`,
    `  First source: ${at(shots[0])}`,
    `  Last source: ${at(shots[shots.length - 1])}`,
    spacings.length > 0 && `  Shot spacing: ${spreadOf(spacings, unit)}`,
    `  Feather angle: ${spreadOf(
      shots.map(({ feather }) => feather),
      ' degrees',
    )} (positive with the tail to starboard)`,
    !across.empty &&
      `  Midpoints: ${Math.round(across.min) + 0} to ${Math.round(across.max) + 0}${unit} to starboard of the CDP line`,
    ...characterMap(shots),
  ]
    .filter(Boolean)
    .join('\n');
}
