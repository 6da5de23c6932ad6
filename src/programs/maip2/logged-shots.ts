// Gives each record its shot point, by the log, its own header or the user's rule, and then its position.
import type { Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import { numberList, numberRuns, plural } from '../../core/numbers';
import type { PositionRow } from '../../formats/navigation/format';
import { firstWhere, nearest } from '../../geophysics/marine/cable';
import { fixBetween, type Fix, type ShotFacts } from '../../geophysics/marine/navigation';
import { matchRecords, type RecordMatch } from '../../geophysics/marine/record-match';
import { median } from '../../geophysics/marine/smooth-line';
import type { TraceReader } from '../../streams/reader';
import type { DeliveredFile, Delivery } from './read-navigation';
import { FROM_HEADERS, type Maip2Parameters } from './settings';
import { wordByRecord } from './shot-records';

export interface LoggedShot extends ShotFacts {
  point: number;
  fix?: Fix;
}

export interface LoggedLine {
  delivery: Delivery;
  numbers: Float64Array;
  /** By input record; undefined for one that is dropped. */
  shots: (LoggedShot | undefined)[];
  /** All that the line has, by rising shot point. */
  fixes: Fix[];
}

/** A record's row, which has no point if the record is no shot. */
type Rows = (PositionRow | undefined)[];

interface Matching {
  delivery: Delivery;
  input: TraceReader;
  numbers: Float64Array;
  given: Maip2Parameters;
  context: Context;
}

const recordList = (numbers: readonly number[], list: (numbers: readonly number[]) => string = numberList): string =>
  `record${numbers.length === 1 ? '' : 's'} ${list(numbers)}`;
const everyOne = (numbers: readonly number[]): string => numberRuns(numbers).join(', ');

/** The log's numbers are the field record's, which in USP may be either of two words. */
function bestMatch({ rows }: DeliveredFile, { input, numbers }: Matching): RecordMatch & { onTape: number[] } {
  const inLog = rows.map(({ record }) => record ?? NaN);
  const field = wordByRecord(input, input.layout.places.get('PrRcNm'));
  const matches = (field?.some(Boolean) ? [field, numbers] : [numbers]).map((each) => ({
    onTape: [...each],
    ...matchRecords([...each], inLog),
  }));
  const named = input.parts.settings.recordKey !== undefined;
  return matches.reduce((best, each) =>
    each.matched > best.matched || (named && each.matched === best.matched) ? each : best,
  );
}

function byLog(log: DeliveredFile, match: ReturnType<typeof bestMatch>, { context }: Matching): Rows {
  const { rows, counted, onTape } = match;
  if (counted.some((number, at) => number !== onTape[at]))
    context.note(
      `the record numbers wrap around, so ${onTape[0]} to ${onTape.at(-1)} on the traces are followed as ${counted[0]} to ${counted.at(-1)}`,
    );
  const doubtful = counted.filter((_, at) => new Set(rows[at].map((row) => log.rows[row].point)).size > 1);
  if (doubtful.length > 0)
    context.warn(
      `${log.name} gives more than one shot point for ${recordList(doubtful)}; the first is taken, so remove it if it is the wrong one`,
    );
  return rows.map(([row]) => log.rows[row]);
}

function byHeadersOrRule({ input, numbers, given, context }: Matching): Rows {
  const words = wordByRecord(input, input.layout.places.get('SoPtNm')) ?? new Float64Array(numbers.length);
  const { firstSourcePoint: first, sourcePointIncrement: step = 1, recordsPerLabel } = given;
  const useless = !words.some(Boolean) || (words.length > 1 && words.every((point) => point === words[0]));
  if (first !== undefined) {
    const points = Array.from(numbers, (_, nth) => first + (step * nth) / (recordsPerLabel || 1));
    if (!useless && points.some((point, nth) => point !== words[nth]))
      context.warn(
        `@{firstSourcePoint} overrules the traces' own shot points, ${words[0]} to ${words.at(-1)}; leave it out to go by those`,
      );
    return points.map((point) => ({ line: 0, point }));
  }
  if (useless) {
    throw new UsageError(
      `its traces carry no shot points${words[0] ? ` but ${words[0]}` : ''}, so its records cannot be placed`,
      {
        where: input.name,
        hint: `Give the observer's log with @{shots}${given.shots ? '' : ', or a rule with @{firstSourcePoint} and @{sourcePointIncrement}'}; @{map} SoPtNm=BYTE says where the points are.`,
      },
    );
  }
  const noShot = (point: number, at: number): boolean =>
    point < 0 || (point === 0 && words[at - 1] !== 1 && words[at + 1] !== 1);
  return Array.from(words, (point, at) => ({
    line: 0,
    point: given.shots === FROM_HEADERS && noShot(point, at) ? undefined : point,
  }));
}

/** A record that the log lacks takes its point from the records on either side. */
function interpolateRows(rows: Rows): void {
  const known = rows.flatMap((row, at) => (row?.point === undefined ? [] : [{ at, point: row.point }]));
  const usual =
    median(known.slice(1).map(({ at, point }, nth) => (point - known[nth].point) / (at - known[nth].at))) || 1;
  rows.forEach((row, at) => {
    if (row) return;
    const next = firstWhere(known, (each) => each.at > at);
    const from = known[Math.max(0, next - 1)];
    const to = known.at(next) ?? from;
    const slope = to === from ? usual : (to.point - from.point) / (to.at - from.at);
    rows[at] = { line: 0, point: nearest(from.point + slope * (at - from.at)) };
  });
}

/** Stops, or says what is done instead. */
function answerFor(
  lacking: readonly number[],
  what: string,
  name: string,
  possible: boolean,
  { given, context }: Matching,
): void {
  const { missing = 'stop' } = given;
  if (lacking.length === 0) return;
  if (missing === 'stop' || !possible) {
    throw new UspError(`it has no ${what} for ${recordList(lacking, everyOne)}`, {
      where: name,
      hint: possible
        ? '@{missing} interpolate places them between their neighbours, and @{missing} drop leaves them out.'
        : 'Check that it belongs to this line, and how its records are numbered.',
    });
  }
  context.note(`${name} has no ${what} for ${recordList(lacking)}: ${missing === 'drop' ? 'dropped' : 'interpolated'}`);
  const key = missing === 'drop' ? 'droppedAsMissing' : 'interpolated';
  context.report.results[key] = [...((context.report.results[key] as number[] | undefined) ?? []), ...lacking];
}

function rowsOfRecords(matching: Matching): Rows {
  const { delivery, numbers, given, context } = matching;
  // A navigation table with record numbers is its own log, unless the user says otherwise.
  const own =
    given.shots === undefined && given.firstSourcePoint === undefined && delivery.nav?.rows[0].record !== undefined;
  const log = delivery.log ?? (own ? delivery.nav : undefined);
  const match = log && bestMatch(log, matching);
  const rows =
    log && match && (match.matched > 0 || delivery.log) ? byLog(log, match, matching) : byHeadersOrRule(matching);
  const some = rows.some((row) => row?.point !== undefined);
  const unlisted = (match?.counted ?? []).filter((_, at) => !rows[at]);
  answerFor(unlisted, 'row', log?.name ?? '', some, matching);
  if (!some)
    throw new UspError('every record of the input is marked as no shot', {
      where: log?.name,
      hint: 'Check that it belongs to this line.',
    });
  if (given.missing === 'interpolate') interpolateRows(rows);
  const noShots = [...numbers].filter((_, at) => rows[at] && rows[at].point === undefined);
  if (noShots.length > 0)
    context.note(`${plural(noShots.length, 'record')} marked as no shot and dropped: ${numberList(noShots)}`);
  return rows;
}

/** Gives each shot its fix, or drops it. Returns all the line's fixes. */
function locate(shots: LoggedLine['shots'], rows: Rows, file: DeliveredFile, matching: Matching): Fix[] {
  const { delivery, numbers, given, context } = matching;
  const own = new Map<PositionRow, Fix>();
  const byPoint = new Map<number, Fix[]>();
  for (const row of file.rows) {
    const { point, x, y, waterDepth, sourceDepth, delay, cable } = row;
    if (point === undefined || x === undefined || y === undefined || (delivery.groups && !cable)) continue;
    const fix = { point, x, y, waterDepth, sourceDepth, delay, cable };
    own.set(row, fix);
    if (!byPoint.get(point)?.push(fix)) byPoint.set(point, [fix]);
  }
  const times = new Map<number, number>();
  const others: number[] = [];
  shots.forEach((shot, at) => {
    if (!shot) return;
    const all = byPoint.get(shot.point) ?? [];
    const nth = times.get(shot.point) ?? 0;
    times.set(shot.point, nth + 1);
    shot.fix = own.get(rows[at] as PositionRow) ?? all.at(Math.min(nth, all.length - 1));
    if (shot.fix || !file.otherPoints?.has(shot.point)) return;
    others.push(numbers[at]);
    shots[at] = undefined;
  });
  if (others.length > 0)
    context.note(`${plural(others.length, 'record')} of other sources dropped: ${numberList(others)}`);
  const direct = rows.some((row) => row && own.has(row));
  const twice = [...times]
    .filter(([point, count]) => !direct && (byPoint.get(point)?.length ?? 0) > count)
    .map(([point]) => point);
  if (twice.length > 0)
    context.warn(
      `${file.name} has more than one position for shot points ${numberList(twice.sort((a, b) => a - b))}; the first is taken, so remove it if it is the wrong one`,
    );

  const known = [...byPoint.values()].map(([fix]) => fix).sort((a, b) => a.point - b.point);
  const lost = shots.flatMap((shot, at) => (shot && !shot.fix ? [{ shot, at }] : []));
  const possible = shots.some((shot) => shot?.fix) && (given.missing !== 'interpolate' || known.length > 1);
  const points = numberList([...new Set(lost.map(({ shot }) => shot.point))].sort((a, b) => a - b));
  const covers = possible ? '' : ` (it has ${known[0]?.point} to ${known.at(-1)?.point})`;
  answerFor(
    lost.map(({ at }) => numbers[at]),
    `position at shot point${lost.length === 1 ? '' : 's'} ${points}${covers},`,
    file.name,
    possible,
    matching,
  );
  if (shots.every((shot) => !shot))
    throw new UspError('no record of the input was fired by the chosen source', {
      where: file.name,
      hint: 'Check @{source}.',
    });
  for (const { shot, at } of lost) {
    if (given.missing === 'drop') shots[at] = undefined;
    else
      shot.fix = fixBetween(
        known,
        firstWhere(known, ({ point }) => point > shot.point),
        shot.point,
      );
  }
  const used = shots.flatMap((shot) => shot?.fix ?? []);
  return [...new Set([...used, ...known])].sort((a, b) => a.point - b.point);
}

/** Undefined if there is neither a log nor navigation. */
export function logShots(
  delivery: Delivery,
  input: TraceReader,
  numbers: Float64Array,
  given: Maip2Parameters,
  context: Context,
): LoggedLine | undefined {
  if (given.shots === undefined && given.nav === undefined) return undefined;
  const matching = { delivery, input, numbers, given, context };
  const rows = rowsOfRecords(matching);
  const shots: LoggedLine['shots'] = rows.map((row) =>
    row?.point === undefined
      ? undefined
      : { point: row.point, waterDepth: row.waterDepth, sourceDepth: row.sourceDepth, delay: row.delay },
  );
  const fixes = delivery.positions ? locate(shots, rows, delivery.positions, matching) : [];
  for (const shot of shots) {
    if (!shot?.fix) continue;
    shot.waterDepth ??= shot.fix.waterDepth;
    shot.sourceDepth ??= shot.fix.sourceDepth;
    shot.delay ??= shot.fix.delay;
  }
  for (const [key, what] of [
    ['sourceDepth', 'source depth'],
    ['delay', 'delay'],
  ] as const) {
    const blank = [...numbers].filter((_, at) => shots[at] && shots[at][key] === undefined && rows[at]?.line !== 0);
    if (blank.length > 0 && shots.some((shot) => shot?.[key] !== undefined))
      context.warn(
        `other rows give a ${what}, but none is given for ${recordList(blank)}, which keep what their traces hold`,
      );
  }
  return { delivery, numbers, shots, fixes };
}
