// SVG as text. Whatever a user or a file supplies goes in through `text` or an attribute, which both escape it.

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
  let [data, lastX, lastY] = ['', NaN, NaN];
  for (const [x, y] of points) {
    if (Math.abs(x - lastX) + Math.abs(y - lastY) < 0.25) continue;
    if (!Number.isNaN(x + y)) data += `${Number.isNaN(lastX + lastY) ? 'M' : 'L'}${pixels(x)} ${pixels(y)}`;
    [lastX, lastY] = [x, y];
  }
  return data;
}
