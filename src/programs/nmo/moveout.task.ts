import { Moveout, type MoveoutSetup } from '../../geophysics/stacking/moveout';
import { traceTask } from '../../services/trace-task';

/** A trace's own numbers: its offset, or NaN if it is to be left as it is; its static; and a velocity for each sample. */
export const SIDE = { offset: 0, static: 1, velocities: 2 };

export default traceTask('moveout', ({ inverse, ...setup }: MoveoutSetup & { inverse: boolean }) => {
  const moveout = new Moveout(setup);
  return (before, after, side, start) => {
    if (Number.isNaN(side[SIDE.offset])) return after.set(before);
    moveout.load(side.subarray(SIDE.velocities), setup.velocity.start);
    moveout[inverse ? 'remove' : 'apply'](before, after, start, side[SIDE.offset], side[SIDE.static]);
  };
});
