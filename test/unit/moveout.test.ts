import fc from 'fast-check';
import { Moveout } from '../../src/geophysics/stacking/moveout';

const axis = { start: 0, step: 4, count: 300 };
const moveout = new Moveout({ axis, velocity: axis, mutes: { stretch: 1.5, taper: 0 } });
const after = new Float32Array(axis.count);

test('a wave of up to 75% of the Nyquist frequency is read along the hyperbola within 0.3%, wherever it is not stretched', () => {
  const knots = fc.array(fc.integer({ min: 1500, max: 4000 }), { minLength: 5, maxLength: 5 });
  const property = fc.property(
    knots,
    fc.integer({ min: -1500, max: 1500 }),
    fc.integer({ min: 1, max: 75 }),
    (picks, offset, percent) => {
      const wave = (place) => Math.cos((Math.PI * percent * place) / 100 + 1);
      const velocities = Float32Array.from({ length: axis.count }, (_, j) => {
        const knot = Math.floor(j / 75);
        return picks[knot] + (picks[knot + 1] - picks[knot]) * (j / 75 - knot);
      });
      const place = (j) => Math.hypot(j, (250 * offset) / velocities[j]);
      moveout.load(velocities, 0);
      moveout.apply(
        after.map((_, i) => wave(i)),
        after,
        0,
        offset,
      );
      const wrong = after.findIndex((value, j) => {
        if (place(j) < 8 || place(j) > 290) return place(j) > 299.01 && value !== 0;
        return place(j + 1) - place(j) < 1 / 1.5 ? value !== 0 : Math.abs(value - wave(place(j))) > 0.003;
      });
      expect(wrong).toBe(-1);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test('a sample that is not a number spoils only its own place', () => {
  moveout.load(new Float32Array(axis.count).fill(2000), 0);
  moveout.apply(new Float32Array(axis.count).fill(1).fill(NaN, 125, 126), after, 0, 600);
  expect([...after.keys()].filter((j) => Number.isNaN(after[j]))).toEqual([99, 100, 101]);
});
