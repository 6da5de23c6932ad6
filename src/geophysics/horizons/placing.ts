// Brings a surface and a survey together: by ties that the user gives, or by the way of placing that suits both.
import type { AngularUnit } from '../../core/axis';
import { UsageError } from '../../core/errors';
import { rangeTo, toLines, toWorld, type Affine, type BinGrid, type Place } from '../../core/grid';
import type { Messages } from '../../core/host';
import { defined, Range } from '../../core/numbers';
import { nodeSpacing, pointsOf, surfaceValueAt, type Surface } from '../../core/surface';
import { resampled } from './raster';

/** Line numbers that stand for x and y. */
export const AS_COORDINATES: Affine = { x0: 0, xPerLi: 1, xPerDi: 0, y0: 0, yPerLi: 0, yPerDi: 1 };

export function inDegrees(stored: number, unit: AngularUnit | undefined): number {
  if (unit !== 'dms') return unit === 'arc seconds' ? stored / 3600 : stored;
  return Math.trunc(stored / 1e4) + Math.trunc((stored % 1e4) / 100) / 60 + (stored % 100) / 3600;
}

/** A surface with line numbers gets its coordinates from the ties, and one with coordinates alone its line numbers. */
export function tiedSurface(surface: Surface, world: Affine, messages: Messages): Surface {
  const cells = { cellX: Math.hypot(world.xPerDi, world.yPerDi), cellY: Math.hypot(world.xPerLi, world.yPerLi) };
  const settled = { places: undefined, unnumbered: undefined, ambiguous: undefined };
  if (!surface.unnumbered || surface.ambiguous)
    return defined({ ...surface, ...settled, grid: defined({ ...surface.grid, ...cells, world, path: undefined }) });
  const spans = [new Range(), new Range()];
  for (const { x, y } of pointsOf(surface)) toLines(world, x, y).forEach((number, axis) => spans[axis].add(number));
  const [li, di] = spans.map(({ min, max }) => rangeTo(Math.ceil(min - 0.1), max + 0.1, 1));
  if (!(li.count > 0 && di.count > 0))
    throw new UsageError('no bin of the survey lies on the surface', { where: '@{tie}', hint: 'Check the ties.' });
  messages.note(
    `the surface has no line numbers, so it is resampled at the ${li.count} × ${di.count} bins that the ties give`,
  );
  return defined({ ...resampled(surface, defined({ li, di, ...cells, world, crs: surface.grid.crs })), ...settled });
}

/** Whether the surface puts these line numbers more than a node away from these coordinates. */
export function liesElsewhere(
  { grid, unnumbered }: Surface,
  { li = NaN, di = NaN, x = NaN, y = NaN }: Partial<Place>,
): boolean {
  if (unnumbered || !grid.world || Number.isNaN(li + di + x + y)) return false;
  const beyond = (number: number, { first, step, count }: BinGrid['li']): number =>
    Math.max(0, first - number, number - first - step * (count - 1)) / (step * count);
  const [east, north] = toWorld(grid.world, li, di);
  // A plane through a small patch of rounded coordinates strays as it is carried beyond that patch.
  const slack = Math.max(...nodeSpacing(grid, grid.world)) + 2 * (beyond(li, grid.li) + beyond(di, grid.di));
  return (east - x) ** 2 + (north - y) ** 2 > slack ** 2;
}

/** Settles whether a surface is placed on a survey's places by line numbers or by x and y, where that is in doubt. */
export function placedOn(places: readonly Place[], surface: Surface, where: string, messages: Messages): Surface {
  const hits = (each: Surface): number => places.filter((place) => !Number.isNaN(surfaceValueAt(each, place))).length;
  if (surface.ambiguous) {
    const world = surface.unnumbered ? undefined : AS_COORDINATES;
    const other = defined({ ...surface, grid: { ...surface.grid, world }, unnumbered: !surface.unnumbered });
    if (hits(other) <= hits(surface)) return surface;
    const meaning = other.unnumbered ? 'x and y' : 'line numbers';
    messages.note(`the first two columns of ${where} fit the survey better as ${meaning}, and are taken so`);
    return other;
  }
  if (!places.some((place) => liesElsewhere(surface, place))) return surface;
  const byGround = { ...surface, unnumbered: true };
  const meets = hits(byGround) > 0;
  const choice = meets ? 'it is placed by x and y' : 'only its line numbers meet the survey, so it is placed by them';
  messages.warn(
    `${where} has other coordinates for its line numbers than the survey has; ${choice}. Check that both are of one survey`,
  );
  return meets ? byGround : { ...surface, grid: defined({ ...surface.grid, world: undefined }) };
}
