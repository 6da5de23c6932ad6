// The value of every cell of a table of layers at a place. Maps mostly share a grid, on which the place is then found once.
import { toLines, type BinGrid, type Footprint, type Place } from '../../core/grid';
import type { FilledMap } from './filled-map';

/** A number, or a map times a factor. */
export interface PlacedCell {
  factor: number;
  map?: FilledMap;
  /** The map's holes and edges are left without a value, as a body's are. */
  bare?: boolean;
  /** Its value matters only where the first of these cells is less than the second. */
  needs?: readonly [top: number, base: number];
}

const ON_NODE = 1e-6;

/** A regular grid, and where the latest place lies among its nodes. */
class Lattice {
  /** The node before the place, or −1 outside; the steps to the next, which are 0 on a node; and the nearest. */
  node: number = -1;
  across: number = 0;
  down: number = 0;
  nearest: number = 0;
  readonly shares: Float64Array = new Float64Array(2);

  constructor(
    private readonly grid: BinGrid,
    private readonly byNumbers: boolean,
  ) {}

  locate(place: Place): void {
    const { li, di, world } = this.grid;
    const lines = world && !this.byNumbers ? toLines(world, place.x, place.y) : undefined;
    const row = ((lines ? lines[0] : place.li) - li.first) / li.step + ON_NODE;
    const column = ((lines ? lines[1] : place.di) - di.first) / di.step + ON_NODE;
    this.node = -1;
    if (!(row >= 0 && row <= li.count - 1 + 2 * ON_NODE && column >= 0 && column <= di.count - 1 + 2 * ON_NODE)) return;
    const below = row - (row | 0) - ON_NODE;
    const beside = column - (column | 0) - ON_NODE;
    this.node = (row | 0) * di.count + (column | 0);
    this.down = below > ON_NODE ? di.count : 0;
    this.across = beside > ON_NODE ? 1 : 0;
    this.nearest = this.node + (below > 0.5 ? this.down : 0) + (beside > 0.5 ? 1 : 0);
    this.shares[0] = below;
    this.shares[1] = beside;
  }
}

interface MappedCell extends Required<Omit<PlacedCell, 'needs'>> {
  index: number;
  needs: PlacedCell['needs'];
  nodes: Float32Array;
  lattice: Lattice | undefined;
}

export class PlacedCells {
  /** At the latest place, in the order that the cells were given. */
  readonly values: Float64Array;
  /** The furthest that a map of a layer was from that place. */
  cover: FilledMap['cover'] = 'inside';
  readonly #mapped: MappedCell[];
  readonly #lattices: Lattice[];

  constructor(cells: readonly PlacedCell[], { numbering }: Footprint) {
    const lattices = new Map<string, Lattice>();
    const latticeOf = ({ horizon }: FilledMap): Lattice | undefined => {
      const { grid, mesh, unnumbered } = horizon.surface;
      const byNumbers = !unnumbered && numbering === 'lines';
      if (mesh || grid.li.count === 1 || grid.di.count === 1 || !(byNumbers || grid.world)) return undefined;
      const key = JSON.stringify([grid.li, grid.di, byNumbers || grid.world]);
      if (!lattices.has(key)) lattices.set(key, new Lattice(grid, byNumbers));
      return lattices.get(key);
    };
    this.values = Float64Array.from(cells, ({ factor }) => factor);
    this.#mapped = cells.flatMap(({ factor, map, bare = false, needs }, index) =>
      map ? { index, factor, map, bare, needs, nodes: map.horizon.surface.values, lattice: latticeOf(map) } : [],
    );
    this.#lattices = [...lattices.values()];
  }

  /** Bilinear among a lattice's nodes. At its holes and edges, and for any other surface, the horizon itself is asked. */
  read(place: Place): void {
    const { values } = this;
    this.cover = 'inside';
    for (const lattice of this.#lattices) lattice.locate(place);
    for (const cell of this.#mapped) {
      const { index, needs, nodes, lattice } = cell;
      if (needs && !(values[needs[0]] < values[needs[1]])) continue;
      if (lattice && lattice.node >= 0) {
        const { node, across, down, shares } = lattice;
        const upper = nodes[node] + shares[1] * (nodes[node + across] - nodes[node]);
        const lower = nodes[node + down] + shares[1] * (nodes[node + down + across] - nodes[node + down]);
        values[index] = cell.factor * (upper + shares[0] * (lower - upper));
        if (!Number.isNaN(values[index]) || (cell.bare && Number.isNaN(nodes[lattice.nearest]))) continue;
      }
      this.#ask(cell, place);
    }
  }

  #ask({ index, factor, map, bare, needs }: MappedCell, place: Place): void {
    this.values[index] = factor * (bare ? map.horizon.at(place) : map.at(place));
    if (bare || this.cover === 'none') return;
    if (map.cover === 'none' || (!needs && this.cover !== 'far' && map.cover !== 'inside')) this.cover = map.cover;
  }
}
