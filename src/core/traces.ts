// Traces as programs see them, whether they come from a file, a pipe or arrays.
import type { Description } from './axis';
import type { LineHeader, Traces, WriteRequest } from './codec';
import type { BinGrid } from './grid';
import type { TraceWord } from './words';

/** Many traces in one reused buffer, with where each stands in its stream. */
export interface TraceBatch extends Traces {
  /** The index in the stream, from 0, of the first trace here. */
  first: number;
  /** For each trace: its record's index and its index in that record, both from 0. */
  readonly record: Float64Array;
  readonly position: Float64Array;
}

export type WordReader = (batch: TraceBatch, index: number) => number;

export interface TraceStream extends Readonly<Description> {
  /** For messages. */
  readonly name: string;
  /** Unknown for traces without line numbers, and for a pipe until it has been indexed. */
  readonly grid: BinGrid | undefined;
  readonly header: LineHeader;
  /** Traces have line numbers unless they are a `line`; in a `cube` they also have no offsets. */
  readonly geometry: WriteRequest['geometry'];
  /** All the traces, in order. Each batch is valid until the next. */
  batches(): AsyncIterable<TraceBatch>;
  /** Decodes one trace's samples into `values`. */
  samples(batch: Traces, index: number, values: Float32Array): void;
  /** The time or depth of one trace's first sample, which need not be the axis's. */
  startOf(batch: Traces, index: number): number;
  /** Resolve a word once, outside the loop. One that has no place reads as 0. */
  word(word: TraceWord): WordReader;
}
