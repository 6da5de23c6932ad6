// Settles, by leaving each control out in turn, what a horizon itself does not say: how far from it the layers follow
// it, and whether its steps of one sample are real.
import { sharedFloats } from '../../core/bytes';
import { rangeOf } from '../../core/numbers';
import { Gridder, type GriddingJob } from './gridder';
import type { GriddedHorizon } from './horizons';
import { misfitAt, overallRms, trialControls } from './misfit';

type Horizons = readonly GriddedHorizon[];

const TRIAL_CONTROLS = 100;
/** With fewer controls, the misfits are too few to judge by. */
const FEWEST_CONTROLS = 8;
/** A change must bring the misfit below this part of what it was. */
const WORTHWHILE = 0.995;
/** As parts of the trace: how far beyond the outer horizons their influence may end. */
const REACHES = [0.3, 0.15, 0.07, 0.03];
const SMOOTHINGS = 20;

/** A horizon that was picked to whole samples, smoothed as far as half a sample allows. */
function unstepped(horizon: GriddedHorizon): GriddedHorizon {
  const { values: picked, rows, columns } = horizon;
  const whole = picked.reduce((count, value) => count + Number(Math.abs(value - Math.round(value)) < 1e-3), 0);
  if (whole < picked.length / 2) return horizon;
  const values = sharedFloats(picked.length);
  values.set(picked);
  for (let pass = 0; pass < SMOOTHINGS; pass++) {
    for (let at = 0; at < values.length; at++) {
      const column = at % columns;
      const beside = values[column > 0 ? at - 1 : at] + values[column < columns - 1 ? at + 1 : at];
      const across = values[at >= columns ? at - columns : at] + values[at < (rows - 1) * columns ? at + columns : at];
      values[at] = Math.max(picked[at] - 0.5, Math.min(picked[at] + 0.5, (beside + across) / 4));
    }
  }
  return { ...horizon, values };
}

/** Nothing is moved at a level horizon, so one ends the influence of its neighbour. */
function level(like: GriddedHorizon, sample: number): GriddedHorizon {
  return { ...like, rows: 1, columns: 1, values: Float32Array.of(sample) };
}

export interface HorizonChoice {
  horizons: Horizons;
  /** The RMS misfit with them, over that with none; absent with too few controls. */
  ratio?: number;
}

/** The job's method must be tuned. */
export function chooseHorizons(job: GriddingJob, given: Horizons): HorizonChoice {
  if (job.controls.li.length < FEWEST_CONTROLS) return { horizons: given };
  const gridder = new Gridder({ ...job, method: { ...job.method, scale: 1, horizons: undefined } });
  const chosen = trialControls(job.controls, TRIAL_CONTROLS);
  const misfit = (horizons?: Horizons): number => {
    gridder.relayer({ horizons });
    return overallRms(chosen.map((control) => misfitAt(gridder, control, 1)));
  };
  let best = { horizons: given, misfit: misfit(given) };
  const offer = (candidates: readonly Horizons[]): void => {
    for (const horizons of candidates) {
      const found = misfit(horizons);
      if (found < WORTHWHILE * best.misfit) best = { horizons, misfit: found };
    }
  };
  const smoothed = given.map(unstepped);
  if (smoothed.some((horizon, n) => horizon !== given[n])) offer([smoothed]);

  const reaches = REACHES.map((part) => part * job.controls.sampleCount);
  const [top] = best.horizons;
  const { min, max } = rangeOf(top.values);
  // A copy of the top horizon above the first sample makes the top layer shift instead of stretch.
  const lifted = { ...top, values: sharedFloats(top.values.length) };
  top.values.forEach((value, at) => (lifted.values[at] = value - max - 1));
  const caps = [lifted, ...reaches.filter((reach) => reach < min).map((reach) => level(top, min - reach))];
  offer(caps.map((cap) => [cap, ...best.horizons]));
  const deepest = rangeOf(given[given.length - 1].values).max;
  offer(reaches.map((reach) => [...best.horizons, level(top, deepest + reach)]));
  return { horizons: best.horizons, ratio: best.misfit / misfit() };
}
