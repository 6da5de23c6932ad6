// What the sinc interpolator and the anti-alias filter share.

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
