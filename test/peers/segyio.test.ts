import { readFileSync, writeFileSync } from 'node:fs';
import { data, describeWithData, ROOT, workspace } from '../support/run';
import { buildSegy, buildUsp, sampleAt } from '../support/traces';

const { ok, sh, path } = workspace();

/** Evaluates a Python expression of `f`, the open file. */
function segyio(open, expression) {
  writeFileSync(
    path('look.py'),
    `import json, numpy, segyio\nf = segyio.${open}\nprint(json.dumps(${expression}, default=lambda x: x.tolist()))`,
  );
  const result = sh('/usr/bin/python3 look.py');
  expect(result.stderr).toBe('');
  return JSON.parse(result.text);
}
const OPEN = {
  sgy: (name) => `open('${name}', ignore_geometry=True)`,
  su: (name) => `su.open('${name}', ignore_geometry=True, endian='little')`,
};

test.each(['sgy', 'su'])('segyio sees the samples and words of our %s', (extension) => {
  const header = (r, t) => ({
    RecNum: r + 1,
    TrcNum: t + 1,
    SoPtNm: 101 + r,
    DphInd: 7 + t,
    DstSgn: -25 * t,
    SrPtXC: 500000 + r,
    ShtDep: 8,
  });
  ok(['convert', `-Oout.${extension}`], buildUsp({ header, interval: 2 }));
  const [samples, words, times] = segyio(
    OPEN[extension](`out.${extension}`),
    '[f.trace.raw[:], [f.header[5][b] for b in (9, 13, 17, 21, 37, 49, 73)], f.samples]',
  );
  expect(samples).toEqual(Array.from({ length: 6 }, (_, n) => Array.from({ length: 5 }, (_, s) => sampleAt(n, s))));
  expect(words).toEqual([2, 3, 102, 9, -50, 8, 500001]);
  expect(times).toEqual([0, 2, 4, 6, 8]);
});

describeWithData('real files', () => {
  const SUM = 'numpy.abs(f.trace.raw[:].astype(float)).sum()';

  test('a USP cube becomes a SEG-Y cube', () => {
    ok(['convert', '-N', data('usp/f3.usp'), '-Of3.sgy']);
    expect(
      segyio("open('f3.sgy')", `[f.ilines[[0, -1]], f.xlines[[0, -1]], ${SUM}, 'convert' in f.text[0].decode()]`),
    ).toEqual([[111, 133], [875, 892], 48166349, true]);
  });

  test.each(['sgy', 'su'])('IBM shots mirrored into %s', (extension) => {
    ok(['miror', '-N', data('segy/viking.sgy'), '-n3', `-Oviking.${extension}`]);
    const original = `segyio.${OPEN.sgy(data('segy/viking.sgy'))}.trace.raw[:][[2, 1, 0, 1, 119, 118]]`;
    expect(
      segyio(
        OPEN[extension](`viking.${extension}`),
        `[f.tracecount, (f.trace.raw[:][[0, 1, 2, 3, 121, 122]] == ${original}).all()]`,
      ),
    ).toEqual([496, true]);
  });
});

describe('every kind of SEG-Y that we write', () => {
  const LOOK = `[f.samples[:2], [[h[189], h[193], h[181] / -h[71] if h[71] < 0 else h[181] * (h[71] or 1)] for h in f.header[:2]],
    len(set(f.attributes(71)[:]))]`;
  const header = (n) => ({
    71: -10,
    109: 100,
    181: 4560005 + 125 * (n % 3),
    189: 10 + Math.floor(n / 3),
    193: 20 + (n % 3),
  });
  const CELLS = [
    [10, 20, 456000.5],
    [10, 21, 456013],
  ];
  beforeAll(() =>
    writeFileSync(path('in.sgy'), buildSegy({ samples: 8, header, binary: { 3221: 9 }, value: (_, s) => 1500 + s })),
  );

  test.each([
    ['convert -Nin.sgy -Oo.sgy', [100, 104], CELLS],
    ['convert -Nin.sgy --byte-order little | usp convert --byte-order big -Oo.sgy', [100, 104], CELLS],
    [
      'convert -Nin.sgy --format usp | usp convert -Oo.sgy',
      [100, 104],
      [
        [10, 20, 456001],
        [10, 21, 456013],
      ],
    ],
    [
      'convert -Nin.sgy --format su | usp convert -Oo.sgy',
      [100, 104],
      [
        [10, 20, 0],
        [10, 21, 0],
      ],
    ],
    ['miror -Nin.sgy -n2 -Oo.sgy', [100, 104], CELLS.toReversed()],
    ['gentrp -Nin.sgy -s2 -Oo.sgy', [100, 102], CELLS],
    ['splitr -T -Nin.sgy -Oa.sgy -Oo.sgy', [116, 120], CELLS],
    ['splitr -Nin.sgy -Oa.sgy -Ob.sgy && usp gather a.sgy b.sgy -Oo.sgy', [100, 104], CELLS],
    ['vomit -Nin.sgy -vin rms -vout avg -Oo.sgy', [100, 104], CELLS],
  ])('%s', (line, times, cells) => {
    expect(sh(`usp ${line}`).status).toBe(0);
    expect(segyio(OPEN.sgy('o.sgy'), LOOK)).toEqual([times, cells, 1]);
  });

  test('a gridded cube', () => {
    const ties = '--tie 101,201,1000.5,0 --tie 101,202,1013,0 --tie 102,201,1000.5,25';
    expect(sh(`usp vi3d -N${ROOT}/samples/picks.tdfn -e100 -dt20 ${ties} -Oo.sgy`).status).toBe(0);
    expect(segyio("open('o.sgy')", LOOK)).toEqual([
      [0, 20],
      [
        [101, 201, 1000.5],
        [101, 202, 1013],
      ],
      1,
    ]);
  });

  test('a model', () => {
    writeFileSync(path('grid.cards'), readFileSync(`${ROOT}/samples/salt.cards`));
    ok(['mxcvel', `-M${ROOT}/samples/salt.mxc`, '-Cgrid.cards', '-Um', '-Oo.sgy']);
    const [, , dx, , , dz] = readFileSync(path('grid.cards'), 'utf8')
      .match(/^ *[\d.]+ +\d.*$/m)[0]
      .trim()
      .split(/ +/)
      .map(Number);
    expect(segyio(OPEN.sgy('o.sgy'), LOOK)).toEqual([
      [0, dz],
      [
        [0, 0, 0],
        [0, 0, dx],
      ],
      1,
    ]);
  });

  test('marine shots', () => {
    const flags = '-metric -recint12.5 -srcint25 -dist1 100 -dist2 125 --coords'.split(' ');
    ok(['maip2', ...flags, '-Oo.sgy'], buildSegy());
    const offsets = '[abs(h[81] - h[73]) / -h[71] for h in f.header[:3]]';
    expect(segyio(OPEN.sgy('o.sgy'), `[f.samples[:2], ${offsets}, len(set(f.attributes(71)[:]))]`)).toEqual([
      [0, 4],
      [100, 112.5, 125],
      1,
    ]);
  });
});
