// The panels that follow a marine line: profiles of its values, its stacking chart and its fold.
import { Range, rangeOf } from '../core/numbers';
import type { Coverage } from '../geophysics/marine/coverage';
import type { IndexGrid } from '../geophysics/marine/indexes';
import type { MarineLine } from '../geophysics/marine/line';
import type { Shot } from '../geophysics/marine/track';
import { axisOver, type PlotAxis } from './axis';
import { colourOf, RAMPS, type ColourScale } from './colours';
import type { Frame, Panel } from './panel';
import { element, pathThrough, withUnit, type Attributes, type Point } from './svg';

/** The least and greatest value at a place; they are equal on a plain curve. */
export interface Spread {
  at: number;
  min: number;
  max: number;
}

export interface Profile {
  name: string;
  label: string;
  /** In order along the line. */
  spreads: readonly Spread[];
  colour: string;
  downward?: boolean;
}

const HEIGHT = 105;

export const bandStyle = (colour: string): Attributes => ({
  fill: colour,
  'fill-opacity': 0.3,
  stroke: colour,
  'stroke-width': 1.6,
  'stroke-linejoin': 'round',
});

const rangeOfSpreads = (spreads: readonly Spread[]): Range => rangeOf(spreads.flatMap(({ min, max }) => [min, max]));

/** Out along the greatest values and back along the least, so that a curve is a band of no width. */
function drawBand({ name, spreads, colour }: Profile, frame: Frame): string {
  const edge = (end: 'min' | 'max'): Point[] => spreads.map((each) => [frame.xOf(each.at), frame.yOf(each[end])]);
  const d = `${pathThrough([...edge('max'), ...edge('min').reverse()])}Z`;
  const lone = spreads.length === 1 ? { 'stroke-width': 6, 'stroke-linecap': 'round' } : {};
  return element('path', { class: name, d, ...bandStyle(colour), ...lone });
}

export function profilePanel(profile: Profile, x: PlotAxis): Panel {
  const y = axisOver(profile.label, rangeOfSpreads(profile.spreads), profile.downward ?? false);
  return { x, y, height: HEIGHT, gridLines: true, draw: (frame) => [drawBand(profile, frame)] };
}

// A marine line's traces by DI and record, and the fold that they add up to.

/** With more traces than this, a shot is a bar through its midpoints instead of a dot for each. */
const MOST_DOTS = 8000;
const BAR_PIECES = 16;
const FOLD_BANDS = 1500;
export const SOURCE = { fill: '#e8710a' };
const FOLD_COLOUR = '#2f6f5e';

type Trace = { di: number; offset: number };

export function tracesOf(line: MarineLine, grid: IndexGrid, shot: Shot): Trace[] {
  return Array.from(line.distances(shot) ?? [], (distance) => ({
    di: grid.depthIndex(line.midpoint(shot.place, distance)),
    offset: Math.abs(distance),
  }));
}

function dots(traces: readonly Trace[], cy: number, r: number, colours: ColourScale, frame: Frame): string[] {
  return traces.map(({ di, offset }) =>
    element('circle', { cx: frame.xOf(di), cy, r, fill: colourOf(colours, offset) }),
  );
}

function bar(traces: Trace[], middle: number, height: number, colours: ColourScale, frame: Frame): string[] {
  traces.sort((a, b) => a.di - b.di);
  const each = Math.ceil(traces.length / BAR_PIECES);
  return Array.from({ length: Math.ceil(traces.length / each) }, (_, nth) => {
    const piece = traces.slice(nth * each, (nth + 1) * each);
    const x = frame.xOf(piece[0].di - 0.5);
    const right = frame.xOf(piece[piece.length - 1].di + 0.5);
    const fill = colourOf(colours, piece[piece.length >> 1].offset);
    // Pieces overlap by a hair, or the paper would show between them.
    return element('rect', { x, y: middle - height / 2, width: right - x + 0.6, height: height + 0.6, fill });
  });
}

export interface Chart {
  line: MarineLine;
  grid: IndexGrid;
  /** May be an even sample of the line's. */
  shots: readonly Shot[];
  /** A shot's place on the axis of records. */
  rowOf(shot: Shot): number;
  /** The DI, with its fraction, under a shot's source. */
  sourceOf(shot: Shot): number;
  unit: string;
}

export function stackingChart({ line, grid, shots, rowOf, sourceOf, unit }: Chart, x: PlotAxis, y: PlotAxis): Panel {
  const offsets = new Range();
  for (const shot of shots) line.distances(shot)?.forEach((distance) => offsets.add(Math.abs(distance)));
  const colours = { label: withUnit('Offset', unit), ramp: RAMPS.field, min: offsets.min, max: offsets.max };
  const every = Math.max(1, (shots[shots.length - 1].number - shots[0].number) / (shots.length - 1) || 1);
  const draw = (frame: Frame): string[] => {
    const row = Math.abs(frame.yOf(every) - frame.yOf(0));
    const column = frame.xOf(1) - frame.xOf(0);
    const radius = Math.max(1.3, Math.min(4, 0.45 * row, 0.55 * column));
    return shots.flatMap((shot) => {
      const traces = tracesOf(line, grid, shot);
      const middle = frame.yOf(rowOf(shot));
      const source = {
        class: 'source',
        cx: frame.xOf(sourceOf(shot)),
        cy: middle,
        r: Math.max(0.7, Math.min(3.5, 0.4 * row)),
      };
      return [
        ...(shots.length * line.channels <= MOST_DOTS
          ? dots(traces, middle, radius, colours, frame)
          : bar(traces, middle, Math.min(row, 12), colours, frame)),
        element('circle', { ...source, ...SOURCE }),
      ];
    });
  };
  return { x, y, colours, height: 270, gridLines: true, draw };
}

/** Where DIs share a pixel and differ, the darker part reaches their least fold and the lighter their greatest. */
export function foldPanel(fold: Coverage, x: PlotAxis): Panel {
  const bands = fold.bands(FOLD_BANDS);
  const steps = (frame: Frame, name: string, end: 'least' | 'most'): string => {
    const spreads = bands.flatMap((band) =>
      [band.first - 0.5, band.last + 0.5].map((at) => ({ at, min: 0, max: band[end] })),
    );
    return drawBand({ name, label: '', spreads, colour: FOLD_COLOUR }, frame);
  };
  const uneven = bands.some(({ least, most }) => least < most);
  const draw = (frame: Frame): string[] => [
    steps(frame, 'fold', 'most'),
    ...(uneven ? [steps(frame, 'least-fold', 'least')] : []),
  ];
  const y = { label: 'Fold', from: 1.15 * Math.max(1, fold.peak), to: 0, whole: true };
  const content = bands.length > 0 ? { draw } : { notice: 'There are no live traces' };
  return { x, y, height: 105, gridLines: true, ...content };
}
