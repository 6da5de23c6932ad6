// Picks as plain objects.
import { DOMAINS, VELOCITY_TYPES } from '../core/axis';
import { UspError } from '../core/errors';
import { defined } from '../core/numbers';
import { checkValues, type Parameter } from '../core/parameters';
import {
  PICKS_FAMILY,
  type NamedPicks,
  type PickFacts,
  type PickHeader,
  type PickParser,
  type Picks,
  type PickWriter,
  type VelocityFunction,
} from '../core/picks';
import { checkFunctions } from '../formats/picks/read';

/** Velocity functions. Times are in ms, or are depths if the domain says so. */
export interface PickObjects extends Partial<PickFacts> {
  /** Without `li`, they lie on a 2D line, with the CDP as `di`. With neither, `x` and `y` place them. */
  functions: readonly (Omit<VelocityFunction, 'li' | 'di' | 'times' | 'velocities'> & {
    li?: number;
    di?: number;
    times: ArrayLike<number>;
    velocities: ArrayLike<number>;
  })[];
}

export const isPickObjects = (input: unknown): input is PickObjects => Array.isArray((input as PickObjects)?.functions);

export function picksFrom(name: string, given: PickObjects): NamedPicks {
  const { functions, twoDimensional = functions.every(({ li }) => li === undefined), gamma = false } = given;
  const { grid, type, domain, lengthUnit, degrees } = given;
  const unnumbered =
    given.unnumbered || functions.every(({ li, di, x }) => (li ?? di) === undefined && x !== undefined) || undefined;
  const choice = (choices: readonly string[]): Parameter => ({ type: 'text', choices });
  checkValues(
    { type: choice(VELOCITY_TYPES), domain: choice(DOMAINS), lengthUnit: choice(['m', 'ft']) },
    { type, domain, lengthUnit },
  );
  const picks: Picks = {
    ...defined({ twoDimensional, unnumbered, gamma, grid, type, domain, lengthUnit, degrees }),
    functions: functions.map(({ li = twoDimensional ? 1 : NaN, di, times = [], velocities = [], ...place }, index) => {
      return {
        ...place,
        li,
        di: di ?? (unnumbered ? index + 1 : NaN),
        times: Array.from(times),
        velocities: Array.from(velocities),
      };
    }),
  };
  checkFunctions(picks, 'it', (what, hint) => {
    throw new UspError(what, { where: name, hint });
  });
  return { name, picks };
}

/** A pick format whose files are objects: it keeps whatever is written to it. */
export class PickCollector implements PickParser {
  readonly name: string = 'objects';
  readonly describe: string = 'Plain objects';
  readonly family: string = PICKS_FAMILY;
  readonly states: PickParser['states'] = ['twoDimensional', 'gamma', 'grid', 'type', 'domain', 'lengthUnit'];
  readonly holdsCoordinates: boolean = true;
  #picks: Picks = { twoDimensional: false, gamma: false, functions: [] };

  detect(): number {
    return 0;
  }

  parse(): Picks {
    return this.#picks;
  }

  createWriter({ twoDimensional, unnumbered, gamma, grid, type, domain, lengthUnit }: PickHeader): PickWriter {
    this.#picks = defined({ twoDimensional, unnumbered, gamma, grid, type, domain, lengthUnit, functions: [] });
    return {
      add: (picked) => {
        this.#picks.functions.push({ ...picked, times: [...picked.times] });
        return '';
      },
    };
  }
}
