// Choosing among evenly stepped positions.
import type { LineRange } from '../../core/grid';

/** Every n-th position between two values, so that there are about `most` at most. */
export function partOf(whole: LineRange, most: number, from: number = -Infinity, to: number = Infinity): LineRange {
  const within = (position: number): number => Math.min(whole.count - 1, Math.max(0, position));
  const low = within(Math.floor((Math.min(from, to) - whole.first) / whole.step));
  const high = within(Math.ceil((Math.max(from, to) - whole.first) / whole.step));
  const every = Math.ceil((high - low + 1) / most);
  // Panning keeps to the same positions, or the picture would shimmer.
  const start = low - (low % every);
  return {
    first: whole.first + start * whole.step,
    step: every * whole.step,
    count: Math.floor((high - start) / every) + 1,
  };
}
