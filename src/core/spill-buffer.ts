import { copyBytes, SharedMemory } from './bytes';
import { platform, type RandomAccess, type Scratch } from './platform';

/** What another thread needs to read a `SpillBuffer`. */
export interface SpilledBytes {
  memory: Uint8Array;
  handle?: number;
}

/** Asking for all the memory at the start would cost every small run a garbage collection. */
const FIRST_BYTES = 4 * 2 ** 20;

/** Small pieces are gathered to this size on their way to scratch space. */
const WRITE_BYTES = 2 ** 18;

/** Bytes that are appended and then read in any order: the first `limit` in memory, and the rest in scratch space. */
export class SpillBuffer implements RandomAccess {
  length: number = 0;
  #memory: Uint8Array = new Uint8Array(0);
  #scratch?: Scratch;
  #tail?: Uint8Array;
  #unwritten: number = 0;

  /** `shared` memory can be handed to threads. */
  constructor(
    private readonly limit: number,
    private readonly shared: boolean = false,
  ) {}

  /** For reading only. The first buffer's owner closes it. */
  static from({ memory, handle }: SpilledBytes): SpillBuffer {
    const buffer = new SpillBuffer(memory.length);
    buffer.#memory = memory;
    if (handle !== undefined) buffer.#scratch = platform.scratch(handle);
    buffer.length = Infinity;
    return buffer;
  }

  get spilled(): SpilledBytes {
    this.#flush();
    return { memory: this.#memory, handle: this.#scratch?.handle };
  }

  append(bytes: Uint8Array, start: number = 0, length: number = bytes.length): void {
    const held = Math.max(0, Math.min(length, this.limit - this.length));
    if (held > 0 && this.length + held > this.#memory.length) this.#grow(this.length + held);
    copyBytes(bytes, start, this.#memory, this.length, held);
    this.length += held;
    const rest = length - held;
    if (rest === 0) return;
    this.#scratch ??= platform.scratch();
    this.#tail ??= new Uint8Array(WRITE_BYTES);
    if (this.#unwritten + rest > WRITE_BYTES) this.#flush();
    if (rest > WRITE_BYTES) this.#scratch.write(bytes.subarray(start + held, start + length), this.length - this.limit);
    else this.#unwritten += copyBytes(bytes, start + held, this.#tail, this.#unwritten, rest);
    this.length += rest;
  }

  readSync(into: Uint8Array, at: number, length: number, position: number): number {
    this.#flush();
    const wanted = Math.max(0, Math.min(length, this.length - position));
    const held = copyBytes(this.#memory, position, into, at, wanted);
    if (held < wanted) this.#scratch?.readSync(into, at + held, wanted - held, position + held - this.limit);
    return wanted;
  }

  /** Drops the first `count` bytes, unless that would mean moving others in scratch space. Says whether it did. */
  dropStart(count: number): boolean {
    if (count < this.length && this.length > this.limit) return false;
    if (count < this.length) this.#memory.copyWithin(0, count, this.length);
    this.length -= count;
    this.#unwritten = 0;
    return true;
  }

  close(): void {
    this.#scratch?.close();
    this.#scratch = undefined;
  }

  #flush(): void {
    if (!this.#tail || this.#unwritten === 0) return;
    this.#scratch?.write(this.#tail.subarray(0, this.#unwritten), this.length - this.#unwritten - this.limit);
    this.#unwritten = 0;
  }

  #grow(bytes: number): void {
    const size = bytes <= FIRST_BYTES && !this.shared ? Math.min(FIRST_BYTES, this.limit) : this.limit;
    const larger = new Uint8Array(this.shared ? new SharedMemory(size) : new ArrayBuffer(size));
    larger.set(this.#memory.subarray(0, this.length));
    this.#memory = larger;
  }
}
