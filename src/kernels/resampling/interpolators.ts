// The built-in ways to find values between a trace's samples.
import type { InterpolationKernel, Resampling } from '../../core/kernel';
import { dotProduct, extender, windowedSinc, type SincShape } from './filter';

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

/** Within 0.05% up to 80% of the Nyquist frequency. */
const SHAPE: SincShape = { cutoff: 1, reach: 12, beta: 7.4 };
/** Places between two samples are told apart this finely, which bounds the table of weights. */
const PHASES = 2 ** 16;

export const sinc: InterpolationKernel = {
  role: 'interpolation',
  name: 'sinc',
  describe: 'A windowed sinc of 24 points; keeps the spectrum of seismic data',
  prepare(resampling) {
    const { before, share } = placesOf(resampling);
    const extend = extender(resampling.inputCount, SHAPE.reach);
    const table = new Map<number, Float64Array>();
    const weights = Array.from(share, (each) => {
      const phase = Math.round(each * PHASES);
      if (phase > 0 && !table.has(phase)) table.set(phase, windowedSinc(SHAPE, each));
      return table.get(phase);
    });
    return (input, output) => {
      const extended = extend(input);
      for (let j = 0; j < before.length; j++) {
        const row = weights[j];
        output[j] = row ? dotProduct(row, extended, before[j]) : input[before[j]];
      }
    };
  },
};
