// --horizon: checks each surface against the controls, and puts it in samples on their line numbers.
import { type SampleAxis } from '../../core/axis';
import { sharedFloats } from '../../core/bytes';
import type { Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import {
  placesOver,
  lastIndex,
  spreadOver,
  thinned,
  toLines,
  toWorld,
  type Affine,
  type BinGrid,
  type Footprint,
} from '../../core/grid';
import { plural, Range, rangeOf, significant } from '../../core/numbers';
import { surfaceValueAt, type NamedSurface, type Surface } from '../../core/surface';
import type { GriddingJob } from '../../geophysics/gridding/gridder';
import { fillHoles, horizonsAt, type GriddedHorizon } from '../../geophysics/gridding/horizons';
import { Horizon, looksLikeSeconds } from '../../services/horizon';
import { checkSystems } from '../../services/meeting';

type LineNumbers = readonly [li: number, di: number];
/** The output is looked at in this many places each way, or in the square of it along a line. */
const PROBES = 64;
/** Messages call it this, since it lies on the output's grid but in the controls' domain. */
const FIELD = 'the field being gridded';

/** The plane through a function's values at three places. */
function affineOf(map: (li: number, di: number) => readonly [x: number, y: number]): Affine {
  const [x0, y0] = map(0, 0);
  const [xAtLi, yAtLi] = map(1, 0);
  const [xAtDi, yAtDi] = map(0, 1);
  return { x0, xPerLi: xAtLi - x0, xPerDi: xAtDi - x0, y0, yPerLi: yAtLi - y0, yPerDi: yAtDi - y0 };
}

function onNodes({ grid, values }: Surface, linesAt: (li: number, di: number) => LineNumbers): GriddedHorizon {
  const toNode = affineOf((li, di) => {
    const [line, column] = linesAt(li, di);
    return [(column - grid.di.first) / grid.di.step, (line - grid.li.first) / grid.li.step];
  });
  return { values, rows: grid.li.count, columns: grid.di.count, toNode };
}

/** The ways in which a surface can be laid on the grid, the most direct first. Their values still have holes. */
function placings(surface: Surface, grid: BinGrid): GriddedHorizon[] {
  const ways: GriddedHorizon[] = [];
  const own = surface.grid;
  const { world, path } = grid;
  // A 2D line's own number is arbitrary.
  const oneLine = own.li.count === 1 && grid.li.count === 1;
  if (!surface.unnumbered) ways.push(onNodes(surface, (li, di) => [oneLine ? own.li.first : li, di]));
  const ownWorld = own.world;
  if (ownWorld && world) ways.push(onNodes(surface, (li, di) => toLines(ownWorld, ...toWorld(world, li, di))));
  else if (ownWorld && path) {
    const values = Float32Array.from(path.x, (x, cell) => surfaceValueAt(surface, { x, y: path.y[cell] }));
    ways.push(onNodes({ grid, values }, (li, di) => [li, di]));
  }
  return ways;
}

/** The value at the nearest node; NaN in a hole, or more than a node's step outside. */
function nearestValue({ values, rows, columns, toNode }: GriddedHorizon, [li, di]: LineNumbers): number {
  const [column, row] = toWorld(toNode, li, di);
  if (!(row > -1 && row < rows && column > -1 && column < columns)) return NaN;
  const node = (at: number, count: number): number => Math.max(0, Math.min(count - 1, Math.round(at)));
  return values[node(row, rows) * columns + node(column, columns)];
}

/** In the controls' unit, and placed as suits the output. */
function surfaceOn(named: NamedSurface, output: Footprint, axis: SampleAxis, context: Context): Surface {
  try {
    return new Horizon(named, output, axis, context).surface;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    // For vi3d, a horizon that does not suit the controls is bad input (exit 1), and no wrong call.
    const { message, where, hint } = error;
    throw new UspError(message.replace(`${where}: `, ''), { where, hint });
  }
}

function checkRange(name: string, { min, max }: Range, axis: SampleAxis): void {
  const { start, step = 1, count } = axis;
  const end = start + step * (count - 1);
  if (max > start && min < end && !looksLikeSeconds(max, axis)) return;
  const [from, to] = [min, max].map((value) => significant(value, 6));
  const hint =
    max <= 0
      ? 'Times and depths count downward, so leave out @{keepSign}, or give a horizon below the datum.'
      : 'A horizon is taken in the unit of the controls: ms, not seconds, for time. @{surfaceUnit} states another.';
  throw new UspError(
    `this horizon lies from ${from} to ${to}, but the samples run from ${start} to ${significant(end, 6)}`,
    {
      where: name,
      hint,
    },
  );
}

type Probes = Record<'controls' | 'cells', LineNumbers[]>;

const covers =
  (way: GriddedHorizon) =>
  (place: LineNumbers): boolean =>
    !Number.isNaN(nearestValue(way, place));

/** The most direct way of placing the surface that reaches a control or the output. */
function choosePlacing({ name, surface }: NamedSurface, grid: BinGrid, { controls, cells }: Probes): GriddedHorizon {
  const ways = placings(surface, grid);
  if (ways.length === 0) {
    throw new UspError('this horizon is placed by x and y alone, and the output has no coordinates', {
      where: name,
      hint: 'Give @{like}, or @{tie} three times.',
    });
  }
  const way = ways.find((each) => controls.some(covers(each)) || cells.some(covers(each)));
  if (!way) {
    const span = ({ li, di }: BinGrid): string =>
      `LI ${li.first} to ${lastIndex(li)} and DI ${di.first} to ${lastIndex(di)}`;
    throw new UspError('this horizon has no value at any control, nor anywhere on the output', {
      where: name,
      hint: surface.unnumbered
        ? 'Check that both are in one coordinate system.'
        : `It spans ${span(surface.grid)}, and the output spans ${span(grid)}.`,
    });
  }
  if (way !== ways[0]) checkSystems({ name, crs: surface.grid.crs }, { name: FIELD, crs: grid.crs });
  return way;
}

function reportHoles(name: string, way: GriddedHorizon, { controls, cells }: Probes, context: Context): void {
  const [bare, open] = [controls, cells].map((places) => places.filter((place) => !covers(way)(place)));
  if (bare.length + open.length > 0) {
    const [li, di] = (bare[0] ?? open[0]).map((number) => significant(number, 8));
    const parts = [
      bare.length > 0 && `at ${bare.length} of the ${plural(controls.length, 'control')}`,
      open.length > 0 && `on ${significant((100 * open.length) / cells.length, 2)}% of the output`,
    ];
    context[bare.length > 0 ? 'warn' : 'note'](
      `${name} has holes ${parts.filter(Boolean).join(' and ')}, as at LI ${li}, DI ${di}; they are filled from their edges`,
    );
  }
}

function fitHorizon(
  named: NamedSurface,
  axis: SampleAxis,
  grid: BinGrid,
  probes: Probes,
  context: Context,
): GriddedHorizon {
  const { name } = named;
  const output: Footprint = { name: FIELD, numbering: 'lines', places: placesOver(grid, PROBES), crs: grid.crs };
  const way = choosePlacing({ name, surface: surfaceOn(named, output, axis, context) }, grid, probes);
  checkRange(name, rangeOf([...probes.controls, ...probes.cells].map((place) => nearestValue(way, place))), axis);
  reportHoles(name, way, probes, context);
  const values = sharedFloats(way.values.length);
  way.values.forEach((value, at) => (values[at] = (value - axis.start) / (axis.step ?? 1)));
  fillHoles(values, way.rows, way.columns);
  return { ...way, values };
}

/** Places spread over the output. */
function probesOf({ grid, places }: Pick<GriddingJob, 'grid' | 'places'>): LineNumbers[] {
  if (places) return spreadOver(places.li.length, PROBES ** 2).map((at) => [places.li[at], places.di[at]]);
  const most = grid.li.count === 1 || grid.di.count === 1 ? PROBES ** 2 : PROBES;
  const [lines, columns] = [grid.li, grid.di].map((axis) => thinned(axis, most));
  return lines.flatMap((line) => columns.map((column): LineNumbers => [line, column]));
}

/** The horizons from the top down, whatever order they were given in. */
export function fitHorizons(
  surfaces: readonly NamedSurface[],
  job: GriddingJob,
  axis: SampleAxis,
  context: Context,
): GriddedHorizon[] {
  const { grid } = job;
  const controls = Array.from(job.controls.li, (line, control): LineNumbers => [line, job.controls.di[control]]);
  const cells = probesOf(job);
  const places = [...controls, ...cells];
  const found = new Float64Array(2);
  const fitted = surfaces.map((named) => {
    const horizon = fitHorizon(named, axis, grid, { controls, cells }, context);
    let total = 0;
    for (const place of places) {
      horizonsAt([horizon], ...place, found);
      total += found[0];
    }
    return { name: named.name, horizon, total };
  });
  fitted.sort((a, b) => a.total - b.total);
  fitted.slice(1).forEach((lower, above) => {
    const upper = fitted[above];
    const crossing = places.find((place) => horizonsAt([upper.horizon, lower.horizon], ...place, found));
    if (!crossing) return;
    const [line, column] = crossing.map((number) => significant(number, 8));
    context.warn(
      `${lower.name} crosses ${upper.name}, as at LI ${line}, DI ${column}; where it would lie above, it is cut off by ${upper.name}`,
    );
  });
  return fitted.map(({ horizon }) => horizon);
}
