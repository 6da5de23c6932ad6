// Finds the samples that smoothing must leave as they are, and must not mix into their neighbours.
import { METRES, type LengthUnit } from '../../core/axis';
import { UsageError } from '../../core/errors';
import type { Messages } from '../../core/host';
import { parseNumber } from '../../core/numbers';

/** The speed of sound in fresh and sea water lies between these, in m/s. */
const SLOWEST_WATER = 1400;
const FASTEST_WATER = 1560;
/** Velocities that differ by this share are the same, whatever kind of float they have been through. */
const SAME = 1e-5;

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

/** The first sample below the water. Constant water ends where the velocity changes, and graded water where it is no longer water's. */
function seaFloor(values: Float32Array, lengthUnit: LengthUnit | undefined): number {
  let top = 0;
  while (top < values.length && values[top] === 0) top++;
  const surface = values[top];
  // Many files in metres are marked as feet, which is the default; but in metres 4800 is salt, not water.
  const scale = [1, 1e-3, ...(lengthUnit === 'm' ? [] : [1 / METRES.ft])].find(
    (each) => surface >= SLOWEST_WATER * each && surface <= FASTEST_WATER * each,
  );
  if (scale === undefined) return 0;
  const constant = Math.abs(values[top + 1] - surface) <= SAME * surface;
  const least = constant ? surface * (1 - SAME) : SLOWEST_WATER * scale;
  const most = constant ? surface * (1 + SAME) : FASTEST_WATER * scale;
  let floor = top + 1;
  while (values[floor] >= least && values[floor] <= most) floor++;
  return floor;
}
