// The standard error of an interpolator: its variance gives the pattern, and the controls' misfits the size at each sample.
import { openControls } from './controls';
import { fitInterpolator, Gridder, type GriddingJob } from './gridder';
import { trialControls } from './misfit';
import type { PlainGridder } from './reference';

const TRIAL_CONTROLS = 1000;

/** Fills traces with errors. `convert` makes the output's `sampleCount` samples of the gridded ones, or NaN. */
export function standardErrors(
  job: GriddingJob,
  sampleCount: number,
  convert?: (gridded: Float32Array, samples: Float32Array) => void,
): PlainGridder {
  const controls = openControls(job.controls, job.grid);
  const { li, di, cellX, cellY } = controls;
  const fitted = fitInterpolator(job, controls);
  const varianceAt = (line: number, column: number, leaveOut: number): number =>
    fitted.varianceAt?.(column * cellX, line * cellY, leaveOut) ?? 0;
  const gridder = new Gridder(job);
  const trace = new Float32Array(controls.sampleCount);
  const squares = new Float64Array(sampleCount);
  const counts = new Uint32Array(sampleCount);
  for (const control of trialControls(controls, TRIAL_CONTROLS)) {
    const variance = varianceAt(li[control], di[control], control);
    // A repeated control is predicted by its twin, which says nothing of the field.
    if (!(variance > 0)) continue;
    controls.read(control, trace);
    const pair = [
      trace.map((value) => job.method.scale * value),
      gridder.at(li[control], di[control], control).samples,
    ];
    const [picked, predicted] = pair.map((gridded) => {
      if (!convert) return gridded;
      const converted = new Float32Array(sampleCount);
      convert(gridded, converted);
      return converted;
    });
    for (let at = 0; at < sampleCount; at++) {
      if (!Number.isFinite(picked[at] - predicted[at])) continue;
      squares[at] += (picked[at] - predicted[at]) ** 2 / variance;
      counts[at]++;
    }
  }
  const sizes = squares.map((sum, at) => Math.sqrt(sum / Math.max(1, counts[at])));
  return (line, column, errors) => {
    const factor = Math.sqrt(varianceAt(line, column, -1));
    for (let at = 0; at < sampleCount; at++) errors[at] = factor * sizes[at];
    return 0;
  };
}
