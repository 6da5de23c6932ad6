// What a surface's values mean: the user's word, else the file's, else a guess that is said aloud.
import type { Context } from '../core/context';
import { defined } from '../core/numbers';
import type { ParameterTable, Values } from '../core/parameters';
import { scaledSurface, type Surface } from '../core/surface';

const UNITS = {
  ms: { domain: 'time', unit: 'ms', factor: 1 },
  s: { domain: 'time', unit: 'ms', factor: 1000 },
  m: { domain: 'depth', unit: 'm', factor: 1 },
  km: { domain: 'depth', unit: 'm', factor: 1000 },
  ft: { domain: 'depth', unit: 'ft', factor: 1 },
} as const;

/** They apply to every surface that a run reads. */
export const SURFACE_MEANING_PARAMETERS = {
  surfaceUnit: { type: 'text', choices: ['ms', 's', 'm', 'km', 'ft'] },
  keepSign: { type: 'flag' },
  horizonName: { type: 'text' },
} as const satisfies ParameterTable;

export type Stated = Partial<Values<typeof SURFACE_MEANING_PARAMETERS>>;

const KEYS = Object.keys(SURFACE_MEANING_PARAMETERS) as (keyof Stated)[];

/** Of each run, the parameters that some surface has asked for. */
const consulted = new WeakMap<Context, Set<string>>();

export function statedOfSurfaces<Key extends keyof Stated>(context: Context, key: Key): Stated[Key] {
  consulted.set(context, (consulted.get(context) ?? new Set<string>()).add(key));
  return (context.report.parameters as Stated)[key];
}

export const statedMeaning = (context: Context): Stated => ({
  surfaceUnit: statedOfSurfaces(context, 'surfaceUnit'),
  keepSign: statedOfSurfaces(context, 'keepSign'),
});

/** The user speaks of the input as a surface. */
export const isSurfaceMeant = ({ report }: Context): boolean => KEYS.some((key) => key in report.parameters);

/** Call it once all inputs are open. */
export function warnOfIdleMeaning(context: Context): void {
  const idle = KEYS.filter((key) => !consulted.get(context)?.has(key));
  context.warnUnused(idle, 'without a file of a surface');
}

/** A land horizon may rise above the datum here and there, so a few values of the other sign do not count. */
const NEGATIVE_SHARE = 0.9;

export function looksLikeElevations(values: Float32Array): boolean {
  let negative = 0;
  let positive = 0;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < 0) negative++;
    else if (values[at] > 0) positive++;
  }
  return negative > NEGATIVE_SHARE * (negative + positive);
}

/** The user's word on the unit comes before the file's. */
export function inStatedUnit(
  { multipliedBy = 1, ...surface }: Surface,
  where: string,
  stated: Stated['surfaceUnit'],
  context: Context,
): Surface {
  if (!stated) return surface.domain === 'time' ? { ...surface, unit: 'ms' } : surface;
  const { factor, ...meaning } = UNITS[stated];
  const written = Object.entries(UNITS).find(([, each]) => each.unit === surface.unit && each.factor === multipliedBy);
  const own = written?.[0] ?? surface.domain ?? surface.attribute?.name.toLowerCase();
  if (own && own !== stated && own !== meaning.domain && own !== 'value')
    context.warn(`${where} is marked as ${own}, but @{surfaceUnit} ${stated} wins`);
  const scaled = factor === multipliedBy ? surface : scaledSurface(surface, factor / multipliedBy);
  return defined({ ...scaled, ...meaning, attribute: undefined });
}

/** The surface with its unit stated, and positive downward. */
export function withMeaning(
  found: Surface,
  where: string,
  context: Context,
  stated: Stated = statedMeaning(context),
): Surface {
  const surface = inStatedUnit(found, where, stated.surfaceUnit, context);
  const { values } = surface.mesh ?? surface;
  if (values.every(Number.isNaN)) context.warn(`${where} has no value at any point; check the run that made it`);
  if (stated.keepSign || surface.attribute || !looksLikeElevations(values)) return surface;
  context.note(
    `the values of ${where} are negative, as Petrel writes times and depths, so their sign is turned; @{keepSign} keeps it`,
  );
  return scaledSurface(surface, -1);
}
