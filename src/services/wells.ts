// What --wells names: points with a well, a place and a vertical depth from the datum, whatever their tables gave.
import { group } from 'd3-array';
import type { LengthUnit } from '../core/axis';
import type { Context } from '../core/context';
import type { Deck } from '../core/deck';
import { UsageError } from '../core/errors';
import { noPlace, type Footprint } from '../core/grid';
import { parseNumber, plural } from '../core/numbers';
import { splitNamed, type ParameterTable, type Values } from '../core/parameters';
import { WellPath } from '../formats/wells/path';
import { readWellTable, type WellRow, type WellTable } from '../formats/wells/well-table';
import { matchingName, nameKey } from '../geophysics/wells/names';

export const WELL_PARAMETERS = {
  wellHead: { type: 'texts' },
  rigFloor: { type: 'texts' },
  verticalWells: { type: 'flag' },
  wellUnit: { type: 'text', choices: ['m', 'ft'] },
  wellColumns: { type: 'text' },
} as const satisfies ParameterTable;

export type WellParameters = Partial<Values<typeof WELL_PARAMETERS>> & { oneWay?: boolean };

export interface WellFiles {
  tables: readonly Deck[];
  paths: readonly { well?: string; deck: Deck }[];
}

/** What is not known is NaN. */
export interface WellPoint extends Pick<WellRow, 'well' | 'top' | 'where' | 'x' | 'y' | 'time'> {
  file: string;
  depth: number;
}

export const footprintOfWells = (points: readonly WellPoint[]): Footprint => ({
  name: [...new Set(points.map(({ file }) => file))].join(', '),
  numbering: 'none',
  places: points.flatMap(({ x, y }) => (Number.isNaN(x + y) ? [] : { ...noPlace(), x, y })),
});

const wellsIn = (rows: readonly WellRow[]): string[] => [...new Set(rows.map(({ well }) => well))];
const isUnplaced = ({ x, y }: WellRow): boolean => Number.isNaN(x + y);
const hasDepth = ({ md, tvd, tvdss }: WellRow): boolean => [md, tvd, tvdss].some(Number.isFinite);

/** A blind test must leave out all of a wellbore, so each gets one name, however its files spell it. */
function unifyNames(tables: readonly WellTable[], context: Context): void {
  const known: string[] = [];
  for (const { name, rows, unnamed } of tables.toSorted((a, b) => Number(a.unnamed) - Number(b.unnamed))) {
    const earlier = [...known];
    const wells = [...group(rows, ({ well }) => nameKey(well)).values()];
    const ownNames = wells.map(([{ well }]) => well);
    for (const own of wells) {
      const { well } = own[0];
      const match = matchingName(well, earlier, unnamed);
      // Two wells of one file are never one.
      const same = match !== undefined && (unnamed || matchingName(match, ownNames) === well) ? match : well;
      if (same !== well) context.note(`"${well}" of ${name} is taken to be the wellbore "${same}"`);
      if (!known.includes(same)) known.push(same);
      for (const row of own) row.well = same;
    }
  }
}

/** The wells that the flags may speak of. */
class WellNames {
  readonly #all: string[];
  /** Those that have no position at all. */
  #unplaced: string[];
  readonly #fromFiles: string[];

  constructor(tables: readonly WellTable[]) {
    this.#all = wellsIn(tables.flatMap(({ rows }) => rows));
    this.#unplaced = [...new Set(tables.flatMap(({ rows }) => (rows.every(isUnplaced) ? wellsIn(rows) : [])))];
    this.#fromFiles = tables.flatMap(({ rows, unnamed }) => (unnamed ? rows[0].well : []));
  }

  /** It has been given a path, so a flag without a name is for another. */
  placed(well: string): void {
    if (this.#unplaced.length > 1) this.#unplaced = this.#unplaced.filter((each) => each !== well);
  }

  /** Without a name, the one well that needs a position. */
  meant(name: string | undefined, key: string, value: string, loose: boolean = false): string {
    const candidates = this.#unplaced.length > 0 ? this.#unplaced : this.#all;
    const only = candidates.length === 1 ? candidates[0] : undefined;
    const found =
      name === undefined
        ? only
        : (matchingName(name, this.#all, loose) ?? this.#fromFiles.find((each) => matchingName(each, [name], true)));
    // A file that is called path.txt or checkshot.txt names no well.
    const nameless =
      (loose && !/\d/.test(name ?? '')) || (this.#fromFiles.includes(only ?? '') && !/\d/.test(only ?? ''));
    const well = found ?? (nameless ? only : undefined);
    if (well !== undefined) return well;
    throw new UsageError(
      name === undefined
        ? `@{${key}} does not say which well it is for`
        : `@{${key}} is for "${name}", which is none of the wells`,
      {
        hint: `Name the well, as in @{${key}="${candidates[0]}=${value}"}.`,
      },
    );
  }
}

function numbersOf(typed: string, key: string, form: string): [name: string | undefined, numbers: number[]] {
  const [name, value] = splitNamed(typed);
  const numbers = value.split(',').map((part) => parseNumber(part) ?? NaN);
  if (numbers.length === form.split(',').length && numbers.every((each) => Math.abs(each) < 1e9))
    return [name, numbers];
  throw new UsageError(`@{${key}} must be ${form} or WELL=${form}, not "${typed}"`);
}

/** What the flags and the paths tell of each well. */
interface Bores {
  head(well: string): [x: number, y: number];
  rigFloor(well: string): number;
  paths: Map<string, WellPath>;
}

function boresOf(
  tables: readonly WellTable[],
  files: WellFiles,
  given: WellParameters,
  lengthUnit: LengthUnit,
  context: Context,
): Bores {
  const names = new WellNames(tables);
  const surveys = files.paths.flatMap(({ well: typed, deck }) => {
    const { name, rows, unnamed } = readWellTable(deck, { lengthUnit, wellUnit: given.wellUnit });
    return [...group(rows, ({ well }) => typed ?? well)].map(([own, stations]) => {
      return { well: names.meant(own, 'wellPath', name, unnamed && !typed), name, stations };
    });
  });
  for (const { well } of surveys) names.placed(well);
  const heads = new Map<string, [number, number]>();
  for (const [name, [x, y]] of (given.wellHead ?? []).map((typed) => numbersOf(typed, 'wellHead', 'X,Y')))
    heads.set(names.meant(name, 'wellHead', 'X,Y'), [x, y]);
  const floors = new Map<string | undefined, number>();
  for (const [name, [height]] of (given.rigFloor ?? []).map((typed) => numbersOf(typed, 'rigFloor', 'HEIGHT')))
    floors.set(name && names.meant(name, 'rigFloor', 'HEIGHT'), height);
  const bores: Bores = {
    head: (well) => heads.get(well) ?? [NaN, NaN],
    rigFloor: (well) => floors.get(well) ?? floors.get(undefined) ?? NaN,
    paths: new Map(),
  };
  for (const { well, name, stations } of surveys) {
    bores.paths.set(well, new WellPath(name, stations, bores.head(well), bores.rigFloor(well)));
    context.note(`${name} is the path of "${well}"`);
  }
  return bores;
}

const firstKnown = (...values: (number | undefined)[]): number => values.find(Number.isFinite) ?? NaN;

function pointOf(row: WellRow, file: string, bores: Bores, { verticalWells }: WellParameters): WellPoint {
  const { well, top, where, time } = row;
  const path = bores.paths.get(well);
  const onPath = path && hasDepth(row) && (isUnplaced(row) || Number.isNaN(row.tvdss)) ? path.at(row) : undefined;
  const floor = firstKnown(bores.rigFloor(well), row.rigFloor, path?.rigFloor);
  const tvd = firstKnown(row.tvd, onPath?.tvd, verticalWells ? row.md : NaN);
  const [east, north] = bores.head(well);
  const [x, y] = isUnplaced(row)
    ? [
        firstKnown(onPath?.x, east + (row.dx || 0), row.headX + (row.dx || 0)),
        firstKnown(onPath?.y, north + (row.dy || 0), row.headY + (row.dy || 0)),
      ]
    : [row.x, row.y];
  return { well, top, where, file, x, y, time, depth: firstKnown(row.tvdss, onPath?.tvdss, tvd - floor) };
}

/** A table that lacks a whole column needs a flag. A few rows that lack a cell are only counted, later. */
function checkPoints(
  { name, rows, columns }: WellTable,
  points: readonly WellPoint[],
  bores: Bores,
  given: WellParameters,
): void {
  const lacking = (key: 'x' | 'depth'): WellRow | undefined =>
    rows.find((row, nth) => hasDepth(row) && Number.isNaN(points[nth][key]));
  const unplaced = columns.x && columns.y ? undefined : lacking('x');
  const undated = (columns.tvdss ?? columns.depth) ? undefined : lacking('depth');
  const several = wellsIn(rows).length > 1;
  if (undated && Number.isNaN(undated.tvd) && !bores.paths.has(undated.well) && !given.verticalWells)
    throw new UsageError(`the depths of "${undated.well}" are MD, along the hole, and no vertical depths`, {
      where: undated.where,
      hint: 'Give its path with @{wellPath=FILE}; or, if it is vertical, @{verticalWells} and @{rigFloor=HEIGHT}.',
    });
  if (undated)
    throw new UsageError(
      `the depths of "${undated.well}" are from the rig floor, whose height above the datum is not known`,
      {
        where: undated.where,
        hint: `Give @{rigFloor=${several ? 'WELL=' : ''}HEIGHT}, or @{rigFloor=0} if they are from the datum already.`,
      },
    );
  if (unplaced)
    throw new UsageError(`it gives "${unplaced.well}" no x and y`, {
      where: name,
      hint: `Give its path with @{wellPath=FILE}, or if it is vertical, its place with @{wellHead=${several ? 'WELL=' : ''}X,Y}.`,
    });
}

/** `check` sees each table first, and refuses one that cannot serve. */
export function readWells(
  files: WellFiles,
  given: WellParameters,
  lengthUnit: LengthUnit,
  context: Context,
  check: (table: WellTable) => void = () => {},
): WellPoint[] {
  const tables = files.tables.map((deck) => readWellTable(deck, { ...given, lengthUnit }));
  tables.forEach(check);
  unifyNames(tables, context);
  const bores = boresOf(tables, files, given, lengthUnit, context);
  if (tables.every(({ columns }) => columns.tvdss ?? columns.depth) && files.paths.length === 0)
    context.warnUnused(['rigFloor', 'verticalWells'], 'on depths that are from the datum');
  if (!tables.some(({ rows }) => rows.some(isUnplaced)) && files.paths.length === 0)
    context.warnUnused(['wellHead'], 'on points that have x and y');
  return tables.flatMap((table) => {
    const { name, rows, said } = table;
    const points = rows.map((row) => pointOf(row, name, bores, given));
    checkPoints(table, points, bores, given);
    if (
      rows.some(
        (row, nth) =>
          isUnplaced(row) && Number.isNaN(row.dx) && !bores.paths.has(row.well) && !Number.isNaN(points[nth].x),
      )
    )
      said.push('points without x and y are taken to lie straight below the well head');
    context.note(
      `${name}: ${plural(rows.length, 'point')} in ${plural(wellsIn(rows).length, 'wellbore')}; ${said.join('; ')}`,
    );
    return points;
  });
}

/** For a message: the first few of the tops' names. */
export function listTops(points: readonly WellPoint[]): string {
  const names = [...new Set(points.map(({ top }) => top))].filter(Boolean);
  return names.length === 0 ? 'none' : `"${names.slice(0, 30).join('", "')}"${names.length > 30 ? ' and more' : ''}`;
}

/** The points of a top, however its name is spelt. */
export function pointsOfTop(points: readonly WellPoint[], name: string, key: string): WellPoint[] {
  const found = points.filter(({ top }) => nameKey(top) === nameKey(name));
  if (found.length > 0) return found;
  throw new UsageError(`@{${key}} names "${name}", which is none of the tops`, {
    hint: `The tops are ${listTops(points)}.`,
  });
}
