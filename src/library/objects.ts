// Picks and models as plain objects.
import { DOMAINS, VELOCITY_TYPES } from '../core/axis';
import { UspError } from '../core/errors';
import { MAX_SAMPLES } from '../core/limits';
import { defined } from '../core/numbers';
import { checkValues, type Parameter, type ParameterTable } from '../core/parameters';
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
import { extremesOf, fitGradient, type VelocityPoint } from '../geophysics/models/gradient';
import { extentOf, type ModelGrid } from '../geophysics/models/model';
import type { ModelInputs } from '../programs/mxcvel/inputs';

/** Velocity functions. Times are in ms, or are depths if the domain says so. */
export interface PickObjects extends Partial<PickFacts> {
  /** Without `li`, they lie on a 2D line, with the CDP as `di`. */
  functions: readonly (Omit<VelocityFunction, 'li' | 'times' | 'velocities'> & {
    li?: number;
    times: ArrayLike<number>;
    velocities: ArrayLike<number>;
  })[];
}

export const isPickObjects = (input: unknown): input is PickObjects => Array.isArray((input as PickObjects)?.functions);

export function picksFrom(name: string, given: PickObjects): NamedPicks {
  const { functions, twoDimensional = functions.every(({ li }) => li === undefined), gamma = false } = given;
  const { grid, type, domain, lengthUnit } = given;
  const choice = (choices: readonly string[]): Parameter => ({ type: 'text', choices });
  checkValues(
    { type: choice(VELOCITY_TYPES), domain: choice(DOMAINS), lengthUnit: choice(['m', 'ft']) },
    { type, domain, lengthUnit },
  );
  const picks: Picks = {
    ...defined({ twoDimensional, gamma, grid, type, domain, lengthUnit }),
    functions: functions.map(({ li = twoDimensional ? 1 : NaN, times = [], velocities = [], ...place }) => {
      return { ...place, li, times: Array.from(times), velocities: Array.from(velocities) };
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
  #picks: Picks = { twoDimensional: false, gamma: false, functions: [] };

  detect(): number {
    return 0;
  }

  parse(): Picks {
    return this.#picks;
  }

  createWriter({ twoDimensional, gamma, grid, type, domain, lengthUnit }: PickHeader): PickWriter {
    this.#picks = defined({ twoDimensional, gamma, grid, type, domain, lengthUnit, functions: [] });
    return {
      add: (picked) => {
        this.#picks.functions.push({ ...picked, times: [...picked.times] });
        return '';
      },
    };
  }
}

/** A velocity model, with x to the right and z downward. */
export interface ModelObject {
  grid: ModelGrid;
  /** A later region covers an earlier one. */
  regions: readonly {
    /** [x, z] pairs, or x and z in turn. It closes by itself. */
    outline: readonly (readonly number[])[] | ArrayLike<number>;
    /** A constant, or up to three points that give a gradient. It may be left out where there is a backdrop. */
    velocity?: number | readonly VelocityPoint[];
  }[];
  /** Higher velocities are clipped to it. */
  maxVelocity?: number;
}

const [PLACE, STEP, COUNT] = [{ type: 'number' }, { type: 'number', above: 0 }, { type: 'integer', min: 1 }] as const;
const MODEL_NUMBERS = {
  startX: { ...PLACE, default: 0 },
  nx: { ...COUNT, required: true },
  dx: { ...STEP, required: true },
  startZ: { ...PLACE, default: 0 },
  nz: { ...COUNT, max: MAX_SAMPLES, required: true },
  dz: { ...STEP, required: true },
  maxVelocity: STEP,
} as const satisfies ParameterTable;

export function modelFrom(name: string, model: ModelObject, backdrop: boolean): ModelInputs {
  const { maxVelocity = Infinity, ...grid } = checkValues(MODEL_NUMBERS, {
    ...model?.grid,
    maxVelocity: model?.maxVelocity,
  });
  const refuse = (what: string): never => {
    throw new UspError(what, { where: name });
  };
  if (!(model.regions?.length > 0)) refuse('it has no regions');
  const outlines = model.regions.map(({ outline = [] }, nth) => {
    const points = Float64Array.from(Array.from(outline as ArrayLike<number>).flat());
    const sound = points.length >= 6 && points.length % 2 === 0 && points.every(Number.isFinite);
    return sound
      ? points
      : refuse(`the outline of region ${nth + 1} needs three or more points, each a finite x and z`);
  });
  const regions = model.regions.flatMap(({ velocity: given }, nth) => {
    const number = nth + 1;
    if (given === undefined)
      return backdrop ? [] : refuse(`region ${number} has no velocity; give it one, or give a backdrop as @{input}`);
    const points = typeof given === 'number' ? [{ x: 0, z: 0, velocity: given }] : given;
    const velocity = points.length >= 1 && points.length <= 3 ? fitGradient(points) : undefined;
    if (!velocity) return refuse(`the velocity of region ${number} needs one to three points that agree`);
    const [slowest, fastest] = extremesOf(velocity, outlines[nth]).map((point) => Math.fround(point.velocity));
    if (!(slowest > 0 && fastest < Infinity))
      refuse(`the velocity of region ${number} must be finite and above 0 throughout`);
    return [{ number, velocity, outline: outlines[nth] }];
  });
  const borders = extentOf(outlines);
  return {
    name,
    grid,
    maxVelocity,
    borders,
    regions,
    outlines,
    model: { name: '', borders, direction: 1, horizons: [], regions: outlines },
  };
}
