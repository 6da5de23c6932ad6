// Finds where an outline crosses itself, which leaves its inside in doubt.
import { extentOf, ringsOf, type Contour, type Outline } from './model';
import { chainsOf, type Chain } from './scan';

/** The ring is leant over by this slope, so that no edge that was drawn upright has two depths at one x. */
const LEAN = 0.0161803;
/** Sides that overlap by less than this share of the ring's size only touch, as at a pinch-out. */
const TOUCHING = 1e-4;
/** A scribble must not hold up the run. */
const MOST_PAIRS = 2e6;

export interface Crossing {
  x: number;
  z: number;
}

function depthOn(ring: Contour, at: number, step: number, x: number): number {
  return ring[at + 1] + ((ring[at + step + 1] - ring[at + 1]) * (x - ring[at])) / (ring[at + step] - ring[at]);
}

/** Walks along both chains until the one that was above is below. */
function chainCrossing(ring: Contour, one: Chain, other: Chain, tolerance: number): Crossing | undefined {
  const right = Math.min(one.right, other.right);
  let [a, b, side] = [one.at, other.at, 0];
  for (let x = Math.max(one.left, other.left); x < right;) {
    while (ring[a + one.step] <= x) a += one.step;
    while (ring[b + other.step] <= x) b += other.step;
    const next = Math.min(ring[a + one.step], ring[b + other.step]);
    const before = depthOn(ring, a, one.step, x) - depthOn(ring, b, other.step, x);
    const after = depthOn(ring, a, one.step, next) - depthOn(ring, b, other.step, next);
    if (side === 0 && Math.abs(before) > tolerance) side = Math.sign(before);
    if (side * after < -tolerance) {
      const at = x + (next - x) * Math.max(0, before / (before - after));
      const z = depthOn(ring, a, one.step, at);
      return { x: at - LEAN * z, z };
    }
    x = next;
  }
  return undefined;
}

function ringCrossing(points: Contour): Crossing | undefined {
  const { left, right, top, bottom } = extentOf([points]);
  const tolerance = TOUCHING * Math.max(right - left, bottom - top);
  const ring = new Float64Array(points.length + 2);
  ring.set(points);
  ring.set(points.subarray(0, 2), points.length);
  for (let at = 0; at < ring.length; at += 2) ring[at] += LEAN * ring[at + 1];
  const chains = chainsOf(ring, 0, ring.length).sort((a, b) => a.left - b.left);
  for (let nth = 0, pairs = 0; nth < chains.length && pairs < MOST_PAIRS; nth++) {
    for (let later = nth + 1; later < chains.length && chains[later].left < chains[nth].right; later++, pairs++) {
      const found = chainCrossing(ring, chains[nth], chains[later], tolerance);
      if (found) return found;
    }
  }
  return undefined;
}

/** One place at which a ring of the outline crosses itself. Sides that only touch do not count. */
export function selfCrossingOf(outline: Outline): Crossing | undefined {
  for (const ring of ringsOf(outline)) {
    const found = ringCrossing(ring);
    if (found) return found;
  }
  return undefined;
}
