// The memory in which smoothing works, and its inner loops: in WebAssembly, or in plain JavaScript where there is none.
import { startWasm } from '../wasm';

/** See smoothing.as.ts. */
export interface SmoothingLoops {
  extremes(from: number, length: number, to: number): void;
  invert(from: number, length: number, slowness: number, weight: number): void;
  divide(weight: number, slowness: number, length: number, to: number, least: number, most: number): void;
  band(from: number, to: number, length: number, bands: number, weights: number): void;
  gather(to: number, length: number, taps: number, count: number): void;
  scatter(from: number, length: number, taps: number, count: number): void;
}

/** The bytes of so many floats, in whole vectors. */
export const vectorBytes = (count: number): number => 16 * Math.ceil(count / 4);

function plainLoops(floats: Float32Array, places: Uint32Array): SmoothingLoops {
  const row = (at: number, length: number): Float32Array => floats.subarray(at / 4, (at + length) / 4);
  const addTo = (to: Float32Array, from: Float32Array, weight: number): void => {
    for (let at = 0; at < to.length; at++) to[at] += weight * from[at];
  };
  return {
    extremes(from, length, to) {
      floats[to / 4] = row(from, length).reduce((least, value) => Math.min(least, value));
      floats[to / 4 + 1] = row(from, length).reduce((most, value) => Math.max(most, value));
    },
    invert(from, length, slowness, weight) {
      row(from, length).forEach((value, at) => {
        floats[slowness / 4 + at] = value > 0 ? 1 / value : 0;
        floats[weight / 4 + at] = value > 0 ? 1 : 0;
      });
    },
    divide(weight, slowness, length, to, least, most) {
      row(slowness, length).forEach((value, at) => {
        floats[to / 4 + at] = Math.min(most, Math.max(least, floats[weight / 4 + at] / value));
      });
    },
    band(from, to, length, bands, weights) {
      for (let group = 0, next = weights / 4; group < length / 16; group++) {
        const first = from / 4 + places[bands / 4 + 2 * group];
        const count = places[bands / 4 + 2 * group + 1];
        for (let lane = 0; lane < 4; lane++) {
          let sum = 0;
          for (let k = 0; k < count; k++) sum += floats[first + k] * floats[next + 4 * k + lane];
          floats[to / 4 + 4 * group + lane] = sum;
        }
        next += 4 * count;
      }
    },
    gather(to, length, taps, count) {
      const sum = row(to, length).fill(0);
      for (let tap = taps / 4; tap < taps / 4 + 2 * count; tap += 2)
        addTo(sum, row(places[tap], length), floats[tap + 1]);
    },
    scatter(from, length, taps, count) {
      for (let tap = taps / 4; tap < taps / 4 + 2 * count; tap += 2)
        addTo(row(places[tap], length), row(from, length), floats[tap + 1]);
    },
  };
}

/** Reserve all that is needed, and then start it. Pages that are never touched cost no memory. */
export class Workspace {
  bytes: number = 0;
  floats: Float32Array = new Float32Array(0);
  places: Uint32Array = new Uint32Array(0);
  loops: SmoothingLoops = plainLoops(this.floats, this.places);

  /** Zeros follow it, since a band may run a little past the end of its row. */
  reserve(bytes: number): number {
    const at = this.bytes;
    this.bytes += 64 * Math.ceil(bytes / 64) + 64;
    return at;
  }

  start(simd: boolean = true): void {
    const wasm = simd ? startWasm<SmoothingLoops>('smoothing', this.bytes) : undefined;
    const buffer = wasm?.buffer ?? new ArrayBuffer(this.bytes);
    this.floats = new Float32Array(buffer);
    this.places = new Uint32Array(buffer);
    this.loops = wasm?.exports ?? plainLoops(this.floats, this.places);
  }

  view(at: number, count: number): Float32Array {
    return this.floats.subarray(at / 4, at / 4 + count);
  }
}
