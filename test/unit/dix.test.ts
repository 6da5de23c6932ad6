import fc from 'fast-check';
import { Conversion } from '../../src/geophysics/velocity/conversion';

const kind = (text) => ({ type: text.split(' ')[0], domain: text.split(' ')[1] });
const KINDS = ['rms', 'avg', 'int'].flatMap((type) => [`${type} time`, `${type} depth`]);

function loaded(from, to, positions, values) {
  const conversion = new Conversion(kind(from), kind(to));
  expect(conversion.load(positions, values)).toBeUndefined();
  return conversion;
}

function sampled(conversion, start, interval, count) {
  const samples = new Float32Array(count);
  conversion.sample({ start, interval }, samples);
  return [...samples];
}

const expectNear = (actual, wanted, within = 1e-6) => {
  expect(actual).toHaveLength(wanted.length);
  actual.forEach((value, i) => expect(Math.abs(value - wanted[i])).toBeLessThanOrEqual(within * Math.abs(wanted[i])));
};

/** The definitions, for layers given as [two-way ms, velocity], down to a time. */
function truth(layers, time) {
  let [top, depth, squares, int] = [0, 0, 0, layers[0][1]];
  layers.forEach(([span, velocity], n) => {
    const inside = Math.max(0, n === layers.length - 1 ? time - top : Math.min(span, time - top));
    if (inside > 0) int = velocity;
    depth += (velocity * inside) / 2000;
    squares += velocity ** 2 * inside;
    top += span;
  });
  return { time, depth, int, avg: time ? (2000 * depth) / time : int, rms: time ? Math.sqrt(squares / time) : int };
}

test('a worked example: 1 s at 2000 m/s over 1 s at 4000 m/s', () => {
  const rms = [2000, Math.sqrt(1e7)];
  expect(loaded('rms time', 'int depth', [1000, 2000], rms).picks()).toEqual({
    times: [1000, 3000],
    velocities: [2000, 4000],
  });
  expect(loaded('rms time', 'avg time', [1000, 2000], rms).picks().velocities).toEqual([2000, 3000]);
  expectNear(sampled(loaded('rms time', 'int time', [1000, 2000], rms), 0, 500, 6), [2e3, 2e3, 2e3, 4e3, 4e3, 4e3]);
  // At 1500 ms: 2000 m in 750 ms one way.
  expectNear(sampled(loaded('int depth', 'avg time', [1000, 3000], [2000, 4000]), 1500, 4, 1), [8000 / 3]);
});

const model = fc.array(fc.tuple(fc.integer({ min: 4, max: 900 }), fc.integer({ min: 1400, max: 6000 })), {
  minLength: 1,
  maxLength: 12,
});
const basesOf = (layers) =>
  layers.map((_, n) =>
    truth(
      layers,
      layers.slice(0, n + 1).reduce((sum, [span]) => sum + span, 0),
    ),
  );
const picksOf = (bases, name): [number[], number[]] => [
  bases.map((base) => base[kind(name).domain]),
  bases.map((base) => base[kind(name).type]),
];

describe.each(KINDS)('from %s', (from) => {
  test.each(KINDS)('to %s, at the picks', (to) => {
    fc.assert(
      fc.property(model, (layers) => {
        const bases = basesOf(layers);
        const { times, velocities } = loaded(from, to, ...picksOf(bases, from)).picks();
        expectNear([...times, ...velocities], picksOf(bases, to).flat());
      }),
      { numRuns: 30 },
    );
  });

  test.each(['rms', 'avg', 'int'].filter((type) => type === 'int' || from !== `${type} time`))(
    'to %s time, between and beyond them',
    (type) => {
      fc.assert(
        fc.property(model, (layers) => {
          const samples = sampled(loaded(from, `${type} time`, ...picksOf(basesOf(layers), from)), 0.5, 173, 40);
          const truths = samples.map((_, sample) => truth(layers, 0.5 + 173 * sample));
          const points = truths.map((each) => each[type]);
          if (type !== 'int') return expectNear(samples, points);
          // Interval velocities are the layers' own, or else blocked. Either way they keep the depths.
          const blocked = truths.map(({ depth, int }, n) => (n ? (2000 * (depth - truths[n - 1].depth)) / 173 : int));
          const isSharp = samples.every((value, n) => Math.abs(value / points[n] - 1) < 1e-6);
          if (!isSharp) expectNear(samples, blocked);
          let depth = truths[0].depth;
          for (let n = 1; n < samples.length; n++) {
            depth += (173 * samples[n]) / 2000;
            expect(Math.abs(depth - truths[n].depth)).toBeLessThan(0.005 * truths[39].depth);
          }
        }),
        { numRuns: 30 },
      );
    },
  );
});

test('there and back gives the same picks', () => {
  const pair = fc.constantFrom(...KINDS);
  fc.assert(
    fc.property(model, pair, pair, (layers, from, to) => {
      const start = picksOf(basesOf(layers), from);
      const there = loaded(from, to, ...start).picks();
      const back = loaded(to, from, there.times, there.velocities).picks();
      // Seven digits of an RMS velocity say less about a thin, deep layer.
      expectNear([...back.times, ...back.velocities], start.flat(), kind(from).type === 'int' ? 2e-2 : 1e-4);
    }),
    { numRuns: 300 },
  );
});

test('a linear gradient in depth gives its analytic times', () => {
  const depths = Array.from({ length: 3000 }, (_, n) => n + 1);
  const { times } = loaded(
    'int depth',
    'int time',
    depths,
    depths.map((z) => 1500 + 0.6 * (z - 0.5)),
  ).picks();
  expectNear([times[2999]], [(2000 / 0.6) * Math.log(1 + (0.6 * 3000) / 1500)]);
});

test('without conversion, RMS is linear between picks and interval velocity is blocky', () => {
  const picks: [number[], number[]] = [
    [100, 300],
    [2000, 1000],
  ];
  expect(sampled(loaded('rms time', 'rms time', ...picks), 0, 100, 5)).toEqual([2000, 2000, 1500, 1000, 1000]);
  expect(sampled(loaded('rms time', 'rms time', ...picks), 150, 50, 2)).toEqual([1750, 1500]);
  expect(sampled(loaded('int time', 'int time', ...picks), 0, 100, 5)).toEqual([2000, 2000, 1000, 1000, 1000]);
});

test('picks at and above the datum keep their values', () => {
  expect(loaded('rms time', 'int depth', [-100, 0, 1000], [1500, 1600, 2000]).picks()).toEqual({
    times: [-75, 0, 1000],
    velocities: [1500, 1600, 2000],
  });
});

test.each([
  ['rms time', /^layer 2 \(1000 to 4000 ms\) .*RMS velocity goes from 3000 to 1500, and must stay above 1500.0$/, 1500],
  ['avg time', /^layer 2 .*average velocity goes from 3000 to 700, and must stay above 750.0$/, 700],
  ['avg depth', /^layer 2 \(depth 1000 to 4000\) .*must stay below 12000.0$/, 12001],
])('an impossible layer of %s is named', (from, message, last) => {
  expect(new Conversion(kind(from), kind('int time')).load([0, 1000, 4000], [1500, 3000, last])).toMatch(message);
});
