// Decides which of a table's columns is which.
import type { Deck } from '../deck';
import { columnsError, parseColumnList, usualMeanings, type Column, type ColumnChoice } from '../picks/column-list';
import { meaningOf, ROLE_NAMES, type Role } from '../picks/column-names';
import type { PickSettings } from '../picks/picks';
import type { Header, Shape } from './shape';

export type TableColumns = ColumnChoice & Record<'time' | 'velocity', Column>;

const ROLES = Object.keys(ROLE_NAMES) as Role[];
const SAY_WHICH = 'say which is which with --columns, such as il,xl,x,y,time,vel or cdp=1,time=2,vel=3';

/** With no place at all the table is one function, but only if no other column could be its place. */
function missingRoles(columns: ColumnChoice, placeless: boolean): string[] {
  const needed: Role[] = placeless && !columns.li ? ['time', 'velocity'] : ['di', 'time', 'velocity'];
  return needed.filter((role) => !columns[role]).map((role) => ROLE_NAMES[role]);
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
    if (agrees)
      columns[column.role] = {
        ...said,
        ...Object.fromEntries(Object.entries(column).filter(([, value]) => value !== undefined)),
      } as Column;
  }
  return columns;
}

function fromHeader(deck: Deck, { names }: Header, settings: PickSettings): ColumnChoice {
  const known = names.flatMap((name, index) => {
    const meaning = meaningOf(name);
    return meaning ? [{ ...meaning, index }] : [];
  });
  const asked = ({ type, domain }: Column): number =>
    Number((type !== undefined && type === settings.type) || (domain !== undefined && domain === settings.domain));
  const columns: ColumnChoice = {};
  for (const role of ROLES) {
    const [best, next] = known
      .filter((each) => each.role === role)
      .sort((a, b) => asked(b) - asked(a) || a.rank - b.rank);
    if (best) columns[role] = best;
    if (next) {
      const say = next.rank === best.rank ? settings.warn : settings.note;
      say(
        `${deck.name}: the ${ROLE_NAMES[role]} is read from column ${best.index + 1}, "${names[best.index]}", not from "${names[next.index]}"; --columns overrules`,
      );
    }
  }
  return columns;
}

export function chooseColumns(deck: Deck, shape: Shape, settings: PickSettings): TableColumns | undefined {
  const { count, header, first } = shape;
  if (settings.columns !== undefined) return fromList(settings.columns, shape) as TableColumns;
  if (!header) {
    if (count === 3 || count === 4) {
      const order = count === 3 ? 'CDP' : 'in-line, cross-line';
      settings.note(
        `${deck.name} has no header, so its columns are taken as ${order}, time, velocity; --columns overrules`,
      );
      return Object.fromEntries(
        usualMeanings(count).map((each, index) => [each.role, { ...each, index }]),
      ) as TableColumns;
    }
    deck.fault(deck.lines[first], `the table has ${count} columns and no header; ${SAY_WHICH}`);
    return undefined;
  }
  const { card, names } = header;
  const columns = fromHeader(deck, header, settings);
  const missing = missingRoles(columns, names.length === 2);
  if (columns.di?.crossLine && !columns.li && names.length > 3) missing.push(ROLE_NAMES.li);
  // Trailing columns may be empty or unnamed, but between blanks or commas a stray cell may be anywhere.
  const { runs, mark } = shape.delimiter;
  if (names.length < count ? runs || mark === ',' : names.length > count && runs) {
    const cause = mark === ',' ? 'if numbers hold commas, quote them or part the cells with semicolons' : SAY_WHICH;
    deck.fault(card, `this header names ${names.length} columns, but the rows have ${count}; ${cause}`);
  } else if (missing.length > 0)
    deck.fault(card, `no column's name is known as the ${missing.join(', nor as the ')}; ${SAY_WHICH}`);
  else return columns as TableColumns;
  return undefined;
}
