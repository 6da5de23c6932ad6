// The standard error of an interpolator. Its variance gives the pattern, and the misfits of controls that are left out
// give the size at each sample. No covariance is right at every distance, so that size is measured at several counts.
import { silentHost } from '../../core/host';
import type { Controls, Interpolator } from '../../core/kernel';
import { openControls } from './controls';
import { fitInterpolator, Gridder, type GriddingJob } from './gridder';
import { holdOuts } from './hold-outs';
import { trialControls } from './misfit';
import { plainSum, type PlainGridder } from './reference';
import { measuredControls, measuredDi } from './stations';

const TRIAL_CONTROLS = 1000;
/** Predictions are classed by their variances, in steps of this ratio. A class with fewer is too small to judge by. */
const CLASS = { ratio: 3, fewest: 30 };

type Convert = (gridded: Float32Array, samples: Float32Array) => void;

/** A control, and what others give at its place. */
interface Prediction {
  control: number;
  variance: number;
  samples: Float32Array;
}

/** Around this variance, the error at each sample is its root times `sizes`. */
interface ErrorScale {
  variance: number;
  sizes: Float64Array;
}

function* withoutEach(
  job: GriddingJob,
  { li, di, cellX, cellY }: Controls,
  fitted: Interpolator,
): Generator<Prediction> {
  const gridder = new Gridder(job);
  for (const control of trialControls({ li, di }, TRIAL_CONTROLS)) {
    const x = measuredDi(job.controls.stations, di[control]) * cellX;
    const variance = fitted.varianceAt?.(x, li[control] * cellY, control) ?? 0;
    yield { control, variance, samples: gridder.at(li[control], di[control], control).samples };
  }
}

function* withoutNeighbours(job: GriddingJob, controls: Controls): Generator<Prediction> {
  const { li, di, cellX, cellY } = controls;
  const sum = plainSum(job);
  const samples = new Float32Array(controls.sampleCount);
  const along = measuredControls(job.controls.stations, controls).di;
  for (const { predicted, kept } of holdOuts({ x: along.map((at) => at * cellX), y: li.map((at) => at * cellY) })) {
    const rest: Controls = {
      ...controls,
      li: Float64Array.from(kept, (control) => li[control]),
      di: Float64Array.from(kept, (control) => di[control]),
      read: (nth, into) => controls.read(kept[nth], into),
    };
    // So few places do not pay for starting WebAssembly.
    const fitted = fitInterpolator({ ...job, messages: silentHost, plain: true }, rest);
    for (const control of predicted) {
      const [x, y] = [along[control] * cellX, li[control] * cellY];
      const found = fitted.weightsAt(x, y, -1);
      sum(li[control], di[control], { ...found, controls: Array.from(found.controls, (nth) => kept[nth]) }, samples);
      yield { control, variance: fitted.varianceAt?.(x, y, -1) ?? 0, samples };
    }
  }
}

/** Gathers the misfits of predictions, each over its variance. */
class Misfits {
  count: number = 0;
  #logVariances: number = 0;
  readonly #squares: Float64Array;
  readonly #counts: Uint32Array;

  constructor(sampleCount: number) {
    this.#squares = new Float64Array(sampleCount);
    this.#counts = new Uint32Array(sampleCount);
  }

  add(picked: Float32Array, predicted: Float32Array, variance: number): void {
    for (let at = 0; at < picked.length; at++) {
      if (!Number.isFinite(picked[at] - predicted[at])) continue;
      this.#squares[at] += (picked[at] - predicted[at]) ** 2 / variance;
      this.#counts[at]++;
    }
    this.#logVariances += Math.log(variance);
    this.count++;
  }

  get scale(): ErrorScale {
    const sizes = this.#squares.map((sum, at) => Math.sqrt(sum / (this.#counts[at] || 1)));
    return { variance: this.count && Math.exp(this.#logVariances / this.count), sizes };
  }
}

/** In rising order of variance: that of single controls, and then any of the wider gaps. */
function errorScales(job: GriddingJob, fitted: Interpolator, sampleCount: number, convert?: Convert): ErrorScale[] {
  const controls = openControls(job.controls, job.grid);
  const trace = new Float32Array(controls.sampleCount);
  const add = ({ control, variance, samples }: Prediction, misfits: Misfits): void => {
    controls.read(control, trace);
    const [picked, predicted] = [trace.map((value) => job.method.scale * value), samples].map((gridded) => {
      if (!convert) return gridded;
      const converted = new Float32Array(sampleCount);
      convert(gridded, converted);
      return converted;
    });
    misfits.add(picked, predicted, variance);
  };
  const single = new Misfits(sampleCount);
  // A repeated control is predicted by its twin, which says nothing of the field.
  for (const prediction of withoutEach(job, controls, fitted)) if (prediction.variance > 0) add(prediction, single);
  const first = single.scale;

  const classes = new Map<number, Misfits>();
  for (const prediction of withoutNeighbours(job, controls)) {
    if (!(prediction.variance > CLASS.ratio * first.variance)) continue;
    const key = Math.floor(Math.log(prediction.variance) / Math.log(CLASS.ratio));
    const misfits = classes.get(key) ?? new Misfits(sampleCount);
    classes.set(key, misfits);
    add(prediction, misfits);
  }
  const wider = [...classes.values()].filter(({ count }) => count >= CLASS.fewest).map(({ scale }) => scale);
  wider.sort((a, b) => a.variance - b.variance);
  return single.count === 0 && wider.length > 0 ? wider : [first, ...wider];
}

/** Fills traces with errors. `convert` makes the output's `sampleCount` samples of the gridded ones, or NaN. */
export function standardErrors(job: GriddingJob, sampleCount: number, convert?: Convert): PlainGridder {
  const { stations } = job.controls;
  const { cellX, cellY } = job.grid;
  const fitted = fitInterpolator(job, openControls(job.controls, job.grid));
  const scales = errorScales(job, fitted, sampleCount, convert);
  return (line, column, errors) => {
    const variance = fitted.varianceAt?.(measuredDi(stations, column) * cellX, line * cellY, -1) ?? 0;
    const upper = scales.find((scale) => scale.variance > variance) ?? scales[scales.length - 1];
    const lower = scales.findLast((scale) => scale.variance <= variance) ?? scales[0];
    const share = upper === lower ? 0 : Math.log(variance / lower.variance) / Math.log(upper.variance / lower.variance);
    const factor = Math.sqrt(variance);
    for (let at = 0; at < sampleCount; at++)
      errors[at] = factor * (lower.sizes[at] + share * (upper.sizes[at] - lower.sizes[at]));
    return 0;
  };
}
