// Resamples interval velocities so that their travel time and depth are kept.
import type { Domain } from '../../core/axis';
import type { Resampling } from '../../core/kernel';
import { judgeVelocity } from '../../core/velocity-rule';
import { Layers, MOST_DRIFT } from '../../geophysics/velocity/layers';

type Resample = (input: Float32Array, output: Float32Array) => void;

/** Whether the sums of velocity in time, or of slowness in depth, part from those of the blocked trace. */
function drifts(domain: Domain, interpolated: Float32Array, blocked: Float32Array): boolean {
  const inTime = domain === 'time';
  let whole = 0;
  let drift = 0;
  let worst = 0;
  for (let j = 1; j < blocked.length; j++) {
    if (judgeVelocity(blocked[j]) !== 'velocity' || !(interpolated[j] > 0)) continue;
    const exact = inTime ? blocked[j] : 1 / blocked[j];
    whole += exact;
    drift += (inTime ? interpolated[j] : 1 / interpolated[j]) - exact;
    worst = Math.max(worst, Math.abs(drift));
  }
  return worst > MOST_DRIFT * whole;
}

/** A longer step is always blocked. For a shorter one, `interpolate` serves unless it loses the travel time. */
export function blocking(
  domain: Domain,
  { inputCount, outputCount, step }: Resampling,
  interpolate: Resample,
): Resample {
  // Positions are in input samples, since blocking does not depend on their unit.
  const bases = Float64Array.from({ length: outputCount }, (_, j) => j * step);
  const owners = Uint32Array.from(bases, (base) => Math.min(inputCount - 1, Math.ceil(base - 1e-9)));
  const [positions, values] = [0, 1].map(() => new Float64Array(inputCount));
  const blocked = new Float32Array(outputCount);
  const layers = new Layers();
  const block: Resample = (input, output) => {
    let count = 0;
    for (let sample = 0; sample < inputCount; sample++) {
      if (judgeVelocity(input[sample]) !== 'velocity') continue;
      positions[count] = sample;
      values[count++] = input[sample];
    }
    if (count > 0) {
      layers.fit(positions, values, count, { type: 'int', domain });
      layers.block(domain, bases, output);
    }
    // A gap stays a gap.
    for (let j = 0; count < inputCount && j < outputCount; j++)
      if (judgeVelocity(input[owners[j]]) !== 'velocity') output[j] = input[owners[j]];
  };
  if (step > 1) return block;
  return (input, output) => {
    block(input, blocked);
    interpolate(input, output);
    if (drifts(domain, output, blocked)) output.set(blocked);
  };
}
