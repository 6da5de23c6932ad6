// NumPy's .npy, versions 1 to 3: a magic string, a Python dictionary of type, order and shape, and then the values.
import { latin1Bytes, latin1Text } from '../../../core/bytes';
import type {
  Created,
  Opened,
  Overrides,
  Probe,
  SampleEncoding,
  WriteMessages,
  WriteRequest,
} from '../../../core/codec';
import { UspError } from '../../../core/errors';
import { ENCODINGS, NATIVE_ORDER, viewOf } from '../../../core/fields';
import type { Host } from '../../../core/host';
import { dimensionsOf } from './layout';
import { arrangementOf, numpyAxis, openArray } from './read';
import { ArrayPacker, createBare } from './write';

const MAGIC = '\x93NUMPY';
/** Enough for any shape, and a multiple of 64, as NumPy aligns its values. */
const HEADER_BYTES = 128;
const LONGEST_HEADER = 2 ** 16;

function readHalf(view: DataView, offset: number, little: boolean): number {
  const bits = view.getUint16(offset, little);
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const size =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : exponent
        ? (1024 + fraction) * 2 ** (exponent - 25)
        : fraction * 2 ** -24;
  return bits >> 15 ? -size : size;
}

/** `longdouble` is x87's 80 bits, whose leading 1 is stored, on x86, and IEEE's 128 bits on other processors. */
function readLongDouble(view: DataView, offset: number, little: boolean): number {
  const at = (byte: number, width: number): number => offset + (little ? byte : 16 - byte - width);
  const low = view.getBigUint64(at(0, 8), little);
  const top = view.getUint16(at(8, 2), little);
  const scaled = (fraction: number, word: number): number =>
    (word >> 15 ? -fraction : fraction) * 2 ** ((word & 0x7fff) - 16383);
  const ordinary = (word: number): boolean => Math.abs((word & 0x7fff) - 16383) < 200;
  // x87's six spare bytes may hold anything, so its own form is tried first.
  if (low >> 63n === 1n && (top & 0x7fff) === 0x7fff) return low << 1n === 1n << 64n ? scaled(Infinity, top) : NaN;
  if (low >> 63n === 1n && ordinary(top)) return scaled(Number(low) / 2 ** 63, top);
  const high = view.getBigUint64(at(8, 8), little);
  const word = Number(high >> 48n);
  return ordinary(word) ? scaled(1 + Number(high & (2n ** 48n - 1n)) / 2 ** 48, word) : 0;
}

// prettier-ignore
const TYPES: Readonly<Record<string, SampleEncoding>> = {
  f2: { name: 'ieee16', bytes: 2, read: readHalf }, f4: ENCODINGS.ieee, f8: ENCODINGS.ieee64,
  f16: { name: 'longdouble', bytes: 16, read: readLongDouble },
  i1: ENCODINGS.int8,  i2: ENCODINGS.int16,  i4: ENCODINGS.int32,  i8: ENCODINGS.int64,
  u1: ENCODINGS.uint8, u2: ENCODINGS.uint16, u4: ENCODINGS.uint32, u8: ENCODINGS.uint64, b1: ENCODINGS.uint8,
};

export async function detectNpy(probe: Probe): Promise<number> {
  return Number(latin1Text(await probe.read(0, MAGIC.length)) === MAGIC);
}

export async function openNpy(probe: Probe, overrides: Overrides, host: Host): Promise<Opened> {
  const where = probe.name;
  const damaged = (what: string): UspError => new UspError(what, { where, hint: 'Save it again with numpy.save.' });
  const start = await probe.read(0, 12);
  if (!(await detectNpy(probe))) throw damaged('it does not start as a .npy file does');
  if (start.length < 12) throw damaged('it ends inside its .npy header');
  if (start[6] < 1 || start[6] > 3) throw damaged(`it is of .npy version ${start[6]}, and only 1 to 3 are known`);
  const length = start[6] === 1 ? viewOf(start).getUint16(8, true) : viewOf(start).getUint32(8, true);
  if (length > LONGEST_HEADER) throw damaged(`its .npy header claims to be ${length} bytes long`);
  const textStart = start[6] === 1 ? 10 : 12;
  const text = latin1Text(await probe.read(textStart, length));
  if (text.length < length) throw damaged('it ends inside its .npy header');

  const member = (key: string, value: string): string | undefined =>
    new RegExp(`['"]${key}['"]\\s*:\\s*${value}`).exec(text)?.[1];
  const type = member('descr', `['"]([^'"]{1,20})['"]`) ?? member('descr', '(\\[)');
  const fortran = member('fortran_order', '(True|False)');
  const sizes = member('shape', '\\(([\\d\\s,L]{0,400})\\)')
    ?.split(',')
    .filter((size) => size.trim() !== '');
  const dimensions = sizes?.map((size) => Number(size.replace('L', '')));
  if (!type || !fortran || !dimensions?.every(Number.isInteger))
    throw damaged('its .npy header does not give a type, an order and a shape');
  const code = type.replace(/^[<>=|]/, '');
  if (!Object.hasOwn(TYPES, code)) {
    const kind = code.startsWith('c')
      ? 'complex numbers'
      : code === '['
        ? 'records with named fields'
        : `values of type ${type}`;
    throw new UspError(`it holds ${kind}, and only real numbers can be samples`, {
      where,
      hint: "Save an array of type 'float32'.",
    });
  }
  const sampleAxis = numpyAxis(overrides, dimensions.length, where);
  const arrangement = arrangementOf(dimensions, { sampleAxis, fortran: fortran === 'True' }, where, host);
  // Sets for machine learning, such as OpenFWI, are (count, channels, z, x).
  if (dimensions.length > 3 && overrides.sampleAxis === undefined)
    host.note(
      `the last axis of ${where} is taken as the samples; for a shape that ends in (z, x), give @{sampleAxis=${dimensions.length - 2}}`,
    );
  const order = type.startsWith('>') ? 'big' : type.startsWith('<') ? 'little' : NATIVE_ORDER;
  return openArray(
    { data: probe, offset: textStart + length, ...arrangement, encoding: TYPES[code], order },
    overrides,
    host,
  );
}

export function createNpy(request: WriteRequest, messages: WriteMessages): Created {
  const stored = request.content === 'copied' ? request.template?.layout.encoding : undefined;
  const code = Object.keys(TYPES).find((key) => TYPES[key] === stored) ?? 'f4';
  const packer = new ArrayPacker(request, TYPES[code]);
  const mark = TYPES[code].bytes === 1 ? '|' : packer.layout.order === 'big' ? '>' : '<';
  return createBare(request, messages, packer, (header) => {
    const text = `{'descr': '${mark}${code}', 'fortran_order': False, 'shape': (${dimensionsOf(packer.shape(header)).join(', ')}), }`;
    const start = `${MAGIC}\x01\x00${String.fromCharCode(HEADER_BYTES - 10)}\x00`;
    return latin1Bytes(`${(start + text).padEnd(HEADER_BYTES - 1)}\n`);
  });
}
