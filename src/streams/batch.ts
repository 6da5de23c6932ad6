import type { Layout } from '../core/codec';
import { viewOf } from '../core/fields';
import type { Bytes } from '../core/platform';
import type { TraceBatch } from '../core/traces';
import { allocate, release, SLOT_BYTES } from '../kernels/wasm';

/** A batch that lies in the arena, where it can. */
export class Batch implements TraceBatch {
  readonly view: DataView;
  count: number = 0;

  first: number = 0;

  readonly record: Float64Array;
  readonly position: Float64Array;
  /** A write that still needs these bytes. */
  busy?: Promise<unknown>;

  constructor(
    readonly stride: number,
    readonly capacity: number,
    readonly bytes: Bytes = allocate(stride * capacity),
  ) {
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

  /** Traces `first` to `end`, in the same memory. */
  part(first: number, end: number): Batch {
    if (first === 0 && end === this.count) return this;
    const bytes = this.bytes.subarray(first * this.stride, end * this.stride);
    const members = {
      bytes,
      view: viewOf(bytes),
      first: this.first + first,
      count: end - first,
      record: this.record.subarray(first, end),
      position: this.position.subarray(first, end),
    };
    const busy = { get: () => this.busy, set: (write: Batch['busy']) => void (this.busy = write) };
    return Object.assign(Object.create(this, { busy }) as Batch, members);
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
    const slot = this.#turn++ % this.size;
    this.#batches[slot] ??= new Batch(this.stride, this.capacity);
    const batch = this.#batches[slot];
    await batch.busy;
    return batch;
  }

  release(): void {
    for (const batch of this.#batches.splice(0)) batch.release();
  }
}
