// Finds records and lines in a file by looking at a few headers of each, so that a cut need not read the survey.
import { platform } from '../../core/platform';
import type { WordReader } from '../../core/traces';
import type { LineNumber } from '../../geophysics/horizons/columns';
import { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import { headerBatches } from '../../streams/store';

/** Successive traces, from 0, with `end` left out. */
export interface TraceSpan {
  first: number;
  end: number;
}

export interface RecordSpan extends TraceSpan {
  /** From 0. */
  record: number;
}

export class Seeker {
  readonly #header: Batch;
  readonly #traces: number;

  constructor(private readonly input: TraceReader) {
    this.#header = new Batch(input.layout.sampleOffset, 1);
    this.#traces = input.traceCount ?? 0;
  }

  async *records(): AsyncGenerator<RecordSpan> {
    const { knownIndex, layout, parts } = this.input;
    const progress = parts.host.progress('seeking', this.#traces * layout.stride);
    for (let record = 0, first = 0, length = 1; first < this.#traces; record++, first += length) {
      length = (knownIndex?.start(record + 1) ?? this.#runEnd(first, length)) - first;
      yield { record, first, end: first + length };
      progress((first + length) * layout.stride);
      // Header reads are synchronous, so signals and the progress line need a turn.
      if (record % 256 === 255) await platform.pause();
    }
  }

  /** The traces of a record that have this line number. `seen` is told the numbers that are met on the way. */
  async *matching(
    span: TraceSpan,
    word: LineNumber,
    number: number,
    seen: (number: number) => void,
  ): AsyncGenerator<TraceSpan> {
    const { input } = this;
    const read = input.word(word);
    const ends = (reader: WordReader): number[] => [span.first, span.end - 1].map((trace) => this.#at(reader, trace));
    const [head, tail] = ends(read);
    const others = ends(input.word(word === 'LinInd' ? 'DphInd' : 'LinInd'));
    // A record that is one line of a cube gives itself away by its ends, unless they are padding without numbers.
    if (input.geometry === 'cube' && ![head, tail, ...others].includes(0)) {
      [head, tail].forEach(seen);
      if (head === tail) return head === number ? yield span : undefined;
      const trace = span.first + ((number - head) * (span.end - 1 - span.first)) / (tail - head);
      const inside = Number.isInteger(trace) && trace >= span.first && trace < span.end;
      if (others[0] === others[1] && inside && this.#at(read, trace) === number)
        return yield { first: trace, end: trace + 1 };
    }
    for (const batch of headerBatches(input.parts.store, input.layout, span.first, span.end)) {
      for (let i = 0; i < batch.count; i++) {
        seen(read(batch, i));
        if (read(batch, i) === number) yield { first: batch.first + i, end: batch.first + i + 1 };
      }
      if (batch.count === batch.capacity) await platform.pause();
    }
  }

  release(): void {
    this.#header.release();
  }

  #at(read: WordReader, trace: number): number {
    this.input.parts.store.readSync(this.#header.bytes, 0, trace, this.#header.stride);
    return read(this.#header, 0);
  }

  /** Most records are as long as the one before; the end of any other is found by doubling and halving. */
  #runEnd(first: number, likely: number): number {
    const key = this.input.rule.key?.place.get ?? ((): number => 0);
    const value = this.#at(key, first);
    const inside = (trace: number): boolean => trace < this.#traces && Object.is(this.#at(key, trace), value);
    if (inside(first + likely - 1) && !inside(first + likely)) return first + likely;
    let low = first;
    let high = first + 1;
    while (inside(high)) {
      low = high;
      high = high + (high - first);
    }
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (inside(middle)) low = middle;
      else high = middle;
    }
    return high;
  }
}
