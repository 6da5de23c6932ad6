import { readFileSync, writeFileSync } from 'node:fs';
import { floatBytes, floatsOf, readRsf, rsfBytes } from '../support/arrays';
import { expectError, workspace } from '../support/run';
import { buildSegy, readSegy } from '../support/traces';

const { usp, ok, path } = workspace();
const section = (traces, axes = 'd1=10 unit1=m d2=25 unit2=m') =>
  rsfBytes(`n1=${traces[0].length} n2=${traces.length} ${axes}`, floatBytes(traces.flat()));
const smooth = (input, ...args) => ok(['smooth', ...args], input);
const travelTime = (velocities) => velocities.reduce((sum, velocity) => sum + 1 / velocity, 0);

test('a step becomes an error function in slowness, and the travel time is kept', () => {
  const trace = Array.from({ length: 200 }, (_, j) => (j < 100 ? 2000 : 4000));
  const { stdout, stderr } = smooth(section([trace]), '--vertical', '100');
  const { values } = readRsf(stdout);
  // Sample 109 lies 0.95σ below the step, where the normal distribution has reached 0.82894.
  expect(values[109]).toBeCloseTo(1 / (0.17106 / 2000 + 0.82894 / 4000), 0);
  expect([values[0], values[199]]).toEqual([expect.closeTo(2000, 2), expect.closeTo(4000, 2)]);
  expect(travelTime(values) / travelTime(trace)).toBeCloseTo(1, 5);
  expect(stderr).toBe('');
});

test('water, salt and gaps are left as they are, and mixed into nothing', () => {
  const traces = Array.from({ length: 30 }, (_, i) =>
    Array.from({ length: 41 }, (_, j) =>
      j < 5 + (i % 7) ? 1500 : i > 20 && j > 30 ? 4480 : i === 25 && j === 20 ? -999.25 : 2000,
    ),
  );
  const { stdout, stderr } = smooth(
    section(traces),
    '--vertical=50',
    '--horizontal=100',
    '--keep-water',
    '--keep=4400:4500',
  );
  expect(readRsf(stdout).values).toEqual(traces.flat());
  expect(stderr).toMatch('1 sample with no velocity');
});

test('graded water is kept down to the sea floor, and a slow layer below it is not', () => {
  const trace = [1490, 1495, 1500, 2000, 1500, 2000];
  const { values } = readRsf(smooth(section([trace]), '--vertical=10', '--keep-water').stdout);
  expect(values.slice(0, 3)).toEqual([1490, 1495, 1500]);
  const side = Math.exp(-0.5);
  const far = Math.exp(-2);
  expect(values[4]).toBeCloseTo(
    (1 + 2 * side + far + Math.exp(-4.5) + Math.exp(-8)) /
      ((1 + Math.exp(-4.5)) / 1500 + (2 * side + far + Math.exp(-8)) / 2000),
    1,
  );
});

test("a cube's distances come from its coordinates, whatever its rotation and line numbers", () => {
  const value = (n) => (n === 4 * 9 + 4 ? 1000 : 2000);
  const header = (n) => {
    const [line, column] = [Math.floor(n / 9), n % 9];
    return {
      189: 100 + 4 * line,
      193: 50 - 2 * column,
      181: 456000 + 15 * column - 40 * line,
      185: 6780000 + 20 * column + 30 * line,
    };
  };
  const cube = buildSegy({ traces: 81, samples: 3, value, header });
  const { traces } = readSegy(smooth(cube, '--horizontal', '25').stdout);
  const anomaly = (n) => 1 / traces[n].samples[0] - 1 / 2000;
  expect(anomaly(41) / anomaly(40)).toBeCloseTo(Math.exp(-0.5), 3);
  expect(anomaly(49) / anomaly(40)).toBeCloseTo(Math.exp(-2), 3);
  expect(traces.map((trace) => trace.at(181))).toEqual(traces.map((_, n) => header(n)[181]));
});

test('a line in runs of a shot point is one section, and its dead trace takes no part', () => {
  const header = (n) => ({ 17: 1 + Math.floor(n / 2), 21: n + 1, 29: n === 3 ? 2 : 1, 181: 10 * n });
  writeFileSync(
    path('line.sgy'),
    buildSegy({ traces: 9, samples: 1, value: (n) => (n === 3 ? 7 : n < 6 ? 2000 : 3000), header }),
  );
  ok(['smooth', '-Nline.sgy', '-Oout.f32', '--format=raw', '--horizontal=4']);
  const values = floatsOf(readFileSync(path('out.f32')));
  const side = Math.exp(-0.5 / 0.16);
  expect(values.slice(0, 4)).toEqual([2000, 2000, 2000, 7]);
  expect(values[5]).toBeCloseTo((1 + 2 * side) / ((1 + side) / 2000 + side / 3000), 1);
});

test.each([
  [section([[1500, NaN]]), ['--vertical=10'], 1, 'sample 2 of trace 1 is NaN'],
  [section([[1500, -3]]), ['--vertical=10'], 1, 'is -3, which cannot be a velocity'],
  [section([[1500], [1600]], ''), ['--horizontal=10'], 2, '--dx'],
  [section([[1500, 1600]], ''), ['--vertical=10'], 2, '--interval'],
  [section([[1500]]), [], 2, '--horizontal, --vertical or both'],
  [section([[1500]]), ['--vertical=10', '--keep=salt'], 2, 'LOW:HIGH'],
  [buildSegy({ header: (n) => ({ 109: n * 4, 181: n * 10 }) }), ['--horizontal=10'], 1, 'trace 2 starts at 4'],
])('refusal %#', (input, args, status, message) => expectError(usp(['smooth', ...args], input), status, message));
