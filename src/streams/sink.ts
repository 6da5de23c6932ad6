import { platform } from '../core/platform';

export interface Sink {
  readonly name: string;
  /** A pipe or socket, as opposed to a file or device. */
  readonly isPipe: boolean;
  /** Appends. Wait for one write before starting the next. */
  write(...parts: Uint8Array[]): Promise<void>;
  /** Present where the start can be written again. */
  rewriteStart?(bytes: Uint8Array): Promise<void>;
  /** Refuses, before anything is written, an output that cannot fit. */
  reserve(bytes: number): void;
  /** Does all that can still fail for lack of space. */
  finish(): Promise<void>;
  /** Makes the output appear. */
  commit(): void;
  /** Takes back what it can. Never throws. */
  abort(): void;
}

/** A sink that hands each part to `take`, and has nothing to commit. */
export function memorySink(name: string, take: (part: Uint8Array) => void | Promise<void>): Sink {
  const write = async (...parts: Uint8Array[]): Promise<void> => {
    for (const part of parts) if (part.length > 0) await take(part);
    await platform.pause();
  };
  return { name, isPipe: false, write, reserve() {}, async finish() {}, commit() {}, abort() {} };
}
