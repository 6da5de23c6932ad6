import type { Description, SampleAxis } from '../core/axis';
import { copyBytes, newBytes } from '../core/bytes';
import type { ByteOrder, Codec, Created, Layout, LineHeader, Place, WordMap, WriteRequest } from '../core/codec';
import { describeHeader, withDescription } from '../core/description';
import { UspError } from '../core/errors';
import { plainPlace } from '../core/fields';
import type { BinGrid } from '../core/grid';
import type { Host, Progress } from '../core/host';
import { platform } from '../core/platform';
import { SpillBuffer } from '../core/spill-buffer';
import { DEAD, TRACE_WORDS, type LineWord, type LineWords, type TraceWord } from '../core/words';
import { allocateSamples, release } from '../kernels/wasm';
import { BatchRing, capacityFor, type Batch } from './batch';
import { HeaderCopy } from './header-copy';
import type { TraceReader } from './reader';
import { roundingWarning, sampleCopy, sampleWriter, type SampleAccess, type SampleCopy } from './samples';
import type { Sink } from './sink';
import { WordWriters, type WordWriter } from './word-writer';

/** What a command says about its output. */
export interface OutputPlan extends Partial<Description> {
  /** The description's members overrule it. Give the counts that are known; a format with equal records needs `tracesPerRecord`. */
  header: LineHeader;
  /** `copied`: traces come from `adopt`. `recomputed`: headers from `carry`, new samples. `new`: from `blank`. */
  content: WriteRequest['content'];
  /** The input: it gives the default format, and the traces or headers unless they are new. */
  from?: TraceReader;
  /** The trace words that the command sets on every trace, which are therefore not converted. */
  sets?: readonly TraceWord[];
  /** Words that wrap around instead of overflowing. */
  wraps?: readonly TraceWord[];
  /** Words whose fractions the output may round without a warning, such as statics. */
  rounds?: readonly TraceWord[];
  /** Words that hold what the user gave, so that a format with no place for them warns. */
  supplied?: readonly (TraceWord | LineWord)[];
  /** Line header words that the command worked out, although the input may have the same value. They never warn. */
  derived?: readonly LineWord[];
  /**
   * For the one scalar that SEG-Y and SU give a whole file: values that stand for all that the command will set,
   * which are the largest and those with the most decimals. A shard gives those of the whole job.
   */
  scaled?: { coordinates?: readonly number[]; depths?: readonly number[] };
  /** Where the traces lie, for a header that describes them. Its coordinates need not be listed in `scaled`. */
  grid?: BinGrid;
  /** Every trace starts where the axis does. By default each keeps its own delay, unless the domain changes. */
  sameStart?: boolean;
  /** Traces dropped from the start of each record, which numbers that go by position must not count. */
  droppedTraces?: number;
  /** By default the input's. */
  geometry?: WriteRequest['geometry'];
  /** The records' length differs from the input's. By default, whether the user has said what it is. */
  recordsChanged?: boolean;
  /** Line header words will be given to `close`; a pipe is then spooled. */
  lateWords?: boolean;
  /** For the disk check and the progress line, when the header's counts do not give it. */
  expectedTraces?: number;
  /** The traces that earlier shards write, so that sequence numbers run on. */
  firstTrace?: number;
}

export type TraceRun = readonly [first: number, end: number];

export interface WriteSettings {
  codec: Codec;
  order?: ByteOrder;
  map: WordMap;
  wrapIdentifiers: boolean;
}

/** Traces that are computed from nothing should stay in a core's cache until they are written. */
const NEW_BATCH_BYTES = 2 ** 20;

export class TraceWriter {
  readonly name: string;
  readonly codec: Codec;
  readonly header: LineHeader;
  readonly axis: SampleAxis;
  readonly layout: Layout;
  /** The most traces that `blank` and `carry` give at once. */
  readonly capacity: number;
  /** Stores one trace's samples, unless the content is `copied`. */
  readonly setSamples: SampleAccess;
  /** Traces written so far. */
  count: number = 0;

  readonly #created: Created;
  readonly #words: WordWriters;
  /** Two rings, so that a converted batch stays valid while new ones are filled from it. */
  readonly #converted: BatchRing;
  readonly #fresh: BatchRing;
  readonly #sequence: Place[];
  readonly #inPlace: boolean;
  readonly #headerCopy?: HeaderCopy;
  readonly #sampleCopy?: SampleCopy;
  readonly #expected?: number;
  #progress?: Progress;
  /** Holds a stream's traces until its header is known. */
  #spool?: SpillBuffer;
  #started: boolean = false;
  #writing: Promise<void> = Promise.resolve();

  constructor(
    private readonly sink: Sink,
    private readonly plan: OutputPlan,
    { codec, order, map, wrapIdentifiers }: WriteSettings,
    private readonly host: Host,
  ) {
    const { content, sets = [] } = plan;
    const source = content === 'new' ? undefined : plan.from;
    const sameFormat = plan.from?.codec === codec;
    const converted = source && !sameFormat ? TRACE_WORDS.filter((word) => source.stores(word)) : [];
    this.name = sink.name;
    this.codec = codec;
    // Another format's readers go by the interval alone, so it must not be a rounded one.
    const stated = describeHeader(plan.header).axis;
    const error = Math.abs((stated.step ?? 0) - plan.header.interval);
    const rounded = !sameFormat && error > 0 && error <= 0.5;
    const header = withDescription(plan.header, { ...plan, axis: plan.axis ?? (rounded ? stated : undefined) });
    const description = describeHeader(header, !plan.lengthUnit && plan.from?.parts.opened.unitInDoubt);
    this.header = header;
    this.axis = description.axis;
    this.#created = codec.create(
      {
        header,
        description,
        content,
        order,
        map,
        toPipe: sink.isPipe,
        template: sameFormat ? plan.from?.parts.opened : undefined,
        geometry: plan.geometry ?? plan.from?.geometry ?? 'line',
        recordsChanged: plan.recordsChanged ?? plan.from?.parts.settings.tracesPerRecord !== undefined,
        words: new Set([...sets, ...converted]),
      },
      {
        warn: (text) => host.warn(text),
        note: (text) => host.note(text),
        unplaced: (words) => this.#words.unplaced(words),
      },
    );
    const { layout } = this.#created;
    this.layout = layout;
    this.#words = new WordWriters(layout, sink.name, { wrapIdentifiers, wrapping: plan.wraps ?? [] }, host);
    this.capacity = source
      ? capacityFor(content === 'copied' ? source.layout : layout)
      : capacityFor(layout, NEW_BATCH_BYTES);
    this.#converted = new BatchRing(3, layout.stride, this.capacity);
    this.#fresh = new BatchRing(3, layout.stride, this.capacity);
    this.setSamples = sampleWriter(layout);

    const from = source?.layout;
    const numbered = layout.fields.filter(
      ({ name, role }) => role === 'sequence' && !from?.fields.some((field) => field.name === name),
    );
    this.#sequence = numbered.map((field) => plainPlace(field, layout.order));
    this.#inPlace =
      sameFormat && from?.order === layout.order && from.encoding === layout.encoding && from.stride === layout.stride;
    this.#headerCopy = source && new HeaderCopy(source, layout, sameFormat, sets, this.#words);
    this.#sampleCopy = from && sampleCopy(from, layout, layout.sampleCount);

    const { tracesPerRecord, recordCount } = header;
    this.#expected =
      tracesPerRecord !== undefined && recordCount !== undefined ? tracesPerRecord * recordCount : plan.expectedTraces;
    sink.reserve((this.#expected ?? 0) * layout.stride);
  }

  /** Whether the format has a place of its own for a word. */
  stores(word: TraceWord): boolean {
    return Boolean(this.layout.places.get(word)?.fields.length);
  }

  /** Resolve a word once, outside the loop, and use it on batches that this writer gave. */
  word(word: TraceWord): WordWriter {
    return this.#words.get(word);
  }

  /** Room for traces that the caller will copy in whole. */
  async unfilled(count: number): Promise<Batch> {
    return Object.assign(await this.#fresh.take(), { first: this.count, count });
  }

  /** Live traces with empty headers. Their samples hold anything until they are set. */
  async blank(count: number): Promise<Batch> {
    const batch = this.#clear(await this.unfilled(count));
    for (let i = 0; i < count; i++) this.#created.stamp?.(batch, i);
    return batch;
  }

  /** Traces with the headers of `count` input traces, from `first` on. */
  async carry(source: Batch, first: number, count: number): Promise<Batch> {
    const batch = this.#clear(Object.assign(await this.#converted.take(), { first: source.first + first, count }));
    batch.record.set(source.record.subarray(first, first + count));
    batch.position.set(source.position.subarray(first, first + count));
    if (count > 0) this.#headerCopy?.copy(source, first, batch);
    for (let i = 0; i < count; i++) this.#created.stamp?.(batch, i);
    return batch;
  }

  /** An input batch in the output's layout: the very same batch when the layouts agree, so read before you set. */
  async adopt(source: Batch): Promise<Batch> {
    const { stamp } = this.#created;
    if (this.#inPlace) {
      if (stamp) for (let i = 0; i < source.count; i++) stamp(source, i);
      return source;
    }
    const batch = await this.carry(source, 0, source.count);
    const { stride, sampleOffset, sampleCount, encoding } = this.layout;
    const padding = stride - sampleOffset - sampleCount * encoding.bytes;
    let exact = true;
    for (let i = 0; i < batch.count; i++) {
      exact = (this.#sampleCopy?.(source, i, batch, i) ?? true) && exact;
      if (padding > 0)
        copyBytes(source.bytes, (i + 1) * source.stride - padding, batch.bytes, (i + 1) * stride - padding, padding);
    }
    if (!exact) this.host.warn(roundingWarning(this.plan.from?.layout ?? this.layout));
    return batch;
  }

  /** Starts writing traces `first` to `end` of a batch, which must then be left alone. */
  async write(batch: Batch, first: number = 0, end: number = batch.count): Promise<void> {
    const number = (this.plan.firstTrace ?? 0) + this.count + 1 - first;
    for (const place of this.#sequence) for (let i = first; i < end; i++) place.set(batch, i, (number + i) % 2 ** 31);
    await this.writeRuns(batch, [[first, end]]);
  }

  /** Whether a trace can be written twice from the same bytes, since nothing in it depends on its place. */
  get repeatable(): boolean {
    return this.#sequence.length === 0;
  }

  /** Like `write`, for runs of a batch's traces in any order, without copying them. Only if `repeatable`. */
  async writeRuns(batch: Batch, runs: readonly TraceRun[]): Promise<void> {
    await this.#writing;
    const traces = runs.map(([first, end]) => batch.bytes.subarray(first * batch.stride, end * batch.stride));
    const parts = this.#created.pack ? [this.#created.pack(traces)] : traces;
    await this.#start();
    for (const [first, end] of runs) this.count += end - first;
    if (this.#spool) for (const part of parts) this.#spool.append(part);
    this.#writing = this.#spool ? platform.pause() : this.sink.write(...parts);
    // The failure is reported by the next call that waits for the write.
    batch.busy = this.#writing.catch(() => {});
    this.#progress?.(this.count * batch.stride);
  }

  /** Writes dead traces, to fill out a record. */
  async pad(count: number): Promise<void> {
    const mark = this.word('StaCor');
    for (let left = count; left > 0; left -= this.capacity) {
      const batch = await this.blank(Math.min(left, this.capacity));
      for (let i = 0; i < batch.count; i++) {
        batch.bytes.fill(0, i * batch.stride + this.layout.sampleOffset, (i + 1) * batch.stride);
        mark(batch, i, DEAD);
      }
      await this.write(batch);
    }
  }

  /** Writes a trace for each of the input's, with its header and with the samples that `compute` puts in `samples`. */
  async recompute(
    input: TraceReader,
    compute: (batch: Batch, index: number, samples: Float32Array) => void,
  ): Promise<void> {
    const samples = allocateSamples(this.layout.sampleCount);
    try {
      for await (const read of input.batches()) {
        for (let first = 0; first < read.count; first += this.capacity) {
          const batch = await this.carry(read, first, Math.min(this.capacity, read.count - first));
          for (let i = 0; i < batch.count; i++) {
            compute(read, first + i, samples);
            this.setSamples(batch, i, samples);
          }
          await this.write(batch);
        }
      }
    } finally {
      release(samples);
    }
  }

  /** Ends the traces, with the line header words that were not known at the start. */
  async close(lateWords: LineWords = {}): Promise<void> {
    await this.#writing;
    const { sink, plan } = this;
    if (this.count === 0) throw new UspError('there are no traces to write', { where: sink.name });
    const { tracesPerRecord } = this.header;
    if (this.codec.equalRecords && (tracesPerRecord === undefined || this.count % tracesPerRecord !== 0)) {
      throw new UspError(`${this.count} traces do not make records of equal length`, {
        where: sink.name,
        hint: 'Read the input from a file.',
      });
    }
    const recordCount = tracesPerRecord && Math.ceil(this.count / tracesPerRecord);
    const header = this.#created.encodeHeader(
      { ...this.header, recordCount, words: { ...this.header.words, ...lateWords } },
      this.count,
    );
    if (this.#spool) {
      await sink.write(header);
      await this.#drain(this.#spool);
    } else if (sink.rewriteStart) await sink.rewriteStart(header);
    else if (this.codec.equalRecords && this.count !== this.#expected) {
      throw new UspError(`its header promised ${this.#expected} traces, but there were ${this.count}`, {
        where: sink.name,
        hint: 'Write to a file with @{output}.',
      });
    }
    if (plan.content !== 'new' && plan.from?.codec === this.codec) await sink.write(plan.from.parts.file.trailer);
    else if (plan.content !== 'new' && plan.from?.parts.file.trailer.length) this.#words.unplaced(['the trailer']);
    this.#words.unplaced(this.#headerCopy?.lost() ?? []);
    this.#words.report(this.codec.name);
    this.#created.finish?.(sink.name);
    this.#converted.release();
    this.#fresh.release();
  }

  async #drain(spool: SpillBuffer): Promise<void> {
    const progress = this.host.progress('writing', spool.length);
    const buffer = newBytes(2 ** 20);
    for (let at = 0; at < spool.length; at += buffer.length) {
      await this.sink.write(buffer.subarray(0, spool.readSync(buffer, 0, buffer.length, at)));
      progress(at);
    }
    spool.close();
  }

  #clear(batch: Batch): Batch {
    for (let i = 0; i < batch.count; i++) {
      batch.bytes.fill(0, i * batch.stride, i * batch.stride + this.layout.sampleOffset);
      this.#created.initialize?.(batch, i);
    }
    return batch;
  }

  /** The header goes out with the first traces, so a run that fails early writes nothing to a pipe. */
  async #start(): Promise<void> {
    if (this.#started) return;
    this.#started = true;
    const { sink, plan } = this;
    const exact =
      this.header.recordCount === undefined || this.header.tracesPerRecord === undefined ? undefined : this.#expected;
    const header = this.#created.encodeHeader(this.header, exact);
    const late = plan.lateWords || this.#created.headerIsLate?.() || (this.codec.equalRecords && exact === undefined);
    if (late && header.length > 0 && !sink.rewriteStart) this.#spool = new SpillBuffer(0);
    else await sink.write(header);
    if (plan.content === 'new')
      this.#progress = this.host.progress('writing', this.#expected && this.#expected * this.layout.stride);
  }
}
