// Lines, marks, axes and colour bars on a canvas.
import { ticksOf, type PlotAxis } from '../../plot/axis';
import type { ColourScale } from '../../plot/colours';
import { INK, MUTED, RULE, type PixelBox } from '../../plot/svg';
import type { Frame } from './frame';

export type Pen = CanvasRenderingContext2D;
export type AxisName = Omit<PlotAxis, 'from' | 'to'>;

/** For whatever is chosen. It is in none of the colour maps. */
export const CHOSEN = '#e6198b';

const FONT = '12px "Source Sans 3", sans-serif';
const BOLD = `600 ${FONT.replace('12', '13')}`;

export interface LineStyle {
  colour: string;
  width?: number;
  dash?: number[];
  closed?: boolean;
  /** An edge that keeps the line clear on any background. */
  halo?: string;
}

/** A point that is not a number breaks the line. */
export function strokeLine(pen: Pen, frame: Frame, points: readonly (readonly number[])[], style: LineStyle): void {
  const { colour, width = 1.5, dash = [], closed, halo } = style;
  pen.beginPath();
  let joined = false;
  for (const [x, y] of points) {
    const known = !Number.isNaN(x + y);
    if (known) pen[joined ? 'lineTo' : 'moveTo'](...frame.pixelOf(x, y));
    joined = known;
  }
  if (closed) pen.closePath();
  pen.lineJoin = 'round';
  pen.setLineDash(dash);
  if (halo) {
    pen.strokeStyle = halo;
    pen.lineWidth = width + 2;
    pen.stroke();
  }
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
  pen.setLineDash([]);
}

export function drawDot(
  pen: Pen,
  frame: Frame,
  [x, y]: readonly number[],
  { radius = 4, fill, edge = INK, width = 1 }: { radius?: number; fill?: string; edge?: string; width?: number },
): void {
  pen.beginPath();
  pen.arc(...frame.pixelOf(x, y), radius, 0, 2 * Math.PI);
  if (fill) {
    pen.fillStyle = fill;
    pen.fill();
  }
  pen.strokeStyle = edge;
  pen.lineWidth = width;
  pen.stroke();
}

function write(pen: Pen, words: string, x: number, y: number, align: CanvasTextAlign, font: string = FONT): void {
  pen.font = font;
  pen.fillStyle = font === BOLD ? INK : MUTED;
  pen.textAlign = align;
  pen.textBaseline = 'middle';
  pen.fillText(words, x, y);
}

function writeUpright(pen: Pen, words: string, x: number, y: number): void {
  pen.save();
  pen.translate(x, y);
  pen.rotate(-Math.PI / 2);
  write(pen, words, 0, 0, 'center', BOLD);
  pen.restore();
}

function rule(pen: Pen, x: number, y: number, width: number, height: number, colour: string): void {
  pen.fillStyle = colour;
  pen.fillRect(Math.round(x), Math.round(y), width, height);
}

function outline(pen: Pen, { x, y, width, height }: PixelBox): void {
  pen.strokeStyle = MUTED;
  pen.lineWidth = 1;
  pen.strokeRect(x - 0.5, y - 0.5, width + 1, height + 1);
}

/** Drawn first, so that the grid lines lie under the data. */
export function drawAxes(pen: Pen, { box, pixels }: Frame, across: AxisName, down: AxisName, ruled: boolean): void {
  const { x, y, width, height } = pixels;
  for (const { at, label } of ticksOf({ ...across, from: box.left, to: box.right }, width, 'top')) {
    rule(pen, x + at, y - 5, 1, 5, MUTED);
    if (ruled) rule(pen, x + at, y, 1, height, RULE);
    write(pen, label, x + at, y - 13, 'center');
  }
  for (const { at, label } of ticksOf({ ...down, from: box.top, to: box.bottom }, height, 'left')) {
    rule(pen, x - 5, y + at, 5, 1, MUTED);
    if (ruled) rule(pen, x, y + at, width, 1, RULE);
    write(pen, label, x - 8, y + at, 'right');
  }
  write(pen, across.label, x + width / 2, y - 29, 'center', BOLD);
  writeUpright(pen, down.label, 11, y + height / 2);
  outline(pen, pixels);
}

export const BAR_ROOM = 78;

export function drawColourBar(pen: Pen, scale: ColourScale, x: number, y: number, height: number): void {
  const { label, ramp, min, max, downward } = scale;
  for (let row = 0; row < height; row++) {
    const share = row / (height - 1);
    rule(pen, x, y + row, 12, 1, ramp(max > min ? (downward ? share : 1 - share) : 0.5));
  }
  outline(pen, { x, y, width: 12, height });
  const ends = downward ? { from: min, to: max } : { from: max, to: min };
  for (const tick of ticksOf({ label, ...ends }, height, 'left')) write(pen, tick.label, x + 16, y + tick.at, 'left');
  writeUpright(pen, label, x + 59, y + height / 2);
}
