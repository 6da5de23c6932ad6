// An output's bytes: a file that appears whole or not at all, or a stream that is written straight through.
import {
  closeSync,
  fchmodSync,
  fsync,
  ftruncateSync,
  linkSync,
  openSync,
  renameSync,
  statfsSync,
  unlinkSync,
  type BigIntStats,
  type Stats,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ClosedPipe, errorCode, fileError, UspError } from '../core/errors';
import { formatBytes } from '../core/numbers';
import type { Sink } from '../streams/sink';
import { uniqueSuffix, writeFully } from './descriptors';

function writeError(error: unknown, name: string): unknown {
  return ['EPIPE', 'ECONNRESET'].includes(errorCode(error) ?? '')
    ? new ClosedPipe(error)
    : fileError(error, 'write it', name);
}

export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function checkSpace(folder: string, bytes: number, name: string): void {
  const disk = attempt(() => statfsSync(folder));
  // Some network file systems report no size at all.
  if (!disk || disk.blocks === 0) return;
  const free = disk.bavail * disk.bsize;
  if (bytes <= free) return;
  throw new UspError(`the output needs ${formatBytes(bytes)}, but the disk has ${formatBytes(free)} free`, {
    where: name,
    hint: 'Check the sizes that were asked for, or choose another disk.',
  });
}

/** Written under a temporary name beside `target`, then renamed over it. */
export class AtomicFile implements Sink {
  readonly isPipe: boolean = false;
  readonly #temporary: string;
  readonly #replaces: boolean;
  #earlier?: string;
  #fd?: number;

  constructor(
    readonly name: string,
    private readonly target: string,
    existing: BigIntStats | undefined,
    private readonly flushes: boolean,
  ) {
    this.#temporary = join(dirname(target), `.${basename(target).slice(0, 48)}.${uniqueSuffix()}.tmp`);
    const fd = openSync(this.#temporary, 'wx');
    this.#fd = fd;
    this.#replaces = existing !== undefined;
    if (existing) attempt(() => fchmodSync(fd, Number(existing.mode) & 0o777));
  }

  write(...parts: Uint8Array[]): Promise<void> {
    return this.#send(parts);
  }

  rewriteStart(bytes: Uint8Array): Promise<void> {
    return this.#send([bytes], 0);
  }

  reserve(bytes: number): void {
    checkSpace(dirname(this.target), bytes, this.name);
  }

  async finish(): Promise<void> {
    // Without this, a power cut after the rename could leave neither the earlier file nor the new one.
    const fd = this.#fd;
    const failure =
      this.#replaces && this.flushes && fd !== undefined && (await new Promise((resolve) => fsync(fd, resolve)));
    if (failure && !['EINVAL', 'ENOTSUP', 'ENOSYS'].includes(errorCode(failure) ?? ''))
      throw writeError(failure, this.name);
    // A network file system may report a full disk only on closing.
    this.#explained(() => this.#close());
  }

  commit(): void {
    this.#explained(() => renameSync(this.#temporary, this.target));
  }

  /** Commits in a way that `undo` can take back, by keeping the earlier file under another name. */
  commitForNow(): void {
    const earlier = `${this.#temporary}.old`;
    this.#explained(() => {
      if (!this.#replaces) return;
      try {
        linkSync(this.target, earlier);
      } catch {
        // Some file systems have no links.
        renameSync(this.target, earlier);
      }
      this.#earlier = earlier;
    });
    try {
      this.commit();
    } catch (error) {
      if (this.#earlier) this.undo();
      throw error;
    }
  }

  undo(): void {
    const earlier = this.#earlier;
    attempt(() => (earlier ? renameSync(earlier, this.target) : unlinkSync(this.target)));
    this.forgetEarlier();
  }

  forgetEarlier(): void {
    const earlier = this.#earlier;
    if (earlier) attempt(() => unlinkSync(earlier));
  }

  abort(): void {
    attempt(() => this.#close());
    attempt(() => unlinkSync(this.#temporary));
  }

  #send(parts: Uint8Array[], position?: number): Promise<void> {
    if (this.#fd === undefined) return Promise.reject(new UspError('it is already closed', { where: this.name }));
    return writeFully(this.#fd, parts, position).catch((error) => Promise.reject(writeError(error, this.name)));
  }

  #close(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    if (fd !== undefined) closeSync(fd);
  }

  #explained(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw writeError(error, this.name);
    }
  }
}

/**
 * Standard output, a FIFO or a device. A binary stream's last byte is held back until the run has succeeded: SEG-Y and SU carry
 * no count, so a failure must end the stream inside a trace for the next program to notice.
 */
export class StreamSink implements Sink {
  readonly isPipe: boolean;
  #held: Uint8Array = new Uint8Array(0);
  #started: boolean = false;

  constructor(
    readonly name: string,
    private readonly fd: number,
    private readonly stats: Stats,
    private readonly content: 'binary' | 'text',
  ) {
    this.isPipe = stats.isFIFO() || stats.isSocket();
  }

  async write(...parts: Uint8Array[]): Promise<void> {
    // A missing newline tells nobody anything, and a message would be printed in its place.
    if (this.content === 'text') return this.#send(parts);
    const last = parts.findLastIndex(({ length }) => length > 0);
    if (last < 0) return;
    const earlier = this.#held;
    this.#held = Uint8Array.from(parts[last].subarray(-1));
    await this.#send([earlier, ...parts.slice(0, last), parts[last].subarray(0, -1)]);
  }

  reserve(bytes: number): void {
    if (this.stats.isFile()) checkSpace(`/dev/fd/${this.fd}`, bytes, this.name);
  }

  async finish(): Promise<void> {
    await this.#send([this.#held]);
    this.#held = new Uint8Array(0);
  }

  commit(): void {
    if (this.fd > 2) attempt(() => closeSync(this.fd));
  }

  /** With `> file`, the file goes back to the length it had. */
  abort(): void {
    if (this.#started && this.stats.isFile()) attempt(() => ftruncateSync(this.fd, this.stats.size));
    this.commit();
  }

  #send(parts: Uint8Array[]): Promise<void> {
    this.#started = true;
    return writeFully(this.fd, parts).catch((error) => Promise.reject(writeError(error, this.name)));
  }
}
