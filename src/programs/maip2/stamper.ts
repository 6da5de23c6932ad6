// Puts the line's geometry into trace headers, and keeps count of what it put there.
import type { WordPlace } from '../../core/codec';
import { setColumn, WHOLE_FIELDS, type WholeField } from '../../core/columns';
import { Range } from '../../core/numbers';
import type { WordReader } from '../../core/traces';
import { DEAD, type TraceWord } from '../../core/words';
import { nearest } from '../../geophysics/marine/cable';
import { Coverage } from '../../geophysics/marine/coverage';
import type { MarineLine } from '../../geophysics/marine/line';
import { ShotWords } from '../../geophysics/marine/shot-words';
import type { Shot } from '../../geophysics/marine/track';
import type { Batch } from '../../streams/batch';
import type { WordWriter } from '../../streams/word-writer';
import type { TraceWriter } from '../../streams/writer';
import { ChannelFinder, OUTSIDE } from './channels';
import type { LineJob } from './job';
import { NumberWatch } from './number-watch';
import { BinCounter, delayWriter } from './output-words';
import { fieldNamed } from './word-choice';

/** What a pass over the traces found. */
export class LineTally {
  readonly fold: Coverage = new Coverage();
  readonly groups: Coverage = new Coverage();
  readonly ranges = new Map<TraceWord, Range>();
  readonly counts = { records: 0, traces: 0, deadTraces: 0 };
  /** The input's own SoPtNm, where water depths go by it. */
  readonly labels: Range = new Range();
  /** Live traces whose water depth had to go by a SoPtNm of 0. */
  unlabelled: number = 0;
  /** Parts of an earlier static that were left alone, and are not in the new total. */
  readonly staleParts = new Set<TraceWord>();
  /** Traces that are no part of the spread, and those that were killed for where they lie. */
  auxiliary: number = 0;
  killed: number = 0;
  /** How far the midpoints of a navigated line lie to starboard of its CDPs. */
  readonly across: Range = new Range();
  /** Shot points and channels that have a live trace and no position. */
  readonly absent = { points: new Set<number>(), channels: new Set<number>() };
  readonly numbers: NumberWatch = new NumberWatch();
}

interface WordValues {
  word: TraceWord;
  values: Float64Array;
  range: Range;
  set?: WordWriter;
  /** Where `set` would only store a whole number. */
  whole?: WholeField;
}

const BLANK = 32;
const BLOCK_TRACES = 48;
const SHOT_WORDS: readonly TraceWord[] = ['RecNum', 'PrRcNm', 'SoPtNm', 'SoPtAl'];
const STATIC_PARTS = ['InStUn', 'RcStUn'] as const;

export class Stamper {
  readonly tally: LineTally = new LineTally();
  /** Kept only so that the compiler cannot leave `touchHeaders` out. */
  touched: number = 0;
  readonly #words: ShotWords;
  readonly #finder: ChannelFinder;
  readonly #writers = new Map<TraceWord, WordWriter | undefined>();
  readonly #read: Record<'StaCor' | 'SoPtNm' | 'PrRcNm' | 'DstSgn' | (typeof STATIC_PARTS)[number], WordReader>;
  #channels: Int32Array = new Int32Array(0);
  #dead: Uint8Array = new Uint8Array(0);
  #columns: WordValues[] = [];
  readonly #line: MarineLine;
  readonly #bins?: BinCounter;
  readonly #timeScalar?: WordPlace;
  readonly #setDelay?: WordWriter;
  #record: number = -1;
  /** Of this record. */
  #auxiliary: number = 0;
  #shot?: Shot;

  /** Without an output it only counts. */
  constructor(
    private readonly job: LineJob,
    private readonly output?: TraceWriter,
  ) {
    const { line, records, choice } = job;
    const { input } = records;
    this.#line = line;
    this.#bins = output && BinCounter.of(job, output.layout);
    this.#timeScalar = output && fieldNamed(output.layout, 'scalt');
    this.#setDelay = output && delayWriter(output.layout, output.name);
    this.#words = new ShotWords(line, choice);
    this.#finder = new ChannelFinder(records);
    this.#read = {
      StaCor: input.word('StaCor'),
      PrRcNm: input.word('PrRcNm'),
      SoPtNm: input.word('SoPtNm'),
      DstSgn: input.word('DstSgn'),
      InStUn: input.word('InStUn'),
      RcStUn: input.word('RcStUn'),
    };
  }

  async pass(batches: AsyncIterable<Batch>): Promise<LineTally> {
    await this.#bins?.catchUp();
    this.tally.numbers.startAt(this.job);
    for await (const source of batches) {
      this.touched ^= touchHeaders(source, this.job.records.input.layout.sampleOffset);
      this.#readAhead(source);
      const target = (await this.output?.adopt(source)) ?? source;
      let unwritten = 0;
      for (let first = 0, end = 0; first < source.count; first = end) {
        end = source.recordEnd(first);
        const shot = this.#enter(source, target, first);
        if (shot) this.#stampRecord(shot, source, target, first, end);
        else {
          if (first > unwritten) await this.output?.write(target, unwritten, first);
          unwritten = end;
        }
      }
      if (source.count > unwritten) await this.output?.write(target, unwritten);
    }
    this.#finder.finish();
    return this.tally;
  }

  /** Reads what stamping would overwrite. */
  #readAhead(batch: Batch): void {
    if (this.#dead.length < batch.count) {
      this.#channels = new Int32Array(batch.count);
      this.#dead = new Uint8Array(batch.count);
    }
    for (let i = 0; i < batch.count; i++) {
      this.#channels[i] = this.#finder.of(batch, i);
      this.#dead[i] = this.#read.StaCor(batch, i) === DEAD ? 1 : 0;
    }
  }

  #enter(source: Batch, target: Batch, first: number): Shot | undefined {
    const record = source.record[first];
    if (record === this.#record) return this.#shot;
    this.#record = record;
    this.#shot = this.#line.track.shotAt(record);
    if (!this.#shot) return undefined;
    this.tally.counts.records++;
    this.tally.numbers.add(this.#shot, this.#read.PrRcNm(source, first), this.#read.SoPtNm(source, first));
    this.#auxiliary = 0;
    this.#words.fineStatics = (this.#timeScalar?.get(target, first) ?? 0) < -1;
    this.#columns = [];
    for (const [word, values] of this.#words.fill(this.#shot)) {
      // A blank letter is no value, so a format without letters loses nothing.
      if (word === 'SoPtAl' && values[0] === BLANK && !this.output?.stores(word)) continue;
      const set = this.#writer(word);
      const whole = set && word !== 'StaCor' ? WHOLE_FIELDS.get(set) : undefined;
      this.#columns.push({ word, values, range: this.#range(word), set, whole });
    }
    return this.#shot;
  }

  #range(word: TraceWord): Range {
    const range = this.tally.ranges.get(word) ?? new Range();
    this.tally.ranges.set(word, range);
    return range;
  }

  #writer(word: TraceWord): WordWriter | undefined {
    if (!this.#writers.has(word)) this.#writers.set(word, this.output?.word(word));
    return this.#writers.get(word);
  }

  #stampRecord(shot: Shot, source: Batch, target: Batch, first: number, end: number): void {
    const channels = this.#channels;
    if (shot.delay !== undefined) for (let i = first; i < end; i++) this.#setDelay?.(target, i, shot.delay);
    for (let from = first, to = first; from < end; from = to + 1) {
      to = from;
      while (to < end && channels[to] !== OUTSIDE) to++;
      if (to > from) this.#stamp(shot, source, target, from, to);
      if (to < end) this.#stampOutside(source, target, to);
    }
  }

  /** An auxiliary trace, or another streamer's, stays with its shot. It is marked dead unless its trace code can keep it out of a stack. */
  #stampOutside(source: Batch, target: Batch, index: number): void {
    const { counts } = this.tally;
    const { recorded, isAuxiliary } = this.job.records;
    const otherStreamer = recorded !== undefined && !isAuxiliary?.(source, index);
    counts.traces++;
    if (otherStreamer) counts.deadTraces++;
    else this.tally.auxiliary++;
    this.#auxiliary++;
    for (const { word, values, set } of this.#columns) {
      if (SHOT_WORDS.includes(word)) set?.(target, index, values[0]);
      else if (word === 'TrcNum' || word === 'PrTrNm') set?.(target, index, this.#line.channels + this.#auxiliary);
    }
    if (otherStreamer || (this.output && !fieldNamed(this.output.layout, 'trid')))
      this.#writer('StaCor')?.(target, index, DEAD);
  }

  /** Kills the traces that lie too far to one side, or that have no position. */
  #screen(shot: Shot, target: Batch, first: number, end: number): void {
    const layout = this.#line.navigated?.layout(shot);
    if (!layout) return;
    const { maxCrossline = Infinity, missing = 'stop' } = this.job.given;
    const { tally } = this;
    for (let i = first; i < end; i++) {
      const channel = this.#channels[i];
      const across = layout.across[channel];
      tally.across.add(across);
      if (this.#dead[i] || (Math.abs(across) <= maxCrossline && !layout.absent[channel])) continue;
      if (layout.absent[channel]) {
        tally.absent.points.add(shot.point ?? 0);
        tally.absent.channels.add(channel + 1);
      }
      if (Math.abs(across) > maxCrossline) tally.killed++;
      else if (missing !== 'drop') continue;
      this.#dead[i] = 1;
      this.#writer('StaCor')?.(target, i, DEAD);
    }
  }

  #stamp(shot: Shot, source: Batch, target: Batch, first: number, end: number): void {
    const channels = this.#channels;
    const dead = this.#dead;
    if (!this.#line.grid && this.#line.given.waterDepths) this.#waterByLabel(shot, source, target, first, end);
    const { columns } = this.#words;
    for (const part of STATIC_PARTS) {
      if (columns.has('ToStUn') && !columns.has(part) && this.#read[part](source, first))
        this.tally.staleParts.add(part);
    }
    this.#screen(shot, target, first, end);
    stampColumns(this.#columns, channels, dead, target, first, end);
    const { counts, fold, groups } = this.tally;
    const depthIndexes = columns.get('DphInd');
    const groupIndexes = columns.get('RecInd');
    counts.traces += end - first;
    counts.deadTraces += countDead(dead, first, end);
    if (!depthIndexes || !groupIndexes) return;
    this.#bins?.number(depthIndexes, channels, target, first, end);
    cover(fold, depthIndexes, channels, dead, first, end);
    cover(groups, groupIndexes, channels, dead, first, end);
  }

  /** Without indexing, each trace's own SoPtNm says where it is. */
  #waterByLabel(shot: Shot, source: Batch, target: Batch, first: number, end: number): void {
    const line = this.#line;
    const range = this.#range('WDepDP');
    const set = this.#writer('WDepDP');
    const distances = line.distances(shot);
    const atMidpoint = line.given.waterAt === 'midpoint';
    for (let i = first; i < end; i++) {
      const sourcePoint = this.#read.SoPtNm(source, i);
      const distance = atMidpoint ? (distances?.[this.#channels[i]] ?? this.#read.DstSgn(source, i)) : 0;
      const depth = nearest(line.waterDepth(sourcePoint, distance) ?? 0);
      if (sourcePoint === 0 && !this.#dead[i]) this.tally.unlabelled++;
      if (sourcePoint !== 0) this.tally.labels.add(sourcePoint);
      range.add(depth);
      set?.(target, i, depth);
    }
  }
}

// The loops over traces stand alone, so that V8 spends its compiling on them and not on their callers.

/** Loads that depend on nothing overlap, so this brings the headers into the cache faster than their first use would. */
function touchHeaders({ view, stride, count }: Batch, length: number): number {
  let bits = 0;
  for (let start = 0; start < count * stride; start += stride)
    for (let at = 0; at < length; at += 59) bits ^= view.getUint8(start + at);
  return bits;
}

function countDead(dead: Uint8Array, first: number, end: number): number {
  let count = 0;
  for (let i = first; i < end; i++) count += dead[i];
  return count;
}

function cover(
  coverage: Coverage,
  indexes: Float64Array,
  channels: Int32Array,
  dead: Uint8Array,
  first: number,
  end: number,
): void {
  for (let i = first; i < end; i++) if (!dead[i]) coverage.add(indexes[channels[i]]);
}

/** A few traces at a time, so that their headers stay in the processor's nearest cache. */
function stampColumns(
  columns: readonly WordValues[],
  channels: Int32Array,
  dead: Uint8Array,
  target: Batch,
  first: number,
  end: number,
): void {
  for (let from = first; from < end; from += BLOCK_TRACES) {
    const to = Math.min(end, from + BLOCK_TRACES);
    for (const column of columns) {
      const { whole, values, range } = column;
      if (!whole || !setColumn(whole, target, from, to, values, channels, range))
        stampColumn(column, channels, dead, target, from, to);
    }
  }
}

function stampColumn(
  column: WordValues,
  channels: Int32Array,
  dead: Uint8Array,
  target: Batch,
  first: number,
  end: number,
): void {
  const { values, range, set } = column;
  const marksDead = column.word === 'StaCor';
  let least = range.min;
  let most = range.max;
  for (let i = first; i < end; i++) {
    if (marksDead && dead[i]) continue;
    const value = values[channels[i]];
    if (value < least) least = value;
    if (value > most) most = value;
    if (set) set(target, i, value);
  }
  range.min = least;
  range.max = most;
}
