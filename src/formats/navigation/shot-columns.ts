// The columns of a log or a table of navigation: by their headings, by the user's word, or by their numbers.
import { UsageError } from '../../core/errors';
import type { Messages } from '../../core/host';
import { didYouMean } from '../../core/text';
import {
  columnsIn,
  COMPASS_HEADINGS,
  GROUND_HEADINGS,
  meaningIn,
  withRemarks,
  type TableColumn,
  type Vocabulary,
} from '../table/names';
import type { NavigationRequest } from './format';

export const SHOT_NAMES = {
  record: 'record',
  point: 'shot point',
  x: 'x',
  y: 'y',
  lat: 'latitude',
  lon: 'longitude',
  water: 'water depth',
  depth: 'source depth',
  delay: 'delay',
  line: 'line',
} as const;

export type ShotRole = keyof typeof SHOT_NAMES;

/** What "shot" and "depth" mean depends on the other headings. */
export type ShotHeading = ShotRole | 'anyShot' | 'anyDepth';
export type ShotColumns = Partial<Record<ShotRole, TableColumn<ShotHeading>>>;

const ofSource = (names: string): string => `(source|src|sou|shot|sp|utm|grid|map|s)(${names})(coord(inate)?|utm)?`;

// prettier-ignore
export const SHOT_HEADINGS: Vocabulary<ShotHeading> = withRemarks<ShotHeading>([
  ['(field|tape|shot)?(rec(ord)?|file)|ffid|fldr|ffn|prrcnm|fieldfileid', { role: 'record', measure: 'index' }],
  ['sp|spn|(shot|source|src)(point|pt)|point|station|ep|soptnm|fix',      { role: 'point', measure: 'index' }],
  ['shot',                                                                { role: 'anyShot', measure: 'index' }],
  [ofSource('x|e|east|easting'),                                          { role: 'x', measure: 'coordinate' }],
  [ofSource('y|n|north|northing'),                                        { role: 'y', measure: 'coordinate' }],
  // A midpoint is not where the source was.
  ...GROUND_HEADINGS.map(([pattern, meaning]) => [`(?!c[dm]p|bin|.*c[dm]p$)(${pattern})`, meaning] as const),
  ...COMPASS_HEADINGS,
  ['(source|src|shot|gps)?lat(itude)?(dd)?',                              { role: 'lat', measure: 'angle' }],
  ['(source|src|shot|gps)?lon(g|gitude)?(dd)?',                           { role: 'lon', measure: 'angle' }],
  ['water|waterdepth|wd|wdepth|wdep|wdepdp|swdep|seabed|seafloor|bathymetry|h2odepth',
                                                                          { role: 'water', measure: 'vertical', domain: 'depth' }],
  ['(source|src|sou|gun|guns|shot|array|s)(depth|dep)|shtdep|sd',         { role: 'depth', measure: 'vertical', domain: 'depth' }],
  ['depth',                                                               { role: 'anyDepth', measure: 'vertical', domain: 'depth' }],
  ['(rec|record|recording|deepwater|water)?(delay|delrt)(time)?',         { role: 'delay', measure: 'vertical', domain: 'time' }],
  ['(sail)?line(name|no|number|id)?',                                     { role: 'line', measure: 'label' }],
]);

/** Beside a shot point, "shot" is the record; beside a water depth, "depth" is the source's. */
export function namedColumns(columns: readonly TableColumn<ShotHeading>[]): ShotColumns {
  const found: Partial<Record<ShotHeading, TableColumn<ShotHeading>>> = {};
  for (const column of columns.toSorted((a, b) => a.rank - b.rank)) found[column.role] ??= column;
  const { anyShot, anyDepth, ...named } = found;
  if (anyShot) named[named.point ? 'record' : 'point'] ??= anyShot;
  if (anyDepth) named[named.water ? 'depth' : 'water'] ??= anyDepth;
  return named;
}

export function typedColumns(list: string, columnsKey: string): ShotColumns {
  const names = list.split(',').map((name) => name.trim());
  const unknown = names.find((name) => !/^[-_]?$/.test(name) && !meaningIn(SHOT_HEADINGS, name));
  if (unknown === undefined) return namedColumns(columnsIn(SHOT_HEADINGS, names));
  const known = Object.values(SHOT_NAMES).map((name) => name.replace(' ', '-'));
  throw new UsageError(`@{${columnsKey}} names no known column: "${unknown}"`, {
    hint: didYouMean(unknown, known) ?? `The columns are ${known.join(', ')}, and - for one to ignore.`,
  });
}

/** Whole numbers that mostly change by a few from row to row. */
function likeShotPoints(values: readonly number[]): boolean {
  const slow = values.filter((value, at) => Math.abs(value - values[at - 1]) <= 4 && value !== values[at - 1]);
  return values.every(Number.isInteger) && 2 * slow.length >= values.length - 1;
}

/** What a pair of columns holds, if it is a position. In a log, a pair of small numbers may as well be depths. */
function positionRoles(first: number[], next: number[], isLog: boolean): ShotRole[] {
  const moves = (all: number[]): boolean => all.some((value) => value !== all[0]);
  if (!moves(first) && !moves(next) && first.length > 1) return [];
  const angles = (all: number[], most: number): boolean =>
    all.every((value) => Math.abs(value) <= most && Math.abs(value - all[0]) < 5) && !all.every(Number.isInteger);
  const fine = (all: number[]): boolean => all.some((value) => Math.abs(value * 100 - Math.round(value * 100)) > 1e-6);
  if (angles(first, 90) && angles(next, 360) && (fine(first) || fine(next))) return ['lat', 'lon'];
  const onMap = (all: number[]): boolean =>
    all.some((value) => Math.abs(value) > 100) || all.every((value) => value === 0);
  return !isLog || (onMap(first) && onMap(next)) ? ['x', 'y'] : [];
}

/** Without headings, the columns of numbers come in the usual order. */
export function guessedColumns(
  rows: readonly (readonly number[])[],
  name: string,
  { isLog, columnsKey }: Pick<NavigationRequest, 'isLog' | 'columnsKey'>,
  messages: Messages,
): ShotColumns {
  const values = (at: number): number[] => rows.map((row) => row[at]).filter(Number.isFinite);
  const width = Math.max(0, ...rows.map(({ length }) => length));
  const numeric = [...Array(width).keys()].filter((at) => 2 * values(at).length > rows.length);
  const numbered = isLog || (numeric.length > 3 && likeShotPoints(values(numeric[1])));
  const order: ShotRole[] = numbered ? ['record', 'point'] : ['point'];
  const [first, next] = numeric.slice(order.length, order.length + 2).map(values);
  const position = next ? positionRoles(first, next, isLog) : [];
  if (position.length > 0) order.push(...position, 'water', 'depth', 'delay');
  const read = order.slice(0, numeric.length).map((role) => SHOT_NAMES[role]);
  const said = `${read.join(', ')}; @{${columnsKey}} names the columns`;
  if (numeric.length > order.length)
    messages.warn(`${name} has no headings, so only its first columns are read, as ${said}`);
  else if (numeric.length > 2) messages.note(`${name} has no headings, and is read as ${said}`);
  return namedColumns(columnsIn(SHOT_HEADINGS, read).map((column) => ({ ...column, index: numeric[column.index] })));
}
