// A row that is straight between a few breakpoints, as picks are, can be summed by its changes of slope alone.

/** A float64 change of slope, the int32 sample that it leads to, and in the first breakpoint the int32 count of them. */
export const BREAKPOINT_BYTES = 16;

/** How far a sample may lie from the straight line, relative to itself: a few roundings of a float32. */
const TOLERANCE = 3e-7;
/** Summing slopes would lose the digits of values that are much smaller than others in their row. */
const SPREAD = 1e3;

/** The furthest sample that a straight line from sample `from` reaches, or −1 at a value that is out of bounds. */
function straightTo(row: Float32Array, from: number): number {
  const least = row[0] / SPREAD;
  const most = row[0] * SPREAD;
  let low = -Infinity;
  let high = Infinity;
  for (let to = from + 1; to < row.length; to++) {
    const value = row[to];
    if (!(value > least && value < most)) return -1;
    const perSample = 1 / (to - from);
    const slope = (value - row[from]) * perSample;
    if (slope < low || slope > high) return to - 1;
    const slack = TOLERANCE * value * perSample;
    if (slope - slack > low) low = slope - slack;
    if (slope + slack < high) high = slope + slack;
  }
  return row.length - 1;
}

/** Lists at `at` the changes that give `row` when summed twice, and counts them; 0 past `limit` or if out of bounds. */
export function listBreakpoints(row: Float32Array, limit: number, memory: DataView, at: number): number {
  for (let count = 0, from = -1, previous = 0; count < limit; count++) {
    const to = from < 0 ? 0 : straightTo(row, from);
    if (to < 0) break;
    const slope = from < 0 ? row[0] : (row[to] - row[from]) / (to - from);
    memory.setFloat64(at + BREAKPOINT_BYTES * count, slope - previous, true);
    memory.setInt32(at + BREAKPOINT_BYTES * count + 8, from + 1, true);
    memory.setInt32(at + 12, count + 1, true);
    if (to === row.length - 1) return count + 1;
    previous = slope;
    from = to;
  }
  return 0;
}
