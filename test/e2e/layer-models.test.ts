// Expected values are worked from v = v₀ + k (z − z₀), and from the thickness vₜ (e^(k Δt / 2) − 1) / k.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { csvRows } from '../support/surveys';
import { buildSegy, readSegy } from '../support/traces';

const { ok, usp, path } = workspace();
const write = (name, content) => writeFileSync(path(name), content);
const words = (line) => line.trim().split(' ');

/** 5 × 3 nodes, 100 m apart; `at` is given the column and the row. */
const NODES = [0, 1, 2].flatMap((row) => [0, 1, 2, 3, 4].map((column) => [column, row]));
function irap(name, at, west = 450000) {
  const values = NODES.map(([column, row]) => at(column, row) ?? 9999900);
  write(
    name,
    `-996 3 100 100\n${west} ${west + 400} 6470000 6470200\n5 0 ${west} 6470000\n0 0 0 0 0 0 0\n${values.join('\n')}\n`,
  );
}

function build(table, flags = '--dz 10 --nz 101') {
  if (table) write('job/layers.csv', table);
  const { stderr } = ok(words(`mxcvel -Mjob/layers.csv -Oout.sgy --report run.json ${flags}`));
  const { traces } = readSegy(readFileSync(path('out.sgy')));
  return {
    stderr,
    traces,
    samples: traces.map(({ samples }) => samples),
    report: JSON.parse(readFileSync(path('run.json'), 'utf8')),
  };
}
const near = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));
const down = (at, count = 101) => Array.from({ length: count }, (_, sample) => at(10 * sample));

const seabed = (column, row) => 105 + 20 * column + 10 * row;
const inSalt = (column) => column >= 1 && column <= 3;
const TABLE = `name,top (m),base,velocity,dvdz,z0
Water,0,,1480,,
Sediment,seabed.irap,,1700,0.35,top
Chalk,700,,v0.irap,0.6,
Salt,top.irap,base.irap,4480,,
`;
function truth(column, row, z) {
  if (inSalt(column) && z >= 403 + 10 * column && z < 800) return 4480;
  if (z >= 700) return 2500 + 100 * column + 0.6 * z;
  return z < seabed(column, row) ? 1480 : 1700 + 0.35 * (z - seabed(column, row));
}
const TRUE = NODES.map(([column, row]) => near(down((z) => truth(column, row, z))));

/** Traces between the nodes, at 20 m; the third is dead. */
const cube = (value) =>
  buildSegy({
    traces: 4,
    samples: 51,
    interval: 20000,
    binary: { 3255: 1 },
    header: (n) => ({
      189: 7 + (n >> 1),
      193: 21 + (n & 1),
      181: 450050 + 100 * (n & 1),
      185: 6470050 + 100 * (n >> 1),
      71: 1,
      29: n === 2 ? 2 : 1,
      17: 900 + n,
    }),
    value,
  });

beforeAll(() => {
  mkdirSync(path('job'));
  irap('job/seabed.irap', seabed);
  irap('job/v0.irap', (column) => 2500 + 100 * column);
  irap('job/top.irap', (column) => (inSalt(column) ? 403 + 10 * column : undefined));
  irap('job/base.irap', () => 800);
  irap('job/far.irap', () => 800, 950000);
  write('job/twt.csv', 'x,y,time_ms\n450000,6470000,500\n450400,6470000,500\n450000,6470200,500\n450400,6470200,500\n');
  write(
    'cube.sgy',
    cube((_, sample) => 2000 + sample),
  );
});

describe('a table of layers in depth', () => {
  test('fills the grid of its first surface, and says nothing', () => {
    const { samples, traces, stderr, report } = build(TABLE);
    expect(stderr).toBe('');
    expect(samples).toEqual(TRUE);
    const last = traces.at(-1)!;
    const scale = last.at(71) < 0 ? -1 / last.at(71) : last.at(71) || 1;
    expect([last.at(189), last.at(193), last.at(181) * scale, last.at(185) * scale]).toEqual([3, 5, 450400, 6470200]);
    expect(report.ranges.velocity).toEqual({ min: 1480, max: 4480 });
  });

  test('gives the salt back to a sample', () => {
    build(TABLE);
    for (const [flag, depthAt] of [
      ['', (column) => 403 + 10 * column],
      ['-dirrev', () => 800],
    ] as const) {
      const rows = csvRows(ok(words(`mapextract -Nout.sgy -val4480 --format csv ${flag}`)).text);
      const found = rows.filter((row) => inSalt(Number(row[1]) - 1));
      expect(found).toHaveLength(9);
      for (const row of found)
        expect(Math.abs(Number(row.at(-1)) - depthAt(Number(row[1]) - 1))).toBeLessThanOrEqual(10);
    }
  });

  test.each([
    [
      'a German spreadsheet',
      `\ufeffsep=;\r\n${TABLE.replaceAll(',', ';')
        .replace(/0\.(\d)/g, '0,$1')
        .replaceAll('\n', '\r\n')};;;;;\r\n`,
    ],
    ['tabs, with a layer named C', TABLE.replaceAll(',', '\t').replace('Chalk', 'C')],
    ['blanks', TABLE.replace(/,(?=[,\n])/g, ',-').replaceAll(',', '   ')],
    [
      'R',
      TABLE.replace(/,(?=[,\n])/g, ',NA')
        .replace(/[a-zA-Z][\w.]+\.irap/g, '"$&"')
        .replace(/^(?=.)/gm, (_, at) => (at ? '"1",' : '"",')),
    ],
    [
      'km/s and thousands',
      'Layer,Top [m],Bottom,Vp (km/s),k (1/s),Z0\nW,0,,1.48\nS,.\\seabed.irap,,1.7,0.35,TOP\nC,700,,kms.irap,0.6\n# salt\nS,top.irap,base.irap,4.480\n',
    ],
  ])('is the same from %s', (_, table) => {
    irap('job/kms.irap', (column) => 2.5 + column / 10);
    expect(build(table).samples).toEqual(TRUE);
  });

  test('fills holes, pinches out, and tells the share of each', () => {
    irap('job/holed.irap', (column, row) => (column === 2 && row === 1 ? undefined : 200 + 100 * column));
    const { samples, stderr, report } = build(
      'name,top,velocity\nWater,0,1500\nSand,holed.irap,2000\nChalk,500,3000\n',
    );
    expect(samples).toEqual(
      NODES.map(([column]) => down((z) => (z >= 500 ? 3000 : z >= 200 + 100 * column ? 2000 : 1500))),
    );
    expect(stderr).toMatch(/holed.irap has holes at 1 trace \(6.7% of the area\)/);
    expect(stderr).toMatch(/Sand pinches out at 6 traces \(40% of the area\)/);
    expect(stderr).toMatch(/taken as depths; --surface-unit ms/);
    expect(stderr).not.toMatch('warning');
    expect(report.results.layers[1]).toEqual({
      name: 'Sand',
      kind: 'layer',
      present: 9,
      pinchedOut: 6,
      filledHoles: 1,
    });
  });

  test('keeps the vertical time with --sampling mean', () => {
    const [trace] = build(TABLE, '--dz 10 --nz 61 --sampling mean').samples;
    const time = trace.slice(1).reduce((sum, velocity) => sum + 20000 / velocity, 0);
    expect(time).toBeCloseTo(2000 * (105 / 1480 + Math.log((1700 + 0.35 * 495) / 1700) / 0.35), 3);
  });

  test('matches the traces of --like, dead ones too', () => {
    const { traces, samples } = build(TABLE, '--like cube.sgy --dz 10 --nz 30');
    expect(traces.map(({ at }) => [at(189), at(193), at(29)])).toEqual([
      [7, 21, 1],
      [7, 22, 1],
      [8, 21, 1],
      [8, 22, 1],
    ]);
    expect(samples[2]).toEqual(near(down((z) => truth(0.5, 1.5, z), 30)));
  });

  test('puts water and salt into a backdrop, and keeps its headers', () => {
    const table = 'name,top,base,velocity\nWater,0,seabed.irap,1480\nSalt,top.irap,base.irap,4480\n';
    const { traces, samples } = build(table, '-Ncube.sgy');
    expect(traces.map(({ at }) => [at(17), at(29)])).toEqual([
      [900, 1],
      [901, 1],
      [902, 2],
      [903, 1],
    ]);
    expect(samples[1]).toEqual(
      samples[1].map((_, j) => (20 * j < 140 ? 1480 : 20 * j >= 418 && 20 * j < 800 ? 4480 : 2000 + j)),
    );
    expect(samples[0].includes(4480)).toBe(false);
  });

  test('is cut by a 2D line, which has no line numbers', () => {
    const header = (n) => ({ 21: 50 + n, 181: 450020 + 30 * n, 185: 6470010 + 40 * n, 71: 1 });
    write('line.sgy', buildSegy({ traces: 3, samples: 5, binary: { 3255: 1 }, header }));
    const { traces, samples } = build(TABLE, '--like line.sgy --dz 10 --nz 30');
    expect(traces.map(({ at }) => at(21))).toEqual([50, 51, 52]);
    expect(samples).toEqual([0, 1, 2].map((n) => near(down((z) => truth(0.2 + 0.3 * n, 0.1 + 0.4 * n, z), 30))));
  });

  test('clips to --vmax', () => {
    const { samples, report } = build(TABLE, '--dz 10 --nz 101 --vmax 3000');
    const whole = NODES.map(([column, row]) => down((z) => truth(column, row, z)));
    expect(samples).toEqual(whole.map((trace) => near(trace.map((value) => Math.min(3000, value)))));
    expect(report.counts.clippedSamples).toBe(whole.flat().filter((value) => value > 3000).length);
  });

  test('converts feet to the unit of the cube', () => {
    const { samples } = build('top (ft),velocity (ft/s)\n0,5000\n1000,10000\n', '--like cube.sgy --dz 100 --nz 5');
    expect(samples[0]).toEqual(near([1524, 1524, 1524, 1524, 3048]));
  });

  test('joins from shards, which know their maps', () => {
    const whole = build(TABLE).traces.map(({ bytes }) => bytes);
    const shard = (part) => ok(words(`mxcvel -Mjob/layers.csv --dz 10 --nz 101 --shard ${part}/2 -Opart${part}.sgy`));
    [1, 2].forEach(shard);
    ok(words('gather part1.sgy part2.sgy -Ojoined.sgy'));
    expect(readSegy(readFileSync(path('joined.sgy'))).traces.map(({ bytes }) => bytes)).toEqual(whole);
    irap('job/base.irap', () => 810);
    shard(2);
    irap('job/base.irap', () => 800);
    expectError(usp(words('gather part1.sgy part2.sgy -Ojoined.sgy')), 1, /job/);
  });

  test('never overwrites a map, in a run or by submit', () => {
    write('job/layers.csv', TABLE);
    const line = 'mxcvel -Mjob/layers.csv --dz 10 --format usp -Ojob/top.irap';
    expectError(usp(words(line)), 2, /same file as the input/);
    expectError(usp(words(`submit --shards 2 --dry-run -- ${line}`)), 2, /same file as the input/);
  });

  test('draws a section with its surfaces and names', () => {
    build(TABLE, '--dz 10 --plot section.svg');
    expect(readFileSync(path('section.svg'), 'utf8')).toMatch(/in-line 2[^]*class="surfaces" d="M[^]*>Chalk</);
  });
});

describe('a table of layers in time', () => {
  const IN_TIME =
    'name,top,base,velocity,dvdz,z0\nWater,0,,1500,,\nShale,seabed.irap,,1800,0.5,top\nChalk,twt.csv,,v0.irap,-0.2,100\n';
  const bed = (column, row) => 0.75 * seabed(column, row);
  const chalk = (column, row) => bed(column, row) + 3600 * Math.expm1((0.5 * (500 - seabed(column, row))) / 2000);
  const depths = (line) =>
    csvRows(ok(words(`depth --velocity job/layers.csv --format csv ${line}`)).text).map((row) => Number(row.at(-1)));

  test('is converted from the top down', () => {
    const { samples } = build(IN_TIME, '--dz 10 --nz 101 --surface-unit ms');
    const at = (column, row, z) =>
      z < bed(column, row)
        ? 1500
        : z < chalk(column, row)
          ? 1800 + 0.5 * (z - bed(column, row))
          : 2500 + 100 * column - 0.2 * (z - 100);
    expect(samples).toEqual(NODES.map(([column, row]) => near(down((z) => at(column, row, z)))));
  });

  test('is a velocity for usp depth, which gives its surfaces exactly', () => {
    write('job/layers.csv', IN_TIME);
    expect(depths('-Njob/twt.csv')).toEqual(near([chalk(0, 0), chalk(4, 0), chalk(0, 2), chalk(4, 2)], 3));
    expect(depths('-Njob/seabed.irap --surface-unit ms')).toEqual(
      near(
        NODES.map(([column, row]) => bed(column, row)),
        3,
      ),
    );
    irap('chalk.irap', chalk);
    expect(depths('-Nchalk.irap --surface-unit m --velocity-domain time')).toEqual(
      near(
        NODES.map(() => 500),
        3,
      ),
    );
  });

  test('stretches traces', () => {
    write('job/layers.csv', 'top (ms),velocity,dvdz,z0\n0,1500\n200,2000,0.5,top\n');
    write(
      'clock.sgy',
      cube((_, sample) => 20 * sample),
    );
    ok(
      words('depth -Nclock.sgy --input-type avg --velocity job/layers.csv --output-interval 50 --length 700 -Oout.sgy'),
    );
    const { samples } = readSegy(readFileSync(path('out.sgy'))).traces[0];
    expect([samples[3], samples[13]]).toEqual(near([200, 200 + 4000 * Math.log(2250 / 2000)], 1));
  });

  test('gives RMS velocities for moveout', () => {
    // At 800 ms, 400 ms of 1500 m/s and 400 of 3000 have this RMS velocity.
    const rms = Math.sqrt((1500 ** 2 + 3000 ** 2) / 2);
    write('job/layers.csv', 'top (ms),velocity\n0,1500\n400,3000\n');
    write(
      'gather.sgy',
      buildSegy({
        traces: 2,
        samples: 301,
        binary: { 3255: 1 },
        header: (n) => ({ 21: 1, 37: 1000 * n }),
        value: (_, sample) => 4 * sample,
      }),
    );
    ok(words('nmo -Ngather.sgy --velocity job/layers.csv -Oout.sgy'));
    expect(readSegy(readFileSync(path('out.sgy'))).traces[1].samples[200] / Math.hypot(800, 1e6 / rms)).toBeCloseTo(
      1,
      2,
    );
  });

  test('hangs a layer from a top that a body hides, and converts through a backdrop', () => {
    const hidden = 'top (ms),base,velocity,dvdz,z0\n0,,2000\n200,,3000,1,top\n100,300,4000\n';
    // The salt lies from 100 to 500 m, and the layer's top at 300 m within it.
    expect(build(hidden, '--like cube.sgy --dz 100 --nz 7').samples[0]).toEqual([
      2000, 4000, 4000, 4000, 4000, 3200, 3300,
    ]);
    write(
      'slow.sgy',
      cube((_, sample) => (sample <= 10 ? 2000 : 3000)),
    );
    // 200 ms at 2000 m/s and 100 ms at 3000 make 350 m, and 100 ms of salt 225 m more.
    const [trace] = build('top (ms),base,velocity\n300,400,4500\n', '-Nslow.sgy').samples;
    expect([trace.indexOf(4500), trace.lastIndexOf(4500)]).toEqual([18, 28]);
  });
});

test.each([
  ['name,top\nA,0', /layers.csv:1: .* needs a column named velocity/],
  ['top,v0,velocity\n0,1500,1500', /layers.csv:1: .*both give the velocity/],
  ['top,vrms\n0,1500', /layers.csv:1: .*no interval velocities/],
  ['top,velocity\n', /has no rows/],
  ['name,top,velocity\nA,0,1500\nB,,2000', /layers.csv:3: B has no top/],
  ['name,top,velocity\nA,0,1500\nB,lost.irap,2000', /layers.csv:3: the top "lost.irap" is no number, and no map/],
  ['name,top,velocity\nA,0,1500\nB,seabed.irap/x,2000', /layers.csv:3: the top "seabed.irap\/x" is no number/],
  ['name,top,velocity\nA,0,1,500', /layers.csv:2: this row has 4 cells/],
  ['name,top,velocity\nA,0,1.5', /layers.csv:2: A has a velocity of only 1.5/],
  ['name,top,base,velocity\nA,100,50,1500', /layers.csv:2: the base of A, 50, is not below/],
  ['name,top,velocity,dvdz\nA,0,1500,-2', /layers.csv:2: the velocity of A comes to -500 at depth 1000/],
  ['name,top (m),velocity\nA,0,1500\nB,twt.csv,2000', /layers.csv:3: twt.csv is in time, but the table is in depth/],
  ['name,top,velocity\nA,0,1500\nB,far.irap,2000', /layers.csv:3: far.irap and cube.sgy do not meet/],
  ['name,top,velocity\nB,twt.csv,2000', /start with a layer whose top is 0/],
  ['name,top,base,velocity\nA,0,100,1500', /every row has a base/],
])('a bad table is refused: %j', (table, message) => {
  write('job/layers.csv', `${table}\n`);
  expectError(usp(words('mxcvel -Mjob/layers.csv --like cube.sgy --dz 10 --nz 101 -Obad.sgy')), 1, message);
});

describeWithData('Volve', () => {
  test('takes a body between two real surfaces at their mean depths', () => {
    const [top, base] = ['utsira-top', 'utsira-base'].map((name) => data(`surfaces/volve/${name}.irap`));
    const { samples } = build(`top,base,velocity\n${top},${base},7000\n`, `-N${data('segy/volve-velocity.sgy')}`);
    const mean = (of) => samples.reduce((sum, trace) => sum + 20 * of(trace), 0) / samples.length;
    // On average, the first sample inside lies half a step below the top.
    expect(Math.abs(mean((trace) => trace.indexOf(7000)) - 10 - 828.93)).toBeLessThan(4);
    expect(Math.abs(mean((trace) => trace.lastIndexOf(7000)) + 10 - 1031.64)).toBeLessThan(4);
  });
});
