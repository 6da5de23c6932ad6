// Traces read as velocity functions, with a pick at every sample that is no gap.
import type { Context } from '../core/context';
import { UspError } from '../core/errors';
import { dropFloatNoise, plural, Range, shortestFloat32 } from '../core/numbers';
import type { TraceBatch } from '../core/traces';
import { judgeVelocity } from '../core/velocity-rule';
import type { TraceReader } from '../streams/reader';
import type { Survey } from './survey';

/** `gapped`: some samples are zeros or nulls. `empty`: all are, or the trace is dead. */
export type Fullness = 'whole' | 'gapped' | 'empty';

export class VelocityTraces {
  /** Of the latest trace, with NaN in its gaps. */
  readonly samples: Float32Array;
  start: number = NaN;
  /** Of all the traces so far. */
  readonly range: Range = new Range();
  readonly counts: Record<Fullness, number> = { whole: 0, gapped: 0, empty: 0 };
  readonly #reader: TraceReader;
  readonly #positions: Float64Array;
  #latest: Fullness = 'empty';
  #positioned: number = NaN;

  constructor(private readonly survey: Survey) {
    this.#reader = survey.input;
    this.samples = new Float32Array(this.#reader.axis.count);
    this.#positions = new Float64Array(this.#reader.axis.count);
  }

  /** Throws for a sample that is neither a velocity nor a gap. A gamma may be any finite number. */
  read(batch: TraceBatch, index: number): Fullness {
    const live = this.survey.live(batch, index);
    if (live) this.#reader.samples(batch, index, this.samples);
    this.start = this.#reader.startOf(batch, index);
    this.#latest = live ? this.#inspect(batch, index) : 'empty';
    this.counts[this.#latest]++;
    return this.#latest;
  }

  /** The latest trace without its gaps; valid until the next. */
  get picks(): { times: Float64Array; velocities: Float32Array } {
    const { samples, start } = this;
    const times = this.#positions;
    if (start !== this.#positioned) {
      const step = this.#reader.requireInterval();
      for (let sample = 0; sample < times.length; sample++) times[sample] = dropFloatNoise(start + sample * step);
      this.#positioned = start;
    }
    if (this.#latest === 'whole') return { times, velocities: samples };
    const kept = (_: number, sample: number): boolean => !Number.isNaN(samples[sample]);
    return { times: times.filter(kept), velocities: samples.filter(kept) };
  }

  /** Fills the gaps in the latest trace's `samples`: linearly, and level beyond its first and last velocity. */
  bridgeGaps(): void {
    const { samples } = this;
    let above = -1;
    for (let below = 0; below < samples.length; below++) {
      if (Number.isNaN(samples[below])) continue;
      const top = samples[above < 0 ? below : above];
      for (let gap = above + 1; gap < below; gap++)
        samples[gap] = top + ((samples[below] - top) * (gap - above)) / (below - above);
      above = below;
    }
    samples.fill(samples[above], above + 1);
  }

  nameOf(batch: TraceBatch, index: number): string {
    const { li, di } = this.survey;
    return `trace ${batch.first + index + 1}, the function at LI ${li(batch, index)}, DI ${di(batch, index)}`;
  }

  /** For a program that has read each trace once. `fate` is what became of those that hold no function. */
  conclude(fate: string, context: Context): void {
    const { empty, gapped } = this.counts;
    Object.assign(context.report.counts, { tracesSkipped: empty, tracesWithGaps: gapped });
    if (empty > 0) context.note(`${plural(empty, 'dead or all-zero trace')} ${fate}`);
    if (gapped > 0)
      context.note(
        `zeros and nulls, in ${plural(gapped, 'trace')}, are taken as gaps between picks and not as velocities`,
      );
  }

  #inspect(batch: TraceBatch, index: number): Fullness {
    const { samples, range } = this;
    const gamma = this.#reader.quantity.kind === 'gamma';
    let min = samples[0];
    let max = min;
    let sum = 0;
    for (let i = 0; i < samples.length; i++) {
      const value = samples[i];
      if (value < min) min = value;
      if (value > max) max = value;
      sum += value;
    }
    if (!Number.isFinite(sum))
      throw this.#fault(
        batch,
        index,
        samples.findIndex((value) => !Number.isFinite(value)),
      );
    if (min === 0 && max === 0) return 'empty';
    if (gamma || (judgeVelocity(min) === 'velocity' && judgeVelocity(max) === 'velocity')) {
      range.add(min);
      range.add(max);
      return 'whole';
    }
    let found: Fullness = 'empty';
    for (let sample = 0; sample < samples.length; sample++) {
      const verdict = judgeVelocity(samples[sample]);
      if (verdict === 'fault') throw this.#fault(batch, index, sample);
      if (verdict === 'gap') samples[sample] = NaN;
      else found = 'gapped';
      range.add(samples[sample]);
    }
    return found;
  }

  #fault(batch: TraceBatch, index: number, sample: number): UspError {
    const { name, quantity } = this.#reader;
    return new UspError(
      `${this.nameOf(batch, index)}: sample ${sample + 1} is ${shortestFloat32(this.samples[sample])}`,
      {
        where: name,
        hint: `${quantity.kind === 'gamma' ? 'A gamma is finite' : 'A velocity is finite and above 0'}, and a sample without one is 0. Check that these are velocities.`,
      },
    );
  }
}
