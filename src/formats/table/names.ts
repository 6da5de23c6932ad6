// What the name of a column says: which of a reader's columns it is, and its unit.
import type { Domain, LengthUnit, VelocityType } from '../../core/axis';
import type { TimeUnit } from '../../core/picks';

/** What kind of thing a column holds, which decides the units that its name may end in and how its numbers read. */
export type Measure = 'index' | 'coordinate' | 'vertical' | 'velocity' | 'angle' | 'value' | 'label';

/** What a name says of its column. `Role` is the reader's own name for it. */
export interface Meaning<Role extends string = string> {
  role: Role;
  measure: Measure;
  /** Of two columns with one role, the lower rank is the likelier. */
  rank: number;
  /** A cross-line number is a place only together with an in-line number. */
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
  /** Its name may end in brackets that hold no known unit. */
  anyRemark?: boolean;
}

/** `index` counts from 0. */
export type TableColumn<Role extends string = string> = Meaning<Role> & { index: number };

/** A pattern is of whole names, in lower case and without their blanks, marks and units. */
type Heading<Role extends string> = readonly [pattern: string, meaning: Omit<Meaning<Role>, 'rank'>];

/** The columns that a reader wants, the likeliest names first. */
export type Vocabulary<Role extends string = string> = readonly Heading<Role>[];

/** Lets the names end in any remark in brackets, as `Easting (ED50)` does. */
export const withRemarks = <Role extends string>(vocabulary: Vocabulary<Role>): Vocabulary<Role> =>
  vocabulary.map(([pattern, meaning]) => [pattern, { ...meaning, anyRemark: true }]);

const VELOCITY = '(v|vp|vels?|velo|velocity|velocities)';
const either = (kind: string): string => `${VELOCITY}?(${kind})${VELOCITY}?`;
const coordinate = (letter: string, words: string): string =>
  `(cdp|cmp|bin|utm|map|world)?(${letter}|${words})(coord|coordinate|cdp|cmp|utm|pos)?|cdpbc${letter}`;

// The names that mean the same to every reader.

// prettier-ignore
export const LINE_HEADINGS: Vocabulary<'li' | 'di'> = [
  ['inlines?|iline|il|inl|iln|li|linind|subline', { role: 'li', measure: 'index' }],
  ['line',                                        { role: 'li', measure: 'index' }],
  ['crosslines?|xline|xl|crl|xln|cline',          { role: 'di', measure: 'index', crossLine: true }],
  ['cdps?|cmps?|crp|di|dphind',                   { role: 'di', measure: 'index' }],
  ['trace|trc|bin|station|sp|shot|shotpoint',     { role: 'di', measure: 'index' }],
];

// prettier-ignore
export const GROUND_HEADINGS: Vocabulary<'x' | 'y'> = [
  [coordinate('x', 'east|easting|eastings'),    { role: 'x', measure: 'coordinate' }],
  [coordinate('y', 'north|northing|northings'), { role: 'y', measure: 'coordinate' }],
];

/** A lone letter is a coordinate only where no other column is. */
export const COMPASS_HEADINGS: Vocabulary<'x' | 'y'> = [
  ['e', { role: 'x', measure: 'coordinate' }],
  ['n', { role: 'y', measure: 'coordinate' }],
];

/** Times and depths. */
export const verticalHeadings = <Role extends string>(role: Role): Vocabulary<Role> => [
  [
    'times?|t|t0|twt|twtt|tnmo|traveltime|twoway(travel)?time|twttime|timetwt',
    { role, measure: 'vertical', domain: 'time' },
  ],
  ['owt|oneway(travel)?time', { role, measure: 'vertical', domain: 'time', oneWay: true }],
  ['depths?|tvd', { role, measure: 'vertical', domain: 'depth' }],
  ['z', { role, measure: 'vertical' }],
];

// prettier-ignore
export const VELOCITY_HEADINGS: Vocabulary<'velocity'> = [
  [either('rms|nmo|stack|stacking|stk'), { role: 'velocity', measure: 'velocity', type: 'rms' }],
  [VELOCITY,                             { role: 'velocity', measure: 'velocity' }],
  [`${either('int|interval|dix')}|vi`,   { role: 'velocity', measure: 'velocity', type: 'int' }],
  [either('avg|ave|av|average'),         { role: 'velocity', measure: 'velocity', type: 'avg' }],
  ['gammas?',                            { role: 'velocity', measure: 'velocity', gamma: true }],
];

type Unit = Partial<Pick<Meaning, 'domain' | 'timeUnit' | 'lengthUnit' | 'kilo'>>;

// prettier-ignore
const UNITS: readonly (readonly [measure: Measure, pattern: string, unit: Unit])[] = [
  ['index',      'no|nr|num|number|id|index|3d',          {}],
  ['coordinate', 'm|metres|meters',                       { lengthUnit: 'm' }],
  ['coordinate', 'ft|feet|ftus',                          { lengthUnit: 'ft' }],
  ['coordinate', 'km',                                    { lengthUnit: 'm', kilo: true }],
  ['angle',      'deg|degrees|dd|dms',                    {}],
  ['vertical',   '(twt)?(ms|msecs?|milliseconds?)(twt)?', { domain: 'time', timeUnit: 'ms' }],
  ['vertical',   '(twt)?(s|secs?|seconds?)(twt)?',        { domain: 'time', timeUnit: 's' }],
  ['vertical',   'm|metres|meters',                       { domain: 'depth', lengthUnit: 'm' }],
  ['vertical',   'km',                                    { domain: 'depth', lengthUnit: 'm', kilo: true }],
  ['vertical',   'ft|feet|foot',                          { domain: 'depth', lengthUnit: 'ft' }],
  ['velocity',   'm(p|per)?(s|sec|s1)',                   { lengthUnit: 'm' }],
  ['velocity',   'km(p|per)?(s|sec|s1)',                  { lengthUnit: 'm', kilo: true }],
  ['velocity',   '(f|ft|feet)(p|per)?(s|sec|s1)',         { lengthUnit: 'ft' }],
];

const compiled = new Map<string, RegExp>();

function matches(pattern: string, text: string): boolean {
  if (!compiled.has(pattern)) compiled.set(pattern, new RegExp(`^(${pattern})$`));
  return compiled.get(pattern)?.test(text) ?? false;
}

function unitOf({ measure, domain }: Pick<Meaning, 'measure' | 'domain'>, text: string): Unit | undefined {
  if (text === '') return {};
  const unit = UNITS.find(([owner, pattern]) => owner === measure && matches(`(in)?(${pattern})`, text))?.[2];
  return domain && unit?.domain !== domain ? undefined : unit;
}

const wordsIn = (name: string): string[] =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .normalize('NFKC')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);

/** A heading and then, perhaps, its unit. */
function plainMeaning<Role extends string>(vocabulary: Vocabulary<Role>, name: string): Meaning<Role> | undefined {
  const words = wordsIn(name);
  for (let length = words.length; length > 0; length--) {
    // `time (s)` is not `times`.
    if (length > 1 && words[length - 1] === 's') continue;
    const stem = words.slice(0, length).join('');
    const rank = vocabulary.findIndex(([pattern]) => matches(pattern, stem));
    const unit = rank < 0 ? undefined : unitOf(vocabulary[rank][1], words.slice(length).join(''));
    if (unit) return { ...vocabulary[rank][1], ...unit, rank };
  }
  return undefined;
}

/** `TWTms`, `CDPNO`. */
function joinedMeaning<Role extends string>(vocabulary: Vocabulary<Role>, name: string): Meaning<Role> | undefined {
  const parted = name.replace(/(?<=[a-z])(m|ft|ms|m?sec|no|nr|num|number|id|3d)$/i, ' $1');
  return parted === name ? undefined : plainMeaning(vocabulary, parted);
}

/** `Depth (ft below MSL)`, `Easting (ED50) [m]`. */
function remarkedMeaning<Role extends string>(vocabulary: Vocabulary<Role>, name: string): Meaning<Role> | undefined {
  const [, stem, remark] = /^(.+?)[([](.*[)\]][ _]*\w*)$/.exec(name.normalize('NFKC')) ?? [];
  const meaning = stem === undefined ? undefined : plainMeaning(vocabulary, stem);
  if (!meaning?.anyRemark) return undefined;
  return { ...meaning, ...wordsIn(remark).flatMap((word) => unitOf(meaning, word) ?? [])[0] };
}

/** The t1, v1, t2, v2 … of values that run across a row. */
function numberedMeaning<Role extends string>(vocabulary: Vocabulary<Role>, name: string): Meaning<Role> | undefined {
  const unnumbered = name.replace(/(?<=[a-z])[ _]?\d+\b/i, '');
  const meaning = unnumbered === name ? undefined : meaningIn(vocabulary, unnumbered);
  const isValue = meaning?.measure === 'vertical' || meaning?.measure === 'velocity';
  return isValue ? { ...meaning, rank: vocabulary.length, numbered: true } : undefined;
}

/** Takes `CDP`, `In-line No.`, `TWT (ms)`, `vrms_m_s`, `RmsVelocity [ft/s]` and their like. */
export function meaningIn<Role extends string>(vocabulary: Vocabulary<Role>, name: string): Meaning<Role> | undefined {
  if (name.length > 60) return undefined;
  return (
    plainMeaning(vocabulary, name) ??
    joinedMeaning(vocabulary, name) ??
    remarkedMeaning(vocabulary, name) ??
    numberedMeaning(vocabulary, name)
  );
}

/** The unit of time or depth that ends any name, such as `Top Reek (km)`. */
export function verticalUnitIn(name: string): Unit | undefined {
  const last = name.includes('/') ? undefined : wordsIn(name).at(-1);
  return last === undefined ? undefined : unitOf({ measure: 'vertical' }, last);
}

/** The columns whose names mean something. */
export const columnsIn = <Role extends string>(
  vocabulary: Vocabulary<Role>,
  names: readonly string[],
): TableColumn<Role>[] =>
  names.flatMap((name, index) => {
    const meaning = meaningIn(vocabulary, name);
    return meaning ? [{ ...meaning, index }] : [];
  });
