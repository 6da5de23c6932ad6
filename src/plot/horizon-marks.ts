// How horizons are marked on a section or a slice, in a picture and in the viewer alike.

const COLOURS = ['#ff7f0e', '#00c2ff', '#e31a1c', '#b15dff', '#ffd60a', '#00d084'];

export const horizonColour = (nth: number): string => COLOURS[nth % COLOURS.length];

/** 0 in the cells of a slice at `level` beside which a horizon passes through it, and NaN in the others. */
export function crossedCells(depths: Float32Array, rows: number, level: number): Float32Array {
  const crosses = (at: number, other: number): boolean => (depths[at] - level) * (depths[other] - level) <= 0;
  return depths.map((_, at) => (((at + 1) % rows > 0 && crosses(at, at + 1)) || crosses(at, at + rows) ? 0 : NaN));
}
