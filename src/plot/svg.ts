// SVG as text. Whatever a user or a file supplies goes in through `text` or an attribute, which both escape it.
import { format } from 'd3-format';

export type Attributes = Readonly<Record<string, string | number | undefined>>;
export type Point = readonly [x: number, y: number];

export interface PixelBox {
  x: number;
  y: number;
  width: number;
  height: number;
}

export const INK = '#1f2933';
export const MUTED = '#52606d';
export const RULE = '#d9dee3';
export const ALERT = '#d7191c';
export const FONT_SIZE = 13;

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** XML cannot hold control characters or half a surrogate pair, and direction marks would reorder a title. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\p{Noncharacter_Code_Point}]/gu;

export function escape(words: string): string {
  return words.replace(UNPRINTABLE, '?').replace(/[&<>"]/g, (char) => ENTITIES[char]);
}

/** A hundredth of a pixel is finer than anyone prints. */
export const pixels = (value: number): number => Math.round(value * 100) / 100;

/** `children` are markup. */
export function element(name: string, attributes: Attributes, children?: string | readonly string[]): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? pixels(value) : escape(String(value))}"`);
  const open = `<${name}${written.join('')}`;
  return children === undefined ? `${open}/>` : `${open}>${[children].flat().join('\n')}</${name}>`;
}

/** `y` is the middle of the line's digits. */
export function text(words: string, x: number, y: number, attributes: Attributes = {}): string {
  const size = Number(attributes['font-size'] ?? FONT_SIZE);
  return element('text', { x, y: y + 0.33 * size, ...attributes }, escape(words));
}

/** Centred, and reading upward. */
export function uprightText(words: string, x: number, y: number, attributes: Attributes = {}): string {
  const transform = `rotate(-90 ${pixels(x)} ${pixels(y)})`;
  return text(words, x, y, { 'text-anchor': 'middle', transform, ...attributes });
}

export function line([x1, y1]: Point, [x2, y2]: Point, attributes: Attributes = {}): string {
  return element('line', { x1, y1, x2, y2, stroke: INK, ...attributes });
}

/** Path data through the points. Steps too small to see are left out, and a point that is NaN lifts the pen. */
export function pathThrough(points: Iterable<Point>): string {
  let data = '';
  let lastX = NaN;
  let lastY = NaN;
  for (const [x, y] of points) {
    if (Math.abs(x - lastX) + Math.abs(y - lastY) < 0.25) continue;
    if (!Number.isNaN(x + y)) data += `${Number.isNaN(lastX + lastY) ? 'M' : 'L'}${pixels(x)} ${pixels(y)}`;
    lastX = x;
    lastY = y;
  }
  return data;
}

// Numbers and lines of text as a picture shows them.

/** Five figures, but every digit of a line number or a coordinate. */
export function formatNumber(value: number, figures: number = 5): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e10)) return format(`.${figures - 1}~e`)(value);
  return format(size >= 10 ** figures ? 'd' : `.${figures}~r`)(value);
}

/** With as many figures as it takes to tell the numbers apart, up to those of a float. */
export function formatNumbers(values: readonly number[], least: number = 5, most: number = 7): string[] {
  const written = values.map((value) => formatNumber(value, least));
  return least >= most || new Set(written).size === new Set(values).size
    ? written
    : formatNumbers(values, least + 1, most);
}

export function formatRange({ min, max }: { min: number; max: number }, unit?: string): string {
  return [[...new Set(formatNumbers([min, max]))].join(' to '), unit].join(' ').trim();
}

export const withUnit = (name: string, unit?: string): string => (unit ? `${name} (${unit})` : name);

const EMS: readonly (readonly [RegExp, number])[] = [
  [/[ .,:;'!|()ijlftrI-]/, 0.32],
  [/[mwMW@%]/, 0.9],
  [/[A-Z&]/, 0.7],
  [/[ -\u052f\u2212]/, 0.56],
];

/** On the generous side, since whoever opens an SVG may have only a wider font. */
export function textWidth(words: string, size: number = FONT_SIZE): number {
  return [...words].reduce((sum, char) => sum + size * (EMS.find(([kind]) => kind.test(char))?.[1] ?? 1), 0);
}

/** Drops the middle, as the end of a file's name says as much as its start. */
export function shorten(words: string, width: number, size: number = FONT_SIZE): string {
  if (textWidth(words, size) <= width) return words;
  const chars = [...words];
  for (let kept = Math.min(chars.length >> 1, Math.ceil((2 * width) / size)); kept > 0; kept--) {
    const short = `${chars.slice(0, kept).join('')}…${chars.slice(-kept).join('')}`;
    if (textWidth(short, size) <= width) return short;
  }
  return '…';
}

/** Deals items out to as few lines of this width as hold them. */
export function wrap<T>(items: readonly T[], width: number, widthOf: (item: T) => number): T[][] {
  const lines: T[][] = [];
  let left = -Infinity;
  for (const item of items) {
    if (widthOf(item) > left) {
      lines.push([]);
      left = width;
    }
    lines[lines.length - 1].push(item);
    left -= widthOf(item);
  }
  return lines;
}
