// Refines a velocity function on the gathers, by trying small residual moveouts about it.
import { topOf, type Evidence } from './evidence';
import { fitLayers, rmsAt, type LayerBounds, type Layering, type Measurement } from './layering';
import { Panel, type Gather, type Semblance } from './semblance';

/** Trials each way, which move the farthest live trace by this share of the gate each. */
const EACH_WAY = 7;
const TRIAL_SHIFT = 0.125;
/** In ln v, for where the offsets are too short to tell velocities apart. */
const LARGEST_STEP = 0.02;
/** The last offsets before the usual mute are the least hyperbolic, and are left out. */
const STRETCH = 1.4;
/** In its own widths: how far from the function a peak is still believed, in each round. */
const TOLERANCES = [1.2, 1.1, 0.9, 0.7, 0.7, 0.7];

/** How much earlier a reflection comes for a rise of 1 in ln v, given x / v. */
const sensitivity = (time: number, across: number): number => across ** 2 / Math.sqrt(time ** 2 + across ** 2);

export class Refinement {
  readonly #functions: Float32Array[];
  readonly #stretch: number;

  constructor(
    private readonly semblance: Semblance,
    private readonly path: Layering,
    private readonly offsets: { min: number; max: number },
  ) {
    this.#stretch = Math.min(STRETCH, semblance.scan.mutes.stretch);
    const { start, step } = semblance.scan.axis;
    const middle = semblance.slownessesOf((time) => rmsAt(path, time));
    const factors = middle.map((_, j) => Math.exp(-2 * this.#stepAt(start + j * step)));
    this.#functions = [middle];
    for (let trial = 0; trial < EACH_WAY; trial++) {
      this.#functions.push(this.#functions[2 * trial].map((slowness, j) => slowness * factors[j]));
      this.#functions.unshift(this.#functions[0].map((slowness, j) => slowness / factors[j]));
    }
  }

  newPanel(): Panel {
    return new Panel(this.semblance.scan, this.#functions.length);
  }

  scan(gathers: readonly Gather[]): Panel {
    const panel = this.newPanel();
    for (const gather of gathers) this.semblance.addFunctions(gather, panel, this.#functions, this.#stretch);
    return panel;
  }

  /** The farthest offset that is not muted. */
  farAt(time: number): number {
    return Math.min(this.offsets.max, (rmsAt(this.path, time) * time * Math.sqrt(this.#stretch ** 2 - 1)) / 1000);
  }

  /** Where each row of a panel has the trial that is nearest to a function. */
  cellsOn({ rows, trials }: Panel, layering: Layering): number[] {
    return Array.from({ length: rows.count }, (_, row) => {
      const trial = Math.round(this.#trialOf(layering, rows.start + row * rows.step));
      return row * trials + Math.max(0, Math.min(trials - 1, trial));
    });
  }

  /** Fits layers to the panel's peaks, trusting those less that lie far from the fit. `priors` hold it where none are. */
  fit(panel: Panel, evidence: Evidence, start: Layering, priors: Measurement[], bounds: LayerBounds): Layering {
    const peaks = this.#peaksOf(panel, evidence);
    return TOLERANCES.reduce((layering, tolerance) => {
      const weighed = peaks.map(({ time, velocity, deviation, width }) => {
        const misfit = Math.log(velocity / rmsAt(layering, time)) / (width * tolerance);
        return { time, velocity, deviation: deviation * (1 + misfit ** 2) };
      });
      return fitLayers(layering, [...priors, ...weighed], bounds);
    }, start);
  }

  /** In ln v, from one trial to the next. */
  #stepAt(time: number): number {
    if (!(time > 0)) return 0;
    const velocity = rmsAt(this.path, time) / 1000;
    const near = sensitivity(time, this.offsets.min / velocity);
    const far = sensitivity(time, this.farAt(time) / velocity);
    return Math.min(LARGEST_STEP, (TRIAL_SHIFT * this.semblance.scan.gate) / Math.max(1e-9, far - near));
  }

  #trialOf(layering: Layering, time: number): number {
    return EACH_WAY + (time > 0 ? Math.log(rmsAt(layering, time) / rmsAt(this.path, time)) / this.#stepAt(time) : 0);
  }

  #peaksOf({ rows, trials, excess, size, gathers }: Panel, evidence: Evidence): (Measurement & { width: number })[] {
    const { gate } = this.semblance.scan;
    const reach = Math.ceil((1.5 * gate) / rows.step);
    const largest = Array.from({ length: rows.count }, (_, row) =>
      size.subarray(row * trials, (row + 1) * trials).reduce((most, each) => Math.max(most, each)),
    );
    const peaks = [];
    for (let row = Math.max(0, evidence.rowOf(this.path.times[0] - gate / 2)); row < rows.count; row++) {
      const time = evidence.timeOf(row);
      const step = this.#stepAt(time);
      const around = Math.max(...largest.slice(Math.max(0, row - reach), row + reach + 1));
      for (let trial = 1, at = row * trials + 1; time > 0 && trial < trials - 1; trial++, at++) {
        const height = excess[at] / gathers;
        if (!(height > 0.3 && excess[at] > excess[at - 1] && excess[at] >= excess[at + 1])) continue;
        const shift = trial - EACH_WAY + topOf(excess[at - 1], excess[at], excess[at + 1]);
        const velocity = rmsAt(this.path, time) * Math.exp(shift * step);
        const primary =
          (1 + evidence.near(evidence.primaries, row, velocity)) / (1 + evidence.near(evidence.scores, row, velocity));
        // A wavelet's flanks are as coherent as its middle, but at other velocities.
        const central = size[at] / around;
        const bend = (2 * excess[at] - excess[at - 1] - excess[at + 1]) / excess[at];
        const width = step / Math.sqrt(Math.min(bend, 0.15));
        const deviation =
          (width * Math.sqrt(0.015 + (1 + 1 / height) / (height * Math.sqrt(gathers)))) / (primary * central ** 2);
        peaks.push({ time, velocity, deviation, width });
      }
    }
    return peaks;
  }
}
