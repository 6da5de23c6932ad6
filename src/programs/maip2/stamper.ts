// Puts the line's geometry into trace headers, and keeps count of what it put there.
import { Range } from '../../core/numbers';
import type { WordReader } from '../../core/traces';
import { DEAD, type TraceWord } from '../../core/words';
import { nearest } from '../../geophysics/marine/cable';
import { Coverage } from '../../geophysics/marine/coverage';
import { ShotWords, type MarineLine, type WordChoice } from '../../geophysics/marine/line';
import type { Shot } from '../../geophysics/marine/track';
import type { Batch } from '../../streams/batch';
import type { WordWriter } from '../../streams/word-writer';
import type { TraceWriter } from '../../streams/writer';
import { ChannelFinder, type ShotRecords } from './shot-records';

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
}

interface Column {
  word: TraceWord;
  values: Float64Array;
  range: Range;
  set?: WordWriter;
}

const BLANK = 32;
const STATIC_PARTS = ['InStUn', 'RcStUn'] as const;

export class Stamper {
  readonly tally: LineTally = new LineTally();
  readonly #words: ShotWords;
  readonly #finder: ChannelFinder;
  readonly #writers = new Map<TraceWord, WordWriter | undefined>();
  readonly #read: Record<'StaCor' | 'SoPtNm' | 'DstSgn' | (typeof STATIC_PARTS)[number], WordReader>;
  #channels: Int32Array = new Int32Array(0);
  #dead: Uint8Array = new Uint8Array(0);
  #columns: Column[] = [];
  #record: number = -1;
  #shot?: Shot;

  /** Without an output it only counts. */
  constructor(
    private readonly line: MarineLine,
    records: ShotRecords,
    choice: WordChoice,
    private readonly output?: TraceWriter,
  ) {
    const { input } = records;
    this.#words = new ShotWords(line, choice);
    this.#finder = new ChannelFinder(records);
    this.#read = {
      StaCor: input.word('StaCor'),
      SoPtNm: input.word('SoPtNm'),
      DstSgn: input.word('DstSgn'),
      InStUn: input.word('InStUn'),
      RcStUn: input.word('RcStUn'),
    };
  }

  async pass(batches: AsyncIterable<Batch>): Promise<LineTally> {
    for await (const source of batches) {
      this.#readAhead(source);
      const target = (await this.output?.adopt(source)) ?? source;
      let unwritten = 0;
      for (let first = 0, end = 0; first < source.count; first = end) {
        end = source.recordEnd(first);
        const shot = this.#enter(source.record[first]);
        if (shot) this.#stamp(shot, source, target, first, end);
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

  #enter(record: number): Shot | undefined {
    if (record === this.#record) return this.#shot;
    this.#record = record;
    this.#shot = this.line.track.shotAt(record);
    if (!this.#shot) return undefined;
    this.tally.counts.records++;
    this.#columns = [];
    for (const [word, values] of this.#words.fill(this.#shot)) {
      // A blank letter is no value, so a format without letters loses nothing.
      if (word === 'SoPtAl' && values[0] === BLANK && !this.output?.stores(word)) continue;
      this.#columns.push({ word, values, range: this.#range(word), set: this.#writer(word) });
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

  #stamp(shot: Shot, source: Batch, target: Batch, first: number, end: number): void {
    const channels = this.#channels;
    const dead = this.#dead;
    if (!this.line.grid && this.line.given.waterDepths) this.#waterByLabel(shot, source, target, first, end);
    const { columns } = this.#words;
    for (const part of STATIC_PARTS) {
      if (columns.has('ToStUn') && !columns.has(part) && this.#read[part](source, first))
        this.tally.staleParts.add(part);
    }
    for (const column of this.#columns) stampColumn(column, channels, dead, target, first, end);
    const { counts, fold, groups } = this.tally;
    const depthIndexes = columns.get('DphInd');
    const groupIndexes = columns.get('RecInd');
    counts.traces += end - first;
    counts.deadTraces += countDead(dead, first, end);
    if (!depthIndexes || !groupIndexes) return;
    cover(fold, depthIndexes, channels, dead, first, end);
    cover(groups, groupIndexes, channels, dead, first, end);
  }

  /** Without indexing, each trace's own SoPtNm says where it is. */
  #waterByLabel(shot: Shot, source: Batch, target: Batch, first: number, end: number): void {
    const { line } = this;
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

function stampColumn(
  column: Column,
  channels: Int32Array,
  dead: Uint8Array,
  target: Batch,
  first: number,
  end: number,
): void {
  const { values, range, set } = column;
  const marksDead = column.word === 'StaCor';
  for (let i = first; i < end; i++) {
    if (marksDead && dead[i]) continue;
    const value = values[channels[i]];
    range.add(value);
    if (set) set(target, i, value);
  }
}
