// Marks that are laid over a field: its controls, and areas that are hatched or filled.
import { colourOf, type ColourScale } from './colours';
import type { Frame } from './panel';
import { cellsOf, type Cells, type Sheet } from './sheet';
import { element, INK, line, pixels, type Attributes, type Point } from './svg';

// Where the velocity functions lie, on a slice or along a section.

export const CONTROL_DOT = { fill: 'white', stroke: INK, 'stroke-width': 1 };
export const CONTROL_LINE = { stroke: INK, 'stroke-width': 1, 'stroke-dasharray': '4 3' };

/** Marks closer than this many pixels would hide the field, so the first stands for its neighbours. */
const SPACING = 5;
const FEW_DOTS = 600;
const FEW_LINES = 40;

/** Of `count` places, those in the frame and apart from each other, with their indexes. */
function apart(count: number, pointOf: (nth: number) => Point, frame: Frame): [number, Point][] {
  const taken = new Map<number, [number, Point]>();
  for (let nth = 0; nth < count; nth++) {
    const point = pointOf(nth);
    const x = point[0] - frame.x;
    const y = point[1] - frame.y;
    if (!(x >= 0 && x <= frame.width && y >= 0 && y <= frame.height)) continue;
    const cell = Math.floor(x / SPACING) * 2 ** 16 + Math.floor(y / SPACING);
    if (!taken.has(cell)) taken.set(cell, [nth, point]);
  }
  return [...taken.values()];
}

/** Each dot has the colour of its own value, so one that disagrees with its neighbours stands out. */
export function drawControlDots(
  places: { x: ArrayLike<number>; y: ArrayLike<number>; values: ArrayLike<number> },
  colours: ColourScale,
  frame: Frame,
  overField: boolean = true,
): string[] {
  const shown = apart(places.x.length, (nth) => [frame.xOf(places.x[nth]), frame.yOf(places.y[nth])], frame);
  if (!overField) {
    const r = shown.length > FEW_DOTS / 3 ? 2.8 : 5;
    return shown.map(([nth, [cx, cy]]) =>
      element('circle', { class: 'control', cx, cy, r, fill: colourOf(colours, places.values[nth]) }),
    );
  }
  if (shown.length > FEW_DOTS)
    return shown.map(([, [cx, cy]]) =>
      element('circle', { class: 'control', cx, cy, r: 1.3, ...CONTROL_DOT, 'stroke-width': 0.5 }),
    );
  return shown.flatMap(([nth, [cx, cy]]) => [
    element('circle', { cx, cy, r: 5.2, ...CONTROL_DOT, 'stroke-width': 0.8 }),
    element('circle', { class: 'control', cx, cy, r: 3.2, fill: colourOf(colours, places.values[nth]) }),
  ]);
}

/** Many controls get only a tick at the top. */
export function drawControlLines(places: ArrayLike<number>, frame: Frame): string[] {
  const shown = apart(places.length, (nth) => [frame.xOf(places[nth]), frame.y], frame);
  const bottom = frame.y + (shown.length > FEW_LINES ? 14 : frame.height);
  return shown.flatMap(([, [x, y]]) => [
    line([x, y], [x, bottom], { stroke: 'white' }),
    line([x, y], [x, bottom], { class: 'control', ...CONTROL_LINE }),
  ]);
}

// Marks some cells of a sheet as an area with an outline.

/** Stripes that show on dark and light colours alike; `HATCH` refers to them. */
export const HATCH_PATTERN: string = element(
  'pattern',
  { id: 'hatch', width: 7, height: 7, patternUnits: 'userSpaceOnUse', patternTransform: 'rotate(45)' },
  [line([2, 0], [2, 7], { stroke: 'white', 'stroke-width': 1.2 }), line([3, 0], [3, 7], { 'stroke-width': 0.7 })],
);
export const HATCH = 'url(#hatch)';

/** Each run of indexes below `count` that pass the test, with its end left out. */
function* runs(count: number, passes: (index: number) => boolean): Generator<[first: number, end: number]> {
  for (let first = 0, end = 0; first < count; first = end + 1) {
    for (end = first; end < count && passes(end);) end++;
    if (end > first) yield [first, end];
  }
}

const edgeOf = ({ from, to, owners }: Cells, cell: number): number => from + ((to - from) * cell) / owners.length;

/** Covers the cells whose value is above 0. */
export function drawMask(sheet: Sheet, frame: Frame, { fill, ...outline }: Attributes, name: string): string {
  const across = cellsOf(sheet.x);
  const down = cellsOf(sheet.y);
  const columns = across.owners;
  const rows = down.owners;
  const marked = (i: number, j: number): boolean =>
    columns[i] >= 0 && rows[j] >= 0 && sheet.valueAt(columns[i], rows[j]) > 0;
  const x = (i: number): number => pixels(frame.xOf(edgeOf(across, i)));
  const y = (j: number): number => pixels(frame.yOf(edgeOf(down, j)));
  let area = '';
  let edges = '';
  for (let j = 0; j <= rows.length; j++) {
    for (const [first, end] of runs(columns.length, (i) => marked(i, j))) {
      area += `M${x(first)} ${y(j)}H${x(end)}V${y(j + 1)}H${x(first)}Z`;
      edges += `M${x(first)} ${y(j)}V${y(j + 1)}M${x(end)} ${y(j)}V${y(j + 1)}`;
    }
    for (const [first, end] of runs(columns.length, (i) => marked(i, j) !== marked(i, j - 1)))
      edges += `M${x(first)} ${y(j)}H${x(end)}`;
  }
  return element('g', { class: name }, [
    element('path', { d: area, fill }),
    element('path', { d: edges, fill: 'none', 'stroke-linecap': 'square', ...outline }),
  ]);
}
