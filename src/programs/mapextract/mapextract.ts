// Works out what to look for, and how a sample's index becomes a depth.
import type { Run } from '../../cli/run';
import { UsageError } from '../../core/errors';
import type { MapProperty, Search } from '../../core/kernel';
import { numberWord } from '../../core/words';
import type { TraceReader } from '../../streams/reader';
import type { MapPicture } from './picture';

export const DEFAULT_MASK = -1e37;

interface Given {
  value: number;
  z0?: number;
  dz?: number;
  direction: 'fwd' | 'rev';
  mask?: number;
  match: string;
  within?: number;
  interval?: number;
}

export interface HorizonTarget {
  property: MapProperty;
  search: Search;
  mask: number;
}

export interface HorizonRequest extends HorizonTarget {
  z0: number;
  dz: number;
  drawn?: MapPicture;
}

/** All that can be checked before the input is opened. */
export function chooseTarget(
  { value, direction, match, within, dz, mask = DEFAULT_MASK }: Given,
  run: Run,
): HorizonTarget {
  const property = run.registry.find('property', match) ?? run.registry.get('property', match.toLowerCase());
  if (within !== undefined && property.ignoresWithin) {
    throw new UsageError(`--within does not apply to --match ${property.name}`, {
      hint: 'Leave it out, or use it with --match eq.',
    });
  }
  if (dz === 0)
    throw new UsageError('-dz is 0, which would put every sample at one depth', {
      hint: "Leave it out to use the input's own step.",
    });
  return { property, mask, search: { value: Math.fround(value), within: within ?? 0, reverse: direction === 'rev' } };
}

function stepOf({ header, name }: TraceReader, run: Run): number {
  const step = numberWord(header.words, 'Dz1000') / 1000;
  if (step !== 0) return step;
  if (header.interval <= 0)
    throw new UsageError('its headers give no sample interval', {
      where: name,
      hint: 'Give it with -dz or --interval, in ms or depth units.',
    });
  run.note(`${name} has no Dz1000, so dz is its sample interval, ${header.interval}`);
  return header.interval;
}

export function chooseDepths(given: Given, input: TraceReader, run: Run): Pick<HorizonRequest, 'z0' | 'dz'> {
  const { start, sampleCount } = input.header;
  const { z0 = 0, dz = given.interval ?? stepOf(input, run) } = given;
  if (given.z0 === undefined && start !== 0)
    run.warn(`${input.name} starts at ${start}, but the map counts from 0; -z0 ${start} gives the input's own scale`);
  if (!Number.isFinite(Math.fround(z0 + dz * (sampleCount - 1))))
    throw new UsageError(`-z0 ${z0} and -dz ${dz} give depths beyond a 32-bit float`, { hint: 'Check both.' });
  return { z0, dz };
}
