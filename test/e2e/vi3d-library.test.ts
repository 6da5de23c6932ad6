// usp/core's vi3d on a survey that is given as arrays.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import fc from 'fast-check';
import { ROOT } from '../support/run';

const { vi3d }: typeof import('../../src/library') = createRequire(__filename)(join(ROOT, 'dist/core.js'));

const LINES = [11, 13, 15, 17];
const COLUMNS = [200, 201, 202, 203, 204];
const CELLS = LINES.flatMap((li) => COLUMNS.map((di) => [li, di]));
const velocityAt = (li, di) => 2000 + 10 * li + di;
const flat = (velocity) => ({ times: [0], velocities: [velocity] });

test('any turned, mirrored, ragged or shuffled template gets each function at its own trace', async () => {
  const survey = fc.record({
    angle: fc.integer({ min: 0, max: 359 }),
    hand: fc.constantFrom(1, -1),
    cells: fc.shuffledSubarray(CELLS, { minLength: 8 }),
    sorted: fc.boolean(),
  });
  const property = fc.asyncProperty(survey, async ({ angle, hand, cells, sorted }) => {
    if (sorted) cells.sort((a, b) => a[1] - b[1] || a[0] - b[0]);
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((angle * Math.PI) / 180));
    const x = cells.map(([li, di]) => 450000 + 12.5 * di * cos - hand * 25 * li * sin);
    const y = cells.map(([li, di]) => 6400000 + 12.5 * di * sin + hand * 25 * li * cos);
    const headers = { LinInd: cells.map(([li]) => li), DphInd: cells.map(([, di]) => di), CDPBCX: x, CDPBCY: y };
    const like = { data: new Float32Array(cells.length), shape: [cells.length, 1], axis: { step: 4 }, headers };
    const table = cells.map(([li, di], n) => `${x[n].toFixed(2)},${y[n].toFixed(2)},0,${velocityAt(li, di)}`);
    const cube = await vi3d(`x,y,time,vel\n${table.join('\n')}\n`, { like, radius: 500, kernel: 'shepard' });
    expect([...cube.data]).toEqual(cells.map(([li, di]) => velocityAt(li, di)));
    expect([[...cube.headers.LinInd!], [...cube.headers.DphInd!]]).toEqual([headers.LinInd, headers.DphInd]);
    x.forEach((east, n) => expect(cube.headers.CDPBCX![n]).toBeCloseTo(east, 3));
    expect(cube.report.parameters).toMatchObject({ cellX: 12.5, cellY: 25 });
    expect(cube.report.warnings).toEqual([]);
  });
  await fc.assert(property, { seed: 13, numRuns: 40 });
});

describe('a horizon', () => {
  // Water of 1500 m/s, 200 and 600 ms deep, over rock of 3000 m/s. Half way it is 500 ms deep, which is 375 m.
  const functions = [200, 600].map((base, n) => ({ di: 1 + 2 * n, times: [base, 1000], velocities: [1500, 3000] }));
  const grid = { li: { first: 1, step: 1, count: 1 }, di: { first: 1, step: 1, count: 3 } };
  const DEPTH = { kernel: 'linear', outputDomain: 'depth', length: 500, outputInterval: 5 } as const;

  test.each([
    ['time', [200, 500, 600]],
    ['depth', [150, 375, 450]],
  ] as const)('in %s guides a cube in depth', async (domain, values) => {
    const horizon = { grid, values: Float32Array.from(values), domain };
    const { data } = await vi3d({ functions, type: 'int' }, { ...DEPTH, horizon });
    expect([0, 360, 390, 495].map((depth) => Math.round(data[100 + depth / 5]))).toEqual([1500, 1500, 3000, 3000]);
  });

  test('that is no surface is refused', () =>
    expect(vi3d({ functions }, { ...DEPTH, horizon: { grid } as never })).rejects.toThrow('horizon[0] must be'));
});

test('the uncertainty of kriging is 0 at the controls, and grows away from them', async () => {
  const functions = [1, 5, 8, 14, 20].map((di) => ({ di, ...flat(2000 + 300 * Math.sin(di / 4)) }));
  const { data, uncertainty } = await vi3d({ functions }, { kernel: 'kriging', uncertainty: true, maxDi: 30 });
  expect(uncertainty).toHaveLength(data.length);
  expect(uncertainty[4]).toBeLessThan(1);
  expect(uncertainty[29]).toBeGreaterThan(uncertainty[21]);
});
