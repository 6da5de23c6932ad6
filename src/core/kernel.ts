// What a plugin supplies to change how values are weighted, resampled or searched for.
import type { CellSize } from './grid';
import type { Messages } from './host';

/** The parameters of gridding that some kernels have no use for. */
export const KERNEL_PARAMETERS = ['radius', 'exponent', 'minControls', 'noise'] as const;
export type KernelParameter = (typeof KERNEL_PARAMETERS)[number];

export function kernelUses(kernel: WeightingKernel | InterpolatorKernel, key: KernelParameter): boolean {
  if (key === 'noise') return kernel.role === 'interpolator' && Boolean(kernel.smooths ?? kernel.uses?.includes(key));
  // The radius and the least count of controls choose which distances a weighting is asked about.
  if (kernel.role === 'weighting' && key !== 'exponent') return true;
  return kernel.uses?.includes(key) ?? true;
}

/** How much a control counts at a distance. */
export interface WeightingKernel {
  role: 'weighting';
  name: string;
  describe: string;
  /**
   * For 0 ≤ distance < radius. Only the ratios between weights matter; Infinity means "this control alone".
   * A kernel may divide by its weight at the `nearest` control's distance, so that steep powers stay in range.
   */
  weight(distance: number, radius: number, exponent: number, nearest?: number): number;
  /** The parameters that it heeds, by default all but `noise`. Every weighting heeds `radius` and `minControls`. */
  uses?: readonly KernelParameter[];
  /** A negative exponent would favour the farthest controls, so it is refused. */
  refusesNegativeExponent?: boolean;
}

export interface Resampling {
  inputCount: number;
  outputCount: number;
  /** Output interval over input interval: output sample j lies at input index j × step. */
  step: number;
}

/** How values between samples are found. */
export interface InterpolationKernel {
  role: 'interpolation';
  name: string;
  describe: string;
  /** It is meant for blocky values, so no filter against aliasing goes before it. */
  unfiltered?: boolean;
  /** Does once whatever all traces share, and returns the function that resamples one. */
  prepare(resampling: Resampling): (input: Float32Array, output: Float32Array) => void;
}

/** The functions that a field is interpolated from. */
export interface Controls extends CellSize {
  /** Each control's line numbers. It lies at x = DI × cellX and y = LI × cellY. */
  li: Float64Array;
  di: Float64Array;
  sampleCount: number;
  /** Puts one control's samples at the start of `into`. */
  read(control: number, into: Float32Array): void;
}

export type ControlPositions = Pick<Controls, 'li' | 'di'>;

export interface FitSettings extends Messages {
  /** Within which controls count, if the user gave one. */
  radius?: number;
  exponent: number;
  minimumControls: number;
  /** The standard error of the controls, in per cent, if the user wants them smoothed. */
  noise?: number | 'auto';
  /** What the kernel's `tune` returned. */
  tuned?: unknown;
}

/** The value at a place is Σ weights[i] × the samples of controls[i]. Weights may be negative, and are used as they are. */
export interface Weights {
  controls: ArrayLike<number>;
  weights: ArrayLike<number>;
}

export interface Interpolator {
  /** Valid until the next call. The control `leaveOut`, unless it is −1, is taken not to exist. */
  weightsAt(x: number, y: number, leaveOut: number): Weights;
  /** The variance of the error there, up to a factor that is the same everywhere. `--uncertainty` needs it. */
  varianceAt?(x: number, y: number, leaveOut: number): number;
}

/** Is fitted to the controls once, and then gives weights anywhere, as a gridder in verde does (Uieda, 2018). */
export interface InterpolatorKernel {
  role: 'interpolator';
  name: string;
  describe: string;
  fit(controls: Controls, settings: FitSettings): Interpolator;
  /** Makes the choices that are costly, once a run. `fit` may be called several times, and is handed them as plain data. */
  tune?(controls: Controls, settings: FitSettings): unknown;
  /** The member of the report's results that shows what `tune` returned. */
  reportsAs?: string;
  /** The parameters that it heeds, by default all but `noise`. The user is warned of any other. */
  uses?: readonly KernelParameter[];
  /** It has a use for `noise`. */
  smooths?: boolean;
  /** Its results are to be kept within 5% of the least and the greatest of all the controls' values. */
  overshoots?: boolean;
}

/** The kernels that work on one distance or one trace. */
export type Kernel = WeightingKernel | InterpolationKernel;

export type AnyKernel = Kernel | InterpolatorKernel;

export interface Search {
  /** Already rounded to float32, like the samples. */
  value: number;
  /** How far from `value` still counts as equal. */
  within: number;
  /** Search from the last sample upward. */
  reverse: boolean;
}

/** Values from `low` to `high`, both included. */
export interface Band {
  low: number;
  high: number;
}

/** Something to look for along a trace. */
export interface MapProperty {
  name: string;
  describe: string;
  /** The index of the first match, from 0 and possibly between samples; −1 for none. */
  find(samples: Float32Array, search: Search): number;
  /** It has no use for `within`, so `--within` is refused. */
  ignoresWithin?: boolean;
  /** For speed: `find` gives the first sample in this band, so a SIMD search may stand in for it. */
  band?(search: Search): Band;
  /** For speed: false when a trace whose samples span this range cannot match, so `find` is not called. */
  possible?(min: number, max: number, search: Search): boolean;
}
