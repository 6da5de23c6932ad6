// The built-in ways to find values between a trace's samples.
import type { InterpolationKernel, Resampling } from '../../core/kernel';
import { INTERPOLATING, windowedSinc } from './sinc';
import { Taps } from './taps';

/** For each output sample, the input sample at or before it, and how far it lies toward the next. */
interface SamplePlaces {
  before: Int32Array;
  /** From 0, which is exactly on the sample, up to but not including 1. */
  share: Float64Array;
}

/** This near an input sample is on it, so that 3 × (1 / 3) meets 1. */
export const ON_SAMPLE = 1e-8;

function placesOf({ inputCount, outputCount, step }: Resampling): SamplePlaces {
  const before = new Int32Array(outputCount);
  const share = new Float64Array(outputCount);
  for (let j = 0; j < outputCount; j++) {
    const place = Math.min(j * step, inputCount - 1);
    before[j] = Math.floor(place + ON_SAMPLE);
    share[j] = place - before[j] < ON_SAMPLE ? 0 : place - before[j];
  }
  return { before, share };
}

export const linear: InterpolationKernel = {
  role: 'interpolation',
  name: 'linear',
  describe: 'Straight lines between samples; never overshoots',
  unfiltered: true,
  prepare(resampling) {
    const { before, share } = placesOf(resampling);
    return (input, output) => {
      for (let j = 0; j < before.length; j++) {
        const value = input[before[j]];
        output[j] = share[j] === 0 ? value : value + share[j] * (input[before[j] + 1] - value);
      }
    };
  },
};

/** Solves c[i − 1] + 4 c[i] + c[i + 1] = the second difference at i, with c = 0 at both ends; c is y″ / 6. */
function curvatureSolver(count: number): (input: Float32Array) => Float64Array {
  const curvature = new Float64Array(count);
  const pivots = new Float64Array(count);
  for (let i = 1; i < count - 1; i++) pivots[i] = 1 / (4 - pivots[i - 1]);
  return (input) => {
    for (let i = 1; i < count - 1; i++)
      curvature[i] = (input[i - 1] - 2 * input[i] + input[i + 1] - curvature[i - 1]) * pivots[i];
    for (let i = count - 2; i > 0; i--) curvature[i] -= pivots[i] * curvature[i + 1];
    return curvature;
  };
}

export const spline: InterpolationKernel = {
  role: 'interpolation',
  name: 'spline',
  describe: 'The natural cubic spline; suits smooth functions such as velocities',
  prepare(resampling) {
    const { before, share } = placesOf(resampling);
    const solve = curvatureSolver(resampling.inputCount);
    return (input, output) => {
      const curvature = solve(input);
      for (let j = 0; j < before.length; j++) {
        const i = before[j];
        const b = share[j];
        const a = 1 - b;
        output[j] =
          b === 0
            ? input[i]
            : a * (input[i] + (a * a - 1) * curvature[i]) + b * (input[i + 1] + (b * b - 1) * curvature[i + 1]);
      }
    };
  },
};

/** Places between two samples are told apart this finely, which bounds the table of weights. */
const PHASES = 2 ** 16;

export const sinc: InterpolationKernel = {
  role: 'interpolation',
  name: 'sinc',
  describe: 'A windowed sinc of 24 points; keeps the spectrum of seismic data',
  prepare(resampling) {
    const { before, share } = placesOf(resampling);
    const { reach } = INTERPOLATING;
    const length = 2 * reach;
    const taps = new Taps(resampling.inputCount, before.length, reach, length * Math.min(before.length, PHASES));
    const rows = new Map<number, number>();
    share.forEach((each, j) => {
      const phase = Math.round(each * PHASES);
      if (phase === 0) return taps.plan(j, before[j], 0, 1);
      if (!rows.has(phase)) {
        taps.weights.set(windowedSinc(INTERPOLATING, each), length * rows.size);
        rows.set(phase, length * rows.size);
      }
      taps.plan(j, before[j] + 1 - reach, rows.get(phase) ?? 0, length);
    });
    return (input, output) => taps.sumPlanned(input, output);
  },
};

/** Only these can run on other threads, since a function cannot be sent to one. */
export const INTERPOLATORS: readonly InterpolationKernel[] = [spline, linear, sinc];
