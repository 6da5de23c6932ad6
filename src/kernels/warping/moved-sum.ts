// A weighted sum of rows, each of which is first stretched and shifted in a way of its own.
import { cacheShape, padded, RowCache, type Rows } from '../sums/row-cache';
import { startWasm, type WasmInstance } from '../wasm';

interface Exports {
  addMoved(
    row: number,
    length: number,
    knots: number,
    count: number,
    weight: number,
    shifts: number,
    sum: number,
  ): void;
}

/** moved-sum.as.ts in JavaScript, for where WebAssembly does not start. */
function plainMovedSum(bytes: number): WasmInstance<Exports> {
  const floats = new Float32Array(bytes / 4);
  const single = Math.fround;
  const addMoved: Exports['addMoved'] = (row, length, knots, count, weight, _shifts, sum) => {
    for (let knot = 0, at = 0; at < length; knot++) {
      const before = knots / 4 + 2 * Math.max(knot - 1, 0);
      const after = knots / 4 + 2 * Math.min(knot, count - 1);
      const to = knot === count ? length : Math.min(Math.ceil(floats[after]), length);
      const start = floats[before];
      const shift = floats[before + 1];
      const slope = before === after ? 0 : single(single(floats[after + 1] - shift) / single(floats[after] - start));
      for (; at < to; at++) {
        const place = Math.min(
          length - 1,
          Math.max(0, single(at + single(shift + single(slope * single(at - start))))),
        );
        const whole = Math.floor(place);
        const low = floats[row / 4 + whole];
        const value = single(low + single((place - whole) * single(floats[row / 4 + whole + 1] - low)));
        floats[sum / 4 + at] += single(single(weight) * value);
      }
    }
  };
  return { buffer: floats.buffer, exports: { addMoved } };
}

export class MovedSum {
  readonly sum: Float32Array;
  /** Set by the caller, in pairs: a place in the sum, never falling, and the shift from there to the row's place. */
  readonly knots: Float32Array;
  readonly #exports: Exports;
  readonly #cache: RowCache;
  readonly #id: Uint32Array = new Uint32Array(1);
  readonly #address: Uint32Array = new Uint32Array(1);
  readonly #pitch: number;
  readonly #floats: Float32Array;

  constructor(rows: Rows, mostKnots: number, plain: boolean = false) {
    const pitch = padded(4 * rows.length + 16);
    const rowsAt = 2 * pitch + padded(8 * mostKnots);
    // A row's last sample is read together with the four bytes after it.
    const bytes = rowsAt + cacheShape(rows).bytes + 64;
    const { buffer, exports } = (plain ? undefined : startWasm<Exports>('moved-sum', bytes)) ?? plainMovedSum(bytes);
    this.#pitch = pitch;
    this.#floats = new Float32Array(buffer);
    this.#exports = exports;
    this.#cache = new RowCache(rows, buffer, rowsAt);
    this.sum = new Float32Array(buffer, 0, rows.length);
    this.knots = new Float32Array(buffer, 2 * pitch, 2 * mostKnots);
  }

  /** A row between its samples, and level beyond its ends. */
  valueAt(row: number, place: number): number {
    this.#id[0] = row;
    this.#cache.findSamples(this.#id, 0, 1, this.#address);
    const within = Math.max(0, Math.min(this.sum.length - 1, place));
    const at = this.#address[0] / 4 + Math.floor(within);
    const value = this.#floats[at];
    return within % 1 > 0 ? value + (within % 1) * (this.#floats[at + 1] - value) : value;
  }

  /** Moves the row by the first `count` knots: linearly between them, and as a whole beyond them. */
  add(row: number, weight: number, count: number): void {
    this.#id[0] = row;
    this.#cache.findSamples(this.#id, 0, 1, this.#address);
    this.#exports.addMoved(this.#address[0], this.sum.length, 2 * this.#pitch, count, weight, this.#pitch, 0);
  }
}
