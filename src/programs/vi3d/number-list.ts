// Numbers that are gathered trace by trace, at eight bytes each.
import { sharedDoubles } from '../../core/bytes';

const PAGE = 2 ** 13;

export class NumberList {
  length: number = 0;
  #pages: Float64Array[] = [];

  push(value: number): void {
    if (this.length === this.#pages.length * PAGE) this.#pages.push(new Float64Array(PAGE));
    this.set(this.length++, value);
  }

  get(index: number): number {
    return this.#pages[Math.floor(index / PAGE)][index % PAGE];
  }

  set(index: number, value: number): void {
    this.#pages[Math.floor(index / PAGE)][index % PAGE] = value;
  }

  /** Empties the list into an array that threads can share. */
  take(): Float64Array {
    const values = sharedDoubles(this.length);
    for (let at = 0; at < this.length; at += PAGE)
      values.set(this.#pages[at / PAGE].subarray(0, Math.min(PAGE, this.length - at)), at);
    this.#pages = [];
    this.length = 0;
    return values;
  }
}
