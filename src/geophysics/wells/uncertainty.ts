// The standard error of a correction, by the kriging variance: C(0) − kᵀ K⁻¹ k.
import { max } from 'd3-array';
import type { Precision } from '../../kernels/kriging/left-out';
import { lateral, precisionOf, verticalParts } from './correction';
import type { Fit } from './fit';

/** Each value costs the square of the controls, so it is found on a lattice: at these many levels, and nodes to a range. */
const LATTICE = { levels: 12, below: 4, toRange: 64, mostAcross: 80 };

export class StandardError {
  readonly #precision: Precision;
  readonly #levels: number[];
  readonly #parts: ReturnType<typeof verticalParts>[][];
  readonly #step: number;
  readonly #nodes = new Map<string, Float64Array>();

  /** `extent` is the model's diagonal in metres. */
  constructor(
    private readonly fit: Fit,
    extent: number,
  ) {
    const { tested } = fit;
    const [{ structure }] = fit.choices;
    const deepest = max(tested, ({ below }) => below) ?? 1;
    this.#precision = precisionOf(tested, structure);
    this.#levels = Array.from({ length: LATTICE.levels + LATTICE.below + 1 }, (_, nth) =>
      nth <= LATTICE.levels ? (deepest * nth) / LATTICE.levels : deepest * (1 + 0.1 * 3 ** (nth - LATTICE.levels - 1)),
    );
    this.#parts = this.#levels.map((level) => tested.map(({ below }) => verticalParts(structure, level, below)));
    this.#step = Math.max(structure.range / LATTICE.toRange, extent / LATTICE.mostAcross);
  }

  /** At levels that do not fall. */
  column(x: number, y: number, levels: Float64Array, into: Float32Array): void {
    const knots = this.#levels;
    const [east, north] = [x / this.#step, y / this.#step];
    const errors = new Float64Array(knots.length);
    for (const column of [Math.floor(east), Math.floor(east) + 1]) {
      for (const row of [Math.floor(north), Math.floor(north) + 1]) {
        const weight = (1 - Math.abs(east - column)) * (1 - Math.abs(north - row));
        this.#node(column, row).forEach((error, knot) => (errors[knot] += weight * error));
      }
    }
    for (let level = 0, knot = 1; level < levels.length; level++) {
      while (knot < knots.length - 1 && knots[knot] < levels[level]) knot++;
      const share = (levels[level] - knots[knot - 1]) / (knots[knot] - knots[knot - 1]);
      into[level] = errors[knot - 1] + share * (errors[knot] - errors[knot - 1]);
    }
  }

  #node(column: number, row: number): Float64Array {
    const key = `${column} ${row}`;
    const errors = this.#nodes.get(key) ?? this.#errorsAt(column * this.#step, row * this.#step);
    this.#nodes.set(key, errors);
    return errors;
  }

  #errorsAt(x: number, y: number): Float64Array {
    const { tested } = this.fit;
    const [{ structure, variance }] = this.fit.choices;
    const near = Float64Array.from(tested, (site) => lateral(structure, x - site.x, y - site.y));
    return Float64Array.from(this.#levels, (level, nth) => {
      const parts = this.#parts[nth];
      const covariances = near.map((each, site) => parts[site].trend + each * parts[site].local);
      const explained = this.#precision
        .times(covariances)
        .reduce((sum, each, site) => sum + each * covariances[site], 0);
      const { trend, local } = verticalParts(structure, level, level);
      return Math.sqrt(variance * Math.max(0, trend + lateral(structure, 0, 0) * local - explained));
    });
  }
}
