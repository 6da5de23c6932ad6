import type { Domain } from '../../core/axis';
import type { Resampling } from '../../core/kernel';
import { INTERPOLATORS } from '../../kernels/resampling/interpolators';
import { resampler } from '../../kernels/resampling/resampler';
import { traceTask } from '../../services/trace-task';
import { blocking } from './blocking';

export interface ResamplingSetup {
  /** Its place among the built-in kernels. */
  kernel: number;
  resampling: Resampling;
  antiAlias: boolean;
  /** The domain of interval velocities whose travel time is to be kept. */
  layersIn?: Domain;
}

export default traceTask('resampling', ({ kernel, resampling, antiAlias, layersIn }: ResamplingSetup) => {
  const interpolate = resampler(INTERPOLATORS[kernel], resampling, antiAlias);
  return layersIn ? blocking(layersIn, resampling, interpolate) : interpolate;
});
