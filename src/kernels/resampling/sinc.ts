// The Kaiser-windowed sinc, for interpolating and for filtering against aliasing.

/** The modified Bessel function I₀, by its power series. */
function bessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) sum += term *= (x * x) / (4 * k * k);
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

/** 24 points: within 0.05% up to 80% of the Nyquist frequency. */
export const INTERPOLATING: SincShape = { cutoff: 1, reach: 12, beta: 7.4 };

/** 16 points, for the many traces before a stack: within 0.2% up to 75% of the Nyquist frequency. */
export const PRESTACK: SincShape = { cutoff: 1, reach: 8, beta: 6.2 };

/** For samples `step` apart: flat within 0.1% up to 80% of their Nyquist frequency, and 60 dB down from that frequency on. */
export const antiAliasing = (step: number): SincShape => ({
  cutoff: 0.9 / step,
  reach: Math.ceil(21 * step),
  beta: 6.4,
});

/**
 * Weights for the 2 × reach samples around a place that lies `share` past sample 0, from sample 1 − reach on; on a
 * sample, for 2 × reach + 1 from sample −reach on. They sum to 1, so a constant keeps its level.
 */
export function windowedSinc({ cutoff, reach, beta }: SincShape, share: number): Float64Array {
  const weights = new Float64Array(2 * reach + Number(share === 0));
  const first = reach + 1 - weights.length - share;
  let sum = 0;
  for (let k = 0; k < weights.length; k++) {
    const angle = Math.PI * cutoff * (first + k);
    const window = bessel(beta * Math.sqrt(1 - ((first + k) / reach) ** 2));
    sum += weights[k] = (angle === 0 ? 1 : Math.sin(angle) / angle) * window;
  }
  for (let k = 0; k < weights.length; k++) weights[k] /= sum;
  return weights;
}
