// The fast path against the plain float64 interpolation, and against itself however the work is divided.
import fc from 'fast-check';
import { sharedCopy } from '../../src/core/bytes';
import { cellCount, indexAt } from '../../src/core/grid';
import { openControls } from '../../src/geophysics/gridding/controls';
import { createJob, Gridder } from '../../src/geophysics/gridding/gridder';
import { sliceOf } from '../../src/geophysics/gridding/slice';
import { plainGridder } from '../../src/geophysics/gridding/reference';
import { listBreakpoints } from '../../src/kernels/sums/row-cache';
import { cosine, inverse, shepard } from '../../src/kernels/weights/weightings';

const seeded = (seed) => () => (seed = (seed * 48271) % 2147483647) / 2147483647;

/** Each gives one control's samples. */
const SHAPES = {
  straight(length, random) {
    const [breakpoint, start, before, after] = [
      length * random(),
      1500 + 900 * random(),
      9 * random(),
      6 * random() - 1,
    ];
    return (i) => start + (before * Math.min(i, breakpoint) + after * Math.max(0, i - breakpoint)) * (200 / length);
  },
  salt(length, random) {
    const top = length * random();
    return (i) => (i > top && i < top + length / 5 ? 14800 : 300);
  },
  curved(length, random) {
    const gain = 500 + 2000 * random();
    return (i) => 1500 + gain * Math.sqrt(i / length);
  },
  mixed: (length, random) => SHAPES[random() < 0.97 ? 'straight' : 'curved'](length, random),
};

function jobFor({ count = 40, length = 64, shape = 'straight', seed = 1, lines = 3, traces = 11, step = 2, ...rest }) {
  const random = seeded(7919 * seed);
  const [li, di] = [0, 1].map(() => sharedCopy(Array.from({ length: count }, () => Math.floor(30 * random()) - 4)));
  const values = new Float32Array(count * length);
  for (let control = 0; control < count; control++) {
    const at = SHAPES[shape](length, random);
    for (let i = 0; i < length; i++) values[control * length + i] = at(i);
  }
  return createJob(
    { li, di, sampleCount: length, samples: { kind: 'memory', values } },
    { li: { first: -6, step: 9, count: lines }, di: { first: -9, step, count: traces }, cellX: 12.5, cellY: 20 },
    { kernel: inverse, exponent: 1, radius: 200, minimumControls: 5, scale: 1, ...rest },
  );
}

/** A new gridder does each piece, as a thread or a shard would. */
function fast(job, piece = Infinity) {
  const [cells, length] = [cellCount(job.grid), job.controls.sampleCount];
  const [samples, radii] = [new Float32Array(cells * length), new Float64Array(cells)];
  for (let first = 0; first < cells; first += piece) {
    const target = new Uint8Array(samples.buffer, 4 * first * length);
    new Gridder(job).fill(first, Math.min(piece, cells - first), target, radii.subarray(first));
  }
  return { samples, radii, bytes: Buffer.from(samples.buffer) };
}

function expectLikeReference(job) {
  const { grid, controls } = job;
  const interpolate = plainGridder(job);
  const trace = new Float32Array(controls.sampleCount);
  const { samples, radii } = fast(job);
  let worst = 0;
  const wantedRadii = radii.map((_, cell) => {
    const li = indexAt(grid.li, Math.floor(cell / grid.di.count));
    const radius = interpolate(li, indexAt(grid.di, cell % grid.di.count), trace);
    trace.forEach((wanted, i) => (worst = Math.max(worst, Math.abs(samples[cell * trace.length + i] / wanted - 1))));
    return radius;
  });
  expect(radii).toEqual(wantedRadii);
  expect(worst).toBeLessThan(1e-5);
}

const WEIGHTINGS = [
  ...[1, 0, 2, 0.01, 1.5, 8, 49, 50, 300, 1e6, -1, -40].map((exponent) => ({ kernel: inverse, exponent })),
  ...[0, 1, 2, 3.5, 400].map((exponent) => ({ kernel: shepard, exponent })),
  { kernel: cosine, exponent: 1 },
];

const cases = fc.record({
  count: fc.constantFrom(1, 3, 40, 160, 400),
  length: fc.constantFrom(1, 7, 64, 101),
  shape: fc.constantFrom(...Object.keys(SHAPES)),
  seed: fc.integer({ min: 1, max: 9999 }),
  traces: fc.integer({ min: 1, max: 14 }),
  step: fc.constantFrom(1, 3, 40),
  radius: fc.constantFrom(1e-30, 12.5, 60, 200, 330, 1e5),
  minimumControls: fc.constantFrom(1, 5, 125),
  scale: fc.constantFrom(1, 0.973),
});

test.each(WEIGHTINGS)('$kernel.name to the power $exponent is within 1e-5 of the reference', (weighting) => {
  fc.assert(
    fc.property(cases, (each) => expectLikeReference(jobFor({ ...each, ...weighting }))),
    { numRuns: 25 },
  );
});

test.each([WEIGHTINGS[0], WEIGHTINGS[4]])('power $exponent gives the same bytes in any pieces', (weighting) => {
  const property = fc.property(cases, fc.integer({ min: 3, max: 9 }), (each, piece) => {
    const job = jobFor({ ...each, ...weighting });
    return fast(job, piece).bytes.equals(fast(job).bytes);
  });
  fc.assert(property, { numRuns: 40 });
});

test('plain JavaScript gives the same bytes as WebAssembly', () => {
  expect([new Gridder(jobFor({})).simd, new Gridder({ ...jobFor({}), plain: true }).simd]).toEqual([true, false]);
  fc.assert(
    fc.property(cases, (each) => fast({ ...jobFor(each), plain: true }).bytes.equals(fast(jobFor(each)).bytes)),
  );
});

test.each(['salt', 'mixed'])('long %s controls that take turns in memory are summed rightly', (shape) => {
  expectLikeReference(jobFor({ count: 140, length: 100_000, shape, lines: 1, traces: 2, radius: 1e4 }));
});

test('shepard gives a control to the last bit, however many lie around it', () => {
  const job = jobFor({ kernel: shepard, radius: 1e4, length: 200 });
  const { li, di, read } = openControls(job.controls, job.grid);
  const own = new Float32Array(200);
  read(0, own);
  expect(new Gridder(job).at(li[0], di[0]).samples).toEqual(own);
});

test('a slice holds one sample of every n-th cell, and its radius', () => {
  const job = jobFor({ lines: 5, traces: 11, radius: 60, scale: 2 });
  const whole = fast(job);
  const { grid, values, radii, controlValues } = sliceOf(job, 9, 4);
  expect([grid.li, grid.di]).toEqual([
    { first: -6, step: 18, count: 3 },
    { first: -9, step: 6, count: 4 },
  ]);
  values.forEach((value, n) => {
    const cell = 2 * 11 * Math.floor(n / 4) + 3 * (n % 4);
    expect(value / whole.samples[64 * cell + 9]).toBeCloseTo(1, 5);
    expect(radii[n]).toBe(whole.radii[cell]);
  });
  expect(controlValues[1]).toBe(2 * job.controls.samples.values[64 + 9]);
});

describe('breakpoints', () => {
  const bendsOf = (row, limit = 9) => {
    const view = new DataView(new ArrayBuffer(16 * limit));
    const length = listBreakpoints(Float32Array.from(row), limit, view, 0);
    return Array.from({ length }, (_, n) => [view.getInt32(16 * n + 8, true), view.getFloat64(16 * n, true)]);
  };

  test('are the second differences that are not 0', () => {
    expect(bendsOf([10, 12, 14, 16, 15, 14, 14]).flat()).toEqual([0, 10, 1, -8, 4, -3, 6, 1]);
  });

  test('are not made by rounding', () => {
    expect(bendsOf(Array.from({ length: 3000 }, (_, i) => 1500 + i / 7))).toHaveLength(2);
  });

  test.each([[[1, 2, 4, 8, 16]], [[5, 0, 5]], [[-3, -3, -3]], [[1e9, 1, 1]]])('are not listed for %j', (row) => {
    expect(bendsOf(row, 4)).toEqual([]);
  });
});
