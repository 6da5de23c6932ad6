// Where the line numbers lie on the ground, from ties or from coordinates.
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { GridSurvey, LARGEST_MISFIT, toWorld, worldFromTies, type Affine, type CellSize } from '../../core/grid';
import { Range, significant } from '../../core/numbers';
import { Track, type LocatedPoints } from '../../geophysics/track';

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

const brief = (value: number): number => significant(Math.abs(value) < 5e-4 ? 0 : value, 2);

function judged(source: string, world: Affine, misfit: number, hint: string, context: Context): Ground {
  const { xPerDi, yPerDi, xPerLi, yPerLi } = world;
  const cellX = significant(Math.hypot(xPerDi, yPerDi), CELL_DIGITS);
  const cellY = significant(Math.hypot(xPerLi, yPerLi), CELL_DIGITS);
  const radians = Math.atan2(Math.abs(xPerDi * yPerLi - yPerDi * xPerLi), Math.abs(xPerDi * xPerLi + yPerDi * yPerLi));
  const angle = (180 / Math.PI) * radians;
  const meeting = `the in-lines and cross-lines meet at ${angle.toFixed(1)}°`;
  const why = !(misfit < LARGEST_MISFIT * Math.min(cellX, cellY))
    ? `their misfit to the best one, of cells ${cellX} by ${cellY}, is ${brief(misfit)} (RMS)`
    : 90 - angle > SKEW.impossible && meeting;
  if (why) return { source, fault: new UspError(`${source} lie on no regular grid: ${why}`, { hint }) };
  if (90 - angle > SKEW.suspect) context.warn(`by ${source}, ${meeting}, not at 90°; check them`);
  return { source, world, misfit, cellX, cellY };
}

export function groundOfTies(ties: readonly string[], context: Context): Ground {
  const { world, misfit } = worldFromTies(ties);
  const hint = 'Check each @{tie}: it is in-line,cross-line,easting,northing.';
  const ground = judged('the ties', world, misfit, hint, context);
  if (ground.fault) throw ground.fault;
  return ground;
}

/** `source` names the coordinates. Points that have none, or all the same, say nothing. */
export function groundOfPoints(points: LocatedPoints, source: string, context: Context): Ground {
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
  return judged(source, fit.world, fit.misfit, hint, context);
}

/** Says what the fit found. */
export function reportGround({ source, world, misfit, cellX, cellY }: Ground, context: Context): void {
  if (!world || misfit === undefined) return;
  const bearing = (360 + (180 / Math.PI) * Math.atan2(world.xPerDi, world.yPerDi)).toFixed(1);
  Object.assign(context.report.results, { world, gridMisfit: misfit });
  context.note(
    `${source} give cells of ${cellX} by ${cellY}, with DI rising toward ${(Number(bearing) % 360).toFixed(1)}° ` +
      `from north; the misfit is ${brief(misfit)} (RMS)`,
  );
}

/** The controls whose own coordinates are not where the ground has their line numbers, and the furthest of them. */
export function disagreement(controls: LocatedPoints, ground: Ground): { astray: number; furthest: number } {
  const { world, track, cellX = 0, cellY = 0 } = ground;
  const { li, di, x, y } = controls;
  let astray = 0;
  let furthest = 0;
  for (let at = 0; at < li.length; at++) {
    const place = world ? toWorld(world, li[at], di[at]) : track?.pointAt(controls[track.along][at]);
    const away = place ? Math.hypot(place[0] - x[at], place[1] - y[at]) : 0;
    if (!(away > 2 * Math.max(cellX, cellY))) continue;
    astray++;
    furthest = Math.max(furthest, away);
  }
  return { astray, furthest: brief(furthest) };
}
