// Where a line's sources, groups and midpoints lie on the map, and how far along and across the line of its CDPs.
import { Range } from '../../core/numbers';
import { MOST_GROUPS, NO_VALUE, STORED_UNIT, type CableStore, type CableSummary, type Fix } from './navigation';
import { chainage, despiked, distanceBetween, median, SmoothLine, type MapPoint } from './smooth-line';
import type { Shot } from './track';

/** One shot, by channel. */
export class ShotLayout {
  source: MapPoint = { x: 0, y: 0 };
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** With the sign that is stored. */
  readonly distances: Float64Array;
  /** The midpoints' places along the line, and their distances to starboard of it. */
  readonly midpoints: Float64Array;
  readonly across: Float64Array;
  readonly depths: Float64Array;
  hasDepths: boolean = false;
  /** 1 where the navigation lacks the group, so that its position comes from its neighbours. */
  readonly absent: Uint8Array;

  constructor(readonly channels: number) {
    this.x = new Float64Array(channels);
    this.y = new Float64Array(channels);
    this.distances = new Float64Array(channels);
    this.midpoints = new Float64Array(channels);
    this.across = new Float64Array(channels);
    this.depths = new Float64Array(channels);
    this.absent = new Uint8Array(channels);
  }
}

/** Puts a shot's groups on the map. */
export interface CableModel {
  /** Sets the groups' x and y, measured from the source, and their depths if it knows them. */
  lay(fix: Fix, record: number, layout: ShotLayout): void;
  /** The groups' mean position, from the source. */
  centre(fix: Fix, record: number): MapPoint;
  /** No group is farther from its source. */
  reach: number;
}

export interface LineMap {
  /** Valid until the next call. */
  layout(shot: Shot): ShotLayout;
  /** The point of the CDP line at a place; valid until the next call. */
  pointAt(place: number): MapPoint;
  azimuthAt(place: number): number;
  /** No group is farther from its source. */
  readonly reach: number;
}

/** A line that is shot as planned. `distancesOf` gives a shot's distances as typed. */
export class StraightMap implements LineMap {
  readonly #line: SmoothLine;
  readonly #layout: ShotLayout;

  constructor(
    origin: MapPoint,
    azimuth: number,
    channels: number,
    private readonly ahead: boolean,
    private readonly distancesOf: (record: number) => Float64Array,
    readonly reach: number,
  ) {
    this.#line = SmoothLine.straight(origin, azimuth);
    this.#layout = new ShotLayout(channels);
  }

  layout({ record, place }: Shot): ShotLayout {
    const layout = this.#layout;
    const { x, y } = this.pointAt(place);
    layout.source = { x, y };
    layout.distances.set(this.distancesOf(record));
    for (let c = 0; c < layout.channels; c++) {
      const forward = this.ahead ? layout.distances[c] : -layout.distances[c];
      const group = this.pointAt(place + forward);
      layout.x[c] = group.x;
      layout.y[c] = group.y;
      layout.midpoints[c] = place + forward / 2;
    }
    return layout;
  }

  pointAt(place: number): MapPoint {
    return this.#line.moveTo(place);
  }

  azimuthAt(place: number): number {
    return this.#line.azimuthAt(place);
  }
}

/** From the source. */
export function cableCentre({ x, y, cable }: Fix): MapPoint {
  return cable ? { x: cable.origin.x + cable.centre.x - x, y: cable.origin.y + cable.centre.y - y } : { x: 0, y: 0 };
}

/** The groups where the navigation puts them. Channel 1 is `firstGroup`, and the numbers go on by `groupStep`. */
export class RecordedCable implements CableModel {
  readonly #stored: Int32Array = new Int32Array(3 * MOST_GROUPS);
  readonly #other: ShotLayout;

  constructor(
    private readonly store: CableStore,
    channels: number,
    private readonly firstGroup: number,
    private readonly groupStep: number,
    readonly reach: number,
  ) {
    this.#other = new ShotLayout(channels);
  }

  centre(fix: Fix): MapPoint {
    return cableCentre(fix.between?.from ?? fix);
  }

  lay(fix: Fix, _record: number, layout: ShotLayout): void {
    const { from = fix, to, share = 0 } = fix.between ?? {};
    if (from.cable) this.#read(from, from.cable, layout);
    if (!to?.cable) return;
    const other = this.#other;
    this.#read(to, to.cable, other);
    layout.hasDepths &&= other.hasDepths;
    for (const key of ['x', 'y', 'depths'] as const)
      for (let c = 0; c < layout.channels; c++) layout[key][c] += share * (other[key][c] - layout[key][c]);
  }

  #read(source: MapPoint, cable: CableSummary, layout: ShotLayout): void {
    const stored = this.#stored;
    const { x, y, depths, absent } = layout;
    const count = cable.lastGroup - cable.firstGroup + 1;
    const east = cable.origin.x - source.x;
    const north = cable.origin.y - source.y;
    this.store.read(cable, stored);
    layout.hasDepths = !cable.depths.empty;
    for (let c = 0; c < layout.channels; c++) {
      const nth = this.firstGroup + c * this.groupStep - cable.firstGroup;
      const held = nth >= 0 && nth < count && stored[3 * nth] !== NO_VALUE;
      absent[c] = held ? 0 : 1;
      x[c] = east + (held ? stored[3 * nth] : filledIn(stored, count, nth, 0)) / STORED_UNIT;
      y[c] = north + (held ? stored[3 * nth + 1] : filledIn(stored, count, nth, 1)) / STORED_UNIT;
      if (!layout.hasDepths) continue;
      const depth = held ? stored[3 * nth + 2] : NO_VALUE;
      depths[c] = (depth === NO_VALUE ? filledIn(stored, count, nth, 2) : depth) / STORED_UNIT;
    }
  }
}

/** Linear between the nearest groups that have the value. Beyond the ends a position goes on, and a depth stays. */
function filledIn(stored: Int32Array, count: number, nth: number, part: number): number {
  const nearest = (from: number, step: number): number | undefined => {
    for (let at = from; at >= 0 && at < count; at += step) if (stored[3 * at + part] !== NO_VALUE) return at;
    return undefined;
  };
  const before = nearest(Math.min(nth, count - 1), -1);
  const after = nearest(Math.max(nth, 0), 1);
  const one = before ?? after ?? 0;
  const further = part === 2 ? one : nearest(before === undefined ? one + 1 : one - 1, before === undefined ? 1 : -1);
  const other = before !== undefined && after !== undefined ? after : (further ?? one);
  const slope = other === one ? 0 : (stored[3 * other + part] - stored[3 * one + part]) / (other - one);
  return stored[3 * one + part] + slope * (nth - one);
}

/** The track is smoothed over this many shots each way, so that jitter in a position does not swing the cable. */
const TRACK_SHOTS = 4;

/** A cable that goes where the source went. */
export class TrailingCable implements CableModel {
  readonly #places = new Map<Fix, number>();

  private constructor(
    private readonly track: SmoothLine,
    private readonly ahead: boolean,
    private readonly distancesOf: (record: number) => Float64Array,
    readonly reach: number,
  ) {}

  /** `fixes` are in the order sailed. Undefined if the boat does not move. */
  static behind(
    fixes: readonly Fix[],
    ahead: boolean,
    distancesOf: (record: number) => Float64Array,
    reach: number,
  ): TrailingCable | undefined {
    const points = despiked(fixes);
    const along = chainage(points);
    const track = SmoothLine.through(points, along, (TRACK_SHOTS * along[along.length - 1]) / (fixes.length - 1));
    if (!track) return undefined;
    const cable = new TrailingCable(track, ahead, distancesOf, reach);
    let near = 0;
    fixes.forEach((fix, at) => {
      near = track.placeOf(points[at].x, points[at].y, near);
      cable.#places.set(fix, track.placeOf(fix.x, fix.y, near));
    });
    return cable;
  }

  lay(fix: Fix, record: number, { x, y }: ShotLayout): void {
    const distances = this.distancesOf(record);
    const place = this.#places.get(fix) ?? 0;
    for (let c = 0; c < distances.length; c++) {
      const group = this.track.moveTo(this.ahead ? place + distances[c] : place - distances[c]);
      x[c] = group.x - fix.x;
      y[c] = group.y - fix.y;
    }
  }

  centre(fix: Fix, record: number): MapPoint {
    const distances = this.distancesOf(record);
    const place = this.#places.get(fix) ?? 0;
    const samples = Math.min(16, distances.length);
    const centre = { x: 0, y: 0 };
    for (let nth = 0; nth < samples; nth++) {
      const distance = distances[Math.floor(((nth + 0.5) * distances.length) / samples)];
      const group = this.track.moveTo(this.ahead ? place + distance : place - distance);
      centre.x += (group.x - fix.x) / samples;
      centre.y += (group.y - fix.y) / samples;
    }
    return centre;
  }
}

/** The CDP line is smoothed over at least this many shots each way, and over a quarter of the spread. */
const LINE_SHOTS = 10;

/** In degrees. On a short line, a CDP line this far off every course is swung, and this far off its midpoints is across them. */
const SWUNG = 10;
const ACROSS = 45;

const bearing = (from: MapPoint, to: MapPoint): number => (Math.atan2(to.x - from.x, to.y - from.y) * 180) / Math.PI;
const angleBetween = (a: number, b: number): number => Math.abs(((((a - b) % 360) + 540) % 360) - 180);
const meanOf = (points: readonly MapPoint[]): MapPoint => ({
  x: points.reduce((sum, { x }) => sum + x, 0) / points.length,
  y: points.reduce((sum, { y }) => sum + y, 0) / points.length,
});

/**
 * On a line shorter than its cable, the midpoints reach far past their centres, and a swing of the cable moves those
 * sideways faster than the boat moves on. The CDP line then runs straight along the midpoints instead.
 */
function steadied(line: SmoothLine, sources: readonly MapPoint[], centres: readonly MapPoint[]): SmoothLine {
  const last = sources.length - 1;
  const [source, centre] = [sources, centres].map(meanOf);
  const course = bearing(sources[0], sources[last]);
  // The midpoints' long axis is half the cable, which may lie ahead of the source, and then the way sailed.
  const way = angleBetween(bearing(centre, source), course) > 180 - ACROSS ? -2 : 2;
  const axis = bearing(sources[0], {
    x: sources[last].x + way * (source.x - centre.x),
    y: sources[last].y + way * (source.y - centre.y),
  });
  const reach = Math.min(last, TRACK_SHOTS);
  const ends = [
    [line.azimuthAt(0), bearing(sources[0], sources[reach])],
    [line.azimuthAt(Infinity), bearing(sources[last - reach], sources[last])],
  ];
  const swung = ends.some(
    ([azimuth, local]) =>
      angleBetween(azimuth, axis) > ACROSS ||
      [axis, course, local].every((each) => angleBetween(azimuth, each) > SWUNG),
  );
  return swung ? SmoothLine.straight(centre, axis) : line;
}

/** A line as it was shot. Places count from the foot of the first kept record's source. */
export class NavigatedMap implements LineMap {
  readonly reach: number;
  readonly #layout: ShotLayout;
  readonly #places = new Map<Fix, number>();
  #zero: number = 0;
  #laid?: Fix;
  #laidRecord: number = NaN;

  private constructor(
    private readonly line: SmoothLine,
    private readonly cable: CableModel,
    channels: number,
    private readonly ahead: boolean,
  ) {
    this.reach = cable.reach;
    this.#layout = new ShotLayout(channels);
  }

  /**
   * The CDP line runs through the centre of each shot's midpoints. `shots` are in the order sailed, and `first` is the
   * fix of the first kept record. Undefined if nothing gives the line a direction.
   */
  static of(
    shots: readonly { fix: Fix; record: number }[],
    first: Fix,
    cable: CableModel,
    channels: number,
    ahead: boolean,
  ): NavigatedMap | undefined {
    const sources = despiked(shots.map(({ fix }) => fix));
    const centres = despiked(
      shots.map(({ fix, record }) => {
        const { x, y } = cable.centre(fix, record);
        return { x: fix.x + x / 2, y: fix.y + y / 2 };
      }),
    );
    const along = chainage(sources);
    const moveup = median(
      along
        .slice(1)
        .map((place, at) => place - along[at])
        .filter(Boolean),
    );
    const smooth = SmoothLine.through(centres, along, Math.max(LINE_SHOTS * moveup, cable.reach / 4));
    const line =
      (smooth && along[along.length - 1] < cable.reach ? steadied(smooth, sources, centres) : smooth) ??
      (distanceBetween(sources[0], centres[0]) > 0
        ? SmoothLine.straight(centres[0], bearing(centres[0], sources[0]))
        : undefined);
    if (!line) return undefined;
    const map = new NavigatedMap(line, cable, channels, ahead);
    let near = 0;
    shots.forEach(({ fix }, at) => {
      near = line.placeOf(centres[at].x, centres[at].y, near);
      map.#places.set(fix, line.placeOf(fix.x, fix.y, near));
    });
    map.#zero = map.placeOf(first);
    return map;
  }

  placeOf(fix: Fix): number {
    return (this.#places.get(fix) ?? 0) - this.#zero;
  }

  layout({ fix, record, place }: Shot): ShotLayout {
    const layout = this.#layout;
    if (!fix || (fix === this.#laid && record === this.#laidRecord)) return layout;
    this.#laid = fix;
    this.#laidRecord = record;
    layout.source = fix;
    this.cable.lay(fix, record, layout);
    project(layout, this.line, place + this.#zero, this.#zero, this.ahead ? 1 : -1);
    return layout;
  }

  pointAt(place: number): MapPoint {
    return this.line.moveTo(place + this.#zero);
  }

  azimuthAt(place: number): number {
    return this.line.azimuthAt(place + this.#zero);
  }
}

/** Turns positions from the source into positions on the map, with their offsets and midpoints. */
function project(layout: ShotLayout, line: SmoothLine, sourcePlace: number, zero: number, signAhead: number): void {
  const { x, y, distances, midpoints, across } = layout;
  const sourceX = layout.source.x;
  const sourceY = layout.source.y;
  let place = sourcePlace;
  for (let c = 0; c < x.length; c++) {
    const east = x[c];
    const north = y[c];
    place = line.placeOf(sourceX + east / 2, sourceY + north / 2, place);
    midpoints[c] = place - zero;
    across[c] = line.across;
    distances[c] = (place > sourcePlace ? signAhead : -signAhead) * Math.sqrt(east * east + north * north);
    x[c] = sourceX + east;
    y[c] = sourceY + north;
  }
}

/** Degrees from dead astern to the line from the cable's head to its tail; positive with the tail to starboard. */
export function featherOf({ x, y, distances }: ShotLayout, course: number): number {
  const sizes = new Range();
  for (const distance of distances) sizes.add(Math.abs(distance));
  const head = distances.findIndex((distance) => Math.abs(distance) === sizes.min);
  const tail = distances.findIndex((distance) => Math.abs(distance) === sizes.max);
  if (head === tail) return 0;
  const heading = (Math.atan2(x[head] - x[tail], y[head] - y[tail]) * 180) / Math.PI;
  // A spread ahead of the source points the other way, and is not feathered by 180 degrees.
  return ((course - heading + 810) % 180) - 90;
}
