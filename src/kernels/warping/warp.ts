// The shifts that carry one function onto another. Dynamic warping (Hale, 2013) finds them to the nearest point, and
// Gauss-Newton steps (Lucas and Kanade, 1981) then find the fractions. Both functions move half way, to meet between.

export interface WarpSettings {
  /** The cost of stretching, against that of a misfit as large as the functions' usual step. */
  stiffness: number;
  /** The largest shift, in points. */
  reach: number;
}

/** How much a misfit of slopes counts against one of values. */
const SLOPES = 2;
/** In stiffnesses: the cost of a shift itself, which settles ties, and that of stretch in the Gauss-Newton steps. */
const COST = { shift: 0.002, stretch: 4 };
const REFINEMENTS = 3;

const valueAt = (values: Float64Array, place: number): number => {
  const at = Math.max(0, Math.min(values.length - 1, place));
  const whole = Math.min(values.length - 2, Math.floor(at));
  return values[whole] + (at - whole) * (values[whole + 1] - values[whole]);
};

/** At every half point, with `reach` more of them beyond each end: the value, then the slope. */
function features(values: Float64Array, reach: number, scale: number): Float64Array {
  const result = new Float64Array(2 * (2 * values.length + 2 * reach));
  for (let at = 0; at < result.length; at += 2) {
    const place = (at / 2 - reach) / 2;
    result[at] = scale * valueAt(values, place);
    result[at + 1] = SLOPES * scale * (valueAt(values, place + 1) - valueAt(values, place - 1));
  }
  return result;
}

let moves: Int8Array = new Int8Array(0);

/** The cheapest path of whole shifts, which change by at most one from point to point. */
function wholeShifts(
  a: Float64Array,
  b: Float64Array,
  scale: number,
  { stiffness, reach }: WarpSettings,
): Float64Array {
  const lags = 2 * reach + 1;
  const first = features(a, reach, scale);
  const second = features(b, reach, scale);
  if (moves.length < a.length * lags) moves = new Int8Array(a.length * lags);
  const steps = moves;
  const home = COST.shift * stiffness;
  // One more at each end, which no path can take. Starting with a shift costs as much as stretching to it.
  let costs = new Float64Array(lags + 2).map((_, at) => 0.5 * stiffness * Math.abs(at - 1 - reach));
  let next = new Float64Array(lags + 2);
  for (const each of [costs, next]) each.fill(Infinity, 0, 1).fill(Infinity, lags + 1);
  for (let point = 0; point < a.length; point++) {
    for (let lag = 0, i = 4 * (point + reach), j = 4 * point; lag < lags; lag++, i -= 2, j += 2) {
      const stay = costs[lag + 1];
      const down = costs[lag] + stiffness;
      const up = costs[lag + 2] + stiffness;
      const move = Math.min(down, up);
      steps[point * lags + lag] = +(move < stay) * (2 * +(up < down) - 1);
      const misfit = Math.abs(first[i] - second[j]) + Math.abs(first[i + 1] - second[j + 1]);
      next[lag + 1] = Math.min(stay, move) + misfit + home * Math.abs(lag - reach);
    }
    const spare = costs;
    costs = next;
    next = spare;
  }
  const shifts = new Float64Array(a.length);
  let lag = costs.indexOf(costs.reduce((least, cost) => Math.min(least, cost))) - 1;
  for (let point = a.length - 1; point >= 0; point--) {
    shifts[point] = lag - reach;
    lag = Math.max(0, Math.min(lags - 1, lag + steps[point * lags + lag]));
  }
  return shifts;
}

/** One step toward the least Σ w misfit² + smoothness × Σ stretch², by Thomas's algorithm. */
function refine(a: Float64Array, b: Float64Array, scale: number, smoothness: number, shifts: Float64Array): void {
  const count = a.length;
  const ratios = new Float64Array(count);
  for (let point = 0; point < count; point++) {
    const inA = point - shifts[point] / 2;
    const inB = point + shifts[point] / 2;
    const misfit = scale * (valueAt(b, inB) - valueAt(a, inA));
    const slope =
      (scale * (valueAt(a, inA + 0.5) - valueAt(a, inA - 0.5) + valueAt(b, inB + 0.5) - valueAt(b, inB - 0.5))) / 2;
    const weight = 1 / Math.sqrt(1 + misfit * misfit);
    const firmness = weight * slope * slope + 0.01 * smoothness;
    const above = point > 0 ? smoothness : 0;
    const below = point < count - 1 ? smoothness : 0;
    const pivot = firmness + above + below - (point > 0 ? above * ratios[point - 1] : 0);
    ratios[point] = below / pivot;
    const wanted = firmness * shifts[point] - weight * slope * misfit;
    shifts[point] = (wanted + (point > 0 ? above * shifts[point - 1] : 0)) / pivot;
  }
  for (let point = count - 2; point >= 0; point--) shifts[point] += ratios[point] * shifts[point + 1];
}

/** Point m − shift[m] / 2 of `a` matches point m + shift[m] / 2 of `b`. Both have two or more points. */
export function warpBetween(a: Float64Array, b: Float64Array, settings: WarpSettings): Float64Array {
  let steps = 0;
  for (let at = 1; at < a.length; at++) steps += Math.abs(a[at] - a[at - 1]) + Math.abs(b[at] - b[at - 1]);
  if (steps === 0) return new Float64Array(a.length);
  const scale = (2 * a.length) / steps;
  const shifts = wholeShifts(a, b, scale, settings);
  for (let step = 0; step < REFINEMENTS; step++) refine(a, b, scale, COST.stretch * settings.stiffness, shifts);
  return shifts;
}

/** The shift at each point of `a` (side 1) or of `b` (side −1), toward the other. */
export function shiftsFrom(midway: Float64Array, side: 1 | -1): Float32Array {
  const shifts = new Float32Array(midway.length);
  const placeOf = (middle: number): number => middle - (side * midway[middle]) / 2;
  for (let point = 0, middle = 0; point < shifts.length; point++) {
    while (middle < midway.length - 2 && placeOf(middle + 1) <= point) middle++;
    const gap = placeOf(middle + 1) - placeOf(middle);
    const fraction = gap > 0 ? Math.max(0, Math.min(1, (point - placeOf(middle)) / gap)) : 0;
    shifts[point] = side * (midway[middle] + fraction * (midway[middle + 1] - midway[middle]));
  }
  return shifts;
}
