// Velocities that are linear in x and z.
import { ringsOf, type Gradient, type Outline, type VelocityPoint } from './model';

export type { Gradient, VelocityPoint };

/** Three points in a line agree within this share, which allows for velocities typed as whole numbers. */
const AGREEMENT = 5e-4;

export function velocityAt(gradient: Gradient, x: number, z: number): number {
  return gradient.velocity + gradient.perX * (x - gradient.x) + gradient.perZ * (z - gradient.z);
}

const squaredDistance = (a: VelocityPoint, b: VelocityPoint): number => (b.x - a.x) ** 2 + (b.z - a.z) ** 2;

function alongLine(a: VelocityPoint, b: VelocityPoint): Gradient {
  const length = squaredDistance(a, b);
  const slope = length === 0 ? 0 : (b.velocity - a.velocity) / length;
  return { ...a, perX: slope * (b.x - a.x), perZ: slope * (b.z - a.z) };
}

/** A constant, a gradient along a line, or a plane; undefined when the points contradict each other. */
export function fitGradient(points: readonly VelocityPoint[]): Gradient | undefined {
  const [a, b = a, c = a] = points;
  const [from, to] = [
    [a, b],
    [a, c],
    [b, c],
  ].sort((one, other) => squaredDistance(other[0], other[1]) - squaredDistance(one[0], one[1]))[0];
  const area = (b.x - a.x) * (c.z - a.z) - (c.x - a.x) * (b.z - a.z);
  if (Math.abs(area) > 1e-9 * squaredDistance(from, to)) {
    const toB = b.velocity - a.velocity;
    const toC = c.velocity - a.velocity;
    return {
      ...a,
      perX: (toB * (c.z - a.z) - toC * (b.z - a.z)) / area,
      perZ: (toC * (b.x - a.x) - toB * (c.x - a.x)) / area,
    };
  }
  const line = alongLine(from, to);
  const agree = points.every(
    ({ x, z, velocity }) => Math.abs(velocityAt(line, x, z) - velocity) <= AGREEMENT * velocity,
  );
  return agree ? line : undefined;
}

/** The slowest and the fastest place inside an outline, which for a linear velocity are corners. */
export function extremesOf(gradient: Gradient, outline: Outline): [VelocityPoint, VelocityPoint] {
  const corners = ringsOf(outline).flatMap((ring) => ringExtremes(gradient, ring));
  corners.sort((a, b) => a.velocity - b.velocity);
  return [corners[0], corners[corners.length - 1]];
}

function ringExtremes(gradient: Gradient, outline: Float64Array): [VelocityPoint, VelocityPoint] {
  const valueAt = (at: number): number => velocityAt(gradient, outline[at], outline[at + 1]);
  let slowest = 0;
  let fastest = 0;
  let least = Infinity;
  let most = -Infinity;
  for (let at = 0; at < outline.length; at += 2) {
    const velocity = valueAt(at);
    if (velocity < least) {
      slowest = at;
      least = velocity;
    }
    if (velocity > most) {
      fastest = at;
      most = velocity;
    }
  }
  const corner = (at: number): VelocityPoint => ({ x: outline[at], z: outline[at + 1], velocity: valueAt(at) });
  return [corner(slowest), corner(fastest)];
}
