// Labelled contours over a map.
import type { Range } from '../core/numbers';
import { contourLevels, contourTracer } from '../geophysics/horizons/contours';
import type { PixelOf } from './ground';
import type { Frame } from './panel';
import { cellsOf, type Cells, type Sheet } from './sheet';
import { element, formatNumbers, INK, pathThrough, pixels, text, textWidth, type Point } from './svg';

/** More nodes a side would give wiggles finer than a pixel. */
const MOST_NODES = 300;
/** In pixels: the shortest line that is drawn, and the room between labels, more of it for those of one level. */
const SHORTEST = 10;
const APART = 44;
const SAME_APART = 230;
const LABEL_SIZE = 11;
/** Contours that would ink more than this many pixels for each of the frame's hide the map. */
const MOST_INK = 0.2;

interface Label {
  at: Point;
  degrees: number;
  words: string;
}

const between = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1]);
const lengthAlong = (line: readonly Point[]): number =>
  line.reduce((sum, point, nth) => sum + between(line[nth - 1] ?? point, point), 0);

function nodesAlong({ from, to, owners }: Cells): { owners: Int32Array; placeOf(node: number): number } {
  const every = Math.ceil(owners.length / MOST_NODES);
  return {
    owners: owners.filter((_, nth) => nth % every === 0),
    placeOf: (node) => from + ((to - from) * (node * every + 0.5)) / owners.length,
  };
}

/** Adds a label wherever the line runs straight for the length of one, clear of the others and of the frame. */
function placeLabels(line: readonly Point[], words: string, labels: Label[], frame: Frame): void {
  const width = textWidth(words, LABEL_SIZE);
  const starts = [...line.keys()];
  for (const first of [...starts.slice(line.length / 3), ...starts.slice(0, line.length / 3)]) {
    let last = first;
    let run = 0;
    for (; run < width && last < line.length - 1; last++) run += between(line[last], line[last + 1]);
    if (between(line[first], line[last]) < Math.max(0.8 * width, 0.75 * run)) continue;
    const [dx, dy] = [0, 1].map((axis) => line[last][axis] - line[first][axis]);
    const at: Point = [line[first][0] + dx / 2, line[first][1] + dy / 2];
    const [left, top] = [at[0] - frame.x, at[1] - frame.y].map((offset) => offset - width / 2);
    if (left < 0 || top < 0 || left + width > frame.width || top + width > frame.height) continue;
    if (labels.some((label) => between(label.at, at) < (label.words === words ? SAME_APART : APART))) continue;
    labels.push({ at, degrees: (Math.atan(dy / dx) * 180) / Math.PI, words });
  }
}

function drawLabel({ at: [x, y], degrees, words }: Label): string {
  const style = {
    'font-size': LABEL_SIZE,
    'text-anchor': 'middle',
    transform: `rotate(${pixels(degrees)} ${pixels(x)} ${pixels(y)})`,
  };
  const halo = { stroke: 'white', 'stroke-width': 3, 'stroke-linejoin': 'round', 'paint-order': 'stroke' };
  return text(words, x, y, { class: 'contour-label', ...style, ...halo });
}

export function drawContours(sheet: Sheet, range: Range, interval: number, pixelOf: PixelOf, frame: Frame): string[] {
  const across = nodesAlong(cellsOf(sheet.x));
  const up = nodesAlong(cellsOf(sheet.y));
  const linesAt = contourTracer({
    columns: across.owners.length,
    rows: up.owners.length,
    valueAt: (column, row) =>
      across.owners[column] < 0 || up.owners[row] < 0 ? NaN : sheet.valueAt(across.owners[column], up.owners[row]),
  });
  const levels = contourLevels(range, interval);
  const names = formatNumbers(levels);
  const labels: Label[] = [];
  const paths: string[] = [];
  let ink = 0;
  for (const [nth, level] of levels.entries()) {
    const lines = linesAt(level)
      .map((line) => line.map(([column, row]) => pixelOf(across.placeOf(column), up.placeOf(row))))
      .filter((line) => lengthAlong(line) >= SHORTEST)
      .sort((a, b) => b.length - a.length);
    ink += lines.reduce((sum, line) => sum + lengthAlong(line), 0);
    if (ink > MOST_INK * frame.width * frame.height) return [];
    for (const line of lines) placeLabels(line, names[nth], labels, frame);
    const d = lines.map(pathThrough).join('');
    if (d) paths.push(element('path', { class: 'contour', d, fill: 'none', stroke: INK, 'stroke-width': 0.7 }));
  }
  return [...paths, ...labels.map(drawLabel)];
}
