import { ticks } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { dropFloatNoise } from '../core/numbers';
import { element, formatNumber, line, text, textWidth, uprightText, type PixelBox } from './svg';

export interface PlotAxis {
  label: string;
  /** The values at the left and right edges, or at the top and bottom. */
  from: number;
  to: number;
  /** Only whole numbers get a tick. */
  whole?: boolean;
  /** The number to write at a tick, where that is not the tick's own value; undefined leaves the tick out. */
  numberAt?(value: number): number | undefined;
}

export interface Tick {
  /** Pixels from the start of the axis. */
  at: number;
  label: string;
}

export type Side = 'left' | 'top' | 'bottom';

const TICK_LENGTH = 5;
const LABEL = { 'font-size': 14, 'font-weight': 600 };

function ticksNear(axis: PlotAxis, length: number, count: number): Tick[] {
  const { from, to, whole, numberAt = (value): number => value } = axis;
  const place = scaleLinear([from, to], [0, length]);
  const values = ticks(from, to, whole ? Math.max(1, Math.min(count, Math.abs(to - from))) : count);
  return values.flatMap((value) => {
    const number = whole && !Number.isInteger(value) ? undefined : numberAt(value);
    return number === undefined ? [] : [{ at: place(value), label: formatNumber(dropFloatNoise(number), 10) }];
  });
}

/** Round numbers, as many as fit with room between their labels. */
export function ticksOf(axis: PlotAxis, length: number, side: Side): Tick[] {
  for (let count = Math.max(3, Math.round(length / (side === 'left' ? 65 : 90))); ; count--) {
    const found = ticksNear(axis, length, count);
    const room = side === 'left' ? 18 : widest(found) + 14;
    if (count === 1 || found.length < 2 || found[1].at - found[0].at >= room) return found;
  }
}

export const widest = (found: readonly Tick[]): number => Math.max(0, ...found.map(({ label }) => textWidth(label)));

/** An axis over some values, with a little room at both ends. */
export function axisOver(label: string, { min, max }: { min: number; max: number }, downward: boolean): PlotAxis {
  const margin = 0.1 * (max - min) || Math.max(1, Math.abs(max) / 20);
  const low = min - margin;
  const high = max + margin;
  return downward ? { label, from: low, to: high } : { label, from: high, to: low };
}

/** `labelAt` is the x of a left axis's name, so that those of stacked panels line up. */
export function drawAxis(axis: PlotAxis, side: Side, box: PixelBox, labelAt: number): string {
  const marks: string[] = [];
  if (side === 'left') {
    for (const { at, label } of ticksOf(axis, box.height, side)) {
      const y = box.y + at;
      marks.push(line([box.x - TICK_LENGTH, y], [box.x, y]), text(label, box.x - 8, y, { 'text-anchor': 'end' }));
    }
    marks.push(uprightText(axis.label, labelAt, box.y + box.height / 2, LABEL));
  } else {
    const [edge, out] = side === 'top' ? [box.y, -1] : [box.y + box.height, 1];
    for (const { at, label } of ticksOf(axis, box.width, side)) {
      const x = box.x + at;
      marks.push(line([x, edge], [x, edge + out * TICK_LENGTH]));
      if (axis.label) marks.push(text(label, x, edge + out * 15, { 'text-anchor': 'middle' }));
    }
    if (axis.label)
      marks.push(text(axis.label, box.x + box.width / 2, edge + out * 35, { ...LABEL, 'text-anchor': 'middle' }));
  }
  return element('g', { class: `axis ${side}` }, marks);
}
