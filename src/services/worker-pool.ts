// Shares pieces of work between this thread and others, and delivers them in order.
import { UspError } from '../core/errors';
import type { Messages } from '../core/host';
import { platform } from '../core/platform';
import type { Answer, Assignment, Thread, Threads, Work } from '../core/task';
import { hasArena } from '../kernels/wasm';

export interface PoolSettings {
  /** Of each piece's buffer. */
  bytes: number;
  /** How another thread does the same work. Without it, this one does it all. */
  assignment?: Assignment;
  /** The user's count, with this thread. By default, others start as the work proves worth it. */
  threads?: number;
  /** The most that start by default. */
  most?: number;
  /** How many pieces there will be, if that is known. */
  pieces?: number;
}

export interface PoolJob<Piece, Result> {
  /** Puts the piece's input in the buffer. */
  pack(buffer: ArrayBuffer): Piece | Promise<Piece>;
  /** The buffer stays valid until the next delivery has ended, so it can be written meanwhile. */
  deliver(buffer: ArrayBuffer, result: Result, elsewhere: boolean): void | Promise<void>;
  /** The piece reads nothing from its buffer, so it survives the death of a thread. */
  repeatable?: boolean;
}

interface Entry<Piece, Result> {
  job: PoolJob<Piece, Result>;
  piece: Piece;
  elsewhere: boolean;
  answer?: Answer;
  /** Set while another thread has the piece. */
  pending?: Promise<void>;
}

/** A thread earns its start if it is left this much work, in ms. */
const WORTH_A_THREAD = 150;
/** A run that computes for less of its time than this is waiting for its input or output. */
const BUSY_SHARE = 0.3;

export class WorkerPool<Piece, Result> {
  readonly #others: Thread[] = [];
  readonly #queue: Entry<Piece, Result>[] = [];
  readonly #spare: ArrayBuffer[] = [];
  #delivered?: ArrayBuffer;
  #offered?: Threads;
  #submitted: number = 0;
  /** Of the pieces that were done here: their count, and their total and least time. */
  readonly #timed = { count: 0, total: 0, least: Infinity, since: performance.now() };

  private constructor(
    private readonly work: Work<Piece, Result>,
    private readonly settings: PoolSettings,
    private readonly messages: Messages,
  ) {}

  /** `feed` submits the pieces. Gives the count of threads that were used, once all are delivered. */
  static async run<Piece, Result>(
    work: Work<Piece, Result>,
    settings: PoolSettings,
    messages: Messages,
    feed: (pool: WorkerPool<Piece, Result>) => Promise<void>,
  ): Promise<number> {
    const pool = new WorkerPool(work, settings, messages);
    try {
      await pool.#grow(Math.min(settings.threads ?? 1, settings.pieces ?? Infinity));
      await Promise.all(pool.#others.map(({ started }) => started));
      await feed(pool);
      await pool.#deliverDownTo(0);
      return pool.#others.length + 1;
    } finally {
      await Promise.all(pool.#others.map((thread) => thread.stop()));
    }
  }

  async submit(job: PoolJob<Piece, Result>): Promise<void> {
    const buffer = this.#spare.pop() ?? new ArrayBuffer(this.settings.bytes);
    const piece = await job.pack(buffer);
    const thread = this.#others.find(({ free }) => free);
    const entry: Entry<Piece, Result> = { job, piece, elsewhere: thread !== undefined };
    this.#queue.push(entry);
    this.#submitted++;
    if (thread) {
      entry.pending = thread
        .run(piece, buffer)
        .then((answer) => void Object.assign(entry, { answer, pending: undefined }));
    } else {
      entry.answer = this.#doHere(piece, buffer);
      if (this.settings.threads === undefined) await this.#grow(this.#threadsWorthUsing());
      // Lets the others' answers in.
      if (this.#others.length > 0) await platform.pause();
    }
    await this.#deliverDownTo(3 + 3 * this.#others.length);
  }

  #doHere(piece: Piece, buffer: ArrayBuffer): Answer {
    const began = performance.now();
    const result = this.work(piece, buffer);
    const time = performance.now() - began;
    this.#timed.count++;
    this.#timed.total += time;
    this.#timed.least = Math.min(this.#timed.least, time);
    return { buffer, result };
  }

  /** Delivers whatever is ready, and waits until no more than `left` pieces remain. */
  async #deliverDownTo(left: number): Promise<void> {
    while (this.#queue.length > left || (this.#queue.length > 0 && !this.#queue[0].pending)) {
      await this.#queue[0].pending;
      const { job, piece, elsewhere, answer } = this.#queue.shift() as Entry<Piece, Result>;
      if (!answer && !job.repeatable)
        throw new UspError('a thread stopped in the middle of its work', { hint: 'Run it again with @{threads=1}.' });
      const done =
        answer && !answer.failed ? answer : this.#doHere(piece, answer?.buffer ?? new ArrayBuffer(this.settings.bytes));
      await job.deliver(done.buffer, done.result as Result, elsewhere && done === answer);
      if (this.#delivered) this.#spare.push(this.#delivered);
      this.#delivered = done.buffer;
    }
  }

  #threadsWorthUsing(): number {
    const { count, total, least, since } = this.#timed;
    const { pieces, most = Infinity } = this.settings;
    // The first pieces are slow, as their code is still being compiled. Where address space is too short for
    // WebAssembly, a new thread could abort the process.
    if (count < 4 || total < BUSY_SHARE * (performance.now() - since) || !hasArena()) return 1;
    const ahead = pieces === undefined ? total : least * (pieces - this.#submitted);
    return Math.min(Math.floor(ahead / WORTH_A_THREAD), 2 * (this.#others.length + 1), most, this.#offered?.cores ?? 2);
  }

  async #grow(count: number): Promise<void> {
    const { assignment, threads } = this.settings;
    if (!assignment || !platform.threads || count <= this.#others.length + 1) return;
    this.#offered ??= await platform.threads();
    const failed = ({ message }: Error): void =>
      this.messages.warn(`a thread stopped (${message}), so the others do its work`);
    const { cores, most = Infinity } = this.#offered;
    if (threads !== undefined && count > most)
      this.messages.note(
        `the limit on virtual memory (ulimit -v) leaves room for only ${most} of the ${count} threads`,
      );
    while (this.#others.length + 1 < Math.min(count, threads ?? cores, most))
      this.#others.push(this.#offered.start(assignment, failed));
  }
}
