// The start of a table of points: its header, its separator and decimal mark, and what its columns are.
import { defined } from '../../core/numbers';
import type { SurfaceFacts } from '../../core/surface';
import { RowReader, separatorOf, type Separator } from '../table/split';
import { columnsJudged, columnsNamed, type PointColumns } from './columns';
import { factsIn, lengthUnitIn } from './meaning';
import { quickNumber } from './text';

export interface TableHead {
  /** Lines before the first row. */
  skipped: number;
  separator: Separator;
  /** NaN for a cell that holds no number. */
  numberOf(cell: string): number;
  /** None where the table has no header. */
  names: string[];
  columns?: PointColumns;
  /** The first rows, as numbers. */
  rows: number[][];
  facts: SurfaceFacts;
  /** The values are times in seconds. */
  seconds: boolean;
}

export const isComment = (line: string): boolean => /^\s*([#!%@]|\/\/|```|$)/.test(line);

const NUMBER = /^"?[-+\u2212]?[.,]?\d[\d.,' \u00a0\u202f]*([ed][-+]?\d+)?"?$/i;

/** At least two numbers, and more of them than words, whatever separates them. A name in quotes is one word. */
function isRow(line: string): boolean {
  if (isComment(line) || line.length > 4000) return false;
  const cells = line.replace(/"[^"]*[a-df-z][^"]*"/gi, 'name').match(/[^\s,;|]+/g) ?? [];
  const numbers = cells.filter((cell) => NUMBER.test(cell)).length;
  return numbers >= 2 && (2 * numbers > cells.length || NUMBER.test(cells[0] ?? ''));
}

/** A comma is the decimal mark, unless a number shows that it marks the thousands. */
function numberReader(cells: readonly string[]): TableHead['numberOf'] {
  const grouped = (cell: string): string => cell.replace(/(?<=\d)[' \u00a0\u202f](?=\d{3}(\D|$))/g, '');
  const marked = cells.filter((cell) => cell.includes(',') && NUMBER.test(cell));
  const thousands = (cell: string): boolean => /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(cell);
  const points = cells.some((cell) => /,\d{3}[,.]|^[-+]?\d*\.(\d{1,2}|\d{4,})$/.test(cell));
  if (marked.length > 0 && !(points && marked.every(thousands))) {
    const decimal = (cell: string): string =>
      /^[-+]?\d{1,3}(\.\d{3})+(,|$)/.test(cell) ? cell.replaceAll('.', '') : cell;
    return (cell) => quickNumber(decimal(grouped(cell)).replace(',', '.'));
  }
  return (cell) => {
    const number = quickNumber(cell);
    return Number.isNaN(number) ? quickNumber(thousands(cell) ? cell.replaceAll(',', '') : grouped(cell)) : number;
  };
}

const cellsOf = (line: string, separator: Separator): string[] => new RowReader(separator).next(line)?.cells ?? [];

/** Each way of reading the lines above the rows as the columns' names, the likeliest first. */
function possibleNames(above: readonly string[], separator: Separator): string[][] {
  const numbered = above.flatMap((line) => /^#\s*\d+\s*:\s*(.*\S)/.exec(line)?.[1] ?? []);
  const rows = above
    .slice(-20)
    .reverse()
    .flatMap((line) => {
      const names = line.replace(/^\s*([#!%]+|\/\/) */, '');
      // A unit in brackets belongs to the name before it.
      const words = cellsOf(names.replace(/ +(?=[([])/g, '_'), ' ');
      return separator === ' ' ? [words] : [cellsOf(names, separator), words];
    });
  return [numbered, ...rows];
}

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
    name: said('Horizon_name') || undefined,
  });
}

/** Undefined for text without a row of numbers. */
export function tableHead(lines: readonly string[]): TableHead | undefined {
  const skipped = lines.findIndex(isRow);
  if (skipped < 0) return undefined;
  const above = lines.slice(0, skipped).filter((line) => line.length < 4000);
  const texts = lines.slice(skipped).filter(isRow);
  const found = separatorOf(texts);
  // Blanks separate the cells where commas are decimal marks, and where tabs and blanks are mixed.
  const blanks =
    found === ',' ? /\d[ \t]+-?\d+,\d/.test(texts[0]) : found === '\t' && /\d +-?\d+\.|\.\d+ +-?\d/.test(texts[0]);
  const separator = blanks ? ' ' : found;
  const reader = new RowReader(separator);
  const cells = texts.flatMap((text) => reader.next(text) ?? []).map((row) => row.cells);
  const numberOf = numberReader(cells.flat());
  const rows = cells.map((row) => row.map(numberOf));
  if (rows.length === 0) return undefined;
  const head = { skipped, separator, numberOf, rows, facts: statedFacts(above), seconds: false };
  // OpendTect's header has no name for the horizon's name.
  const lead = Number(Number.isNaN(rows[0][0]) && cells[0][0] !== '');

  for (const written of possibleNames(above, separator)) {
    const names = lead && columnsNamed(written, [0, 0, 0, 0, 0, 0])?.x === 0 ? ['name', ...written] : written;
    const columns = columnsNamed(names, rows[0]);
    // A header that names the places but no value must not leave its x to be taken for one.
    if (!columns && names.length === rows[0].length && columnsNamed([...names, 'z'], rows[0]))
      return { ...head, names };
    if (!columns) continue;
    const meaning = names[columns.z] ?? '';
    const seconds = /[([_ ](s|sec|seconds)[)\]]?$/i.test(meaning) && !/\/s/.test(meaning);
    const groundUnit = lengthUnitIn(names[columns.x ?? -1]?.replaceAll('_', ' ') ?? '');
    const facts = { ...head.facts, ...defined({ groundUnit }), ...factsIn(seconds ? 'time' : meaning) };
    return { ...head, names, columns, facts, seconds };
  }
  const judged = columnsJudged(
    rows.map((row) => row.slice(lead, row.findLastIndex((number) => !Number.isNaN(number)) + 1)),
  );
  const shifted = Object.entries(judged ?? {}).map(([role, at]) => [role, typeof at === 'number' ? at + lead : at]);
  const columns = judged && ({ ...Object.fromEntries(shifted), ...(lead && { name: 0 }) } as PointColumns);
  return { ...head, names: [], columns };
}
