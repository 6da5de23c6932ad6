import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { workers } from '#workers';
import type { GriddingJob, GriddingMethod, TraceForm } from '../geophysics/gridding/gridder';
import { GRIDDING_KERNELS } from '../kernels/gridding-kernels';
import type { GridWorker, Piece, Threads } from '../programs/vi3d/worker-pool';

export interface WorkerSetup {
  job: Omit<GriddingJob, 'method' | 'messages'>;
  method: Omit<GriddingMethod, 'kernel'>;
  /** A function cannot be sent to a thread, so only the built-in kernels run there. */
  kernel: number;
  form: TraceForm;
}

/** One piece to work on, and two so that the thread never waits for the next. */
const PIECES_IN_HAND = 3;

let starting: number = 0;

/**
 * Node 20 aborts the process if a thread ends while V8 is optimising its code in the background.
 * V8 reads this flag as a thread starts, so running threads keep their compiler, and later ones get it back.
 */
function withoutBackgroundCompiler(start: () => Worker): Worker {
  const restore = (): void => {
    if (--starting === 0) setFlagsFromString('--concurrent-recompilation');
  };
  if (starting++ === 0) setFlagsFromString('--no-concurrent-recompilation');
  try {
    const worker = start();
    void new Promise((resolve) => worker.once('online', resolve).once('exit', resolve)).then(restore);
    return worker;
  } catch (error) {
    restore();
    throw error;
  }
}

class GridThread implements GridWorker {
  readonly started: Promise<unknown>;
  readonly #worker: Worker;
  readonly #waiting: ((filled?: Piece) => void)[] = [];
  #ready: boolean = false;

  constructor(
    { method: { kernel, ...method }, controls, index, grid, places }: GriddingJob,
    form: TraceForm,
    onFailure: (why: Error) => void,
  ) {
    const workerData: WorkerSetup = {
      job: { controls, index, grid, places },
      method,
      kernel: GRIDDING_KERNELS.indexOf(kernel),
      form,
    };
    // Its own stdout, because joining it to ours would make a pipe non-blocking.
    const resourceLimits = { maxYoungGenerationSizeMb: 4 };
    this.#worker = withoutBackgroundCompiler(
      () => new Worker(workers.gridder, { eval: true, workerData, resourceLimits, stdout: true, stderr: true }),
    );
    this.started = new Promise((resolve) => this.#worker.once('message', resolve).once('exit', resolve));
    this.#worker.on('message', (piece?: Piece) => {
      if (piece) this.#waiting.shift()?.(piece);
      else this.#ready = true;
    });
    this.#worker.on('error', onFailure).on('exit', () => {
      this.#ready = false;
      for (const resolve of this.#waiting.splice(0)) resolve();
    });
  }

  get free(): boolean {
    return this.#ready && this.#waiting.length < PIECES_IN_HAND;
  }

  async fill(piece: Piece): Promise<void> {
    const { byteLength } = piece.buffer;
    this.#worker.postMessage(piece, [piece.buffer]);
    const filled = await new Promise<Piece | undefined>((resolve) => this.#waiting.push(resolve));
    Object.assign(piece, filled ?? { buffer: new ArrayBuffer(byteLength) });
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }
}

export const nodeThreads = (): Threads => ({
  cores: availableParallelism(),
  start: (job, form, onFailure) => new GridThread(job, form, onFailure),
});
