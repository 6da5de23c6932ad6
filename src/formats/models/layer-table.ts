// A 3D model as a table: a row for each layer or body, in which any number may be the name of a map.
import type { Domain, LengthUnit } from '../../core/axis';
import type { Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import type { Messages } from '../../core/host';
import { LEAST_VELOCITY } from '../../core/velocity-rule';
import { isNoValue } from '../table/cells';
import {
  GROUND_HEADINGS,
  LINE_HEADINGS,
  VELOCITY_HEADINGS,
  withRemarks,
  type TableColumn,
  type Vocabulary,
} from '../table/names';
import { Table, type TableRows } from '../table/table';

/** A number, or the path of a map. */
export type LayerCell = number | { path: string };

export interface LayerRow<Cell = LayerCell> {
  /** Its file and line. */
  where: string;
  name: string;
  top: Cell;
  /** A body has one, and a layer none. */
  base?: Cell;
  velocity: Cell;
  dvdz: Cell;
  z0: Cell | 'top';
}

type SurfaceUnit = 'ms' | 's' | 'm' | 'km' | 'ft';

export interface LayerTable {
  name: string;
  rows: LayerRow[];
  /** What the header says of the tops and bases, of z0, and of the velocities. `kilo`: those are in km/s. */
  domain?: Domain;
  surfaceUnit?: SurfaceUnit;
  z0Unit?: SurfaceUnit;
  velocityUnit?: LengthUnit;
  kilo: boolean;
}

const CELLS = ['top', 'base', 'velocity', 'dvdz', 'z0'] as const;
type CellRole = (typeof CELLS)[number];
type Role = CellRole | 'name' | 'li' | 'di' | 'x' | 'y';
type Columns = Partial<Record<Role, TableColumn<Role>>>;

/** Far more than any interpreter has picked. */
const MOST_ROWS = 500;
/** Of any number in the table. */
const LARGEST = 1e7;

const boundary = (role: Role, names: string): Vocabulary<Role> => [
  [`(${names})(surface|horizon|map|file)?`, { role, measure: 'vertical' }],
  [`(${names})(time|twt)|(time|twt)(${names})`, { role, measure: 'vertical', domain: 'time' }],
  [`(${names})(depth|tvdss)|depth(to)?(${names})`, { role, measure: 'vertical', domain: 'depth' }],
];

const VOCABULARY: Vocabulary<Role> = [
  ...withRemarks<Role>([
    ['(layer|unit|formation|zone)(name)?|name', { role: 'name', measure: 'label' }],
    ...boundary('top', 'top'),
    ...boundary('base', 'base|bottom'),
    ['v0|vo', { role: 'velocity', measure: 'velocity' }],
    ...VELOCITY_HEADINGS,
    ['(dvdz|gradient|k)(1s|s1|pers)?', { role: 'dvdz', measure: 'value' }],
    ['z0|zo', { role: 'z0', measure: 'vertical', domain: 'depth' }],
  ]),
  // A table that has these holds points or picks.
  ...LINE_HEADINGS,
  ...GROUND_HEADINGS,
];

/** Undefined for any other text. One that is found may still lack a column that it needs. */
export function findLayerTable(deck: Deck): Table<Role> | undefined {
  if (/^\s*[{[]/.test(deck.lines.find(({ text }) => text)?.text ?? '')) return undefined;
  const table = Table.named(deck, VOCABULARY);
  return table?.columns.some(({ measure }) => measure === 'index' || measure === 'coordinate') ? undefined : table;
}

const unitOf = (column?: TableColumn): SurfaceUnit | undefined =>
  column?.timeUnit ?? (column?.kilo ? 'km' : column?.lengthUnit);

function columnsOf({ columns, shape, head }: Table<Role>): Columns {
  const refuse = (what: string, hint: string): never => {
    throw new UspError(what, { where: `${head.name}:${shape.header?.card.line}`, hint });
  };
  const named = ({ index }: TableColumn): string => `"${shape.header?.names[index]}"`;
  const found: Columns = {};
  for (const column of columns) {
    const earlier = found[column.role];
    if (earlier && column.role !== 'name')
      refuse(`the columns ${named(earlier)} and ${named(column)} both give the ${column.role}`, 'Keep one.');
    found[column.role] ??= column;
  }
  const { top, base, velocity } = found;
  if (!top || !velocity)
    return refuse(
      `a table of layers needs a column named ${top ? 'velocity' : 'top'}`,
      'Its header is name,top,base,velocity,dvdz,z0, of which only top and velocity must be there.',
    );
  if (velocity.gamma || (velocity.type ?? 'int') !== 'int')
    refuse(`the column ${named(velocity)} holds no interval velocities`, 'Give each layer its own velocity.');
  const differ = <Fact>(one?: Fact, other?: Fact): boolean => Boolean(one && other && one !== other);
  if (base && (differ(top.domain, base.domain) || differ(unitOf(top), unitOf(base))))
    refuse(`the columns ${named(top)} and ${named(base)} differ in their unit`, 'Give both in one.');
  return found;
}

function cellOf(rows: TableRows, column: TableColumn<Role> | undefined): LayerCell | undefined {
  if (!column || isNoValue(rows.text(column))) return undefined;
  if (rows.number(column) === undefined) return { path: rows.text(column) };
  const value = rows.value(column, `the ${column.role}`) as number;
  if (Math.abs(value) <= LARGEST) return value;
  throw rows.fault(column, `the ${column.role}`, 'is too large', `The limit is ${LARGEST}.`);
}

function rowOf(rows: TableRows, columns: Columns, where: string, number: number): LayerRow {
  const refuse = (what: string, hint: string): never => {
    throw new UspError(what, { where, hint });
  };
  const [top, base, velocity, dvdz = 0, z0 = 0] = CELLS.map((role) => cellOf(rows, columns[role]));
  const name = rows.text(columns.name).replace(/\s+/g, ' ') || `row ${number}`;
  if (top === undefined || velocity === undefined)
    return refuse(`${name} has no ${top === undefined ? 'top' : 'velocity'}`, 'Give a number, or the name of a map.');
  if (typeof velocity === 'number' && velocity * (columns.velocity?.kilo ? 1000 : 1) < LEAST_VELOCITY)
    refuse(
      `${name} has a velocity of only ${velocity}`,
      'Velocities are in metres or feet a second, unless the column is named velocity (km/s).',
    );
  if (typeof top === 'number' && typeof base === 'number' && base <= top)
    refuse(`the base of ${name}, ${base}, is not below its top, ${top}`, 'Times and depths count downward.');
  return { where, name, top, base, velocity, dvdz, z0: /^top$/i.test(rows.text(columns.z0)) ? 'top' : z0 };
}

export function readLayerTable(table: Table<Role>, messages: Messages): LayerTable {
  const { head, shape } = table;
  const columns = columnsOf(table);
  const rows = table.rows(CELLS.flatMap((role) => columns[role] ?? []));
  const found: LayerRow[] = [];
  const ignored = new Set<string>();
  for (const { raw } of head.lines) {
    if (!rows.next(raw)) continue;
    const where = `${head.name}:${rows.line}`;
    while (rows.cells.length > shape.count && rows.cells.at(-1) === '') rows.cells.pop();
    if (rows.lengthFault)
      throw new UspError(rows.lengthFault, { where, hint: 'Give a cell for each column; - is an empty one.' });
    if (found.push(rowOf(rows, columns, where, found.length + 1)) > MOST_ROWS)
      throw new UspError(`a table of layers may have ${MOST_ROWS} rows`, { where, hint: 'Merge thin layers.' });
    shape.header?.names.forEach((name, index) => {
      const isRead = Object.values(columns).some((column) => column.index === index);
      if (name && !isRead && /^-?[\d.,]+$/.test(rows.cells[index] ?? '')) ignored.add(name);
    });
  }
  if (rows.open)
    throw new UspError('a quote is never closed', { where: `${head.name}:${rows.line}`, hint: 'Close it.' });
  if (found.length === 0)
    throw new UspError('the table of layers has no rows', { where: head.name, hint: 'Give a row for each layer.' });
  for (const name of ignored) messages.note(`the column "${name}" of ${head.name} is not used`);
  const { top, base, velocity, z0 } = columns;
  return {
    name: head.name,
    rows: found,
    domain: top?.domain ?? base?.domain,
    surfaceUnit: unitOf(top) ?? unitOf(base),
    z0Unit: unitOf(z0),
    velocityUnit: velocity?.lengthUnit,
    kilo: velocity?.kilo ?? false,
  };
}
