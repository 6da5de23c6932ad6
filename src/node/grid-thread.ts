import { Worker } from 'node:worker_threads';
import { workers } from '#embedded';
import type { GriddingJob, GriddingTally, TraceForm } from '../geophysics/gridding/gridder';
import { WEIGHTING_KERNELS, type Weighting } from '../kernels/weights/weightings';

export interface WorkerSetup {
  job: Omit<GriddingJob, 'weighting'>;
  weighting: Omit<Weighting, 'kernel'>;
  /** A function cannot be sent to a thread, so only the built-in kernels run there. */
  kernel: number;
  form: TraceForm;
}

/** Successive cells, and room for their traces. It has a tally once they are there. */
export interface Piece {
  first: number;
  count: number;
  buffer: ArrayBuffer;
  tally?: GriddingTally;
}

/** One piece to work on, and two so that the thread never waits for the next. */
const PIECES_IN_HAND = 3;

/** A worker thread that fills pieces. Should it fail, its pieces come back without a tally. */
export class GridThread {
  readonly started: Promise<unknown>;
  readonly #worker: Worker;
  readonly #waiting: ((filled?: Piece) => void)[] = [];
  #ready: boolean = false;

  constructor(
    { weighting: { kernel, ...weighting }, ...job }: GriddingJob,
    form: TraceForm,
    onFailure: (why: Error) => void,
  ) {
    const workerData: WorkerSetup = { job, weighting, kernel: WEIGHTING_KERNELS.indexOf(kernel), form };
    // Its own stdout, because joining it to ours would make a pipe non-blocking.
    const resourceLimits = { maxYoungGenerationSizeMb: 4 };
    this.#worker = new Worker(workers.gridder, { eval: true, workerData, resourceLimits, stdout: true, stderr: true });
    this.started = new Promise((resolve) => this.#worker.once('message', resolve).once('exit', resolve));
    this.#worker.on('message', (piece?: Piece) => (piece ? this.#waiting.shift()?.(piece) : (this.#ready = true)));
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
