// The columns that a table of points has, by their names or by their numbers.
import {
  COMPASS_HEADINGS,
  GROUND_HEADINGS,
  LINE_HEADINGS,
  VELOCITY_HEADINGS,
  verticalHeadings,
  verticalUnitIn,
  withRemarks,
  type Measure,
  type TableColumn,
  type Vocabulary,
} from '../table/names';
import type { Table } from '../table/table';
import { columnsJudged } from './columns';
import type { SurfaceFile } from '../../core/surface';
import { factsIn } from './meaning';

export type PointRole = 'name' | 'li' | 'di' | 'cdp' | 'x' | 'y' | 'z' | 'value' | 'velocity' | 'tag';
export type PointColumn = TableColumn<PointRole>;

// prettier-ignore
export const POINT_HEADINGS: Vocabulary<PointRole> = withRemarks<PointRole>([
  ['cdps?|cmps?',                               { role: 'cdp', measure: 'index' }],
  // These are neither a place on a grid nor its value.
  ['bin|station|sp|shot|shotpoint',             { role: 'tag', measure: 'index' }],
  ['f?id|objectid|no|nr|index|point|quality',   { role: 'tag', measure: 'index' }],
  ...LINE_HEADINGS,
  ...GROUND_HEADINGS,
  ['lon|long|longitude',                        { role: 'x', measure: 'angle' }],
  ['lat|latitude',                              { role: 'y', measure: 'angle' }],
  ...COMPASS_HEADINGS,
  ...verticalHeadings('z'),
  ['zvalue|tvdss|elevation|elev',               { role: 'z', measure: 'vertical' }],
  ['value',                                     { role: 'value', measure: 'value' }],
  ['(horizon|surface)(name)?|name',             { role: 'name', measure: 'label' }],
  ...VELOCITY_HEADINGS,
  ['vel[a-z]*',                                 { role: 'velocity', measure: 'velocity' }],
]);

/** A table has line numbers, or coordinates, or both; one of a 2D line has DI alone. */
export interface PointColumns {
  /** The horizon's name. */
  name?: PointColumn;
  li?: PointColumn;
  di?: PointColumn;
  x?: PointColumn;
  y?: PointColumn;
  z: PointColumn;
  /** The header gave the places. */
  named?: boolean;
  /** No name said which of several columns holds the values. */
  guessed?: boolean;
  /** The user has named the column of values. */
  chosen?: boolean;
  /** The two columns that are taken for x and y might be line numbers. */
  ambiguous?: boolean;
}

type Rows = readonly (readonly number[])[];

const columnAt = (index: number, role: PointRole, measure: Measure): PointColumn => ({ index, role, measure, rank: 0 });

const holdsNumbers = (rows: Rows, index: number): boolean => rows.some((row) => Number.isFinite(row[index]));

const likeliest = (columns: readonly PointColumn[], role: PointRole): PointColumn | undefined =>
  columns.filter((column) => column.role === role).sort((a, b) => a.rank - b.rank)[0];

function namedPlaces(columns: readonly PointColumn[], rows: Rows): Omit<PointColumns, 'z'> | undefined {
  const [line, x, y, name] = (['li', 'x', 'y', 'name'] as const).map((role) => likeliest(columns, role));
  const di = columns.find(({ crossLine }) => crossLine) ?? columns.find(({ role }) => role === 'di' || role === 'cdp');
  const ground = x && y && { x, y };
  // A 2D line's name is no in-line, and neither is a CDP that counts through a 3D survey beside its x and y.
  const li = line && !Number.isNaN(rows[0][line.index]) ? line : undefined;
  const lines = di && (li || !ground || di.role === 'cdp') ? { li, di } : undefined;
  return (lines ?? ground) && { ...lines, ...ground, name: name ?? (li ? undefined : line), named: true };
}

function valuesAt(index: number, names: readonly string[]): PointColumn {
  const unit = verticalUnitIn(names[index] ?? '');
  return { ...columnAt(index, 'z', unit ? 'vertical' : 'value'), ...unit };
}

/** Of the columns of numbers that are no place: one whose name hints at a time or a depth, or else the first. */
function guessedValues(table: Table<PointRole>, rows: Rows): Pick<PointColumns, 'z' | 'guessed'> | undefined {
  const { columns } = table;
  const names = table.shape.header?.names ?? [];
  const roleAt = (index: number): string => columns.find((column) => column.index === index)?.role ?? '';
  const free = [...rows[0].keys()].filter((at) => holdsNumbers(rows, at) && !/^(li|di|cdp|x|y)$/.test(roleAt(at)));
  const untagged = free.filter((at) => !/^(tag|name)$/.test(roleAt(at)) && names[at] !== '');
  const index = untagged.find((at) => factsIn(names[at] ?? '').domain) ?? untagged[0] ?? free.at(-1);
  if (index === undefined) return undefined;
  return { z: valuesAt(index, names), guessed: free.length > 1 };
}

function judgedColumns(rows: Rows, lead: number): PointColumns | undefined {
  const judged = columnsJudged(rows.map((row) => row.slice(lead, row.findLastIndex(Number.isFinite) + 1)));
  if (!judged) return undefined;
  const column = (role: 'li' | 'di' | 'x' | 'y', measure: Measure): PointColumn | undefined =>
    judged[role] === undefined ? undefined : columnAt(judged[role] + lead, role, measure);
  return {
    name: lead ? columnAt(0, 'name', 'label') : undefined,
    li: column('li', 'index'),
    di: column('di', 'index'),
    x: column('x', 'coordinate'),
    y: column('y', 'coordinate'),
    z: columnAt(judged.z + lead, 'z', 'value'),
    ambiguous: judged.ambiguous,
  };
}

type Wanted = Pick<SurfaceFile, 'horizonName' | 'asHorizon'>;

/** What mapextract writes along a horizon, whose z is the horizon's and whose value is the map's. */
const ALONG_HEADER = /(^|,)inline,crossline,x,y,z,value$/;

function valueColumn(
  table: Table<PointRole>,
  rows: Rows,
  wanted: Wanted,
): Pick<PointColumns, 'z' | 'guessed' | 'chosen'> | undefined {
  const { columns } = table;
  const names = table.shape.header?.names ?? [];
  const index = wanted.horizonName === undefined ? -1 : names.indexOf(wanted.horizonName);
  if (index >= 0 && holdsNumbers(rows, index))
    return {
      z: columns.find((each) => each.index === index && each.role === 'z') ?? valuesAt(index, names),
      chosen: true,
    };
  const levels = columns.find(({ role, numbered }) => role === 'z' && !numbered);
  const z = (!wanted.asHorizon && ALONG_HEADER.test(names.join()) ? undefined : levels) ?? likeliest(columns, 'value');
  return z ? { z } : guessedValues(table, rows);
}

/** `rows` are the table's first, as numbers. */
export function pointColumns(table: Table<PointRole>, rows: Rows, wanted: Wanted = {}): PointColumns | undefined {
  const { columns, shape } = table;
  if (rows.length === 0) return undefined;
  // OpendTect starts each row with the horizon's name.
  const lead = Number(Number.isNaN(rows[0][0]) && shape.sample[0][0] !== '');
  const places = namedPlaces(columns, rows);
  if (!places) return judgedColumns(rows, lead);
  const values = valueColumn(table, rows, wanted);
  if (!values) return undefined;
  const unnamedLead = lead && shape.header?.names[0] === '' && shape.sample[0][0] === shape.sample[1]?.[0];
  const name = places.name ?? (unnamedLead ? columnAt(0, 'name', 'label') : undefined);
  return { ...places, ...values, name: name?.index === values.z.index ? undefined : name };
}
