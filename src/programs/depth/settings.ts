// The direction, the unit and the datum of a conversion.
import { DOMAINS, METRES, VELOCITY_TYPES, type Domain, type LengthUnit } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import type { Footprint } from '../../core/grid';
import type { ParameterTable, Values } from '../../core/parameters';
import { THREADS_PARAMETER } from '../../core/task';
import { LEAST_VELOCITY } from '../../core/velocity-rule';
import type { Datum } from '../../geophysics/velocity/time-depth';
import { SURFACE_PARAMETERS } from '../../services/surfaces';
import { VELOCITY_PARAMETERS, type Velocities, type VelocityField } from '../../services/velocities';
import { WELL_PARAMETERS } from '../../services/wells';

export const DEPTH_PARAMETERS = {
  ...VELOCITY_PARAMETERS,
  outputDomain: { type: 'text', choices: DOMAINS },
  outputInterval: { type: 'number', min: 0.001, max: 2e6 },
  length: { type: 'number', above: 0 },
  lengthUnit: { type: 'text', choices: ['m', 'ft'] },
  inputType: { type: 'text', choices: VELOCITY_TYPES },
  datum: { type: 'number', min: -1e5, max: 1e5 },
  replacementVelocity: { type: 'number', min: LEAST_VELOCITY, max: 1e5 },
  ...WELL_PARAMETERS,
  top: { type: 'text' },
  ...SURFACE_PARAMETERS,
  ...THREADS_PARAMETER,
} as const satisfies ParameterTable;

export type DepthParameters = Partial<Values<typeof DEPTH_PARAMETERS>>;

/** What an input says of itself. */
export interface Subject {
  footprint: Footprint;
  domain?: Domain;
  /** By its text header's prose. */
  suggested?: Domain;
  /** The most layers that picks are cut into. */
  layers: number;
  /** Of its depths, or of its other lengths if it is in time. */
  lengthUnit?: LengthUnit;
}

export interface Course {
  from: Domain;
  to: Domain;
  lengthUnit?: LengthUnit;
  datum: Datum;
  /** Interval velocities, in their own domain. */
  field: VelocityField;
  /** Their last time or depth. */
  reach: number;
}

const otherThan = (domain: Domain): Domain => (domain === 'time' ? 'depth' : 'time');

function inputDomain(
  { footprint: { name }, domain, suggested }: Subject,
  wanted: Domain | undefined,
  context: Context,
): Domain {
  if (domain && domain === wanted)
    throw new UsageError(`it is in ${domain} already`, {
      where: name,
      hint: `If it is really in ${otherThan(domain)}, say so with @{sampleDomain=${otherThan(domain)}}.`,
    });
  if (domain ?? wanted) return domain ?? otherThan(wanted as Domain);
  const from = suggested ?? 'time';
  context.note(
    `${name} is taken to be in ${from}${suggested ? ', as its text header says' : ''}; @{outputDomain=${from}} converts the other way`,
  );
  return from;
}

function datumOf(
  { datum: elevation = 0, replacementVelocity }: DepthParameters,
  { axis }: VelocityField,
  name: string,
  context: Context,
): Datum {
  const top = Math.min(0, axis.start);
  const gap = axis.domain === 'depth' ? top + elevation > 0 : elevation !== 0;
  if (!gap)
    context.warnUnused(
      ['replacementVelocity'],
      elevation === 0 ? 'without a @{datum}' : `since ${name} reaches the datum`,
    );
  if (gap && axis.domain === 'depth' && replacementVelocity === undefined)
    throw new UsageError(`@{datum} lies ${top + elevation} above the top of ${name}`, {
      hint: 'Give @{replacementVelocity} for the space between them.',
    });
  return { elevation, replacement: gap ? replacementVelocity : undefined };
}

export async function chooseCourse(
  subject: Subject,
  velocities: Velocities,
  given: DepthParameters,
  context: Context,
): Promise<Course> {
  const from = inputDomain(subject, given.outputDomain, context);
  const asked = given.lengthUnit ?? subject.lengthUnit;
  const own = velocities.unitBeside(asked);
  const lengthUnit = asked ?? own;
  if (!asked && own) context.note(`depths are in ${own}, as the velocities are; @{lengthUnit} overrules`);
  const { start, step, domain, count } = velocities.axis(subject.layers);
  const scale = domain === 'depth' && own && lengthUnit ? METRES[own] / METRES[lengthUnit] : 1;
  const axis = { start: scale * start, step: scale * step, count, domain };
  const field = await velocities.field(subject.footprint, { type: 'int', axis, lengthUnit });
  const to = otherThan(from);
  context.resolve({ outputDomain: to });
  Object.assign(context.report.results, { from, to, lengthUnit, velocity: { ...velocities.kind, lengthUnit: own } });
  return {
    from,
    to,
    lengthUnit,
    field,
    reach: scale * velocities.end,
    datum: datumOf(given, field, velocities.name, context),
  };
}
