// What a file's samples and axes measure, as far as its line header and history tell.
import type { Run } from '../cli/run';
import type { LineHeader } from '../core/codec';
import { UsageError } from '../core/errors';
import { argumentsOf, runLines } from '../core/history';
import { dropFloatNoise, type Range } from '../core/numbers';
import type { LengthUnit } from '../core/picks';
import { numberWord } from '../core/words';
import type { Domain } from '../geophysics/velocity/layers';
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

/** The user's word, which comes before the header's. */
export interface Stated {
  domain?: Domain;
  units?: LengthUnit;
  interval?: number;
}

/** The arguments of a program's last run. */
export function lastRun({ history }: LineHeader, program: string): string[] | undefined {
  return runLines(history)
    .map((line) => argumentsOf(line, program))
    .findLast(Boolean);
}

/** A USP header that says nothing reads as feet, so feet need some sign that they were meant. */
export function lengthUnit(header: LineHeader, { units }: Stated = {}, zeroIsFeet?: boolean): LengthUnit | undefined {
  if (units) return units;
  if (header.words.UnitFl === 1) return 'm';
  const meant = zeroIsFeet || lastRun(header, 'maip2') || lastRun(header, 'mxcvel');
  return header.words.UnitFl === 0 && meant ? 'ft' : undefined;
}

export function verticalLabel(domain: Domain | undefined, unit: LengthUnit | undefined): Label {
  if (!domain) return { name: 'Depth or time' };
  return domain === 'time' ? { name: 'Time', unit: 'ms' } : { name: 'Depth', unit };
}

/** A depth step in Dz1000 marks depth data. */
export function labelledAxis(header: LineHeader, unit: LengthUnit | undefined, stated: Stated = {}): LabelledAxis {
  const depthStep = numberWord(header.words, 'Dz1000') / 1000;
  const domain = stated.domain ?? (depthStep > 0 ? 'depth' : 'time');
  // Dz1000 keeps three decimals, so an interval that rounds to it is the more exact.
  const differs = domain === 'depth' && depthStep > 0 && Math.abs(depthStep - header.interval) > 5e-4;
  const step = stated.interval ?? (differs ? depthStep : header.interval);
  if (!(step > 0)) return { name: 'Sample', start: 1, step: 1 };
  return { ...verticalLabel(domain, unit), domain, start: header.start, step };
}

/** Sound in water makes 4850 ft/s, and no rock reaches 9000 m/s; between the two, only the header can tell. */
function speedUnit({ max }: Range, unit: LengthUnit | undefined): string | undefined {
  if (max < 30) return unit && `k${unit}/s`;
  if (unit) return `${unit}/s`;
  return max > 9000 ? 'ft/s' : max >= 1400 && max < 4800 ? 'm/s' : undefined;
}

export function velocityLabel({ words }: LineHeader, range: Range, unit: LengthUnit | undefined): Label {
  return words.T_Unit === 1000 ? { name: 'Gamma' } : { name: 'Velocity', unit: speedUnit(range, unit) };
}

/** For samples that are all positive. */
export function fieldLabel(header: LineHeader, range: Range, unit: LengthUnit | undefined): Label {
  const { words } = header;
  const marked =
    words.T_Unit === 1000 || words.VelTyp || words.MaxVel || lastRun(header, 'vi3d') || lastRun(header, 'mxcvel');
  const inKilometres = numberWord(words, 'Dz1000') > 0 && range.min >= 1.4 && range.max <= 9;
  const likely = (range.min >= 200 && range.max >= 1400 && range.max <= 30_000) || inKilometres;
  return marked || likely ? velocityLabel(header, range, unit) : { name: 'Value' };
}

export interface Level {
  /** From 0. */
  sample: number;
  /** Such as "time slice at 2000 ms". */
  name: string;
}

/** The sample nearest a time or depth. */
export function levelNear(wanted: number, axis: LabelledAxis, sampleCount: number, run: Run): Level {
  const { start, step, domain, unit } = axis;
  const write = (value: number): string => `${formatNumber(dropFloatNoise(value), 9)} ${unit ?? ''}`.trim();
  const sample = Math.round((wanted - start) / step) + 0;
  if (!(sample >= 0 && sample < sampleCount)) {
    throw new UsageError(`--slice ${wanted} lies outside the traces`, {
      hint: `They run from ${dropFloatNoise(start)} to ${write(start + step * (sampleCount - 1))}.`,
    });
  }
  const at = dropFloatNoise(start + step * sample);
  if (Math.abs(at - wanted) > 1e-4 * step) run.note(`the sample nearest --slice ${wanted} is at ${write(at)}`);
  run.resolve({ slice: at });
  return { sample, name: domain ? `${domain} slice at ${write(at)}` : `slice at sample ${at}` };
}
