// Chooses kriging's covariance: the one with which the sites, each left out in turn, are best predicted by the rest.
import { spreadOver } from '../../core/grid';
import type { Controls, FitSettings } from '../../core/kernel';
import { significant } from '../../core/numbers';
import { NearestPoints } from '../sites/nearest';
import { mergedWithin, Sites, type PlanePoints } from '../sites/sites';
import { RangeUnits, type Covariance } from './covariance';
import { NEAREST, sitesAround, WHOLE } from './patches';
import { describeRepeats, findNearRepeats, spacingOf } from './repeats';
import { solveSystem } from './system';

export interface KrigingChoice extends Covariance {
  /** The usual distance between neighbouring sites. */
  spacing: number;
  /** The standard error of a control that goes with the nugget, in per cent of the controls' RMS. */
  noise: number;
  /** Controls this close are one site, if there are near repeats. */
  mergedWithin?: number;
}

/** In spacings, the safest first. Smoother models stop sooner, since their matrices become singular. */
const RANGES: Record<Covariance['model'], number[]> = {
  exponential: [16, 4, 1],
  'Matérn 3/2': [2, 4, 1, 8, 16, 0.5],
  'Matérn 5/2': [1, 2, 0.5, 4],
};
const NUGGETS = [1e-4, 1e-3, 0.01, 0.04, 0.2, 1];
/** Misfits this close to the least cannot be told from it, and the first such covariance is taken. */
const TIE = 1.04;
const RATIOS = [2, 4];
const ANGLES = [0, 30, 60, 90, 120, 150];
/** With fewer sites than these, cross-validation cannot tell models apart, or directions. */
const FEWEST = { forModel: 5, forDirection: 20 };
/** A direction must gain this many standard errors, since the best of many always seems to gain a little. */
const CONVINCING = 3;
/** Many sites are cross-validated in this many patches, and long traces by this many samples. */
const TRIAL = { patches: 16, samples: 200 };

/** Some sites, of which the first `targets` are predicted. */
interface Trial extends PlanePoints {
  sizes: number[];
  targets: number;
  /** The mean products of the sites' samples, less their mean trace. Any misfit follows from these. */
  products: Float64Array;
  meanSquare: number;
}

function trialOf(controls: Controls, sites: Sites, chosen: number[], targets: number): Trial {
  const samples = spreadOver(controls.sampleCount, TRIAL.samples);
  const trace = new Float32Array(controls.sampleCount);
  const mean = new Float64Array(samples.length);
  const rows = chosen.map((site) => {
    const row = new Float64Array(samples.length);
    const members = sites.members.subarray(sites.starts[site], sites.starts[site + 1]);
    for (const control of members) {
      controls.read(control, trace);
      for (let n = 0; n < row.length; n++) row[n] += trace[samples[n]] / members.length;
    }
    for (let n = 0; n < row.length; n++) mean[n] += row[n] / chosen.length;
    return row;
  });
  const products = new Float64Array(rows.length ** 2);
  rows.forEach((row, a) => {
    for (let n = 0; n < row.length; n++) row[n] -= mean[n];
    for (let b = 0; b <= a; b++) {
      const other = rows[b];
      let sum = 0;
      for (let n = 0; n < row.length; n++) sum += row[n] * other[n];
      products[a * rows.length + b] = sum / row.length;
      products[b * rows.length + a] = sum / row.length;
    }
  });
  return {
    x: Float64Array.from(chosen, (site) => sites.x[site]),
    y: Float64Array.from(chosen, (site) => sites.y[site]),
    sizes: chosen.map((site) => sites.sizeOf(site)),
    targets,
    products,
    meanSquare: meanOf(mean.map((value) => value * value)),
  };
}

function meanOf(values: Iterable<number> & { length: number }): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum / values.length;
}

interface Verdict {
  covariance: Covariance;
  /** Each target's mean squared misfit, and the mean of those. */
  squares: number[];
  score: number;
  /** The variance of the field that fits this covariance best. */
  sill: number;
}

/** Row i of the matrix, over its diagonal, gives the misfit of site i when it is left out (Rippa, 1999). */
function judge(trials: readonly Trial[], covariance: Covariance): Verdict {
  const units = new RangeUnits(covariance);
  const squares: number[] = [];
  const sills = trials.map((trial) => {
    const { matrix } = solveSystem(units.of(trial), trial.sizes, covariance);
    const { products } = trial;
    const size = trial.x.length;
    for (let site = 0, row = 0; site < trial.targets; site++, row += size) {
      let sum = 0;
      for (let a = 0; a < size; a++) {
        let inner = (matrix[row + a] * products[a * size + a]) / 2;
        for (let b = 0; b < a; b++) inner += matrix[row + b] * products[a * size + b];
        sum += 2 * inner * matrix[row + a];
      }
      squares.push(Math.max(0, sum) / matrix[row + site] ** 2);
    }
    let trace = 0;
    for (let at = 0; at < matrix.length; at++) trace += matrix[at] * products[at];
    return trace / (size - 1);
  });
  return { covariance, squares, score: meanOf(squares), sill: meanOf(sills) };
}

const bestOf = (verdicts: Verdict[]): Verdict =>
  verdicts.reduce((best, next) => (next.score < best.score ? next : best));

/** The misfit has one minimum among the nuggets, so the search stops once it clearly rises. */
function withBestNugget(trials: readonly Trial[], covariance: Covariance): Verdict {
  let best = judge(trials, covariance);
  for (const nugget of NUGGETS) {
    const verdict = judge(trials, { ...covariance, nugget });
    if (verdict.score > TIE * best.score) break;
    if (verdict.score < best.score) best = verdict;
  }
  return best;
}

/** The nugget is a part of the sill, which depends on it, so the one that gives this variance is found by bisection. */
function withNoise(trials: readonly Trial[], covariance: Covariance, variance: number): Verdict {
  let power = -3;
  for (let step = 3; ; step /= 2) {
    const verdict = judge(trials, { ...covariance, nugget: significant(10 ** power, 2) });
    if (step < 0.03) return verdict;
    power += verdict.covariance.nugget * verdict.sill < variance ? step : -step;
  }
}

/** A paired t-test on the logarithms of the sites' misfits. */
function convinces(challenger: Verdict, holder: Verdict): boolean {
  const floor = 1e-6 * holder.score;
  const gains = holder.squares.map((square, site) => Math.log((square + floor) / (challenger.squares[site] + floor)));
  const gain = meanOf(gains);
  const spread = Math.sqrt(meanOf(gains.map((each) => (each - gain) ** 2)) / gains.length);
  return challenger.score < 0.8 * holder.score && gain > CONVINCING * spread;
}

function chooseCovariance(
  controls: Controls,
  sites: Sites,
  nearest: NearestPoints,
  noise: FitSettings['noise'],
): KrigingChoice {
  const spacing = spacingOf(sites, nearest);
  const models = sites.count < FEWEST.forModel ? { exponential: [16] } : RANGES;
  const candidates = Object.entries(models).flatMap(([model, ranges]) =>
    ranges.map((range) => ({ model, range: significant(range * spacing, 2), nugget: 0, ratio: 1, angle: 0 })),
  ) as Covariance[];
  if (sites.count === 1) return { ...candidates[0], spacing, noise: 0 };

  const whole = sites.count <= WHOLE;
  // Steps of the golden ratio keep in step with no row of sites.
  const trials = Array.from({ length: whole ? 1 : TRIAL.patches }, (_, nth) => {
    const site = Math.floor(((0.5 + nth * 0.618034) % 1) * sites.count);
    const around = sitesAround(sites, nearest, sites.x[site], sites.y[site]);
    return trialOf(controls, sites, around, whole ? sites.count : NEAREST / 2);
  });
  const meanSquare = meanOf(trials.map((trial) => trial.meanSquare));
  const tried = (covariance: Covariance): Verdict => {
    if (noise === 'auto') return withBestNugget(trials, covariance);
    return noise ? withNoise(trials, covariance, (noise / 100) ** 2 * meanSquare) : judge(trials, covariance);
  };
  const verdicts = candidates.map(tried);
  const least = bestOf(verdicts).score;
  const tied = verdicts.filter(({ score }) => score <= TIE * least);
  let best = tied[0] ?? verdicts[0];
  if (sites.count >= FEWEST.forDirection && sites.y[0] !== sites.y[sites.count - 1]) {
    const even = best;
    for (const ratio of RATIOS) {
      const stretched = bestOf(ANGLES.map((angle) => judge(trials, { ...even.covariance, ratio, angle })));
      if (!convinces(stretched, best)) break;
      best = stretched;
    }
  }
  const found = 100 * Math.sqrt((best.covariance.nugget * best.sill) / meanSquare);
  return { ...best.covariance, spacing, noise: significant(found || 0, 2) };
}

/** Near repeats are merged first, unless a stated noise already explains their differences. */
export function chooseKriging(
  controls: Controls,
  noise: FitSettings['noise'],
  note?: FitSettings['note'],
): KrigingChoice {
  const sites = new Sites(controls);
  const nearest = new NearestPoints(sites);
  const repeats = noise && noise !== 'auto' ? undefined : findNearRepeats(controls, sites, nearest);
  if (!repeats) return chooseCovariance(controls, sites, nearest, noise);
  note?.(describeRepeats(repeats, controls, sites));
  const merged = new Sites(mergedWithin(controls, repeats.reach));
  return { ...chooseCovariance(controls, merged, new NearestPoints(merged), noise), mergedWithin: repeats.reach };
}

export function describeChoice({ model, range, nugget, noise, ratio, angle }: KrigingChoice): string {
  const [long, short] = [range * Math.sqrt(ratio), range / Math.sqrt(ratio)].map((length) => significant(length, 4));
  const reach = ratio === 1 ? `${range}` : `${long} at ${angle}° from rising DI toward rising LI, and ${short} across`;
  const smoothing =
    nugget > 0 ? `; it smooths ${noise}% of noise (a nugget of ${nugget})` : '; it honours the controls';
  return `kriging chose the ${model} covariance with a range of ${reach}${smoothing}`;
}
