// Decides which of a table's columns is which.
import type { Deck } from '../../../core/deck';
import { defined, parseNumber } from '../../../core/numbers';
import type { PickSettings } from '../../../core/picks';
import {
  columnsError,
  knownColumns,
  meaningOf,
  parseColumnList,
  ROLE_NAMES,
  usualMeanings,
  type PickColumn,
  type ColumnChoice,
  type Role,
} from '../column-names';
import type { Header } from '../../table/header';
import type { Shape } from '../../table/shape';

export type TableColumns = ColumnChoice &
  Record<'time' | 'velocity', PickColumn> & {
    /** The time and the velocity repeat, in pairs, to the end of each row. */
    across?: boolean;
  };

const ROLES = Object.keys(ROLE_NAMES) as Role[];
const SAY_WHICH = 'say which is which with @{columns}, such as il,xl,x,y,time,vel or cdp=1,time=2,vel=3';

/** With no place at all the table is one function, but only if no other column could be its place. */
function missingRoles(columns: ColumnChoice, placeless: boolean): string[] {
  const needed: Role[] = (placeless || columns.x) && !columns.li ? ['time', 'velocity'] : ['di', 'time', 'velocity'];
  if (columns.y && !columns.di) needed.push('x');
  return needed.filter((role) => !columns[role]).map((role) => ROLE_NAMES[role]);
}

/** Longitude and latitude place the picks only where nothing else does. */
function withoutIdleAngles(columns: readonly PickColumn[]): PickColumn[] {
  const placed = columns.some(({ role, measure }) => role === 'di' || measure === 'coordinate');
  return columns.filter(({ measure }) => !placed || measure !== 'angle');
}

function fromList(list: string, { count, header }: Shape): ColumnChoice {
  const names = header?.names.length === count ? header.names : [];
  const columns = parseColumnList(list, count, names);
  const missing = missingRoles(columns, true);
  if (missing.length > 0) throw columnsError(`it gives no column for the ${missing.join(' or the ')}`);
  // The header still knows the unit and the type.
  for (const column of Object.values(columns)) {
    const said = meaningOf(names[column.index] ?? '');
    const agrees = said?.role === column.role && (column.domain ?? said.domain) === (said.domain ?? column.domain);
    if (agrees) columns[column.role] = { ...said, ...defined(column) };
  }
  return columns;
}

function fromHeader(deck: Deck, names: readonly string[], settings: PickSettings, quiet: boolean): ColumnChoice {
  const known = withoutIdleAngles(knownColumns(names));
  const asked = ({ type, domain }: PickColumn): number =>
    Number((type !== undefined && type === settings.type) || (domain !== undefined && domain === settings.domain));
  const columns: ColumnChoice = {};
  for (const role of ROLES) {
    const [best, next] = known
      .filter((each) => each.role === role)
      .sort((a, b) => asked(b) - asked(a) || a.rank - b.rank);
    if (best) columns[role] = best;
    if (next && !quiet) {
      const say = next.rank === best.rank ? settings.warn : settings.note;
      say(
        `${deck.name}: the ${ROLE_NAMES[role]} is read from column ${best.index + 1}, "${names[best.index]}", not from "${names[next.index]}"; @{columns} overrules`,
      );
    }
  }
  return columns;
}

/** No line number has a fraction, and few are as large as an easting. */
const looksLikeCoordinates = ({ sample }: Shape): boolean =>
  sample.every((cells) => cells.slice(0, 2).every((cell) => (parseNumber(cell) ?? 0) >= 1e5)) ||
  2 * sample.filter((cells) => cells.slice(0, 2).some((cell) => /\d{4}\.\d*[1-9]/.test(cell))).length > sample.length;

function withoutHeader(deck: Deck, shape: Shape, settings: PickSettings): TableColumns | undefined {
  const { count, firstLine } = shape;
  if (count !== 3 && count !== 4) {
    deck.fault(deck.lines[firstLine - 1], `the table has ${count} columns and no header; ${SAY_WHICH}`);
    return undefined;
  }
  const meanings = usualMeanings(count);
  const located = count === 4 && looksLikeCoordinates(shape);
  if (located) meanings.splice(0, 2, ...knownColumns(['x', 'y']));
  const order = count === 3 ? 'CDP' : located ? 'x, y' : 'in-line, cross-line';
  settings.note(
    `${deck.name} has no header, so its columns are taken as ${order}, time, velocity; @{columns} overrules`,
  );
  const columns: ColumnChoice = Object.fromEntries(meanings.map((each, index) => [each.role, { ...each, index }]));
  return columns as TableColumns;
}

/** Slower than this, the cell after a time is more likely the decimals of a number that a comma has cut in two. */
const SLOWEST_ACROSS = 300;

/** Where pairs of time and velocity start that run to the end of each row, whether or not the header names them all. */
function pairsStart({ names }: Header, { sample }: Shape): number | undefined {
  const meanings = names.map(meaningOf);
  const start = meanings.findIndex((meaning) => meaning?.role === 'time');
  const pairs = start < 0 ? [] : meanings.slice(start);
  const alike = pairs.every(
    (meaning, i) =>
      meaning?.role === (i % 2 === 0 ? 'time' : 'velocity') &&
      (meaning.numbered || names[start + i] === names[start + (i % 2)]),
  );
  if (!alike || pairs.length < 2 || pairs.length % 2 === 1) return undefined;
  if (pairs.length > 2) return start;
  const rises = (cells: readonly string[]): boolean =>
    (cells.length - start) % 2 === 0 &&
    cells
      .slice(start)
      .map((cell) => parseNumber(cell) ?? NaN)
      .every((value, i, all) => (i % 2 === 1 ? value >= SLOWEST_ACROSS : i === 0 || value > all[i - 2]));
  return sample.some(({ length }) => length > names.length) && sample.every(rises) ? start : undefined;
}

/** A column called Line holds in-line numbers or the names of 2D lines, and other names matter only without those. */
function settleLines(columns: TableColumns, { sample, header }: Shape, { lineName }: PickSettings): TableColumns {
  const { li, line, ...rest } = columns;
  if (!li) return columns;
  const calledLine = !header || /^\W*line/i.test(header.names[li.index] ?? '');
  const named =
    2 * sample.filter((cells) => /\p{L}|\d[-_/]\d/u.test(cells[li.index] ?? '')).length >
    sample.filter((cells) => cells[li.index]).length;
  if (calledLine && !line && (named || lineName !== undefined)) return { ...rest, line: { ...li, role: 'line' } };
  return lineName === undefined ? { ...rest, li } : columns;
}

/** `quiet` leaves it unsaid which of several likely columns was taken. */
export function chooseColumns(
  deck: Deck,
  shape: Shape,
  settings: PickSettings,
  quiet: boolean,
): TableColumns | undefined {
  const { header } = shape;
  const columns =
    settings.columns !== undefined
      ? (fromList(settings.columns, shape) as TableColumns)
      : header
        ? withHeader(deck, header, shape, settings, quiet)
        : withoutHeader(deck, shape, settings);
  return columns && settleLines(columns, shape, settings);
}

function withHeader(
  deck: Deck,
  header: Header,
  shape: Shape,
  settings: PickSettings,
  quiet: boolean,
): TableColumns | undefined {
  const { card } = header;
  const start = pairsStart(header, shape);
  const across = start !== undefined;
  const names = across ? header.names.slice(0, start + 2) : header.names;
  const count = across ? names.length : shape.count;
  const columns = fromHeader(deck, names, settings, quiet);
  const missing = missingRoles(columns, names.length === 2);
  if (columns.x && !columns.y && !columns.di && names.length > 3) missing.push(ROLE_NAMES.y);
  if (columns.di?.crossLine && !columns.li && names.length > 3) missing.push(ROLE_NAMES.li);
  // Trailing columns may be empty or unnamed, but between blanks or commas a stray cell may be anywhere.
  const { runs, mark } = shape.delimiter;
  if (names.length < count ? runs || mark === ',' : names.length > count && runs) {
    const cause = mark === ',' ? 'if numbers hold commas, quote them or separate the cells with semicolons' : SAY_WHICH;
    deck.fault(card, `this header names ${names.length} columns, but the rows have ${count}; ${cause}`);
  } else if (missing.length > 0)
    deck.fault(card, `no column's name is known as the ${missing.join(', nor as the ')}; ${SAY_WHICH}`);
  else return { ...columns, across } as TableColumns;
  return undefined;
}
