import type { Domain, LengthUnit } from './axis';
import type { Probe } from './codec';
import { UspError } from './errors';
import { cellAt, cellCount, GridSurvey, toLines, type BinGrid } from './grid';
import type { Messages } from './host';
import { defined } from './numbers';

/** A time or a depth at each cell of a grid. */
export interface Surface {
  grid: BinGrid;
  /** Line after line, as the grid numbers its cells; NaN where there is no value. */
  values: Float32Array;
  domain?: Domain;
  unit?: 'ms' | LengthUnit;
  /** The grid only counts the nodes of a mapping package's file, so the surface is placed by x and y alone. */
  unnumbered?: boolean;
}

/** 1 GB of values. */
const MAX_CELLS = 2 ** 28;

/** Collects values by their line numbers, in any order, and then finds the grid that holds them. */
export class SurfaceBuilder {
  readonly survey: GridSurvey = new GridSurvey();
  /** LI, DI and the value of each point. */
  #points: Float64Array = new Float64Array(3 * 1024);
  #used: number = 0;

  /** `where` names the input, for messages. */
  constructor(private readonly where: string) {}

  add(li: number, di: number, value: number, x?: number, y?: number): void {
    this.survey.add(li, di, x, y);
    if (Number.isNaN(value)) return;
    if (this.#used === this.#points.length) {
      const larger = new Float64Array(2 * this.#used);
      larger.set(this.#points);
      this.#points = larger;
    }
    this.#points[this.#used++] = li;
    this.#points[this.#used++] = di;
    this.#points[this.#used++] = value;
  }

  finish(facts: Pick<Surface, 'domain' | 'unit'> & Pick<BinGrid, 'cellX' | 'cellY' | 'crs'>): Surface {
    const { where } = this;
    const { domain, unit, ...known } = facts;
    const found = this.survey.grid();
    if (!found) throw new UspError('it has no cells with whole line numbers', { where });
    const grid = { ...found, ...defined(known) };
    if (cellCount(grid) > MAX_CELLS) {
      throw new UspError(`its line numbers span ${grid.li.count} × ${grid.di.count} cells, too many for a surface`, {
        where,
        hint: 'Check the line numbers; @{map} says where they are.',
      });
    }
    const values = new Float32Array(cellCount(grid)).fill(NaN);
    for (let at = 0; at < this.#used; at += 3) {
      const [li, di, value] = this.#points.subarray(at, at + 3);
      const cell = cellAt(grid, li, di);
      if (!Number.isNaN(values[cell]) && values[cell] !== Math.fround(value)) {
        throw new UspError(`it has two values at LI ${li}, DI ${di}, and a surface has one`, {
          where,
          hint: 'A table can hold both.',
        });
      }
      values[cell] = value;
    }
    return defined({ grid, values, domain, unit });
  }
}

/** A file format of surfaces. It need not both read and write. */
export interface SurfaceFormat {
  name: string;
  describe: string;
  /** With the dot, in lower case. They choose the output format, never the input's. */
  extensions: readonly string[];
  /** How sure it is that the input is its own, from 0 to 1. */
  detect?(probe: Probe): Promise<number>;
  read?(bytes: Uint8Array, name: string, messages: Messages): Surface | Promise<Surface>;
  /** The file, piece by piece. */
  write?(surface: Surface, messages: Messages): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

/** A place on a survey, by whatever is known of it. */
export interface SurveyPlace {
  li?: number;
  di?: number;
  x?: number;
  y?: number;
}

/** Bilinear between the nodes. NaN outside the surface, beside a hole, and where the two have no way of placing in common. */
export function surfaceValueAt({ grid, values, unnumbered }: Surface, { li, di, x, y }: SurveyPlace): number {
  const byLines = !unnumbered && li !== undefined && di !== undefined;
  const [line, column] = byLines
    ? [li, di]
    : grid.world && x !== undefined && y !== undefined
      ? toLines(grid.world, x, y)
      : [NaN, NaN];
  const snapped = (at: number): number => (Math.abs(at - Math.round(at)) < 1e-6 ? Math.round(at) : at);
  const row = snapped((line - grid.li.first) / grid.li.step);
  const cell = snapped((column - grid.di.first) / grid.di.step);
  if (!(row >= 0 && row <= grid.li.count - 1 && cell >= 0 && cell <= grid.di.count - 1)) return NaN;
  const between = (at: number, value: (node: number) => number): number =>
    at % 1 === 0 ? value(at) : (1 - (at % 1)) * value(Math.floor(at)) + (at % 1) * value(Math.ceil(at));
  return between(row, (node) => between(cell, (other) => values[node * grid.di.count + other]));
}
