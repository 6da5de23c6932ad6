// One vertical column of a model that is built from surfaces: layers from the top down, and bodies laid over them.
import type { Domain } from '../../core/axis';
import { TWO_WAY_MS } from '../velocity/layers';
import { Column, thicknessOf, timeAcross, UNCOVERED, type DepthAxis } from './column';
import { clamp } from './model';

/** A row of the model at one place. Its velocity is velocity + dvdz × (z − z0). */
export interface Unit {
  /** It lies over the layers. A layer has a base of infinity, and runs down to the next. */
  isBody: boolean;
  /** Times or depths. NaN where a body's surface has no value. */
  top: number;
  base: number;
  velocity: number;
  dvdz: number;
  /** Its z0 is the depth of its own top. */
  hangs: boolean;
  z0: number;
}

/** Interval velocities in depth, each of which fills the step above it. */
export interface Background {
  axis: DepthAxis;
  values: Float32Array;
}

function depthThrough({ axis: { startZ, dz, nz }, values }: Background, from: number, time: number): number {
  let [depth, left] = [from, time];
  for (let sample = clamp(Math.floor((from - startZ) / dz) + 1, 0, nz - 1); ; sample++) {
    const base = startZ + sample * dz;
    const across = timeAcross(values[sample], 0, base - depth);
    if (sample === nz - 1 || left <= across) return depth + thicknessOf(values[sample], 0, left);
    left -= across;
    depth = base;
  }
}

export class LayerCake extends Column {
  /** Of each bed's base, while a column in time is converted. */
  readonly #times: number[] = [];

  /**
   * A later layer cuts off an earlier one, and a body covers the layers and the bodies before it. Surfaces in time are
   * converted from time 0 down, each through the beds above it, so a gap among those needs a `background`.
   */
  stack(units: readonly Unit[], inTime: boolean, background?: Background): void {
    this.clear();
    this.#layAll(units, false, inTime ? 0 : -Infinity);
    this.#layAll(units, true, inTime ? 0 : -Infinity);
    for (let bed = 0; bed < this.count; bed++) {
      if (this.owners[bed] !== UNCOVERED) {
        const { top, velocity, dvdz, hangs, z0 } = units[this.owners[bed]];
        const from = !hangs ? z0 : inTime ? this.#depthOf(top, bed, background) : top;
        this.setVelocity(bed, velocity - dvdz * from, dvdz);
      }
      if (!inTime || bed === this.count - 1) continue;
      this.#times[bed] = this.bases[bed];
      this.bases[bed] = this.#depthOf(this.bases[bed], bed + 1, background);
    }
    if (this.count > 1) this.holdGaps();
  }

  /** A time as a depth, or a depth as a time, exactly. Time 0 lies at depth 0. */
  convert(value: number, to: Domain): number {
    const way = value < 0 ? -1 : 1;
    let [depth, time] = [0, 0];
    for (let bed = this.#bedAt(0); ; bed += way) {
      const edge = way > 0 ? this.bases[bed] : this.topOf(bed);
      const [velocity, dvdz] = [this.velocityIn(bed, depth), this.dvdz[bed]];
      const reached = Number.isFinite(edge) ? time + timeAcross(velocity, dvdz, edge - depth) : edge;
      if (to === 'time' && !(way * value > way * edge)) return time + timeAcross(velocity, dvdz, value - depth);
      if (to === 'depth' && !(way * value > way * reached)) return depth + thicknessOf(velocity, dvdz, value - time);
      [depth, time] = [edge, reached];
    }
  }

  /** Gives each sample of a time axis the mean velocity of the step above it. Within a bed, those grow by one ratio. */
  meansInTime(start: number, step: number, into: Float32Array): void {
    for (let sample = 0; sample < into.length;) {
      const top = this.convert(start + (sample - 1) * step, 'depth');
      const base = this.convert(start + sample * step, 'depth');
      const bed = this.#bedAt(top);
      const until = bed === this.count - 1 ? Infinity : this.convert(this.bases[bed], 'time');
      const end = clamp(Math.floor((until - start) / step) + 1, sample + 1, into.length);
      const ratio = Math.exp((this.dvdz[bed] * step) / TWO_WAY_MS);
      for (let mean = (TWO_WAY_MS * (base - top)) / step; sample < end; mean *= ratio) into[sample++] = mean;
    }
  }

  #layAll(units: readonly Unit[], bodies: boolean, ceiling: number): void {
    for (let row = 0; row < units.length; row++)
      if (units[row].isBody === bodies) this.lay(Math.max(ceiling, units[row].top), units[row].base, row);
  }

  #bedAt(depth: number): number {
    let bed = 0;
    while (this.bases[bed] <= depth) bed++;
    return bed;
  }

  /** Of a time in one of the first beds, which have been converted. The very first has no owner, and holds time 0. */
  #depthOf(time: number, beds: number, background?: Background): number {
    let bed = beds - 1;
    while (bed > 0 && this.#times[bed - 1] >= time) bed--;
    if (time <= 0) return 0;
    const top = bed > 0 ? this.bases[bed - 1] : 0;
    const since = bed > 0 ? time - this.#times[bed - 1] : time;
    if (this.owners[bed] !== UNCOVERED) return top + thicknessOf(this.velocityIn(bed, top), this.dvdz[bed], since);
    return background ? depthThrough(background, top, since) : NaN;
  }
}
