// Tables of points: mapextract's own, OpendTect's, OpenWorks', and plain ones with or without a header.
import type { Probe } from '../../core/codec';
import { UspError } from '../../core/errors';
import type { Messages } from '../../core/host';
import { defined } from '../../core/numbers';
import { noPoints, pointsOf, type Surface, type SurfaceFile, type SurfaceFormat } from '../../core/surface';
import { RowReader, type TableRow } from '../table/split';
import { namesVelocity, type PointColumns } from './columns';
import { PointList } from './point-list';
import { isComment, tableHead, type TableHead } from './table-head';
import { coordinateText, damaged, FURTHEST, notANumber, valueText } from './text';

const HEAD_LINES = 3000;
const MOST_HORIZONS = 500;
const NO_VALUE = /^(|-+|nan|na|n\/a|#n\/a|null|none|undef|undefined|-?inf)$/i;
const HEADER_HINT = 'Give it a header row that names the columns: inline, crossline, x, y and z, or those that it has.';

async function firstLines(file: SurfaceFile): Promise<string[]> {
  for await (const lines of file.lines()) return lines.slice(0, HEAD_LINES);
  return [];
}

/** Sorts rows into their horizons. */
class Horizons {
  readonly lists = new Map<string | undefined, PointList>();
  /** OpenWorks names each horizon in a header of its own. */
  current?: string;
  readonly #width: number;

  constructor(
    private readonly file: SurfaceFile,
    private readonly head: TableHead,
    private readonly columns: PointColumns,
  ) {
    const { li = 0, di = 0, x = 0, y = 0, z } = columns;
    this.#width = Math.max(li, di, x, y, z) + 1;
  }

  add(row: TableRow): void {
    const { file, columns, head } = this;
    const { cells, line } = row;
    if (cells.every((cell) => cell === '') || (head.names.length > 0 && cells[columns.z] === head.names[columns.z]))
      return;
    if (cells.length < this.#width)
      throw damaged(`this row has ${cells.length} of the ${this.#width} columns that the others have`, file, line);
    const numbered = columns.di !== undefined;
    const li = columns.li === undefined ? 1 : this.#lineNumber(row, columns.li);
    const di = columns.di === undefined ? NaN : this.#lineNumber(row, columns.di);
    const written = this.#number(row, columns.z, true);
    const z = head.seconds && Math.abs(written) < 100 ? 1000 * written : written;
    const x = this.#number(row, columns.x, numbered);
    const y = this.#number(row, columns.y, numbered);
    if (Math.abs(x) > FURTHEST || Math.abs(y) > FURTHEST) {
      if (!numbered) throw damaged(`x ${x}, y ${y} is no place on a map`, file, line);
      return this.#listFor(cells).add(li, di, NaN, NaN, z);
    }
    this.#listFor(cells).add(li, di, x, y, z);
  }

  #listFor(cells: readonly string[]): PointList {
    const name = this.columns.name === undefined ? this.current : cells[this.columns.name];
    const list = this.lists.get(name) ?? new PointList(this.file.name);
    if (list.count === 0 && this.lists.set(name, list).size > MOST_HORIZONS)
      throw new UspError(`it names over ${MOST_HORIZONS} horizons`, { where: this.file.name, hint: HEADER_HINT });
    return list;
  }

  #number({ cells, line }: TableRow, column: number | undefined, optional: boolean): number {
    if (column === undefined) return NaN;
    const number = this.head.numberOf(cells[column]);
    if (Number.isNaN(number) && !(optional && NO_VALUE.test(cells[column])))
      throw notANumber(cells[column], this.file, line);
    return number;
  }

  #lineNumber(row: TableRow, column: number): number {
    const number = this.#number(row, column, false);
    if (Number.isInteger(number) && Math.abs(number) < 2 ** 31) return number;
    throw new UspError(`${row.cells[column]} in column ${column + 1} is no whole line number`, {
      where: `${this.file.name}:${row.line}`,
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

async function read(file: SurfaceFile, messages: Messages): Promise<Surface[]> {
  const lines = await firstLines(file);
  const head = tableHead(lines);
  if (!head && /^inline,crossline,x,y,z/.test(lines[0] ?? '')) throw noPoints(file.name);
  if (!head?.columns) {
    throw new UspError('it is not a surface in a known format', {
      where: file.name,
      hint: head ? HEADER_HINT : 'usp reads GeoTIFF, ZMAP+, IRAP and tables of points. GDAL converts most other grids.',
    });
  }
  const horizons = new Horizons(file, head, head.columns);
  const reader = new RowReader(head.separator);
  let line = 0;
  for await (const texts of file.lines()) {
    for (const text of texts) {
      const skip = line++ < head.skipped || (!reader.unclosed && (isComment(text) || /^\s*EO[BDF]\s*$/.test(text)));
      if (skip && text.startsWith('#Horizon_name_')) horizons.current = text.split('->')[1]?.trim();
      const row = reader.next(skip ? '' : text);
      if (row) horizons.add(row);
    }
  }
  if (reader.unclosed) throw damaged('a quote is never closed', file, reader.unclosed);
  const surfaces: Surface[] = [];
  for (const [name, list] of horizons.lists)
    surfaces.push(defined({ ...(await surfaceOf(list, head.columns, messages)), ...head.facts, name }));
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
  const head = tableHead(lines);
  if (!head?.columns) return Number(/^inline,crossline,x,y,z(,value)?$/.test(lines[0] ?? '')) / 2;
  const { columns, names, rows, skipped } = head;
  const above = lines.slice(0, skipped);
  if (above.some((line) => /^#(Horizon_|\s*1\s*:\s*(X|Inline)\b)/.test(line))) return 0.9;
  if (namesVelocity(names.length > 0 ? names : above.flatMap((line) => line.split(/[\s,;|]+/)))) return 0;
  const place = columns.di === undefined ? [columns.x, columns.y] : [columns.li, columns.di];
  const keys = rows.map((row) => place.map((column) => row[column ?? -1]).join());
  if (names.length > 0) return 0.5;
  // Content alone cannot tell a slope in local coordinates from picks.
  if ('name' in probe && /\.xyz(\.gz)?$/i.test(String(probe.name))) return 0.5;
  const repeats = keys.filter((key, nth) => key === keys[nth - 1]).length;
  const others = lines.slice(skipped).filter((line) => !isComment(line)).length - rows.length;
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
  detect,
  read,
  write: writeCsv,
};
