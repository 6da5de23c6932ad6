import fc from 'fast-check';
import { TimeDepth } from '../../src/geophysics/velocity/time-depth';
import { Stretcher } from '../../src/kernels/resampling/stretcher';

const share = (min, max) => fc.double({ min, max, noNaN: true });

function stretch(values, positions, antiAlias = true) {
  const stretcher = new Stretcher(values.length, positions.length, antiAlias);
  const output = new Float32Array(positions.length);
  stretcher.positions.set(positions);
  stretcher.apply(Float32Array.from(values), output);
  return [...output];
}

/** The largest error on a wave of this share of Nyquist, read from sample 300 on at steps that go from `first` to `last`. */
function worstError(frequency, first, last, gain = 1) {
  const wave = (at) => Math.cos(Math.PI * frequency * at + 0.7);
  const positions = Array.from({ length: 40 }, (_, j) => 300.3 + j * (first + ((last - first) * j) / 80));
  const output = stretch(
    Array.from({ length: 1000 }, (_, at) => wave(at)),
    positions,
  );
  return Math.max(...output.map((value, j) => Math.abs(value - gain * wave(positions[j]))));
}

describe('the sinc at uneven places', () => {
  test('gives a wave within 0.2% up to 80% of Nyquist', () =>
    fc.assert(
      fc.property(share(0, 0.8), share(0.1, 1), share(0.1, 1), (f, first, last) => worstError(f, first, last) < 2e-3),
    ));

  test('keeps what lies under 75% of the Nyquist frequency of longer steps', () =>
    fc.assert(
      fc.property(share(0, 0.75), share(1, 8), (f, step) => worstError(f / step, step, step) < 3e-3),
      { numRuns: 40 },
    ));

  test('takes what would alias down by 60 dB', () =>
    fc.assert(
      fc.property(
        share(0, 1),
        share(1.01, 8),
        (above, step) => worstError(1 / step + above * (1 - 1 / step), step, step, 0) < 1e-3,
      ),
      { numRuns: 40 },
    ));

  test('copies on a sample, keeps a constant, and gives 0 outside', () => {
    expect(stretch([3, 1, 4, 1, 5], [-1, 0, 2, 4, 5, NaN], false)).toEqual([0, 3, 4, 5, 0, 0]);
    expect(stretch(Array(30).fill(1480.1), [0.3, 0.9, 7.7, 28.2])).toEqual(Array(4).fill(Math.fround(1480.1)));
  });

  test('keeps a NaN to its neighbours', () =>
    expect(stretch([2, 2, NaN, 2, 2], [0.5, 1, 1.5, 2.5, 3])).toEqual([2, 2, NaN, NaN, 2]));
});

describe('time against depth', () => {
  const layers = fc.array(fc.integer({ min: 300, max: 7000 }), { minLength: 2, maxLength: 30 });

  test('is the sum over the layers, each of which ends at its sample', () =>
    fc.assert(
      fc.property(layers, share(0, 1), (speeds, down) => {
        const relation = new TimeDepth({ start: 0, step: 20, count: speeds.length, domain: 'depth' });
        relation.load(Float32Array.from(speeds));
        const depth = down * 20 * (speeds.length + 2);
        let time = 0;
        for (let top = 0; top < depth; top += 20)
          time += (2000 * Math.min(20, depth - top)) / (speeds[top / 20 + 1] ?? speeds.at(-1));
        expect(relation.convert(depth, 'time')).toBeCloseTo(time, 5);
        expect(relation.convert(time, 'depth')).toBeCloseTo(depth, 5);
      }),
    ));

  test('has time 0 at the datum, and places samples where it converts them', () =>
    fc.assert(
      fc.property(
        layers,
        fc.constantFrom('time', 'depth'),
        share(-30, 30),
        fc.integer({ min: -3, max: 3 }),
        (speeds, domain, elevation, first) => {
          const relation = new TimeDepth({ start: 12 * first, step: 12, count: speeds.length, domain }, { elevation });
          relation.load(Float32Array.from(speeds));
          expect(relation.convert(0, 'depth')).toBeCloseTo(-elevation, 5);
          const positions = new Float64Array(50);
          relation.locate({ start: -40, step: 9, count: 50, domain: 'depth' }, 8, 4, positions);
          positions.forEach((position, j) =>
            expect(8 + 4 * position).toBeCloseTo(relation.convert(9 * j - 40, 'time'), 4),
          );
        },
      ),
    ));
});
