// The parameters, how they are checked against each other, and the defaults that are worked out.
import type { Context, Opener } from '../../core/context';
import type { Deck } from '../../core/deck';
import { UsageError } from '../../core/errors';
import type { ParameterTable, Values } from '../../core/parameters';
import { MAX_LENGTH } from '../../formats/cards/marine/tagged';
import {
  intervalFaults,
  LETTERS,
  naturalIntervals,
  type GridSettings,
  type IndexIntervals,
} from '../../geophysics/marine/indexes';
import type { TraceReader } from '../../streams/reader';
import type { Source } from '../../streams/source';

const FLAG = { type: 'flag' } as const;
const TEXT = { type: 'text' } as const;
const DISTANCE = { type: 'number', min: -MAX_LENGTH, max: MAX_LENGTH } as const;
const SIZE = { ...DISTANCE, min: 0 } as const;
const NUMBER = { type: 'integer', min: 1 - 2 ** 31, max: 2 ** 31 - 1 } as const;

/** The parameters that name a deck of cards. */
export const CARD_KEYS = ['distanceCards', 'cableCards', 'waterCards', 'moveupCards', 'fieldHistory'] as const;
export type CardKey = (typeof CARD_KEYS)[number];

/** The parameters that name what the boat delivers. */
export const DELIVERY_KEYS = ['shots', 'nav'] as const;
export type DeliveryKey = (typeof DELIVERY_KEYS)[number];
/** In place of a log's name: the traces carry their shot points. */
export const FROM_HEADERS = 'headers';

export interface LineInputs {
  traces: Opener<TraceReader>;
  /** Opens the deck that a parameter names. */
  deck(name: string): Promise<Deck>;
  /** Opens the log or the navigation, which may be too long for a deck. */
  source(name: string): Promise<Source>;
}

export const MAIP2_PARAMETERS = {
  groupInterval: SIZE,
  sourceInterval: SIZE,
  firstDistance: DISTANCE,
  lastDistance: DISTANCE,
  positiveAhead: FLAG,
  metric: FLAG,
  giInterval: SIZE,
  diInterval: SIZE,
  firstGi: NUMBER,
  firstDi: NUMBER,
  coords: FLAG,
  keepIndexes: FLAG,
  firstSourcePoint: NUMBER,
  sourcePointIncrement: NUMBER,
  recordsPerLabel: { ...NUMBER, min: 0 },
  labelOffset: DISTANCE,
  savePermanent: FLAG,
  renumber: FLAG,
  firstCableDepth: SIZE,
  lastCableDepth: SIZE,
  jobStatic: { type: 'number', min: -29999, max: 29999 },
  waterVelocity: SIZE,
  waterAt: { type: 'text', choices: ['source', 'midpoint'] },
  fold: { ...NUMBER, min: 0 },
  betweenGroups: FLAG,
  reversePlot: FLAG,
  crew: TEXT,
  processor: TEXT,
  date: TEXT,
  lineNumber: TEXT,
  lineDirection: TEXT,
  shotsColumns: TEXT,
  navColumns: TEXT,
  missing: { type: 'text', choices: ['stop', 'interpolate', 'drop'] },
  line: TEXT,
  source: TEXT,
  streamer: TEXT,
  sourceRecords: { type: 'text', choices: ['S', 'V', 'A', 'E', 'T', 'G', 'Q', 'C', 'Z'] },
  reverseChannels: FLAG,
  crs: TEXT,
  origin: TEXT,
  azimuth: { type: 'number', min: -360, max: 360 },
  reverseCdps: FLAG,
  maxCrossline: SIZE,
  checkOffsets: { type: 'flag', incidental: true },
} as const satisfies ParameterTable;

export type Maip2Parameters = Values<typeof MAIP2_PARAMETERS> &
  Partial<Record<CardKey | DeliveryKey, string>> & { omitHistograms?: boolean; dryRun?: boolean };

type Key = keyof Maip2Parameters;

const SHORTEST_INTERVAL = 0.001;
const INTERVALS = ['groupInterval', 'sourceInterval', 'giInterval', 'diInterval'] as const;
const LABEL_SPACING: readonly Key[] = ['sourceInterval', 'sourcePointIncrement', 'recordsPerLabel'];
const INDEXING_ONLY: readonly Key[] = ['groupInterval', 'giInterval', 'diInterval', 'firstSourcePoint', 'labelOffset'];
const INDEXING_ADDITIONS: readonly Key[] = [
  'firstGi',
  'firstDi',
  'coords',
  'renumber',
  'shots',
  'nav',
  'origin',
  'azimuth',
  'reverseCdps',
  'crs',
];

const flag = (key: Key): string => `@{${key}}`;
const typed = (given: Maip2Parameters, keys: readonly Key[]): Key[] =>
  keys.filter((key) => given[key] !== undefined && given[key] !== false);

/** The two ends of a linear spread or cable, if either was typed. */
export const endsOf = (first?: number, last?: number): [number, number] | undefined =>
  first === undefined && last === undefined ? undefined : [first ?? 0, last ?? 0];

function checkWithoutIndexing(given: Maip2Parameters, context: Context): void {
  const [addition] = typed(given, INDEXING_ADDITIONS);
  if (addition)
    throw new UsageError(`${flag(addition)} is part of indexing, which @{keepIndexes} turns off`, {
      hint: 'Keep one.',
    });
  const atMidpoint = given.waterAt === 'midpoint';
  if (atMidpoint && !given.sourceInterval)
    throw new UsageError('@{waterAt} midpoint needs @{sourceInterval}', {
      hint: 'It turns distances into source points.',
    });
  const idle = typed(given, atMidpoint ? INDEXING_ONLY : [...INDEXING_ONLY, ...LABEL_SPACING, 'positiveAhead']);
  if (idle.length > 0) context.note(`with @{keepIndexes} these have no effect: ${idle.map(flag).join(', ')}`);
}

/** Names at once all that indexing lacks. Positions make up for the intervals, and those of groups for the distances. */
export function requireGeometry(given: Maip2Parameters, known: { sources?: boolean; groups?: boolean }): void {
  const missing = known.sources
    ? []
    : (['groupInterval', 'sourceInterval'] as const).filter((key) => !given[key]).map(flag);
  if (!known.groups && !endsOf(given.firstDistance, given.lastDistance) && !given.distanceCards)
    missing.push('distances (@{firstDistance} and @{lastDistance}, or @{distanceCards})');
  if (missing.length === 0) return;
  throw new UsageError(`indexing needs ${missing.join(' and ')}`, {
    hint: known.sources
      ? 'The navigation has no receiver positions, so the cable follows the track at these distances.'
      : 'For example: @{groupInterval=25} @{sourceInterval=25} @{firstDistance} 3237 @{lastDistance} 262. With @{keepIndexes}, only depths, distances and history are stored.',
  });
}

/** Each of these does nothing without one of the others. */
const NEEDED_WITH: readonly (readonly [Key, readonly Key[]])[] = [
  ['shotsColumns', ['shots']],
  ['navColumns', ['nav']],
  ['missing', ['shots', 'nav']],
  ['line', ['shots', 'nav']],
  ['source', ['nav']],
  ['streamer', ['nav']],
  ['sourceRecords', ['nav']],
  ['reverseChannels', ['nav']],
  ['maxCrossline', ['nav', 'shots']],
  ['crs', ['nav', 'shots', 'origin']],
];

function checkDelivery(given: Maip2Parameters): void {
  for (const [key, needed] of NEEDED_WITH) {
    if (typed(given, [key]).length > 0 && typed(given, needed).length === 0)
      throw new UsageError(`${flag(key)} needs ${needed.map(flag).join(' or ')}`, {
        hint: 'Give that too, or leave this out.',
      });
  }
  const [delivered] = typed(given, DELIVERY_KEYS);
  if (delivered && given.moveupCards !== undefined)
    throw new UsageError(`${flag(delivered)} and @{moveupCards} both say where the shots are`, { hint: 'Keep one.' });
  if (given.shots !== undefined && (given.recordsPerLabel ?? 1) > 1)
    throw new UsageError('@{shots} gives every record its own shot point, so @{recordsPerLabel} must be 1', {
      hint: 'Keep one.',
    });
}

function checkIndexing(given: Maip2Parameters, context: Context): void {
  // What a log or the navigation leaves to the flags is known only once it is read.
  if (typed(given, DELIVERY_KEYS).length === 0) requireGeometry(given, {});
  if ((given.recordsPerLabel ?? 1) > LETTERS + 1)
    context.warn(
      `@{recordsPerLabel} ${given.recordsPerLabel} needs more than ${LETTERS} letters, so SoPtAl starts again after Z`,
    );
}

/** What can be judged before any file is opened. */
export function checkFlags(given: Maip2Parameters, context: Context): void {
  for (const key of INTERVALS) {
    if ((given[key] || 1) < SHORTEST_INTERVAL)
      throw new UsageError(`${flag(key)} must be at least ${SHORTEST_INTERVAL}, not ${given[key]}`);
  }
  if (given.sourcePointIncrement === 0)
    throw new UsageError('@{sourcePointIncrement} must not be 0', {
      hint: 'Use 1 for rising source points and -1 for falling ones.',
    });
  if (given.renumber && given.savePermanent)
    throw new UsageError('@{renumber} replaces the numbers that @{savePermanent} keeps', { hint: 'Keep one.' });
  checkDelivery(given);
  if (given.waterAt && typed(given, ['waterCards', ...DELIVERY_KEYS]).length === 0)
    throw new UsageError('@{waterAt} needs water depths', { hint: 'Give them with @{waterCards}.' });
  if (given.keepIndexes) checkWithoutIndexing(given, context);
  else checkIndexing(given, context);
  for (const ends of [
    ['firstDistance', 'lastDistance'],
    ['firstCableDepth', 'lastCableDepth'],
  ] as const) {
    const absent = ends.filter((key) => given[key] === undefined);
    if (absent.length === 1) context.note(`${flag(absent[0])} is not given, so it is 0`);
  }
}

/** Old scripts write 0 for an interval that they leave to the program. */
export function gridSettings(given: Maip2Parameters, context: Context): GridSettings | undefined {
  const { groupInterval, sourceInterval } = given;
  if (given.keepIndexes || !groupInterval || !sourceInterval) return undefined;
  const natural = naturalIntervals({ groupInterval, sourceInterval });
  const intervals = {
    giInterval: given.giInterval || natural.giInterval,
    diInterval: given.diInterval || natural.diInterval,
  };
  if (!natural.exact && !(given.giInterval && given.diInterval)) {
    context.note(
      `@{groupInterval} ${groupInterval} and @{sourceInterval} ${sourceInterval} have no useful common divisor, so traces go to the nearest index of ` +
        `@{giInterval} ${intervals.giInterval} and @{diInterval} ${intervals.diInterval}`,
    );
  }
  for (const fault of intervalFaults({ groupInterval, sourceInterval }, intervals)) context.warn(fault);
  context.resolve(intervals);
  return gridOf(given, intervals);
}

export function gridOf(given: Maip2Parameters, intervals: IndexIntervals): GridSettings {
  return {
    ...intervals,
    reversed: given.reverseCdps,
    firstGi: given.firstGi ?? 1,
    firstDi: given.firstDi ?? 1,
    labelOffset: given.labelOffset ?? 0,
  };
}

/** Indexing describes the line afresh; without it, a line that is in metres stays so. */
export function isMetric(given: Maip2Parameters, inputIsMetric: boolean, context: Context): boolean {
  if (given.metric || !inputIsMetric) return given.metric;
  if (!given.keepIndexes)
    context.warn('the input is marked as metres, but without @{metric} the output is marked as feet');
  return given.keepIndexes;
}
