// Sets one header word on a run of traces at once, which is several times as fast as a call for each.
import type { Traces } from './codec';

/** A whole number of 2 or 4 bytes that holds `factor` times its value. */
export interface WholeField {
  offset: number;
  long: boolean;
  little: boolean;
  factor: number;
  /** Each trace must have this scalar at `scalarAt` already; −1 there for a field that has none. */
  scalar: number;
  scalarAt: number;
}

/** By the function that sets it, so that a wrapper around that function is never bypassed. */
export const WHOLE_FIELDS: WeakMap<object, WholeField> = new WeakMap();

/** Trace i gets `values[picks[i]]`. Says false, perhaps part way, if a value needs more than storing. */
export function setColumn(
  { offset, long, little, factor, scalar, scalarAt }: WholeField,
  { view, stride }: Traces,
  first: number,
  end: number,
  values: Float64Array,
  picks: Int32Array,
): boolean {
  const slack = factor === 1 ? 0 : 1e-6;
  for (let i = first, at = first * stride; i < end; i++, at += stride) {
    const scaled = values[picks[i]] * factor;
    const rounded = (scaled < 0 ? scaled - 0.5 : scaled + 0.5) | 0;
    const stored = long ? rounded : (rounded << 16) >> 16;
    if (!(Math.abs(scaled - stored) <= slack)) return false;
    if (scalarAt >= 0 && view.getInt16(at + scalarAt, little) !== scalar) return false;
    if (long) view.setInt32(at + offset, stored, little);
    else view.setInt16(at + offset, stored, little);
  }
  return true;
}
