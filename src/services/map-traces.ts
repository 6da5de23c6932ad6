// Runs a function over the traces, with the batches, headers, progress, shards and threads seen to.
import { copyBytes } from '../core/bytes';
import type { Context } from '../core/context';
import { noPlace, type Place } from '../core/grid';
import { DEAD } from '../core/words';
import { allocateSamples, release } from '../kernels/wasm';
import type { Batch } from '../streams/batch';
import type { TraceReader } from '../streams/reader';
import { clearPadding } from '../streams/samples';
import type { Destination } from '../streams/trace-context';
import type { TraceWriter } from '../streams/writer';
import { openMapping, type Mapping, type OpenMapping } from './mapping';
import type { Survey } from './survey';
import { overTraces, partsOf, pieceBytes, setupOf, type TraceFrame, type TraceTask } from './trace-task';
import { WorkerPool, type PoolJob } from './worker-pool';

/** The trace in hand. What is not asked for is not read. */
export class MappedTrace {
  batch!: Batch;
  index: number = 0;
  readonly #place: Place = noPlace();

  constructor(private readonly survey: Survey) {}

  /** Valid until the next trace. */
  get place(): Place {
    this.survey.placeOf(this.batch, this.index, this.#place);
    return this.#place;
  }

  get live(): boolean {
    return this.survey.live(this.batch, this.index);
  }

  get offset(): number {
    return this.survey.offset(this.batch, this.index);
  }

  /** The time or depth of its first sample. */
  get start(): number {
    return this.survey.input.startOf(this.batch, this.index);
  }
}

/** Fills `after`. Saying false makes the trace dead, with zeros for samples. */
export type TraceFunction = (before: Float32Array, after: Float32Array, trace: MappedTrace) => boolean | void;

/** Resolves its words once, and gives the function that sets them on the output's trace for each of the input's. */
export type HeaderChange = (output: TraceWriter) => (made: Batch, index: number, trace: MappedTrace) => void;

/** Work that threads share. */
export interface SharedWork<Own> {
  task: TraceTask<Own>;
  setup: Own;
  /** The user's count. */
  threads?: number;
  /** Runs on this thread, and gives the task each trace's own numbers. */
  side?: {
    length: number;
    /** Is shown each batch before its traces are filled. */
    prepare?(batch: Batch): Promise<void>;
    /** Saying false makes the trace dead. */
    fill(trace: MappedTrace, into: Float32Array): boolean;
  };
}

type OpenTraces = OpenMapping & { setWords?: ReturnType<HeaderChange> };

/** A piece stays in a core's cache, and a few for each thread take little memory. */
const PIECE_BYTES = 2 ** 20;
/** More would only wait for the disk. */
const MOST_THREADS = 4;

async function onThisThread(
  { input, survey, output, batches, setWords }: OpenTraces,
  work: TraceFunction,
  before: Float32Array,
  after: Float32Array,
): Promise<number> {
  const trace = new MappedTrace(survey);
  const mark = output.word('StaCor');
  for await (const read of batches) {
    trace.batch = read;
    for (let first = 0; first < read.count; first += output.capacity) {
      const made = await output.carry(read, first, Math.min(output.capacity, read.count - first));
      for (let i = 0; i < made.count; i++) {
        trace.index = first + i;
        setWords?.(made, i, trace);
        input.samples(read, first + i, before);
        if (work(before, after, trace) === false) {
          after.fill(0);
          mark(made, i, DEAD);
        }
        output.setSamples(made, i, after);
      }
      await output.write(made);
    }
  }
  return 0;
}

async function onThreads<Own>(
  { input, survey, output, batches, traces, setWords }: OpenTraces,
  { task, setup: own, threads, side }: SharedWork<Own>,
  before: Float32Array,
  after: Float32Array,
  context: Context,
): Promise<number> {
  const frame: TraceFrame = { from: input.layout, to: output.layout, sideLength: side?.length ?? 0 };
  const perPiece = Math.max(1, Math.min(traces ?? Infinity, Math.floor(PIECE_BYTES / pieceBytes(frame, 1))));
  const trace = new MappedTrace(survey);
  const mark = output.word('StaCor');
  let counted = 0;

  const jobFor = (read: Batch, first: number, count: number): PoolJob<number, number> => ({
    async pack(buffer) {
      const made = await output.carry(read, first, count, buffer);
      const parts = partsOf(frame, count, buffer);
      clearPadding(made, output.layout);
      copyBytes(read.bytes, first * read.stride, parts.input.bytes, 0, count * read.stride);
      trace.batch = read;
      for (let i = 0; i < count; i++) {
        trace.index = first + i;
        setWords?.(made, i, trace);
        const kept = side?.fill(trace, parts.sideOf(i)) ?? true;
        parts.starts[i] = kept ? trace.start : NaN;
        if (!kept) mark(made, i, DEAD);
      }
      return count;
    },
    deliver(buffer, result) {
      counted += result;
      return output.write(output.batchIn(buffer, count));
    },
  });

  const setup = setupOf(own, frame);
  const settings = {
    bytes: pieceBytes(frame, perPiece),
    assignment: setup && { task: task.name, setup },
    threads,
    most: MOST_THREADS,
    pieces: traces && Math.ceil(traces / perPiece),
  };
  const work = overTraces(frame, task.compute(own), before, after);
  context.report.counts.threads = await WorkerPool.run(work, settings, context, async (pool) => {
    for await (const read of batches) {
      await side?.prepare?.(read);
      const size = Math.ceil(read.count / Math.ceil(read.count / perPiece));
      for (let first = 0; first < read.count; first += size)
        await pool.submit(jobFor(read, first, Math.min(size, read.count - first)));
    }
  });
  return counted;
}

/** Writes a trace for each of the input's, with its header. Gives the count of traces for which a task said true. */
export async function mapTraces<Own>(
  input: TraceReader,
  destination: Destination,
  { words, ...mapping }: Mapping & { words?: HeaderChange },
  context: Context,
  work: TraceFunction | SharedWork<Own>,
): Promise<number> {
  const opened = await openMapping(input, destination, mapping, context);
  const open = { ...opened, setWords: words?.(opened.output) };
  const [before, after] = [input, open.output].map(({ layout }) => allocateSamples(layout.sampleCount));
  try {
    const counted = await (typeof work === 'function'
      ? onThisThread(open, work, before, after)
      : onThreads(open, work, before, after, context));
    await open.output.close();
    context.report.counts.traces = open.output.count;
    return counted;
  } finally {
    [before, after].forEach(release);
  }
}
