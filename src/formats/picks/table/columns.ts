// Decides which of a table's columns is which.
import type { Deck } from '../../../core/deck';
import { parseNumber } from '../../../core/numbers';
import type { PickSettings } from '../../../core/picks';
import {
  columnsError,
  meaningOf,
  parseColumnList,
  ROLE_NAMES,
  usualMeanings,
  type Column,
  type ColumnChoice,
  type Role,
} from '../column-names';
import type { Header, Shape } from './shape';

export type TableColumns = ColumnChoice & Record<'time' | 'velocity', Column>;

const ROLES = Object.keys(ROLE_NAMES) as Role[];
const SAY_WHICH = 'say which is which with @{columns}, such as il,xl,x,y,time,vel or cdp=1,time=2,vel=3';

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
        `${deck.name}: the ${ROLE_NAMES[role]} is read from column ${best.index + 1}, "${names[best.index]}", not from "${names[next.index]}"; @{columns} overrules`,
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
        `${deck.name} has no header, so its columns are taken as ${order}, time, velocity; @{columns} overrules`,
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

// Numbers as spreadsheets write them: 1500.5, 1500,5, 1,500.5, 1.500,5, 1 500,5.

type Mark = '.' | ',';

const otherThan = (mark: Mark): Mark => (mark === '.' ? ',' : '.');

/** Reads as well with a decimal mark as with a mark of thousands. */
const TWO_WAYS = /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/;

/** Most numbers: whole, or with a point that can only be a decimal mark. */
const PLAIN = /^(\d{1,15}(\.\d\d?|\.\d{4,})?|(0|\d{4,15})\.\d{3})$/;

/** The decimal mark that a number proves, if it proves one. */
function markShownBy(text: string): Mark | undefined {
  const marks = text.match(/[.,]/g) as Mark[] | null;
  if (!marks || TWO_WAYS.test(text)) return undefined;
  const last = marks[marks.length - 1];
  return marks.at(-2) === last ? otherThan(last) : last;
}

function withMark(text: string, decimal: Mark): number | undefined {
  const [whole, ...rest] = text.split(decimal);
  const grouped = /^[-+\u2212]?[1-9]\d{0,2}([., '\u2019])\d{3}(\1\d{3})*$/.test(whole);
  return parseNumber([grouped ? whole.replace(/[., '\u2019]/g, '') : whole, ...rest].join('.'));
}

interface Evidence {
  marks: Set<Mark>;
  /** Some whole part has three digits, or four or more with no mark among them. */
  hundreds: boolean;
  ungrouped: boolean;
  /** Some number reads two ways, and some such number would not be whole. */
  twoWays: boolean;
  fractions: boolean;
}

export class NumberStyle {
  #evidence?: Evidence[];

  /** `rows` gives each row's texts for these columns. It is gone through only if a number reads two ways. */
  constructor(
    private readonly columns: readonly Column[],
    private readonly rows: () => Iterable<readonly string[]>,
  ) {}

  /** Undefined for what is no number; `doubtful` if nothing in the file shows which of two it is. */
  read(text: string, column: Column): number | undefined | 'doubtful' {
    if (PLAIN.test(text)) return Number(text);
    const mark = TWO_WAYS.exec(text)?.[1] as Mark | undefined;
    const decimal = mark ? this.#decimalMark(mark, column) : (markShownBy(text) ?? '.');
    return decimal ? withMark(text, decimal) : 'doubtful';
  }

  #decimalMark(mark: Mark, column: Column): Mark | undefined {
    this.#evidence ??= this.#gather();
    const all = this.#evidence;
    const own = all[this.columns.indexOf(column)];
    if (own.marks.size === 1) return [...own.marks][0];
    if (column.kilo || column.timeUnit === 's' || (own.ungrouped && column.role === 'time')) return mark;
    // Nothing is as slow as 1.5 m/s.
    if (column.role === 'velocity' && column.lengthUnit) return otherThan(mark);
    // A line number has no fraction.
    if ((column.role === 'li' || column.role === 'di') && own.fractions) return otherThan(mark);
    const shown = new Set(all.flatMap(({ marks }) => [...marks]));
    if (shown.size === 1) return [...shown][0];
    // Times such as 348 and 1,592 are not 348 and one and a half.
    const times = all[this.columns.findIndex(({ role }) => role === 'time')];
    if (times.hundreds && times.twoWays && !all.some(({ ungrouped }) => ungrouped)) return otherThan(mark);
    return mark === '.' && !(own.hundreds && !own.ungrouped) ? mark : undefined;
  }

  #gather(): Evidence[] {
    const all = this.columns.map((): Evidence => ({
      marks: new Set(),
      hundreds: false,
      ungrouped: false,
      twoWays: false,
      fractions: false,
    }));
    for (const texts of this.rows()) {
      texts.forEach((text, i) => {
        const mark = markShownBy(text);
        if (mark && withMark(text, mark) !== undefined) all[i].marks.add(mark);
        all[i].hundreds ||= /^[1-9]\d\d$/.test(text);
        all[i].twoWays ||= TWO_WAYS.test(text);
        all[i].fractions ||= TWO_WAYS.test(text) && !text.endsWith('000');
        all[i].ungrouped ||= /^[1-9]\d{3}/.test(text);
      });
    }
    return all;
  }
}
