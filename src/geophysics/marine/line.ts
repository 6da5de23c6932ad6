// A marine line's geometry: any shot's distances, places, depths and statics, in any order.
import { Range } from '../../core/numbers';
import type { TraceWord } from '../../core/words';
import { interpolate, nearest, type ChannelValues, type Knot } from './cable';
import { IndexGrid, type GridSettings } from './indexes';
import type { Shot, Track } from './track';

/** What is absent was not given, and the words that follow from it are left alone. */
export interface LineDescription {
  channels: number;
  track: Track;
  /** Positive distances lie ahead of the source. */
  ahead: boolean;
  distances?: ChannelValues;
  cableDepths?: ChannelValues;
  /** By source point. */
  waterDepths?: readonly Knot[];
  waterAt: 'source' | 'midpoint';
  waterVelocity: number;
  jobStatic?: number;
  /** Absent when the line is not being indexed. */
  indexing?: GridSettings;
}

export interface LineRanges {
  depthIndex: Range;
  totalStatic: Range;
  sourceDepth: Range;
}

function rangeOf(values: Float64Array): Range {
  const range = new Range();
  for (let i = 0; i < values.length; i++) range.add(values[i]);
  return range;
}

export class MarineLine {
  readonly track: Track;
  readonly channels: number;
  readonly grid?: IndexGrid;

  constructor(readonly given: LineDescription) {
    ({ track: this.track, channels: this.channels } = given);
    const distances = this.distances(this.track.shot(0));
    if (!given.indexing || !distances) return;
    const { min, max } = rangeOf(distances);
    this.grid = new IndexGrid(given.indexing, this.receiver(0, given.ahead ? min : max), this.track.labels);
  }

  /** By channel, as typed. */
  distances({ record }: Shot): Float64Array | undefined {
    return this.given.distances?.stepped(record);
  }

  /** By channel; valid until the next call. */
  cableDepths({ record }: Shot): Float64Array | undefined {
    return this.given.cableDepths?.blended(record);
  }

  receiver(source: number, distance: number): number {
    return this.given.ahead ? source + distance : source - distance;
  }

  midpoint(source: number, distance: number): number {
    return this.receiver(source, distance / 2);
  }

  /** Under a source point, or under the midpoint of a trace that is `distance` from it. */
  waterDepth(sourcePoint: number, distance: number = 0): number | undefined {
    const { waterDepths } = this.given;
    return waterDepths && interpolate(waterDepths, this.track.labels.advanced(sourcePoint, this.midpoint(0, distance)));
  }

  /** Milliseconds that sound takes through this much water. */
  delay(depth: number): number {
    return (1000 * depth) / this.given.waterVelocity;
  }

  /** The static less the cable's part; undefined if neither a source depth nor a job static is given. */
  sourceStatic({ sourceDepth }: Shot): number | undefined {
    const { jobStatic } = this.given;
    if (sourceDepth === undefined && jobStatic === undefined) return undefined;
    return this.delay(sourceDepth ?? 0) + (jobStatic ?? 0);
  }

  /** Over the first `count` kept records, without a look at every trace. */
  ranges(count: number): LineRanges {
    const ranges = { depthIndex: new Range(), totalStatic: new Range(), sourceDepth: new Range() };
    const { distances: spreads, cableDepths: cables } = this.given;
    const uniform = this.track.steady && (spreads?.sets.length ?? 1) === 1 && (cables?.sets.length ?? 1) === 1;
    let spread: Float64Array | undefined = undefined;
    let reach: Range = new Range();
    for (let nth = 0; nth < count; nth += uniform ? Math.max(1, count - 1) : 1) {
      const shot = this.track.shot(nth);
      const distances = this.distances(shot);
      const depths = this.cableDepths(shot);
      const sourcePart = this.sourceStatic(shot);
      if (distances && distances !== spread) {
        spread = distances;
        reach = rangeOf(distances);
      }
      const cable = depths ? rangeOf(depths) : { min: 0, max: 0 };
      for (const end of ['min', 'max'] as const) {
        if (this.grid) ranges.depthIndex.add(this.grid.depthIndex(this.midpoint(shot.place, reach[end])));
        if (depths || sourcePart !== undefined)
          ranges.totalStatic.add(nearest((sourcePart ?? 0) + this.delay(cable[end])));
      }
      if (shot.sourceDepth !== undefined) ranges.sourceDepth.add(nearest(shot.sourceDepth));
    }
    return ranges;
  }
}

// The trace header values of one shot, a column for each word.

export interface WordChoice {
  /** PrRcNm and PrTrNm become the new record and trace numbers. */
  renumber: boolean;
  coordinates: boolean;
}

/** Finer than any navigation, and it keeps a third of a metre from asking for the finest SEG-Y scalar. */
const thousandths = (length: number): number => nearest(length * 1000) / 1000;

export class ShotWords {
  /** By channel, for the last shot that was filled in. A word that the shot leaves alone is absent. */
  readonly columns = new Map<TraceWord, Float64Array>();
  readonly #arrays = new Map<TraceWord, Float64Array>();

  constructor(
    private readonly line: MarineLine,
    private readonly choice: WordChoice,
  ) {}

  fill(shot: Shot): ReadonlyMap<TraceWord, Float64Array> {
    const { line } = this;
    const distances = line.distances(shot);
    this.columns.clear();
    if (distances) {
      this.#distances(distances);
      if (line.grid) {
        this.#numbers(shot);
        this.#indexes(shot, line.grid, distances);
        this.#water(shot, distances);
      }
    }
    this.#statics(shot);
    return this.columns;
  }

  #column(word: TraceWord): Float64Array {
    const values = this.#arrays.get(word) ?? new Float64Array(this.line.channels);
    this.#arrays.set(word, values);
    this.columns.set(word, values);
    return values;
  }

  #distances(distances: Float64Array): void {
    const signed = this.#column('DstSgn');
    const size = this.#column('DstUsg');
    for (let c = 0; c < signed.length; c++) {
      signed[c] = nearest(distances[c]);
      size[c] = Math.abs(signed[c]);
    }
  }

  #numbers({ number, place }: Shot): void {
    const { label, letter } = this.line.track.labels.ofSource(place);
    const traces = this.#column('TrcNum');
    for (let c = 0; c < traces.length; c++) traces[c] = c + 1;
    const records = this.#column('RecNum').fill(number);
    if (this.choice.renumber) this.columns.set('PrRcNm', records).set('PrTrNm', traces);
    this.#column('SoPtNm').fill(label);
    this.#column('SoPtAl').fill(letter);
  }

  #indexes({ place }: Shot, grid: IndexGrid, distances: Float64Array): void {
    const { line } = this;
    const groups = this.#column('RecInd');
    const depthPoints = this.#column('DphInd');
    const labels = this.#column('SrcPnt');
    for (let c = 0; c < line.channels; c++) {
      groups[c] = grid.groupIndex(line.receiver(place, distances[c]));
      depthPoints[c] = grid.depthIndex(line.midpoint(place, distances[c]));
      labels[c] = grid.labelIn(depthPoints[c]);
    }
    this.columns.set('SGRDat', this.#column('SrcLoc').fill(grid.sourceLocation(place)));
    if (!this.choice.coordinates) return;
    this.#column('SrPtXC').fill(thousandths(place - grid.rearmost));
    const receivers = this.#column('RcPtXC');
    for (let c = 0; c < line.channels; c++)
      receivers[c] = thousandths(line.receiver(place, distances[c]) - grid.rearmost);
  }

  #water({ place }: Shot, distances: Float64Array): void {
    const { line } = this;
    const { sourcePoint } = line.track.labels.ofSource(place);
    const atSource = line.waterDepth(sourcePoint);
    if (atSource === undefined) return;
    const depths = this.#column('WDepDP').fill(nearest(atSource));
    if (line.given.waterAt === 'source') return;
    const exact = line.track.labels.advanced(line.track.labels.first, place);
    for (let c = 0; c < line.channels; c++) depths[c] = nearest(line.waterDepth(exact, distances[c]) ?? 0);
  }

  #statics(shot: Shot): void {
    const { line } = this;
    const depths = line.cableDepths(shot);
    const sourcePart = line.sourceStatic(shot);
    if (shot.sourceDepth !== undefined) this.#column('ShtDep').fill(shot.sourceDepth);
    if (sourcePart !== undefined) this.#column('InStUn').fill(nearest(sourcePart));
    else if (!depths) return;
    const totals = this.#column('ToStUn').fill(nearest(sourcePart ?? 0));
    this.columns.set('StaCor', totals);
    if (!depths) return;
    const stored = this.#column('CabDep');
    const cablePart = this.#column('RcStUn');
    for (let c = 0; c < line.channels; c++) {
      stored[c] = nearest(depths[c]);
      cablePart[c] = nearest(line.delay(depths[c]));
      totals[c] = nearest((sourcePart ?? 0) + line.delay(depths[c]));
    }
  }
}
