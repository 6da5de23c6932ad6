// Finds the input's shot records, reading and spooling no more than the run needs.
import type { Traces } from '../../core/codec';
import { UspError } from '../../core/errors';
import { LOOK_AHEAD_BYTES } from '../../core/limits';
import type { WordReader } from '../../core/traces';
import type { Batch } from '../../streams/batch';
import { placeChannels, withEqualRecords } from '../../streams/equal-records';
import { TraceReader } from '../../streams/reader';
import { runLengths, runsOf, type RecordRule } from '../../streams/record-rule';
import { allOfLength } from '../../streams/records';
import { headerProbe } from '../../streams/store';

const MAX_CHANNELS = 250_000;

export interface Needs {
  /** Some value depends on a trace's place in the spread. */
  channels: boolean;
  /** The headers must be read before the traces. */
  preview: boolean;
  equalRecords: boolean;
  /** The user has not said what a record is. */
  guessed: boolean;
}

export interface ShotRecords {
  input: TraceReader;
  /** 1 when no value depends on the channel. */
  channels: number;
  /** What gives a trace's channel; `none` when nothing needs it. */
  placedBy: 'position' | 'channel' | 'none';
  ragged: boolean;
  /** The record length is known only from the start of a pipe, so the rest must bear it out. */
  presumed: boolean;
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

/** A pipe can stream if it opens with equal records whose channel numbers are 1, 2, 3 … or absent. */
function presume(input: TraceReader, opening: Traces): ShotRecords | undefined {
  const { key, longestSeen: channels } = input.rule;
  const whole = key ? runLengths(key, opening).slice(0, -1) : [];
  if (whole.length === 0 || whole.some((length) => length !== channels)) return undefined;
  const place = input.layout.places.get('PrTrNm');
  const numbers = Array.from({ length: opening.count }, (_, i) => place?.get(opening, i) ?? 0);
  const counted = numbers.every((number, i) => number === (i % channels) + 1);
  if (!counted && numbers.some(Boolean)) return undefined;
  return { input, channels, placedBy: counted ? 'channel' : 'position', ragged: false, presumed: true };
}

async function indexed(found: TraceReader, needs: Needs): Promise<ShotRecords> {
  await found.parts.file.measure();
  const { length, longestSeen } = found.rule;
  const input =
    length === undefined && allOfLength(found.parts.store, found.layout, found.rule)
      ? withRule(found, { length: longestSeen })
      : found;
  const index = await input.index();
  // Records that are counted off can be short only at the end of the file.
  const ragged = index.shortest !== index.longest && input.rule.length === undefined;
  const shape = { placedBy: 'position', ragged, presumed: false } as const;
  if (needs.equalRecords && index.shortest !== index.longest) {
    const padded = await withEqualRecords(
      input,
      ragged && (needs.channels || input.geometry !== 'cube') ? 'channels' : 'lines',
    );
    return { ...shape, input: padded, channels: padded.rule.longestSeen };
  }
  const placement = ragged && needs.channels ? await placeChannels(input, index) : undefined;
  if (placement) return { ...shape, input, channels: placement.columns.length, placedBy: 'channel' };
  return { ...shape, input, channels: index.longest };
}

async function find(found: TraceReader, needs: Needs): Promise<ShotRecords> {
  const streams = !found.seekable && !needs.preview;
  const { length, longestSeen } = found.rule;
  if (length !== undefined || (streams && !needs.channels && !needs.equalRecords)) {
    if (!streams) return indexed(found, needs);
    return { input: found, channels: longestSeen, placedBy: 'position', ragged: false, presumed: false };
  }
  const { stride, sampleOffset } = found.layout;
  const count = Math.min(2 * longestSeen + 1, found.traceCount ?? Infinity, Math.ceil(LOOK_AHEAD_BYTES / stride));
  const opening = await found.parts.source.headers(found.parts.opened.headerBytes.length, stride, sampleOffset, count);
  const input = needs.guessed ? byFieldRecord(found, opening) : found;
  return (streams && !needs.equalRecords && presume(input, opening)) || indexed(input, needs);
}

export async function findShotRecords(input: TraceReader, needs: Needs): Promise<ShotRecords> {
  const records = await find(input, needs);
  if (!needs.channels) return { ...records, channels: 1, placedBy: 'none', presumed: false };
  if (records.channels <= MAX_CHANNELS) return records;
  throw new UspError(`a record of ${records.channels} traces is more than the ${MAX_CHANNELS} that a shot may have`, {
    where: input.name,
    hint: 'Say what a record is with @{recordKey} or @{tracesPerRecord}.',
  });
}

/** Each record's RecNum, or its position if those are all 0. The input must have been indexed. */
export function recordNumbers(input: TraceReader): Float64Array | undefined {
  const index = input.knownIndex;
  if (!index || !input.seekable) return undefined;
  const place = input.stores('RecNum') ? input.layout.places.get('RecNum') : input.rule.key?.place;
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
  return numbers.some(Boolean) ? numbers : numbers.map((_, record) => record + 1);
}

// Says which channel each trace is, and holds a pipe to the record length that it began with.

export class ChannelFinder {
  readonly #number: WordReader;
  /** For each channel, the last record that held it. */
  readonly #heldBy: Float64Array;
  #record: number = -1;
  #length: number = 0;
  #short: boolean = false;
  #outOfOrder?: number;

  constructor(private readonly records: ShotRecords) {
    this.#number = records.input.word('PrTrNm');
    this.#heldBy = new Float64Array(records.presumed ? records.channels : 0).fill(-1);
  }

  /** From 0. Traces must be shown in order. */
  of(batch: Batch, index: number): number {
    const { placedBy, presumed } = this.records;
    if (placedBy === 'none') return 0;
    const position = batch.position[index];
    const channel = placedBy === 'channel' ? this.#number(batch, index) - 1 : position;
    if (!presumed) return channel;
    if (position === 0) this.#endRecord();
    this.#record = batch.record[index];
    this.#length = position + 1;
    if (channel !== position) this.#outOfOrder ??= this.#record;
    if (!(this.#heldBy[channel] < this.#record))
      throw this.#unlike(this.#record, placedBy === 'channel' ? `an unexpected channel ${channel + 1}` : 'more traces');
    this.#heldBy[channel] = this.#record;
    return channel;
  }

  finish(): void {
    this.#endRecord();
    // Equal records are placed by position, which is not what was done.
    if (this.#outOfOrder !== undefined && !this.#short)
      throw this.#unlike(this.#outOfOrder, 'its channels in another order');
  }

  #endRecord(): void {
    if (this.#record < 0 || this.#length === this.records.channels) return;
    this.#short = true;
    if (this.records.placedBy === 'position')
      throw this.#unlike(
        this.#record,
        `${this.#length} traces and no channel numbers (PrTrNm) to say which are missing`,
      );
  }

  #unlike(record: number, what: string): UspError {
    const { input, channels } = this.records;
    return new UspError(`its first records hold ${channels} traces each, but record ${record + 1} has ${what}`, {
      where: input.name,
      hint: 'Read it from a file with @{input}, so that all records are seen first; @{map} PrTrNm=BYTE says where the channel numbers are.',
    });
  }
}
