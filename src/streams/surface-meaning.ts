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
} as const satisfies ParameterTable;

export type Stated = Partial<Values<typeof SURFACE_MEANING_PARAMETERS>>;

/** A land horizon may rise above the datum here and there, so a few values of the other sign do not count. */
const NEGATIVE_SHARE = 0.9;

function looksLikeElevations(values: Float32Array): boolean {
  let negative = 0;
  let positive = 0;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < 0) negative++;
    else if (values[at] > 0) positive++;
  }
  return negative > NEGATIVE_SHARE * (negative + positive);
}

function inStatedUnit(surface: Surface, where: string, { surfaceUnit }: Stated, context: Context): Surface {
  if (!surfaceUnit) return surface;
  const { factor, ...meaning } = UNITS[surfaceUnit];
  // A reader that knows the file's unit has brought its values to ms, m or ft already.
  if (surface.unit === meaning.unit) return surface;
  const own = surface.unit ?? surface.domain;
  if (own && own !== meaning.domain)
    context.warn(`${where} is marked as ${own}, but @{surfaceUnit} ${surfaceUnit} wins`);
  return defined({ ...(factor === 1 ? surface : scaledSurface(surface, factor)), ...meaning, attribute: undefined });
}

/** The surface with its unit stated, and positive downward. */
export function withMeaning(
  found: Surface,
  where: string,
  context: Context,
  stated: Stated = context.report.parameters,
): Surface {
  const surface = inStatedUnit(found, where, stated, context);
  const { values } = surface.mesh ?? surface;
  if (values.every(Number.isNaN)) context.warn(`${where} has no value at any point; check the run that made it`);
  if (surface.attribute || stated.keepSign || !looksLikeElevations(values)) return surface;
  context.note(
    `the values of ${where} are negative, as Petrel writes times and depths, so their sign is turned; @{keepSign} keeps it`,
  );
  return scaledSurface(surface, -1);
}
