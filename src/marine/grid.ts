// Turns places along the line into indexes. x grows the way the boat goes, from the first kept record's source.
import type { IndexIntervals } from './intervals';
import type { Labels } from './labels';
import { nearest } from './profile';

export interface GridSettings extends IndexIntervals {
  firstGi: number;
  firstDi: number;
  /** How far a label lies ahead of its source. */
  labelOffset: number;
}

export class IndexGrid {
  /** `rearmost` is the place of the first kept record's rearmost group, which has the first GI and DI. */
  constructor(
    readonly settings: GridSettings,
    readonly rearmost: number,
    private readonly labels: Labels,
  ) {}

  groupIndex(receiver: number): number {
    return this.settings.firstGi + nearest((receiver - this.rearmost) / this.settings.giInterval);
  }

  depthIndex(midpoint: number): number {
    return this.settings.firstDi + nearest((midpoint - this.rearmost / 2) / this.settings.diInterval);
  }

  /** The place of a DI's centre. */
  midpointOf(depthIndex: number): number {
    return this.rearmost / 2 + (depthIndex - this.settings.firstDi) * this.settings.diInterval;
  }

  /** In tenths of a GI. */
  sourceLocation(source: number): number {
    return nearest(10 * (this.settings.firstGi + (source - this.rearmost) / this.settings.giInterval));
  }

  /** The label that lies in a DI (of several, the most central), else 0. None lies behind the first. */
  labelIn(depthIndex: number): number {
    const { labelOffset } = this.settings;
    const { first, increment, spacing } = this.labels;
    // Of two labels on a DI's edges, the one behind belongs to it.
    const steps = Math.max(0, Math.ceil((this.midpointOf(depthIndex) - labelOffset) / spacing - 0.5 - 1e-8));
    if (this.depthIndex(steps * spacing + labelOffset) === depthIndex) return first + increment * steps;
    return this.depthIndex((steps + 1) * spacing + labelOffset) === depthIndex ? first + increment * (steps + 1) : 0;
  }
}
