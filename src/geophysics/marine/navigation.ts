// What the log and the navigation say of each shot, and the store that keeps the groups' positions out of memory.
import { bytesOf } from '../../core/bytes';
import { Range } from '../../core/numbers';
import { SpillBuffer } from '../../core/spill-buffer';
import type { MapPoint } from './smooth-line';

export interface ShotFacts {
  waterDepth?: number;
  sourceDepth?: number;
  /** The time of the first sample, in ms. */
  delay?: number;
}

/** What is kept in memory of one shot's cable. Positions are measured from its origin. */
export interface CableSummary {
  /** In the store. */
  at: number;
  firstGroup: number;
  lastGroup: number;
  /** Those between that have a position. */
  groups: number;
  centre: MapPoint;
  /** On the map: the source, where that was known as the groups were read. */
  origin: MapPoint;
  /** To the farthest group. */
  reach: number;
  /** Empty if no depth is given. */
  depths: Range;
  /** The first group at which the numbers turn back along the cable. */
  turnsAt?: number;
}

/** One shot point's position. */
export interface Fix extends MapPoint, ShotFacts {
  point: number;
  cable?: CableSummary;
  /** For a fix that was made up: those that it lies between, and how far towards the second. */
  between?: { from: Fix; to: Fix; share: number };
}

/** Positions are stored in thousandths from an origin, which keeps every digit of a P1/90. */
export const STORED_UNIT = 1000;
export const NO_VALUE = -(2 ** 31);
export const MOST_GROUPS = 10_000;
/** What the store can hold, and far more than any cable. */
export const FARTHEST_GROUP = 2e6;

const HELD_BYTES = 4 * 2 ** 20;

/** Each shot's groups are `add`ed in any order, and then `finish`ed. */
export class CableStore {
  readonly #spill: SpillBuffer = new SpillBuffer(HELD_BYTES);
  /** x, y and depth by group number. */
  readonly #adding: Int32Array = new Int32Array(3 * MOST_GROUPS).fill(NO_VALUE);
  readonly #addingBytes: Uint8Array = bytesOf(this.#adding);
  #first: number = MOST_GROUPS;
  #last: number = -1;

  /** In stored units. Says false for a group that the shot has already. */
  add(group: number, x: number, y: number, depth: number): boolean {
    const values = this.#adding;
    if (values[3 * group] !== NO_VALUE) return false;
    values[3 * group] = x;
    values[3 * group + 1] = y;
    values[3 * group + 2] = depth;
    if (group < this.#first) this.#first = group;
    if (group > this.#last) this.#last = group;
    return true;
  }

  /** Undefined if no group was added. */
  finish(origin: MapPoint): CableSummary | undefined {
    const first = this.#first;
    const count = this.#last - first + 1;
    if (count <= 0) return undefined;
    const summary = summarizeCable(this.#adding, first, this.#last, this.#spill.length, origin);
    this.#spill.append(this.#addingBytes, 12 * first, 12 * count);
    this.#adding.fill(NO_VALUE, 3 * first, 3 * (first + count));
    this.#first = MOST_GROUPS;
    this.#last = -1;
    return summary;
  }

  /** Puts x, y and depth of each group from the cable's first on at the start of `into`. */
  read({ at, firstGroup, lastGroup }: CableSummary, into: Int32Array): void {
    this.#spill.readSync(bytesOf(into), 0, 12 * (lastGroup - firstGroup + 1), at);
  }

  close(): void {
    this.#spill.close();
  }
}

function summarizeCable(
  values: Int32Array,
  firstGroup: number,
  lastGroup: number,
  at: number,
  origin: MapPoint,
): CableSummary {
  const depths = new Range();
  let groups = 0;
  let sumX = 0;
  let sumY = 0;
  let most = -1;
  let previous = firstGroup;
  let lastStepX = 0;
  let lastStepY = 0;
  let turnsAt = -1;
  for (let group = firstGroup; group <= lastGroup; group++) {
    const x = values[3 * group];
    if (x === NO_VALUE) continue;
    const y = values[3 * group + 1];
    const square = x * x + y * y;
    groups++;
    sumX += x;
    sumY += y;
    if (square > most) most = square;
    if (values[3 * group + 2] !== NO_VALUE) depths.add(values[3 * group + 2] / STORED_UNIT);
    const stepX = x - values[3 * previous];
    const stepY = y - values[3 * previous + 1];
    if (turnsAt < 0 && stepX * lastStepX + stepY * lastStepY < 0) turnsAt = previous;
    lastStepX = stepX;
    lastStepY = stepY;
    previous = group;
  }
  return {
    at,
    firstGroup,
    lastGroup,
    groups,
    centre: { x: sumX / groups / STORED_UNIT, y: sumY / groups / STORED_UNIT },
    origin,
    reach: Math.sqrt(most) / STORED_UNIT,
    depths,
    turnsAt: turnsAt < 0 ? undefined : turnsAt,
  };
}

/** The fix for a shot point that has none, in line with the two nearest. `fixes` are by rising point, and at least two. */
export function fixBetween(fixes: readonly Fix[], next: number, point: number): Fix {
  const second = Math.max(1, Math.min(fixes.length - 1, next));
  const from = fixes[second - 1];
  const to = fixes[second];
  const reach = (point - from.point) / (to.point - from.point);
  // Beyond the ends the boat sails on, but the cable and the depths stay as they were.
  const share = Math.max(0, Math.min(1, reach));
  const blend = (a?: number, b?: number): number | undefined =>
    a === undefined || b === undefined ? (a ?? b) : a + share * (b - a);
  return {
    point,
    x: from.x + reach * (to.x - from.x),
    y: from.y + reach * (to.y - from.y),
    waterDepth: blend(from.waterDepth, to.waterDepth),
    sourceDepth: blend(from.sourceDepth, to.sourceDepth),
    delay: (share < 0.5 ? from : to).delay,
    cable: (share < 0.5 ? from : to).cable,
    between: { from, to, share },
  };
}
