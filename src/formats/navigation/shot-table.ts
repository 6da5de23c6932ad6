// The observer's log, or navigation, as a table that a spreadsheet has saved.
import type { LengthUnit } from '../../core/axis';
import { UsageError, UspError } from '../../core/errors';
import type { Messages } from '../../core/host';
import { parseNumber } from '../../core/numbers';
import { didYouMean } from '../../core/text';
import { NULLS } from '../../core/velocity-rule';
import { RowReader, type Separator, type TableRow } from '../table/split';
import { chooseOne, type PositionRow } from './rows';

/** Each column's headings, in lower case and without blanks, marks or units. */
const HEADINGS = {
  record: /^((field|tape|shot)?(rec(ord)?|file)|ffid|fldr|ffn|recnum|prrcnm|fieldfileid)(no|nr|num|number|id)?$/,
  point: /^(sp|spn|shot|(shot|source|src)(point|pt)|point|station|ep|soptnm|fix)(no|nr|num|number|id)?$/,
  x: /^(source|src|sou|shot|sp|utm|grid|map|s)?(x|e|east|easting)(coord(inate)?|utm)?$/,
  y: /^(source|src|sou|shot|sp|utm|grid|map|s)?(y|n|north|northing)(coord(inate)?|utm)?$/,
  lat: /^(source|src|shot|gps)?lat(itude)?(dd)?$/,
  lon: /^(source|src|shot|gps)?lon(g|gitude)?(dd)?$/,
  water: /^(water|waterdepth|wd|wdepth|wdep|wdepdp|swdep|depth|seabed|seafloor|bathymetry|h2odepth)$/,
  depth: /^((source|src|sou|gun|guns|shot|array|s)(depth|dep)|shtdep|sd)$/,
  delay: /^(rec|record|recording|deepwater|water)?(delay|delrt)(time)?$/,
  line: /^(sail)?line(name|no|number|id)?$/,
} as const;

type Column = keyof typeof HEADINGS;
const COLUMNS = Object.keys(HEADINGS) as Column[];

const NAMES: Readonly<Record<Column, string>> = {
  record: 'record',
  point: 'shot point',
  x: 'x',
  y: 'y',
  lat: 'latitude',
  lon: 'longitude',
  water: 'water depth',
  depth: 'source depth',
  delay: 'delay',
  line: 'line',
};

export interface TableRequest {
  name: string;
  /** The parameter that can name the columns, and its value. */
  columnsKey: string;
  columns?: string;
  /** A log must have record numbers, and navigation positions. */
  isLog: boolean;
  line?: string;
}

export interface ShotTable {
  rows: PositionRow[];
  /** What the headings of x and of the depths say. */
  mapUnit?: LengthUnit;
  depthUnits: Partial<Record<'waterDepth' | 'sourceDepth', LengthUnit>>;
  hasLines: boolean;
}

interface Arrangement {
  columns: (Column | undefined)[];
  units: (string | undefined)[];
}

const UNIT = /[ _([]+(m|metres|meters|ft|feet|ms|msec|s|sec|deg|degrees|°)[)\]]?$/;
const COMMENT = /^\s*(#|!|%|\/\/|\*)/;
const NO_SHOT =
  /^(|-+|\?+|x+|n\/?a|nan|null|none|ns|nsp|ntbp|dnp|no[ _-]?(shot|fire|sp).*|mis-?fire.*|miss(ed)?|test.*|noise.*|bad.*|void|dead|dummy|sol|eol)$/i;
const NO_VALUE = /^(|-+|\?+|#?n\/?a|nan|null|none)$/i;

function columnNamed(heading: string): Column | undefined {
  const bare = heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(UNIT, '')
    .replace(/\(.*\)|\[.*\]|[^a-z0-9]/g, '');
  return COLUMNS.find((column) => HEADINGS[column].test(bare));
}

/** Between blanks a heading may be several words, and its unit another. */
function headingsOf(cells: readonly string[], separator: Separator): string[] {
  const words = cells.map((cell, at) => (at === 0 ? cell.replace(/^[#!%/*\s]+/, '') : cell));
  if (separator !== ' ') return words;
  const headings: string[] = [];
  for (const word of words.filter(Boolean)) {
    const joined = `${headings.at(-1)} ${word}`;
    const goesOn = /^([([].*|no\.?|#)$/i.test(word) || columnNamed(joined) !== undefined;
    if (headings.length > 0 && goesOn) headings[headings.length - 1] = joined;
    else headings.push(word);
  }
  return headings;
}

function arrangementOf(headings: readonly string[]): Arrangement {
  const columns = headings.map(columnNamed);
  // Beside a shot point, "shot" is the record; beside a water depth, "depth" is the source's.
  for (const [vague, taken, other] of [
    [/^shot\W*(no|nr|num|number)?\W*$/i, 'point', 'record'],
    [/^depth/i, 'water', 'depth'],
  ] as const) {
    const at = headings.findIndex((heading) => vague.test(heading));
    if (at >= 0 && columns.filter((each) => each === taken).length > 1)
      columns[at] = columns.includes(other) ? undefined : other;
  }
  return {
    columns: columns.map((column, at) => (columns.indexOf(column) === at ? column : undefined)),
    units: headings.map((heading) => UNIT.exec(heading.normalize('NFKC').toLowerCase())?.[1]),
  };
}

function typedArrangement({ columns = '', columnsKey }: TableRequest): Arrangement {
  const names = columns.split(',').map((name) => name.trim());
  const unknown = names.find((name) => !/^[-_]?$/.test(name) && columnNamed(name) === undefined);
  if (unknown === undefined) return arrangementOf(names);
  const known = Object.values(NAMES).map((name) => name.replace(' ', '-'));
  throw new UsageError(`@{${columnsKey}} names no known column: "${unknown}"`, {
    hint: didYouMean(unknown, known) ?? `The columns are ${known.join(', ')}, and - for one to ignore.`,
  });
}

/** A comma is a decimal mark wherever it is not the separator, and may also group thousands before a point. */
function numberIn(cell: string): number | undefined {
  const bare = cell.replace(/(?<=\d)[ '\u00a0\u202f](?=\d{3}\b)/g, '');
  if (/^[-+]?\d{1,3}((,\d{3})+\.\d*|(,\d{3}){2,})$/.test(bare)) return parseNumber(bare.replaceAll(',', ''));
  if (/^[-+]?\d{1,3}((\.\d{3})+,\d*|(\.\d{3}){2,})$/.test(bare))
    return parseNumber(bare.replaceAll('.', '').replace(',', '.'));
  return parseNumber(bare.replace(',', '.'));
}

/** Record numbers and shot points are whole, so a mark before three digits groups thousands. */
const countIn = (cell: string): number | undefined =>
  numberIn(/^[1-9]\d{0,2}[.,]\d{3}$/.test(cell) && !/^\d{3}[.,]000$/.test(cell) ? cell.replace(/[.,]/, '') : cell);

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

const isNumber = (cell: string | undefined): boolean => cell !== undefined && numberIn(cell) !== undefined;

/** The separator that gives the most rows with two numbers, so that the commas in remarks and decimals do not count. */
function bestSeparator(lines: readonly string[]): Separator {
  const sample = lines.filter((line) => !COMMENT.test(line)).slice(0, 300);
  const scored = (['\t', ';', '|', ',', ' '] as const).map((separator) => {
    const rows = sample.map((line) => new RowReader(separator).next(line)?.cells ?? []);
    const numeric = rows.filter((cells) => cells.filter(isNumber).length >= 2);
    const split = separator === ',' && numeric.some(([first]) => /^\d+\s+-?\d+(\s|$)/.test(first));
    // Blanks also separate the cells of most other tables, but lose the empty ones.
    return {
      separator,
      score: split
        ? 0
        : numeric.length * (separator === ' ' || separator === ',' ? 1 : 1.5) * (separator === ' ' ? 0.7 : 1),
    };
  });
  return scored.reduce((best, each) => (each.score > best.score ? each : best)).separator;
}

/** Without headings, the columns of numbers come in the usual order. */
function guessedArrangement(rows: readonly TableRow[], request: TableRequest, messages: Messages): Arrangement {
  const sample = rows.filter(({ cells }) => cells.filter(isNumber).length >= 2).slice(0, 300);
  const width = sample.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const values = (at: number): number[] => sample.flatMap(({ cells }) => numberIn(cells[at] ?? '') ?? []);
  const numeric = Array.from({ length: width }, (_, at) => at).filter((at) => 2 * values(at).length > sample.length);
  const second = values(numeric[1]);
  const slow = second.filter((value, at) => Math.abs(value - second[at - 1]) <= 4 && value !== second[at - 1]).length;
  const numbered =
    request.isLog || (numeric.length > 3 && second.every(Number.isInteger) && 2 * slow >= second.length - 1);
  const order: Column[] = numbered ? ['record', 'point'] : ['point'];
  const [first, next] = numeric.slice(order.length).map(values);
  const angles = (all: number[], most: number): boolean =>
    all.every((value) => Math.abs(value) <= most && Math.abs(value - all[0]) < 5) && !all.every(Number.isInteger);
  const moves = (all: number[]): boolean => all.some((value) => value !== all[0]);
  // A pair of small numbers may as well be depths.
  const placed = next && (moves(first) || moves(next) || sample.length === 1);
  const fine = (all: number[]): boolean => all.some((value) => Math.abs(value * 100 - Math.round(value * 100)) > 1e-6);
  const geographic = placed && angles(first, 90) && angles(next, 360) && (fine(first) || fine(next));
  const mapped =
    placed &&
    (!request.isLog ||
      [first, next].every((all) => all.some((value) => Math.abs(value) > 100) || all.every((value) => value === 0)));
  if (geographic) order.push('lat', 'lon', 'water', 'depth', 'delay');
  else if (mapped) order.push('x', 'y', 'water', 'depth', 'delay');
  const columns: Arrangement['columns'] = [];
  numeric.forEach((at, nth) => (columns[at] = order[nth]));
  const read = order
    .slice(0, numeric.length)
    .map((column) => NAMES[column])
    .join(', ');
  const remedy = `@{${request.columnsKey}} names the columns`;
  if (numeric.length > order.length)
    messages.warn(`${request.name} has no headings, so only its first columns are read, as ${read}; ${remedy}`);
  else if (numeric.length > 2) messages.note(`${request.name} has no headings, and is read as ${read}; ${remedy}`);
  return { columns, units: [] };
}

function tableRows(lines: readonly string[], separator: Separator): TableRow[] {
  const reader = new RowReader(separator);
  const rows = lines.flatMap((line) => reader.next(line) ?? []);
  if (reader.unclosed === undefined) return rows;
  // A lone quote in a remark, such as 6" hose, must not swallow the rest of the log.
  const plain = new RowReader(separator);
  return lines.flatMap((line) => plain.next(line.split('"').length % 2 ? line : line.replaceAll('"', '')) ?? []);
}

const lengthUnitOf = (unit?: string): LengthUnit | undefined =>
  unit === undefined ? undefined : /^f/.test(unit) ? 'ft' : /^m(et|$)/.test(unit) ? 'm' : undefined;

function readRow({ line, cells }: TableRow, { columns, units }: Arrangement, name: string): PositionRow {
  const cellOf = (column: Column): string => cells[columns.indexOf(column)] ?? '';
  const refuse = (column: Column, what: string, hint: string): never => {
    throw new UspError(`${NAMES[column]} "${cellOf(column)}" ${what}`, { where: `${name}:${line}`, hint });
  };
  const value = (column: Column, parse: (cell: string) => number | undefined = numberIn): number | undefined => {
    if (NO_VALUE.test(cellOf(column))) return undefined;
    const found = parse(cellOf(column)) ?? refuse(column, 'is not a number', 'Mend the cell, or leave it empty.');
    if (Math.abs(found) >= 2 ** 31) refuse(column, 'is too large', 'Mend the cell, or leave it empty.');
    return NULLS.includes(found) && column !== 'x' && column !== 'y' ? undefined : found;
  };
  const record = value('record', countIn);
  if (NO_SHOT.test(cellOf('point'))) return { line, record };
  const point =
    countIn(cellOf('point')) ?? refuse('point', 'is not a number', 'Write -1 for a record that is no shot.');
  if (point < 0) return { line, record };
  if (point >= 2 ** 31) refuse('point', 'is too large', 'Mend the cell.');
  const latitude = value('lat', degreesIn);
  if (Math.abs(latitude ?? 0) > 90)
    refuse('lat', 'is beyond the pole', 'Latitude and longitude may have changed places.');
  const delay = value('delay');
  const size = (depth?: number): number | undefined => depth && Math.abs(depth);
  return {
    line,
    record,
    point,
    x: value('x'),
    y: value('y'),
    latitude,
    longitude: value('lon', degreesIn),
    waterDepth: size(value('water')),
    sourceDepth: size(value('depth')),
    delay: delay && /^s/.test(units[columns.indexOf('delay')] ?? '') ? Math.round(delay * 1e6) / 1e3 : delay,
  };
}

export function parseShotTable(lines: readonly string[], request: TableRequest, messages: Messages): ShotTable {
  const { name, isLog, columnsKey } = request;
  const separator = bestSeparator(lines);
  const all = tableRows(lines, separator);
  const heading = all
    .slice(0, 200)
    .filter(({ cells }) => !cells.some(isNumber))
    .map((row) => ({ row, ...arrangementOf(headingsOf(row.cells, separator)) }))
    .map((found) => ({ ...found, known: found.columns.filter(Boolean).length }))
    // A title may use the same words, but among many others.
    .filter(
      ({ columns, known }) =>
        known >= 2 &&
        columns.includes('point') &&
        (separator !== ' ' || (columns[0] ?? columns[2 * known]) !== undefined || 2 * known >= columns.length),
    )
    .filter(({ row, columns }) => {
      const below = all.slice(all.indexOf(row) + 1).find(({ cells }) => cells.filter(isNumber).length >= 2);
      return (
        below !== undefined &&
        columns.every(
          (column, at) =>
            !column ||
            at < below.cells.length ||
            separator !== ' ' ||
            at > 2 * below.cells.length ||
            !['record', 'point'].includes(column),
        )
      );
    })
    .reduce<(Arrangement & { row: TableRow; known: number }) | undefined>(
      (best, each) =>
        each.known >= (best?.known ?? 0) && (!best || each.known > best.known || each.row.line < best.row.line + 10)
          ? each
          : best,
      undefined,
    );
  const body = all.filter(({ line, cells }) => line > (heading?.row.line ?? 0) && !COMMENT.test(cells[0] ?? ''));
  const arrangement =
    request.columns !== undefined
      ? typedArrangement(request)
      : (heading ?? guessedArrangement(body, request, messages));
  const { columns, units } = arrangement;
  const has = (...wanted: Column[]): boolean => wanted.every((column) => columns.includes(column));
  const placed = has('x', 'y') || has('lat', 'lon');
  if (!has('point') || !(isLog ? has('record') : placed)) {
    throw new UspError(
      `it has no columns of ${isLog ? 'record and shot point' : 'shot point and position'} that can be recognised`,
      {
        where: name,
        hint: `Name its columns, as with @{${columnsKey}} ${isLog ? 'record,shot-point' : 'shot-point,x,y'}.`,
      },
    );
  }
  const lone = (['x', 'y', 'lat', 'lon'] as const).find((column) => has(column));
  if (lone && !placed)
    messages.warn(
      `${name} has a column of ${NAMES[lone]} but not its partner, so it gives no positions; @{${columnsKey}} names the columns`,
    );

  // Titles, repeated headings and remarks have no number where the rows have their first.
  const key = columns.indexOf(has('record') ? 'record' : 'point');
  const pointAt = columns.indexOf('point');
  const data = body.flatMap((row) => {
    const { cells } = row;
    const run = /^(\d+) ?[-–] ?(\d+)$/.exec(cells[key] ?? '');
    if (run && has('record') && NO_SHOT.test(cells[pointAt] ?? '') && Number(run[2]) - Number(run[1]) < 1000)
      return Array.from({ length: Math.max(0, Number(run[2]) - Number(run[1]) + 1) }, (_, nth) => ({
        ...row,
        cells: cells.with(key, `${Number(run[1]) + nth}`),
      }));
    const point = cells[pointAt] ?? '';
    const isTitle =
      !isNumber(point) && !NO_SHOT.test(point) && !/\d/.test(point) && separator === ' ' && !/^no$/i.test(point);
    if (separator === ' ' && /^no$/i.test(point))
      return isNumber(cells[key]) ? [{ ...row, cells: cells.with(pointAt, '') }] : [];
    return isNumber(cells[key]) && !isTitle ? [row] : [];
  });
  const lineOf = ({ cells }: TableRow): string => cells[columns.indexOf('line')] ?? '';
  const lineNames = new Set(data.map(lineOf).filter(Boolean));
  if (lineNames.size > 0) chooseOne(name, 'line', lineNames, request.line);
  // A spreadsheet often names the line only on its first row.
  let current = '';
  const rows = data
    .filter((row) => {
      current = lineOf(row) || current;
      return lineNames.size === 0 || request.line === undefined || current.toLowerCase() === request.line.toLowerCase();
    })
    .map((row) => readRow(row, arrangement, name));
  // A shot point of 0 means no shot, except where the points run through it.
  rows.forEach((row, at) => {
    if (row.point === 0 && ![rows[at - 1], rows[at + 1]].some((near) => near?.point && near.point <= 2))
      row.point = undefined;
  });
  if (!rows.some(({ point }) => point !== undefined))
    throw new UspError('no row of it gives a shot point', {
      where: name,
      hint: `Check the file, or name its columns with @{${columnsKey}}.`,
    });
  const unitOf = (column: Column): LengthUnit | undefined => lengthUnitOf(units[columns.indexOf(column)]);
  return {
    rows,
    mapUnit: unitOf('x'),
    depthUnits: { waterDepth: unitOf('water'), sourceDepth: unitOf('depth') },
    hasLines: lineNames.size > 0,
  };
}
