// The two ways to see a gridded field: from above, and along a 2D line.
import { Gridder } from '../../src/gridding/gridder';
import type { GriddingJob } from '../../src/gridding/job';
import { sliceOf } from '../../src/gridding/slice';
import { Range } from '../../src/numbers';
import type { PlotAxis } from '../../src/plot/axis';
import { CONTROL_DOT, CONTROL_LINE, drawControlDots, drawControlLines } from '../../src/plot/controls';
import type { Style } from '../../src/plot/look';
import { drawMask, HATCH, HATCH_PATTERN } from '../../src/plot/mask';
import type { Page } from '../../src/plot/page';
import type { Frame } from '../../src/plot/panel';
import type { LabelledAxis } from '../../src/plot/quantities';
import { Section } from '../../src/plot/section';
import { axisAlong, type Sheet } from '../../src/plot/sheet';
import { INK } from '../../src/plot/svg';
import { groundAxes } from '../../src/plot/surface';
import { withUnit } from '../../src/plot/wording';
import { indexAt, type LineRange } from '../../src/velocity/grid';
import type { Level } from '../plot/level';

const MOST_CELLS = 400;
export const GROWN = { fill: HATCH, stroke: INK, 'stroke-width': 1 };
const [LI, DI] = ['In-line (LI)', 'Cross-line (DI)'];

export interface Scene {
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
  const [low, high] = [Math.min(axis.from, axis.to), Math.max(axis.from, axis.to)];
  const [near, margin, range] = [0.25 * (high - low), 0.012 * (high - low), new Range()];
  for (const at of controls) if (at > low - near && at < high + near) range.add(at);
  const [from, to] = [Math.min(low, range.min - margin), Math.max(high, range.max + margin)];
  return axis.from < axis.to ? { ...axis, from, to } : { ...axis, from: to, to: from };
}

export function drawFieldSlice({ job, styleFor }: Scene, level: Level): Drawn {
  const { grid, values, radii, controlValues } = sliceOf(job, level.sample, MOST_CELLS);
  const { li, di } = job.controls;
  const sheetOf = (cell: (at: number) => number): Sheet => {
    return { x: indexes(grid.di), y: indexes(grid.li), valueAt: (column, row) => cell(row * grid.di.count + column) };
  };
  const [sheet, range] = [sheetOf((at) => values[at]), new Range()];
  for (const value of values) range.add(value);
  const style = styleFor(sheet, range);
  const { axes, aspect } = groundAxes({ sheet, across: DI, up: LI, cell: [grid.cellX, grid.cellY] });
  const draw = (frame: Frame): string[] => [
    ...style.draw(frame),
    ...grownArea(
      sheetOf((at) => radii[at] - job.weighting.radius),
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

export function drawFieldSection({ job, samples, styleFor }: Scene): Drawn {
  const { grid, controls, weighting } = job;
  const along = grid.li.count === 1 ? 'di' : 'li';
  const [gridder, section] = [new Gridder(job), new Section<{ at: number; radius: number }>(controls.sampleCount)];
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
  const grown = { x: sheet.x, y: [y.from, y.to], valueAt: (column: number) => radii[column] - weighting.radius };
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
