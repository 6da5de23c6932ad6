// Finds the input's shot records, reading and spooling no more than the run needs.
import type { WordPlace, Traces } from '../../core/codec';
import { UspError } from '../../core/errors';
import { LOOK_AHEAD_BYTES } from '../../core/limits';
import { withEqualRecords } from '../../streams/equal-records';
import { TraceReader } from '../../streams/reader';
import { runLengths, runsOf, type RecordRule } from '../../streams/record-rule';
import { allOfLength, type RecordIndex } from '../../streams/records';
import { headerProbe } from '../../streams/store';
import {
  auxiliaryTest,
  ChannelCensus,
  FROM_ONE,
  type ExpectedSpread,
  type RecordTraces,
  type ShotRecords,
} from './channels';

const MAX_CHANNELS = 250_000;

export interface Needs {
  /** Some value depends on a trace's place in the spread. */
  channels: boolean;
  spread: ExpectedSpread;
  /** The headers must be read before the traces. */
  preview: boolean;
  equalRecords: boolean;
  /** The user has not said what a record is. */
  guessed: boolean;
}

const withRule = (input: TraceReader, change: Partial<RecordRule>): TraceReader =>
  new TraceReader({ ...input.parts, rule: { ...input.rule, ...change } });

/** A label that several shots share runs longer than a field record, and would be taken for the record. */
function byFieldRecord(input: TraceReader, opening: Traces): TraceReader {
  const key = input.parts.opened.recordKeys?.find(({ name }) => name === 'PrRcNm');
  if (!key || input.rule.key?.name !== 'SoPtNm') return input;
  const shots = runLengths(key, opening);
  const labels = runLengths(input.rule.key, opening);
  if (shots.length <= labels.length || opening.count < 2 * shots.length) return input;
  input.parts.host.note(`${input.name}: shots share their source points, so records are runs of ${key.describe}`);
  return withRule(input, runsOf(key, opening));
}

/** Shots of one trace make no runs, so that a line of them is taken for one record. */
function bySingleTraces(input: TraceReader, opening: Traces, { spread }: Needs): TraceReader {
  const { key, length } = input.rule;
  if (length !== undefined || opening.count < 2 || (key && runLengths(key, opening).length > 1)) return input;
  const place = input.layout.places.get('PrTrNm');
  const numbers = new Set(Array.from({ length: opening.count }, (_, i) => place?.get(opening, i) ?? 0));
  const shotKey = input.parts.opened.recordKeys?.find(
    (each) => ['PrRcNm', 'SoPtNm'].includes(each.name) && runLengths(each, opening).length === opening.count,
  );
  const single = spread.channels === 1 || (spread.channels === undefined && numbers.size === 1 && !numbers.has(0));
  return shotKey && single ? withRule(input, { ...runsOf(shotKey, opening), length: 1, longestSeen: 1 }) : input;
}

/** The first traces, with the place of each in its record. */
function withPositions({ rule }: TraceReader, opening: Traces): RecordTraces {
  const lengths = rule.key && rule.length === undefined ? runLengths(rule.key, opening) : undefined;
  const position = lengths?.flatMap((length) => Array.from({ length }, (_, i) => i));
  return {
    ...opening,
    position: position ?? Array.from({ length: opening.count }, (_, i) => i % (rule.length ?? Infinity)),
  };
}

/** Where a record counter sticks, several shots make one run, in which the channel numbers start again. */
function shotsInRuns(input: TraceReader, index: RecordIndex): number | undefined {
  const { shortest } = index;
  const number = input.layout.places.get('PrTrNm');
  if (!number || input.rule.length !== undefined || shortest === index.longest) return undefined;
  const read = headerProbe(input.parts.store, input.layout);
  const first = number.get(read(0), 0);
  if (first === 0 || (shortest > 1 && number.get(read(1), 0) === first)) return undefined;
  for (let record = 0; record < index.recordCount; record++) {
    const end = index.start(record + 1);
    if (end % shortest !== 0) return undefined;
    for (let trace = index.start(record) + shortest; trace < end; trace += shortest)
      if (number.get(read(trace), 0) !== first) return undefined;
  }
  return shortest;
}

async function indexed(found: TraceReader, needs: Needs, opening: ChannelCensus): Promise<ShotRecords> {
  await found.parts.file.measure();
  const { length, longestSeen } = found.rule;
  const regular = length === undefined && allOfLength(found.parts.store, found.layout, found.rule);
  const each = regular
    ? longestSeen
    : needs.guessed && needs.channels
      ? shotsInRuns(found, await found.index())
      : undefined;
  const whole = each === undefined ? found : withRule(found, { length: each, longestSeen: each });
  const index = await whole.index();
  const uneven = index.shortest !== index.longest;
  // Records that are counted off can be short only at the end of the file.
  const ragged = uneven && whole.rule.length === undefined;
  const byChannel = ragged && opening.auxiliary === 0 && (needs.channels || whole.geometry !== 'cube');
  const input = uneven && needs.equalRecords ? await withEqualRecords(whole, byChannel ? 'channels' : 'lines') : whole;
  const shape = { input, ragged, presumed: false, isAuxiliary: opening.isAuxiliary };
  if (!needs.channels || (input === whole && !ragged && opening.plain(needs.spread)))
    return { ...shape, channels: index.longest, numbering: opening.counted ? FROM_ONE : undefined };
  const census = new ChannelCensus(input, opening.isAuxiliary);
  for await (const batch of input.headers()) census.add(batch);
  return { ...shape, ...census.place(needs.spread, ragged) };
}

async function find(found: TraceReader, needs: Needs): Promise<ShotRecords> {
  const streams = !found.seekable && !needs.preview;
  const { stride, sampleOffset } = found.layout;
  const count = Math.min(
    2 * found.rule.longestSeen + 1,
    found.traceCount ?? Infinity,
    Math.ceil(LOOK_AHEAD_BYTES / stride),
  );
  const opening = await found.parts.source.headers(found.parts.opened.headerBytes.length, stride, sampleOffset, count);
  const mayRegroup =
    needs.guessed && found.rule.length === undefined && (!streams || needs.channels || needs.equalRecords);
  const input = mayRegroup ? bySingleTraces(byFieldRecord(found, opening), opening, needs) : found;
  const census = new ChannelCensus(input, auxiliaryTest(input, opening));
  census.add(withPositions(input, opening));
  const { key, length, longestSeen: channels } = input.rule;
  const shape = { input, channels, ragged: false, isAuxiliary: census.isAuxiliary };
  const numbering = census.counted ? FROM_ONE : undefined;
  const plain = !needs.channels || census.plain(needs.spread);
  if (streams && plain && (length !== undefined || (!needs.channels && !needs.equalRecords)))
    return { ...shape, numbering, presumed: false };
  // A pipe can also stream if it opens with equal records whose channel numbers are 1, 2, 3 … or absent.
  const whole = key ? runLengths(key, opening).slice(0, -1) : [];
  const equal = whole.length > 0 && whole.every((run) => run === channels);
  if (streams && !needs.equalRecords && equal && plain && (census.counted || census.unnumbered))
    return { ...shape, numbering, presumed: true };
  return indexed(input, needs, census);
}

export async function findShotRecords(input: TraceReader, needs: Needs): Promise<ShotRecords> {
  const records = await find(input, needs);
  if (!needs.channels) return { ...records, channels: 1, unplaced: true, presumed: false };
  if (records.channels <= MAX_CHANNELS) return records;
  throw new UspError(`a record of ${records.channels} traces is more than the ${MAX_CHANNELS} that a shot may have`, {
    where: input.name,
    hint: 'Say what a record is with @{recordKey} or @{tracesPerRecord}.',
  });
}

/** Each record's RecNum, or its position if those are all 0. The input must have been indexed. */
export function recordNumbers(input: TraceReader): Float64Array | undefined {
  const numbers = wordByRecord(
    input,
    input.stores('RecNum') ? input.layout.places.get('RecNum') : input.rule.key?.place,
  );
  return !numbers || numbers.some(Boolean) ? numbers : numbers.map((_, record) => record + 1);
}

export function wordByRecord(input: TraceReader, place: WordPlace | undefined): Float64Array | undefined {
  const index = input.knownIndex;
  if (!index || !input.seekable) return undefined;
  const wraps = place?.fields[0]?.type === 'i16';
  const read = headerProbe(input.parts.store, input.layout);
  const numbers = new Float64Array(index.recordCount);
  for (let record = 0; place && record < numbers.length; record++) {
    // A dead trace may have an empty header.
    const stored = place.get(read(index.start(record)), 0) || place.get(read(index.start(record + 1) - 1), 0);
    const previous = numbers[record - 1] ?? 0;
    // A 16-bit count goes on from 32767 to −32768.
    const wrapped = wraps && (previous > 32767 || (previous > 32000 && stored < -32000));
    numbers[record] = wrapped ? stored + 65536 * Math.round((previous - stored) / 65536) : stored;
  }
  return numbers;
}
