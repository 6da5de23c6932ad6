// Several pipes read together. Their writer may be stuck on any of them, so while one is awaited, all are drained.
import { constants, openSync, statSync } from 'node:fs';
import type { Socket } from 'node:net';
import { fileError } from '../core/errors';
import { SpillBuffer } from '../core/spill-buffer';
import { Source } from '../streams/source';
import { gunzip, isGzip } from './gzip';

/** What each pipe may hold in memory; enough for parts that arrive in step never to touch the disk. */
const MEMORY_BYTES = 4 * 2 ** 20;

export function isNamedPipe(path: string): boolean {
  try {
    return process.platform !== 'win32' && statSync(path).isFIFO();
  } catch {
    return false;
  }
}

/** Bytes that have arrived and not yet been asked for. */
class Backlog {
  readonly bytes: SpillBuffer = new SpillBuffer(MEMORY_BYTES);
  #taken: number = 0;

  get length(): number {
    return this.bytes.length - this.#taken;
  }

  add(chunk: Buffer): void {
    const full = this.bytes.length + chunk.length > MEMORY_BYTES;
    if ((full || this.length === 0) && this.bytes.dropStart(this.#taken)) this.#taken = 0;
    this.bytes.append(chunk);
  }

  take(into: Uint8Array, at: number, length: number): number {
    const bytes = this.bytes.readSync(into, at, length, this.#taken);
    this.#taken += bytes;
    return bytes;
  }
}

export class PipeGroup {
  readonly #pipes: { socket: Socket; backlog: Backlog }[] = [];
  readonly #sources: Source[] = [];
  readonly #waiting = new Set<() => void>();
  #failure?: unknown;

  /** Does not wait for the writer, but reading does; so add all the pipes before reading any. */
  async add(path: string): Promise<() => Promise<Source>> {
    const { Socket } = await import('node:net');
    const name = path === '-' ? 'standard input' : path;
    let socket: Socket;
    try {
      const fd = path === '-' ? 0 : openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
      socket = new Socket({ fd, readable: true, writable: false });
    } catch (error) {
      throw fileError(error, 'open it', name);
    }
    const backlog = new Backlog();
    this.#pipes.push({ socket, backlog });
    socket.on('data', (chunk: Buffer) => {
      try {
        backlog.add(chunk);
      } catch (error) {
        socket.destroy(error as Error);
      }
      if (this.#waiting.size === 0 && backlog.length >= MEMORY_BYTES / 2) socket.pause();
      this.#wake();
    });
    socket.on('end', () => this.#wake());
    socket.on('error', (error) => {
      this.#failure ??= fileError(error, 'read it', name);
      this.#wake();
    });
    const raw = new Source(name, async (into, at, length) => {
      while (backlog.length === 0 && !socket.readableEnded && !this.#failure) await this.#arrival();
      if (this.#failure) throw this.#failure;
      return backlog.take(into, at, length);
    });
    return async () => {
      const source = (await isGzip(raw)) ? await gunzip(raw) : raw;
      this.#sources.push(source);
      return source;
    };
  }

  close(): void {
    for (const source of this.#sources) source.close();
    for (const { socket, backlog } of this.#pipes) {
      socket.destroy();
      backlog.bytes.close();
    }
  }

  #arrival(): Promise<void> {
    for (const { socket } of this.#pipes) socket.resume();
    return new Promise((resolve) => this.#waiting.add(resolve));
  }

  #wake(): void {
    for (const resolve of this.#waiting) resolve();
    this.#waiting.clear();
  }
}
