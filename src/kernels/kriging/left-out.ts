// Simple kriging with groups of sites left out, all from one inverse (Dubrule, 1983).
import { invert } from './system';

function dot(one: Float64Array, from: number, other: Float64Array, at: number, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += one[from + i] * other[at + i];
  return sum;
}

/** The lower triangle L of a small symmetric matrix L Lᵀ. */
class Cholesky {
  readonly #lower: Float64Array;
  readonly logDeterminant: number = 0;

  constructor(
    private readonly size: number,
    entry: (row: number, column: number) => number,
  ) {
    const lower = (this.#lower = new Float64Array(size * size));
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= row; column++) {
        const rest = entry(row, column) - dot(lower, row * size, lower, column * size, column);
        lower[row * size + column] =
          column < row ? rest / lower[column * size + column] : Math.sqrt(Math.max(rest, 1e-30));
      }
      this.logDeterminant += 2 * Math.log(lower[row * size + row]);
    }
  }

  /** Turns the vector that starts at `at` into L⁻¹ times it. */
  forward(vector: Float64Array, at: number = 0): Float64Array {
    const { size } = this;
    for (let row = 0; row < size; row++)
      vector[at + row] =
        (vector[at + row] - dot(this.#lower, row * size, vector, at, row)) / this.#lower[row * size + row];
    return vector;
  }
}

/** The inverse P of the covariances of all the sites. */
export class Precision {
  readonly matrix: Float64Array;
  #latest?: { values: Float64Array; product: Float64Array };

  constructor(
    readonly size: number,
    covariance: (one: number, other: number) => number,
  ) {
    const work = new Float64Array(2 * size * size);
    for (let row = 0; row < size; row++)
      for (let column = 0; column <= row; column++) work[row * size + column] = covariance(row, column);
    invert(work, size);
    this.matrix = work.slice(0, size * size);
  }

  /** P times the values, which must not change afterwards. */
  times(values: Float64Array): Float64Array {
    const { matrix, size } = this;
    if (this.#latest?.values !== values)
      this.#latest = { values, product: values.map((_, row) => dot(matrix, row * size, values, 0, size)) };
    return this.#latest.product;
  }
}

/** Of some errors: their squared Mahalanobis length, and the log of their covariance's determinant. */
interface Surprise {
  squares: number;
  spread: number;
}

interface BlindTest {
  /** Each over its standard deviation. */
  errors: number[];
  jointly: Surprise;
  /** As if they were independent. */
  singly: Surprise;
}

/** The inverse for the sites that remain when those of R are taken out: P − P·R (PRR)⁻¹ PR·. */
export class Remainder {
  readonly #factor: Cholesky;
  /** L⁻¹ PR·, site after site. */
  readonly #shares: Float64Array;

  constructor(
    private readonly all: Precision,
    private readonly removed: readonly number[],
  ) {
    const { matrix, size } = all;
    const count = removed.length;
    this.#factor = new Cholesky(count, (row, column) => matrix[removed[row] * size + removed[column]]);
    this.#shares = new Float64Array(size * count);
    for (let site = 0; site < size; site++) {
      for (let nth = 0; nth < count; nth++) this.#shares[site * count + nth] = matrix[site * size + removed[nth]];
      this.#factor.forward(this.#shares, site * count);
    }
  }

  entry(one: number, other: number): number {
    const count = this.removed.length;
    const taken = dot(this.#shares, one * count, this.#shares, other * count, count);
    return this.all.matrix[one * this.all.size + other] - taken;
  }

  /** The estimate anywhere is the sum of these times its covariances with the sites. */
  weights(values: Float64Array): Float64Array {
    const { removed } = this;
    const product = this.all.times(values);
    const taken = this.#factor.forward(Float64Array.from(removed, (site) => product[site]));
    const weights = product.map((each, site) => each - dot(this.#shares, site * taken.length, taken, 0, taken.length));
    for (const site of removed) weights[site] = 0;
    return weights;
  }

  /** How well the other sites predict a group. */
  test(group: readonly number[], weights: Float64Array): BlindTest {
    const { length } = group;
    const factor = new Cholesky(length, (row, column) => this.entry(group[row], group[column]));
    const whitened = factor.forward(Float64Array.from(group, (site) => weights[site]));
    const singly = { squares: 0, spread: 0 };
    const column = new Float64Array(length);
    const errors = group.map((_, nth) => {
      factor.forward(column.fill(0).fill(1, nth, nth + 1));
      const variance = dot(column, 0, column, 0, length);
      const error = dot(column, 0, whitened, 0, length) / Math.sqrt(variance);
      singly.squares += error * error;
      singly.spread += Math.log(variance);
      return error;
    });
    return {
      errors,
      singly,
      jointly: { squares: dot(whitened, 0, whitened, 0, length), spread: -factor.logDeterminant },
    };
  }
}
