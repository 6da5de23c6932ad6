// --along: what each trace holds at a horizon, or the mean or RMS of a window about it.
import { METRES } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { placesOver, type Affine, type Place } from '../../core/grid';
import { dropFloatNoise, plural, Range, shortestFloat32 } from '../../core/numbers';
import { liveValues, scaledSurface, surfaceValueAt, type Surface } from '../../core/surface';
import { liesElsewhere, placedOn } from '../../geophysics/horizons/placing';
import type { Batch } from '../../streams/batch';
import { angularUnitOf } from '../../streams/ground-cells';
import type { TraceReader } from '../../streams/reader';
import { depthShift, isNullSample, sampleAt, type Along, type HorizonRequest, type Measure } from './request';

/** A place this share of a sample from one is on it. 32-bit depths are seldom closer. */
const ON_SAMPLE = 1e-4;

/** The horizon in the input's unit, and placed as suits its survey. `ownScale`: the user has not set the samples' step. */
export async function horizonFor(
  input: TraceReader,
  found: Surface,
  where: string,
  { ownScale, tied }: { ownScale: boolean; tied?: Affine },
  context: Context,
): Promise<Surface> {
  const { domain, unit } = input.axis;
  if (found.attribute)
    throw new UsageError(`it is a map of ${found.attribute.name.toLowerCase()}s, not of times or depths`, {
      where,
      hint: 'Give @{along} a horizon.',
    });
  if (ownScale && domain && found.domain && domain !== found.domain) {
    throw new UsageError(`it is in ${found.domain}, but ${input.name} is in ${domain}`, {
      where,
      hint: `If the traces are really in ${found.domain}, say so with @{sampleDomain=${found.domain}}.`,
    });
  }
  let surface = found;
  if (ownScale && unit && found.unit && unit !== found.unit) {
    context.note(`${where} is in ${found.unit}, and is converted to the ${unit} of ${input.name}`);
    surface = scaledSurface(found, unit === 'm' ? METRES.ft : 1 / METRES.ft);
  }
  const { max } = liveValues(surface).range;
  if (
    ownScale &&
    domain !== 'depth' &&
    max > 0 &&
    max < 20 &&
    max < 3 * (input.axis.step ?? 0) &&
    input.axis.count > 100
  )
    context.warn(
      `${where} reaches only ${shortestFloat32(max)}; if that is in seconds or km, give @{z0} and @{dz} in them too`,
    );
  if (surface.ambiguous) await input.parts.file.measure();
  const comparable = input.geometry !== 'line' && !surface.unnumbered && surface.grid.world && !angularUnitOf(input);
  const grid = surface.ambiguous || comparable ? input.grid : undefined;
  return grid ? placedOn(placesOver({ ...grid, world: tied ?? grid.world }, 64), surface, where, context) : surface;
}

export class HorizonSampler implements Measure {
  /** The time or depth at which each trace of the batch was read; NaN where the horizon has none. */
  levels: Float32Array = new Float32Array(0);
  /** Samples each side of the horizon that the window takes in. */
  readonly #reach: number;
  readonly #levelRange: Range = new Range();
  readonly #counts = { unplaced: 0, outside: 0, nulls: 0, cutShort: 0, elsewhere: 0, located: 0 };
  #hasCdps?: boolean;

  constructor(
    private readonly input: TraceReader,
    private readonly request: HorizonRequest,
    private readonly along: Along,
  ) {
    this.#reach = Math.floor((along.window ?? 0) / 2 / Math.abs(request.dz) + 1e-9);
  }

  begin(batch: Batch): void {
    if (this.levels.length < batch.count) this.levels = new Float32Array(batch.capacity);
    this.levels.fill(NaN);
  }

  valueOf(batch: Batch, index: number): number {
    const { input, request, along } = this;
    const place = this.#placeOf(batch, index);
    if (liesElsewhere(along.surface, place)) this.#counts.elsewhere++;
    const level = surfaceValueAt(along.surface, place) + along.shift;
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
    const { unplaced, outside, nulls, cutShort, elsewhere } = this.#counts;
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
    if (along.surface.unnumbered && this.#counts.located === 0) {
      throw new UsageError(`it has no coordinates, and ${along.name} has no line numbers`, {
        where: input.name,
        hint: 'Give @{tie} three times, for corners of the survey, each as in-line,cross-line,easting,northing.',
      });
    }
    return `no live trace of ${input.name} lies on ${along.name} (usp scan shows where each lies)`;
  }

  #miss(reason: 'unplaced' | 'outside' | 'nulls'): number {
    this.#counts[reason]++;
    return NaN;
  }

  #placeOf(batch: Batch, index: number): Partial<Place> {
    const { cell } = this.request;
    const { grid, unnumbered } = this.along.surface;
    const x = cell.x(batch, index);
    const y = cell.y(batch, index);
    // A survey in local coordinates may start at (0, 0), but a file without any is there throughout.
    if (x !== 0 || y !== 0) this.#counts.located++;
    const located = x !== 0 || y !== 0 || (unnumbered && this.#startsAtOrigin(batch, index));
    const place: Partial<Place> = located ? { x, y } : {};
    const oneLine = grid.li.count === 1 && !unnumbered;
    if (this.input.geometry !== 'line') {
      place.li =
        oneLine && grid.li.first === 1 && this.input.knownIndex?.recordCount === 1 ? 1 : cell.LinInd(batch, index);
      place.di = cell.DphInd(batch, index);
    } else if (oneLine || !(located && grid.world)) {
      // A 2D line crosses a 3D horizon by x and y, as its CDPs are no cross-lines.
      this.#hasCdps ??= cell.DphInd(batch, index) !== 0;
      place.li = oneLine ? grid.li.first : cell.record(batch, index);
      place.di = this.#hasCdps ? cell.DphInd(batch, index) : batch.position[index] + 1;
    }
    return place;
  }

  #startsAtOrigin(batch: Batch, index: number): boolean {
    const { cell } = this.request;
    const other = index + 1 < batch.count ? index + 1 : index - 1;
    return other >= 0 && (cell.x(batch, other) !== 0 || cell.y(batch, other) !== 0);
  }
}
