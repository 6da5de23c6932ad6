// Tables as reports print them: under prose, with a header of several rows, in ruled columns, and one after another.
import type { Card } from '../../core/deck';
import { cellsUnder, isComment, isFiller, splitRow, wordSpans, type Delimiter } from './cells';
import { rolesIn, type Header } from './header';
import { meaningIn, type Vocabulary } from './names';
import { findShape, looksNumeric, type Shape } from './shape';

export interface Section {
  shape: Shape;
  /** Its title and any prose. */
  above: Card[];
  /** From its first row to its last. */
  body: Card[];
}

/** The most rows of one header. */
const HEADER_ROWS = 4;

const isRule = ({ text }: Card): boolean => /^\s*([-=]{2,} +)+[-=]{2,}$/.test(text);
const numbersIn = (card: Card, delimiter: Delimiter): number =>
  splitRow(card, delimiter).filter(({ text }) => looksNumeric(text)).length;
const withoutBlanks = ({ text }: Card): string => text.replace(/\s/g, '');

/** The lines that stand together and end at this one. */
function blockEndingAt(lines: readonly Card[], last: number): Card[] {
  const block = lines.slice(Math.max(0, last + 1 - HEADER_ROWS), last + 1);
  return block.slice(block.findLastIndex(({ text }) => isFiller(text)) + 1);
}

/** A column's name from its cells in several rows: the longest run of them that means something, with the rest as a remark. */
function stackedName(cells: readonly string[], vocabulary: Vocabulary): string {
  const parts = cells.filter(Boolean);
  for (let length = parts.length; length > 0; length--) {
    const runs = parts.slice(length - 1).flatMap((_, from) => {
      const name = parts.slice(from, from + length).join(' ');
      const rank = meaningIn(vocabulary, name)?.rank;
      return rank === undefined ? [] : [{ name, rank, rest: parts.toSpliced(from, length).join(' ') }];
    });
    const [best] = runs.sort((a, b) => a.rank - b.rank);
    if (best) return best.rest ? `${best.name} (${best.rest})` : best.name;
  }
  return parts.join(' ');
}

const stacked = (rows: readonly string[][], count: number, vocabulary: Vocabulary): string[] =>
  Array.from({ length: count }, (_, column) =>
    stackedName(
      rows.map((row) => row[column] ?? ''),
      vocabulary,
    ),
  );

/** A rule of dashes under the header marks the columns, so that a cell may be blank or hold blanks. */
function ruledShape(lines: readonly Card[], vocabulary: Vocabulary): Shape | undefined {
  const rule = lines.findIndex((card, at) => isRule(card) && at > 0 && !isFiller(lines[at - 1].text));
  if (rule < 0) return undefined;
  const columns = wordSpans(lines[rule].text);
  const block = blockEndingAt(lines, rule - 1);
  // A title has fewer cells than a row of names or units.
  const cards = block.filter(
    (card) => card === block.at(-1) || card.text.trim().split(/ {2,}/).length >= columns.length / 2 + 0.5,
  );
  const names = stacked(
    cards.map(({ text }) => cellsUnder(text, columns)),
    columns.length,
    vocabulary,
  );
  if (rolesIn(vocabulary, names) < 2) return undefined;
  const delimiter: Delimiter = { mark: ' ', runs: false, worded: true, columns };
  return {
    delimiter,
    count: columns.length,
    firstLine: lines[rule].line + 1,
    sample: [],
    header: { card: cards[0], names },
  };
}

/** Takes in the rows above the header that have a cell for each column, and all those below it. */
function withAllRows(
  lines: readonly Card[],
  { header, delimiter, firstLine, count }: Shape,
  vocabulary: Vocabulary,
): Header | undefined {
  const before = lines.filter(({ line }) => line < firstLine);
  const main = header?.card ?? before.findLast(({ text }) => !isFiller(text));
  if (!main || delimiter.ragged) return header;
  const width = delimiter.mark === ' ' ? count : Math.max(count, header?.names.length ?? 0);
  const cellsOf = (card: Card): string[] => {
    const cells = splitRow(card, delimiter).map(({ text }) => text);
    return delimiter.mark === ' ' && cells.length !== width ? card.text.trim().split(/ {2,}/) : cells;
  };
  const at = before.findIndex(({ line }) => line === main.line);
  const upper = blockEndingAt(before, at - 1).filter((card) => !isComment(card.text) && cellsOf(card).length === width);
  const lower = before.slice(at + 1, at + HEADER_ROWS).filter(({ text }) => !isFiller(text) && !isComment(text));
  if (upper.length + lower.length === 0) return header;
  const columns = wordSpans(lines[before.length].text);
  const rows = [...upper, main, ...lower].map((card) => {
    const cells = cellsOf(card);
    if (cells.length === width || !delimiter.runs) return cells;
    if (card === main && header?.names.length === width) return header.names;
    return columns.length === width ? cellsUnder(card.text, columns) : [];
  });
  const names = stacked(rows, width, vocabulary);
  return rolesIn(vocabulary, names) >= Math.max(2, rolesIn(vocabulary, header?.names ?? []))
    ? { card: main, names }
    : header;
}

function shapeOf(lines: readonly Card[], vocabulary: Vocabulary): Shape | undefined {
  const ruled = ruledShape(lines, vocabulary);
  if (ruled) return ruled;
  const listed = lines.some(({ text }) => text === 'BEGIN HEADER');
  const shape = findShape(lines, vocabulary, { ragged: listed, worded: true });
  return shape && { ...shape, header: withAllRows(lines, shape, vocabulary) };
}

/** A section starts after the last row before its header, or after the blank line that follows that row. */
function sectionStart(lines: readonly Card[], header: number, earliest: number, delimiter: Delimiter): number {
  let start = header;
  while (start > earliest && numbersIn(lines[start - 1], delimiter) < 2) start--;
  const blank = lines.slice(start, header).findIndex(({ text }) => text === '');
  return start + Math.max(0, blank);
}

/** One for each time that the header stands in the text. */
export function findSections(lines: readonly Card[], vocabulary: Vocabulary): Section[] {
  const first = shapeOf(lines, vocabulary);
  if (!first) return [];
  const repeated = first.header && withoutBlanks(first.header.card);
  const headers = [...lines.keys()].filter((at) => withoutBlanks(lines[at]) === repeated);
  const starts = [0, ...headers.slice(1).map((at, nth) => sectionStart(lines, at, headers[nth] + 1, first.delimiter))];
  return starts.map((start, nth) => {
    const own = lines.slice(start, starts[nth + 1]);
    const found = starts.length > 1 ? shapeOf(own, vocabulary) : first;
    // A few rows with empty cells may not show their shape.
    const shape =
      found?.header || !first.header ? (found ?? first) : { ...first, firstLine: lines[headers[nth]].line + 1 };
    const top = found === shape ? (shape.header?.card.line ?? shape.firstLine) : shape.firstLine - 1;
    return {
      shape,
      above: own.filter(({ line }) => line < top),
      body: own.filter(({ line }) => line >= shape.firstLine),
    };
  });
}
