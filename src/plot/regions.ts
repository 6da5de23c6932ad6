// A model's outlines and numbers, over its velocity field.
import { range } from 'd3-array';
import type { Gap } from '../geophysics/models/field';
import { ringsOf, type Box, type Contour, type ModelGrid, type Outline } from '../geophysics/models/model';
import { Scanner, UNCOVERED } from '../geophysics/models/scan';
import type { Frame } from './panel';
import { ALERT, element, INK, pathThrough, text, textWidth, type Point } from './svg';

const BADGE_HEIGHT = 18;

/** Which outline shows at each of a lattice of places over the frame. */
interface Probes {
  owners: Int32Array;
  nx: number;
  nz: number;
}

/** For each cell, how many cells away the nearest one of another owner, or the edge, lies. */
function clearances(owners: Int32Array, rows: number): Int32Array {
  const room = new Int32Array(owners.length).fill(owners.length);
  for (const sense of [1, -1]) {
    for (let at = sense > 0 ? 0 : owners.length - 1; at >= 0 && at < owners.length; at += sense) {
      const edge = at % rows === 0 || at % rows === rows - 1;
      for (const step of [1, rows - 1, rows, rows + 1]) {
        const from = at - sense * step;
        room[at] = Math.min(room[at], !edge && owners[from] === owners[at] ? room[from] + 1 : 1);
      }
    }
  }
  return room;
}

/** Each number stands where most of its region shows, and clear of the others; one that has no room is left out. */
function drawNumbers({ owners, nx, nz }: Probes, frame: Frame): string[] {
  const room = clearances(owners, nz);
  const offCentre = (at: number): number => Math.abs(Math.floor(at / nz) - nx / 2);
  const places = range(owners.length).sort((a, b) => room[b] - room[a] || offCentre(a) - offCentre(b));

  const badges = new Map<number, { x: number; y: number; width: number }>();
  for (const at of places) {
    if (owners[at] === UNCOVERED || badges.has(owners[at])) continue;
    const width = Math.max(BADGE_HEIGHT, textWidth(String(owners[at] + 1)) + 8);
    const within = (place: number, start: number, length: number, size: number): number =>
      Math.min(Math.max(place, start + size / 2 + 1), start + length - size / 2 - 1);
    const x = within(frame.x + ((Math.floor(at / nz) + 0.5) / nx) * frame.width, frame.x, frame.width, width);
    const y = within(frame.y + (((at % nz) + 0.5) / nz) * frame.height, frame.y, frame.height, BADGE_HEIGHT);
    const apart = (other: { x: number; y: number; width: number }): boolean =>
      Math.abs(other.x - x) > (other.width + width) / 2 + 2 || Math.abs(other.y - y) > BADGE_HEIGHT + 2;
    if ([...badges.values()].every(apart)) badges.set(owners[at], { x, y, width });
  }
  return [...badges].flatMap(([owner, { x, y, width }]) => {
    const box = { x: x - width / 2, y: y - BADGE_HEIGHT / 2, width, height: BADGE_HEIGHT, rx: BADGE_HEIGHT / 2 };
    return [
      element('rect', { ...box, fill: 'white', stroke: INK, 'stroke-width': 0.8 }),
      text(String(owner + 1), x, y, { class: 'region', 'text-anchor': 'middle', 'font-weight': 600 }),
    ];
  });
}

export const OUTLINE = { fill: 'none', stroke: INK, 'stroke-width': 1, 'stroke-linejoin': 'round' };
const GAP_RING = { fill: 'none', stroke: ALERT, 'stroke-width': 1.8 };

/** The regions are probed this many pixels apart. */
const PROBE = 3;
const MOST_PIECES = 2000;
const MOST_RINGS = 40;

/** The outline that each sample of a grid falls in, column after column. */
export function ownersOn(grid: ModelGrid, outlines: readonly Outline[], borders: Box, extend: boolean): Int32Array {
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
  let from: Point | undefined = undefined;
  let down: boolean = false;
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
function drawOutlines(outlines: readonly Outline[], { owners, nx, nz }: Probes, frame: Frame): string[] {
  const covered = ([x, y]: Point, outline: number): boolean => {
    const i = Math.floor(((x - frame.x) / frame.width) * nx);
    const j = Math.floor(((y - frame.y) / frame.height) * nz);
    return j > 0 && j < nz - 1 && [-nz, -1, 0, 1, nz].every((step) => owners[i * nz + j + step] > outline);
  };
  const [shown, hidden] = [false, true].map((wanted) =>
    outlines
      .flatMap((outline, nth) =>
        ringsOf(outline).map((ring) =>
          pathThrough(stretches(cornersOf(ring, frame), (point) => covered(point, nth) === wanted)),
        ),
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
  outlines: readonly Outline[],
  borders: Box,
  view: Box,
  frame: Frame,
): { lines: string[]; numbers: string[] } {
  const nx = Math.ceil(frame.width / PROBE);
  const nz = Math.ceil(frame.height / PROBE);
  const dx = (view.right - view.left) / nx;
  const dz = (view.bottom - view.top) / nz;
  const grid = { startX: view.left + dx / 2, nx, dx, startZ: view.top + dz / 2, nz, dz };
  const probes = { owners: ownersOn(grid, outlines, borders, false), nx, nz };
  return { lines: drawOutlines(outlines, probes, frame), numbers: drawNumbers(probes, frame) };
}

/** A ring round each of the largest gaps, since one of a few samples would not be seen by its colour alone. */
export function drawGapRings(gaps: readonly Gap[], frame: Frame): string[] {
  const margin = 8;
  const largest = gaps.toSorted((a, b) => b.samples - a.samples).slice(0, MOST_RINGS);
  return largest.flatMap(({ left, right, top, bottom }) => {
    const x = frame.xOf(left) - margin;
    const y = frame.yOf(top) - margin;
    const box = { x, y, width: frame.xOf(right) + margin - x, height: frame.yOf(bottom) + margin - y, rx: margin };
    return [
      element('rect', { ...box, ...GAP_RING, stroke: 'white', 'stroke-width': 3.6 }),
      element('rect', { class: 'gap', ...box, ...GAP_RING }),
    ];
  });
}
