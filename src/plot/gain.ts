// Brings up weak amplitudes, for a picture alone.
import { indexAt, type LineRange } from '../core/grid';

/** `squared` multiplies by the square of the time or depth, and `agc` divides by the RMS in a moving window. */
export type Balance = 'none' | 'squared' | 'agc';

/** In ms or depth units. */
const AGC_WINDOW = 500;

/** Evens out the amplitudes down each trace. The traces lie one after another. */
export function balanced(traces: Float32Array, down: LineRange, balance: Balance): Float32Array {
  if (balance === 'none') return traces;
  const values = traces.slice();
  const half = Math.max(2, Math.round(AGC_WINDOW / 2 / down.step));
  const sums = new Float64Array(down.count + 1);
  for (let first = 0; first < values.length; first += down.count) {
    const trace = values.subarray(first, first + down.count);
    for (let row = 0; row < down.count; row++) sums[row + 1] = sums[row] + (trace[row] ** 2 || 0);
    for (let row = 0; row < down.count; row++) {
      const from = Math.max(0, row - half);
      const to = Math.min(down.count, row + half + 1);
      if (balance === 'squared') trace[row] *= (indexAt(down, row) / 1000) ** 2;
      else trace[row] /= Math.sqrt((sums[to] - sums[from]) / (to - from)) || 1;
    }
  }
  return values;
}

/** A gain lowers the clip, so that the colour bar still reads in the data's own amplitudes. */
export const clipAfterGain = (clip: number, decibels: number): number => clip / 10 ** (decibels / 20);

export const amplitudeLabel = (balance: Balance): string => (balance === 'none' ? 'Amplitude' : 'Balanced amplitude');
