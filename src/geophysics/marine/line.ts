// A marine line's geometry: any shot's distances, places, depths and statics, in any order.
import { Range, rangeOf } from '../../core/numbers';
import { interpolate, nearest, type ChannelValues, type Knot } from './cable';
import { IndexGrid, type GridSettings } from './indexes';
import type { LineMap } from './line-map';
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
  /** Puts the line on a map. */
  map?: LineMap;
  /** The water depths that a log or the navigation gives, by place. */
  soundings?: readonly Knot[];
  /** Needed to count DIs from the line's far end. */
  keptRecords?: number;
}

export interface LineRanges {
  depthIndex: Range;
  totalStatic: Range;
  sourceDepth: Range;
}

export class MarineLine {
  readonly track: Track;
  readonly channels: number;
  readonly grid?: IndexGrid;
  /** The map, if the shots lie where navigation puts them. */
  readonly navigated?: LineMap;
  readonly #midpoints: Float64Array;
  #navigatedRange?: Range;

  constructor(readonly given: LineDescription) {
    ({ track: this.track, channels: this.channels } = given);
    const first = this.track.shot(0);
    this.navigated = first.fix && given.map;
    this.#midpoints = new Float64Array(this.channels);
    const distances = this.distances(first);
    if (!given.indexing || !distances) return;
    const kept = this.track.keptOf(given.keptRecords ?? 1);
    const countBackFrom = given.indexing.reversed ? this.#midpointRange(kept).max : undefined;
    const firstMidpoint = this.navigated && rangeOf(this.midpoints(first)).min;
    const labels =
      this.navigated && this.shots(kept).map(({ place, point = 0 }) => ({ at: place, value: nearest(point) }));
    const { min, max } = rangeOf(distances);
    const rearmost = firstMidpoint === undefined ? this.receiver(0, given.ahead ? min : max) : 2 * firstMidpoint;
    this.grid = new IndexGrid(given.indexing, rearmost, this.track.labels, { firstMidpoint, countBackFrom, labels });
  }

  /** The first `count` kept records. */
  shots(count: number): Shot[] {
    return Array.from({ length: count }, (_, nth) => this.track.shot(nth));
  }

  /** By channel, as typed or as navigated; valid until the next call. */
  distances(shot: Shot): Float64Array | undefined {
    return this.navigated?.layout(shot).distances ?? this.given.distances?.stepped(shot.record);
  }

  /** The places of a shot's midpoints, by channel; valid until the next call. */
  midpoints(shot: Shot): Float64Array {
    if (this.navigated) return this.navigated.layout(shot).midpoints;
    const distances = this.distances(shot) ?? [];
    for (let c = 0; c < distances.length; c++) this.#midpoints[c] = this.midpoint(shot.place, distances[c]);
    return this.#midpoints;
  }

  /** By channel; valid until the next call. */
  cableDepths(shot: Shot): Float64Array | undefined {
    const typed = this.given.cableDepths?.blended(shot.record);
    const layout = typed ? undefined : this.navigated?.layout(shot);
    return layout?.hasDepths ? layout.depths : typed;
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
    const { cableDepths: cables } = this.given;
    if (this.grid) {
      const { min, max } = this.#midpointRange(count);
      ranges.depthIndex.add(this.grid.depthIndex(min));
      ranges.depthIndex.add(this.grid.depthIndex(max));
    }
    const uniform = this.track.steady && (cables?.sets.length ?? 1) === 1;
    for (let nth = 0; nth < count; nth += uniform ? Math.max(1, count - 1) : 1) {
      const shot = this.track.shot(nth);
      const sourcePart = this.sourceStatic(shot);
      const recorded = shot.fix?.cable?.depths;
      const cable = cables ? rangeOf(cables.blended(shot.record)) : recorded?.empty === false ? recorded : undefined;
      if (cable || sourcePart !== undefined)
        for (const depth of [cable?.min ?? 0, cable?.max ?? 0])
          ranges.totalStatic.add(nearest((sourcePart ?? 0) + this.delay(depth)));
      if (shot.sourceDepth !== undefined) ranges.sourceDepth.add(nearest(shot.sourceDepth));
    }
    return ranges;
  }

  #midpointRange(count: number): Range {
    this.#navigatedRange ??= this.navigated && this.#endsOfNavigation(this.navigated.reach);
    if (this.#navigatedRange) return this.#navigatedRange;
    const range = new Range();
    const uniform = this.track.steady && (this.given.distances?.sets.length ?? 1) === 1;
    let spread: Float64Array | undefined = undefined;
    let reach: Range = new Range();
    for (let nth = 0; nth < count; nth += uniform ? Math.max(1, count - 1) : 1) {
      const shot = this.track.shot(nth);
      const distances = this.distances(shot);
      if (distances && distances !== spread) {
        spread = distances;
        reach = rangeOf(distances);
      }
      range.add(this.midpoint(shot.place, reach.min));
      range.add(this.midpoint(shot.place, reach.max));
    }
    return range;
  }

  /** Only the shots within a cable's length of either end can hold the line's first or last midpoint. */
  #endsOfNavigation(reach: number): Range {
    const shots = this.shots(this.track.keptOf(0));
    const sources = rangeOf(Float64Array.from(shots, ({ place }) => place));
    const range = new Range();
    for (const shot of shots) {
      if (shot.place > sources.min + reach && shot.place < sources.max - reach) continue;
      const { min, max } = rangeOf(this.midpoints(shot));
      range.add(min);
      range.add(max);
    }
    return range;
  }
}
