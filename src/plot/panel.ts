import { scaleLinear } from 'd3-scale';
import { drawAxis, ticksOf, type PlotAxis } from './axis';
import { drawColourBar } from './colour-bar';
import type { ColourScale } from './colours';
import { element, INK, line, MUTED, RULE, text, type PixelBox } from './svg';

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
  /** On a page of the usual size. */
  height?: number;
  /** Shows wherever nothing is drawn. */
  background?: string;
  gridLines?: boolean;
  /** Written across the middle, to say why there is nothing to see. */
  notice?: string;
  /** Markup, which is cut off at the frame. */
  draw?(frame: Frame): string[];
}

function gridLines({ x, y }: Panel, box: PixelBox): string[] {
  const style = { stroke: RULE, 'stroke-width': 0.7 };
  const [right, bottom] = [box.x + box.width, box.y + box.height];
  return [
    ...ticksOf(x, box.width, 'bottom').map(({ at }) => line([box.x + at, box.y], [box.x + at, bottom], style)),
    ...(y ? ticksOf(y, box.height, 'left') : []).map(({ at }) => line([box.x, box.y + at], [right, box.y + at], style)),
  ];
}

export function drawPanel(panel: Panel, box: PixelBox, id: string, labelAt: number): string {
  const { x, y, top, colours, notice } = panel;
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
  ];
  return element('g', { class: 'panel' }, marks.filter(Boolean) as string[]);
}
