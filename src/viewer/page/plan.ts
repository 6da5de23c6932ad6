// A survey from above: north up where its coordinates are known, and by line numbers where they are not.
import type { LengthUnit } from '../../core/axis';
import { toLines, toWorld, type BinGrid } from '../../core/grid';
import type { Box } from '../../geophysics/models/model';
import { withUnit } from '../../plot/svg';
import { boxOfCells, centreOf, scaledAbout } from './frame';
import type { AxisName } from './pen';
import type { PlotPoint } from './plot';
import { finiteRange } from './raster';

export interface PlanAxes {
  across: AxisName;
  down: AxisName;
  home: Box;
  equalScales: boolean;
}

export interface Plan {
  axes: PlanAxes;
  /** The survey's outer corners. */
  corners: PlotPoint[];
  placeOf(li: number, di: number): PlotPoint;
  linesAt(place: PlotPoint): [li: number, di: number];
}

/** With a little room, and with the greater values at the top. */
function boxAround(points: readonly (readonly number[])[]): Box {
  const x = finiteRange(points.map(([each]) => each));
  const y = finiteRange(points.map(([, each]) => each));
  const least = Math.max(x.max - x.min, y.max - y.min) / 1000 || 1;
  const box = { left: x.min - least, right: x.max + least, top: y.max + least, bottom: y.min - least };
  return scaledAbout(box, centreOf(box), 1.06, 1.06);
}

export function groundAxes(points: readonly (readonly number[])[], unit: LengthUnit | undefined): PlanAxes {
  const across = { label: withUnit('Easting', unit) };
  return { across, down: { label: withUnit('Northing', unit) }, home: boxAround(points), equalScales: true };
}

export function planOf(grid: BinGrid, unit: LengthUnit | undefined): Plan {
  const { world } = grid;
  const placeOf = (li: number, di: number): PlotPoint => (world ? toWorld(world, li, di) : [di, li]);
  const { left, right, top, bottom } = boxOfCells(grid.di, grid.li);
  const corners = [placeOf(top, left), placeOf(top, right), placeOf(bottom, right), placeOf(bottom, left)];
  const numbered = {
    across: { label: grid.li.count > 1 ? 'Cross-line' : 'CDP', whole: true },
    down: { label: 'In-line', whole: true },
    home: boxAround(corners),
    equalScales: false,
  };
  return {
    axes: world ? groundAxes(corners, unit) : numbered,
    corners,
    placeOf,
    linesAt: ([x, y]) => (world ? toLines(world, x, y) : [y, x]),
  };
}
