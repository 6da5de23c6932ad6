// Every writer of traces against its reader, as far as the format has room.
import { writeFileSync } from 'node:fs';
import { expectError, workspace } from '../support/run';
import { buildSegy } from '../support/traces';

const { ok, usp, scan, path } = workspace();
const range = (count) => Array.from({ length: count }, (_, n) => n);
const placeOf = (il, xl) => [456000 + 15 * xl - 40 * il, 6780000 + 20 * xl + 30 * il];
const CELLS = range(3).flatMap((il) => range(4).map((xl) => [il, xl]));

describe.each([
  ['time', 'rms', 'm', 2.5],
  ['depth', 'int', 'm', 12.5],
  ['depth', 'avg', 'ft', 50],
])('%s, %s velocities, in %s', (domain, type, unit, step) => {
  const name = `${domain}-${unit}`;
  const heading = `inline,crossline,x,y,${domain} (${domain === 'time' ? 'ms' : unit}),v${type} (${unit}/s)`;
  const rows = CELLS.flatMap(([il, xl]) =>
    [0, 200].map((z) => [101 + il, 51 + xl, ...placeOf(il, xl), z, 5000 + 10 * il + xl].join()),
  );
  const axis = { count: 100 / step + 1, start: 0, step };
  const meaning = {
    axis: { ...axis, domain, unit: domain === 'time' ? 'ms' : unit },
    quantity: { kind: 'velocity', type, unit: `${unit}/s` },
    lengthUnit: unit,
    crs: 'EPSG:23031',
  };
  const placesIn = (file) =>
    ok(['mapextract', `-N${file}`, '-val1', '--match=ge', '--format=csv'])
      .text.trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split(',').slice(0, 4).map(Number));
  beforeAll(() => writeFileSync(path(`${name}.csv`), [heading, ...rows, ''].join('\n')));

  test.each(['usp', 'sgy', 'rsf', 'su'])('as .%s, directly and by way of USP', (extension) => {
    const [direct, converted] = [`${name}.${extension}`, `${name}-converted.${extension}`];
    const flags = ['--kernel=linear', '--crs=EPSG:23031', `-e${100 + step}`, `-dt${step}`];
    ok(['vi3d', `-N${name}.csv`, `-O${direct}`, ...flags]);
    ok(['convert', `-N${name}.usp`, `-O${converted}`]);
    for (const file of [direct, converted]) {
      const found = scan(file);
      // SU has no line header, and so says only how it is sampled, and that depths are depths.
      expect(found).toMatchObject(
        extension !== 'su' ? meaning : { axis: domain === 'time' ? axis : { ...axis, domain } },
      );
      expect(placesIn(file)).toEqual(CELLS.map(([il, xl]) => [101 + il, 51 + xl, ...placeOf(il, xl)]));
    }
  });
});

describe('gathers with a delay', () => {
  const header = (n) => ({ 9: 1 + Math.floor(n / 3), 13: 1 + (n % 3), 37: -100 - 25 * (n % 3), 109: 120 });
  const gathers = buildSegy({ traces: 6, samples: 4, value: (n, j) => 4 * n + j, header });
  const back = (format, ...flags) =>
    JSON.parse(
      ok(['scan', '--json', '--values=0', ...flags], ok(['convert', `--format=${format}`], gathers).stdout).text,
    );

  test.each(['usp', 'segy', 'su', 'rsf'])('as %s', (format) => {
    expect(back(format)).toMatchObject({
      records: 2,
      axis: { count: 4, start: 120, step: 4 },
      words: { DstSgn: { min: -150, max: -100 } },
      amplitude: { sumOfAbsolutes: 276 },
    });
  });

  test.each([['npy'], ['raw', '--input-format=raw', '--samples=4', '--traces-per-record=3']])('as %s', (...args) => {
    expect(back(...(args as [string]))).toMatchObject({ records: 2, samples: 4, amplitude: { sumOfAbsolutes: 276 } });
  });
});

describe('a stack from Seismic Unix', () => {
  /** Each trace has the field record and channel of some trace of its gather. */
  function su(count, words: (n) => { record: number; channel: number; cdp: number; fold?: number }) {
    const bytes = Buffer.alloc(count * 256);
    for (const n of range(count)) {
      const { record, channel, cdp, fold = 0 } = words(n);
      [record, channel, 0, cdp].forEach((value, nth) => bytes.writeInt32LE(value, 256 * n + 8 + 4 * nth));
      for (const [at, value] of [
        [28, 1],
        [32, fold],
        [114, 4],
        [116, 4000],
      ])
        bytes.writeInt16LE(value, 256 * n + at);
    }
    return bytes;
  }

  test.each([
    [12, (n) => ({ record: 1 + Math.floor(n / 3), channel: 1 + (n % 3), cdp: 101 + n })],
    [60, (n) => ({ record: Math.max(1, (n - 40) >> 1), channel: 48 - (n % 2), cdp: 160 - n, fold: 6 })],
    [700, (n) => ({ record: Math.max(1, n - 600), channel: 640, cdp: 101 + n, fold: 6 })],
  ])('of %i CDPs is a 2D line, from a file, a pipe and SEG-Y', (count, words) => {
    writeFileSync(path('stack.su'), su(count, words));
    ok(['convert', '-Nstack.su', '-Ofile.usp']);
    ok(['convert', '-Opipe.usp'], su(count, words));
    for (const file of ['file.usp', 'pipe.usp']) {
      const found = scan(file);
      expect(found).toMatchObject({ records: 1, traces: count, deadTraces: 0 });
      expect([found.words.LinInd, found.words.DphInd]).toEqual([undefined, { min: 101, max: 100 + count }]);
    }
    ok(['convert', '-Osegy.usp'], ok(['convert', '-Nstack.su', '--format=segy']).stdout);
    expect(scan('segy.usp')).toMatchObject({ traces: count, deadTraces: 0 });
  });

  test('a cube of long in-lines is still a cube', () => {
    writeFileSync(
      path('cube.su'),
      su(1800, (n) => ({ record: 5 + Math.floor(n / 600), channel: 0, cdp: 1 + (n % 600) })),
    );
    expect(scan('cube.su').grid).toMatchObject({ li: { first: 5, count: 3 }, di: { first: 1, count: 600 } });
  });
});

describe('what convert does not do', () => {
  const shots = buildSegy({
    traces: 9,
    header: (n) => ({ 9: 1 + Math.floor(n / 3), 21: 1 + Math.floor(n / 3) + (n % 3) }),
  });

  test('a record key is no sort', () => {
    const stderrWith = (key) => ok(['convert', `--record-key=${key}`], shots).stderr;
    expect(stderrWith('cdp')).toMatch(/--record-key is no sort.*usp sort --by cdp,offset/);
    expect(stderrWith('fldr')).toBe('');
  });

  test('a range of records is left to window', () => {
    const result = usp(['convert', '-rs2'], shots);
    expectError(result, 2, 'usp window --records');
    expect(result.stderr).not.toMatch('--crs');
  });
});

test('advice on a second input does not name flags that would go to the first', () => {
  writeFileSync(path('cut.sgy'), buildSegy().subarray(0, -3));
  expectError(usp(['depth', '--velocity=cut.sgy'], buildSegy()), 1, /--salvage.*in a run of usp convert/);
});
