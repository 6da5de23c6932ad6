// Interval velocities from noisy RMS or average velocities, by regularised inversion.
//
// A pick gives a noisy sum S = Σ u × thickness over the layers above it, where u is a power of the interval velocity.
// ln u is taken to be a random walk, so that it stays above 0, and the most probable one is found by Gauss–Newton
// steps. The strength, which is the variance of the picks' relative noise over the walk's, is the one that makes the
// picks likeliest (Wahba's generalised maximum likelihood). With the sums as unknowns, a step solves five diagonals.
import type { VelocityKind } from '../../core/axis';
import { Layers } from './layers';

/** Strengths are for a walk whose steps are this many ms long. */
const STEP_MS = 100;

/** From picks that are all but exact, to picks that are mostly noise; three to a decade. */
const STRENGTHS: readonly number[] = Array.from({ length: 22 }, (_, i) => 10 ** (i / 3 - 6));

/** Noise of 1% under a walk of 10%. A few picks cannot tell noise from geology, so more needs evidence. */
const USUAL_STRENGTH = 0.01;

const STEPS = { choosing: 3, most: 40, settled: 1e-5 };

/** Samples closer than this were interpolated between picks, and their errors are not independent. */
const DENSE_MS = 30;

/** One Gauss–Newton step, with the relative changes of the sums as unknowns. */
class Step {
  /** For each boundary between layers: its jump in ln u, and how that depends on the sums above, at and below it. */
  readonly #jump: Float64Array;
  readonly #slopes: Float64Array;
  readonly #weight: Float64Array;
  readonly #misfit: Float64Array;
  /** The factors L D Lᵀ. */
  readonly #pivot: Float64Array;
  readonly #first: Float64Array;
  readonly #second: Float64Array;
  readonly #change: Float64Array;

  constructor(
    private readonly thickness: Float64Array,
    private readonly sums: Float64Array,
    times: ArrayLike<number>,
  ) {
    const count = sums.length;
    this.#weight = sums.map((_, i) => (i === 0 ? 0 : (2 * STEP_MS) / (times[i] - (times[i - 2] ?? 0))));
    this.#jump = new Float64Array(count);
    this.#slopes = new Float64Array(3 * count);
    this.#misfit = new Float64Array(count);
    this.#pivot = new Float64Array(count);
    this.#first = new Float64Array(count);
    this.#second = new Float64Array(count);
    this.#change = new Float64Array(count);
  }

  linearise(u: Float64Array): void {
    const { thickness, sums } = this;
    for (let i = 0, sum = 0; i < u.length; i++) {
      sum += u[i] * thickness[i];
      this.#misfit[i] = 1 - sum / sums[i];
      if (i === 0) continue;
      const upper = 1 / (u[i - 1] * thickness[i - 1]);
      const lower = 1 / (u[i] * thickness[i]);
      this.#jump[i] = Math.log(u[i] / u[i - 1]);
      this.#slopes[3 * i] = i > 1 ? upper * sums[i - 2] : 0;
      this.#slopes[3 * i + 1] = -(upper + lower) * sums[i - 1];
      this.#slopes[3 * i + 2] = lower * sums[i];
    }
  }

  /** Finds the step for a strength. */
  solve(strength: number): void {
    const slopes = this.#slopes;
    const pivot = this.#pivot.fill(1);
    const first = this.#first.fill(0);
    const second = this.#second.fill(0);
    const change = this.#change;
    const count = change.length;
    change.set(this.#misfit);
    for (let i = 1; i < count; i++) {
      const weight = strength * this.#weight[i];
      const above = slopes[3 * i];
      const at = slopes[3 * i + 1];
      const below = slopes[3 * i + 2];
      const pull = weight * this.#jump[i];
      pivot[i] += weight * below * below;
      pivot[i - 1] += weight * at * at;
      first[i] += weight * at * below;
      change[i] -= pull * below;
      change[i - 1] -= pull * at;
      if (i === 1) continue;
      pivot[i - 2] += weight * above * above;
      first[i - 1] += weight * above * at;
      second[i] += weight * above * below;
      change[i - 2] -= pull * above;
    }
    for (let i = 1; i < count; i++) {
      if (i > 1) {
        first[i] -= second[i] * first[i - 1];
        second[i] /= pivot[i - 2];
        pivot[i] -= second[i] * second[i] * pivot[i - 2];
        change[i] -= second[i] * change[i - 2];
      }
      first[i] /= pivot[i - 1];
      pivot[i] -= first[i] * first[i] * pivot[i - 1];
      change[i] -= first[i] * change[i - 1];
    }
    for (let i = count - 1; i >= 0; i--) {
      change[i] /= pivot[i];
      if (i + 1 < count) change[i] -= first[i + 1] * change[i + 1];
      if (i + 2 < count) change[i] -= second[i + 2] * change[i + 2];
    }
  }

  /** −2 ln of the strength's probability, less a constant. */
  cost(strength: number): number {
    this.solve(strength);
    const slopes = this.#slopes;
    const change = this.#change;
    let squares = Number.MIN_VALUE;
    let logDeterminant = 0;
    for (let i = 0; i < change.length; i++) {
      squares += (change[i] - this.#misfit[i]) ** 2;
      logDeterminant += Math.log(this.#pivot[i]);
      if (i === 0) continue;
      const above = i > 1 ? slopes[3 * i] * change[i - 2] : 0;
      const jump = this.#jump[i] + above + slopes[3 * i + 1] * change[i - 1] + slopes[3 * i + 2] * change[i];
      squares += strength * this.#weight[i] * jump * jump;
    }
    const doubt = Math.max(0, Math.log(strength / USUAL_STRENGTH)) ** 2 / 2;
    return (change.length - 1) * Math.log(squares / strength) + logDeterminant + doubt;
  }

  /** Takes the step, in ln u and by at most 1. Returns the largest change. */
  apply(u: Float64Array): number {
    let largest = 0;
    for (let i = 0, above = 0; i < u.length; i++) {
      const below = this.#change[i] * this.sums[i];
      const change = Math.max(-1, Math.min(1, (below - above) / (u[i] * this.thickness[i])));
      u[i] *= Math.exp(change);
      largest = Math.max(largest, Math.abs(change));
      above = below;
    }
    return largest;
  }
}

/** The u of each layer, from the mean of u down to each of `bases`. */
function invertMeans(bases: Float64Array, times: Float64Array, means: Float64Array): Float64Array {
  const thickness = bases.map((base, i) => base - (bases[i - 1] ?? 0));
  const sums = bases.map((base, i) => base * means[i]);
  const step = new Step(thickness, sums, times);
  // A sum that falls proves that there is noise, whatever the other picks suggest.
  const falls = sums.some((sum, i) => sum <= sums[i - 1]);
  const strengths = STRENGTHS.filter((strength) => !falls || strength >= USUAL_STRENGTH);
  const u = means.slice();
  for (let round = 0, strength = USUAL_STRENGTH; round < STEPS.most; round++) {
    step.linearise(u);
    if (round < STEPS.choosing) {
      const costs = strengths.map((each) => step.cost(each));
      strength = strengths[costs.indexOf(Math.min(...costs))] ?? strength;
    }
    step.solve(strength);
    if (step.apply(u) < STEPS.settled) break;
  }
  return u;
}

/** Inverts a dense function at knots a step apart, and interpolates between the middles of their layers. */
function invertDense(bases: Float64Array, times: Float64Array, means: Float64Array): Float64Array {
  const last = times.length - 1;
  const knots: number[] = [];
  for (let i = 0, above = 0; i < last; i++) {
    if (times[i] - above < STEP_MS || times[last] - times[i] < STEP_MS / 2) continue;
    knots.push(i);
    above = times[i];
  }
  knots.push(last);
  const atKnots = (of: Float64Array): Float64Array => Float64Array.from(knots, (knot) => of[knot]);
  const u = invertMeans(atKnots(bases), atKnots(times), atKnots(means));
  const middles = knots.map((knot, k) => (bases[knot] + (bases[knots[k - 1]] ?? 0)) / 2);
  let k = 0;
  return bases.map((base, i) => {
    const middle = (base + (bases[i - 1] ?? 0)) / 2;
    while (middles[k + 1] < middle) k++;
    if (middle <= middles[k] || k === u.length - 1) return u[k];
    return u[k] + ((u[k + 1] - u[k]) * (middle - middles[k])) / (middles[k + 1] - middles[k]);
  });
}

/** The interval velocity above each pick of an RMS or average function. */
export function smoothDix(positions: ArrayLike<number>, values: ArrayLike<number>, kind: VelocityKind): Float64Array {
  const velocities = Float64Array.from(values);
  let top = 0;
  while (positions[top] <= 0) top++;
  if (velocities.length - top < 2) return velocities;
  let bases = Float64Array.from(positions).subarray(top);
  let times = bases;
  const picked = velocities.subarray(top);
  // Over depth it is slowness that an average velocity averages.
  const power = kind.type === 'rms' ? 2 : kind.domain === 'time' ? 1 : -1;
  if (kind.domain === 'depth') {
    const layers = new Layers();
    layers.fit(bases, picked, picked.length, { type: 'rms', domain: 'depth' });
    times = bases.map((_, layer) => layers.base(layer, 'time'));
    if (kind.type === 'rms') bases = times;
  }
  const means = picked.map((velocity) => velocity ** power);
  const dense = times.length > 50 && times[times.length - 1] - times[0] < DENSE_MS * times.length;
  const u = dense ? invertDense(bases, times, means) : invertMeans(bases, times, means);
  picked.set(u.map((each) => each ** (1 / power)));
  return velocities;
}
