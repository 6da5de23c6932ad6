// Some of a file's traces, as an input of their own.
import { bisectRight } from 'd3-array';
import { newBytes } from '../core/bytes';
import type { RecordKey } from '../core/codec';
import { Range } from '../core/numbers';
import { platform, type Bytes } from '../core/platform';
import type { TraceBatch } from '../core/traces';
import { numberWord, type LineWords, type TraceWord } from '../core/words';
import { Batch } from '../streams/batch';
import { TraceReader } from '../streams/reader';
import type { RecordRule } from '../streams/record-rule';
import type { TraceStore } from '../streams/store';
import type { Survey } from './survey';

/** The chosen traces as evenly stepped runs, so a line of a cube takes three numbers. */
class SubsetStore implements TraceStore {
  count: number = 0;
  /** For each run: where it starts in the subset and in the file, and its step in the file. */
  readonly #starts: number[] = [];
  readonly #firsts: number[] = [];
  readonly #steps: number[] = [];

  constructor(private readonly whole: TraceReader) {}

  add(trace: number): void {
    const run = this.#starts.length - 1;
    const length = this.count - this.#starts[run];
    if (length === 1) this.#steps[run] = trace - this.#firsts[run];
    if (trace !== this.#firsts[run] + length * this.#steps[run]) {
      this.#starts.push(this.count);
      this.#firsts.push(trace);
      this.#steps.push(1);
    }
    this.count++;
  }

  async read(batch: Batch, first: number, wanted: number): Promise<void> {
    await platform.pause();
    batch.first = first;
    batch.count = Math.max(0, Math.min(wanted, this.count - first));
    this.readSync(batch.bytes, 0, first, batch.count * batch.stride);
  }

  readSync(into: Bytes, at: number, first: number, length: number): void {
    const { layout, parts } = this.whole;
    for (let done = 0, nth = first; done < length;) {
      const run = bisectRight(this.#starts, nth) - 1;
      const together = this.#steps[run] === 1 ? (this.#starts[run + 1] ?? Infinity) - nth : 1;
      const bytes = Math.min(together * layout.stride, length - done);
      parts.store.readSync(into, at + done, this.#firsts[run] + (nth - this.#starts[run]) * this.#steps[run], bytes);
      done += bytes;
      nth += together;
    }
  }

  /** The whole file's size has been checked, and a fault's place could not be told from a part. */
  lengthCheck(): () => void {
    return () => {};
  }
}

/** A word that may mark the subset's records, as long as it changes with them and at no other trace. */
interface Candidate {
  key: RecordKey;
  last: number;
  sound: boolean;
}

export class Subset {
  readonly #store: SubsetStore;
  readonly #candidates: Candidate[];
  readonly #lengths: Range = new Range();
  readonly #lines: Record<'li' | 'di', Range> = { li: new Range(), di: new Range() };
  #record: number = -1;
  #length: number = 0;

  /** The input must be seekable. */
  constructor(private readonly survey: Survey) {
    const { input, isCube } = survey;
    const words: TraceWord[] = isCube ? ['LinInd', 'DphInd', 'RecNum'] : ['RecNum', 'PrRcNm', 'DphInd'];
    const keys = words.flatMap((name) => {
      const place = input.stores(name) && input.layout.places.get(name);
      return place ? [{ name, describe: name, place }] : [];
    });
    this.#store = new SubsetStore(input);
    this.#candidates = [input.rule.key ?? [], keys].flat().map((key) => ({ key, last: NaN, sound: true }));
  }

  get count(): number {
    return this.#store.count;
  }

  /** Traces must come in the file's order, with their headers and records. */
  add(batch: TraceBatch, index: number): void {
    const begins = batch.record[index] !== this.#record;
    if (begins && this.#length > 0) this.#lengths.add(this.#length);
    this.#length = begins ? 1 : this.#length + 1;
    this.#record = batch.record[index];
    for (const candidate of this.#candidates) {
      const value = candidate.key.place.get(batch, index);
      candidate.sound &&= begins === (value !== candidate.last);
      candidate.last = value;
    }
    for (const key of ['li', 'di'] as const) this.#lines[key].add(this.survey[key](batch, index) || NaN);
    this.#store.add(batch.first + index);
  }

  /** `ragged`: equally long records need not hold the same cells. */
  reader(ragged: boolean): TraceReader {
    const { parts, layout } = this.survey.input;
    const store = this.#store;
    const count = Math.min(store.count, parts.firstHeaders.count);
    const firstHeaders = Object.assign(new Batch(layout.sampleOffset, count, newBytes(count * layout.sampleOffset)), {
      count,
    });
    for (let i = 0; i < count; i++) store.readSync(firstHeaders.bytes, i * layout.sampleOffset, i, layout.sampleOffset);
    const header = { ...parts.header, words: this.#lineWords(parts.header.words) };
    return new TraceReader({ ...parts, store, header, firstHeaders, rule: this.#rule(ragged) });
  }

  #rule(ragged: boolean): RecordRule {
    const { input, isCube } = this.survey;
    this.#lengths.add(this.#length);
    const { min, max } = this.#lengths;
    const rule = { ...input.rule, longestSeen: max };
    // A line across a cube's records is one record.
    if (isCube && max === 1) return { ...rule, length: this.count, longestSeen: this.count };
    const key = this.#candidates.find(({ sound }) => sound)?.key;
    if (min === max && !(key && (ragged || rule.length === undefined))) return { ...rule, length: max };
    if (!key) input.parts.host.note('no header word marks the records that are left, so they become one');
    return { ...rule, key, length: undefined };
  }

  /** The ranges of line numbers that a line header states. */
  #lineWords(words: LineWords): LineWords {
    const { li, di } = this.#lines;
    const ends = { MnLnIn: li.min, MxLnIn: li.max, MnDpIn: di.min, MxDpIn: di.max };
    const stated = Object.entries(ends).filter(
      ([word, end]) => numberWord(words, word as keyof typeof ends) !== 0 && Number.isFinite(end),
    );
    return this.survey.numbering === 'counted' ? words : { ...words, ...Object.fromEntries(stated) };
  }
}
