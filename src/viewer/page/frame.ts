// The part of a plane that a plot shows, and its place in pixels.
import { lastIndex, type LineRange } from '../../core/grid';
import type { Box } from '../../geophysics/models/model';
import type { PixelBox } from '../../plot/svg';

export class Frame {
  /** `box` has the values at the four edges, in either order. */
  constructor(
    readonly box: Box,
    readonly pixels: PixelBox,
  ) {}

  /** Pixels for one unit, with a sign. */
  get scaleX(): number {
    return this.pixels.width / (this.box.right - this.box.left);
  }

  get scaleY(): number {
    return this.pixels.height / (this.box.bottom - this.box.top);
  }

  pixelOf(x: number, y: number): [number, number] {
    return [this.pixels.x + (x - this.box.left) * this.scaleX, this.pixels.y + (y - this.box.top) * this.scaleY];
  }

  valueAt(pixelX: number, pixelY: number): [number, number] {
    return [
      this.box.left + (pixelX - this.pixels.x) / this.scaleX,
      this.box.top + (pixelY - this.pixels.y) / this.scaleY,
    ];
  }

  /** In pixels. */
  distance([x1, y1]: readonly number[], [x2, y2]: readonly number[]): number {
    return Math.hypot((x2 - x1) * this.scaleX, (y2 - y1) * this.scaleY);
  }

  panned(pixelsX: number, pixelsY: number): Box {
    const { left, right, top, bottom } = this.box;
    const x = pixelsX / this.scaleX;
    const y = pixelsY / this.scaleY;
    return { left: left - x, right: right - x, top: top - y, bottom: bottom - y };
  }
}

export function scaledAbout({ left, right, top, bottom }: Box, [x, y]: number[], byX: number, byY: number): Box {
  return {
    left: x + (left - x) * byX,
    right: x + (right - x) * byX,
    top: y + (top - y) * byY,
    bottom: y + (bottom - y) * byY,
  };
}

export const centreOf = ({ left, right, top, bottom }: Box): [number, number] => [
  (left + right) / 2,
  (top + bottom) / 2,
];

/** Widens one side, so that a unit is as long across as down. */
export function withEqualScales(box: Box, pixels: PixelBox): Box {
  const { scaleX, scaleY } = new Frame(box, pixels);
  const scale = Math.min(Math.abs(scaleX), Math.abs(scaleY));
  return scaledAbout(box, centreOf(box), Math.abs(scaleX) / scale, Math.abs(scaleY) / scale);
}

/** To the outer edges of the cells. */
export function boxOfCells(across: LineRange, down: LineRange): Box {
  return {
    left: across.first - across.step / 2,
    right: lastIndex(across) + across.step / 2,
    top: down.first - down.step / 2,
    bottom: lastIndex(down) + down.step / 2,
  };
}

/** The index of the point that is nearest a place and within reach, in pixels; or −1. */
export function nearestPoint(
  frame: Frame,
  place: readonly number[],
  points: readonly (readonly number[])[],
  reach: number = Infinity,
): number {
  let nearest = -1;
  let least = reach;
  points.forEach((point, nth) => {
    const distance = frame.distance(place, point);
    if (!(distance < least)) return;
    nearest = nth;
    least = distance;
  });
  return nearest;
}
