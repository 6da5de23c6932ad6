import fc from 'fast-check';
import { MarineLine } from '../../src/demo/samples/marine-line';
import { seededRandom } from '../../src/demo/samples/shapes';
import { fitLayers, intervalsOf, plausible, rmsAt } from '../../src/geophysics/stacking/layering';
import { smoothedPicks } from '../../src/geophysics/stacking/neighbours';
import { pickPlace } from '../../src/geophysics/stacking/picking';
import { chooseScan } from '../../src/geophysics/stacking/scan-choice';
import { spectrumOf } from '../../src/geophysics/stacking/semblance';

const BOUNDS = { slowest: 1420, fastest: 7500, change: 0.1 };
const MUTES = { stretch: 1.5, taper: 0 };

/** Taner and Koehler's formula, a sample at a time. */
function plainSemblance({ offsets, samples, starts }, { axis: { start, step, count }, velocities, gate, mutes }) {
  const half = Math.round(gate / step / 2);
  return velocities.flatMap((velocity) => {
    const sums = Array.from({ length: count }, (_, j) => {
      const t0 = start + j * step;
      const values = offsets.flatMap((offset, n) => {
        const time = Math.hypot(t0, (1000 * offset) / velocity);
        const place = (time - starts[n]) / step;
        if (time > mutes.stretch * t0 || place < 0 || place > count - 1) return [];
        const [low, high] = [Math.floor, Math.ceil].map((round) => samples[n * count + round(place)]);
        return low + (place % 1) * (high - low);
      });
      return [values.reduce((a, b) => a + b, 0) ** 2, values.length * values.reduce((a, b) => a + b * b, 0)];
    });
    const gated = (j, which) => sums.slice(Math.max(0, j - half), j + half + 1).reduce((a, b) => a + b[which], 0);
    return sums.map((_, j) => gated(j, 0) / gated(j, 1) || 0);
  });
}

test('semblance follows its formula, and has the same bits without WebAssembly', () => {
  const cases = fc.record({
    seed: fc.integer({ min: 1, max: 1e6 }),
    count: fc.integer({ min: 1, max: 150 }),
    fold: fc.integer({ min: 1, max: 9 }),
    start: fc.constantFrom(0, -41, 250),
    stretch: fc.constantFrom(1.2, 1.5, 4),
    size: fc.constantFrom(1, 1e-25, 1e25),
  });
  const check = ({ seed, count, fold, start, stretch, size }) => {
    const random = seededRandom(seed);
    const gather = {
      offsets: Array.from({ length: fold }, () => 1500 * (random() - 0.5)),
      starts: Array.from({ length: fold }, () => start + 30 * (random() - 0.5)),
      samples: Float32Array.from({ length: fold * count }, () => size * (random() - 0.4)),
    };
    const scan = {
      axis: { start, step: 4, count },
      velocities: [1400, 2300, 6000],
      gate: 24,
      mutes: { stretch, taper: 0 },
    };
    const found = spectrumOf([gather], scan);
    const errors = plainSemblance(gather, scan).map((value, at) => Math.abs(value - found[at]));
    expect(Math.max(...errors)).toBeLessThan(1e-3);
    expect(spectrumOf([gather], scan, true)).toEqual(found);
  };
  fc.assert(fc.property(cases, check), { seed: 5, numRuns: 60 });
});

test("a layering follows Dix's formula", () => {
  const layering = { times: [1000, 2000], velocities: [1000, 5000] };
  expect(intervalsOf(layering)).toEqual([1000, 7000]);
  expect([500, 1500].map((time) => rmsAt(layering, time))).toEqual([1000, Math.sqrt((1e9 + 49e6 * 500) / 1500)]);
});

test('any picks become whole numbers with plausible layers', () => {
  const pick = fc.tuple(fc.integer({ min: 60, max: 900 }), fc.integer({ min: 1450, max: 6000 }));
  const check = (picks) => {
    let time = 0;
    const kept = plausible(
      { times: picks.map(([gap]) => (time += gap)), velocities: picks.map(([, v]) => v) },
      BOUNDS,
      true,
    );
    expect(kept.velocities.every(Number.isInteger)).toBe(true);
    expect(Math.min(...intervalsOf(kept))).toBeGreaterThan(Math.min(1400, 0.9 * kept.velocities[0]));
    expect(Math.max(...intervalsOf(kept))).toBeLessThan(7501);
  };
  fc.assert(fc.property(fc.array(pick, { minLength: 1, maxLength: 12 }), check), { seed: 6 });
});

test('layers are fitted to exact measurements', () => {
  const truth = { times: [400, 800, 1200, 1600], velocities: [1500, 1700, 1850, 2100] };
  const measurements = [300, 600, 700, 1000, 1400, 1600].map((time) => ({
    time,
    velocity: rmsAt(truth, time),
    deviation: 1e-5,
  }));
  const fitted = fitLayers({ ...truth, velocities: [1500, 1500, 1500, 1500] }, measurements, BOUNDS);
  expect(fitted.velocities.map(Math.round)).toEqual(truth.velocities);
});

test('smoothing keeps a trend, and mends a place that has gone astray', () => {
  const at = (velocity) => ({
    layering: { times: [1000], velocities: [velocity] },
    reflections: [{ time: 1000, score: 6, quality: 0.5 }],
  });
  const around = [-2, -1, 1, 2].map((step) => ({ analysis: at(2000 * 1.005 ** step), along: step / 2, across: 0 }));
  expect(smoothedPicks(at(2000), around, {}).velocities).toEqual([2000]);
  expect(Math.abs(smoothedPicks(at(1700), around, {}).velocities[0] - 2000)).toBeLessThan(5);
});

test('the generator traces rays: a reflection under the water comes when Snell says', () => {
  const line = new MarineLine({ layers: 1, depth: 900, noise: 0, multiples: 0, interval: 1, sampleCount: 2200 });
  const [water, rock] = line.reflectors(line.midpointOf(0, 60));
  // Fermat: the least time over the places where the ray could enter the rock.
  const half = line.offsetOf(60) / 2;
  const times = Array.from(
    { length: half },
    (_, x) =>
      2000 *
      (Math.hypot(x, water.depth) / water.velocity + Math.hypot(half - x, rock.depth - water.depth) / rock.velocity),
  );
  const below = [...line.trace(0, 60)].map((value, ms) => (ms > 1350 ? Math.abs(value) : 0));
  expect(Math.abs(below.indexOf(Math.max(...below)) - Math.min(...times))).toBeLessThan(0.6);
});

test('one place is picked from arrays, and keeps off multiples that outweigh its primaries', () => {
  const line = new MarineLine({ seed: 21, seaBedReflectivity: 0.55, waterDepth: [330, 330], sampleCount: 600 });
  const channels = Array.from({ length: 48 }, (_, n) => 2 * n);
  const gathers = [0, 1].map((cdp) => ({
    offsets: channels.map((channel) => line.offsetOf(channel)),
    samples: Float32Array.from(channels.flatMap((channel) => [...line.trace(cdp + channel / 2, channel)])),
  }));
  const { scan, setting } = chooseScan([gathers], { start: 0, step: 4, count: 600 }, MUTES);
  expect(setting).toEqual({ unit: 'm', water: expect.closeTo(1490, -1.5) });
  const { times, velocities } = pickPlace(gathers, scan, setting);
  expect(Math.abs(times[0] - (2000 * 330) / 1490)).toBeLessThan(8);
  expect(times.at(-1)).toBeGreaterThan(1900);
  line
    .rmsAt(line.midpointOf(0, 0), times)
    .forEach((truth, nth) => expect(Math.abs(velocities[nth] / truth - 1)).toBeLessThan(0.015));
});
