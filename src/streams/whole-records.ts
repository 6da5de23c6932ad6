import { copyBytes } from '../core/bytes';
import type { Traces } from '../core/codec';
import { SpillBuffer } from '../core/spill-buffer';
import type { Batch } from './batch';
import type { RecordRange, TraceReader } from './reader';
import type { TraceWriter } from './writer';

const MEMORY_BYTES = 32 * 2 ** 20;

/** Holds one record for reading in any order. */
export class RecordBuffer {
  count: number = 0;
  /** Where the record lies, if it was not copied here. */
  borrowed?: { batch: Batch; first: number };
  readonly #held: SpillBuffer = new SpillBuffer(MEMORY_BYTES);

  constructor(private readonly stride: number) {}

  /** A record that lies whole in a batch stays there, and is valid as long as the batch. */
  borrow(batch: Batch, first: number, count: number): void {
    this.borrowed = { batch, first };
    this.count = count;
  }

  append(source: Traces, first: number, count: number): void {
    this.#held.append(source.bytes, first * this.stride, count * this.stride);
    this.count += count;
  }

  /** Copies `count` traces, from `index` on. */
  copy(index: number, target: Traces, at: number, count: number = 1): void {
    const { stride, borrowed } = this;
    if (borrowed)
      copyBytes(borrowed.batch.bytes, (borrowed.first + index) * stride, target.bytes, at * stride, count * stride);
    else this.#held.readSync(target.bytes, at * stride, count * stride, index * stride);
  }

  clear(): void {
    this.#held.dropStart(this.#held.length);
    this.count = 0;
    this.borrowed = undefined;
  }

  close(): void {
    this.#held.close();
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
