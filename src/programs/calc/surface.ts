// Arithmetic on a surface.
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { defined, plural } from '../../core/numbers';
import { footprintOf, liveValues, type NamedSurface, type Surface } from '../../core/surface';
import { TYPE_NAMES } from '../../geophysics/velocity/conversion';
import type { FieldAxis } from '../../services/field';
import { mapSurface } from '../../services/surfaces';
import { compileOnSurface, type SurfaceAt, type Term } from '../../services/terms';
import { Volume } from '../../services/volume';
import {
  checkMet,
  horizonOf,
  lengthScale,
  seriesOfCube,
  seriesOfPicks,
  valueAtSample,
  warnOfUnused,
  type Other,
  type Others,
  type Subject,
} from './others';
import type { CalcParameters } from './settings';

/** Picks are read at this many levels between the surface's least and greatest values. */
const LEVELS = 1000;

const domainOf = ({ domain, unit }: Surface): Surface['domain'] =>
  domain ?? (unit && (unit === 'ms' ? 'time' : 'depth'));

function subjectOf({ name, surface }: NamedSurface): Subject {
  const { unit, groundUnit } = surface;
  const { min, max } = liveValues(surface).range;
  const step = (max - min) / LEVELS || 1;
  return {
    footprint: footprintOf(name, surface),
    axis: defined({ start: min - step, step, count: LEVELS + 3, domain: domainOf(surface), unit }),
    quantity: { kind: 'unknown' },
    lengthUnit: unit && unit !== 'ms' ? unit : groundUnit === 'degrees' ? undefined : groundUnit,
  };
}

interface Reading {
  term: Term<SurfaceAt>;
  finish(): void;
}

/** A cube or picks are read where the surface cuts them. */
async function readingOf(other: Other, subject: Subject, given: CalcParameters, context: Context): Promise<Reading> {
  if ('surface' in other) {
    // A depth over a time is a velocity, so the two may be mixed.
    const [own, main] = [domainOf(other.surface), subject.axis.domain];
    const mixed = own && main && own !== main;
    if (mixed)
      context.note(`${other.name} is in ${own} and ${subject.footprint.name} in ${main}; each is used as it stands`);
    const horizon = horizonOf(other, mixed ? { ...subject, axis: { start: 0, count: 1 } } : subject, context);
    return { term: ({ place }) => horizon.at(place), finish: () => checkMet(horizon, context) };
  }
  let axis = subject.axis as FieldAxis;
  if ('traces' in other) {
    const { start, count, domain } = other.traces.axis;
    const scale = domain === 'depth' ? lengthScale(other.traces, subject) : 1;
    axis = { start: start * scale, step: other.traces.requireInterval() * scale, count };
  }
  const series = await ('picks' in other
    ? seriesOfPicks(other, subject, axis, given, context)
    : seriesOfCube(new Volume(other.traces, { counted: true }), subject, axis, given, context));
  return {
    term: ({ place, value }) => valueAtSample(series.at(place), (value - axis.start) / axis.step),
    finish: () => series.finish(),
  };
}

function described(surface: Surface, { outputType }: CalcParameters): Surface {
  if (!outputType) return surface;
  const name =
    outputType === 'amplitude'
      ? 'Amplitude'
      : `${TYPE_NAMES[outputType].replace(/^./, (first) => first.toUpperCase())} velocity`;
  return defined({ ...surface, domain: undefined, unit: undefined, attribute: { name } });
}

export async function calcSurface(
  named: NamedSurface,
  others: Others,
  given: CalcParameters,
  context: Context,
): Promise<Surface> {
  if (given.set?.length || given.kill !== undefined)
    throw new UsageError('it is a surface, which has no header words to set or traces to kill', {
      where: named.name,
      hint: 'Use @{value}. usp window --where takes points out.',
    });
  const subject = subjectOf(named);
  const readings = new Map<string, Reading>();
  for (const [name, other] of others) readings.set(name, await readingOf(other, subject, given, context));
  const used = new Set<string>();
  const terms = new Map([...readings].map(([name, { term }]) => [name, term]));
  const evaluate = compileOnSurface(given.value ?? 'a', '@{value}', named, terms, used);
  warnOfUnused(others, used, context);
  const counts = { points: 0, withoutValue: 0, notFinite: 0 };
  const surface = await mapSurface(named.surface, context, (value, place) => {
    const result = Math.fround(evaluate({ value, place }));
    counts[Number.isFinite(result) ? 'points' : Number.isNaN(result) ? 'withoutValue' : 'notFinite']++;
    return Number.isFinite(result) ? result : NaN;
  });
  for (const reading of readings.values()) reading.finish();
  Object.assign(context.report.counts, counts);
  if (counts.points === 0)
    throw new UsageError('@{value} has no value at any point', {
      hint: 'Check the expression, and that the inputs cover the same places.',
    });
  if (counts.withoutValue > 0)
    context.note(`@{value} has no value at ${plural(counts.withoutValue, 'point')} of ${named.name}`);
  if (counts.notFinite > 0)
    context.warn(
      `@{value} is infinite at ${plural(counts.notFinite, 'point')}, where no value is given; look for a division by 0`,
    );
  return described(surface, given);
}
