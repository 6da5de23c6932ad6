// The built-in kernels for gridding. Only these can run on other threads, since a function cannot be sent to one.
import type { InterpolatorKernel, WeightingKernel } from '../core/kernel';
import { kriging } from './kriging/kriging';
import { linearInterpolator } from './triangles/linear';
import { WEIGHTING_KERNELS } from './weights/weightings';

export const GRIDDING_KERNELS: readonly (WeightingKernel | InterpolatorKernel)[] = [
  ...WEIGHTING_KERNELS,
  linearInterpolator,
  kriging,
];
