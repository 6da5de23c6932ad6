// A table of layers with its maps read, and with the domain and the units of both settled.
import type { Domain, LengthUnit } from '../../core/axis';
import type { Context } from '../../core/context';
import { Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import { defined, Range } from '../../core/numbers';
import { liveValues, scaledSurface, type NamedSurface, type Surface } from '../../core/surface';
import { likelyLengthUnit } from '../../core/velocity-rule';
import {
  findLayerTable,
  readLayerTable,
  type LayerCell,
  type LayerRow,
  type LayerTable,
} from '../../formats/models/layer-table';
import { Source } from '../../streams/source';
import { statedMeaning, withMeaning, type Stated } from '../../streams/surface-meaning';
import { openHorizons } from '../../streams/surfaces';
import { headText, isTextSource, readDeck } from '../../streams/text';
import type { TraceContext } from '../../streams/trace-context';

export type ModelCell = number | NamedSurface;

export interface LayerModel {
  name: string;
  /** Times are in ms, and velocities in metres or feet a second. */
  rows: LayerRow<ModelCell>[];
  domain: Domain;
  /** Of the depths that do not state their own. */
  depthUnit?: LengthUnit;
  z0Unit?: LengthUnit;
  /** As stated; and else as their values suggest. */
  velocityUnit?: LengthUnit;
  likelyUnit?: LengthUnit;
}

/** Finds the map that a cell names. */
export type MapFinder = (path: string) => Promise<Source | Surface | undefined>;

export interface LayerSettings {
  /** The user's word on the surfaces, and on the velocities. */
  domain?: Domain;
  velocityUnit?: LengthUnit;
  /** How the user says that the surfaces are in time. */
  timeFlag: string;
}

export const isMap = (cell: ModelCell | 'top' | undefined): cell is NamedSurface => typeof cell === 'object';

/** Paths are relative to the table, and may have been typed on Windows. */
export const mapsBeside =
  (table: Source) =>
  async (path: string): Promise<Source | undefined> =>
    table.beside?.(path.replaceAll('\\', '/'));

/** The table of layers that a source holds. Undefined for anything else, of which only the start is read. */
export async function layerTableIn(source: Source, context: Context): Promise<LayerTable | undefined> {
  if (!(await isTextSource(source))) return undefined;
  const found = findLayerTable(new Deck(source.name, await headText(source)));
  if (!found?.columns.some(({ role }) => role === 'top')) return undefined;
  return readLayerTable(findLayerTable(await readDeck(source)) ?? found, context);
}

/** Every map that the table names, once. */
export async function findMaps<Found>(
  { rows }: LayerTable,
  find: (path: string) => Promise<Found | undefined>,
): Promise<Map<string, Found>> {
  const maps = new Map<string, Found>();
  for (const { where, top, base, velocity, dvdz, z0 } of rows) {
    for (const [role, cell] of Object.entries({ top, base, velocity, dvdz, z0 })) {
      if (typeof cell !== 'object' || maps.has(cell.path)) continue;
      const found = await find(cell.path);
      if (!found)
        throw new UspError(`the ${role} "${cell.path.slice(0, 200)}" is no number, and no map has that name`, {
          where,
          hint: "Give a number without its unit, or a map's path from the table's own folder.",
        });
      maps.set(cell.path, found);
    }
  }
  return maps;
}

/** Each file's horizons, with their values as they stand. */
async function readMaps(table: LayerTable, find: MapFinder, context: TraceContext): Promise<Map<string, Surface[]>> {
  const maps = new Map<string, Surface[]>();
  for (const [path, found] of await findMaps(table, find))
    maps.set(path, found instanceof Source ? (await openHorizons(found, context, (each) => each)).surfaces : [found]);
  return maps;
}

/** Of a file that holds several, the one that has the row's name. */
function surfaceFor({ name, where }: LayerRow, path: string, surfaces: readonly Surface[]): Surface {
  const surface = surfaces.find((each) => surfaces.length === 1 || each.name === name);
  if (!surface)
    throw new UspError(`${path} holds ${surfaces.length} horizons, and none is named "${name}"`, {
      where,
      hint: 'Give the row the name of one, or write that to a file of its own with usp convert --horizon-name.',
    });
  if (!(surface.mesh ?? surface).values.every(Number.isNaN)) return surface;
  throw new UspError(`${path} has no value at any point`, { where, hint: 'Check the run that made it.' });
}

export const domainOfUnit = (unit?: string): Domain | undefined =>
  unit === undefined ? undefined : unit.endsWith('s') ? 'time' : 'depth';
const domainOf = ({ domain, unit }: Surface): Domain | undefined => domain ?? domainOfUnit(unit);
const lengthUnitOf = (unit?: string): LengthUnit | undefined =>
  domainOfUnit(unit) === 'depth' ? (unit === 'ft' ? 'ft' : 'm') : undefined;
const factorOf = (unit?: string): number => (unit === 's' || unit === 'km' ? 1000 : 1);

/** Reads the cells of one table. `unit` is that of its tops and bases, if the header or the user has given it. */
class CellMeanings {
  readonly unit: Stated['surfaceUnit'];
  readonly #flags: Stated;

  constructor(
    private readonly table: LayerTable,
    private readonly maps: ReadonlyMap<string, Surface[]>,
    domain: Domain | undefined,
    private readonly context: Context,
  ) {
    const { surfaceUnit, keepSign } = statedMeaning(context);
    // The flag may be meant for another input of the run, so the table's own word comes first.
    const applies = !table.surfaceUnit && (domain ?? domainOfUnit(surfaceUnit)) === domainOfUnit(surfaceUnit);
    this.#flags = { surfaceUnit: applies ? surfaceUnit : undefined, keepSign };
    this.unit = table.surfaceUnit ?? this.#flags.surfaceUnit;
  }

  row(row: LayerRow): LayerRow<ModelCell> {
    const { table } = this;
    const { top, base, velocity, dvdz, z0 } = row;
    const z0Unit = table.z0Unit ?? (lengthUnitOf(this.unit) && this.unit);
    return {
      ...row,
      top: this.#vertical(row, top, this.unit, this.#flags.surfaceUnit),
      base: base === undefined ? base : this.#vertical(row, base, this.unit, this.#flags.surfaceUnit),
      velocity: this.#value(row, velocity, table.kilo ? 1000 : 1),
      dvdz: this.#value(row, dvdz, 1),
      z0: z0 === 'top' ? z0 : this.#vertical(row, z0, z0Unit),
    };
  }

  /** `usual` is the unit of what states none, and `forced` overrules what a map states. */
  #vertical(row: LayerRow, cell: LayerCell, usual: Stated['surfaceUnit'], forced?: Stated['surfaceUnit']): ModelCell {
    if (typeof cell === 'number') return cell * factorOf(usual);
    const found = surfaceFor(row, cell.path, this.maps.get(cell.path) ?? []);
    const isSilent = !found.unit && !found.attribute && (found.domain ?? domainOfUnit(usual)) === domainOfUnit(usual);
    const stated = { ...this.#flags, surfaceUnit: forced ?? (isSilent ? usual : undefined) };
    return { name: cell.path, surface: withMeaning(found, cell.path, this.context, stated) };
  }

  /** Mapping packages label any grid as depths or times, so what a map of velocities says of itself is dropped. */
  #value(row: LayerRow, cell: LayerCell, factor: number): ModelCell {
    if (typeof cell === 'number') return cell * factor;
    const found = surfaceFor(row, cell.path, this.maps.get(cell.path) ?? []);
    const surface = defined({ ...found, domain: undefined, unit: undefined, attribute: undefined });
    return { name: cell.path, surface: factor === 1 ? surface : scaledSurface(surface, factor) };
  }
}

/** The maps of the tops and bases, from the first row on. */
export const surfacesOf = (rows: readonly LayerRow<ModelCell>[]): NamedSurface[] =>
  rows.flatMap(({ top, base }) => [top, base].filter(isMap));

export function rangeOfCells(cells: readonly (ModelCell | undefined)[]): Range {
  const range = new Range();
  for (const cell of cells) {
    const { min, max } = isMap(cell) ? liveValues(cell.surface).range : { min: cell, max: cell };
    for (const value of [min, max]) range.add(value ?? NaN);
  }
  return range;
}

/** Undefined if nothing says. */
function sharedDomain(rows: readonly LayerRow<ModelCell>[], given: Domain | undefined): Domain | undefined {
  let [domain, other] = [given, 'the table'];
  for (const row of rows) {
    for (const { name, surface } of surfacesOf([row])) {
      const own = domainOf(surface);
      if (own && domain && own !== domain)
        throw new UspError(`${name} is in ${own}, but ${other} is in ${domain}`, {
          where: row.where,
          hint: 'The surfaces must all be in time or all in depth; usp depth converts one.',
        });
      if (own && !domain) [domain, other] = [own, name];
    }
  }
  return domain;
}

/** No model ends this near the datum, in ms, metres or feet. */
const SHALLOWEST = 20;

function tellGuesses({ name, rows, domain }: LayerModel, timeFlag: string, context: Context): void {
  const surfaces = surfacesOf(rows);
  const silent = surfaces.filter(({ surface }) => !domainOf(surface));
  if (silent.length === surfaces.length && domain === 'depth')
    context.note(`the surfaces of ${name} are taken as depths; ${timeFlag}, or a column named top (ms), says time`);
  else if (silent.length > 0) context.note(`${silent[0].name} is taken to be in ${domain}, like the other surfaces`);
  const { max } = rangeOfCells(silent);
  if (max > 0 && max < SHALLOWEST)
    context.warn(
      `the surfaces of ${name} end at ${max.toPrecision(3)}; if they are in seconds or km, name the column top (s) or top (km)`,
    );
}

export async function readLayerModel(
  table: LayerTable,
  find: MapFinder,
  settings: LayerSettings,
  context: TraceContext,
): Promise<LayerModel> {
  const { name } = table;
  if (table.domain && settings.domain && table.domain !== settings.domain)
    throw new UspError(`its header says ${table.domain}, but the run says ${settings.domain}`, {
      where: name,
      hint: 'Mend the header, or leave out the flag.',
    });
  const given = table.domain ?? settings.domain;
  const meanings = new CellMeanings(table, await readMaps(table, find, context), given, context);
  const rows = table.rows.map((row) => meanings.row(row));
  const stated = given ?? domainOfUnit(meanings.unit);
  const velocityUnit = table.velocityUnit ?? settings.velocityUnit;
  const units = [
    meanings.unit,
    ...surfacesOf(rows).map(({ surface }) => surface.unit),
    settings.velocityUnit,
    velocityUnit,
  ];
  const model = {
    name,
    rows,
    domain: sharedDomain(rows, stated) ?? 'depth',
    depthUnit: units.map(lengthUnitOf).find(Boolean),
    z0Unit: lengthUnitOf(table.z0Unit),
    velocityUnit,
    likelyUnit: likelyLengthUnit(rangeOfCells(rows.map(({ velocity }) => velocity))),
  };
  const isPlain = surfacesOf(rows).length === 0 || surfacesOf(rows).some(({ surface }) => !domainOf(surface));
  if (!stated && isPlain) tellGuesses(model, settings.timeFlag, context);
  return model;
}
