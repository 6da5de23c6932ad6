// Matérn covariances (Stein, 1999), as correlations: ρ(r) = (1 + a r + b r²) exp(−r), with r in ranges.
import type { PlanePoints } from '../sites/sites';

export const MODELS = {
  exponential: { a: 0, b: 0 },
  'Matérn 3/2': { a: 1, b: 0 },
  'Matérn 5/2': { a: 1, b: 1 / 3 },
} as const;

export interface Covariance {
  model: keyof typeof MODELS;
  range: number;
  /** The variance of a control's own error, over that of the field. */
  nugget: number;
  /** The range is `range` × √ratio in one direction, and `range` / √ratio across it. */
  ratio: number;
  /** That direction, in degrees from rising DI toward rising LI. */
  angle: number;
}

/** Turns ground coordinates into ones in which the range is 1 in every direction. */
export class RangeUnits {
  readonly #cos: number;
  readonly #sin: number;
  readonly #along: number;
  readonly #across: number;

  constructor({ range, ratio, angle }: Covariance) {
    this.#cos = Math.cos((angle * Math.PI) / 180);
    this.#sin = Math.sin((angle * Math.PI) / 180);
    this.#along = 1 / (range * Math.sqrt(ratio));
    this.#across = Math.sqrt(ratio) / range;
  }

  x(x: number, y: number): number {
    return (x * this.#cos + y * this.#sin) * this.#along;
  }

  y(x: number, y: number): number {
    return (y * this.#cos - x * this.#sin) * this.#across;
  }

  of({ x, y }: PlanePoints): PlanePoints {
    return { x: x.map((_, n) => this.x(x[n], y[n])), y: x.map((_, n) => this.y(x[n], y[n])) };
  }
}

/** exp(−r) is a series at r / 64, squared six times. patch-weights.as.ts does the same with the same roundings. */
export function correlation(dx: number, dy: number, a: number, b: number): number {
  const r = Math.min(Math.sqrt(dx * dx + dy * dy), 40);
  const z = r * (-1 / 64);
  let power = 1 + z * (1 + z * (1 / 2 + z * (1 / 6 + z * (1 / 24 + z * (1 / 120 + z * (1 / 720 + z * (1 / 5040)))))));
  power *= power;
  power *= power;
  power *= power;
  power *= power;
  power *= power;
  power *= power;
  return (1 + r * (a + r * b)) * power;
}
