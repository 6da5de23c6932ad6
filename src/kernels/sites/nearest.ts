// The points nearest to a place, from KDBush's k-d tree, which has only searches by range of its own.
import KDBush from 'kdbush';
import type { PlanePoints } from './sites';

const NODE_SIZE = 8;

/** The side of a place on which points must lie: −1 or 1 for each axis, or 0 for either. */
export type Quadrant = readonly [x: number, y: number];
const ANYWHERE: Quadrant = [0, 0];
export const QUADRANTS: readonly Quadrant[] = [
  [1, 1],
  [-1, 1],
  [-1, -1],
  [1, -1],
];

export const liesIn = (quadrant: Quadrant, dx: number, dy: number): boolean =>
  dx * quadrant[0] >= 0 && dy * quadrant[1] >= 0;

export class NearestPoints {
  /** The squared distances of the points that the last search found. */
  squares: number[] = [];
  readonly #tree: KDBush;
  #found: number[] = [];
  #x: number = 0;
  #y: number = 0;
  #wanted: number = 0;
  #limit: number = Infinity;
  #quadrant: Quadrant = ANYWHERE;

  constructor({ x, y }: PlanePoints) {
    this.#tree = new KDBush(x.length, NODE_SIZE);
    for (let point = 0; point < x.length; point++) this.#tree.add(x[point], y[point]);
    this.#tree.finish();
  }

  /** At most `count` points, the nearest first. */
  find(x: number, y: number, count: number, quadrant: Quadrant = ANYWHERE): number[] {
    this.#found = [];
    this.squares = [];
    this.#x = x;
    this.#y = y;
    this.#wanted = count;
    this.#limit = Infinity;
    this.#quadrant = quadrant;
    this.#search(0, this.#tree.ids.length - 1, 0, 0, 0);
    return this.#found;
  }

  /** `gap` and `crossGap` are how far the place lies outside this part of the tree, along `axis` and across it. */
  #search(left: number, right: number, axis: number, gap: number, crossGap: number): void {
    if (gap * gap + crossGap * crossGap >= this.#limit) return;
    if (right - left <= NODE_SIZE) {
      for (let at = left; at <= right; at++) this.#offer(at);
      return;
    }
    const middle = (left + right) >> 1;
    const offset = this.#tree.coords[2 * middle + axis] - (axis === 0 ? this.#x : this.#y);
    if (offset > 0) this.#search(left, middle - 1, 1 - axis, crossGap, gap);
    else this.#search(middle + 1, right, 1 - axis, crossGap, gap);
    this.#offer(middle);
    if (offset * this.#quadrant[axis] < 0) return;
    if (offset > 0) this.#search(middle + 1, right, 1 - axis, crossGap, offset);
    else this.#search(left, middle - 1, 1 - axis, crossGap, offset);
  }

  #offer(at: number): void {
    const { coords, ids } = this.#tree;
    const dx = coords[2 * at] - this.#x;
    const dy = coords[2 * at + 1] - this.#y;
    const square = dx * dx + dy * dy;
    if (square >= this.#limit || !liesIn(this.#quadrant, dx, dy)) return;
    const { squares } = this;
    const found = this.#found;
    let rank = Math.min(found.length, this.#wanted - 1);
    for (; rank > 0 && squares[rank - 1] > square; rank--) {
      squares[rank] = squares[rank - 1];
      found[rank] = found[rank - 1];
    }
    squares[rank] = square;
    found[rank] = ids[at];
    if (found.length === this.#wanted) this.#limit = squares[found.length - 1];
  }
}
