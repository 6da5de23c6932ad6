// Source point labels, group indexes (GI) and depth point indexes (DI), and the intervals that suit a spread.
import { commonDivisor, dropFloatNoise } from '../../core/numbers';
import { nearest, type Knot } from './cable';

// The spacing of the group indexes (GI) and the depth point indexes (DI).

export interface LineSpacing {
  groupInterval: number;
  sourceInterval: number;
}

export interface IndexIntervals {
  giInterval: number;
  diInterval: number;
}

/** Lengths are compared in millionths, so that decimals divide as they do on paper. */
const millionths = (length: number): number => Math.round(length * 1e6);

export function commonLength(first: number, second: number): number {
  return commonDivisor(millionths(first), millionths(second)) / 1e6;
}

/** The widest intervals that give every group and midpoint an index of its own, unless they are uselessly fine. */
export function naturalIntervals({ groupInterval, sourceInterval }: LineSpacing): IndexIntervals & { exact: boolean } {
  const giInterval = commonLength(groupInterval, sourceInterval);
  const diInterval = commonLength(groupInterval / 2, sourceInterval);
  return Math.min(giInterval, diInterval) < groupInterval / 8
    ? { giInterval: groupInterval, diInterval: groupInterval / 2, exact: false }
    : { giInterval, diInterval, exact: true };
}

/** What is wrong with the intervals that a user chose, each with a better one. */
export function intervalFaults(spacing: LineSpacing, { giInterval, diInterval }: IndexIntervals): string[] {
  const { groupInterval, sourceInterval } = spacing;
  const better = naturalIntervals(spacing);
  const steps = (interval: number, step: number): boolean =>
    [step, sourceInterval].every((length) => Math.abs(length / interval - Math.round(length / interval)) < 1e-6);
  const faults: string[] = [];
  if (giInterval !== better.giInterval && !steps(giInterval, groupInterval))
    faults.push(
      `@{giInterval} ${giInterval} misplaces groups, which fall between its GIs; @{giInterval=${better.giInterval}} fits better`,
    );
  if (diInterval === better.diInterval) return faults;
  const advice = `@{diInterval=${better.diInterval}} fits better`;
  if (diInterval < commonLength(groupInterval / 2, sourceInterval))
    faults.push(`@{diInterval} ${diInterval} leaves empty DIs between the midpoints; ${advice}`);
  else if (!steps(diInterval, groupInterval / 2))
    faults.push(`@{diInterval} ${diInterval} misplaces midpoints, which fall between its DIs; ${advice}`);
  return faults;
}

export function nominalFold(channels: number, diInterval: number, sourceInterval: number): number {
  return Math.ceil(dropFloatNoise((channels * diInterval) / sourceInterval));
}

// Source point labels. Places are distances along the line from the first kept record's source.

const BLANK = 32;
const LETTER_A = 65;
export const LETTERS = 26;

export class Labels {
  /** From one label to the next. */
  readonly spacing: number;

  constructor(
    readonly first: number,
    readonly increment: number,
    readonly recordsPerLabel: number,
    readonly sourceInterval: number,
  ) {
    this.spacing = dropFloatNoise(recordsPerLabel * sourceInterval);
  }

  /** The label at or behind a source, its letter as a character code, and the two as a number with a fraction. */
  ofSource(place: number): { label: number; letter: number; sourcePoint: number } {
    const moveups = nearest(place / this.sourceInterval);
    const labels = Math.floor(moveups / this.recordsPerLabel);
    const past = moveups - labels * this.recordsPerLabel;
    return {
      label: this.first + this.increment * labels,
      letter: past === 0 ? BLANK : LETTER_A + ((past - 1) % LETTERS),
      sourcePoint: this.first + (this.increment * moveups) / this.recordsPerLabel,
    };
  }

  /** The source point, with its fraction, that lies `ahead` of another. */
  advanced(sourcePoint: number, ahead: number): number {
    return sourcePoint + (this.increment * ahead) / this.spacing;
  }

  /** Undefined for a number that the labels step over. */
  placeOf(label: number): number | undefined {
    const steps = (label - this.first) / this.increment;
    return Number.isInteger(steps) ? dropFloatNoise(steps * this.spacing) : undefined;
  }
}

// Turns places along the line into indexes. x grows the way the boat goes, from the first kept record's source.

export interface GridSettings extends IndexIntervals {
  firstGi: number;
  firstDi: number;
  /** How far a label lies ahead of its source. */
  labelOffset: number;
  /** The DIs count against the boat. */
  reversed?: boolean;
}

/** How a line departs from the plain rule. */
export interface GridAnchor {
  /** The first kept record's rearmost midpoint, where the cable is not straight. */
  firstMidpoint?: number;
  /** The line's foremost midpoint, which has the first DI when they count against the boat. */
  countBackFrom?: number;
  /** Labels that do not lie at even steps: their numbers at their sources' places. */
  labels?: readonly Knot[];
}

export class IndexGrid {
  /** −1 when the DIs count against the boat. */
  readonly direction: number;
  readonly #firstMidpoint: number;
  /** The DI of that midpoint. */
  readonly #firstIndex: number;
  readonly #labelOf?: ReadonlyMap<number, number>;

  /** `rearmost` is the place of the first kept record's rearmost group, which has the first GI and DI. */
  constructor(
    readonly settings: GridSettings,
    readonly rearmost: number,
    private readonly labels: Labels,
    { firstMidpoint = rearmost / 2, countBackFrom, labels: listed }: GridAnchor = {},
  ) {
    this.direction = countBackFrom === undefined ? 1 : -1;
    this.#firstMidpoint = firstMidpoint;
    this.#firstIndex =
      settings.firstDi + nearest(((countBackFrom ?? firstMidpoint) - firstMidpoint) / settings.diInterval);
    this.#labelOf =
      listed && new Map(listed.map(({ at, value }) => [this.depthIndex(at + settings.labelOffset), value]));
  }

  groupIndex(receiver: number): number {
    return this.settings.firstGi + nearest((receiver - this.rearmost) / this.settings.giInterval);
  }

  depthIndex(midpoint: number): number {
    return this.#firstIndex + this.direction * nearest((midpoint - this.#firstMidpoint) / this.settings.diInterval);
  }

  /** The place of a DI's centre. */
  midpointOf(depthIndex: number): number {
    return this.#firstMidpoint + this.direction * (depthIndex - this.#firstIndex) * this.settings.diInterval;
  }

  /** In tenths of a GI. */
  sourceLocation(source: number): number {
    return nearest(10 * (this.settings.firstGi + (source - this.rearmost) / this.settings.giInterval));
  }

  /** The label that lies in a DI (of several, the most central), else 0. None lies behind the first. */
  labelIn(depthIndex: number): number {
    if (this.#labelOf) return this.#labelOf.get(depthIndex) ?? 0;
    const { labelOffset } = this.settings;
    const { first, increment, spacing } = this.labels;
    // Of two labels on a DI's edges, the one behind belongs to it.
    const steps = Math.max(0, Math.ceil((this.midpointOf(depthIndex) - labelOffset) / spacing - 0.5 - 1e-8));
    if (this.depthIndex(steps * spacing + labelOffset) === depthIndex) return first + increment * steps;
    return this.depthIndex((steps + 1) * spacing + labelOffset) === depthIndex ? first + increment * (steps + 1) : 0;
  }
}
