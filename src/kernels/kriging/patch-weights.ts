// The solved systems of the patches in use, kept in a kernel's memory, and the weights that they give.
import type { PlanePoints } from '../sites/sites';
import { LANES } from '../sums/terms';
import { startWasm, type WasmInstance } from '../wasm';
import { correlation, MODELS, type Covariance } from './covariance';
import { LARGEST_PATCH, WHOLE, type Square } from './patches';
import type { KrigingSystem } from './system';

interface Exports {
  patchWeights(
    places: number,
    patch: number,
    size: number,
    a: number,
    b: number,
    correlations: number,
    weights: number,
  ): void;
  addShares(
    weights: number,
    shares: number,
    sites: number,
    size: number,
    sums: number,
    ranks: number,
    used: number,
    count: number,
  ): number;
  normalise(sums: number, count: number, negligible: number, heavy: number): number;
}

/** patch-weights.as.ts in JavaScript, for where WebAssembly does not start. */
function plainPatchWeights(bytes: number): WasmInstance<Exports> {
  const doubles = new Float64Array(bytes / 8);
  const patchWeights: Exports['patchWeights'] = (places, patch, size, a, b, correlations, weights) => {
    const sites = patch / 8;
    for (let lane = 0; lane < LANES; lane++) {
      const x = doubles[places / 8 + lane];
      const y = doubles[places / 8 + LANES + lane];
      const known = correlations / 8 + lane;
      for (let n = 0; n < size; n++)
        doubles[known + LANES * n] = correlation(x - doubles[sites + n], y - doubles[sites + size + n], a, b);
      for (let n = 0; n < size; n++) {
        let sum = doubles[sites + 2 * size + n];
        for (let other = 0; other < size; other++)
          sum += doubles[sites + (3 + other) * size + n] * doubles[known + LANES * other];
        doubles[weights / 8 + LANES * n + lane] = sum;
      }
    }
  };
  const words = new Uint32Array(doubles.buffer);
  const addShares: Exports['addShares'] = (weights, shares, sites, size, sums, ranks, used, count) => {
    for (let n = 0; n < size; n++) {
      const site = words[sites / 4 + n];
      if (words[ranks / 4 + site] === 0) {
        words[used / 4 + count] = site;
        words[ranks / 4 + site] = ++count;
      }
      const to = sums / 8 + LANES * (words[ranks / 4 + site] - 1);
      for (let lane = 0; lane < LANES; lane++)
        doubles[to + lane] += doubles[shares / 8 + lane] * doubles[weights / 8 + LANES * n + lane];
    }
    return count;
  };
  const normalise: Exports['normalise'] = (sums, count, negligible, heavy) => {
    const end = sums / 8 + LANES * count;
    let found = 0;
    for (let lane = 0; lane < LANES; lane++) {
      let total = 0;
      for (let at = sums / 8 + lane; at < end; at += LANES) total += doubles[at];
      for (let at = sums / 8 + lane; at < end; at += LANES) {
        const weight = doubles[at] * (1 / total);
        doubles[at] = Math.abs(weight) < negligible ? 0 : weight;
        if (weight > heavy) found |= 1 << lane;
      }
    }
    return found;
  };
  return { buffer: doubles.buffer, exports: { patchWeights, addShares, normalise } };
}

export interface SolvedPatch extends Pick<KrigingSystem, 'meanVariance'> {
  sites: number[];
  /** Their count, rounded up to a multiple of 4. */
  size: number;
  /** In float64s from the start of the memory. */
  at: number;
}

// In float64s.
const SHARES_AT = 2 * LANES;
const CORRELATIONS_AT = SHARES_AT + LANES;
const WEIGHTS_AT = CORRELATIONS_AT + LANES * WHOLE;
const PATCHES_AT = WEIGHTS_AT + LANES * WHOLE;
/** The patches that one line of cells meets among a million controls. The oldest gives way to a new one. */
const SLOTS = 1024;

/** Smaller weights change nothing, and would lead to slow denormal arithmetic. */
const NEGLIGIBLE = 1e-20;
/** Only a place that gives one site more than this weight can lie on it. */
const NEARLY_ALL = 0.99;

export class PatchWeights {
  /** Set by the caller: four x and then four y, in ranges. */
  readonly places: Float64Array;
  /** Four for each site of the last patch that was weighed. */
  readonly weights: Float64Array;
  /** Set by the caller: the last patch's share of each place. */
  readonly shares: Float64Array;
  /** The first `count` are the sites of the patches that were added, with four weights each in `sums`. */
  readonly used: Uint32Array;
  readonly sums: Float64Array;
  count: number = 0;
  /** One more than each site's place in `used`, or 0. */
  readonly #ranks: Uint32Array;
  readonly #sumsAt: number;
  readonly #doubles: Float64Array;
  readonly #exports: Exports;
  readonly #solved = new Map<Square, SolvedPatch>();
  readonly #slotSize: number;

  constructor(
    siteCount: number,
    private readonly covariance: Covariance,
    private readonly solve: (square: Square) => KrigingSystem & PlanePoints & { sites: number[] },
    plain: boolean = false,
  ) {
    const largest = siteCount <= WHOLE ? WHOLE : LARGEST_PATCH;
    // A slot has the rows of x, y and mean weights, the matrix, and a row for the sites' numbers.
    this.#slotSize = largest * (largest + 4);
    this.#sumsAt = PATCHES_AT + (siteCount <= WHOLE ? 1 : SLOTS) * this.#slotSize;
    const ranksAt = this.#sumsAt + LANES * siteCount;
    const bytes = 8 * (ranksAt + siteCount);
    const compiled = plain ? undefined : startWasm<Exports>('patch-weights', bytes);
    const { buffer, exports } = compiled ?? plainPatchWeights(bytes);
    this.#doubles = new Float64Array(buffer);
    this.#exports = exports;
    this.places = this.#doubles.subarray(0, SHARES_AT);
    this.shares = this.#doubles.subarray(SHARES_AT, CORRELATIONS_AT);
    this.sums = this.#doubles.subarray(this.#sumsAt, ranksAt);
    this.#ranks = new Uint32Array(buffer, 8 * ranksAt, siteCount);
    this.used = new Uint32Array(buffer, 8 * ranksAt + 4 * siteCount, siteCount);
    this.weights = this.#doubles.subarray(WEIGHTS_AT, PATCHES_AT);
  }

  /** Fills `weights`. The result holds until the next call. */
  weigh(square: Square): SolvedPatch {
    const patch = this.#solved.get(square) ?? this.#load(square);
    const { a, b } = MODELS[this.covariance.model];
    this.#exports.patchWeights(0, 8 * patch.at, patch.size, a, b, 8 * CORRELATIONS_AT, 8 * WEIGHTS_AT);
    return patch;
  }

  clearSums(): void {
    const { used, count } = this;
    const ranks = this.#ranks;
    for (let n = 0; n < count; n++) ranks[used[n]] = 0;
    this.sums.fill(0, 0, LANES * count);
    this.count = 0;
  }

  /** Adds the patch that was just weighed to `sums`, by its `shares`. */
  add({ sites, size, at }: SolvedPatch): void {
    const ranksAt = 8 * this.#sumsAt + 8 * this.sums.length;
    this.count = this.#exports.addShares(
      8 * WEIGHTS_AT,
      8 * SHARES_AT,
      8 * (at + size * (size + 3)),
      sites.length,
      8 * this.#sumsAt,
      ranksAt,
      ranksAt + 4 * this.used.length,
      this.count,
    );
  }

  /** Makes each place's `sums` add up to 1. Gives a bit for each place that may lie on a site. */
  normalise(): number {
    return this.#exports.normalise(8 * this.#sumsAt, this.count, NEGLIGIBLE, NEARLY_ALL);
  }

  /** The kriging variance at the first place, for the patch that was just weighed, as a part of the field's. */
  variance({ sites, size, at, meanVariance }: SolvedPatch): number {
    const doubles = this.#doubles;
    let explained = 0;
    for (let n = 0; n < sites.length; n++)
      explained += (this.weights[LANES * n] + doubles[at + 2 * size + n]) * doubles[CORRELATIONS_AT + LANES * n];
    return 1 + meanVariance - explained;
  }

  /** Takes a site out of the first place's weights (Dubrule, 1983), and returns what that adds to the variance. */
  leaveOut({ sites, size, at }: SolvedPatch, site: number): number {
    const rank = sites.indexOf(site);
    if (rank < 0) return 0;
    const row = at + (3 + rank) * size;
    const weight = this.weights[LANES * rank];
    const factor = weight / this.#doubles[row + rank];
    for (let n = 0; n < sites.length; n++) this.weights[LANES * n] -= factor * this.#doubles[row + n];
    this.weights[LANES * rank] = 0;
    return weight * factor;
  }

  #load(square: Square): SolvedPatch {
    let at = PATCHES_AT + this.#solved.size * this.#slotSize;
    if (this.#solved.size === SLOTS) {
      const [[oldest, slot]] = this.#solved;
      this.#solved.delete(oldest);
      at = slot.at;
    }
    const { sites, x, y, mean, matrix, meanVariance } = this.solve(square);
    const count = sites.length;
    const size = 4 * Math.ceil(count / 4);
    const doubles = this.#doubles.fill(0, at, at + size * (size + 3));
    [x, y, mean].forEach((values, row) => doubles.set(values, at + row * size));
    for (let row = 0; row < count; row++)
      for (let n = 0; n < count; n++) doubles[at + (3 + row) * size + n] = matrix[row * count + n];
    new Uint32Array(doubles.buffer, 8 * (at + size * (size + 3)), count).set(sites);
    const patch = { sites, size, at, meanVariance };
    this.#solved.set(square, patch);
    return patch;
  }
}
