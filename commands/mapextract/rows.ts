// Collects the map, a row for each input record, until its shape and line numbers are known.
import { UspError } from '../../src/errors';
import type { Batch } from '../../src/io/batch';
import type { TraceReader } from '../../src/io/reader';
import { MAX_SAMPLES } from '../../src/limits';
import { cellReader, type CellReader } from './cells';
import type { DepthCollector } from './collector';
import { Lines } from './lines';
import { NumberSpool } from './number-spool';

/** Kept after each row's depths. Line numbers and coordinates are those of its first cell. */
export const ROW_WORDS = ['TrcNum', 'PrTrNm', 'CDPBCX', 'CDPBCY', 'LinInd', 'DphInd'] as const;

export class MapRows implements DepthCollector {
  readonly lines: Lines;
  readonly spool: NumberSpool = new NumberSpool();
  count: number = 0;
  /** Cells in a row; 0 until the first record has ended. */
  length: number = 0;
  readonly #cell: CellReader;
  readonly #words = { TrcNum: 0, PrTrNm: 0, CDPBCX: 0, CDPBCY: 0, LinInd: 0, DphInd: 0 };
  #filled: number = 0;
  #unequal: boolean = false;

  /** `placed`: the input has equal records, in which every trace is where it belongs. */
  constructor(
    private readonly input: TraceReader,
    private readonly placed: boolean,
  ) {
    this.#cell = cellReader(input);
    this.lines = new Lines(input, this.#cell);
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
    const unchecked = this.input.geometry === 'cube' && this.count > 1 && (unnumbered || !columns);
    return !this.placed && (this.#unequal || stray !== undefined || unchecked);
  }

  async add(batch: Batch, depths: Float32Array): Promise<boolean> {
    await this.spool.makeRoom(batch.count * (1 + ROW_WORDS.length));
    this.#collect(batch, depths);
    return !this.ragged;
  }

  async finish(): Promise<void> {
    await this.spool.makeRoom(this.length + ROW_WORDS.length);
    // A pipe that holds more than its header promised may end inside a record.
    for (; this.placed && this.#filled < this.length; this.#filled++) this.spool.push(NaN);
    this.#endRow(true);
  }

  #collect(batch: Batch, depths: Float32Array): void {
    const [words, cell] = [this.#words, this.#cell];
    for (let i = 0; i < batch.count; i++) {
      if (batch.position[i] === 0) {
        if (this.#filled > 0) this.#endRow(false);
        words.TrcNum = batch.record[i] + 1;
        words.PrTrNm = cell.record(batch, i);
        words.CDPBCX = cell.x(batch, i);
        words.CDPBCY = cell.y(batch, i);
      }
      this.lines.add(batch, i);
      this.spool.push(depths[i]);
      if (++this.#filled > MAX_SAMPLES) throw this.#tooLong();
    }
  }

  #endRow(last: boolean): void {
    if (this.length === 0) this.lines.settle((this.length = this.#filled), last);
    this.#unequal ||= this.#filled !== this.length;
    const { current, columns } = this.lines;
    const words = Object.assign(this.#words, current);
    if (columns?.numbers) words[columns.along] = columns.numbers.first;
    for (const word of ROW_WORDS) this.spool.push(words[word]);
    this.#filled = 0;
    this.count++;
  }

  #tooLong(): UspError {
    return new UspError(
      `a record holds over ${MAX_SAMPLES} traces, which is more samples than a map's trace can have`,
      {
        where: this.input.name,
        hint: 'Say what a record is with --record-key or --traces-per-record, or write a .csv table.',
      },
    );
  }
}
