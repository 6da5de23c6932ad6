// What is done to each trace after it has been gridded: its bounds, and perhaps its change of domain.
import { UspError } from '../../core/errors';
import { Conversion } from '../../geophysics/velocity/conversion';
import type { CubeOutput } from './cube';
import type { SteppedAxis } from './output-axis';

export type Finishing = Pick<CubeOutput, 'convert' | 'convertQuietly'>;
type Step = (from: Float32Array, to: Float32Array) => void;

/** Kriging can overshoot the controls, and a sum can round past them. */
function bounding({ min, max }: { min: number; max: number }): Step {
  return (from, to) => {
    for (let sample = 0; sample < from.length; sample++) to[sample] = Math.min(max, Math.max(min, from[sample]));
  };
}

/** Takes interval velocities, gridded in the controls' domain, to the output. */
function converting({ from, to, repairs }: Conversion, gridded: SteppedAxis, output: SteppedAxis): Step {
  const last = new Conversion({ type: 'int', domain: from.domain }, to, { clip: repairs.clip });
  const positions = Float64Array.from({ length: gridded.count }, (_, sample) => gridded.start + sample * gridded.step);
  return (values, samples) => {
    if (last.load(positions, values)) samples.fill(NaN);
    else last.sample({ start: output.start, interval: output.step }, samples);
  };
}

/** `gridded` is given where the traces are gridded in another domain than the output's. */
export function finishing(conversion: Conversion, output: SteppedAxis, gridded?: SteppedAxis): Finishing {
  const { clip } = conversion.repairs;
  const convertQuietly = gridded ? converting(conversion, gridded, output) : clip && bounding(clip);
  if (!convertQuietly) return {};
  const convert: CubeOutput['convert'] = (values, cell, samples) => {
    convertQuietly(values, samples);
    if (Number.isNaN(samples[0]))
      throw new UspError(`the gridded interval velocity of trace ${cell + 1} falls to 0 or below`, {
        hint: 'Bound it with @{clip}.',
      });
  };
  return { convert, convertQuietly };
}
