// Follows the line numbers of the input's traces, so that the map can be labelled with them.
import type { LineWords } from '../../src/codecs/words';
import type { Batch } from '../../src/io/batch';
import type { TraceReader } from '../../src/io/reader';
import { columnsOf, type NumberedTrace, type MapColumns } from '../../src/maps/columns';
import { RANGE_WORDS } from '../../src/maps/header';
import { Range } from '../../src/numbers';
import type { CellReader } from './cells';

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

  constructor(
    private readonly input: TraceReader,
    private readonly cell: CellReader,
  ) {
    this.#following = input.geometry !== 'prestack3d';
  }

  /** Give it the input's first record, and `settle`, before any other. */
  add(batch: Batch, index: number): void {
    if (!this.#following) return;
    const { cell, current } = this;
    const position = batch.position[index];
    const LinInd = cell.LinInd(batch, index);
    const DphInd = cell.DphInd(batch, index);
    if (position === 0) current.LinInd = current.DphInd = 0;
    if ((LinInd === 0 || DphInd === 0) && !cell.live(batch, index)) {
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
    const numbered = (this.input.geometry === 'cube' || only) && cells.some(({ DphInd }) => DphInd !== 0);
    const columns = (this.columns = numbered ? columnsOf(cells, recordLength) : undefined);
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
