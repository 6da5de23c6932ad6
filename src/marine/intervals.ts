// The spacing of the group indexes (GI) and the depth point indexes (DI).
import { dropFloatNoise } from '../numbers';

export interface LineSpacing {
  groupInterval: number;
  sourceInterval: number;
}

export interface IndexIntervals {
  giInterval: number;
  diInterval: number;
}

/** Lengths are compared in millionths, so that decimals divide as they do on paper. */
const millionths = (length: number): number => Math.round(length * 1e6);

function commonDivisor(first: number, second: number): number {
  let [a, b] = [millionths(first), millionths(second)];
  while (b > 0) [a, b] = [b, a % b];
  return a / 1e6;
}

/** The widest intervals that give every group and midpoint an index of its own, unless they are uselessly fine. */
export function naturalIntervals({ groupInterval, sourceInterval }: LineSpacing): IndexIntervals & { exact: boolean } {
  const giInterval = commonDivisor(groupInterval, sourceInterval);
  const diInterval = commonDivisor(groupInterval / 2, sourceInterval);
  return Math.min(giInterval, diInterval) < groupInterval / 8
    ? { giInterval: groupInterval, diInterval: groupInterval / 2, exact: false }
    : { giInterval, diInterval, exact: true };
}

/** What is wrong with the intervals that a user chose, each with a better one. */
export function intervalFaults(spacing: LineSpacing, { giInterval, diInterval }: IndexIntervals): string[] {
  const { groupInterval, sourceInterval } = spacing;
  const better = naturalIntervals(spacing);
  const steps = (interval: number, step: number): boolean =>
    [step, sourceInterval].every((length) => Math.abs(length / interval - Math.round(length / interval)) < 1e-6);
  const faults: string[] = [];
  if (giInterval !== better.giInterval && !steps(giInterval, groupInterval))
    faults.push(
      `-giint ${giInterval} misplaces groups, which fall between its GIs; -giint${better.giInterval} fits better`,
    );
  if (diInterval === better.diInterval) return faults;
  const advice = `-diint${better.diInterval} fits better`;
  if (diInterval < commonDivisor(groupInterval / 2, sourceInterval))
    faults.push(`-diint ${diInterval} leaves empty DIs between the midpoints; ${advice}`);
  else if (!steps(diInterval, groupInterval / 2))
    faults.push(`-diint ${diInterval} misplaces midpoints, which fall between its DIs; ${advice}`);
  return faults;
}

export function nominalFold(channels: number, diInterval: number, sourceInterval: number): number {
  return Math.ceil(dropFloatNoise((channels * diInterval) / sourceInterval));
}
