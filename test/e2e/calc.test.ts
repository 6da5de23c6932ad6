import { readFileSync, writeFileSync } from 'node:fs';
import { expectError, workspace } from '../support/run';
import { CROSSING, csvRows, survey } from '../support/surveys';
import { buildSegy, readSegy, readSu } from '../support/traces';

const { ok, usp, path, scan } = workspace();
const { bytes, cells, ties } = survey('rotated', { hole: false });
const segy = (name = 'out.sgy') => readSegy(readFileSync(path(name)));
const calc = (line, ...more) => ok(['calc', '-Oout.sgy', ...line.split(' '), ...more]);
const shotHeader = (n) => ({
  9: 1 + (n >> 2),
  13: 1 + (n % 4),
  37: 100 * (n % 4),
  69: -10,
  65: 125,
  71: -100,
  73: 150 + n,
  81: 900,
});
const expectSamples = (expected, within = 1e-3) =>
  segy().traces.forEach(({ samples }, trace) =>
    expect(Math.max(...samples.map((value, at) => Math.abs(value - expected(trace, 4 * at))))).toBeLessThan(within),
  );

beforeAll(() => {
  writeFileSync(path('cube.sgy'), bytes);
  writeFileSync(path('bare.sgy'), survey('rotated', { hole: false, located: false }).bytes);
  writeFileSync(path('shots.sgy'), buildSegy({ traces: 8, format: 2, header: shotHeader }));
  ok(['mapextract', '-Ncube.sgy', ...CROSSING, '-Otop.csv']);
});

describe('samples', () => {
  test('see their time, place and header words in true units', () => {
    expect(calc('-Nshots.sgy --value', '2 * a + z + sx + gwdep + DstSgn').stderr).toBe('');
    expectSamples((n, z) => 2 * (1000 * (n + 1) + z / 4) + z + (150 + n) / 100 + 12.5 + 100 * (n % 4), 0.01);
    calc('-Ncube.sgy --value', 'x - 456000 + iline * (y - 6780000)');
    expectSamples((n) => cells[n].x - 456000 + cells[n].il * (cells[n].y - 6780000), 0.01);
  });

  test.each([
    ['a*1.05', (a) => a * 1.05],
    ['offset-a', (a, n) => 100 * (n % 4) - a],
    ['a-0.1', (a) => a - 0.1],
    ['a*1e35', (a) => a * 1e35],
  ])('are the nearest floats to %s', (value, exact) => {
    calc(`-Nshots.sgy --value ${value}`);
    expect(segy().traces.map(({ samples }) => samples)).toEqual(
      segy().traces.map((_, n) => [0, 1, 2, 3, 4].map((sample) => Math.fround(exact(1000 * (n + 1) + sample, n)))),
    );
  });

  test('are scaled below a horizon', () => {
    calc('-Ncube.sgy --with top=top.csv --value', 'z > top + 0.1 ? a * 1.05 : a');
    expectSamples((n, z) => (z - cells[n].z) * (z > cells[n].z + 0.1 ? 1.05 : 1));
  });

  test('meet a coarser cube, which is resampled across and down', () => {
    const corners = [100, 110].flatMap((il) => [20, 38].map((xl) => [il, xl]));
    const header = (n) => ({ 189: corners[n][0], 193: corners[n][1] });
    const value = (n, sample) => corners[n][0] + 2 * corners[n][1] + 30 * sample;
    writeFileSync(path('coarse.sgy'), buildSegy({ traces: 4, samples: 25, interval: 10000, header, value }));
    calc('-Ncube.sgy --with b=coarse.sgy --value b');
    expectSamples((n, z) => cells[n].il + 2 * cells[n].xl + 3 * z);
  });

  test('meet waves by sinc, where straight lines would lose a fifth', () => {
    const wave = (z) => Math.cos((z - 40) / 6);
    const header = (n) => ({ 189: cells[n].il, 193: cells[n].xl, 109: -200 });
    writeFileSync(
      path('waves.sgy'),
      buildSegy({ traces: cells.length, samples: 80, interval: 8000, header, value: (_, s) => wave(8 * s - 200) }),
    );
    calc('-Ncube.sgy --with b=waves.sgy --value b');
    expectSamples((_, z) => wave(z), 0.01);
  });

  test('meet picks, and a difference is not marked as a velocity', () => {
    writeFileSync(path('picks.csv'), 'il,xl,time_ms,vrms\n100,20,0,1500\n100,20,1000,1500\n');
    calc('-Ncube.sgy --with v=picks.csv --output-type rms --value v+z');
    expectSamples((_, z) => 1500 + z);
    expect(scan('out.sgy').quantity).toMatchObject({ kind: 'velocity', type: 'rms' });
    ok(['calc', '-Nout.sgy', '--value=a*1.1', '-Ofast.sgy']);
    expect(scan('fast.sgy').quantity).toMatchObject({ kind: 'velocity', type: 'rms' });
    ok(['calc', '-Nfast.sgy', '--with=b=out.sgy', '--value=a-b', '-Ochange.sgy']);
    expect(scan('change.sgy').quantity).toEqual({ kind: 'unknown' });
  });

  test('of gathers pair off trace for trace', () => {
    ok(['calc', '-Nshots.sgy', '--value=a*3', '-Othrice.usp']);
    calc('-Nshots.sgy --with b=thrice.usp --value b-a');
    expectSamples((n, z) => 2 * (1000 * (n + 1) + z / 4));
  });

  test('without a value are counted, and whole traces of them are dead', () => {
    ok(['window', '-Ncube.sgy', '--inline=104:', '--z=:200', '-Osmall.sgy']);
    const { stderr } = calc('-Ncube.sgy --with b=small.sgy --value a-b --report r.json');
    expect(stderr).toMatch(/14 traces had no value[^]*252 samples had no finite value/);
    expect(JSON.parse(readFileSync(path('r.json'), 'utf8')).counts).toMatchObject({
      withoutValue: 14,
      notFinite: 28 * 9,
    });
    expect(segy().traces.map(({ at, samples }) => [at(29) === 2, samples[50], samples[51]])).toEqual(
      cells.map(({ il }) => (il < 104 ? [true, 0, 0] : [false, 0, NaN])),
    );
  });

  test("that are a velocity's gaps stay gaps, and dead traces stay as they are", () => {
    calc('-Nshots.sgy --output-type int --value z==8?0:2000 --kill tracf==2');
    ok(['calc', '-Nout.sgy', '--value=a+100', '-Ofast.sgy']);
    expect(
      segy('fast.sgy')
        .traces.slice(0, 2)
        .map(({ samples }) => samples),
    ).toEqual([
      [2100, 2100, 0, 2100, 2100],
      [0, 0, 0, 0, 0],
    ]);
  });
});

describe('header words', () => {
  test('are set from the input, with one scalar, and the samples keep their bits', () => {
    const { stderr } = calc(
      '-Nshots.sgy --set sx=gx --set gx=sx --set gy=0.125*(fldr-1) --set gwdep=3.5 --kill tracf==2 --set',
      'offset = -25 * channel',
    );
    expect([stderr, segy().at(3225)]).toEqual(['', 2]);
    expect(
      segy().traces.map(({ at, samples }) =>
        [71, 73, 81, 85, 65, 37].map((byte) => at(byte)).concat(at(29), samples[1]),
      ),
    ).toEqual(
      Array.from({ length: 8 }, (_, n) => [
        -1000,
        9000,
        1500 + 10 * n,
        125 * (n >> 2),
        35,
        -25 * (1 + (n % 4)),
        ...(n % 4 === 1 ? [2, 0] : [0, 1001 + 1000 * n]),
      ]),
    );
  });

  test('give a bare file its line numbers', () => {
    writeFileSync(path('plain.sgy'), buildSegy({ traces: 6, header: (n) => ({ 21: n + 1 }) }));
    calc('-Nplain.sgy --set iline=10+floor((cdp-1)/3) --set xline=20+(cdp-1)%3');
    expect(segy().traces.map(({ at }) => [at(21), at(189), at(193)])).toEqual(
      [1, 2, 3, 4, 5, 6].map((n) => [n, n > 3 ? 11 : 10, 20 + ((n - 1) % 3)]),
    );
  });

  test.each([
    ['offset=1e10', 'out.sgy', /offset would be 10000000000 at trace 1/],
    ['offset=20000*tracf', 'out.usp', /offset would be 40000 at trace 2/],
    ['cdp=tracf/2', 'out.sgy', /0\.5 at trace 1[^]*round\(\)/],
    ['RecNum=77', 'out.sgy', /works the word out from another/],
  ])('%s does not fit %s', (change, output, message) =>
    expectError(usp(['calc', '-Nshots.sgy', '--set', change, '-O', output]), 1, message),
  );
});

test('surfaces give a thickness, and a cube is read along one', () => {
  const values = (name) =>
    new Map(csvRows(ok(['scan', '--csv', '-N', name]).text).map((row) => [`${row[0]},${row[1]}`, row[4]]));
  ok(['calc', '-Ntop.csv', '--value=a + crossline', '-Obase.csv']);
  ok(['calc', '-Nbase.csv', '--with=top=top.csv', '--value=a - top', '-Othick.csv']);
  ok(['calc', '-Nbase.csv', '--with=c=cube.sgy', '--value=c', '--output-type=amplitude', '-Oalong.csv']);
  for (const found of ['thick.csv', 'along.csv'].map(values))
    for (const { il, xl } of cells) expect(found.get(`${il},${xl}`)).toBeCloseTo(xl, 2);
});

test('a --with file is never overwritten, and shards know it by content and name', () => {
  expect(usp(['calc', '-Ncube.sgy', '--with=b=bare.sgy', '--value=b', '-Obare.sgy']).status).toBe(2);
  writeFileSync(path('copy.csv'), readFileSync(path('top.csv')));
  const shard = (part, ...inputs) =>
    calc(`-Ncube.sgy --value a+p-2*q --shard ${part}/2`, ...inputs.map((each) => `--with=${each}`)) &&
    writeFileSync(path(`${part}.sgy`), readFileSync(path('out.sgy')));
  const join = () => usp(['gather', '-N1.sgy', '-N2.sgy', '-Oout.sgy']);
  shard(1, 'p=top.csv', 'q=bare.sgy');
  shard(2, 'q=top.csv', 'p=bare.sgy');
  expect(join().status).not.toBe(0);
  shard(2, 'p=copy.csv', 'q=bare.sgy');
  expect(join().status).toBe(0);
  expectSamples((n, z) => 2 * cells[n].z - z);
});

test.each([
  ['-Ncube.sgy', /nothing says what to work out/],
  ['-Ncube.sgy --value ofset', /ofset\n +\^{5}\n.*Did you mean offset/],
  ['-Ncube.sgy --value require(1)', /no function "require"/],
  ['-Ncube.sgy --value a --with top.csv', /needs a name/],
  ['-Ncube.sgy --value a --with z=top.csv', /z is taken/],
  ['-Ncube.sgy --value sqrt(-1)', /no value on any trace/],
  ['-Nbare.sgy --value x', /no coordinates/],
  ['-Ncube.sgy --set offset', /WORD = EXPRESSION/],
  ['-Ncube.sgy --set ns=5', /cannot be set/],
  ['-Ncube.sgy --set offset=1 --set DstSgn=2', /set twice/],
  ['-Ncube.sgy --kill a>5', /a value for each sample/],
  ['-Ntop.csv --kill 1', /it is a surface/],
])('%s is a wrong call', (line, message) => expectError(usp(['calc', ...line.split(' '), '-Ono.sgy']), 2, message));

test('convert --tie gives a cube its coordinates in every format, and replaces old ones', () => {
  const tie = (input, output) => expect(ok(['convert', '-N', input, '-O', output, ...ties]).stderr).toBe('');
  const expected = cells.flatMap(({ x, y }) => [x, y]);
  const scaled = (traces, bytes) => traces.flatMap(({ at }) => bytes.map((byte) => at(byte) / -at(71)));
  ok(['calc', '-Nbare.sgy', '--set=sx=7', '--set=cdpx=2e9', '-Owrong.sgy']);
  tie('wrong.sgy', 'out.sgy');
  for (const pair of [
    [181, 185],
    [73, 77],
  ])
    expect(scaled(segy().traces, pair)).toEqual(expected);
  ok(['convert', '-Nbare.sgy', '-Obare.su']);
  for (const input of ['bare.sgy', 'bare.su']) {
    tie(input, 'out.su');
    expect(scaled(readSu(readFileSync(path('out.su'))), [73, 77])).toEqual(expected);
  }
  tie('bare.sgy', 'out.usp');
  const rows = csvRows(ok(['scan', '-Nout.usp', '--csv', '-W', 'CDPBCX,CDPBCY']).text);
  expect(rows.flatMap((row) => row.slice(2))).toEqual(expected.map(Math.round));
});

test('scan gives the mean, RMS and percentiles of the live, finite samples', () => {
  const value = (trace, sample) => (trace === 1 ? 9999 : sample === 100 ? NaN : sample - 19);
  writeFileSync(path('ramp.sgy'), buildSegy({ traces: 2, samples: 101, value, header: (n) => ({ 29: 1 + n }) }));
  const { statistics, amplitude } = scan('ramp.sgy');
  const percentiles = { 1: -19, 5: -15, 25: 5, 50: 30, 75: 55, 95: 75, 99: 79 };
  // A ramp of n steps has a variance of (n² − 1) / 12.
  expect(statistics).toEqual({ count: 100, dead: 101, mean: 30.5, rms: Math.sqrt(30.5 ** 2 + 9999 / 12), percentiles });
  expect(amplitude).toMatchObject({ min: -19, max: 9999, notFinite: 1 });
  expect(scan('top.csv').statistics.mean).toBeCloseTo(cells.reduce((sum, { z }) => sum + z, 0) / cells.length, 3);
});
