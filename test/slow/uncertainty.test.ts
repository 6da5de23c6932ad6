// Kriging's stated error against its true one, on seeded random fields that are known everywhere.
import { readFileSync, writeFileSync } from 'node:fs';
import { workspace } from '../support/run';
import { readSegy } from '../support/traces';

const { ok, path } = workspace();
const SIZE = 8000;
const CELL = 320;

function generator(seed) {
  let state = (seed * 2654435761) % 2147483647;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}
const normal = (random) => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());

/** Sums of 200 waves, whose wavenumbers follow the spectrum of a Gaussian, a Matérn 3/2 or an exponential covariance. */
const WAVENUMBERS = {
  smooth: (random) => Math.sqrt(-2 * Math.log(random())) / 1200,
  medium: (random) => Math.sqrt(random() ** (-2 / 3) - 1) / 1200,
  rough: (random) => Math.sqrt(random() ** -2 - 1) / 2500,
};
function field(kind, random) {
  const waves = Array.from({ length: 200 }, () => {
    const [k, angle] = [WAVENUMBERS[kind](random), 2 * Math.PI * random()];
    return [k * Math.cos(angle), k * Math.sin(angle), 2 * Math.PI * random()];
  });
  return (x, y) => waves.reduce((sum, [kx, ky, phase]) => sum + 10 * Math.cos(kx * x + ky * y + phase), 2200);
}

const steps = (step) => Array.from({ length: SIZE / step + 1 }, (_, nth) => nth * step);
const scattered = (random) => Array.from({ length: 128 }, () => [SIZE * random(), SIZE * random(), 0]);
const lines = () => steps(2000).flatMap((y) => steps(50).map((x) => [x, y, 0]));
const repeated = (away) => (random) => {
  const places = scattered(random);
  return [...places, ...places.slice(0, 8).map(([x, y]) => [x + away, y, 10 * normal(random)])];
};
/** Each place has an x, a y and the error of its pick. */
const LAYOUTS = {
  'scattered picks': scattered,
  'dense lines': lines,
  'crossing lines': () => [
    ...lines(),
    ...lines()
      .map(([x, y]) => [y, x, 0])
      .filter(([, y]) => y % 2000),
  ],
  'repeats 0.6 away': repeated(0.6),
  'repeats 15 away': repeated(15),
};

function krige(places, truth) {
  const rows = places.map(
    ([x, y, error]) => `${x.toFixed(2)},${y.toFixed(2)},1000,${(truth(x, y) + error).toFixed(1)}`,
  );
  writeFileSync(path('picks.csv'), ['x,y,time_ms,vrms', ...rows].join('\n'));
  const flags = `-Npicks.csv --kernel kriging -cellx${CELL} -e40 -dt20 -Ov.sgy --uncertainty e.sgy`;
  const { stderr } = ok(['vi3d', ...flags.split(' ')]);
  const [values, errors] = ['v.sgy', 'e.sgy'].map((name) => readSegy(readFileSync(path(name))).traces);
  const cells = values.map(({ at, samples }, nth) => {
    const [x, y] = [181, 185].map((byte) => at(byte) / Math.max(1, -at(71)));
    return { actual: samples[0] - truth(x, y), stated: errors[nth].samples[0] };
  });
  const rms = (key) => Math.sqrt(cells.reduce((sum, cell) => sum + cell[key] ** 2, 0) / cells.length);
  // The picks are rounded to a tenth.
  const covered = cells.filter(({ actual, stated }) => Math.abs(actual) <= 2 * stated + 0.05).length / cells.length;
  return { actual: rms('actual'), stated: rms('stated'), covered, stderr };
}

function expectHonest({ actual, stated, covered }) {
  expect(stated / actual).toBeGreaterThan(0.5);
  expect(stated / actual).toBeLessThan(2);
  expect(covered).toBeGreaterThan(0.8);
}

describe.each(Object.keys(LAYOUTS))('%s', (layout) => {
  test.each(Object.keys(WAVENUMBERS).map((kind, nth) => [kind, 1 + (nth % 2)]))('a %s field', (kind, seed) => {
    const random = generator(seed);
    const truth = field(kind, random);
    expectHonest(krige(LAYOUTS[layout](random), truth));
  });
});

const swell = (x, y) => 2200 + 150 * Math.sin(x / 1500) + 100 * Math.cos(y / 1200);

test.each(['dense lines', 'crossing lines'])('a broad swell under %s', (layout) =>
  expectHonest(krige(LAYOUTS[layout](), swell)),
);

test('near repeats are merged and named, and do little harm', () => {
  const alone = krige(scattered(generator(5)), swell);
  const twinned = krige(repeated(0.6)(generator(5)), swell);
  expect(alone.stderr).not.toMatch('near repeat');
  expect(twinned.stderr).toMatch(
    /8 near repeats, as at LI [\d.]+, DI [\d.]+;.* within 0.6\d* of each other are merged/,
  );
  // Each of the eight means is out by about 5, which is all that should be added.
  expect(twinned.actual).toBeLessThan(Math.hypot(alone.actual, 5));
  expectHonest(twinned);
});
