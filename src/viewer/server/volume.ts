// A trace file that is read a trace at a time, in any order.
import { UspError } from '../../core/errors';
import { cellAt, cellCount, GridSurvey, rangeTo, thinned, type BinGrid, type LineRange } from '../../core/grid';
import { Batch } from '../../streams/batch';
import { cellReader, inputSurvey, statedGrid, type CellReader } from '../../streams/cells';
import type { TraceReader } from '../../streams/reader';
import { RecordIndexer, type RecordIndex } from '../../streams/records';
import { headerBatches } from '../../streams/store';
import type { Task } from './task';

export interface TraceIndex {
  records: RecordIndex;
  /** Where each cell holds one trace. */
  grid?: BinGrid;
  /** The trace in a cell of the grid, or −1. */
  traceIn(cell: number): number;
  /** Worked out from a few headers, so each trace is checked as it is read. */
  presumed: boolean;
}

/** A trace was not where a regular cube would have it. The volume has forgotten its index, so ask again. */
export class NotRegular extends UspError {}

/** A table of more cells would pass 128 MB. */
const MOST_CELLS = 2 ** 25;
/** A regular cube is tested on this many lines and as many cross-lines. */
const PROBES = 12;

export class Volume {
  /** The trace that was read last. */
  readonly batch: Batch;
  readonly cell: CellReader;
  readonly traceCount: number;
  readonly #samples: Float32Array;
  #index?: TraceIndex;
  #irregular: boolean = false;

  constructor(readonly reader: TraceReader) {
    this.batch = new Batch(reader.layout.stride, 1);
    this.batch.count = 1;
    this.cell = cellReader(reader);
    this.traceCount = reader.traceCount ?? 0;
    this.#samples = new Float32Array(reader.axis.count);
  }

  readHeader(trace: number): void {
    this.reader.parts.store.readSync(this.batch.bytes, 0, trace, this.reader.layout.sampleOffset);
    this.batch.first = trace;
  }

  /** Valid until the next read; undefined for a dead trace. */
  readSamples(trace: number): Float32Array | undefined {
    this.reader.readSync(this.batch, 0, trace);
    this.batch.first = trace;
    if (!this.cell.live(this.batch, 0)) return undefined;
    this.reader.samples(this.batch, 0, this.#samples);
    return this.#samples;
  }

  /** Of the trace that was read last. A 2D line lies on LI 1. */
  get li(): number {
    return this.reader.geometry === 'line' ? 1 : this.cell.LinInd(this.batch, 0);
  }

  get di(): number {
    return this.cell.DphInd(this.batch, 0);
  }

  get x(): number {
    return this.cell.x(this.batch, 0);
  }

  get y(): number {
    return this.cell.y(this.batch, 0);
  }

  get start(): number {
    return this.reader.axis.step ? this.reader.startOf(this.batch, 0) : 1;
  }

  /** Checks that the trace that was read last lies in this cell. */
  confirm({ presumed, grid }: TraceIndex, cell: number): void {
    if (!presumed || !grid || cellAt(grid, this.li, this.di) === cell || !this.cell.live(this.batch, 0)) return;
    this.#irregular = true;
    this.#index = undefined;
    throw new NotRegular('its traces are not in the order that they seemed to be in', { where: this.reader.name });
  }

  async index(task: Task): Promise<TraceIndex> {
    this.#index ??= this.#withoutScanning() ?? (await this.#scan(task));
    return this.#index;
  }

  #withoutScanning(): TraceIndex | undefined {
    const { reader } = this;
    const cube = this.#irregular ? undefined : this.#regularGrid();
    if (!cube && reader.geometry === 'cube') return undefined;
    reader.indexIfRegular();
    const records = reader.knownIndex;
    if (!records || (!cube && this.#mayBeStack())) return undefined;
    return { records, traceIn: () => -1, ...cube, presumed: true };
  }

  /** Gathers have several offsets among their first traces. */
  #mayBeStack(): boolean {
    const offset = this.reader.word('DstSgn');
    const offsets = new Set<number>();
    const cdps = new Set<number>();
    for (let trace = 0; trace < Math.min(this.traceCount, 64); trace++) {
      this.readHeader(trace);
      if (!this.cell.live(this.batch, 0)) continue;
      offsets.add(offset(this.batch, 0));
      cdps.add(this.di);
    }
    return this.reader.geometry === 'cube' || (offsets.size <= 1 && cdps.size > 1);
  }

  /** A full cube, sorted either way and with numbers that rise or fall, shows its grid in a few hundred headers. */
  #regularGrid(): Pick<TraceIndex, 'grid' | 'traceIn'> | undefined {
    const { traceCount } = this;
    if (this.reader.geometry !== 'cube' || traceCount < 4) return undefined;
    const numbersOf = (trace: number): number[] => {
      this.readHeader(trace);
      return [this.li, this.di];
    };
    const origin = numbersOf(0);
    const slow = numbersOf(1)[0] === origin[0] ? 0 : 1;
    const fast = 1 - slow;
    let inside = 0;
    let length = traceCount;
    while (length - inside > 1) {
      const middle = Math.floor((inside + length) / 2);
      if (numbersOf(middle)[slow] === origin[slow]) inside = middle;
      else length = middle;
    }
    const lines = traceCount / length;
    if (!Number.isInteger(lines) || lines < 2 || length < 2) return undefined;
    const fastStep = numbersOf(1)[fast] - origin[fast];
    const slowStep = numbersOf(length)[slow] - origin[slow];
    if (fastStep === 0 || ![fastStep, slowStep, ...origin].every(Number.isInteger)) return undefined;

    const survey = new GridSurvey();
    for (const line of thinned(rangeTo(0, lines - 1, 1), PROBES)) {
      for (const column of thinned(rangeTo(0, length - 1, 1), PROBES)) {
        const found = numbersOf(line * length + column);
        if (found[slow] !== origin[slow] + line * slowStep || found[fast] !== origin[fast] + column * fastStep)
          return undefined;
        survey.add(found[0], found[1], this.x, this.y);
      }
    }
    const rising = (first: number, step: number, count: number): LineRange => {
      return { first: Math.min(first, first + step * (count - 1)), step: Math.abs(step), count };
    };
    const ranges = [rising(origin[slow], slowStep, lines), rising(origin[fast], fastStep, length)];
    const grid = { ...survey.grid(), ...statedGrid(this.reader), li: ranges[slow], di: ranges[fast] };
    const traceIn = (cell: number): number => {
      const row = Math.floor(cell / grid.di.count);
      const column = cell - row * grid.di.count;
      const line = slow === 0 ? row : column;
      const along = slow === 0 ? column : row;
      return (slowStep > 0 ? line : lines - 1 - line) * length + (fastStep > 0 ? along : length - 1 - along);
    };
    return { grid, traceIn };
  }

  async #scan(task: Task): Promise<TraceIndex> {
    const { reader, traceCount } = this;
    const survey = this.#mayBeStack() ? inputSurvey(reader) : undefined;
    const indexer = new RecordIndexer();
    for await (const batch of reader.headers()) {
      for (let i = 0; i < batch.count; i++) {
        if (batch.position[i] === 0) indexer.add(batch.first + i);
        survey?.add(batch, i);
      }
      await task.rest('Reading the trace headers', batch.first / traceCount);
    }
    const records = indexer.finish(traceCount);
    const grid = survey?.grid();
    const table = grid && cellCount(grid) <= MOST_CELLS ? await this.#tabulate(grid, task) : undefined;
    return { records, grid: table && grid, traceIn: (cell) => (table?.[cell] ?? 0) - 1, presumed: false };
  }

  /** Each cell's trace, from 1; undefined if two live traces share a cell, since a line would then hide one. */
  async #tabulate(grid: BinGrid, task: Task): Promise<Uint32Array | undefined> {
    const { reader, cell, traceCount } = this;
    const table = new Uint32Array(cellCount(grid));
    for (const batch of headerBatches(reader.parts.store, reader.layout, 0, traceCount)) {
      for (let i = 0; i < batch.count; i++) {
        if (!cell.live(batch, i)) continue;
        const at = cellAt(grid, reader.geometry === 'line' ? 1 : cell.LinInd(batch, i), cell.DphInd(batch, i));
        if (table[at] !== 0) return undefined;
        table[at] = batch.first + i + 1;
      }
      await task.rest('Placing the traces', batch.first / traceCount);
    }
    return table;
  }
}
