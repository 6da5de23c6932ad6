// A command, and one run of it.
import { extname } from 'node:path';
import type { Codec } from '../core/codec';
import type { Opener, Report } from '../core/context';
import type { Deck } from '../core/deck';
import { ClosedPipe, UsageError, UspError, type Speller } from '../core/errors';
import type { Host } from '../core/host';
import { parseNumber } from '../core/numbers';
import { argumentWords, checkValues, flagOf, namesOfPaths, pathsOf, type Values } from '../core/parameters';
import type { Registry } from '../core/registry';
import { VERSION } from '../core/version';
import { inputStamp, jobDigest } from '../node/digest';
import { Files } from '../node/files';
import type { TraceReader } from '../streams/reader';
import { parseShard, shardEntry } from '../streams/shards';
import type { Source } from '../streams/source';
import { readDeck } from '../streams/text';
import { TraceContext, type Destination, type OutputRequest } from '../streams/trace-context';
import type { TraceWriter } from '../streams/writer';
import type { Options } from './options';
import { fileOptions, pickOptions, readOptions, reportOption, shardOption, traceOptions } from './shared-options';

export interface Command<O extends Options = Options> {
  name: string;
  /** One line, for the list of commands. */
  summary: string;
  /** A paragraph for help and the manual page. */
  description: string;
  /** A FreeUSP program of this name exists, so old scripts call it without `usp` before it. */
  legacyName?: boolean;
  /** Its output is picks and not traces, and so are its shards. */
  writesPicks?: boolean;
  examples: readonly (readonly [commandLine: string, what: string])[];
  options: O;
  /** Throws to fail. Outputs appear only after it returns. */
  run(values: Values<O>, run: Run): Promise<void>;
}

declare module '../core/registry' {
  interface PluginKinds {
    command: Command;
  }
}

/** Keeps the options' literal types, so that `run` sees exact value types. */
export function defineCommand<const O extends Options>(command: Command<O>): Command<O> {
  return command;
}

type SharedValues = Partial<Values<typeof traceOptions & typeof reportOption & typeof shardOption>>;

/** Parameters as the flags of a command; the layers below may also name one that it lacks but others share. */
function asFlags(options: Options): Speller {
  const known: Options = {
    ...fileOptions,
    ...traceOptions,
    ...reportOption,
    ...shardOption,
    ...pickOptions,
    ...options,
  };
  return (key, value = '') => {
    if (!Object.hasOwn(known, key)) return undefined;
    const attached = value === '' || (known[key].legacy && (value.length === 1 || parseNumber(value) !== undefined));
    return `${flagOf(key, known[key])}${attached ? '' : ' '}${value}`;
  };
}

/** One run of one command: its files, its messages and its report. */
export class Run extends TraceContext {
  readonly files: Files;
  /** For a command that passes on another program's status. */
  exitCode: number = 0;

  constructor(
    readonly command: Command,
    values: SharedValues,
    registry: Registry,
    host: Host,
    signal?: AbortSignal,
  ) {
    const shard = parseShard(values.shard);
    super(command.name, command.options, values, {
      registry,
      host,
      signal,
      shard,
      verbose: values.verbose,
      speller: asFlags(command.options),
    });
    this.files = new Files(!values.noFlush);
    this.suByteOrder = process.env.USP_SU_BYTE_ORDER;
  }

  async openDeck(path: string | undefined): Promise<Deck> {
    return readDeck(await this.files.open(path));
  }

  /** Takes a path, or a source that has only been looked at. */
  async openTraces(from: string | undefined | Source, format?: string): Promise<TraceReader> {
    const codec = format === undefined ? undefined : this.registry.codec(format);
    return this.readTraces(typeof from === 'object' ? from : await this.files.open(from), codec);
  }

  /** An input that a program opens when it is ready for it. No path is standard input. */
  traces(path: string | undefined): Opener<TraceReader> {
    return () => this.openTraces(path);
  }

  /** No path is standard output. */
  output(path: string | undefined): Destination {
    return this.destination((content) => this.files.create(path, content), extname(path ?? '').toLowerCase());
  }

  outputCodec(path: string | undefined, from?: TraceReader, format?: string): Codec {
    return this.output(path).settings(from, format).codec;
  }

  createTraces(path: string | undefined, request: OutputRequest): Promise<TraceWriter> {
    return this.output(path).traces(request);
  }

  /** The digest that all shards of this job share. File names and `--shard` itself play no part. */
  jobDigest(): Promise<string> {
    const words = argumentWords(this.command.options, this.report.parameters, (key, option) => {
      return !option.incidental && key !== 'shard' && pathsOf(option, this.report.parameters[key]).length === 0;
    });
    words.push(...namesOfPaths(this.command.options, this.report.parameters));
    return jobDigest([VERSION, this.command.name, ...words].join(' '), this.files.sources, this.registry.pluginFiles);
  }

  /** A plugin's command may have an `interval` or `samples` of its own. */
  protected override readsBy(key: string): boolean {
    return this.command.options[key] === (readOptions as Options)[key];
  }

  protected override readonly entriesFor = async (codec: Codec, request: OutputRequest): Promise<string[]> => {
    if (!this.shard) return this.historyEntries();
    if (!codec.keepsHistory) {
      throw new UsageError(`a shard records its place in its history, which ${codec.name} lacks`, {
        hint: 'Write the shards as USP or SEG-Y; usp gather can then write any format.',
      });
    }
    const {
      join = 'records',
      header: { tracesPerRecord = 0, recordCount = 0 },
      expectedTraces,
    } = request;
    const traces = codec.equalRecords ? undefined : (expectedTraces ?? tracesPerRecord * recordCount);
    const job = await this.jobDigest();
    const stamp = await inputStamp(this.files.sources);
    return [...this.historyEntries(), shardEntry({ ...this.shard, job, join, traces, stamp })];
  };
}

const running = new Set<Run>();

/** For a signal handler: takes back the outputs of every run in progress. */
export function abortRuns(): void {
  for (const run of running) run.files.abort();
}

const USUAL_OUTPUTS: readonly string[] = ['output', 'report', 'plot'];

function pathsIn(options: Options, values: Readonly<Record<string, unknown>>, outputs: boolean): string[] {
  return Object.keys(options)
    .filter((key) => USUAL_OUTPUTS.includes(key) === outputs)
    .flatMap((key) => pathsOf(options[key], values[key]));
}

function withFlagNames<Result>({ options }: Command, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof UspError) error.spellOut(asFlags(options));
    throw error;
  }
}

/** Checks the values, runs the command, and makes its outputs appear only if it succeeds. */
export async function execute(
  command: Command,
  given: Readonly<Record<string, unknown>>,
  registry: Registry,
  host: Host,
  signal?: AbortSignal,
): Promise<Run> {
  const values = checkValues(command.options, given);
  const run = withFlagNames(command, () => new Run(command, values, registry, host, signal));
  running.add(run);
  let work: Promise<void> = Promise.resolve();
  try {
    const [named, outputs] = [false, true].map((usual) => pathsIn(command.options, values, usual));
    run.files.protect([...named, ...registry.pluginFiles], outputs);
    // Opened first, so that a wrong path does not waste the run.
    const report = typeof values.report === 'string' ? await run.files.create(values.report, 'text') : undefined;
    await run.attend(() => {
      work = command.run(values, run);
      return work;
    });
    run.conclude();
    await report?.write(Buffer.from(`${JSON.stringify(run.report, undefined, 2)}\n`));
    await run.files.commit();
    if (run.verbose) host.list(formatReport(run.report));
    return run;
  } catch (error) {
    const { pending } = run.files;
    if (!(error instanceof ClosedPipe) || pending.length === 0) throw error;
    throw new UspError(`the reader of its output stopped early, so ${pending.join(' and ')} could not be finished`, {
      hint: 'Write all the outputs to files, or let the reader take everything.',
      code: error.code,
      cause: error,
    });
  } finally {
    running.delete(run);
    // A stopped command may still be waiting on an input, which must stay open until it has heard.
    run.files.abort();
    if (signal?.aborted) void Promise.allSettled([work]).then(() => run.files.close());
    else run.files.close();
  }
}

/** The listing of `-V`. */
function formatReport({ parameters, outputs, counts, ranges }: Report): string {
  const rows = [
    ...Object.entries(parameters).map(([key, value]) => [
      key,
      String(value).includes('\n') ? '(cards)' : String(value),
    ]),
    ...Object.entries(counts).map(([key, count]) => [key, String(count)]),
    ...Object.entries(ranges).map(([key, { min, max }]) => [key, `${min} to ${max}`]),
    ...outputs.map(({ name, format, traces, samples }) => [
      'wrote',
      `${name}: ${format}, ${traces} traces of ${samples} samples`,
    ]),
  ];
  const width = Math.max(...rows.map(([key]) => key.length));
  return rows.map(([key, value]) => `  ${key.padEnd(width)}  ${value}`).join('\n');
}
