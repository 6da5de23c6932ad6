// The names that people give to the columns of velocity picks.
import type { Domain, LengthUnit, VelocityType } from '../../core/axis';
import { UsageError } from '../../core/errors';
import type { TimeUnit } from '../../core/picks';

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

/** What a name says of its column. */
export interface Meaning {
  role: Role;
  /** Of two columns with one role, the lower rank is the likelier. */
  rank: number;
  /** A cross-line number places a function only together with an in-line number. */
  crossLine?: boolean;
  type?: VelocityType;
  gamma?: boolean;
  domain?: Domain;
  oneWay?: boolean;
  timeUnit?: TimeUnit;
  lengthUnit?: LengthUnit;
  /** Its name ends in a number. */
  numbered?: boolean;
  /** In kilometres, or kilometres a second. */
  kilo?: boolean;
}

const VELOCITY = '(v|vp|vels?|velo|velocity|velocities)';
const either = (kind: string): string => `${VELOCITY}?(${kind})${VELOCITY}?`;
const coordinate = (letter: string, words: string): string =>
  `(cdp|cmp|bin|utm|map|world)?(${letter}|${words})(coord|coordinate|cdp|cmp|utm|pos)?|cdpbc${letter}`;

// prettier-ignore
const NAMES: readonly (readonly [pattern: string, meaning: Omit<Meaning, 'rank'>])[] = [
  ['inlines?|iline|il|inl|iln|li|linind|subline',             { role: 'li' }],
  ['line',                                                    { role: 'li' }],
  ['crosslines?|xline|xl|crl|xln|cline',                      { role: 'di', crossLine: true }],
  ['cdps?|cmps?|crp|di|dphind',                               { role: 'di' }],
  ['trace|trc|bin|station|sp|shot|shotpoint',                 { role: 'di' }],
  ['times?|t|t0|twt|twtt|tnmo|traveltime|twoway(travel)?time|twttime|timetwt', { role: 'time', domain: 'time' }],
  ['owt|oneway(travel)?time',                                 { role: 'time', domain: 'time', oneWay: true }],
  ['depths?|tvd',                                             { role: 'time', domain: 'depth' }],
  ['z',                                                       { role: 'time' }],
  [either('rms|nmo|stack|stacking|stk'),                      { role: 'velocity', type: 'rms' }],
  [VELOCITY,                                                  { role: 'velocity' }],
  [`${either('int|interval|dix')}|vi`,                        { role: 'velocity', type: 'int' }],
  [either('avg|ave|av|average'),                              { role: 'velocity', type: 'avg' }],
  ['linename|name(of)?line|profile|profilename',                { role: 'line' }],
  [coordinate('x', 'east|easting|eastings'),                  { role: 'x' }],
  [coordinate('y', 'north|northing|northings'),               { role: 'y' }],
  ['gammas?',                                                 { role: 'velocity', gamma: true }],
];

// prettier-ignore
const UNITS: readonly (readonly [role: Role, pattern: string, meaning: Partial<Meaning>])[] = [
  ['time',     '(twt)?(ms|msecs?|milliseconds?)(twt)?', { domain: 'time', timeUnit: 'ms' }],
  ['time',     '(twt)?(s|secs?|seconds?)(twt)?',        { domain: 'time', timeUnit: 's' }],
  ['time',     'm|metres|meters',                       { domain: 'depth', lengthUnit: 'm' }],
  ['time',     'km',                                    { domain: 'depth', lengthUnit: 'm', kilo: true }],
  ['time',     'ft|feet',                               { domain: 'depth', lengthUnit: 'ft' }],
  ['velocity', 'm(p|per)?(s|sec|s1)',                   { lengthUnit: 'm' }],
  ['velocity', 'km(p|per)?(s|sec|s1)',                  { lengthUnit: 'm', kilo: true }],
  ['velocity', '(f|ft|feet)(p|per)?(s|sec|s1)',         { lengthUnit: 'ft' }],
];

const compiled = new Map<string, RegExp>();

function matches(pattern: string, text: string): boolean {
  if (!compiled.has(pattern)) compiled.set(pattern, new RegExp(`^(${pattern})$`));
  return compiled.get(pattern)?.test(text) ?? false;
}

function unitOf({ role, domain }: Omit<Meaning, 'rank'>, text: string): Partial<Meaning> | undefined {
  if (text === '') return {};
  if (role === 'x' || role === 'y') return matches('(in)?(m|metres|meters|ft|feet|ftus)', text) ? {} : undefined;
  if (role === 'li' || role === 'di') return matches('no|nr|num|number|id|index|3d', text) ? {} : undefined;
  const unit = UNITS.find(([owner, pattern]) => owner === role && matches(`(in)?(${pattern})`, text))?.[2];
  return domain && unit?.domain !== domain ? undefined : unit;
}

/** Takes `CDP`, `In-line No.`, `TWT (ms)`, `vrms_m_s`, `RmsVelocity [ft/s]` and their like. */
export function meaningOf(name: string): Meaning | undefined {
  if (name.length > 60) return undefined;
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .normalize('NFKC')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);
  for (let length = words.length; length > 0; length--) {
    const stem = words.slice(0, length).join('');
    const rank = NAMES.findIndex(([pattern]) => matches(pattern, stem));
    const unit = rank < 0 ? undefined : unitOf(NAMES[rank][1], words.slice(length).join(''));
    if (unit) return { ...NAMES[rank][1], ...unit, rank };
  }
  // The t1, v1, t2, v2 … of picks that run across a row.
  const unnumbered = name.replace(/(?<=[a-z])[ _]?\d+\b/i, '');
  const meaning = unnumbered === name ? undefined : meaningOf(unnumbered);
  const ofPick = meaning?.role === 'time' || meaning?.role === 'velocity';
  return ofPick ? { ...meaning, rank: NAMES.length, numbered: true } : undefined;
}

/** `index` counts from 0. */
export type Column = Meaning & { index: number };
export type ColumnChoice = Partial<Record<Role, Column>>;

/** The columns whose names mean something. */
export const knownColumns = (names: readonly string[]): Column[] =>
  names.flatMap((name, index) => {
    const meaning = meaningOf(name);
    return meaning ? [{ ...meaning, index }] : [];
  });

const HINT = 'Name the columns in order, as il,xl,x,y,time,vel, or pick them out, as cdp=2,time=5,vel=Vstack.';
const USUAL_ORDER = ['il', 'cdp', 'time', 'vel'];

export const columnsError = (message: string): UsageError =>
  new UsageError(message, { where: '@{columns}', hint: HINT });

/** The meanings of the last `count` of in-line, cross-line, time and velocity, in that order. */
export const usualMeanings = (count: number): Meaning[] =>
  USUAL_ORDER.slice(-count).map((name) => ({ ...(meaningOf(name) as Meaning), domain: undefined }));

const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** A column by its number, or by its name in the header with or without the unit. */
function indexOf(typed: string, header: readonly string[]): number {
  if (/^[1-9]\d*$/.test(typed)) return Number(typed) - 1;
  const named = (strip: (name: string) => string): number =>
    plain(typed) ? header.findIndex((name) => plain(strip(name)) === plain(typed)) : -1;
  const exact = named((name) => name);
  return exact >= 0 ? exact : named((name) => name.replace(/[([].*/, ''));
}

function pickedOut(item: string, header: readonly string[]): Column {
  const [, name, which] = /^(.*?)\s*[=:]\s*(.*)$/.exec(item) ?? [];
  if (name === undefined) throw columnsError(`"${item}" does not say which column it is, as the others do`);
  const meaning = meaningOf(name);
  const index = indexOf(which, header);
  if (!meaning) throw columnsError(`"${name}" is not one of il, xl, cdp, x, y, linename, time, depth and vel`);
  if (index < 0) throw columnsError(`"${which}" is neither a column's number, from 1, nor its name`);
  return { ...meaning, index };
}

function listed(list: string, count: number, header: readonly string[]): Column[] {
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
