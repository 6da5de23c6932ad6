// The picture of a gridded field: a slice, or a 2D line's section, with its controls.
import type { Context } from '../../core/context';
import { cellCount, indexAt, lastIndex, type CellGrid, type LineRange } from '../../core/grid';
import { plural, Range, rangeOf } from '../../core/numbers';
import { likelyLengthUnit } from '../../core/velocity-rule';
import { Gridder, type GriddingJob } from '../../geophysics/gridding/gridder';
import { sliceOf } from '../../geophysics/gridding/slice';
import type { PlotAxis } from '../../plot/axis';
import { onGround } from '../../plot/ground';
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
import { gridOfShare, type CubeOutput, type CubePlan } from './cube';
import type { Vi3dParameters } from './parameters';
import { newPlace } from './trace-order';

const MOST_CELLS = 400;
const GROWN = { fill: HATCH, stroke: INK, 'stroke-width': 1 };
const LI = 'In-line (LI)';
const DI = 'Cross-line (DI)';

interface Scene {
  /** Its grid is the part that is drawn. */
  job: GriddingJob;
  plan: CubePlan;
  /** The output's traces that are drawn, with `end` left out. */
  share: { first: number; end: number };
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
  const range = rangeOf(controls.filter((at) => at > low - near && at < high + near));
  const from = Math.min(low, range.min - margin);
  const to = Math.max(high, range.max + margin);
  return axis.from < axis.to ? { ...axis, from, to } : { ...axis, from: to, to: from };
}

/** −1 off the grid. */
function cellNear({ li, di }: CellGrid, line: number, column: number): number {
  const row = Math.round((line - li.first) / li.step);
  const across = Math.round((column - di.first) / di.step);
  return row >= 0 && row < li.count && across >= 0 && across < di.count ? row * di.count + across : -1;
}

/** 1 for each cell of a slice that stands for a trace of the output, which may be ragged. */
function coverage(grid: CellGrid, { plan, share }: Scene): Uint8Array {
  const covered = new Uint8Array(cellCount(grid));
  if (!plan.like || plan.like.twoDimensional) return covered.fill(1);
  const place = newPlace();
  for (let trace = share.first; trace < share.end; trace++) {
    plan.order.describe(trace, place);
    if (!place.padding) covered[cellNear(grid, place.li, place.di)] = 1;
  }
  return covered;
}

/** Gives the output's samples of a gridded trace, valid until the next call. */
function finisher({ description, convertQuietly }: CubePlan): (gridded: Float32Array) => Float32Array {
  const samples = new Float32Array(description.axis.count);
  return (gridded) => {
    convertQuietly?.(gridded, samples);
    return convertQuietly ? samples : gridded;
  };
}

function drawFieldSlice(scene: Scene, level: Level): Drawn {
  const { job, plan, styleFor } = scene;
  const finish = plan.convertQuietly && finisher(plan);
  const { grid, values, radii, controlValues } = sliceOf(
    { ...job, places: undefined },
    level.sample,
    MOST_CELLS,
    finish,
  );
  const covered = coverage(grid, scene);
  const { li, di } = job.controls;
  const sheetOf = (cell: (at: number) => number): Sheet => {
    return { x: indexes(grid.di), y: indexes(grid.li), valueAt: (column, row) => cell(row * grid.di.count + column) };
  };
  const sheet = sheetOf((at) => (covered[at] ? values[at] : NaN));
  const style = styleFor(sheet, rangeOf(values.filter((_, at) => covered[at])));
  const { axes, aspect } = groundAxes({ sheet, across: DI, up: LI, cell: [grid.cellX, grid.cellY] });
  const draw = (frame: Frame): string[] => [
    ...style.draw(frame),
    ...grownArea(
      sheetOf((at) => covered[at] * (radii[at] - job.method.radius)),
      frame,
    ),
    ...(style.colours ? drawControlDots({ x: di, y: li, values: controlValues }, style.colours, frame) : []),
  ];
  const panel = { ...style, x: widened(axes.x, di), y: widened(axes.y, li), draw };
  const unit = (plan.like ?? plan.input).reader?.lengthUnit;
  const laid = grid.world && onGround(panel, { world: grid.world, unit });
  return {
    what: level.name,
    radii: radii.filter((_, at) => covered[at]),
    aspect: laid?.aspect ?? aspect,
    facts: style.facts,
    panels: [laid?.panel ?? panel],
    legend: [{ label: 'Control', shape: 'dot', style: CONTROL_DOT }],
  };
}

/** A line's traces by their numbers along it, each with the place at which it is gridded. */
function* tracesAlong(
  { job, plan, share }: Scene,
  along: 'li' | 'di',
): Generator<[at: number, li: number, di: number]> {
  const { grid, places } = job;
  if (!places) {
    for (let nth = 0; nth < grid[along].count; nth++) {
      const at = indexAt(grid[along], nth);
      yield along === 'di' ? [at, grid.li.first, at] : [at, at, grid.di.first];
    }
    return;
  }
  const place = newPlace();
  const traces = new Map<number, number>();
  for (let trace = share.first; trace < share.end; trace++) {
    plan.order.describe(trace, place);
    if (!place.padding) traces.set(place[along], trace);
  }
  for (const [at, trace] of [...traces].sort(([a], [b]) => a - b)) yield [at, places.li[trace], places.di[trace]];
}

function drawFieldSection(scene: Scene): Drawn {
  const { job, plan, samples, styleFor } = scene;
  const { grid, controls, method } = job;
  const along = grid.li.count === 1 || plan.like?.twoDimensional ? 'di' : 'li';
  /** A 2D line that crosses a 3D survey has no controls on it. */
  const crossing = grid.li.count > 1 && along === 'di';
  const gridder = new Gridder(job);
  const section = new Section<{ at: number; radius: number }>(plan.description.axis.count);
  const finish = finisher(plan);
  for (const [at, li, di] of tracesAlong(scene, along)) {
    if (!section.wantsNext()) continue;
    const { samples: trace, radius } = gridder.at(li, di);
    section.add({ at, radius }, finish(trace));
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
    ...(crossing ? [] : drawControlLines(controls[along], frame)),
  ];
  return {
    what: plan.like?.twoDimensional
      ? 'along the line'
      : along === 'di'
        ? `in-line ${grid.li.first}`
        : `cross-line ${grid.di.first}`,
    radii,
    facts: [...style.facts, section.thinning],
    panels: [{ ...style, x: axisAlong(along === 'di' ? 'CDP (DI)' : LI, sheet.x, true), y, draw }],
    legend: [!crossing && { label: 'Control', shape: 'line', style: CONTROL_LINE }],
  };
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
  plan: CubePlan,
  cube: CubeOutput | undefined,
  given: Pick<Vi3dParameters, 'slice'>,
  context: Context,
): Page {
  const { input, description, order } = plan;
  const share = cube ?? { first: 0, end: order.firstOf(order.recordCount) };
  const job = { ...whole, grid: gridOfShare(plan, share.first, share.end) };
  const sampleCount = description.axis.count;
  const samples = labelledAxis(description);
  const lengthUnit = description.lengthUnit ?? (input.values.max >= 1400 ? likelyLengthUnit(input.values) : undefined);
  const quantity = velocityLabel({ ...description, lengthUnit }, input.values);
  const styleFor: Scene['styleFor'] = (sheet, range) =>
    styleOf({ sheet, range, gather: false, quantity: () => quantity }, { view: 'velocity' });
  const scene = { job, plan, share, samples, styleFor };

  const oneLine = plan.like?.twoDimensional || whole.grid.li.count === 1 || whole.grid.di.count === 1;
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
