import fc from 'fast-check';
import { VelocityField } from '../../src/geophysics/models/field';
import { fitGradient, velocityAt } from '../../src/geophysics/models/gradient';
import { resampled } from '../../src/geophysics/models/resample';
import { Runs } from '../../src/geophysics/models/scan';
import { ownerOf, rectangle } from '../support/models';

const constant = (velocity) => ({ x: 0, z: 0, velocity, perX: 0, perZ: 0 });

function fill(
  outlines,
  grid,
  { box = [0, 100, 0, 100], velocities = [], backdrop = undefined, vmax = Infinity, first = 0 } = {},
) {
  const regions = outlines.map((outline, i) => ({
    number: i + 1,
    outline: Float64Array.from(outline.flat()),
    velocity: velocities[i] ?? constant(i + 1),
  }));
  const borders = { left: box[0], right: box[1], top: box[2], bottom: box[3] };
  const field = new VelocityField({ grid, borders, regions, maxVelocity: vmax }, backdrop);
  const traces = [];
  for (let i = first; i < grid.nx; i++) {
    const values = new Float32Array(grid.nz);
    field.trace(i, values);
    traces.push([...values]);
  }
  return { field, traces };
}
const square = (start, n, step) => ({ startX: start, nx: n, dx: step, startZ: start, nz: n, dz: step });
const table = (grid, value) =>
  Array.from({ length: grid.nx }, (_, i) =>
    Array.from({ length: grid.nz }, (_, j) => value(grid.startX + i * grid.dx, grid.startZ + j * grid.dz)),
  );

describe('the scan-line fill', () => {
  // Corners on the grid's own points put many samples on corners and edges.
  const corner = fc.tuple(fc.nat(20), fc.nat(20)).map(([i, j]) => [5 * i, 5 * j]);
  const outline = fc.array(corner, { minLength: 3, maxLength: 40 }).filter((o) => o.some(([x]) => x !== o[0][0]));
  const outlines = fc.array(outline, { minLength: 1, maxLength: 5 });
  const box = [0, 100, 0, 100];
  const clamp = (value) => Math.min(100, Math.max(0, value));

  test('equals point-in-polygon over a backdrop, on boundaries too', () => {
    const grid = square(-10, 25, 5);
    const backdrop = () => new Float32Array(25);
    fc.assert(
      fc.property(outlines, (shapes) => {
        const expected = table(grid, (x, z) => (x === clamp(x) && z === clamp(z) ? ownerOf(shapes, x, z, box) + 1 : 0));
        expect(fill(shapes, grid, { backdrop }).traces).toEqual(expected);
      }),
      { numRuns: 200 },
    );
  });

  test('gives a point outside the model the value at the nearest border', () => {
    const grid = { startX: -17, nx: 20, dx: 7, startZ: -8, nz: 30, dz: 4.5 };
    fc.assert(
      fc.property(outlines, (some) => {
        const shapes = [rectangle(0, 0, 100, 100), ...some];
        const velocities = shapes.map((_, i) => ({ x: 10, z: 20, velocity: 1000 * (i + 1), perX: 0.5, perZ: 2 }));
        const expected = table(grid, (x, z) => {
          const owner = ownerOf(shapes, clamp(x), clamp(z), box);
          return 1000 * (owner + 1) + 0.5 * (clamp(x) - 10) + 2 * (clamp(z) - 20);
        });
        const { traces, field } = fill(shapes, grid, { velocities });
        expect(traces).toEqual(expected);
        expect([field.range.min, field.range.max]).toEqual([
          Math.min(...expected.flat()),
          Math.max(...expected.flat()),
        ]);
      }),
    );
  });

  test('gives the same traces from any first trace, gaps and all', () => {
    const grid = square(-10, 25, 5);
    fc.assert(
      fc.property(outlines, fc.nat(24), (shapes, first) => {
        const whole = fill(shapes, grid).traces;
        expect(whole.flat().every((value) => value >= 1)).toBe(true);
        expect(fill(shapes, grid, { first }).traces).toEqual(whole.slice(first));
      }),
    );
  });

  test('gives a shared boundary to the region below or to the right, in either order', () => {
    const quarters = [
      rectangle(0, 0, 50, 50),
      rectangle(50, 0, 100, 50),
      rectangle(0, 50, 50, 100),
      rectangle(50, 50, 100, 100),
    ];
    const velocities = [1, 2, 3, 4].map(constant);
    const expected = [
      [1, 3, 3],
      [2, 4, 4],
      [2, 4, 4],
    ];
    expect(fill(quarters, square(0, 3, 50)).traces).toEqual(expected);
    expect(fill(quarters.toReversed(), square(0, 3, 50), { velocities: velocities.toReversed() }).traces).toEqual(
      expected,
    );
  });

  test('meets decimal boundaries that binary sums miss', () => {
    const shapes = [rectangle(0, 0, 1.8, 1.8), rectangle(0.9, 0.9, 1.8, 1.8)];
    const { traces } = fill(shapes, square(0, 7, 0.3), { box: [0, 1.8, 0, 1.8] });
    expect(traces[2]).toEqual([1, 1, 1, 1, 1, 1, 1]);
    expect(traces[3]).toEqual([1, 1, 1, 2, 2, 2, 2]);
  });

  test('fills a gap from above, a gap at the top from below, and an empty trace from beside it', () => {
    const { traces, field } = fill([rectangle(0, 25, 60, 50), rectangle(0, 100 - 1, 60, 100)], square(0, 5, 25));
    expect(traces).toEqual(Array(5).fill([1, 1, 1, 1, 2]));
    expect(field.gaps.samples).toBe(3 * 3 + 2 * 5);
    expect([...field.regionSamples]).toEqual([3, 3]);
  });

  test('takes the value above the grid when the grid starts in a gap', () => {
    const grid = { startX: 0, nx: 1, dx: 1, startZ: 50, nz: 3, dz: 10 };
    const { traces, field } = fill([rectangle(0, 0, 100, 10), rectangle(0, 70, 100, 100)], grid);
    expect(traces).toEqual([[1, 1, 2]]);
    expect(field.gaps.places).toEqual([{ left: 0, right: 0, top: 50, bottom: 60, samples: 2 }]);
  });

  test("clips last, the backdrop too, and lets the backdrop's NaN through", () => {
    const backdrop = () => Float32Array.of(9, NaN, 2, 0, 0);
    const velocities = [{ x: 0, z: 75, velocity: 4, perX: 0, perZ: 1 }];
    const { traces, field } = fill(
      [rectangle(0, 75, 100, 100)],
      { ...square(0, 5, 25), nx: 1 },
      { backdrop, velocities, vmax: 5 },
    );
    expect(traces).toEqual([[5, NaN, 2, 4, 5]]);
    expect([field.clippedSamples, field.range.min, field.range.max]).toEqual([2, 2, 5]);
  });
});

test('runs equal an array that is painted over', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(11), fc.nat(11)), { maxLength: 40 }), (spans) => {
      const [runs, plain, painted] = [new Runs(12), Array(12).fill(-1), Array(12)];
      runs.clear();
      spans.forEach(([a, b], owner) => {
        runs.cover(Math.min(a, b), Math.max(a, b) + 1, owner);
        plain.fill(owner, Math.min(a, b), Math.max(a, b) + 1);
      });
      for (let k = 0; k < runs.count; k++) painted.fill(runs.owners[k], runs.starts[k], runs.starts[k + 1]);
      expect(painted).toEqual(plain);
    }),
  );
});

describe('gradients', () => {
  const fit = (...points) => fitGradient(points.map(([x, z, velocity]) => ({ x, z, velocity })));

  test.each([
    ['one point', [[7, 9, 1500]], 1500],
    [
      'two points, level across their line',
      [
        [0, 0, 1000],
        [300, 400, 1500],
      ],
      1000 + (100 * 3 + 200 * 4) / 5,
    ],
    [
      "the manual's vertical form",
      [
        [0, 0, 1500],
        [0, 1000, 2500],
        [9000, 0, 1500],
      ],
      1700,
    ],
    [
      "the manual's horizontal form",
      [
        [0, 0, 1500],
        [1000, 0, 2500],
        [0, 4000, 1500],
      ],
      1600,
    ],
    [
      'a plane',
      [
        [0, 0, 1000],
        [10, 10, 1030],
        [-10, 20, 1030],
      ],
      1500,
    ],
    [
      'three in a line, rounded',
      [
        [0, 100, 1833],
        [0, 0, 1500],
        [0, 300, 2500],
      ],
      1500 + 2000 / 3,
    ],
    [
      'a repeated point',
      [
        [5, 5, 2000],
        [5, 5, 2000],
      ],
      2000,
    ],
  ])('%s', (_, points, expected) => {
    expect(velocityAt(fit(...points), 100, 200)).toBeCloseTo(expected, 9);
  });

  test('points that contradict each other give none', () => {
    expect(fit([0, 0, 1500], [10, 10, 1700], [20, 20, 1800])).toBeUndefined();
    expect(fit([0, 0, 1500], [0, 0, 1600])).toBeUndefined();
  });
});

test('resampling reproduces a plane on uneven traces, and holds its edges', () => {
  const xs = [100, 110, 135, 140, 200, 260];
  const section = {
    traceCount: 6,
    sampleCount: 5,
    dz: 10,
    position: (trace) => xs[trace],
    // Some traces inside the line are empty, and a plane is bridged exactly.
    read(trace, samples) {
      samples.forEach((_, j) => (samples[j] = 2 * xs[trace] + 3 * (20 + 10 * j)));
      return trace % 4 === 0 || trace === xs.length - 1 ? 20 : undefined;
    },
  };
  fc.assert(
    fc.property(fc.nat(300), fc.integer({ min: 1, max: 90 }), (startX, dx) => {
      const backdrop = resampled(section, { startX, nx: 9, dx, startZ: 0, nz: 20, dz: 4 });
      for (let x = startX; x < startX + 9 * dx; x += dx) {
        const plane = (j) => 2 * Math.min(260, Math.max(100, x)) + 3 * Math.min(60, Math.max(20, 4 * j));
        expect(Math.max(...backdrop(x).map((value, j) => Math.abs(value - plane(j))))).toBeLessThan(1e-3);
      }
    }),
  );
});
