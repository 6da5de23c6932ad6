// A surface's value at any place of a survey, in that survey's domain and unit.
import { METRES, type SampleAxis } from '../core/axis';
import type { Context } from '../core/context';
import { UsageError } from '../core/errors';
import type { Footprint, Place } from '../core/grid';
import { rangeOf } from '../core/numbers';
import { footprintOf, scaledSurface, surfaceValueAt, type NamedSurface, type Surface } from '../core/surface';
import { bridged } from '../geophysics/horizons/bridging';
import { liesElsewhere, placedOn } from '../geophysics/horizons/placing';
import { checkSystems, extentOf } from './meeting';

/** No record is longer than this, in seconds, and no model deeper, in km. */
const MOST_SECONDS = 20;

/** A horizon whose greatest value lies in the first samples of a long trace is most likely in seconds or km. */
export function looksLikeSeconds(max: number, { start, step = 1, count }: SampleAxis): boolean {
  return max > 0 && max <= Math.min(MOST_SECONDS, start + 2 * step) && start + step * (count - 1) > 100 * max;
}

/** The surface in the axis's unit. Where either does not say what it is in, it is taken as it stands. */
function inUnitOf(
  { name, surface }: NamedSurface,
  { domain, unit }: Pick<SampleAxis, 'domain' | 'unit'>,
  other: string,
  context: Context,
): Surface {
  if (surface.attribute)
    throw new UsageError(`it is a map of ${surface.attribute.name.toLowerCase()}s, not of times or depths`, {
      where: name,
      hint: 'Give a horizon. If it is one, state its unit with @{surfaceUnit}.',
    });
  const own = surface.domain ?? (surface.unit && (surface.unit === 'ms' ? 'time' : 'depth'));
  if (own && domain && own !== domain)
    throw new UsageError(`it is in ${own}, but ${other} is in ${domain}`, {
      where: name,
      hint: `usp depth converts it to ${domain}. If it is marked wrongly, @{surfaceUnit} overrules.`,
    });
  if (!surface.unit && (unit || (domain && !own))) {
    const taken = unit ? `${domain} in ${unit}, like ${other}` : `${domain} in the unit of ${other}`;
    context.note(`${name} does not state its unit, so it is taken as ${taken}; @{surfaceUnit} overrules`);
  }
  if (!unit || !surface.unit || unit === surface.unit) return surface;
  context.note(`${name} is in ${surface.unit}, and is converted to the ${unit} of ${other}`);
  return { ...scaledSurface(surface, unit === 'm' ? METRES.ft : 1 / METRES.ft), unit };
}

export class Horizon {
  readonly name: string;
  /** In the survey's unit, and placed as suits the survey. */
  readonly surface: Surface;
  /** Of the places that were asked for. `elsewhere`: the surface has other coordinates for their line numbers. */
  readonly counts = { covered: 0, missed: 0, elsewhere: 0 };
  /** The LI that stands for the survey's one line, where that number is arbitrary. */
  readonly #line?: number;
  /** A 2D line crosses a 3D horizon by x and y, as its CDPs are no cross-lines. */
  readonly #crosses: boolean;

  constructor(
    named: NamedSurface,
    private readonly survey: Footprint,
    axis: Pick<SampleAxis, 'domain' | 'unit'>,
    context: Context,
  ) {
    this.name = named.name;
    const surface = bridged(inUnitOf(named, axis, survey.name, context), named.name, context);
    const comparable = survey.numbering === 'lines' && survey.groundUnit !== 'degrees';
    this.surface = surface.ambiguous || comparable ? placedOn(survey.places, surface, named.name, context) : surface;
    const { grid, unnumbered } = this.surface;
    const lines = rangeOf(survey.places.map(({ li }) => li));
    const oneLine = grid.li.count === 1 && !unnumbered;
    if (oneLine && (survey.numbering !== 'lines' || (grid.li.first === 1 && lines.min === lines.max)))
      this.#line = grid.li.first;
    this.#crosses = survey.numbering !== 'lines' && !oneLine && grid.world !== undefined;
    if (unnumbered || this.#crosses) checkSystems({ name: named.name, crs: grid.crs }, survey);
  }

  /** NaN outside the surface and beside its holes. */
  at({ li, di, x, y }: Place): number {
    const place = this.#crosses && !Number.isNaN(x) ? { x, y } : { li: this.#line ?? li, di, x, y };
    const value = surfaceValueAt(this.surface, place);
    if (liesElsewhere(this.surface, place)) this.counts.elsewhere++;
    this.counts[Number.isNaN(value) ? 'missed' : 'covered']++;
    return value;
  }

  /** Where each of the two lies, for a message that they do not meet. */
  get extents(): string {
    return `${extentOf(footprintOf(this.name, this.surface))}; ${extentOf(this.survey)}`;
  }
}
