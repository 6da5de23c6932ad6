// The picture of a gridded field: a slice, or a 2D line's section, with its controls.
import type { Context } from '../../core/context';
import { indexAt, lastIndex, type CellGrid, type LineRange } from '../../core/grid';
import { plural, Range } from '../../core/numbers';
import { Gridder, sliceOf, type GriddingJob } from '../../geophysics/gridding/gridder';
import type { PlotAxis } from '../../plot/axis';
import { labelledAxis, levelNear, titleOf, velocityLabel, type LabelledAxis, type Level } from '../../plot/labels';
import { groundAxes } from '../../plot/map';
import {
  CONTROL_DOT,
  CONTROL_LINE,
  drawControlDots,
  drawControlLines,
  drawMask,
  HATCH,
  HATCH_PATTERN,
} from '../../plot/marks';
import type { Key, Page } from '../../plot/page';
import type { Frame } from '../../plot/panel';
import { axisAlong, Section, type Sheet } from '../../plot/sheet';
import { styleOf, type Style } from '../../plot/style';
import { formatNumber, INK, withUnit } from '../../plot/svg';
import type { CubeOutput } from './cube';
import type { ControlInput } from './input';
import type { Vi3dParameters } from './parameters';

// The two ways to see a gridded field: from above, and along a 2D line.

const MOST_CELLS = 400;
const GROWN = { fill: HATCH, stroke: INK, 'stroke-width': 1 };
const LI = 'In-line (LI)';
const DI = 'Cross-line (DI)';

interface Scene {
  job: GriddingJob;
  samples: LabelledAxis;
  styleFor(sheet: Sheet, range: Range): Style;
}

interface Drawn extends Omit<Page, 'title'> {
  what: string;
  radii: Iterable<number>;
}

const indexes = (axis: LineRange): number[] => Array.from({ length: axis.count }, (_, nth) => indexAt(axis, nth));
const grownArea = (sheet: Sheet, frame: Frame): string[] => [HATCH_PATTERN, drawMask(sheet, frame, GROWN, 'grown')];

/** Controls just outside the grid count too, so the picture takes them in. */
function widened(axis: PlotAxis, controls: Float64Array): PlotAxis {
  const low = Math.min(axis.from, axis.to);
  const high = Math.max(axis.from, axis.to);
  const near = 0.25 * (high - low);
  const margin = 0.012 * (high - low);
  const range = new Range();
  for (const at of controls) if (at > low - near && at < high + near) range.add(at);
  const from = Math.min(low, range.min - margin);
  const to = Math.max(high, range.max + margin);
  return axis.from < axis.to ? { ...axis, from, to } : { ...axis, from: to, to: from };
}

function drawFieldSlice({ job, styleFor }: Scene, level: Level): Drawn {
  const { grid, values, radii, controlValues } = sliceOf(job, level.sample, MOST_CELLS);
  const { li, di } = job.controls;
  const sheetOf = (cell: (at: number) => number): Sheet => {
    return { x: indexes(grid.di), y: indexes(grid.li), valueAt: (column, row) => cell(row * grid.di.count + column) };
  };
  const sheet = sheetOf((at) => values[at]);
  const range = new Range();
  for (const value of values) range.add(value);
  const style = styleFor(sheet, range);
  const { axes, aspect } = groundAxes({ sheet, across: DI, up: LI, cell: [grid.cellX, grid.cellY] });
  const draw = (frame: Frame): string[] => [
    ...style.draw(frame),
    ...grownArea(
      sheetOf((at) => radii[at] - job.method.radius),
      frame,
    ),
    ...(style.colours ? drawControlDots({ x: di, y: li, values: controlValues }, style.colours, frame) : []),
  ];
  return {
    what: level.name,
    radii,
    aspect,
    facts: style.facts,
    panels: [{ ...style, x: widened(axes.x, di), y: widened(axes.y, li), draw }],
    legend: [{ label: 'Control', shape: 'dot', style: CONTROL_DOT }],
  };
}

function drawFieldSection({ job, samples, styleFor }: Scene): Drawn {
  const { grid, controls, method } = job;
  const along = grid.li.count === 1 ? 'di' : 'li';
  const gridder = new Gridder(job);
  const section = new Section<{ at: number; radius: number }>(controls.sampleCount);
  for (let nth = 0; nth < grid[along].count; nth++) {
    if (!section.wantsNext()) continue;
    const place = { li: grid.li.first, di: grid.di.first, [along]: indexAt(grid[along], nth) };
    const { samples: trace, radius } = gridder.at(place.li, place.di);
    section.add({ at: place[along], radius }, trace);
  }
  const radii = section.labels.map(({ radius }) => radius);
  const sheet = section.sheet(
    section.labels.map(({ at }) => at),
    samples.start,
    samples.step,
  );
  const style = styleFor(sheet, section.range);
  const y = axisAlong(withUnit(samples.name, samples.unit), sheet.y);
  // Two rows are enough for an area that is the same all the way down.
  const grown = { x: sheet.x, y: [y.from, y.to], valueAt: (column: number) => radii[column] - method.radius };
  const draw = (frame: Frame): string[] => [
    ...style.draw(frame),
    ...grownArea(grown, frame),
    ...drawControlLines(controls[along], frame),
  ];
  return {
    what: along === 'di' ? `in-line ${grid.li.first}` : `cross-line ${grid.di.first}`,
    radii,
    facts: [...style.facts, section.thinning],
    panels: [{ ...style, x: axisAlong(along === 'di' ? 'CDP (DI)' : LI, sheet.x, true), y, draw }],
    legend: [{ label: 'Control', shape: 'line', style: CONTROL_LINE }],
  };
}

// --plot: a slice, or a 2D line's section, with the controls and the area where the radius had to grow.

/** The lines that a shard writes, or its part of the only line. */
function gridOf({ li, di, ...spacing }: CellGrid, { first, end }: CubeOutput): CellGrid {
  const part = (axis: LineRange, cells: number): LineRange => {
    return { ...axis, first: indexAt(axis, first / cells), count: (end - first) / cells };
  };
  return li.count === 1 ? { ...spacing, li, di: part(di, 1) } : { ...spacing, li: part(li, di.count), di };
}

function grownKey(radii: Iterable<number>, radius: number): Key | false {
  let largest = radius;
  for (const each of radii) largest = Math.max(largest, each);
  const label = `No control within ${formatNumber(radius)}: the radius grew, as far as ${formatNumber(largest, 3)}`;
  return largest > radius && { label, shape: 'area', style: GROWN };
}

/** Without a `cube`, as in cross-validation, the whole grid is drawn. */
export function controlsPage(
  whole: GriddingJob,
  input: ControlInput,
  cube: CubeOutput | undefined,
  given: Vi3dParameters,
  context: Context,
): Page {
  const job = cube ? { ...whole, grid: gridOf(whole.grid, cube) } : whole;
  const { sampleCount } = job.controls;
  const samples = labelledAxis(input.description);
  const quantity = velocityLabel(input.description, input.values);
  const styleFor: Scene['styleFor'] = (sheet, range) =>
    styleOf({ sheet, range, gather: false, quantity: () => quantity }, { view: 'velocity' });
  const scene = { job, samples, styleFor };

  const oneLine = whole.grid.li.count === 1 || whole.grid.di.count === 1;
  const middle = samples.start + samples.step * Math.floor(sampleCount / 2);
  const { what, radii, ...page } =
    oneLine && given.slice === undefined
      ? drawFieldSection(scene)
      : drawFieldSlice(scene, levelNear(given.slice ?? middle, samples, sampleCount, context));

  const { li, di } = job.controls;
  const within = (axis: LineRange, at: number): boolean => at >= axis.first && at <= lastIndex(axis);
  const outside = li.reduce(
    (sum, at, nth) => sum + Number(!within(job.grid.li, at) || !within(job.grid.di, di[nth])),
    0,
  );
  const grown = grownKey(radii, job.method.radius);
  return {
    ...page,
    title: titleOf(input.name, what),
    facts: [
      ...page.facts,
      `${plural(li.length, 'control')}${outside > 0 ? `, ${outside} outside the grid` : ''}`,
      job.method.kernel.role === 'weighting'
        ? `radius ${formatNumber(job.method.radius)}${grown ? '' : ', which never had to grow'}`
        : job.method.kernel.name,
    ],
    legend: [...(page.legend ?? []), grown],
  };
}
