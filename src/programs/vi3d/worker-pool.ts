// Shares a run of cells between this thread and any workers, and gives the traces back in order.
import { platform, type Bytes } from '../../core/platform';
import type { Gridder, GriddingJob, GriddingTally, TraceForm } from '../../geophysics/gridding/gridder';

/** Successive cells, and room for their traces. It has a tally once they are there. */
export interface Piece {
  first: number;
  count: number;
  buffer: ArrayBuffer;
  tally?: GriddingTally;
}

/** A thread that fills pieces. Should it fail, its pieces come back without a tally. */
export interface GridWorker {
  readonly started: Promise<unknown>;
  readonly free: boolean;
  fill(piece: Piece): Promise<void>;
  stop(): Promise<void>;
}

/** Where the platform has threads. */
export interface Threads {
  cores: number;
  start(job: GriddingJob, form: TraceForm, onFailure: (why: Error) => void): GridWorker;
}

interface Queued {
  piece: Piece;
  /** Set while a worker has the piece. */
  pending?: Promise<void>;
}

export class WorkerPool {
  /** May be added to at any time. */
  readonly threads: GridWorker[] = [];
  cellsFromWorkers: number = 0;
  readonly #queue: Queued[] = [];
  readonly #spare: ArrayBuffer[] = [];
  /** What the last two calls of `fill` gave out of the pool's own. */
  readonly #lent: (ArrayBuffer | undefined)[] = [undefined, undefined];
  #next: number;

  constructor(
    private readonly gridder: Gridder,
    private readonly cells: { first: number; end: number; perPiece: number; stride: number },
  ) {
    this.#next = cells.first;
  }

  /**
   * The next `perPiece` traces, or as many as remain: in `target`, or where they lie already if they were made ahead.
   * Those stay valid through one more call, during which they can be written.
   */
  async fill(target: Bytes): Promise<{ bytes: Bytes; tally: GriddingTally }> {
    const done = this.#lent.shift();
    if (done) this.#spare.push(done);
    if (this.#queue.length === 0) {
      const { first, count } = this.#claim();
      this.#deal();
      this.#lent.push(undefined);
      return { bytes: target, tally: this.gridder.fill(first, count, target) };
    }
    const [head] = this.#queue;
    for (this.#deal(); head.pending; this.#deal()) {
      if (!this.#room) await head.pending;
      else {
        // Rather than wait, work ahead; then let the workers' messages in.
        const { piece } = this.#enqueue();
        piece.tally = this.gridder.fill(piece.first, piece.count, new Uint8Array(piece.buffer));
        await platform.pause();
      }
    }
    this.#queue.shift();
    const { first, count, buffer, tally } = head.piece;
    this.#lent.push(buffer);
    const bytes = platform.view(buffer, 0, buffer.byteLength);
    return { bytes, tally: tally ?? this.gridder.fill(first, count, bytes) };
  }

  async stop(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.stop()));
  }

  get #room(): boolean {
    return this.#next < this.cells.end && this.#queue.length < 4 + 3 * this.threads.length;
  }

  #claim(): { first: number; count: number } {
    const first = this.#next;
    this.#next = Math.min(first + this.cells.perPiece, this.cells.end);
    return { first, count: this.#next - first };
  }

  #enqueue(): Queued {
    const buffer = this.#spare.pop() ?? new ArrayBuffer(this.cells.perPiece * this.cells.stride);
    const queued = { piece: { ...this.#claim(), buffer } };
    this.#queue.push(queued);
    return queued;
  }

  #deal(): void {
    for (const thread of this.threads) {
      while (thread.free && this.#room) {
        const queued = this.#enqueue();
        queued.pending = thread.fill(queued.piece).then(() => {
          if (queued.piece.tally) this.cellsFromWorkers += queued.piece.count;
          queued.pending = undefined;
        });
      }
    }
  }
}

/** In multiply-adds: starting a thread, and writing one sample. */
const COST = { thread: 4e9, write: 8 };

/** More threads would not earn their start-up, or would only wait for the output. */
export function threadsWorthUsing(cells: number, sampleCount: number, perCell: number): number {
  return Math.ceil(Math.min((cells * perCell) / COST.thread, 1 + perCell / (COST.write * (sampleCount + 64))));
}
