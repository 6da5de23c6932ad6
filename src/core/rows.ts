// Tables of numbers that may be larger than memory, and their sorting.
import { bytesOf } from './bytes';
import type { Host } from './host';
import { platform } from './platform';
import { SpillBuffer } from './spill-buffer';

/** Of each table; the rest lies in scratch space. */
const HELD_BYTES = 4 * 2 ** 20;
const PAGE_ROWS = 1024;
/** This many numbers are sorted at once. */
const RUN_NUMBERS = 2 ** 21;

/** Reads a column of a row. It holds one page, so it is quickest for rows that lie together. */
export type RowReader = (row: number, column: number) => number;

/** Rows are added first, and read afterwards. */
export class Rows {
  count: number = 0;
  readonly #bytes: SpillBuffer = new SpillBuffer(HELD_BYTES);
  readonly #page: Float64Array;
  #held: number = 0;

  constructor(readonly width: number) {
    this.#page = new Float64Array(PAGE_ROWS * width);
  }

  add(values: ArrayLike<number>, first: number = 0): void {
    for (let column = 0; column < this.width; column++) this.#page[this.#held++] = values[first + column];
    this.count++;
    if (this.#held === this.#page.length) this.#flush();
  }

  reader(): RowReader {
    this.#flush();
    const { width } = this;
    const page = new Float64Array(PAGE_ROWS * width);
    const bytes = bytesOf(page);
    let first = -PAGE_ROWS;
    return (row, column) => {
      if (row < first || row >= first + PAGE_ROWS) {
        first = row - (row % PAGE_ROWS);
        this.#bytes.readSync(bytes, 0, bytes.length, 8 * width * first);
      }
      return page[(row - first) * width + column];
    };
  }

  close(): void {
    this.#bytes.close();
  }

  #flush(): void {
    this.#bytes.append(bytesOf(this.#page), 0, 8 * this.#held);
    this.#held = 0;
  }
}

/** A stable merge sort by the first `keys` columns, which must hold no NaN. */
export class RowSorter {
  #rows: Rows;
  readonly #run: Float64Array;
  #held: number = 0;

  constructor(
    private readonly width: number,
    private readonly keys: number,
    private readonly runRows: number = Math.floor(RUN_NUMBERS / width),
  ) {
    this.#rows = new Rows(width);
    this.#run = new Float64Array(runRows * width);
  }

  add(row: Float64Array): void {
    this.#run.set(row, this.width * this.#held++);
    if (this.#held === this.runRows) this.#sortRun();
  }

  /** Its rows are closed with it. */
  async finish(host: Host): Promise<Rows> {
    this.#sortRun();
    for (let length = this.runRows; length < this.#rows.count; length *= 2) await this.#mergePairs(length, host);
    return this.#rows;
  }

  close(): void {
    this.#rows.close();
  }

  #sortRun(): void {
    const { width, keys } = this;
    const run = this.#run;
    const starts = Array.from({ length: this.#held }, (_, row) => row * width);
    starts.sort((a, b) => {
      for (let key = 0; key < keys; key++)
        if (run[a + key] !== run[b + key]) return run[a + key] < run[b + key] ? -1 : 1;
      return 0;
    });
    for (const start of starts) this.#rows.add(run, start);
    this.#held = 0;
  }

  async #mergePairs(length: number, host: Host): Promise<void> {
    const { width, keys } = this;
    const runs = this.#rows;
    const [left, right] = [runs.reader(), runs.reader()];
    const rightFirst = (a: number, b: number): boolean => {
      for (let key = 0; key < keys; key++) if (left(a, key) !== right(b, key)) return right(b, key) < left(a, key);
      return false;
    };
    const progress = host.progress('sorting', 8 * width * runs.count);
    const row = new Float64Array(width);
    this.#rows = new Rows(width);
    try {
      for (let first = 0; first < runs.count; first += 2 * length) {
        const [middle, end] = [1, 2].map((nth) => Math.min(first + nth * length, runs.count));
        for (let a = first, b = middle; a < middle || b < end;) {
          const fromRight = a === middle || (b < end && rightFirst(a, b));
          for (let column = 0; column < width; column++) row[column] = fromRight ? right(b, column) : left(a, column);
          if (fromRight) b++;
          else a++;
          this.#rows.add(row);
          if (this.#rows.count % 2 ** 18 !== 0) continue;
          progress(8 * width * this.#rows.count);
          await platform.pause();
        }
      }
    } finally {
      runs.close();
    }
  }
}
