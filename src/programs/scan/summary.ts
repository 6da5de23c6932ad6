import type { Description } from '../../core/axis';
import type { ByteOrder } from '../../core/codec';
import { OWN_WORDS } from '../../core/description';
import type { BinGrid } from '../../core/grid';
import { runLines } from '../../core/history';
import { Range, shortestFloat32 } from '../../core/numbers';
import { csvLine, printable } from '../../core/text';
import type { WordReader } from '../../core/traces';
import { DEAD, TRACE_WORDS, type LineWord, type LineWords, type TraceWord } from '../../core/words';
import { Survey } from '../../services/survey';
import type { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import type { TextOutput } from '../../streams/text';
import { momentRows, Statistics, type Moments } from './statistics';

type Extent = { min: number; max: number };

/** The JSON of `scan --json`; members are only ever added. */
export interface ScanResult extends Description {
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
  /** Over the `count` finite samples of live traces. `dead` counts the samples of the others. */
  statistics: Partial<Moments> & { count: number; dead: number };
  lineHeader: LineWords;
  history: string[];
  grid?: Omit<BinGrid, 'path'>;
  words: Partial<Record<TraceWord, Extent>>;
}

/** Gathers counts and ranges over the traces that it is shown. */
export class Summary {
  traces: number = 0;
  readonly #words: { name: TraceWord; read: WordReader; range: Range }[];
  readonly #staticWord: WordReader;
  readonly #cells: ReturnType<Survey['gridFinder']>;
  readonly #samples: Statistics;
  #map?: Statistics;
  readonly #lengths: Range = new Range();
  #record: number = -1;
  #length: number = 0;
  #records: number = 0;
  #dead: number = 0;

  constructor(
    private readonly input: TraceReader,
    private readonly detailed: boolean,
  ) {
    const present = TRACE_WORDS.filter((name) => input.layout.places.has(name));
    this.#words = present.map((name) => ({ name, read: input.word(name), range: new Range() }));
    this.#staticWord = input.word('StaCor');
    this.#cells = new Survey(input).gridFinder();
    this.#samples = new Statistics(new Float32Array(input.layout.sampleCount));
  }

  add(batch: Batch, index: number): void {
    this.traces++;
    if (!this.detailed) return;
    if (batch.record[index] !== this.#record) {
      if (this.#records++ > 0) this.#lengths.add(this.#length);
      this.#record = batch.record[index];
      this.#length = 0;
    }
    this.#length++;
    this.#cells.add(batch, index);
    const live = this.#staticWord(batch, index) !== DEAD;
    if (!live) this.#dead++;
    for (const { read, range } of this.#words) range.add(read(batch, index));
    this.input.samples(batch, index, this.#samples.values);
    this.#addSamples(live);
  }

  result(): ScanResult {
    const { name, codec, layout, rule, header, axis, quantity, lengthUnit, crs } = this.input;
    this.#lengths.add(this.#length);
    const { min, max, sumOfAbsolutes, notFinite } = this.#samples;
    const values = this.#map ?? this.#samples;
    const grid = this.#cells.grid();
    // A position for every CDP would swamp the rest.
    delete grid?.path;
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
      interval: axis.step ?? 0,
      start: header.start,
      amplitude: {
        ...(min > max ? {} : { min: shortestFloat32(min), max: shortestFloat32(max) }),
        sumOfAbsolutes,
        notFinite,
      },
      statistics: { count: values.count, dead: this.#dead * header.sampleCount, ...values.moments() },
      lineHeader: Object.fromEntries(
        Object.entries(header.words).filter(([word]) => !OWN_WORDS.includes(word as LineWord)),
      ),
      history: header.history,
      words: Object.fromEntries(inUse.map(({ name, range }) => [name, { ...range }])),
      ...{ axis, quantity, lengthUnit, crs, grid },
    };
  }

  /** A map's nulls are no values. */
  #addSamples(live: boolean): void {
    const { quantity } = this.input;
    this.#samples.add(live);
    if (quantity.kind !== 'map') return;
    const noValue = Math.fround(quantity.noValue);
    this.#map ??= new Statistics(this.#samples.values);
    this.#map.values.forEach((value, at, all) => void (value === noValue && (all[at] = NaN)));
    this.#map.add(live);
  }
}

// The three forms of scan's output. Rows come first in each, so that a long table is never held in memory.

interface Listing {
  /** Record and trace position, then the words. */
  row(values: readonly number[]): void;
  end(result: ScanResult): void;
}

const columnsFor = (words: readonly string[]): string[] => ['record', 'trace', ...words];

export function csvListing(output: TextOutput, words: readonly string[]): Listing {
  output.add(csvLine(columnsFor(words)));
  return { row: (values) => output.add(csvLine(values)), end() {} };
}

export function jsonListing(output: TextOutput, words: readonly string[]): Listing {
  const columns = columnsFor(words);
  let rows = 0;
  return {
    row(values) {
      output.add(rows++ ? ',\n    ' : '{\n  "rows": [\n    ');
      output.add(JSON.stringify(Object.fromEntries(columns.map((name, i) => [name, values[i]]))));
    },
    end: (result) => output.add(`${rows ? '\n  ],' : '{'}${JSON.stringify(result, undefined, 2).slice(1)}\n`),
  };
}

export function textListing(output: TextOutput, words: readonly string[]): Listing {
  const line = (cells: readonly (number | string)[]): void =>
    output.add(`${cells.map((cell) => String(cell).padStart(10)).join(' ')}\n`);
  if (words.length > 0) line(columnsFor(words));
  return { row: line, end: (result) => output.add(printable(`${words.length > 0 ? '\n' : ''}${describe(result)}\n`)) };
}

const extent = ({ min, max }: { min?: number; max?: number }): string =>
  min === max ? `${min ?? 'none'}` : `${min} to ${max}`;

function section(title: string, rows: readonly (readonly [string, unknown])[]): string[] {
  return rows.length > 0
    ? [`${title}\n${rows.map(([name, value]) => `  ${name.padEnd(10)} ${String(value)}`).join('\n')}`]
    : [];
}

/** The summary of a surface or of picks. What is undefined has no row. */
export const labelledRows = (said: Readonly<Record<string, string | undefined>>): string =>
  Object.entries(said)
    .map(([label, text]) => (text === undefined ? '' : `  ${label.padEnd(11)} ${text}\n`))
    .join('');

/** Only what the file says. */
function meaningRows({ axis, quantity, crs }: Description): [string, string][] {
  const words = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(', ');
  const facts =
    quantity.kind === 'velocity'
      ? words(quantity.type, quantity.unit)
      : quantity.kind === 'map'
        ? words(quantity.domain, quantity.unit)
        : '';
  const rows = {
    domain: words(axis.domain, axis.unit),
    samples: quantity.kind === 'unknown' ? '' : words(quantity.kind, facts),
    crs,
  };
  return Object.entries(rows).filter((row): row is [string, string] => Boolean(row[1]));
}

function describe(result: ScanResult): string {
  const { amplitude, deadTraces } = result;
  const history = runLines(result.history).map((run) => `  ${run.trimEnd()}`);
  return [
    ...section(result.file, [
      ['format', `${result.format}, ${result.byteOrder}-endian, ${result.sampleFormat} samples`],
      [
        'shape',
        `${result.records} × ${extent(result.tracesPerRecord)} × ${result.samples} (records × traces × samples)`,
      ],
      ['records', result.recordRule],
      ['traces', `${result.traces}${deadTraces ? `, of which ${deadTraces} dead` : ''}`],
      ['interval', `${result.interval || 'not given'}, first sample at ${result.start}`],
      ...meaningRows(result),
      ['amplitude', `${extent(amplitude)}${amplitude.notFinite ? `, and ${amplitude.notFinite} NaN or infinite` : ''}`],
      ...Object.entries(momentRows(result.statistics)),
    ]),
    ...section('Line header', Object.entries(result.lineHeader)),
    ...section(
      'Trace headers',
      Object.entries(result.words).map(([name, range]) => [name, extent(range ?? {})]),
    ),
    ...(history.length > 0 ? [`History\n${history.join('\n')}`] : []),
  ].join('\n\n');
}
