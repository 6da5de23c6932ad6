// A model as it was drawn, whose last layer has no base until there is a grid to give it one.
import type { LengthUnit } from '../../core/axis';
import type { FieldPlan } from './field';
import {
  extentOf,
  polygonsOf,
  ringsOf,
  type Box,
  type Contour,
  type Gradient,
  type Model,
  type Outline,
} from './model';

export interface Drawn<Shape> {
  /** For messages: `feature 3 (Salt)`. */
  label: string;
  name?: string;
  shape: Shape;
  velocity?: Gradient;
}

/** The numbers of a grid card, by the names that it gives them. */
export type GridNumbers = Partial<Record<'startx' | 'nx' | 'dx' | 'startz' | 'nz' | 'dz' | 'vmax', number>>;

export interface ModelDrawing {
  name: string;
  /** Each is the top of a layer, and has that layer's velocity. None overhangs. */
  horizons: Drawn<Contour>[];
  /** They lie over the layers, a later one over an earlier. */
  bodies: Drawn<Outline>[];
  /** The format has only horizons, from the surface down, and leaves their velocities and unit to the cards. */
  bare?: boolean;
  borders?: Box;
  grid?: GridNumbers;
  lengthUnit?: LengthUnit;
}

/** A model that is ready to be filled, whatever form it came in. */
export interface LaidOutModel extends FieldPlan {
  model: Model;
  /** Of every region, with a velocity or not; region 1 is first. The layers come before any polygons. */
  outlines: Outline[];
  /** Layer n lies between the n-th of these and the next. */
  bounds: Contour[];
  /** The last bound is only the bottom of the grid. */
  openBase?: boolean;
  /** By region, from region 1. */
  names?: (string | undefined)[];
  /** The borders were not stated, but found from the shapes and the grid. */
  looseBorders?: boolean;
  lengthUnit?: LengthUnit;
}

export function drawingExtent({ horizons, bodies }: ModelDrawing): Box {
  return extentOf([...horizons, ...bodies].flatMap(({ shape }) => ringsOf(shape)));
}

/** Of a horizon that runs from left to right, weighted by x. */
export function meanDepth(horizon: Contour): number {
  let area = 0;
  for (let at = 2; at < horizon.length; at += 2)
    area += ((horizon[at] - horizon[at - 2]) * (horizon[at + 1] + horizon[at - 1])) / 2;
  return area / (horizon[horizon.length - 2] - horizon[0]);
}

/** For a model that was drawn with its vertical axis pointing up, as on a map. Its gradients are still by depth. */
export function turnedOver(drawing: ModelDrawing): ModelDrawing {
  const turned = (points: Contour): Contour => points.map((value, at) => (at % 2 ? 0 - value : value));
  const { horizons, bodies, borders } = drawing;
  return {
    ...drawing,
    horizons: horizons.map((each) => ({ ...each, shape: turned(each.shape) })),
    bodies: bodies.map((each) => ({ ...each, shape: polygonsOf(each.shape).map((rings) => rings.map(turned)) })),
    borders: borders && { ...borders, top: 0 - borders.bottom, bottom: 0 - borders.top },
  };
}
