// Values on a lattice, drawn as colours or as wiggles.
import { nearestIn, indexAt, toWorld, type Affine } from '../../core/grid';
import { Range } from '../../core/numbers';
import { levelOf, paletteOf, type ColourScale, type Ramp } from '../../plot/colours';
import type { Raster } from '../shared/protocol';
import { boxOfCells, type Frame } from './frame';
import type { Pen } from './pen';

const palettes = new Map<Ramp, Uint32Array>();

function pixelsOf(ramp: Ramp): Uint32Array {
  const known = palettes.get(ramp);
  if (known) return known;
  const pixels = new Uint32Array(Uint8Array.from(paletteOf(ramp).flatMap((colour) => [...colour, 255])).buffer);
  palettes.set(ramp, pixels);
  return pixels;
}

export interface Painted extends Omit<Raster, 'values'> {
  image: HTMLCanvasElement;
}

/** A pixel for each value, and a clear one where there is none. */
export function paint({ across, down, values }: Raster, scale: ColourScale): Painted {
  const palette = pixelsOf(scale.ramp);
  const data = new ImageData(across.count, down.count);
  const pixels = new Uint32Array(data.data.buffer);
  for (let column = 0, at = 0; column < across.count; column++) {
    for (let row = 0; row < down.count; row++, at++)
      if (!Number.isNaN(values[at])) pixels[row * across.count + column] = palette[levelOf(scale, values[at])];
  }
  const image = Object.assign(document.createElement('canvas'), { width: across.count, height: down.count });
  image.getContext('2d')?.putImageData(data, 0, 0);
  return { across, down, image };
}

/** With `world`, the lattice is in line numbers and the frame in eastings and northings. */
export function drawPainted(
  pen: Pen,
  frame: Frame,
  { across, down, image }: Painted,
  { world, smooth = false, opacity = 1 }: { world?: Affine; smooth?: boolean; opacity?: number } = {},
): void {
  const { left, right, top, bottom } = boxOfCells(across, down);
  // A canvas keeps its transform in single precision, which is too coarse for a northing.
  const pixelOf = (di: number, li: number): number[] =>
    world ? frame.pixelOf(...toWorld(world, li, di)) : frame.pixelOf(di, li);
  const [x, y] = pixelOf(left, top);
  const [rightX, rightY] = pixelOf(right, top);
  const [bottomX, bottomY] = pixelOf(left, bottom);
  pen.save();
  pen.transform(rightX - x, rightY - y, bottomX - x, bottomY - y, x, y);
  pen.imageSmoothingEnabled = smooth;
  pen.globalAlpha = opacity;
  pen.drawImage(image, 0, 0, 1, 1);
  pen.restore();
}

/** Closer wiggles would merge into a black sheet. */
const LEAST_SPACING = 4;

/** Peaks are filled. A value of `clip` swings as far as the next wiggle. */
export function drawWiggles(pen: Pen, frame: Frame, { across, down, values }: Raster, clip: number): void {
  const gap = Math.abs(across.step * frame.scaleX);
  const every = Math.ceil(LEAST_SPACING / gap);
  const swing = every * gap * (across.count < 16 ? 0.48 : 1);
  const ys = Array.from({ length: down.count }, (_, row) => frame.pixelOf(0, indexAt(down, row))[1]);
  pen.fillStyle = pen.strokeStyle = 'black';
  pen.lineWidth = Math.min(0.9, 0.3 + swing / 40);
  for (let column = 0; column < across.count; column += every) {
    const [axis] = frame.pixelOf(indexAt(across, column), 0);
    const line = new Path2D();
    const peaks = new Path2D();
    let last = NaN;
    for (let row = 0; row <= down.count; row++) {
      const value = row < down.count ? values[column * down.count + row] : NaN;
      const reach = swing * Math.max(-1, Math.min(1, value / clip));
      if (reach > 0 !== last > 0) {
        const crossing = ys[row - 1] + ((ys[row] - ys[row - 1]) * last) / (last - reach);
        if (reach > 0) peaks.moveTo(axis, Number.isNaN(crossing) ? ys[row] : crossing);
        else peaks.lineTo(axis, Number.isNaN(crossing) ? ys[row - 1] : crossing);
      }
      if (reach > 0) peaks.lineTo(axis + reach, ys[row]);
      if (!Number.isNaN(reach)) line[Number.isNaN(last) ? 'moveTo' : 'lineTo'](axis + reach, ys[row]);
      last = reach;
    }
    pen.fill(peaks);
    pen.stroke(line);
  }
}

export function finiteRange(values: Iterable<number>): Range {
  const range = new Range();
  for (const value of values) if (Number.isFinite(value)) range.add(value);
  return range;
}

export interface RasterCell {
  column: number;
  /** In the values. */
  index: number;
  x: number;
  y: number;
  value: number;
}

export function cellNear({ across, down, values }: Raster, [x, y]: readonly number[]): RasterCell | undefined {
  const column = nearestIn(across, x);
  const row = nearestIn(down, y);
  if (column < 0 || row < 0) return undefined;
  const index = column * down.count + row;
  return { column, index, x: indexAt(across, column), y: indexAt(down, row), value: values[index] };
}
