// Shares the summing of a stack's cells between threads, and writes them in order.
import type { Context } from '../../core/context';
import { allocateSamples, release } from '../../kernels/wasm';
import type { TraceOrder } from '../../services/trace-order';
import { sentForm } from '../../services/trace-task';
import { WorkerPool, type PoolJob } from '../../services/worker-pool';
import type { TraceReader } from '../../streams/reader';
import { TRACE, type Cell } from './cells';
import type { Section } from './section';
import task, { runAt, runBytes, stacker, type Stacking, type TraceRun } from './stack.task';

/** Says false where there are none. */
export type VelocitiesAt = (cell: Cell, into: Float32Array) => boolean;

interface Summing {
  input: TraceReader;
  order: TraceOrder;
  stacking: Stacking;
  velocitiesAt: VelocitiesAt;
  threads?: number;
}

/** Some of a cell's traces. */
interface Part {
  cell: Cell;
  first: number;
  count: number;
  velocities: Float32Array;
}

/** A piece stays in a core's cache, and a few for each thread take little memory. */
const PIECE_BYTES = 2 ** 20;
/** More would only wait for this thread's reads. */
const MOST_THREADS = 4;

/** A cell without velocities is left empty. */
function* partsOf(cells: Iterable<Cell>, { stacking, velocitiesAt }: Summing, most: number): Generator<Part> {
  for (const found of cells) {
    const velocities = new Float32Array(stacking.moves ? stacking.velocity.count : 0);
    const cell = found.fold > 0 && velocitiesAt(found, velocities) ? found : { ...found, fold: 0 };
    for (let done = 0; done === 0 || done < cell.fold; done += most)
      yield { cell, first: cell.first + done, count: Math.min(most, cell.fold - done), velocities };
  }
}

/** Adds the runs up, and divides each sample by the count of traces that are live there. */
class Mean {
  readonly #sums: Float64Array;
  readonly #folds: Int32Array;
  readonly #samples: Float32Array;

  constructor(count: number) {
    this.#sums = new Float64Array(count);
    this.#folds = new Int32Array(count);
    this.#samples = new Float32Array(count);
  }

  add(run: TraceRun): void {
    const [sums, folds] = [this.#sums, this.#folds];
    for (let j = 0; j < sums.length; j++) {
      sums[j] += run.sums[j];
      folds[j] += run.folds[j];
    }
  }

  /** Valid until the next. */
  take(): Float32Array {
    const [sums, folds, samples] = [this.#sums, this.#folds, this.#samples];
    for (let j = 0; j < sums.length; j++) samples[j] = sums[j] / (folds[j] || 1);
    sums.fill(0);
    folds.fill(0);
    return samples;
  }
}

export async function sumCells(
  summing: Summing,
  cells: Iterable<Cell>,
  section: Section,
  context: Context,
): Promise<{ threads: number; summed: number }> {
  const { input, order, stacking, threads } = summing;
  const { stride } = input.layout;
  const most = Math.max(1, Math.floor(PIECE_BYTES / 2 / stride));
  const bytes = Math.max(PIECE_BYTES, runBytes(stacking, stride, most));
  const expected = Math.ceil(order.count / (context.shard?.parts ?? 1)) * stride;
  const progress = context.progress('stacking', expected);
  const mean = new Mean(stacking.corrected.count);
  let summed = 0;

  function* runsOf(parts: Part[], buffer: ArrayBuffer): Generator<[Part, TraceRun]> {
    let at = 0;
    for (const part of parts) {
      const run = runAt(stacking, stride, part.count, buffer, at);
      yield [part, run];
      at += run.bytes;
    }
  }
  const jobFor = (parts: Part[]): PoolJob<number[], void> => ({
    pack(buffer) {
      for (const [{ first, count, velocities }, run] of runsOf(parts, buffer)) {
        run.velocities.set(velocities);
        for (let at = 0; at < 3 * count; at++)
          run.numbers[at] = order.value(first + Math.floor(at / 3), TRACE.start + (at % 3));
        order.readSync(run.traces.bytes, 0, first, count * stride);
      }
      return parts.map(({ count }) => count);
    },
    async deliver(buffer) {
      for (const [{ cell, first, count }, run] of runsOf(parts, buffer)) {
        mean.add(run);
        summed += count;
        if (first + count === cell.first + cell.fold) await section.add(cell, mean.take());
      }
      progress(summed * stride);
    },
  });

  const form = sentForm(input.layout);
  const assignment = form && { task: task.name, setup: { stacking, form } };
  const settings = { bytes, assignment, threads, most: MOST_THREADS, pieces: Math.ceil((1.3 * expected) / bytes) + 1 };
  const before = allocateSamples(input.axis.count);
  try {
    const used = await WorkerPool.run(stacker(stacking, input.layout, before), settings, context, async (pool) => {
      let [parts, filled]: [Part[], number] = [[], 0];
      for (const part of partsOf(cells, summing, most)) {
        const size = runBytes(stacking, stride, part.count);
        if (filled + size > bytes) {
          await pool.submit(jobFor(parts));
          [parts, filled] = [[], 0];
        }
        parts.push(part);
        filled += size;
      }
      await pool.submit(jobFor(parts));
    });
    return { threads: used, summed };
  } finally {
    release(before);
  }
}
