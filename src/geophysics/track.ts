// Where a 2D line runs on the ground. It may be crooked.
import type { ControlPositions } from '../core/kernel';
import { rangeOf } from '../core/numbers';
import { NearestPoints } from '../kernels/sites/nearest';
import { stationsOf, type Stations } from './gridding/stations';

/** Line numbers with their eastings and northings, which are NaN where they are not known. */
export interface LocatedPoints extends ControlPositions {
  x: Float64Array;
  y: Float64Array;
}

/** Over fewer points than this, the rounding of their coordinates would lengthen the line. */
const CHORD_POINTS = 8;

/** A ring is 2.2 times as long as its box's diagonal. */
const MOST_WINDING = 4;

/** On a longer line, only the stretches beside this many of the nearest points are tried. */
const SEARCH = { allUpTo: 256, nearest: 4 };

/** Straight between its points, and straight on beyond its ends. */
export class Track {
  #points?: NearestPoints;
  #spacing?: number;

  private constructor(
    /** The line number that runs along it. */
    readonly along: 'li' | 'di',
    private readonly numbers: Float64Array,
    private readonly x: Float64Array,
    private readonly y: Float64Array,
  ) {}

  /** None unless the points share an LI or a DI, and two of them lie apart. */
  static through(points: LocatedPoints): Track | undefined {
    const along = points.li.every((li) => li === points.li[0]) ? 'di' : 'li';
    if (along === 'li' && points.di.some((di) => di !== points.di[0])) return undefined;
    const numbers = points[along];
    const order = Array.from(numbers.keys())
      .filter((point) => !Number.isNaN(points.x[point]))
      .sort((a, b) => numbers[a] - numbers[b])
      .filter((point, rank, all) => numbers[point] !== numbers[all[rank - 1]]);
    const sorted = (values: Float64Array): Float64Array => Float64Array.from(order, (point) => values[point]);
    const track = new Track(along, sorted(numbers), sorted(points.x), sorted(points.y));
    return track.spacing > 0 ? track : undefined;
  }

  /** The mean distance from one number to the next. */
  get spacing(): number {
    if (this.#spacing !== undefined) return this.#spacing;
    const { numbers, x, y } = this;
    const last = numbers.length - 1;
    const chord = last > CHORD_POINTS ** 2 ? CHORD_POINTS : 1;
    let length = 0;
    for (let from = 0; from < last; from += chord) {
      const to = Math.min(last, from + chord);
      length += Math.hypot(x[to] - x[from], y[to] - y[from]);
    }
    return (this.#spacing = length / (numbers[last] - numbers[0]));
  }

  /** It is far longer than the ground that it covers is wide, as no line that was shot is. */
  get doublesBack(): boolean {
    const { numbers, x, y } = this;
    const [width, height] = [x, y].map(rangeOf).map(({ min, max }) => max - min);
    return this.spacing * (numbers[numbers.length - 1] - numbers[0]) > MOST_WINDING * Math.hypot(width, height);
  }

  /** None if its CDPs are evenly spaced. */
  get stations(): Stations | undefined {
    if (this.along !== 'di' || this.doublesBack) return undefined;
    const { numbers, x, y } = this;
    let length = 0;
    const distances = x.map((_, at) => (length += at && Math.hypot(x[at] - x[at - 1], y[at] - y[at - 1])));
    return stationsOf(numbers, distances);
  }

  pointAt(number: number): [x: number, y: number] {
    const { numbers, x, y } = this;
    let from = 0;
    let to = numbers.length - 1;
    while (to - from > 1) {
      const middle = (from + to) >> 1;
      if (numbers[middle] <= number) from = middle;
      else to = middle;
    }
    const share = (number - numbers[from]) / (numbers[to] - numbers[from]);
    return [x[from] + share * (x[to] - x[from]), y[from] + share * (y[to] - y[from])];
  }

  /** The number, whole or not, at which the line comes nearest to a point, and how near that is. */
  nearest(east: number, north: number): { number: number; away: number } {
    const { numbers, x, y } = this;
    const last = numbers.length - 2;
    let least = Infinity;
    let number = NaN;
    let away = Infinity;
    for (const from of this.#stretchesNear(east, north)) {
      if (from < 0 || from > last) continue;
      const dx = x[from + 1] - x[from];
      const dy = y[from + 1] - y[from];
      const foot = ((east - x[from]) * dx + (north - y[from]) * dy) / (dx * dx + dy * dy) || 0;
      const within = Math.min(1, Math.max(0, foot));
      const square = (x[from] + within * dx - east) ** 2 + (y[from] + within * dy - north) ** 2;
      if (square >= least) continue;
      least = square;
      const share = (from === 0 && foot < 0) || (from === last && foot > 1) ? foot : within;
      number = numbers[from] + share * (numbers[from + 1] - numbers[from]);
      away = Math.hypot(x[from] + share * dx - east, y[from] + share * dy - north);
    }
    return { number, away };
  }

  /** Each by the point that it starts from. */
  #stretchesNear(east: number, north: number): Iterable<number> {
    const { x, y } = this;
    if (x.length <= SEARCH.allUpTo) return x.keys();
    this.#points ??= new NearestPoints({ x, y });
    return this.#points.find(east, north, SEARCH.nearest).flatMap((point) => [point - 1, point]);
  }
}
