// Reads a table's rows as they come.
import { cardOf, type Deck } from '../../../core/deck';
import { parseNumber, plural } from '../../../core/numbers';
import { placeOf, type PickSettings, type VelocityFunction } from '../../../core/picks';
import { judgeVelocity } from '../../../core/velocity-rule';
import { splitRow } from '../../table/cells';
import type { Shape } from '../../table/shape';
import type { Table, TableRows } from '../../table/table';
import type { PickColumn, Role } from '../column-names';
import { LineNames } from '../places';
import { numberIn, velocityFault } from '../values';
import type { TableColumns } from './columns';
import { TableFunctions, type FunctionPlace } from './functions';

export class PickRows {
  /** The start of the table, or all of it, which takes the faults. */
  readonly #head: Deck;
  readonly #shape: Shape;
  readonly #rows: TableRows;
  readonly #functions: TableFunctions;
  readonly #names: LineNames;
  /** The columns that tell one function from another, and their texts on the row above. */
  readonly #placing: PickColumn[];
  readonly #placeTexts: (string | undefined)[] = [];
  readonly #place: FunctionPlace = { li: 1, di: 1 };
  #state: 'unplaced' | 'placed' | 'faulty' | 'unwanted' = 'unplaced';
  #lineNumber: number | undefined = 1;
  #gaps: number = 0;
  /** The column that velan writes, or −1. */
  readonly #quality: number;

  constructor(
    table: Table<Role>,
    private readonly columns: TableColumns,
    private readonly settings: PickSettings,
    private readonly nullsAreGaps: boolean,
  ) {
    const { line, li, di, x, y, time, velocity } = columns;
    ({ head: this.#head, shape: this.#shape } = table);
    this.#quality = columns.across ? -1 : (table.shape.header?.names.indexOf('quality') ?? -1);
    this.#names = new LineNames(settings);
    this.#functions = new TableFunctions({ unnumbered: !di && x !== undefined });
    this.#placing = (di ? [line, li, di] : [line, x, y]).filter((column) => column !== undefined);
    this.#rows = table.rows([li, di, x, y, time, velocity].filter((column) => column !== undefined));
  }

  add(lines: readonly string[]): void {
    for (const raw of lines) if (this.#rows.next(raw)) this.#row();
  }

  end(): { functions: VelocityFunction[]; oneLine: boolean } {
    const { settings, columns } = this;
    const head = this.#head;
    if (this.#rows.open) head.fault(this.#rows.card, 'a quote on this row is never closed');
    if (this.#gaps > 0) settings.note(`${head.name}: ignored ${plural(this.#gaps, 'pick')} with no value`);
    const functions = this.#functions.sorted(head.name, settings, (line, message) => {
      const card = head.lines.at(line - 1) ?? cardOf(line, '');
      head.fault(card, message, splitRow(card, this.#shape.delimiter)[columns.time.index]);
    });
    return { functions, oneLine: !columns.line || this.#names.finish(head) };
  }

  #row(): void {
    const { cells } = this.#rows;
    if (cells.length === 1)
      return this.#head.fault(this.#rows.card, 'this is not a row of the table; start a comment with #');
    const wrongLength = !this.columns.across && this.#rows.lengthFault;
    if (wrongLength) return this.#head.fault(this.#rows.card, wrongLength);
    this.#findPlace();
    if (this.#state === 'unwanted') return;
    this.#pick(0);
    if (!this.columns.across) return;
    for (let shift = 2; this.columns.time.index + shift < cells.length; shift += 2) this.#pick(shift);
  }

  #findPlace(): void {
    const place = this.#place;
    const { columns } = this;
    let moved = this.#state === 'unplaced';
    for (let i = 0; i < this.#placing.length; i++) {
      const column = this.#placing[i];
      const text = this.#rows.cells[column.index];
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
  #coordinate(column: PickColumn): number {
    const value = this.#rows.number(column);
    return typeof value === 'number' && Math.abs(value) < 2 ** 31 ? value : NaN;
  }

  #pick(shift: number): void {
    const { time: timeColumn, velocity: velocityColumn } = this.columns;
    if (shift > 0 && !this.#rows.cells[timeColumn.index + shift] && !this.#rows.cells[velocityColumn.index + shift])
      return;
    if (this.nullsAreGaps && [timeColumn, velocityColumn].some((column) => this.#isNull(column))) {
      this.#gaps++;
      return;
    }
    const time = this.#number(timeColumn, shift, timeColumn.domain ?? 'time');
    const velocity = this.#number(velocityColumn, shift, 'velocity');
    if (velocity === undefined || (shift > 0 && time === 0 && velocity === 0)) return;
    const fault = velocityFault(velocity);
    if (fault) {
      const cell = this.#rows.cell(velocityColumn.index + shift);
      const named = this.#state === 'placed' && !(this.columns.x && !this.columns.di);
      this.#head.fault(cell.card, named ? `${fault} (${placeOf(this.#place)})` : fault, cell);
    } else if (time !== undefined && this.#state === 'placed')
      this.#functions.add(time, velocity, this.#rows.line, this.#qualityOfRow());
  }

  #qualityOfRow(): number | undefined {
    return this.#quality < 0 ? undefined : parseNumber((this.#rows.cells[this.#quality] ?? '').replace(',', '.'));
  }

  #isNull({ index, role }: PickColumn): boolean {
    const value = Number(this.#rows.cells[index] || NaN);
    return (value !== 0 || role === 'velocity') && judgeVelocity(value) === 'gap';
  }

  /** Undefined once it has been given a fault. */
  #number(column: PickColumn, shift: number, name: string, whole: boolean = false): number | undefined {
    const text = this.#rows.cells[column.index + shift] ?? '';
    const value = this.#rows.number(column, shift);
    if (typeof value === 'number' && Math.abs(value) < 2 ** 31 && (!whole || Number.isInteger(value))) return value + 0;
    const cell = this.#rows.cell(column.index + shift);
    if (text === '') this.#head.fault(cell.card, `the ${name} is missing`, cell);
    else if (value !== 'doubtful') numberIn(this.#head, { ...cell, value }, name, whole);
    else {
      this.#head.fault(
        cell.card,
        `the mark in ${name} ${text} may be for decimals or for thousands; write the number without a thousands mark, or name its unit in the header`,
        cell,
      );
    }
    return undefined;
  }
}
