// Fills runs of cells, on any thread.
import type { Task, Work } from '../../core/task';
import {
  Gridder,
  type GriddingJob,
  type GriddingMethod,
  type GriddingTally,
  type TraceForm,
} from '../../geophysics/gridding/gridder';
import { GRIDDING_KERNELS } from '../../kernels/gridding-kernels';

export interface GriddingSetup {
  job: Omit<GriddingJob, 'method' | 'messages'>;
  method: Omit<GriddingMethod, 'kernel'>;
  /** Its place among the built-in kernels. */
  kernel: number;
  form: TraceForm;
}

/** Successive cells. */
export interface Cells {
  first: number;
  count: number;
}

export const filling =
  (gridder: Gridder): Work<Cells, GriddingTally> =>
  ({ first, count }, buffer) =>
    gridder.fill(first, count, new Uint8Array(buffer));

const gridding: Task<GriddingSetup, Cells, GriddingTally> = {
  name: 'gridding',
  prepare: ({ job, method, kernel, form }) =>
    filling(new Gridder({ ...job, method: { ...method, kernel: GRIDDING_KERNELS[kernel] } }, form)),
};

export default gridding;
