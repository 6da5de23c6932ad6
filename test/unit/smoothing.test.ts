import fc from 'fast-check';
import { GaussianBlur } from '../../src/kernels/smoothing/blur';
import { Workspace } from '../../src/kernels/smoothing/workspace';

/** The Gaussian itself along one axis, cut off at 4σ, with mirrors at the ends. */
function along(values, count, stride, sigma) {
  const reach = Math.floor(4 * sigma + 0.5);
  const taps = Array.from({ length: 2 * reach + 1 }, (_, k) =>
    reach ? Math.exp(-0.5 * ((k - reach) / sigma) ** 2) : 1,
  );
  const total = taps.reduce((sum, tap) => sum + tap);
  return values.map((_, at) => {
    const place = Math.floor(at / stride) % count;
    const valueAt = (index) => {
      const within = (index + 1000 * count) % (2 * count);
      return values[at + ((within < count ? within : 2 * count - 1 - within) - place) * stride];
    };
    return taps.reduce((sum, tap, k) => sum + tap * valueAt(place + k - reach), 0) / total;
  });
}

function blurred(values, [lines, traces, samples], simd) {
  const space = new Workspace();
  const blur = new GaussianBlur(space, { lines, traces, samples });
  space.start(simd);
  const [count] = samples;
  return Array.from({ length: lines[0] * traces[0] }, (_, trace) => {
    while (blur.added < blur.needed(trace)) {
      space.view(blur.input, count).set(values.slice(blur.added * count, (blur.added + 1) * count));
      blur.add();
    }
    blur.give(trace);
    return [...space.view(blur.output, count)];
  }).flat();
}

const axis = (most) => fc.tuple(fc.integer({ min: 1, max: most }), fc.constantFrom(0, 0.4, 1, 2.25, 2.3, 3, 5.7, 19));

test.each([
  ['a cube', fc.tuple(axis(9), axis(9), axis(13))],
  ['a line longer than the window', fc.tuple(axis(300), axis(2), axis(2))],
  ['long traces', fc.tuple(axis(1), axis(2), axis(200))],
])('%s is smoothed as by the Gaussian itself, and keeps its sum', (_, shapes) => {
  fc.assert(
    fc.property(shapes, fc.boolean(), (shape, simd) => {
      const [[lines, acrossLines], [traces, acrossTraces], [samples, down]] = shape;
      const values = Array.from(
        { length: lines * traces * samples },
        (_, at) => 1 + ((at * at) % 7) / 7 + (at > 90 ? 1 : 0),
      );
      const expected = along(
        along(along(values, samples, 1, down), traces, samples, acrossTraces),
        lines,
        traces * samples,
        acrossLines,
      );
      const found = blurred(values, shape, simd);
      expect(Math.max(...found.map((value, at) => Math.abs(value - expected[at])))).toBeLessThan(3e-4);
      expect(found.reduce((sum, value) => sum + value) / values.reduce((sum, value) => sum + value)).toBeCloseTo(1, 4);
    }),
    { seed: 14, numRuns: 40 },
  );
});

test('memory follows neither the count of lines nor the width of the window', () => {
  const bytes = (lines, sigma) => {
    const space = new Workspace();
    new GaussianBlur(space, { lines: [lines, sigma], traces: [200, sigma], samples: [200, sigma] });
    return space.bytes;
  };
  expect(bytes(10_000, 4)).toBe(bytes(100, 4));
  expect(bytes(10_000, 40)).toBeLessThan(bytes(10_000, 4));
});
