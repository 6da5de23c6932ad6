// The views of trace samples: how each colours a sheet, and draws it.
import { Range } from '../numbers';
import { RAMPS, type ColourScale } from './colours';
import type { Key } from './legend';
import { isField, percentileSize } from './levels';
import type { Panel } from './panel';
import type { Label } from './quantities';
import { drawRaster } from './raster';
import { hasHoles, type Sheet } from './sheet';
import { MUTED } from './svg';
import { drawWiggles, MOST_WIGGLES } from './wiggles';
import { formatNumber, formatRange, withUnit } from './wording';

export type View = 'grey' | 'wiggle' | 'velocity';

export const DEFAULT_CLIP = 98;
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

function waveStyle({ sheet, range }: Subject, view: View, options: PlotOptions): Style {
  const percentile = options.clip ?? DEFAULT_CLIP;
  const clip = Number(percentileSize(sheet, percentile).toPrecision(percentile < 100 ? 3 : 9));
  const colours: ColourScale = {
    label: 'Amplitude',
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
      clipped && `${formatNumber(percentile)}% clip at ±${formatNumber(clip)}`,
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
  const colours = { label: withUnit(name, unit), ramp: RAMPS.field, ...limits(range, options) };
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
