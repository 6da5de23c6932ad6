// Finds the points that no plausible velocities explain.
import { greatest, group, median } from 'd3-array';
import { Remainder, type Precision } from '../../kernels/kriging/left-out';
import type { Control, Structure } from './correction';

/** Fixed and generous, so that wrong points cannot widen the test that is to find them. */
export const USUAL: Structure = { range: 4000, rounding: 1 / 16, vertical: 500, trend: 0.05, regional: 4, noise: 8 };

const MOST_DEVIATIONS = 5;
/** The median size of a normal error, in standard deviations. */
const MEDIAN_SIZE = 0.6745;
/** Fewer cannot outvote a well. */
const FEWEST_WELLS = 3;

/** The size above which an error is wrong. They are in usual standard deviations, which data that are rough all over widen. */
export const limitFor = (errors: readonly number[]): number =>
  MOST_DEVIATIONS * Math.max(1, (median(errors, Math.abs) ?? 0) / MEDIAN_SIZE);

/** The sites that remain, well by well. */
export function groupsOf(controls: readonly Control[], removed: readonly number[]): number[][] {
  const gone = new Set(removed);
  const kept = [...controls.keys()].filter((site) => !gone.has(site));
  return [...group(kept, (site) => controls[site].well).values()];
}

/** The worst group's sites that pass the limit, and by what factor the worst of those does. */
function worstOf(groups: number[][], rest: Remainder, weights: Float64Array): { sites: number[]; excess: number } {
  const errors = groups.map((sites) => rest.test(sites, weights).errors.map(Math.abs));
  const limit = limitFor(errors.flat());
  const worst = greatest(groups.keys(), (nth) => Math.max(...errors[nth]));
  if (worst === undefined) return { sites: [], excess: 0 };
  return {
    sites: groups[worst].filter((_, nth) => errors[worst][nth] > limit),
    excess: Math.max(...errors[worst]) / limit,
  };
}

/**
 * Each point is predicted from all the others, which shows a spike, and from the other wells alone, which shows a run of
 * points that agree only with each other. The worst go first, since they make their neighbours look wrong too.
 */
export function findWrong(
  controls: readonly Control[],
  shortfalls: Float64Array,
  usual: Precision,
  absent: readonly number[],
): number[] {
  const wrong: number[] = [];
  for (;;) {
    const removed = [...absent, ...wrong];
    const rest = new Remainder(usual, removed);
    const weights = rest.weights(shortfalls);
    const wells = groupsOf(controls, removed);
    const points = wells.flat().map((site) => [site]);
    const spike = worstOf(points, rest, weights);
    const run = worstOf(wells.length >= FEWEST_WELLS ? wells : [], rest, weights);
    const { sites } = run.excess > spike.excess ? run : spike;
    // Most points must be right, or there is nothing to judge by.
    if (sites.length === 0 || wrong.length + sites.length >= points.length - sites.length) return wrong;
    wrong.push(...sites);
  }
}
