// What to look for, and how a sample's index becomes a depth.
import type { Domain } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { NUMBER_TYPES } from '../../core/fields';
import type { MapProperty, Search } from '../../core/kernel';
import type { ParameterTable, Values } from '../../core/parameters';
import type { TraceStream } from '../../core/traces';
import type { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';

const FLOAT = { type: 'number', min: NUMBER_TYPES.f32.min, max: NUMBER_TYPES.f32.max } as const;

export const MAPEXTRACT_PARAMETERS = {
  value: { ...FLOAT, required: true },
  z0: FLOAT,
  dz: FLOAT,
  direction: { type: 'text', choices: ['fwd', 'rev'], default: 'fwd' },
  mask: FLOAT,
  match: { type: 'text', default: 'eq' },
  within: { type: 'number', min: 0 },
} as const satisfies ParameterTable;

export type MapextractParameters = Values<typeof MAPEXTRACT_PARAMETERS>;

// Works out what to look for, and how a sample's index becomes a depth.

const DEFAULT_MASK = -1e37;

export interface HorizonTarget {
  property: MapProperty;
  search: Search;
  mask: number;
}

export interface HorizonRequest extends HorizonTarget {
  z0: number;
  dz: number;
  /** Of the depths, where it is known. */
  domain?: Domain;
  drawn?: { restart(): void; add(batch: Batch, depths: Float32Array): void };
}

/** All that can be checked before the input is opened. */
export function chooseTarget(
  { value, direction, match, within, dz, mask = DEFAULT_MASK }: MapextractParameters,
  context: Context,
): HorizonTarget {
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

export function chooseDepths(
  given: MapextractParameters,
  input: TraceReader,
  context: Context,
): Pick<HorizonRequest, 'z0' | 'dz' | 'domain'> {
  const { start, count: sampleCount, step, domain } = input.axis;
  const { z0 = 0, dz = input.parts.settings.interval ?? stepOf(input, context) } = given;
  if (given.z0 === undefined && start !== 0)
    context.warn(
      `${input.name} starts at ${start}, but the map counts from 0; @{z0} ${start} gives the input's own scale`,
    );
  if (!Number.isFinite(Math.fround(z0 + dz * (sampleCount - 1))))
    throw new UsageError(`@{z0} ${z0} and @{dz} ${dz} give depths beyond a 32-bit float`, { hint: 'Check both.' });
  // A step of the user's own may be in any unit.
  return { z0, dz, domain: !step || Math.abs(step - dz) < 1e-3 ? domain : undefined };
}
