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
