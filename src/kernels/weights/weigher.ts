import type { GriddingJob } from '../../geophysics/gridding/gridder';
import { LANES, type Terms } from '../sums/weighted-sum';
import { startInverseDistance, type InverseDistanceSimd } from './inverse-distance';
import { Neighbourhood, Strip, type CellRun } from './neighbourhood';
import { findShares, inverse, type Weighting } from './weightings';

/** Smaller shares change nothing, and would lead to slow denormal arithmetic. */
const NEGLIGIBLE = 1e-25;

/** The controls that count for a few successive cells, and their scaled shares. */
export class Weigher {
  /** The radius that each of the last cells used. */
  readonly radii: Float64Array;
  /** The time spent so far, in multiply-adds. */
  work: number = 0;
  readonly #weighting: Weighting;
  readonly #strip: Strip;
  readonly #neighbourhood: Neighbourhood;
  readonly #byDefault: boolean;
  readonly #simd?: InverseDistanceSimd;
  readonly #terms: Terms = { count: 0, ids: new Uint32Array(0), weights: new Float32Array(0), exact: false };

  constructor({ controls, index, grid, weighting, code }: GriddingJob) {
    this.#weighting = weighting;
    this.#strip = new Strip(index, grid);
    this.#neighbourhood = new Neighbourhood(controls, this.#strip, grid, weighting);
    this.radii = this.#neighbourhood.radii;
    this.#byDefault = weighting.kernel === inverse && weighting.exponent === 1;
    if (this.#byDefault) this.#simd = startInverseDistance(controls, grid, code?.taper);
  }

  /** Valid until the next call. The control `leaveOut` is taken not to exist. */
  weigh(cells: CellRun, leaveOut: number = -1): Terms {
    const weighting = this.#weighting;
    if (this.#simd && leaveOut < 0 && !this.#neighbourhood.growing) {
      this.#strip.cover(cells, weighting.radius, false);
      const terms = this.#simd(this.#strip, cells, weighting);
      if (terms) {
        for (let lane = 0; lane < LANES; lane++) this.radii[lane] = weighting.radius;
        this.work += 200 * terms.count;
        return terms;
      }
    }
    this.#neighbourhood.find(cells, leaveOut);
    const { count, distances, shares, radii } = this.#neighbourhood;
    for (let cell = 0; cell < cells.count; cell++)
      findShares(weighting, radii[cell], distances[cell], count, shares[cell]);
    this.work += 1200 * count;
    return this.#gather(cells.count);
  }

  /** Leaves out the controls that no cell uses, since which of them a search meets depends on the searches before it. */
  #gather(cells: number): Terms {
    const { count, ids, shares } = this.#neighbourhood;
    const terms = this.#terms;
    if (terms.ids.length < count) {
      terms.ids = new Uint32Array(ids.length);
      terms.weights = new Float32Array(LANES * ids.length);
    }
    const { scale } = this.#weighting;
    let kept = 0;
    let exact = false;
    for (let n = 0; n < count; n++) {
      let used = false;
      for (let lane = 0; lane < LANES; lane++) {
        const share = lane < cells ? shares[lane][n] : 0;
        terms.weights[LANES * kept + lane] = share < NEGLIGIBLE ? 0 : scale * share;
        used ||= share >= NEGLIGIBLE;
        exact ||= share === 1;
      }
      if (used) terms.ids[kept++] = ids[n];
    }
    terms.count = kept;
    // The default weighting never gives a cell wholly to one of many controls.
    terms.exact = exact && !this.#byDefault;
    return terms;
  }
}
