// Whole reads and writes on file descriptors, including ones that another program left non-blocking.
import { closeSync, openSync, read, readSync, unlinkSync, writeSync, writev } from 'node:fs';
import { join } from 'node:path';
import { errorCode, fileError } from '../core/errors';

// Few runs need the module, and all would pay for loading it.
const tmpdir = (): string => process.getBuiltinModule('node:os').tmpdir();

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
  into: Buffer,
  at: number,
  length: number,
  position: number | null,
): Promise<number> {
  return whenReady((done) => read(fd, into, at, length, position, done));
}

/** Short only at the end of the file. */
export function readFullySync(fd: number, into: Buffer, at: number, length: number, position: number): number {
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

/** A file in TMPDIR that has no name, so that not even a kill leaves it behind. */
export class Scratch {
  readonly fd: number;

  constructor() {
    const path = join(tmpdir(), `usp-${uniqueSuffix()}.tmp`);
    try {
      this.fd = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
    } catch (error) {
      throw Scratch.explain(error);
    }
  }

  static explain(error: unknown): unknown {
    return fileError(error, 'keep a temporary copy there (TMPDIR chooses the folder)', tmpdir());
  }

  async write(bytes: Uint8Array | Uint8Array[], position: number): Promise<void> {
    await writeFully(this.fd, [bytes].flat(), position).catch((error) => Promise.reject(Scratch.explain(error)));
  }

  close(): void {
    closeSync(this.fd);
  }
}
