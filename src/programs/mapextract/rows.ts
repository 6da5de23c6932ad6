// Collects the map, a row for each input record, until its shape and line numbers are known.
import { bytesOf } from '../../core/bytes';
import { UspError } from '../../core/errors';
import { MAX_SAMPLES } from '../../core/limits';
import { Range } from '../../core/numbers';
import { SpillBuffer } from '../../core/spill-buffer';
import type { LineWords } from '../../core/words';
import { END_WORDS, RANGE_WORDS } from '../../formats/surfaces/trace-map';
import { columnsOf, type MapColumns, type NumberedTrace } from '../../geophysics/horizons/columns';
import type { Survey } from '../../services/survey';
import type { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import type { DepthCollector } from './search';

/** Follows the line numbers of the input's traces, so that the map can be labelled with them. */
export class Lines {
  readonly ranges = { LinInd: new Range(), DphInd: new Range() };
  /** Known after `settle`, if the records are lines. */
  columns?: MapColumns;
  /** The numbers of the current record's first numbered trace. */
  readonly current = { LinInd: 0, DphInd: 0 };
  /** The first record, from 0, that has a trace out of its column. */
  stray?: number;
  /** Some dead trace has lost its numbers. */
  unnumbered: boolean = false;
  #following: boolean;
  #firstRecord?: NumberedTrace[] = [];
  /** Each column's number; NaN where it is not known. */
  #expected: Float64Array = new Float64Array(0);
  #record: number = -1;

  constructor(private readonly survey: Survey) {
    this.#following = survey.isCube || survey.numbering !== 'lines';
  }

  /** Give it the input's first record, and `settle`, before any other. */
  add(batch: Batch, index: number): void {
    if (!this.#following) return;
    const { survey, current } = this;
    const position = batch.position[index];
    // The map is labelled only with numbers that the input has.
    const LinInd = survey.numbering === 'lines' ? survey.li(batch, index) : 0;
    const DphInd = survey.numbering === 'counted' ? 0 : survey.di(batch, index);
    if (position === 0) current.LinInd = current.DphInd = 0;
    if ((LinInd === 0 || DphInd === 0) && !survey.live(batch, index)) {
      this.unnumbered = true;
      return;
    }
    if (this.#record !== batch.record[index]) {
      this.#record = batch.record[index];
      current.LinInd = LinInd;
      current.DphInd = DphInd;
    }
    this.ranges.LinInd.add(LinInd);
    this.ranges.DphInd.add(DphInd);
    if (this.#firstRecord) this.#firstRecord.push({ position, LinInd, DphInd });
    else if (Math.abs((this.columns?.along === 'LinInd' ? LinInd : DphInd) - this.#expected[position]) > 0)
      this.stray ??= this.#record;
  }

  /** Call it at the end of the first record; `only` says that there is no other. */
  settle(recordLength: number, only: boolean): void {
    const cells = this.#firstRecord ?? [];
    this.#firstRecord = undefined;
    // In 2D gathers the CDPs differ from record to record, and label nothing.
    const numbered = (this.survey.isCube || only) && cells.some(({ DphInd }) => DphInd !== 0);
    const columns = numbered ? columnsOf(cells, recordLength) : undefined;
    this.columns = columns;
    this.#following = columns !== undefined;
    if (!columns) return;
    const { first = NaN, step = 0 } = columns.numbers ?? {};
    this.#expected = Float64Array.from({ length: recordLength }, (_, position) => first + step * position);
    for (const cell of cells) this.#expected[cell.position] = cell[columns.along];
    for (const number of this.#expected) this.ranges[columns.along].add(number);
  }

  /** For a shard that has looked at the first record only to find its columns. */
  forgetRecords(): void {
    this.#record = -1;
    this.ranges[this.columns?.along === 'LinInd' ? 'DphInd' : 'LinInd'] = new Range();
  }

  get rangeWords(): LineWords {
    const words: LineWords = {};
    for (const word of this.columns ? (['LinInd', 'DphInd'] as const) : []) {
      const [least, greatest] = RANGE_WORDS[word];
      const { min, max, empty } = this.ranges[word];
      if (!empty) Object.assign(words, { [least]: min, [greatest]: max });
    }
    return words;
  }
}

/** Most maps never reach the disk. */
const MEMORY_BYTES = 2 * 2 ** 20;

/** Kept after each row's samples. Line numbers and coordinates are those of its first cell. */
export const ROW_WORDS = ['TrcNum', 'PrTrNm', 'CDPBCX', 'CDPBCY', 'LinInd', 'DphInd', ...END_WORDS] as const;

export class MapRows implements DepthCollector {
  readonly lines: Lines;
  /** Each row's samples as float32, and then its words as float64. */
  readonly spool: SpillBuffer = new SpillBuffer(MEMORY_BYTES);
  count: number = 0;
  /** Cells in a row; 0 until the first record has ended. */
  length: number = 0;
  /** Some row's ends are known. */
  located: boolean = false;
  readonly #words = Object.fromEntries(ROW_WORDS.map((word) => [word, 0])) as Record<
    (typeof ROW_WORDS)[number],
    number
  >;
  /** The position, x and y of the row's first and last trace with coordinates. */
  readonly #ends: Float64Array = new Float64Array(6).fill(NaN);
  #row: Float32Array = new Float32Array(1024);
  #filled: number = 0;
  #unequal: boolean = false;

  /** `placed`: the input has equal records, in which every trace is where it belongs. */
  constructor(
    private readonly input: TraceReader,
    private readonly placed: boolean,
    private readonly survey: Survey,
    private readonly mask: number,
    private readonly sign: number,
  ) {
    this.lines = new Lines(survey);
  }

  /** Every shard takes its columns from the first record of the whole input. */
  async learnColumns(): Promise<void> {
    const { input, lines } = this;
    this.length = input.header.tracesPerRecord ?? 0;
    if (this.length > MAX_SAMPLES) throw this.#tooLong();
    for await (const batch of input.headers({ first: 0, end: 1 }))
      for (let i = 0; i < batch.count; i++) lines.add(batch, i);
    lines.settle(this.length, input.header.recordCount === 1);
    lines.forgetRecords();
  }

  /** The traces so far cannot simply be taken in their order. */
  get ragged(): boolean {
    const { columns, stray, unnumbered } = this.lines;
    const unchecked = this.survey.isCube && this.count > 1 && (unnumbered || !columns);
    return !this.placed && (this.#unequal || stray !== undefined || unchecked);
  }

  add(batch: Batch, depths: Float32Array): boolean {
    this.#collect(batch, depths);
    return !this.ragged;
  }

  finish(): void {
    // A pipe that holds more than its header promised may end inside a record.
    while (this.placed && this.#filled < this.length) this.#push(NaN);
    this.#endRow(true);
  }

  /** Puts a row's samples and `ROW_WORDS` into arrays of their lengths. */
  read(row: number, samples: Float32Array, words: Float64Array): void {
    const at = row * (samples.byteLength + words.byteLength);
    this.spool.readSync(bytesOf(samples), 0, samples.byteLength, at);
    this.spool.readSync(bytesOf(words), 0, words.byteLength, at + samples.byteLength);
  }

  #collect(batch: Batch, depths: Float32Array): void {
    const words = this.#words;
    const { survey } = this;
    for (let first = 0, end = 0; first < batch.count; first = end) {
      end = batch.recordEnd(first);
      if (batch.position[first] === 0) {
        if (this.#filled > 0) this.#endRow(false);
        words.TrcNum = batch.record[first] + 1;
        words.PrTrNm = survey.record(batch, first);
        words.CDPBCX = survey.x(batch, first);
        words.CDPBCY = survey.y(batch, first);
      }
      for (let i = first; i < end; i++) {
        this.lines.add(batch, i);
        this.#push(depths[i]);
      }
      if (this.survey.isCube) this.#locate(batch, first, end);
      if (this.#filled > MAX_SAMPLES) throw this.#tooLong();
    }
  }

  /** Coordinates are slow to read, and only those at the ends of a row matter. */
  #locate(batch: Batch, from: number, to: number): void {
    const { survey } = this;
    let first = from;
    let last = to - 1;
    while (first < last && !survey.live(batch, first)) first++;
    while (last > first && !survey.live(batch, last)) last--;
    for (const index of [from, first, last]) {
      const point = [batch.position[index], survey.x(batch, index), survey.y(batch, index)];
      if (point[1] === 0 && point[2] === 0) continue;
      if (Number.isNaN(this.#ends[0])) this.#ends.set(point);
      this.#ends.set(point, 3);
    }
  }

  /** The coordinates of the row's first and last cell, carried over any holes at its ends; 0 where they are not known. */
  #takeEnds(): number[] {
    const [from, x, y, to, toX, toY] = this.#ends;
    this.#ends.fill(NaN);
    if (!(to > from) || !this.lines.columns?.numbers) return [0, 0, 0, 0];
    this.located = true;
    const start = -from / (to - from);
    const end = (this.length - 1 - from) / (to - from);
    return [x + start * (toX - x), y + start * (toY - y), x + end * (toX - x), y + end * (toY - y)];
  }

  #endRow(last: boolean): void {
    if (this.length === 0) {
      this.length = this.#filled;
      this.lines.settle(this.length, last);
    }
    this.#unequal ||= this.#filled !== this.length;
    const { current, columns } = this.lines;
    const words = Object.assign(this.#words, current);
    if (columns?.numbers) words[columns.along] = columns.numbers.first;
    for (const [nth, end] of this.#takeEnds().entries()) words[END_WORDS[nth]] = end;
    this.spool.append(bytesOf(this.#row), 0, 4 * this.#filled);
    this.spool.append(bytesOf(new Float64Array(ROW_WORDS.map((word) => words[word]))));
    this.#filled = 0;
    this.count++;
  }

  #push(depth: number): void {
    if (this.#filled === this.#row.length) {
      const larger = new Float32Array(2 * this.#filled);
      larger.set(this.#row);
      this.#row = larger;
    }
    this.#row[this.#filled++] = Number.isNaN(depth) ? this.mask : this.sign * depth + 0;
  }

  #tooLong(): UspError {
    return new UspError(
      `a record holds over ${MAX_SAMPLES} traces, which is more samples than a map's trace can have`,
      {
        where: this.input.name,
        hint: 'Say what a record is with @{recordKey} or @{tracesPerRecord}, or write a .csv table.',
      },
    );
  }
}
