// Finds the samples that smoothing must leave as they are, and must not mix into their neighbours.
import type { LengthUnit } from '../../core/axis';
import { UsageError } from '../../core/errors';
import type { Messages } from '../../core/host';
import { parseNumber } from '../../core/numbers';
import { FASTEST_WATER, SAME, seaFloor, SLOWEST_WATER } from '../../geophysics/velocity/water';

interface KeptRange {
  typed: string;
  least: number;
  most: number;
  found: boolean;
}

function rangeOf(typed: string): KeptRange {
  const [least, most = least, ...more] = typed
    .split(':')
    .map((part) => (part === '' ? Infinity : (parseNumber(part) ?? NaN)));
  const from = least === Infinity && typed.startsWith(':') ? 0 : least;
  if (more.length > 0 || !(from >= 0 && most >= from && most > 0) || (from === 0 && most === Infinity)) {
    throw new UsageError(`@{keep} must be a velocity, or a range as LOW:HIGH, not "${typed}"`, {
      hint: 'For salt, say, @{keep=4480} or @{keep=4400:4600}. Repeat it to keep several.',
    });
  }
  return { typed, least: from * (1 - SAME), most: most * (1 + SAME), found: false };
}

export class KeptSamples {
  readonly #ranges: KeptRange[];
  #foundWater: boolean = false;

  constructor(
    keep: readonly string[],
    private readonly water: boolean,
  ) {
    this.#ranges = keep.map(rangeOf);
  }

  get any(): boolean {
    return this.water || this.#ranges.length > 0;
  }

  /** Sets the kept velocities of a trace to 0. */
  clear(values: Float32Array, lengthUnit: LengthUnit | undefined): void {
    const floor = this.water ? seaFloor(values, lengthUnit) : 0;
    this.#foundWater ||= floor > 0;
    for (const range of this.#ranges) {
      const { least, most } = range;
      for (let j = 0; j < values.length; j++) {
        if (values[j] < least || values[j] > most || values[j] === 0) continue;
        values[j] = 0;
        range.found = true;
      }
    }
    values.fill(0, 0, floor);
  }

  warnOfUnused(messages: Messages): void {
    if (this.water && !this.#foundWater)
      messages.warn(
        `no trace starts with a velocity of water (${SLOWEST_WATER} to ${FASTEST_WATER} m/s), so @{keepWater} kept nothing; @{keep} takes any velocity`,
      );
    for (const { typed } of this.#ranges.filter(({ found }) => !found))
      messages.warn(
        `no sample has a velocity of ${typed}, so @{keep} kept nothing for it; it also takes a range, as LOW:HIGH`,
      );
  }
}
