// Reads tops, checkshots, a velocity log or a path, in one unit of length and with two-way times in ms.
import { max, sum } from 'd3-array';
import { METRES, type LengthUnit } from '../../core/axis';
import type { Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import { NULLS } from '../../core/nulls';
import { plural } from '../../core/numbers';
import { TWO_WAY_MS } from '../../geophysics/velocity/layers';
import { wellInFileName } from '../../geophysics/wells/names';
import { isRemark } from '../table/cells';
import { Table, type TableRows, type TableSection } from '../table/table';
import {
  chooseColumns,
  MEASURES,
  namedIn,
  preambleOf,
  typedColumns,
  WELL_HEADINGS,
  type Measured,
  type WellColumn,
  type WellColumns,
} from './columns';

/** What is not known is NaN. */
export interface WellRow extends Record<Measured | 'headX' | 'headY', number> {
  well: string;
  top: string;
  /** The file and the line. */
  where: string;
}

export interface WellTable {
  name: string;
  rows: WellRow[];
  /** Of its first part. */
  columns: WellColumns;
  /** Its well is named only by the file's name. */
  unnamed: boolean;
  /** How it was read, as phrases. */
  said: string[];
}

export interface WellTableSettings {
  /** The run's, which the rows get. */
  lengthUnit: LengthUnit;
  /** The user's word on the columns, the unit of the depths, and the times. */
  wellColumns?: string;
  wellUnit?: LengthUnit;
  oneWay?: boolean;
}

/** No well is deeper in ft, no time longer in ms, and no place further from an origin. */
const LARGEST = { vertical: 1e5, other: 1e9 };
/** No time is longer in seconds. */
const MOST_SECONDS = 20;

function columnsOf({ table, above }: TableSection<string>, { wellColumns }: WellTableSettings): WellColumns {
  const { header, firstLine } = table.shape;
  const named = wellColumns === undefined ? namedIn(header?.names ?? []) : typedColumns(wellColumns);
  const columns = chooseColumns(named, wellColumns === undefined ? above.map(({ text }) => text).join('\n') : '');
  if (columns.md ?? columns.tvd ?? columns.tvdss ?? columns.depth) return columns;
  throw new UspError(
    header ? 'no heading names a depth, such as TVDSS, TVD or MD' : 'its columns have no known headings',
    {
      where: `${table.head.name}:${header?.card.line ?? firstLine}`,
      hint: 'Name the columns in their order, as in @{wellColumns=well,x,y,tvdss,twt}.',
    },
  );
}

/** Brings a column to the run's unit of length, or to ms as far as its heading tells. */
function factorOf(column: WellColumn, columns: WellColumns, { lengthUnit, wellUnit }: WellTableSettings): number {
  if (column.domain === 'time') return column.timeUnit === 's' ? 1000 : 1;
  if (column.measure === 'coordinate') return METRES[column.lengthUnit ?? lengthUnit] / METRES[lengthUnit];
  return (
    ((column.kilo ? 1000 : 1) * METRES[wellUnit ?? column.lengthUnit ?? depthUnitOf(columns) ?? lengthUnit]) /
    METRES[lengthUnit]
  );
}

const depthUnitOf = ({ tvdss, depth, tvd, md }: WellColumns): LengthUnit | undefined =>
  tvdss?.lengthUnit ?? depth?.lengthUnit ?? tvd?.lengthUnit ?? md?.lengthUnit;

function numberIn(row: TableRows, column: WellColumn): number {
  const value = row.value(column, column.name) ?? NaN;
  // A depth of −999 is a null, but 99999 may be an easting.
  if ((NULLS.includes(value) && (value < 0 || column.measure !== 'coordinate')) || Math.abs(value) >= 1e20) return NaN;
  if (Math.abs(value) > LARGEST[column.measure === 'coordinate' ? 'other' : 'vertical'])
    throw row.fault(column, column.name, 'is too large', 'Mend the cell, or leave it empty.');
  return value;
}

function rowsOf(
  section: TableSection<string>,
  columns: WellColumns,
  fileWell: string,
  settings: WellTableSettings,
): WellRow[] {
  const { head, shape } = section.table;
  const { well: titled = fileWell, x: headX = NaN, y: headY = NaN, rigFloor } = preambleOf(section.above);
  const floorUnit = rigFloor?.unit ?? settings.wellUnit ?? depthUnitOf(columns) ?? settings.lengthUnit;
  const floor = ((rigFloor?.height ?? NaN) * METRES[floorUnit]) / METRES[settings.lengthUnit];
  const read = MEASURES.flatMap((key) => {
    const column = columns[key] ?? (key === 'tvdss' ? columns.depth : undefined);
    return column && !(key === 'velocity' && columns.time)
      ? [{ key, column, factor: factorOf(column, columns, settings) }]
      : [];
  });
  const unknown = Object.fromEntries(MEASURES.map((key) => [key, NaN])) as Record<Measured, number>;
  const rows: WellRow[] = [];
  for (const cells of section.rows(read.map(({ column }) => column))) {
    const where = `${head.name}:${cells.line}`;
    const fault = shape.delimiter.ragged ? undefined : cells.lengthFault;
    if (fault)
      throw new UspError(fault, {
        where,
        hint: 'Put a name that holds blanks in quotes, and write - in an empty cell.',
      });
    // A spreadsheet often names a well only on its first row.
    const well = cells.text(columns.well) || (rows.at(-1)?.well ?? titled);
    const row = { ...unknown, well, top: cells.text(columns.top), where, headX, headY, rigFloor: floor };
    for (const { key, column, factor } of read) row[key] = factor * numberIn(cells, column);
    rows.push(row);
  }
  return rows;
}

function scale(rows: WellRow[], key: Measured, factor: number): void {
  for (const row of rows) row[key] = factor * row[key] + 0;
}

function settleDepths({ rows, columns, said }: WellTable, { lengthUnit, wellUnit }: WellTableSettings): void {
  const { name } = (columns.tvdss ?? columns.depth ?? columns.tvd ?? columns.md) as WellColumn;
  const unit = wellUnit ?? depthUnitOf(columns);
  const units = unit
    ? `in ${unit}${unit === lengthUnit ? '' : ` and converted to ${lengthUnit}`}`
    : `taken to be in ${lengthUnit}`;
  said.push(`depths are from "${name}", ${units}`);
  if (columns.depth && !columns.tvdss) said.push('they are taken as vertical and from the datum');
  if (sum(rows, ({ tvdss }) => tvdss) >= 0) return;
  scale(rows, 'tvdss', -1);
  said.push('their sign is turned');
}

function settleTimes({ rows, columns: { time }, said }: WellTable, { oneWay }: WellTableSettings): void {
  if (!time) return;
  const longest = max(rows, (row) => Math.abs(row.time)) ?? Infinity;
  const seconds = !time.timeUnit && longest < MOST_SECONDS;
  const doubled = oneWay === true || time.oneWay === true;
  const negative = sum(rows, (row) => row.time) < 0;
  scale(rows, 'time', (seconds ? 1000 : 1) * (doubled ? 2 : 1) * (negative ? -1 : 1));
  const way = doubled ? 'one-way and are doubled' : time.oneWay === false ? 'two-way' : 'taken as two-way';
  const unit = seconds || time.timeUnit === 's' ? 'seconds' : 'ms';
  said.push(
    `times are ${way}, in ${unit}${time.timeUnit ? '' : ' by their size'}${negative ? ', with their sign turned' : ''}`,
  );
}

/** Each velocity of a blocked log runs from its depth down to the next: t = 2 Σ Δz / v. */
function integrateLog({ rows, columns, said }: WellTable): void {
  if (columns.time || !columns.velocity || columns.top) return;
  rows.forEach((row, nth) => {
    const above = rows[nth - 1]?.well === row.well ? rows[nth - 1] : undefined;
    const { where } = row;
    if (!above && row.tvdss !== 0)
      throw new UspError('a log of velocities gives times only if it starts at the datum, with a vertical depth of 0', {
        where,
        hint: 'Add the layers above it, or give checkshots.',
      });
    if (above && !(above.velocity > 0))
      throw new UspError('this layer has no velocity', { where: above.where, hint: 'Mend the row, or take it out.' });
    if (above && !(row.tvdss >= above.tvdss))
      throw new UspError('this layer is not below the one before it', { where, hint: 'Sort the log by depth.' });
    row.time = above ? above.time + (TWO_WAY_MS * (row.tvdss - above.tvdss)) / above.velocity : 0;
  });
  said.push('times are summed from its velocities, each of which runs down to the next depth');
}

function countCommentedRows({ body, table }: TableSection<string>): number {
  const holdsNumbers = (text: string): boolean => /\d[\s,;|]+-?\d/.test(text);
  return body.filter(({ text }) => isRemark(text, table.shape.delimiter) && holdsNumbers(text)).length;
}

export function readWellTable(deck: Deck, settings: WellTableSettings): WellTable {
  const { name } = deck;
  const sections = Table.sections(deck, WELL_HEADINGS);
  const columns = sections.map((section) => columnsOf(section, settings));
  const rows = sections.flatMap((section, nth) => rowsOf(section, columns[nth], wellInFileName(name), settings));
  if (rows.length === 0)
    deck.fail('it holds no table of numbers', 'A table of wells has a row for each point: well, x, y, depth and time.');
  const unnamed = !columns[0].well && sections.every(({ above }) => preambleOf(above).well === undefined);
  const table: WellTable = { name, rows, columns: columns[0], unnamed, said: [] };
  settleDepths(table, settings);
  settleTimes(table, settings);
  integrateLog(table);
  const commented = sum(sections, countCommentedRows);
  if (commented > 0) table.said.push(`it has ${plural(commented, 'row')} marked as a comment`);
  return table;
}
