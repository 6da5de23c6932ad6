// Sets one header word on a run of traces at once, which is several times as fast as a call for each.
import type { WordPlace, Traces } from './codec';
import type { Range } from './numbers';

/** A whole number of 2 or 4 bytes that holds `factor` times its value. */
export interface WholeField {
  offset: number;
  long: boolean;
  little: boolean;
  factor: number;
  /** Each trace must have this scalar at `scalarAt` already; −1 there for a field that has none. */
  scalar: number;
  scalarAt: number;
  /** What becomes of another value than 0 that a trace holds: it is lost, it stays, or the word's own `set` must see it. */
  held: 'replaced' | 'kept' | 'told';
}

/** By the function that sets it, so that a wrapper around that function is never bypassed. */
export const WHOLE_FIELDS: WeakMap<object, WholeField> = new WeakMap();

/** Marks a `set` that differs from its base's only where a trace already holds a value. */
export function whereEmpty(base: WordPlace, held: WholeField['held'], set: WordPlace['set']): WordPlace['set'] {
  const whole = WHOLE_FIELDS.get(base.set);
  if (whole?.held === 'replaced') WHOLE_FIELDS.set(set, { ...whole, held });
  return set;
}

/** Trace i gets `values[picks[i]]`, and `range` takes them in. Says false, perhaps part way, if a value needs more than storing. */
export function setColumn(
  { offset, long, little, factor, scalar, scalarAt, held }: WholeField,
  { view, stride }: Traces,
  first: number,
  end: number,
  values: Float64Array,
  picks: Int32Array,
  range: Range,
): boolean {
  const slack = factor === 1 ? 0 : 1e-6;
  const looks = held !== 'replaced';
  const keeps = held === 'kept';
  let { min, max } = range;
  for (let i = first, at = first * stride; i < end; i++, at += stride) {
    const value = values[picks[i]];
    if (value < min) min = value;
    if (value > max) max = value;
    const scaled = value * factor;
    const rounded = (scaled < 0 ? scaled - 0.5 : scaled + 0.5) | 0;
    const stored = long ? rounded : (rounded << 16) >> 16;
    if (!(Math.abs(scaled - stored) <= slack)) return false;
    if (scalarAt >= 0 && view.getInt16(at + scalarAt, little) !== scalar) return false;
    if (looks && (long ? view.getInt32(at + offset) : view.getInt16(at + offset)) !== 0) {
      if (!keeps) return false;
    } else if (long) view.setInt32(at + offset, stored, little);
    else view.setInt16(at + offset, stored, little);
  }
  range.min = min;
  range.max = max;
  return true;
}
