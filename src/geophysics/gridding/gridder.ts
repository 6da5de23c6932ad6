// Fills cells with the weighted sums of the controls, on one thread.
import { indexAt, type CellGrid } from '../../core/grid';
import { silentHost, type Messages } from '../../core/host';
import type {
  Band,
  ControlPositions,
  Controls,
  FitSettings,
  Interpolator,
  InterpolatorKernel,
  WeightingKernel,
} from '../../core/kernel';
import { LANES } from '../../kernels/sums/terms';
import { WeightedSum, type SumFraming } from '../../kernels/sums/weighted-sum';
import { indexControls, type CellRun } from '../../kernels/weights/neighbourhood';
import { asInterpolator, cellWeigher, type CellWeigher, type TunedSettings } from '../../kernels/weights/weigher';
import type { Weighting } from '../../kernels/weights/weightings';
import { openControls, type StoredControls } from './controls';
import { LayeredSum, type Layering } from './layered-sum';
import { measuredControls, measuredDi } from './stations';

export interface GriddingMethod extends Omit<Weighting, 'kernel'>, Layering, Pick<FitSettings, 'noise' | 'tuned'> {
  kernel: WeightingKernel | InterpolatorKernel;
  /** 0 for an interpolator that was given none. */
  radius: number;
  /** For a kernel that overshoots, before scaling; worked out from the controls if it is absent. */
  bounds?: Band;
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
  return { controls, index: indexControls(measuredControls(controls.stations, controls)), grid, method };
}

function fitSettings({ method, index, plain, messages = silentHost }: GriddingJob): TunedSettings {
  const { scale, radius, exponent, minimumControls, noise, tuned } = method;
  const [warn, note] = [messages.warn, messages.note].map((say) => say.bind(messages));
  const tuning = { index, scale, plain };
  return { radius: radius || undefined, exponent, minimumControls, noise, tuned, tuning, warn, note };
}

/** The interpolator takes its places by `measuredDi`. */
export function fitInterpolator(job: GriddingJob, controls: Controls): Interpolator {
  const { kernel } = job.method;
  const settings = fitSettings(job);
  const measured = measuredControls(job.controls.stations, controls);
  return (kernel.role === 'weighting' ? asInterpolator(kernel, settings.tuning) : kernel).fit(measured, settings);
}

/** The job's method with its kernel's choices made, so that they need not be made again. */
export function tunedMethod(job: GriddingJob): GriddingMethod {
  const { kernel, horizons } = job.method;
  if (kernel.role === 'weighting' || !kernel.tune) return job.method;
  const controls = openControls(job.controls, job.grid);
  // What is interpolated is the controls with their horizons at one level.
  const layered = horizons && new LayeredSum(controls, { horizons }, job.plain);
  const read: Controls['read'] = layered ? (control, into) => into.set(layered.stretched(control, 0)) : controls.read;
  return {
    ...job.method,
    tuned: kernel.tune({ ...measuredControls(job.controls.stations, controls), read }, fitSettings(job)),
  };
}

/** The part of their size by which results may pass the least and the greatest of the controls' values. */
const OVERSHOOT = 0.05;

export function boundsOf({ method, controls: stored, grid }: GriddingJob): Band | undefined {
  if (method.bounds || method.kernel.role === 'weighting' || !method.kernel.overshoots) return method.bounds;
  const { li, sampleCount, read } = openControls(stored, grid);
  const trace = new Float32Array(sampleCount);
  let low = Infinity;
  let high = -Infinity;
  for (let control = 0; control < li.length; control++) {
    read(control, trace);
    for (let at = 0; at < sampleCount; at++) {
      if (trace[at] < low) low = trace[at];
      if (trace[at] > high) high = trace[at];
    }
  }
  return { low: low - OVERSHOOT * Math.abs(low), high: high + OVERSHOOT * Math.abs(high) };
}

export const isLayered = ({ horizons, alignment }: Layering): boolean => Boolean(horizons ?? alignment);

/** An output trace: the header, the samples, then any trailer. */
export interface TraceForm extends SumFraming {
  trailer: Uint8Array;
}

export interface GriddingTally {
  grownCells: number;
  largestRadius: number;
}

export const emptyTally = (): GriddingTally => ({ grownCells: 0, largestRadius: 0 });

export const BARE: TraceForm = { header: new Uint8Array(0), trailer: new Uint8Array(0), swap: false };

/**
 * Sets `run` to the cells that are summed together with this one, and returns its place among them. Cells are grouped
 * by their place in the output, so no sum depends on how the job was divided.
 */
function runAround({ grid, places, controls: { stations } }: GriddingJob, cell: number, run: CellRun): number {
  if (!places) {
    const line = Math.floor(cell / grid.di.count);
    const column = cell - line * grid.di.count;
    const lanes = stations ? 1 : LANES;
    const start = column - (column % lanes);
    run.li = indexAt(grid.li, line);
    run.di = indexAt(grid.di, start);
    run.count = Math.min(lanes, grid.di.count - start);
    return column - start;
  }
  const { li, di } = places;
  const start = cell - (cell % LANES);
  const step = di[start + 1] - di[start];
  let even = step > 0 && !stations;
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
  #layered?: LayeredSum;
  #bounds?: Band;

  constructor(
    private job: GriddingJob,
    private readonly form: TraceForm = BARE,
  ) {
    this.#controls = openControls(job.controls, job.grid);
    const { li, sampleCount, read } = this.#controls;
    this.#sum = new WeightedSum({ count: li.length, length: sampleCount, read }, form, job.plain);
    this.#weigher = this.#fit();
    this.relayer(job.method);
  }

  get simd(): boolean {
    return this.#sum.simd;
  }

  /** Goes on with another method, keeping the controls that are loaded. */
  refit(method: GriddingMethod): void {
    this.job = { ...this.job, method };
    this.#weigher = this.#fit();
    this.relayer(method);
  }

  /** Goes on with other horizons or another alignment, and the same weights. */
  relayer(layering: Layering): void {
    const { plain } = this.job;
    this.#layered = isLayered(layering) ? new LayeredSum(this.#controls, layering, plain, this.#layered) : undefined;
  }

  /** A control's own samples, and its picks if it was given as picks. */
  get controls(): Controls & Pick<StoredControls, 'samples'> {
    return { ...this.#controls, samples: this.job.controls.samples };
  }

  #add(cells: CellRun, leaveOut?: number): void {
    const { stations } = this.job.controls;
    const terms = this.#weigher.weigh(stations ? { ...cells, di: measuredDi(stations, cells.di) } : cells, leaveOut);
    const sum = this.#sum;
    if (!this.#layered) return sum.add(terms, this.#bounds);
    const { scale } = this.job.method;
    for (let lane = 0; lane < cells.count; lane++) {
      const controls: number[] = [];
      const weights: number[] = [];
      for (let n = 0; n < terms.count; n++) {
        if (terms.weights[LANES * n + lane] === 0) continue;
        controls.push(terms.ids[n]);
        weights.push(terms.weights[LANES * n + lane] / scale);
      }
      const samples = this.#layered.at(cells.li, cells.di + lane * cells.step, controls, weights);
      sum.sums[lane].set(scale === 1 ? samples : samples.map((value) => scale * value));
    }
    sum.finish(this.#bounds ?? { low: -Infinity, high: Infinity });
  }

  #fit(): CellWeigher {
    const { kernel, scale } = this.job.method;
    const bounds = boundsOf(this.job);
    this.#bounds = bounds && { low: scale * bounds.low, high: scale * bounds.high };
    return cellWeigher(fitInterpolator(this.job, this.#controls), this.#controls, kernel.name, scale);
  }

  /** The samples at any place, valid until the next call, and the radius that they used. */
  at(li: number, di: number, leaveOut?: number): { samples: Float32Array; radius: number } {
    this.#add({ li, di, step: 0, count: 1 }, leaveOut);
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
    for (let done = 0; done < count;) {
      const start = runAround(this.job, first + done, cells);
      this.#add(cells);
      for (let lane = start; lane < cells.count && done < count; lane++, done++) {
        target.set(sum.framed[lane], done * stride);
        if (trailer.length > 0) target.set(trailer, (done + 1) * stride - trailer.length);
        const radius = weigher.radii[lane];
        if (radii) radii[done] = radius;
        if (radius > method.radius) tally.grownCells++;
        if (radius > tally.largestRadius) tally.largestRadius = radius;
      }
    }
    return tally;
  }
}
