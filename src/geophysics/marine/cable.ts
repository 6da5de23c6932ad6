// Values that are given at a few places along a line or a cable, and interpolated between them.

/** A value known at some places: linear between them and constant beyond. */
export interface Knot {
  at: number;
  value: number;
}

/** The index of the first item that passes a test which all later items pass too; the length if none does. */
export function firstWhere<T>(items: readonly T[], passes: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The knots must be in rising order. This runs for every trace, so the search is written out. */
export function interpolate(knots: readonly Knot[], at: number): number {
  let low = 0;
  let high = knots.length - 1;
  if (at <= knots[low].at) return knots[low].value;
  if (at >= knots[high].at) return knots[high].value;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (knots[middle].at <= at) low = middle;
    else high = middle;
  }
  const before = knots[low];
  const after = knots[high];
  return before.value + ((after.value - before.value) * (at - before.at)) / (after.at - before.at);
}

/** Rounds halves away from zero, also those that decimal inputs leave a hair short of a half. */
export function nearest(value: number): number {
  return (value < 0 ? -Math.floor(0.5 + 1e-8 - value) : Math.floor(0.5 + 1e-8 + value)) + 0;
}

// The distance and depth of every channel, record by record.

/** One set of DSTN or CABL cards. Sets are in rising order of record. */
export interface ChannelSet {
  /** Infinity when the cards give none. */
  record: number;
  /** By trace number, from 1. */
  knots: Knot[];
}

/** The set that `-dist1 -dist2` or `-cdep1 -cdep2` stand for. */
export function endToEnd(first: number, last: number, channels: number): ChannelSet {
  const knots = [
    { at: 1, value: first },
    { at: channels, value: last },
  ];
  return { record: Infinity, knots };
}

export class ChannelValues {
  /** Only the sets in use are spread over the channels, as a line may have a set for every record. */
  readonly #spread = new Map<ChannelSet, Float64Array>();
  readonly #blend: Float64Array;

  constructor(
    readonly sets: readonly ChannelSet[],
    readonly channels: number,
  ) {
    this.#blend = new Float64Array(channels);
  }

  /** The size of the largest value. */
  get reach(): number {
    return this.sets.flatMap(({ knots }) => knots).reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
  }

  /** Each set holds up to and including its record. */
  stepped(record: number): Float64Array {
    return this.#values(Math.min(this.#reaching(record), this.sets.length - 1));
  }

  /** Linear between the sets' records and constant beyond them. Valid until the next call. */
  blended(record: number): Float64Array {
    const next = this.#reaching(record);
    if (next === 0 || next === this.sets.length) return this.stepped(record);
    const before = this.#values(next - 1);
    const after = this.#values(next);
    const from = this.sets[next - 1].record;
    const to = this.sets[next].record;
    for (let c = 0; c < this.channels; c++)
      this.#blend[c] = before[c] + ((after[c] - before[c]) * (record - from)) / (to - from);
    return this.#blend;
  }

  #reaching(record: number): number {
    return firstWhere(this.sets, (set) => set.record >= record);
  }

  #values(index: number): Float64Array {
    const set = this.sets[index];
    let values = this.#spread.get(set);
    if (values) return values;
    if (this.#spread.size > 3) this.#spread.clear();
    values = Float64Array.from({ length: this.channels }, (_, channel) => interpolate(set.knots, channel + 1));
    this.#spread.set(set, values);
    return values;
  }
}
