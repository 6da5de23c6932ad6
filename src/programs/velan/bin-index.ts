// Which traces each CDP or bin has, so that its gather can be read from a file in any order.
import { bytesOf } from '../../core/bytes';
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { noPlace, type Place } from '../../core/grid';
import { SpillBuffer } from '../../core/spill-buffer';
import type { WordReader } from '../../core/traces';
import type { Gather } from '../../geophysics/stacking/semblance';
import { allocateSamples, release } from '../../kernels/wasm';
import { binsOf } from '../../services/bins';
import { MoveoutCheck } from '../../services/moveout';
import type { Survey } from '../../services/survey';
import { Batch } from '../../streams/batch';

/** Its x and y are the mean of its traces'. */
export interface Bin extends Place {
  fold: number;
  /** The sizes of its least and greatest offsets. */
  near: number;
  far: number;
  /** How many of its traces have coordinates. */
  located: number;
  /** Its last trace, from 1. */
  last: number;
}

/** A gather's headers, without its samples. */
export interface GatherHeaders {
  offsets: number[];
  starts: number[];
}

/** The links of more traces than fit here go to scratch space. */
const LINK_BYTES = 32 * 2 ** 20;
/** Semblance gains nothing from more. A fuller bin is thinned evenly. */
export const MOST_FOLD = 1024;

export const usedFold = ({ fold }: Bin): number => Math.min(fold, MOST_FOLD);

export class BinIndex {
  readonly bins: Bin[] = [];
  /** For each trace, the one before it in its bin, from 1. */
  readonly #links: SpillBuffer = new SpillBuffer(LINK_BYTES);
  readonly #trace: Batch;
  readonly #samples: Float32Array;

  constructor(
    private readonly survey: Survey,
    private readonly staticOf?: WordReader,
  ) {
    this.#trace = Object.assign(new Batch(survey.input.layout.stride, 1), { count: 1 });
    this.#samples = allocateSamples(survey.input.axis.count);
  }

  /** One pass over the headers of a seekable input. */
  async find(context: Context): Promise<void> {
    const { input, offset } = this.survey;
    const { li, di, takesPart } = binsOf(this.survey);
    const lines = new Map<number, Map<number, Bin>>();
    const progress = context.progress('reading headers', (input.traceCount ?? 0) * input.layout.stride);
    const check = input.parts.store.lengthCheck();
    const moveout = new MoveoutCheck(input);
    const place = noPlace();
    for await (const batch of input.headers()) {
      check(batch);
      const links = new Uint32Array(batch.count);
      for (let i = 0; i < batch.count; i++) {
        if (!takesPart(batch, i)) continue;
        const bin = this.#binAt(lines, li(batch, i), di(batch, i));
        const size = Math.abs(offset(batch, i));
        if (this.staticOf) moveout.add(batch, i, size, this.staticOf(batch, i));
        links[i] = bin.last;
        bin.last = batch.first + i + 1;
        bin.fold++;
        bin.near = Math.min(bin.near, size);
        bin.far = Math.max(bin.far, size);
        this.survey.placeOf(batch, i, place);
        if (Number.isNaN(place.x)) continue;
        bin.x = bin.located++ === 0 ? place.x : bin.x + (place.x - bin.x) / bin.located;
        bin.y = bin.located === 1 ? place.y : bin.y + (place.y - bin.y) / bin.located;
      }
      this.#links.append(bytesOf(links));
      progress((batch.first + batch.count) * input.layout.stride);
    }
    this.bins.sort((a, b) => a.li - b.li || a.di - b.di);
    this.#requireOffsets();
    moveout.conclude({ moveout: false, statics: true }, context);
  }

  /** Puts its samples in `into`. The traces go by offset, so that the file's order changes no sum. */
  read(bin: Bin, into: Float32Array): GatherHeaders {
    const { input, offset } = this.survey;
    const trace = this.#trace;
    const { count } = input.axis;
    const found = this.#tracesOf(bin).map((number) => {
      input.parts.store.readSync(trace.bytes, 0, number, input.layout.sampleOffset);
      return { number, offset: offset(trace, 0), start: input.startOf(trace, 0) + (this.staticOf?.(trace, 0) ?? 0) };
    });
    found.sort((a, b) => Math.abs(a.offset) - Math.abs(b.offset) || a.offset - b.offset);
    found.forEach(({ number }, nth) => {
      input.readSync(trace, 0, number);
      input.samples(trace, 0, this.#samples);
      into.set(this.#samples, nth * count);
    });
    return { offsets: found.map((each) => each.offset), starts: found.map(({ start }) => start) };
  }

  gather(bin: Bin): Gather {
    const samples = new Float32Array(usedFold(bin) * this.survey.input.axis.count);
    return { ...this.read(bin, samples), samples };
  }

  close(): void {
    this.#links.close();
    this.#trace.release();
    release(this.#samples);
  }

  #binAt(lines: Map<number, Map<number, Bin>>, li: number, di: number): Bin {
    const line = lines.get(li) ?? new Map<number, Bin>();
    const known = line.get(di);
    if (known) return known;
    const bin = { li, di, x: NaN, y: NaN, fold: 0, near: Infinity, far: 0, located: 0, last: 0 };
    lines.set(li, line.set(di, bin));
    this.bins.push(bin);
    return bin;
  }

  /** From 0, in the file's order. */
  #tracesOf(bin: Bin): number[] {
    const link = Uint32Array.of(bin.last);
    const bytes = bytesOf(link);
    const traces: number[] = [];
    for (let nth = 0; link[0] > 0; nth++) {
      const trace = link[0] - 1;
      if (nth * usedFold(bin) >= traces.length * bin.fold) traces.push(trace);
      this.#links.readSync(bytes, 0, 4, 4 * trace);
    }
    return traces.slice(0, usedFold(bin)).reverse();
  }

  #requireOffsets(): void {
    const where = this.survey.input.name;
    if (this.bins.length === 0)
      throw new UspError('it has no live traces', { where, hint: 'usp scan shows its headers.' });
    if (this.bins.every(({ far }) => far === 0))
      throw new UspError(
        'its traces have no offsets (DstSgn), and velocities are found from how times change with offset',
        {
          where,
          hint: 'Give gathers, not a stack. usp maip2 works out offsets; if they are in other bytes, say where with @{map} DstSgn=BYTE.',
        },
      );
  }
}
