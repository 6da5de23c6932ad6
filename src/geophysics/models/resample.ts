// Puts an existing field on the output's grid: linear between its samples, and level beyond its edges.
import type { Backdrop } from './field';
import { clamp, type ModelGrid } from './model';

/** A velocity section whose traces, counted from 0, go from left to right. */
export interface BackdropSection {
  traceCount: number;
  sampleCount: number;
  startZ: number;
  dz: number;
  position(trace: number): number;
  read(trace: number, samples: Float32Array): void;
}

/** This near a sample, the value is copied, so that a neighbour's NaN or rounding does not leak in. */
const ON_SAMPLE = 1e-6;

const snapped = (index: number): number =>
  Math.abs(index - Math.round(index)) < ON_SAMPLE ? Math.round(index) : index;

function depthResampler(
  section: BackdropSection,
  { startZ, dz, nz }: ModelGrid,
): (trace: number, into: Float32Array) => void {
  const places = new Float64Array(nz).map((_, j) =>
    clamp(snapped((startZ + j * dz - section.startZ) / section.dz), 0, section.sampleCount - 1),
  );
  if (nz === section.sampleCount && places.every((place, j) => place === j)) return section.read;
  const samples = new Float32Array(section.sampleCount);
  return (trace, into) => {
    section.read(trace, samples);
    for (let j = 0; j < nz; j++) {
      const row = places[j] | 0;
      const share = places[j] - row;
      into[j] = share === 0 ? samples[row] : samples[row] * (1 - share) + samples[row + 1] * share;
    }
  };
}

/** The last trace at or left of x, searching outward from `from` so that a small step reads few traces. */
function traceBefore({ traceCount, position }: BackdropSection, x: number, from: number): number {
  let low = from;
  let stride = 1;
  for (; low + stride < traceCount && position(low + stride) <= x; stride *= 2) low += stride;
  for (stride >>= 1; stride > 0; stride >>= 1)
    if (low + stride < traceCount && position(low + stride) <= x) low += stride;
  return low;
}

/** Holds two traces, whatever the section's size. */
export function resampled(section: BackdropSection, grid: ModelGrid): Backdrop {
  const load = depthResampler(section, grid);
  const held = [0, 1].map(() => ({ trace: -1, values: new Float32Array(grid.nz) }));
  const blend = new Float32Array(grid.nz);
  const valuesOf = (trace: number): Float32Array => {
    const slot = held[trace % 2];
    if (slot.trace !== trace) load(trace, slot.values);
    slot.trace = trace;
    return slot.values;
  };
  let trace = 0;
  return (x) => {
    trace = traceBefore(section, x, trace);
    if (trace === section.traceCount - 1) return valuesOf(trace);
    const from = section.position(trace);
    const share = snapped(Math.max(0, (x - from) / (section.position(trace + 1) - from)));
    if (share === 0 || share === 1) return valuesOf(trace + share);
    const left = valuesOf(trace);
    const right = valuesOf(trace + 1);
    for (let j = 0; j < blend.length; j++) blend[j] = left[j] * (1 - share) + right[j] * share;
    return blend;
  };
}
