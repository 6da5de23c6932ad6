// A model as it was digitized, and the grid on which it is sampled.
import { significant } from '../../core/numbers';

/** The output's samples: (i, j) lies at startX + i × dx, startZ + j × dz, with z positive down. */
export interface ModelGrid {
  startX: number;
  nx: number;
  dx: number;
  startZ: number;
  nz: number;
  dz: number;
}

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** A sample within this share of a cell from a boundary is on it, so that 3 × 0.1 meets 0.3. */
export const ON_BOUNDARY = 1e-7;

export const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

export const isClosed = (ring: Contour): boolean => ring[0] === ring.at(-2) && ring[1] === ring.at(-1);

export function gridBox({ startX, nx, dx, startZ, nz, dz }: ModelGrid): Box {
  return { left: startX, right: startX + (nx - 1) * dx, top: startZ, bottom: startZ + (nz - 1) * dz };
}

export function overlap(a: Box, b: Box): boolean {
  return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

/** Whether `inner` stays within `outer` grown on every side by a share of its size. */
export function contains(outer: Box, inner: Box, margin: number): boolean {
  const x = margin * (outer.right - outer.left);
  const z = margin * (outer.bottom - outer.top);
  return (
    inner.left >= outer.left - x &&
    inner.right <= outer.right + x &&
    inner.top >= outer.top - z &&
    inner.bottom <= outer.bottom + z
  );
}

export function describeBox({ left, right, top, bottom }: Box): string {
  const short = (value: number): number => significant(value, 10);
  const range = (from: number, to: number): string =>
    from === to ? `${short(from)}` : `${short(from)} to ${short(to)}`;
  return `x ${range(left, right)}, z ${range(top, bottom)}`;
}

/** x₀, z₀, x₁, z₁ … A region's outline closes by itself. */
export type Contour = Float64Array;

/** Rings: the outer one, then its holes. */
export type Polygon = readonly Contour[];

/** One ring, or any number of polygons. */
export type Outline = Contour | readonly Polygon[];

export const polygonsOf = (outline: Outline): readonly Polygon[] =>
  outline instanceof Float64Array ? [[outline]] : outline;

export const ringsOf = (outline: Outline): Contour[] => polygonsOf(outline).flat();

/** Far above any model, and low enough that a slip of the finger does not fill a disk. */
export const GRID_LIMITS = { traces: 10_000_000, cells: 1e10, leastStep: 0.001, mostStep: 2e6 } as const;

/** A model as it was digitized. */
export interface Model {
  name: string;
  borders: Box;
  /** The way that the seismic line's indexes grow; it has no bearing on the velocities. */
  direction: 1 | -1;
  /** Top first. With no regions, each runs from the left border to the right. */
  horizons: Contour[];
  regions: Contour[];
}

export interface VelocityPoint {
  x: number;
  z: number;
  velocity: number;
}

/** A velocity that is linear in x and z: its value at one point, and its change with each unit of distance. */
export interface Gradient extends VelocityPoint {
  perX: number;
  perZ: number;
}

export interface Region {
  /** From 1. A later region covers an earlier one. */
  number: number;
  name?: string;
  outline: Outline;
  velocity: Gradient;
}

export function extentOf(contours: readonly Contour[]): Box {
  let left = Infinity;
  let right = -Infinity;
  let top = Infinity;
  let bottom = -Infinity;
  for (const points of contours) {
    for (let at = 0; at < points.length; at += 2) {
      if (points[at] < left) left = points[at];
      if (points[at] > right) right = points[at];
      if (points[at + 1] < top) top = points[at + 1];
      if (points[at + 1] > bottom) bottom = points[at + 1];
    }
  }
  return { left, right, top, bottom };
}
