// One time or depth of the cube, worked out apart from the output, for a picture.
import { cellCount, linesOfCell, type CellGrid, type LineRange } from '../../core/grid';
import type { Interpolator } from '../../core/kernel';
import { openControls } from './controls';
import { boundsOf, fitInterpolator, Gridder, isLayered, type GriddingJob } from './gridder';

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

/** A slice that takes whole traces has at most this many cells each way. */
const MOST_WHOLE_TRACES = 160;

/**
 * `sample` counts from 0. The slice has at most `limit` cells each way. `finish` gives the output's samples of a trace,
 * where they change after gridding.
 */
export function sliceOf(
  job: GriddingJob,
  sample: number,
  limit: number,
  finish?: (gridded: Float32Array) => Float32Array,
): Slice {
  const { li, di, sampleCount, read } = openControls(job.controls, job.grid);
  const { kernel, scale } = job.method;
  const valueOf = (trace: Float32Array): number => (finish?.(trace) ?? trace)[sample];
  const trace = new Float32Array(sampleCount);
  const picked = Float32Array.from(li, (_, control) => {
    read(control, trace);
    return valueOf(trace);
  });
  const whole = finish !== undefined || isLayered(job.method);
  const most = whole ? Math.min(limit, MOST_WHOLE_TRACES) : limit;
  const grid = { ...job.grid, li: coarsened(job.grid.li, most), di: coarsened(job.grid.di, most) };
  const values = new Float32Array(cellCount(grid));
  const radii = new Float64Array(cellCount(grid));
  const controlValues = picked.map((value) => scale * value);
  if (whole) {
    const gridder = new Gridder(job);
    for (let cell = 0; cell < values.length; cell++) {
      const { samples, radius } = gridder.at(...linesOfCell(grid, cell));
      values[cell] = valueOf(samples);
      radii[cell] = radius;
    }
    return { grid, values, radii, controlValues };
  }
  // An interpolator may learn from the samples, so it is fitted to all of them and not to this slice alone.
  const fit = (): Interpolator => fitInterpolator(job, openControls(job.controls, job.grid));
  const gridder = new Gridder({
    ...job,
    grid,
    method: { ...job.method, bounds: boundsOf(job), kernel: kernel.role === 'weighting' ? kernel : { ...kernel, fit } },
    controls: { li, di, sampleCount: 1, samples: { kind: 'memory', values: picked } },
  });
  gridder.fill(0, values.length, new Uint8Array(values.buffer), radii);
  return { grid, values, radii, controlValues };
}
