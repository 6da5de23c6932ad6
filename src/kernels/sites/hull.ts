// The convex hull of some points, and the nearest place on it.
import { fractionAlong, turn, type PlanePoints } from './sites';

/** Between points `from` and `to`. */
export interface EdgePlace {
  from: number;
  to: number;
  fraction: number;
}

/** The place on a convex ring of points that is nearest to (x, y), which must lie outside the edge after `ring[start]`. */
export function nearestOnRing(
  points: PlanePoints,
  ring: ArrayLike<number>,
  start: number,
  x: number,
  y: number,
): EdgePlace {
  for (let edge = start, heading = 0; ;) {
    const from = ring[edge];
    const to = ring[(edge + 1) % ring.length];
    const fraction = fractionAlong(points, from, to, x, y);
    const onward = fraction > 1 ? 1 : fraction < 0 ? -1 : 0;
    edge = (edge + onward + ring.length) % ring.length;
    if (onward === 0 || onward === -heading || edge === start)
      return { from, to, fraction: Math.max(0, Math.min(1, fraction)) };
    heading = onward;
  }
}

/** The corners, anticlockwise, by Andrew's monotone chain (1979). Points in a line have two. */
export function convexHull(points: PlanePoints): number[] {
  const { x, y } = points;
  const order = new Uint32Array(x.length).map((_, point) => point).sort((a, b) => y[a] - y[b] || x[a] - x[b]);
  const chain = (sequence: Uint32Array): number[] => {
    const kept: number[] = [];
    for (const point of sequence) {
      while (kept.length > 1 && turn(points, kept[kept.length - 2], kept[kept.length - 1], x[point], y[point]) <= 0)
        kept.pop();
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  return x.length === 1 ? [0] : [...chain(order), ...chain(order.reverse())];
}

/** The nearest place on a hull of two or more corners; undefined inside it. */
export function nearestOnHull(
  points: PlanePoints,
  hull: readonly number[],
  x: number,
  y: number,
): EdgePlace | undefined {
  if (hull.length === 2) {
    const [from, to] = hull;
    return { from, to, fraction: Math.max(0, Math.min(1, fractionAlong(points, from, to, x, y))) };
  }
  for (let edge = 0, before = hull.length - 1; edge < hull.length; before = edge++)
    if (turn(points, hull[before], hull[edge], x, y) < 0) return nearestOnRing(points, hull, before, x, y);
  return undefined;
}
