// Fills cells with the weighted sums of the controls, on one thread.
import { cellCount, indexAt, type CellGrid, type LineRange } from '../../core/grid';
import { silentHost, type Messages } from '../../core/host';
import type { ControlPositions, Controls, Interpolator, InterpolatorKernel, WeightingKernel } from '../../core/kernel';
import { LANES } from '../../kernels/sums/terms';
import { WeightedSum, type SumFraming } from '../../kernels/sums/weighted-sum';
import { indexControls, type CellRun } from '../../kernels/weights/neighbourhood';
import { asInterpolator, cellWeigher, type CellWeigher } from '../../kernels/weights/weigher';
import type { Weighting } from '../../kernels/weights/weightings';
import { openControls, type StoredControls } from './controls';

export interface GriddingMethod extends Omit<Weighting, 'kernel'> {
  kernel: WeightingKernel | InterpolatorKernel;
  /** 0 for an interpolator that was given none. */
  radius: number;
}

/** All that gridding needs. Apart from its kernel and messages, it can be handed to a thread. */
export interface GriddingJob {
  controls: StoredControls;
  index: ArrayBufferLike;
  grid: CellGrid;
  /** Where each output trace lies, if they are not the grid's cells in order. Line numbers need not be whole. */
  places?: ControlPositions;
  method: GriddingMethod;
  /** Hears what a kernel has to say of its fit. */
  messages?: Messages;
  /** Plain JavaScript gives the same traces as WebAssembly. */
  plain?: boolean;
}

export function createJob(controls: StoredControls, grid: CellGrid, method: GriddingMethod): GriddingJob {
  return { controls, index: indexControls(controls), grid, method };
}

export function fitInterpolator(
  { method, index, plain, messages = silentHost }: GriddingJob,
  controls: Controls,
): Interpolator {
  const { kernel, scale, radius, exponent, minimumControls } = method;
  const interpolator = kernel.role === 'weighting' ? asInterpolator(kernel, { index, scale, plain }) : kernel;
  const [warn, note] = [messages.warn, messages.note].map((say) => say.bind(messages));
  return interpolator.fit(controls, { radius: radius || undefined, exponent, minimumControls, warn, note });
}

// The fast path on one thread: weights for a few cells at a time, then their weighted sums.

/** An output trace: the header, the samples, then any trailer. */
export interface TraceForm extends SumFraming {
  trailer: Uint8Array;
}

export interface GriddingTally {
  grownCells: number;
  largestRadius: number;
  /** The time taken, in multiply-adds. */
  work: number;
}

export const emptyTally = (): GriddingTally => ({ grownCells: 0, largestRadius: 0, work: 0 });

export const BARE: TraceForm = { header: new Uint8Array(0), trailer: new Uint8Array(0), swap: false };

/**
 * Sets `run` to the cells that are summed together with this one, and returns its place among them. Cells are grouped
 * by their place in the output, so no sum depends on how the job was divided.
 */
function runAround({ grid, places }: GriddingJob, cell: number, run: CellRun): number {
  if (!places) {
    const line = Math.floor(cell / grid.di.count);
    const column = cell - line * grid.di.count;
    const start = column - (column % LANES);
    run.li = indexAt(grid.li, line);
    run.di = indexAt(grid.di, start);
    run.count = Math.min(LANES, grid.di.count - start);
    return column - start;
  }
  const { li, di } = places;
  const start = cell - (cell % LANES);
  const step = di[start + 1] - di[start];
  let even = step > 0;
  for (let lane = 1; lane < LANES; lane++)
    even &&= li[start + lane] === li[start] && di[start + lane] === di[start] + lane * step;
  const first = even ? start : cell;
  run.li = li[first];
  run.di = di[first];
  run.step = even ? step : 0;
  run.count = even ? LANES : 1;
  return cell - first;
}

export class Gridder {
  readonly #sum: WeightedSum;
  readonly #controls: Controls;
  #weigher: CellWeigher;

  constructor(
    private job: GriddingJob,
    private readonly form: TraceForm = BARE,
  ) {
    this.#controls = openControls(job.controls, job.grid);
    const { li, sampleCount, read } = this.#controls;
    this.#sum = new WeightedSum({ count: li.length, length: sampleCount, read }, form, job.plain);
    this.#weigher = this.#fit();
  }

  get simd(): boolean {
    return this.#sum.simd;
  }

  /** Goes on with another method, keeping the controls that are loaded. */
  refit(method: GriddingMethod): void {
    this.job = { ...this.job, method };
    this.#weigher = this.#fit();
  }

  #fit(): CellWeigher {
    const { kernel, scale } = this.job.method;
    return cellWeigher(fitInterpolator(this.job, this.#controls), this.#controls, kernel.name, scale);
  }

  /** The samples at any place, valid until the next call, and the radius that they used. */
  at(li: number, di: number, leaveOut?: number): { samples: Float32Array; radius: number } {
    this.#sum.add(this.#weigher.weigh({ li, di, step: 0, count: 1 }, leaveOut));
    return { samples: this.#sum.sums[0], radius: this.#weigher.radii[0] };
  }

  /** Puts the whole traces of `count` cells of the grid in `target`, and perhaps their radii in `radii`. */
  fill(first: number, count: number, target: Uint8Array, radii?: Float64Array): GriddingTally {
    const { grid, method } = this.job;
    const sum = this.#sum;
    const weigher = this.#weigher;
    const { trailer } = this.form;
    const stride = sum.framed[0].length + trailer.length;
    const tally = emptyTally();
    const cells: CellRun = { li: 0, di: 0, step: grid.di.step, count: 0 };
    sum.work = weigher.work = 0;
    for (let done = 0; done < count;) {
      const start = runAround(this.job, first + done, cells);
      sum.add(weigher.weigh(cells));
      for (let lane = start; lane < cells.count && done < count; lane++, done++) {
        target.set(sum.framed[lane], done * stride);
        if (trailer.length > 0) target.set(trailer, (done + 1) * stride - trailer.length);
        const radius = weigher.radii[lane];
        if (radii) radii[done] = radius;
        if (radius > method.radius) tally.grownCells++;
        if (radius > tally.largestRadius) tally.largestRadius = radius;
      }
    }
    tally.work = sum.work + weigher.work;
    return tally;
  }
}

// One time or depth of the cube, worked out apart from the output, for a picture.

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
  const { li, di, sampleCount, read } = openControls(job.controls, job.grid);
  const trace = new Float32Array(sampleCount);
  const picked = Float32Array.from(li, (_, control) => (read(control, trace), trace[sample]));
  const grid = { ...job.grid, li: coarsened(job.grid.li, limit), di: coarsened(job.grid.di, limit) };
  const values = new Float32Array(cellCount(grid));
  const radii = new Float64Array(cellCount(grid));
  // An interpolator may learn from the samples, so it is fitted to all of them and not to this slice alone.
  const { kernel } = job.method;
  const fit = (): Interpolator => fitInterpolator(job, openControls(job.controls, job.grid));
  const gridder = new Gridder({
    ...job,
    grid,
    method: { ...job.method, kernel: kernel.role === 'weighting' ? kernel : { ...kernel, fit } },
    controls: { li, di, sampleCount: 1, samples: { kind: 'memory', values: picked } },
  });
  gridder.fill(0, values.length, new Uint8Array(values.buffer), radii);
  return { grid, values, radii, controlValues: picked.map((value) => job.method.scale * value) };
}
