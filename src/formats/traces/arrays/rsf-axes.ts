// What the labels and units of RSF's axes mean. They are free text, so these are the forms that Madagascar's own files use.
import { METRES, type Domain, type LengthUnit } from '../../../core/axis';
import type { AxisWord } from './layout';

export interface RsfAxis {
  n: number;
  d?: number;
  o: number;
  label: string;
  unit: string;
}

const MILLISECONDS: readonly (readonly [RegExp, number])[] = [
  [/^(s|secs?|seconds?)$/i, 1000],
  [/^(ms|msecs?|milliseconds?)$/i, 1],
  [/^([uµμ]s(ec)?|microseconds?)$/i, 1e-3],
];

const LENGTHS: readonly (readonly [RegExp, LengthUnit, number])[] = [
  [/^m(et(er|re)s?)?$/i, 'm', 1],
  [/^(km|kilomet(er|re)s?)$/i, 'm', 1000],
  [/^cm$/i, 'm', 0.01],
  [/^mm$/i, 'm', 0.001],
  [/^f(t|eet|oot)$/i, 'ft', 1],
  [/^(kft|kilofeet)$/i, 'ft', 1000],
];

/** A unit of length, as so many metres or feet. */
export function lengthOf(unit: string): { base: LengthUnit; size: number } | undefined {
  const found = LENGTHS.find(([pattern]) => pattern.test(unit));
  return found && { base: found[1], size: found[2] };
}

/** The unit of the first axis that is a length. It stands in for those that name none. */
export const commonUnitOf = (axes: readonly RsfAxis[]): string => axes.find(({ unit }) => lengthOf(unit))?.unit ?? '';

/** The metres or feet, whichever the common unit is made of, in one unit of an axis. */
export function lengthScale(unit: string, common: string): number {
  const [own, to] = [unit || common, common].map(lengthOf);
  return own && to ? own.size * (METRES[own.base] / METRES[to.base]) : 1;
}

const isLateral = ({ label }: RsfAxis): boolean =>
  /dist|lateral|position|midpoint|offset|cdp|cmp|line|easting|northing|^[xy]\b/i.test(label) &&
  !/depth|vertical/i.test(label);
const saysDepth = ({ label }: RsfAxis): boolean => /depth|^z\b/i.test(label);

/** What an axis measures as the samples' axis, and usp's units in one of its own. Madagascar's times are in seconds. */
export function meaningOf(axis: RsfAxis, common: string): { domain?: Domain; scale: number } {
  const { label, unit } = axis;
  const time = MILLISECONDS.find(([pattern]) => pattern.test(unit || (/time|^t(wt)?$/i.test(label) ? 's' : '')));
  if (time) return { domain: 'time', scale: time[1] };
  if (!lengthOf(unit) && !saysDepth(axis)) return { scale: 1 };
  return { domain: isLateral(axis) ? undefined : 'depth', scale: lengthScale(unit, common) };
}

/** Which axis, from 0, runs down a trace: the first, unless the labels say that another does. */
export function verticalAxis(axes: readonly RsfAxis[]): number {
  const isTime = (axis: RsfAxis): boolean => meaningOf(axis, '').domain === 'time';
  if (saysDepth(axes[0]) || isTime(axes[0])) return 0;
  // Snapshots of a wavefield have both, and their traces run down in depth.
  const depth = axes.findIndex((axis) => axis.n > 1 && saysDepth(axis));
  const time = isLateral(axes[0]) ? axes.findIndex((axis) => axis.n > 1 && isTime(axis)) : -1;
  return depth > 0 ? depth : Math.max(0, time);
}

/** Madagascar's programs for gathers work in half-offsets, and say so in the label. */
export const isHalfOffset = ({ label }: RsfAxis): boolean => /half.?offset/i.test(label);

/** The header word that an axis across the traces (0) or the records (1) gives. */
export function wordOf({ label, unit, d, o }: RsfAxis, nth: number): AxisWord | undefined {
  const whole = Number.isInteger(d) && Number.isInteger(o) && !lengthOf(unit);
  if (/offset/i.test(label)) return 'DstSgn';
  if (/cross|^xl(ine)?$|cdp|cmp/i.test(label) && whole) return 'DphInd';
  if (/^i(n.?|)l(ine)?$/i.test(label) && whole) return 'LinInd';
  if (/^(y|northing)\b/i.test(label)) return 'CDPBCY';
  if (/^(x|easting)\b/i.test(label)) return 'CDPBCX';
  if (!lengthOf(unit) && !/^$|dist|lateral|position|midpoint/i.test(label)) return undefined;
  return nth === 0 ? 'CDPBCX' : 'CDPBCY';
}
