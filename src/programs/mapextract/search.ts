// Searches every trace, turns the matches into depths, and keeps the tally.
import type { Layout, Traces } from '../../core/codec';
import { addRanges, type Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { ENCODINGS } from '../../core/fields';
import type { Band, MapProperty, Search } from '../../core/kernel';
import { plural, Range, shortestFloat32 } from '../../core/numbers';
import type { WordReader } from '../../core/traces';
import { DEAD } from '../../core/words';
import { floatBand, searchKernel, type SearchKernel } from '../../kernels/search';
import { allocateSamples, inArena, release } from '../../kernels/wasm';
import type { Batch } from '../../streams/batch';
import type { RecordRange, TraceReader } from '../../streams/reader';
import { sampleReader, type SampleAccess } from '../../streams/samples';
import { HorizonSampler } from './along';
import { depthShift, isNullSample, sampleAt, valueSign, type HorizonRequest, type Measure } from './request';

/** Where the depths go. */
export interface DepthCollector {
  /** A value for each trace of the batch, NaN where there is none, and any horizon's levels. False ends the pass. */
  add(batch: Batch, depths: Float32Array, levels?: Float32Array): Promise<boolean> | boolean;
}

/** Matches nothing, so the kernel only measures the trace. */
const NO_BAND: Band = { low: Infinity, high: -Infinity };

/** Looks for a property in traces, in their own bytes where it can. */
export class TraceSearch {
  /** Of all the samples, for as long as no trace has matched. */
  readonly range: Range = new Range();

  readonly #values: Float32Array;
  readonly #decode: SampleAccess;
  readonly #kernel?: SearchKernel;
  readonly #band: Band;

  constructor(
    private readonly layout: Layout,
    private readonly property: MapProperty,
    private readonly search: Search,
  ) {
    this.#values = allocateSamples(layout.sampleCount);
    this.#decode = sampleReader(layout);
    this.#kernel = inArena(this.#values) ? searchKernel() : undefined;
    const { low, high } = property.band?.(search) ?? NO_BAND;
    this.#band = floatBand(low, high);
  }

  /** The sample index of the match, or −1. `direct` is what `canSearchInPlace` said of these traces. */
  find(traces: Traces, index: number, direct: boolean): number {
    const { layout, property, search, range } = this;
    const kernel = this.#kernel;
    if (!direct) this.#decode(traces, index, this.#values);
    if (!kernel) return this.#findPlainly();

    const at = direct ? traces.bytes.byteOffset + index * traces.stride + layout.sampleOffset : this.#values.byteOffset;
    const swap = direct && layout.order === 'big';
    const found = kernel.search(at, layout.sampleCount, swap, this.#band.low, this.#band.high, search.reverse);
    if (found >= 0) return found;
    const min = kernel.lowest();
    const max = kernel.highest();
    if (min <= max) {
      range.add(min);
      range.add(max);
    }
    if (property.band || property.possible?.(min, max, search) === false) return -1;
    if (direct) this.#decode(traces, index, this.#values);
    return property.find(this.#values, search);
  }

  canSearchInPlace(traces: Traces): boolean {
    return this.#kernel !== undefined && this.layout.encoding === ENCODINGS.ieee && inArena(traces.bytes);
  }

  release(): void {
    release(this.#values);
  }

  #findPlainly(): number {
    const values = this.#values;
    for (let i = 0; i < values.length; i++) this.range.add(values[i]);
    return this.property.find(values, this.search);
  }
}

/** The depth of each trace's match. */
class MatchDepths implements Measure {
  readonly #search: TraceSearch;
  #direct: boolean = false;
  #nullHits: number = 0;
  #samples?: Float32Array;

  constructor(
    private readonly input: TraceReader,
    private readonly request: HorizonRequest,
  ) {
    this.#search = new TraceSearch(input.layout, request.property, request.search);
  }

  begin(batch: Batch): void {
    this.#direct = this.#search.canSearchInPlace(batch);
  }

  valueOf(batch: Batch, index: number): number {
    const { input, request } = this;
    const lastSample = input.layout.sampleCount - 1;
    const found = this.#search.find(batch, index, this.#direct);
    if (found === -1) return NaN;
    if (!(found >= 0 && found <= lastSample)) throw this.#outsideTrace(found, lastSample);
    const sample = this.#restsOnNull(batch, index, found) ? this.#findPastNulls(batch, index) : found;
    return sample === -1 ? NaN : request.z0 + depthShift(input, request, batch, index) + request.dz * sample;
  }

  /** Whoever looks for a null finds it. */
  #restsOnNull(batch: Batch, index: number, sample: number): boolean {
    const { input, request } = this;
    return (
      (isNullSample(sampleAt(input, batch, index, Math.floor(sample)), input) ||
        isNullSample(sampleAt(input, batch, index, Math.ceil(sample)), input)) &&
      !isNullSample(request.search.value, input)
    );
  }

  /** Nulls are rare, so they are looked for only once one has given a false match. */
  #findPastNulls(batch: Batch, index: number): number {
    const { input, request } = this;
    const samples = (this.#samples ??= new Float32Array(input.layout.sampleCount));
    input.samples(batch, index, samples);
    for (let i = 0; i < samples.length; i++) if (isNullSample(samples[i], input)) samples[i] = NaN;
    this.#nullHits++;
    return request.property.find(samples, request.search);
  }

  release(): void {
    this.#search.release();
  }

  conclude(hits: number, range: Range, context: Context): Record<string, Range> {
    if (this.#nullHits > 0)
      context.note(`a null is no match, so the search skipped those in ${plural(this.#nullHits, 'trace')}`);
    if (hits > 0) return { z: range };
    context.warn(this.#noHits(context.shard ? 'this shard' : this.input.name));
    return { samples: this.#search.range };
  }

  #noHits(subject: string): string {
    const { property, search } = this.request;
    const { min, max, empty } = shortest(this.#search.range);
    const value = shortestFloat32(search.value);
    const what = `no trace matches @{value} ${value}${property.name === 'eq' ? '' : ` (${property.name})`}, so the map is empty`;
    if (empty) return `${what}: ${subject} holds only dead traces or NaN`;
    const between = property.name === 'eq' && min < value && value < max;
    const advice = between ? '; for a value between samples, use @{match} cross, @{match} ge or @{within}' : '';
    return `${what}: ${subject} runs from ${min} to ${max}${advice}`;
  }

  #outsideTrace(sample: number, lastSample: number): UspError {
    return new UspError(`the property ${this.request.property.name} gave ${sample} as a sample index`, {
      hint: `Its find() must return a number from 0 to ${lastSample}, or -1 for no match.`,
    });
  }
}

/** Gives every live trace its value on the map, and keeps the tally. */
export class HorizonSearch {
  readonly #measure: Measure;
  readonly #status: WordReader;
  readonly #counts = { traces: 0, hits: 0, misses: 0, dead: 0 };
  readonly #range: Range = new Range();
  #depths: Float32Array = new Float32Array(0);
  #maskedHits: number = 0;

  /** `masked`: the output holds the mask, so a value that equals it is lost. */
  constructor(
    private readonly input: TraceReader,
    private readonly request: HorizonRequest,
    private readonly masked: boolean = true,
  ) {
    this.#measure = request.along ? new HorizonSampler(input, request, request.along) : new MatchDepths(input, request);
    this.#status = input.word('StaCor');
  }

  /** One pass over the input, or over some of its records. */
  async search(collector: DepthCollector, records?: RecordRange): Promise<void> {
    this.request.drawn?.restart();
    try {
      for await (const batch of this.input.batches(records))
        if (!(await collector.add(batch, this.#depthsOf(batch), this.#measure.levels))) break;
    } finally {
      this.#measure.release();
    }
  }

  #depthsOf(batch: Batch): Float32Array {
    if (this.#depths.length < batch.count) this.#depths = new Float32Array(batch.capacity);
    const depths = this.#depths.fill(NaN);
    const counts = this.#counts;
    const mask = Math.fround(this.request.mask) * valueSign(this.request);
    this.#measure.begin(batch);
    counts.traces += batch.count;
    for (let i = 0; i < batch.count; i++) {
      if (this.#status(batch, i) === DEAD) {
        counts.dead++;
        continue;
      }
      depths[i] = this.#measure.valueOf(batch, i);
      if (Number.isNaN(depths[i])) counts.misses++;
      else counts.hits++;
      this.#range.add(depths[i]);
      if (depths[i] === mask) this.#maskedHits++;
    }
    this.request.drawn?.add(batch, depths);
    return depths;
  }

  /** Fills in the report, and warns of a map that is not what its user hoped for. */
  conclude(context: Context): void {
    Object.assign(context.report.counts, this.#counts);
    const ranges = this.#measure.conclude(this.#counts.hits, this.#range, context);
    for (const [name, range] of Object.entries(ranges))
      if (!range.empty) addRanges(context.report, { [name]: shortest(range) });
    if (this.masked && this.#maskedHits > 0)
      context.warn(
        `the mask ${this.request.mask} is also the ${this.request.along ? 'value' : 'depth'} of ${this.#maskedHits} of the hits; choose another @{mask}`,
      );
  }
}

function shortest({ min, max }: Range): Range {
  return Object.assign(new Range(), { min: shortestFloat32(min), max: shortestFloat32(max) });
}
