// Straight runs of samples, with SIMD where the trace lies in the arena.
import type { Range } from '../core/numbers';
import { arenaKernel, inArena } from './wasm';

interface SlopeKernel {
  slope(trace: number, first: number, end: number, origin: number, perSample: number): void;
  strays(trace: number, count: number, least: number, most: number): number;
}

const simd = arenaKernel<SlopeKernel>('slopes');

/** Asking an array where it lies takes longer than filling a run of it, and the same one comes again and again. */
let latest: Float32Array | undefined;
let kernel: SlopeKernel | undefined;
let address = 0;

function use(trace: Float32Array): void {
  latest = trace;
  kernel = inArena(trace) ? simd() : undefined;
  address = trace.byteOffset;
}

/** Sample j, from `first` up to `end`, becomes origin + perSample × j. */
export function fillSlope(trace: Float32Array, first: number, end: number, origin: number, perSample: number): void {
  if (trace !== latest) use(trace);
  if (kernel) kernel.slope(address, first, end, origin, perSample);
  else for (let j = first; j < end; j++) trace[j] = origin + perSample * j;
}

/** False only if every sample is sure to lie in the range, whose ends are floats. */
export function mayStray(trace: Float32Array, { min, max }: Range): boolean {
  if (trace !== latest) use(trace);
  return !kernel || trace.length < 4 || kernel.strays(address, trace.length, min, max) !== 0;
}
