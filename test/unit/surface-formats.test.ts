import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { surfaceValueAt } from '../../src/core/surface';
import { data, describeWithData, ROOT } from '../support/run';

// The built entry, since geotiff.js and d3 are modules that Jest cannot load.
const { readSurface, writeSurface } = jest.requireActual(`${ROOT}/dist/core.js`);
const runs = { seed: 14, numRuns: 12 };

const plane = (x, y) => 2000 + 0.02 * (x - 5e5) - 0.03 * (y - 6e6);

const grids = fc
  .record({
    degrees: fc.constantFrom(0, 90, 180, 17, 140, 301),
    hand: fc.constantFrom(1, -1),
    rows: fc.integer({ min: 3, max: 9 }),
    columns: fc.integer({ min: 3, max: 9 }),
    dy: fc.constantFrom(25, 200),
  })
  .map(({ degrees, hand, rows, columns, dy }) => {
    const [cos, sin] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
    const world = {
      x0: 5e5,
      y0: 6e6,
      xPerDi: 25 * cos,
      yPerDi: 25 * sin,
      xPerLi: -hand * dy * sin,
      yPerLi: hand * dy * cos,
    };
    const place = (li, di) => ({
      x: 5e5 + world.xPerDi * di + world.xPerLi * li,
      y: 6e6 + world.yPerDi * di + world.yPerLi * li,
    });
    const values = Float32Array.from({ length: rows * columns }, (_, cell) => {
      const { x, y } = place(Math.floor(cell / columns), cell % columns);
      return cell === 0 ? NaN : plane(x, y);
    });
    const grid = { li: { first: 0, step: 1, count: rows }, di: { first: 0, step: 1, count: columns }, world };
    return { surface: { grid, values }, place };
  });

test.each(['geotiff', 'irap', 'gri', 'charisma', 'xyz', 'csv'])('%s keeps a plane and its hole in place', (format) =>
  fc.assert(
    fc.asyncProperty(grids, async ({ surface, place }) => {
      const read = await readSurface((await writeSurface(surface, { format })).bytes);
      for (const { x, y } of [place(1.25, 1.5), place(2, 2)])
        expect(surfaceValueAt(read, { x, y })).toBeCloseTo(plane(x, y), 1);
      expect(surfaceValueAt(read, place(0, 0))).toBeNaN();
    }),
    runs,
  ),
);

test('scattered points give their plane back inside their hull, and nothing outside', async () => {
  const points = [
    [0, 0],
    [903, 11],
    [870, 790],
    [-20, 811],
    [333, 217],
    [610.5, 455],
    [129, 640],
  ];
  const surface = await readSurface(
    points.map(([x, y]) => `${5e5 + x} ${6e6 + y} ${plane(5e5 + x, 6e6 + y)}\n`).join(''),
  );
  for (const [x, y] of [...points, [450, 400], [800, 100]])
    expect(surfaceValueAt(surface, { x: 5e5 + x, y: 6e6 + y })).toBeCloseTo(plane(5e5 + x, 6e6 + y), 2);
  expect(surfaceValueAt(surface, { x: 5e5 + 1000, y: 6e6 + 400 })).toBeNaN();
});

test.each([
  ['semicolons and decimal commas', 'Inline;Xline;Depth (m)\n1;5;10,5\n1;6;11\n2;5;12\n2;6;\n'],
  ['a mask', 'inline,crossline,x,y,z\n1,5,0,0,10.5\n1,6,0,0,11\n2,5,0,0,12\n2,6,,,-99999\n'],
  ['seconds', 'il xl time (s)\n1 5 0.0105\n1 6 0.011\n2 5 0.012\n2 6 nan\n'],
  ['quoted OpendTect names', '# "Inline"\t"Crossline"\t"Z"\n1\t5\t-10.5\n1\t6\t-11\n2\t5\t-12\n2\t6\t1e30\n'],
])('a table with %s', async (_, text) => {
  expect([...(await readSurface(text)).values]).toEqual([10.5, 11, 12, NaN]);
});

test('one of several horizons is chosen by its name', async () => {
  const rows = (name, z) => ['1\t5', '1\t6', '2\t5', '2\t6'].map((cell) => `"${name}"\t${cell}\t${z}\n`).join('');
  const text = rows('Top A', 7) + rows('Base', 9);
  await expect(readSurface(text)).rejects.toThrow('2 horizons: "Top A", "Base"');
  expect([...(await readSurface(text, { horizonName: 'Base' })).values]).toEqual([9, 9, 9, 9]);
});

test.each(['geotiff', 'zmap', 'irap', 'gri'])('a %s file that is cut short is refused', async (format) => {
  const { bytes } = await writeSurface(fc.sample(grids, runs)[0].surface, { format });
  await expect(readSurface(bytes.slice(0, -24))).rejects.toMatchObject({
    code: 'USP_DATA',
    hint: expect.stringMatching('cut short'),
  });
});

test.each([
  '-996 900000 25 25\n0 1 0 1\n900000 0 0 0\n0 0 0 0 0 0 0\n1 2 3\n',
  '@a, GRID, 5\n15, 1e30, , 7, 1\n900000, 900000, 0, 1, 0, 1\n0, 0, 0\n@\n1.0\n',
])('an absurd size is refused', (text) => expect(readSurface(text)).rejects.toThrow('claims 900000 × 900000 nodes'));

test('the contour of a cone is one closed circle, across tiles, and a gap cuts it in two', async () => {
  const cone = (x, y) => Math.hypot(x - 70, y - 60);
  const world = { x0: 0, xPerLi: 0, xPerDi: 1, y0: 0, yPerLi: 1, yPerDi: 0 };
  const grid = { li: { first: 0, step: 1, count: 140 }, di: { first: 0, step: 1, count: 150 }, world };
  const circles = async (gap) => {
    const values = Float32Array.from({ length: 140 * 150 }, (_, cell) =>
      Math.floor(cell / 150) === gap ? NaN : cone(cell % 150, Math.floor(cell / 150)),
    );
    const { bytes } = await writeSurface({ grid, values }, { format: 'geojson', contourInterval: 40.3 });
    const { features } = JSON.parse(Buffer.from(bytes).toString());
    return features.filter(({ properties }) => properties.z === 40.3).map(({ geometry }) => geometry.coordinates);
  };
  const [whole, halves] = [await circles(-1), await circles(60)];
  expect([whole.length, halves.length]).toEqual([1, 2]);
  expect(whole[0][0]).toEqual(whole[0].at(-1));
  for (const [x, y] of [...whole, ...halves].flat()) expect(cone(x, y)).toBeCloseTo(40.3, 1);
});

test('a table whose header names no value is refused, and not read by position', () =>
  expect(readSurface('inline,crossline,x,y\n1,5,456000.5,6780000\n1,6,456025.5,6780000\n')).rejects.toThrow(
    'not a surface',
  ));

describe('the columns of a table without a header', () => {
  /** Five lines of six points, whose values are 700 to 729; `edit` changes a row's cells. */
  const table = (edit, east = 456000, north = 6780000) =>
    Array.from({ length: 30 }, (_, n) => {
      const [li, di] = [1 + Math.floor(n / 6), 1 + (n % 6)];
      return `${edit([li, di, east + 20 * di - 15 * li, north + 15 * di + 20 * li, 700 + n], n).join(' ')}\n`;
    }).join('');
  const inRow = (row, change) => (cells, n) => (n === row ? change(cells) : cells);
  const values = Array.from({ length: 30 }, (_, n) => 700 + n);

  test.each([
    ['no value in the first row', table(inRow(0, (cells) => cells.with(4, 'nan'))), values.with(0, NaN)],
    ['a mistyped easting', table(inRow(10, (cells) => cells.with(2, 45606))), values],
    [
      'a mistyped local easting',
      table(
        inRow(10, (cells) => cells.with(2, 9000)),
        1000,
        2000,
      ),
      values,
    ],
    ["a 2D line's CDPs", table((cells, n) => [101 + n, 456000 + 25 * n, 6780000 + n, cells[4]]), values],
  ])('keep their meaning with %s', async (_, text, wanted) => {
    expect([...(await readSurface(text)).values]).toEqual(wanted);
  });

  test.each([
    ['a short row', table(inRow(10, (cells) => cells.slice(1))), 'this row has 4 of the 5 columns'],
    ['fractional line numbers', table((cells) => cells.with(0, cells[0] + 0.25)), '1.25 in column 1 is no whole line'],
    ['no values', table((cells) => cells.slice(0, 4)), 'not a surface'],
  ])('do not shift with %s', (_, text, message) => expect(readSurface(text)).rejects.toThrow(message));
});

describeWithData('Reek', () => {
  test('the grid that is rotated by 140° agrees with the north-up one', async () => {
    const [turned, square] = await Promise.all(
      ['reek-rot140.gri', 'reek-rms.zmap'].map((name) => readSurface(readFileSync(data(`surfaces/${name}`)))),
    );
    const differences = Array.from<number, number>(square.values, (z, cell) => {
      const place = { x: 457599.125 + 50 * (cell % 205), y: 5927939 + 50 * Math.floor(cell / 205) };
      return Math.abs(surfaceValueAt(turned, place) - z);
    }).filter(Number.isFinite);
    expect(differences.sort((a, b) => a - b)[differences.length >> 1]).toBeCloseTo(0.14, 1);
  });
});
