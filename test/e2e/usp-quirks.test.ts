import { readFileSync, writeFileSync } from 'node:fs';
import { workspace } from '../support/run';
import { buildSegy, buildUsp, readSegy, readSu, readUsp, sampleAt } from '../support/traces';

const { ok, sh, path } = workspace();
const convert = (input, format, ...args) => ok(['convert', '--format', format, ...args], input);
const SAMPLES = Array.from({ length: 6 }, (_, n) => Array.from({ length: 5 }, (_, s) => sampleAt(n, s)));

describe.each([false, true])('little-endian: %s', (little) => {
  test.each([
    ['no length words', { counts: false, history: ['old', ' -x'] }],
    ['no length words and no history', { counts: false, line: { HlhByt: 0 } }],
    ['no length words and a padded line header', { counts: false, headerPadding: 20 }],
    ['no length words and padded traces', { counts: false, padding: 4 }],
    ['padding', { padding: 12, headerPadding: 3000, history: ['old'] }],
    ['int16 samples', { format: 1 }],
    ['int32 samples', { format: 2 }],
    ['no history', { line: { HlhByt: 0 } }],
    ['a NumRec of 0', { line: { NumRec: 0 } }],
  ])('%s', (_, options) => {
    const input = buildUsp({ ...options, little });
    for (const bytes of [input, convert(input, 'usp').stdout]) {
      const traces = readSu(convert(bytes, 'su').stdout);
      expect(traces.map(({ samples }) => samples)).toEqual(SAMPLES);
      expect(traces.map((trace) => trace.at(9))).toEqual([1, 1, 1, 2, 2, 2]);
    }
  });
});

test('a file is big-endian and a pipe in the order of the machine, unless --byte-order says otherwise', () => {
  writeFileSync(path('in.usp'), buildUsp({ little: true, line: { HrzNul: -99999, UnitSc: 0.001 } }));
  sh('usp convert -Nin.usp > a; usp convert -Nin.usp | cat > b; usp convert -Nin.usp --byte-order big | cat > c');
  const files = ['a', 'b', 'c'].map((name) => readUsp(readFileSync(path(name))));
  expect(files.map(({ little, line }) => [little, line.HrzNul])).toEqual([
    [false, -99999],
    [true, -99999],
    [false, -99999],
  ]);
});

test('a fractional interval is in microseconds', () => {
  const { line } = readUsp(convert(buildSegy({ interval: 250, header: () => ({ 109: 100 }) }), 'usp').stdout);
  expect(line).toMatchObject({ SmpInt: 250, UnitSc: Math.fround(1e-6), TmMsFS: 100000 });
});

test('line header words, indexes and history survive SEG-Y', () => {
  const line = {
    Dz1000: 12500,
    WatVel: 1480,
    ILClIn: 12.5,
    CDPFld: 60,
    UnitFl: 1,
    MnTrSt: -7,
    TmMsFS: 0.25,
    HrzNul: -1e37,
  };
  const words = {
    RecInd: 77,
    SrcLoc: 1234,
    DphInd: 9,
    SoPtNm: 101,
    CabDep: 8,
    WDepDP: 90,
    SrPtXC: 123456,
    InStUn: 3,
    RcStUn: 4,
  };
  const header = (r, t) => ({ ...words, RecNum: r + 1, TrcNum: t + 1, DstSgn: -100 * t, StaCor: t === 1 ? 30000 : 0 });
  const segy = convert(
    buildUsp({ line, header, history: ['filt', ' -f5 -f60', 'FLDH ', 'FLDH M/V  X'] }),
    'segy',
  ).stdout;
  const { text, traces, at } = readSegy(segy);
  expect(text).toContain('Dz1000=12500');
  expect([at(3227), at(3255), at(3213), at(3501), at(3505)]).toEqual([60, 1, 3, 1, 0]);
  // The start of 0.25 ms needs a time scalar, which the statics share.
  expect([1, 9, 13, 17, 21, 29, 37, 41, 61, 99, 101, 109, 215, 233, 237].map((byte) => traces[4].at(byte))).toEqual([
    5, 2, 2, 101, 9, 2, -100, -8, 90, 300, 400, 25, -100, 77, 1234,
  ]);

  const back = readUsp(convert(segy, 'usp').stdout);
  expect(back.line).toMatchObject({ ...line, HrzNul: Math.fround(-1e37), NumTrc: 3, NumRec: 2 });
  expect(back.traces[4].words).toMatchObject({ ...header(1, 1), DstUsg: 100 });
  expect(back.history.slice(0, 5)).toEqual(['filt', ' -f5 -f60', 'FLDH ', 'FLDH M/V  X', 'convert']);
});

test('records of one trace survive SEG-Y', () => {
  const back = readUsp(convert(convert(buildUsp({ records: 4, traces: 1 }), 'segy').stdout, 'usp').stdout);
  expect(back.line).toMatchObject({ NumRec: 4, NumTrc: 1 });
});

test("bytes 233 and 237 of another program's SEG-Y are not read as indexes", () => {
  const result = convert(buildSegy({ header: () => ({ 233: 7 }) }), 'usp');
  expect(readUsp(result.stdout).traces[0].words.RecInd).toBe(0);
  expect(
    readUsp(convert(buildSegy({ header: () => ({ 233: 7 }) }), 'usp', '--map', 'RecInd=233').stdout).traces[0].words
      .RecInd,
  ).toBe(7);
});

test('the history stays under 19,000 bytes, and keeps what miror -R needs', () => {
  const history = ['miror', ' -n2', ...Array.from({ length: 230 }, (_, n) => `step${n}`.padEnd(78, '.'))];
  const result = convert(buildUsp({ history, traces: 5 }), 'usp');
  const out = readUsp(result.stdout);
  expect(out.lineBytes.length).toBeLessThan(19000);
  expect(result.stderr).toContain('oldest');
  expect(out.history.at(-3)).toMatch(/^step229/);
  expect(readUsp(ok(['miror', '-R'], result.stdout).stdout).line.NumTrc).toBe(3);
});

test('a long file name that is not ASCII stays text in the history', () => {
  const name = `Ål -R '${'x'.repeat(90)}.usp`;
  writeFileSync(path(name), buildUsp({ traces: 5 }));
  const padded = ok(['miror', '-N', name, '-n2']).stdout;
  for (const entry of readUsp(padded).history.slice(1)) expect(entry).toMatch(/^ [ -~]{1,79}$/);
  const restored = ok(['miror', '-R', '--format', 'usp'], convert(padded, 'segy').stdout).stdout;
  expect(readUsp(restored).line.NumTrc).toBe(5);
});
