import type { Traces } from '../core/codec';
import { readFullySync, Scratch, writeFullySync } from '../node/descriptors';
import { copyBytes, type Batch } from './batch';
import type { RecordRange, TraceReader } from './reader';
import type { TraceWriter } from './writer';

const SMALL_BYTES = 4 * 2 ** 20;
const MEMORY_BYTES = 32 * 2 ** 20;

/** Holds one record for reading in any order. What does not fit in memory goes to disk. */
export class RecordBuffer {
  count: number = 0;
  /** Where the record lies, if it was not copied here. */
  borrowed?: { batch: Batch; first: number };
  #memory: Buffer = Buffer.alloc(0);
  readonly #tracesInMemory: number;
  #scratch?: Scratch;

  constructor(private readonly stride: number) {
    this.#tracesInMemory = Math.floor(MEMORY_BYTES / stride);
  }

  /** A record that lies whole in a batch stays there, and is valid as long as the batch. */
  borrow(batch: Batch, first: number, count: number): void {
    this.borrowed = { batch, first };
    this.count = count;
  }

  append(source: Traces, first: number, count: number): void {
    const { stride } = this;
    const held = Math.max(0, Math.min(count, this.#tracesInMemory - this.count));
    this.#makeRoom((this.count + held) * stride);
    if (held > 0) source.bytes.copy(this.#memory, this.count * stride, first * stride, (first + held) * stride);
    if (held < count) {
      const rest = source.bytes.subarray((first + held) * stride, (first + count) * stride);
      try {
        writeFullySync((this.#scratch ??= new Scratch()).fd, rest, (this.count + held - this.#tracesInMemory) * stride);
      } catch (error) {
        throw Scratch.explain(error);
      }
    }
    this.count += count;
  }

  /** Copies `count` traces, from `index` on. */
  copy(index: number, target: Traces, at: number, count: number = 1): void {
    const { stride } = this;
    if (this.borrowed) {
      const { batch, first } = this.borrowed;
      return copyBytes(batch.bytes, (first + index) * stride, target.bytes, at * stride, count * stride);
    }
    const held = Math.max(0, Math.min(count, this.#tracesInMemory - index));
    if (held > 0) this.#memory.copy(target.bytes, at * stride, index * stride, (index + held) * stride);
    if (held === count || !this.#scratch) return;
    const position = (index + held - this.#tracesInMemory) * stride;
    readFullySync(this.#scratch.fd, target.bytes, (at + held) * stride, (count - held) * stride, position);
  }

  clear(): void {
    this.count = 0;
    this.borrowed = undefined;
  }

  close(): void {
    this.#scratch?.close();
  }

  /** Asking for it all at the start would cost every small run a garbage collection. */
  #makeRoom(bytes: number): void {
    const old = this.#memory;
    if (bytes <= old.length || old.length === MEMORY_BYTES) return;
    this.#memory = Buffer.allocUnsafeSlow(bytes <= SMALL_BYTES ? SMALL_BYTES : MEMORY_BYTES);
    old.copy(this.#memory, 0, 0, this.count * this.stride);
  }
}

/** Each record whole, in the output's layout, with its index from 0. The buffer is valid until the next one. */
export async function* wholeRecords(
  input: TraceReader,
  output: TraceWriter,
  range?: RecordRange,
): AsyncGenerator<[RecordBuffer, number]> {
  const buffer = new RecordBuffer(output.layout.stride);
  const length = input.knownIndex?.longest ?? input.rule.length;
  let record = -1;
  try {
    for await (const read of input.batches(range)) {
      const batch = await output.adopt(read);
      for (let first = 0, end = 0; first < batch.count; first = end) {
        if (batch.record[first] !== record && buffer.count > 0) {
          yield [buffer, record];
          buffer.clear();
        }
        record = batch.record[first];
        end = batch.recordEnd(first);
        const whole = buffer.count === 0 && (end < batch.count || end - first === length);
        if (!whole) buffer.append(batch, first, end - first);
        else {
          buffer.borrow(batch, first, end - first);
          yield [buffer, record];
          buffer.clear();
        }
      }
    }
    if (buffer.count > 0) yield [buffer, record];
  } finally {
    buffer.close();
  }
}
