// The trace at any place, on the caller's axis. Behind it is a volume, picks or a number.
import type { Description, SampleAxis } from '../core/axis';
import type { Context } from '../core/context';
import { UspError } from '../core/errors';
import { cellCount, placeOfCell, type Footprint, type Place } from '../core/grid';
import { nodesOfGrid, nodesOfPoints, type Nodes } from '../geophysics/nodes';
import { Meeting, type Cover, type Way } from './meeting';
import { NotRegular, paceOf, type TraceIndex, type Volume } from './volume';

export type FieldAxis = SampleAxis & { step: number };

/** What a field is made from. */
export interface FieldSource {
  /** Asked again if `sample` throws `NotRegular`. */
  nodes(): Nodes;
  /** Puts one node's values on the field's axis. False if it has none. */
  sample(node: number, into: Float32Array): boolean;
}

export interface FieldNode {
  node: number;
  place: Place;
  weight: number;
  values: Float32Array;
}

export interface FieldSettings {
  /** The user's choice. */
  way?: Way;
  /** Takes the nearest node's values as they are, for showing. By default, values are linear between nodes. */
  nearest?: boolean;
}

/** The nodes that were used last are kept, in this much memory: a few lines of any cube. */
const CACHE_BYTES = 24 * 2 ** 20;
const MOST_CACHED = 2 ** 15;

export class Field implements Description {
  readonly axis: FieldAxis;
  readonly quantity: Description['quantity'];
  readonly lengthUnit?: Description['lengthUnit'];
  #nodes: Nodes;
  #meeting: Meeting;
  /** Null for a node that has no values. */
  readonly #cached = new Map<number, Float32Array | null>();
  /** The cached nodes, as a ring in which the oldest gives way. */
  readonly #slots: { node: number; values: Float32Array }[] = [];
  readonly #slotCount: number;
  #loads: number = 0;

  /** `other` is the input that will ask. The two are compared now, and refused if they do not meet. */
  constructor(
    private readonly source: FieldSource,
    description: Description & { axis: FieldAxis },
    private readonly other: Footprint,
    private readonly context: Context,
    private readonly settings: FieldSettings = {},
  ) {
    ({ axis: this.axis, quantity: this.quantity, lengthUnit: this.lengthUnit } = description);
    this.#slotCount = Math.max(1, Math.min(MOST_CACHED, Math.floor(CACHE_BYTES / (4 * this.axis.count))));
    this.#nodes = source.nodes();
    this.#meeting = new Meeting(this.#nodes, other, context, settings.way);
  }

  /** Fills `into`, unless the answer is `none`. */
  at(place: Place, into: Float32Array): Cover {
    try {
      const cover = this.#at(place, into);
      this.#meeting.counts[cover]++;
      return cover;
    } catch (error) {
      if (!(error instanceof NotRegular)) throw error;
      this.#startAgain();
      return this.at(place, into);
    }
  }

  /** The nodes that `at` would mix at a place, with copies of their values. Their weights sum to 1. */
  nodesAt(place: Place): { cover: Cover; nodes: FieldNode[] } {
    // This also settles whether the volume is as regular as it seemed.
    const cover = this.at(place, new Float32Array(this.axis.count));
    const { nodes, weights, count } = this.#meeting.mix;
    const found = nodes.slice(0, count).flatMap((node, nth) => {
      const values = this.#valuesOf(node)?.slice();
      return values ? [{ node, place: this.#nodes.placeOf(node), weight: weights[nth], values }] : [];
    });
    const total = found.reduce((sum, { weight }) => sum + weight, 0);
    return {
      cover: total > 0 ? cover : 'none',
      nodes: found.map((each) => ({ ...each, weight: each.weight / total })),
    };
  }

  /** On the ground, from one node to the next. */
  get spacing(): number {
    return this.#nodes.spacing;
  }

  /** Shows each node's own values, which bound those between them. */
  async forEach(visit: (values: Float32Array) => void): Promise<void> {
    const { count } = this.#nodes;
    const values = new Float32Array(this.axis.count);
    const pace = paceOf(
      this.context.progress(`reading ${this.#nodes.footprint.name}`, count * values.byteLength),
      count * values.byteLength,
    );
    try {
      for (let node = 0; node < count; node++) {
        if (this.source.sample(node, values)) visit(values);
        if (pace.due) await pace.rest('', node / count);
      }
    } catch (error) {
      if (!(error instanceof NotRegular)) throw error;
      this.#startAgain();
      await this.forEach(visit);
    }
  }

  /** Tells how many of the places, each a `noun`, lay outside it. */
  conclude(noun: string, far: 'held' | 'dropped' = 'held'): void {
    this.#meeting.conclude(noun, far);
  }

  #at(place: Place, into: Float32Array): Cover {
    const cover = this.#meeting.locate(place);
    if (cover === 'none') return cover;
    const { nodes, weights, count } = this.#meeting.mix;
    let heaviest = 0;
    for (let nth = 1; nth < count; nth++) if (weights[nth] > weights[heaviest]) heaviest = nth;
    let total = 0;
    for (let nth = 0; nth < count; nth++) {
      const values = this.settings.nearest && nth !== heaviest ? null : this.#valuesOf(nodes[nth]);
      if (!values) continue;
      total += weights[nth];
      if (total === weights[nth]) into.set(values);
      else moveTowards(into, values, weights[nth] / total);
    }
    if (total > 0) return cover;
    for (const node of this.settings.nearest ? [] : (this.#nodes.around?.(nodes[heaviest]) ?? [])) {
      const values = this.#valuesOf(node);
      if (!values) continue;
      into.set(values);
      return cover === 'far' ? cover : 'held';
    }
    return 'none';
  }

  /** Valid until the next call. */
  #valuesOf(node: number): Float32Array | null {
    const cached = this.#cached.get(node);
    if (cached !== undefined) return cached;
    const slot = (this.#slots[this.#loads++ % this.#slotCount] ??= {
      node: -1,
      values: new Float32Array(this.axis.count),
    });
    this.#cached.delete(slot.node);
    slot.node = node;
    const values = this.source.sample(node, slot.values) ? slot.values : null;
    this.#cached.set(node, values);
    return values;
  }

  #startAgain(): void {
    const { counts } = this.#meeting;
    this.#cached.clear();
    for (const slot of this.#slots) slot.node = -1;
    this.#nodes = this.source.nodes();
    this.#meeting = new Meeting(this.#nodes, this.other, this.context, this.settings.way);
    Object.assign(this.#meeting.counts, counts);
  }
}

/** A running weighted mean, which leaves equal values exactly as they are. */
function moveTowards(mean: Float32Array, values: Float32Array, share: number): void {
  for (let at = 0; at < mean.length; at++) mean[at] += share * (values[at] - mean[at]);
}

/** Triangles among more traces would take too long, and too much memory. */
const MOST_SCATTERED = 2 ** 17;

/** The cells that hold traces, where those are scattered like picks: on a line with gaps, or in under half of a grid. */
function scatteredCells({ grid, traceIn, presumed }: TraceIndex): number[] | undefined {
  if (!grid || presumed) return undefined;
  const count = cellCount(grid);
  const most = Math.min(MOST_SCATTERED, grid.li.count === 1 || grid.di.count === 1 ? count - 1 : count / 2);
  const cells: number[] = [];
  for (let cell = 0; cell < count && cells.length <= most; cell++) if (traceIn(cell) >= 0) cells.push(cell);
  return cells.length > 0 && cells.length <= most ? cells : undefined;
}

/** A volume's cells as nodes. `sample` is called with a trace that lies in its cell, just after that has been read. */
export async function sourceOfVolume(
  volume: Volume,
  context: Context,
  sample: (into: Float32Array) => boolean,
  edge?: number,
): Promise<FieldSource> {
  const { name, crs, layout } = volume.reader;
  const bytes = volume.traceCount * layout.stride;
  let index = await volume.index(paceOf(context.progress(`indexing ${name}`, bytes), bytes));
  let cells: number[] | undefined;
  return {
    nodes() {
      index = volume.indexNow();
      const { numbering, groundUnit } = volume.survey;
      const { grid } = index;
      const identity = { name, crs, numbering, groundUnit };
      // A picture shows the holes, and a calculation bridges them.
      cells = edge === undefined ? scatteredCells(index) : undefined;
      if (grid && cells)
        return nodesOfPoints(
          cells.map((cell) => placeOfCell(grid, cell)),
          identity,
          (grid.cellY ?? NaN) / (grid.cellX ?? NaN) || 1,
        );
      if (grid) return nodesOfGrid(grid, identity, edge);
      throw new UspError('it is not a cube or a line with one trace at each place', {
        where: name,
        hint: 'Check the name. In SEG-Y and SU, @{map} says where the line numbers are.',
      });
    },
    sample(node, into) {
      const cell = cells?.[node] ?? node;
      const trace = index.traceIn(cell);
      if (trace < 0 || !volume.readTrace(trace)) return false;
      volume.confirm(index, cell);
      return sample(into);
    },
  };
}
