// Reading and writing single header values and samples, in either byte order.
import type { ByteOrder, HeaderField, Fit, NumberType, WordPlace, SampleEncoding } from './codec';
import { WHOLE_FIELDS } from './columns';
import { round } from './numbers';

interface NumberAccess {
  bytes: number;
  min: number;
  max: number;
  get(view: DataView, offset: number, little: boolean): number;
  put(view: DataView, offset: number, value: number, little: boolean): void;
}

const FLOAT_MAX = 3.4028235e38;

// prettier-ignore
export const NUMBER_TYPES: Readonly<Record<NumberType, NumberAccess>> = {
  char: { bytes: 1, min: 0,          max: 255,         get: (v, at) => v.getUint8(at),           put: (v, at, x) => v.setUint8(at, x) },
  i16:  { bytes: 2, min: -32768,     max: 32767,       get: (v, at, le) => v.getInt16(at, le),   put: (v, at, x, le) => v.setInt16(at, x, le) },
  u16:  { bytes: 2, min: 0,          max: 65535,       get: (v, at, le) => v.getUint16(at, le),  put: (v, at, x, le) => v.setUint16(at, x, le) },
  i32:  { bytes: 4, min: -(2 ** 31), max: 2 ** 31 - 1, get: (v, at, le) => v.getInt32(at, le),   put: (v, at, x, le) => v.setInt32(at, x, le) },
  u32:  { bytes: 4, min: 0,          max: 2 ** 32 - 1, get: (v, at, le) => v.getUint32(at, le),  put: (v, at, x, le) => v.setUint32(at, x, le) },
  f32:  { bytes: 4, min: -FLOAT_MAX, max: FLOAT_MAX,   get: (v, at, le) => v.getFloat32(at, le), put: (v, at, x, le) => v.setFloat32(at, x, le) },
  f64:  { bytes: 8, min: -Infinity,  max: Infinity,    get: (v, at, le) => v.getFloat64(at, le), put: (v, at, x, le) => v.setFloat64(at, x, le) },
  ibm:  { bytes: 4, min: -FLOAT_MAX, max: FLOAT_MAX,   get: readIbm,                             put: writeIbm },
};

export const BYTE_ORDERS: readonly ByteOrder[] = ['big', 'little'];

export const NATIVE_ORDER: ByteOrder = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? 'little' : 'big';

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function fits(type: NumberType, value: number): boolean {
  return value >= NUMBER_TYPES[type].min && value <= NUMBER_TYPES[type].max;
}

export const isFloat = (type: NumberType): boolean => type === 'f32' || type === 'f64' || type === 'ibm';

export function overlaps(a: HeaderField, b: HeaderField): boolean {
  return a.offset < b.offset + NUMBER_TYPES[b.type].bytes && b.offset < a.offset + NUMBER_TYPES[a.type].bytes;
}

/** A word that is simply one field. A value that does not fit leaves the field as it was. */
export function plainPlace(field: HeaderField, order: ByteOrder): WordPlace {
  const { get, put, min, max } = NUMBER_TYPES[field.type];
  const { offset } = field;
  const little = order === 'little';
  const whole = !isFloat(field.type);
  // Naming the two usual types lets V8 inline them, which it cannot do through the table.
  const short = field.type === 'i16';
  const long = field.type === 'i32';
  const place: WordPlace = {
    fields: [field],
    get({ view, stride }, index): number {
      const at = index * stride + offset;
      return long ? view.getInt32(at, little) : short ? view.getInt16(at, little) : get(view, at, little);
    },
    set({ view, stride }, index, value): Fit {
      const stored = whole && value !== Math.floor(value) ? round(value) : value;
      if (!(stored >= min && stored <= max)) return 'overflow';
      const at = index * stride + offset;
      if (long) view.setInt32(at, stored, little);
      else if (short) view.setInt16(at, stored, little);
      else put(view, at, stored, little);
      return stored === value ? 'exact' : 'rounded';
    },
  };
  if (short || long)
    WHOLE_FIELDS.set(place.set, { offset, long, little, factor: 1, scalar: 0, scalarAt: -1, held: 'replaced' });
  return place;
}

/** 16^(exponent − 64) over the fraction's 2^24. */
const IBM_SCALES = Float64Array.from({ length: 256 }, (_, top) => (top < 128 ? 1 : -1) * 2 ** (4 * (top % 128) - 280));

/** Exact for unnormalised words too, which real files hold. */
function readIbm(view: DataView, offset: number, little: boolean): number {
  const word = view.getUint32(offset, little);
  return (word & 0xffffff) * IBM_SCALES[word >>> 24];
}

function writeIbm(view: DataView, offset: number, value: number, little: boolean): void {
  const size = Math.abs(value);
  let exponent = 0;
  while (exponent < 127 && Math.round(size / IBM_SCALES[exponent]) > 0xffffff) exponent++;
  const fraction = Math.round(size / IBM_SCALES[exponent]);
  view.setUint32(offset, fraction && (value < 0 ? 2 ** 31 : 0) + exponent * 2 ** 24 + fraction, little);
}

function readUint24(view: DataView, offset: number, little: boolean): number {
  return view.getUint16(little ? offset + 1 : offset, little) * 256 + view.getUint8(little ? offset : offset + 2);
}

// prettier-ignore
export const ENCODINGS = {
  ibm:    { name: 'ibm',    bytes: 4, read: readIbm },
  ieee:   { name: 'ieee',   bytes: 4, read: (v, at, le) => v.getFloat32(at, le) },
  ieee64: { name: 'ieee64', bytes: 8, read: (v, at, le) => v.getFloat64(at, le) },
  int8:   { name: 'int8',   bytes: 1, read: (v, at) => v.getInt8(at) },
  int16:  { name: 'int16',  bytes: 2, read: (v, at, le) => v.getInt16(at, le) },
  int24:  { name: 'int24',  bytes: 3, read: (v, at, le) => (readUint24(v, at, le) << 8) >> 8 },
  int32:  { name: 'int32',  bytes: 4, read: (v, at, le) => v.getInt32(at, le) },
  int64:  { name: 'int64',  bytes: 8, read: (v, at, le) => Number(v.getBigInt64(at, le)) },
  uint8:  { name: 'uint8',  bytes: 1, read: (v, at) => v.getUint8(at) },
  uint16: { name: 'uint16', bytes: 2, read: (v, at, le) => v.getUint16(at, le) },
  uint24: { name: 'uint24', bytes: 3, read: readUint24 },
  uint32: { name: 'uint32', bytes: 4, read: (v, at, le) => v.getUint32(at, le) },
  uint64: { name: 'uint64', bytes: 8, read: (v, at, le) => Number(v.getBigUint64(at, le)) },
} satisfies Record<string, SampleEncoding>;

export type EncodingName = keyof typeof ENCODINGS;

/** The code under which a format's table lists an encoding. */
export function codeOf(codes: ReadonlyMap<number, SampleEncoding>, encoding: SampleEncoding): number | undefined {
  return [...codes].find(([, known]) => known === encoding)?.[0];
}
