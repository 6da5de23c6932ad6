import fc from 'fast-check';
import { conditioner } from '../../src/geophysics/stacking/conditioning';

const wave = (hertz) => Float32Array.from({ length: 1000 }, (_, j) => Math.cos(2 * Math.PI * hertz * j * 0.004 + 0.3));

describe('the band-pass filter', () => {
  const filter = conditioner({ bandpass: [10, 20, 50, 80] }, { count: 1000, step: 4 });

  test.each([
    [4, 0],
    [15, 0.5],
    [30, 1],
    [57.5, Math.sin((3 * Math.PI) / 8) ** 2],
    [100, 0],
  ])('scales %d Hz by %d, and keeps its phase', (hertz, gain) => {
    const trace = wave(hertz);
    filter(trace);
    const expected = wave(hertz);
    for (let j = 300; j < 700; j += 7) expect(trace[j]).toBeCloseTo(gain * expected[j], 3);
  });

  test('that passes everything changes nothing', () => {
    const trace = Float32Array.of(1, -2, 3, -4, 9);
    conditioner({ bandpass: [0, 0, 125, 125] }, { count: 5, step: 4 })(trace);
    [1, -2, 3, -4, 9].forEach((value, j) => expect(trace[j]).toBeCloseTo(value, 5));
  });

  test('keeps a mute', () => {
    const trace = wave(30).fill(0, 0, 100);
    filter(trace);
    expect(trace.findIndex(Boolean)).toBe(100);
  });
});

test('gain control divides by the RMS of the window, even far below a spike', () => {
  const values = fc.array(fc.constantFrom(0, 1e-9, -3e-9, 2, -1, 1e12), { minLength: 1, maxLength: 60 });
  const property = fc.property(values, fc.integer({ min: 1, max: 40 }), (samples, half) => {
    const trace = Float32Array.from(samples);
    conditioner({ agc: 8 * half }, { count: trace.length, step: 4 })(trace);
    samples.forEach((value, j) => {
      const window = samples.slice(Math.max(0, j - half), j + half + 1);
      expect(trace[j]).toBeCloseTo(value && (value * Math.sqrt(window.length)) / Math.hypot(...window), 4);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
