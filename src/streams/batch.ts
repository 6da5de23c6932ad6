import type { Layout, Traces } from '../core/codec';
import { viewOf } from '../core/fields';
import { allocate, release, SLOT_BYTES } from '../kernels/wasm';

/** Many traces in one reused buffer, with where each stands in its file. */
export class Batch implements Traces {
  readonly bytes: Buffer;
  readonly view: DataView;
  count: number = 0;
  /** The index in the file, from 0, of the first trace here. */
  first: number = 0;
  /** For each trace that was read: its record's index and its index in that record, both from 0. */
  readonly record: Float64Array;
  readonly position: Float64Array;
  /** A write that still needs these bytes. */
  busy?: Promise<unknown>;

  constructor(
    readonly stride: number,
    readonly capacity: number,
  ) {
    this.bytes = allocate(stride * capacity);
    this.view = viewOf(this.bytes);
    this.record = new Float64Array(capacity);
    this.position = new Float64Array(capacity);
  }

  /** The trace after the last here that is in the same record as `first`. */
  recordEnd(first: number): number {
    let end = first;
    while (end < this.count && this.record[end] === this.record[first]) end++;
    return end;
  }

  /** Gives the memory back once no write needs it. */
  release(): void {
    const free = (): void => release(this.bytes);
    if (this.busy) this.busy.then(free, free);
    else free();
  }
}

/** For a pipe, whose other end waits while a batch is worked on, and for inputs that are read side by side. */
export const SMALL_BATCH_BYTES = 2 ** 19;

/** Leaves room for the same traces as floats in any format, so that a converted batch fits a slot too. */
export function capacityFor({ stride, sampleOffset, sampleCount }: Layout, bytes: number = SLOT_BYTES): number {
  return Math.max(1, Math.floor(bytes / Math.max(stride, sampleOffset + 32 + 4 * sampleCount)));
}

/** Batches that take turns, so that one is read or written while another is worked on. */
export class BatchRing {
  readonly #batches: Batch[] = [];
  #turn: number = 0;

  constructor(
    private readonly size: number,
    private readonly stride: number,
    readonly capacity: number,
  ) {}

  async take(): Promise<Batch> {
    const batch = (this.#batches[this.#turn++ % this.size] ??= new Batch(this.stride, this.capacity));
    await batch.busy;
    return batch;
  }

  release(): void {
    for (const batch of this.#batches.splice(0)) batch.release();
  }
}

const wholeBuffers = new WeakMap<ArrayBufferLike, Uint8Array>();

/** Copies bytes; inside the arena it needs no temporary view. */
export function copyBytes(from: Buffer, start: number, to: Buffer, at: number, length: number): void {
  if (from.buffer !== to.buffer) return void from.copy(to, at, start, start + length);
  let whole = wholeBuffers.get(to.buffer);
  if (!whole) wholeBuffers.set(to.buffer, (whole = new Uint8Array(to.buffer)));
  whole.copyWithin(to.byteOffset + at, from.byteOffset + start, from.byteOffset + start + length);
}
