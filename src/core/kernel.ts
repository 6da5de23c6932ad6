// What a plugin supplies to change how values are weighted, resampled or searched for.

/** How much a control counts at a distance. */
export interface WeightingKernel {
  role: 'weighting';
  name: string;
  describe: string;
  /** For 0 ≤ distance < radius. Only the ratios between weights matter; Infinity means "this control alone". */
  weight(distance: number, radius: number, exponent: number): number;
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
  /** Does once whatever all traces share, and returns the function that resamples one. */
  prepare(resampling: Resampling): (input: Float32Array, output: Float32Array) => void;
}

export type Kernel = WeightingKernel | InterpolationKernel;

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
