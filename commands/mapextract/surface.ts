// Turns matches into depths, and keeps the tally.
import { DEAD } from '../../src/codecs/words';
import type { Run } from '../../src/command/run';
import { addRanges } from '../../src/command/report';
import { UspError } from '../../src/errors';
import type { Batch } from '../../src/io/batch';
import type { RecordRange, TraceReader, WordReader } from '../../src/io/reader';
import { Range, shortestFloat32 } from '../../src/numbers';
import type { DepthCollector } from './collector';
import type { HorizonRequest } from './request';
import { TraceSearch } from './trace-search';

export class HorizonSearch {
  readonly #search: TraceSearch;
  readonly #status: WordReader;
  readonly #counts = { traces: 0, hits: 0, misses: 0, dead: 0 };
  readonly #range: Range = new Range();
  #depths: Float32Array = new Float32Array(0);
  #maskedHits: number = 0;

  constructor(
    private readonly input: TraceReader,
    private readonly request: HorizonRequest,
  ) {
    this.#search = new TraceSearch(input.layout, request.property, request.search);
    this.#status = input.word('StaCor');
  }

  /** One pass over the input, or over some of its records. */
  async search(collector: DepthCollector, records?: RecordRange): Promise<void> {
    this.request.drawn?.restart();
    try {
      for await (const batch of this.input.batches(records))
        if (!(await collector.add(batch, this.#depthsOf(batch)))) break;
    } finally {
      this.#search.release();
    }
  }

  #depthsOf(batch: Batch): Float32Array {
    if (this.#depths.length < batch.count) this.#depths = new Float32Array(batch.capacity);
    const [depths, counts] = [this.#depths.fill(NaN), this.#counts];
    const { z0, dz, mask } = this.request;
    const lastSample = this.input.layout.sampleCount - 1;
    const direct = this.#search.canSearchInPlace(batch);
    counts.traces += batch.count;
    for (let i = 0; i < batch.count; i++) {
      if (this.#status(batch, i) === DEAD) {
        counts.dead++;
        continue;
      }
      const sample = this.#search.find(batch, i, direct);
      if (sample === -1) {
        counts.misses++;
        continue;
      }
      if (!(sample >= 0 && sample <= lastSample)) throw this.#outsideTrace(sample, lastSample);
      depths[i] = z0 + dz * sample;
      counts.hits++;
      this.#range.add(depths[i]);
      if (depths[i] === Math.fround(mask)) this.#maskedHits++;
    }
    this.request.drawn?.add(batch, depths);
    return depths;
  }

  /** Fills in the report, and warns of a map that is not what its user hoped for. */
  conclude(run: Run): void {
    const { hits } = this.#counts;
    Object.assign(run.report.counts, this.#counts);
    addRanges(run.report, hits > 0 ? { z: shortest(this.#range) } : { samples: shortest(this.#search.range) });
    if (hits === 0) run.warn(this.#noHits(run.shard ? 'this shard' : this.input.name));
    if (this.#maskedHits > 0)
      run.warn(
        `the mask ${this.request.mask} is also the depth of ${this.#maskedHits} of the hits; choose another -emask`,
      );
  }

  #noHits(subject: string): string {
    const { property, search } = this.request;
    const { min, max, empty } = shortest(this.#search.range);
    const value = shortestFloat32(search.value);
    const what = `no trace matches -val ${value}${property.name === 'eq' ? '' : ` (${property.name})`}, so the map is empty`;
    if (empty) return `${what}: ${subject} holds only dead traces or NaN`;
    const between = property.name === 'eq' && min < value && value < max;
    const advice = between ? '; for a value between samples, use --match cross, --match ge or --within' : '';
    return `${what}: ${subject} runs from ${min} to ${max}${advice}`;
  }

  #outsideTrace(sample: number, lastSample: number): UspError {
    return new UspError(`the property ${this.request.property.name} gave ${sample} as a sample index`, {
      hint: `Its find() must return a number from 0 to ${lastSample}, or -1 for no match.`,
    });
  }
}

function shortest({ min, max }: Range): Range {
  return Object.assign(new Range(), { min: shortestFloat32(min), max: shortestFloat32(max) });
}
