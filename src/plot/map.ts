// A surface's depths or times: a map, or a profile where it has only one line.
import { indexAt, type LineRange } from '../core/grid';
import type { Range } from '../core/numbers';
import { liveValues, type Surface } from '../core/surface';
import { usualInterval } from '../geophysics/horizons/contours';
import { axisOver, type PlotAxis } from './axis';
import { colourOf, RAMPS, type ColourScale } from './colours';
import { drawContours } from './contour-lines';
import { onGround, type GroundPlace, type PixelOf } from './ground';
import { LINE_NAMES, verticalLabel, type Label } from './labels';
import type { Page } from './page';
import type { Frame, Panel } from './panel';
import { axisAlong, cellsOf, hasHoles, transposed, upward, type Sheet } from './sheet';
import { blankKey, drawRaster, limits, type PlotOptions } from './style';
import { element, formatNumber, formatRange, INK, pathThrough, withUnit, type Attributes, type Point } from './svg';

/** A sheet that is seen from above. */
export interface Ground {
  sheet: Sheet;
  /** What its columns and its rows are numbered by. */
  across: string;
  up: string;
  /** The distance from one number to the next each way, where it is known. */
  cell?: readonly [across: number, up: number];
  /** Where it lies, if its columns are DIs and its rows LIs. */
  place?: GroundPlace;
}

export interface MapView extends Ground {
  range: Range;
  quantity: Label;
  /** The values are no depths or times, so they do not grow downward. */
  attribute?: boolean;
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
    y: axisOver(label, range, colours.downward ?? false),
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
  const shades = surface.attribute ? { ramp: RAMPS.field } : { ramp: RAMPS.depth, downward: true };
  const colours = range.empty ? undefined : { label, ...shades, ...limits(range, options) };
  const shared = { colours, notice: range.empty ? 'The map is empty: every cell is null' : undefined };
  const facts = [!range.empty && `${quantity.name.toLowerCase()} ${formatRange(range, quantity.unit)}`];
  if (sheet.y.length === 1) return { facts, panels: [{ ...profile(surface, colours, label), ...shared }] };
  const interval = usualInterval(range);
  const drawn = { ...shared, draw: (frame: Frame) => (colours ? [drawRaster(sheet, colours, frame)] : []) };
  return {
    facts: [
      ...facts,
      range.max > range.min && `contour interval ${formatNumber(interval)} ${quantity.unit ?? ''}`.trim(),
    ],
    ...fromAbove(surface, drawn, (pixelOf, frame) => drawContours(sheet, range, interval, pixelOf, frame)),
    legend: [colours && hasHoles(sheet) && blankKey('No value')],
  };
}

/** North up where the sheet's place is known, and otherwise by its numbers. */
export function fromAbove(
  ground: Ground,
  drawn: Omit<Panel, 'x'>,
  overlay?: (pixelOf: PixelOf, frame: Frame) => string[],
): Pick<Page, 'panels' | 'aspect'> {
  const { axes, aspect } = groundAxes(ground);
  if (ground.place) {
    const laid = onGround({ ...drawn, ...axes }, ground.place, overlay);
    return { aspect: laid.aspect, panels: [laid.panel] };
  }
  const draw = (frame: Frame): string[] => [
    ...(drawn.draw?.(frame) ?? []),
    ...(overlay?.((x, y) => [frame.xOf(x), frame.yOf(y)], frame) ?? []),
  ];
  return { aspect, panels: [{ ...drawn, ...axes, draw }] };
}

const MOST_NODES = 1024;

/** Each node of a thinned view shows the first value of the block of nodes that it stands for. */
export function viewOfSurface(surface: Surface): MapView & { thinned: boolean } {
  const { grid, values, domain, unit, attribute, groundUnit, unnumbered } = surface;
  const [width, height] = [grid.di, grid.li].map(({ count }) => Math.ceil(count / MOST_NODES));
  const placesOn = (axis: LineRange, every: number): number[] =>
    Array.from({ length: Math.ceil(axis.count / every) }, (_, nth) => indexAt(axis, (nth + 0.5) * every - 0.5));
  const x = placesOn(grid.di, width);
  const y = placesOn(grid.li, height);
  const shown = new Float32Array(x.length * y.length).fill(NaN);
  for (let cell = 0; cell < values.length; cell++) {
    const at = Math.floor(cell / grid.di.count / height) * x.length + Math.floor((cell % grid.di.count) / width);
    if (Number.isNaN(shown[at])) shown[at] = values[cell];
  }
  const line = grid.li.count === 1 && grid.li.first === 1;
  return {
    sheet: { x, y, valueAt: (column, row) => shown[row * x.length + column] },
    across: unnumbered ? 'Point' : line ? 'CDP' : LINE_NAMES.DphInd,
    up: unnumbered ? 'Point' : LINE_NAMES.LinInd,
    cell: grid.cellX && grid.cellY ? [grid.cellX, grid.cellY] : undefined,
    place: grid.world && { world: grid.world, unit: groundUnit },
    range: liveValues(surface).range,
    quantity: attribute ?? verticalLabel(domain, unit === 'ms' ? undefined : unit),
    attribute: attribute !== undefined,
    thinned: width * height > 1,
  };
}
