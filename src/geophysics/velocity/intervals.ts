// Each picked function beside the interval velocities that it implies, for showing.
import type { Picks, VelocityFunction } from '../../core/picks';
import { Conversion, kindOf } from './conversion';

export interface LayeredFunction {
  picked: VelocityFunction;
  /** Of the layer above each pick, by Dix's formula; NaN where no velocity can give the pick. Gammas have none. */
  intervals: number[];
}

export function* withIntervals(picks: Picks, functions: Iterable<VelocityFunction>): Generator<LayeredFunction> {
  const from = kindOf(picks);
  const conversion = new Conversion(from, { ...from, type: 'int' });
  for (const picked of functions) {
    conversion.load(picked.times, picked.velocities);
    const layers = picks.gamma ? [] : conversion.loaded.intervals.subarray(0, picked.times.length);
    yield {
      picked,
      intervals: Array.from(layers, (velocity) => (velocity > 0 && velocity < Infinity ? velocity : NaN)),
    };
  }
}
