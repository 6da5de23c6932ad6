// Whole reads and writes on file descriptors, including ones that another program left non-blocking.
import { read, readSync, writeSync, writev } from 'node:fs';
import { errorCode } from '../core/errors';
import type { RandomAccess } from '../core/platform';

type Done = (error: Error | null, bytes: number) => void;

async function whenReady(attempt: (done: Done) => void): Promise<number> {
  for (let tries = 0; ; tries++) {
    try {
      return await new Promise((resolve, reject) =>
        attempt((error, bytes) => (error ? reject(error) : resolve(bytes))),
      );
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if (errorCode(error) === 'EOF') return 0;
      if (errorCode(error) !== 'EAGAIN') throw error;
      if (tries > 8) await new Promise((resolve) => setTimeout(resolve, Math.min(tries - 8, 20)));
    }
  }
}

/** One read; 0 means the end. A null position reads on from where the descriptor stands. */
export function readSome(
  fd: number,
  into: Uint8Array,
  at: number,
  length: number,
  position: number | null,
): Promise<number> {
  return whenReady((done) => read(fd, into, at, length, position, done));
}

/** Short only at the end of the file. */
function readFullySync(fd: number, into: Uint8Array, at: number, length: number, position: number): number {
  let done = 0;
  for (let bytes = -1; done < length && bytes !== 0; done += bytes) {
    bytes = readSync(fd, into, at + done, length - done, position + done);
  }
  return done;
}

export async function writeFully(fd: number, parts: readonly Uint8Array[], position?: number): Promise<void> {
  let left = parts.filter((part) => part.length > 0);
  for (let at = position; left.length > 0;) {
    let bytes = await whenReady((done) => writev(fd, left, at ?? (null as unknown as number), done));
    if (bytes === left.reduce((sum, { length }) => sum + length, 0)) return;
    if (at !== undefined) at += bytes;
    left = left.flatMap((part) => {
      const used = Math.min(bytes, part.length);
      bytes -= used;
      return used < part.length ? [part.subarray(used)] : [];
    });
  }
}

export function writeFullySync(fd: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(fd, bytes, done, bytes.length - done, position === undefined ? null : position + done);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

export function uniqueSuffix(): string {
  return `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
}

export function fileAccess(fd: number): RandomAccess {
  return {
    readSync: (into, at, length, position) => readFullySync(fd, into, at, length, position),
    read: (into, at, length, position) => readSome(fd, into, at, length, position),
  };
}
