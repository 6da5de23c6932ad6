import { range, sum } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { drawAxis, ticksOf, widest, type PlotAxis, type Tick } from './axis';
import { colourOf, type ColourScale } from './colours';
import { element, formatNumbers, INK, line, MUTED, RULE, text, uprightText, type PixelBox } from './svg';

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
function colourBarWidth(scale: ColourScale, height: number): number {
  return GAP + WIDTH + 8 + widest(barTicks(scale, height)) + 24;
}

export function colourBarsWidth({ colours, overlayColours }: Panel, height: number): number {
  return sum([colours, overlayColours], (scale) => (scale ? colourBarWidth(scale, height) : 0));
}

function drawColourBar(scale: ColourScale, beside: PixelBox, id: string): string {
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

/** Where a panel lies on the page, and where its values fall. */
export interface Frame extends PixelBox {
  xOf(value: number): number;
  yOf(value: number): number;
}

export interface Panel {
  /** Without a label it has ticks alone, for a panel that shares the axis of one below. */
  x: PlotAxis;
  /** Left out where there is nothing to measure. */
  y?: PlotAxis;
  top?: PlotAxis;
  colours?: ColourScale;
  /** A second bar, for what is laid over it. */
  overlayColours?: ColourScale;
  /** On a page of the usual size. */
  height?: number;
  /** Shows wherever nothing is drawn. */
  background?: string;
  gridLines?: boolean;
  /** Both axes have one scale, for which the one with room to spare is widened. */
  trueShape?: boolean;
  /** Written across the middle, to say why there is nothing to see. */
  notice?: string;
  /** A second panel, which takes the right of the row. */
  beside?: Panel;
  /** Of the row's width, where another is beside it. */
  share?: number;
  /** Markup, which is cut off at the frame. */
  draw?(frame: Frame): string[];
}

function gridLines({ x, y }: Panel, box: PixelBox): string[] {
  const style = { stroke: RULE, 'stroke-width': 0.7 };
  const right = box.x + box.width;
  const bottom = box.y + box.height;
  return [
    ...ticksOf(x, box.width, 'bottom').map(({ at }) => line([box.x + at, box.y], [box.x + at, bottom], style)),
    ...(y ? ticksOf(y, box.height, 'left') : []).map(({ at }) => line([box.x, box.y + at], [right, box.y + at], style)),
  ];
}

function atOneScale(panel: Panel, { width, height }: PixelBox): Panel {
  const { x, y } = panel;
  if (!panel.trueShape || !y) return panel;
  const perPixel = Math.max(Math.abs(x.to - x.from) / width, Math.abs(y.to - y.from) / height);
  const widened = (axis: PlotAxis, length: number): PlotAxis => {
    const half = (Math.sign(axis.to - axis.from) * perPixel * length) / 2;
    return { ...axis, from: (axis.from + axis.to) / 2 - half, to: (axis.from + axis.to) / 2 + half };
  };
  return { ...panel, x: widened(x, width), y: widened(y, height) };
}

export function drawPanel(wanted: Panel, box: PixelBox, id: string, labelAt: number): string {
  const panel = atOneScale(wanted, box);
  const { x, y, top, colours, overlayColours, notice } = panel;
  const frame: Frame = {
    ...box,
    xOf: scaleLinear([x.from, x.to], [box.x, box.x + box.width]).unknown(NaN),
    yOf: scaleLinear([y?.from ?? 0, y?.to ?? 1], [box.y, box.y + box.height]).unknown(NaN),
  };
  const middle = [box.x + box.width / 2, box.y + box.height / 2] as const;
  const marks = [
    element('clipPath', { id }, element('rect', { ...box })),
    panel.background && element('rect', { ...box, fill: panel.background }),
    ...(panel.gridLines ? gridLines(panel, box) : []),
    element('g', { class: 'data', 'clip-path': `url(#${id})` }, panel.draw?.(frame) ?? []),
    notice && text(notice, ...middle, { class: 'notice', 'text-anchor': 'middle', fill: MUTED, 'font-size': 14 }),
    element('rect', { class: 'frame', ...box, fill: 'none', stroke: INK }),
    drawAxis(x, 'bottom', box, labelAt),
    y && drawAxis(y, 'left', box, labelAt),
    top && drawAxis(top, 'top', box, labelAt),
    colours && drawColourBar(colours, box, `${id}-ramp`),
    overlayColours &&
      drawColourBar(
        overlayColours,
        { ...box, width: box.width + (colours ? colourBarWidth(colours, box.height) : 0) },
        `${id}-overlay`,
      ),
  ];
  return element('g', { class: 'panel' }, marks.filter(Boolean) as string[]);
}
