// Panels of values along a line.
import { Range } from '../core/numbers';
import { axisOver, type PlotAxis } from './axis';
import type { Frame, Panel } from './panel';
import { element, pathThrough, type Attributes, type Point } from './svg';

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

export function rangeOf(spreads: readonly Spread[]): Range {
  const range = new Range();
  for (const { min, max } of spreads) [min, max].forEach((value) => range.add(value));
  return range;
}

/** Out along the greatest values and back along the least, so that a curve is a band of no width. */
export function drawBand({ name, spreads, colour }: Profile, frame: Frame): string {
  const edge = (end: 'min' | 'max'): Point[] => spreads.map((each) => [frame.xOf(each.at), frame.yOf(each[end])]);
  const d = `${pathThrough([...edge('max'), ...edge('min').reverse()])}Z`;
  const lone = spreads.length === 1 ? { 'stroke-width': 6, 'stroke-linecap': 'round' } : {};
  return element('path', { class: name, d, ...bandStyle(colour), ...lone });
}

export function profilePanel(profile: Profile, x: PlotAxis): Panel {
  const y = axisOver(profile.label, rangeOf(profile.spreads), profile.downward ?? false);
  return { x, y, height: HEIGHT, gridLines: true, draw: (frame) => [drawBand(profile, frame)] };
}
