import { arenaKernel } from './wasm';

export interface SearchKernel {
  /** `trace` is an offset in the arena, `swap` is for big-endian floats, and the band comes from `floatBand`. */
  search(trace: number, count: number, swap: boolean, low: number, high: number, reverse: boolean): number;
  /** The range of the last trace, if it had no match. */
  lowest(): number;
  highest(): number;
}

export const searchKernel = arenaKernel<SearchKernel>('search');

/** The least float32 that is not below `value`. */
function floatAtLeast(value: number): number {
  const float = Float32Array.of(value);
  if (float[0] < value) new Int32Array(float.buffer)[0] += float[0] < 0 ? -1 : 1;
  return float[0];
}

/** Rounds a band inward, so that it holds the same float32 values as before. */
export function floatBand(low: number, high: number): { low: number; high: number } {
  return { low: floatAtLeast(low), high: -floatAtLeast(-high) };
}
