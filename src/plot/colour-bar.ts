import { range } from 'd3-array';
import { ticksOf, widest, type Tick } from './axis';
import { colourOf, type ColourScale } from './colours';
import { element, INK, line, text, uprightText, type PixelBox } from './svg';
import { formatNumbers } from './wording';

const GAP = 18;
const WIDTH = 16;
const STOPS = 32;

/** The ends carry the scale's exact limits, and round numbers lie between them. */
function barTicks({ label, min, max, downward }: ColourScale, height: number): Tick[] {
  const [from, to] = downward ? [min, max] : [max, min];
  const [top, bottom] = formatNumbers([from, to]);
  if (top === bottom) return [{ at: height / 2, label: top }];
  const between = ticksOf({ label, from, to }, height, 'left').filter(({ at }) => at > 17 && at < height - 17);
  return [{ at: 0, label: top }, ...between, { at: height, label: bottom }];
}

/** The room that the bar needs to the right of a panel. */
export function colourBarWidth(scale: ColourScale, height: number): number {
  return GAP + WIDTH + 8 + widest(barTicks(scale, height)) + 24;
}

export function drawColourBar(scale: ColourScale, beside: PixelBox, id: string): string {
  const { y, height } = beside;
  const x = beside.x + beside.width + GAP;
  const stops = range(STOPS + 1).map((stop) => {
    const value = scale.min + ((scale.max - scale.min) * stop) / STOPS;
    return element('stop', { offset: `${(100 * stop) / STOPS}%`, 'stop-color': colourOf(scale, value) });
  });
  const [y1, y2] = scale.downward ? [0, 1] : [1, 0];
  const labelAt = beside.x + beside.width + colourBarWidth(scale, height) - 10;
  return element('g', { class: 'colour-bar' }, [
    element('linearGradient', { id, x1: 0, x2: 0, y1, y2 }, stops),
    element('rect', { x, y, width: WIDTH, height, fill: `url(#${id})`, stroke: INK }),
    ...barTicks(scale, height).flatMap(({ at, label }) => [
      line([x + WIDTH, y + at], [x + WIDTH + 4, y + at]),
      text(label, x + WIDTH + 8, y + at),
    ]),
    uprightText(scale.label, labelAt, y + height / 2, { 'font-size': 14, 'font-weight': 600 }),
  ]);
}
