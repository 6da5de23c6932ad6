// How far the controls are from what the others predict at their places.
import { spreadOver } from '../../core/grid';
import type { ControlPositions } from '../../core/kernel';
import { picksOf } from './controls';
import type { Gridder } from './gridder';

/** How far a control is from what the others predict at its place. */
export interface Misfit {
  rms: number;
  /** Where they differ most, from the first sample's time, and the two values there. */
  time: number;
  picked: number;
  predicted: number;
}

function misfitOf(picked: Float32Array, predicted: Float32Array, interval: number): Misfit {
  let squares = 0;
  let largest = -1;
  let sample = 0;
  for (let i = 0; i < picked.length; i++) {
    const square = (picked[i] - predicted[i]) ** 2;
    squares += square;
    if (square > largest) {
      largest = square;
      sample = i;
    }
  }
  const rms = Math.sqrt(squares / picked.length);
  return { rms, time: sample * interval, picked: picked[sample], predicted: predicted[sample] };
}

/** The pick that is furthest from the prediction, as it was typed; undefined if none lies within the samples. */
function worstPick(
  { times, values }: { times: Float64Array; values: Float64Array },
  prediction: Float32Array,
  interval: number,
): Omit<Misfit, 'rms'> | undefined {
  const picks = Array.from(times).flatMap((time, pick) => {
    const place = time / interval;
    const before = prediction[Math.floor(place)];
    const after = prediction[Math.ceil(place)];
    if (before === undefined || after === undefined) return [];
    return { time, picked: values[pick], predicted: before + (place % 1) * (after - before) };
  });
  return picks.sort(worstFirst)[0];
}

/** Leaves a control out and predicts it, with any method. The gridder's scale must be 1. */
export function misfitAt(gridder: Gridder, control: number, interval: number): Misfit & { radius: number } {
  const { li, di, sampleCount, read, samples: stored } = gridder.controls;
  const picked = new Float32Array(sampleCount);
  read(control, picked);
  const { samples, radius } = gridder.at(li[control], di[control], control);
  // Where a function is merely held beyond its last pick, a difference is no sign of a slip.
  const pick = stored.kind === 'picks' ? worstPick(picksOf(stored, control), samples, interval) : undefined;
  return { ...misfitOf(picked, samples, interval), ...pick, radius };
}

/** At most `limit` controls, evenly spread. Neighbours follow each other, so that what was loaded for one serves the next. */
export function trialControls({ li, di }: ControlPositions, limit: number): number[] {
  return spreadOver(li.length, limit).sort((a, b) => li[a] - li[b] || di[a] - di[b]);
}

/** A mistyped pick spoils few samples, so the largest difference finds it better than the RMS does. */
export function worstFirst(a: Omit<Misfit, 'rms'>, b: Omit<Misfit, 'rms'>): number {
  return Math.abs(b.picked - b.predicted) - Math.abs(a.picked - a.predicted);
}

export function overallRms(misfits: readonly Misfit[]): number {
  return Math.sqrt(misfits.reduce((sum, { rms }) => sum + rms * rms, 0) / misfits.length);
}
