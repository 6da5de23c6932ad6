// The interpolation written plainly, in float64 and with every control looked at. The fast path is held to this.
import { distance, type CellSize } from '../../core/grid';
import { findShares, GROWTH, type RadiusSearch, type Weighting } from '../../kernels/weights/weightings';
import type { Controls } from './controls';

function radiusFor(distances: Float64Array, { radius, minimumControls }: RadiusSearch): number {
  if (distances.some((each) => each < radius)) return radius;
  const needed = distances.toSorted()[Math.min(minimumControls, distances.length) - 1];
  let grown = radius;
  while (grown <= needed) grown *= GROWTH;
  return grown;
}

/** Fills `trace` for the cell at `li`, `di`, and returns the radius that was used. */
export type PlainGridder = (li: number, di: number, trace: Float32Array) => number;

export function plainGridder(controls: Controls, spacing: CellSize, weighting: Weighting): PlainGridder {
  const count = controls.li.length;
  const [distances, shares] = [new Float64Array(count), new Float64Array(count)];
  const values = new Float32Array(controls.sampleCount);
  const sum = new Float64Array(controls.sampleCount);

  return (li, di, trace) => {
    for (let i = 0; i < count; i++) distances[i] = distance(spacing, controls.li[i] - li, controls.di[i] - di);
    const radius = radiusFor(distances, weighting);
    findShares(weighting, radius, distances, count, shares);
    sum.fill(0);
    for (let i = 0; i < count; i++) {
      if (shares[i] === 0) continue;
      controls.read(i, values);
      for (let sample = 0; sample < sum.length; sample++) sum[sample] += shares[i] * values[sample];
    }
    for (let sample = 0; sample < sum.length; sample++) trace[sample] = weighting.scale * sum[sample];
    return radius;
  };
}
