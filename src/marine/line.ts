// A marine line's geometry: any shot's distances, places, depths and statics, in any order.
import { Range } from '../numbers';
import type { ChannelValues } from './cable';
import { IndexGrid, type GridSettings } from './grid';
import { interpolate, nearest, type Knot } from './profile';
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
    let [spread, reach]: [Float64Array | undefined, Range] = [undefined, new Range()];
    for (let nth = 0; nth < count; nth += uniform ? Math.max(1, count - 1) : 1) {
      const shot = this.track.shot(nth);
      const [distances, depths, sourcePart] = [this.distances(shot), this.cableDepths(shot), this.sourceStatic(shot)];
      if (distances && distances !== spread) [spread, reach] = [distances, rangeOf(distances)];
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
