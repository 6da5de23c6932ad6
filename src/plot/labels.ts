// The names and units by which a picture's axes and colours are labelled.
import type { Description, Domain, LengthUnit } from '../core/axis';
import type { Context } from '../core/context';
import { UsageError } from '../core/errors';
import { dropFloatNoise, type Range } from '../core/numbers';
import { formatNumber } from './svg';

export interface Label {
  name: string;
  /** Absent rather than guessed. */
  unit?: string;
}

export interface LabelledAxis extends Label {
  /** Absent when the file gives no interval, so that samples are only counted. */
  domain?: Domain;
  start: number;
  step: number;
}

export function verticalLabel(domain: Domain | undefined, unit: LengthUnit | undefined): Label {
  if (!domain) return { name: 'Depth or time' };
  return domain === 'time' ? { name: 'Time', unit: 'ms' } : { name: 'Depth', unit };
}

/** A file that does not give its domain is drawn in time, which is what its format's interval is meant to be. */
export function labelledAxis({ axis, lengthUnit }: Description): LabelledAxis {
  const { domain = 'time', start, step } = axis;
  return step ? { ...verticalLabel(domain, lengthUnit), domain, start, step } : { name: 'Sample', start: 1, step: 1 };
}

/** Sound in water makes 4850 ft/s, and no rock reaches 9000 m/s; between the two, only the header can tell. */
function speedUnit({ max }: Range, unit: LengthUnit | undefined): string | undefined {
  if (max < 30) return unit && `k${unit}/s`;
  if (unit) return `${unit}/s`;
  return max > 9000 ? 'ft/s' : max >= 1400 && max < 4800 ? 'm/s' : undefined;
}

export function velocityLabel({ quantity, lengthUnit }: Omit<Description, 'axis'>, range: Range): Label {
  return quantity.kind === 'gamma' ? { name: 'Gamma' } : { name: 'Velocity', unit: speedUnit(range, lengthUnit) };
}

/** For samples that are all positive. */
export function fieldLabel(described: Description, range: Range): Label {
  const marked = ['velocity', 'gamma'].includes(described.quantity.kind);
  const inKilometres = described.axis.domain === 'depth' && range.min >= 1.4 && range.max <= 9;
  const likely = (range.min >= 200 && range.max >= 1400 && range.max <= 30_000) || inKilometres;
  return marked || likely ? velocityLabel(described, range) : { name: 'Value' };
}

export interface Level {
  /** From 0. */
  sample: number;
  /** Such as "time slice at 2000 ms". */
  name: string;
}

/** The sample nearest a time or depth. */
export function levelNear(wanted: number, axis: LabelledAxis, sampleCount: number, context: Context): Level {
  const { start, step, domain, unit } = axis;
  const write = (value: number): string => `${formatNumber(dropFloatNoise(value), 9)} ${unit ?? ''}`.trim();
  const sample = Math.round((wanted - start) / step) + 0;
  if (!(sample >= 0 && sample < sampleCount)) {
    throw new UsageError(`@{slice} ${wanted} lies outside the traces`, {
      hint: `They run from ${dropFloatNoise(start)} to ${write(start + step * (sampleCount - 1))}.`,
    });
  }
  const at = dropFloatNoise(start + step * sample);
  if (Math.abs(at - wanted) > 1e-4 * step) context.note(`the sample nearest @{slice} ${wanted} is at ${write(at)}`);
  context.resolve({ slice: at });
  return { sample, name: domain ? `${domain} slice at ${write(at)}` : `slice at sample ${at}` };
}

/** A picture has no room for a folder, and a report no use for one. */
export const fileName = (path: string): string => path.replace(/^.*[/\\]/, '');

export const titleOf = (file: string, what: string): string =>
  file === 'standard input' ? what[0].toUpperCase() + what.slice(1) : `${fileName(file)}: ${what}`;

export const LINE_NAMES = { LinInd: 'In-line', DphInd: 'Cross-line' } as const;
