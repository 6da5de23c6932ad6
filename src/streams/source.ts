// An input's bytes, the same whether they come from a file, a pipe or gzip.
import { copyBytes, newBytes } from '../core/bytes';
import type { Opened, Probe, Traces } from '../core/codec';
import { fileError } from '../core/errors';
import { viewOf } from '../core/fields';
import type { Host } from '../core/host';
import { LOOK_AHEAD_BYTES, MAX_HEADER_BYTES } from '../core/limits';
import { platform, type Bytes, type RandomAccess, type Scratch } from '../core/platform';

/** Reads on into a buffer; 0 means the end. */
export type Pull = (into: Bytes, at: number, length: number) => Promise<number>;

export type SizedBytes = RandomAccess & { size: number };

/** How much of a pipe is read in the hope of finding its end, and so its size. */
const SIZING_BYTES = 2 ** 22;

/** Below this stride, reading everything is quicker than a system call for each header. */
export const BULK_STRIDE = 1024;

/** The same for the first headers, which are read before any code is compiled, and will soon be read again. */
const SKIMMED_STRIDE = 2 ** 13;
const SKIMMED_AT_ONCE = 64;

export class Source implements Probe {
  #file?: SizedBytes;
  #pull?: Pull;
  #scratch?: Scratch;
  /** The start of a pipe, kept so that it can be looked at and then read. */
  #ahead: Bytes = newBytes(0);
  #aheadLength: number = 0;
  #ended: boolean = false;
  /** A short pipe that lies wholly in memory. */
  #whole: boolean = false;
  /** The content, once it has been read as text. */
  text?: string;
  /** Opens a file that this one names, where there are files. */
  beside?: (path: string) => Promise<Source | undefined>;
  readonly #closers: (() => void)[] = [];

  constructor(
    readonly name: string,
    from: SizedBytes | Pull,
  ) {
    if (typeof from === 'function') this.#pull = from;
    else this.#file = from;
  }

  /** Whether it can be read in any order. */
  get seekable(): boolean {
    return this.#file !== undefined || this.#whole;
  }

  async size(): Promise<number | undefined> {
    if (this.#file) return this.#file.size;
    await this.#lookAhead(SIZING_BYTES);
    return this.#whole ? this.#aheadLength : undefined;
  }

  async read(offset: number, length: number): Promise<Bytes> {
    if (!this.#file) await this.#lookAhead(offset + length);
    const available = (this.#file?.size ?? this.#aheadLength) - offset;
    const bytes = newBytes(Math.max(0, Math.min(length, available)));
    return bytes.subarray(0, this.readSync(bytes, 0, bytes.length, offset));
  }

  async headers(offset: number, stride: number, headerBytes: number, wanted: number): Promise<Traces> {
    if (!this.#file) await this.#lookAhead(offset + (wanted - 1) * stride + headerBytes);
    const available = (this.#file?.size ?? this.#aheadLength) - offset - headerBytes;
    const count = Math.max(0, Math.min(wanted, Math.floor(available / stride) + 1));
    const step = stride < BULK_STRIDE ? stride : headerBytes;
    // A spare zeroed header lets a caller ask about "the first trace" of an input that has none.
    const bytes = newBytes(Math.max(count, 1) * step);
    if (step === stride && count > 0) this.readSync(bytes, 0, count * step, offset);
    else if (stride <= SKIMMED_STRIDE) this.#skim(bytes, offset, stride, step, count);
    else for (let i = 0; i < count; i++) this.readSync(bytes, i * step, step, offset + i * stride);
    return { bytes, view: viewOf(bytes), stride: step, count };
  }

  /** Of a pipe, only what has been looked at. */
  readSync(into: Bytes, at: number, length: number, offset: number): number {
    if (!this.#file) {
      return offset < this.#aheadLength
        ? copyBytes(this.#ahead, offset, into, at, Math.min(length, this.#aheadLength - offset))
        : 0;
    }
    try {
      return this.#file.readSync(into, at, length, offset);
    } catch (error) {
      throw fileError(error, 'read it', this.name);
    }
  }

  /** Short only at the end. A pipe must be asked for its bytes in order. */
  async fill(into: Bytes, length: number, offset: number): Promise<number> {
    let done = this.#file ? 0 : this.readSync(into, 0, length, offset);
    for (let bytes = -1; done < length && bytes !== 0; done += bytes) {
      bytes = await this.#readOn(into, done, length - done, offset + done);
    }
    return done;
  }

  /** Copies a pipe that has only been looked at to disk, after which it is a file. */
  async spool(host: Host): Promise<void> {
    await this.size();
    if (this.seekable) return;
    const scratch = platform.scratch();
    this.#scratch = scratch;
    const progress = host.progress('spooling');
    const buffer = newBytes(2 ** 20);
    let size = 0;
    for (let bytes = -1; bytes !== 0; size += bytes) {
      bytes = await this.fill(buffer, buffer.length, size);
      scratch.write(buffer.subarray(0, bytes), size);
      progress(size + bytes);
    }
    this.#file = { ...scratch, size };
    this.#ahead = newBytes(0);
  }

  /** Another view of this input, which is closed with it. */
  derive(from: NonNullable<Opened['traceBytes']>): Source {
    const made = new Source(this.name, from);
    this.#closers.push(() => {
      made.close();
      from.close?.();
    });
    return made;
  }

  close(): void {
    for (const close of this.#closers.splice(0)) close();
    this.#scratch?.close();
    this.#scratch = undefined;
  }

  #skim(into: Bytes, offset: number, stride: number, width: number, count: number): void {
    const chunk = newBytes(SKIMMED_AT_ONCE * stride);
    for (let first = 0; first < count; first += SKIMMED_AT_ONCE) {
      const traces = Math.min(SKIMMED_AT_ONCE, count - first);
      this.readSync(chunk, 0, (traces - 1) * stride + width, offset + first * stride);
      for (let i = 1; i < traces; i++) chunk.copyWithin(i * width, i * stride, i * stride + width);
      copyBytes(chunk, 0, into, first * width, traces * width);
    }
  }

  async #readOn(into: Bytes, at: number, length: number, offset: number): Promise<number> {
    try {
      const file = this.#file;
      if (file)
        return await (file.read?.(into, at, length, offset) ??
          platform.pause().then(() => file.readSync(into, at, length, offset)));
      const bytes = this.#ended || !this.#pull ? 0 : await this.#pull(into, at, length);
      this.#ended = bytes === 0;
      return bytes;
    } catch (error) {
      throw fileError(error, 'read it', this.name);
    }
  }

  async #lookAhead(wanted: number): Promise<void> {
    const limit = LOOK_AHEAD_BYTES + MAX_HEADER_BYTES;
    // Pages of this that are never touched cost no memory.
    if (this.#ahead.length === 0) this.#ahead = newBytes(limit);
    while (!this.#ended && this.#aheadLength < Math.min(wanted, limit)) {
      const length = Math.min(limit - this.#aheadLength, 2 ** 20);
      this.#aheadLength += await this.#readOn(this.#ahead, this.#aheadLength, length, this.#aheadLength);
      this.#whole = this.#ended;
    }
  }
}

/** Bytes that are in memory already. */
export function sourceOfBytes(name: string, bytes: Uint8Array): Source {
  return new Source(name, {
    size: bytes.length,
    readSync: (into, at, length, position) => copyBytes(bytes, position, into, at, length),
  });
}

/** Bytes that come in pieces, which read like a pipe. `next` gives undefined at the end. */
export function sourceOfPieces(name: string, next: () => Promise<Uint8Array | undefined>): Source {
  let held: Uint8Array | undefined = new Uint8Array(0);
  return new Source(name, async (into, at, length) => {
    while (held?.length === 0) held = await next();
    const bytes = held ? copyBytes(held, 0, into, at, length) : 0;
    held = held?.subarray(bytes);
    return bytes;
  });
}
