// What the text formats of surfaces share: their numbers, and the faults that a header can have.
import { UspError } from '../../core/errors';
import { parseNumber, significant } from '../../core/numbers';
import type { SurfaceFile } from '../../core/surface';
import { checkCellCount, crossProduct, type RasterShape } from '../../geophysics/horizons/raster';

/** As `parseNumber`, but quick on plain decimals, and NaN for what is no number. */
export function quickNumber(text: string): number {
  const value = Number(text);
  // `Number` also takes blanks, Infinity, and integers such as 0x1f.
  const plain = value - value === 0 && text !== '' && !(text[0] === '0' && text[1] > '9');
  return plain ? value : (parseNumber(text) ?? NaN);
}

export const wordsOf = (line: string): string[] => line.match(/\S+/g) ?? [];

/** With the digits that give the same 32-bit float again. */
export function valueText(value: number): string {
  const stored = Math.fround(value);
  if (Number.isInteger(stored) && Math.abs(stored) < 2 ** 24) return String(stored);
  const short = significant(stored, 7);
  if (Math.fround(short) === stored) return String(short);
  const longer = significant(stored, 8);
  return String(Math.fround(longer) === stored ? longer : significant(stored, 9));
}

/** Without the noise of a fit: to five decimals, or to nine where the number may be in degrees. */
export function coordinateText(value: number): string {
  const scale = Math.abs(value) > 400 ? 1e5 : 1e9;
  return String(Math.round(value * scale) / scale + 0);
}

/** Fortran readers scale a field that has no decimal point. */
export const withPoint = (text: string): string => (text.includes('.') ? text : text.replace(/(?=e)|$/, '.0'));

/** Every package's "no value" is about this large or larger, and no value is. */
export const HUGE_NULL = 9.9e29;

export const DAMAGED_HINT = 'The file is damaged or cut short; export it again.';

export function damaged(message: string, file: SurfaceFile, line?: number): UspError {
  return new UspError(message, { where: line === undefined ? file.name : `${file.name}:${line}`, hint: DAMAGED_HINT });
}

export function notANumber(text: string, file: SurfaceFile, line: number): UspError {
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  return new UspError(`"${shown}" is not a number`, {
    where: `${file.name}:${line}`,
    hint: 'Mend it, or export the file again.',
  });
}

/** No place on Earth has a coordinate this large, in any unit. */
export const FURTHEST = 1e12;

/** Room for a grid's values, once its header is known to make sense. A value takes at least `bytesEach` of the file. */
export function valuesFor(shape: RasterShape, file: SurfaceFile, bytesEach: number): Float32Array {
  const { columns, rows, origin, across, up } = shape;
  if (![columns, rows].every((count) => Number.isInteger(count) && count > 0))
    throw damaged(`its header gives a grid of ${columns} × ${rows} nodes`, file);
  if (columns * rows * bytesEach > file.size)
    throw damaged(`its header claims ${columns} × ${rows} nodes, too many for a file of ${file.size} bytes`, file);
  checkCellCount(columns, rows, file.name);
  const placed = [...origin, ...across, ...up].every((number) => Math.abs(number) < FURTHEST);
  if (!placed || !(Math.abs(crossProduct(across, up)) > 1e-18))
    throw damaged('its header gives no usable origin and spacing', file);
  return new Float32Array(columns * rows);
}

export function checkValueCount(found: number, { columns, rows }: RasterShape, file: SurfaceFile): void {
  if (found !== columns * rows)
    throw damaged(`it holds ${found} values, but its ${columns} × ${rows} nodes need ${columns * rows}`, file);
}
