// Numbers that are gathered trace by trace, at eight bytes each.
import { SharedMemory } from '../../core/bytes';

const PAGE = 2 ** 13;

/** Threads share it instead of copying it. */
const sharedArray = (length: number): Float64Array => new Float64Array(new SharedMemory(8 * length));

export function sharedCopy(values: Float64Array): Float64Array {
  const copy = sharedArray(values.length);
  copy.set(values);
  return copy;
}

export class Column {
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

  /** Empties the column into an array that threads can share. */
  take(): Float64Array {
    const values = sharedArray(this.length);
    for (let at = 0; at < this.length; at += PAGE)
      values.set(this.#pages[at / PAGE].subarray(0, Math.min(PAGE, this.length - at)), at);
    this.#pages = [];
    this.length = 0;
    return values;
  }
}
