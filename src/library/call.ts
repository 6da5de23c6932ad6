// One call of a program on data in memory: its parameters, its inputs, and where its result goes.
import { plugins as builtIns } from '#plugins';
import { bytesOf, joinBytes, utf8Bytes } from '../core/bytes';
import { letCompilerFinish } from '../core/compiler';
import type { Report } from '../core/context';
import type { Deck } from '../core/deck';
import { asParameter, UsageError, UspError } from '../core/errors';
import { silentHost, type Host } from '../core/host';
import { defined } from '../core/numbers';
import { checkValues, type Arguments, type ParameterTable, type Values } from '../core/parameters';
import { Registry } from '../core/registry';
import { openTraces } from '../streams/open-traces';
import type { TraceReader } from '../streams/reader';
import { memorySink, type Sink } from '../streams/sink';
import { sourceOfBytes, sourceOfPieces, type Source } from '../streams/source';
import { readDeck } from '../streams/text';
import {
  READ_PARAMETERS,
  TraceContext,
  WRITE_PARAMETERS,
  type Destination,
  type TraceParameters,
} from '../streams/trace-context';
import { ArrayCollector, arraySource, type TraceArrays } from './arrays';

/** A whole file's bytes, or a stream of them. */
export type ByteInput = Uint8Array | ArrayBuffer | ReadableStream<Uint8Array>;
/** Arrays, or USP, SEG-Y or SU. */
export type TraceInput = TraceArrays | ByteInput;
/** Cards, picks or a model. */
export type TextInput = string | ByteInput;

export interface CallSettings extends Partial<Host> {
  /** Stops the run, which then rejects with an AbortError; an `output` stream is aborted. */
  signal?: AbortSignal;
  /** Each adds codecs, parsers, kernels or properties to the registry, for this call. */
  plugins?: readonly ((registry: Registry) => void)[];
}

/** How bytes are read, and what the result is: arrays, or with a `format` a file's bytes, or with an `output` nothing. */
export type InOut = Arguments<typeof READ_PARAMETERS & typeof WRITE_PARAMETERS> & {
  /** Takes the result as it is made, in the `format`. It is closed on success, and aborted on failure. */
  output?: WritableStream<Uint8Array>;
};

/** What a call with these parameters resolves to. */
export type Outcome<Given, Plain> = { report: Report } & (Given extends { output: object }
  ? unknown
  : Given extends { format: string }
    ? { bytes: Uint8Array }
    : Plain);

const isStream = (input: unknown): input is ReadableStream<Uint8Array> =>
  typeof (input as ReadableStream | undefined)?.getReader === 'function';

export const isBytesOrText = (input: unknown): input is TextInput =>
  typeof input === 'string' ||
  isStream(input) ||
  ArrayBuffer.isView(input) ||
  typeof (input as ArrayBuffer)?.byteLength === 'number';

export class Call<Given> extends TraceContext {
  readonly output: Destination;
  /** The result is to be a file's bytes. */
  readonly encoded: boolean;
  readonly #collector: ArrayCollector = new ArrayCollector();
  readonly #parts: Uint8Array[] = [];
  readonly #writer?: WritableStreamDefaultWriter<Uint8Array>;
  readonly #sources: Source[] = [];
  readonly #streams: ReadableStreamDefaultReader<Uint8Array>[] = [];

  constructor(
    name: string,
    declared: ParameterTable,
    readonly given: Given & TraceParameters,
    stream: WritableStream<Uint8Array> | undefined,
    { signal, plugins = [], ...heard }: CallSettings,
  ) {
    const registry = new Registry();
    for (const plugin of builtIns()) plugin(registry);
    registry.admitPlugins();
    for (const plugin of plugins) plugin(registry);
    super(name, declared, given, {
      registry,
      signal,
      host: { ...silentHost, ...defined(heard) },
      speller: asParameter,
    });
    this.encoded = given.format !== undefined;
    this.#writer = stream?.getWriter();
    const open = async (): Promise<Sink> => (this.encoded ? this.#byteSink() : this.#collector.sink);
    this.output = this.destination(open, '', this.encoded ? undefined : this.#collector.codec);
  }

  source(name: string, input: TextInput): Source {
    if (!isBytesOrText(input)) throw new UsageError(`${name} must be text, bytes or a stream of bytes`);
    if (ArrayBuffer.isView(input) && input.BYTES_PER_ELEMENT > 1)
      throw new UsageError(`${name} is an array of numbers, but has no shape`, { hint: 'Give it as { data, shape }.' });
    const source = isStream(input)
      ? this.#streamSource(name, input)
      : sourceOfBytes(
          name,
          typeof input === 'string' ? utf8Bytes(input) : ArrayBuffer.isView(input) ? input : new Uint8Array(input),
        );
    this.#sources.push(source);
    return source;
  }

  deck(name: string, input: TextInput): Promise<Deck> {
    return readDeck(this.source(name, input));
  }

  /** `whole` is for a program that reads them in an order of its own. */
  async traces(name: string, input: TraceInput, whole: boolean = false): Promise<TraceReader> {
    if (isBytesOrText(input)) return this[whole ? 'readWhole' : 'readTraces'](this.source(name, input));
    if (typeof input !== 'object' || input === null)
      throw new UsageError(`${name} must be { data, shape }, bytes or a stream of bytes`);
    this.warnUnused(['inputFormat', 'inputByteOrder', 'sampleFormat', 'samples'], 'on arrays');
    const { source, codec } = arraySource(name, input);
    return this.readTraces(source, codec);
  }

  /** `work` gives the result, unless that is traces or bytes. */
  async perform(work: () => Promise<object | void>): Promise<object> {
    try {
      const result = await this.attend(async () => {
        if (this.#writer && !this.encoded)
          throw new UsageError('@{output} needs a @{format}', { hint: 'A stream takes the bytes of a file.' });
        if (!this.encoded) this.warnUnused(['byteOrder', 'overflow'], 'without a @{format}');
        const made = await work();
        this.conclude();
        await this.#writer?.close();
        if (this.encoded) return this.#writer ? {} : { bytes: joinBytes(this.#parts) };
        return made ?? this.#collector.result((arrays) => openArrays(arrays));
      });
      return { ...result, report: this.report };
    } catch (error) {
      // Neither may be waited for: the other end may be what is stuck.
      this.#writer?.abort(error).catch(() => {});
      throw error;
    } finally {
      for (const stream of this.#streams) stream.cancel().catch(() => {});
      for (const source of this.#sources) source.close();
      letCompilerFinish();
    }
  }

  #streamSource(name: string, stream: ReadableStream<Uint8Array>): Source {
    const reader = stream.getReader();
    this.#streams.push(reader);
    return sourceOfPieces(name, async () => {
      const { value } = await reader.read().catch((cause: unknown) => Promise.reject(streamError('read', name, cause)));
      this.stopIfAborted();
      if (value === undefined || ArrayBuffer.isView(value)) return value && bytesOf(value);
      throw new UsageError(`${name} must be a stream of bytes, not of ${typeof value}s`);
    });
  }

  #byteSink(): Sink {
    const writer = this.#writer;
    // Batches are reused, so whatever is handed on is a copy.
    if (!writer) {
      const sink = memorySink('the result', (part) => void this.#parts.push(joinBytes([part])));
      return { ...sink, rewriteStart: async (bytes) => this.#parts[0].set(bytes) };
    }
    const send = (part: Uint8Array): Promise<void> =>
      writer.write(joinBytes([part])).catch((cause: unknown) => Promise.reject(streamError('write', 'output', cause)));
    return memorySink('output', send);
  }
}

function streamError(action: string, where: string, cause: unknown): UspError {
  const why = cause instanceof Error ? cause.message : String(cause);
  return new UspError(`cannot ${action} it: ${why}`, { where, cause, code: 'USP_FILE' });
}

export function openArrays(arrays: TraceArrays): Promise<TraceReader> {
  const { source, codec } = arraySource('the result', arrays);
  return openTraces(source, [], { codec, map: new Map() }, silentHost);
}

/** Checks the parameters against their table, and runs `work`. */
export async function call<Table extends ParameterTable, Result>(
  name: string,
  own: Table,
  { output, ...parameters }: InOut,
  settings: CallSettings,
  work: (call: Call<Values<Table>>) => Promise<object | void>,
): Promise<Result> {
  const declared = { ...own, ...READ_PARAMETERS, ...WRITE_PARAMETERS };
  let made: Call<Values<Table>>;
  try {
    made = new Call(
      name,
      declared,
      checkValues(declared, parameters) as Values<Table> & TraceParameters,
      output,
      settings,
    );
  } catch (error) {
    output?.abort(error).catch(() => {});
    throw error;
  }
  return (await made.perform(() => work(made))) as Result;
}

/** A table of parameters without those that only the command line has. */
export const without = <Table extends ParameterTable>(table: Table, key: string): Table =>
  Object.fromEntries(Object.entries(table).filter(([each]) => each !== key)) as Table;
