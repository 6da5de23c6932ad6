// The one reader of separated values, after RFC 4180. It takes a line at a time, so a table need not fit in memory.

/** A blank stands for any run of blanks and tabs, between which no cell is empty. */
export type Separator = ',' | ';' | '\t' | '|' | ' ';

export interface TableRow {
  /** Of its first line, from 1. */
  line: number;
  /** Without their quotes and the blanks around them. Empty cells are kept. */
  cells: string[];
}

const TAB = 9;
const BLANK = 32;
const QUOTE = 34;

/** A quoted cell that runs on for longer than this was never meant to, and is not kept. */
const LONGEST_CELL = 2 ** 20;

/** Where the quote that closes a cell stands, or −1. Two quotes together stand for one. */
function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  return at;
}

export class RowReader {
  #line: number = 0;
  /** A row whose quoted cell goes on in the next line: the cells before it, and its own text so far. */
  #open?: TableRow & { text: string };

  constructor(private readonly separator: Separator) {}

  /** The first line of a row whose quote was never closed. Ask at the end of the text. */
  get unclosed(): number | undefined {
    return this.#open?.line;
  }

  /** Give it every line, without its end. Undefined while a quoted cell runs on. */
  next(line: string): TableRow | undefined {
    this.#line++;
    const open = this.#open;
    if (!open) return this.#split(line, { line: this.#line, cells: [] });
    if (open.text.length > LONGEST_CELL) return undefined;
    open.text += `\n${line}`;
    if (closingQuote(line, 0) < 0) return undefined;
    this.#open = undefined;
    return this.#split(open.text, { line: open.line, cells: open.cells });
  }

  #split(text: string, row: TableRow): TableRow | undefined {
    const { cells } = row;
    const runs = this.separator === ' ';
    for (let at = 0; at <= text.length;) {
      at = this.#pastBlanks(text, at);
      if (runs && at === text.length && cells.length > 0) break;
      if (at < text.length && text.charCodeAt(at) === QUOTE) {
        const close = closingQuote(text, at + 1);
        if (close < 0) {
          this.#open = { ...row, text: text.slice(at) };
          return undefined;
        }
        const end = this.#cellEnd(text, close + 1);
        // With more after its closing quote, a cell is taken as it stands.
        if (this.#pastBlanks(text, close + 1) >= end) {
          cells.push(text.slice(at + 1, close).replaceAll('""', '"'));
          at = end + 1;
          continue;
        }
      }
      const end = this.#cellEnd(text, at);
      const cell = text.slice(at, end);
      cells.push(end > at && text.charCodeAt(end - 1) <= BLANK ? cell.trimEnd() : cell);
      at = end + 1;
    }
    return row;
  }

  #pastBlanks(text: string, from: number): number {
    let at = from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code !== BLANK && (code !== TAB || this.separator === '\t')) break;
    }
    return at;
  }

  #cellEnd(text: string, from: number): number {
    const mark = this.separator.charCodeAt(0);
    const other = mark === BLANK ? TAB : mark;
    let at = from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === mark || code === other) break;
    }
    return at;
  }
}
