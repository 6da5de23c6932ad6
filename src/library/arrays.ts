// Traces as typed arrays. They pass through the same readers and writers as a file does, in a codec that loses nothing.
import {
  DOMAINS,
  VELOCITY_TYPES,
  type Description,
  type LengthUnit,
  type Quantity,
  type SampleAxis,
} from '../core/axis';
import { bytesOf, copyBytes, newBytes } from '../core/bytes';
import type { Codec, Layout, LineHeader } from '../core/codec';
import { describeHeader, withDescription } from '../core/description';
import { UsageError, UspError } from '../core/errors';
import { ENCODINGS, NATIVE_ORDER, plainPlace, viewOf } from '../core/fields';
import { cellCount, indexAt, toWorld, type BinGrid } from '../core/grid';
import { MAX_SAMPLES } from '../core/limits';
import { defined, formatBytes } from '../core/numbers';
import type { Bytes, RandomAccess } from '../core/platform';
import { didYouMean } from '../core/text';
import type { TraceStream } from '../core/traces';
import { TRACE_WORDS, type LineWords, type TraceWord } from '../core/words';
import { memorySink, type Sink } from '../streams/sink';
import { Source } from '../streams/source';

/** Traces in memory. Only `data` and `shape` must be given; a result has whatever else is known. */
export interface TraceArrays {
  /** Samples run fastest, as in a C-ordered NumPy array. */
  data: ArrayLike<number>;
  /** [records, traces, samples], or [traces, samples]. */
  shape: readonly number[];
  /** The count comes from the shape, and the start is 0 unless it is given. */
  axis?: Partial<SampleAxis>;
  quantity?: Quantity;
  lengthUnit?: LengthUnit;
  crs?: string;
  /** With a cell for each trace, it gives the line numbers and coordinates that `headers` lacks. */
  grid?: BinGrid;
  /** A value for each trace, by USP's names. A result leaves out the words that are 0 throughout. */
  headers?: Partial<Record<TraceWord, ArrayLike<number>>>;
  /** The words of the line header. */
  words?: LineWords;
  history?: readonly string[];
}

/** Traces that a program has made. The shape has three numbers if all records have one length. */
export interface TraceResult extends Description {
  data: Float32Array;
  shape: number[];
  grid?: BinGrid;
  headers: Partial<Record<TraceWord, Float64Array>>;
  words: LineWords;
  history: string[];
}

function layoutOf(words: readonly TraceWord[], sampleCount: number): Layout {
  const fields = words.map((name, nth) => ({ name, offset: 8 * nth, type: 'f64' }) as const);
  const places = new Map(fields.map((field) => [field.name, plainPlace(field, NATIVE_ORDER)]));
  // A trace needs some header, if only to be counted by.
  const sampleOffset = 8 * Math.max(1, words.length);
  return {
    order: NATIVE_ORDER,
    stride: sampleOffset + 4 * sampleCount,
    sampleOffset,
    sampleCount,
    encoding: ENCODINGS.ieee,
    fields,
    places,
  };
}

function codecWith(members: Partial<Pick<Codec, 'open' | 'create'>>): Codec {
  const refuse = (): never => {
    throw new UsageError('these arrays go only one way');
  };
  return {
    ...{ name: 'arrays', describe: 'Typed arrays', extensions: [] },
    ...{ equalRecords: false, keepsHistory: true, movableWords: false },
    ...{ detect: async () => 0, open: refuse, create: refuse, ...members },
  };
}

function gridHeaders(grid: BinGrid): Partial<Record<TraceWord, Float64Array>> {
  const column = (value: (cell: number) => number): Float64Array =>
    new Float64Array(cellCount(grid)).map((_, cell) => value(cell));
  const LinInd = column((cell) => indexAt(grid.li, Math.floor(cell / grid.di.count)));
  const DphInd = column((cell) => indexAt(grid.di, cell % grid.di.count));
  const { world, path } = grid;
  const [CDPBCX, CDPBCY] = (['x', 'y'] as const).map((name, axis) => {
    return world
      ? column((cell) => toWorld(world, LinInd[cell], DphInd[cell])[axis])
      : path && column((cell) => path[name][cell] || 0);
  });
  return defined({ LinInd, DphInd, CDPBCX, CDPBCY });
}

function checkArrays(name: string, { data, shape, axis = {}, quantity, lengthUnit, headers = {} }: TraceArrays): void {
  const refuse = (what: string, hint?: string): never => {
    throw new UsageError(what, { where: name, hint });
  };
  if (![2, 3].includes(shape?.length) || !shape.every((size) => Number.isInteger(size) && size > 0))
    refuse('its shape must be [records, traces, samples] or [traces, samples]');
  const size = shape.reduce((product, each) => product * each);
  const samples = shape[shape.length - 1];
  if (data?.length !== size) refuse(`its shape needs ${size} values, but its data hold ${data?.length}`);
  if (samples > MAX_SAMPLES) refuse(`a trace holds at most ${MAX_SAMPLES} samples, not ${samples}`);
  if ((axis.count ?? samples) !== samples) refuse(`its axis has ${axis.count} samples, but its shape ${samples}`);
  if (!Number.isFinite(axis.start ?? 0) || !((axis.step ?? 1) > 0 && Number.isFinite(axis.step ?? 1)))
    refuse("its axis's start must be finite, and its step above 0");
  const choices: [string, unknown, readonly unknown[]][] = [
    ['axis.domain', axis.domain, DOMAINS],
    [
      'axis.unit',
      axis.unit,
      axis.domain === 'time'
        ? ['ms']
        : axis.domain || lengthUnit
          ? [lengthUnit ?? 'm', lengthUnit ?? 'ft']
          : ['ms', 'm', 'ft'],
    ],
    ['lengthUnit', lengthUnit, ['m', 'ft']],
    ['quantity.kind', quantity?.kind, ['unknown', 'amplitude', 'velocity', 'gamma', 'map']],
    ['quantity.type', quantity?.kind === 'velocity' ? quantity.type : undefined, VELOCITY_TYPES],
  ];
  for (const [member, value, allowed] of choices)
    if (value !== undefined && !allowed.includes(value))
      refuse(`its ${member} must be ${[...new Set(allowed)].join(' or ')}, not ${String(value)}`);

  for (const [word, values] of Object.entries(defined(headers)) as [string, ArrayLike<number>][]) {
    if (!TRACE_WORDS.includes(word as TraceWord))
      refuse(`there is no header word "${word}"`, didYouMean(word, TRACE_WORDS));
    if (values.length !== size / samples)
      refuse(`it has ${size / samples} traces, but ${values.length} values of ${word}`);
  }
}

function lineHeaderOf({
  shape,
  axis = {},
  quantity,
  lengthUnit,
  crs,
  grid,
  words,
  history = [],
}: TraceArrays): LineHeader {
  const count = shape[shape.length - 1];
  const domain = axis.domain ?? (axis.unit && (axis.unit === 'ms' ? 'time' : 'depth'));
  const stated = [axis.unit, quantity && 'unit' in quantity ? quantity.unit?.replace('/s', '') : undefined];
  const header: LineHeader = {
    ...{ sampleCount: count, interval: 0, start: 0, history: [...history] },
    ...(shape.length === 3 && { tracesPerRecord: shape[1], recordCount: shape[0] }),
    words: { ...defined({ ILClIn: grid?.cellX, CLClIn: grid?.cellY }), ...words },
  };
  return withDescription(header, {
    axis: { count, start: axis.start ?? 0, step: axis.step, domain },
    quantity,
    lengthUnit: lengthUnit ?? stated.find((unit) => unit === 'm' || unit === 'ft'),
    crs: crs ?? grid?.crs,
  });
}

/** The arrays as bytes that are made when they are read, and the codec that opens them. */
export function arraySource(name: string, arrays: TraceArrays): { source: Source; codec: Codec } {
  checkArrays(name, arrays);
  const header = lineHeaderOf(arrays);
  const { sampleCount } = header;
  const count = arrays.data.length / sampleCount;
  const data = arrays.data instanceof Float32Array ? arrays.data : Float32Array.from(arrays.data);
  const headers = defined({
    ...(arrays.grid && cellCount(arrays.grid) === count && gridHeaders(arrays.grid)),
    ...arrays.headers,
  });
  if (arrays.grid && !headers.DphInd)
    throw new UsageError(`its grid has ${cellCount(arrays.grid)} cells, but its shape ${count} traces`, {
      where: name,
    });
  const columns = Object.values(headers) as ArrayLike<number>[];
  const layout = layoutOf(Object.keys(headers) as TraceWord[], sampleCount);
  const { stride, sampleOffset } = layout;
  const trace = newBytes(stride);
  const words = new Float64Array(trace.buffer, 0, columns.length);
  const samples = new Float32Array(trace.buffer, sampleOffset, sampleCount);
  const readSync: RandomAccess['readSync'] = (into, at, length, position) => {
    const wanted = Math.max(0, Math.min(length, count * stride - position));
    for (let done = 0; done < wanted;) {
      const index = Math.floor((position + done) / stride);
      const start = position + done - index * stride;
      for (let word = 0; word < columns.length; word++) words[word] = columns[word][index];
      if (start + wanted - done > sampleOffset)
        samples.set(data.subarray(index * sampleCount, (index + 1) * sampleCount));
      done += copyBytes(trace, start, into, at + done, wanted - done);
    }
    return wanted;
  };
  const recordKeys = (['RecNum', 'LinInd', 'PrRcNm', 'SoPtNm', 'DphInd'] as const).flatMap((word) => {
    const place = layout.places.get(word);
    return place ? [{ name: word, describe: word, place }] : [];
  });
  const opened = {
    layout,
    header,
    headerBytes: newBytes(0),
    recordKeys,
    lengthCheck: () => ({ next: () => undefined }),
  };
  return {
    source: new Source(name, { size: count * stride, readSync }),
    codec: codecWith({ open: async () => opened }),
  };
}

/** Gathers the traces that a program writes. */
export class ArrayCollector {
  readonly codec: Codec;
  #layout?: Layout;
  #header?: LineHeader;
  #unitInDoubt: boolean = false;
  #count: number = 0;
  #data: Float32Array = new Float32Array(0);
  readonly #headers = new Map<TraceWord, Float64Array>();

  constructor() {
    this.codec = codecWith({
      create: ({ header, description }) => {
        this.#layout = layoutOf(TRACE_WORDS, header.sampleCount);
        this.#unitInDoubt = !description?.lengthUnit;
        const encodeHeader = (line: LineHeader): Bytes => {
          this.#header = line;
          return newBytes(0);
        };
        return { layout: this.#layout, encodeHeader };
      },
    });
  }

  get sink(): Sink {
    const reserve = (bytes: number): void => this.#makeRoom(bytes / (this.#layout?.stride ?? Infinity));
    return { ...memorySink('the result', (part) => this.#add(part)), reserve };
  }

  /** Call it once the program has finished. `read` opens the arrays again, to find their grid. */
  async result(read: (arrays: TraceArrays) => Promise<TraceStream>): Promise<TraceResult> {
    const header = this.#header as LineHeader;
    const { tracesPerRecord = NaN, sampleCount, words, history } = header;
    const count = this.#count;
    const description = describeHeader(header, this.#unitInDoubt);
    const cut = <Values extends Float32Array | Float64Array>(values: Values, length: number): Values =>
      values.length === length ? values : (values.slice(0, length) as Values);
    const arrays = {
      data: cut(this.#data, count * sampleCount),
      shape:
        count % tracesPerRecord === 0 ? [count / tracesPerRecord, tracesPerRecord, sampleCount] : [count, sampleCount],
      ...description,
      headers: Object.fromEntries([...this.#headers].map(([word, values]) => [word, cut(values, count)])),
      words: defined({ ...words, UnitFl: description.lengthUnit && words.UnitFl }),
      history,
    };
    return defined({ ...arrays, grid: (await read(arrays)).grid });
  }

  #add(bytes: Uint8Array): void {
    const { stride, sampleOffset, sampleCount } = this.#layout as Layout;
    const view = viewOf(bytes);
    const needed = this.#count + bytes.length / stride;
    if (needed * sampleCount > this.#data.length) this.#makeRoom(Math.ceil(Math.max(needed, 1.5 * this.#count)));
    const data = bytesOf(this.#data);
    for (let at = 0; at < bytes.length; at += stride, this.#count++) {
      copyBytes(bytes, at + sampleOffset, data, 4 * sampleCount * this.#count, 4 * sampleCount);
      TRACE_WORDS.forEach((word, nth) => {
        const value = view.getFloat64(at + 8 * nth, NATIVE_ORDER === 'little');
        if (value === 0) return;
        const values = this.#headers.get(word) ?? new Float64Array(this.#data.length / sampleCount);
        this.#headers.set(word, values);
        values[this.#count] = value;
      });
    }
  }

  #makeRoom(traces: number): void {
    const size = traces * (this.#layout?.sampleCount ?? 0);
    try {
      const data = new Float32Array(size);
      data.set(this.#data);
      this.#data = data;
    } catch (cause) {
      const hint = 'Give a stream as @{output}, with a @{format}.';
      throw new UspError(`a result of ${formatBytes(4 * size)} does not fit in memory`, { hint, cause });
    }
    for (const [word, values] of this.#headers) {
      const larger = new Float64Array(traces);
      larger.set(values);
      this.#headers.set(word, larger);
    }
  }
}
