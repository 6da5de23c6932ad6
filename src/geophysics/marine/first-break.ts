// Picks the first arrival of a trace.
import { median } from './smooth-line';

/** In samples from 0, with fractions. */
export interface FirstBreak {
  onset: number;
  peak: number;
  /** From 0 for a wavelet that is the same on both sides of its peak to about 1 for one that is not. */
  asymmetry: number;
}

const NOISE_WINDOW = 16;
const ABOVE_NOISE = 6;
/** Of the trace's largest value: the direct wave may be far weaker than the sea floor's reflection. */
const WEAKEST = 0.01;
/** Of the wavelet's own peak. */
const ONSET_LEVEL = 0.05;

/** The quieter of the trace's start and its quietest quarter. */
function noiseOf(samples: Float32Array): number {
  const levels: number[] = [];
  for (let first = 0; first < samples.length; first += NOISE_WINDOW) {
    const window = samples.subarray(first, first + NOISE_WINDOW);
    levels.push(Math.sqrt(window.reduce((sum, value) => sum + value * value, 0) / window.length));
  }
  const start = median(levels.slice(0, 2));
  return Math.min(start, levels.sort((a, b) => a - b)[levels.length >> 2]);
}

/** The largest value in the first three half cycles. */
function peakAfter(samples: Float32Array, trigger: number, threshold: number): number {
  let peak = trigger;
  for (let lobe = 0, at = trigger; lobe < 3 && at < samples.length; lobe++) {
    const sign = Math.sign(samples[at]);
    let top = at;
    for (; at < samples.length && Math.sign(samples[at]) === sign; at++)
      if (Math.abs(samples[at]) > Math.abs(samples[top])) top = at;
    if (Math.abs(samples[top]) < threshold) break;
    if (Math.abs(samples[top]) > Math.abs(samples[peak])) peak = top;
    if (samples[at] === 0) at++;
  }
  return peak;
}

export function firstBreak(samples: Float32Array): FirstBreak | undefined {
  const largest = samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const noise = noiseOf(samples);
  const threshold = Math.max(ABOVE_NOISE * noise, WEAKEST * largest);
  const trigger = samples.findIndex((value) => Math.abs(value) > threshold);
  if (trigger < 0) return undefined;
  const top = peakAfter(samples, trigger, threshold);
  const size = (at: number): number => Math.abs(samples[at] ?? 0);
  const valueAt = (at: number): number => {
    const whole = Math.floor(at);
    return (samples[whole] ?? 0) * (1 + whole - at) + (samples[whole + 1] ?? 0) * (at - whole);
  };

  // A parabola through the three samples at the peak.
  const before = valueAt(top - 1);
  const after = valueAt(top + 1);
  const peak = top + ((before - after) / (2 * (before - 2 * samples[top] + after)) || 0);

  const level = Math.max(ONSET_LEVEL * size(top), 3 * noise);
  let first = trigger;
  while (first < top && size(first) < level) first++;
  while (size(first - 1) >= level || size(first - 2) >= level) first--;
  // Back along the rising edge to where it would leave zero.
  const rise = size(first + 1) - size(first);
  const onset = first - (rise > 0 ? Math.min(1, size(first) / rise) : Math.min(1, peak - first + 0.5));

  let misfit = 0;
  let energy = 0;
  for (let lag = 1; lag <= 1.5 * (peak - onset) + 2; lag++) {
    misfit += (valueAt(peak - lag) - valueAt(peak + lag)) ** 2;
    energy += valueAt(peak - lag) ** 2 + valueAt(peak + lag) ** 2;
  }
  return { onset, peak, asymmetry: misfit / (energy + size(top) ** 2) };
}
