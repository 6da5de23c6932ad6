import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { floatBytes, floatsOf, npyBytes, readRsf, rsfBytes } from '../support/arrays';
import { expectError, workspace } from '../support/run';
import { buildSegy, readSegy } from '../support/traces';

const { usp, ok, sh, path } = workspace();
const write = (name, content) => writeFileSync(path(name), content);
const counting = (length) => Array.from({ length }, (_, at) => at + 1);
const VALUES = floatBytes(counting(24));

// Rotated, with falling cross-lines; 25 m along a line and 50 m between lines.
const place = (n) => ({
  189: 100 + 4 * Math.floor(n / 3),
  193: 50 - 2 * (n % 3),
  181: 456000 + 15 * (n % 3) - 40 * Math.floor(n / 3),
  185: 6780000 + 20 * (n % 3) + 30 * Math.floor(n / 3),
  109: 100,
});
const CUBE = buildSegy({ traces: 6, samples: 4, value: (n, j) => 4 * n + j + 1, header: place });

test('a cube becomes an array of (records, traces, samples), and its steps are printed', () => {
  const { stdout, stderr } = ok(['convert', '--format=npy'], CUBE);
  expect(stdout.toString('latin1', 10, 128)).toMatch("{'descr': '<f4', 'fortran_order': False, 'shape': (2, 3, 4), }");
  expect(stdout.subarray(128)).toEqual(VALUES);
  expect(stderr).toMatch(
    /steps of 50.*steps of 25.*from 100 in steps of 4.*in-line 100, cross-line 50, x 456000, y 6780000/,
  );
  expect(stderr).not.toMatch('warning');
});

test('RSF holds times in seconds, and gives back line numbers and coordinates', () => {
  const { stdout } = ok(['convert', '--format=rsf'], CUBE);
  expect(readRsf(stdout)).toMatchObject({
    keys: { n1: 4, d1: 0.004, o1: 0.1, unit1: 's', n2: 3, d2: 25, n3: 2, d3: 50 },
    values: counting(24),
  });
  const wordsOf = (rsf) =>
    readSegy(ok(['convert', '--format=segy'], rsf).stdout).traces.map((trace) =>
      Object.fromEntries([189, 193, 181, 185, 109].map((byte) => [byte, trace.at(byte)])),
    );
  expect(wordsOf(stdout)).toEqual(counting(6).map((n) => place(n - 1)));
  // Another program has had the file since, and has left our keys in its history.
  const later = Buffer.from(
    stdout.toString('latin1').replace('\f\f\x04', 'sfreverse\n\tin="stdin"\n\f\f\x04'),
    'latin1',
  );
  expect(wordsOf(later)[4]).toMatchObject({ 189: 2, 193: 2, 181: 25, 185: 50 });
});

test('RSF keeps its own axes exactly, and the last of a repeated key wins', () => {
  const axes = {
    n1: 4,
    d1: 0.00125,
    o1: -0.5,
    label1: 'Depth',
    unit1: 'km',
    n2: 3,
    d2: 0.0125,
    o2: 3.0001,
    label2: 'Distance',
    unit2: 'km',
    n3: 2,
    d3: 2.5,
    o3: -30,
    label3: 'Angle',
  };
  const keys = Object.entries(axes).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  const { stdout, stderr } = ok(['convert'], rsfBytes(`n1=99 d2=7\n${keys.join(' ')}`, VALUES));
  expect(readRsf(stdout).keys).toMatchObject(axes);
  expect(stderr).toBe('');
});

test('the data file of an RSF header is found beside it, and is never overwritten', () => {
  mkdirSync(path('sub'));
  write('sub/v.rsf', 'n1=4 n2=6 d1=10 unit1=m d2=25 data_format="xdr_float" esize=4 in="v.rsf@"\n');
  write('sub/v.rsf@', Buffer.from(VALUES).swap32());
  expect(ok(['convert', '-Nsub/v.rsf', '--format=raw']).stdout).toEqual(VALUES);
  expectError(usp(['convert', '-Nsub/v.rsf', '-Osub/v.rsf@']), 2, 'never overwritten');
  expect(ok(['vomit', '-Nsub/v.rsf', '-focsv']).text).toMatch(/,30,24\n/);
});

test("Fortran's order and other types give the same traces", () => {
  const turned = Buffer.alloc(48);
  for (let at = 0; at < 24; at++)
    turned.writeInt16BE(12 * (at % 2) + 4 * ((at >> 1) % 3) + Math.floor(at / 6) + 1, 2 * at);
  expect(ok(['convert', '--format=raw'], npyBytes([2, 3, 4], turned, { type: '>i2', fortran: true })).stdout).toEqual(
    VALUES,
  );
});

test('arrays longer than the look-ahead stream through pipes, and one that is cut short is refused', () => {
  const values = floatBytes(new Float32Array(1_200_000).map((_, at) => at));
  write('in.f32', values);
  const raw = 'usp convert --input-format raw --samples 100';
  const chain = sh(
    `cat in.f32 | ${raw} --traces-per-record 40 --interval 4 --format rsf | usp convert --format npy | usp convert --format raw > out.f32`,
  );
  expect(chain.status).toBe(0);
  expect(readFileSync(path('out.f32')).equals(values)).toBe(true);
  expectError(sh(`head -c 4799999 in.f32 | ${raw} -Ocut.su`), 1, 'it ends inside trace 12000');
});

test('whole traces can be salvaged', () => {
  const { stdout } = ok(['convert', '--salvage', '--format=raw'], npyBytes([6, 4], VALUES.subarray(0, 40)));
  expect(floatsOf(stdout)).toEqual(counting(8));
});

test.each([
  [npyBytes([6, 4], VALUES.subarray(0, 95)), 'it is cut short'],
  [npyBytes(['99999999999', '99999999999', 4], VALUES), 'no file could hold'],
  [npyBytes([3, 4], VALUES, { type: '<c8' }), 'complex numbers'],
  [npyBytes([6, 4], VALUES).subarray(0, 50), 'ends inside its .npy header'],
  [rsfBytes('n1=4 n2=2000000000', VALUES), 'its header is wrong'],
  [rsfBytes('n1=four', VALUES), 'n1 must be a number'],
  [rsfBytes('n1=4 data_format=native_complex', VALUES), 'sfreal'],
  [Buffer.from('n1=4 in="gone.rsf@"'), 'gone.rsf@, which is not there'],
])('damaged array %#', (input, message) => expectError(usp(['convert', '-Ox.su'], input), 1, message));

test('raw values need their length', () => expectError(usp(['convert', '--input-format=raw'], VALUES), 2, '--samples'));

describe('units and the order of the axes', () => {
  const scaled = (trace, byte, scalar = trace.at(71, 'i16')) =>
    scalar < 0 ? trace.at(byte) / -scalar : trace.at(byte) * (scalar || 1);
  const segyOf = (keys) => readSegy(ok(['convert', '--format=segy'], rsfBytes(keys, VALUES)).stdout).traces;
  const scanOf = (bytes, ...flags) => JSON.parse(ok(['scan', '--json', ...flags], bytes).text);

  test.each([
    ['d1=0.00125 unit1=km d2=0.025 unit2=km', 1.25, 25, 'm'],
    ['d1=0.00125 label1="Depth (km)" d2=0.025', 1.25, 25, 'm'],
    ['d1=0.01 unit1=kft d2=0.05 unit2=kft', 10, 50, 'ft'],
    ['d1=5 unit1=m d2=0.025 unit2=km', 5, 25, 'm'],
    ['d1=5 unit1=m d2=100 unit2=ft', 5, 30.48, 'm'],
  ])('%s', (keys, step, spacing, unit) => {
    const segy = ok(['convert', '--format=segy'], rsfBytes(`n1=4 n2=6 ${keys}`, VALUES)).stdout;
    expect(scanOf(segy).axis).toMatchObject({ step, domain: 'depth', unit });
    expect(scaled(readSegy(segy).traces[1], 181)).toBe(spacing);
  });

  test.each([
    ['label2=Offset unit2=km o2=-2.575 d2=0.025', [-2575, -2550]],
    ['label2="half-offset" unit2=m o2=50 d2=25', [100, 150]],
    ['label2="Half Offset" unit2=km o2=0.05 d2=0.025', [100, 150]],
  ])('offsets from %s', (keys, offsets) => {
    const traces = segyOf(`n1=4 d1=0.004 unit1=s n2=6 ${keys}`);
    expect(traces.slice(0, 2).map((trace) => trace.at(37))).toEqual(offsets);
  });

  test('gathers that become RSF name half=n', () => {
    const gather = buildSegy({ traces: 4, header: (n) => ({ 9: 1, 37: 100 + 50 * n }) });
    const { stdout, stderr } = ok(['convert', '--format=rsf'], gather);
    expect(readRsf(stdout).keys).toMatchObject({ o2: 100, d2: 50, label2: 'Offset' });
    expect(stderr).toMatch('half=n');
  });

  test('velocities that do not say km/s, on an axis in km, are not taken to time', () => {
    const model = rsfBytes('n1=4 d1=0.05 unit1=km label1=Depth n2=6 d2=0.01 unit2=km', floatBytes(Array(24).fill(2.5)));
    expectError(usp(['vomit', '-sout', 'time', '-focsv'], model), 1, /look like km\/s/);
  });

  test('velocities in km/s are worked on in m/s, and stay in km/s in an array', () => {
    const keys = 'n1=4 d1=0.01 unit1=km n2=6 d2=0.01 unit2=km label=Velocity unit="km/s"';
    const [model, even] = [VALUES, floatBytes(Array(24).fill(2.5))].map((values) => rsfBytes(keys, values));
    expect(scanOf(ok(['convert', '--format=segy'], model).stdout)).toMatchObject({
      quantity: { unit: 'm/s' },
      amplitude: { min: 1000, max: 24000 },
    });
    // 30 m at 2500 m/s, there and back.
    expect(ok(['vomit', '-sout', 'time', '-focsv'], even).text).toMatch(/,24,2500\n/);
    const stored = { unit: 'km/s', d1: 0.01, unit1: 'km', d2: 0.01, unit2: 'km' };
    expect(readRsf(ok(['convert'], model).stdout)).toMatchObject({ keys: stored, values: counting(24) });
    expect(readRsf(ok(['smooth', '--vertical=20'], even).stdout)).toMatchObject({
      keys: stored,
      values: Array(24).fill(expect.closeTo(2.5, 5)),
    });
    expect(ok(['convert', '--format=raw'], model)).toMatchObject({
      stdout: VALUES,
      stderr: expect.stringMatching('float32 in km/s'),
    });
  });

  test('the axis that says Depth has the samples', () => {
    const layers = floatBytes(Array.from({ length: 120 }, (_, at) => 1500 + 100 * Math.floor(at / 6)));
    const keys = 'n1=6 d1=25 label1=Distance unit1=m n2=20 d2=10 label2=Depth unit2=m';
    const { text, stderr } = ok(['mapextract', '-val1950', '--match=ge', '--format=csv'], rsfBytes(keys, layers));
    const rows = text.trim().split('\n').slice(1);
    expect(rows.map((row) => row.split(',').slice(2).join())).toEqual(counting(6).map((n) => `${25 * (n - 1)},0,50`));
    expect(stderr).toBe('');
    const asStored = scanOf(rsfBytes(keys, layers), '--sample-axis=1');
    expect([asStored.samples, asStored.axis.domain]).toEqual([6, undefined]);
  });

  // The value at (i, j, k) of a (2, 3, 4) array is 12 i + 4 j + k + 1.
  const SIZES = [2, 3, 4];
  const valueAt = ([i, j, k]) => 12 * i + 4 * j + k + 1;
  const indexes = ([size, ...rest]: number[]) =>
    size === undefined ? [[]] : counting(size).flatMap((n) => indexes(rest).map((others) => [n - 1, ...others]));
  test.each([0, 1, 2])('samples along axis %i, however they are stored', (axis) => {
    const expected = indexes([...SIZES.toSpliced(axis, 1), SIZES[axis]]).map(([a, b, sample]) =>
      valueAt([a, b].toSpliced(axis, 0, sample) as [number, number, number]),
    );
    const fortran = floatBytes(indexes(SIZES.toReversed()).map((index) => valueAt(index.toReversed())));
    const raw = ['--input-format=raw', `--samples=${SIZES[axis]}`, `--traces-per-record=${axis === 2 ? 3 : 4}`];
    for (const [bytes, ...flags] of [
      [npyBytes(SIZES, VALUES), `--sample-axis=${axis}`],
      [npyBytes(SIZES, fortran, { fortran: true }), `--sample-axis=${axis - 3}`],
      [rsfBytes('n1=4 n2=3 n3=2', VALUES), `--sample-axis=${3 - axis}`],
      [VALUES, `--sample-axis=${axis}`, ...raw],
    ] as [Buffer, ...string[]][])
      expect(floatsOf(ok(['convert', '--format=raw', ...flags], bytes).stdout)).toEqual(expected);
  });

  test("a model in OpenFWI's order is told of the flag, which is refused where it means nothing", () => {
    const model = npyBytes([1, 1, 4, 6], VALUES);
    expect(ok(['scan'], model).stderr).toMatch('--sample-axis 2');
    expect(scanOf(model, '--sample-axis=2')).toMatchObject({ traces: 6, samples: 4 });
    expectError(usp(['scan', '--sample-axis=4'], model), 2, 'from 0 to 3');
    expectError(usp(['scan', '--sample-axis=1'], CUBE), 2, 'only an array');
  });
});
