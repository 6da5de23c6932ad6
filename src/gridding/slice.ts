// One time or depth of the cube, worked out apart from the output, for a picture.
import { cellCount, type LineRange, type CellGrid } from '../velocity/grid';
import { Gridder } from './gridder';
import type { GriddingJob } from './job';
import { openControls } from './stored-controls';

export interface Slice {
  /** The job's grid, or every n-th line and trace of it. */
  grid: CellGrid;
  /** For each cell of `grid`, line after line. */
  values: Float32Array;
  /** Above the job's radius where it had to grow. */
  radii: Float64Array;
  /** Each control's own value, scaled like the cells'. */
  controlValues: Float32Array;
}

function coarsened({ first, step, count }: LineRange, limit: number): LineRange {
  const every = Math.ceil(count / limit);
  return { first, step: step * every, count: Math.ceil(count / every) };
}

/** `sample` counts from 0. The slice has at most `limit` cells each way. */
export function sliceOf(job: GriddingJob, sample: number, limit: number): Slice {
  const { li, di, sampleCount, read } = openControls(job.controls);
  const trace = new Float32Array(sampleCount);
  const picked = Float32Array.from(li, (_, control) => (read(control, trace), trace[sample]));
  const grid = { ...job.grid, li: coarsened(job.grid.li, limit), di: coarsened(job.grid.di, limit) };
  const [values, radii] = [new Float32Array(cellCount(grid)), new Float64Array(cellCount(grid))];
  const gridder = new Gridder({
    ...job,
    grid,
    controls: { li, di, sampleCount: 1, samples: { kind: 'memory', values: picked } },
  });
  gridder.fill(0, values.length, new Uint8Array(values.buffer), radii);
  return { grid, values, radii, controlValues: picked.map((value) => job.weighting.scale * value) };
}
