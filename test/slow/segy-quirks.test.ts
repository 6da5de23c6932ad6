import { readFileSync, writeFileSync } from 'node:fs';
import { expectError, workspace } from '../support/run';
import { buildSegy, buildSu, put, readSegy, readSu, readUsp, sampleAt } from '../support/traces';

const { ok, usp, path } = workspace();

const convert = (input, format, ...args) => ok(['convert', '--format', format, ...args], input);
const toUsp = (input, ...args) => readUsp(convert(input, 'usp', ...args).stdout);
const scan = (input, ...args) => JSON.parse(ok(['scan', '--json', ...args], input).text);
const expected = (traces, samples) =>
  Array.from({ length: traces }, (_, n) => Array.from({ length: samples }, (_, s) => sampleAt(n, s)));
const samplesOf = ({ traces }) => traces.map(({ samples }) => samples);
const shots = (extra) => (n) => ({ 9: Math.floor(n / 3) + 1, 13: (n % 3) + 1, ...extra });

describe.each([false, true])('little-endian: %s', (little) => {
  test.each([1, 2, 3, 5, 6])('sample code %i', (format) => {
    expect(samplesOf(toUsp(buildSegy({ format, little })))).toEqual(expected(6, 5));
  });

  test('60,000 samples at 40,000 µs', () => {
    for (const build of [buildSegy, buildSu]) {
      expect(scan(build({ little, traces: 3, samples: 60000, interval: 40000 }))).toMatchObject({
        samples: 60000,
        interval: 40,
        traces: 3,
      });
    }
  });

  test("revision 2's long sample count, interval and extra trace headers", () => {
    const binary = { 3501: 2, 3221: 0, 3269: 70000, 3273: 62.5, 3507: 1, 3297: 0x01020304 };
    const input = buildSegy({ little, traces: 3, samples: 70000, extraHeaders: 1, binary, header: shots({ 115: 0 }) });
    const out = toUsp(input);
    expect(samplesOf(out)).toEqual(expected(3, 70000));
    expect(out.line).toMatchObject({ SmpFlt: 62.5, UnitSc: Math.fround(1e-6) });
    expect(convert(input, 'segy').stdout.subarray(3200).equals(input.subarray(3200))).toBe(true);
    const back = readSegy(convert(convert(input, 'usp').stdout, 'segy').stdout);
    expect([back.at(3501), back.at(3269), back.at(3273)]).toEqual([2, 70000, 62.5]);
    expectError(usp(['convert', '--format', 'su'], input), 1, 'SU holds at most 65535');
  });
});

test("junk in an older file's revision 2 words and text header count is ignored", () => {
  const binary = { 3501: 1, 3269: 123456, 3273: 7, 3505: 2, 3507: 3, 3517: 99, 3525: 7777, 3529: 1 };
  expect(scan(buildSegy({ binary }))).toMatchObject({ traces: 6, samples: 5, interval: 4 });
});

test('a revision 2 trailer is not read as traces, and is kept', () => {
  const input = Buffer.concat([buildSegy({ binary: { 3501: 2, 3529: 1 } }), Buffer.alloc(3200, 'trailer ')]);
  expect(scan(input).traces).toBe(6);
  expect(convert(input, 'segy').stdout.subarray(3200)).toEqual(input.subarray(3200));
});

test.each([
  ['the binary header', { binary: { 3221: 750 } }, 'binary header claims 750'],
  ['the binary header, as 0', { binary: { 3221: 0 } }, 'binary header claims 0'],
  ['the trace headers', { header: shots({ 115: 750 }) }, 'trace headers claim 750'],
  // 240 + 4 × 70 is twice 240 + 4 × 5, so this count fills the file too.
  ['the binary header, by a whole multiple', { binary: { 3221: 70 } }, 'binary header claims 70'],
])('a sample count that is wrong in %s', (_, options, warning) => {
  const result = convert(buildSegy(options), 'usp');
  expect(samplesOf(readUsp(result.stdout))).toEqual(expected(6, 5));
  expect(result.stderr).toContain(warning);
});

test('one trace header with a wrong count is no change of length', () => {
  const result = convert(buildSegy({ header: (n) => shots(n === 2 ? { 115: 9 } : {})(n) }), 'usp');
  expect(samplesOf(readUsp(result.stdout))).toEqual(expected(6, 5));
  expect(result.stderr).toContain('wrong sample count');
});

test('an interval of 0 in either header, or both', () => {
  expect(scan(buildSegy({ binary: { 3217: 0 } })).interval).toBe(4);
  expect(scan(buildSegy({ header: shots({ 117: 0 }) })).interval).toBe(4);
  const none = buildSegy({ interval: 0 });
  expect(ok(['miror', '-n2'], none).stderr).toBe('');
  const fixed = readSegy(convert(none, 'segy', '--interval', '2').stdout);
  expect([fixed.at(3217), fixed.traces[5].at(117)]).toEqual([2000, 2000]);
});

describe('IEEE samples labelled IBM', () => {
  const wave = (n, s) => Math.fround(900 * Math.sin(0.37 * s + n) * Math.exp(-s / 90));
  test('are warned of, and read rightly with the override', () => {
    const input = buildSegy({ samples: 300, value: wave, binary: { 3225: 1 } });
    expect(usp(['scan'], input).stderr).toContain('--sample-format ieee');
    const fixed = readSegy(convert(input, 'segy', '--sample-format', 'ieee').stdout);
    expect([fixed.at(3225), fixed.traces[2].samples[7]]).toEqual([5, wave(2, 7)]);
  });

  test('are not suspected in true IBM with unnormalised words', () => {
    const input = buildSegy({ samples: 300, format: 1, value: wave });
    // 1 with a leading zero digit.
    for (let s = 0; s < 300; s += 3) input.writeUInt32BE(0x42010000 + 256 * s, 3840 + 4 * s);
    const result = convert(input, 'su');
    expect(result.stderr).toBe('');
    expect(readSu(result.stdout)[0].samples[0]).toBe(1);
  });
});

describe('cubes', () => {
  const cube = (cells, bytes = [189, 193]) =>
    buildSegy({ traces: cells.length, header: (n) => ({ [bytes[0]]: cells[n][0], [bytes[1]]: cells[n][1] }) });
  const grid = (lines, crossLines) => lines.flatMap((line) => crossLines.map((crossLine) => [line, crossLine]));
  const cellsOf = ({ traces }) =>
    traces.map(({ words }) => [words.LinInd, words.DphInd, ...(words.StaCor ? ['dead'] : [])].join());

  test('line numbers at other bytes', () => {
    const cells = grid([5, 6], [1, 2, 3]);
    const out = toUsp(cube(cells, [221, 17]), '--map', 'LinInd=221', '--map', 'dphind=17:i32');
    expect([cellsOf(out), out.line.NumTrc]).toEqual([cells.map(String), 3]);
    expectError(usp(['scan', '--map', 'LinIdn=9'], cube(cells)), 2, 'Did you mean LinInd');
    expectError(usp(['scan', '--map', 'LinInd=239:i32'], cube(cells)), 2, 'inside the 240-byte');
  });

  test('189 and 193 all zero', () => {
    expect(scan(cube(grid([5, 6], [1, 2, 3]), [9, 21]))).toMatchObject({
      records: 2,
      recordRule: 'runs of field record (byte 9)',
    });
  });

  test('lines that run downward and step unevenly, with a missing cell', () => {
    const out = toUsp(cube(grid([9, 5, 4], [30, 20, 15]).toSpliced(3, 1)));
    expect(cellsOf(out)).toEqual(['9,30', '9,20', '9,15', '5,30,dead', '5,20', '5,15', '4,30', '4,20', '4,15']);
    expect(out.traces.map(({ samples }) => samples[0])).toEqual([1000, 2000, 3000, 0, 4000, 5000, 6000, 7000, 8000]);
  });

  test('sorted by cross-line', () => {
    const out = toUsp(
      cube([
        [1, 7],
        [2, 7],
        [3, 7],
        [1, 8],
        [3, 8],
      ]),
    );
    expect(cellsOf(out)).toEqual(['1,7', '2,7', '3,7', '1,8', '2,8,dead', '3,8']);
  });

  test('lines of equal length that are shifted, or shot back and forth', () => {
    expect(
      cellsOf(
        toUsp(
          cube([
            [1, 1],
            [1, 2],
            [2, 2],
            [2, 3],
          ]),
        ),
      ),
    ).toEqual(['1,1', '1,2', '1,3,dead', '2,1,dead', '2,2', '2,3']);
    const serpentine = toUsp(
      cube([
        [1, 1],
        [1, 2],
        [1, 3],
        [2, 3],
        [2, 2],
        [2, 1],
      ]),
    );
    expect(serpentine.traces.map(({ samples }) => samples[0])).toEqual([1000, 2000, 3000, 6000, 5000, 4000]);
  });

  test('a duplicate cell is kept and reported', () => {
    const result = convert(
      cube([
        [1, 1],
        [1, 2],
        [1, 2],
        [1, 3],
        [2, 1],
        [2, 2],
        [2, 3],
      ]),
      'usp',
    );
    expect(cellsOf(readUsp(result.stdout))).toEqual(['1,1', '1,2', '1,2', '1,3', '2,1', '2,2', '2,2,dead', '2,3']);
    expect(result.stderr).toContain('duplicate cells');
  });

  test('SU keeps a cube in bytes 9 and 21', () => {
    const su = convert(cube(grid([5, 6], [1, 2, 3])), 'su').stdout;
    expect(readSu(su).map((trace) => [trace.at(9), trace.at(21)])).toEqual(grid([5, 6], [1, 2, 3]));
    expect(readSegy(convert(su, 'segy').stdout).traces.map((trace) => [trace.at(189), trace.at(193)])).toEqual(
      grid([5, 6], [1, 2, 3]),
    );
  });

  test('lines longer than the traces that are judged first', () => {
    writeFileSync(
      path('long.sgy'),
      buildSegy({ traces: 15000, samples: 1, header: (n) => ({ 189: 1 + Math.floor(n / 5000), 193: 1 + (n % 5000) }) }),
    );
    expect(scan(undefined, '-Nlong.sgy')).toMatchObject({ records: 3, tracesPerRecord: { min: 5000, max: 5000 } });
  });
});

test('scalars apply trace by trace, and junk is read as 1', () => {
  const scalars = [-100, 10, 0, 1, -10, 2056];
  const result = convert(buildSegy({ header: (n) => shots({ 71: scalars[n], 73: 12345 })(n) }), 'usp');
  expect(readUsp(result.stdout).traces.map(({ words }) => words.SrPtXC)).toEqual([
    123, 123450, 12345, 12345, 1235, 12345,
  ]);
  expect(result.stderr).toMatch(/scalar at byte 71 is 2056[^]*rounded: SrPtXC/);
});

test('--record-key and --traces-per-record overrule the records', () => {
  const input = buildSegy({
    traces: 12,
    header: (n) => ({ 9: 1 + Math.floor(n / 6), 21: 1 + Math.floor(n / 2), 37: n }),
  });
  const records = (...args) => scan(input, ...args).records;
  expect([
    records(),
    records('--record-key', 'cdp'),
    records('--record-key', '21'),
    records('--traces-per-record', '4'),
  ]).toEqual([2, 6, 6, 3]);
});

describe('more than 16 bits', () => {
  test('an identifier stops the run, unless it may wrap', () => {
    const input = buildSegy({ header: (n) => shots({ 21: 32765 + n, 37: n })(n) });
    expectError(
      usp(['convert', '--format', 'usp'], input),
      1,
      'DphInd is 32768 at trace 4',
      '--format segy',
      '--overflow wrap',
    );
    expect(toUsp(input, '--overflow', 'wrap').traces.map(({ words }) => words.DphInd)).toEqual([
      32765, 32766, 32767, -32768, -32767, -32766,
    ]);
  });

  test('any other word is stored as 0, with a warning', () => {
    const result = convert(buildSegy({ header: shots({ 61: 40000 }) }), 'usp');
    expect(readUsp(result.stdout).traces[0].words.WDepDP).toBe(0);
    expect(result.stderr.match(/WDepDP is 40000.*stored as 0/g)).toHaveLength(1);
  });

  test.each([
    ['traces in a record', [], { NumRec: 1, NumTrc: 70000 }, 'TrcNum'],
    ['records', ['--traces-per-record=2'], { NumRec: 35000, NumTrc: 2 }, 'RecNum'],
  ])('%s wrap only in the trace header', (_, args, counts, word) => {
    writeFileSync(path('many.su'), buildSu({ traces: 70000, samples: 1, header: () => ({}) }));
    const { stderr } = ok(['convert', '-Nmany.su', '-Omany.usp', ...args]);
    const bytes = readFileSync(path('many.usp'));
    expect({ NumTrc: bytes.readInt32BE(52), NumRec: bytes.readInt32BE(56) }).toEqual(counts);
    expect(stderr).toMatch(new RegExp(`${word} is 32768.*wrap around`));
    expect(scan(undefined, '-Nmany.usp').records).toBe(counts.NumRec);
  });
});

test('words with no place are named in one warning', () => {
  const { stderr } = convert(buildSegy({ header: shots({ 157: 1994, 113: 48 }) }), 'usp');
  expect(stderr).toBe('usp convert: warning: usp output has no place for mute (byte 113), year (byte 157)\n');
});

test('a change of byte order swaps every field', () => {
  const options = {
    header: shots({ 71: -10, 73: 5551, 157: 1994, 197: 12, 203: 3 }),
    format: 3,
    binary: { 3205: 77, 3255: 1 },
  };
  const out = convert(buildSegy(options), 'segy', '--byte-order', 'little').stdout;
  expect(out.subarray(3200)).toEqual(buildSegy({ ...options, little: true }).subarray(3200));
});

test('NaN and infinity pass through samples bit for bit', () => {
  const input = buildSegy({ samples: 9 });
  [0x7fa00001, 0xff800000, 0x7f800000].forEach((bits, s) => put(input, 3840 + 4 * s, 'i32', bits | 0));
  const back = convert(convert(convert(input, 'usp').stdout, 'su').stdout, 'segy').stdout;
  expect(back.subarray(3840, 3876)).toEqual(input.subarray(3840, 3876));
  expect(scan(input).amplitude.notFinite).toBe(3);
});
