// Random small files through several commands and formats: every sample keeps its time, place and meaning,
// or a message names what was lost.
import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { workspace } from '../support/run';
import { buildSegy, readSegy, sampleAt } from '../support/traces';

const { ok, usp, path } = workspace();

const scaled = (stored, scalar) => (scalar < 0 ? stored / -scalar : stored * (scalar || 1));

const survey = fc.record({
  microseconds: fc.constantFrom(125, 500, 4000, 12500, 64000),
  depth: fc.boolean(),
  unit: fc.constantFrom(0, 1, 2),
  coordinateScalar: fc.constantFrom(0, 1, -10, -100, 10),
  coordinateUnit: fc.constantFrom(1, 2),
  timeScalar: fc.constantFrom(0, -10, 10),
  delays: fc.constantFrom([0, 0], [120, 120], [0, 500], [-15, 35]),
  codes: fc.array(fc.constantFrom(1, 1, 1, 1, 2, 4), { minLength: 5, maxLength: 5 }),
});

/** Each takes the file's name and the next one's, and gives runs that together change nothing. */
const STEPS = {
  convert: (from, to) => [['convert', '-N', from, '-O', to]],
  mirror: (from, to) => [
    ['miror', '-n2', '-N', from, '-O', `wide-${to}`],
    ['miror', '-R', '-n2', '-N', `wide-${to}`, '-O', to],
  ],
  records: (from, to) => [
    ['splitr', '-N', from, '-O', `a-${to}`, '-O', `b-${to}`],
    ['gather', `a-${to}`, `b-${to}`, '-O', to],
  ],
  windows: (from, to) => [
    ['splitr', '-T', '-N', from, '-O', `a-${to}`, '-O', `b-${to}`],
    ['gather', `a-${to}`, `b-${to}`, '-O', to],
  ],
};
const step = fc.tuple(fc.constantFrom(...Object.keys(STEPS)), fc.constantFrom('usp', 'sgy', 'su'));

function meaningOf(name) {
  const { at, text, traces } = readSegy(readFileSync(path(name)));
  const each = (read) => traces.map((trace) => read(trace.at));
  return {
    samples: traces.map(({ samples }) => samples),
    step: at(3217, 'u16'),
    depth: /Dz1000=\d/.test(text),
    dead: each((word) => word(29) === 2),
    // The rest may be lost, under these names.
    'delays|delrt': each((word) => word(29) !== 2 && scaled(word(109), word(215))),
    'ToStAp|tstat': each((word) => scaled(word(103), word(215))),
    SrPtXC: each((word) => scaled(word(73), word(71))),
    'trace codes': each((word) => word(29)),
    // Every reader takes a unit that is not stated for a length.
    'coordinate unit': each((word) => word(89) || 1),
    UnitFl: at(3255),
  };
}

test('a chain keeps what its input says, or names it', () => {
  const property = fc.property(survey, fc.array(step, { minLength: 2, maxLength: 2 }), (given, steps) => {
    const header = (n) => ({
      ...{ 9: 1 + Math.floor(n / 3), 13: 1 + (n % 3), 29: [1, ...given.codes][n], 37: 100 + 25 * n },
      ...{ 71: given.coordinateScalar, 73: 4560005 + 125 * n, 89: given.coordinateUnit },
      ...{ 103: 185, 109: given.delays[Math.floor(n / 3)], 215: given.timeScalar },
    });
    const cards = given.depth ? [`Dz1000=${given.microseconds}`] : [];
    const binary = { 3255: given.unit };
    writeFileSync(path('0.sgy'), buildSegy({ cards, binary, header, interval: given.microseconds, value: sampleAt }));
    const names = ['0.sgy', ...steps.map(([, extension], nth) => `${nth + 1}.${extension}`)];
    const runs = steps.flatMap(([kind], nth) => STEPS[kind](names[nth], names[nth + 1]));
    let said = '';
    for (const args of [...runs, ...STEPS.convert(names.at(-1), 'end.sgy')]) {
      const { status, stderr } = args[0] === 'gather' ? usp(args) : ok(args);
      // USP has one start for all traces, so parts that start apart are refused.
      if (status !== 0) return void expect(stderr).toMatch(/usp output has one start/);
      said += stderr;
    }

    const before = meaningOf('0.sgy');
    const after = meaningOf('end.sgy');
    for (const key of Object.keys(before).slice(4)) if (new RegExp(key).test(said)) after[key] = before[key];
    expect(after).toEqual(before);
  });
  fc.assert(property, { seed: 12, numRuns: Number(process.env.CHAIN_RUNS ?? 12), endOnFailure: true });
}, 600_000);

// Interval velocities, as a table of thin beds over a half-space. A horizon in the half-space must keep its time and depth.
const beds = fc.array(fc.constantFrom(1500, 2000, 3000, 4500), { minLength: 4, maxLength: 24 });
const [BED, FAST, END] = [10, 3000, 1200];

/** Each gives one run, from the velocities' domain and a step. */
const RESAMPLINGS = {
  vomit: (_, step) => ['vomit', `-osi${step}`],
  table: (_, step) => ['vomit', `-osi${step}`],
  gentrp: (_, step) => ['gentrp', `-s${step}`],
  smooth: (_, step) => ['smooth', `--vertical=${step}`],
  vi3d: (domain, step) => ['vi3d', '--kernel=linear', `--output-domain=${domain}`, `-dt${step}`, `-e${END}`],
  turn: (domain, step) => ['vomit', '-sout', domain === 'time' ? 'depth' : 'time', `-osi${step}`],
  depth: (_, step, from) => ['depth', '--velocity', from, `--output-interval=${step}`],
};
const resampling = fc.tuple(fc.constantFrom(...Object.keys(RESAMPLINGS)), fc.constantFrom(7, 20, 30));

test('a chain of resamplings and smoothings keeps the time and the depth of a horizon', () => {
  const chain = fc.array(resampling, { minLength: 3, maxLength: 3 });
  const domains = fc.constantFrom('time', 'depth');
  const property = fc.property(beds, domains, chain, fc.constantFrom('csv', 'usp'), (speeds, first, steps, surface) => {
    const layers = [...speeds.map((speed, nth) => [BED * (nth + 1), speed]), [END, FAST]];
    const rows = [1, 2].flatMap((cdp) => layers.map((layer) => `1,${cdp},${layer}`));
    writeFileSync(path('beds.csv'), [`il,xl,${first === 'time' ? 'time_ms' : 'depth_m'},vint`, ...rows].join('\n'));
    let [from, domain] = ['beds.csv', first];
    steps.forEach(([kind, step], nth) => {
      if (from.endsWith('.csv') && ['gentrp', 'smooth', 'depth'].includes(kind)) {
        ok(['vomit', '-N', from, '-osi5', '--length-unit=m', '-Osampled.sgy']);
        from = 'sampled.sgy';
      }
      const to = `v${nth}.${kind === 'table' ? 'csv' : ['sgy', 'usp'][nth % 2]}`;
      ok([...RESAMPLINGS[kind](domain, step, from), '-N', from, '-O', to]);
      if (['turn', 'depth'].includes(kind)) domain = domain === 'time' ? 'depth' : 'time';
      from = to;
    });

    // The horizon is at 900 on the first axis. Down to it, z = Σ v Δt / 2000 and t = Σ 2000 Δz / v.
    const across = (span, speed) => (first === 'time' ? (span * speed) / 2000 : (2000 * span) / speed);
    const other = speeds.reduce((sum, speed) => sum + across(BED, speed), across(900 - BED * speeds.length, FAST));
    const [time, depth] = first === 'time' ? [900, other] : [other, 900];
    writeFileSync(path('twt.csv'), `il,xl,time (ms)\n1,1,${time}\n1,2,${time}\n`);
    ok(['convert', '-Ntwt.csv', `-Ohorizon.${surface}`]);
    const flags = ['--velocity', from, '--velocity-domain', domain, '--output-domain=depth'];
    ok(['depth', `-Nhorizon.${surface}`, ...flags, '-Odepths.csv']);
    const found = readFileSync(path('depths.csv'), 'utf8').trim().split('\n').slice(-2);
    // A step that leaves boundaries sharp may cost 0.5% of the trace.
    for (const row of found) expect(Math.abs(Number(row.split(',').at(-1)) / depth - 1)).toBeLessThan(0.01);
  });
  fc.assert(property, { seed: 21, numRuns: Number(process.env.CHAIN_RUNS ?? 12), endOnFailure: true });
}, 600_000);
