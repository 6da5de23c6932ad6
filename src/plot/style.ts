// How a sheet of values is shown: in grey, as wiggles or in velocity colours.
import { quickselect } from 'd3-array';
import { encode } from 'fast-png';
import { latin1Text } from '../core/bytes';
import { Range, significant } from '../core/numbers';
import { levelOf, paletteOf, RAMPS, type ColourScale } from './colours';
import { amplitudeLabel, balanced, clipAfterGain, type Balance } from './gain';
import type { Label } from './labels';
import type { Key } from './page';
import type { Frame, Panel } from './panel';
import { cellsOf, hasHoles, rowsOf, sheetOf, stepOf, valuesOf, type Sheet } from './sheet';
import { element, formatNumber, formatRange, MUTED, pathThrough, withUnit, type Point } from './svg';

/** The palette's first entry, as fast-png can make no later one clear. */
const CLEAR = [255, 255, 255, 0];

/** Browsers keep cells sharp only for `pixelated`, which SVG renderers do not know and must not see. */
const SHARP_CELLS = '@supports (image-rendering:pixelated){.cells{image-rendering:pixelated}}';

/** `smooth` blends neighbouring cells, which suits waves but would invent values between those of a model. */
export function drawRaster(sheet: Sheet, scale: ColourScale, frame: Frame, smooth: boolean = false): string {
  const across = cellsOf(sheet.x);
  const down = cellsOf(sheet.y);
  const x1 = frame.xOf(across.from);
  const x2 = frame.xOf(across.to);
  const y1 = frame.yOf(down.from);
  const y2 = frame.yOf(down.to);
  const columns = x2 < x1 ? across.owners.reverse() : across.owners;
  const rows = y2 < y1 ? down.owners.reverse() : down.owners;
  const data = new Uint8Array(columns.length * rows.length);
  for (let i = 0; i < columns.length; i++) {
    if (columns[i] < 0) continue;
    for (let j = 0; j < rows.length; j++) {
      const value = rows[j] < 0 ? NaN : sheet.valueAt(columns[i], rows[j]);
      if (!Number.isNaN(value)) data[j * columns.length + i] = 1 + levelOf(scale, value);
    }
  }
  const palette = [CLEAR, ...paletteOf(scale.ramp).map((colour) => [...colour, 255])];
  const png = encode({ width: columns.length, height: rows.length, data, depth: 8, channels: 1, palette });
  const image = element('image', {
    x: Math.min(x1, x2),
    y: Math.min(y1, y2),
    width: Math.abs(x2 - x1),
    height: Math.abs(y2 - y1),
    preserveAspectRatio: 'none',
    ...(smooth ? {} : { class: 'cells', 'image-rendering': 'optimizeSpeed' }),
    'xlink:href': `data:image/png;base64,${btoa(latin1Text(png))}`,
  });
  return smooth ? image : element('style', {}, SHARP_CELLS) + image;
}

/** The size that this percentage of the values do not exceed; zeros are left out, as a mute would drag it down. */
function percentileSize({ x, y, valueAt }: Sheet, percentile: number): number {
  const sizes = new Float32Array(x.length * y.length);
  let count = 0;
  for (let column = 0; column < x.length; column++) {
    for (let row = 0; row < y.length; row++) {
      const size = Math.abs(valueAt(column, row));
      if (size > 0) sizes[count++] = size;
    }
  }
  if (count === 0) return 0;
  const rank = Math.max(0, Math.ceil((percentile / 100) * count) - 1);
  return quickselect(sizes, rank, 0, count - 1)[rank];
}

/** Waves swing both ways, and spikes lie among zeros; a velocity is positive wherever a trace has any. */
function isField({ x, y, valueAt }: Sheet): boolean {
  let positive = 0;
  let zero = 0;
  for (let column = 0; column < x.length; column++) {
    const positiveBefore = positive;
    const zeroBefore = zero;
    for (let row = 0; row < y.length; row++) {
      const value = valueAt(column, row);
      if (value < 0) return false;
      if (value > 0) positive++;
      else if (value === 0) zero++;
    }
    if (positive === positiveBefore) zero = zeroBefore;
  }
  return positive > zero;
}

/** More than this many would merge into a black sheet. */
const MOST_WIGGLES = 240;

/** The peaks, closed along the trace's own axis at the zero crossings. */
function* peaks(points: readonly Point[], axis: number): Generator<Point> {
  let inside = false;
  for (const [nth, [x, y]] of points.entries()) {
    const [lastX, lastY] = points[nth - 1] ?? [NaN, y];
    if (x > axis !== inside) {
      const crossing = lastY + ((y - lastY) * (axis - lastX)) / (x - lastX);
      yield [axis, Number.isNaN(crossing) ? (inside ? lastY : y) : crossing];
      if (inside) yield [NaN, NaN];
      inside = !inside;
    }
    if (inside) yield [x, y];
  }
  if (inside) yield [axis, points[points.length - 1][1]];
}

/** Each column as a line with its peaks filled. A value of `clip` swings as far as the next trace. */
function drawWiggles(sheet: Sheet, clip: number, frame: Frame): string[] {
  const every = Math.ceil(sheet.x.length / MOST_WIGGLES);
  const spacing = every * Math.abs(frame.xOf(stepOf(sheet.x)) - frame.xOf(0));
  // The outermost traces have only half a spacing before the frame.
  const swing = spacing * (sheet.x.length < 16 ? 0.48 : 1);
  const ys = sheet.y.map((y) => frame.yOf(y));
  const stroke = { fill: 'none', stroke: 'black', 'stroke-width': Math.min(0.9, 0.25 + spacing / 50) };
  return sheet.x.flatMap((x, column) => {
    if (column % every !== 0) return [];
    const axis = frame.xOf(x);
    const points = ys.map((y, row): Point => {
      return [axis + swing * Math.max(-1, Math.min(1, sheet.valueAt(column, row) / clip)), y];
    });
    return [
      element('path', { d: pathThrough(peaks(points, axis)), fill: 'black' }),
      element('path', { class: 'wiggle', d: pathThrough(points), 'stroke-linejoin': 'round', ...stroke }),
    ];
  });
}

export type View = 'grey' | 'wiggle' | 'velocity';

const DEFAULT_CLIP = 98;
/** Up to here each trace has room for its own line. */
const FEW_TRACES = 72;
/** Neither end of the grey scale, so a dead trace is not taken for a trough. */
const BLANK_ON_GREY = '#fbe3c8';

export interface PlotOptions {
  view?: View;
  /** A percentile. */
  clip?: number;
  min?: number;
  max?: number;
  /** In decibels. */
  gain?: number;
  balance?: Balance;
  /** Another field lies over it, from which it must be told apart. */
  underField?: boolean;
}

export interface Subject {
  sheet: Sheet;
  /** Of the samples before any thinning. */
  range: Range;
  /** The columns are traces of a gather, rather than of a cube or a slice. */
  gather: boolean;
  /** Names the samples, should they be a field such as velocity. */
  quantity(range: Range): Label;
}

export interface Style extends Pick<Panel, 'colours' | 'background' | 'notice'>, Required<Pick<Panel, 'draw'>> {
  view: View;
  facts: (string | false)[];
  blank: Key | false;
}

export const blankKey = (label: string, fill: string = 'white'): Key => ({
  label,
  shape: 'area',
  style: { fill, stroke: MUTED, 'stroke-width': 0.7 },
});

/** The user's limits where given; one that passes the data's other end takes that end with it. */
export function limits(range: { min: number; max: number }, { min, max }: PlotOptions): { min: number; max: number } {
  return { min: min ?? Math.min(range.min, max ?? Infinity), max: max ?? Math.max(range.max, min ?? -Infinity) };
}

const BALANCE_NAMES = { none: false, squared: 'times the square of time or depth', agc: 'AGC' } as const;

function waveStyle({ sheet: raw, range }: Subject, view: View, options: PlotOptions): Style {
  const { gain = 0, balance = 'none' } = options;
  const sheet = balance === 'none' ? raw : sheetOf(raw, balanced(valuesOf(raw), rowsOf(raw), balance));
  const percentile = options.clip ?? DEFAULT_CLIP;
  const clip = significant(clipAfterGain(percentileSize(sheet, percentile), gain), percentile < 100 ? 3 : 9);
  const colours: ColourScale = {
    label: amplitudeLabel(balance),
    ramp: view === 'grey' ? RAMPS.grey : RAMPS.polarity,
    ...limits({ min: -clip, max: clip }, options),
  };
  const swing = Math.max(-colours.min, colours.max) || 1;
  const clipped = clip > 0 && options.min === undefined && options.max === undefined;
  const every = view === 'wiggle' ? Math.ceil(sheet.x.length / MOST_WIGGLES) : 1;
  const holes = hasHoles(sheet);
  return {
    view,
    colours,
    background: holes ? BLANK_ON_GREY : undefined,
    facts: [
      `amplitude ${formatRange(range)}`,
      BALANCE_NAMES[balance],
      clipped &&
        `${formatNumber(percentile)}% clip${gain ? `, with ${formatNumber(gain)} dB of gain,` : ''} at ±${formatNumber(clip)}`,
      every > 1 && `1 wiggle for ${every} traces`,
    ],
    blank: holes && blankKey('Dead, missing or not a number', BLANK_ON_GREY),
    draw: (frame) => [
      // Blending would smear a hole over its neighbours.
      drawRaster(sheet, colours, frame, !holes),
      ...(view === 'wiggle' ? drawWiggles(sheet, swing, frame) : []),
    ],
  };
}

/** No velocity is 0, so zeros are holes, which would otherwise take up half the colours. */
function withoutZeros({ sheet, range }: Subject): [Sheet, Range] {
  const { x, y, valueAt } = sheet;
  if (range.min !== 0 || range.max === 0) return [sheet, range];
  const positive = Object.assign(new Range(), { max: range.max });
  x.forEach((_, column) => y.forEach((_, row) => positive.add(valueAt(column, row) || NaN)));
  return [{ x, y, valueAt: (column, row) => valueAt(column, row) || NaN }, positive];
}

function fieldStyle(subject: Subject, options: PlotOptions): Style {
  const live = withoutZeros(subject);
  const { name, unit } = subject.quantity(live[1]);
  const [sheet, range] = name === 'Value' ? [subject.sheet, subject.range] : live;
  const colours = {
    label: withUnit(name, unit),
    ramp: options.underField ? RAMPS.grey : RAMPS.field,
    ...limits(range, options),
  };
  return {
    view: 'velocity',
    colours,
    facts: [`${name.toLowerCase()} ${formatRange(range, unit)}`],
    blank: hasHoles(sheet) && blankKey('No value'),
    draw: (frame) => [drawRaster(sheet, colours, frame)],
  };
}

export function styleOf(subject: Subject, options: PlotOptions = {}): Style {
  const { sheet, range, gather } = subject;
  const few = gather && sheet.x.length <= FEW_TRACES && sheet.y.length > 1;
  const view = options.view ?? (isField(sheet) ? 'velocity' : few ? 'wiggle' : 'grey');
  if (range.empty)
    return { view, notice: 'Every trace is dead, or holds no numbers', facts: [], blank: false, draw: () => [] };
  return view === 'velocity' ? fieldStyle(subject, options) : waveStyle(subject, view, options);
}
