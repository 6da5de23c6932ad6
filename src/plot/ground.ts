// A panel that is set out by line numbers, laid on the ground: easting and northing, north up, at one scale.
import { toWorld, type Affine } from '../core/grid';
import { rangeOf } from '../core/numbers';
import type { Frame, Panel } from './panel';
import { element, withUnit, type Point } from './svg';

export interface GroundPlace {
  world: Affine;
  /** Of the eastings and northings. */
  unit?: string;
}

/** Where on the page a DI and an LI fall. */
export type PixelOf = (di: number, li: number) => Point;

/** Leaves a little paper round the survey. */
const MARGIN = 0.03;

/**
 * `panel` has DIs on its x axis and LIs on its y axis. What it draws is turned, and mirrored if the grid is left-handed,
 * without being stretched, so dots stay round. `overlay` draws what must stay upright, such as text.
 */
export function onGround(
  panel: Panel,
  { world, unit }: GroundPlace,
  overlay?: (pixelOf: PixelOf, frame: Frame) => string[],
): { panel: Panel; aspect: number } {
  const { x: across, y: up = across } = panel;
  const corners = [up.from, up.to].flatMap((li) => [across.from, across.to].map((di) => toWorld(world, li, di)));
  const [east, north] = [0, 1].map((axis) => rangeOf(corners.map((corner) => corner[axis])));
  const margin = MARGIN * Math.max(east.max - east.min, north.max - north.min);
  const [xName, yName] = unit === 'degrees' ? ['Longitude', 'Latitude'] : ['Easting', 'Northing'];
  const x = { label: withUnit(xName, unit), from: east.min - margin, to: east.max + margin };
  const y = { label: withUnit(yName, unit), from: north.max + margin, to: north.min - margin };

  const draw = (frame: Frame): string[] => {
    const pixelOf: PixelOf = (di, li) => {
      const [easting, northing] = toWorld(world, li, di);
      return [frame.xOf(easting), frame.yOf(northing)];
    };
    const corner = pixelOf(across.from, up.from);
    const sides = [pixelOf(across.to, up.from), pixelOf(across.from, up.to)].map(([px, py]) => [
      px - corner[0],
      py - corner[1],
    ]);
    const [width, height] = sides.map((side) => Math.hypot(...side));
    const turned: Frame = {
      x: 0,
      y: 0,
      width,
      height,
      xOf: (di) => (width * (di - across.from)) / (across.to - across.from),
      yOf: (li) => (height * (li - up.from)) / (up.to - up.from),
    };
    const matrix = [...sides[0].map((part) => part / width), ...sides[1].map((part) => part / height), ...corner];
    const transform = `matrix(${matrix.map((number) => Number(number.toFixed(6))).join(' ')})`;
    return [
      element('g', { class: 'ground', transform }, panel.draw?.(turned) ?? []),
      ...(overlay?.(pixelOf, frame) ?? []),
    ];
  };
  const aspect = Math.min(3, Math.max(0.5, (x.to - x.from) / (y.from - y.to)));
  return { panel: { ...panel, x, y, draw, trueShape: true, gridLines: true, background: undefined }, aspect };
}
