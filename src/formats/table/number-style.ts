// Numbers as spreadsheets write them: 1500.5, 1500,5, 1,500.5, 1.500,5, 1 500,5.
import { parseNumber } from '../../core/numbers';
import type { TableColumn } from './names';
import type { Separator } from './split';

type Mark = '.' | ',';

const otherThan = (mark: Mark): Mark => (mark === '.' ? ',' : '.');

/** Reads as well with a decimal mark as with a mark of thousands. */
const TWO_WAYS = /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/;

const ZERO = 48;
const MINUS = 45;
const POINT = 46;
const POWERS: readonly number[] = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/**
 * Most numbers: digits, with perhaps a minus and a point; else NaN. Up to 15 digits and a power of ten are exact, so
 * their quotient is rounded as a parser would round it.
 */
function plainValue(text: string): number {
  const { length } = text;
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  if (length === start) return NaN;
  let digits = 0;
  let point = -1;
  for (let at = start; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
    else if (code === POINT && point < 0 && at > start) point = at;
    else return NaN;
  }
  if (length > 15) return length < 300 ? Number(text) : NaN;
  const size = point < 0 ? digits : digits / POWERS[length - 1 - point];
  return start ? -size : size;
}

/** As `TWO_WAYS`, but quick, for a plain number. */
function pointMayGroup(text: string): boolean {
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  const point = text.length - 4;
  return point > start && point <= start + 3 && text.charCodeAt(point) === POINT && text.charCodeAt(start) !== ZERO;
}

/** With a mark that reads two ways taken for a decimal one. */
export function roughValue(text: string): number {
  const plain = plainValue(text);
  if (!Number.isNaN(plain)) return plain;
  return withMark(text, (TWO_WAYS.exec(text)?.[1] as Mark | undefined) ?? markShownBy(text) ?? '.') ?? NaN;
}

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

/** No time, depth or velocity reaches 40,000, and line 376.000 is not line 376,000. */
function markShownBySize(text: string, { measure }: TableColumn): Mark | undefined {
  const mark = TWO_WAYS.exec(text)?.[1] as Mark | undefined;
  if (!mark || measure === 'coordinate') return undefined;
  const whole = Math.abs(parseInt(text, 10));
  return (measure === 'index' ? whole >= 100 && text.endsWith('000') : whole >= 40) ? mark : undefined;
}

function addEvidence(evidence: Evidence, text: string, column: TableColumn): void {
  const mark = markShownBy(text) ?? markShownBySize(text, column);
  if (mark && withMark(text, mark) !== undefined) evidence.marks.add(mark);
  evidence.hundreds ||= /^[1-9]\d\d$/.test(text);
  evidence.twoWays ||= TWO_WAYS.test(text);
  evidence.fractions ||= TWO_WAYS.test(text) && !text.endsWith('000');
  evidence.ungrouped ||= /^[1-9]\d{3}/.test(text);
}

export class NumberStyle {
  #evidence?: Evidence[];
  /** In some column a point has been read as a mark of thousands. */
  #pointGroups: boolean = false;
  /** For each column, the decimal mark that its numbers with a point, and those with a comma, were read with. */
  readonly #decided = new Map<TableColumn, Partial<Record<Mark, Mark>>>();

  /** `rows` gives the first rows' texts for these columns. It is gone through only if a number reads two ways. */
  constructor(
    private readonly columns: readonly TableColumn[],
    private readonly separator: Separator,
    private readonly rows: () => Iterable<readonly string[]>,
  ) {}

  /** Undefined for what is no number; `doubtful` if nothing in the file shows which of two it is. */
  read(text: string, column: TableColumn): number | undefined | 'doubtful' {
    const plain = plainValue(text);
    if (!Number.isNaN(plain) && !this.#pointGroups && (!pointMayGroup(text) || this.#decided.get(column)?.['.']))
      return plain;
    const mark = TWO_WAYS.exec(text)?.[1] as Mark | undefined;
    const decimal = mark ? this.#decide(mark, text, column) : markShownBy(text);
    if (mark && !decimal) return 'doubtful';
    // A row far down may show that the first ones were misread.
    if (!mark && decimal && this.#contradicts(decimal, column)) return 'doubtful';
    return withMark(text, decimal ?? '.');
  }

  #contradicts(decimal: Mark, column: TableColumn): boolean {
    const shown = this.#evidence?.[this.columns.indexOf(column)].marks;
    return this.#decided.get(column)?.[decimal] === otherThan(decimal) && !shown?.has(decimal);
  }

  #decide(mark: Mark, text: string, column: TableColumn): Mark | undefined {
    const decided = this.#decided.get(column) ?? {};
    if (decided[mark]) return decided[mark];
    this.#evidence ??= this.#gather();
    addEvidence(this.#evidence[this.columns.indexOf(column)], text, column);
    decided[mark] = this.#decimalMark(mark, column, this.#evidence);
    this.#decided.set(column, decided);
    this.#pointGroups ||= decided['.'] === ',';
    return decided[mark];
  }

  #decimalMark(mark: Mark, column: TableColumn, all: readonly Evidence[]): Mark | undefined {
    const { columns } = this;
    const own = all[columns.indexOf(column)];
    if (own.marks.size === 1) return [...own.marks][0];
    if (column.kilo || column.timeUnit === 's' || (own.ungrouped && column.measure === 'vertical')) return mark;
    const isIndex = ({ measure }: TableColumn): boolean => measure === 'index';
    // Nothing is as slow as 1.5 m/s, and a line number has no fraction.
    const isGrouped = (each: TableColumn, { twoWays, fractions }: Evidence): boolean =>
      isIndex(each) ? fractions : twoWays && each.measure === 'velocity' && !each.kilo && each.lengthUnit !== undefined;
    if (isGrouped(column, own)) return otherThan(mark);
    const shown = new Set(all.flatMap(({ marks }) => [...marks]));
    if (shown.size === 1) return [...shown][0];
    // What is a mark of thousands in one column is so in the others.
    if (shown.size === 0 && !own.ungrouped && columns.some((each, i) => isGrouped(each, all[i])))
      return otherThan(mark);
    // Times such as 348 and 1,592 are not 348 and one and a half.
    const times = all.find((_, nth) => columns[nth].measure === 'vertical');
    if (times?.hundreds && times.twoWays && !all.some(({ ungrouped }) => ungrouped)) return otherThan(mark);
    // Where no other number has decimals, CDP 1.000 is as likely a thousand as one.
    if (isIndex(column) && shown.size === 0) return undefined;
    return this.#usualMark(mark, column, own);
  }

  /** A point is a decimal mark, and so is a comma between semicolons, unless whole hundreds stand beside it. */
  #usualMark(mark: Mark, { measure }: TableColumn, own: Evidence): Mark | undefined {
    if (mark === '.' && (measure === 'coordinate' || measure === 'value')) return mark;
    if (own.hundreds && !own.ungrouped) return undefined;
    // Picks are mostly in the thousands, so their commas stay in doubt.
    const picks = this.columns.some((column) => column.measure === 'velocity');
    return mark === '.' || (this.separator === ';' && !picks) ? mark : undefined;
  }

  #gather(): Evidence[] {
    const all = this.columns.map((): Evidence => ({
      marks: new Set(),
      hundreds: false,
      ungrouped: false,
      twoWays: false,
      fractions: false,
    }));
    for (const texts of this.rows()) texts.forEach((text, i) => addEvidence(all[i], text, this.columns[i]));
    return all;
  }
}
