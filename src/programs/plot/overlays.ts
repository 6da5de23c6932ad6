// A second file and horizons, drawn over a section or a slice.
import type { Description } from '../../core/axis';
import type { Context } from '../../core/context';
import { rangeOf } from '../../core/numbers';
import type { NamedSurface } from '../../core/surface';
import { RAMPS } from '../../plot/colours';
import { crossedCells, horizonColour } from '../../plot/horizon-marks';
import { fieldLabel, fileName } from '../../plot/labels';
import { horizonOver, overlayOver, type Overlay } from '../../plot/layers';
import type { Key } from '../../plot/page';
import type { Frame } from '../../plot/panel';
import { sheetOf, valuesOf, type Sheet } from '../../plot/sheet';
import { drawRaster, styleOf, type Style } from '../../plot/style';
import { element, pathThrough } from '../../plot/svg';
import type { Horizon } from '../../services/horizon';
import type { Survey } from '../../services/survey';
import { Volume } from '../../services/volume';
import type { TraceReader } from '../../streams/reader';
import type { PlotParameters } from './drawing';

export interface LayerInputs {
  /** Seekable. */
  overlay?: TraceReader;
  horizons: readonly NamedSurface[];
}

interface Layers {
  overlay?: { reader: TraceReader; at: Overlay };
  horizons: Horizon[];
}

const USUAL_OPACITY = 0.5;

export async function meetLayers(
  survey: Survey,
  { axis }: Description,
  { overlay: reader, horizons }: LayerInputs,
  context: Context,
): Promise<Layers> {
  return {
    overlay: reader && { reader, at: await overlayOver(survey, new Volume(reader), context) },
    horizons: horizons.map((horizon) => horizonOver(survey.footprint, axis, horizon, context)),
  };
}

interface Marks {
  draw(frame: Frame): string[];
  key: Key;
}

interface OverlayStyle extends Pick<Style, 'colours' | 'draw' | 'facts'> {
  isField: boolean;
}

/** The overlay's own style, with waves in red and blue so that they show over grey. */
export function overlayStyle(
  sheet: Sheet,
  reader: TraceReader,
  { opacity = USUAL_OPACITY }: PlotParameters,
  context: Context,
): OverlayStyle | undefined {
  const range = rangeOf(valuesOf(sheet));
  const { view, colours, draw } = styleOf({
    sheet,
    range,
    gather: false,
    quantity: (values) => fieldLabel(reader, values),
  });
  if (!colours) return void context.warn(`${reader.name} has no value on this cut, so none of it is drawn`);
  const scale = view === 'velocity' ? colours : { ...colours, ramp: RAMPS.polarity };
  return {
    isField: view === 'velocity',
    colours: scale,
    facts: [`${fileName(reader.name)} laid over it`],
    draw: (frame) => [
      element('g', { class: 'overlay', opacity }, view === 'velocity' ? draw(frame) : drawRaster(sheet, scale, frame)),
    ],
  };
}

function marksOf({ name, surface }: Horizon, nth: number, draw: Marks['draw']): Marks {
  const style = { stroke: horizonColour(nth), 'stroke-width': 2 };
  return { draw, key: { label: surface.name ?? fileName(name), shape: 'line', style } };
}

function warnIfMissed(horizon: Horizon, context: Context): void {
  if (horizon.counts.covered === 0)
    context.warn(`${horizon.name} has no value on this cut, so it is not drawn; ${horizon.extents}`);
}

/** `depths` has a value, or NaN, for each column of the section. */
export function horizonLine(horizon: Horizon, nth: number, { x, y }: Sheet, depths: number[], context: Context): Marks {
  const { min, max, empty } = rangeOf(depths);
  warnIfMissed(horizon, context);
  if (!empty && (max < y[0] || min > y[y.length - 1]))
    context.warn(
      `${horizon.name} lies above or below the traces, so it is not drawn; check its unit, which @{surfaceUnit} states`,
    );
  return marksOf(horizon, nth, (frame) => {
    const d = pathThrough(x.map((place, column) => [frame.xOf(place), frame.yOf(depths[column])]));
    const line = { d, fill: 'none', 'stroke-linejoin': 'round', 'stroke-linecap': 'round' };
    return [
      element('path', { ...line, stroke: 'black', 'stroke-opacity': 0.5, 'stroke-width': 3.5 }),
      element('path', { class: 'horizon', ...line, stroke: horizonColour(nth), 'stroke-width': 2 }),
    ];
  });
}

/** Where it passes through a slice at `level`. */
export function horizonCells(horizon: Horizon, nth: number, depths: Sheet, level: number, context: Context): Marks {
  const cells = crossedCells(valuesOf(depths), depths.y.length, level);
  warnIfMissed(horizon, context);
  if (horizon.counts.covered > 0 && !cells.includes(0))
    context.note(`${horizon.name} does not pass through this slice`);
  const scale = { label: '', ramp: () => horizonColour(nth), min: 0, max: 1 };
  return marksOf(horizon, nth, (frame) => [drawRaster(sheetOf(depths, cells), scale, frame)]);
}

export function layered(
  under: Style,
  overlay: OverlayStyle | undefined,
  horizons: readonly Marks[],
): Style & { overlayColours?: Style['colours']; legend: (Key | false)[] } {
  return {
    ...under,
    overlayColours: overlay?.colours,
    facts: [...under.facts, ...(overlay?.facts ?? [])],
    legend: [...horizons.map(({ key }) => key), under.blank],
    draw: (frame) => [under, ...(overlay ? [overlay] : []), ...horizons].flatMap((layer) => layer.draw(frame)),
  };
}
