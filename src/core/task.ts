// Work that threads can share. A function cannot be sent to a thread, so a task is known there by its file's name.

/** Does one piece. Whatever is large, going in or coming out, lies in the buffer. */
export type Work<Piece, Result> = (piece: Piece, buffer: ArrayBuffer) => Result;

/** The default export of a NAME.task.ts. The setup, the pieces and the results are plain data. */
export interface Task<Setup, Piece, Result> {
  name: string;
  prepare(setup: Setup): Work<Piece, Result>;
}

export interface Assignment {
  task: string;
  setup: unknown;
}

export interface Answer {
  buffer: ArrayBuffer;
  result?: unknown;
  /** The work threw, and left the piece to be done again where the error can be told. */
  failed?: boolean;
}

export interface Thread {
  readonly started: Promise<unknown>;
  readonly free: boolean;
  /** The buffer goes with the piece. Undefined if the thread has died with it. */
  run(piece: unknown, buffer: ArrayBuffer): Promise<Answer | undefined>;
  stop(): Promise<void>;
}

export interface Threads {
  cores: number;
  /** How many a limit on memory leaves room for, with this one. */
  most?: number;
  start(assignment: Assignment, onFailure: (why: Error) => void): Thread;
}

export const THREADS_PARAMETER = { threads: { type: 'integer', min: 1, max: 256, incidental: true } } as const;
