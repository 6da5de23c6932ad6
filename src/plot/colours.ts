import { rgb } from 'd3-color';
import { interpolateBlues, interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';

/** From 0 at the least value to 1 at the greatest. */
export type Ramp = (share: number) => string;

export const RAMPS = {
  /** Peaks are black, as on paper sections. */
  grey: (share) => rgb(255 * (1 - share), 255 * (1 - share), 255 * (1 - share)).formatHex(),
  /** Pale, so that wiggles can be read on top of it. */
  polarity: (share) => interpolateRdBu(0.5 + 0.56 * (share - 0.5)),
  field: interpolateViridis,
  /** From white, so that picks can be read on top of it. */
  spectrum: interpolateBlues,
  /** Shallow is bright. */
  depth: (share) => interpolateViridis(1 - share),
} as const satisfies Record<string, Ramp>;

const LEVELS = 255;

export interface ColourScale {
  /** The quantity, with its unit. */
  label: string;
  ramp: Ramp;
  /** Values beyond these take the end colours. */
  min: number;
  max: number;
  /** The bar has its least value at the top. */
  downward?: boolean;
}

/** From 0 to `LEVELS` − 1; the middle one where the scale has no extent. */
export function levelOf({ min, max }: ColourScale, value: number): number {
  const share = max > min ? (value - min) / (max - min) : 0.5;
  return Math.round(Math.min(1, Math.max(0, share)) * (LEVELS - 1));
}

export const colourOf = (scale: ColourScale, value: number): string => scale.ramp(levelOf(scale, value) / (LEVELS - 1));

/** Red, green and blue for each level. */
export function paletteOf(ramp: Ramp): number[][] {
  return Array.from({ length: LEVELS }, (_, level) => {
    const { r, g, b } = rgb(ramp(level / (LEVELS - 1)));
    return [r, g, b];
  });
}

/** For semblance, with `count` samples to each velocity. The top is passed over, as where nearly all is muted it is 1. */
export function spectrumScale(spectrum: Float32Array, count: number): ColourScale {
  const deep = spectrum.reduce((most, value, at) => (at % count > count / 5 && value > most ? value : most), 0);
  return { label: 'Semblance', ramp: RAMPS.spectrum, min: 0, max: Math.max(0.1, Math.round(8 * deep) / 10) };
}
