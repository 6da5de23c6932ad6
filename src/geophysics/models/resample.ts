// Puts an existing field on the output's grid: linear between its samples, and level beyond its edges.
import type { DepthAxis } from './column';
import type { Backdrop } from './field';
import { clamp, type ModelGrid } from './model';

/** A velocity section whose traces, counted from 0, go from left to right. */
export interface BackdropSection {
  traceCount: number;
  sampleCount: number;
  dz: number;
  position(trace: number): number;
  /** Gives the depth of the trace's first sample, or nothing for a trace that has no velocities. */
  read(trace: number, samples: Float32Array): number | undefined;
}

/** This near a sample, the value is copied, so that a neighbour's rounding does not leak in. */
const ON_SAMPLE = 1e-6;

const snapped = (index: number): number =>
  Math.abs(index - Math.round(index)) < ON_SAMPLE ? Math.round(index) : index;

/** Its result says whether the trace has velocities. */
export function depthResampler(
  section: Pick<BackdropSection, 'sampleCount' | 'dz' | 'read'>,
  { startZ, dz, nz }: DepthAxis,
): (trace: number, into: Float32Array) => boolean {
  const samples = new Float32Array(section.sampleCount);
  const places = new Float64Array(nz);
  let placedFor = NaN;
  let same = false;
  return (trace, into) => {
    const start = section.read(trace, samples);
    if (start === undefined) return false;
    if (start !== placedFor) {
      for (let j = 0; j < nz; j++)
        places[j] = clamp(snapped((startZ + j * dz - start) / section.dz), 0, samples.length - 1);
      placedFor = start;
      same = nz === samples.length && places.every((place, j) => place === j);
    }
    if (same) into.set(samples);
    for (let j = 0; j < nz && !same; j++) {
      const row = places[j] | 0;
      const share = places[j] - row;
      into[j] = share === 0 ? samples[row] : samples[row] * (1 - share) + samples[row + 1] * share;
    }
    return true;
  };
}

/** The last trace at or left of x, searching outward from `from` so that a small step reads few traces. */
export function traceBefore({ traceCount, position }: BackdropSection, x: number, from: number): number {
  let low = from;
  let stride = 1;
  for (; low + stride < traceCount && position(low + stride) <= x; stride *= 2) low += stride;
  for (stride >>= 1; stride > 0; stride >>= 1)
    if (low + stride < traceCount && position(low + stride) <= x) low += stride;
  return low;
}

interface HeldTrace {
  trace: number;
  values: Float32Array;
}

/** Holds two traces, whatever the section's size. Empty ones are bridged; if all are, `onEmpty` must throw. */
export function resampled(section: BackdropSection, grid: ModelGrid, onEmpty: () => never): Backdrop {
  const load = depthResampler(section, grid);
  const held = [0, 1].map((): HeldTrace => ({ trace: -1, values: new Float32Array(grid.nz) }));
  const blend = new Float32Array(grid.nz);
  /** The latest run of empty traces, so that it is read only once. */
  let empty = { first: -2, last: -2 };

  /** The first trace with velocities from this one on, to the left (−1) or right (1). `other` is still in use. */
  const nearest = (from: number, way: 1 | -1, other?: HeldTrace): HeldTrace | undefined => {
    for (let trace = from; trace >= 0 && trace < section.traceCount; trace += way) {
      const found = held.find((each) => each.trace === trace);
      if (found) return found;
      if (trace >= empty.first && trace <= empty.last) {
        trace = way > 0 ? empty.last : empty.first;
        continue;
      }
      const slot = held[(other ? other === held[0] : held[1].trace < held[0].trace) ? 1 : 0];
      if (load(trace, slot.values)) return Object.assign(slot, { trace });
      const joins = trace === empty.first - 1 || trace === empty.last + 1;
      empty = joins
        ? { first: Math.min(trace, empty.first), last: Math.max(trace, empty.last) }
        : { first: trace, last: trace };
    }
    return undefined;
  };

  let trace = 0;
  return (x) => {
    trace = traceBefore(section, x, trace);
    const left = nearest(trace, -1);
    const from = left ? section.position(left.trace) : 0;
    if (left && x <= from) return left.values;
    const right = nearest(trace + 1, 1, left);
    if (!left || !right) return (left ?? right ?? onEmpty()).values;
    const share = snapped((x - from) / (section.position(right.trace) - from));
    if (share === 0 || share === 1) return (share === 0 ? left : right).values;
    for (let j = 0; j < blend.length; j++) blend[j] = left.values[j] * (1 - share) + right.values[j] * share;
    return blend;
  };
}
