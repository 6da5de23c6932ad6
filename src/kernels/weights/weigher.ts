// Weights for the cells of a grid, from any interpolator or from a weighting by distance.
import { UspError } from '../../core/errors';
import type {
  Controls,
  FitSettings,
  Interpolator,
  InterpolatorKernel,
  WeightingKernel,
  Weights,
} from '../../core/kernel';
import { LANES, type Terms } from '../sums/terms';
import { startInverseDistance, type InverseDistanceSimd } from './inverse-distance';
import { indexControls, Neighbourhood, Strip, type CellRun } from './neighbourhood';
import { findShares, inverse, type Weighting } from './weightings';

/** Smaller shares change nothing, and would lead to slow denormal arithmetic. */
const NEGLIGIBLE = 1e-25;

/** Marks an interpolator that is also a `CellWeigher`. */
export const WEIGHS_CELLS: unique symbol = Symbol('weighs cells');

/** Gives the terms of a few successive cells at once. */
export interface CellWeigher {
  /** The radius that each of the last cells used; 0 for a method that has none. */
  readonly radii: Float64Array;
  /** Valid until the next call. The control `leaveOut` is taken not to exist. */
  weigh(cells: CellRun, leaveOut?: number): Terms;
}

/** What the gridder knows that can save a weighting time. */
export interface Tuning {
  /** From `indexControls`. */
  index?: ArrayBufferLike;
  /** Multiplies the terms. */
  scale?: number;
  /** Without WebAssembly, which gives the same terms. */
  plain?: boolean;
}

/** Makes an interpolator of a kernel that sees one distance. Without a radius, every control counts. */
export function asInterpolator(kernel: WeightingKernel, tuning: Tuning = {}): InterpolatorKernel {
  return {
    role: 'interpolator',
    name: kernel.name,
    describe: kernel.describe,
    fit: (controls, { radius = 1e100, exponent, minimumControls }) =>
      new Weigher(controls, { kernel, radius, exponent, minimumControls, scale: tuning.scale ?? 1 }, tuning),
  };
}

/** What a built-in interpolator is fitted with. */
export interface TunedSettings extends FitSettings {
  tuning?: Tuning;
}

/** Any interpolator as a `CellWeigher`. Some built-in ones are that already, with the scale of their `Tuning`. */
export function cellWeigher(fitted: Interpolator, controls: Controls, name: string, scale: number): CellWeigher {
  if (WEIGHS_CELLS in fitted) return fitted as unknown as CellWeigher;
  const count = controls.li.length;
  const terms: Terms = { count: 0, ids: new Uint32Array(count), weights: new Float32Array(LANES * count), exact: true };
  const sums = new Float64Array(LANES * count);
  const used = new Uint8Array(count);
  return {
    radii: new Float64Array(LANES),
    weigh({ li, di, step, count: cells }, leaveOut = -1) {
      terms.count = 0;
      for (let lane = 0; lane < cells; lane++) {
        const found = fitted.weightsAt((di + lane * step) * controls.cellX, li * controls.cellY, leaveOut);
        checkWeights(found, count, name);
        for (let n = 0; n < found.controls.length; n++) {
          const control = found.controls[n];
          if (!used[control]) terms.ids[terms.count++] = control;
          used[control] = 1;
          sums[LANES * control + lane] += found.weights[n];
        }
      }
      // In the controls' order, a sum does not depend on the order in which the kernel lists them.
      terms.ids
        .subarray(0, terms.count)
        .sort()
        .forEach((control, n) => {
          for (let lane = 0; lane < LANES; lane++)
            terms.weights[LANES * n + lane] = scale * sums[LANES * control + lane];
          sums.fill(0, LANES * control, LANES * (control + 1));
          used[control] = 0;
        });
      return terms;
    },
  };
}

/** A plugin's slip would otherwise spoil a cube in silence. */
export function checkWeights(found: Weights, count: number, name: string): void {
  let sound = found?.controls?.length > 0 && found.controls.length === found.weights?.length;
  for (let n = 0; sound && n < found.controls.length; n++) {
    const control = found.controls[n];
    sound = Number.isInteger(control) && control >= 0 && control < count && Number.isFinite(found.weights[n]);
  }
  if (sound) return;
  throw new UspError(`the ${name} kernel gave weights that cannot be used`, {
    hint: `weightsAt must return one or more controls, from 0 to ${count - 1}, and a finite weight for each.`,
  });
}

/** The controls within a radius, each with its share. */
class Weigher implements Interpolator, CellWeigher {
  readonly [WEIGHS_CELLS] = true;
  readonly radii: Float64Array;
  readonly #weighting: Weighting;
  readonly #strip: Strip;
  readonly #neighbourhood: Neighbourhood;
  readonly #byDefault: boolean;
  readonly #simd?: InverseDistanceSimd;
  readonly #terms: Terms = { count: 0, ids: new Uint32Array(0), weights: new Float32Array(0), exact: false };

  constructor(
    private readonly controls: Controls,
    weighting: Weighting,
    { index, plain }: Tuning,
  ) {
    this.#weighting = weighting;
    this.#strip = new Strip(index ?? indexControls(controls), controls);
    this.#neighbourhood = new Neighbourhood(controls, this.#strip, controls, weighting);
    this.radii = this.#neighbourhood.radii;
    this.#byDefault = weighting.kernel === inverse && weighting.exponent === 1;
    if (this.#byDefault && !plain) this.#simd = startInverseDistance(controls, controls);
  }

  weightsAt(x: number, y: number, leaveOut: number): Weights {
    this.#neighbourhood.find({ li: y / this.controls.cellY, di: x / this.controls.cellX, step: 0, count: 1 }, leaveOut);
    const { ids, count, distances, shares, radii } = this.#neighbourhood;
    findShares(this.#weighting, radii[0], distances[0], count, shares[0]);
    return { controls: ids.subarray(0, count), weights: shares[0].subarray(0, count) };
  }

  weigh(cells: CellRun, leaveOut: number = -1): Terms {
    const weighting = this.#weighting;
    if (this.#simd && leaveOut < 0 && !this.#neighbourhood.growing) {
      this.#strip.cover(cells, weighting.radius, false);
      const terms = this.#simd(this.#strip, cells, weighting);
      if (terms) {
        for (let lane = 0; lane < LANES; lane++) this.radii[lane] = weighting.radius;
        return terms;
      }
    }
    this.#neighbourhood.find(cells, leaveOut);
    const { count, distances, shares, radii } = this.#neighbourhood;
    for (let cell = 0; cell < cells.count; cell++)
      findShares(weighting, radii[cell], distances[cell], count, shares[cell]);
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
