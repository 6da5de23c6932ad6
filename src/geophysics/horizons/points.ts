// A surface from points that have only x and y: on the grid that they were exported from, if they lie on one.
import { UspError } from '../../core/errors';
import { GridSurvey, toLines, toWorld, type Affine } from '../../core/grid';
import type { Messages } from '../../core/host';
import { Range, significant } from '../../core/numbers';
import { SurfaceBuilder, type Surface } from '../../core/surface';
import { crossProduct, dotProduct, lengthOf, rasterGrid, resampled, shapeOver, type Vector } from './raster';

export interface Points {
  x: Float64Array;
  y: Float64Array;
  /** NaN where there is none. */
  values: Float32Array;
}

/** The points whose surroundings are searched for the grid's two steps. */
const SEEDS = 12;
/** A point lies on a node if it is within this share of a cell, and within the rounding of a header. */
const NODE_SLACK = 0.15;
const ROUNDING = 1.5;

/** The shortest step from a seed to another point; with `besides`, the shortest that leaves that line. */
function shortestStep({ x, y }: Points, besides?: Vector): Vector | undefined {
  const [alongX, alongY] = besides ?? [0, 0];
  const clearance = (alongX ** 2 + alongY ** 2) / 2;
  let best: Vector | undefined;
  let least = Infinity;
  for (let seed = x.length >> 5; seed < x.length; seed += Math.ceil(x.length / SEEDS)) {
    for (let other = 0; other < x.length; other++) {
      const dx = x[other] - x[seed];
      const dy = y[other] - y[seed];
      const square = dx * dx + dy * dy;
      if (square >= least || square === 0 || Math.abs(alongX * dy - alongY * dx) < clearance) continue;
      best = [dx, dy];
      least = square;
    }
  }
  return best;
}

/** The grid whose nodes the points lie nearest. Its steps are refitted over ever more of them, as rounding adds up. */
function fitNodes(points: Points, across: Vector, up: Vector): Affine {
  const { x, y } = points;
  const middle = x.length >> 1;
  let world = { x0: x[middle], xPerDi: across[0], xPerLi: up[0], y0: y[middle], yPerDi: across[1], yPerLi: up[1] };
  for (let reach = 2.5, beyond = true; beyond && reach < 1e6; reach *= 3) {
    const survey = new GridSurvey();
    beyond = false;
    for (let nth = 0; nth < x.length; nth++) {
      const [li, di] = toLines(world, x[nth], y[nth]);
      if (Math.abs(li) > reach || Math.abs(di) > reach) beyond = true;
      else survey.locate(Math.round(li), Math.round(di), x[nth], y[nth]);
    }
    world = survey.fit()?.world ?? world;
  }
  return world;
}

/** The share of the points that are the corner of a whole cell, without which nothing lies between them. */
function wholeCellShare(lines: Int32Array, columns: Int32Array): number {
  const key = (li: number, di: number): number => li * 2 ** 26 + di;
  const nodes = Float64Array.from(lines, (li, nth) => key(li, columns[nth])).sort();
  let cells = 0;
  for (let nth = 0, above = 0; nth < nodes.length; nth++) {
    const wanted = nodes[nth] + key(1, 0);
    while (nodes[above] < wanted) above++;
    if (nodes[nth + 1] === nodes[nth] + 1 && nodes[above] === wanted && nodes[above + 1] === wanted + 1) cells++;
  }
  return cells / nodes.length;
}

function onNodes(points: Points, where: string): Surface | undefined {
  const { x, y, values } = points;
  const first = shortestStep(points);
  const second = first && shortestStep(points, first);
  if (!first || !second) return undefined;
  const slant = Math.round(dotProduct(first, second) / dotProduct(first, first));
  const square: Vector = [second[0] - slant * first[0], second[1] - slant * first[1]];
  const [along, other] = Math.abs(first[0]) >= Math.abs(first[1]) ? [first, square] : [square, first];
  const across: Vector = along[0] < 0 ? [-along[0], -along[1]] : along;
  const world = fitNodes(points, across, crossProduct(across, other) < 0 ? [-other[0], -other[1]] : other);
  const slack = Math.min(ROUNDING, NODE_SLACK * lengthOf(first));
  const lines = new Int32Array(x.length);
  const columns = new Int32Array(x.length);
  const spans = { li: new Range(), di: new Range() };
  for (let nth = 0; nth < x.length; nth++) {
    const [li, di] = toLines(world, x[nth], y[nth]);
    lines[nth] = Math.round(li);
    columns[nth] = Math.round(di);
    const [east, north] = toWorld(world, lines[nth], columns[nth]);
    if (!(Math.hypot(east - x[nth], north - y[nth]) <= slack)) return undefined;
    spans.li.add(lines[nth]);
    spans.di.add(columns[nth]);
  }
  if (wholeCellShare(lines, columns) < 0.25) return undefined;
  const builder = new SurfaceBuilder(where);
  for (let nth = 0; nth < x.length; nth++) {
    const li = lines[nth] - spans.li.min + 1;
    const di = columns[nth] - spans.di.min + 1;
    builder.add(li, di, values[nth], x[nth], y[nth]);
  }
  const surface = builder.finish({});
  // The builder takes (0, 0) for no coordinates, but here it is a place like any other.
  const [x0, y0] = toWorld(world, spans.li.min - 1, spans.di.min - 1);
  return { ...surface, grid: { ...surface.grid, world: { ...world, x0, y0 } }, unnumbered: true };
}

/** The points follow each other along a line, which may bend but does not fold back. */
function isLine({ x, y }: Points): boolean {
  const stepTo = (nth: number): Vector => [x[nth] - x[nth - 1], y[nth] - y[nth - 1]];
  let length = 0;
  for (let nth = 1; nth < x.length; nth++) {
    length += lengthOf(stepTo(nth));
    if (nth > 1 && dotProduct(stepTo(nth), stepTo(nth - 1)) <= 0.5 * lengthOf(stepTo(nth)) * lengthOf(stepTo(nth - 1)))
      return false;
  }
  return length < 2 * Math.hypot(x[x.length - 1] - x[0], y[y.length - 1] - y[0]);
}

function asLine({ x, y, values }: Points): Surface {
  const grid = { li: { first: 1, step: 1, count: 1 }, di: { first: 1, step: 1, count: x.length }, path: { x, y } };
  return { grid, values, unnumbered: true };
}

/** From west to east, each place once. */
function sortedPoints({ x, y, values }: Points, where: string): Points {
  const sorted = Uint32Array.from(x.keys()).sort((a, b) => x[a] - x[b] || y[a] - y[b]);
  const order = sorted.filter((point, nth) => {
    const last = sorted[nth - 1];
    if (x[point] !== x[last] || y[point] !== y[last]) return true;
    if (Object.is(values[point], values[last])) return false;
    throw new UspError(`it has two values at x ${x[point]}, y ${y[point]}, and a surface has one`, {
      where,
      hint: 'Keep one horizon in the file, or name each in a first column.',
    });
  });
  return {
    x: Float64Array.from(order, (point) => x[point]),
    y: Float64Array.from(order, (point) => y[point]),
    values: Float32Array.from(order, (point) => values[point]),
  };
}

/** A few points would give a grid too coarse to draw. */
const LEAST_NODES = 100 ** 2;

async function triangulated(points: Points, where: string, messages: Messages): Promise<Surface> {
  const { x, y, values } = points;
  const extent = { x: new Range(), y: new Range() };
  const coords = new Float64Array(2 * x.length);
  for (let nth = 0; nth < x.length; nth++) {
    coords[2 * nth] = x[nth];
    coords[2 * nth + 1] = y[nth];
    extent.x.add(x[nth]);
    extent.y.add(y[nth]);
  }
  const { triangles, halfedges } = new (await import('delaunator')).default(coords);
  if (triangles.length === 0) return asLine(points);
  const width = extent.x.max - extent.x.min;
  const height = extent.y.max - extent.y.min;
  const nodes = Math.max(LEAST_NODES, x.length);
  const step = significant(Math.max(Math.sqrt((width * height) / nodes), (width + height) / nodes), 2);
  messages.note(`the points of ${where} lie on no grid, so they are joined by triangles`);
  const grid = rasterGrid(shapeOver(extent, step));
  const mesh = { coords, values, triangles, halfedges };
  return { ...resampled({ grid, values, mesh, unnumbered: true }, grid), mesh };
}

export async function surfaceOfPoints(points: Points, where: string, messages: Messages): Promise<Surface> {
  if (points.x.length > 3 && isLine(points)) return asLine(points);
  // Two values at one place make the builder name line numbers that the file does not have, so sorting comes first.
  const sorted = sortedPoints(points, where);
  return onNodes(sorted, where) ?? triangulated(sorted, where, messages);
}
