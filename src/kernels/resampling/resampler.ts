// Puts around any interpolation kernel what they all need: the anti-alias filter, and care for NaN.
import type { InterpolationKernel, Resampling } from '../../core/kernel';
import { MAX_SAMPLES } from '../../core/limits';
import { dotProduct, extender, windowedSinc } from './filter';
import { ON_SAMPLE } from './interpolators';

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
