// Converts traces or a surface between time and depth, along vertical rays.
import { unitIn, type Domain, type Quantity } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { defined, plural, significant } from '../../core/numbers';
import { footprintOf, type NamedSurface, type Surface } from '../../core/surface';
import { tiedWorld } from '../../geophysics/ground';
import { placedOn } from '../../geophysics/horizons/placing';
import { kindOf, TYPE_NAMES } from '../../geophysics/velocity/conversion';
import { TimeDepth } from '../../geophysics/velocity/time-depth';
import { mapTraces } from '../../services/map-traces';
import type { Tie } from '../../services/misties';
import { crsOf, mapSurface, SURFACE_PARAMETERS, type TracesOrSurface } from '../../services/surfaces';
import { Survey } from '../../services/survey';
import { VELOCITY_PARAMETERS, type Velocities } from '../../services/velocities';
import { WELL_PARAMETERS, type WellFiles } from '../../services/wells';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';
import { outputAxis } from './output-axis';
import { chooseCourse, type DepthParameters } from './settings';
import task, { type Treatment } from './stretch.task';
import { tieSurface } from './tie-surface';

/** A corner of the picks then moves a trace by a small part of a sample, and a surface by a tenth of a metre or so. */
const LAYERS = { traces: 1000, surface: 4000 };

/** A velocity's type is written out, since one that is left unsaid would be read as another in the new domain. */
function quantityOf(
  { name, quantity, suggested }: TraceReader,
  domain: Domain,
  given: DepthParameters,
  context: Context,
): Quantity {
  const stated = given.inputType ?? (quantity.kind === 'velocity' ? quantity.type : undefined);
  if (!stated && !suggested.type && quantity.kind !== 'velocity') return quantity;
  const { type } = kindOf({ type: stated ?? suggested.type, domain });
  if (!stated) context.note(`${name} is taken as ${TYPE_NAMES[type]} velocity; @{inputType} overrules`);
  return { kind: 'velocity', type };
}

function treatmentOf(quantity: Quantity): Treatment {
  if (quantity.kind === 'velocity') return quantity.type === 'int' ? 'layers' : 'smooth';
  return quantity.kind === 'gamma' ? 'smooth' : 'amplitudes';
}

export async function convertTraces(
  input: TraceReader,
  velocities: Velocities,
  destination: Destination,
  given: DepthParameters,
  context: Context,
): Promise<void> {
  context.warnUnused(
    Object.keys(SURFACE_PARAMETERS).filter((key) => key !== 'tie' && key !== 'crs'),
    'on traces',
  );
  const { name, axis, suggested } = input;
  if (input.lengthUnit && given.lengthUnit && input.lengthUnit !== given.lengthUnit)
    throw new UsageError(
      `its lengths are in ${input.lengthUnit}, and a trace file has one unit for depths and coordinates`,
      { where: name, hint: 'Leave out @{lengthUnit}.' },
    );
  const survey = new Survey(input, { tied: tiedWorld(given.tie, context) });
  const crs = crsOf(input.crs, given, context);
  const subject = {
    footprint: { ...survey.footprint, crs },
    layers: LAYERS.traces,
    domain: axis.domain,
    suggested: suggested.domain,
    lengthUnit: input.lengthUnit,
  };
  const course = await chooseCourse(subject, velocities, given, context);
  const { field, datum, from, lengthUnit, reach } = course;

  const step = input.requireInterval();
  const span = await survey.span(context);
  const output = await outputAxis(course, span, step, given, context);
  const end = field.axis.domain === from ? span.max : output.start + output.step * (output.count - 1);
  if (end > 1.1 * reach)
    context.note(
      `${velocities.name} ends at ${significant(reach, 6)}, and its last layer is taken to go on below that`,
    );

  const quantity = quantityOf(input, from, given, context);
  const setup = {
    input: { ...axis, step, domain: from },
    output,
    velocity: field.axis,
    datum,
    treatment: treatmentOf(quantity),
  };
  const mapping = { axis: output, quantity, lengthUnit, crs, sameStart: true, survey: survey.settings };
  const cut = await mapTraces(input, destination, mapping, context, {
    task,
    setup,
    threads: given.threads,
    side: { length: field.axis.count, fill: (trace, into) => trace.live && field.at(trace.place, into) !== 'none' },
  });
  velocities.finish();
  field.conclude('trace');
  if (cut > 0 && given.length === undefined)
    context.warn(`the output is too short for ${plural(cut, 'trace')}; give a greater @{length}`);
}

export async function convertSurface(
  named: NamedSurface,
  velocities: Velocities,
  given: DepthParameters,
  context: Context,
): Promise<Surface> {
  context.warnUnused(['outputInterval', 'length', 'inputType', 'threads'], 'on a surface');
  const { name } = named;
  const { attribute, unit, domain, groundUnit } = named.surface;
  if (attribute)
    throw new UsageError(`it is a map of ${attribute.name.toLowerCase()}s, not of times or depths`, {
      where: name,
      hint: 'Give a horizon.',
    });
  const own = unit === 'ms' ? undefined : unit;
  if (own && given.lengthUnit && own !== given.lengthUnit)
    context.warn(`${name} is marked as ${own}, but @{lengthUnit} ${given.lengthUnit} wins`);
  const surface = named.surface.ambiguous ? placedOn(velocities.places(), named.surface, name, context) : named.surface;
  const lengthUnit = own ?? (groundUnit === 'degrees' ? undefined : groundUnit);
  const subject = {
    footprint: footprintOf(name, surface),
    layers: LAYERS.surface,
    domain: domain ?? (unit && (own ? 'depth' : 'time')),
    lengthUnit,
  } as const;
  const { field, datum, to, ...course } = await chooseCourse(subject, velocities, given, context);

  const relation = new TimeDepth(field.axis, datum);
  const speeds = new Float32Array(field.axis.count);
  const converted = await mapSurface(surface, context, (value, place) => {
    if (field.convert && datum.elevation === 0) return field.convert(value, place, to);
    const cover = field.at(place, speeds);
    if (cover === 'far' || cover === 'none') return NaN;
    relation.load(speeds);
    return relation.convert(value, to);
  });
  velocities.finish();
  field.conclude('point', 'dropped');
  return defined({ ...converted, domain: to, unit: unitIn(to, course.lengthUnit) });
}

/** A surface that needs no velocities. */
function alreadyInDepth({ name, surface }: NamedSurface, given: DepthParameters, context: Context): Surface {
  if (surface.domain === 'time' || surface.unit === 'ms' || surface.attribute)
    throw new UsageError('it is no map of depths', {
      where: name,
      hint: 'Give @{velocity} to convert a time horizon.',
    });
  const unused = ['outputInterval', 'length', 'inputType', 'threads', 'replacementVelocity'];
  context.warnUnused([...Object.keys(VELOCITY_PARAMETERS), ...unused], 'without @{velocity}');
  const unit = surface.unit ?? given.lengthUnit ?? (surface.groundUnit === 'ft' ? 'ft' : 'm');
  if (surface.unit) context.warnUnused(['lengthUnit'], `on a map that is marked as ${unit}`);
  else if (!given.lengthUnit)
    context.note(`${name} is taken as depths in ${unit}; @{velocity} converts a time horizon`);
  return { ...surface, domain: 'depth', unit };
}

export function requireSurface(content: TracesOrSurface): NamedSurface & { format: string } {
  if ('traces' in content)
    throw new UsageError('@{wells} ties a surface, and these are traces', {
      where: content.traces.name,
      hint: 'Tie the velocities with usp tie, and convert the traces with those.',
    });
  return content;
}

/** Converts a surface to depth, unless there are no velocities, and ties it to its tops. */
export async function convertAndTie(
  content: NamedSurface,
  velocities: Velocities | undefined,
  wells: WellFiles,
  given: DepthParameters,
  context: Context,
): Promise<{ surface: Surface; tie: Tie }> {
  const { name, surface: found } = content;
  if (
    given.outputDomain === 'time' ||
    (velocities && (found.domain ?? (found.unit === 'ms' ? 'time' : found.unit) ?? 'time') !== 'time')
  )
    throw new UsageError('@{wells} ties a map in depth, and this one would be converted to time', {
      where: name,
      hint: 'To tie a depth map as it is, leave out @{velocity} and @{outputDomain}.',
    });
  const surface = velocities
    ? await convertSurface(content, velocities, given, context)
    : alreadyInDepth(content, given, context);
  return tieSurface({ name, surface }, wells, given, context);
}

export function warnOfNoWells(context: Context, others: readonly string[] = []): void {
  context.warnUnused([...Object.keys(WELL_PARAMETERS), 'top', ...others], 'without @{wells}');
}
