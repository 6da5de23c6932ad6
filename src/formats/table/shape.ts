// Finds a table among a file's lines: its delimiter, its header and its first row.
import type { Card } from '../../core/deck';
import { delimiterOf, isFiller, isRemark, joinQuoted, splitRow, type Delimiter } from './cells';
import { findHeader, rolesIn, type Header } from './header';
import { meaningIn, type Vocabulary } from './names';

/** A tie goes to the earlier. */
const DELIMITERS: readonly Delimiter[] = [
  delimiterOf(';'),
  { mark: '\t', runs: true },
  ...['\t', '|', ',', ' '].map(delimiterOf),
];

/** Digits with any marks of decimals or thousands. */
export const looksNumeric = (text: string): boolean =>
  /^[-+\u2212]?[.,]?\d([\d.,'\u2019]| (?=\d{3}(\D|$)))*([ed][-+]?\d+)?$/i.test(text);

export interface Shape {
  delimiter: Delimiter;
  /** Cells in a row. */
  count: number;
  /** The line, from 1, from which all are rows. */
  firstLine: number;
  /** The cells of the first rows. */
  sample: string[][];
  header?: Header;
}

/** A line as one delimiter splits it. */
interface SplitLine {
  card: Card;
  cells: string[];
  numbers: number;
  /** Without the words of a remark at its end. */
  length: number;
}

const JUDGED_LINES = 400;
const LONGEST_JUDGED = 2 ** 16;

function splitLines(cards: readonly Card[], delimiter: Delimiter): SplitLine[] {
  return joinQuoted(cards, delimiter).map((card) => {
    const cells = isRemark(card.text, delimiter) ? [] : splitRow(card, delimiter).map(({ text }) => text);
    const length = delimiter.ragged && delimiter.mark === ' ' ? cells.findLastIndex(looksNumeric) + 1 : cells.length;
    return { card, cells, length, numbers: cells.filter(looksNumeric).length };
  });
}

/** A faulty row at the top must not pass for a title. */
function mayBeRow({ cells, numbers, length }: SplitLine, count: number, headed: boolean, ragged: boolean): boolean {
  if (ragged) return numbers >= 2 && (looksNumeric(cells[0]) || 2 * numbers > cells.length || length === count);
  if (headed) return numbers > 0;
  if (/^\p{L}+:?$/u.test(cells[0] ?? '')) return false;
  return numbers >= 2 || (length === count && cells.every((text) => /^.?\d/.test(text)));
}

/** R and OpendTect start each row with a name for which the header has none. */
function hasRowNames({ names }: Header, rows: readonly SplitLine[], vocabulary: Vocabulary): boolean {
  const { measure } = meaningIn(vocabulary, names[0]) ?? {};
  const isPlace = measure === 'coordinate' || (measure === 'index' && !/^line/i.test(names[0]));
  if (isPlace && rows.every(({ cells }) => /\p{L}/u.test(cells[0]) && !looksNumeric(cells[0]))) return true;
  if (!rows.every(({ cells }) => cells.length === names.length + 1)) return false;
  if (rows.every(({ card }) => /^"[^"]*".*[\s,;]-?\d/.test(card.raw))) return true;
  return measure === 'coordinate' && rows.length > 2 && rows.every(({ cells }, nth) => cells[0] === `${nth + 1}`);
}

/** Every row of a ragged table counts, but blanks split most other tables too, and lose their empty cells. */
function raggedScore({ delimiter, count, header, sample }: Shape): number {
  const { mark, runs } = delimiter;
  const fits = header?.names.length === count;
  if (mark === ' ') return sample.length * 0.5;
  if (runs) return sample.length * (fits && sample.every(({ length }) => length === count) ? 1.1 : 0.2);
  // A cell with two numbers shows that the commas are decimal marks, or that tabs and blanks are mixed.
  const crowded = mark === ',' ? /^-?[\d.]+\s+-?[\d.]+(\s|$)/ : /^-?[\d.]+ +-?\d+\.\d+( |$)|^-?\d+\.\d+ +-?\d/;
  const split = (mark === ',' || mark === '\t') && !fits && sample[0].slice(0, 3).some((cell) => crowded.test(cell));
  return sample.length * (split ? 0.25 : mark === ',' ? 0.9 : 1);
}

function shapeWith(
  cards: readonly Card[],
  delimiter: Delimiter,
  vocabulary: Vocabulary,
): (Shape & { score: number }) | undefined {
  const { ragged = false } = delimiter;
  const lines = splitLines(cards, delimiter);
  const tally = new Map<number, number>();
  for (const { numbers, length } of lines) if (numbers >= 2) tally.set(length, (tally.get(length) ?? 0) + 1);
  const [count, alike] = [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  if (count === undefined) return undefined;
  const most = Math.max(...lines.map(({ length, numbers }) => (length === count ? numbers : 0)));
  const sound = lines.findIndex(({ length, numbers }) => length === count && numbers === most);
  const headerAbove = (row: number): Header | undefined => {
    const above = lines.slice(0, row).flatMap(({ card, numbers }) => (ragged && numbers > 0 ? [] : card));
    return findHeader(above, delimiter, count, vocabulary);
  };
  const named = headerAbove(sound);
  const first = lines.findIndex(
    (line, index) =>
      index === sound || (line.card.line > (named?.card.line ?? 0) && mayBeRow(line, count, Boolean(named), ragged)),
  );
  const rows = lines.slice(first).filter(({ numbers }) => numbers >= 2);
  let header = named ?? headerAbove(first);
  if (header && hasRowNames(header, rows, vocabulary)) header = { ...header, names: ['', ...header.names] };
  const shape = { delimiter, count, firstLine: lines[first].card.line, sample: rows.map(({ cells }) => cells), header };
  return { ...shape, score: ragged ? raggedScore(shape) : alike };
}

/** The delimiter that gives the most rows of one length wins, and after that the one that best explains a header. */
export function findShape(
  all: readonly Card[],
  vocabulary: Vocabulary,
  traits: Pick<Delimiter, 'ragged' | 'worded'>,
): Shape | undefined {
  const delimiters = DELIMITERS.map((delimiter) => ({ ...delimiter, ...traits }));
  const start = all.findIndex((card) => !isRemark(card.text, delimiters[0]) && !isFiller(card.text));
  const lines = all
    .slice(Math.max(0, start - JUDGED_LINES), start + JUDGED_LINES)
    .filter(({ raw }) => raw.length <= LONGEST_JUDGED);
  const explains = ({ header, count }: Shape): number =>
    header ? rolesIn(vocabulary, header.names) + (header.names.length === count ? 0.5 : 0) : 0;
  return delimiters
    .flatMap((delimiter) => shapeWith(lines, delimiter, vocabulary) ?? [])
    .sort((a, b) => b.score - a.score || explains(b) - explains(a))[0];
}
