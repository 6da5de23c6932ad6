import type { Resampling } from '../../core/kernel';
import { INTERPOLATORS } from '../../kernels/resampling/interpolators';
import { resampler } from '../../kernels/resampling/resampler';
import { traceTask } from '../../services/trace-task';

export interface ResamplingSetup {
  /** Its place among the built-in kernels. */
  kernel: number;
  resampling: Resampling;
  antiAlias: boolean;
}

export default traceTask('resampling', ({ kernel, resampling, antiAlias }: ResamplingSetup) =>
  resampler(INTERPOLATORS[kernel], resampling, antiAlias),
);
