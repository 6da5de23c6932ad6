// What a surface's values are, as a phrase that fits in a column's name, a comment or a tag.
import type { LengthUnit } from '../../core/axis';
import { defined } from '../../core/numbers';
import type { SurfaceFacts } from '../../core/surface';

/** Such as "depth (m)". */
export function meaningOf({ attribute, domain, unit }: SurfaceFacts): string {
  const { name, unit: of } = attribute ?? { name: domain ?? 'z', unit };
  return `${name.toLowerCase()}${of ? ` (${of})` : ''}`;
}

export function lengthUnitIn(text: string): LengthUnit | undefined {
  if (/\b(ft|feet|foot)\b/i.test(text)) return 'ft';
  return /\b(m|met(er|re)s?)\b/i.test(text) ? 'm' : undefined;
}

/** From such a phrase, or from the name that another program gives its column. */
export function factsIn(phrase: string): SurfaceFacts {
  const words = phrase.replaceAll('_', ' ');
  const [, name, of] = /^(value|velocity|gamma|amplitude)(?: \((.{1,8})\))?$/i.exec(words) ?? [];
  if (name) return { attribute: defined({ name: name[0].toUpperCase() + name.slice(1).toLowerCase(), unit: of }) };
  if (/\b(ms|msec)\b/i.test(words)) return { domain: 'time', unit: 'ms' };
  if (/\b(time|twt)\b/i.test(words)) return { domain: 'time' };
  const unit = lengthUnitIn(words);
  return unit || /\b(depth|tvd|tvdss)\b/i.test(words) ? defined({ domain: 'depth', unit }) : {};
}
