import type { InterpolationKernel } from '../kernel';
import { extender, dotProduct, windowedSinc, type SincShape } from './filter';
import { placesOf } from './places';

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
