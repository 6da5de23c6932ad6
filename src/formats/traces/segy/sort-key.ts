// How SEG-Y and SU say what they are sorted by: a USP word, or the byte of a field that has none.
import { TRACE_TABLE } from '../../../core/words';

/** SU has no file header, so each trace says it in an unassigned field: a tag, plus the word's offset in USP or the byte. */
const MARKS: ReadonlyMap<string, number> = new Map([
  ...TRACE_TABLE.map(([word, offset]): [string, number] => [word, 0x7200 + offset]),
  // Fields start at odd bytes, and the last of four bytes at 237.
  ...Array.from({ length: 119 }, (_, nth): [string, number] => [String(2 * nth + 1), 0x7300 + 2 * nth + 1]),
]);

export const isSortKey = (key: string): boolean => MARKS.has(key);

export const sortMarkOf = (key: string): number => MARKS.get(key) ?? 0;

export const sortKeyOfMark = (mark: number): string | undefined =>
  mark ? [...MARKS].find(([, each]) => each === mark)?.[0] : undefined;

const SORTING_CODES: Readonly<Record<string, number>> = {
  DphInd: 2,
  PrRcNm: 5,
  SoPtNm: 5,
  RecInd: 6,
  DstSgn: 7,
  DstUsg: 7,
};

/** For byte 3229 of the binary header, where 0 is "unknown". */
export const sortingCode = (key: string): number => SORTING_CODES[key] ?? 0;
