// Reads a table's rows as they come.
import { cardOf, type Card, type Deck } from '../../../core/deck';
import { plural } from '../../../core/numbers';
import { placeOf, type PickSettings, type VelocityFunction } from '../../../core/picks';
import { judgeVelocity } from '../../../core/velocity-rule';
import { missingCell } from '../../cards/columns';
import type { Column } from '../column-names';
import { LineNames } from '../places';
import { numberIn, velocityFault, type Value } from '../values';
import { CellReader, isComment, isFiller, placeCells, splitRow } from './cells';
import type { TableColumns } from './columns';
import { TableFunctions, type Place } from './functions';
import { NumberStyle } from './number-style';
import type { Shape } from './shape';

const ZERO = 48;
const NINE = 57;

/** Tells the rows from the other lines, and splits them. */
class RowFinder {
  /** Of the latest row: its first line, and that line's text. */
  line: number = 0;
  raw: string = '';
  #count: number = 0;
  readonly #reader: CellReader;

  constructor(private readonly shape: Shape) {
    this.#reader = new CellReader(shape.delimiter);
  }

  get open(): boolean {
    return this.#reader.open;
  }

  /** Give it every line of the file. */
  next(raw: string): string[] | undefined {
    const { firstLine, header } = this.shape;
    if (++this.#count < firstLine) return undefined;
    if (!this.#reader.open) {
      if (raw === '') return undefined;
      const code = raw.charCodeAt(0);
      // Files that were joined with cat repeat their header.
      if (
        (code < ZERO || code > NINE) &&
        (isComment(raw) || isFiller(raw) || raw.trimEnd() === header?.card.raw.trimEnd())
      )
        return undefined;
      this.line = this.#count;
      this.raw = raw;
    }
    const cells = this.#reader.next(raw);
    return cells?.length ? cells : undefined;
  }
}

export class TableRows {
  readonly #finder: RowFinder;
  readonly #style: NumberStyle;
  readonly #functions: TableFunctions;
  readonly #names: LineNames;
  /** The columns that tell one function from another, and their texts on the row above. */
  readonly #placing: Column[];
  readonly #placeTexts: (string | undefined)[] = [];
  readonly #place: Place = { li: 1, di: 1 };
  #state: 'unplaced' | 'placed' | 'faulty' | 'unwanted' = 'unplaced';
  #lineNumber: number | undefined = 1;
  #cells: string[] = [];
  #gaps: number = 0;

  /** `head` is the start of the table, or all of it, and takes the faults. */
  constructor(
    private readonly head: Deck,
    private readonly shape: Shape,
    private readonly columns: TableColumns,
    private readonly settings: PickSettings,
    private readonly nullsAreGaps: boolean,
  ) {
    const { line, li, di, x, y, time, velocity } = columns;
    this.#finder = new RowFinder(shape);
    this.#names = new LineNames(settings);
    this.#functions = new TableFunctions({ unnumbered: !di && x !== undefined });
    this.#placing = (di ? [line, li, di] : [line, x, y]).filter((column) => column !== undefined);
    const numeric = [li, di, x, y, time, velocity].filter((column) => column !== undefined);
    this.#style = new NumberStyle(numeric, function* () {
      const finder = new RowFinder(shape);
      for (const { raw } of head.lines) {
        const cells = finder.next(raw);
        if (cells) yield numeric.map(({ index }) => cells[index] ?? '');
      }
    });
  }

  add(lines: readonly string[]): void {
    for (const raw of lines) {
      const cells = this.#finder.next(raw);
      if (cells) this.#row(cells);
    }
  }

  end(): { functions: VelocityFunction[]; oneLine: boolean } {
    const { head, settings, columns, shape } = this;
    if (this.#finder.open) head.fault(this.#card, 'a quote on this row is never closed');
    if (this.#gaps > 0) settings.note(`${head.name}: ignored ${plural(this.#gaps, 'pick')} with no value`);
    const functions = this.#functions.sorted(head.name, settings, (line, message) => {
      const card = head.lines.at(line - 1) ?? cardOf(line, '');
      head.fault(card, message, splitRow(card, shape.delimiter)[columns.time.index]);
    });
    return { functions, oneLine: !columns.line || this.#names.finish(head) };
  }

  get #card(): Card {
    return cardOf(this.#finder.line, this.#finder.raw);
  }

  #row(cells: string[]): void {
    this.#cells = cells;
    const wrongLength = this.#lengthFault(cells.length);
    if (wrongLength) return this.head.fault(this.#card, wrongLength);
    this.#findPlace();
    if (this.#state === 'unwanted') return;
    this.#pick(0);
    if (!this.columns.across) return;
    for (let shift = 2; this.columns.time.index + shift < cells.length; shift += 2) this.#pick(shift);
  }

  /** Between blanks or commas, a cell too many or too few would shift the others. */
  #lengthFault(length: number): string | undefined {
    const { count, delimiter, header } = this.shape;
    if (length === 1) return 'this is not a row of the table; start a comment with #';
    const most = Math.max(count, header?.names.length ?? 0);
    if (this.columns.across || (length <= most && (length >= count || !delimiter.runs))) return undefined;
    const cause = length > most && delimiter.mark === ',' ? '; a number that holds a comma must be quoted' : '';
    return `this row has ${length} cells where the table has ${count}${cause}`;
  }

  #findPlace(): void {
    const place = this.#place;
    const { columns } = this;
    let moved = this.#state === 'unplaced';
    for (let i = 0; i < this.#placing.length; i++) {
      const column = this.#placing[i];
      const text = this.#cells[column.index];
      const above = this.#placeTexts[i];
      // A spreadsheet often gives the place on a function's first row only.
      if (above !== undefined && (text === '' || (text === above && this.#state !== 'faulty'))) continue;
      this.#placeTexts[i] = text ?? '';
      moved = true;
      const { role } = column;
      if (role === 'line') this.#lineNumber = this.#names.numberOf(text ?? '');
      else if (role === 'x' || role === 'y') place[role] = this.#number(column, 0, role) ?? NaN;
      else if (role === 'li') place.li = this.#number(column, 0, 'in-line', true) ?? NaN;
      else place.di = this.#number(column, 0, columns.li ? 'cross-line' : 'CDP', true) ?? NaN;
    }
    if (!moved) return;
    if (!columns.li && columns.di) place.li = this.#lineNumber ?? 1;
    if (!columns.di && columns.x) place.y ??= 0;
    const faulty = Number.isNaN(place.li + place.di + (columns.di ? 0 : (place.x ?? 0) + (place.y ?? 0)));
    this.#state = this.#lineNumber === undefined ? 'unwanted' : faulty ? 'faulty' : 'placed';
    if (this.#state !== 'placed') return;
    if (columns.di && columns.x && columns.y) {
      place.x = this.#coordinate(columns.x);
      place.y = this.#coordinate(columns.y);
    }
    if (!columns.di && !columns.x) place.li = this.#lineNumber ?? 1;
    this.#functions.moveTo(place);
  }

  /** Beside line numbers, coordinates are extras, and one that cannot be read stops nothing. */
  #coordinate(column: Column): number {
    const value = this.#style.read(this.#cells[column.index] ?? '', column);
    return typeof value === 'number' && Math.abs(value) < 2 ** 31 ? value : NaN;
  }

  #pick(shift: number): void {
    const { time: timeColumn, velocity: velocityColumn } = this.columns;
    if (shift > 0 && !this.#cells[timeColumn.index + shift] && !this.#cells[velocityColumn.index + shift]) return;
    if (this.nullsAreGaps && [timeColumn, velocityColumn].some((column) => this.#isNull(column))) {
      this.#gaps++;
      return;
    }
    const time = this.#number(timeColumn, shift, timeColumn.domain ?? 'time');
    const velocity = this.#number(velocityColumn, shift, 'velocity');
    if (velocity === undefined || (shift > 0 && time === 0 && velocity === 0)) return;
    const fault = velocityFault(velocity);
    if (fault) {
      const cell = this.#cell(velocityColumn.index + shift);
      const named = this.#state === 'placed' && !(this.columns.x && !this.columns.di);
      this.head.fault(cell.card, named ? `${fault} (${placeOf(this.#place)})` : fault, cell);
    } else if (time !== undefined && this.#state === 'placed') this.#functions.add(time, velocity, this.#finder.line);
  }

  #isNull({ index, role }: Column): boolean {
    const value = Number(this.#cells[index] || NaN);
    return (value !== 0 || role === 'velocity') && judgeVelocity(value) === 'gap';
  }

  /** Undefined once it has been given a fault. */
  #number(column: Column, shift: number, name: string, whole: boolean = false): number | undefined {
    const text = this.#cells[column.index + shift] ?? '';
    const value = this.#style.read(text, column);
    if (typeof value === 'number' && Math.abs(value) < 2 ** 31 && (!whole || Number.isInteger(value))) return value + 0;
    const cell = this.#cell(column.index + shift);
    if (text === '') this.head.fault(cell.card, `the ${name} is missing`, cell);
    else if (value !== 'doubtful') numberIn(this.head, { ...cell, value }, name, whole);
    else {
      this.head.fault(
        cell.card,
        `the mark in ${name} ${text} may be for decimals or for thousands; write the number without a thousands mark, or name its unit in the header`,
        cell,
      );
    }
    return undefined;
  }

  #cell(index: number): Value {
    const card = this.#card;
    return placeCells(card, this.#cells, this.shape.delimiter)[index] ?? { ...missingCell(card), card };
  }
}
