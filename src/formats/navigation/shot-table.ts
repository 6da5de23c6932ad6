// The observer's log, or navigation, as a table that a spreadsheet has saved.
import { Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import { silentHost, type Messages } from '../../core/host';
import { MAX_TEXT_BYTES } from '../../core/limits';
import { NULLS } from '../../core/nulls';
import { formatBytes, parseNumber } from '../../core/numbers';
import { platform } from '../../core/platform';
import { isNoValue, withoutLoneQuote } from '../table/cells';
import { Table, type TableRows } from '../table/table';
import type { Navigation, NavigationFile, NavigationFormat, NavigationRequest, PositionRow } from './format';
import { chooseOne } from './rows';
import {
  guessedColumns,
  namedColumns,
  SHOT_HEADINGS,
  SHOT_NAMES,
  typedColumns,
  type ShotColumns,
  type ShotHeading,
  type ShotRole,
} from './shot-columns';

type TableRequest = Omit<NavigationRequest, 'cables'> & { name: string };

const HEAD_LINES = 3000;
const GUESSED_ROWS = 300;
/** Records such as `12-15` may share a row if they are no shots. */
const LONGEST_RUN = 1000;

const NO_SHOT =
  /^(x+|ns|nsp|ntbp|dnp|no|no[ _-]?(shot|fire|sp).*|mis-?fire.*|miss(ed)?|test.*|noise.*|bad.*|void|dead|dummy|sol|eol)$/i;

const isNoShot = (cell: string): boolean => isNoValue(cell) || NO_SHOT.test(cell);

/** Decimal degrees, or degrees with minutes and perhaps seconds, with a sign or a letter. */
function degreesIn(cell: string): number | undefined {
  const [, lead = '', body = '', trail = ''] =
    /^([NSEW+-]?)\s*(\d.*?)\s*([NSEW]?)$/i.exec(cell.replace('\u2212', '-')) ?? [];
  const packed = /^(\d{2,3})(\d\d)(\d\d(?:\.\d*)?)$/.exec(body)?.slice(1);
  const parts = (packed ?? body.split(/[\s°º:d'′’"″]+/).filter(Boolean)).map(
    (part) => parseNumber(part.replace(',', '.')) ?? NaN,
  );
  const [degrees = NaN, minutes = 0, seconds = 0] = parts;
  const size = degrees + minutes / 60 + seconds / 3600;
  if (parts.length > 3 || !(minutes < 60 && seconds <= 60 && size <= 360)) return undefined;
  return /[-SW]/i.test(lead + trail) ? -size : size;
}

function chooseColumns(table: Table<ShotHeading> | undefined, request: TableRequest, messages: Messages): ShotColumns {
  if (request.columns !== undefined) return typedColumns(request.columns, request.columnsKey);
  if (!table) return {};
  const named = namedColumns(table.columns);
  if (named.point && Object.keys(named).length >= 2) return named;
  const rows = table.roughRows(GUESSED_ROWS);
  // A column that is headed as something else is not the missing shot point.
  const guess = guessedColumns(rows, request.name, request, silentHost).point;
  const taken = Object.values(named).some((column) => column !== named.point && column.index === guess?.index);
  return taken && Object.keys(named).length >= 2 ? named : guessedColumns(rows, request.name, request, messages);
}

function checkColumns(columns: ShotColumns, { name, isLog, columnsKey }: TableRequest, messages: Messages): void {
  const placed = (columns.x && columns.y) ?? (columns.lat && columns.lon);
  if (!columns.point || !(isLog ? columns.record : placed)) {
    throw new UspError(
      `it has no columns of ${isLog ? 'record and shot point' : 'shot point and position'} that can be recognised`,
      {
        where: name,
        hint: `Name its columns, as with @{${columnsKey}} ${isLog ? 'record,shot-point' : 'shot-point,x,y'}.`,
      },
    );
  }
  const lone = (['x', 'y', 'lat', 'lon'] as const).find((role) => columns[role]);
  if (lone && !placed)
    messages.warn(
      `${name} has a column of ${SHOT_NAMES[lone]} but not its partner, so it gives no positions; @{${columnsKey}} names the columns`,
    );
}

/** Turns the lines of a table into shots. */
class ShotRows {
  readonly shots: PositionRow[] = [];
  readonly lineNames = new Set<string>();
  readonly rows: TableRows;
  readonly #betweenBlanks: boolean;
  /** A spreadsheet often names the line only on its first row. */
  #lineName: string = '';

  constructor(
    table: Table<ShotHeading>,
    private readonly columns: ShotColumns,
    private readonly chosenLine?: string,
  ) {
    const numeric = Object.values(columns).filter(({ measure }) => measure !== 'label');
    // The first records may be no shots, and so have only one number.
    this.rows = table.rows(numeric, table.columns.length >= 2 ? (table.shape.header?.card.line ?? 0) + 1 : 1);
    this.#betweenBlanks = table.shape.delimiter.mark === ' ';
  }

  add(text: string): void {
    const { rows, columns } = this;
    if (!rows.next(text)) return;
    const isShot = this.#isShotRow();
    const run = isShot ? [] : this.#runOfRecords();
    if (!isShot && run.length === 0) return;
    if (!this.#isOnChosenLine(rows.text(columns.line))) return;
    if (isShot) this.shots.push(this.#shot());
    for (const record of run) this.shots.push({ line: rows.line, record });
  }

  #isOnChosenLine(named: string): boolean {
    const { chosenLine } = this;
    // The rows above the first name belong to no line.
    if (named && !this.#lineName && chosenLine !== undefined) this.shots.length = 0;
    if (named) this.lineNames.add(named);
    this.#lineName = named || this.#lineName;
    return !this.#lineName || chosenLine === undefined || chosenLine.toLowerCase() === this.#lineName.toLowerCase();
  }

  /** Titles, repeated headings and remarks have no number where the rows have their first. */
  #isShotRow(): boolean {
    const { rows, columns } = this;
    const key = columns.record ?? columns.point;
    if (!key || rows.number(key) === undefined) return false;
    const point = rows.text(columns.point);
    return !this.#betweenBlanks || /\d/.test(point) || isNoShot(point);
  }

  #runOfRecords(): number[] {
    const { rows, columns } = this;
    const [, first, last] = (/^(\d+) ?[-–] ?(\d+)$/.exec(rows.text(columns.record)) ?? []).map(Number);
    if (!(last - first < LONGEST_RUN) || !isNoShot(rows.text(columns.point))) return [];
    return Array.from({ length: last - first + 1 }, (_, nth) => first + nth);
  }

  #shot(): PositionRow {
    const { line } = this.rows;
    const record = this.#value('record');
    const point = this.#point();
    if (point === undefined) return { line, record };
    const size = (depth?: number): number | undefined => depth && Math.abs(depth);
    return {
      line,
      record,
      point,
      x: this.#value('x'),
      y: this.#value('y'),
      latitude: this.#angle('lat'),
      longitude: this.#angle('lon'),
      waterDepth: size(this.#value('water')),
      sourceDepth: size(this.#value('depth')),
      delay: this.#value('delay'),
    };
  }

  #point(): number | undefined {
    const { rows } = this;
    const column = this.columns.point;
    if (column && rows.number(column) === undefined) {
      if (isNoShot(rows.text(column))) return undefined;
      throw rows.fault(column, SHOT_NAMES.point, 'is not a number', 'Write -1 for a record that is no shot.');
    }
    const point = this.#value('point');
    return point !== undefined && point >= 0 ? point : undefined;
  }

  /** Seconds and kilometres come as ms and m. */
  #value(role: ShotRole): number | undefined {
    const column = this.columns[role];
    const value = column && this.rows.value(column, SHOT_NAMES[role]);
    if (!column || value === undefined) return undefined;
    if (Math.abs(value) >= 2 ** 31)
      throw this.rows.fault(column, SHOT_NAMES[role], 'is too large', 'Mend the cell, or leave it empty.');
    if (column.measure === 'coordinate' || (column.measure === 'index' && value >= 0)) return value;
    if (NULLS.includes(value)) return undefined;
    return column.kilo || column.timeUnit === 's' ? Math.round(value * 1e6) / 1e3 : value;
  }

  #angle(role: 'lat' | 'lon'): number | undefined {
    const { rows } = this;
    const column = this.columns[role];
    if (!column || isNoValue(rows.text(column))) return undefined;
    const degrees = degreesIn(rows.text(column));
    if (degrees === undefined)
      throw rows.fault(column, SHOT_NAMES[role], 'is not a number', 'Mend the cell, or leave it empty.');
    if (role === 'lat' && Math.abs(degrees) > 90)
      throw rows.fault(column, SHOT_NAMES.lat, 'is beyond the pole', 'Latitude and longitude may have changed places.');
    return degrees;
  }
}

function readShots(table: Table<ShotHeading>, lines: readonly string[], columns: ShotColumns, line?: string): ShotRows {
  const read = (texts: readonly string[]): ShotRows => {
    const shots = new ShotRows(table, columns, line);
    for (const text of texts) shots.add(text);
    return shots;
  };
  const shots = read(lines);
  // A lone quote in a remark must not swallow the rest of the log.
  return shots.rows.open ? read(lines.map(withoutLoneQuote)) : shots;
}

/** A shot point of 0 means no shot, except where the points run through it. */
function clearZeroPoints(rows: readonly PositionRow[]): void {
  rows.forEach((row, at) => {
    if (row.point === 0 && ![rows[at - 1], rows[at + 1]].some((near) => near?.point && near.point <= 2))
      row.point = undefined;
  });
}

export function parseShotTable(lines: readonly string[], request: TableRequest, messages: Messages): Navigation {
  const { name, columnsKey, line } = request;
  const table = Table.find(new Deck(name, lines.slice(0, HEAD_LINES).join('\n')), SHOT_HEADINGS, { ragged: true });
  const columns = chooseColumns(table, request, messages);
  checkColumns(columns, request, messages);
  const { shots: rows = [], lineNames = new Set<string>() } = table ? readShots(table, lines, columns, line) : {};
  if (lineNames.size > 0) chooseOne(name, 'line', lineNames, line);
  clearZeroPoints(rows);
  if (!rows.some(({ point }) => point !== undefined))
    throw new UspError('no row of it gives a shot point', {
      where: name,
      hint: `Check the file, or name its columns with @{${columnsKey}}.`,
    });
  return {
    rows,
    mapUnit: columns.x?.lengthUnit,
    depthUnits: { waterDepth: columns.water?.lengthUnit, sourceDepth: columns.depth?.lengthUnit },
    used: lineNames.size > 0 ? ['columns', 'line'] : ['columns'],
  };
}

async function allLines(file: NavigationFile): Promise<string[]> {
  const pieces: string[][] = [];
  let size = 0;
  for await (const lines of file.lines()) {
    size += lines.reduce((sum, { length }) => sum + length + 32, 0);
    if (size > MAX_TEXT_BYTES)
      throw new UspError(`a table of shots may hold at most ${formatBytes(MAX_TEXT_BYTES)}`, {
        where: file.name,
        hint: 'Check the name.',
      });
    pieces.push(lines);
    await platform.pause();
  }
  return pieces.flat();
}

export const shotTableFormat: NavigationFormat = {
  name: 'table',
  describe: 'A table of records, shot points and positions',
  holdsRecords: true,
  // Any format that knows a mark of its own wins.
  detect: () => 0.05,
  read: async (file, request, messages) =>
    parseShotTable(await allLines(file), { ...request, name: file.name }, messages),
};
