// The water at the top of a trace of velocities.
import { METRES, type LengthUnit } from '../../core/axis';

/** The speed of sound in fresh and sea water lies between these, in m/s. */
export const SLOWEST_WATER = 1400;
export const FASTEST_WATER = 1560;
/** Velocities that differ by this share are the same, whatever kind of float they have been through. */
export const SAME = 1e-5;

/** The first sample below the water. Constant water ends where the velocity changes, and graded water where it is no longer water's. */
export function seaFloor(values: Float32Array, lengthUnit: LengthUnit | undefined, graded: boolean = false): number {
  let top = 0;
  while (top < values.length && values[top] === 0) top++;
  const surface = values[top];
  // Many files in metres are marked as feet, which is the default; but in metres 4800 is salt, not water.
  const scale = [1, 1e-3, ...(lengthUnit === 'm' ? [] : [1 / METRES.ft])].find(
    (each) => surface >= SLOWEST_WATER * each && surface <= FASTEST_WATER * each,
  );
  if (scale === undefined) return 0;
  const constant = !graded && Math.abs(values[top + 1] - surface) <= SAME * surface;
  const least = constant ? surface * (1 - SAME) : SLOWEST_WATER * scale;
  const most = constant ? surface * (1 + SAME) : FASTEST_WATER * scale;
  let floor = top + 1;
  while (values[floor] >= least && values[floor] <= most) floor++;
  return floor;
}
