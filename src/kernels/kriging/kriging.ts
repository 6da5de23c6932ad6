// Ordinary kriging, in overlapping patches. All the samples of a trace share one set of weights.
import type { Controls, Interpolator, InterpolatorKernel, Weights } from '../../core/kernel';
import { convexHull, nearestOnHull } from '../sites/hull';
import { mergedWithin, Sites, type PlanePoints } from '../sites/sites';
import { LANES, type Terms } from '../sums/terms';
import type { CellRun } from '../weights/neighbourhood';
import { WEIGHS_CELLS, type CellWeigher, type TunedSettings, type Tuning } from '../weights/weigher';
import { chooseKriging, describeChoice, type KrigingChoice } from './choose';
import { RangeUnits } from './covariance';
import { PatchWeights } from './patch-weights';
import { Patches, shareOfSquare, type PlaneBox, type Square } from './patches';
import { solveSystem } from './system';

/** In spacings beyond the sites' hull: how far kriging is left as it is, and how much further it can ever go. */
const BEYOND = { free: 0.5, eased: 0.5 };

class Kriging implements Interpolator, CellWeigher {
  readonly [WEIGHS_CELLS] = true;
  readonly radii: Float64Array = new Float64Array(LANES);
  readonly #units: RangeUnits;
  /** The sites, in ranges. */
  readonly #points: PlanePoints;
  readonly #hull: number[];
  readonly #patches: Patches;
  readonly #solver: PatchWeights;
  readonly #scale: number;
  readonly #terms: Terms;

  constructor(
    private readonly controls: Controls,
    private readonly sites: Sites,
    private readonly choice: KrigingChoice,
    { scale = 1, plain }: Tuning,
  ) {
    this.#units = new RangeUnits(choice);
    const points = this.#units.of(sites);
    this.#points = points;
    this.#hull = convexHull(sites);
    const margin = ((BEYOND.free + BEYOND.eased) * choice.spacing * Math.sqrt(choice.ratio)) / choice.range;
    this.#patches = new Patches(points, margin);
    this.#solver = new PatchWeights(
      sites.count,
      choice,
      (square) => {
        const chosen = this.#patches.sitesOf(square);
        const [x, y] = [points.x, points.y].map((all) => new Float64Array(chosen.map((site) => all[site])));
        const sizes = chosen.map((site) => sites.sizeOf(site));
        return { sites: chosen, x, y, ...solveSystem({ x, y }, sizes, choice) };
      },
      plain,
    );
    this.#scale = scale;
    const count = controls.li.length;
    this.#terms = { count: 0, ids: new Uint32Array(count), weights: new Float32Array(LANES * count), exact: false };
  }

  weightsAt(x: number, y: number, leaveOut: number): Weights {
    for (let lane = 0; lane < LANES; lane++) this.#place(lane, x, y);
    this.#blend(this.sites.vacatedBy(leaveOut));
    const weights = new Float64Array(this.#solver.count).map((_, n) => this.#solver.sums[LANES * n]);
    return this.sites.shareOut(this.#solver.used.subarray(0, this.#solver.count), weights, leaveOut);
  }

  varianceAt(x: number, y: number, leaveOut: number): number {
    const solver = this.#solver;
    const vacated = this.sites.vacatedBy(leaveOut);
    // Its twin is honoured, even where the two were merged from a little way apart.
    if (leaveOut >= 0 && vacated < 0 && this.choice.nugget === 0) return 0;
    for (let lane = 0; lane < LANES; lane++) this.#place(lane, x, y);
    const squares = this.#squares();
    const shares = squares.map((square) => shareOfSquare(square, solver.places[0], solver.places[LANES]));
    // The error goes on growing where the estimate is held.
    solver.places[0] = this.#units.x(x, y);
    solver.places[LANES] = this.#units.y(x, y);
    let sum = 0;
    let total = 0;
    for (const [nth, square] of squares.entries()) {
      const patch = solver.weigh(square);
      if (vacated < 0 && this.#siteAt(patch.sites, 0) >= 0) return 0;
      sum += shares[nth] * (solver.variance(patch) + solver.leaveOut(patch, vacated));
      total += shares[nth];
    }
    return Math.max(0, sum / total) + (leaveOut < 0 ? 0 : this.choice.nugget);
  }

  weigh({ li, di, step, count }: CellRun, leaveOut: number = -1): Terms {
    const { cellX, cellY } = this.controls;
    const y = li * cellY;
    // The hull is convex, so cells between two that are inside it are inside too.
    const inside = this.#place(0, di * cellX, y) && this.#place(LANES - 1, (di + (count - 1) * step) * cellX, y);
    for (let lane = 1; lane < LANES; lane++)
      this.#place(lane, (di + Math.min(lane, count - 1) * step) * cellX, y, inside);
    const terms = this.#terms;
    terms.exact = this.#blend(this.sites.vacatedBy(leaveOut));
    if (leaveOut < 0 && this.sites.count === terms.ids.length) this.#copyTerms();
    else this.#shareTerms(leaveOut);
    return terms;
  }

  /** Where each site is one control, its weights need no sharing out. */
  #copyTerms(): void {
    const { ids, weights } = this.#terms;
    const { sums, used, count } = this.#solver;
    const { members } = this.sites;
    const scale = this.#scale;
    for (let n = 0; n < count; n++) ids[n] = members[used[n]];
    if (scale === 1) weights.set(sums.subarray(0, LANES * count));
    else for (let at = 0; at < LANES * count; at++) weights[at] = scale * sums[at];
    this.#terms.count = count;
  }

  /** The controls at one site share its weights equally. */
  #shareTerms(leaveOut: number): void {
    const terms = this.#terms;
    const { members, starts } = this.sites;
    const { ids, weights } = terms;
    const sums = this.#solver.sums;
    const used = this.#solver.used;
    const scale = this.#scale;
    let kept = 0;
    for (let n = 0, sites = this.#solver.count; n < sites; n++) {
      const site = used[n];
      const first = kept;
      for (let rank = starts[site], end = starts[site + 1]; rank < end; rank++)
        if (members[rank] !== leaveOut) ids[kept++] = members[rank];
      const factor = kept === first + 1 ? scale : scale / (kept - first);
      for (let to = LANES * first, from = LANES * n; to < LANES * kept; to += LANES) {
        weights[to] = factor * sums[from];
        weights[to + 1] = factor * sums[from + 1];
        weights[to + 2] = factor * sums[from + 2];
        weights[to + 3] = factor * sums[from + 3];
      }
    }
    terms.count = kept;
  }

  /** A place far outside the sites is drawn in toward their hull, so that no trend runs on for ever. Says if it is inside. */
  #place(lane: number, x: number, y: number, inside: boolean = false): boolean {
    const { sites } = this;
    const edge = inside
      ? undefined
      : sites.count > 1
        ? nearestOnHull(sites, this.#hull, x, y)
        : { from: 0, to: 0, fraction: 0 };
    if (edge) {
      const { from, to, fraction } = edge;
      const footX = sites.x[from] + fraction * (sites.x[to] - sites.x[from]);
      const footY = sites.y[from] + fraction * (sites.y[to] - sites.y[from]);
      const away = Math.hypot(x - footX, y - footY) / this.choice.spacing;
      if (away > BEYOND.free) {
        const kept = (BEYOND.free + BEYOND.eased * Math.tanh((away - BEYOND.free) / BEYOND.eased)) / away;
        x = footX + kept * (x - footX);
        y = footY + kept * (y - footY);
      }
    }
    this.#solver.places[lane] = this.#units.x(x, y);
    this.#solver.places[LANES + lane] = this.#units.y(x, y);
    return !edge;
  }

  #squares(): Square[] {
    const { places } = this.#solver;
    const box: PlaneBox = {
      left: Math.min(places[0], places[1], places[2], places[3]),
      right: Math.max(places[0], places[1], places[2], places[3]),
      bottom: Math.min(places[4], places[5], places[6], places[7]),
      top: Math.max(places[4], places[5], places[6], places[7]),
    };
    const squares: Square[] = [];
    this.#patches.over(box, squares);
    return squares;
  }

  /** Which of these sites must be honoured at a lane's place, or −1. */
  #siteAt(sites: ArrayLike<number>, lane: number): number {
    const { places } = this.#solver;
    const { x, y } = this.#points;
    for (let n = 0; n < sites.length && this.choice.nugget === 0; n++)
      if (x[sites[n]] === places[lane] && y[sites[n]] === places[LANES + lane]) return n;
    return -1;
  }

  /** Sums the patches' weights by their shares. Says whether some lane lies on a site. */
  #blend(vacated: number): boolean {
    const solver = this.#solver;
    const { places, shares } = solver;
    solver.clearSums();
    for (const square of this.#squares()) {
      for (let lane = 0; lane < LANES; lane++) shares[lane] = shareOfSquare(square, places[lane], places[LANES + lane]);
      if (shares[0] + shares[1] + shares[2] + shares[3] === 0) continue;
      const patch = solver.weigh(square);
      if (vacated >= 0) solver.leaveOut(patch, vacated);
      solver.add(patch);
    }
    const heavy = solver.normalise();
    let onSite = false;
    for (let lane = 0; lane < LANES; lane++) if (heavy & (1 << lane)) onSite = this.#honour(lane, vacated) || onSite;
    return onSite;
  }

  /** Makes the weights of a lane that lies on a site exact, which rounding would not leave them. */
  #honour(lane: number, vacated: number): boolean {
    const rank = this.#siteAt(this.#solver.used.subarray(0, this.#solver.count), lane);
    if (rank < 0 || this.#solver.used[rank] === vacated) return false;
    for (let n = 0; n < this.#solver.count; n++) this.#solver.sums[LANES * n + lane] = n === rank ? 1 : 0;
    return true;
  }
}

export const kriging: InterpolatorKernel = {
  role: 'interpolator',
  name: 'kriging',
  describe: 'Ordinary kriging, with a covariance chosen by cross-validation',
  overshoots: true,
  smooths: true,
  uses: ['noise'],
  reportsAs: 'covariance',
  tune(controls, { noise, note }) {
    const choice = chooseKriging(controls, noise, note);
    note(describeChoice(choice));
    return choice;
  },
  fit(controls, settings: TunedSettings) {
    const choice = (settings.tuned as KrigingChoice | undefined) ?? chooseKriging(controls, settings.noise);
    const sites = new Sites(mergedWithin(controls, choice.mergedWithin));
    return new Kriging(controls, sites, choice, settings.tuning ?? {});
  },
};
