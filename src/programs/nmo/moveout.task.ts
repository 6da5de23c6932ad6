import { Moveout, type MoveoutSetup } from '../../geophysics/stacking/moveout';
import { traceTask } from '../../services/trace-task';

/** A trace's own numbers are its offset, its static, and then its velocities. */
export const BEFORE_VELOCITIES = 2;

export default traceTask('moveout', ({ inverse, ...setup }: MoveoutSetup & { inverse: boolean }) => {
  const moveout = new Moveout(setup);
  return (before, after, side, start) => {
    moveout.load(side.subarray(BEFORE_VELOCITIES), start);
    moveout[inverse ? 'remove' : 'apply'](before, after, start, side[0], side[1]);
  };
});
