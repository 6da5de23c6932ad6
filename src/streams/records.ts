import type { Layout } from '../core/codec';
import type { Batch } from './batch';
import type { RecordRule } from './record-rule';
import { headerProbe, type TraceStore } from './store';

/** Where every record starts. Indexes count from 0. */
export interface RecordIndex {
  readonly traceCount: number;
  readonly recordCount: number;
  readonly shortest: number;
  readonly longest: number;
  /** The first trace of a record; for `recordCount`, the count of traces. */
  start(record: number): number;
}

export function fixedRecords(traceCount: number, length: number): RecordIndex {
  return {
    traceCount,
    recordCount: Math.ceil(traceCount / length),
    shortest: traceCount % length || length,
    longest: Math.min(length, traceCount),
    start: (record) => Math.min(record * length, traceCount),
  };
}

/** Two headers a record show that all are as long as the first ones, where a full pass would read every header. */
export function allOfLength(store: TraceStore, layout: Layout, { key, longestSeen: length }: RecordRule): boolean {
  const { count = 0 } = store;
  if (!key || count % length !== 0 || length < 4) return false;
  const read = headerProbe(store, layout);
  for (let first = 0, previous = NaN; first < count; first += length) {
    const value = key.place.get(read(first), 0);
    if (value === previous || value !== key.place.get(read(first + length - 1), 0)) return false;
    previous = value;
  }
  return true;
}

/** Notes the starts of records as they go by; equal records take no memory. */
export class RecordIndexer {
  #length: number = 0;
  #records: number = 0;
  #starts?: number[];

  add(start: number): void {
    if (this.#records === 1) this.#length = start;
    if (!this.#starts && start !== this.#records * this.#length) {
      this.#starts = Array.from({ length: this.#records }, (_, record) => record * this.#length);
    }
    this.#starts?.push(start);
    this.#records++;
  }

  /** `end` is the trace after the last record. */
  finish(end: number): RecordIndex {
    const recordCount = this.#records;
    this.add(end);
    const starts = this.#starts;
    if (!starts) return fixedRecords(end, this.#length || 1);
    let shortest = Infinity;
    let longest = 0;
    for (let record = 0; record < recordCount; record++) {
      shortest = Math.min(shortest, starts[record + 1] - starts[record]);
      longest = Math.max(longest, starts[record + 1] - starts[record]);
    }
    return {
      traceCount: end,
      recordCount,
      shortest,
      longest,
      start: (record) => starts[Math.min(record, recordCount)],
    };
  }
}

/** Fills in each trace's record and position, for batches given in order from the start of record `first`. */
export function recordCounter({ key, length }: RecordRule, first: number): (batch: Batch) => void {
  let record = first - 1;
  let position = -1;
  let last = 0;
  return (batch) => {
    for (let i = 0; i < batch.count; i++) {
      const value = length === undefined && key ? key.place.get(batch, i) : 0;
      if (position < 0 || position === length || !Object.is(value, last)) {
        record++;
        position = 0;
        last = value;
      }
      batch.record[i] = record;
      batch.position[i] = position++;
    }
  };
}
