// The interpolation written plainly, in float64 and with every control looked at. The fast path is held to this.
import { distance } from '../../core/grid';
import type { Controls, Weights } from '../../core/kernel';
import { checkWeights } from '../../kernels/weights/weigher';
import { findShares, GROWTH, type RadiusSearch, type Weighting } from '../../kernels/weights/weightings';
import { openControls } from './controls';
import { boundsOf, fitInterpolator, isLayered, type GriddingJob } from './gridder';
import { LayeredSum } from './layered-sum';
import { measuredControls, measuredDi } from './stations';

function radiusFor(distances: Float64Array, { radius, minimumControls }: RadiusSearch): number {
  if (distances.some((each) => each < radius)) return radius;
  const needed = distances.toSorted()[Math.min(minimumControls, distances.length) - 1];
  let grown = radius;
  while (grown <= needed) grown *= GROWTH;
  return grown;
}

/** Fills `trace` for the cell at `li`, `di`, and returns the radius that was used. */
export type PlainGridder = (li: number, di: number, trace: Float32Array) => number;

function plainWeights(
  controls: Controls,
  weighting: Weighting,
): (li: number, di: number) => Weights & { radius: number } {
  const ids = Uint32Array.from(controls.li, (_, control) => control);
  const distances = new Float64Array(ids.length);
  const weights = new Float64Array(ids.length);
  return (li, di) => {
    for (const i of ids) distances[i] = distance(controls, controls.li[i] - li, controls.di[i] - di);
    const radius = radiusFor(distances, weighting);
    findShares(weighting, radius, distances, ids.length, weights);
    return { controls: ids, weights, radius };
  };
}

/** Fills `trace` with the weighted sum of some controls, along any layers, within the bounds, and scaled. */
export function plainSum(job: GriddingJob): (li: number, di: number, found: Weights, trace: Float32Array) => void {
  const { kernel, scale } = job.method;
  const controls = openControls(job.controls, job.grid);
  const layered = isLayered(job.method) ? new LayeredSum(controls, job.method, true) : undefined;
  const { low, high } = boundsOf(job) ?? { low: -Infinity, high: Infinity };
  const values = new Float32Array(controls.sampleCount);
  const sum = new Float64Array(controls.sampleCount);
  return (li, di, found, trace) => {
    checkWeights(found, controls.li.length, kernel.name);
    const weights = Array.from(found.weights).filter((weight) => weight !== 0);
    const used = Array.from(found.controls).filter((_, n) => found.weights[n] !== 0);
    if (layered) sum.set(layered.at(li, di, used, weights));
    else {
      sum.fill(0);
      used.forEach((control, n) => {
        controls.read(control, values);
        for (let sample = 0; sample < sum.length; sample++) sum[sample] += weights[n] * values[sample];
      });
    }
    for (let sample = 0; sample < sum.length; sample++)
      trace[sample] = scale * Math.min(high, Math.max(low, sum[sample]));
  };
}

export function plainGridder(job: GriddingJob): PlainGridder {
  const { kernel } = job.method;
  const { stations } = job.controls;
  const controls = openControls(job.controls, job.grid);
  const weighed =
    kernel.role === 'weighting'
      ? plainWeights(measuredControls(stations, controls), { ...job.method, kernel })
      : undefined;
  const fitted = weighed ? undefined : fitInterpolator(job, controls);
  const sum = plainSum(job);
  return (li, di, trace) => {
    const along = measuredDi(stations, di);
    const near = weighed?.(li, along);
    sum(li, di, near ?? (fitted?.weightsAt(along * controls.cellX, li * controls.cellY, -1) as Weights), trace);
    return near?.radius ?? 0;
  };
}
