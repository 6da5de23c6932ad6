// Takes one trace to the other domain, given the interval velocities at its place.
import { judgeVelocity } from '../../core/velocity-rule';
import { Layers } from '../../geophysics/velocity/layers';
import { TimeDepth, type Datum, type LayerAxis } from '../../geophysics/velocity/time-depth';
import { Stretcher } from '../../kernels/resampling/stretcher';
import { traceTask } from '../../services/trace-task';

/** How values are found between the samples: by sinc, as layers whose travel time is kept, or on straight lines. */
export type Treatment = 'amplitudes' | 'layers' | 'smooth';

export interface StretchSetup {
  input: LayerAxis;
  output: LayerAxis;
  velocity: LayerAxis;
  datum: Datum;
  treatment: Treatment;
}

interface Stretching {
  /** Where the output's samples lie among the input's. */
  positions: Float64Array;
  apply(before: Float32Array, after: Float32Array): void;
}

/** Zeros and nulls are gaps between the velocities, and the first and the last are held. */
function velocityStretching({ input, output, treatment }: StretchSetup): Stretching {
  const positions = new Float64Array(output.count);
  const bases = new Float64Array(output.count);
  const [samples, values] = [0, 1].map(() => new Float64Array(input.count));
  const layers = new Layers();
  return {
    positions,
    apply(before, after) {
      // Layers count from 0, so all is moved down until the first output sample's own layer starts there.
      const shift = Math.max(1, (positions[1] ?? positions[0] + 1) - 2 * positions[0]);
      let count = 0;
      for (let sample = 0; sample < before.length; sample++) {
        if (judgeVelocity(before[sample]) !== 'velocity') continue;
        samples[count] = sample + shift;
        values[count++] = before[sample];
      }
      for (let j = 0; j < bases.length; j++) bases[j] = positions[j] + shift;
      if (count === 0) after.fill(0);
      else if (treatment === 'smooth') interpolate(samples.subarray(0, count), values, bases, after);
      else {
        layers.fit(samples, values, count, { type: 'int', domain: input.domain });
        layers.block(input.domain, bases, after);
      }
    },
  };
}

function interpolate(knots: Float64Array, values: Float64Array, places: Float64Array, into: Float32Array): void {
  for (let j = 0, next = 0; j < into.length; j++) {
    while (next < knots.length && knots[next] < places[j]) next++;
    const [above, below] = [Math.max(0, next - 1), Math.min(next, knots.length - 1)];
    const share = above === below ? 0 : (places[j] - knots[above]) / (knots[below] - knots[above]);
    into[j] = values[above] + share * (values[below] - values[above]);
  }
}

function isSame(one: Float32Array, other: Float32Array): boolean {
  for (let at = one.length - 1; at >= 0; at--) if (one[at] !== other[at]) return false;
  return true;
}

/** It counts the traces that run past an end of the output. */
export default traceTask('stretch', (setup: StretchSetup) => {
  const { input, output, velocity, datum, treatment } = setup;
  const relation = new TimeDepth(velocity, datum);
  const stretching = treatment === 'amplitudes' ? new Stretcher(input.count, output.count) : velocityStretching(setup);
  const { positions } = stretching;
  // The traces of a gather share a place, and so their positions.
  const planned = { start: NaN, velocities: new Float32Array(velocity.count) };
  return (before, after, velocities, start) => {
    if (start !== planned.start || !isSame(velocities, planned.velocities)) {
      planned.start = start;
      planned.velocities.set(velocities);
      relation.load(velocities);
      relation.locate(output, start, input.step, positions);
    }
    stretching.apply(before, after);
    return positions[0] > 1 || positions[output.count - 1] < input.count - 2;
  };
});
