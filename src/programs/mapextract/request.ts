// What to look for, and how a sample's index becomes a depth.
import { unitIn, type Domain } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { NUMBER_TYPES } from '../../core/fields';
import type { Affine } from '../../core/grid';
import type { MapProperty, Search } from '../../core/kernel';
import { isNullAmplitude } from '../../core/nulls';
import { defined, type Range } from '../../core/numbers';
import type { ParameterTable, Values } from '../../core/parameters';
import type { SurfaceFacts } from '../../core/surface';
import type { TraceStream, WordReader } from '../../core/traces';
import { judgeVelocity } from '../../core/velocity-rule';
import { DEFAULT_MASK } from '../../formats/surfaces/trace-map';
import type { Horizon } from '../../services/horizon';
import type { Survey } from '../../services/survey';
import type { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import { SURFACE_PARAMETERS } from '../../streams/surface-output';

const FLOAT = { type: 'number', min: NUMBER_TYPES.f32.min, max: NUMBER_TYPES.f32.max } as const;

export const MAPEXTRACT_PARAMETERS = {
  value: FLOAT,
  z0: FLOAT,
  dz: FLOAT,
  direction: { type: 'text', choices: ['fwd', 'rev'], default: 'fwd' },
  mask: FLOAT,
  match: { type: 'text', default: 'eq' },
  within: { type: 'number', min: 0 },
  shift: FLOAT,
  window: { ...FLOAT, min: 0 },
  statistic: { type: 'text', choices: ['mean', 'rms'] },
  ...SURFACE_PARAMETERS,
} as const satisfies ParameterTable;

export type MapextractParameters = Values<typeof MAPEXTRACT_PARAMETERS>;

export interface HorizonTarget {
  property: MapProperty;
  search: Search;
  mask: number;
}

export interface Along {
  /** For messages. */
  name: string;
  horizon: Horizon;
  shift: number;
  window?: number;
  rms: boolean;
}

/** Gives each trace its value on the map. */
export interface Measure {
  /** Along a horizon: the time or depth at which each trace of the batch was read. */
  readonly levels?: Float32Array;
  begin(batch: Batch): void;
  /** NaN where there is none. */
  valueOf(batch: Batch, index: number): number;
  release(): void;
  /** Warns of a map that is not what its user hoped for, and gives the report's ranges. `range` is of the values. */
  conclude(hits: number, range: Range, context: Context): Record<string, Range>;
}

export interface HorizonRequest extends HorizonTarget {
  z0: number;
  dz: number;
  /** Of the depths, where it is known. */
  domain?: Domain;
  /** In place of the search. */
  along?: Along;
  /** What the map's values are. */
  meaning: SurfaceFacts;
  survey: Survey;
  /** The line of the map that a trace lies on. */
  inline: WordReader;
  tied?: Affine;
  crs?: string;
  /** −1 where times and depths are written as negative numbers. */
  sign: number;
  drawn?: { restart(): void; add(batch: Batch, depths: Float32Array): void };
}

function checkMode(given: MapextractParameters, alongHorizon: boolean): void {
  const refuse = (message: string, hint: string): never => {
    throw new UsageError(message, { hint });
  };
  if (!alongHorizon && given.value === undefined)
    refuse('@{value} is required', 'Give the value to look for, or a horizon to read the traces along with @{along}.');
  const ofSearch = {
    value: given.value,
    within: given.within,
    match: given.match === 'eq' ? undefined : 1,
    direction: given.direction === 'fwd' ? undefined : 1,
  };
  const ofHorizon = {
    shift: given.shift,
    window: given.window,
    statistic: given.statistic,
    horizonName: given.horizonName,
  };
  const [stray] = Object.keys(defined(alongHorizon ? ofSearch : ofHorizon));
  if (stray && alongHorizon) refuse(`@{${stray}} is for a search, and @{along} takes the place of one`, 'Keep one.');
  if (stray) refuse(`@{${stray}} goes with @{along}`, 'Leave it out, or give a horizon in place of @{value}.');
  if (given.statistic && given.window === undefined)
    refuse('@{statistic} needs a @{window}', 'Give its whole length, in ms or depth units.');
  if (given.negativeDown && (given.dz ?? 0) < 0) refuse('@{negativeDown} would undo the negative @{dz}', 'Keep one.');
}

/** All that can be checked before the input is opened. */
export function chooseTarget(given: MapextractParameters, alongHorizon: boolean, context: Context): HorizonTarget {
  const { value = NaN, direction, match, within, dz, mask = DEFAULT_MASK } = given;
  checkMode(given, alongHorizon);
  const property = context.registry.find('property', match) ?? context.registry.get('property', match.toLowerCase());
  if (within !== undefined && property.ignoresWithin) {
    throw new UsageError(`@{within} does not apply to @{match} ${property.name}`, {
      hint: 'Leave it out, or use it with @{match} eq.',
    });
  }
  if (dz === 0)
    throw new UsageError('@{dz} is 0, which would put every sample at one depth', {
      hint: "Leave it out to use the input's own step.",
    });
  return { property, mask, search: { value: Math.fround(value), within: within ?? 0, reverse: direction === 'rev' } };
}

function stepOf({ axis: { step, domain }, name }: TraceStream, context: Context): number {
  if (!step)
    throw new UsageError('its headers give no sample interval', {
      where: name,
      hint: 'Give it with @{dz} or @{interval}, in ms or depth units.',
    });
  if (!domain) context.note(`${name} has no Dz1000, so dz is its sample interval, ${step}`);
  return step;
}

/** The map's units in one of the input's own. */
const scaleOf = ({ axis: { step } }: TraceStream, dz: number | undefined): number => (step && dz ? dz / step : 1);

/** How much later than the first trace this one starts, in the map's units. */
export function depthShift(input: TraceStream, { dz }: HorizonRequest, batch: Batch, index: number): number {
  return (input.startOf(batch, index) - input.axis.start) * scaleOf(input, dz);
}

export function sampleAt({ layout }: TraceReader, batch: Batch, index: number, sample: number): number {
  const { encoding, sampleOffset, order } = layout;
  return encoding.read(batch.view, index * batch.stride + sampleOffset + sample * encoding.bytes, order === 'little');
}

/** The usual marks of a sample without a value. Zeros are such marks only among velocities. */
export function isNullSample(value: number, { quantity }: TraceStream): boolean {
  return quantity.kind === 'velocity' ? judgeVelocity(value) !== 'velocity' : isNullAmplitude(value);
}

/** What the map's values are multiplied by as they are written. Those along a horizon keep their sign. */
export const valueSign = ({ along, sign }: HorizonRequest): number => (along ? 1 : sign);

export function meaningFor(
  { quantity, lengthUnit }: TraceStream,
  domain: Domain | undefined,
  along?: Along,
): SurfaceFacts {
  if (!along) return defined({ domain, unit: unitIn(domain, lengthUnit) });
  if (quantity.kind === 'velocity') return { attribute: defined({ name: 'Velocity', unit: quantity.unit }) };
  return {
    attribute: { name: quantity.kind === 'gamma' ? 'Gamma' : quantity.kind === 'amplitude' ? 'Amplitude' : 'Value' },
  };
}

export function chooseDepths(
  given: MapextractParameters,
  input: TraceReader,
  alongHorizon: boolean,
  context: Context,
): Pick<HorizonRequest, 'z0' | 'dz' | 'domain'> {
  const { start, count: sampleCount, step, domain } = input.axis;
  const {
    z0 = alongHorizon ? start * scaleOf(input, given.dz) : 0,
    dz = input.parts.settings.interval ?? stepOf(input, context),
  } = given;
  if (given.z0 === undefined && start !== 0 && !alongHorizon)
    context.warn(
      `${input.name} starts at ${start}, but the map counts from 0; @{z0} ${start} gives the input's own scale`,
    );
  if (!Number.isFinite(Math.fround(z0 + dz * (sampleCount - 1))))
    throw new UsageError(`@{z0} ${z0} and @{dz} ${dz} give depths beyond a 32-bit float`, { hint: 'Check both.' });
  // A step of the user's own may be in any unit.
  return { z0, dz, domain: !step || Math.abs(step - dz) < 1e-3 ? domain : undefined };
}
