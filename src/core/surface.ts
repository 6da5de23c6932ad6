import type { Domain, LengthUnit } from './axis';
import { UspError } from './errors';
import { cellAt, cellCount, GridSurvey, type BinGrid } from './grid';
import { defined } from './numbers';

/** A time or a depth at each cell of a grid. */
export interface Surface {
  grid: BinGrid;
  /** Line after line, as the grid numbers its cells; NaN where there is no value. */
  values: Float32Array;
  domain?: Domain;
  unit?: 'ms' | LengthUnit;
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
