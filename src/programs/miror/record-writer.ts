import { continuedDistance, reflect, type EndDistances } from '../../geophysics/padding/mirror';
import { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import type { RecordBuffer } from '../../streams/whole-records';
import type { WordWriter } from '../../streams/word-writer';
import type { TraceRun, TraceWriter } from '../../streams/writer';
import { tooShort, type Change } from './miror';

const LONG_TRACE_BYTES = 2048;

/** Writes records with their mirrors added or removed, filling whole batches however short the records are. */
export class RecordWriter {
  readonly #setDistance: WordWriter;
  readonly #setSize: WordWriter;
  /** The system gathers long traces of equal records from where they lie, quicker than we could copy them. */
  readonly #inPlace: boolean;
  readonly #runs: TraceRun[] = [];
  #batch?: Batch;
  #probe?: Batch;

  constructor(
    private readonly output: TraceWriter,
    private readonly change: Change,
    private readonly input: TraceReader,
  ) {
    const index = input.knownIndex;
    const equal = index !== undefined && index.shortest === index.longest && input.seekable;
    this.#inPlace = equal && output.repeatable && output.layout.stride >= LONG_TRACE_BYTES;
    this.#setDistance = output.word('DstSgn');
    this.#setSize = output.word('DstUsg');
  }

  async write(record: RecordBuffer, index: number): Promise<void> {
    const { output, change } = this;
    const length = record.count;
    if (length < change.needs) throw tooShort(change, this.input.name, `record ${index + 1} holds`, length);
    const ends = change.continueDistances && change.growth > 0 ? this.#endDistances(record) : undefined;
    const end = length + change.back;
    const { borrowed } = record;
    if (borrowed && !ends && this.#inPlace) return this.#writeInPlace(borrowed.batch, borrowed.first, length);
    for (let position = -change.front, count = 0; position < end; position += count) {
      const batch = (this.#batch ??= await output.unfilled(0));
      const added = position < 0 || position >= length;
      count = added ? 1 : Math.min(Math.min(end, length) - position, output.capacity - batch.count);
      record.copy(reflect(position, length), batch, batch.count, count);
      if (ends && added) {
        const distance = continuedDistance(position, length, ends);
        this.#setDistance(batch, batch.count, distance);
        this.#setSize(batch, batch.count, Math.abs(distance));
      }
      if ((batch.count += count) === output.capacity) await this.flush();
    }
    const missing = output.codec.equalRecords ? (output.header.tracesPerRecord ?? 0) - length - change.growth : 0;
    if (missing <= 0) return;
    await this.flush();
    await output.pad(missing);
  }

  async flush(): Promise<void> {
    const batch = this.#batch;
    this.#batch = undefined;
    if (batch) await this.output.write(batch);
  }

  async #writeInPlace(batch: Batch, first: number, length: number): Promise<void> {
    const { front, back } = this.change;
    const mirrored = (from: number, to: number): void => {
      for (let position = from; position < to; position++)
        this.#runs.push([first + reflect(position, length), first + reflect(position, length) + 1]);
    };
    mirrored(-front, 0);
    this.#runs.push([first + Math.max(0, -front), first + length + Math.min(0, back)]);
    mirrored(length, length + back);
    // The batch is gone after its last whole record.
    if (first + 2 * length <= batch.count) return;
    await this.flush();
    await this.output.writeRuns(batch, this.#runs.splice(0));
  }

  #endDistances(record: RecordBuffer): EndDistances {
    const probe = (this.#probe ??= new Batch(this.output.layout.stride, 1));
    const [first, second, nextToLast, last] = [0, 1, record.count - 2, record.count - 1].map((position) => {
      record.copy(position, probe, 0);
      return this.output.layout.places.get('DstSgn')?.get(probe, 0) ?? 0;
    });
    return { first, second, nextToLast, last };
  }
}
