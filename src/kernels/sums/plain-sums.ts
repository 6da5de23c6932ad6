// weighted-sum.as.ts in JavaScript, with the same roundings, for where WebAssembly does not start.
import { swapBytes } from '../../core/bytes';
import type { WasmInstance } from '../wasm';
import { BREAKPOINT_BYTES } from './row-cache';
import { LANES } from './terms';

/** All places are byte addresses; `pitch` leads from one lane's sums to the next's. */
export interface SumKernels {
  sumSamples(
    weights: number,
    rows: number,
    count: number,
    sums: number,
    pitch: number,
    length: number,
    swap: boolean,
  ): void;
  bound(sums: number, length: number, low: number, high: number, swap: boolean): void;
  addBreakpoints(weights: number, rows: number, count: number, changes: number): void;
  sumChanges(changes: number, sums: number, pitch: number, length: number, swap: boolean): void;
}

export function plainSums(size: number): WasmInstance<SumKernels> {
  const buffer = new ArrayBuffer(size);
  const floats = new Float32Array(buffer);
  const words = new Uint32Array(buffer);
  const doubles = new Float64Array(buffer);
  const view = new DataView(buffer);
  const bytes = new Uint8Array(buffer);
  const exports: SumKernels = {
    sumSamples(weights, rows, count, sums, pitch, length, swap) {
      for (let lane = 0; lane < LANES; lane++) {
        const to = (sums + lane * pitch) >> 2;
        floats.fill(0, to, to + length);
        for (let n = 0; n < count; n++) {
          const weight = floats[(weights >> 2) + LANES * n + lane];
          const row = words[(rows >> 2) + n] >> 2;
          if (weight !== 0) for (let i = 0; i < length; i++) floats[to + i] += Math.fround(weight * floats[row + i]);
        }
        if (swap) swapBytes(bytes, 4 * to, 4, length);
      }
    },
    bound(sums, length, low, high, swap) {
      for (let at = sums >> 2; at < (sums >> 2) + length; at++) floats[at] = Math.min(high, Math.max(low, floats[at]));
      if (swap) swapBytes(bytes, sums, 4, length);
    },
    addBreakpoints(weights, rows, count, changes) {
      for (let n = 0; n < count; n++) {
        const list = words[(rows >> 2) + n];
        const end = list + BREAKPOINT_BYTES * view.getInt32(list + 12, true);
        for (let breakpoint = list; breakpoint < end; breakpoint += BREAKPOINT_BYTES) {
          const at = (changes >> 3) + LANES * view.getInt32(breakpoint + 8, true);
          const change = view.getFloat64(breakpoint, true);
          for (let lane = 0; lane < LANES; lane++)
            doubles[at + lane] += floats[(weights >> 2) + LANES * n + lane] * change;
        }
      }
    },
    sumChanges(changes, sums, pitch, length, swap) {
      const from = changes >> 3;
      for (let lane = 0; lane < LANES; lane++) {
        const to = (sums + lane * pitch) >> 2;
        for (let i = 0, slope = 0, value = 0; i < length; i++) {
          slope += doubles[from + LANES * i + lane];
          value += slope;
          floats[to + i] = value;
        }
        if (swap) swapBytes(bytes, 4 * to, 4, length);
      }
      doubles.fill(0, from, from + LANES * length);
    },
  };
  return { buffer, exports };
}
