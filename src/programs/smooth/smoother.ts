// Smooths what adds up down a trace: slowness in depth, since t = 2 Σ Δz / v, and velocity in time, since z = Σ v Δt / 2.
// With samples to leave out, it is a normalized convolution, G(w s) / G(w) (Knutsson and Westin, 1993),
// where w is 1 for a sample that takes part and 0 for one that does not.
import type { Domain } from '../../core/axis';
import { UspError } from '../../core/errors';
import { formatBytes, Range, shortestFloat32 } from '../../core/numbers';
import type { TraceBatch } from '../../core/traces';
import { judgeVelocity } from '../../core/velocity-rule';
import { GaussianBlur, type BlurShape } from '../../kernels/smoothing/blur';
import { vectorBytes, Workspace } from '../../kernels/smoothing/workspace';
import { allocateSamples, release } from '../../kernels/wasm';
import { Survey } from '../../services/survey';
import type { TraceReader } from '../../streams/reader';
import type { KeptSamples } from './kept';

/** What 32-bit places can reach. */
const MOST_BYTES = 2 ** 32 - 2 ** 16;

export class Smoother {
  /** Of the output, gaps aside. */
  readonly range: Range = new Range();
  keptSamples: number = 0;
  gapSamples: number = 0;

  readonly #space: Workspace = new Workspace();
  readonly #values: GaussianBlur;
  /** Only run once some sample is left out. */
  readonly #weight: GaussianBlur;
  #weighted: boolean = false;
  /** The trace last read has no gaps. */
  #sound: boolean = true;
  /** No mean of these can lie outside them, so rounding must not either. */
  readonly #mixed: Range = new Range();
  readonly #rowBytes: number;
  readonly #at: Record<'velocity' | 'result' | 'ones' | 'extremes', number>;
  readonly #velocity: Float32Array;
  readonly #result: Float32Array;
  readonly #stored: Float32Array;
  readonly #survey: Survey;

  constructor(
    private readonly input: TraceReader,
    shape: BlurShape,
    private readonly kept: KeptSamples,
    private readonly domain: Domain,
  ) {
    const space = this.#space;
    const { count } = input.axis;
    this.#rowBytes = vectorBytes(count);
    this.#values = new GaussianBlur(space, shape);
    this.#weight = new GaussianBlur(space, shape);
    const [velocity, result, ones, extremes] = [0, 1, 2, 3].map(() => space.reserve(this.#rowBytes));
    this.#at = { velocity, result, ones, extremes };
    try {
      if (space.bytes > MOST_BYTES) throw new RangeError('too large');
      space.start();
    } catch (cause) {
      throw new UspError(`its lines are so large that the window needs ${formatBytes(space.bytes)} of memory`, {
        where: input.name,
        hint: 'A wider Gaussian needs less. Or thin it first, with usp gentrp or usp window --crossline ::2.',
        cause,
      });
    }
    space.view(ones, this.#rowBytes / 4).fill(1);
    this.#velocity = space.view(velocity, count);
    this.#result = space.view(result, count);
    this.#stored = allocateSamples(count);
    this.#survey = new Survey(input);
  }

  get added(): number {
    return this.#values.added;
  }

  /** The traces that must have been added when this one is asked for. */
  needed(trace: number): number {
    return this.#values.needed(trace);
  }

  isDead(batch: TraceBatch, index: number): boolean {
    return !this.#survey.live(batch, index);
  }

  /** Takes the input's next trace. */
  add(batch: TraceBatch, index: number): void {
    const { floats, loops } = this.#space;
    const { velocity } = this.#at;
    const whole = this.#load(batch, index, this.#mixed);
    if (!whole && !this.#weighted) this.#startWeights();
    loops.invert(velocity, this.#rowBytes, this.#values.input, this.#weight.input);
    if (this.domain === 'time')
      floats.copyWithin(this.#values.input / 4, velocity / 4, (velocity + this.#rowBytes) / 4);
    this.#values.add();
    if (this.#weighted) this.#weight.add();
  }

  /** The smoothed form of an input trace, which is valid until the next call. */
  smoothed(batch: TraceBatch, index: number): Float32Array {
    const { min, max } = this.#mixed;
    const result = this.#result;
    const stored = this.#stored;
    this.#values.give(batch.first + index);
    if (this.#weighted) this.#weight.give(batch.first + index);
    const weight = this.#weighted ? this.#weight.output : this.#at.ones;
    const [over, under] = this.domain === 'time' ? [this.#values.output, weight] : [weight, this.#values.output];
    this.#space.loops.divide(over, under, this.#rowBytes, this.#at.result, min, max);
    const whole = !this.#weighted || this.#load(batch, index);
    if (whole || this.#restore(this.isDead(batch, index)))
      for (const value of this.#extremes(this.#at.result)) this.range.add(value);
    else if (!this.isDead(batch, index))
      for (const value of result) if (judgeVelocity(value) === 'velocity') this.range.add(value);
    stored.set(result);
    return stored;
  }

  release(): void {
    release(this.#stored);
  }

  /** The least and greatest of a row, whose spare lanes are first given its last value. */
  #extremes(at: number): [least: number, most: number] {
    const { floats, loops } = this.#space;
    const end = at / 4 + this.#stored.length;
    for (let spare = end; spare < (at + this.#rowBytes) / 4; spare++) floats[spare] = floats[end - 1];
    loops.extremes(at, this.#rowBytes, this.#at.extremes);
    return [floats[this.#at.extremes / 4], floats[this.#at.extremes / 4 + 1]];
  }

  /** Puts back the samples that took no part. Says whether they are all velocities. */
  #restore(dead: boolean): boolean {
    const velocity = this.#velocity;
    const result = this.#result;
    const stored = this.#stored;
    const mayHaveGaps = dead || !this.#sound;
    let left = 0;
    let gaps = 0;
    for (let j = 0; j < velocity.length; j++) {
      if (velocity[j] !== 0) continue;
      result[j] = stored[j];
      left++;
      if (mayHaveGaps && (dead || judgeVelocity(stored[j]) === 'gap')) gaps++;
    }
    this.keptSamples += left - gaps;
    this.gapSamples += gaps;
    return gaps === 0;
  }

  /** Reads a trace's velocities, with 0 for those that take no part. Says whether all of them do. */
  #load(batch: TraceBatch, index: number, range?: Range): boolean {
    const velocity = this.#velocity;
    this.input.samples(batch, index, this.#stored);
    if (this.isDead(batch, index)) velocity.fill(0);
    else velocity.set(this.#stored);
    let [least, most] = this.#extremes(this.#at.velocity);
    const sound = judgeVelocity(least) === 'velocity' && judgeVelocity(most) === 'velocity';
    this.#sound = sound;
    if (!sound) this.#clearGaps(batch.first + index);
    if (this.kept.any) this.kept.clear(velocity, this.input.lengthUnit);
    if (!sound || this.kept.any) [least, most] = this.#extremes(this.#at.velocity);
    const whole = least > 0;
    if (range && most > 0) {
      range.add(most);
      range.add(whole ? least : slowest(velocity));
    }
    return whole;
  }

  #clearGaps(trace: number): void {
    const velocity = this.#velocity;
    for (let j = 0; j < velocity.length; j++) {
      const verdict = velocity[j] === 0 ? 'gap' : judgeVelocity(velocity[j]);
      if (verdict === 'gap') velocity[j] = 0;
      if (verdict !== 'fault') continue;
      throw new UspError(
        `sample ${j + 1} of trace ${trace + 1} is ${shortestFloat32(velocity[j])}, which cannot be a velocity`,
        {
          where: this.input.name,
          hint: `Only velocities can be smoothed. A sample without a value must be 0, as usp calc --value 'a > 0 ? a : 0' makes it.`,
        },
      );
    }
  }

  /** All the traces so far had a weight of 1. */
  #startWeights(): void {
    this.#weighted = true;
    this.#space.view(this.#weight.input, this.#rowBytes / 4).fill(1);
    while (this.#weight.added < this.added) this.#weight.add();
  }
}

function slowest(velocities: Float32Array): number {
  let least = Infinity;
  for (let j = 0; j < velocities.length; j++) if (velocities[j] > 0 && velocities[j] < least) least = velocities[j];
  return least;
}
