// The fast path on one thread: weights for a few cells at a time, then their weighted sums.
import { WeightedSum, type SumFraming } from '../kernels/blend/blender';
import { LANES } from '../kernels/blend/terms';
import { indexAt } from '../velocity/grid';
import type { Weighting } from '../velocity/weighting';
import type { GriddingJob } from './job';
import { openControls } from './stored-controls';
import type { CellRun } from './strip';
import { Weigher } from './weigher';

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

const BARE: TraceForm = { header: new Uint8Array(0), trailer: new Uint8Array(0), swap: false };

export class Gridder {
  readonly #sum: WeightedSum;
  #weigher: Weigher;

  constructor(
    private job: GriddingJob,
    private readonly form: TraceForm = BARE,
  ) {
    const { li, sampleCount, read } = openControls(job.controls);
    this.#sum = new WeightedSum({ count: li.length, length: sampleCount, read }, form, job.code?.blend);
    this.#weigher = new Weigher(job);
  }

  get simd(): boolean {
    return this.#sum.simd;
  }

  /** Goes on with another weighting, keeping the controls that are loaded. */
  reweight(weighting: Weighting): void {
    this.#weigher = new Weigher((this.job = { ...this.job, weighting }));
  }

  /** The samples at any place, valid until the next call, and the radius that they used. */
  at(li: number, di: number, leaveOut?: number): { samples: Float32Array; radius: number } {
    this.#sum.add(this.#weigher.weigh({ li, di, step: 0, count: 1 }, leaveOut));
    return { samples: this.#sum.sums[0], radius: this.#weigher.radii[0] };
  }

  /** Puts the whole traces of `count` cells of the grid in `target`, and perhaps their radii in `radii`. */
  fill(first: number, count: number, target: Uint8Array, radii?: Float64Array): GriddingTally {
    const { grid, weighting } = this.job;
    const [sum, weigher] = [this.#sum, this.#weigher];
    const { trailer } = this.form;
    const stride = sum.framed[0].length + trailer.length;
    const tally = emptyTally();
    const cells: CellRun = { li: 0, di: 0, step: grid.di.step, count: 0 };
    sum.work = weigher.work = 0;
    for (let done = 0; done < count;) {
      const line = Math.floor((first + done) / grid.di.count);
      const column = first + done - line * grid.di.count;
      // Cells are grouped by their place in the line, so no sum depends on how the job was divided.
      const start = column - (column % LANES);
      cells.li = indexAt(grid.li, line);
      cells.di = indexAt(grid.di, start);
      cells.count = Math.min(LANES, grid.di.count - start);
      sum.add(weigher.weigh(cells));
      for (let lane = column - start; lane < cells.count && done < count; lane++, done++) {
        target.set(sum.framed[lane], done * stride);
        if (trailer.length > 0) target.set(trailer, (done + 1) * stride - trailer.length);
        const radius = weigher.radii[lane];
        if (radii) radii[done] = radius;
        if (radius > weighting.radius) tally.grownCells++;
        if (radius > tally.largestRadius) tally.largestRadius = radius;
      }
    }
    tally.work = sum.work + weigher.work;
    return tally;
  }
}
