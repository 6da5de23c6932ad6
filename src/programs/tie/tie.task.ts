// Ties one trace, given its interval velocities and its place.
import { METRES, type VelocityType } from '../../core/axis';
import { judgeVelocity } from '../../core/velocity-rule';
import { Conversion } from '../../geophysics/velocity/conversion';
import { Column, type ColumnFrame } from '../../geophysics/wells/column';
import { Correction, type Kriged } from '../../geophysics/wells/correction';
import { traceTask } from '../../services/trace-task';

export interface TieSetup {
  frame: ColumnFrame;
  type: VelocityType;
  parts: Kriged[];
  /** A trace's x and y follow its velocities, and are counted from here so that 32 bits hold them. */
  origin: [x: number, y: number];
}

const isVelocity = (value: number): boolean => judgeVelocity(value) === 'velocity';

/** It counts the traces in which a velocity was held at a bound. */
export default traceTask('tie', ({ frame, type, parts, origin }: TieSetup) => {
  const { start, step, count, domain } = frame.axis;
  const metres = METRES[frame.lengthUnit];
  const column = new Column(frame);
  const correction = new Correction(parts);
  const conversion = new Conversion({ type: 'int', domain }, { type, domain });
  const positions = Float64Array.from({ length: count }, (_, sample) => start + sample * step);
  const layers = new Float32Array(count);
  return (before, after, side) => {
    if (!before.some(isVelocity)) return void after.fill(0);
    const [x, y] = origin.map((from, axis) => metres * (from + side[count + axis]) || 0);
    const held = column.tie(side.subarray(0, count), x, y, correction, conversion.changes ? layers : after);
    if (!conversion.changes) return held;
    conversion.load(positions, layers);
    conversion.sample({ start, interval: step }, after);
    return held;
  };
});
