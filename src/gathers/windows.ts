// Time windows: the pieces into which every trace is cut, and from which it is joined again.
import type { LineHeader } from '../codecs/codec';
import { dropFloatNoise } from '../numbers';

export type WindowSampling = Pick<LineHeader, 'sampleCount' | 'interval' | 'start'>;

export interface Window extends WindowSampling {
  /** The index, from 0, of its first sample in the whole trace. */
  first: number;
}

/** As equal as can be; the earlier windows take the odd samples, so 1001 become 501 and 500. */
export function windowsOf({ sampleCount, interval, start }: WindowSampling, count: number): Window[] {
  const boundary = (nth: number): number => nth * Math.floor(sampleCount / count) + Math.min(nth, sampleCount % count);
  return Array.from({ length: count }, (_, nth) => {
    const first = boundary(nth);
    return { first, sampleCount: boundary(nth + 1) - first, interval, start: dropFloatNoise(start + first * interval) };
  });
}

/** The time of the sample after the last. */
export function endOf({ sampleCount, interval, start }: WindowSampling): number {
  return dropFloatNoise(start + sampleCount * interval);
}

/** Headers hold times as float32, so they agree only that closely. */
export function sameTime(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-6 * Math.max(Math.abs(a), Math.abs(b));
}

export function follows(earlier: WindowSampling, later: WindowSampling): boolean {
  const slack = Math.max(earlier.interval / 100, 1e-6 * Math.abs(later.start));
  return later.start > earlier.start && Math.abs(endOf(earlier) - later.start) <= slack;
}
