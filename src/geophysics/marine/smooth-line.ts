// A smooth line through points on a map, with places measured along it.

export interface MapPoint {
  x: number;
  y: number;
}

export const distanceBetween = (a: MapPoint, b: MapPoint): number => Math.hypot(a.x - b.x, a.y - b.y);

/** NaN for no values. */
export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A running median of five, which leaves a steady course as it is and takes out one or two wild positions. */
export function despiked(points: readonly MapPoint[]): MapPoint[] {
  const kept = points.map((_, at) => {
    const reach = Math.min(2, at, points.length - 1 - at);
    const near = points.slice(at - reach, at + reach + 1);
    return { x: median(near.map(({ x }) => x)), y: median(near.map(({ y }) => y)) };
  });
  // Where the course passes north or east, the median also moves good points a little.
  const step = median(kept.slice(1).map((point, at) => distanceBetween(point, kept[at])));
  return points.map((point, at) => (distanceBetween(point, kept[at]) > step / 2 ? kept[at] : point));
}

/** The distance to each point along the straight pieces between them. */
export function chainage(points: readonly MapPoint[]): number[] {
  let total = 0;
  return points.map((point, at) => {
    total += at > 0 ? distanceBetween(point, points[at - 1]) : 0;
    return total;
  });
}

/** `count` points at even steps of `along`, which must not fall. */
function resampled(points: readonly MapPoint[], along: readonly number[], count: number): MapPoint[] {
  const span = along[along.length - 1] - along[0];
  let piece = 0;
  return Array.from({ length: count }, (_, nth) => {
    const at = along[0] + (span * nth) / (count - 1);
    while (piece < points.length - 2 && along[piece + 1] < at) piece++;
    const share = (at - along[piece]) / (along[piece + 1] - along[piece]) || 0;
    const from = points[piece];
    const to = points[piece + 1];
    return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
  });
}

/** Local parabolas with tricube weights (Cleveland's loess), which do not cut the corner of a bend as a mean would. */
function loess(points: readonly MapPoint[], reach: number, straight: boolean): MapPoint[] {
  return points.map((centre, at) => {
    const first = Math.max(0, Math.min(at - reach, points.length - 1 - 2 * reach));
    const last = Math.min(points.length - 1, first + 2 * reach);
    const width = Math.max(at - first, last - at) + 1;
    const weight = (u: number): number => (straight ? 1 : (1 - Math.abs(u) ** 3) ** 3);
    const sums = [0, 0, 0, 0, 0];
    for (let i = first; i <= last; i++) {
      const u = (i - at) / width;
      for (let power = 0, term = weight(u); power < 5; power++, term *= u) sums[power] += term;
    }
    // The first row of the normal equations' inverse, up to a factor.
    const [s0, s1, s2, s3, s4] = sums;
    const row = straight ? [s2, -s1, 0] : [s2 * s4 - s3 * s3, s2 * s3 - s1 * s4, s1 * s3 - s2 * s2];
    const determinant = row[0] * s0 + row[1] * s1 + row[2] * s2;
    const fitted = { ...centre };
    for (let i = first; i <= last; i++) {
      const u = (i - at) / width;
      const share = (weight(u) * (row[0] + u * (row[1] + u * row[2]))) / determinant;
      fitted.x += share * (points[i].x - centre.x);
      fitted.y += share * (points[i].y - centre.y);
    }
    return fitted;
  });
}

const NODES_IN_REACH = 16;
const MOST_NODES = 40_000;

/** Beyond its ends it goes straight on. */
export class SmoothLine {
  /** Of the last point that was placed or asked for. */
  x: number = 0;
  y: number = 0;
  /** How far to starboard the last placed point lies. */
  across: number = 0;

  /** For each node: x, y, and the direction's east and north parts. */
  readonly #nodes: Float64Array;
  readonly #last: number;
  readonly #step: number;

  /** The nodes must be evenly spaced. */
  private constructor(nodes: readonly MapPoint[], length: number) {
    this.#last = nodes.length - 1;
    this.#step = length / this.#last;
    this.#nodes = new Float64Array(4 * nodes.length);
    nodes.forEach(({ x, y }, at) => {
      const before = nodes[Math.max(0, at - 1)];
      const after = nodes[Math.min(this.#last, at + 1)];
      const chord = distanceBetween(before, after) || 1;
      this.#nodes.set([x, y, (after.x - before.x) / chord, (after.y - before.y) / chord], 4 * at);
    });
  }

  /** The azimuth is in degrees clockwise from north. */
  static straight(origin: MapPoint, azimuth: number): SmoothLine {
    const length = 1000;
    const angle = (azimuth * Math.PI) / 180;
    const end = { x: origin.x + length * Math.sin(angle), y: origin.y + length * Math.cos(angle) };
    return new SmoothLine([origin, end], length);
  }

  /** `along` sets the points out, and wiggles shorter than `reach` of it are smoothed away. Undefined if they go nowhere. */
  static through(points: readonly MapPoint[], along: readonly number[], reach: number): SmoothLine | undefined {
    const span = along[along.length - 1] - along[0];
    if (!(span > 0)) return undefined;
    const count = Math.min(MOST_NODES, Math.max(4, Math.ceil((NODES_IN_REACH * span) / reach))) + 1;
    const smooth = loess(resampled(points, along, count), NODES_IN_REACH, span < reach / 2);
    const lengths = chainage(smooth);
    const length = lengths[count - 1];
    return length > 1e-6 ? new SmoothLine(resampled(smooth, lengths, count), length) : undefined;
  }

  /** The place of the foot of the perpendicular from a point. The search starts at `near`, as a line may double back. */
  placeOf(x: number, y: number, near: number): number {
    const nodes = this.#nodes;
    const step = this.#step;
    const top = this.#last - 1;
    let node = Math.max(0, Math.min(top, Math.floor(near / step)));
    let behind = 0;
    let ahead = 0;
    for (let way = 0; ;) {
      const at = 4 * node;
      behind = (x - nodes[at]) * nodes[at + 2] + (y - nodes[at + 1]) * nodes[at + 3];
      ahead = (x - nodes[at + 4]) * nodes[at + 6] + (y - nodes[at + 5]) * nodes[at + 7];
      if (behind < 0 && node > 0 && way <= 0) way = -1;
      else if (ahead > 0 && node < top && way >= 0) way = 1;
      else break;
      node += way;
    }
    // The normals turn evenly from node to node, so a point far to one side still has just one foot.
    const past = behind <= 0 ? behind : ahead >= 0 ? step + ahead : (step * behind) / (behind - ahead);
    const at = 4 * node;
    this.across = (x - nodes[at]) * nodes[at + 3] - (y - nodes[at + 1]) * nodes[at + 2];
    return node * step + past;
  }

  /** Sets `x` and `y`. */
  moveTo(place: number): this {
    const nodes = this.#nodes;
    const steps = place / this.#step;
    const node = Math.max(0, Math.min(this.#last - 1, Math.floor(steps)));
    const at = 4 * node;
    this.x = nodes[at] + (steps - node) * (nodes[at + 4] - nodes[at]);
    this.y = nodes[at + 1] + (steps - node) * (nodes[at + 5] - nodes[at + 1]);
    return this;
  }

  /** Degrees clockwise from north. */
  azimuthAt(place: number): number {
    const at = 4 * Math.max(0, Math.min(this.#last, Math.round(place / this.#step)));
    return ((Math.atan2(this.#nodes[at + 2], this.#nodes[at + 3]) * 180) / Math.PI + 360) % 360;
  }
}
