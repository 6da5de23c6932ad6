// A table of layers as a field of velocities, which is worked out at each place and needs no cube.
import type { Description, Domain, VelocityType } from '../../core/axis';
import type { Context } from '../../core/context';
import { placesOver, type Footprint, type Place } from '../../core/grid';
import { LEAST_VELOCITY } from '../../core/velocity-rule';
import { Conversion } from '../../geophysics/velocity/conversion';
import type { FieldAxis } from '../field';
import type { Cover } from '../meeting';
import { LayerColumns } from './columns';
import { rangeOfCells, surfacesOf, type LayerModel } from './model';

type LayerAxis = FieldAxis & { domain: Domain };

/** The last layer has no base, so the axis goes on past any record: 12 s, 16 km, or 50,000 ft. */
const AXES = { time: { step: 4, count: 3001 }, m: { step: 4, count: 4001 }, ft: { step: 12.5, count: 4001 } };

/** In the table's own domain. */
export function axisOfLayers({ rows, domain }: LayerModel, inFeet: boolean): LayerAxis {
  const { step: usual, count } = AXES[domain === 'time' ? domain : inFeet ? 'ft' : 'm'];
  const { min, max } = rangeOfCells(rows.flatMap(({ top, base }) => [top, base]));
  const step = usual * Math.max(1, Math.ceil(Math.max(max, -min) / (usual * (count - 2))));
  const above = domain === 'depth' ? Math.max(0, Math.ceil(-min / step)) : 0;
  return { start: 0 - above * step, step, count: count + above, domain };
}

/** Of the first surface, on at most this many lines each way. */
export function placesOfLayers({ rows }: LayerModel, lines: number): Place[] {
  const surface = surfacesOf(rows).at(0)?.surface;
  const places = surface ? placesOver(surface.grid, lines) : [];
  return surface?.unnumbered ? places.map((place) => ({ ...place, li: NaN, di: NaN })) : places;
}

export class LayerField implements Description {
  readonly axis: LayerAxis;
  readonly quantity: Description['quantity'];
  readonly lengthUnit?: Description['lengthUnit'];
  readonly #columns: LayerColumns;
  /** For RMS and average velocities, which are summed from the datum down. */
  readonly #summed?: { conversion: Conversion; positions: Float64Array; intervals: Float32Array };

  constructor(
    private readonly model: LayerModel,
    description: Description & { axis: LayerAxis },
    type: VelocityType,
    private readonly other: Footprint,
    private readonly context: Context,
  ) {
    ({ axis: this.axis, quantity: this.quantity, lengthUnit: this.lengthUnit } = description);
    this.#columns = new LayerColumns(model, other, this.lengthUnit, context);
    if (type === 'int') return;
    const { start, step, count, domain } = this.axis;
    const length = Math.max(1, Math.ceil(start / step) + count);
    this.#summed = {
      conversion: new Conversion({ type: 'int', domain }, { type, domain }),
      positions: new Float64Array(length).map((_, at) => at * step),
      intervals: new Float32Array(length),
    };
  }

  at(place: Place, into: Float32Array): Cover {
    return this.#sample(this.#columns, place, into);
  }

  /** A time as a depth, or a depth as a time, through the layers themselves. NaN far outside them. */
  convert(value: number, place: Place, to: Domain): number {
    const cover = this.#columns.at(place, 0, Infinity);
    return cover === 'far' || cover === 'none' ? NaN : this.#columns.cake.convert(value, to);
  }

  /** Shows the traces at places all over the survey and the first surface, which come near to bounding the rest. */
  async forEach(visit: (values: Float32Array) => void): Promise<void> {
    // Columns of its own, so that these places are not counted.
    const columns = new LayerColumns(this.model, this.other, this.lengthUnit, this.context);
    const values = new Float32Array(this.axis.count);
    for (const place of [...this.other.places, ...placesOfLayers(this.model, 64)])
      if (this.#sample(columns, place, values) !== 'none') visit(values);
  }

  conclude(noun: string, far: 'held' | 'dropped' = 'held'): void {
    this.#columns.conclude(noun, far);
  }

  #sample(columns: LayerColumns, place: Place, into: Float32Array): Cover {
    const cover = columns.at(place, 0, Infinity);
    if (cover === 'none') return cover;
    const { start, step, domain } = this.axis;
    const { cake } = columns;
    const summed = this.#summed;
    const [first, intervals] = summed ? [0, summed.intervals] : [start, into];
    if (domain === 'time') cake.meansInTime(first, step, intervals);
    else cake.sample({ startZ: first, dz: step, nz: intervals.length }, 'mean', intervals);
    // A gradient that falls comes to 0 in the end, far below where it was meant for.
    for (let at = intervals.length - 1; at >= 0 && !(intervals[at] >= LEAST_VELOCITY); at--)
      intervals[at] = LEAST_VELOCITY;
    summed?.conversion.load(summed.positions, intervals);
    summed?.conversion.sample({ start, interval: step }, into);
    return cover;
  }
}
