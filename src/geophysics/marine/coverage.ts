// How many live traces each index received.
import { Range, rangeOf } from '../../core/numbers';

export interface CoverageBand {
  first: number;
  last: number;
  /** The smallest and largest count of any index in the band. */
  least: number;
  most: number;
}

const PAGE = 64;

export class Coverage {
  /** A stretch with no traces is absent, so a jump along the line costs nothing. */
  readonly #pages = new Map<number, Uint32Array>();
  #start: number = NaN;
  #page: Uint32Array = new Uint32Array(0);
  #counts?: Map<number, number>;

  /** Returns the index's count, with this trace. */
  add(index: number): number {
    if (!(index >= this.#start && index < this.#start + PAGE)) {
      this.#start = PAGE * Math.floor(index / PAGE);
      this.#page = this.#pages.get(this.#start) ?? new Uint32Array(PAGE);
      this.#pages.set(this.#start, this.#page);
    }
    this.#counts = undefined;
    return ++this.#page[index - this.#start];
  }

  /** By index, for those that have any trace. */
  get counts(): ReadonlyMap<number, number> {
    if (this.#counts) return this.#counts;
    const counts = new Map<number, number>();
    this.#counts = counts;
    for (const [start, page] of this.#pages) page.forEach((count, at) => count && counts.set(start + at, count));
    return counts;
  }

  get indexes(): Range {
    return rangeOf([...this.counts.keys()]);
  }

  get peak(): number {
    let peak = 0;
    for (const count of this.counts.values()) peak = Math.max(peak, count);
    return peak;
  }

  /** Indexes between the first and the last that have no trace. */
  get empty(): number {
    const { min, max } = this.indexes;
    return this.counts.size === 0 ? 0 : max - min + 1 - this.counts.size;
  }

  /** The whole range in at most `limit` bands; neighbours with the same counts are joined. */
  bands(limit: number): CoverageBand[] {
    if (this.counts.size === 0) return [];
    const { min, max } = this.indexes;
    const width = Math.ceil((max - min + 1) / limit);
    const bins = Array.from({ length: Math.ceil((max - min + 1) / width) }, () => ({ counts: new Range(), held: 0 }));
    for (const [index, count] of this.counts) {
      const bin = bins[Math.min(bins.length - 1, Math.floor((index - min) / width))];
      bin.counts.add(count);
      bin.held++;
    }
    const bands: CoverageBand[] = [];
    bins.forEach(({ counts, held }, nth) => {
      const first = min + nth * width;
      const last = Math.min(max, min + (nth + 1) * width - 1);
      if (held <= last - first) counts.add(0);
      const before = bands.at(-1);
      if (before?.least === counts.min && before.most === counts.max) before.last = last;
      else bands.push({ first, last, least: counts.min, most: counts.max });
    });
    return bands;
  }
}
