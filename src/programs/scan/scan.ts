import type { ByteOrder } from '../../core/codec';
import { Range, shortestFloat32 } from '../../core/numbers';
import { DEAD, TRACE_WORDS, type LineWords, type TraceWord } from '../../core/words';
import type { Batch } from '../../streams/batch';
import type { TraceReader, WordReader } from '../../streams/reader';

type Extent = { min: number; max: number };

/** The JSON of `scan --json`; members are only ever added. */
export interface ScanResult {
  file: string;
  format: string;
  byteOrder: ByteOrder;
  sampleFormat: string;
  records: number;
  recordRule: string;
  tracesPerRecord: Extent;
  traces: number;
  deadTraces: number;
  samples: number;
  interval: number;
  start: number;
  /** Over the finite samples; the extent is absent when there are none. */
  amplitude: Partial<Extent> & { sumOfAbsolutes: number; notFinite: number };
  lineHeader: LineWords;
  history: string[];
  words: Partial<Record<TraceWord, Extent>>;
}

/** Gathers counts and ranges over the traces that it is shown. */
export class Summary {
  traces: number = 0;
  readonly #words: { name: TraceWord; read: WordReader; range: Range }[];
  readonly #staticWord: WordReader;
  readonly #values: Float32Array;
  readonly #amplitude: Range = new Range();
  readonly #lengths: Range = new Range();
  #record: number = -1;
  #length: number = 0;
  #records: number = 0;
  #dead: number = 0;
  #sum: number = 0;
  #notFinite: number = 0;

  constructor(
    private readonly input: TraceReader,
    private readonly detailed: boolean,
  ) {
    const present = TRACE_WORDS.filter((name) => input.layout.places.has(name));
    this.#words = present.map((name) => ({ name, read: input.word(name), range: new Range() }));
    this.#staticWord = input.word('StaCor');
    this.#values = new Float32Array(input.layout.sampleCount);
  }

  add(batch: Batch, index: number): void {
    this.traces++;
    if (!this.detailed) return;
    if (batch.record[index] !== this.#record) {
      if (this.#records++ > 0) this.#lengths.add(this.#length);
      [this.#record, this.#length] = [batch.record[index], 0];
    }
    this.#length++;
    if (this.#staticWord(batch, index) === DEAD) this.#dead++;
    for (const { read, range } of this.#words) range.add(read(batch, index));
    this.input.samples(batch, index, this.#values);
    this.#addSamples(this.#values);
  }

  result(): ScanResult {
    const { name, codec, layout, rule, header } = this.input;
    this.#lengths.add(this.#length);
    const { min, max, empty } = this.#amplitude;
    const inUse = this.#words.filter(({ range }) => range.min !== 0 || range.max !== 0);
    return {
      file: name,
      format: codec.name,
      byteOrder: layout.order,
      sampleFormat: layout.encoding.name,
      records: this.#records,
      recordRule: rule.describe,
      tracesPerRecord: { ...this.#lengths },
      traces: this.traces,
      deadTraces: this.#dead,
      samples: header.sampleCount,
      interval: header.interval,
      start: header.start,
      amplitude: {
        ...(empty ? {} : { min: shortestFloat32(min), max: shortestFloat32(max) }),
        sumOfAbsolutes: this.#sum,
        notFinite: this.#notFinite,
      },
      lineHeader: header.words,
      history: header.history,
      words: Object.fromEntries(inUse.map(({ name, range }) => [name, { ...range }])),
    };
  }

  #addSamples(values: Float32Array): void {
    let [min, max, sum] = [Infinity, -Infinity, 0];
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value - value !== 0) this.#notFinite++;
      else {
        sum += Math.abs(value);
        if (value < min) min = value;
        if (value > max) max = value;
      }
    }
    this.#sum += sum;
    if (min <= max) for (const value of [min, max]) this.#amplitude.add(value);
  }
}
