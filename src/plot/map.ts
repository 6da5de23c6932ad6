// A surface's depths or times: a map, or a profile where it has only one line.
import type { Range } from '../core/numbers';
import { axisOver, type PlotAxis } from './axis';
import { colourOf, RAMPS, type ColourScale } from './colours';
import type { Label } from './labels';
import type { Page } from './page';
import type { Panel } from './panel';
import { axisAlong, cellsOf, hasHoles, transposed, upward, type Sheet } from './sheet';
import { blankKey, drawRaster, limits, type PlotOptions } from './style';
import { element, formatRange, INK, pathThrough, withUnit, type Attributes, type Point } from './svg';

/** A sheet that is seen from above. */
export interface Ground {
  sheet: Sheet;
  /** What its columns and its rows are numbered by. */
  across: string;
  up: string;
  /** The distance from one number to the next each way, where it is known. */
  cell?: readonly [across: number, up: number];
}

export interface MapView extends Ground {
  range: Range;
  quantity: Label;
}

/** True to the ground as far as that leaves a shape that can be read. */
export function groundAxes({ sheet, across, up, cell = [1, 1] }: Ground): {
  axes: { x: PlotAxis; y: PlotAxis };
  aspect: number;
} {
  const x = axisAlong(across, sheet.x, true);
  const y = upward(axisAlong(up, sheet.y, true));
  const aspect = Math.abs(((x.to - x.from) * cell[0]) / ((y.to - y.from) * cell[1]));
  const [from, to] = [x.from, x.to].sort((a, b) => a - b);
  return { axes: { x: { ...x, from, to }, y }, aspect: Math.min(3, Math.max(0.5, aspect)) };
}

function profile({ sheet, across, range }: MapView, colours: ColourScale | undefined, label: string): Panel {
  const { x, valueAt } = sheet;
  const panel = { x: axisAlong(across, x, true), gridLines: true, height: 400 };
  if (!colours) return panel;
  return {
    ...panel,
    y: axisOver(label, range, true),
    draw(frame) {
      const pointOf = (column: number): Point =>
        column < 0 ? [NaN, NaN] : [frame.xOf(x[column]), frame.yOf(valueAt(column, 0))];
      const d = pathThrough(Array.from(cellsOf(x).owners, pointOf));
      const r = Math.min(4, Math.max(2, frame.width / x.length / 2));
      const found = x.map((_, column) => column).filter((column) => !Number.isNaN(valueAt(column, 0)));
      const dot = (column: number, radius: number, style: Attributes): string => {
        const [cx, cy] = pointOf(column);
        return element('circle', { cx, cy, r: radius, ...style });
      };
      return [
        element('path', { d, fill: 'none', stroke: INK, 'stroke-width': 0.8 }),
        ...found.map((column) => dot(column, r + 0.7, { fill: INK })),
        ...found.map((column) => dot(column, r, { class: 'hit', fill: colourOf(colours, valueAt(column, 0)) })),
      ];
    },
  };
}

export function surfacePage(surface: MapView, options: PlotOptions = {}): Omit<Page, 'title'> {
  const { sheet, range, quantity } = surface;
  if (sheet.x.length === 1 && sheet.y.length > 1)
    return surfacePage({ ...surface, sheet: transposed(sheet), across: surface.up, up: surface.across }, options);
  const label = withUnit(quantity.name, quantity.unit);
  const colours = range.empty ? undefined : { label, ramp: RAMPS.depth, downward: true, ...limits(range, options) };
  const shared = { colours, notice: range.empty ? 'The map is empty: every cell is null' : undefined };
  const facts = [!range.empty && `${quantity.name.toLowerCase()} ${formatRange(range, quantity.unit)}`];
  if (sheet.y.length === 1) return { facts, panels: [{ ...profile(surface, colours, label), ...shared }] };
  const { axes, aspect } = groundAxes(surface);
  return {
    facts,
    aspect,
    panels: [{ ...axes, ...shared, draw: (frame) => (colours ? [drawRaster(sheet, colours, frame)] : []) }],
    legend: [colours && hasHoles(sheet) && blankKey('No value')],
  };
}
