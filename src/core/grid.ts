// Where traces lie: by their line numbers, and on the ground.
import type { LengthUnit } from './axis';
import { UsageError } from './errors';
import { commonDivisor, defined, parseNumber, Range } from './numbers';

/** Evenly stepped line (LI) or depth (DI) indexes. */
export interface LineRange {
  first: number;
  step: number;
  count: number;
}

/** The ground distance from one DI (x) and from one LI (y) to the next. */
export interface CellSize {
  cellX: number;
  cellY: number;
}

/** Easting and northing from line numbers: x = x0 + xPerLi × LI + xPerDi × DI, and y likewise. Either handedness. */
export interface Affine {
  x0: number;
  xPerLi: number;
  xPerDi: number;
  y0: number;
  yPerLi: number;
  yPerDi: number;
}

/** A survey's cells, which are numbered from 0, line after line. A 2D line has one LI. */
export interface BinGrid extends Partial<CellSize> {
  /** In-lines. */
  li: LineRange;
  /** Cross-lines, or the CDPs of a 2D line. */
  di: LineRange;
  world?: Affine;
  /** In place of `world` for a single line, which may be crooked: each cell's easting and northing, or NaN. */
  path?: { x: Float64Array; y: Float64Array };
  /** Such as `EPSG:23031`. */
  crs?: string;
}

/** Where something lies on a survey. What is not known is NaN. */
export interface Place {
  li: number;
  di: number;
  x: number;
  y: number;
}

export const noPlace = (): Place => ({ li: NaN, di: NaN, x: NaN, y: NaN });

/** As much of where an input lies as is needed to lay another on it. */
export interface Footprint {
  /** For messages. */
  name: string;
  /** What its line numbers are: in-lines and cross-lines, a 2D line's CDPs, or only record and trace numbers. */
  numbering: 'lines' | 'cdps' | 'counted' | 'none';
  /** Some hundreds, spread over it. */
  places: readonly Place[];
  /** They are only its first, as for a pipe. */
  partial?: boolean;
  crs?: string;
  /** Of x and y. */
  groundUnit?: LengthUnit | 'degrees';
}

/** A grid whose distances are known. */
export type CellGrid = BinGrid & CellSize;

/** Stops short of `limit` where the step does not land on it. */
export function rangeTo(first: number, limit: number, step: number): LineRange {
  return { first, step, count: Math.floor((limit - first) / step) + 1 };
}

export const indexAt = ({ first, step }: LineRange, position: number): number => first + position * step;
export const lastIndex = (axis: LineRange): number => indexAt(axis, axis.count - 1);
/** The position, from 0, that is nearest a value; −1 if the value lies over half a step outside. */
export function nearestIn({ first, step, count }: LineRange, value: number): number {
  const position = Math.round((value - first) / step);
  return position >= 0 && position < count ? position + 0 : -1;
}

export const cellCount = ({ li, di }: BinGrid): number => li.count * di.count;

/** The number of the cell that has these line numbers. */
export const cellAt = ({ li, di }: BinGrid, line: number, column: number): number =>
  ((line - li.first) / li.step) * di.count + (column - di.first) / di.step;

/** The line numbers of a cell. */
export const linesOfCell = ({ li, di }: BinGrid, cell: number): [li: number, di: number] => [
  indexAt(li, Math.floor(cell / di.count)),
  indexAt(di, cell % di.count),
];

export function toWorld(world: Affine, li: number, di: number): [x: number, y: number] {
  return [world.x0 + world.xPerLi * li + world.xPerDi * di, world.y0 + world.yPerLi * li + world.yPerDi * di];
}

/** A cell's line numbers, with its coordinates where the grid has them. */
export function placeOfCell(grid: BinGrid, cell: number): Place {
  const [li, di] = linesOfCell(grid, cell);
  const [x = NaN, y = NaN] = grid.world ? toWorld(grid.world, li, di) : [grid.path?.x[cell], grid.path?.y[cell]];
  return { li, di, x, y };
}

/** Places on at most `lines` in-lines and as many cross-lines, or the square of that along a single line. */
export function placesOver(grid: BinGrid, lines: number): Place[] {
  const most = grid.li.count === 1 || grid.di.count === 1 ? lines ** 2 : lines;
  const columns = spreadOver(grid.di.count, most);
  return spreadOver(grid.li.count, most).flatMap((row) =>
    columns.map((column) => placeOfCell(grid, row * grid.di.count + column)),
  );
}

export function distance({ cellX, cellY }: CellSize, liOffset: number, diOffset: number): number {
  const x = diOffset * cellX;
  const y = liOffset * cellY;
  return Math.sqrt(x * x + y * y);
}

/** At most `count` of an axis's indexes, evenly spread and with both ends. */
export function thinned(axis: LineRange, count: number): number[] {
  const length = Math.min(count, axis.count);
  return Array.from({ length }, (_, i) => indexAt(axis, Math.round((i * (axis.count - 1)) / Math.max(1, length - 1))));
}

/** The same for the positions, from 0, of `total` things. */
export const spreadOver = (total: number, count: number): number[] =>
  thinned({ first: 0, step: 1, count: total }, count);

/** The evenly stepped numbers that take in all those that it is shown. */
class NumberSurvey {
  readonly range: Range = new Range();
  #first: number = NaN;
  #step: number = 0;

  add(number: number): void {
    if (this.range.empty) this.#first = number;
    this.range.add(number);
    this.#step = commonDivisor(number - this.#first, this.#step);
  }

  get numbers(): LineRange {
    return rangeTo(this.range.min, this.range.max, this.#step || 1);
  }
}

/** A single line of more cells than this is given no path. */
export const LONGEST_PATH = 2 ** 22;
/** Cells that lie further than this share of a cell from the fitted plane, by RMS, are on no regular grid. */
export const LARGEST_MISFIT = 0.5;

/** Finds a `BinGrid` from the line numbers and coordinates of its cells, in any order. Its memory does not grow with a 3D survey. */
export class GridSurvey {
  readonly #li: NumberSurvey = new NumberSurvey();
  readonly #di: NumberSurvey = new NumberSurvey();
  /** The means of LI, DI, x and y, and the sums of the products of their deviations (Welford's update). */
  readonly #mean: Float64Array = new Float64Array(4);
  readonly #products: Float64Array = new Float64Array(16);
  readonly #deviation: Float64Array = new Float64Array(4);
  #located: number = 0;
  /** LI, DI, x and y of each cell, for as long as all lie on one line. */
  #path?: number[] = [];

  /** (0, 0) is a trace without coordinates. */
  add(li: number, di: number, x: number = 0, y: number = 0): void {
    if (!Number.isInteger(li) || !Number.isInteger(di)) return;
    this.#li.add(li);
    this.#di.add(di);
    if ((x === 0 && y === 0) || !Number.isFinite(x + y)) return;
    const path = this.#path;
    if (path && ((li !== (path[0] ?? li) && di !== path[1]) || path.length > 4 * LONGEST_PATH)) this.#path = undefined;
    else if (path && (li !== path.at(-4) || di !== path.at(-3))) path.push(li, di, x, y);
    this.locate(li, di, x, y);
  }

  /** Adds a point to the fit alone. */
  locate(li: number, di: number, x: number, y: number): void {
    const deviation = this.#deviation;
    deviation[0] = li - this.#mean[0];
    deviation[1] = di - this.#mean[1];
    deviation[2] = x - this.#mean[2];
    deviation[3] = y - this.#mean[3];
    const share = 1 / ++this.#located;
    for (let a = 0; a < 4; a++) {
      this.#mean[a] += deviation[a] * share;
      for (let b = a; b < 4; b++) this.#products[4 * a + b] += deviation[a] * deviation[b] * (1 - share);
    }
  }

  /** The least-squares plane through the coordinates, and their RMS distance from it; none for cells in a line. */
  fit(): { world: Affine; misfit: number } | undefined {
    const sum = (a: number, b: number): number => this.#products[4 * a + b];
    const determinant = sum(0, 0) * sum(1, 1) - sum(0, 1) ** 2;
    if (!(determinant > 1e-9 * sum(0, 0) * sum(1, 1))) return undefined;
    const [x, y] = [2, 3].map((axis) => {
      const perLi = (sum(0, axis) * sum(1, 1) - sum(1, axis) * sum(0, 1)) / determinant;
      const perDi = (sum(1, axis) * sum(0, 0) - sum(0, axis) * sum(0, 1)) / determinant;
      const origin = this.#mean[axis] - perLi * this.#mean[0] - perDi * this.#mean[1];
      return { origin, perLi, perDi, squares: sum(axis, axis) - perLi * sum(0, axis) - perDi * sum(1, axis) };
    });
    return {
      world: { x0: x.origin, xPerLi: x.perLi, xPerDi: x.perDi, y0: y.origin, yPerLi: y.perLi, yPerDi: y.perDi },
      misfit: Math.sqrt(Math.max(0, x.squares + y.squares) / this.#located),
    };
  }

  grid(): BinGrid | undefined {
    if (this.#li.range.empty) return undefined;
    const grid = { li: this.#li.numbers, di: this.#di.numbers };
    if (grid.li.count === 1 || grid.di.count === 1) return defined({ ...grid, path: this.#pathOn(grid) });
    const { world, misfit = 0 } = this.fit() ?? {};
    if (!world) return grid;
    const cellX = Math.hypot(world.xPerDi, world.yPerDi);
    const cellY = Math.hypot(world.xPerLi, world.yPerLi);
    const regular = misfit < LARGEST_MISFIT * Math.min(cellX * grid.di.step, cellY * grid.li.step);
    return regular ? { ...grid, cellX, cellY, world } : grid;
  }

  #pathOn(grid: BinGrid): BinGrid['path'] {
    const points = this.#path;
    if (!points?.length || cellCount(grid) > LONGEST_PATH) return undefined;
    const [x, y] = [2, 3].map((axis) => {
      const values = new Float64Array(cellCount(grid)).fill(NaN);
      for (let at = 0; at < points.length; at += 4)
        values[cellAt(grid, points[at], points[at + 1])] = points[at + axis];
      return values;
    });
    return { x, y };
  }
}

/** The plane through three or more ties, each typed as `IL,XL,X,Y`. */
export function worldFromTies(ties: readonly string[]): { world: Affine; misfit: number } {
  const survey = new GridSurvey();
  const hint = 'Give @{tie} three times, for corners of the survey, each as in-line,cross-line,easting,northing.';
  for (const tie of ties) {
    const [li, di, x, y, ...more] = tie.split(',').map(parseNumber);
    if (!Number.isInteger(li) || !Number.isInteger(di) || x === undefined || y === undefined || more.length > 0)
      throw new UsageError(`"${tie}" is not two whole line numbers and two coordinates`, { where: '@{tie}', hint });
    survey.locate(li as number, di as number, x, y);
  }
  const fit = survey.fit();
  const area = fit && fit.world.xPerDi * fit.world.yPerLi - fit.world.xPerLi * fit.world.yPerDi;
  if (fit && Math.abs(area ?? 0) > 1e-9) return fit;
  throw new UsageError('the ties must be three or more points that do not lie in a line', { where: '@{tie}', hint });
}

/** The line numbers, whole or not, at an easting and northing. */
export function toLines(
  { x0, xPerLi, xPerDi, y0, yPerLi, yPerDi }: Affine,
  x: number,
  y: number,
): [li: number, di: number] {
  const determinant = xPerLi * yPerDi - xPerDi * yPerLi;
  return [((x - x0) * yPerDi - (y - y0) * xPerDi) / determinant, ((y - y0) * xPerLi - (x - x0) * yPerLi) / determinant];
}
