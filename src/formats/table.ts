// The one reader of separated values, after RFC 4180. It takes a line at a time, so a table need not fit in memory.

/** A blank stands for any run of blanks and tabs, between which no cell is empty. */
export type Separator = ',' | ';' | '\t' | '|' | ' ';

export interface TableRow {
  /** Of its first line, from 1. */
  line: number;
  /** Without their quotes and the blanks around them. Empty cells are kept. */
  cells: string[];
}

const SEPARATORS: readonly Separator[] = ['\t', ';', '|', ','];

/** The separator that most of these lines hold outside quotes. Commas come last, as they may be decimal marks. */
export function separatorOf(lines: readonly string[]): Separator {
  const rows = lines.map((line) => line.replace(/"[^"]*"/g, '0').trim()).filter((line) => /\d/.test(line));
  return SEPARATORS.find((mark) => 2 * rows.filter((row) => row.includes(mark)).length > rows.length) ?? ' ';
}

export class RowReader {
  readonly #cell: RegExp;
  #line: number = 0;
  /** A row whose quoted cell goes on in the next line. */
  #open?: { line: number; text: string };

  constructor(private readonly separator: Separator) {
    const [between, ends] = separator === ' ' ? ['[ \\t]+', ' \\t'] : [`[${separator}]`, separator];
    this.#cell = new RegExp(
      `(?: *"((?:[^"]|"")*)"${separator === ' ' ? '' : ' *'}|( *"(?:[^"]|"")*$)|([^${ends}]*))(${between}|$)`,
      'y',
    );
  }

  /** The first line of a row whose quote was never closed. Ask at the end of the text. */
  get unclosed(): number | undefined {
    return this.#open?.line;
  }

  /** Give it every line, without its end. Undefined while a quoted cell runs on. */
  next(text: string): TableRow | undefined {
    const { separator } = this;
    this.#line++;
    const line = this.#open?.line ?? this.#line;
    const joined = this.#open ? `${this.#open.text}\n${text}` : text;
    const whole = separator === ' ' ? joined.trim() : joined;
    this.#open = undefined;
    if (!whole.includes('"'))
      return { line, cells: whole.split(separator === ' ' ? /[ \t]+/ : separator).map((cell) => cell.trim()) };
    const cells: string[] = [];
    this.#cell.lastIndex = 0;
    for (let more = true; more;) {
      const [, quoted, open, bare, end] = this.#cell.exec(whole) as RegExpExecArray;
      if (open !== undefined) {
        this.#open = { line, text: joined };
        return undefined;
      }
      cells.push(quoted?.replaceAll('""', '"') ?? bare.trim());
      more = end !== '';
    }
    return { line, cells };
  }
}
