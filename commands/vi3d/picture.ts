// --plot: a slice, or a 2D line's section, with the controls and the area where the radius had to grow.
import type { Run } from '../../src/command/run';
import type { GriddingJob } from '../../src/gridding/job';
import { plural } from '../../src/numbers';
import type { Key } from '../../src/plot/legend';
import { styleOf } from '../../src/plot/look';
import type { Page } from '../../src/plot/page';
import { lengthUnit, labelledAxis, velocityLabel } from '../../src/plot/quantities';
import { formatNumber } from '../../src/plot/wording';
import { indexAt, lastIndex, type LineRange, type CellGrid } from '../../src/velocity/grid';
import { levelNear } from '../plot/level';
import { titleOf } from '../plot/picture';
import type { CubeOutput } from './cube-output';
import type { ControlInput } from './input';
import type { Vi3dParameters } from './options';
import { drawFieldSection, drawFieldSlice, GROWN, type Scene } from './views';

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
  run: Run,
): Page {
  const job = cube ? { ...whole, grid: gridOf(whole.grid, cube) } : whole;
  const { header } = input;
  const unit = lengthUnit(header);
  const samples = labelledAxis(header, unit);
  const quantity = velocityLabel(header, input.values, unit);
  const styleFor: Scene['styleFor'] = (sheet, range) =>
    styleOf({ sheet, range, gather: false, quantity: () => quantity }, { view: 'velocity' });
  const scene = { job, samples, styleFor };

  const oneLine = whole.grid.li.count === 1 || whole.grid.di.count === 1;
  const middle = samples.start + samples.step * Math.floor(header.sampleCount / 2);
  const { what, radii, ...page } =
    oneLine && given.slice === undefined
      ? drawFieldSection(scene)
      : drawFieldSlice(scene, levelNear(given.slice ?? middle, samples, header.sampleCount, run));

  const { li, di } = job.controls;
  const within = (axis: LineRange, at: number): boolean => at >= axis.first && at <= lastIndex(axis);
  const outside = li.reduce(
    (sum, at, nth) => sum + Number(!within(job.grid.li, at) || !within(job.grid.di, di[nth])),
    0,
  );
  const grown = grownKey(radii, job.weighting.radius);
  return {
    ...page,
    title: titleOf(run.files.sources[0].name, what),
    facts: [
      ...page.facts,
      `${plural(li.length, 'control')}${outside > 0 ? `, ${outside} outside the grid` : ''}`,
      `radius ${formatNumber(job.weighting.radius)}${grown ? '' : ', which never had to grow'}`,
    ],
    legend: [...(page.legend ?? []), grown],
  };
}
