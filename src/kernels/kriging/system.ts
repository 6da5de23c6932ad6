// Ordinary kriging among a few sites, solved once for all places (Cressie, 1993, section 3.2).
import type { PlanePoints } from '../sites/sites';
import { correlation, MODELS, type Covariance } from './covariance';

/** Added to the diagonal, so that sites that nearly coincide leave the matrix positive definite. */
const JITTER = 1e-10;

/**
 * With K the sites' correlations, u = K⁻¹1 and s = Σu: `matrix` is K⁻¹ − uuᵀ/s, and `mean` is u/s.
 * The weights at a place whose correlations with the sites are k are then `matrix` k + `mean`.
 */
export interface KrigingSystem {
  matrix: Float64Array;
  mean: Float64Array;
  /** 1/s, the variance of the estimated mean. */
  meanVariance: number;
}

/** Σ values[a + i] × values[b + i], in two chains of additions, which a processor runs side by side. */
function dot(values: Float64Array, a: number, b: number, count: number): number {
  let even = 0;
  let odd = count & 1 ? values[a + count - 1] * values[b + count - 1] : 0;
  for (let i = 1; i < count; i += 2) {
    even += values[a + i - 1] * values[b + i - 1];
    odd += values[a + i] * values[b + i];
  }
  return even + odd;
}

/** Inverts a symmetric matrix, given by its lower triangle, through Cholesky's factor L. It needs room for two. */
export function invert(work: Float64Array, size: number): void {
  const second = size * size;
  for (let row = 0; row < size; row++) {
    const at = row * size;
    for (let column = 0; column < row; column++)
      work[at + column] = (work[at + column] - dot(work, at, column * size, column)) * work[column * size + column];
    // The diagonal is kept as its reciprocal.
    work[at + row] = 1 / Math.sqrt(Math.max(JITTER, work[at + row] - dot(work, at, at, row)));
  }
  // The second matrix takes the columns of L⁻¹ as its rows.
  for (let column = 0; column < size; column++) {
    const at = second + column * size;
    work[at + column] = work[column * size + column];
    for (let row = column + 1; row < size; row++)
      work[at + row] = -dot(work, row * size + column, at + column, row - column) * work[row * size + row];
  }
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const product = dot(work, second + row * size + row, second + column * size + row, size - row);
      work[row * size + column] = product;
      work[column * size + row] = product;
    }
  }
}

let room: Float64Array = new Float64Array(0);

/** `points` are in ranges, and `sizes` are how many controls each stands for. The matrix holds until the next call. */
export function solveSystem(
  { x, y }: PlanePoints,
  sizes: readonly number[],
  { model, nugget }: Covariance,
): KrigingSystem {
  const size = x.length;
  const { a, b } = MODELS[model];
  if (room.length < 2 * size * size) room = new Float64Array(2 * size * size);
  const matrix = room.subarray(0, size * size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++)
      matrix[row * size + column] = correlation(x[row] - x[column], y[row] - y[column], a, b);
    matrix[row * size + row] = 1 + JITTER + nugget / sizes[row];
  }
  invert(room, size);
  const mean = new Float64Array(size);
  let total = 0;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) mean[row] += matrix[row * size + column];
    total += mean[row];
  }
  for (let row = 0; row < size; row++) {
    const share = mean[row] / total;
    for (let column = 0; column < size; column++) matrix[row * size + column] -= share * mean[column];
  }
  return { matrix, mean: mean.map((sum) => sum / total), meanVariance: 1 / total };
}
