// IRAP classic grids, as text and as big-endian Fortran records. Both hold one header, and rows from the origin.
import type { Messages } from '../../core/host';
import { viewOf } from '../../core/fields';
import type { Surface, SurfaceFile, SurfaceFormat } from '../../core/surface';
import {
  lengthOf,
  northUp,
  rasterGrid,
  rasterOf,
  rightHanded,
  squaredAt,
  type Raster,
  type RasterShape,
} from '../../geophysics/horizons/raster';
import {
  checkValueCount,
  coordinateText,
  damaged,
  HUGE_NULL,
  notANumber,
  quickNumber,
  valuesFor,
  valueText,
  withPoint,
  wordsOf,
} from './text';

const MARK = -996;
const TEXT_NULL = 9999900;
const BINARY_NULL = 1e30;
const HEADER_NUMBERS = 19;
const PER_LINE = 6;

interface Header {
  columns: number;
  rows: number;
  dx: number;
  dy: number;
  /** Of the first axis, anticlockwise from east. */
  degrees: number;
  x0: number;
  y0: number;
}

/** A negative dy, as xtgeo writes it, is the other handedness. */
function shapeOf({ columns, rows, dx, dy, degrees, x0, y0 }: Header): RasterShape {
  const cos = Math.cos((degrees * Math.PI) / 180);
  const sin = Math.sin((degrees * Math.PI) / 180);
  return { columns, rows, origin: [x0, y0], across: [dx * cos, dx * sin], up: [-dy * sin + 0, dy * cos] };
}

/** Not every reader takes a negative dy, so the rows of a left-handed grid are reversed. */
function layOut(surface: Surface, messages: Messages): [Header, Raster['valueAt']] {
  const own = rightHanded(rasterOf(surface));
  const angleOf = ({ across }: Raster): number => Math.atan2(across[1], across[0]);
  // The longer side gives the better angle.
  const tall = own.rows * lengthOf(own.up) > own.columns * lengthOf(own.across);
  const angle = tall ? Math.atan2(-own.up[0], own.up[1]) : angleOf(own);
  const raster = squaredAt(own, angle) ?? northUp(surface, 'IRAP holds no skewed grid', messages);
  const { columns, rows, origin, across, up, valueAt } = raster;
  const degrees = (Number(((angleOf(raster) * 180) / Math.PI).toFixed(9)) + 360) % 360;
  return [{ columns, rows, dx: lengthOf(across), dy: lengthOf(up), degrees, x0: origin[0], y0: origin[1] }, valueAt];
}

/** xmin, xmax, ymin and ymax, before the rotation. */
function limitsOf({ columns, rows, dx, dy, x0, y0 }: Header): number[] {
  return [x0, x0 + dx * (columns - 1), y0, y0 + dy * (rows - 1)];
}

const valueOrNone = (value: number): number => (Math.abs(value) < HUGE_NULL && value !== TEXT_NULL ? value : NaN);

async function readText(file: SurfaceFile): Promise<Surface> {
  const numbers: number[] = [];
  let shape: RasterShape | undefined;
  let values: Float32Array = new Float32Array(0);
  let count = 0;
  let line = 0;
  for await (const lines of file.lines()) {
    for (const text of lines) {
      line++;
      for (const word of wordsOf(text)) {
        const number = quickNumber(word);
        if (Number.isNaN(number) && !(shape && /^nan$/i.test(word))) throw notANumber(word, file, line);
        if (shape) values[count++] = valueOrNone(number);
        else if (numbers.push(number) === HEADER_NUMBERS) {
          const [, rows, dx, dy, , , , , columns, degrees, x0, y0] = numbers;
          shape = shapeOf({ columns, rows, dx, dy, degrees, x0, y0 });
          values = valuesFor(shape, file, 2);
        }
      }
    }
  }
  if (!shape) throw damaged('it ends inside its IRAP header', file);
  checkValueCount(count, shape, file);
  return { grid: rasterGrid(shape), values, unnumbered: true };
}

function* writeText(surface: Surface, messages: Messages): Generator<string> {
  const [header, valueAt] = layOut(surface, messages);
  const { columns, rows, dx, dy, degrees, x0, y0 } = header;
  const reals = (...numbers: number[]): string => numbers.map((number) => withPoint(coordinateText(number))).join(' ');
  yield `${MARK} ${rows} ${reals(dx, dy)}\n${reals(...limitsOf(header))}\n${columns} ${reals(degrees, x0, y0)}\n`;
  yield '0 0 0 0 0 0 0\n';
  for (let row = 0, nth = 1; row < rows; row++) {
    let text = '';
    for (let column = 0; column < columns; column++, nth++) {
      const value = valueAt(column, row);
      text += withPoint(valueText(Number.isNaN(value) ? TEXT_NULL : value));
      text += nth % PER_LINE === 0 || nth === rows * columns ? '\n' : ' ';
    }
    yield text;
  }
}

export const irapTextFormat: SurfaceFormat = {
  name: 'irap',
  describe: 'IRAP classic grid as text, with its rotation',
  extensions: ['.irap'],
  detect(_, head) {
    const [first = [], second = []] = head
      .slice(0, 20)
      .map(wordsOf)
      .filter((words) => words.length > 0);
    return Number(quickNumber(first[0] ?? '') === MARK && (first.length === 4 || second.length === 0));
  },
  read: readText,
  write: writeText,
};

function* recordsOf(bytes: Uint8Array, file: SurfaceFile): Generator<DataView, undefined> {
  const view = viewOf(bytes);
  for (let at = 0; at < bytes.length;) {
    const length = at + 8 <= bytes.length ? view.getUint32(at) : Infinity;
    if (at + 8 + length > bytes.length) throw damaged(`it ends inside the IRAP record at byte ${at + 1}`, file);
    if (length % 4 !== 0 || view.getUint32(at + 4 + length) !== length)
      throw damaged(`the IRAP record at byte ${at + 1} does not end with its length`, file);
    yield viewOf(bytes.subarray(at + 4, at + 4 + length));
    at += 8 + length;
  }
}

async function readBinary(file: SurfaceFile): Promise<Surface> {
  const records = recordsOf(await file.bytes(), file);
  const [first, second] = [32, 16, 28].map((length) => {
    const record = records.next().value;
    if (record?.byteLength !== length)
      throw damaged('its IRAP header is not three records of 32, 16 and 28 bytes', file);
    return record;
  });
  const shape = shapeOf({
    rows: first.getInt32(4),
    dx: first.getFloat32(24),
    dy: first.getFloat32(28),
    columns: second.getInt32(0),
    degrees: second.getFloat32(4),
    x0: second.getFloat32(8),
    y0: second.getFloat32(12),
  });
  const values = valuesFor(shape, file, 4);
  let count = 0;
  for (const record of records)
    for (let at = 0; at < record.byteLength; at += 4) values[count++] = valueOrNone(record.getFloat32(at));
  checkValueCount(count, shape, file);
  return { grid: rasterGrid(shape), values, unnumbered: true };
}

function record(integers: readonly number[], floats: readonly number[] = []): Uint8Array {
  const length = 4 * (integers.length + floats.length);
  const bytes = new Uint8Array(length + 8);
  const view = viewOf(bytes);
  [length, ...integers].forEach((integer, nth) => view.setInt32(4 * nth, integer));
  floats.forEach((float, nth) => view.setFloat32(4 * (1 + integers.length + nth), float));
  view.setInt32(4 + length, length);
  return bytes;
}

function* writeBinary(surface: Surface, messages: Messages): Generator<Uint8Array> {
  const [header, valueAt] = layOut(surface, messages);
  const { columns, rows, dx, dy, degrees, x0, y0 } = header;
  const moved = Math.hypot(Math.fround(x0) - x0, Math.fround(y0) - y0);
  if (moved > 0.1 * Math.min(dx, dy))
    messages.warn(
      `binary IRAP rounds the origin by ${moved.toPrecision(2)}, much for such small cells; .irap is exact`,
    );
  yield record([MARK, rows], [...limitsOf(header), dx, dy]);
  yield record([columns], [degrees, x0, y0]);
  yield record([0, 0, 0, 0, 0, 0, 0]);
  for (let row = 0; row < rows; row++) {
    const values = Array.from({ length: columns }, (_, column) => valueAt(column, row));
    yield record(
      [],
      values.map((value) => (Number.isNaN(value) ? BINARY_NULL : value)),
    );
  }
}

export const irapBinaryFormat: SurfaceFormat = {
  name: 'gri',
  describe: 'IRAP binary grid, with its rotation',
  extensions: ['.gri'],
  async detect(probe) {
    const start = await probe.read(0, 8);
    return Number(start.length === 8 && viewOf(start).getInt32(0) === 32 && viewOf(start).getInt32(4) === MARK);
  },
  read: readBinary,
  write: writeBinary,
};
