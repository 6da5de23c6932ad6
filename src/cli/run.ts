import { extname } from 'node:path';
import type { Codec, WordMap } from '../core/codec';
import { formatReport, type Host, type Progress, type Report } from '../core/context';
import type { Deck } from '../core/deck';
import { UsageError } from '../core/errors';
import { ENCODINGS } from '../core/fields';
import { runEntries } from '../core/history';
import { checkValues } from '../core/parameters';
import type { Registry } from '../core/registry';
import { VERSION } from '../core/version';
import { parseWordMap } from '../formats/traces/word-map';
import { Files } from '../node/files';
import { openTraces } from '../streams/open-traces';
import type { TraceReader } from '../streams/reader';
import { inputStamp, jobDigest, parseShard, shardEntry, type Shard, type ShardIdentity } from '../streams/shards';
import type { Source } from '../streams/source';
import { readDeck } from '../streams/text';
import { TraceWriter, type OutputPlan } from '../streams/writer';
import { argumentWords, flagOf, type Command, type Options, type Values } from './options';
import { readOptions, type reportOption, type shardOption, type traceOptions } from './shared-options';

type SharedValues = Partial<Values<typeof traceOptions & typeof reportOption & typeof shardOption>>;

export interface OutputRequest extends OutputPlan {
  /** How `gather` must join this command's shards; by default `records`. */
  join?: ShardIdentity['join'];
  /** The format, when a flag other than `--format` chose it. */
  format?: string;
  /** Leave this run out of the history. */
  unrecorded?: boolean;
}

/** One run of one command: its files, its messages and its report. */
export class Run implements Host {
  readonly files: Files = new Files();
  readonly report: Report;
  readonly shard?: Shard;
  readonly verbose: boolean;
  /** For a command that passes on another program's status. */
  exitCode: number = 0;
  readonly #map: WordMap;
  readonly #readers: TraceReader[] = [];
  readonly #writers = new Map<TraceWriter, string>();

  constructor(
    readonly command: Command,
    private readonly values: SharedValues,
    readonly registry: Registry,
    private readonly host: Host,
  ) {
    const given = Object.entries(values).filter(
      ([, value]) => value !== undefined && value !== false && String(value) !== '',
    );
    const parameters = Object.fromEntries(given);
    this.report = {
      command: command.name,
      version: VERSION,
      parameters,
      inputs: [],
      outputs: [],
      counts: {},
      ranges: {},
      results: {},
      warnings: [],
      notes: [],
    };
    this.#map = parseWordMap(values.map ?? []);
    this.shard = parseShard(values.shard);
    this.verbose = values.verbose ?? false;
  }

  warn(message: string): void {
    if (this.report.warnings.includes(message)) return;
    this.report.warnings.push(message);
    this.host.warn(message);
  }

  note(message: string): void {
    if (this.report.notes.includes(message)) return;
    this.report.notes.push(message);
    this.host.note(message);
  }

  list(text: string): void {
    this.host.list(text);
  }

  progress(label: string, totalBytes?: number): Progress {
    return this.host.progress(label, totalBytes);
  }

  /** Records option values that were worked out (undefined removes one), for the history and the report. */
  resolve(parameters: Readonly<Record<string, unknown>>): void {
    for (const [key, value] of Object.entries(parameters)) {
      if (value === undefined) delete this.report.parameters[key];
      else this.report.parameters[key] = value;
    }
  }

  async openDeck(path: string | undefined): Promise<Deck> {
    return readDeck(await this.files.open(path));
  }

  /** Takes a path, or a source that has only been looked at. */
  async openTraces(
    from: string | undefined | Source,
    format: string | undefined = this.values.inputFormat,
  ): Promise<TraceReader> {
    const { values, registry } = this;
    const settings = {
      codec: format === undefined ? undefined : this.#codec(format),
      order: values.inputByteOrder,
      encoding: values.sampleFormat && ENCODINGS[values.sampleFormat],
      sampleCount: values.samples,
      interval: values.interval,
      recordKey: values.recordKey,
      tracesPerRecord: values.tracesPerRecord,
      salvage: values.salvage,
      map: this.#map,
    };
    const source = typeof from === 'object' ? from : await this.files.open(from);
    const reader = await openTraces(source, registry.all('codec'), settings, this);
    this.#readers.push(reader);
    if (this.verbose) {
      const { layout, header } = reader;
      this.list(
        `${reader.name}: ${reader.codec.name}, ${layout.order}-endian, ${layout.sampleCount} ${layout.encoding.name} samples at ${header.interval}; records: ${reader.rule.describe}`,
      );
    }
    return reader;
  }

  /** `--format`, else the extension, else the input's, else the first codec. */
  outputCodec(path: string | undefined, from?: TraceReader, format: string | undefined = this.values.format): Codec {
    if (format !== undefined) return this.#codec(format);
    const extension = extname(path ?? '').toLowerCase();
    if (extension === '.gz')
      throw new UsageError(`usp does not compress its output`, {
        where: path,
        hint: 'Leave out -O and pipe it through gzip.',
      });
    const codecs = this.registry.all('codec');
    return codecs.find(({ extensions }) => extensions.includes(extension)) ?? from?.codec ?? codecs[0];
  }

  /** Adds this run to the header's history, so call `resolve` first. Close the writer before returning. */
  async createTraces(path: string | undefined, request: OutputRequest): Promise<TraceWriter> {
    const codec = this.outputCodec(path, request.from, request.format);
    const history = [
      ...request.header.history,
      ...(request.unrecorded ? [] : await this.#historyEntries(codec, request)),
    ];
    const sink = await this.files.create(path);
    const settings = {
      codec,
      order: this.values.byteOrder,
      map: this.#map,
      wrapIdentifiers: this.values.overflow === 'wrap',
    };
    const writer = new TraceWriter(sink, { ...request, header: { ...request.header, history } }, settings, this);
    this.#writers.set(writer, sink.name);
    return writer;
  }

  /** Completes the report, and says which trace options had nothing to act on. */
  conclude(): void {
    const writers = [...this.#writers];
    this.report.inputs = this.#readers.map(({ name, codec, traceCount, header }) => {
      return { name, format: codec.name, traces: traceCount, samples: header.sampleCount, interval: header.interval };
    });
    this.report.outputs = writers.map(([{ codec, count, header }, name]) => {
      return { name, format: codec.name, traces: count, samples: header.sampleCount, interval: header.interval };
    });
    const codecs = [...this.#readers, ...this.#writers.keys()].map(({ codec }) => codec);
    if (this.#map.size > 0 && !codecs.some(({ movableWords }) => movableWords))
      this.warn('--map has no effect: it moves words only in SEG-Y and SU');
    if (this.#readers.length > 0) return;
    for (const [key, option] of Object.entries(readOptions)) {
      if (key !== 'map' && this.command.options[key] === option && key in this.report.parameters) {
        this.warn(`${flagOf(key, option)} has no effect, as no traces were read`);
      }
    }
  }

  /** The digest that all shards of this job share. File names and `--shard` itself play no part. */
  jobDigest(): Promise<string> {
    const words = argumentWords(this.command.options, this.report.parameters, (key, { type, incidental }) => {
      return !incidental && key !== 'shard' && type !== 'path' && type !== 'paths';
    });
    return jobDigest([VERSION, this.command.name, ...words].join(' '), this.files.sources, this.registry.pluginFiles);
  }

  async #historyEntries(codec: Codec, { join = 'records', header, expectedTraces }: OutputRequest): Promise<string[]> {
    const words = argumentWords(this.command.options, this.report.parameters, (_, option) => !option.incidental);
    const entries = runEntries([this.command.name, ...words].join(' '));
    if (!this.shard) return entries;
    if (!codec.keepsHistory) {
      throw new UsageError(`a shard records its place in its history, which ${codec.name} lacks`, {
        hint: 'Write the shards as USP or SEG-Y; usp gather can then write any format.',
      });
    }
    const { tracesPerRecord = 0, recordCount = 0 } = header;
    const traces = codec.equalRecords ? undefined : (expectedTraces ?? tracesPerRecord * recordCount);
    const [job, stamp] = [await this.jobDigest(), await inputStamp(this.files.sources)];
    return [...entries, shardEntry({ ...this.shard, job, join, traces, stamp })];
  }

  #codec(name: string): Codec {
    const typed = name.toLowerCase().replace('seg-y', 'segy');
    return (
      this.registry.all('codec').find(({ extensions }) => extensions.includes(`.${typed}`)) ??
      this.registry.get('codec', typed)
    );
  }
}

/** Warns of those options that were given although they cannot apply, and keeps them out of the history. */
export function warnUnused(run: Run, keys: readonly string[], why: string): void {
  const options: Options = run.command.options;
  const given = keys.filter((key) => {
    const option = options[key];
    return key in run.report.parameters && !('default' in option && option.default === run.report.parameters[key]);
  });
  if (given.length === 0) return;
  const flags = given.map((key) => flagOf(key, options[key])).join(', ');
  run.warn(`${flags} ${given.length === 1 ? 'has' : 'have'} no effect ${why}`);
  run.resolve(Object.fromEntries(given.map((key) => [key, undefined])));
}

const running = new Set<Run>();

/** For a signal handler: takes back the outputs of every run in progress. */
export function abortRuns(): void {
  for (const run of running) run.files.abort();
}

/** Checks the values, runs the command, and makes its outputs appear only if it succeeds. */
export async function execute(
  command: Command,
  given: Readonly<Record<string, unknown>>,
  registry: Registry,
  host: Host,
): Promise<Run> {
  const values = checkValues(command.options, given);
  const run = new Run(command, values, registry, host);
  running.add(run);
  try {
    // Opened first, so that a wrong path does not waste the run.
    const report = typeof values.report === 'string' ? await run.files.create(values.report, 'text') : undefined;
    await command.run(values, run);
    run.conclude();
    await report?.write(Buffer.from(`${JSON.stringify(run.report, undefined, 2)}\n`));
    await run.files.commit();
    if (run.verbose) host.list(formatReport(run.report));
    return run;
  } finally {
    running.delete(run);
    run.files.close();
  }
}
