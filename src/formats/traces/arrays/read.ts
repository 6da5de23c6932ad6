// Presents an array's bytes as traces, from a file or a pipe, without holding them.
import { copyBytes, newBytes } from '../../../core/bytes';
import type { ByteOrder, Layout, LineHeader, Opened, Overrides, Probe, SampleEncoding } from '../../../core/codec';
import { UsageError, UspError } from '../../../core/errors';
import { fits, viewOf } from '../../../core/fields';
import type { Host } from '../../../core/host';
import { MAX_SAMPLES } from '../../../core/limits';
import { dropFloatNoise, formatBytes, plural } from '../../../core/numbers';
import type { Bytes, RandomAccess } from '../../../core/platform';
import { arrayLayout, AXIS_WORDS, dimensionsOf, type ArrayShape, type Ramp, type Ramps } from './layout';
import { transposed, type Scattering } from './transpose';

export interface StoredArray {
  /** Where its values are, and from which byte. */
  data: Probe;
  offset: number;
  /** `traces` is Infinity where only the end of the data will tell. */
  shape: ArrayShape;
  encoding: SampleEncoding;
  order: ByteOrder;
  /** Where the samples do not run fastest. */
  scattering?: Scattering;
  header?: LineHeader;
  ramps?: Ramps;
}

/** No disk holds more, so a header that claims it is damaged. */
const MAX_ARRAY_BYTES = 2 ** 50;

const SALVAGE = 'If the rest cannot be had, @{salvage} keeps the whole traces.';

const productOf = (sizes: readonly number[]): number => sizes.reduce((product, size) => product * size, 1);

/** Refuses sizes that no array has. Axes beyond the third count as records. */
function shapeOf(dimensions: readonly number[], sampleAxis: number, where: string, host: Host): ArrayShape {
  const samples = dimensions[sampleAxis];
  const [traces = 1, ...others] = dimensions.toSpliced(sampleAxis, 1).reverse();
  const records = productOf(others);
  const text = `(${dimensions.join(', ')})`;
  if (dimensions.length === 0) throw new UspError('it holds a single number, not traces', { where });
  if (dimensions.includes(0)) throw new UspError(`it holds no values: its shape is ${text}`, { where });
  if (!(4 * records * traces * samples <= MAX_ARRAY_BYTES))
    throw new UspError(`its header claims a shape of ${text}, which no file could hold`, {
      where,
      hint: 'The header is damaged.',
    });
  if (others.filter((size) => size > 1).length > 1)
    host.note(`${where} has the shape ${text}, which is read as ${plural(records, 'record')}`);
  return { records, traces, samples };
}

/** The traces of an array with these sizes, as NumPy lists them, whose samples run along one of them. */
export function arrangementOf(
  dimensions: readonly number[],
  { sampleAxis, fortran = false }: { sampleAxis: number; fortran?: boolean },
  where: string,
  host: Host,
): Pick<StoredArray, 'shape' | 'scattering'> {
  const shape = shapeOf(dimensions, sampleAxis, where, host);
  const before = productOf(dimensions.slice(0, sampleAxis));
  const after = productOf(dimensions.slice(sampleAxis + 1));
  if (!fortran) return { shape, scattering: after > 1 ? { slabs: before, width: after } : undefined };
  const columnMajor = dimensions.toSpliced(sampleAxis, 1);
  return { shape, scattering: before * after > 1 ? { slabs: after, width: before, columnMajor } : undefined };
}

/** The user's choice among so many axes, counted as NumPy does: from 0, or back from −1. By default the last. */
export function numpyAxis({ sampleAxis = -1 }: Overrides, count: number, where: string): number {
  if (count === 0 || (sampleAxis >= -count && sampleAxis < count)) return (sampleAxis + count) % count;
  throw new UsageError(`@{sampleAxis} is ${sampleAxis}, but it has no such axis`, {
    where,
    hint: `Its axes count from 0 to ${count - 1}, as in NumPy.`,
  });
}

/** The user's word on the shape. The array's own axes then no longer apply. */
function reshaped(array: StoredArray, { sampleCount, tracesPerRecord }: Overrides): StoredArray {
  const { records, traces, samples } = array.shape;
  if ((sampleCount ?? samples) === samples && (tracesPerRecord ?? traces) === traces) return array;
  const shape = {
    records: 1,
    traces: (records * traces * samples) / (sampleCount ?? samples),
    samples: sampleCount ?? samples,
  };
  if (shape.samples !== samples && (array.scattering || !Number.isInteger(shape.traces))) {
    throw new UsageError(
      `its shape, (${dimensionsOf(array.shape).join(', ')}), cannot be cut into traces of ${sampleCount} samples`,
      {
        where: array.data.name,
        hint: 'Leave out @{samples}.',
      },
    );
  }
  const cut =
    tracesPerRecord === undefined
      ? shape
      : { ...shape, records: shape.traces / tracesPerRecord, traces: tracesPerRecord };
  return { ...array, shape: cut, ramps: undefined };
}

/** A cube's lines and a section's traces are numbered from 1, where USP's words can hold that. */
function numbering({ records, traces }: ArrayShape): Ramps {
  if (!fits('i16', traces) || (records !== Infinity && !fits('i16', records))) return {};
  const DphInd = { origin: 1, perTrace: 1, perRecord: 0 };
  return records > 1 ? { DphInd, LinInd: { origin: 1, perTrace: 0, perRecord: 1 } } : { DphInd };
}

/** Puts a header before each trace's samples. Positions count the bytes of traces with headers. */
class Interleaver {
  readonly #header: Bytes;
  readonly #view: DataView;
  readonly #rowBytes: number;

  constructor(
    private readonly layout: Layout,
    private readonly ramps: readonly Ramp[],
    private readonly traces: number,
  ) {
    this.#header = newBytes(layout.sampleOffset);
    this.#view = viewOf(this.#header);
    this.#rowBytes = layout.stride - layout.sampleOffset;
  }

  /** The array's own bytes that come before a position. */
  valuesBefore(position: number): number {
    const { stride, sampleOffset } = this.layout;
    return Math.floor(position / stride) * this.#rowBytes + Math.max(0, (position % stride) - sampleOffset);
  }

  /** The values lie in `bytes` at `from`, far enough on that moving them down leaves room for the headers. */
  spread(bytes: Uint8Array, at: number, length: number, position: number, from: number): void {
    const { stride, sampleOffset } = this.layout;
    let trace = Math.floor(position / stride);
    let within = position % stride;
    for (let to = at, next = from; to < at + length; trace++, within = 0) {
      if (within < sampleOffset) to += copyBytes(this.#headerOf(trace), within, bytes, to, at + length - to);
      const count = Math.min(stride - Math.max(within, sampleOffset), at + length - to);
      bytes.copyWithin(to, next, next + count);
      to += count;
      next += count;
    }
  }

  #headerOf(trace: number): Bytes {
    const record = Math.floor(trace / this.traces);
    const column = trace % this.traces;
    for (let nth = 0; nth < this.ramps.length; nth++) {
      const { origin, perTrace, perRecord } = this.ramps[nth];
      const value = origin + perTrace * column + perRecord * record;
      // Billionths are finer than any step, and coarser than the noise of the sum.
      this.#view.setFloat64(
        8 * nth,
        Math.abs(value) < 1e6 ? Math.round(value * 1e9) / 1e9 : dropFloatNoise(value),
        this.layout.order === 'little',
      );
    }
    return this.#header;
  }
}

const rowBytesOf = ({ shape, encoding }: StoredArray): number => shape.samples * encoding.bytes;

/** The error for an array whose values end after so many bytes, if they should not. */
function endError(array: StoredArray, bytes: number): UspError | undefined {
  const { data, shape, encoding } = array;
  const rowBytes = rowBytesOf(array);
  const needed = shape.records * shape.traces * rowBytes;
  const whole = Math.floor(bytes / rowBytes);
  if (needed === Infinity) {
    if (bytes % rowBytes === 0) return undefined;
    const found = `${plural(whole, 'whole trace')} of ${shape.samples} ${encoding.name} samples, then ${bytes % rowBytes} of ${rowBytes} bytes`;
    return new UspError(`it ends inside trace ${whole + 1}: ${found}`, {
      where: data.name,
      hint: 'Check @{samples} and @{sampleFormat}. If it is cut short, @{salvage} keeps the whole traces.',
    });
  }
  if (bytes >= needed) return undefined;
  const claim = `a shape of (${dimensionsOf(shape).join(', ')}) needs ${formatBytes(needed)}`;
  return new UspError(
    `it is cut short, or its header is wrong: ${claim}, but it ends after ${plural(bytes, 'byte')} of values`,
    {
      where: data.name,
      hint: whole > 0 && !array.scattering ? SALVAGE : 'Check the run that made it.',
    },
  );
}

const surplus = ({ data, shape }: StoredArray): string =>
  `${data.name} holds more than its shape of (${dimensionsOf(shape).join(', ')}) needs; the rest is not read`;

/** The traces that a file holds, which are fewer than it should only if they are being salvaged. */
function countTraces(array: StoredArray, bytes: number, salvage: boolean, host: Host): number {
  const promised = array.shape.records * array.shape.traces;
  const whole = Math.min(promised, Math.floor(bytes / rowBytesOf(array)));
  const damage = endError(array, bytes);
  if (damage && (!salvage || whole === 0 || array.scattering)) throw damage;
  if (damage) host.warn(`${damage.message}; keeping the ${plural(whole, 'whole trace')}`);
  else if (bytes > promised * rowBytesOf(array)) host.warn(surplus(array));
  return whole;
}

function fromFile(
  values: RandomAccess,
  interleaver: Interleaver,
  size: number,
  where: string,
): RandomAccess & { size: number } {
  const readSync: RandomAccess['readSync'] = (into, at, wanted, position) => {
    const length = Math.max(0, Math.min(wanted, size - position));
    const first = interleaver.valuesBefore(position);
    const count = interleaver.valuesBefore(position + length) - first;
    const from = at + length - count;
    if (count > 0 && values.readSync(into, from, count, first) < count)
      throw new UspError('it became shorter while it was being read', {
        where,
        hint: 'Wait for whatever is writing it.',
      });
    interleaver.spread(into, at, length, position, from);
    return length;
  };
  return { size, readSync };
}

function fromPipe(
  array: StoredArray,
  interleaver: Interleaver,
  { stride }: Layout,
  host: Host,
): NonNullable<Opened['traceBytes']> {
  const { data, offset, shape } = array;
  let size = shape.records * shape.traces * stride;
  let position = 0;
  let taken = 0;
  const ahead = newBytes(1);
  // One byte is read ahead, so that no header is given out for a trace that never comes.
  let more: boolean | undefined;
  return async (into, at, wanted) => {
    more ??= (await data.fill(ahead, 1, offset)) === 1;
    let length = Math.min(wanted, size - position);
    const count = interleaver.valuesBefore(position + length) - taken;
    const from = at + length - count;
    if (count > 0 && more) {
      into[from] = ahead[0];
      taken += 1 + (await data.fill(into.subarray(from + 1) as Bytes, count - 1, offset + taken + 1));
      more = (await data.fill(ahead, 1, offset + taken)) === 1;
    }
    if (!more) {
      const damage = endError(array, taken);
      if (damage) throw damage;
      size = (taken / rowBytesOf(array)) * stride;
      length = Math.min(length, size - position);
    } else if (position + length === size) host.warn(surplus(array));
    interleaver.spread(into, at, length, position, from);
    position += length;
    return length;
  };
}

export async function openArray(stored: StoredArray, overrides: Overrides, host: Host): Promise<Opened> {
  const array = reshaped({ ...stored, encoding: overrides.encoding ?? stored.encoding }, overrides);
  const { data, offset, shape, encoding, scattering } = array;
  if (shape.samples > MAX_SAMPLES) {
    throw new UspError(`a trace holds at most ${MAX_SAMPLES} samples, not ${shape.samples}`, {
      where: data.name,
      hint: 'If it holds many traces in a row, give their length with @{samples}. @{sampleAxis} names another axis as the samples.',
    });
  }
  if (scattering) await data.spool(host);
  const size = await data.size();
  const promised = shape.records * shape.traces;
  const count =
    size === undefined ? promised : countTraces(array, Math.max(0, size - offset), overrides.salvage ?? false, host);

  const ramps = { ...numbering(shape), ...array.ramps };
  const words = AXIS_WORDS.filter((word) => ramps[word]);
  const layout = arrayLayout(words, shape.samples, encoding, overrides.order ?? array.order);
  const interleaver = new Interleaver(
    layout,
    words.map((word) => ramps[word] as Ramp),
    shape.traces,
  );
  const inFile: RandomAccess = {
    readSync: (into, at, length, position) => data.readSync(into as Bytes, at, length, offset + position),
  };
  const turned = scattering && (await transposed(inFile, scattering, shape.samples, encoding.bytes, host));
  const tracesPerRecord = Math.min(shape.traces, count);
  return {
    layout,
    headerBytes: newBytes(0),
    header: {
      ...(array.header ?? { interval: 0, start: 0, words: {}, history: [] }),
      sampleCount: shape.samples,
      ...(tracesPerRecord < Infinity && { tracesPerRecord }),
    },
    promisedTraces: count < Infinity ? count : undefined,
    lengthCheck: () => ({ next: () => undefined }),
    traceBytes:
      size === undefined
        ? fromPipe(array, interleaver, layout, host)
        : { ...fromFile(turned ?? inFile, interleaver, count * layout.stride, data.name), close: turned?.close },
  };
}
