import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { cardText, mxcText, ownerOf, rectangle, type Outline } from '../support/models';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { buildSegy, buildUsp, readSegy, readSu, readUsp } from '../support/traces';

const { usp, ok, sh, path } = workspace();
const write = (name, content) => writeFileSync(path(name), content);
const load = (name) => readUsp(readFileSync(path(name)));
const samplesOf = (file) => file.traces.map(({ samples }) => samples);
const table = (nx, nz, value) =>
  Array.from({ length: nx }, (_, i) => Array.from({ length: nz }, (_, j) => value(i, j)));

function build(model, cards, ...args) {
  write('m.mxc', mxcText(model));
  const result = ok(['mxcvel', '-Mm.mxc', `-mxcvel.crd${cards}`, ...args]);
  const file = readUsp(result.stdout);
  return { ...file, samples: samplesOf(file), stderr: result.stderr };
}

const BORDERS = [0, 9000, 0, 3000];
// A cap that overhangs its stem.
const SALT: Outline = [
  [3000, 1200],
  [4500, 600],
  [6000, 1200],
  [5100, 1500],
  [5100, 2700],
  [3900, 2700],
  [3900, 1500],
];
const DOME = [rectangle(0, 0, 9000, 300), rectangle(0, 300, 9000, 3000), SALT];

describe("the manual's synopsis in sh", () => {
  // Indented as the manual prints it; sh removes the backslash and newline after the opening quote.
  const job = `     mxcvel() { usp mxcvel "$@"; }
     mxcvel -Osalt.usp -Msalt.mxc -F0 -Um \\
     -mxcvel.crd"\\
         STARTX    NXGRID    DXGRID    STARTZ    NZGRID    DZGRID      VMAX
              0       181        50         0       121        25         0
     VELO  3     X1     Z1     V1     X2     Z2     V2     X3     Z3     V3
           1                 1500
           2      0    3001800.00      0   3000   3150   9000    300   1800
           3      0      0   4478
     "
     #...|....1....|....2....|....3....|....4....|....5....|....6....|....7
`;
  beforeAll(() => {
    write('salt.mxc', mxcText({ borders: BORDERS, regions: DOME, tag: ' HDR' }));
    expect(sh(job, 'sh')).toMatchObject({ status: 0, stderr: '' });
  });

  test('builds the salt dome, sample for sample', () => {
    const expected = table(
      181,
      121,
      (i, j) => [1500, 1800 + 0.5 * (25 * j - 300), 4478][ownerOf(DOME, 50 * i, 25 * j, BORDERS)],
    );
    expect(samplesOf(load('salt.usp'))).toEqual(expected);
  });

  test('sets the headers, and keeps the history short', () => {
    const { line, traces, history } = load('salt.usp');
    expect(line).toMatchObject({
      NumRec: 1,
      NumTrc: 181,
      NumSmp: 121,
      SmpInt: 25,
      Dx1000: 50000,
      Dz1000: 25000,
      UnitFl: 1,
      MinVel: 1500,
      MaxVel: 4478,
      TmMsFS: 0,
      VelTyp: 2,
    });
    expect(traces[180].words).toMatchObject({ RecNum: 1, TrcNum: 181, DphInd: 181, CDPBCX: 9000 });
    expect(history.join('')).toMatch(
      /^mxcvel -Osalt.usp -Msalt.mxc -mxcvel.crd'grid=0,181,50,0,121,25,0; 3 regions, digest \w{12}' -F0 -Um$/,
    );
  });

  test('gives the same traces without the indentation', () => {
    expect(sh(job.replace(/^ {5}/gm, '').replace('salt.usp', 'flush.usp'), 'sh').status).toBe(0);
    expect(load('flush.usp').traceBytes.equals(load('salt.usp').traceBytes)).toBe(true);
  });

  test('mapextract finds the top and the base of the salt', () => {
    const map = (direction) =>
      samplesOf(readUsp(ok(['mapextract', '-Nsalt.usp', '-val4478', '-emask-1', '-dir', direction]).stdout))[0];
    const [top, base] = [map('fwd'), map('rev')];
    // At x = 2950, 3750 (under the overhang), 4500 and 6000. A sample on the base is already below the salt.
    expect([59, 75, 90, 120].map((i) => top[i])).toEqual([-1, 900, 600, -1]);
    expect([59, 75, 90, 120].map((i) => base[i])).toEqual([-1, 1425, 2675, -1]);
  });
});

describeWithData('the salt over Marmousi', () => {
  test('changes the salt alone, from a file or a pipe', () => {
    const marmousi = readUsp(readFileSync(data('usp/marmousi.usp')));
    write('dome.mxc', mxcText({ borders: BORDERS, regions: DOME }));
    write('dome.cards', cardText([0, 384, 24, 0, 122, 24, 0], [[3, 0, 0, 4478]]));
    const args = ['mxcvel', '-Mdome.mxc', '-Cdome.cards', '-Um'];
    const result = ok([...args, '-N', data('usp/marmousi.usp')]);
    const expected = table(384, 122, (i, j) =>
      ownerOf([SALT], 24 * i, 24 * j, BORDERS) === 0 ? 4478 : marmousi.traces[i].samples[j],
    );
    const output = readUsp(result.stdout);
    expect(result.stderr).toBe('');
    expect(samplesOf(output)).toEqual(expected);
    expect(output.history.slice(0, marmousi.history.length)).toEqual(marmousi.history);
    expect(samplesOf(readUsp(ok([...args, '-N-'], readFileSync(data('usp/marmousi.usp'))).stdout))).toEqual(expected);
  });

  test('a cube is no backdrop', () => {
    for (const cube of ['usp/f3.usp', 'segy/volve-velocity.sgy'])
      expectError(usp(['mxcvel', '-Mdome.mxc', '-Cdome.cards', '-N', data(cube)]), 1, 'must be one line');
  });
});

const WHOLE = { regions: [rectangle(0, 0, 1000, 500)] };

describe('the grid', () => {
  test('extends the borders, clips, and is in feet by default', () => {
    const { samples, line, traces } = build(
      WHOLE,
      cardText([-500, 5, 500, -250, 5, 250, 2400], [[1, 0, 0, 1000, 0, 500, 2000, 1000, 0, 1500]]),
    );
    const [left, middle, right] = [
      [1000, 1000, 1500, 2000, 2000],
      [1250, 1250, 1750, 2250, 2250],
      [1500, 1500, 2000, 2400, 2400],
    ];
    expect(samples).toEqual([left, left, middle, right, right]);
    expect(line).toMatchObject({ UnitFl: 0, TmMsFS: -250, MinVel: 1000, MaxVel: 2400 });
    expect(traces.map(({ words }) => words.CDPBCX)).toEqual([-500, 0, 500, 1000, 1500]);
  });

  test('goes to SEG-Y and SU with fractional spacings', () => {
    write('m.mxc', mxcText(WHOLE));
    write('c', cardText([0, 3, 12.5, 25, 2, 2.5], [[1, 0, 0, 1000, 0, 500, 2000]]));
    for (const name of ['o.sgy', 'o.su']) ok(['mxcvel', '-Mm.mxc', '-Cc', '-UM', '-F1', '-O', name]);
    const segy = readSegy(readFileSync(path('o.sgy')));
    expect([segy.at(3217), segy.at(3255), segy.traces[1].at(109)]).toEqual([2500, 1, 25]);
    expect(segy.traces[1].at(181) / -segy.traces[1].at(71)).toBe(12.5);
    const su = readSu(readFileSync(path('o.su')));
    expect([181, 185, 189].map((byte) => su[0].at(byte, 'f32'))).toEqual([2.5, 25, 12.5]);
    for (const { samples } of [segy.traces[2], su[2]]) expect(samples).toEqual([1050, 1055]);
  });

  test('may have more traces than 16 bits count', () => {
    write('m.mxc', mxcText(WHOLE));
    const { stdout } = ok(['mxcvel', '-Mm.mxc', '-mxcvel.crd', '0 33000 1 0 1 1\n1 0 0 1500', '--byte-order', 'big']);
    expect([stdout.readInt32BE(4 + 48), stdout.readInt32BE(stdout.length - 260 + 68)]).toEqual([33000, 32999]);
  });
});

describe('horizons alone', () => {
  const level = (z): Outline => [
    [0, z],
    [1000, z],
  ];
  const grid = [0, 2, 1000, 0, 6, 100];
  const speeds = (count) => Array.from({ length: count }, (_, i) => [i + 1, 0, 0, i + 1]);

  test('bound the layers', () => {
    const { samples, stderr } = build(
      {
        horizons: [
          level(0),
          [
            [1000, 400],
            [0, 200],
          ],
          level(500),
        ],
      },
      cardText(grid, speeds(2)),
    );
    expect(samples).toEqual([
      [1, 1, 2, 2, 2, 2],
      [1, 1, 1, 1, 2, 2],
    ]);
    expect(stderr).toBe('');
  });

  test('are joined by the borders when the cards number more layers', () => {
    const { samples, stderr } = build({ horizons: [level(100), level(300)] }, cardText(grid, speeds(3)));
    expect(samples[0]).toEqual([1, 2, 2, 3, 3, 3]);
    expect(stderr).toMatch('3 layers; region 1 lies above horizon 1');
  });

  test('play no part beside regions', () => {
    expect(build({ ...WHOLE, horizons: [level(100)] }, cardText(grid, speeds(1))).samples[1]).toEqual([
      1, 1, 1, 1, 1, 1,
    ]);
  });
});

test('a gap is named, and the report has the counts', () => {
  const regions = [rectangle(0, 0, 1000, 200), rectangle(0, 200, 600, 500), rectangle(600, 350, 1000, 500)];
  const cards = cardText(
    [0, 11, 100, 0, 6, 100, 2500],
    [
      [1, 0, 0, 1500],
      [2, 0, 0, 2000],
      [3, 0, 0, 3000],
    ],
  );
  const { samples, stderr } = build({ regions }, cards, '--report', 'r.json', '-V');
  expect(samples[8]).toEqual([1500, 1500, 1500, 1500, 2500, 2500]);
  expect(stderr).toMatch('no region covers x 600 to 1000, z 200 to 300 (10 samples)');
  expect(stderr).toMatch('region 2: 2000; 24 samples');
  expect(JSON.parse(readFileSync(path('r.json'), 'utf8'))).toMatchObject({
    counts: { traces: 11, regions: 3, gapSamples: 10, clippedSamples: 10, backdropSamples: 0 },
    ranges: { velocity: { min: 1500, max: 2500 }, x: { min: 0, max: 1000 }, z: { min: 0, max: 500 } },
    results: {
      regions: [{ samples: 22 }, { samples: 24 }, { samples: 10 }],
      gaps: [{ left: 600, right: 1000, top: 200, bottom: 300 }],
    },
    warnings: [expect.stringMatching('no region covers')],
  });
});

describe('a backdrop', () => {
  // Sample j of trace i holds 1000 (i + 1) + j.
  const backdrop = (x, line = {}, more = {}) =>
    write(
      'b.usp',
      buildUsp({
        records: 1,
        traces: 5,
        samples: 4,
        interval: 10,
        line: { Dz1000: 10000, ...line },
        header: (_, i) => ({ CDPBCX: x(i) }),
        ...more,
      }),
    );
  const over = (grid) => build(WHOLE, cardText(grid, [[1, 0, 0, 0]]), '-Nb.usp');

  test('is placed by CDPBCX and TmMsFS, resampled with a warning, and held at its edges', () => {
    backdrop((i) => 100 + 20 * i, { TmMsFS: 50 });
    const { samples, stderr } = over([80, 13, 10, 45, 9, 5]);
    const held = (value, most) => Math.min(most, Math.max(0, value));
    expect(samples).toEqual(table(13, 9, (i, j) => 1000 * (1 + held((i - 2) / 2, 4)) + held((j - 1) / 2, 3)));
    expect(stderr).toMatch(/dx 20 and dz 10, so it is resampled[^]*edges are held/);
  });

  test.each([
    ['from 0 by Dx1000', () => 0, { Dx1000: 12500 }, 0, [1, 2, 3, 4, 5]],
    ['whose CDPBCX was rounded', (i) => Math.round(12.5 * (i + 1)), { Dx1000: 12500 }, 12.5, [1, 2, 3, 4, 5]],
    ['that runs from right to left', (i) => Math.round(50 - 12.5 * i), {}, 0, [5, 4, 3, 2, 1]],
  ])('%s is copied exactly', (_, x, line, startX, order) => {
    backdrop(x, line);
    const { samples, stderr } = over([startX, 5, 12.5, 0, 4, 10]);
    expect(samples).toEqual(table(5, 4, (i, j) => 1000 * order[i] + j));
    expect(stderr).not.toMatch('resampled');
  });

  test.each([NaN, Infinity, -5])('that holds %d is refused', (value) => {
    backdrop((i) => 10 * i, {}, { value: (i, j) => (i === 1 && j === 2 ? value : 1500) });
    const result = usp(['mxcvel', '-Nb.usp', '-Mm.mxc', '-C-'], '0 5 10 0 4 10');
    expectError(result, 1, new RegExp(`trace 2, .*: sample 3 is ${value}`));
  });

  test('has its zeros, nulls and dead traces bridged, and names another unit', () => {
    const stored = [
      [0, 1500, -999.25, 1700],
      [0, 0, 1e30, 0],
      [9, 9, 9, 9],
      [1800, 1800, 1900, 0],
      [0, 0, 0, 0],
    ];
    const header = (_, i) => ({ CDPBCX: 10 * i, StaCor: i === 2 ? 30000 : 0 });
    backdrop(() => 0, { UnitFl: 1 }, { value: (i, j) => stored[i][j], header });
    const { samples, stderr } = over([0, 5, 10, 0, 4, 10]);
    expect(samples.map((trace) => trace.map(Math.round))).toEqual([
      [1500, 1500, 1600, 1700],
      [1600, 1600, 1700, 1767],
      [1700, 1700, 1800, 1833],
      [1800, 1800, 1900, 1900],
      [1800, 1800, 1900, 1900],
    ]);
    expect(stderr).toMatch(/marked as metres but the output as feet[^]*they are gaps/);
  });

  test('of every fourth CDP keeps its length, its depth and its CDPs', () => {
    backdrop(() => 0, { ILClIn: 25 }, { samples: 8, header: (_, i) => ({ DphInd: 1001 + 4 * i }) });
    const geometry = { type: 'Polygon', coordinates: [[...rectangle(0, 0, 400, 15), [0, 0]]] };
    write('top.geojson', JSON.stringify({ type: 'Feature', properties: { velocity: 1480 }, geometry }));
    const output = readUsp(ok(['mxcvel', '-Mtop.geojson', '--dx=25', '--dz=10', '-Nb.usp']).stdout);
    expect(samplesOf(output)).toEqual(table(17, 8, (i, j) => (j < 2 ? 1480 : 1000 + 250 * i + j)));
    expect(output.traces.map(({ words }) => words.DphInd)).toEqual(Array.from({ length: 17 }, (_, i) => 1001 + i));
  });

  test('in SEG-Y gives SEG-Y', () => {
    write(
      'b.sgy',
      buildSegy({
        traces: 3,
        samples: 2,
        interval: 10000,
        format: 1,
        header: (i) => ({ 71: -10, 181: 5000 + 125 * i }),
      }),
    );
    write('m.mxc', mxcText({ regions: [rectangle(510, 5, 1000, 500)] }));
    const { stdout } = ok(['mxcvel', '-Nb.sgy', '-Mm.mxc', '-C-'], '500 3 12.5 0 2 10\n1 0 0 4500\n');
    expect(samplesOf(readSegy(stdout))).toEqual([
      [1000, 1001],
      [2000, 4500],
      [3000, 4500],
    ]);
  });

  test('out of order is refused', () => {
    backdrop((i) => [0, 30, 20, 40, 50][i]);
    expectError(
      usp(['mxcvel', '-Nb.usp', '-Mm.mxc', '-C-'], '0 5 10 0 4 10'),
      1,
      'x is 30 at trace 2 and 20 at trace 3',
    );
  });
});

describe('shards', () => {
  const cards = (velocity) => cardText([-100, 50, 190, 0, 20, 160], [[3, 0, 0, velocity, 9000, 0, 5000]]);
  const model = { borders: BORDERS, regions: DOME };
  beforeAll(() =>
    write('wide.usp', buildUsp({ records: 1, traces: 30, samples: 9, line: { Dx1000: 300000, Dz1000: 400000 } })),
  );

  test('hold the traces of a single run, and tell two sets of cards apart', () => {
    const whole = build(model, cards(4400), '-Nwide.usp');
    const parts = [1, 2, 3].map((k) => build(model, cards(4400), '-Nwide.usp', `--shard=${k}/3`));
    expect(Buffer.concat(parts.map(({ traceBytes }) => traceBytes)).equals(whole.traceBytes)).toBe(true);
    expect(parts.map(({ line }) => line.NumTrc)).toEqual([16, 17, 17]);
    const job = ({ history }) => /^shard \d\/3 (\w+) traces$/.exec(history.at(-1))[1];
    expect(new Set(parts.map(job)).size).toBe(1);
    expect(job(build(model, cards(4401), '-Nwide.usp', '--shard=1/3'))).not.toBe(job(parts[0]));
  });
});

describe('refusals', () => {
  beforeAll(() => write('two.mxc', mxcText({ regions: [rectangle(0, 0, 1000, 200), rectangle(0, 200, 1000, 500)] })));
  const grid = [0, 11, 100, 0, 6, 100];
  const run = (cards, ...args) => usp(['mxcvel', '-Mtwo.mxc', '-Onever.usp', '-C-', ...args], cards);
  afterAll(() => expect(existsSync(path('never.usp'))).toBe(false));

  test('cards that do not fit the model', () => {
    const result = run(
      cardText(grid, [
        [2, 0, 0, 1000, 0, 250, 500],
        [7, 0, 0, 1500],
      ]),
    );
    expectError(
      result,
      1,
      ':3:1: region 1 has no velocity card',
      ':4:7: this gradient reaches 0 at x 1000, z 500',
      ':5:7: there is no region 7',
    );
  });

  test('the faults of both files, with carets', () => {
    write('bad.mxc', mxcText(WHOLE).replace('500.00 ', '5OO.00 '));
    const result = usp(['mxcvel', '-Mbad.mxc', `-mxcvel.crd${cardText(grid, [[1, 0, 0, '15x0']])}`]);
    expectError(result, 1, /mxcvel.crd:4:25: v1 "15x0" is not a number\n.*\n {26}\^{4}\n/, 'bad.mxc:2:53: z "5OO.00"');
  });

  test('wrong calls', () => {
    expectError(usp(['mxcvel', '-Mtwo.mxc']), 2, 'no grid and velocity cards');
    expectError(run('', '-mxcvel.crd1'), 2, 'given twice');
    expectError(run('', '-Ukm'), 2, '-U must be one of');
    expectError(run(cardText([0, 1e6, 1, 0, 1e6, 1], [])), 1, '1000000 × 1000000 samples is too large');
  });
});
