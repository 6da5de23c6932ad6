// What the sinc interpolator and the anti-alias filter share.
import type { InterpolationKernel, Resampling } from '../../core/kernel';
import { MAX_SAMPLES } from '../../core/limits';
import { ON_SAMPLE } from './interpolators';

/** The modified Bessel function I₀, by its power series. */
function bessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

export interface SincShape {
  /** As a share of the input's Nyquist frequency. */
  cutoff: number;
  /** Samples on each side. */
  reach: number;
  /** Of the Kaiser window: higher gives less ripple and a wider slope. */
  beta: number;
}

/**
 * Weights for the 2 × reach + 1 samples around one, for a place that lies `share` past it.
 * They sum to 1, so a constant keeps its level.
 */
export function windowedSinc({ cutoff, reach, beta }: SincShape, share: number): Float64Array {
  const weights = new Float64Array(2 * reach + 1).map((_, k) => {
    const distance = k - reach - share;
    if (Math.abs(distance) > reach) return 0;
    const angle = Math.PI * cutoff * distance;
    return (angle === 0 ? 1 : Math.sin(angle) / angle) * bessel(beta * Math.sqrt(1 - (distance / reach) ** 2));
  });
  const sum = weights.reduce((total, weight) => total + weight);
  return weights.map((weight) => weight / sum);
}

/**
 * Gives a trace with `margin` more samples at each end, made by turning it about its end points.
 * Zeros there would pull a velocity down, and a mirror would flatten its gradient.
 */
export function extender(count: number, margin: number): (input: Float32Array) => Float64Array {
  const extended = new Float64Array(count + 2 * margin);
  const first = margin;
  const last = margin + count - 1;
  return (input) => {
    if (count === 1) return extended.fill(input[0]);
    extended.set(input, margin);
    // Both ends grow together, so a short trace draws on what the other end has just gained.
    for (let k = 1; k <= margin; k++) {
      extended[first - k] = 2 * extended[first] - extended[first + k];
      extended[last + k] = 2 * extended[last] - extended[last - k];
    }
    return extended;
  };
}

export function dotProduct(weights: Float64Array, values: Float64Array, from: number): number {
  // Two sums let the processor overlap the additions. The count of weights is odd.
  let even = weights[0] * values[from];
  let odd = 0;
  for (let k = 1; k < weights.length; k += 2) {
    odd += weights[k] * values[from + k];
    even += weights[k + 1] * values[from + k + 1];
  }
  return even + odd;
}

// Puts around any interpolation kernel what they all need: the anti-alias filter, and care for NaN.

export type Resampler = (input: Float32Array, output: Float32Array) => void;

/** As many samples as fit between the input's first and last: nothing is extrapolated. */
export function resampledCount(inputCount: number, step: number): number {
  return Math.floor(((inputCount - 1) / step) * (1 + 1e-12)) + 1;
}

/** Flat within 0.1% up to 80% of the new Nyquist frequency, and 60 dB down from that frequency on. */
function antiAliased(kernel: InterpolationKernel, { inputCount, outputCount, step }: Resampling): Resampler {
  const reach = Math.min(Math.ceil(21 * step), MAX_SAMPLES);
  const weights = windowedSinc({ cutoff: 0.9 / step, reach, beta: 6.4 }, 0);
  // Only the filtered samples that the kernel needs are worked out: the output's own, or at least four for each.
  const onSamples = Math.abs(step - Math.round(step)) * outputCount < ON_SAMPLE;
  const stride = onSamples ? Math.round(step) : Math.max(1, Math.floor(step / 4));
  const filtered = new Float32Array(Math.ceil((inputCount - 1) / stride) + 1);
  const extend = extender(inputCount, reach + stride);
  const interpolate = kernel.prepare({ inputCount: filtered.length, outputCount, step: step / stride });
  return (input, output) => {
    const extended = extend(input);
    for (let i = 0; i < filtered.length; i++) filtered[i] = dotProduct(weights, extended, (i + 1) * stride);
    interpolate(filtered, output);
  };
}

/** Copies a trace, with straight lines across the samples that are not finite. */
function bridge(input: Float32Array, bridged: Float32Array): void {
  bridged.set(input);
  for (let first = 0; first < input.length; first++) {
    let end = first;
    while (end < input.length && !Number.isFinite(input[end])) end++;
    if (end === first) continue;
    const from = input[first - 1] ?? input[end] ?? 0;
    const to = input[end] ?? from;
    for (let i = first; i < end; i++) bridged[i] = from + ((to - from) * (i - first + 1)) / (end - first + 1);
    first = end;
  }
}

function allFinite(values: Float32Array): boolean {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return Number.isFinite(sum);
}

/** A NaN or an infinity goes to the output samples nearest to it; through a spline it would spoil the whole trace. */
function confiningNaN(resample: Resampler, { inputCount, outputCount, step }: Resampling): Resampler {
  const bridged = new Float32Array(inputCount);
  return (input, output) => {
    if (allFinite(input)) return resample(input, output);
    bridge(input, bridged);
    resample(bridged, output);
    input.forEach((value, i) => {
      if (Number.isFinite(value)) return;
      const nearest = Math.min(Math.round(i / step), outputCount - 1);
      const first = Math.floor((i - 1 + ON_SAMPLE) / step) + 1;
      const end = Math.ceil((i + 1 - ON_SAMPLE) / step);
      output.fill(value, Math.max(0, Math.min(first, nearest)), Math.max(end, nearest + 1));
    });
  };
}

export function resampler(kernel: InterpolationKernel, resampling: Resampling, antiAlias: boolean): Resampler {
  return confiningNaN(antiAlias ? antiAliased(kernel, resampling) : kernel.prepare(resampling), resampling);
}
