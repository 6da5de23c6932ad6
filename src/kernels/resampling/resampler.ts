// Puts around any interpolation kernel what they all need: the anti-alias filter, and care for NaN.
import { bisectCenter, bisectLeft, bisectRight } from 'd3-array';
import type { InterpolationKernel, Resampling } from '../../core/kernel';
import { MAX_SAMPLES } from '../../core/limits';
import { ON_SAMPLE } from './interpolators';
import { antiAliasing, windowedSinc } from './sinc';
import { paddedLength, Taps } from './taps';

export type Resampler = (input: Float32Array, output: Float32Array) => void;

/** As many samples as fit between the input's first and last: nothing is extrapolated. */
export function resampledCount(inputCount: number, step: number): number {
  return Math.floor(((inputCount - 1) / step) * (1 + 1e-12)) + 1;
}

function antiAliased(kernel: InterpolationKernel, { inputCount, outputCount, step }: Resampling): Resampler {
  const shape = antiAliasing(Math.min(step, MAX_SAMPLES / 21));
  const weights = windowedSinc(shape, 0);
  const length = paddedLength(weights.length);
  // Only the filtered samples that the kernel needs are worked out: the output's own, or at least four for each.
  const onSamples = Math.abs(step - Math.round(step)) * outputCount < ON_SAMPLE;
  const stride = onSamples ? Math.round(step) : Math.max(1, Math.floor(step / 4));
  const filtered = new Float32Array(Math.ceil((inputCount - 1) / stride) + 1);
  const taps = new Taps(inputCount, filtered.length, shape.reach + stride, length);
  taps.weights.set(weights);
  for (let i = 0; i < filtered.length; i++) taps.plan(i, i * stride - shape.reach, 0, length);
  const interpolate = kernel.prepare({ inputCount: filtered.length, outputCount, step: step / stride });
  return (input, output) => {
    taps.sumPlanned(input, filtered);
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

/** By the exponents' bits, which takes no conversion. */
function allFinite({ buffer, byteOffset, length }: Float32Array): boolean {
  const words = new Int32Array(buffer, byteOffset, length);
  let carried = 0;
  for (let i = 0; i < length; i++) carried |= (words[i] & 0x7f800000) + 0x00800000;
  return carried >= 0;
}

/**
 * A NaN or an infinity goes to the output samples nearest to it; through a spline it would spoil the whole trace.
 * `positions` says where the output's samples lie among the input's, rising.
 */
export function confiningNaN(resample: Resampler, inputCount: number, positions: Float64Array): Resampler {
  const bridged = new Float32Array(inputCount);
  return (input, output) => {
    if (allFinite(input)) return resample(input, output);
    bridge(input, bridged);
    resample(bridged, output);
    input.forEach((value, i) => {
      if (Number.isFinite(value)) return;
      const first = bisectRight(positions, i - 1 + ON_SAMPLE);
      const end = bisectLeft(positions, i + 1 - ON_SAMPLE);
      const nearest = bisectCenter(positions, i + ON_SAMPLE);
      output.fill(value, first < end ? first : nearest, first < end ? end : nearest + 1);
    });
  };
}

export function resampler(kernel: InterpolationKernel, resampling: Resampling, antiAlias: boolean): Resampler {
  const { inputCount, outputCount, step } = resampling;
  const positions = new Float64Array(outputCount).map((_, j) => j * step);
  return confiningNaN(antiAlias ? antiAliased(kernel, resampling) : kernel.prepare(resampling), inputCount, positions);
}
