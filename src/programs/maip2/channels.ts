// Says which channel of the spread each trace is: by the number that it carries where that tells more than its position.
import type { Traces } from '../../core/codec';
import { UspError } from '../../core/errors';
import { plainPlace } from '../../core/fields';
import { commonDivisor, numberList, Range } from '../../core/numbers';
import { DEAD, isAuxiliaryCode } from '../../core/words';
import type { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';

type TraceTest = (traces: Traces, index: number) => boolean;
type TraceNumber = (traces: Traces, index: number) => number;

/** The channel, from 0, is (number − first) / step. */
interface Numbering {
  first: number;
  step: number;
}

export const FROM_ONE: Numbering = { first: 1, step: 1 };
/** The channel of a trace that is no part of the spread. */
export const OUTSIDE = -1;

export interface ShotRecords {
  input: TraceReader;
  /** 1 when no value depends on the channel. */
  channels: number;
  /** Where the records hold other streamers too: all their channels, and how many come before the spread's. */
  recorded?: { channels: number; skipped: number };
  /** No value depends on the channel. */
  unplaced?: boolean;
  /** Absent when traces go by their position. */
  numbering?: Numbering;
  isAuxiliary?: TraceTest;
  ragged: boolean;
  /** The spread has channels that the records lack. */
  gapped?: boolean;
  /** The record length is known only from the start of a pipe, so the rest must bear it out. */
  presumed: boolean;
}

/** What the flags, the cards or the navigation say of the spread. */
export interface ExpectedSpread {
  channels?: number;
  fromCards?: boolean;
  /** The navigation's group numbers. */
  groups?: { first: number; last: number };
}

export type RecordTraces = Traces & { position: ArrayLike<number> };

/** Undefined for a format with no trace codes, and for a file in which they would leave no seismic trace. */
export function auxiliaryTest({ layout }: TraceReader, opening: Traces): TraceTest | undefined {
  const field = layout.fields.find(({ name }) => name === 'trid');
  if (!field) return undefined;
  const code = plainPlace(field, layout.order).get;
  const test: TraceTest = (traces, index) => isAuxiliaryCode(code(traces, index));
  for (let i = 0; i < opening.count; i++) if (!test(opening, i)) return test;
  return undefined;
}

const readerOf = (input: TraceReader, word: 'PrTrNm' | 'StaCor'): TraceNumber =>
  (input.stores(word) ? input.layout.places.get(word)?.get : undefined) ?? ((): number => 0);

/** Emptier than this, the numbers are not those of channels. */
const LEAST_FILL = 0.02;

/** What the channel numbers of some records look like. */
export class ChannelCensus {
  auxiliary: number = 0;
  /** Every record counts 1, 2, 3 …. */
  counted: boolean = true;
  unnumbered: boolean = true;
  /** No live trace lacks a number, and none shares it within its record. */
  #usable: boolean = true;
  /** Of the seismic traces in a record. */
  readonly #lengths: Range = new Range();
  readonly #numbers: Range = new Range();
  /** From one trace to the next. */
  readonly #steps: Range = new Range();
  #commonStep: number = 0;
  readonly #seen = new Set<number>();
  readonly #inRecord = new Set<number>();
  #length: number = 0;
  #previous: number = NaN;
  readonly #number: TraceNumber;
  readonly #mark: TraceNumber;

  constructor(
    private readonly input: TraceReader,
    readonly isAuxiliary: TraceTest | undefined,
  ) {
    this.#number = readerOf(input, 'PrTrNm');
    this.#mark = readerOf(input, 'StaCor');
  }

  add(traces: RecordTraces): void {
    for (let i = 0; i < traces.count; i++) {
      if (traces.position[i] === 0) this.#endRecord();
      if (this.isAuxiliary?.(traces, i)) this.auxiliary++;
      else this.#addNumber(this.#number(traces, i), this.#mark(traces, i) === DEAD);
    }
  }

  /** Whether equal records that open like these can be placed without a look at all the rest. */
  plain({ channels, groups }: ExpectedSpread): boolean {
    if (this.auxiliary > 0) return false;
    if (this.counted) return (groups?.first ?? 1) === 1;
    return !this.#usable || (this.#even && !groups && channels !== this.#numbers.max);
  }

  /** After all the records have been added. */
  place(expected: ExpectedSpread, ragged: boolean): Pick<ShotRecords, 'channels' | 'numbering' | 'gapped'> {
    this.#endRecord();
    const { min: shortest, max: longest } = this.#lengths;
    const { min, max } = this.#numbers;
    const equal = shortest === longest || !ragged;
    const byPosition = { channels: longest };
    const byNumber = (first: number, step: number): ReturnType<ChannelCensus['place']> => {
      const channels = ((step > 0 ? max : min) - first) / step + 1;
      return { channels, numbering: { first, step }, gapped: channels > longest };
    };
    const fromOne = max <= longest / LEAST_FILL;
    if (!this.#usable || max - min > longest / LEAST_FILL) {
      if (equal) return byPosition;
      throw new UspError(
        `its records hold from ${shortest} to ${longest} traces, and no channel numbers (PrTrNm) say which are missing`,
        {
          where: this.input.name,
          hint: 'Say where the channel numbers are with @{map} PrTrNm=BYTE, or what a record is with @{recordKey}.',
        },
      );
    }
    const { groups } = expected;
    if (groups && min >= groups.first && max <= groups.last) return byNumber(groups.first, 1);
    if (groups && min === 1 && max >= 2 * (groups.last - groups.first + 1) && max >= groups.last) return byNumber(1, 1);
    if (fromOne && expected.channels === max && max > longest && this.#steps.max > 0) return byNumber(1, 1);
    if (equal && this.#even) return byPosition;
    const step = equal ? this.#commonStep : 1;
    const span = (max - min) / step + 1;
    if (equal && span > longest && expected.channels === longest) {
      if (!expected.fromCards) this.#warnOfGaps(step);
      return byPosition;
    }
    if (equal) return this.#steps.max < 0 ? byNumber(max, -step) : byNumber(min, step);
    return byNumber(fromOne && this.auxiliary === 0 && expected.channels !== span ? 1 : min, 1);
  }

  /** All records run one way, by one step. */
  get #even(): boolean {
    return this.#steps.empty || this.#steps.min === this.#steps.max;
  }

  #addNumber(number: number, dead: boolean): void {
    this.#length++;
    this.counted &&= number === this.#length;
    this.unnumbered &&= number === 0;
    if (!this.#usable) return;
    // A dead trace may have an empty header.
    if (number === 0 && dead) {
      this.#previous = NaN;
      return;
    }
    if (number < 1 || this.#inRecord.has(number)) this.#usable = false;
    this.#steps.add(number - this.#previous);
    if (!this.#numbers.empty) this.#commonStep = commonDivisor(number - this.#numbers.min, this.#commonStep);
    this.#previous = number;
    this.#numbers.add(number);
    this.#inRecord.add(number);
    if (this.#seen.size < 2 ** 16) this.#seen.add(number);
  }

  #endRecord(): void {
    if (this.#length > 0) this.#lengths.add(this.#length);
    this.#length = 0;
    this.#previous = NaN;
    this.#inRecord.clear();
  }

  #warnOfGaps(step: number): void {
    const lacking: number[] = [];
    for (let number = this.#numbers.min; number <= this.#numbers.max; number += step)
      if (!this.#seen.has(number)) lacking.push(number);
    this.input.parts.host.warn(
      `${this.input.name}: the channel numbers skip${lacking.length > 0 ? ` ${numberList(lacking)}` : ''}, but the spread leaves no room for that, ` +
        'so traces are placed in their order; if groups are missing, give the distances of the whole cable',
    );
  }
}

/** Follows the traces in order, and holds a pipe to the record length that it began with. */
export class ChannelFinder {
  readonly #number: TraceNumber;
  /** For each channel, the last record that held it. */
  readonly #heldBy: Float64Array;
  #record: number = -1;
  /** The seismic traces of this record so far. */
  #length: number = 0;
  /** Of all the streamers. */
  readonly #channels: number;

  constructor(private readonly records: ShotRecords) {
    this.#channels = records.recorded?.channels ?? records.channels;
    this.#number = readerOf(records.input, 'PrTrNm');
    this.#heldBy = new Float64Array(this.#channels).fill(-1);
  }

  /** From 0, or `OUTSIDE`. */
  of(batch: Batch, index: number): number {
    const { recorded, channels } = this.records;
    const found = this.#inRecord(batch, index);
    if (!recorded || found === OUTSIDE) return found;
    const channel = found - recorded.skipped;
    return channel >= 0 && channel < channels ? channel : OUTSIDE;
  }

  #inRecord(batch: Batch, index: number): number {
    const { unplaced, numbering, presumed, isAuxiliary } = this.records;
    const channels = this.#channels;
    if (batch.record[index] !== this.#record) {
      this.finish();
      this.#record = batch.record[index];
      this.#length = 0;
    }
    if (isAuxiliary?.(batch, index)) return OUTSIDE;
    if (unplaced) return 0;
    const position = this.#length++;
    const number = numbering ? this.#number(batch, index) : 0;
    const channel = numbering ? (number - numbering.first) / numbering.step : position;
    if (this.#heldBy[channel] < this.#record) {
      this.#heldBy[channel] = this.#record;
      return channel;
    }
    if (presumed && (number !== 0 || position >= channels))
      throw this.#unlike(numbering ? `an unexpected channel ${number}` : 'more traces');
    return position < channels ? position : OUTSIDE;
  }

  finish(): void {
    const { presumed, numbering, channels } = this.records;
    if (presumed && !numbering && this.#record >= 0 && this.#length !== channels)
      throw this.#unlike(`${this.#length} traces and no channel numbers (PrTrNm) to say which are missing`);
  }

  #unlike(what: string): UspError {
    const { input, channels } = this.records;
    return new UspError(`its first records hold ${channels} traces each, but record ${this.#record + 1} has ${what}`, {
      where: input.name,
      hint: 'Read it from a file with @{input}, so that all records are seen first; @{map} PrTrNm=BYTE says where the channel numbers are.',
    });
  }
}
