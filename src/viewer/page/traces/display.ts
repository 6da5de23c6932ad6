// How a cut's values are shown: the view, the gain and the ends of the colour bar.
import { quantile } from 'd3-array';
import type { Description } from '../../../core/axis';
import { RAMPS, type ColourScale } from '../../../plot/colours';
import { amplitudeLabel, clipAfterGain, type Balance } from '../../../plot/gain';
import { fieldLabel, verticalLabel } from '../../../plot/labels';
import { withUnit } from '../../../plot/svg';
import { finiteRange } from '../raster';

export type TraceView = 'grey' | 'wiggle' | 'velocity';

export interface Display {
  /** Chosen from the data, until the user chooses. */
  view?: TraceView;
  /** A percentile. */
  clip: number;
  decibels: number;
  balance: Balance;
  min?: number;
  max?: number;
}

export const FIRST_DISPLAY: Display = { clip: 98, decibels: 0, balance: 'none' };

/** Enough for a percentile, and few enough to sort at each step. */
const SAMPLED = 30_000;

function someOf(values: Float32Array): number[] {
  // A stride that divided the trace length would see only a few times.
  const count = Math.min(SAMPLED, values.length);
  const spread = (nth: number): number => Math.floor(((nth * 0.6180339887498949) % 1) * values.length);
  return Array.from({ length: count }, (_, nth) => values[count < SAMPLED ? nth : spread(nth)]);
}

/** Waves swing both ways, and spikes lie among zeros; a velocity is positive nearly everywhere. */
export function isField(values: Float32Array, { quantity }: Description): boolean {
  if (quantity.kind !== 'unknown') return quantity.kind !== 'amplitude';
  const some = someOf(values).filter(Number.isFinite);
  return some.every((value) => value >= 0) && some.filter(Boolean).length > some.length / 2;
}

/** Zeros are left out of the percentile, as a mute would drag it down. */
export function waveScale(values: Float32Array, { clip, decibels, balance }: Display): ColourScale {
  const sizes = someOf(values).filter((value) => Number.isFinite(value) && value !== 0);
  const max = clipAfterGain(quantile(sizes, clip / 100, Math.abs) ?? 1, decibels);
  return { label: amplitudeLabel(balance), ramp: RAMPS.grey, min: -max, max };
}

export function fieldScale(values: Float32Array, file: Description, limits: Partial<Display> = {}): ColourScale {
  const { quantity } = file;
  const all = finiteRange(values);
  // No velocity is 0, so zeros would only take up half the colours.
  const range = all.min === 0 && all.max > 0 && quantity.kind !== 'map' ? finiteRange(values.filter(Boolean)) : all;
  const { min = range.empty ? 0 : range.min, max = range.empty ? 1 : range.max } = limits;
  if (quantity.kind === 'map') {
    const { name } = quantity.domain ? verticalLabel(quantity.domain, undefined) : { name: 'Value' };
    return { label: withUnit(name, quantity.unit), ramp: RAMPS.depth, min, max, downward: true };
  }
  const { name, unit } = fieldLabel(file, range);
  return { label: withUnit(name, unit), ramp: RAMPS.field, min, max };
}
