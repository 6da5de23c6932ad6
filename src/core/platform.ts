// The little that the portable layers need from their surroundings. src/node/platform.ts puts Node's own in its place.
import type { Threads } from './task';

/** @public Node adds `bytes: Buffer` here, since that is what its plugins are handed. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface PlatformTypes {}

export type Bytes = PlatformTypes extends { bytes: infer Own extends Uint8Array } ? Own : Uint8Array;

/** Bytes that can be read in any order. Reads are short only at the end. */
export interface RandomAccess {
  readSync(into: Uint8Array, at: number, length: number, position: number): number;
  /** The same without holding up the caller, where that is possible; it may be short anywhere. */
  read?(into: Uint8Array, at: number, length: number, position: number): Promise<number>;
}

/** Room for what does not fit in memory. */
export interface Scratch extends RandomAccess {
  /** By which another thread opens the same bytes. */
  readonly handle?: number;
  write(bytes: Uint8Array, position: number): void;
  close(): void;
}

export interface Platform {
  view(buffer: ArrayBufferLike, offset: number, length: number): Bytes;
  scratch(handle?: number): Scratch;
  /** Gives signals, timers and the progress line a turn. */
  pause(): Promise<void>;
  /** Where there are any. */
  threads?(): Promise<Threads>;
}

/** Without a disk, scratch space is memory that grows. */
function memoryScratch(): Scratch {
  let held = new Uint8Array(0);
  let size = 0;
  return {
    write(bytes, position) {
      size = Math.max(size, position + bytes.length);
      if (size > held.length) {
        const larger = new Uint8Array(Math.ceil(1.5 * size));
        larger.set(held);
        held = larger;
      }
      held.set(bytes, position);
    },
    readSync(into, at, length, position) {
      const part = held.subarray(position, Math.min(position + length, size));
      into.set(part, at);
      return part.length;
    },
    close() {
      held = new Uint8Array(0);
    },
  };
}

export const platform: Platform = {
  view: (buffer, offset, length) => new Uint8Array(buffer, offset, length) as Bytes,
  scratch: memoryScratch,
  pause: () => new Promise((resolve) => setTimeout(resolve)),
};
