// The one reader of tables: what a text's columns are, with their units, and its rows with their numbers.
import { cardOf, type Card, type Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import { missingCell, type CardCell } from '../cards/columns';
import { CellReader, isFiller, isNoValue, isRemark, placeCells } from './cells';
import { findNamedShape } from './named-shape';
import { columnsIn, type TableColumn, type Vocabulary } from './names';
import { NumberStyle, roughValue } from './number-style';
import { findSections } from './sections';
import { findShape, type Shape } from './shape';

const BLANK = 32;
const ZERO = 48;
const NINE = 57;

export interface TableOptions {
  /** The rows may differ in length and hold free text, as those of a log do. */
  ragged?: boolean;
}

export interface TableSection<Role extends string> {
  table: Table<Role>;
  /** Its title and any prose. */
  above: readonly Card[];
  body: readonly Card[];
  /** Stops at each row. The numbers of these columns are read alike. */
  rows(numeric: readonly TableColumn<Role>[]): Generator<TableRows>;
}

export class Table<Role extends string> {
  private constructor(
    /** The start of the text, or all of it. */
    readonly head: Deck,
    readonly shape: Shape,
    private readonly vocabulary: Vocabulary<Role>,
  ) {}

  /** Undefined for text that has no rows of numbers. The vocabulary gives the columns that the caller wants. */
  static find<Role extends string>(
    head: Deck,
    vocabulary: Vocabulary<Role>,
    { ragged = false }: TableOptions = {},
  ): Table<Role> | undefined {
    const shape = findShape(head.lines, vocabulary, { ragged });
    return shape && new Table(head, shape, vocabulary);
  }

  /** For rows that need hold no number. Undefined for text whose first lines name no two of the columns. */
  static named<Role extends string>(head: Deck, vocabulary: Vocabulary<Role>): Table<Role> | undefined {
    const shape = findNamedShape(head, vocabulary);
    return shape && new Table(head, shape, vocabulary);
  }

  /** For a whole text that is laid out as a report, perhaps with a title and a header for each part. */
  static sections<Role extends string>(deck: Deck, vocabulary: Vocabulary<Role>): TableSection<Role>[] {
    return findSections(deck.lines, vocabulary).map(({ shape, above, body }) => {
      const table = new Table(deck, shape, vocabulary);
      return {
        table,
        above,
        body,
        *rows(numeric) {
          const { name } = deck;
          const read = function* (style: NumberStyle): Generator<TableRows> {
            const rows = new TableRows(name, shape, style, shape.firstLine - 1);
            for (const { raw } of body) if (rows.next(raw)) yield rows;
            if (rows.open)
              throw new UspError('a quote is never closed', {
                where: `${name}:${rows.line}`,
                hint: 'Close it, or take it out.',
              });
          };
          const style: NumberStyle = new NumberStyle(numeric, shape.delimiter.mark, function* () {
            for (const { cells } of read(style)) yield numeric.map(({ index }) => cells[index] ?? '');
          });
          yield* read(style);
        },
      };
    });
  }

  /** Those that the header names. Several may have one role. */
  get columns(): TableColumn<Role>[] {
    return columnsIn(this.vocabulary, this.shape.header?.names ?? []);
  }

  /** The first rows, with NaN for a cell that is no number, for judging columns that have no names. */
  roughRows(most: number): number[][] {
    const rows = this.rows([]);
    const found: number[][] = [];
    for (const { raw } of this.head.lines) {
      const numbers = rows.next(raw) ? rows.cells.map(roughValue) : [];
      if (numbers.filter(Number.isFinite).length >= 2 && found.push(numbers) === most) break;
    }
    return found;
  }

  /** For one pass over the text. The numbers of these columns are read alike, each bearing on the others' decimal mark. */
  rows(numeric: readonly TableColumn<Role>[], firstLine: number = this.shape.firstLine): TableRows {
    const { head } = this;
    const shape = { ...this.shape, firstLine };
    const style: NumberStyle = new NumberStyle(numeric, shape.delimiter.mark, function* () {
      const rows = new TableRows(head.name, shape, style);
      for (const { raw } of head.lines) if (rows.next(raw)) yield numeric.map(({ index }) => rows.cells[index] ?? '');
    });
    return new TableRows(head.name, shape, style);
  }
}

/** Takes a line at a time, so a table need not fit in memory. */
export class TableRows {
  /** Of the latest row: its cells, and its first line. */
  cells: string[] = [];
  line: number = 0;
  #raw: string = '';
  #count: number;
  readonly #reader: CellReader;

  constructor(
    private readonly name: string,
    private readonly shape: Shape,
    private readonly style: NumberStyle,
    /** Lines at the top of the text that it will not be given. */
    skipped: number = 0,
  ) {
    this.#count = skipped;
    this.#reader = new CellReader(shape.delimiter);
  }

  /** A quoted cell has not been closed. Ask at the end of the text. */
  get open(): boolean {
    return this.#reader.open;
  }

  /** The latest row's first line, for a fault. */
  get card(): Card {
    return cardOf(this.line, this.#raw);
  }

  /** Give it every line of the text. Says whether this one ends a row. */
  next(raw: string): boolean {
    if (++this.#count < this.shape.firstLine) return false;
    if (!this.#reader.open) {
      if (this.#holdsNoRow(raw)) return false;
      this.line = this.#count;
      this.#raw = raw;
    }
    const cells = this.#reader.next(raw);
    if (!cells?.length) return false;
    this.cells = cells;
    return true;
  }

  /**
   * Of the latest row, or `shift` cells to the right, in the column's own unit; but x and y in km come as metres.
   * Undefined for what is no number; `doubtful` where nothing in the file shows whether its mark is for decimals or for thousands.
   */
  number(column: TableColumn, shift: number = 0): number | undefined | 'doubtful' {
    const number = this.style.read(this.cells[column.index + shift] ?? '', column);
    const inKm = column.kilo === true && column.measure === 'coordinate';
    return inKm && typeof number === 'number' ? Math.round(number * 1e9) / 1e6 : number;
  }

  /** As `number`, but undefined only for a cell that says it has no value. Any other is refused, as the `what` that it is. */
  value(column: TableColumn, what?: string): number | undefined {
    const number = this.number(column);
    if (typeof number === 'number') return number;
    if (isNoValue(this.text(column))) return undefined;
    if (number === undefined) throw this.fault(column, what, 'is not a number', 'Mend the cell, or leave it empty.');
    const hint = 'Save the table without marks of thousands, or with other than three decimals.';
    throw this.fault(column, what, 'may have a decimal mark or a mark of thousands', hint);
  }

  /** Of the latest row; empty where there is no such column. */
  text(column?: TableColumn): string {
    return (column && this.cells[column.index]) ?? '';
  }

  /** Says what is wrong with a cell of the latest row. */
  fault(column: TableColumn, what: string | undefined, wrong: string, hint: string): UspError {
    const shown = this.text(column).replace(/^([^]{40})[^]+/, '$1…');
    return new UspError(`${what ? `${what} ` : ''}"${shown}" ${wrong}`, { where: `${this.name}:${this.line}`, hint });
  }

  /** A cell of the latest row with its place on the line, for a caret. */
  cell(index: number): CardCell {
    const { card } = this;
    return placeCells(card, this.cells, this.shape.delimiter)[index] ?? { ...missingCell(card), card };
  }

  /** Between blanks or commas, a cell too many or too few would shift the others. */
  get lengthFault(): string | undefined {
    const { count, delimiter, header } = this.shape;
    const { length } = this.cells;
    const most = Math.max(count, header?.names.length ?? 0);
    if (length <= most && (length >= count || !delimiter.runs)) return undefined;
    const cause = length > most && delimiter.mark === ',' ? '; a number that holds a comma must be quoted' : '';
    return `this row has ${length} cells where the table has ${count}${cause}`;
  }

  #holdsNoRow(raw: string): boolean {
    let at = 0;
    while (at < raw.length - 1 && raw.charCodeAt(at) === BLANK) at++;
    const code = raw.charCodeAt(at);
    if (code >= ZERO && code <= NINE) return false;
    // Files that were joined with cat repeat their header.
    return (
      isRemark(raw, this.shape.delimiter) || isFiller(raw) || raw.trimEnd() === this.shape.header?.card.raw.trimEnd()
    );
  }
}
