// Tables of points: mapextract's own, OpendTect's, OpenWorks', and plain ones with or without a header.
import type { Probe } from '../../core/codec';
import { Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import type { Messages } from '../../core/host';
import { NULLS } from '../../core/nulls';
import { defined } from '../../core/numbers';
import {
  noPoints,
  pointsOf,
  type Surface,
  type SurfaceFacts,
  type SurfaceFile,
  type SurfaceFormat,
} from '../../core/surface';
import { isFiller, isRemark } from '../table/cells';
import { columnsIn } from '../table/names';
import { Table, type TableRows } from '../table/table';
import { factsIn, lengthUnitIn } from './meaning';
import { POINT_HEADINGS, pointColumns, type PointColumn, type PointColumns, type PointRole } from './point-columns';
import { PointList } from './point-list';
import { coordinateText, damaged, FURTHEST, notANumber, valueText } from './text';

const HEAD_LINES = 3000;
const MOST_HORIZONS = 500;
const HEADER_HINT = 'Give it a header row that names the columns: inline, crossline, x, y and z, or those that it has.';

/** RMS closes a list of points with this for x, y and z. */
const END_MARK = 999;

const findTable = (name: string, lines: readonly string[]): Table<PointRole> | undefined =>
  Table.find(new Deck(name, lines.slice(0, HEAD_LINES).join('\n')), POINT_HEADINGS, { ragged: true });

async function firstLines(file: SurfaceFile): Promise<string[]> {
  for await (const lines of file.lines()) return lines;
  return [];
}

const linesAbove = ({ head, shape }: Table<PointRole>): string[] =>
  head.lines.slice(0, shape.firstLine - 1).map(({ raw }) => raw);

/** OpenWorks says what it exported in lines such as `#Export_Z_Unit___-> meters`. */
function statedFacts(above: readonly string[]): SurfaceFacts {
  const said = (key: string): string =>
    above
      .find((line) => line.startsWith(`#${key}_`))
      ?.split('->')[1]
      ?.trim() ?? '';
  const { domain } = factsIn(said('Horizon_data_domain'));
  return defined({
    ...(domain && factsIn(`${domain} ${domain === 'depth' ? said('Export_Z_Unit') : ''}`)),
    groundUnit: lengthUnitIn(said('Export_XY_Unit')),
  });
}

function factsOf(table: Table<PointRole>, { x, z, named }: PointColumns): SurfaceFacts {
  const heading = factsIn((named && table.shape.header?.names[z.index]) || '');
  const unit = z.timeUnit ? 'ms' : z.lengthUnit;
  return {
    ...statedFacts(linesAbove(table)),
    ...heading,
    ...defined({ groundUnit: x?.measure === 'angle' ? 'degrees' : x?.lengthUnit }),
    ...(!heading.attribute && defined({ domain: z.domain, unit })),
  };
}

const isInLargeUnit = (value: number, { timeUnit, kilo }: PointColumn): boolean =>
  (timeUnit === 's' || kilo === true) && Math.abs(value) < 100;

/** Seconds and kilometres become ms and m, and one-way times two-way. A null stays as it is. */
function inUsualUnit(value: number, column: PointColumn): number {
  const scaled = isInLargeUnit(value, column) ? 1000 * value : value;
  return column.oneWay && !NULLS.includes(value) ? 2 * scaled : scaled;
}

/** Sorts rows into their horizons. */
class PointSorter {
  readonly lists = new Map<string | undefined, PointList>();
  /** OpenWorks names each horizon in a header of its own. */
  current?: string;
  /** Some value was in seconds or kilometres. */
  multiplied: boolean = false;
  readonly rows: TableRows;
  readonly #width: number;

  constructor(
    private readonly file: SurfaceFile,
    table: Table<PointRole>,
    private readonly columns: PointColumns,
  ) {
    const numeric = [columns.li, columns.di, columns.x, columns.y, columns.z].flatMap((column) => column ?? []);
    this.rows = table.rows(numeric);
    this.#width = Math.max(...numeric.map(({ index }) => index)) + 1;
  }

  add(text: string): void {
    if (this.rows.next(text)) this.#addRow();
    else if (text.startsWith('#Horizon_name_')) this.current = text.split('->')[1]?.trim();
  }

  #addRow(): void {
    const { file, columns, rows } = this;
    const { cells, line } = rows;
    if (cells.length < this.#width)
      throw damaged(`this row has ${cells.length} of the ${this.#width} columns that the others have`, file, line);
    const numbered = columns.di !== undefined;
    const li = columns.li ? this.#lineNumber(columns.li) : 1;
    const di = columns.di ? this.#lineNumber(columns.di) : NaN;
    const written = this.#number(columns.z, true);
    this.multiplied ||= written !== 0 && isInLargeUnit(written, columns.z);
    const z = inUsualUnit(written, columns.z);
    const x = this.#number(columns.x, numbered);
    const y = this.#number(columns.y, numbered);
    if (x === END_MARK && y === END_MARK && z === END_MARK && !numbered) return;
    const far = Math.abs(x) > FURTHEST || Math.abs(y) > FURTHEST;
    if (far && !numbered) throw damaged(`x ${x}, y ${y} is no place on a map`, file, line);
    this.#list().add(li, di, far ? NaN : x, far ? NaN : y, z);
  }

  #list(): PointList {
    const name = this.columns.name ? this.rows.text(this.columns.name) : this.current;
    const list = this.lists.get(name) ?? new PointList(this.file.name);
    if (list.count === 0 && this.lists.set(name, list).size > MOST_HORIZONS)
      throw new UspError(`it names over ${MOST_HORIZONS} horizons`, { where: this.file.name, hint: HEADER_HINT });
    return list;
  }

  #number(column: PointColumn | undefined, optional: boolean): number {
    if (!column) return NaN;
    const number = this.rows.value(column);
    if (number === undefined && !optional) throw notANumber(this.rows.text(column), this.file, this.rows.line);
    return number ?? NaN;
  }

  #lineNumber(column: PointColumn): number {
    const number = this.#number(column, false);
    if (Number.isInteger(number) && Math.abs(number) < 2 ** 31) return number;
    throw new UspError(`${this.rows.text(column)} in column ${column.index + 1} is no whole line number`, {
      where: `${this.file.name}:${this.rows.line}`,
      hint: 'Leave out the line numbers, so that the points are placed by x and y.',
    });
  }
}

/** Beside x and y, a CDP alone may count through a 3D survey, whose points then fold back and forth. */
async function surfaceOf(
  list: PointList,
  { li, di, x, ambiguous }: PointColumns,
  messages: Messages,
): Promise<Surface> {
  if (di === undefined) return ambiguous ? list.eitherWay(messages) : list.onGround(messages);
  const numbered = list.onLines(messages);
  if (li !== undefined || x === undefined || !numbered.grid.path || numbered.grid.path.x.some(Number.isNaN))
    return numbered;
  const placed = await list.onGround(messages);
  return placed.grid.path ? numbered : placed;
}

function noteChoices(table: Table<PointRole>, { z, guessed }: PointColumns, messages: Messages): void {
  const { name } = table.head;
  const heading = table.shape.header?.names[z.index];
  if (guessed)
    messages.note(
      `${name}: no column is named z, time or depth, so the values are taken from column ${z.index + 1}${heading ? `, "${heading}"; @{horizonName} names another` : ''}`,
    );
  if (z.oneWay) messages.note(`${name}: the times are one-way, so they are multiplied by 2`);
  if (z.kilo) messages.note(`${name}: the depths are in km, so they are multiplied by 1000`);
}

async function read(file: SurfaceFile, messages: Messages): Promise<Surface[]> {
  const lines = await firstLines(file);
  const table = findTable(file.name, lines);
  if (!table && /^inline,crossline,x,y,z/.test(lines[0] ?? '')) throw noPoints(file.name);
  const columns = table && pointColumns(table, table.roughRows(HEAD_LINES), file);
  if (!table || !columns) {
    throw new UspError('it is not a surface in a known format', {
      where: file.name,
      hint: table
        ? HEADER_HINT
        : 'usp reads GeoTIFF, ZMAP+, IRAP and tables of points. GDAL converts most other grids.',
    });
  }
  noteChoices(table, columns, messages);
  const sorter = new PointSorter(file, table, columns);
  for await (const texts of file.lines()) for (const text of texts) sorter.add(text);
  if (sorter.rows.open) throw damaged('a quote is never closed', file, sorter.rows.line);
  const facts = { ...factsOf(table, columns), multipliedBy: sorter.multiplied ? 1000 : undefined };
  const chosen = columns.chosen && sorter.lists.size === 1 ? file.horizonName : undefined;
  const surfaces: Surface[] = [];
  for (const [name, list] of sorter.lists)
    surfaces.push(defined({ ...(await surfaceOf(list, columns, messages)), ...facts, name: chosen ?? name }));
  return surfaces;
}

/** Rows of CDP, time and velocity: under each first number, the second rises by a long way and the third with it. */
function likePicks(rows: readonly number[][]): boolean {
  if (!rows.every((row) => row.length === 3 && Number.isInteger(row[0]) && row[0] < 1e5)) return false;
  const pairs = rows.flatMap((row, nth) => (row[0] === rows[nth - 1]?.[0] ? [[rows[nth - 1], row]] : []));
  const seconds = rows.every((row) => row[1] < 30) && rows.some((row) => !Number.isInteger(row[1]));
  const rising = pairs.filter(([above, row]) => row[1] - above[1] >= (seconds ? 0.04 : 40) && row[2] >= above[2]);
  const velocities = rows.map((row) => row[2]);
  return (
    rising.length > 0.6 * pairs.length &&
    Math.min(...velocities) > 0 &&
    Math.max(...velocities) > 1.15 * Math.min(...velocities)
  );
}

/** Velocity picks are tables too, but name a velocity, or have several rows at each place. */
function detect(probe: Probe, lines: readonly string[]): number {
  const table = findTable('', lines);
  const rows = table?.roughRows(HEAD_LINES) ?? [];
  const columns = table && pointColumns(table, rows);
  if (!table || !columns) return Number(/^inline,crossline,x,y,z(,value)?$/.test(lines[0] ?? '')) / 2;
  const above = linesAbove(table);
  if (above.some((line) => /^#(Horizon_|\s*1\s*:\s*(X|Inline)\b)/.test(line))) return 0.9;
  const words = above.flatMap((line) => line.split(/[\s,;|]+/, 100));
  if ((columns.named ? table.columns : columnsIn(POINT_HEADINGS, words)).some(({ role }) => role === 'velocity'))
    return 0;
  if (columns.named) return 0.5;
  const place = columns.di ? [columns.li, columns.di] : [columns.x, columns.y];
  const keys = rows.map((row) => place.map((column) => row[column?.index ?? -1]).join());
  // Content alone cannot tell a slope in local coordinates from picks.
  if ('name' in probe && /\.xyz(\.gz)?$/i.test(String(probe.name))) return 0.5;
  const repeats = keys.filter((key, nth) => key === keys[nth - 1]).length;
  const below = table.head.lines.slice(above.length);
  const others =
    below.filter(({ raw }) => !isRemark(raw, table.shape.delimiter) && !isFiller(raw)).length - rows.length;
  return 4 * repeats > rows.length || others > 1 + rows.length / 10 || likePicks(rows) ? 0 : 0.3;
}

function* writeCsv(surface: Surface): Generator<string> {
  yield `${surface.unnumbered ? '' : 'inline,crossline,'}x,y,${surface.attribute ? 'value' : 'z'}\n`;
  for (const { li, di, x, y, value } of pointsOf(surface)) {
    const place = Number.isNaN(x) ? ',' : `${coordinateText(x)},${coordinateText(y)}`;
    yield `${surface.unnumbered ? '' : `${li},${di},`}${place},${valueText(value)}\n`;
  }
}

export const pointTableFormat: SurfaceFormat = {
  name: 'csv',
  describe: "A table of points: OpendTect's, OpenWorks' or a plain one; written with commas",
  extensions: ['.csv'],
  table: true,
  detect,
  read,
  write: writeCsv,
};
