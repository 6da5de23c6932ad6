// --along: what each trace holds at a horizon, or the mean or RMS of a window about it.
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { noPlace, type Place } from '../../core/grid';
import { dropFloatNoise, plural, Range, shortestFloat32 } from '../../core/numbers';
import type { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import { depthShift, isNullSample, sampleAt, type Along, type HorizonRequest, type Measure } from './request';

/** A place this share of a sample from one is on it. 32-bit depths are seldom closer. */
const ON_SAMPLE = 1e-4;

export class HorizonSampler implements Measure {
  /** The time or depth at which each trace of the batch was read; NaN where the horizon has none. */
  levels: Float32Array = new Float32Array(0);
  /** Samples each side of the horizon that the window takes in. */
  readonly #reach: number;
  readonly #levelRange: Range = new Range();
  readonly #counts = { unplaced: 0, outside: 0, nulls: 0, cutShort: 0, located: 0 };
  readonly #place: Place = noPlace();

  constructor(
    private readonly input: TraceReader,
    private readonly request: HorizonRequest,
    private readonly along: Along,
  ) {
    this.#reach = Math.floor((along.window ?? 0) / 2 / Math.abs(request.dz) + 1e-9);
    // A ragged input is read a second time.
    along.horizon.counts.elsewhere = 0;
  }

  begin(batch: Batch): void {
    if (this.levels.length < batch.count) this.levels = new Float32Array(batch.capacity);
    this.levels.fill(NaN);
  }

  valueOf(batch: Batch, index: number): number {
    const { input, request, along } = this;
    request.survey.placeOf(batch, index, this.#place);
    if (!Number.isNaN(this.#place.x)) this.#counts.located++;
    const level = along.horizon.at(this.#place) + along.shift;
    this.levels[index] = level;
    this.#levelRange.add(level);
    if (Number.isNaN(level)) return this.#miss('unplaced');
    const exact = (level - request.z0 - depthShift(input, request, batch, index)) / request.dz;
    const middle = Math.abs(exact - Math.round(exact)) < ON_SAMPLE ? Math.round(exact) : exact;
    const last = input.layout.sampleCount - 1;
    if (!(middle >= 0 && middle <= last)) return this.#miss('outside');

    const above = Math.min(this.#reach, Math.floor(middle));
    const below = Math.min(this.#reach, Math.floor(last - middle));
    if (above + below < 2 * this.#reach) this.#counts.cutShort++;
    const read = (sample: number): number => {
      const value = sampleAt(input, batch, index, sample);
      return isNullSample(value, input) ? NaN : value;
    };
    const share = middle % 1;
    let sum = 0;
    for (let sample = Math.floor(middle) - above; sample <= Math.floor(middle) + below; sample++) {
      const value = share === 0 ? read(sample) : (1 - share) * read(sample) + share * read(sample + 1);
      sum += along.rms ? value * value : value;
    }
    if (Number.isNaN(sum)) return this.#miss('nulls');
    const mean = sum / (above + below + 1);
    return along.rms ? Math.sqrt(mean) : mean;
  }

  release(): void {}

  conclude(hits: number, range: Range, context: Context): Record<string, Range> {
    const { input, along } = this;
    const { unplaced, outside, nulls, cutShort } = this.#counts;
    const { elsewhere } = along.horizon.counts;
    Object.assign(context.report.counts, { offHorizon: unplaced, outsideTrace: outside });
    const { z0, dz } = this.request;
    const span = `${dropFloatNoise(z0)} to ${dropFloatNoise(z0 + dz * (input.layout.sampleCount - 1))}`;
    const levels = `${shortestFloat32(this.#levelRange.min)} to ${shortestFloat32(this.#levelRange.max)}`;
    if (outside > 0)
      context.warn(
        `the horizon lies beyond the ends of ${plural(outside, 'trace')}, which get no value: it runs from ${levels}, and they from ${span}`,
      );
    else if (hits === 0 && !context.shard) context.warn(`${this.#whyNone()}, so the map is empty`);
    if (hits > 0 && nulls > 0)
      context.note(`a null lies on the horizon in ${plural(nulls, 'trace')}; no value is given there`);
    const covered = hits + outside + nulls;
    if (hits > 0 && unplaced > 0)
      context.note(`${along.name} covers ${covered} of the ${covered + unplaced} live traces; the others get no value`);
    if (cutShort > 0)
      context.warn(`the window passes an end of ${plural(cutShort, 'trace')}, where only its part inside is used`);
    if (along.window !== undefined && this.#reach === 0)
      context.warn(
        `@{window} ${along.window} holds a single sample; it is the whole length, and needs ${2 * Math.abs(dz)} for three`,
      );
    if (elsewhere > 0)
      context.warn(
        `${along.name} has other coordinates for the line numbers of ${plural(elsewhere, 'trace')}; it is placed by the numbers. Check that both are of one survey`,
      );
    return { value: range, z: this.#levelRange };
  }

  #whyNone(): string {
    const { input, along } = this;
    if (!this.#levelRange.empty) return `${input.name} holds no numbers along ${along.name}`;
    if (along.horizon.surface.unnumbered && this.#counts.located === 0) {
      throw new UsageError(`it has no coordinates, and ${along.name} has no line numbers`, {
        where: input.name,
        hint: 'Give @{tie} three times, for corners of the survey, each as in-line,cross-line,easting,northing.',
      });
    }
    return `no live trace of ${input.name} lies on ${along.name} (${along.horizon.extents})`;
  }

  #miss(reason: 'unplaced' | 'outside' | 'nulls'): number {
    this.#counts[reason]++;
    return NaN;
  }
}
