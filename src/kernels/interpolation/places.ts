import type { Resampling } from '../kernel';

/** For each output sample, the input sample at or before it, and how far it lies toward the next. */
export interface SamplePlaces {
  before: Int32Array;
  /** From 0, which is exactly on the sample, up to but not including 1. */
  share: Float64Array;
}

/** This near an input sample is on it, so that 3 × (1 / 3) meets 1. */
export const ON_SAMPLE = 1e-8;

export function placesOf({ inputCount, outputCount, step }: Resampling): SamplePlaces {
  const before = new Int32Array(outputCount);
  const share = new Float64Array(outputCount);
  for (let j = 0; j < outputCount; j++) {
    const place = Math.min(j * step, inputCount - 1);
    before[j] = Math.floor(place + ON_SAMPLE);
    share[j] = place - before[j] < ON_SAMPLE ? 0 : place - before[j];
  }
  return { before, share };
}
