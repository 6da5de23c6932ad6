import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { seededRandom } from '../../src/demo/samples/shapes';
import { gathers, ricker } from '../support/gathers';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { readSegy, readSu } from '../support/traces';

const { ok, usp, sh, path } = workspace();
const EVENTS = [
  [300, 1900],
  [600, 2200],
  [900, 2500],
];
const SCAN = ['--vmin=1500', '--vmax=3200', '--dv=25'];
const read = (name) => readFileSync(path(name), 'utf8');
const velan = (line, ...more) => ok(['velan', ...line.split(' '), ...more]);

/** Twelve traces in each bin. Velocities rise by 0.1% a cross-line or CDP. */
function write(name, bins, { unit = 1, signal = 1, flat = false, fold = 12, order = (all) => all, su = false } = {}) {
  const headers = order(
    bins.flatMap((bin) =>
      Array.from({ length: fold }, (_, n) => {
        const [x, offset] = [50000 + 25 * (bin[21] ?? bin[193]), Math.round(unit * (40 + 80 * n))];
        const y = 70000 + 25 * (bin[189] ?? 0);
        return { ...bin, 29: 1, 37: offset, 73: x + (offset >> 1), 81: x - (offset >> 1), 77: y, 85: y };
      }),
    ),
  );
  const traces = headers.map((header) => {
    const number = header[21] ?? header[193];
    const random = seededRandom(
      1 + ((7919 * number + 104729 * header[37] + 31 * (header[189] ?? 0)) ** 2 % 2147483646),
    );
    const moveout = (v) => (flat ? 0 : (1000 * header[37]) / (unit * v * (1 + number / 1000)));
    const at = (s) => EVENTS.reduce((sum, [t0, v]) => sum + ricker(4 * s - Math.hypot(t0, moveout(v))), 0);
    return Array.from({ length: 280 }, (_, s) => signal * at(s) + 0.2 * (random() - 0.5));
  });
  writeFileSync(path(name), gathers(headers, { su, samples: 280, value: (n, s) => traces[n][s] }));
}

const cdps = (count) => Array.from({ length: count }, (_, n) => ({ 21: n + 1 }));

function rowsOf(text) {
  const [names, ...rows] = text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((cells) =>
    Object.fromEntries(names.map((name, nth) => [name.replace(/_.*/, ''), Number(cells[nth])])),
  );
}

function expectEvents(text, places, unit = 1) {
  const rows = rowsOf(text);
  expect(rows).toHaveLength(3 * places);
  rows.forEach(({ cdp, crossline, time, vrms, quality }, nth) => {
    const [t0, v] = EVENTS[nth % 3];
    expect(Math.abs(time - t0)).toBeLessThan(10);
    expect(Math.abs(vrms / (unit * v * (1 + (cdp ?? crossline) / 1000)) - 1)).toBeLessThan(0.015);
    expect(quality).toBeGreaterThan(0.7);
  });
}

beforeAll(() => {
  write('line.sgy', cdps(24));
  write('one.sgy', cdps(1));
});

test('with no flags it picks each reflection, says what it chose, and the others take the picks as they are', () => {
  const { stderr } = velan('-Nline.sgy -Opicks.csv');
  expect(stderr).toMatch(/scanning 1000 to 6500 m\/s by 25.*\n.*picking every 10 CDPs.* at fold 12/);
  expect(stderr).not.toMatch('warning');
  expectEvents(read('picks.csv'), 3);
  expect(rowsOf(read('picks.csv'))[3]).toMatchObject({ cdp: 10, x: 50250, y: 70000 });
  for (const line of [
    'vi3d -Npicks.csv -Ov.sgy -e1000 -dt4 -tol500 --output-type=int',
    'nmo -Nline.sgy --velocity=picks.csv -Oflat.sgy',
    'stack -Nline.sgy --velocity=picks.csv -Ostack.sgy',
    'depth -Nstack.sgy --velocity=picks.csv -Odepth.sgy',
  ])
    expect(ok(line.split(' ')).stderr).not.toMatch('warning');
  const stacked = readSegy(readFileSync(path('stack.sgy'))).traces[11].samples;
  for (const [t0] of EVENTS) expect(stacked[t0 / 4]).toBeGreaterThan(0.85);
});

test('the order of the traces, a pipe, threads and shards change no byte', () => {
  const flags = [...SCAN, '--every=2', '--supergather=4'];
  const whole = velan('-Nline.sgy --threads=1 --spectra=whole.sgy', ...flags).text;
  expectEvents(whole, 12);
  write('mixed.sgy', cdps(24), { order: (all) => all.map((_, n) => all[(n * 77) % all.length]) });
  expect(ok(['velan', '--threads=3', ...flags], readFileSync(path('mixed.sgy'))).text).toBe(whole);

  for (const part of [1, 2, 3]) velan(`-Nline.sgy --shard=${part}/3 -Op${part}.csv --spectra=s${part}.sgy`, ...flags);
  expect(ok(['gather', 'p3.csv', 'p1.csv', 'p2.csv']).text).toBe(whole);
  ok(['gather', 's1.sgy', 's2.sgy', 's3.sgy', '-Ojoined.sgy']);
  expect(
    readFileSync(path('joined.sgy'))
      .subarray(3600)
      .equals(readFileSync(path('whole.sgy')).subarray(3600)),
  ).toBe(true);
  expectError(usp(['gather', 'p1.csv', 'p3.csv']), 1, 'shard 2 of 3 is missing');
  writeFileSync(path('p2.csv'), read('p2.csv').replace(/.*\n$/, ''));
  expectError(usp(['gather', 'p1.csv', 'p2.csv', 'p3.csv']), 1, /p2.csv: it holds \d+ picks, but was written with/);
});

test("submit's scripts join the shards in the output's format", () => {
  const job = ['velan', '-Nline.sgy', ...SCAN];
  const { text } = ok(['submit', '--shards=2', '--dry-run', '--', ...job, '-Ojob.handvel']);
  mkdirSync(path('tools'));
  const sbatch =
    'for word; do case $word in *.sh) script=$word; esac; done; for n in 1 2; do SLURM_ARRAY_TASK_ID=$n sh "$script" >&2; case $script in *join*) break; esac; done; echo 1';
  writeFileSync(path('tools/sbatch'), `#!/bin/sh\n${sbatch}\n`, { mode: 0o755 });
  writeFileSync(path('job.sh'), text);
  expect(sh('PATH=$PWD/tools:$PATH sh job.sh')).toMatchObject({ status: 0 });
  expect(read('job.handvel')).toBe(ok([...job, '--format=handvel']).text);
});

test('a 3D survey is picked on a lattice of its bins', () => {
  write(
    'survey.sgy',
    Array.from({ length: 36 }, (_, n) => ({ 189: 100 + Math.floor(n / 6), 193: 1 + (n % 6) })),
  );
  const { text } = velan('-Nsurvey.sgy --every=3', ...SCAN);
  expect(text).toMatch(/^inline,crossline,x,y,time_ms,vrms_m_s,quality\n100,1,50025,72500,/);
  expectEvents(text, 9);
});

test('feet are found where the file names no unit', () => {
  write('feet.su', cdps(3), { unit: 3.28, su: true });
  const { text } = velan('-Nfeet.su');
  expect(text).toMatch('vrms_ft_s');
  expectEvents(text, 1, 3.28);
});

test('the spectra are a record for each place, with the velocity as the offset', () => {
  velan('-None.sgy --format=par --spectra=spectra.su --plot=one.svg', ...SCAN);
  const traces = readSu(readFileSync(path('spectra.su')));
  expect(traces).toHaveLength(69);
  const best = traces.reduce((a, b) => (b.samples[150] > a.samples[150] ? b : a));
  expect([20, 36].map((at) => best.bytes.readInt32LE(at))).toEqual([1, 2200]);
  expect(best.samples[150]).toBeGreaterThan(0.9);
  expect(read('one.svg').match(/class="(panel|pick|interval)"/g)).toHaveLength(3 + 3 + 1);
});

test('a guide chooses between two trends', () => {
  const headers = Array.from({ length: 24 }, (_, n) => ({ 21: 1, 29: 1, 37: 40 * n }));
  const trend = (n, s, v, times) => times.reduce((sum, t0) => sum + ricker(4 * s - Math.hypot(t0, (40000 * n) / v)), 0);
  const value = (n, s) => trend(n, s, 2000, [400, 600, 800]) + trend(n, s, 3000, [500, 700, 900]);
  writeFileSync(path('two.sgy'), gathers(headers, { samples: 280, value }));
  for (const [guide, velocity] of [
    [2100, 2000],
    [2850, 3000],
  ]) {
    const rows = rowsOf(velan(`-Ntwo.sgy --guide=${guide}`).text);
    expect(rows.length).toBeGreaterThanOrEqual(3);
    for (const { vrms } of rows) expect(Math.abs(vrms / velocity - 1)).toBeLessThan(0.03);
  }
});

test.each([
  ['noise', { signal: 0 }, /no reflection stands out from the noise at CDPs 1, 10/],
  ['corrected gathers', { flat: true }, /already flat/],
  ['low fold', { fold: 3 }, /the fold is only 3/],
])('on %s it warns and picks nothing', (_, kind, warning) => {
  write('poor.sgy', cdps(12), kind);
  const { text, stderr } = velan('-Npoor.sgy');
  expect(rowsOf(text)).toEqual([]);
  expect(stderr).toMatch(warning);
});

test('reflections beyond the scan are told of, and not picked on its edge', () => {
  const { text, stderr } = velan('-None.sgy --vmin=1500 --vmax=2100');
  expect(stderr).toMatch(/warning: .*--vmax/);
  for (const { time } of rowsOf(text)) expect(Math.abs(time - 300)).toBeLessThan(25);
});

test.each([
  ['--vmin=3000 --vmax=2000', 2, '--vmax 2000 is not above --vmin 3000'],
  ['--dv=0.1', 2, /velocities, and a scan takes 3 to 2000/],
  ['--gate=0.04', 2, 'under one sample'],
  ['--format=segy', 2, 'no format that picks are written in'],
  ['--shard=1/2 --format=par', 2, 'Write the shards as CSV'],
  ['--shard=1/2', 2, 'only 1 supergathers'],
  ['--plot=x.svg --plot-at=3,4', 2, 'must be a CDP'],
  ['--sample-domain=depth', 2, 'it is in depth'],
])('%s is refused', (flags, status, message) => {
  expectError(usp(['velan', '-None.sgy', '-Orefused.txt', ...flags.split(' ')]), status, message);
  expect(existsSync(path('refused.txt'))).toBe(false);
});

test('traces with no offsets are refused', () => {
  write('stacked.sgy', cdps(2), { unit: 0 });
  expectError(usp(['velan', '-Nstacked.sgy']), 1, 'no offsets');
});

describeWithData('real data', () => {
  test('the four peaks of a land gather are found within 5%', () => {
    const rows = rowsOf(ok(['velan', '-N', data('su/land-cmp.su')]).text);
    for (const [peak, velocity] of [
      [826, 3100],
      [936, 3200],
      [1088, 3425],
      [1448, 4075],
    ])
      expect(Math.abs(rows.find(({ time }) => Math.abs(time - peak) < 25).vrms / velocity - 1)).toBeLessThan(0.05);
  });

  test.each([
    ['su/gom-gather.su', 'already flat'],
    ['segy/viking.sgy', 'the fold is only 4'],
  ])('%s gets no picks', (name, why) => {
    const { text, stderr } = ok(['velan', '-N', data(name)]);
    expect(rowsOf(text)).toEqual([]);
    expect(stderr).toMatch(why);
  });
});
