import { Range, rangeOf } from '../../core/numbers';
import { Column, type SamplingRule } from './column';
import { velocityAt } from './gradient';
import { clamp, type Box, type ModelGrid, type Region } from './model';
import { Scanner, UNCOVERED } from './scan';

/** The box around the samples of one gap. */
export interface Gap extends Box {
  samples: number;
}

/** A badly digitized model has slivers without end, and memory must not follow them. */
const MAX_PLACES = 1000;

/** Gathers the stretches that no region covers, trace by trace, into places that can be reported. */
export class Gaps {
  /** From left to right; only the first thousand. */
  readonly places: Gap[] = [];
  samples: number = 0;
  #open: Gap[] = [];

  constructor(
    private readonly dx: number,
    private readonly dz: number,
  ) {}

  add(x: number, top: number, bottom: number, samples: number): void {
    this.samples += samples;
    const reachX = 1.5 * this.dx;
    const reachZ = 1.5 * this.dz;
    if (this.#open.some(({ right }) => right < x - reachX))
      this.#open = this.#open.filter(({ right }) => right >= x - reachX);
    const gap = this.#open.find((each) => top <= each.bottom + reachZ && bottom >= each.top - reachZ);
    if (gap) {
      gap.right = x;
      gap.top = Math.min(gap.top, top);
      gap.bottom = Math.max(gap.bottom, bottom);
      gap.samples += samples;
    } else if (this.places.length < MAX_PLACES) {
      const place = { left: x, right: x, top, bottom, samples };
      this.places.push(place);
      this.#open.push(place);
    }
  }
}

/** An existing field's trace at x, on the output's depths. Asked for from left to right. */
export type Backdrop = (x: number) => Float32Array;

export interface FieldPlan {
  grid: ModelGrid;
  borders: Box;
  /** Those that have a velocity, in the model's order. */
  regions: readonly Region[];
  /** Infinity for no clipping. */
  maxVelocity: number;
  /** By default, point values. */
  sampling?: SamplingRule;
}

/** The velocities of a model on a grid, a trace at a time, with a tally of where they came from. */
export class VelocityField {
  readonly range: Range = new Range();
  readonly gaps: Gaps;
  /** For each of the plan's regions. */
  readonly regionSamples: Float64Array;
  backdropSamples: number = 0;
  clippedSamples: number = 0;

  readonly #scanner: Scanner;
  /** For mean sampling. */
  readonly #column?: Column;
  /** Of each sample; outside the model, of the nearest border. */
  readonly #depths: Float64Array;

  constructor(
    readonly plan: FieldPlan,
    private readonly backdrop?: Backdrop,
  ) {
    const { grid, borders, regions } = plan;
    const outlines = regions.map(({ outline }) => outline);
    this.#column = plan.sampling === 'mean' ? new Column() : undefined;
    this.#scanner = new Scanner(outlines, borders, grid, backdrop === undefined, this.#column);
    this.#depths = new Float64Array(grid.nz).map((_, j) =>
      clamp(grid.startZ + j * grid.dz, borders.top, borders.bottom),
    );
    this.gaps = new Gaps(grid.dx, grid.dz);
    this.regionSamples = new Float64Array(regions.length);
  }

  /** Fills in a trace, counted from 0. Traces must come in rising order, but may be left out. */
  trace(index: number, values: Float32Array): void {
    const x = this.plan.grid.startX + index * this.plan.grid.dx;
    const scanner = this.#scanner;
    scanner.scan(x);
    const { starts, owners, count } = scanner.runs;
    let behind: Float32Array | undefined;
    for (let run = 0; run < count; run++) {
      const first = starts[run];
      const end = starts[run + 1];
      if (owners[run] !== UNCOVERED) this.#fillRegion(values, first, end, owners[run]);
      else if (this.backdrop) {
        behind ??= this.backdrop(x);
        this.#fillBackdrop(values, first, end, behind);
      } else this.#fillGap(values, first, end, x);
    }
    if (scanner.borrowed) this.#noteGap(x, 0, values.length);
    if (this.#column) this.#takeMeans(this.#column, values, behind ?? this.backdrop?.(x));
  }

  /** Replaces the point values, which have served for the tallies. */
  #takeMeans(column: Column, values: Float32Array, behind: Float32Array | undefined): void {
    for (let bed = 0; bed < column.count; bed++) {
      if (column.owners[bed] === UNCOVERED) continue;
      const { velocity } = this.plan.regions[column.owners[bed]];
      column.setVelocity(bed, velocityAt(velocity, this.#scanner.x, 0), velocity.perZ);
    }
    if (column.count > 1) {
      column.holdGaps();
      column.means(this.plan.grid, values, behind);
    }
    const { min, max } = rangeOf(values);
    this.#finish(values, 0, values.length, min, max);
  }

  #fillRegion(values: Float32Array, first: number, end: number, owner: number): void {
    const depths = this.#depths;
    const { velocity, x, z, perX, perZ } = this.plan.regions[owner].velocity;
    const base = velocity + perX * (this.#scanner.x - x);
    if (perZ === 0 && end - first > 64) values.fill(base, first, end);
    else for (let j = first; j < end; j++) values[j] = base + perZ * (depths[j] - z);
    if (!this.#scanner.borrowed) this.regionSamples[owner] += end - first;
    this.#finishSlope(values, first, end);
  }

  #fillGap(values: Float32Array, first: number, end: number, traceX: number): void {
    const { x, nearestOwner, nearestDepth, borrowed } = this.#scanner;
    const above = first > 0 ? values[first - 1] : velocityAt(this.plan.regions[nearestOwner].velocity, x, nearestDepth);
    values.fill(above, first, end);
    this.#finishSlope(values, first, end);
    if (!borrowed) this.#noteGap(traceX, first, end);
  }

  #fillBackdrop(values: Float32Array, first: number, end: number, behind: Float32Array): void {
    let least = Infinity;
    let most = -Infinity;
    for (let j = first; j < end; j++) {
      const value = behind[j];
      values[j] = value;
      if (value < least) least = value;
      if (value > most) most = value;
    }
    this.backdropSamples += end - first;
    if (least <= most && !this.#column) this.#finish(values, first, end, least, most);
  }

  /** A linear run has its extremes at its ends. */
  #finishSlope(values: Float32Array, first: number, end: number): void {
    if (this.#column) return;
    const top = values[first];
    const bottom = values[end - 1];
    this.#finish(values, first, end, top < bottom ? top : bottom, top < bottom ? bottom : top);
  }

  #finish(values: Float32Array, first: number, end: number, least: number, most: number): void {
    const ceiling = Math.fround(this.plan.maxVelocity);
    this.range.add(least < ceiling ? least : ceiling);
    this.range.add(most < ceiling ? most : ceiling);
    if (most <= ceiling) return;
    let clipped = 0;
    for (let j = first; j < end; j++) {
      if (!(values[j] > ceiling)) continue;
      values[j] = ceiling;
      clipped++;
    }
    this.clippedSamples += clipped;
  }

  #noteGap(x: number, first: number, end: number): void {
    const { startZ, dz } = this.plan.grid;
    this.gaps.add(x, startZ + first * dz, startZ + (end - 1) * dz, end - first);
  }
}
