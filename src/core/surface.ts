import type { Domain, LengthUnit } from './axis';
import { bytesOf } from './bytes';
import type { Probe } from './codec';
import { UspError } from './errors';
import {
  cellAt,
  cellCount,
  GridSurvey,
  placeOfCell,
  toLines,
  toWorld,
  type Affine,
  type BinGrid,
  type Footprint,
  type Place,
} from './grid';
import type { Messages } from './host';
import { GOLDEN_RATIO, defined, Range } from './numbers';
import { valueInMesh, valueOnPath, type Mesh } from './scatter';
import { SpillBuffer } from './spill-buffer';

/** A time or a depth at each cell of a grid. */
export interface Surface {
  grid: BinGrid;
  /** Line after line, as the grid numbers its cells; NaN where there is no value. */
  values: Float32Array;
  domain?: Domain;
  unit?: 'ms' | LengthUnit;
  /** The values are no times or depths, but what a cube holds along a horizon. */
  attribute?: { name: string; unit?: string };
  /** Of the eastings and northings. */
  groundUnit?: LengthUnit | 'degrees';
  /** What a reader has multiplied the file's numbers by, to make ms of seconds or m of km. */
  multipliedBy?: number;
  /** The horizon's, where the file gives one. */
  name?: string;
  /** The grid only counts the nodes of a mapping package's file, so the surface is placed by x and y alone. */
  unnumbered?: boolean;
  /** A table's two columns of whole numbers may be either line numbers or x and y. */
  ambiguous?: boolean;
  /** Each cell's own coordinates, or NaN, where they are not just those that the grid gives it. */
  places?: { x: Float64Array; y: Float64Array };
  /** Scattered points, of which the grid is a resampling. */
  mesh?: Mesh;
}

/** With the name of its input, for messages. */
export interface NamedSurface {
  name: string;
  surface: Surface;
}

/** What a surface's values and coordinates mean. */
export type SurfaceFacts = Pick<Surface, 'domain' | 'unit' | 'attribute' | 'groundUnit' | 'name'>;

/** 1 GB of values. */
export const MAX_SURFACE_CELLS = 2 ** 28;
/** A few stray line numbers must not cost a gigabyte, so a large grid needs a point in every so many cells. */
const SMALL_GRID = 2 ** 24;
const CELLS_PER_POINT = 400;
const POINT_NUMBERS = 5;
const POINTS_IN_MEMORY = 2 ** 18;

type PointVisitor = (li: number, di: number, value: number, x: number, y: number) => void;

/** Collects values by their line numbers, in any order, and then finds the grid that holds them. */
export class SurfaceBuilder {
  readonly survey: GridSurvey = new GridSurvey();
  /** Of the points that have a value. */
  count: number = 0;
  readonly #block: Float64Array = new Float64Array(POINT_NUMBERS * 256);
  readonly #earlier: SpillBuffer = new SpillBuffer(8 * POINT_NUMBERS * POINTS_IN_MEMORY);
  #used: number = 0;

  /** `where` names the input, for messages. */
  constructor(private readonly where: string) {}

  /** (0, 0) is a point without coordinates. */
  add(li: number, di: number, value: number, x: number = 0, y: number = 0): void {
    this.survey.add(li, di, x, y);
    if (Number.isNaN(value) || !Number.isInteger(li) || !Number.isInteger(di)) return;
    const block = this.#block;
    if (this.#used === block.length) {
      this.#earlier.append(bytesOf(block));
      this.#used = 0;
    }
    block[this.#used++] = li;
    block[this.#used++] = di;
    block[this.#used++] = value;
    block[this.#used++] = x;
    block[this.#used++] = y;
    this.count++;
  }

  finish({ cellX, cellY, crs, ...facts }: SurfaceFacts & Pick<BinGrid, 'cellX' | 'cellY' | 'crs'>): Surface {
    try {
      const grid = { ...this.#grid(), ...defined({ cellX, cellY, crs }) };
      const values = new Float32Array(cellCount(grid)).fill(NaN);
      let places: Surface['places'];
      this.#visit((li, di, value, x, y) => {
        const cell = cellAt(grid, li, di);
        if (!Number.isNaN(values[cell]) && values[cell] !== Math.fround(value)) {
          throw new UspError(`it has two values at in-line ${li}, cross-line ${di}, and a surface has one`, {
            where: this.where,
            hint: 'Keep one horizon in a table, or stack gathers with usp stack. A .csv table from mapextract can hold both.',
          });
        }
        values[cell] = value;
        if (grid.path || (x === 0 && y === 0) || (grid.world && liesAt(grid.world, li, di, x, y))) return;
        places ??= { x: new Float64Array(values.length).fill(NaN), y: new Float64Array(values.length).fill(NaN) };
        places.x[cell] = x;
        places.y[cell] = y;
      });
      return defined({ grid, values, places, ...facts });
    } finally {
      this.#earlier.close();
    }
  }

  #grid(): BinGrid {
    const { where } = this;
    const grid = this.survey.grid();
    if (!grid) throw new UspError('it has no cells with whole line numbers', { where });
    if (cellCount(grid) <= Math.min(MAX_SURFACE_CELLS, Math.max(SMALL_GRID, CELLS_PER_POINT * this.count))) return grid;
    throw new UspError(`its line numbers span ${grid.li.count} × ${grid.di.count} cells, too many for its points`, {
      where,
      hint: 'Look for a stray line number. In SEG-Y and SU, @{map} says where the numbers are.',
    });
  }

  #visit(visit: PointVisitor): void {
    const each = (block: Float64Array, used: number): void => {
      for (let at = 0; at < used; at += POINT_NUMBERS)
        visit(block[at], block[at + 1], block[at + 2], block[at + 3], block[at + 4]);
    };
    const block = new Float64Array(this.#block.length);
    for (let at = 0; at < this.#earlier.length; at += block.byteLength) {
      this.#earlier.readSync(bytesOf(block), 0, block.byteLength, at);
      each(block, block.length);
    }
    each(this.#block, this.#used);
  }
}

function liesAt(world: Affine, li: number, di: number, x: number, y: number): boolean {
  const [east, north] = toWorld(world, li, di);
  return Math.abs(east - x) + Math.abs(north - y) < 1e-7;
}

/** An input, as a format's reader sees it. Either way of reading may be used more than once. */
export interface SurfaceFile {
  /** For messages. */
  name: string;
  size: number;
  bytes(): Promise<Uint8Array>;
  /** Some thousands at a time, without their ends. */
  lines(): AsyncIterable<string[]>;
  /** The file whose name is this one's with a suffix added, if there is one. */
  beside?(suffix: string): Promise<SurfaceFile | undefined>;
  /** The name of the horizon that the user wants. */
  horizonName?: string;
  /** Times or depths are wanted, of a file that holds an attribute as well. */
  asHorizon?: boolean;
}

/** A file format of surfaces. It need not both read and write. */
export interface SurfaceFormat {
  name: string;
  describe: string;
  /** With the dot, in lower case. They choose the output format, never the input's. */
  extensions: readonly string[];
  /** It has a place for the coordinate reference system. */
  keepsCrs?: boolean;
  /** It has a place for what its values are. */
  keepsMeaning?: boolean;
  /** It writes contour lines, and so takes a `contourInterval`. */
  contours?: boolean;
  /** It is a table of comma-separated points, which a program may write row by row itself. */
  table?: boolean;
  /** How sure it is that the input is its own, from 0 to 1. `head` holds the first lines of a text, and else none. */
  detect?(probe: Probe, head: readonly string[]): number | Promise<number>;
  /** The values keep the file's sign. Some files hold several horizons. */
  read?(file: SurfaceFile, messages: Messages): Promise<Surface | Surface[]>;
  /** The file, piece by piece; text is saved as UTF-8. */
  write?(surface: Surface, messages: Messages, settings: SurfaceSettings): FilePieces;
}

type FilePieces = Iterable<Uint8Array | string> | AsyncIterable<Uint8Array | string>;

export interface SurfaceSettings {
  /** From one contour to the next. */
  contourInterval?: number;
}

export const noPoints = (where: string): UspError =>
  new UspError('it holds no points', { where, hint: 'Check the run that made it.' });

/** Bilinear, at a row and column that count the nodes from 0. One within `slack` of a node is on it. */
function valueBetween({ grid, values }: Surface, atRow: number, atColumn: number, slack: number): number {
  const row = Math.abs(atRow - Math.round(atRow)) < slack ? Math.round(atRow) : atRow;
  const column = Math.abs(atColumn - Math.round(atColumn)) < slack ? Math.round(atColumn) : atColumn;
  if (!(row >= 0 && row <= grid.li.count - 1 && column >= 0 && column <= grid.di.count - 1)) return NaN;
  const along = (line: number): number => {
    const at = line * grid.di.count + Math.floor(column);
    return column % 1 === 0 ? values[at] : values[at] + (column % 1) * (values[at + 1] - values[at]);
  };
  const below = along(Math.floor(row));
  return row % 1 === 0 ? below : below + (row % 1) * (along(Math.ceil(row)) - below);
}

/** Headers round coordinates to the metre or foot, and IRAP's floats to half of one. */
const ROUNDING = 1;
const MOST_SLACK = 0.1;

/**
 * Bilinear between the nodes, by line numbers where both have them and else by x and y. NaN outside the surface,
 * beside a hole, and where the two have no way of placing in common.
 */
export function surfaceValueAt(surface: Surface, { li = NaN, di = NaN, x = NaN, y = NaN }: Partial<Place>): number {
  const { grid, mesh } = surface;
  const at = (line: number, column: number, slack: number): number =>
    valueBetween(surface, (line - grid.li.first) / grid.li.step, (column - grid.di.first) / grid.di.step, slack);
  if (!surface.unnumbered && !Number.isNaN(li + di)) return at(li, di, 1e-6);
  if (Number.isNaN(x + y)) return NaN;
  if (mesh) return valueInMesh(mesh, x, y);
  if (grid.path) return valueOnPath(grid.path, surface.values, x, y);
  if (!grid.world) return NaN;
  const [line, column] = toLines(grid.world, x, y);
  const value = at(line, column, 1e-6);
  if (!Number.isNaN(value)) return value;
  // Rounding must not push a trace off the edge, or towards a hole.
  return at(line, column, Math.min(MOST_SLACK, ROUNDING / Math.min(...nodeSpacing(grid, grid.world))));
}

/** On the ground, from one node to the next along a row and from one row to the next. */
export function nodeSpacing({ li, di }: BinGrid, world: Affine): [alongRow: number, betweenRows: number] {
  return [
    Math.sqrt(world.xPerDi ** 2 + world.yPerDi ** 2) * Math.abs(di.step),
    Math.sqrt(world.xPerLi ** 2 + world.yPerLi ** 2) * Math.abs(li.step),
  ];
}

export interface SurfacePoint extends Place {
  value: number;
}

function placeOfNode({ grid, places, unnumbered }: Surface, cell: number): Place {
  const own = places ?? grid.path;
  const place = placeOfCell(grid, cell);
  if (own && !Number.isNaN(own.x[cell])) [place.x, place.y] = [own.x[cell], own.y[cell]];
  if (unnumbered) place.li = place.di = NaN;
  return place;
}

const placeInMesh = ({ coords }: Mesh, nth: number): Place => ({
  li: NaN,
  di: NaN,
  x: coords[2 * nth],
  y: coords[2 * nth + 1],
});

/** The points that have a value: a table's own, or the nodes line after line. */
export function* pointsOf(surface: Surface): Generator<SurfacePoint> {
  const { mesh } = surface;
  const { values } = mesh ?? surface;
  for (let nth = 0; nth < values.length; nth++)
    if (mesh || !Number.isNaN(values[nth]))
      yield Object.assign(mesh ? placeInMesh(mesh, nth) : placeOfNode(surface, nth), { value: values[nth] });
}

/** The same surface with other values at its points. `turn` is awaited now and then, with the share that is done. */
export async function mappedSurface(
  surface: Surface,
  change: (value: number, place: Place) => number,
  turn: (share: number) => Promise<void>,
): Promise<Surface> {
  const { mesh } = surface;
  const values = (mesh ?? surface).values.slice();
  for (let nth = 0; nth < values.length; nth++) {
    if (!Number.isNaN(values[nth]))
      values[nth] = change(values[nth], mesh ? placeInMesh(mesh, nth) : placeOfNode(surface, nth));
    if (nth % 4096 === 4095) await turn(nth / values.length);
  }
  if (!mesh) return { ...surface, values };
  const mapped = { ...surface, mesh: { ...mesh, values } };
  return { ...mapped, values: surface.values.map((_, cell) => surfaceValueAt(mapped, placeOfNode(surface, cell))) };
}

/** Of the points that have a value, about this many. */
const FOOTPRINT_POINTS = 2000;

export function footprintOf(name: string, surface: Surface): Footprint {
  const { grid, mesh, unnumbered, groundUnit } = surface;
  const { values } = mesh ?? surface;
  const share = FOOTPRINT_POINTS / liveValues(surface).count;
  const places: Place[] = [];
  for (let nth = 0, live = 0; nth < values.length; nth++)
    if (!Number.isNaN(values[nth]) && (live++ * GOLDEN_RATIO) % 1 < share)
      places.push(mesh ? placeInMesh(mesh, nth) : placeOfNode(surface, nth));
  const numbering = unnumbered ? 'none' : grid.li.count === 1 && grid.li.first === 1 ? 'cdps' : 'lines';
  return { name, numbering, places, crs: grid.crs, groundUnit };
}

/** How many points have a value, and the range of those values. */
export function liveValues(surface: Surface): { count: number; range: Range } {
  const { values } = surface.mesh ?? surface;
  const range = new Range();
  let count = 0;
  for (let at = 0; at < values.length; at++) {
    range.add(values[at]);
    if (!Number.isNaN(values[at])) count++;
  }
  return { count, range };
}

/** The same surface with every value multiplied. */
export function scaledSurface(surface: Surface, factor: number): Surface {
  const scaled = (values: Float32Array): Float32Array => values.map((value) => value * factor + 0);
  const { mesh } = surface;
  return defined({
    ...surface,
    values: scaled(surface.values),
    mesh: mesh && { ...mesh, values: scaled(mesh.values) },
  });
}
