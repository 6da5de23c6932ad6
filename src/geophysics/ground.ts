// Where the line numbers lie on the ground, from ties or from coordinates.
import { UsageError, UspError } from '../core/errors';
import { GridSurvey, LARGEST_MISFIT, toWorld, worldFromTies, type Affine, type CellSize } from '../core/grid';
import type { Messages } from '../core/host';
import { Range, rangeOf, significant } from '../core/numbers';
import { Track, type LocatedPoints } from './track';

/** A 3D survey has a `world`, and a 2D line a `track`. */
export interface Ground extends Partial<CellSize> {
  /** What it came from, for messages. */
  source: string;
  world?: Affine;
  track?: Track;
  /** The RMS distance of the coordinates from the `world`. */
  misfit?: number;
  /** Why the coordinates are no grid. It stops a run that cannot do without them. */
  fault?: UspError;
}

/** In degrees from a right angle. Three ties fit any plane, so only this shows a mistyped one. */
const SKEW = { suspect: 2, impossible: 30 };
/** As many digits as rounded coordinates can bear out. */
const CELL_DIGITS = 4;

export const twoDigits = (value: number): number => significant(Math.abs(value) < 5e-4 ? 0 : value, 2);

type GridFit = Required<Pick<Ground, 'world' | 'misfit'>>;

/** Has a `fault` where the points miss the grid, or its lines are more than `mostSkew` degrees from square. */
function checkGridFit(
  source: string,
  { world, misfit }: GridFit,
  hint: string,
  messages: Messages,
  mostSkew: number = SKEW.impossible,
): Ground {
  const { xPerDi, yPerDi, xPerLi, yPerLi } = world;
  const cellX = significant(Math.hypot(xPerDi, yPerDi), CELL_DIGITS);
  const cellY = significant(Math.hypot(xPerLi, yPerLi), CELL_DIGITS);
  const radians = Math.atan2(Math.abs(xPerDi * yPerLi - yPerDi * xPerLi), Math.abs(xPerDi * xPerLi + yPerDi * yPerLi));
  const angle = (180 / Math.PI) * radians;
  const meeting = `the in-lines and cross-lines meet at ${angle.toFixed(1)}°`;
  const why = !(misfit < LARGEST_MISFIT * Math.min(cellX, cellY))
    ? `their misfit to the best one, of cells ${cellX} by ${cellY}, is ${twoDigits(misfit)} (RMS)`
    : 90 - angle > mostSkew && meeting;
  if (why) return { source, fault: new UspError(`${source} lie on no regular grid: ${why}`, { hint }) };
  if (90 - angle > SKEW.suspect) messages.warn(`by ${source}, ${meeting}, not at 90°; check them`);
  return { source, world, misfit, cellX, cellY };
}

const TIE_HINT = 'Check each @{tie}: it is in-line,cross-line,easting,northing.';

/** For a grid that distances are measured on, which must therefore be nearly square. */
export function groundOfTies(ties: readonly string[], messages: Messages): Ground {
  const ground = checkGridFit('the ties', worldFromTies(ties), TIE_HINT, messages);
  if (ground.fault) throw ground.fault;
  return ground;
}

/** For placing alone, which works at any angle. Undefined where no tie is given. */
export function tiedWorld(ties: readonly string[] | undefined, messages: Messages): Affine | undefined {
  if (!ties?.length) return undefined;
  const { world, fault } = checkGridFit('the ties', worldFromTies(ties), TIE_HINT, messages, 90);
  if (fault) throw new UsageError(fault.message, { hint: TIE_HINT });
  return world;
}

/** `source` names the coordinates. Points that have none, or all the same, say nothing. */
export function groundOfPoints(points: LocatedPoints, source: string, messages: Messages): Ground {
  const { li, di, x, y } = points;
  const track = Track.through(points);
  if (track)
    return { source, track, [track.along === 'di' ? 'cellX' : 'cellY']: significant(track.spacing, CELL_DIGITS) };
  const survey = new GridSurvey();
  const east = new Range();
  const north = new Range();
  for (let at = 0; at < li.length; at++) {
    if (Number.isNaN(x[at] + li[at])) continue;
    survey.locate(li[at], di[at], x[at], y[at]);
    east.add(x[at]);
    north.add(y[at]);
  }
  const fit = survey.fit();
  if (!fit || east.min === east.max || north.min === north.max) return { source };
  let worst = 0;
  let furthest = 0;
  for (let at = 0; at < li.length; at++) {
    const [fittedX, fittedY] = toWorld(fit.world, li[at], di[at]);
    const square = (fittedX - x[at]) ** 2 + (fittedY - y[at]) ** 2;
    if (!(square > furthest)) continue;
    furthest = square;
    worst = at;
  }
  const hint =
    `The furthest from it is at LI ${li[worst]}, DI ${di[worst]}. ` +
    'Mend the coordinates or the line numbers, or place the grid with @{tie}.';
  return checkGridFit(source, fit, hint, messages);
}

/** The points whose own coordinates are not where the ground has their line numbers, and the furthest of them. */
export function disagreement(points: LocatedPoints, ground: Ground): { astray: number; furthest: number } {
  const { world, track, cellX = 0, cellY = 0 } = ground;
  const { li, di, x, y } = points;
  let astray = 0;
  let furthest = 0;
  for (let at = 0; at < li.length; at++) {
    const place = world ? toWorld(world, li[at], di[at]) : track?.pointAt(points[track.along][at]);
    const away = place ? Math.hypot(place[0] - x[at], place[1] - y[at]) : 0;
    if (!(away > 2 * Math.max(cellX, cellY))) continue;
    astray++;
    furthest = Math.max(furthest, away);
  }
  return { astray, furthest: twoDigits(furthest) };
}

/** A point further from a survey than this share of its size belongs to some other survey. */
export const OFF_SURVEY = 0.05;

export const allLocated = ({ x }: Pick<LocatedPoints, 'x'>): boolean => !x.some(Number.isNaN);

/** Most of the points lie on the survey by their coordinates, but elsewhere on its ground by their line numbers. */
export function isNumberedOtherwise(points: LocatedPoints, survey: LocatedPoints, ground: Ground): boolean {
  const { x, y } = points;
  if (!allLocated(points) || 2 * disagreement(points, ground).astray <= x.length) return false;
  const east = rangeOf(survey.x);
  const north = rangeOf(survey.y);
  const margin = OFF_SURVEY * Math.hypot(east.max - east.min, north.max - north.min);
  const within = ({ min, max }: Range, at: number): boolean => at > min - margin && at < max + margin;
  return 2 * x.filter((_, at) => within(east, x[at]) && within(north, y[at])).length > x.length;
}
