// The one reader of tables: what a text's columns are, with their units, and its rows with their numbers.
import { cardOf, type Card, type Deck } from '../../core/deck';
import { missingCell, type CardCell } from '../cards/columns';
import { CellReader, isComment, isFiller, placeCells } from './cells';
import { columnsIn, type TableColumn, type Vocabulary } from './names';
import { NumberStyle } from './number-style';
import { findShape, type Shape } from './shape';

const ZERO = 48;
const NINE = 57;

export class Table<Role extends string> {
  private constructor(
    /** The start of the text, or all of it. */
    readonly head: Deck,
    readonly shape: Shape,
    private readonly vocabulary: Vocabulary<Role>,
  ) {}

  /** Undefined for text that has no rows of numbers. The vocabulary gives the columns that the caller wants. */
  static find<Role extends string>(head: Deck, vocabulary: Vocabulary<Role>): Table<Role> | undefined {
    const shape = findShape(head, vocabulary);
    return shape && new Table(head, shape, vocabulary);
  }

  /** Those that the header names. Several may have one role. */
  get columns(): TableColumn<Role>[] {
    return columnsIn(this.vocabulary, this.shape.header?.names ?? []);
  }

  /** For one pass over the text. The numbers of these columns are read alike, each bearing on the others' decimal mark. */
  rows(numeric: readonly TableColumn<Role>[]): TableRows {
    const { head, shape } = this;
    const style: NumberStyle = new NumberStyle(numeric, function* () {
      const rows = new TableRows(shape, style);
      for (const { raw } of head.lines) if (rows.next(raw)) yield numeric.map(({ index }) => rows.cells[index] ?? '');
    });
    return new TableRows(shape, style);
  }
}

/** Takes a line at a time, so a table need not fit in memory. */
export class TableRows {
  /** Of the latest row: its cells, and its first line. */
  cells: string[] = [];
  line: number = 0;
  #raw: string = '';
  #count: number = 0;
  readonly #reader: CellReader;

  constructor(
    private readonly shape: Shape,
    private readonly style: NumberStyle,
  ) {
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
   * Of the latest row, in the column's own unit, or `shift` cells to the right of it. Undefined for what is no number;
   * `doubtful` where nothing in the file shows whether its mark is for decimals or for thousands.
   */
  number(column: TableColumn, shift: number = 0): number | undefined | 'doubtful' {
    return this.style.read(this.cells[column.index + shift] ?? '', column);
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
    const code = raw.charCodeAt(0);
    if (code >= ZERO && code <= NINE) return false;
    // Files that were joined with cat repeat their header.
    return isComment(raw) || isFiller(raw) || raw.trimEnd() === this.shape.header?.card.raw.trimEnd();
  }
}
