// Reads a card's numbers by column, or in order when they are only separated by blanks, tabs or commas.
import type { Card, Deck, Span } from '../../core/deck';
import { parseNumber } from '../../core/numbers';

export interface CardField extends Span {
  /** For messages: "trace number". */
  name: string;
  whole?: boolean;
  /** Holds anything, and is neither read nor counted among separated values: a job number, say. */
  ignored?: boolean;
}

/** What stood in a field, and where; `value` is undefined for a blank. */
export interface Cell extends Span {
  value: number | undefined;
  text: string;
}

export interface CardCell extends Cell {
  card: Card;
}

export interface CardFormat {
  /** In column order. Columns before the first belong to the tag, and those after the last to a sequence number. */
  fields: readonly CardField[];
  /** Rejects a reading by column that cannot be meant, such as half a pair, so that the other reading is tried. */
  plausible?(cells: readonly Cell[]): boolean;
}

const TAB_WIDTH = 8;

/**
 * The words of a card from a column on, up to a `#` or `!` comment. Two commas with no word between them give a blank
 * cell, and so does a comma that starts the card; commas at its end give none.
 */
export function tokensOf(card: Card, from: number = 1): Cell[] {
  const cells: Cell[] = [];
  let expectsWord = from === 1;
  for (const { 0: word, index } of withoutComment(card.text)
    .slice(from - 1)
    .matchAll(/[^\s,]+|,/g)) {
    const start = from + index;
    if (word !== ',') cells.push({ from: start, to: start + word.length - 1, text: word, value: parseNumber(word) });
    else if (expectsWord) cells.push(blankCell({ from: start, to: start }));
    expectsWord = word === ',';
  }
  while (cells.at(-1)?.text === '') cells.pop();
  return cells;
}

export const withoutComment = (text: string): string => text.replace(/\s[#!].*/, '');

const blankCell = ({ from, to }: Span): Cell => ({ from, to, text: '', value: undefined });

/** Stands for a value that the card lacks. */
export const missingCell = ({ text }: Card): Cell => blankCell({ from: text.length + 1, to: text.length + 1 });

/** What is wrong with a cell that should be blank or hold a number. */
export function numberFault({ text, value }: Cell, name: string, whole: boolean = false): string | undefined {
  if (text !== '' && value === undefined) return `${name} "${text}" is not a number`;
  return whole && !Number.isInteger(value ?? 0) ? `${name} ${text} is not a whole number` : undefined;
}

/** Faults a card at a comma that stands between digits, and says whether there is one. */
export function faultComma(deck: Deck, card: Card, values: string = card.text): boolean {
  const comma = values.search(/\d,\d/) + 2;
  const message =
    'this comma may be a decimal mark or a separator; write decimals with a point, and put blanks between values';
  if (comma > 1) deck.fault(card, message, { from: comma, to: comma });
  return comma > 1;
}

/** The cells, if every word lies inside one field or exactly fills fields that touch. */
function byColumn(card: Card, fields: readonly CardField[], start: number): Cell[] | undefined {
  const text = withoutComment(card.text);
  const filled = (column: number): boolean => column >= start && /[^\s]/.test(text[column - 1] ?? ' ');
  const last = fields[fields.length - 1];
  const cells: Cell[] = [];
  for (const [index, field] of fields.entries()) {
    const previous = fields[index - 1];
    if (text.slice(previous?.to ?? start - 1, field.from - 1).trim() !== '') return undefined;
    const slice = text.slice(field.from - 1, field.to);
    const word = slice.trim();
    const from = field.from + slice.search(/\S|$/);
    if (field.ignored || word === '') {
      cells.push(blankCell(field));
      continue;
    }
    // A word may run across a field's edge only where one of the two fields is full.
    const full = (other?: Span): boolean =>
      other !== undefined && !/\s/.test(text.slice(other.from - 1, other.to).padEnd(other.to - other.from + 1));
    const next = fields[index + 1];
    const runsOn = filled(field.to) && filled(field.to + 1);
    if (/\s/.test(word) || (runsOn && !(field === last ? isSequenceNumber(text, last) : next.ignored || full(next))))
      return undefined;
    cells.push({ from, to: from + word.length - 1, text: word, value: parseNumber(word) });
  }
  return text.length <= last.to || isSequenceNumber(text, last) ? cells : undefined;
}

/** Old decks are numbered from column 73, or after the last field where that ends later. */
function isSequenceNumber(text: string, last: Span): boolean {
  const rest = text.slice(last.to);
  const start = last.to + rest.search(/\S/) + 1;
  return !/\s/.test(rest.trim()) ? start > 72 || start > last.to + 1 : start > 72 || /^\s+[a-z]/i.test(rest);
}

/** Among separated values, a last word past column 72 is a sequence number only if it does not look like one of them. */
function endsInSequenceNumber(tokens: readonly Cell[], room: number): boolean {
  const final = tokens.at(-1);
  const gaps = tokens.slice(1).map(({ from }, before) => from - tokens[before].to - 1);
  const gap = gaps.pop() ?? 0;
  if (!final || final.from <= 72 || gap < 2) return false;
  if (final.value === undefined || /^0\d/.test(final.text)) return true;
  return gap >= TAB_WIDTH + (tokens.length > room ? 0 : gaps.reduce((widest, each) => Math.max(widest, each), 0));
}

function inOrder(card: Card, fields: readonly CardField[], start: number): { cells: Cell[]; extra: Cell[] } {
  const tokens = tokensOf(card, start);
  if (endsInSequenceNumber(tokens, fields.filter(({ ignored }) => !ignored).length)) tokens.pop();
  const cells = fields.map((field) => (field.ignored ? undefined : tokens.shift()) ?? missingCell(card));
  return { cells, extra: tokens };
}

/**
 * One cell for each field of a card whose tag ends before column `start`.
 * Faults go to the deck, and then the result is undefined.
 */
export function readCard(
  deck: Deck,
  card: Card,
  { fields, plausible }: CardFormat,
  start: number = fields[0].from,
): Cell[] | undefined {
  const numeric = (cells: readonly Cell[]): boolean =>
    cells.every((cell) => cell.text === '' || cell.value !== undefined);
  const columns = start <= fields[0].from ? byColumn(card, fields, start) : undefined;
  // Tabs that merely separate values also put them in some column, so there they must end where their fields do.
  const placed =
    columns && (!card.raw.trimEnd().includes('\t') || columns.every((cell, i) => cell.to === fields[i].to));
  const { cells: separated, extra } = inOrder(card, fields, start);
  const acceptable = (cells: readonly Cell[]): boolean => numeric(cells) && (plausible?.(cells) ?? true);
  const useColumns = columns && ((placed && acceptable(columns)) || extra.length > 0 || !acceptable(separated));
  const cells = useColumns ? columns : separated;

  let sound = true;
  const fault = (message: string, span: Span): void => {
    deck.fault(card, message, span);
    sound = false;
  };
  cells.forEach((cell, index) => {
    const message = numberFault(cell, fields[index].name, fields[index].whole);
    if (message) fault(message, cell);
  });
  if (!useColumns && extra.length > 0) {
    fault('the values are not in their columns, and read in order there are too many of them', {
      from: extra[0].from,
      to: extra[extra.length - 1].to,
    });
  }
  return sound ? cells : undefined;
}

/**
 * A line without its `#` or `!` comment and its sequence number. That starts past column 72, and is told from a value
 * by a leading zero, by letters, or by at least `gap` blanks before it.
 */
export function bareText(text: string, gap: number): string {
  const bare = withoutComment(text).trimEnd();
  if (bare.length <= 72) return bare;
  const start = bare.lastIndexOf(' ') + 1;
  const before = bare.slice(0, start).trimEnd();
  const blanks = start - before.length;
  const last = bare.slice(start);
  const numbered =
    /^(0\d{3,}|[a-z]+\d+)$/i.test(last) || (blanks > 1 && /^0\d+$/.test(last)) || (blanks >= gap && /^\d+$/.test(last));
  return start >= 72 && numbered ? before : bare;
}
