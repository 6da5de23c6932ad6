// Finds controls that all but repeat each other. Kriging would take their difference for a steep slope, and carry it far.
import { spreadOver } from '../../core/grid';
import type { Controls } from '../../core/kernel';
import { plural, significant } from '../../core/numbers';
import { NearestPoints } from '../sites/nearest';
import type { Sites } from '../sites/sites';

/** In spacings: sites this close are always repeats, and those this close are if the slope between them is steep. */
const CLOSE = { always: 0.005, ifSteep: 0.1 };
/** Times the RMS slope between neighbours. */
const STEEP = 4;
const TRIAL_SITES = 255;
const NAMED = 3;

export interface NearRepeats {
  /** Takes in every pair. */
  reach: number;
  /** One site of each pair. */
  sites: number[];
}

/** The median distance to the fourth nearest site, which on a square grid is its step. */
export function spacingOf(sites: Sites, nearest: NearestPoints): number {
  const distances = spreadOver(sites.count, TRIAL_SITES).map((site) => {
    nearest.find(sites.x[site], sites.y[site], 5);
    return Math.sqrt(nearest.squares[nearest.squares.length - 1]);
  });
  return distances.sort((a, b) => a - b)[distances.length >> 1] || 1;
}

/** Gives the mean square of the slope from one site to another. */
function slopes(controls: Controls, { x, y, members, starts }: Sites): (from: number, to: number) => number {
  const [one, other] = [0, 1].map(() => new Float32Array(controls.sampleCount));
  return (from, to) => {
    controls.read(members[starts[from]], one);
    controls.read(members[starts[to]], other);
    let sum = 0;
    for (let at = 0; at < one.length; at++) sum += (one[at] - other[at]) ** 2;
    return sum / one.length / ((x[from] - x[to]) ** 2 + (y[from] - y[to]) ** 2);
  };
}

export function findNearRepeats(controls: Controls, sites: Sites, nearest: NearestPoints): NearRepeats | undefined {
  const { li, di, cellX, cellY } = controls;
  const spacing = spacingOf(sites, nearest);
  const furthest = CLOSE.ifSteep * spacing;
  // With fewer sites there is no usual spacing or slope to judge by.
  if (sites.count < 5) return undefined;
  if (furthest < Math.min(cellX, cellY) && li.every(Number.isInteger) && di.every(Number.isInteger)) return undefined;
  const slope = slopes(controls, sites);
  let usual: number | undefined;
  const usualSlope = (): number => {
    const trials = spreadOver(sites.count, TRIAL_SITES);
    const each = trials.map((site) => slope(site, nearest.find(sites.x[site], sites.y[site], 5)[4]));
    return each.reduce((sum, square) => sum + square) / each.length;
  };
  const found: NearRepeats = { reach: 0, sites: [] };
  for (let site = 0; site < sites.count; site++) {
    const [, other] = nearest.find(sites.x[site], sites.y[site], 2);
    const apart = Math.sqrt(nearest.squares[1]);
    if (apart > furthest) continue;
    if (apart > CLOSE.always * spacing && slope(site, other) <= STEEP ** 2 * (usual ??= usualSlope())) continue;
    found.reach = Math.max(found.reach, significant(1.06 * apart, 2));
    if (site < other || nearest.find(sites.x[other], sites.y[other], 2)[1] !== site) found.sites.push(site);
  }
  return found.reach > 0 ? found : undefined;
}

export function describeRepeats({ reach, sites: repeats }: NearRepeats, { li, di }: Controls, sites: Sites): string {
  const places = repeats.slice(0, NAMED).map((site) => {
    const control = sites.members[sites.starts[site]];
    return `LI ${Number(li[control].toFixed(1))}, DI ${Number(di[control].toFixed(1))}`;
  });
  const where = `${repeats.length > NAMED ? 'as ' : ''}at ${places.join('; ')}`;
  return `kriging found ${plural(repeats.length, 'near repeat')}, ${where}; controls within ${reach} of each other are merged into their mean`;
}
