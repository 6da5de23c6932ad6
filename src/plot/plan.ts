// Values at whole-numbered places, in any order and over any extent, gathered into a sheet of bounded size.
import { Range } from '../numbers';
import type { Sheet } from './sheet';

const SIDE = 1024;

/** Gives each place along one direction a slot; when the slots run out, neighbouring places begin to share. */
class Bins {
  readonly range: Range = new Range();
  width: number = 1;
  #slots = new Map<number, number>();
  readonly #free: number[] = Array.from({ length: SIDE }, (_, slot) => slot);

  constructor(private readonly merge: (from: number, into: number) => void) {}

  slotOf(place: number): number {
    this.range.add(place);
    for (;;) {
      const bin = Math.floor(place / this.width);
      const known = this.#slots.get(bin);
      if (known !== undefined) return known;
      const slot = this.#free.pop();
      if (slot === undefined) this.#widen();
      else this.#slots.set(bin, slot);
    }
  }

  /** In rising order of place. */
  sorted(): { places: number[]; slots: number[] } {
    const bins = [...this.#slots].sort(([a], [b]) => a - b);
    return { places: bins.map(([bin]) => (bin + 0.5) * this.width - 0.5), slots: bins.map(([, slot]) => slot) };
  }

  #widen(): void {
    const narrow = this.#slots;
    this.#slots = new Map();
    this.width *= 2;
    for (const [bin, slot] of narrow) {
      const shared = this.#slots.get(Math.floor(bin / 2));
      if (shared === undefined) this.#slots.set(Math.floor(bin / 2), slot);
      else {
        this.merge(slot, shared);
        this.#free.push(slot);
      }
    }
  }
}

export class PlanView {
  /** Of every value, shown or not. */
  readonly range: Range = new Range();
  readonly #values: Float32Array = new Float32Array(SIDE * SIDE).fill(NaN);
  readonly #columns: Bins = new Bins((from, into) => this.#merge(from * SIDE, into * SIDE, 1));
  readonly #rows: Bins = new Bins((from, into) => this.#merge(from, into, SIDE));

  /** A cell shows the first value that it gets. NaN only extends the sheet. */
  add(x: number, y: number, value: number): void {
    const at = this.#columns.slotOf(x) * SIDE + this.#rows.slotOf(y);
    if (Number.isNaN(this.#values[at])) this.#values[at] = value;
    this.range.add(value);
  }

  get extent(): { x: Range; y: Range } {
    return { x: this.#columns.range, y: this.#rows.range };
  }

  /** Whether neighbouring places share a cell. */
  get thinned(): boolean {
    return this.#columns.width > 1 || this.#rows.width > 1;
  }

  sheet(): Sheet {
    const [columns, rows, values] = [this.#columns.sorted(), this.#rows.sorted(), this.#values];
    return {
      x: columns.places,
      y: rows.places,
      valueAt: (column, row) => values[columns.slots[column] * SIDE + rows.slots[row]],
    };
  }

  #merge(from: number, into: number, stride: number): void {
    const values = this.#values;
    for (let at = 0; at < SIDE * stride; at += stride) {
      if (Number.isNaN(values[into + at])) values[into + at] = values[from + at];
      values[from + at] = NaN;
    }
  }
}
