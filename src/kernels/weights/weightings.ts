// Only ratios between weights matter, so each formula leaves out its constant factor.
import { UspError } from '../../core/errors';
import type { WeightingKernel } from '../../core/kernel';

/** Within this fraction of the radius, a cell counts as on the control. */
export const CORE = 0.001;

export const inverse: WeightingKernel = {
  role: 'weighting',
  name: 'inverse',
  describe: 'Inverse distance to a power, tapered to 0 at the radius',
  weight(distance, radius, exponent, nearest = 0) {
    const floored = Math.max(distance, CORE * radius);
    if (exponent === 1) return (radius - floored) / floored;
    if (exponent === 0) return 1;
    if (exponent === 2) return ((radius - floored) * (radius + floored)) / (floored * floored);
    const logRatio = Math.log(radius / floored);
    if (exponent < 50) return Math.abs(Math.expm1(exponent * logRatio));
    return -Math.expm1(-exponent * logRatio) * (Math.max(nearest, CORE * radius) / floored) ** exponent;
  },
};

export const cosine: WeightingKernel = {
  role: 'weighting',
  name: 'cosine',
  describe: 'A cosine bell that reaches 0 at the radius',
  uses: ['radius', 'minControls'],
  weight(distance, radius) {
    // (1 + cos 2x) / 2 as cos² x, which keeps its digits near the radius.
    const half = Math.cos((Math.PI / 2) * (distance / radius));
    return half * half;
  },
};

export const shepard: WeightingKernel = {
  role: 'weighting',
  name: 'shepard',
  describe: 'Plain inverse distance to a power, which honours every control',
  refusesNegativeExponent: true,
  weight(distance, _radius, exponent, nearest = 1) {
    if (distance === 0) return Infinity;
    const ratio = nearest / distance;
    return exponent === 1 ? ratio : exponent === 2 ? ratio * ratio : ratio ** exponent;
  },
};

export const WEIGHTING_KERNELS: readonly WeightingKernel[] = [inverse, cosine, shepard];

/** Where a cell has no control inside the radius, the radius is multiplied by this until it has enough. */
export const GROWTH = 1.1;

export interface RadiusSearch {
  radius: number;
  /** The controls that a grown radius must hold. */
  minimumControls: number;
}

export interface Weighting extends RadiusSearch {
  kernel: WeightingKernel;
  exponent: number;
  /** Multiplies the result. */
  scale: number;
}

/**
 * Each control's share of one cell, from its distance: they sum to 1, and are 0 from `radius` on.
 * At least one of the first `count` distances must be inside the radius.
 */
export function findShares(
  { kernel, exponent }: Weighting,
  radius: number,
  distances: Float64Array,
  count: number,
  shares: Float64Array,
): void {
  let nearest = Infinity;
  for (let i = 0; i < count; i++) if (distances[i] < nearest) nearest = distances[i];

  let total = 0;
  for (let i = 0; i < count; i++) {
    const weight = distances[i] < radius ? kernel.weight(distances[i], radius, exponent, nearest) : 0;
    if (typeof weight !== 'number' || !(weight >= 0)) {
      const shown = typeof weight === 'string' ? `"${weight}"` : String(weight);
      throw new UspError(`the ${kernel.name} kernel gave the weight ${shown} at distance ${distances[i]}`, {
        hint: 'A weight must be a number, 0 or more.',
      });
    }
    shares[i] = weight;
    total += weight;
  }
  if (!(total > 1e-300 && total < Infinity)) total = settleExtremes(distances, count, nearest, shares);
  const factor = 1 / total;
  for (let i = 0; i < count; i++) shares[i] *= factor;
}

/** Infinite weights take all, as do the nearest controls where every weight is 0. Returns the new total. */
function settleExtremes(distances: Float64Array, count: number, nearest: number, weights: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < count; i++) largest = Math.max(largest, weights[i]);
  let total = 0;
  for (let i = 0; i < count; i++) {
    if (largest === 0) weights[i] = distances[i] === nearest ? 1 : 0;
    else weights[i] = weights[i] === largest ? 1 : weights[i] / largest;
    total += weights[i];
  }
  return total;
}
