import { readFileSync, writeFileSync } from 'node:fs';
import { cubeVelocity, ORIGIN, trueTime, wellRows, wellTable, writeModel } from '../../scripts/bench/wells-data';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { readSegy } from '../support/traces';

const { ok, usp, sh, path } = workspace();
const write = (name, text) => writeFileSync(path(name), text);
const words = (line) => line.split(' ');
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
const medianSize = (values) => values.map(Math.abs).sort((a, b) => a - b)[values.length >> 1];

const [LINES, CELL, STEP] = [21, 250, 25];
const MODEL = '-Nmodel.sgy --velocity-domain depth --velocity-type int';
const ROWS = wellRows(9, [610, 1110, 1705, 2300, 2890]);

function run(command, line, ...more) {
  const { stderr } = ok([command, ...words(line), ...more, '--report', 'r.json']);
  return { stderr, ...JSON.parse(readFileSync(path('r.json'), 'utf8')).results };
}
const tie = (line, ...more) => run('tie', line, ...more);
const cubeIn = (name) => readSegy(readFileSync(path(name))).traces.map(({ samples }) => Array.from<number>(samples));

/** The depth at a time, by a plain walk down the bilinear velocities. */
function depthIn(cube, x, y, time) {
  const [column, row] = [(x - ORIGIN.x) / CELL, (y - ORIGIN.y) / CELL];
  const corners = [Math.floor(row), Math.floor(row) + 1].flatMap((line) =>
    [Math.floor(column), Math.floor(column) + 1].map((trace) => [
      cube[line * LINES + trace],
      (1 - Math.abs(row - line)) * (1 - Math.abs(column - trace)),
    ]),
  );
  for (let sample = 1, left = time; ; sample++) {
    const velocity = corners.reduce(
      (sum, [trace, weight]) => sum + weight * trace[Math.min(sample, trace.length - 1)],
      0,
    );
    if (left <= (2000 * STEP) / velocity) return (sample - 1) * STEP + (left * velocity) / 2000;
    left -= (2000 * STEP) / velocity;
  }
}
const mistiesIn = (cube, rows) => rows.map(([, x, y, depth, time]) => depthIn(cube, x, y, time) - depth);

beforeAll(() => {
  writeModel(path('model.sgy'), LINES, STEP);
  write('wells.csv', wellTable(ROWS));
});

describe('on a known earth', () => {
  let whole;
  beforeAll(() => (whole = tie(`${MODEL} --wells wells.csv -Otied.sgy --uncertainty error.sgy --plot p.svg`)));

  test('the error between the wells falls tenfold, and the standard error is of its size', () => {
    const [before, after, errors] = ['model.sgy', 'tied.sgy', 'error.sgy'].map(cubeIn);
    const nodes = [2, 6, 10, 14, 18].flatMap((row) => [2, 6, 10, 14, 18].map((column) => [row, column]));
    const truth = nodes.map(([row, column]) => [
      '',
      ORIGIN.x + CELL * column,
      ORIGIN.y + CELL * row,
      2500,
      trueTime(CELL * column, CELL * row, 2500),
    ]);
    const left = rms(mistiesIn(after, truth));
    expect(left).toBeLessThan(rms(mistiesIn(before, truth)) / 10);
    const ratio = rms(nodes.map(([row, column]) => errors[row * LINES + column][100])) / left;
    expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(3));
    expect(whole.stderr).not.toMatch(/warning/);
    expect(whole.stderr).toMatch(/^Blind depth error: RMS/m);
    expect(readFileSync(path('p.svg'), 'utf8').match(/class="blind"/g)).toHaveLength(ROWS.length);
  });

  test('the water is left alone, and the change below it is smooth', () => {
    for (const trace of cubeIn('tied.sgy')) {
      expect(trace.slice(0, 9)).toEqual(Array(9).fill(1500));
      const factors = trace.map((velocity, sample) => velocity / cubeVelocity(sample * STEP)).slice(9);
      expect(Math.max(...factors.slice(1).map((factor, above) => Math.abs(factor - factors[above])))).toBeLessThan(
        0.005,
      );
    }
  });

  test('the misties are those of the written cube, and the blind ones those of the cube without that well', () => {
    mistiesIn(cubeIn('tied.sgy'), ROWS).forEach((mistie, nth) =>
      expect(whole.points[nth].after.depth).toBeCloseTo(mistie, 1),
    );
    write('fewer.csv', wellTable(ROWS.slice(5)));
    tie(`${MODEL} --wells fewer.csv -Ofewer.sgy`);
    mistiesIn(cubeIn('fewer.sgy'), ROWS.slice(0, 5)).forEach((mistie, nth) =>
      expect(whole.points[nth].blind.depth).toBeCloseTo(mistie, 1),
    );
  });

  test('a pipe and threads give the same cube', () => {
    expect(
      sh(`cat model.sgy | usp tie ${MODEL.replace('-Nmodel.sgy', '')} --wells wells.csv --threads 2 -Opiped.sgy`)
        .status,
    ).toBe(0);
    expect(cubeIn('piped.sgy')).toEqual(cubeIn('tied.sgy'));
  });
});

test('a wrong point is named and left out, and --exact honours the rest', () => {
  write('slip.csv', wellTable(ROWS.map((row, nth) => (nth === 7 ? row.with(4, row[4] + 90) : row))));
  const { stderr, points } = tie(`${MODEL} --wells slip.csv --exact -Oexact.sgy`);
  expect(stderr).toMatch(/warning: 1 point .*\n {2}slip.csv:9: W2 at 1705 m/);
  expect(points.filter(({ status }) => status === 'wrong')).toHaveLength(1);
  expect(Math.max(...mistiesIn(cubeIn('exact.sgy'), ROWS.toSpliced(7, 1)).map(Math.abs))).toBeLessThan(0.1);
});

test('one well is enough, and impossible velocities are not written to meet it', () => {
  write('one.csv', wellTable(ROWS.slice(0, 5)));
  expect(tie(`${MODEL} --wells one.csv -Oone.sgy`).stderr).toMatch(/One wellbore allows no blind test/);
  expect(rms(mistiesIn(cubeIn('one.sgy'), ROWS.slice(0, 5)))).toBeLessThan(2);
  const [well, x, y, depth, time] = ROWS[2];
  write('steep.csv', wellTable([...ROWS.slice(0, 5), [well, x, y, depth + 50, time + 5]]));
  expect(tie(`${MODEL} --wells steep.csv --exact -Osteep.sgy`).stderr).toMatch(
    /2 points cannot be met exactly.*\n.*csv:4: .*\n.*csv:7: /,
  );
  const factors = cubeIn('steep.sgy').flatMap((trace) =>
    trace.map((velocity, sample) => velocity / cubeVelocity(sample * STEP)),
  );
  expect(factors.every((factor) => factor > 0.699 && factor < 1.401)).toBe(true);
});

test('RMS velocities in time stay so, and tie when depth reads them', () => {
  const picks = [0, 5000].flatMap((x) =>
    [0, 5000].flatMap((y) =>
      [
        [267, 1500],
        [1200, 2000],
        [2600, 2600],
      ].map((pick) => [ORIGIN.x + x, ORIGIN.y + y, ...pick]),
    ),
  );
  write('picks.csv', wellTable(picks, 'x,y,time_ms,vrms'));
  ok(words('vi3d -Npicks.csv --like model.sgy --kernel linear -dt20 -e2600 -Orms.sgy'));
  tie('-Nrms.sgy --wells wells.csv --exact -Orms-tied.sgy');
  const deepest = ROWS.filter((row) => row[3] === 2890);
  write(
    't.csv',
    wellTable(
      deepest.map(([, x, y, , time]) => [x, y, time]),
      'x,y,time_ms',
    ),
  );
  const rows = ok(words('depth -Nt.csv --velocity rms-tied.sgy')).text.trim().split('\n').slice(1);
  expect(rows.map((row) => Math.round(Number(row.split(',').at(-1))))).toEqual(deepest.map(() => 2890));
});

test("users' text stays text in the CSV", () => {
  write(
    'named.csv',
    wellTable([
      ['@SUM(A1)', ...ROWS[1].slice(1)],
      ['"=1+1, or so"', ...ROWS[6].slice(1)],
    ]),
  );
  tie(`${MODEL} --wells named.csv --misties m.csv`);
  const [header, first, second] = readFileSync(path('m.csv'), 'utf8').split('\n');
  expect(header).toBe('well,top,x,y,tvdss_m,twt_ms,before_ms,after_ms,blind_ms,before_m,after_m,blind_m,status,source');
  expect([first.slice(0, 10), second.slice(0, 14)]).toEqual(["'@SUM(A1),", '"\'=1+1, or so"']);
});

describe('a table that needs a flag names it', () => {
  const few = ROWS.slice(0, 10);
  const changed = (at, change) => few.map((row) => row.with(at, change(row[at])));
  test.each([
    [
      'well,x,y,md,twt',
      changed(3, (depth) => depth + 30),
      /MD, along the hole[^]*--vertical-wells/,
      '--vertical-wells --rig-floor 30',
    ],
    ['well,x,y,tvd,twt', changed(3, (depth) => depth + 30), /--rig-floor/, '--rig-floor 30'],
    ['well,x,y,depth,time', changed(4, (time) => time / 2), /--one-way/, '--one-way'],
    ['well,x,y,z,twt', changed(3, (depth) => -depth / 0.3048), /--well-unit ft/, '--well-unit ft'],
  ])('%s', (header, rows, message, flags) => {
    write('w.csv', wellTable(rows, header));
    expectError(usp(words(`tie ${MODEL} --wells w.csv`)), 2, message);
    const { points } = tie(`${MODEL} --wells w.csv ${flags}`);
    expect(points.map(({ depth, time }) => [+depth.toFixed(3), +time.toFixed(3)])).toEqual(
      few.map((row) => row.slice(3)),
    );
  });
});

describe('with a horizon', () => {
  const tops = ROWS.filter((row) => row[3] === 2300);
  beforeAll(() => {
    const nodes = Array.from({ length: LINES ** 2 }, (_, node) => [
      CELL * (node % LINES),
      CELL * Math.floor(node / LINES),
    ]);
    write(
      'base.csv',
      wellTable(
        nodes.map(([x, y]) => [ORIGIN.x + x, ORIGIN.y + y, trueTime(x, y, 2300).toFixed(2)]),
        'x,y,time_ms',
      ),
    );
    write(
      'tops.csv',
      wellTable(
        tops.flatMap(([well, x, y]) => [
          [well, 'Top', x, y, 900],
          [well, 'Base', x, y, 2300],
        ]),
        'well,top,x,y,tvdss',
      ),
    );
  });

  test('tops take their times from it', () => {
    expectError(usp(words(`tie ${MODEL} --wells tops.csv`)), 2, /no times[^]*--horizon/);
    const used = tie(`${MODEL} --wells tops.csv --horizon base=base.csv`).points.filter(
      ({ status }) => status === 'used',
    );
    expect(used.map(({ time, x, y }) => Math.abs(time - trueTime(x - ORIGIN.x, y - ORIGIN.y, 2300)) < 0.3)).toEqual(
      tops.map(() => true),
    );
  });

  test('depth --wells gives a map that meets them, and is near the truth elsewhere', () => {
    const line = '-Nbase.csv --velocity model.sgy --velocity-domain depth --wells tops.csv -Omap.csv';
    const { misties } = run('depth', line);
    expect(misties.after.depth.rms).toBeLessThan(0.05);
    const errors = readFileSync(path('map.csv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => Number(row.split(',').at(-1)) - 2300);
    expect(rms(errors)).toBeLessThan(misties.before.depth.rms / 8);
    expect(run('depth', '-Nmap.csv --wells tops.csv --top Base -Oagain.csv').misties.before.depth.rms).toBeLessThan(
      0.05,
    );
    expectError(usp(words(`depth ${line} --top Bottom`)), 2, /"Top", "Base"/);
    expectError(usp(words('depth -Nmodel.sgy --velocity 2000 --wells tops.csv -Ox.sgy')), 2, /usp tie/);
  });
});

describeWithData('Volve', () => {
  const cube = `-N${data('segy/volve-velocity.sgy')}`;
  const wells = (name) => `${cube} --velocity-domain depth --wells ${data(`wells/${name}`)}`;

  test('its tops tie blind to 22 m and 10 m, and eight are wrong', () => {
    expectError(usp(['tie', cube, '--wells', data('wells/volve-tops.dat')]), 2, '--velocity-domain depth');
    const { points, stderr } = tie(wells('volve-tops.dat'));
    expect(stderr).toMatch('409 points in 35 wellbores');
    const wrong = points.filter(({ status }) => status === 'wrong').map(({ well }) => well.slice(8));
    expect(wrong).toEqual(['F-1 B', 'F-1 C', 'F-11 T2', 'F-7'].flatMap((well) => [well, well]));
    const deep = points.filter(({ blind, depth }) => blind && depth > 2000);
    // Four lie a metre or two beyond the outermost traces.
    const within = deep.filter(({ depth }) => depth !== 2849.5 && depth !== 2550.64);
    expect(within).toHaveLength(79);
    expect(rms(within.map(({ before }) => before.depth))).toBeCloseTo(35.1, 1);
    for (const errors of [deep, within].map((some) => some.map(({ blind }) => blind.depth))) {
      expect(rms(errors)).toBeLessThanOrEqual(22);
      expect(medianSize(errors)).toBeLessThanOrEqual(10);
    }
  });

  test('a checkshot lies along its path', () => {
    expectError(usp(['tie', ...words(wells('volve-F-11T2-checkshot.asc'))]), 2, '--well-path');
    const { points } = tie(wells('volve-F-11T2-checkshot.asc'), '--well-path', data('wells/volve-F-11T2-path.txt'));
    expect(points).toHaveLength(249);
    // The path has a station at MD 4530.
    expect(points.at(-1)).toMatchObject({
      depth: 3312.36,
      time: 2823.12,
      x: expect.closeTo(436153.9, 1),
      y: expect.closeTo(6479137.4, 1),
    });
  });

  test("Petrel's path turns MD into the depth that the tops give", () => {
    write('f12.csv', 'well,md,twt\n15/9-F-12,2539.5,2295\n');
    const [point] = tie(
      `${cube} --velocity-domain depth --wells f12.csv --well-path ${data('wells/volve-F-12-path.asc')}`,
    ).points;
    expect(Math.hypot(point.x - 434665.1, point.depth - 2396.32)).toBeLessThan(1);
  });

  test.each([
    ['volve-19BT2-checkshot.txt', 133, 3301],
    ['viking-well4.blk', 69, 3072.5364],
  ])('%s needs only its place', (name, count, depth) => {
    const { points } = tie(`${wells(name)} --well-head 436300,6477800`);
    expect([points.length, points.at(-1).depth]).toEqual([count, depth]);
  });
});
