// A map that has a value everywhere: its holes are spanned, and its edge is held.
import { UspError } from '../../core/errors';
import { noPlace, type Footprint, type Place } from '../../core/grid';
import { fillHoles } from '../../geophysics/gridding/horizons';
import { Mix, nodesOfGrid, type Nodes } from '../../geophysics/nodes';
import type { Horizon } from '../horizon';
import { coverOf, type Cover } from '../meeting';

/** A place further outside than this share of a step is beyond the edge, and in no hole. */
const ON_EDGE = 0.002;

export class FilledMap {
  /** Of the places at which the map itself has no value. Those that are `inside` lie in its holes. */
  readonly counts: Record<Cover, number> = { inside: 0, held: 0, far: 0, none: 0 };
  /** Of the latest place. */
  cover: Cover = 'inside';
  readonly #nodes: Nodes;
  readonly #mix: Mix = new Mix();
  #filled?: Float32Array;

  constructor(readonly horizon: Horizon) {
    this.#nodes = nodesOfGrid(horizon.surface.grid, { name: horizon.name, numbering: 'lines' }, ON_EDGE);
  }

  /** NaN only for a place that lacks what the map is placed by. */
  at(place: Place): number {
    const own = this.horizon.at(place);
    this.cover = 'inside';
    if (!Number.isNaN(own)) return own;
    this.cover = this.#locate(place);
    this.counts[this.cover]++;
    if (this.cover === 'none') return NaN;
    const { grid, values } = this.horizon.surface;
    if (!this.#filled) fillHoles((this.#filled = values.slice()), grid.li.count, grid.di.count);
    const { nodes, weights, count } = this.#mix;
    let value = 0;
    for (let nth = 0; nth < count; nth++) value += weights[nth] * this.#filled[nodes[nth]];
    return value;
  }

  /** Refuses a map that lies wholly apart from the survey. `where` is its row. */
  checkMeets({ name, places, partial }: Footprint, where: string): void {
    const meets = (place: Place): boolean =>
      partial ? this.#locate(place) !== 'none' : this.#locate(place) === 'inside';
    if (places.length === 0 || places.some(meets)) return;
    if (places.some((place) => !Number.isNaN(this.horizon.at(place)))) return;
    throw new UspError(`${this.horizon.name} and ${name} do not meet: ${this.horizon.extents}`, {
      where,
      hint: 'Check that both are of one survey. A map that has only x and y needs a survey that has them too.',
    });
  }

  #locate(place: Place): Cover {
    const { grid, unnumbered } = this.horizon.surface;
    const { byGround, byNumbers } = this.#nodes;
    const onGround = byGround && !Number.isNaN(place.x);
    const locate = onGround ? byGround : unnumbered ? undefined : byNumbers;
    this.#mix.count = 0;
    const at = onGround || grid.li.count > 1 ? place : { ...noPlace(), li: grid.li.first, di: place.di };
    const beyond = locate?.(at, this.#mix) ?? NaN;
    return coverOf(beyond);
  }
}
