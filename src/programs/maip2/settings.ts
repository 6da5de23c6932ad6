// Checks the flags against each other and works out those that were left to their defaults.
import { maip2Options, type Maip2Parameters } from '../../../commands/maip2';
import { flagOf } from '../../cli/options';
import type { Run } from '../../cli/run';
import { UsageError } from '../../core/errors';
import { intervalFaults, LETTERS, naturalIntervals, type GridSettings } from '../../geophysics/marine/indexes';

type Key = keyof Maip2Parameters;

const SHORTEST_INTERVAL = 0.001;
const INTERVALS = ['groupInterval', 'sourceInterval', 'giInterval', 'diInterval'] as const;
const LABEL_SPACING: readonly Key[] = ['sourceInterval', 'sourcePointIncrement', 'recordsPerLabel'];
const INDEXING_ONLY: readonly Key[] = ['groupInterval', 'giInterval', 'diInterval', 'firstSourcePoint', 'labelOffset'];
const INDEXING_ADDITIONS: readonly Key[] = ['firstGi', 'firstDi', 'coords', 'renumber'];

const flag = (key: Key): string => flagOf(key, maip2Options[key]);
const typed = (given: Maip2Parameters, keys: readonly Key[]): Key[] =>
  keys.filter((key) => given[key] !== undefined && given[key] !== false);

/** The two ends of a linear spread or cable, if either was typed. */
export const endsOf = (first?: number, last?: number): [number, number] | undefined =>
  first === undefined && last === undefined ? undefined : [first ?? 0, last ?? 0];

function checkWithoutIndexing(given: Maip2Parameters, run: Run): void {
  const [addition] = typed(given, INDEXING_ADDITIONS);
  if (addition)
    throw new UsageError(`${flag(addition)} is part of indexing, which -noindx turns off`, { hint: 'Keep one.' });
  const atMidpoint = given.waterAt === 'midpoint';
  if (atMidpoint && !given.sourceInterval)
    throw new UsageError('--water-at midpoint needs -srcint', { hint: 'It turns distances into source points.' });
  const idle = typed(given, atMidpoint ? INDEXING_ONLY : [...INDEXING_ONLY, ...LABEL_SPACING, 'positiveAhead']);
  if (idle.length > 0) run.note(`with -noindx these have no effect: ${idle.map(flag).join(', ')}`);
}

function checkIndexing(given: Maip2Parameters, run: Run): void {
  const missing = (['groupInterval', 'sourceInterval'] as const).filter((key) => !given[key]).map(flag);
  if (!endsOf(given.firstDistance, given.lastDistance) && !given.distanceCards)
    missing.push('distances (-dist1 and -dist2, or -DSTN)');
  if (missing.length > 0) {
    throw new UsageError(`indexing needs ${missing.join(' and ')}`, {
      hint: 'For example: -recint25 -srcint25 -dist1 3237 -dist2 262. With -noindx, only depths, distances and history are stored.',
    });
  }
  if ((given.recordsPerLabel ?? 1) > LETTERS + 1)
    run.warn(`-labinc ${given.recordsPerLabel} needs more than ${LETTERS} letters, so SoPtAl starts again after Z`);
}

/** What can be judged before any file is opened. */
export function checkFlags(given: Maip2Parameters, run: Run): void {
  for (const key of INTERVALS) {
    if ((given[key] || 1) < SHORTEST_INTERVAL)
      throw new UsageError(`${flag(key)} must be at least ${SHORTEST_INTERVAL}, not ${given[key]}`);
  }
  if (given.sourcePointIncrement === 0)
    throw new UsageError('-spinc must not be 0', { hint: 'Use 1 for rising source points and -1 for falling ones.' });
  if (given.renumber && given.savePermanent)
    throw new UsageError('--renumber replaces the numbers that -saveperm keeps', { hint: 'Keep one.' });
  if (given.waterAt && !given.waterCards)
    throw new UsageError('--water-at needs water depths', { hint: 'Give them with -WATR.' });
  if (given.keepIndexes) checkWithoutIndexing(given, run);
  else checkIndexing(given, run);
  for (const ends of [
    ['firstDistance', 'lastDistance'],
    ['firstCableDepth', 'lastCableDepth'],
  ] as const) {
    const absent = ends.filter((key) => given[key] === undefined);
    if (absent.length === 1) run.note(`${flag(absent[0])} is not given, so it is 0`);
  }
}

/** Old scripts write 0 for an interval that they leave to the program. */
export function gridSettings(given: Maip2Parameters, run: Run): GridSettings | undefined {
  const { groupInterval, sourceInterval } = given;
  if (given.keepIndexes || !groupInterval || !sourceInterval) return undefined;
  const natural = naturalIntervals({ groupInterval, sourceInterval });
  const intervals = {
    giInterval: given.giInterval || natural.giInterval,
    diInterval: given.diInterval || natural.diInterval,
  };
  if (!natural.exact && !(given.giInterval && given.diInterval)) {
    run.note(
      `-recint ${groupInterval} and -srcint ${sourceInterval} have no useful common divisor, so traces go to the nearest index of ` +
        `-giint ${intervals.giInterval} and -diint ${intervals.diInterval}`,
    );
  }
  for (const fault of intervalFaults({ groupInterval, sourceInterval }, intervals)) run.warn(fault);
  run.resolve(intervals);
  return {
    ...intervals,
    firstGi: given.firstGi ?? 1,
    firstDi: given.firstDi ?? 1,
    labelOffset: given.labelOffset ?? 0,
  };
}

/** Indexing describes the line afresh; without it, a line that is in metres stays so. */
export function isMetric(given: Maip2Parameters, inputIsMetric: boolean, run: Run): boolean {
  if (given.metric || !inputIsMetric) return given.metric;
  if (!given.keepIndexes) run.warn('the input is marked as metres, but without -metric the output is marked as feet');
  return given.keepIndexes;
}
