// An input's traces in another order. Only their header values are sorted, and the traces are read where they lie.
import type { Host } from '../core/host';
import type { Bytes } from '../core/platform';
import { RowSorter, type RowReader, type Rows } from '../core/rows';
import type { Batch } from '../streams/batch';
import type { TraceReader } from '../streams/reader';

export interface Ordering {
  /** Each trace has a row of this many numbers, and the first `keys` of them are sorted by. */
  width: number;
  keys: number;
  /** Saying false leaves the trace out. */
  fill(batch: Batch, index: number, row: Float64Array): boolean;
}

export class TraceOrder {
  readonly count: number;
  /** By a trace's position in the order, from 0. */
  readonly value: RowReader;

  private constructor(
    private readonly input: TraceReader,
    private readonly rows: Rows,
  ) {
    this.count = rows.count;
    this.value = rows.reader();
  }

  /** Traces with equal keys keep their order. A pipe is spooled. The order is valid until `use` has ended. */
  static async of<Result>(
    input: TraceReader,
    { width, keys, fill }: Ordering,
    host: Host,
    use: (order: TraceOrder) => Promise<Result>,
  ): Promise<Result> {
    await input.parts.file.measure();
    const { stride } = input.layout;
    const progress = host.progress('reading headers', (input.traceCount ?? 0) * stride);
    const check = input.parts.store.lengthCheck();
    const sorter = new RowSorter(width + 1, keys);
    const row = new Float64Array(width + 1);
    try {
      for await (const batch of input.headers()) {
        check(batch);
        for (let i = 0; i < batch.count; i++) {
          row[width] = batch.first + i;
          if (fill(batch, i, row)) sorter.add(row);
        }
        progress((batch.first + batch.count) * stride);
      }
      return await use(new TraceOrder(input, await sorter.finish(host)));
    } finally {
      sorter.close();
    }
  }

  /** Reads `length` bytes of the traces from position `first` on. Neighbours in the input take one read. */
  readSync(into: Bytes, at: number, first: number, length: number): void {
    const { layout, parts } = this.input;
    const column = this.rows.width - 1;
    for (let done = 0, position = first, run = 0; done < length; position += run) {
      const trace = this.value(position, column);
      run = 1;
      while (done + run * layout.stride < length && this.value(position + run, column) === trace + run) run++;
      const bytes = Math.min(run * layout.stride, length - done);
      parts.store.readSync(into, at + done, trace, bytes);
      done += bytes;
    }
  }
}
