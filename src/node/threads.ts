import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { workers } from '#workers';
import type { Answer, Assignment, Thread, Threads } from '../core/task';
import { spareAddressSpace } from './address-space';

/** A thread's code, stack, heap and share of malloc, and what this thread may yet need. */
const ADDRESS_BYTES = { thread: 2 ** 28, reserve: 2 ** 29 };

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

class NodeThread implements Thread {
  readonly started: Promise<unknown>;
  readonly #worker: Worker;
  readonly #waiting: ((answer?: Answer) => void)[] = [];
  #ready: boolean = false;

  constructor({ task, setup: workerData }: Assignment, onFailure: (why: Error) => void) {
    const resourceLimits = { maxYoungGenerationSizeMb: 4, codeRangeSizeMb: 32 };
    // Its own stdout, because joining it to ours would make a pipe non-blocking.
    this.#worker = withoutBackgroundCompiler(
      () => new Worker(workers[task], { eval: true, workerData, resourceLimits, stdout: true, stderr: true }),
    );
    this.started = new Promise((resolve) => this.#worker.once('message', resolve).once('exit', resolve));
    this.#worker.on('message', (answer?: Answer) => {
      if (answer) this.#waiting.shift()?.(answer);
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

  run(piece: unknown, buffer: ArrayBuffer): Promise<Answer | undefined> {
    // Moved and not shared, since V8 copies into shared memory a byte at a time unless the two ends are aligned.
    this.#worker.postMessage({ piece, buffer }, [buffer]);
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }
}

export const nodeThreads = (): Threads => ({
  cores: availableParallelism(),
  most: 1 + Math.max(0, Math.floor((spareAddressSpace() - ADDRESS_BYTES.reserve) / ADDRESS_BYTES.thread)),
  start: (assignment, onFailure) => new NodeThread(assignment, onFailure),
});
