// Two quirks of the programs that wrote mxc files, which change what a number means.
import type { Messages } from '../../host';
import { contains, gridBox, overlap, type Box, type ModelGrid } from '../../model/grid';
import { extentOf } from '../../model/model';
import type { Cell } from '../columns';
import type { Points } from './mxc-points';

export interface Coordinates {
  borders: Box;
  values: Float64Array;
}

function bordersOf(cells: readonly Cell[], divisor: number): Box {
  const [left, right, top, bottom] = cells.map(({ value = 0, text }) =>
    /[.ed]/i.test(text) ? value : value / divisor,
  );
  return { left, right, top, bottom };
}

/** The inner box's width and height as shares of the outer one's. */
const shares = (inner: Box, outer: Box): number[] => [
  (inner.right - inner.left) / (outer.right - outer.left),
  (inner.bottom - inner.top) / (outer.bottom - outer.top),
];

/** The points lie within the borders, and either they fill them or the grid is of the borders' size. */
function agree({ borders, values }: Coordinates, grid: ModelGrid | undefined): boolean {
  const extent = extentOf([values]);
  if (!contains(borders, extent, 0.01) || (grid && !overlap(gridBox(grid), borders))) return false;
  if (!grid || shares(extent, borders).some((share) => share > 0.9)) return true;
  return shares(gridBox(grid), borders).every((share) => share === 0 || (share > 1 / 20 && share < 20));
}

/** One stray point, or a wrong unit, must not pass for a scale of 100. */
function needsHundredths(whole: Float64Array, { borders, values }: Coordinates): boolean {
  const { left, right, top, bottom } = borders;
  let [inside, outside] = [0, 0];
  whole.forEach((value, at) => {
    if (value === values[at]) return;
    if (at % 2 ? value < top || value > bottom : value < left || value > right) outside++;
    else inside++;
  });
  return outside > inside && shares(extentOf([values]), borders).some((share) => share > 0.05);
}

/** Fortran reads 150000 as 1500.00 in a point and as 150.000 on the HDR card. We do only when nothing else fits. */
export function settleDecimals(
  cells: readonly Cell[],
  points: Points,
  grid: ModelGrid | undefined,
  messages: Messages,
): Coordinates {
  const whole = { borders: bordersOf(cells, 1), values: points.values.subarray(0, points.length) };
  if (agree(whole, grid)) return whole;
  const hundredths = whole.values.map((value, at) => (points.bare[at] ? value / 100 : value));
  const thousandths = bordersOf(cells, 1000);
  const readings = [
    { borders: whole.borders, values: hundredths, what: 'two in the points' },
    { borders: thousandths, values: whole.values, what: 'three on the HDR card' },
    { borders: thousandths, values: hundredths, what: 'two in the points and three on the HDR card' },
  ];
  const implied = readings.find(
    (reading) => agree(reading, grid) && (reading.values === whole.values || needsHundredths(whole.values, reading)),
  );
  if (!implied) return whole;
  messages.note(
    `numbers with no decimal point are read with Fortran's implied decimals (${implied.what}), as only then do the points, the borders and the grid agree`,
  );
  return implied;
}

/** Some programs wanted 0.1 for 0, which would leave the first trace and the first sample uncovered. */
export function settleZeros({ borders, values }: Coordinates, messages: Messages): void {
  const axes = [
    [0, 'left', 'right'],
    [1, 'top', 'bottom'],
  ] as const;
  const extent = extentOf([values]);
  for (const [axis, start, end] of axes) {
    // In a model measured in kilometres, 0.1 is a real distance.
    if (extent[start] !== 0.1 || borders[start] !== 0 || borders[end] < 100) continue;
    for (let at = axis; at < values.length; at += 2) if (values[at] === 0.1) values[at] = 0;
    messages.note('coordinates of 0.1 beside a border at 0 are read as 0');
  }
}
