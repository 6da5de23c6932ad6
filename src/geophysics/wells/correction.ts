// What wells add to a model's times or depths: a trend, and residuals that are kriged in three directions.
//
// The fractional error of the velocities is a random field: one overall scale, plus a part whose correlation is
// (regional + local, both by distance) × exp(−|Δu| / vertical). The correction is its integral down from the datum or the sea floor,
// so it starts at 0 there and the velocities have no steps.
import { group, sum } from 'd3-array';
import { Precision } from '../../kernels/kriging/left-out';

/** x and y are in metres. `below` is the model's own time or depth from where the correction starts, in ms or m. */
export interface Site {
  x: number;
  y: number;
  below: number;
}

/** A point of a well. */
export interface Control extends Site {
  well: number;
  /** What the correction would have to add there. */
  shortfall: number;
  /** How much of that a millisecond is worth. */
  perMs: number;
}

export interface Structure {
  range: number;
  /** The share of the range over which the correlation's peak is rounded. */
  rounding: number;
  vertical: number;
  /** The standard deviation of the overall scale. */
  trend: number;
  /** The variance of what changes slowly across a field, over that of what is local. */
  regional: number;
  /** The standard deviation of a point's own error, in ms. */
  noise: number;
}

/** Plain data, which a thread can be sent. The sites are in order of `below`. */
export interface Kriged extends Record<keyof Site | 'weights', Float64Array> {
  structure: Structure;
}

/** The variance of the local part: velocities that are wrong by 2%. */
const LOCAL = 0.02 ** 2;
/** No record is this long, and exp(below / vertical) stays finite. */
const DEEPEST = 30_000;

/** ∫₀ᵃ ∫₀ᵇ exp(−|s − t| / L) ds dt, the covariance of an integrated Ornstein–Uhlenbeck process. */
function integrated(a: number, b: number, length: number): number {
  const fade = (span: number): number => Math.exp(-Math.abs(span) / length);
  return 2 * length * Math.min(a, b) + length * length * (fade(a) + fade(b) - fade(a - b) - 1);
}

/** The regional part changes over this many metres, or over the range if that is longer. */
const REGION = 4000;

/**
 * The regional part is Gaussian. The local one is exp(c − √(r² + c²)): an exponential, which does not overshoot between
 * wells, but with its peak rounded.
 */
export function lateral({ range, rounding, regional }: Structure, east: number, north: number): number {
  const square = east * east + north * north;
  const local = Math.exp(rounding - Math.sqrt(square / (range * range) + rounding * rounding));
  return LOCAL * (local + regional * Math.exp(-square / Math.max(REGION, range) ** 2));
}

/** The covariance of two sites is `trend` + `lateral` × `local`. */
export function verticalParts({ trend, vertical }: Structure, a: number, b: number): { trend: number; local: number } {
  return { trend: trend * trend * a * b, local: integrated(a, b, vertical) };
}

export function precisionOf(controls: readonly Control[], structure: Structure): Precision {
  return new Precision(controls.length, (i, j) => {
    const [one, other] = [controls[i], controls[j]];
    const { trend, local } = verticalParts(structure, one.below, other.below);
    const own = i === j ? (structure.noise * one.perMs) ** 2 : 0;
    return trend + lateral(structure, one.x - other.x, one.y - other.y) * local + own;
  });
}

export function krigedFrom(sites: readonly Site[], weights: Float64Array, structure: Structure): Kriged {
  const order = [...sites.keys()].sort((a, b) => sites[a].below - sites[b].below);
  const column = (key: keyof Site): Float64Array => Float64Array.from(order, (site) => sites[site][key]);
  const ordered = Float64Array.from(order, (site) => weights[site]);
  return { structure, x: column('x'), y: column('y'), below: column('below'), weights: ordered };
}

/** Running sums over the sites above and below make a column cost its sites plus its levels, and not their product. */
class Sweep {
  readonly #fades: Float64Array;
  readonly #strengths: Float64Array;
  /** Σ strength × fade, from each site down. */
  readonly #beneath: Float64Array;
  readonly #slope: number;

  /** The parts have the same sites and vertical range. */
  constructor(private readonly parts: readonly Kriged[]) {
    const [{ below, structure }] = parts;
    this.#fades = below.map((each) => Math.exp(-Math.min(each, DEEPEST) / structure.vertical));
    this.#strengths = new Float64Array(below.length);
    this.#beneath = new Float64Array(below.length + 1);
    this.#slope = sum(parts, ({ weights }) => structure.trend ** 2 * sum(below, (each, site) => each * weights[site]));
  }

  add(east: number, north: number, levels: Float64Array, count: number, into: Float64Array): void {
    const { x, y, below } = this.parts[0];
    const { vertical } = this.parts[0].structure;
    const [fades, strengths, beneath] = [this.#fades, this.#strengths.fill(0), this.#beneath];
    for (const { structure, weights } of this.parts)
      for (let site = 0; site < below.length; site++)
        strengths[site] += weights[site] * lateral(structure, east - x[site], north - y[site]);
    let total = 0;
    for (let site = below.length - 1; site >= 0; site--) {
      total += strengths[site];
      beneath[site] = beneath[site + 1] + strengths[site] * fades[site];
    }
    const slope = this.#slope;
    for (let level = 0, site = 0, deeper = total, moment = 0, above = 0; level < count; level++) {
      const at = levels[level];
      if (!(at > 0)) continue;
      for (; site < below.length && below[site] <= at; site++) {
        deeper -= strengths[site];
        moment += strengths[site] * below[site];
        above += strengths[site] / fades[site];
      }
      const fade = Math.exp(-Math.min(at, DEEPEST) / vertical);
      const curved = total * (fade - 1) + beneath[0] - above * fade - beneath[site] / fade;
      into[level] += slope * at + vertical * (2 * (moment + deeper * at) + vertical * curved);
    }
  }
}

/** The smooth parts bend over hundreds of ms or m, so a finely sampled trace takes them from knots this far apart. */
const KNOT_STEP = 40;

/** Catmull and Rom's cubic through knots that start at level 0. */
function interpolate(knots: Float64Array, levels: Float64Array, into: Float64Array): void {
  for (let level = 0; level < levels.length; level++) {
    const position = levels[level] * (1 / KNOT_STEP);
    const knot = position | 0;
    const t = position - knot;
    const from = knots[knot];
    const to = knots[knot + 1];
    const leaving = knot > 0 ? 0.5 * (to - knots[knot - 1]) : to - from;
    const arriving = 0.5 * (knots[knot + 2] - from);
    into[level] =
      from +
      t * (leaving + t * (3 * (to - from) - 2 * leaving - arriving + t * (leaving + arriving - 2 * (to - from))));
  }
}

export class Correction {
  readonly #smooth: Sweep[];
  readonly #sharp: Sweep[];
  readonly #knotLevels: Float64Array = Float64Array.from(
    { length: DEEPEST / KNOT_STEP },
    (_, knot) => knot * KNOT_STEP,
  );
  readonly #knots: Float64Array = new Float64Array(DEEPEST / KNOT_STEP);

  constructor(parts: readonly Kriged[]) {
    [this.#smooth, this.#sharp] = [true, false].map((smooth) => {
      const own = parts.filter(({ structure }) => structure.rounding > 0 === smooth);
      return [...group(own, ({ structure }) => structure.vertical).values()].map((alike) => new Sweep(alike));
    });
  }

  /** At levels that do not fall, and none of which is negative. */
  column(x: number, y: number, levels: Float64Array, into: Float64Array): void {
    const knots = this.#knots;
    const count = Math.floor(levels[levels.length - 1] / KNOT_STEP) + 4;
    if (count < Math.min(levels.length, knots.length)) {
      knots.fill(0, 0, count);
      for (const sweep of this.#smooth) sweep.add(x, y, this.#knotLevels, count, knots);
      interpolate(knots, levels, into);
    } else {
      into.fill(0);
      for (const sweep of this.#smooth) sweep.add(x, y, levels, levels.length, into);
    }
    for (const sweep of this.#sharp) sweep.add(x, y, levels, levels.length, into);
  }

  at({ x, y, below }: Site): number {
    const value = new Float64Array(1);
    this.column(x, y, Float64Array.of(below), value);
    return value[0];
  }
}
