import type { SampleAxis } from '../core/axis';
import { copyBytes, newBytes } from '../core/bytes';
import type { ByteOrder, Codec, Created, Layout, LineHeader, WordPlace, Traces, WordMap } from '../core/codec';
import { describeHeader } from '../core/description';
import { UspError } from '../core/errors';
import { plainPlace } from '../core/fields';
import type { Host, Progress } from '../core/host';
import { platform } from '../core/platform';
import { SpillBuffer } from '../core/spill-buffer';
import { DEAD, TRACE_WORDS, type LineWords, type TraceWord } from '../core/words';
import { SCALED } from '../formats/traces/segy/scalars';
import { Batch, BatchRing, capacityFor } from './batch';
import { outputSurvey, type CellSurvey } from './cells';
import { chooseScalars } from './file-scalars';
import { HeaderCopy } from './header-copy';
import { inputOf, isSupplied, plannedHeader, sortedByOf, type OutputPlan } from './output-plan';
import { roundingWarning, sampleCopy, sampleWriter, type SampleAccess, type SampleCopy } from './samples';
import type { Sink } from './sink';
import { TraceStarts } from './starts';
import { WordWriters, type WordWriter } from './word-writer';

export type { OutputPlan };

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
  readonly #sequence: WordPlace[];
  readonly #inPlace: boolean;
  readonly #headerCopy?: HeaderCopy;
  readonly #sampleCopy?: SampleCopy;
  readonly #starts?: TraceStarts;
  readonly #lines?: CellSurvey<Traces>;
  /** Coordinates that are angles in the input, and must not stand beside the lengths that the command sets. */
  readonly #angles: WordPlace[];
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
    private readonly host: Host & { verbose?: boolean },
  ) {
    const { content, sets = [] } = plan;
    const source = content === 'new' ? undefined : plan.from;
    const sameFormat = plan.from?.codec === codec;
    const converted = source && !sameFormat ? TRACE_WORDS.filter((word) => source.stores(word)) : [];
    this.name = sink.name;
    this.codec = codec;
    const header = plannedHeader(plan, sameFormat);
    if (header.sampleCount === 0 && !codec.emptyTraces && !sameFormat)
      throw new UspError(`its traces have no samples, which ${codec.name} cannot hold`, {
        where: plan.from?.name,
        hint: 'Write USP instead.',
      });
    const setsLengths = plan.coordinateUnit === 'length';
    const angles = setsLengths && source?.coordinateUnit ? SCALED.coordinates.words : [];
    if (angles.length > 0)
      host.note(`the input's coordinates are in ${source?.coordinateUnit}, and give way to the new ones`);
    const replaced = [...sets, ...angles];
    const geometry = plan.geometry ?? plan.from?.geometry ?? 'line';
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
        geometry,
        setsLengths,
        input: inputOf(plan),
        scalars: codec.movableWords ? chooseScalars({ ...plan, source, sameFormat, replaced }, host) : undefined,
        recordsChanged: plan.recordsChanged ?? plan.from?.parts.settings.tracesPerRecord !== undefined,
        sortedBy: sortedByOf(plan),
        words: new Set([...sets, ...converted]),
      },
      {
        warn: (text) => host.warn(text),
        note: (text) => host.note(text),
        unplaced: (words) => {
          for (const word of words) this.#words.unplaced([word], isSupplied(plan, header, word));
        },
      },
    );
    const { layout } = this.#created;
    this.layout = layout;
    this.#words = new WordWriters(
      layout,
      sink.name,
      { wrapIdentifiers, wrapping: plan.wraps ?? [], rounding: plan.rounds },
      host,
    );
    this.#angles = angles.flatMap((word) => layout.places.get(word) ?? []);
    if (this.#created.describesGrid && !plan.grid && sink.rewriteStart) this.#lines = outputSurvey(layout, geometry);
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
    this.#headerCopy = source && new HeaderCopy(source, layout, sameFormat, replaced, this.#words, plan.droppedTraces);
    if (source) {
      const newDomain = content === 'recomputed' && (source.axis.domain ?? 'time') !== (this.axis.domain ?? 'time');
      const untouched = sameFormat && source.axis.domain === this.axis.domain && !source.parts.settings.domain;
      const rule = { start: header.start, same: plan.sameStart ?? newDomain, untouched, format: codec.name };
      this.#starts = new TraceStarts(source, this.#created, rule, host);
    }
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

  /** Whether each trace has a start of its own. */
  get keepsStarts(): boolean {
    return this.#created.setStart !== undefined;
  }

  /** Resolve a word once, outside the loop, and use it on batches that this writer gave. */
  word(word: TraceWord): WordWriter {
    return this.#words.get(word, this.plan.supplied?.includes(word) ?? false);
  }

  /** Room for traces that the caller will copy in whole. */
  async unfilled(count: number): Promise<Batch> {
    return Object.assign(await this.#fresh.take(), { first: this.count, count });
  }

  /** The traces that lie at the start of the caller's own buffer. */
  batchIn(buffer: ArrayBuffer, count: number): Batch {
    const { stride } = this.layout;
    return Object.assign(new Batch(stride, count, platform.view(buffer, 0, count * stride)), {
      first: this.count,
      count,
    });
  }

  /** Live traces with empty headers. Their samples hold anything until they are set. */
  async blank(count: number): Promise<Batch> {
    const batch = this.#clear(await this.unfilled(count));
    const start = this.#starts?.first ?? this.header.start;
    for (let i = 0; i < count; i++) this.#created.stamp?.(batch, i);
    if (start !== 0) for (let i = 0; i < count; i++) this.#created.setStart?.(batch, i, start);
    return batch;
  }

  /** Traces with the headers of `count` input traces, from `first` on, in the caller's buffer if it gives one. */
  async carry(source: Batch, first: number, count: number, buffer?: ArrayBuffer): Promise<Batch> {
    const room = buffer ? this.batchIn(buffer, count) : await this.#converted.take();
    const batch = this.#clear(Object.assign(room, { first: source.first + first, count }));
    batch.record.set(source.record.subarray(first, first + count));
    batch.position.set(source.position.subarray(first, first + count));
    if (count > 0) this.#headerCopy?.copy(source, first, batch);
    this.#stamp(source, first, batch);
    return batch;
  }

  /** An input batch in the output's layout: the very same batch when the layouts agree, so read before you set. */
  async adopt(source: Batch): Promise<Batch> {
    if (this.#inPlace) {
      this.#stamp(source, 0, source);
      return source;
    }
    const batch = await this.carry(source, 0, source.count);
    const { stride, sampleOffset, sampleCount, encoding } = this.layout;
    const padding = stride - sampleOffset - sampleCount * encoding.bytes;
    const from = this.plan.from?.layout ?? this.layout;
    const samplesEnd = from.sampleOffset + from.sampleCount * from.encoding.bytes;
    let exact = true;
    for (let i = 0; i < batch.count; i++) {
      exact = (this.#sampleCopy?.(source, i, batch, i) ?? true) && exact;
      if (padding > 0)
        copyBytes(source.bytes, i * source.stride + samplesEnd, batch.bytes, (i + 1) * stride - padding, padding);
    }
    if (!exact) this.host.warn(roundingWarning(from));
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
    for (const [first, end] of runs) {
      this.count += end - first;
      for (let i = first; this.#lines && i < end; i++) this.#lines.add(batch, i);
    }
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
      { ...this.#lineHeader, recordCount, words: { ...this.header.words, ...lateWords } },
      this.count,
      plan.grid ?? this.#lines?.grid(),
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
    if (plan.content !== 'new' && plan.from?.codec !== this.codec)
      this.#words.unplaced(plan.from?.parts.opened.uncarried ?? []);
    const leftOut = this.#words.report(this.codec);
    if (leftOut && this.host.verbose) this.host.list(leftOut);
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

  /** A range of records may start later than the input does. */
  get #lineHeader(): LineHeader {
    return { ...this.header, start: this.#starts?.first ?? this.header.start };
  }

  /** Makes headers that came from the source, from `first` on, true of the output. */
  #stamp(source: Batch, first: number, batch: Batch): void {
    const { stamp } = this.#created;
    this.#starts?.carry(source, first, batch);
    for (const place of this.#angles) for (let i = 0; i < batch.count; i++) place.set(batch, i, 0);
    if (stamp) for (let i = 0; i < batch.count; i++) stamp(batch, i);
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
    const header = this.#created.encodeHeader(this.#lineHeader, exact, plan.grid);
    const late = plan.lateWords || this.#created.headerIsLate?.() || (this.codec.equalRecords && exact === undefined);
    if (late && header.length > 0 && !sink.rewriteStart) this.#spool = new SpillBuffer(0);
    else await sink.write(header);
    if (plan.content === 'new')
      this.#progress = this.host.progress('writing', this.#expected && this.#expected * this.layout.stride);
  }
}
