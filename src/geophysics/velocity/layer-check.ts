// Looks over the layers of every function, so that one run names all that are impossible or hard to believe.
import { METRES } from '../../core/axis';
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { plural, round } from '../../core/numbers';
import { placeIn, type NamedPicks } from '../../core/picks';
import { LEAST_VELOCITY, likelyLengthUnit } from '../../core/velocity-rule';
import type { ChosenConversion } from './choice';
import { sevenDigits, TYPE_NAMES } from './conversion';

/** Lines in one error. A cube of bad traces would otherwise give millions. */
const LISTED_FAULTS = 1000;

/** In m/s: a little below water, and above any rock of the crust. */
const PLAUSIBLE = { min: 1400, max: 8000 };

/** This many equal values at a function's end were filled in, not picked. */
const HELD_VALUES = 5;

/** Something that is told once, with its first case and a count. */
interface Tally {
  count: number;
  first?: string;
}

export class LayerCheck {
  /** The deepest end of any function so far, in the output's domain. */
  end: number = 0;
  readonly #faults: string[] = [];
  #impossibleLayers: number = 0;
  #impossibleFunctions: number = 0;
  #clipped: number = 0;
  readonly #implausible: Tally = { count: 0 };
  readonly #held: Tally = { count: 0 };

  constructor(
    private readonly name: string,
    private readonly chosen: ChosenConversion,
    /** The parameter that names the velocities. */
    private readonly key: 'input' | 'velocity' = 'input',
  ) {}

  /** Loads a function into the conversion, and says whether it can be used. `place` names it for a message. */
  load(positions: ArrayLike<number>, values: ArrayLike<number>, place: () => string): boolean {
    const { conversion } = this.chosen;
    if (conversion.load(positions, values)) {
      this.#listImpossible(place);
      return false;
    }
    this.end = Math.max(this.end, conversion.end);
    this.#clipped += conversion.clipped;
    if (conversion.changes && conversion.from.type !== 'int') {
      if (!conversion.repairs.clip) this.#findImplausible(place);
      this.#findHeld(place);
    }
    return true;
  }

  get failed(): boolean {
    return this.#impossibleFunctions > 0;
  }

  /** Throws if any layer was impossible. */
  refuse(): void {
    if (!this.failed) return;
    const unlisted = this.#impossibleLayers - this.#faults.length;
    const more = unlisted > 0 ? [`and ${plural(unlisted, 'more layer')}`] : [];
    const heading =
      this.#impossibleLayers > 1 ? [`${plural(this.#impossibleFunctions, 'function')} cannot be converted`] : [];
    throw new UspError([...heading, ...this.#faults, ...more].join('\n  '), {
      where: this.name,
      hint: `Mend the velocities there, add @{dix=smooth} or @{clip=MIN,MAX}, or check @{${this.key}Type} and @{${this.key}Domain}.`,
    });
  }

  /** Throws if any layer was impossible, and tells of the doubtful ones. */
  finish(context: Context): void {
    this.refuse();
    const { from, repairs, changes } = this.chosen.conversion;
    const implausible = this.#implausible;
    if (implausible.count > 0) {
      const remedy = repairs.smooth ? '@{clip=MIN,MAX}' : '@{dix=smooth} or @{clip=MIN,MAX}';
      context.warn(
        `${this.name}: the interval velocity is implausible in ${plural(implausible.count, 'layer')}, first in ` +
          `${implausible.first}; check the picks, or add ${remedy}`,
      );
    }
    if (this.#held.count > 0) {
      const type = TYPE_NAMES[from.type];
      context.warn(
        `${this.name}: the ${type} velocity is held constant at the end of ${plural(this.#held.count, 'function')}, first in ` +
          `${this.#held.first}, so the interval velocity there falls to the ${type} velocity; ` +
          (this.key === 'input'
            ? 'convert the picks themselves, with @{outputType=int} on vi3d or vomit'
            : 'give @{velocity} the picks themselves'),
      );
    }
    if (repairs.clip) context.report.counts.clipped = this.#clipped;
    if (this.#clipped > 0) context.note(`@{clip} bounded ${plural(this.#clipped, changes ? 'layer' : 'value')}`);
  }

  /** Of a run of impossible layers in a finely sampled function, the first is listed and the rest are counted. */
  #listImpossible(place: () => string): void {
    const { conversion } = this.chosen;
    const { intervals } = conversion.loaded;
    const impossible = (pick: number): boolean => intervals[pick] === 0 || intervals[pick] === Infinity;
    this.#impossibleFunctions++;
    for (let pick = 0, run = 0; pick < intervals.length; pick++) {
      run = impossible(pick) ? run + 1 : 0;
      if (run === 0) continue;
      this.#impossibleLayers++;
      const repeats = run > 1 && intervals.length > 200;
      if (!repeats && this.#faults.length < LISTED_FAULTS)
        this.#faults.push(`${place()}: ${conversion.whyImpossible(pick)}`);
    }
  }

  #findImplausible(place: () => string): void {
    const { conversion, facts } = this.chosen;
    const { values, intervals } = conversion.loaded;
    const top = values[0];
    if (top < LEAST_VELOCITY) return;
    // Where the unit is in doubt, a layer must be implausible in both.
    const unit = facts.lengthUnit ?? likelyLengthUnit({ min: top, max: Math.max(top, values[values.length - 1]) });
    const fastest = PLAUSIBLE.max / METRES[unit ?? 'ft'];
    // Weathered ground is slower than water, but what lies under it is not much slower again.
    const slowest = Math.min(PLAUSIBLE.min / METRES[unit ?? 'm'], 0.9 * top);
    for (let pick = 0; pick < intervals.length; pick++) {
      const velocity = intervals[pick];
      if (velocity >= slowest && velocity <= fastest) continue;
      this.#implausible.count++;
      this.#implausible.first ??= `${conversion.layerName(pick)} of ${place().replace(/^(?=function)/, 'the ')}, where it is ${round(velocity)}`;
    }
  }

  #findHeld(place: () => string): void {
    const { from } = this.chosen.conversion;
    const { positions, values } = this.chosen.conversion.loaded;
    const last = values.length - 1;
    let first = last;
    while (first > 0 && values[first - 1] === values[last]) first--;
    if (first === 0 || last - first + 1 < HELD_VALUES) return;
    this.#held.count++;
    const at = sevenDigits(positions[first]);
    this.#held.first ??= `${place().replace(/^(?=function)/, 'the ')}, from ${from.domain === 'time' ? `${at} ms` : `depth ${at}`}`;
  }
}

/** Tries every function before anything is written. Returns the deepest end, in the output's domain. */
export function checkLayers({ name, picks }: NamedPicks, chosen: ChosenConversion, context: Context): number {
  const check = new LayerCheck(name, chosen);
  for (const picked of picks.functions) check.load(picked.times, picked.velocities, () => placeIn(picks, picked));
  check.finish(context);
  return check.end;
}
