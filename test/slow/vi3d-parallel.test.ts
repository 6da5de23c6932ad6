// Threads, shards and the reference kernel all give one cube.
import { readFileSync, writeFileSync } from 'node:fs';
import { IDLE } from '../support/idle';
import { expected, scattered, tdfn, velocityAt } from '../support/picks';
import { workspace } from '../support/run';
import { buildUsp, readUsp } from '../support/traces';

const { ok, path, sh } = workspace();
const run = (line) => {
  const { stderr } = ok(['vi3d', '-Ocube.usp', '--report', 'run.json', ...line.split(' ')]);
  return { stderr, report: JSON.parse(readFileSync(path('run.json'), 'utf8')), ...cubeIn('cube.usp') };
};
const cubeIn = (name) => {
  const bytes = readFileSync(path(name));
  return { bytes, traceBytes: bytes.subarray(4 + bytes.readInt32BE(0)) };
};

const functions = scattered(300, 50);
/** Wider than the controls, so that the radius must grow; several batches of output. */
const AREA = '-minli1 -maxli61 -mindi-19 -maxdi70 -cellx25 -celly40';
const INPUTS = { cards: '-Npicks.tdfn -e4000 -dt20', traces: '-Ncurved.usp' };

beforeAll(() => {
  writeFileSync(path('picks.tdfn'), tdfn(functions));
  const value = (n, sample) => velocityAt(functions[n].picks, 20 * sample) + 30 * Math.sin(n + sample / 9);
  const header = (_, n) => ({ LinInd: functions[n].li, DphInd: functions[n].di });
  writeFileSync(path('curved.usp'), buildUsp({ records: 1, traces: functions.length, samples: 200, value, header }));
});

describe.each(Object.entries(INPUTS))('from %s', (_, input) => {
  test.each(['-tol400', '-tol900 -C', '-tol300 -exp45 -vs95'])('%s is within 1e-5 of --reference', (flags) => {
    const [fast, plain] = ['', ' --reference'].map((more) => run(`${input} ${AREA} -dli6 ${flags}${more}`));
    expect([fast.report.results.engine, plain.report.results.engine]).toEqual(['simd', 'reference']);
    const [ours, wanted] = [fast, plain].map(({ bytes }) => readUsp(bytes).traces);
    expect(ours.map(({ words }) => words)).toEqual(wanted.map(({ words }) => words));
    const errors = ours.flatMap(({ samples }, n) => samples.map((x, i) => Math.abs(x / wanted[n].samples[i] - 1)));
    expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-5);
    expect(fast.report.counts.cellsWithGrownRadius).toBe(plain.report.counts.cellsWithGrownRadius);
    expect(fast.report.ranges.radius).toEqual(plain.report.ranges.radius);
  });

  test.each(['-tol400', '-tol30 -num125 -exp2'])('%s gives the same bytes on any number of threads', (flags) => {
    const [one, ...others] = [1, 2, 4].map((threads) => run(`${input} ${AREA} ${flags} --threads ${threads}`));
    for (const { bytes, report } of others) {
      expect(report.counts.cellsFromWorkers).toBeGreaterThan(0);
      expect(report.counts.cellsWithGrownRadius).toBe(one.report.counts.cellsWithGrownRadius);
      expect(bytes.equals(one.bytes)).toBe(true);
    }
  });

  test.each([
    ['a cube', AREA, 3],
    ['one line', '-minli9 -maxli9 -mindi-19 -maxdi70 -cellx25 -celly40', 4],
  ])('the shards of %s join to the single run', (_name, area, count) => {
    const job = `${input} ${area} -tol200 -num125`;
    const parts = Array.from({ length: count }, (_part, k) => `part${k + 1}.usp`);
    parts.forEach((part, k) => ok(['vi3d', ...job.split(' '), `-O${part}`, '--shard', `${k + 1}/${count}`]));
    ok(['gather', ...parts.map((part) => `-N${part}`), '-Ojoined.usp']);
    const [joined, whole] = [cubeIn('joined.usp'), run(job)];
    expect(joined.traceBytes.equals(whole.traceBytes)).toBe(true);
    expect(joined.bytes.subarray(4, 1004)).toEqual(whole.bytes.subarray(4, 1004));
  });
});

test('a small job starts no thread', () => {
  expect(run(`${INPUTS.cards} ${AREA} -tol400`).report.counts.threads).toBe(1);
});

// Node 20 aborts about one run in a hundred if a thread ends while its code is being optimised in the background.
test('threads optimise their own code, and the main thread keeps its background compiler', () => {
  const modes = (threads) => {
    const job = `vi3d ${INPUTS.cards} ${AREA} -tol400 --threads ${threads} -Ocube.usp`;
    return new Set(
      sh(`node --trace-opt "$(command -v usp)" ${job}`).text.match(/(?<=ConcurrencyMode::k)(Concurrent|Synchronous)/g),
    );
  };
  expect(modes(1)).toEqual(new Set(['Concurrent']));
  expect(modes(2)).toEqual(new Set(['Concurrent', 'Synchronous']));
});

test('traces that wait for a slow reader are not written over by the threads', () => {
  const job = `usp vi3d -Npicks.tdfn -e4000 -dt4 ${AREA} -tol400 --format su`;
  const reader = '(dd bs=1 count=1; idle; cat)';
  const { status } = sh(`${IDLE} ${job} --threads 1 > one.su && noted ${job} --threads 3 | ${reader} | cmp - one.su`);
  expect(status).toBe(0);
  // More batches than the threads have buffers.
  expect(readFileSync(path('one.su')).length).toBeGreaterThan(20 * 2 ** 20);
});

test('threads can write to a pipe whose reader leaves early', () => {
  const { text, stderr } = sh(`usp vi3d ${INPUTS.cards} ${AREA} -tol400 --threads 3 | head -c 9 | wc -c`, 'sh');
  expect([text.trim(), stderr]).toEqual(['9', '']);
});

test('controls too many for memory go through a scratch file, which threads read too', () => {
  const header = (record, trace) => ({ LinInd: record + 1, DphInd: trace + 1 });
  const value = (n, sample) => 1500 + n + sample;
  writeFileSync(path('many.usp'), buildUsp({ records: 30, traces: 30, samples: 5000, value, header }));
  const { bytes } = run('-Nmany.usp -minli1 -maxli30 -mindi1 -maxdi30 -cellx10 -celly10 -tol5 --threads 2');
  expect(readUsp(bytes).traces.map(({ samples }) => samples[4999] - 6499)).toEqual([...Array(900).keys()]);
});

describe("a plugin's kernel", () => {
  const plugin = (weight) =>
    writeFileSync(
      path('cone.cjs'),
      `const floor = 0.25;
       module.exports = (registry) => registry.add('kernel', { role: 'weighting', name: 'cone', describe: '', weight: ${weight} });`,
    );
  const job = `${INPUTS.cards} ${AREA} -tol400 --plugin cone.cjs --kernel cone --threads 3`;

  test('runs on one thread, with its closure', () => {
    plugin('(r, R) => floor + 1 - r / R');
    const { bytes, stderr, report } = run(job);
    expect(stderr).toMatch(/--threads has no effect with a plugin's kernel/);
    expect(report.counts.threads).toBe(1);
    const settings = { tol: 400, cellx: 25, celly: 40, weight: (r, R) => 1.25 - r / R };
    for (const { words, samples } of readUsp(bytes).traces.filter((_, n) => n % 37 === 0))
      expect(samples[70] / expected(functions, words.LinInd, words.DphInd, 1400, settings)).toBeCloseTo(1, 5);
  });

  test.each([
    ['() => -1', /cone kernel gave the weight -1/],
    ['() => NaN', /cone kernel gave the weight NaN/],
    ['() => "1"', /cone kernel gave the weight "1"/],
  ])('%s is refused', (weight, message) => {
    plugin(weight);
    expect(() => run(job)).toThrow(message);
  });
});
