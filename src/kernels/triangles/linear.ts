// Linear interpolation: between neighbours on a line, on Delaunay triangles otherwise, and held beyond them.
import Delaunator from 'delaunator';
import type { Controls, Interpolator, InterpolatorKernel } from '../../core/kernel';
import { nearestOnRing, type EdgePlace } from '../sites/hull';
import { NearestPoints } from '../sites/nearest';
import { fractionAlong, Sites, turn, type PlanePoints } from '../sites/sites';

interface Corners {
  points: number[];
  weights: number[];
}

interface Mesh {
  cornersAt(x: number, y: number): Corners;
  neighboursOf(point: number): number[];
}

const alone = (point: number): Corners => ({ points: [point], weights: [1] });
const between = ({ from, to, fraction }: EdgePlace): Corners => ({
  points: [from, to],
  weights: [1 - fraction, fraction],
});

/** Points that stray from a line by less than this part of its length lie on it. */
const STRAIGHT = 1e-7;

/** Undefined unless the points lie in a line. */
function lineMesh(points: PlanePoints): Mesh | undefined {
  const { x, y } = points;
  if (x.length === 1) return { cornersAt: () => alone(0), neighboursOf: () => [] };
  const away = (point: number): number => (x[point] - x[0]) ** 2 + (y[point] - y[0]) ** 2;
  const far = x.reduce((furthest, _, point) => (away(point) > away(furthest) ? point : furthest), 0);
  if (x.some((_, point) => Math.abs(turn(points, 0, far, x[point], y[point])) > STRAIGHT * away(far))) return undefined;
  const along = x.map((_, point) => fractionAlong(points, 0, far, x[point], y[point]));
  const order = new Uint32Array(x.length).map((_, point) => point).sort((a, b) => along[a] - along[b]);
  const rankBefore = (place: number): number => {
    let low = 0;
    for (let high = order.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (along[order[middle]] <= place) low = middle;
      else high = middle;
    }
    return low;
  };
  return {
    cornersAt(atX, atY) {
      const rank = rankBefore(fractionAlong(points, 0, far, atX, atY));
      const from = order[rank];
      const to = order[rank + 1];
      return between({ from, to, fraction: Math.max(0, Math.min(1, fractionAlong(points, from, to, atX, atY))) });
    },
    neighboursOf(point) {
      const rank = rankBefore(along[point]);
      return [...order.subarray(Math.max(0, rank - 1), rank + 2)].filter((other) => other !== point);
    },
  };
}

const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

class Triangles implements Mesh {
  readonly #corners: Uint32Array;
  readonly #twins: Int32Array;
  readonly #hull: Uint32Array;
  readonly #rankOnHull: Map<number, number>;
  /** An edge that ends at each point: the hull's, if it lies on the hull. */
  readonly #edgeTo: Int32Array;
  readonly #nearest: NearestPoints;

  /** `exact` is `points` with coordinates in which straight rows are straight to the last bit, and so make no slivers. */
  constructor(
    private readonly points: PlanePoints,
    exact: PlanePoints,
  ) {
    const coordinates = new Float64Array(2 * exact.x.length).map((_, at) => (at % 2 ? exact.y : exact.x)[at >> 1]);
    const { triangles, halfedges, hull } = new Delaunator(coordinates);
    this.#corners = triangles;
    this.#twins = halfedges;
    this.#hull = hull;
    this.#rankOnHull = new Map(Array.from(hull, (point, rank) => [point, rank]));
    this.#edgeTo = new Int32Array(points.x.length).fill(-1);
    halfedges.forEach((twin, edge) => {
      const end = triangles[nextEdge(edge)];
      if (twin < 0 || this.#edgeTo[end] < 0) this.#edgeTo[end] = edge;
    });
    this.#nearest = new NearestPoints(points);
  }

  /** Walks from the nearest point, never from the last place, so the answer does not depend on earlier calls. */
  cornersAt(x: number, y: number): Corners {
    const corners = this.#corners;
    const [nearest] = this.#nearest.find(x, y, 1);
    if (this.#nearest.squares[0] === 0) return alone(nearest);
    let edge = Math.max(0, this.#edgeTo[nearest]);
    for (let steps = 0; steps < corners.length; steps++) {
      const first = edge - (edge % 3);
      const points = [corners[first + 2], corners[first], corners[first + 1]];
      // Triangles run clockwise. Each area lies on an edge, and belongs to the corner that faces it.
      const areas = points.map((_, side) => -turn(this.points, points[(side + 1) % 3], points[(side + 2) % 3], x, y));
      const least = Math.min(...areas);
      const total = areas[0] + areas[1] + areas[2];
      if (least >= 0) return total > 0 ? { points, weights: areas.map((area) => area / total) } : alone(nearest);
      const exit = first + areas.indexOf(least);
      edge = this.#twins[exit];
      if (edge < 0)
        return between(nearestOnRing(this.points, this.#hull, this.#rankOnHull.get(corners[exit]) ?? 0, x, y));
    }
    return alone(nearest);
  }

  neighboursOf(point: number): number[] {
    const neighbours: number[] = [];
    const first = this.#edgeTo[point];
    let edge = first;
    do {
      neighbours.push(this.#corners[edge]);
      const leaving = nextEdge(edge);
      edge = this.#twins[leaving];
      if (edge < 0) neighbours.push(this.#corners[nextEdge(leaving)]);
    } while (edge >= 0 && edge !== first);
    return neighbours;
  }
}

const meshOf = (points: PlanePoints, exact: PlanePoints): Mesh => lineMesh(points) ?? new Triangles(points, exact);

function fitLinear(controls: Controls): Interpolator {
  const sites = new Sites(controls);
  const firsts = Float64Array.from(sites.starts.subarray(0, -1), (rank) => sites.members[rank]);
  const aspect = Math.fround(controls.cellY / controls.cellX);
  const exact = { x: firsts.map((first) => controls.di[first]), y: firsts.map((first) => controls.li[first] * aspect) };
  const mesh = meshOf(sites, exact);
  /** Taking a point away changes only the triangles between its neighbours. */
  const without = (site: number, x: number, y: number): Corners => {
    const kept = mesh.neighboursOf(site);
    const subset = (all: PlanePoints): PlanePoints => ({
      x: Float64Array.from(kept, (point) => all.x[point]),
      y: Float64Array.from(kept, (point) => all.y[point]),
    });
    const { points, weights } = meshOf(subset(sites), subset(exact)).cornersAt(x, y);
    return { points: points.map((point) => kept[point]), weights };
  };
  return {
    weightsAt(x, y, leaveOut) {
      const vacated = sites.vacatedBy(leaveOut);
      const found = mesh.cornersAt(x, y);
      const { points, weights } = found.weights[found.points.indexOf(vacated)] > 0 ? without(vacated, x, y) : found;
      return sites.shareOut(points, weights, leaveOut);
    },
  };
}

export const linearInterpolator: InterpolatorKernel = {
  role: 'interpolator',
  name: 'linear',
  describe: 'Linear between neighbours on a line or on triangles, and held beyond them',
  uses: [],
  fit: fitLinear,
};
