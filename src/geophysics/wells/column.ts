// Puts a correction into one trace of interval velocities. The layers keep their places on the trace's own axis.
import { METRES, type LengthUnit } from '../../core/axis';
import { TWO_WAY_MS } from '../velocity/layers';
import type { LayerAxis } from '../velocity/time-depth';
import { seaFloor, SLOWEST_WATER } from '../velocity/water';
import type { Correction } from './correction';

export interface ColumnFrame {
  axis: LayerAxis;
  lengthUnit: LengthUnit;
  /** How far time 0 lies above depth 0. */
  elevation: number;
}

/** A velocity changes by no more than these factors, and is not taken below water's or above the fastest rock's, in m/s. */
export const PLAUSIBLE = { slower: 0.7, faster: 1.4, least: SLOWEST_WATER, most: 7000 };

export class Column {
  /** At each layer's base, the other domain's measure from the sea floor or the datum, in ms or m. */
  readonly levels: Float64Array;
  /** The first sample that is not water. */
  floor: number = 0;
  readonly #changes: Float64Array;
  readonly #metres: number;
  readonly #inTime: boolean;

  constructor(private readonly frame: ColumnFrame) {
    this.levels = new Float64Array(frame.axis.count);
    this.#changes = new Float64Array(frame.axis.count);
    this.#metres = METRES[frame.lengthUnit];
    this.#inTime = frame.axis.domain === 'time';
  }

  load(velocities: Float32Array): void {
    const { axis, lengthUnit, elevation } = this.frame;
    const { levels } = this;
    // A smoothed model has no sharp sea floor, so all that is as slow as water counts.
    this.floor = seaFloor(velocities, lengthUnit, true);
    let top = Math.max(
      this.#inTime ? 0 : -elevation,
      this.floor > 0 ? axis.start + (this.floor - 1) * axis.step : -Infinity,
    );
    for (let sample = 0, level = 0; sample < levels.length; sample++) {
      const base = axis.start + sample * axis.step;
      if (base > top) {
        level += (base - top) * this.#rate(velocities[sample]);
        top = base;
      }
      levels[sample] = level;
    }
  }

  /** The level of a time or depth on the loaded trace's own axis. */
  levelAt(value: number, velocities: Float32Array): number {
    const { start, step, count } = this.frame.axis;
    const sample = Math.min(count - 1, Math.max(0, Math.ceil((value - start) / step)));
    return Math.max(0, this.levels[sample] - (start + sample * step - value) * this.#rate(velocities[sample]));
  }

  /** x and y are in metres. Says whether a velocity was held at a bound; the layers below it then make up for that. */
  tie(velocities: Float32Array, x: number, y: number, correction: Correction, into: Float32Array): boolean {
    const { levels } = this;
    const changes = this.#changes;
    const [least, most] = [PLAUSIBLE.least / this.#metres, PLAUSIBLE.most / this.#metres];
    this.load(velocities);
    correction.column(x, y, levels, changes);
    const first = levels.findIndex((level) => level > 0);
    into.set(velocities);
    if (first < 0) return false;
    let held = false;
    for (let sample = first, above = 0, reached = 0; sample < levels.length; above = levels[sample++]) {
      const velocity = velocities[sample];
      const span = levels[sample] - above;
      const stretch = Math.max(1e-9, (levels[sample] + changes[sample] - reached) / span);
      const wanted = this.#inTime ? velocity * stretch : velocity / stretch;
      const low = Math.max(PLAUSIBLE.slower * velocity, Math.min(velocity, least));
      const high = Math.min(PLAUSIBLE.faster * velocity, Math.max(velocity, most));
      const tied = wanted < low ? low : wanted > high ? high : wanted;
      held ||= tied !== wanted;
      into[sample] = tied;
      reached += span * (this.#inTime ? tied / velocity : velocity / tied);
    }
    // A sample on the datum fills no layer, and follows the one below it.
    if (this.floor === 0 && first > 0) into[first - 1] *= into[first] / velocities[first];
    return held;
  }

  #rate(velocity: number): number {
    return this.#inTime ? (velocity * this.#metres) / TWO_WAY_MS : TWO_WAY_MS / velocity;
  }
}
