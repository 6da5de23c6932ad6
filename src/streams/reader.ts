import type { Description, LengthUnit, Quantity, SampleAxis, VelocityKind } from '../core/axis';
import type { Codec, Layout, LineHeader, Opened, Overrides, Traces, WriteRequest } from '../core/codec';
import { describeHeader } from '../core/description';
import { UsageError } from '../core/errors';
import type { BinGrid } from '../core/grid';
import type { Host } from '../core/host';
import { plural } from '../core/numbers';
import { platform } from '../core/platform';
import type { TraceStream, WordReader } from '../core/traces';
import type { TraceWord } from '../core/words';
import { petrelProse } from '../formats/traces/segy/petrel';
import { locateWord } from '../formats/traces/word-names';
import { BatchRing, capacityFor, SMALL_BATCH_BYTES, type Batch } from './batch';
import { inputSurvey } from './cells';
import type { RecordChoice, RecordRule } from './record-rule';
import { allOfLength, fixedRecords, recordCounter, RecordIndexer, type RecordIndex } from './records';
import { sampleReader, type SampleAccess } from './samples';
import type { Source } from './source';
import { headerBatches, type SourceStore, type TraceStore } from './store';

/** Records from `first` up to but not including `end`, counted from 0. */
export interface RecordRange {
  first: number;
  end: number;
}

export interface ReadSettings extends Overrides, RecordChoice {
  /** The user's word on the format. */
  codec?: Codec;
  /** It is not the main input, so the user's corrections do not reach it. */
  second?: boolean;
}

export interface ReaderParts {
  name: string;
  source: Source;
  /** What the user said of it. */
  settings: ReadSettings;
  codec: Codec;
  opened: Opened;
  rule: RecordRule;
  geometry: WriteRequest['geometry'];
  /** The line header with the user's corrections. */
  header: LineHeader;
  /** Of the first few hundred traces. */
  firstHeaders: Traces;
  file: SourceStore;
  /** The file's own traces, or a rearrangement of them. */
  store: TraceStore;
  host: Host;
}

/** Reads in flight on a file. A pipe has its own buffer, and a read left waiting on it would hold up the exit. */
const READ_AHEAD = 2;

/** A stream over a source's bytes, which can also find its records and seek among them. */
export class TraceReader implements TraceStream {
  readonly axis: SampleAxis;
  readonly quantity: Quantity;
  readonly lengthUnit?: LengthUnit;
  readonly coordinateUnit?: Description['coordinateUnit'];
  readonly crs?: string;
  readonly name: string;
  readonly codec: Codec;
  readonly layout: Layout;
  readonly rule: RecordRule;
  readonly geometry: WriteRequest['geometry'];

  readonly samples: SampleAccess;
  #index?: RecordIndex;
  #grid?: BinGrid;
  /** How records are counted as traces go by, which must agree with the index. */
  #counting: RecordRule;

  constructor(readonly parts: ReaderParts) {
    ({ name: this.name, codec: this.codec, rule: this.rule, geometry: this.geometry } = parts);
    this.layout = parts.opened.layout;
    this.#counting = parts.rule;
    this.samples = sampleReader(this.layout);
    ({
      axis: this.axis,
      quantity: this.quantity,
      lengthUnit: this.lengthUnit,
      coordinateUnit: this.coordinateUnit,
      crs: this.crs,
    } = describeHeader(this.header, parts.opened.unitInDoubt));
  }

  /** Found when it is first asked for, since that takes a pass over the trace headers. */
  get grid(): BinGrid | undefined {
    if (this.#grid || !this.seekable) return this.#grid;
    const cells = inputSurvey(this);
    for (const batch of headerBatches(this.parts.store, this.layout, 0, this.traceCount ?? 0))
      for (let i = 0; i < batch.count; i++) cells.add(batch, i);
    this.#grid = cells.grid();
    return this.#grid;
  }

  /** What its text says in prose, which is weaker evidence than its description. */
  get suggested(): Partial<VelocityKind> {
    return petrelProse(this.parts.header.history);
  }

  /** Whether traces can be read in any order, and more than once. `index()` makes it so. */
  get seekable(): boolean {
    return this.parts.store.count !== undefined;
  }

  /** Unknown for a pipe that promises no count. */
  get traceCount(): number | undefined {
    return this.parts.store.count ?? this.parts.opened.promisedTraces;
  }

  /** The records, if they are known without reading on. */
  get knownIndex(): RecordIndex | undefined {
    const { traceCount, rule } = this;
    if (this.#index || traceCount === undefined) return this.#index;
    const length = rule.length ?? (rule.key ? undefined : traceCount);
    return length === undefined ? undefined : fixedRecords(traceCount, length);
  }

  /** The line header, with the counts that are known so far. */
  get header(): LineHeader {
    const index = this.knownIndex;
    const tracesPerRecord = index ? (index.shortest === index.longest ? index.longest : undefined) : this.rule.length;
    return { ...this.parts.header, tracesPerRecord, recordCount: index?.recordCount };
  }

  /** For a program that cannot work without the axis's step. */
  requireInterval(): number {
    if (this.axis.step) return this.axis.step;
    throw new UsageError('its headers give no sample interval', {
      where: this.name,
      hint: `Give it with @{interval}${this.parts.settings.second ? ' in a run of usp convert' : ''}, in ms or depth units.`,
    });
  }

  startOf(batch: Traces, index: number): number {
    return this.parts.opened.startOf?.(batch, index) ?? this.axis.start;
  }

  /** Whether the format has a place of its own for a word. */
  stores(word: TraceWord): boolean {
    return Boolean(this.layout.places.get(word)?.fields.length);
  }

  word(word: TraceWord): WordReader {
    const place = this.stores(word)
      ? this.layout.places.get(word)
      : word === 'RecNum'
        ? this.rule.key?.place
        : undefined;
    if (place) return place.get;
    if (word === 'RecNum') return (batch, index) => batch.record[index] + 1;
    return word === 'TrcNum' ? (batch, index) => batch.position[index] + 1 : () => 0;
  }

  /**
   * What a user names by a USP word, an SU name or a byte, with its proper spelling. `missing` marks a USP word that
   * has no place in this input, and reads as 0. `where` is the parameter, for errors.
   */
  namedWord(typed: string, where: string): { label: string; read: WordReader; missing: boolean } {
    const { label, word, place } = locateWord(typed, this.layout, where);
    return { label, read: word ? this.word(word) : (place?.get ?? (() => 0)), missing: !place };
  }

  /**
   * Finds every record, by one pass over the trace headers where the line header does not give them.
   * A pipe is spooled to disk, so call this before reading any batch, and only when `knownIndex` will not do.
   */
  async index(): Promise<RecordIndex> {
    await this.parts.file.measure();
    this.#index = this.knownIndex ?? this.#regularIndex() ?? (await this.#scan(Infinity));
    return this.#index;
  }

  /** Makes the records known where that costs little: in a file, when two headers of each show them all to be equal. */
  indexIfRegular(): void {
    if (this.seekable && !this.knownIndex) this.#index = this.#regularIndex();
  }

  /** Headers alone, of a seekable input. Each trace's record and position are filled in. */
  async *headers(range?: RecordRange): AsyncGenerator<Batch> {
    const [first, end] = await this.#traceRange(range);
    const count = recordCounter(this.#counting, range?.first ?? 0);
    for (const batch of headerBatches(this.parts.store, this.layout, first, end)) {
      count(batch);
      yield batch;
      // Header reads are synchronous, so signals and the progress line need a turn.
      await platform.pause();
    }
  }

  /** Reads traces of a seekable input in any order. */
  readSync(into: Traces, at: number, trace: number, count: number = 1): void {
    this.parts.store.readSync(into.bytes, at * into.stride, trace, count * this.layout.stride);
  }

  /** All traces, or those of a range of records; a file seeks to the range. Each batch is valid until the next. */
  batches(range?: RecordRange): AsyncGenerator<Batch> {
    return this.#batches(range, this.seekable ? undefined : SMALL_BATCH_BYTES);
  }

  /** All traces, for a command that holds the batches of many files at once. */
  smallBatches(): AsyncGenerator<Batch> {
    return this.#batches(undefined, SMALL_BATCH_BYTES);
  }

  async *#batches(range?: RecordRange, bytes?: number): AsyncGenerator<Batch> {
    const { store, host } = this.parts;
    const [first, end] = this.seekable ? await this.#traceRange(range) : [0, Infinity];
    const total = this.seekable ? end - first : this.traceCount;
    const progress = host.progress('reading', total === undefined ? undefined : total * this.layout.stride);
    const count = recordCounter(this.#counting, this.seekable ? (range?.first ?? 0) : 0);
    const check = store.lengthCheck();
    const ahead = this.seekable ? READ_AHEAD : 0;
    const ring = new BatchRing(ahead + 2, this.layout.stride, this.#capacity(end - first, bytes));
    const pending: Promise<Batch>[] = [];
    const read = async (trace: number): Promise<Batch> => {
      const batch = await ring.take();
      await store.read(batch, trace, Math.max(0, Math.min(ring.capacity, end - trace)));
      return batch;
    };
    try {
      for (let trace = first, more = true; more;) {
        for (; pending.length <= ahead; trace += ring.capacity) {
          pending.push(read(trace));
          pending[pending.length - 1].catch(() => {});
        }
        const batch = await (pending.shift() as Promise<Batch>);
        more = batch.count > 0;
        check(batch);
        count(batch);
        progress((batch.first + batch.count - first) * this.layout.stride);
        if (range && !this.seekable && !keepRange(batch, range)) more = false;
        if (batch.count > 0) yield batch;
      }
    } finally {
      await Promise.allSettled(pending);
      ring.release();
    }
  }

  /** Whole records where they fit, so that none has to be pieced together. */
  #capacity(traces: number, bytes?: number): number {
    const most = Math.max(1, Math.min(traces, capacityFor(this.layout, bytes)));
    return most - (most % (this.#counting.length ?? 1)) || most;
  }

  async #traceRange(range: RecordRange | undefined): Promise<[number, number]> {
    if (!range) return [0, this.parts.store.count ?? 0];
    const index = this.knownIndex ?? (await this.#scan(range.end === Infinity ? range.first : range.end));
    return [index.start(range.first), range.end === Infinity ? (this.parts.store.count ?? 0) : index.start(range.end)];
  }

  #regularIndex(): RecordIndex | undefined {
    const { store } = this.parts;
    const length = this.rule.longestSeen;
    if (!allOfLength(store, this.layout, this.rule)) return undefined;
    this.#counting = { ...this.rule, length };
    return fixedRecords(store.count ?? 0, length);
  }

  /** The index of the first `records` records. */
  async #scan(records: number): Promise<RecordIndex> {
    const traceCount = this.parts.store.count ?? 0;
    const progress = this.parts.host.progress('finding records', traceCount * this.layout.stride);
    const indexer = new RecordIndexer();
    const check = this.parts.store.lengthCheck();
    for await (const batch of this.headers()) {
      check(batch);
      for (let i = 0; i < batch.count; i++) {
        if (batch.position[i] > 0) continue;
        if (batch.record[i] === records) return indexer.finish(batch.first + i);
        indexer.add(batch.first + i);
      }
      progress((batch.first + batch.count) * this.layout.stride);
    }
    return indexer.finish(traceCount);
  }
}

/** Cuts a pipe's batch down to the traces in the range, and says whether more of them may follow. */
function keepRange(batch: Batch, { first, end }: RecordRange): boolean {
  let from = 0;
  let to = batch.count;
  while (from < to && batch.record[from] < first) from++;
  while (to > from && batch.record[to - 1] >= end) to--;
  const more = to === batch.count;
  batch.bytes.copyWithin(0, from * batch.stride, to * batch.stride);
  batch.record.copyWithin(0, from, to);
  batch.position.copyWithin(0, from, to);
  batch.first += from;
  batch.count = to - from;
  return more;
}

/** The records that `-rs` and `-re` choose; 0 means "not given", as old scripts expect. */
export function recordRange(
  input: TraceReader,
  { firstRecord, lastRecord }: { firstRecord?: number; lastRecord?: number },
): RecordRange {
  const first = firstRecord || 1;
  const last = lastRecord || Infinity;
  if (last < first)
    throw new UsageError(`@{lastRecord} ${last} is before @{firstRecord} ${first}`, {
      hint: 'Records count from 1, by position.',
    });
  const recordCount = input.knownIndex?.recordCount ?? Infinity;
  if (first > recordCount) throw pastTheEnd(input, first, recordCount);
  if (last > recordCount && lastRecord)
    input.parts.host.warn(`@{lastRecord} is ${last}, but ${input.name} ends at record ${recordCount}`);
  return { first: first - 1, end: Math.min(last, recordCount) };
}

export function pastTheEnd(input: TraceReader, first: number, recordCount?: number): UsageError {
  const holds = recordCount === undefined ? 'fewer records' : plural(recordCount, 'record');
  return new UsageError(`@{firstRecord} is ${first}, but ${input.name} holds ${holds}`, {
    hint: 'Records count from 1, by position, not by RecNum.',
  });
}
