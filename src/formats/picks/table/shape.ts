// Parts a table's line into cells, keeping the columns that a caret needs.
import { SPREADSHEET_ERROR, type Card, type Deck } from '../../../core/deck';
import { meaningOf } from '../column-names';
import { bareText, type Value } from '../values';

export interface Delimiter {
  /** Matches a cell, quoted or not, and what ends it. */
  cell: RegExp;
  /** Runs of it count as one, so no cell is empty. */
  runs: boolean;
  mark: string;
}

const QUOTED = `(?:"[^"]*")+|'[^']*'`;

function delimiter(mark: string, runs: boolean = false): Delimiter {
  const [ends, padding] = mark === ' ' ? [' \t', ''] : [mark, ' *'];
  const quoted = `${padding}(?:${QUOTED})${padding}(?=[${ends}]|$)`;
  return { mark, runs, cell: new RegExp(`(${quoted}|[^${ends}]*)([${ends}]${runs ? '+' : ''}|$)`, 'y') };
}

/** A tie goes to the earlier. */
const DELIMITERS: readonly Delimiter[] = [
  delimiter(';'),
  delimiter('\t', true),
  delimiter('\t'),
  delimiter('|'),
  delimiter(','),
  delimiter(' ', true),
];

/** Wider than the gaps of any aligned table. */
const SEQUENCE_GAP = 20;

/** `;` and `C` start comments elsewhere, but here they may start rows. */
const COMMENT = /^\s*"?([#!*%]+|\/\/|--\s|;+(?=\s*[a-z][^;]*$)|C\s(?=[^,;|]*$))/i;

export const isComment = ({ text }: Card): boolean => COMMENT.test(text) && !SPREADSHEET_ERROR.test(text);

/** Blank, empty cells, a rule under a header, or an end mark. */
export const isFiller = ({ text }: Card): boolean => /^([\s,;|"'=_:+-]*|```\w*|\s*(END|EOF)[\s,;]*)$/i.test(text);

const unquote = (text: string): string => (/^(["']).*\1$/.test(text) ? text.slice(1, -1).trim() : text);

/** The cells up to the last that holds anything, without their values. A comment's mark is ignored. */
export function splitRow(card: Card, { cell, runs }: Delimiter): Value[] {
  const tabs = card.raw.includes('\t');
  const unmarked = isComment(card) ? card.raw.replace(COMMENT, (mark) => mark.replace(/[^\t"]/g, ' ')) : card.raw;
  const line = /["']/.test(unmarked) ? unmarked : bareText(unmarked, SEQUENCE_GAP);
  const cells: Value[] = [];
  let shown = 0;
  for (cell.lastIndex = 0; ;) {
    const start = cell.lastIndex;
    const [, whole, end] = cell.exec(line) ?? ['', '', ''];
    const typed = whole.trim();
    // The card is shown with its tabs expanded.
    const from = tabs ? Math.max(shown, card.text.indexOf(typed, shown)) : start + Math.max(0, whole.indexOf(typed));
    shown = from + typed.length;
    if (typed !== '' || !runs)
      cells.push({ card, from: from + 1, to: Math.max(from + 1, shown), text: unquote(typed), value: undefined });
    if (end === '') break;
  }
  return cells.slice(0, cells.findLastIndex(({ text }) => text !== '') + 1);
}

/** Digits with any marks of decimals or thousands. */
const looksNumeric = ({ text }: Value): boolean =>
  /^[-+\u2212]?[.,]?\d([\d.,'\u2019]| (?=\d{3}(\D|$)))*([ed][-+]?\d+)?$/i.test(text);

// Finds a table among a file's lines: its delimiter, its header and its first row.

export interface Shape {
  delimiter: Delimiter;
  /** Cells in a row. */
  count: number;
  /** The index in the deck's lines from which all are rows. */
  first: number;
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

/** Names past this are not looked up, which keeps a file that is no table from taking long. */
const MOST_COLUMNS = 500;

const numbersIn = (cells: readonly Value[]): number => cells.filter(looksNumeric).length;
const rolesIn = (names: readonly string[]): number =>
  new Set(names.flatMap((name) => meaningOf(name)?.role ?? [])).size;

const LONGEST_NAME = 6;

/** Words joined into the longest names that make sense; a unit in brackets stays with the word before it. */
function sensibleNames(words: readonly string[]): string[] {
  const names: string[] = [];
  for (let at = 0, length: number; at < words.length; at += length) {
    const name = (): string => words.slice(at, at + length).join(' ');
    for (length = LONGEST_NAME; length > 1 && !meaningOf(name());) length--;
    if (/^[([]/.test(words[at + length] ?? '')) length++;
    names.push(name());
  }
  return names;
}

/** Between blanks, a name of several words is told from its neighbours by making sense, or by wider gaps. */
function namesOf(card: Card, delimiter: Delimiter, count: number): string[] {
  const cells = splitRow(card, delimiter).slice(0, MOST_COLUMNS);
  const words = cells.map(({ text }) => text);
  if (delimiter.mark !== ' ') return words;
  const spaced: string[] = [];
  cells.forEach(({ from, text }, i) => spaced.push(from - cells[i - 1]?.to <= 2 ? `${spaced.pop()} ${text}` : text));
  const sensible = sensibleNames(words);
  return [sensible, spaced, words].find(({ length }) => length === count) ?? sensible;
}

function headerAbove(lines: readonly Card[], row: number, delimiter: Delimiter, count: number): Header | undefined {
  const above = lines
    .slice(0, row)
    .filter((card) => !isFiller(card))
    .slice(-HEADER_REACH);
  const named = above.map((card) => ({ card, names: namesOf(card, delimiter, count) }));
  const fits = ({ names }: Header): boolean => names.length === count;
  const last = named.at(-1);
  const header =
    named.findLast((each) => rolesIn(each.names) >= 2 && fits(each)) ??
    named.findLast(({ names, card }) => rolesIn(names) >= 3 || (rolesIn(names) >= 2 && !isComment(card))) ??
    (last && fits(last) && delimiter.mark !== ' ' && !isComment(last.card) ? last : undefined);
  const units = header && named[named.indexOf(header) + 1]?.names;
  if (!header || !units || units.length > header.names.length) return header;
  // Blanks show no empty cell, and it is the line numbers, on the left, that have no unit.
  const shift = delimiter.runs ? header.names.length - units.length : 0;
  const names = header.names.map((name, i) => `${name} ${units[i - shift] ?? ''}`.trim());
  return { ...header, names: names.map((name, i) => (meaningOf(name) ? name : header.names[i])) };
}

function shapeWith(lines: readonly Card[], delimiter: Delimiter): (Shape & { rows: number }) | undefined {
  const split = lines.map((card) => (isComment(card) ? [] : splitRow(card, delimiter)));
  const tally = new Map<number, number>();
  for (const cells of split) if (numbersIn(cells) >= 2) tally.set(cells.length, (tally.get(cells.length) ?? 0) + 1);
  const [count, rows] = [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  if (count === undefined) return undefined;
  const most = Math.max(...split.map((cells) => (cells.length === count ? numbersIn(cells) : 0)));
  const sound = split.findIndex((cells) => cells.length === count && numbersIn(cells) === most);
  const header = headerAbove(lines, sound, delimiter, count);
  // A faulty row at the top must not pass for a title.
  const isRow = (cells: readonly Value[], index: number): boolean => {
    if (header) return index >= header.card.line && numbersIn(cells) > 0;
    if (/^\p{L}+:?$/u.test(cells[0]?.text ?? '')) return false;
    return numbersIn(cells) >= 2 || (cells.length === count && cells.every(({ text }) => /^.?\d/.test(text)));
  };
  const first = split.findIndex((cells, index) => index === sound || isRow(cells, index));
  return { delimiter, count, first, header: header ?? headerAbove(lines, first, delimiter, count), rows };
}

/** The delimiter that gives the most rows of one length wins, and after that the one that best explains a header. */
export function findShape(deck: Deck): Shape | undefined {
  const start = deck.lines.findIndex((card) => !isComment(card) && !isFiller(card));
  const lines = deck.lines.slice(0, start + JUDGED_LINES);
  const explains = ({ header, count }: Shape): number =>
    header ? rolesIn(header.names) + (header.names.length === count ? 0.5 : 0) : 0;
  return DELIMITERS.flatMap((delimiter) => shapeWith(lines, delimiter) ?? []).sort(
    (a, b) => b.rows - a.rows || explains(b) - explains(a),
  )[0];
}
