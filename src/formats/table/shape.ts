// Finds a table among a file's lines: its delimiter, its header and its first row.
import type { Card, Deck } from '../../core/deck';
import { type CardCell } from '../cards/columns';
import { delimiterOf, isComment, isFiller, joinQuoted, splitRow, type Delimiter } from './cells';
import { meaningIn, type Vocabulary } from './names';

/** A tie goes to the earlier. */
const DELIMITERS: readonly Delimiter[] = [
  delimiterOf(';'),
  { mark: '\t', runs: true },
  ...['\t', '|', ',', ' '].map(delimiterOf),
];

/** Digits with any marks of decimals or thousands. */
const looksNumeric = ({ text }: CardCell): boolean =>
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

export interface Header {
  card: Card;
  /** With the units from any line below. They may be more or fewer than the columns. */
  names: string[];
}

/** How many lines are judged, and how far above the rows a header may stand. */
const JUDGED_LINES = 400;
const HEADER_REACH = 12;
const LONGEST_JUDGED = 2 ** 16;

/** Names past this are not looked up, which keeps a file that is no table from taking long. */
const MOST_COLUMNS = 500;

const numbersIn = (cells: readonly CardCell[]): number => cells.filter(looksNumeric).length;
const rolesIn = (vocabulary: Vocabulary, names: readonly string[]): number =>
  new Set(names.flatMap((name) => meaningIn(vocabulary, name)?.role ?? [])).size;

const LONGEST_NAME = 6;

/** Words joined into the longest names that make sense; a unit in brackets stays with the word before it. */
function sensibleNames(words: readonly string[], vocabulary: Vocabulary): string[] {
  const names: string[] = [];
  for (let at = 0, length: number; at < words.length; at += length) {
    const name = (): string => words.slice(at, at + length).join(' ');
    for (length = LONGEST_NAME; length > 1 && !meaningIn(vocabulary, name());) length--;
    if (/^[([]/.test(words[at + length] ?? '')) length++;
    names.push(name());
  }
  return names;
}

/** Between blanks, a name of several words is told from its neighbours by making sense, or by wider gaps. */
function namesOf(card: Card, delimiter: Delimiter, count: number, vocabulary: Vocabulary): string[] {
  const cells = splitRow(card, delimiter).slice(0, MOST_COLUMNS);
  const words = cells.map(({ text }) => text);
  if (delimiter.mark !== ' ') return words;
  const spaced: string[] = [];
  cells.forEach(({ from, text }, i) => spaced.push(from - cells[i - 1]?.to <= 2 ? `${spaced.pop()} ${text}` : text));
  const sensible = sensibleNames(words, vocabulary);
  return [sensible, spaced, words].find(({ length }) => length === count) ?? sensible;
}

function headerAbove(
  lines: readonly Card[],
  row: number,
  delimiter: Delimiter,
  count: number,
  vocabulary: Vocabulary,
): Header | undefined {
  const above = lines
    .slice(0, row)
    .filter((card) => !isFiller(card.text))
    .slice(-HEADER_REACH);
  const named = above.map((card) => ({ card, names: namesOf(card, delimiter, count, vocabulary) }));
  const fits = ({ names }: Header): boolean => names.length === count;
  const last = named.at(-1);
  const header =
    named.findLast((each) => rolesIn(vocabulary, each.names) >= 2 && fits(each)) ??
    named.findLast(
      ({ names, card }) =>
        rolesIn(vocabulary, names) >= 3 || (rolesIn(vocabulary, names) >= 2 && !isComment(card.text)),
    ) ??
    (last && fits(last) && delimiter.mark !== ' ' && !isComment(last.card.text) ? last : undefined);
  const units = header && named[named.indexOf(header) + 1]?.names;
  if (!header || !units || units.length > header.names.length) return header;
  // Blanks show no empty cell, and it is the line numbers, on the left, that have no unit.
  const shift = delimiter.runs ? header.names.length - units.length : 0;
  const names = header.names.map((name, i) => `${name} ${units[i - shift] ?? ''}`.trim());
  return { ...header, names: names.map((name, i) => (meaningIn(vocabulary, name) ? name : header.names[i])) };
}

function shapeWith(
  cards: readonly Card[],
  delimiter: Delimiter,
  vocabulary: Vocabulary,
): (Shape & { rows: number }) | undefined {
  const lines = joinQuoted(cards, delimiter);
  const split = lines.map((card) => (isComment(card.text) ? [] : splitRow(card, delimiter)));
  const tally = new Map<number, number>();
  for (const cells of split) if (numbersIn(cells) >= 2) tally.set(cells.length, (tally.get(cells.length) ?? 0) + 1);
  const [count, rows] = [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  if (count === undefined) return undefined;
  const most = Math.max(...split.map((cells) => (cells.length === count ? numbersIn(cells) : 0)));
  const sound = split.findIndex((cells) => cells.length === count && numbersIn(cells) === most);
  const header = headerAbove(lines, sound, delimiter, count, vocabulary);
  // A faulty row at the top must not pass for a title.
  const isRow = (cells: readonly CardCell[], index: number): boolean => {
    if (header) return lines[index].line > header.card.line && numbersIn(cells) > 0;
    if (/^\p{L}+:?$/u.test(cells[0]?.text ?? '')) return false;
    return numbersIn(cells) >= 2 || (cells.length === count && cells.every(({ text }) => /^.?\d/.test(text)));
  };
  const first = split.findIndex((cells, index) => index === sound || isRow(cells, index));
  const sample = split
    .slice(first)
    .filter((cells) => numbersIn(cells) >= 2)
    .map((cells) => cells.map(({ text }) => text));
  const found = header ?? headerAbove(lines, first, delimiter, count, vocabulary);
  return { delimiter, count, firstLine: lines[first].line, sample, header: found, rows };
}

/** The delimiter that gives the most rows of one length wins, and after that the one that best explains a header. */
export function findShape(deck: Deck, vocabulary: Vocabulary): Shape | undefined {
  const start = deck.lines.findIndex((card) => !isComment(card.text) && !isFiller(card.text));
  const lines = deck.lines
    .slice(Math.max(0, start - JUDGED_LINES), start + JUDGED_LINES)
    .filter(({ raw }) => raw.length <= LONGEST_JUDGED);
  const explains = ({ header, count }: Shape): number =>
    header ? rolesIn(vocabulary, header.names) + (header.names.length === count ? 0.5 : 0) : 0;
  return DELIMITERS.flatMap((delimiter) => shapeWith(lines, delimiter, vocabulary) ?? []).sort(
    (a, b) => b.rows - a.rows || explains(b) - explains(a),
  )[0];
}
