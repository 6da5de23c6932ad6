// A surface as mapping packages hold it: rows of nodes from an origin, with no line numbers.
import { UsageError, UspError } from '../../core/errors';
import { cellCount, indexAt, lastIndex, toWorld, type Affine, type BinGrid } from '../../core/grid';
import type { Messages } from '../../core/host';
import { defined, Range, significant } from '../../core/numbers';
import { MAX_SURFACE_CELLS, nodeSpacing, surfaceValueAt, type Surface } from '../../core/surface';

export type Vector = readonly [x: number, y: number];

export interface RasterShape {
  columns: number;
  rows: number;
  /** The first node. */
  origin: Vector;
  /** From a node to the one in the next column, and to the one in the next row. */
  across: Vector;
  up: Vector;
}

export interface Raster extends RasterShape {
  /** NaN where there is none. */
  valueAt(column: number, row: number): number;
}

export const lengthOf = ([x, y]: Vector): number => Math.hypot(x, y);
export const crossProduct = (a: Vector, b: Vector): number => a[0] * b[1] - a[1] * b[0];
export const dotProduct = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1];

export function nodeAt({ origin, across, up }: RasterShape, column: number, row: number): Vector {
  return [origin[0] + column * across[0] + row * up[0], origin[1] + column * across[1] + row * up[1]];
}

/** Its rows are LIs and its columns DIs, both from 1. */
export function rasterGrid(shape: RasterShape): BinGrid {
  const { columns, rows, across, up } = shape;
  const [x0, y0] = nodeAt(shape, -1, -1);
  return {
    li: { first: 1, step: 1, count: rows },
    di: { first: 1, step: 1, count: columns },
    cellX: lengthOf(across),
    cellY: lengthOf(up),
    world: { x0, xPerLi: up[0], xPerDi: across[0], y0, yPerLi: up[1], yPerDi: across[1] },
  };
}

/** Why a surface has no place on the ground as a grid. */
function notOnTheGround({ grid, places }: Surface): UsageError {
  if (grid.li.count === 1 || grid.di.count === 1) {
    return new UsageError(
      `the map is a single line${grid.path ? '' : ' without coordinates'}, and this format holds a grid`,
      {
        hint: `Write a .csv${grid.path ? ' or .xyz' : ''} table, or give @{tie} three times to say where its survey lies.`,
      },
    );
  }
  return places ? new UsageError("the map's coordinates lie on no regular grid", { hint: TIE_HINT }) : noCoordinates();
}

const TIE_HINT = 'Give @{tie} three times, for corners of the survey, each as in-line,cross-line,easting,northing.';

export const noCoordinates = (): UsageError =>
  new UsageError('the map has no coordinates, which this format needs', { hint: TIE_HINT });

export function rasterOf(surface: Surface): Raster {
  const { grid, values } = surface;
  const { li, di, world } = grid;
  if (!world) throw notOnTheGround(surface);
  return {
    columns: di.count,
    rows: li.count,
    origin: toWorld(world, li.first, di.first),
    across: [world.xPerDi * di.step, world.yPerDi * di.step],
    up: [world.xPerLi * li.step, world.yPerLi * li.step],
    valueAt: (column, row) => values[row * di.count + column],
  };
}

function withAxesSwapped({ columns, rows, origin, across, up, valueAt }: Raster): Raster {
  return {
    columns: rows,
    rows: columns,
    origin,
    across: up,
    up: across,
    valueAt: (column, row) => valueAt(row, column),
  };
}

export function withRowsReversed(raster: Raster): Raster {
  const { rows, up, valueAt } = raster;
  return {
    ...raster,
    origin: nodeAt(raster, 0, rows - 1),
    up: [-up[0], -up[1]],
    valueAt: (column, row) => valueAt(column, rows - 1 - row),
  };
}

/** The same nodes, with the rows counted to the left of the columns' direction, as north lies to the left of east. */
export const rightHanded = (raster: Raster): Raster =>
  crossProduct(raster.across, raster.up) < 0 ? withRowsReversed(raster) : raster;

/** The same nodes, with the columns counted as nearly eastward, and the rows as nearly northward, as they can be. */
export function eastward(raster: Raster): Raster {
  const eastness = (step: Vector): number => Math.abs(step[0]) / lengthOf(step);
  const turned = eastness(raster.up) > eastness(raster.across) ? withAxesSwapped(raster) : raster;
  return rightHanded(turned.across[0] < 0 ? withAxesSwapped(withRowsReversed(withAxesSwapped(turned))) : turned);
}

/** A fit to rounded coordinates is never quite square. Nodes may move this share of a cell to make it so. */
const NEGLIGIBLE = 0.02;

/** The raster with square corners and its columns at this angle from east, if that hardly moves a node. */
export function squaredAt(raster: Raster, radians: number): Raster | undefined {
  const { columns, rows } = raster;
  const width = lengthOf(raster.across);
  const height = lengthOf(raster.up);
  const across: Vector = [width * Math.cos(radians), width * Math.sin(radians)];
  const up: Vector = [-height * Math.sin(radians), height * Math.cos(radians)];
  // The middle stays where it is, as a fit is best there.
  const middle = nodeAt(raster, (columns - 1) / 2, (rows - 1) / 2);
  const origin = nodeAt({ ...raster, origin: middle, across, up }, (1 - columns) / 2, (1 - rows) / 2);
  const squared = { ...raster, origin, across, up };
  const moves = [0, columns - 1].map((column) => {
    const [x, y] = nodeAt(raster, column, 0);
    const [toX, toY] = nodeAt(squared, column, 0);
    return Math.hypot(toX - x, toY - y);
  });
  return Math.max(...moves) <= NEGLIGIBLE * Math.min(width, height) ? squared : undefined;
}

/** The eastings and northings that a grid's nodes span. */
export function groundExtent({ li, di }: BinGrid, world: Affine): { x: Range; y: Range } {
  const extent = { x: new Range(), y: new Range() };
  for (const line of [li.first, lastIndex(li)]) {
    for (const column of [di.first, lastIndex(di)]) {
      const [x, y] = toWorld(world, line, column);
      extent.x.add(x);
      extent.y.add(y);
    }
  }
  return extent;
}

/** The north-up nodes, at whole multiples of `step`, that cover an extent. */
export function shapeOver({ x, y }: { x: Range; y: Range }, step: number): RasterShape {
  const west = Math.floor(x.min / step);
  const south = Math.floor(y.min / step);
  return {
    columns: Math.max(2, Math.ceil(x.max / step) - west + 1),
    rows: Math.max(2, Math.ceil(y.max / step) - south + 1),
    origin: [west * step, south * step],
    across: [step, 0],
    up: [0, step],
  };
}

export function checkCellCount(columns: number, rows: number, where?: string): void {
  if (columns * rows <= MAX_SURFACE_CELLS) return;
  throw new UspError(`a grid of ${columns} × ${rows} nodes is too large for a surface`, {
    where,
    hint: `The most is ${MAX_SURFACE_CELLS} nodes. Check the header and the coordinates.`,
  });
}

/** For a format that cannot hold the surface's own grid. `why` says so, to the user. */
export function northUp(surface: Surface, why: string, messages: Messages): Raster {
  const own = eastward(rasterOf(surface));
  const squared = squaredAt(own, 0);
  if (squared && own.columns > 1 && own.rows > 1) return squared;
  const world = surface.grid.world as Affine;
  const step = significant(Math.min(...nodeSpacing(surface.grid, world)), 3);
  const shape = shapeOver(groundExtent(surface.grid, world), step);
  checkCellCount(shape.columns, shape.rows);
  messages.note(`${why}, so the map is resampled to north-up, on ${shape.columns} × ${shape.rows} nodes ${step} apart`);
  return {
    ...shape,
    valueAt(column, row) {
      const [x, y] = nodeAt(shape, column, row);
      return surfaceValueAt(surface, { x, y });
    },
  };
}

/** A surface's values at the nodes of another grid, which is placed on the ground. */
export function resampled(surface: Surface, grid: BinGrid): Surface {
  const { li, di } = grid;
  checkCellCount(di.count, li.count);
  const values = new Float32Array(cellCount(grid));
  for (let row = 0; row < li.count; row++) {
    for (let nth = 0; nth < di.count; nth++) {
      // To and fro, so that each node lies beside the last, where a search among triangles starts.
      const column = row % 2 ? di.count - 1 - nth : nth;
      const [x, y] = toWorld(grid.world as Affine, indexAt(li, row), indexAt(di, column));
      values[row * di.count + column] = surfaceValueAt(surface, { x, y });
    }
  }
  return defined({ ...surface, grid, values, places: undefined, mesh: undefined });
}
