import fc from 'fast-check';
import { linear, sinc, spline } from '../../src/kernels/resampling/interpolators';
import { resampledCount, resampler } from '../../src/kernels/resampling/resampler';

const KERNELS = [spline, linear, sinc];
const sampled = (count, signal) => Array.from({ length: count }, (_, i) => signal(i));

function resample(kernel, values, step, antiAlias = step > 1) {
  const output = new Float32Array(resampledCount(values.length, step));
  const resampling = { inputCount: values.length, outputCount: output.length, step };
  resampler(kernel, resampling, antiAlias)(Float32Array.from(values), output);
  return [...output];
}

/** `frequency` is a share of the input's Nyquist frequency. */
const wave = (frequency) => (i) => Math.cos(Math.PI * frequency * i + 0.7);

/** The largest difference from `expected` over the middle third of a long trace. */
function worstError(kernel, signal, step, expected = signal, antiAlias = step > 1) {
  const output = resample(kernel, sampled(Math.ceil(200 * Math.max(step, 1)), signal), step, antiAlias);
  const errors = output.map((value, j) => Math.abs(value - expected(j * step)));
  return Math.max(...errors.slice(errors.length / 3, (2 * errors.length) / 3));
}

const share = (min, max) => fc.double({ min, max, noNaN: true });

test('a worked example of each formula', () => {
  expect(resample(linear, [0, 8, 4], 0.25)).toEqual([0, 2, 4, 6, 8, 7, 6, 5, 4]);
  // Through (0, 0), (1, 1), (2, 0) the natural spline is 1.5 x − 0.5 x³ on the first piece.
  expect(resample(spline, [0, 1, 0], 0.5)).toEqual([0, 0.6875, 1, 0.6875, 0]);
  // Through 0, 1, 0, 1 its second derivatives are 0, −4, 4, 0.
  expect(resample(spline, [0, 1, 0, 1], 0.5)).toEqual([0, 0.75, 1, 0.5, 0, 0.25, 1]);
});

test.each([
  [125, 8 / 64, 993],
  [1001, 2, 501],
  [1000, 2, 500],
  [4, 0.1 / 0.3, 10],
  [11, 0.3 / 0.1, 4],
  [1, 0.5, 1],
])('%i samples at a step of %f become %i', (count, step, expected) =>
  expect(resampledCount(count, step)).toBe(expected),
);

test('sinc gives a wave within 0.05% up to 80% of Nyquist', () => {
  fc.assert(fc.property(share(0, 0.8), share(0.1, 1), (f, step) => worstError(sinc, wave(f), step) < 5e-4));
});

test('the spline and the straight lines stay within their textbook bounds', () => {
  fc.assert(
    fc.property(share(0, 0.5), share(0.1, 1), (f, step) => {
      expect(worstError(spline, wave(f), step)).toBeLessThan((5 / 384) * (Math.PI * f) ** 4 + 2e-7);
      expect(worstError(linear, wave(f), step)).toBeLessThan((Math.PI * f) ** 2 / 8 + 2e-7);
    }),
  );
});

describe('going to a longer interval', () => {
  const steps = fc.oneof(fc.integer({ min: 2, max: 12 }), share(1.05, 20));

  test('keeps what lies under 80% of the new Nyquist frequency, with no shift', () => {
    fc.assert(fc.property(share(0, 0.8), steps, (f, step) => worstError(sinc, wave(f / step), step) < 1e-3));
  });

  test.each(KERNELS)('$name takes what would alias down by 60 dB', (kernel) => {
    fc.assert(
      fc.property(share(0, 1), steps, (above, step) => {
        const signal = wave(1 / step + above * (1 - 1 / step));
        return worstError(kernel, signal, step, () => 0) < 1e-3;
      }),
    );
  });

  test.each(KERNELS)('$name without the filter takes every n-th sample', (kernel) => {
    expect(resample(kernel, [1, 9, 2, 9, 3, 9], 2, false)).toEqual([1, 2, 3]);
  });
});

describe.each(KERNELS)('$name', (kernel) => {
  test('keeps a velocity and its gradient right up to both ends, in traces of any length', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 120 }), share(0.1, 15), share(-10, 30), (count, step, slope) => {
        const velocity = (i) => 1500 + slope * i;
        return resample(kernel, sampled(count, velocity), step).every(
          (value, j) => Math.abs(value - velocity(j * step)) < 1e-3 * (2 + Math.abs(slope)),
        );
      }),
    );
  });

  test('goes through the samples that it was given', () => {
    const values = fc.array(fc.float({ min: -1e6, max: 1e6, noNaN: true }), { minLength: 1, maxLength: 40 });
    fc.assert(
      fc.property(values, fc.integer({ min: 1, max: 7 }), (given, factor) => {
        expect(resample(kernel, given, 1 / factor).filter((_, j) => j % factor === 0)).toEqual(given);
      }),
    );
  });

  test('passes NaN and infinity on without spreading them', () => {
    const values = [NaN, 5, 5, 5, Infinity, 5, 5, 5, 5];
    expect(resample(kernel, values, 0.5)).toEqual([
      NaN,
      NaN,
      5,
      5,
      5,
      5,
      5,
      Infinity,
      Infinity,
      Infinity,
      5,
      5,
      5,
      5,
      5,
      5,
      5,
    ]);
    expect(resample(kernel, values, 3)).toEqual([NaN, Infinity, 5]);
    expect(resample(kernel, [NaN, NaN], 0.5)).toEqual([NaN, NaN, NaN]);
  });
});
