// A model's outlines and numbers, over its velocity field.
import type { Gap } from '../model/gaps';
import type { Box, ModelGrid } from '../model/grid';
import type { Contour } from '../model/model';
import { UNCOVERED } from '../model/runs';
import { Scanner } from '../model/scan';
import type { Frame } from './panel';
import { drawNumbers, type Probes } from './region-numbers';
import { ALERT, element, INK, pathThrough, type Point } from './svg';

export const OUTLINE = { fill: 'none', stroke: INK, 'stroke-width': 1, 'stroke-linejoin': 'round' };
export const GAP_RING = { fill: 'none', stroke: ALERT, 'stroke-width': 1.8 };

/** The regions are probed this many pixels apart. */
const PROBE = 3;
const MOST_PIECES = 2000;
const MOST_RINGS = 40;

/** The outline that each sample of a grid falls in, column after column. */
export function ownersOn(grid: ModelGrid, outlines: readonly Contour[], borders: Box, extend: boolean): Int32Array {
  const scanner = new Scanner(outlines, borders, grid, extend);
  const found = new Int32Array(grid.nx * grid.nz).fill(UNCOVERED);
  for (let i = 0; i < grid.nx; i++) {
    scanner.scan(grid.startX + i * grid.dx);
    const { starts, owners, count } = scanner.runs;
    for (let run = 0; run < count && !scanner.borrowed; run++)
      found.fill(owners[run], i * grid.nz + starts[run], i * grid.nz + starts[run + 1]);
  }
  return found;
}

function* cornersOf(outline: Contour, frame: Frame): Generator<Point> {
  for (let at = 0; at <= outline.length; at += 2)
    yield [frame.xOf(outline[at % outline.length]), frame.yOf(outline[(at + 1) % outline.length])];
}

/** An outline's stretches that `keep` passes, judged a probe's length at a time. */
function* stretches(corners: Iterable<Point>, keep: (point: Point) => boolean): Generator<Point> {
  let [from, down]: [Point | undefined, boolean] = [undefined, false];
  for (const to of corners) {
    const [x, y] = from ?? to;
    const pieces = Math.min(MOST_PIECES, Math.ceil(Math.hypot(to[0] - x, to[1] - y) / PROBE));
    const along = (piece: number): Point => [x + ((to[0] - x) * piece) / pieces, y + ((to[1] - y) * piece) / pieces];
    for (let piece = 0; piece < pieces; piece++) {
      if (keep(along(piece + 0.5)) === down) continue;
      yield along(piece);
      if (down) yield [NaN, NaN];
      down = !down;
    }
    if (down) yield to;
    from = to;
  }
}

/** Where a later region covers an outline, it is only dotted. */
function drawOutlines(outlines: readonly Contour[], { owners, nx, nz }: Probes, frame: Frame): string[] {
  const covered = ([x, y]: Point, outline: number): boolean => {
    const i = Math.floor(((x - frame.x) / frame.width) * nx);
    const j = Math.floor(((y - frame.y) / frame.height) * nz);
    return j > 0 && j < nz - 1 && [-nz, -1, 0, 1, nz].every((step) => owners[i * nz + j + step] > outline);
  };
  const [shown, hidden] = [false, true].map((wanted) =>
    outlines
      .map((outline, nth) =>
        pathThrough(stretches(cornersOf(outline, frame), (point) => covered(point, nth) === wanted)),
      )
      .join(''),
  );
  return [
    element('path', { class: 'covered', d: hidden, ...OUTLINE, 'stroke-opacity': 0.4, 'stroke-dasharray': '1.5 3' }),
    // A pale line under a dark one shows on any colour.
    element('path', { d: shown, ...OUTLINE, stroke: 'white', 'stroke-width': 2.4, 'stroke-opacity': 0.35 }),
    element('path', { class: 'outlines', d: shown, ...OUTLINE }),
  ];
}

/** `view` is the part of the model that the frame shows. The numbers come apart, to be drawn over everything else. */
export function drawRegions(
  outlines: readonly Contour[],
  borders: Box,
  view: Box,
  frame: Frame,
): { lines: string[]; numbers: string[] } {
  const [nx, nz] = [Math.ceil(frame.width / PROBE), Math.ceil(frame.height / PROBE)];
  const [dx, dz] = [(view.right - view.left) / nx, (view.bottom - view.top) / nz];
  const grid = { startX: view.left + dx / 2, nx, dx, startZ: view.top + dz / 2, nz, dz };
  const probes = { owners: ownersOn(grid, outlines, borders, false), nx, nz };
  return { lines: drawOutlines(outlines, probes, frame), numbers: drawNumbers(probes, frame) };
}

/** A ring round each of the largest gaps, since one of a few samples would not be seen by its colour alone. */
export function drawGapRings(gaps: readonly Gap[], frame: Frame): string[] {
  const margin = 8;
  const largest = gaps.toSorted((a, b) => b.samples - a.samples).slice(0, MOST_RINGS);
  return largest.flatMap(({ left, right, top, bottom }) => {
    const [x, y] = [frame.xOf(left) - margin, frame.yOf(top) - margin];
    const box = { x, y, width: frame.xOf(right) + margin - x, height: frame.yOf(bottom) + margin - y, rx: margin };
    return [
      element('rect', { ...box, ...GAP_RING, stroke: 'white', 'stroke-width': 3.6 }),
      element('rect', { class: 'gap', ...box, ...GAP_RING }),
    ];
  });
}
