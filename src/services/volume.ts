// Any trace or box of a cube or line, whatever its order on disk.
import type { Progress } from '../core/host';
import { UspError } from '../core/errors';
import {
  cellAt,
  cellCount,
  GridSurvey,
  indexAt,
  nearestIn,
  noPlace,
  spreadOver,
  type BinGrid,
  type LineRange,
  type Place,
} from '../core/grid';
import { platform } from '../core/platform';
import type { WordReader } from '../core/traces';
import { Batch } from '../streams/batch';
import { CellSurvey, statedGrid } from '../streams/cells';
import type { TraceReader } from '../streams/reader';
import { recordCounter, RecordIndexer, type RecordIndex } from '../streams/records';
import { headerBatches } from '../streams/store';
import { Survey } from './survey';

export interface TraceIndex {
  records: RecordIndex;
  /** Where each cell holds one trace. */
  grid?: BinGrid;
  /** The trace in a cell of the grid, or −1. */
  traceIn(cell: number): number;
  /** The other way, for a regular cube. */
  cellOf?(trace: number): number;
  /** Worked out from a few headers, so each trace is checked as it is read. */
  presumed: boolean;
}

/** Line numbers, and times or depths. */
export interface VolumeBox {
  li: LineRange;
  di: LineRange;
  z: LineRange;
}

/** Successive traces of one record, from 0, with `end` left out. */
export interface TraceSpan {
  /** From 0. */
  record: number;
  first: number;
  end: number;
}

/** An in-line, or a cross-line or CDP. */
export interface LineChoice {
  key: 'li' | 'di';
  number: number;
}

/** Reads are synchronous, so long ones ask often whether a rest is due. */
export interface Pace {
  readonly due: boolean;
  rest(stage: string, share: number): Promise<void>;
}

/** For a run, whose progress line and signals need a turn now and then. */
export function paceOf(progress: Progress, total: number): Pace {
  let rested = performance.now();
  return {
    get due() {
      return performance.now() - rested > 50;
    },
    async rest(_, share) {
      progress(share * total);
      await platform.pause();
      rested = performance.now();
    },
  };
}

/** A trace was not where a regular cube would have it. The volume has forgotten its index, so ask again. */
export class NotRegular extends UspError {}

/** A table of more cells would pass 128 MB. A full cube in order needs none. */
const MOST_CELLS = 2 ** 25;
/** A regular cube is tested on this many lines and as many cross-lines. */
const PROBES = 12;

/** A line number as the headers give it: 0 where they have none, even if the survey has one that stands in. */
export function lineReader(survey: Survey, key: LineChoice['key']): WordReader {
  return survey.numbering === 'lines' || (survey.numbering === 'cdps' && key === 'di') ? survey[key] : () => 0;
}

type Visitor = (nth: number, trace: number) => void;

type Steps<Result> = Generator<[stage: string, share: number], Result>;

export class Volume {
  /** The trace that was read last. */
  readonly batch: Batch;
  readonly survey: Survey;
  readonly traceCount: number;
  readonly #place: Place = noPlace();
  readonly #samples: Float32Array;
  readonly #counted: boolean;
  #index?: TraceIndex;
  #irregular: boolean = false;

  /** The reader must be seekable. With `counted`, traces that have no line numbers lie by their records. */
  constructor(
    readonly reader: TraceReader,
    { counted = false }: { counted?: boolean } = {},
  ) {
    this.batch = new Batch(reader.layout.stride, 1);
    this.batch.count = 1;
    this.survey = new Survey(reader);
    this.traceCount = reader.traceCount ?? 0;
    this.#samples = new Float32Array(reader.axis.count);
    this.#counted = counted;
  }

  readHeader(trace: number): void {
    this.#read(trace, this.reader.layout.sampleOffset);
  }

  /** Says whether the trace is live. */
  readTrace(trace: number): boolean {
    this.#read(trace, this.batch.stride);
    return this.live;
  }

  /** Of the trace that was read last, and valid until the next. */
  get place(): Place {
    this.survey.placeOf(this.batch, 0, this.#place);
    if (this.survey.numbering === 'counted' && !this.#counted) this.#place.li = this.#place.di = NaN;
    return this.#place;
  }

  get live(): boolean {
    return this.survey.live(this.batch, 0);
  }

  /** Samples that have no step are counted from 1. */
  get start(): number {
    return this.reader.axis.step ? this.reader.startOf(this.batch, 0) : 1;
  }

  /** Puts a live trace's nearest samples at the times or depths of `z`. Each trace has its own delay. */
  copyTrace(trace: number, z: LineRange, into: Float32Array, at: number): void {
    if (this.readTrace(trace)) this.copyLatest(z, into, at);
  }

  /** The same for the trace that was read last. */
  copyLatest(z: LineRange, into: Float32Array, at: number): void {
    const samples = this.#samples;
    const step = this.reader.axis.step || 1;
    const first = (z.first - this.start) / step + 0.5;
    this.reader.samples(this.batch, 0, samples);
    for (let row = 0; row < z.count; row++) {
      const sample = Math.floor(first + (row * z.step) / step);
      if (sample >= 0 && sample < samples.length) into[at + row] = samples[sample];
    }
  }

  /**
   * Line after line, with the samples running fastest. Where the file has nothing, it is NaN. `visit` is told of each
   * trace just after it has been read, with its cell's position in the box. If the cube only seemed regular, it all
   * starts again.
   */
  async read(box: VolumeBox, into: Float32Array, pace: Pace, visit?: Visitor): Promise<void> {
    try {
      await this.#readBox(box, into.fill(NaN), pace, visit);
    } catch (error) {
      if (!(error instanceof NotRegular)) throw error;
      await this.read(box, into, pace, visit);
    }
  }

  /** The records in turn, each from a few headers, so that one near the start needs no index of the whole file. */
  async *records(pace: Pace): AsyncGenerator<TraceSpan> {
    const known = this.#index?.records ?? this.reader.knownIndex;
    for (let record = 0, first = 0, length = 1; first < this.traceCount; record++, first += length) {
      length = (known?.start(record + 1) ?? this.#recordEnd(first, length)) - first;
      yield { record, first, end: first + length };
      if (pace.due) await pace.rest('Seeking', (first + length) / this.traceCount);
    }
  }

  /** Every trace of a line in the file's order, be it of gathers or of a stack. `seen` is told the numbers on the way. */
  async *line(line: LineChoice, pace: Pace, seen: (number: number) => void = () => {}): AsyncGenerator<TraceSpan> {
    const { parts, layout } = this.reader;
    const read = lineReader(this.survey, line.key);
    for await (const span of this.records(pace)) {
      const found = this.survey.isCube ? this.#fromEnds(span, line, seen) : undefined;
      yield* found ?? [];
      for (const batch of found ? [] : headerBatches(parts.store, layout, span.first, span.end)) {
        for (let i = 0; i < batch.count; i++) {
          const number = read(batch, i);
          seen(number);
          if (number === line.number) yield { record: span.record, first: batch.first + i, end: batch.first + i + 1 };
        }
        if (pace.due) await pace.rest('Seeking', batch.first / this.traceCount);
      }
    }
  }

  /** Checks that the trace that was read last lies in this cell. */
  confirm({ presumed, grid }: TraceIndex, cell: number): void {
    if (!presumed || !grid) return;
    const { li, di } = this.place;
    if (cellAt(grid, li, di) === cell || !this.live) return;
    this.#irregular = true;
    this.#index = undefined;
    throw new NotRegular('its traces are not in the order that they seemed to be in', { where: this.reader.name });
  }

  async index(pace: Pace): Promise<TraceIndex> {
    for (const steps = this.#indexing(); ;) {
      const step = steps.next();
      if (step.done) return step.value;
      await pace.rest(...step.value);
    }
  }

  /** The index of a regular cube, which takes no pass over the headers. */
  regularIndex(): TraceIndex | undefined {
    const index = this.survey.isCube ? (this.#index ??= this.#withoutScanning()) : undefined;
    return index?.presumed ? index : undefined;
  }

  /** For a caller that cannot wait. */
  indexNow(): TraceIndex {
    for (const steps = this.#indexing(); ;) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  }

  #read(trace: number, bytes: number): void {
    const { batch } = this;
    this.reader.parts.store.readSync(batch.bytes, 0, trace, bytes);
    batch.first = trace;
    const records = this.#counted && this.#index?.records;
    if (!records) return;
    batch.record[0] = recordOf(records, trace);
    batch.position[0] = trace - records.start(batch.record[0]);
  }

  #wordAt(read: WordReader, trace: number): number {
    this.readHeader(trace);
    return read(this.batch, 0);
  }

  /** Most records are as long as the one before; the end of any other is found by doubling and halving. */
  #recordEnd(first: number, likely: number): number {
    const key = this.reader.rule.key?.place.get ?? ((): number => 0);
    const value = this.#wordAt(key, first);
    const beyond = (count: number): boolean =>
      first + count >= this.traceCount || !Object.is(this.#wordAt(key, first + count), value);
    if (!beyond(likely - 1) && beyond(likely)) return first + likely;
    let most = 1;
    while (!beyond(most)) most *= 2;
    const least = Math.floor(most / 2);
    return first + least + firstWhere(most - least, (count) => beyond(least + count));
  }

  /** A record that is one line of a cube gives itself away by its ends, unless they are padding without numbers. */
  #fromEnds(span: TraceSpan, { key, number }: LineChoice, seen: (number: number) => void): TraceSpan[] | undefined {
    const [read, other] = [this.survey[key], this.survey[key === 'li' ? 'di' : 'li']];
    const numbersOf = (trace: number): number[] => [this.#wordAt(read, trace), other(this.batch, 0)];
    const [[head, headOther], [tail, tailOther]] = [span.first, span.end - 1].map(numbersOf);
    if ([head, tail, headOther, tailOther].includes(0)) return undefined;
    seen(head);
    seen(tail);
    if (head === tail) return head === number ? [span] : [];
    const trace = span.first + ((number - head) * (span.end - 1 - span.first)) / (tail - head);
    const inside = Number.isInteger(trace) && trace >= span.first && trace < span.end;
    const found = headOther === tailOther && inside && this.#wordAt(read, trace) === number;
    return found ? [{ ...span, first: trace, end: trace + 1 }] : undefined;
  }

  async #readBox({ li, di, z }: VolumeBox, into: Float32Array, pace: Pace, visit?: Visitor): Promise<void> {
    const index = await this.index(pace);
    const { grid } = index;
    if (!grid)
      throw new UspError('it is not a cube or a line with one trace in each cell', { where: this.reader.name });
    for (let nth = 0; nth < li.count * di.count; nth++) {
      if (nth % 16 === 0 && pace.due) await pace.rest('Reading', nth / (li.count * di.count));
      const row = nearestIn(grid.li, indexAt(li, Math.floor(nth / di.count)));
      const column = nearestIn(grid.di, indexAt(di, nth % di.count));
      const cell = row * grid.di.count + column;
      const trace = row < 0 || column < 0 ? -1 : index.traceIn(cell);
      if (trace < 0) continue;
      this.copyTrace(trace, z, into, nth * z.count);
      this.confirm(index, cell);
      visit?.(nth, trace);
    }
  }

  *#indexing(): Steps<TraceIndex> {
    this.#index ??= this.#withoutScanning() ?? (yield* this.#scan());
    return this.#index;
  }

  #withoutScanning(): TraceIndex | undefined {
    const { reader } = this;
    const cube = this.#irregular ? undefined : this.#regularGrid();
    if (!cube && this.survey.isCube) return undefined;
    reader.indexIfRegular();
    const records = reader.knownIndex;
    if (!records || (!cube && this.#mayBeStack)) return undefined;
    return { records, traceIn: () => -1, ...cube, presumed: true };
  }

  get #mayBeStack(): boolean {
    return (this.survey.numbering !== 'counted' || this.#counted) && this.survey.stacked;
  }

  /** A full cube, sorted either way and with numbers that rise or fall, shows its grid in a few hundred headers. */
  #regularGrid(): Pick<TraceIndex, 'grid' | 'traceIn' | 'cellOf'> | undefined {
    const { traceCount } = this;
    if (!this.survey.isCube || traceCount < 4) return undefined;
    const numbersOf = (trace: number): number[] => {
      this.readHeader(trace);
      return [this.place.li, this.place.di];
    };
    const origin = numbersOf(0);
    const slow = numbersOf(1)[0] === origin[0] ? 0 : 1;
    const fast = 1 - slow;
    const length = firstWhere(traceCount, (trace) => numbersOf(trace)[slow] !== origin[slow]);
    const lines = traceCount / length;
    if (!Number.isInteger(lines) || lines < 2 || length < 2) return undefined;
    const fastStep = numbersOf(1)[fast] - origin[fast];
    const slowStep = numbersOf(length)[slow] - origin[slow];
    if (fastStep === 0 || ![fastStep, slowStep, ...origin].every(Number.isInteger)) return undefined;

    const survey = new GridSurvey();
    for (const line of spreadOver(lines, PROBES)) {
      for (const column of spreadOver(length, PROBES)) {
        const found = numbersOf(line * length + column);
        if (found[slow] !== origin[slow] + line * slowStep || found[fast] !== origin[fast] + column * fastStep)
          return undefined;
        survey.add(found[0], found[1], this.place.x, this.place.y);
      }
    }
    const ranges = [rising(origin[slow], slowStep, lines), rising(origin[fast], fastStep, length)];
    const grid = { ...survey.grid(), ...statedGrid(this.reader), li: ranges[slow], di: ranges[fast] };
    const traceIn = (cell: number): number => {
      const row = Math.floor(cell / grid.di.count);
      const column = cell - row * grid.di.count;
      const line = slow === 0 ? row : column;
      const along = slow === 0 ? column : row;
      return (slowStep > 0 ? line : lines - 1 - line) * length + (fastStep > 0 ? along : length - 1 - along);
    };
    const cellOf = (trace: number): number => {
      const line = slowStep > 0 ? Math.floor(trace / length) : lines - 1 - Math.floor(trace / length);
      const along = fastStep > 0 ? trace % length : length - 1 - (trace % length);
      return slow === 0 ? line * length + along : along * lines + line;
    };
    return { grid, traceIn, cellOf };
  }

  *#headers(): Generator<Batch> {
    const { parts, layout, rule } = this.reader;
    const count = recordCounter(rule, 0);
    for (const batch of headerBatches(parts.store, layout, 0, this.traceCount)) {
      count(batch);
      yield batch;
    }
  }

  *#scan(): Steps<TraceIndex> {
    const { reader, traceCount } = this;
    const { li: LinInd, di: DphInd, x, y, live } = this.survey;
    const cells = this.#mayBeStack
      ? new CellSurvey({ LinInd, DphInd, x, y, live }, 'cube', statedGrid(reader))
      : undefined;
    const indexer = new RecordIndexer();
    for (const batch of this.#headers()) {
      for (let i = 0; i < batch.count; i++) {
        if (batch.position[i] === 0) indexer.add(batch.first + i);
        cells?.add(batch, i);
      }
      yield ['Reading the trace headers', batch.first / traceCount];
    }
    const records = indexer.finish(traceCount);
    const grid = cells?.grid();
    const table = grid && cellCount(grid) <= MOST_CELLS ? yield* this.#tabulate(grid) : undefined;
    return { records, grid: table && grid, traceIn: (cell) => (table?.[cell] ?? 0) - 1, presumed: false };
  }

  /** Each cell's trace, from 1; undefined if two live traces share a cell, since a line would then hide one. */
  *#tabulate(grid: BinGrid): Steps<Uint32Array | undefined> {
    const { survey } = this;
    const table = new Uint32Array(cellCount(grid));
    for (const batch of this.#headers()) {
      for (let i = 0; i < batch.count; i++) {
        if (!survey.live(batch, i)) continue;
        const at = cellAt(grid, survey.li(batch, i), survey.di(batch, i));
        if (table[at] !== 0) return undefined;
        table[at] = batch.first + i + 1;
      }
      yield ['Placing the traces', batch.first / this.traceCount];
    }
    return table;
  }
}

const rising = (first: number, step: number, count: number): LineRange => {
  return { first: Math.min(first, first + step * (count - 1)), step: Math.abs(step), count };
};

/** The first index above 0 that passes a test which all later ones pass too, or else `count`. */
function firstWhere(count: number, passes: (index: number) => boolean): number {
  let high = count;
  for (let low = 0; high - low > 1;) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle;
  }
  return high;
}

const recordOf = (records: RecordIndex, trace: number): number =>
  firstWhere(records.recordCount, (record) => records.start(record) > trace) - 1;
