// Small located cubes whose maps are known by arithmetic.
import { buildSegy } from './traces';

/** From one cross-line and from one in-line to the next, on the ground. */
export const SURVEYS = {
  'north-up': { perXl: [25, 0], perIl: [0, 12.5] },
  'north-up, left-handed': { perXl: [0, 25], perIl: [12.5, 0] },
  rotated: { perXl: [20, 15], perIl: [-7.5, 10] },
  'rotated, left-handed': { perXl: [-20, 15], perIl: [7.5, 10] },
};

/** In-lines fall by 2 and cross-lines rise by 3. Samples are 4 ms apart, and hold their time less the horizon's. */
export function survey(name = 'rotated', { located = true, hole = true } = {}) {
  const { perXl, perIl } = SURVEYS[name];
  const place = (il, xl) =>
    [456000, 6780000].map((start, axis) => start + perIl[axis] * (il - 110) + perXl[axis] * (xl - 20));
  const timeAt = (x, y) => 100 + 0.1 * (x - 456000) - 0.05 * (y - 6780000);
  const cells = [110, 108, 106, 104, 102, 100]
    .flatMap((il) => [20, 23, 26, 29, 32, 35, 38].map((xl) => ({ il, xl })))
    .filter(({ il, xl }) => !hole || il !== 110 || xl !== 38)
    .map(({ il, xl }) => {
      const [x, y] = place(il, xl);
      return { il, xl, x, y, z: timeAt(x, y) };
    });
  const bytes = buildSegy({
    traces: cells.length,
    samples: 60,
    value: (trace, sample) => 4 * sample - cells[trace].z,
    header(trace) {
      const { il, xl, x, y } = cells[trace];
      return { 189: il, 193: xl, ...(located && { 71: -100, 181: 100 * x, 185: 100 * y }) };
    },
  });
  const corners = [
    [110, 20],
    [110, 38],
    [100, 20],
  ];
  return { bytes, cells, place, timeAt, ties: corners.map(([il, xl]) => `--tie=${[il, xl, ...place(il, xl)]}`) };
}

/** The flags that find the horizon. */
export const CROSSING = ['-val0', '--match=cross'];

export const csvRows = (text: string) =>
  text
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(',').map(Number));
