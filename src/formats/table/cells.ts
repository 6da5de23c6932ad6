// Splits the lines of a table into cells, and finds the columns that a caret needs.
import { cardOf, SPREADSHEET_ERROR, type Card, type Span } from '../../core/deck';
import { bareText, type CardCell } from '../cards/columns';
import { RowReader, type Separator } from './split';

export interface Delimiter {
  mark: Separator;
  /** Runs of it count as one, so no cell is empty. */
  runs: boolean;
  /** The rows may differ in length and hold free text, as those of a log do. */
  ragged?: boolean;
  /** A row may start with any word, so only # and // start a comment. */
  worded?: boolean;
  /** Fixed columns, which take the place of the mark. */
  columns?: readonly Span[];
}

export const delimiterOf = (mark: string): Delimiter => ({ mark: mark as Separator, runs: mark === ' ' });

export const COMMAS: Delimiter = delimiterOf(',');

/** Wider than the gaps of any aligned table. */
const SEQUENCE_GAP = 20;

/** `;` and `C` start comments elsewhere, but here they may start rows. */
const COMMENT = /^\s*"?([#!*%@]+|\/\/|--\s|;+(?=\s*[a-z][^;]*$)|C\s(?=[^,;|]*$))/i;

export const isComment = (line: string): boolean => COMMENT.test(line) && !SPREADSHEET_ERROR.test(line);

/** In a ragged table, a C before a number is the name of a line or a horizon. */
export const isRemark = (line: string, { ragged, worded }: Delimiter): boolean =>
  isComment(line) && !(worded && !/^\s*"?(#|\/\/)/.test(line)) && !(ragged && /^\s*C\s+[-\d]/i.test(line));

/** What people and programs write in a cell that has no value. */
export const isNoValue = (cell: string): boolean => /^(|-+|\?+|#?n\/?a|nan|null|none|undef(ined)?|-?inf)$/i.test(cell);

/** For a text in which a quote was never closed, such as a ditto mark. */
export const withoutLoneQuote = (line: string): string =>
  line.split('"').length % 2 ? line : line.replaceAll('"', '');

/** Blank, empty cells, a rule under a header, or an end mark. */
export const isFiller = (line: string): boolean => /^([\s,;|"'=_:+-]*|```\w*\s*|\s*(END|EO[BDF])[\s,;]*)$/i.test(line);

export const wordSpans = (text: string): Span[] =>
  [...text.matchAll(/\S+/g)].map(({ 0: word, index }) => ({ from: index + 1, to: index + word.length }));

/** Each word goes to the column that it overlaps most, or else lies nearest, so one that is too wide is not cut. */
export function cellsUnder(text: string, columns: readonly Span[]): string[] {
  const cells = columns.map((): string[] => []);
  let column = 0;
  for (const { from, to } of wordSpans(text)) {
    const overlap = (nth: number): number => Math.min(to, columns[nth].to) - Math.max(from, columns[nth].from);
    while (column + 1 < columns.length && (overlap(column + 1) > overlap(column) || columns[column + 1].to < from))
      column++;
    cells[column].push(text.slice(from - 1, to));
  }
  return cells.map((words) => words.join(' '));
}

/** What a line must hold to have a comment, a sequence number or quotes. */
const UNUSUAL = /["'#!]/;

/** The shared reader, with what people add to a table by hand: comments, sequence numbers and single quotes. */
export class CellReader {
  readonly #rows: RowReader;
  readonly #singleQuoted: RegExp;
  /** Free text may hold a # too, so in a ragged table only one in the last cell starts a comment. */
  readonly #lastComment: RegExp;

  constructor(private readonly delimiter: Delimiter) {
    const { mark } = delimiter;
    this.#rows = new RowReader(mark);
    const ends = mark === ' ' ? '[ \\t]' : `[${mark}]`;
    this.#lastComment = new RegExp(`\\s[#!]\\s${mark === ' ' ? '.' : `[^${mark}]`}*$`);
    this.#singleQuoted = new RegExp(`((?:^|${ends}) ?)'([^'"]*)'(?= ?(?:${ends}|$))`, 'g');
  }

  /** A quoted cell runs on into the next line. */
  get open(): boolean {
    return this.#rows.unclosed !== undefined;
  }

  /** Undefined while a quoted cell runs on. Only a ragged table keeps the empty cells at the end of a row. */
  next(raw: string): string[] | undefined {
    const { ragged, columns } = this.delimiter;
    if (columns) return cellsUnder(cardOf(0, raw).text, columns);
    const unusual = (!ragged && raw.length > 72) || UNUSUAL.test(raw);
    const line = unusual && !this.open ? this.#plain(raw) : raw;
    let cells = this.#rows.next(line)?.cells;
    if (!cells) return undefined;
    if (unusual && line.includes('"')) cells = cells.map((cell) => cell.trim());
    if (this.delimiter.runs && this.delimiter.mark === '\t') return cells.filter((cell) => cell !== '');
    while (!ragged && cells.length > 0 && cells[cells.length - 1] === '') cells.pop();
    return cells;
  }

  #plain(raw: string): string {
    if (/["']/.test(raw)) return raw.replace(this.#singleQuoted, '$1"$2"');
    return this.delimiter.ragged ? raw.replace(this.#lastComment, '') : bareText(raw, SEQUENCE_GAP);
  }
}

/** The cells with their columns on the card, but without their values. */
export function placeCells(card: Card, cells: readonly string[], { mark, runs }: Delimiter): CardCell[] {
  let shown = 0;
  return cells.map((text, index) => {
    // The card is shown with its tabs expanded.
    if (index > 0 && !runs && mark !== '\t') shown = card.text.indexOf(mark, shown) + 1 || shown;
    const found = card.text.indexOf(text, shown);
    const from = Math.max(shown, found);
    if (found >= 0) shown = from + text.length;
    return { card, from: from + 1, to: Math.max(from + 1, shown), text, value: undefined };
  });
}

/** One line by itself. A comment's mark is ignored, and so is a quote that is not closed. */
export function splitRow(card: Card, delimiter: Delimiter): CardCell[] {
  const line = isRemark(card.text, delimiter)
    ? card.raw.replace(COMMENT, (mark) => mark.replace(/[^\t"]/g, ' '))
    : card.raw;
  const cells = new CellReader(delimiter).next(line) ?? new CellReader(delimiter).next(line.replace(/["']/g, ' '));
  return placeCells(card, cells ?? [], delimiter);
}

/** The most lines of one row, where a table's shape is being judged. */
const JOINED_LINES = 50;

/** The cards, with the lines of a quoted cell joined into the first of them. */
export function joinQuoted(cards: readonly Card[], delimiter: Delimiter): Card[] {
  const joined: Card[] = [];
  for (let at = 0; at < cards.length; at++) {
    const card = cards[at];
    const reader = new CellReader(delimiter);
    const mayRunOn = card.raw.includes('"') && !isComment(card.text);
    const lines = mayRunOn ? cards.slice(at, at + JOINED_LINES).map(({ raw }) => raw) : [];
    const more = lines.findIndex((raw) => reader.next(raw));
    joined.push(more > 0 ? cardOf(card.line, lines.slice(0, more + 1).join(' ')) : card);
    at += Math.max(0, more);
  }
  return joined;
}
