// A run that reads and writes traces: its parameters for them, how it opens them, and their place in its report.
import { DOMAINS } from '../core/axis';
import type { ByteOrder, Codec, WordMap } from '../core/codec';
import { Context, type FileSummary, type Surroundings } from '../core/context';
import { UsageError, UspError } from '../core/errors';
import { ENCODINGS, type EncodingName } from '../core/fields';
import type { Host } from '../core/host';
import { MAX_SAMPLES } from '../core/limits';
import type { ParameterTable, Values } from '../core/parameters';
import { parseWordMap } from '../formats/traces/word-map';
import { openTraces } from './open-traces';
import type { ReadSettings, TraceReader } from './reader';
import type { ShardIdentity } from './shards';
import type { Sink } from './sink';
import type { Source } from './source';
import { warnOfIdleMeaning } from './surface-meaning';
import { TraceWriter, type OutputPlan, type WriteSettings } from './writer';

// The parameters by which a user overrules how traces are read and written.

const ORDERS = ['big', 'little'] as const;

export const READ_PARAMETERS = {
  inputFormat: { type: 'text' },
  inputByteOrder: { type: 'text', choices: ORDERS },
  sampleFormat: { type: 'text', choices: Object.keys(ENCODINGS) as EncodingName[] },
  samples: { type: 'integer', min: 1, max: MAX_SAMPLES },
  interval: { type: 'number', min: 1e-6, max: 2e6 },
  sampleDomain: { type: 'text', choices: DOMAINS },
  sampleAxis: { type: 'integer', min: -32, max: 32 },
  recordKey: { type: 'text' },
  tracesPerRecord: { type: 'integer', min: 1 },
  map: { type: 'texts' },
  salvage: { type: 'flag' },
} as const satisfies ParameterTable;

export const WRITE_PARAMETERS = {
  format: { type: 'text' },
  byteOrder: { type: 'text', choices: ORDERS },
  overflow: { type: 'text', choices: ['stop', 'wrap'] },
  map: { type: 'texts' },
} as const satisfies ParameterTable;

/** Records count from 1, and 0 means "not given", as old scripts expect. */
export const RANGE_PARAMETERS = {
  firstRecord: { type: 'integer', min: 0 },
  lastRecord: { type: 'integer', min: 0 },
} as const satisfies ParameterTable;

export type TraceParameters = Partial<Values<typeof READ_PARAMETERS & typeof WRITE_PARAMETERS>>;

export interface OutputRequest extends OutputPlan {
  /** How `gather` must join this program's shards; by default `records`. */
  join?: ShardIdentity['join'];
  /** The format, when something other than the `format` parameter chose it. */
  format?: string;
  /** Leave this run out of the history. */
  unrecorded?: boolean;
}

/** Where a program's result goes. Nothing is opened until it asks. */
export interface Destination {
  /** Of its name, with the dot and in lower case. */
  extension: string;
  /** How traces from this input would be written. */
  settings(from?: TraceReader, format?: string): WriteSettings;
  /** Adds this run to the header's history, so call `resolve` first. Close the writer before returning. */
  traces(request: OutputRequest): Promise<TraceWriter>;
  /** For a result that is not traces. */
  open(content: 'binary' | 'text'): Promise<Sink>;
}

/** Names that promise another format. Unless a codec has the extension, traces are not written under them. */
const OTHER_FORMATS: readonly string[] =
  `csv tsv txt json geojson xlsx parquet html pdf png jpg jpeg svg tif tiff nc grd zmap
  irap gri xyz shp npy npz rsf mat h5 hdf5 zarr vtk zgy vds segd sgd seg2 sg2 zip bz2 xz zst`.split(/\s+/);

const CORRECTION = new RegExp(
  `@\\{(${Object.keys(READ_PARAMETERS)
    .filter((key) => key !== 'map')
    .join('|')})[=}]`,
);

/** Advice on an input beside the main one must not name a correction as if it applied there. */
function byWayOfConvert(text: string): string {
  if (!CORRECTION.test(text)) return text;
  return text.replace(/\.?$/, ' (in a run of usp convert, since here that would apply to the main input)$&');
}

export class TraceContext extends Context {
  /** The value of USP_SU_BYTE_ORDER, where there is an environment. */
  suByteOrder?: string;
  readonly #map: WordMap;
  readonly #readers: TraceReader[] = [];
  readonly #writers = new Map<TraceWriter, string>();

  constructor(
    name: string,
    declared: ParameterTable,
    protected readonly values: TraceParameters,
    surroundings: Surroundings,
  ) {
    super(name, declared, values, surroundings);
    this.#map = parseWordMap(values.map ?? []);
  }

  /** `codec` is for bytes whose format is known. */
  async readTraces(source: Source, codec?: Codec): Promise<TraceReader> {
    const { values, registry } = this;
    const settings = {
      codec: codec ?? (values.inputFormat === undefined ? undefined : registry.codec(values.inputFormat)),
      order: values.inputByteOrder,
      encoding: values.sampleFormat && ENCODINGS[values.sampleFormat],
      sampleCount: values.samples,
      interval: values.interval,
      domain: values.sampleDomain,
      sampleAxis: values.sampleAxis,
      recordKey: values.recordKey,
      tracesPerRecord: values.tracesPerRecord,
      salvage: values.salvage,
      map: this.#map,
    };
    return this.#open(source, settings);
  }

  /** A pipe is spooled before it is opened, so that its first traces alone do not decide what it is. */
  async readWhole(source: Source): Promise<TraceReader> {
    await source.spool(this);
    return this.readTraces(source);
  }

  /** For an input beside the main one, to which the user's corrections do not apply. It shares only the words' places. */
  async readSecondTraces(source: Source, codec?: Codec): Promise<TraceReader> {
    const host: Host = {
      warn: (text) => this.warn(byWayOfConvert(text)),
      note: (text) => this.note(byWayOfConvert(text)),
      list: (text) => this.list(text),
      progress: (label, total) => this.progress(label, total),
    };
    try {
      return await this.#open(source, { codec, map: this.#map, second: true }, host);
    } catch (error) {
      if (error instanceof UspError) error.amendHint(byWayOfConvert);
      throw error;
    }
  }

  async #open(source: Source, settings: ReadSettings, host: Host = this): Promise<TraceReader> {
    const reader = await openTraces(source, this.registry.all('codec'), settings, host);
    this.#readers.push(reader);
    if (this.verbose) {
      const { layout, axis } = reader;
      this.list(
        `${reader.name}: ${reader.codec.name}, ${layout.order}-endian, ${axis.count} ${layout.encoding.name} samples at ${axis.step ?? 0}; records: ${reader.rule.describe}`,
      );
    }
    return reader;
  }

  /** The format is the one named, else the `usual` one, else the extension's, else the input's, else the first. */
  destination(open: Destination['open'], extension: string, usual?: Codec): Destination {
    const { values, registry } = this;
    const settings: Destination['settings'] = (from, format = values.format) => {
      if (format === undefined && extension === '.gz')
        throw new UsageError('usp does not compress its output', {
          hint: 'Leave out @{output} and pipe it through gzip.',
        });
      const codecs = registry.all('codec');
      const named = format === undefined || format === usual?.name ? usual : registry.codec(format);
      const implied = named ?? codecs.find(({ extensions }) => extensions.includes(extension));
      if (!implied && OTHER_FORMATS.includes(extension.slice(1))) {
        throw new UsageError(`${this.report.command} cannot write these traces as ${extension}`, {
          hint: `End the name in ${codecs.flatMap(({ extensions }) => extensions).join(', ')}, or keep it and choose with @{format}.`,
        });
      }
      const codec = implied ?? from?.codec ?? codecs[0];
      const order = values.byteOrder ?? (codec.nativeOrder ? this.#usualSuOrder() : undefined);
      return { codec, order, map: this.#map, wrapIdentifiers: values.overflow === 'wrap' };
    };
    const traces: Destination['traces'] = async (request) => {
      const chosen = settings(request.from, request.format);
      const history = [
        ...request.header.history,
        ...(request.unrecorded ? [] : await this.entriesFor(chosen.codec, request)),
      ];
      const sink = await open('binary');
      const writer = new TraceWriter(sink, { ...request, header: { ...request.header, history } }, chosen, this);
      this.#writers.set(writer, sink.name);
      return writer;
    };
    return { extension, settings, traces, open };
  }

  /** Completes the report, and says which trace parameters had nothing to act on. */
  conclude(): void {
    const summary = (name: string, { codec, axis }: TraceReader | TraceWriter, traces?: number): FileSummary => {
      return { name, format: codec.name, traces, samples: axis.count, interval: axis.step ?? 0 };
    };
    this.report.inputs = this.#readers.map((reader) => summary(reader.name, reader, reader.traceCount));
    this.report.outputs = [...this.#writers].map(([writer, name]) => summary(name, writer, writer.count));
    const codecs = [...this.#readers, ...this.#writers.keys()].map(({ codec }) => codec);
    if (this.#map.size > 0 && !codecs.some(({ movableWords }) => movableWords))
      this.warn('@{map} has no effect: it moves words only in SEG-Y and SU');
    warnOfIdleMeaning(this);
    if (this.#readers.length > 0) return;
    for (const key of Object.keys(READ_PARAMETERS)) {
      if (key !== 'map' && key in this.report.parameters && this.readsBy(key))
        this.warn(`@{${key}} has no effect, as no traces were read`);
    }
  }

  #usualSuOrder(): ByteOrder | undefined {
    const typed = this.suByteOrder?.trim().toLowerCase();
    const order = ORDERS.find((each) => each === typed);
    if (order || !typed) return order;
    throw new UsageError(`USP_SU_BYTE_ORDER is "${this.suByteOrder}"`, { hint: 'Set it to big or little.' });
  }

  /** Whether a parameter with the name of one of `READ_PARAMETERS` is really that one. */
  protected readsBy(key: string): boolean {
    return key in READ_PARAMETERS;
  }

  /** What this run adds to an output's history. */
  protected readonly entriesFor: (codec: Codec, request: OutputRequest) => Promise<string[]> | string[] = () =>
    this.historyEntries();
}
