// Which columns of a table of points without a header hold the line numbers, the coordinates and the value.
import { GridSurvey, type BinGrid } from '../../core/grid';
import { commonDivisor, Range, rangeOf } from '../../core/numbers';

/** Indexes of cells. A table has line numbers, or coordinates, or both; one of a 2D line has DI alone. */
interface JudgedColumns {
  li?: number;
  di?: number;
  x: number;
  y: number;
  z: number;
  /** The two columns that are taken for x and y might be line numbers. */
  ambiguous?: boolean;
}

/** Line numbers stay below this, and northings seldom do. */
const LARGEST_LINE = 1e5;
const isLarge = (number: number): boolean => Math.abs(number) >= LARGEST_LINE && Math.abs(number) < 1e8;

/** The first rows of a table without a header. */
class Sample {
  constructor(readonly rows: readonly (readonly number[])[]) {}

  range(column: number): Range {
    return rangeOf(this.rows.map((row) => row[column]));
  }

  span(first: number): number {
    return [first, first + 1].map((column) => this.range(column)).reduce((sum, { min, max }) => sum + max - min, 0);
  }

  /** Both of a pair of columns pass the test in every row. */
  all(first: number, test: (number: number) => boolean): boolean {
    return this.rows.every((row) => test(row[first]) && test(row[first + 1]));
  }

  /** Four rows in five pass the test, so that a few damaged ones do not change what the columns mean. */
  most(column: number, test: (number: number) => boolean): boolean {
    return this.rows.filter((row) => test(row[column])).length >= 0.8 * this.rows.length;
  }

  /** Size alone shows that the pair at `ground` holds an easting and a northing, and that the pair at `other` does not. */
  onMap(ground: number, other: number): boolean {
    const large = (first: number): boolean => this.most(first, isLarge) && this.most(first + 1, isLarge);
    return large(ground) && !large(other);
  }

  /** The pair at `ground` may be the coordinates of the line numbers at `lines`. */
  locates(lines: number, ground: number): boolean {
    if (this.onMap(ground, lines) && [lines, lines + 1].every((at) => this.most(at, Number.isInteger))) return true;
    if (!this.all(lines, Number.isInteger)) return false;
    if (this.all(ground, (number) => number === 0)) return true;
    if (this.all(ground, Number.isInteger) && this.span(ground) < this.span(lines)) return false;
    const gridOf = (from: number, end?: number): BinGrid | undefined => {
      const survey = new GridSurvey();
      for (const row of this.rows.slice(from, end))
        survey.add(row[lines], row[lines + 1], row[ground], row[ground + 1]);
      return survey.grid();
    };
    const grid = gridOf(0);
    const half = this.rows.length >> 1;
    // A single line may be crooked, and so fits anything. One stray point spoils the fit of only one half.
    if (grid?.world ?? grid?.path ?? (half >= 8 && (gridOf(0, half)?.world ?? gridOf(half)?.world))) return true;
    return this.all(ground, (number) => !(Math.abs(number) < LARGEST_LINE));
  }

  /** Undefined unless the first two columns are whole numbers that fill a grid or follow its lines. */
  get steps(): number[] | undefined {
    const { rows } = this;
    if (!this.all(0, Number.isInteger)) return undefined;
    const steps = [0, 1].map((column) =>
      rows.reduce((step, row) => commonDivisor(row[column] - rows[0][column], step), 0),
    );
    const counts = [0, 1].map((column) => (this.range(column).max - this.range(column).min) / steps[column] + 1 || 1);
    const neighbours = rows.filter(
      (row, nth) => nth > 0 && (row[0] === rows[nth - 1][0] || row[1] === rows[nth - 1][1]),
    );
    return counts[0] * counts[1] <= 20 * rows.length || 2 * neighbours.length > rows.length ? steps : undefined;
  }
}

/** For rows of numbers without a header: `[il xl] [x y] z`, `cdp x y z` or OpendTect's `x y il xl z`, then any attributes. */
export function columnsJudged(rows: readonly (readonly number[])[]): JudgedColumns | undefined {
  // A row ends at its last number, so one without a value is shorter than the table.
  const width = Math.max(...rows.map((row) => row.length));
  if (width < 3) return undefined;
  const sample = new Sample(rows);
  const wide = new Sample(rows.filter((row) => row.length >= 4));
  // Line numbers that are not whole are refused later, by their row; an easting must not pass for the value.
  if (width >= 5 && (wide.onMap(2, 0) || wide.locates(0, 2))) return { li: 0, di: 1, x: 2, y: 3, z: 4 };
  if (width >= 5 && wide.locates(2, 0)) return { x: 0, y: 1, li: 2, di: 3, z: 4 };
  if (width >= 4 && wide.onMap(1, 0)) return { di: 0, x: 1, y: 2, z: 3 };
  if (width >= 4 && wide.onMap(2, 0)) return undefined;
  return {
    x: 0,
    y: 1,
    z: 2,
    ambiguous: sample.steps !== undefined && sample.all(0, (number) => Math.abs(number) < LARGEST_LINE),
  };
}
