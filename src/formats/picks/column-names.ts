// The names that people give to the columns of velocity picks.
import { UsageError } from '../../core/errors';
import {
  columnsIn,
  GROUND_HEADINGS,
  LINE_HEADINGS,
  meaningIn,
  VELOCITY_HEADINGS,
  verticalHeadings,
  type Meaning,
  type TableColumn,
  type Vocabulary,
} from '../table/names';

export type Role = 'line' | 'li' | 'di' | 'x' | 'y' | 'time' | 'velocity';

export const ROLE_NAMES: Readonly<Record<Role, string>> = {
  line: "line's name",
  li: 'in-line',
  di: 'cross-line or CDP',
  x: 'x',
  y: 'y',
  time: 'time',
  velocity: 'velocity',
};

export const PICK_HEADINGS: Vocabulary<Role> = [
  ...LINE_HEADINGS,
  ...verticalHeadings('time'),
  ...VELOCITY_HEADINGS,
  ['linename|name(of)?line|profile|profilename', { role: 'line', measure: 'label' }],
  ...GROUND_HEADINGS,
  ['lon|long|longitude', { role: 'x', measure: 'angle' }],
  ['lat|latitude', { role: 'y', measure: 'angle' }],
];

export type PickColumn = TableColumn<Role>;
export type ColumnChoice = Partial<Record<Role, PickColumn>>;

export const meaningOf = (name: string): Meaning<Role> | undefined => meaningIn(PICK_HEADINGS, name);

export const knownColumns = (names: readonly string[]): PickColumn[] => columnsIn(PICK_HEADINGS, names);

const HINT = 'Name the columns in order, as il,xl,x,y,time,vel, or pick them out, as cdp=2,time=5,vel=Vstack.';
const USUAL_ORDER = ['il', 'cdp', 'time', 'vel'];

export const columnsError = (message: string): UsageError =>
  new UsageError(message, { where: '@{columns}', hint: HINT });

/** The meanings of the last `count` of in-line, cross-line, time and velocity, in that order. */
export const usualMeanings = (count: number): Meaning<Role>[] =>
  USUAL_ORDER.slice(-count).map((name) => ({ ...(meaningOf(name) as Meaning<Role>), domain: undefined }));

const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** A column by its number, or by its name in the header with or without the unit. */
function indexOf(typed: string, header: readonly string[]): number {
  if (/^[1-9]\d*$/.test(typed)) return Number(typed) - 1;
  const named = (strip: (name: string) => string): number =>
    plain(typed) ? header.findIndex((name) => plain(strip(name)) === plain(typed)) : -1;
  const exact = named((name) => name);
  return exact >= 0 ? exact : named((name) => name.replace(/[([].*/, ''));
}

function pickedOut(item: string, header: readonly string[]): PickColumn {
  const [, name, which] = /^(.*?)\s*[=:]\s*(.*)$/.exec(item) ?? [];
  if (name === undefined) throw columnsError(`"${item}" does not say which column it is, as the others do`);
  const meaning = meaningOf(name);
  const index = indexOf(which, header);
  if (!meaning) throw columnsError(`"${name}" is not one of il, xl, cdp, x, y, linename, time, depth and vel`);
  if (index < 0) throw columnsError(`"${which}" is neither a column's number, from 1, nor its name`);
  return { ...meaning, index };
}

function listed(list: string, count: number, header: readonly string[]): PickColumn[] {
  const items = list.split(/[,;]/.test(list) ? /[,;]/ : /\s+/).map((item) => item.trim());
  if (/[=:]/.test(list)) return items.map((item) => pickedOut(item, header));
  const meanings = items.map(meaningOf);
  const indexes = items.map((item) => indexOf(item, header));
  const found = indexes.every((index) => index >= 0);
  // Numbers, or header names that mean nothing to us, come in the usual order.
  if (found && items.length <= USUAL_ORDER.length && !meanings.every(Boolean))
    return usualMeanings(items.length).map((meaning, i) => ({ ...meaning, index: indexes[i] }));
  const byName = found && items.length < count;
  const columns = meanings.flatMap((meaning, i) => (meaning ? [{ ...meaning, index: byName ? indexes[i] : i }] : []));
  if (byName || items.length === count) return columns;
  throw columnsError(`it names ${items.length} columns, but the file has ${count}`);
}

/** The columns of a file that has `count` of them, under these names if it has a header. */
export function parseColumnList(list: string, count: number, header: readonly string[] = []): ColumnChoice {
  const columns: ColumnChoice = {};
  for (const column of listed(list, count, header)) {
    const { role, index } = column;
    if (index >= count) throw columnsError(`there is no column ${index + 1}; the file has ${count}`);
    if (columns[role])
      throw columnsError(`it gives two columns for the ${ROLE_NAMES[role]}; write - for an unused one`);
    if (Object.values(columns).some((other) => other.index === index))
      throw columnsError(`column ${index + 1} is given two meanings`);
    columns[role] = column;
  }
  return columns;
}
