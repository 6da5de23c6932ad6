// The rows of one horizon, as they are read from any table, and the surface that they make.
import { cellCount } from '../../core/grid';
import type { Messages } from '../../core/host';
import { NULLS } from '../../core/nulls';
import { plural, Range, significant } from '../../core/numbers';
import { noPoints, SurfaceBuilder, type Surface } from '../../core/surface';
import { AS_COORDINATES } from '../../geophysics/horizons/placing';
import { surfaceOfPoints } from '../../geophysics/horizons/points';
import { HUGE_NULL } from './text';

const USUAL_NULLS = NULLS.map(Math.fround);

const NUMBERS = 5;
const BLOCK = 4096;
/** Bins are at least this wide, and few horizons are exported on so few of their lines. */
const LEAST_BIN = 10;

export class PointList {
  count: number = 0;
  readonly #blocks: Float64Array[] = [];
  /** Of the values that are none of the usual nulls. */
  readonly #range: Range = new Range();
  readonly #suspects = new Map<number, number>();

  constructor(private readonly where: string) {}

  /** What a row does not give is NaN. */
  add(li: number, di: number, x: number, y: number, z: number): void {
    const value = Math.abs(z) < HUGE_NULL ? Math.fround(z) : NaN;
    if (USUAL_NULLS.includes(value)) this.#suspects.set(value, (this.#suspects.get(value) ?? 0) + 1);
    else this.#range.add(value);
    let at = NUMBERS * (this.count++ % BLOCK);
    if (at === 0) this.#blocks.push(new Float64Array(NUMBERS * BLOCK));
    const block = this.#blocks[this.#blocks.length - 1];
    block[at++] = li;
    block[at++] = di;
    block[at++] = x;
    block[at++] = y;
    block[at] = value;
  }

  onLines(messages: Messages): Surface {
    const builder = new SurfaceBuilder(this.where);
    this.#visit(messages, (li, di, x, y, value) =>
      Number.isNaN(x + y) ? builder.add(li, di, value) : builder.add(li, di, value, x, y),
    );
    return builder.finish({});
  }

  onGround(messages: Messages): Promise<Surface> {
    const points = {
      x: new Float64Array(this.count),
      y: new Float64Array(this.count),
      values: new Float32Array(this.count),
    };
    let nth = 0;
    this.#visit(messages, (_li, _di, x, y, value) => {
      points.x[nth] = x;
      points.y[nth] = y;
      points.values[nth++] = value;
    });
    return surfaceOfPoints(points, this.where, messages);
  }

  /** For whole numbers in x and y that may be line numbers. Small steps are taken for those, until a survey tells. */
  eitherWay(messages: Messages): Surface | Promise<Surface> {
    const builder = new SurfaceBuilder(this.where);
    let whole = true;
    this.#visit(messages, (_li, _di, x, y, value) => {
      whole &&= Number.isInteger(x) && Number.isInteger(y);
      builder.add(x, y, value);
    });
    if (!whole) return this.onGround(messages);
    const surface = builder.finish({});
    const { grid } = surface;
    const coarse =
      cellCount(grid) > 1 && [grid.li, grid.di].every(({ step, count }) => step >= LEAST_BIN || count === 1);
    messages.note(
      `${this.where} has no header, so its columns are taken for ${coarse ? 'x, y' : 'in-line, cross-line'} and z`,
    );
    if (!coarse) return { ...surface, ambiguous: true };
    return { ...surface, grid: { ...grid, world: AS_COORDINATES }, unnumbered: true, ambiguous: true };
  }

  /** A usual null is one only where it lies far from all other values. */
  #nulls(messages: Messages): number[] {
    const { min, max, empty } = this.#range;
    const margin = Math.max(100, (max - min) / 4);
    const nulls = [...this.#suspects].filter(([value]) => empty || value < min - margin || value > max + margin);
    for (const [value, count] of nulls)
      messages.note(`${significant(value, 7)} is taken for no value, in ${plural(count, 'row')} of ${this.where}`);
    return nulls.map(([value]) => value);
  }

  #visit(messages: Messages, visit: (li: number, di: number, x: number, y: number, value: number) => void): void {
    if (this.count === 0) throw noPoints(this.where);
    const nulls = this.#nulls(messages);
    for (let nth = 0; nth < this.count; nth++) {
      const block = this.#blocks[Math.floor(nth / BLOCK)];
      const at = NUMBERS * (nth % BLOCK);
      visit(
        block[at],
        block[at + 1],
        block[at + 2],
        block[at + 3],
        nulls.includes(block[at + 4]) ? NaN : block[at + 4],
      );
    }
  }
}
