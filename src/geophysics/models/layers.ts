// A model that has only horizons is made of the layers between them.
import { extentOf, type Box, type Contour } from './model';

export function reversed(points: Contour): Contour {
  return points.map((_, at) => points[points.length - 2 - at + 2 * (at % 2)]);
}

export function joined(parts: readonly ArrayLike<number>[]): Contour {
  const points = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (points.set(part, at), at + part.length), 0);
  return points;
}

/** The first point, from 0, at which a horizon turns back in x; −1 if it never does. */
export function overturnOf(horizon: Contour): number {
  const sense = horizon[horizon.length - 2] < horizon[0] ? -1 : 1;
  for (let at = 2; at < horizon.length; at += 2) if (sense * (horizon[at] - horizon[at - 2]) < 0) return at / 2;
  return -1;
}

/** The horizon from left to right, continued level to a border that it does not reach. */
export function borderToBorder(horizon: Contour, { left, right }: Box): Contour {
  const last = horizon.length - 2;
  const points = horizon[last] < horizon[0] ? reversed(horizon) : horizon;
  return joined([
    points[0] > left ? [left, points[1]] : [],
    points,
    points[last] < right ? [right, points[last + 1]] : [],
  ]);
}

/** The x of the first corner of `one` that lies on the wrong `side` (1 below, −1 above) of `other`. */
function strayCorner(one: Contour, other: Contour, side: number, tolerance: number): number | undefined {
  for (let at = 0, to = 2; at < one.length; at += 2) {
    const x = one[at];
    while (to + 2 < other.length && other[to] < x) to += 2;
    // On a vertical step a horizon has no one depth.
    if (
      other[to - 2] === other[to] ||
      (other[to] === x && other[to + 2] === x) ||
      one[at + 2] === x ||
      one[at - 2] === x
    )
      continue;
    const z = other[to - 1] + ((other[to + 1] - other[to - 1]) * (x - other[to - 2])) / (other[to] - other[to - 2]);
    if (side * (one[at + 1] - z) > tolerance) return x;
  }
  return undefined;
}

/** An x at which the lower horizon is above the upper one by more than digitizing explains. */
export function crossingOf(upper: Contour, lower: Contour, { top, bottom }: Box): number | undefined {
  const tolerance = 1e-5 * (bottom - top);
  return strayCorner(upper, lower, 1, tolerance) ?? strayCorner(lower, upper, -1, tolerance);
}

/** The horizons with the top and bottom borders around them, where they are not horizons already. */
export function withBorders(horizons: readonly Contour[], { left, right, top, bottom }: Box): Contour[] {
  const level = (z: number): Contour[] => [Float64Array.of(left, z, right, z)];
  return [
    ...(extentOf(horizons.slice(0, 1)).bottom > top ? level(top) : []),
    ...horizons,
    ...(extentOf(horizons.slice(-1)).top < bottom ? level(bottom) : []),
  ];
}

export function layersBetween(horizons: readonly Contour[]): Contour[] {
  return horizons.slice(1).map((lower, index) => joined([horizons[index], reversed(lower)]));
}
