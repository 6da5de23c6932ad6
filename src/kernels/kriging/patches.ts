// Overlapping squares, each kriged from the sites around it. Their shares of a place fade smoothly and sum to 1, so
// there is no seam: a partition of unity on a quadtree (Ohtake and others, 2003).
import { liesIn, NearestPoints, QUADRANTS } from '../sites/nearest';
import type { PlanePoints } from '../sites/sites';

/** Up to this many sites are kriged all together. */
export const WHOLE = 100;
/** A patch has the sites nearest to its centre, and some in each quadrant, which lets it see across a gap. */
export const NEAREST = 36;
const A_QUADRANT = 4;
export const LARGEST_PATCH = NEAREST + 4 * A_QUADRANT;

/** In sides of a square, from its centre: where its share starts to fade, and where it is gone. */
const FADE_FROM = 0.25;
const FADE_TO = 0.75;
/** The nearest sites must reach this far. It is beyond the corners of the fade, so every patch honours the sites under it. */
const REACH = 1.15;

export interface Square {
  x: number;
  y: number;
  side: number;
  /** Empty for a patch; worked out when first needed. */
  quarters?: Square[];
}

export interface PlaneBox {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

function fade(offset: number): number {
  const left = Math.max(0, Math.min(1, (FADE_TO - Math.abs(offset)) / (FADE_TO - FADE_FROM)));
  return left * left * (3 - 2 * left);
}

export const shareOfSquare = ({ x, y, side }: Square, atX: number, atY: number): number =>
  fade((atX - x) / side) * fade((atY - y) / side);

/** The sites from which the surroundings of a place are kriged, the nearest first. */
export function sitesAround(points: PlanePoints, nearest: NearestPoints, x: number, y: number): number[] {
  if (points.x.length <= WHOLE) return nearest.find(x, y, WHOLE);
  const sites = nearest.find(x, y, NEAREST);
  for (const quadrant of QUADRANTS) {
    const inside = sites.filter((site) => liesIn(quadrant, points.x[site] - x, points.y[site] - y));
    if (inside.length >= A_QUADRANT) continue;
    sites.push(...nearest.find(x, y, A_QUADRANT, quadrant).filter((site) => !sites.includes(site)));
  }
  return sites;
}

export class Patches {
  readonly #nearest: NearestPoints;
  readonly #root: Square;

  /** The patches cover the points and `margin` around them. */
  constructor(
    private readonly points: PlanePoints,
    margin: number,
  ) {
    this.#nearest = new NearestPoints(points);
    const [across, up] = [points.x, points.y].map((values) => {
      const least = values.reduce((a, b) => Math.min(a, b));
      const most = values.reduce((a, b) => Math.max(a, b));
      return { middle: (least + most) / 2, half: (most - least) / 2 + margin };
    });
    // A third of the way across is never near the edge of a quarter, so a 2D line meets one row of patches.
    const side = 3 * Math.max(across.half, up.half);
    const quarters = points.x.length <= WHOLE ? [] : undefined;
    this.#root = { x: across.middle + side / 6, y: up.middle + side / 6, side, quarters };
  }

  /** Adds to `found` the patches that have a share of some place in the box, always in one order. */
  over(box: PlaneBox, found: Square[], square: Square = this.#root): void {
    const { x, y, side } = square;
    const half = FADE_TO * side;
    if (box.right <= x - half || box.left >= x + half || box.top <= y - half || box.bottom >= y + half) return;
    square.quarters ??= this.#split(square);
    if (square.quarters.length === 0) found.push(square);
    else for (const quarter of square.quarters) this.over(box, found, quarter);
  }

  sitesOf({ x, y }: Square): number[] {
    return sitesAround(this.points, this.#nearest, x, y);
  }

  #split({ x, y, side }: Square): Square[] {
    this.#nearest.find(x, y, NEAREST);
    if (this.#nearest.squares[NEAREST - 1] >= (REACH * side) ** 2) return [];
    return QUADRANTS.map(([east, north]) => {
      return { x: x + (east * side) / 4, y: y + (north * side) / 4, side: side / 2, quarters: undefined };
    });
  }
}
