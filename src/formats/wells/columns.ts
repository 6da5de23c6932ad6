// The columns of a table of tops, checkshots or a well's path, and what the prose above it says.
import type { Card } from '../../core/deck';
import { UsageError } from '../../core/errors';
import { didYouMean } from '../../core/text';
import {
  columnsIn,
  COMPASS_HEADINGS,
  GROUND_HEADINGS,
  meaningIn,
  VELOCITY_HEADINGS,
  withRemarks,
  type TableColumn,
  type Vocabulary,
} from '../table/names';

/**
 * `md` is along the hole and `tvd` is vertical, both from the rig floor. `tvdss` is vertical from the seismic datum.
 * `dx` and `dy` are from the well's head.
 */
export const MEASURES = ['x', 'y', 'dx', 'dy', 'md', 'tvd', 'tvdss', 'rigFloor', 'time', 'velocity'] as const;
export type Measured = (typeof MEASURES)[number];

/** What a plain "depth" is depends on the other headings. */
type WellHeading = Measured | 'well' | 'top' | 'depth';
export type WellColumn = TableColumn<WellHeading> & { name: string };
export type WellColumns = Partial<Record<WellHeading, WellColumn>>;

const VERTICAL = '(tvd|trueverticaldepth|verticaldepth|depthtvd|tvddepth)';
const FROM_SEA = '(below|from|b)?(ss|msl|sl|subsea|sealevel|srd|sd|(seismic)?datum)';
const FROM_RIG = '((below|from|b)?(rkb|kb|rt|df|rf))?';
const depth = { measure: 'vertical', domain: 'depth' } as const;
const time = { role: 'time', measure: 'vertical', domain: 'time' } as const;

// prettier-ignore
export const WELL_HEADINGS: Vocabulary<WellHeading> = withRemarks<WellHeading>([
  ['(well(bore)?|borehole)(name|id|identifier|no)?',                        { role: 'well', measure: 'label' }],
  ['uwi|api',                                                               { role: 'well', measure: 'label' }],
  ['(surface|top|marker|horizon|formation|pick|fm|formationtop)(name)?',    { role: 'top', measure: 'label' }],
  ...GROUND_HEADINGS,
  ['utm(e|ew)',                                                             { role: 'x', measure: 'coordinate' }],
  ['utm(n|ns)',                                                             { role: 'y', measure: 'coordinate' }],
  ...COMPASS_HEADINGS,
  ['dx|xoffset(ew)?|ew',                                                    { role: 'dx', measure: 'coordinate' }],
  ['dy|yoffset(ns)?|ns',                                                    { role: 'dy', measure: 'coordinate' }],
  [`(${VERTICAL}|depth|z)${FROM_SEA}|(ss|subsea)(tvd|depth)?`,              { role: 'tvdss', ...depth }],
  ['z',                                                                     { role: 'tvdss', ...depth }],
  [`(md|measureddepth|depthmd|mddepth|ahd|alongholedepth)${FROM_RIG}`,      { role: 'md', ...depth }],
  [`${VERTICAL}${FROM_RIG}`,                                                { role: 'tvd', ...depth }],
  [`depths?${FROM_RIG}`,                                                    { role: 'depth', ...depth }],
  ['(r?kb|kellybushing|rigfloor)(elev|elevation|height)?',                  { role: 'rigFloor', ...depth }],
  [`(time)?(twtt?|twoway|2way)((travel)?time)?(picked|${FROM_SEA})?`,       { ...time, oneWay: false }],
  [`(time)?(owtt?|oneway|1way)((travel)?time)?(picked|${FROM_SEA})?`,       { ...time, oneWay: true }],
  ['t|(vertical|travel)?times?',                                            time],
  ...VELOCITY_HEADINGS.filter(([, { type = 'int', gamma }]) => type === 'int' && !gamma),
]);

export const namedIn = (names: readonly string[]): WellColumn[] =>
  columnsIn(WELL_HEADINGS, names).map((column) => ({ ...column, name: names[column.index] }));

export function typedColumns(list: string): WellColumn[] {
  const names = list.split(',').map((name) => name.trim());
  const unknown = names.find((name) => !/^[-_]?$/.test(name) && !meaningIn(WELL_HEADINGS, name));
  if (unknown === undefined) return namedIn(names);
  const known = ['well', 'top', 'x', 'y', 'tvdss', 'tvd', 'md', 'kb', 'twt', 'owt', 'velocity'];
  throw new UsageError(`@{wellColumns} names no known column: "${unknown}"`, {
    hint: didYouMean(unknown, known) ?? `The columns are ${known.join(', ')}, and - for one to ignore.`,
  });
}

const SAYS_SEA = /\b(m|ft)?(ss|msl|srd)\b|sub ?sea|sea level/i;
const SAYS_RIG = /\b(m|ft)?(b?r?kb|b?rt|b?df|md)\b|kelly|rig floor|measured|along/i;

/** A remark in the heading, or else the prose, may say where a depth is measured from. */
function roleOf({ role, name }: WellColumn, all: readonly WellColumn[], prose: string): WellHeading {
  if (role !== 'tvd' && role !== 'depth') return role;
  const words = name.replace(/_/g, ' ');
  const stated = /depth (?:datum|reference)\s*[:=](.*)/i.exec(prose)?.[1] ?? '';
  const fromRig = SAYS_RIG.test(words) || /(kb|rt|df|rf)\b/i.test(words);
  if (role === 'tvd') return !fromRig && (SAYS_SEA.test(words) || SAYS_SEA.test(stated)) ? 'tvdss' : role;
  if (fromRig) return 'md';
  if (SAYS_SEA.test(words)) return 'tvdss';
  const besideVertical = all.some((other) => other.role === 'tvd' || other.role === 'tvdss');
  return besideVertical || SAYS_RIG.test(stated) || /measured depth|\bMD\b/i.test(prose) ? 'md' : role;
}

/** The likeliest column for each role. */
export function chooseColumns(all: readonly WellColumn[], prose: string): WellColumns {
  const chosen: WellColumns = {};
  for (const column of all.toSorted((a, b) => a.rank - b.rank)) chosen[roleOf(column, all, prose)] ??= column;
  const { time } = chosen;
  if (time && time.oneWay === undefined && /\bowt\b|one.?way/i.test(time.name)) chosen.time = { ...time, oneWay: true };
  return chosen;
}

/** What the lines above a table say of its well. */
export interface Preamble {
  well?: string;
  x?: number;
  y?: number;
  rigFloor?: { height: number; unit?: 'm' | 'ft' };
}

const NUMBER = String.raw`[^:=\n]*[:=]\s*(-?\d+(?:\.\d+)?)(?![\d,])`;

export function preambleOf(above: readonly Card[]): Preamble {
  const lines = above.map(({ text }) => text.replace(/^[\s#!*%/"]+|[\s,;"]+$/g, '').slice(0, 200));
  const find = (pattern: string): RegExpExecArray | undefined =>
    lines.flatMap((line) => [new RegExp(pattern, 'i').exec(line) ?? undefined]).findLast(Boolean);
  const [x, y] = ['x', 'y'].map((axis) => find(`^well ?head ${axis}${NUMBER}`)?.[1]);
  const floor = find(String.raw`^(?:well datum|r?kb\b|kelly bushing)${NUMBER}\s*\(?(m|ft)?`);
  const title =
    find(String.raw`^well(?:bore)? ?(?:name)?\s*[:=][\s,;]*(\S.*)`) ??
    find(String.raw`^well(?:bore)? +((?:\S+ ){0,2}\S*\d\S*(?: \S+){0,2})$`);
  return {
    well: title && !/^(head|datum)\b|[:=]/i.test(title[1]) ? title[1] : undefined,
    ...(x && y ? { x: Number(x), y: Number(y) } : {}),
    rigFloor: floor && { height: Number(floor[1]), unit: floor[2]?.toLowerCase() as 'm' | 'ft' | undefined },
  };
}
