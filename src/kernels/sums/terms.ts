/** Cells that are summed together. */
export const LANES = 4;

/** What a weighted sum adds up: the first `count` rows of `ids`, each with a weight for every lane. */
export interface Terms {
  count: number;
  ids: Uint32Array;
  weights: Float32Array;
  /** Some lane is one row alone, and must match it to the last bit. */
  exact: boolean;
}
