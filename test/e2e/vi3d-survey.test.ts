// The cube on a survey: --like, ties, coordinates, defaults, and other velocity types and domains.
import { readFileSync, writeFileSync } from 'node:fs';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { buildSegy, buildUsp, readSegy, readSu, readUsp } from '../support/traces';

const { usp, ok, path, sh } = workspace();
const args = (line) => ['vi3d', ...line.split(' ')];
const run = (line, input?) => {
  const { stdout, stderr } = ok(args(`${line} --format segy`), input);
  return { ...readSegy(stdout), stderr, stdout };
};
const table = (heading, rows) => `${[heading, ...rows.map((row) => row.join())].join('\n')}\n`;
const scaled = (trace, byte) => trace.at(byte) * (trace.at(71) < 0 ? -1 / trace.at(71) : trace.at(71) || 1);
const pointOf = (trace) => [scaled(trace, 181), scaled(trace, 185)];
const linesOf = (trace) => [trace.at(189), trace.at(193)];
const firstSamples = ({ traces }) => traces.map(({ samples }) => Math.round(samples[0]));
const closeTo = (actual, wanted, digits = 1) => wanted.forEach((x, i) => expect(actual[i]).toBeCloseTo(x, digits));

/** Cells of 25 by 50, turned as a 3-4-5 triangle. */
const world = (li, di) => [500000.5 + 20 * di - 30 * li, 6000000.25 + 15 * di + 40 * li];
const located = (li, di) => {
  const [x, y] = world(li, di).map((metres) => Math.round(100 * metres));
  return { 71: -100, 181: x, 185: y, 189: li, 193: di };
};
const segyOf = (headers, rest = {}) => buildSegy({ traces: headers.length, header: (n) => headers[n], ...rest });
/** Each control is taken exactly, and the mean half way between two. */
const EXACT = '-tol100000 --kernel shepard';
const CORNERS = [
  [1, 10, 2000],
  [1, 14, 2400],
  [3, 10, 2800],
  [3, 14, 3200],
];
const byLines = table(
  'il,xl,time,vel',
  CORNERS.map(([li, di, velocity]) => [li, di, 0, velocity]),
);
const byBoth = (corners = CORNERS, place = world) =>
  table(
    'il,xl,x,y,time,vel',
    corners.map(([li, di, velocity]) => [li, di, ...place(li, di), 0, velocity]),
  );
const byCoordinates = table(
  'x,y,time,vel',
  CORNERS.map(([li, di, velocity]) => [...world(li, di), 0, velocity]),
);

describe('--like', () => {
  const RAGGED = [[3, 14], [3, 12], [3, 10], [2, 12], [1, 14], [1, 10]]; // prettier-ignore
  beforeAll(() => {
    const headers = RAGGED.map(([li, di]) => ({ ...located(li, di), 109: 8 }));
    writeFileSync(path('ragged.sgy'), segyOf(headers, { samples: 7, interval: 2000 }));
  });

  test.each([
    ['line numbers', byLines],
    ['x and y', byCoordinates],
  ])('takes the traces, order, coordinates and sampling of a ragged cube, for picks with %s', (_, picks) => {
    const { traces, stderr } = run(`--like ragged.sgy ${EXACT}`, picks);
    expect(traces.map(linesOf)).toEqual(RAGGED);
    traces.forEach((trace) => closeTo(pointOf(trace), world(...(linesOf(trace) as [number, number])), 3));
    expect(new Set(traces.map((trace) => trace.at(71))).size).toBe(1);
    expect([traces[0].samples.length, traces[0].at(117), traces[0].at(109)]).toEqual([7, 2000, 8]);
    expect([0, 2, 3, 4, 5].map((n) => firstSamples({ traces })[n])).toEqual([3200, 2800, 2600, 2400, 2000]);
    expect(stderr).toMatch(/cells of 25 by 50.*misfit is 0 /);
    expect(stderr).not.toMatch('warning');
  });

  test("picks are sampled from the template's first time, unless -e and -dt are given", () => {
    const ramp = 'il,xl,time,vel\n2,12,0,1500\n2,12,100,2500\n';
    closeTo(run(`--like ragged.sgy ${EXACT}`, ramp).traces[0].samples, [1580, 1600, 1620]);
    closeTo(run(`--like ragged.sgy ${EXACT} -e60 -dt20`, ramp).traces[0].samples, [1500, 1700, 1900]);
  });

  test('USP output has dead traces in the holes, and shards join to the whole', () => {
    writeFileSync(path('picks.csv'), byLines);
    const job = `usp vi3d -Npicks.csv --like ragged.sgy ${EXACT}`;
    const shards = `${job} --shard 1/2 -O1.sgy; ${job} --shard 2/2 -O2.sgy; usp gather -N1.sgy -N2.sgy -Oj.sgy`;
    expect(sh(`set -e; ${job} -Owhole.usp; ${job} -Owhole.sgy; ${shards}`).status).toBe(0);
    const { line, traces } = readUsp(readFileSync(path('whole.usp')));
    expect(line).toMatchObject({ NumRec: 3, NumTrc: 3, ILClIn: 25, CLClIn: 50 });
    expect(traces.map(({ words }) => words.StaCor / 30000)).toEqual([0, 0, 0, 1, 0, 1, 0, 1, 0]);
    expect(traces.map(({ words }) => words.DphInd)).toEqual([14, 12, 10, 14, 12, 10, 14, 12, 10]);
    const [joined, whole] = ['j.sgy', 'whole.sgy'].map((name) => readFileSync(path(name)).subarray(3600));
    expect(joined.equals(whole)).toBe(true);
  });

  test('SU output has the coordinates too, and the limits choose among the traces', () => {
    const traces = readSu(ok(args(`--like ragged.sgy ${EXACT} -minli2 --format su`), byLines).stdout);
    expect(traces).toHaveLength(4);
    closeTo([scaled(traces[3], 73), scaled(traces[3], 77)], world(2, 12));
  });

  test('shot records give one trace for each CDP, at the mean of its midpoints', () => {
    const shots = [0, 1, 2].flatMap((shot) =>
      [0, 1, 2].map((channel) => {
        const source = 1000 + 25 * shot;
        const offset = 100 + 50 * channel;
        return { 9: shot + 1, 21: 10 + shot - channel, 37: offset, 73: source, 77: 7, 81: source - offset, 85: 7 };
      }),
    );
    writeFileSync(path('shots.sgy'), segyOf(shots));
    const { traces, stderr } = run(`--like shots.sgy ${EXACT}`, 'cdp,time,vel\n8,0,2000\n12,0,3000\n');
    expect(traces.map((trace) => [trace.at(21), ...pointOf(trace)])).toEqual(
      [8, 9, 10, 11, 12].map((cdp) => [cdp, 700 + 25 * cdp, 7]),
    );
    expect(firstSamples({ traces })).toEqual([2000, 2250, 2500, 2750, 3000]);
    expect(stderr).toMatch(/gathers.*5 in all.*-cellx25/s);
  });

  test('picks with x and y go to the nearest point of a crooked line', () => {
    const bend = [[1000, 500], [1100, 500], [1200, 500], [1200, 600], [1200, 700]]; // prettier-ignore
    writeFileSync(path('crooked.sgy'), segyOf(bend.map(([x, y], n) => ({ 21: 101 + n, 181: x, 185: y }))));
    const cube = run(`--like crooked.sgy ${EXACT}`, 'x,y,time,vel\n1050,510,0,2000\n1190,650,0,2600\n');
    expect(cube.traces.map(pointOf)).toEqual(bend);
    // They lie at CDPs 101.5 and 104.5.
    expect(firstSamples(cube).slice(1, 4)).toEqual([2100, 2300, 2500]);
    expect(cube.stderr).toMatch('at most 10.0 away');
  });

  test("picks that have another survey's line numbers go by their x and y", () => {
    const renumbered = byBoth(
      CORNERS.map(([li, di, velocity]) => [li + 500, di, velocity]),
      (li, di) => world(li - 500, di),
    );
    expect(firstSamples(run(`--like ragged.sgy ${EXACT}`, renumbered))[3]).toBe(2600);
  });

  test("--cdps-per-line splits the template's CDPs too, and the output keeps them", () => {
    const cdps = [30, 32, 34, 50, 54];
    writeFileSync(path('counted.sgy'), segyOf(cdps.map((cdp) => ({ 21: cdp }))));
    const picks = 'cdp,time,vel\n10,0,2000\n14,0,2400\n50,0,2800\n54,0,3200\n';
    const { traces } = run(`--like counted.sgy --cdps-per-line 20 ${EXACT} -cellx25 -celly25`, picks);
    expect([traces.map((trace) => trace.at(21)), firstSamples({ traces })[1]]).toEqual([cdps, 2600]);
  });

  test.each([
    ['cdp,time,vel\n8,0,2000\n', 'ragged.sgy', /3D survey.*--cdps-per-line/s],
    [byCoordinates, 'bare.sgy', /no eastings.*--tie/s],
  ])('refuses picks that it cannot place', (picks, like, message) => {
    writeFileSync(path('bare.sgy'), segyOf(RAGGED.map(([li, di]) => ({ 189: li, 193: di }))));
    expectError(usp(args(`--like ${like} ${EXACT}`), picks), 2, message);
  });
});

describe('without a template', () => {
  const ties = (...cells) => cells.map(([li, di]) => `--tie ${[li, di, ...world(li, di)]}`).join(' ');

  test.each([
    ["the controls' coordinates", byBoth(), '--crs epsg:23031'],
    ['the ties', byLines, ties([0, 0], [0, 100], [100, 0])],
    ['the ties', byCoordinates, ties([0, 0], [0, 100], [100, 0])],
  ])('%s place the grid, and the controls give its limits and samples', (source, picks, flags) => {
    const { traces, stderr } = run(`${EXACT} ${flags}`, picks);
    expect([traces.length, linesOf(traces[7]), firstSamples({ traces })[7]]).toEqual([15, [2, 12], 2600]);
    closeTo(pointOf(traces[7]), world(2, 12), 2);
    expect(stderr).toMatch(`${source} give cells of 25 by 50, with DI rising toward 53.1° from north`);
    expect(stderr).toMatch(/took -minli1 -maxli3 -mindi10 -maxdi14 .*took -e4 -dt4 /s);
  });

  test('the coordinate system passes from a template to the cube', () => {
    ok(args(`${EXACT} --crs EPSG:23031 -Ofirst.sgy`), byBoth());
    ok(args(`${EXACT} --like first.sgy -Osecond.sgy`), byLines);
    expect(ok(['scan', '--json', '-Nsecond.sgy']).text).toMatch('23031');
  });

  test('the coordinate system may be a bare code, but not a name', () => {
    ok(args(`${EXACT} --crs 23031 -Obare.sgy`), byBoth());
    expect(ok(['scan', '--json', '-Nbare.sgy']).text).toMatch('EPSG:23031');
    expectError(usp(args(`${EXACT} --crs ED50`), byBoth()), 2, /--crs "ED50" is not an EPSG code/);
  });

  test('coordinates that are no grid are refused, unless the job needs nothing from them', () => {
    const slipped = byBoth([...CORNERS, [2, 12, 2600]], (li, di) => world(li, li === 2 ? di + 9 : di));
    expectError(usp(args(EXACT), slipped), 1, /no regular grid.*misfit.*is 90 .*LI 2, DI 12/s);
    const { traces, stderr } = run(`${EXACT} -cellx25 -celly50`, slipped);
    expect([pointOf(traces[0]), stderr]).toEqual([[0, 0], expect.stringMatching(/warning.*has no coordinates/)]);
    expectError(usp(args(`${EXACT} ${ties([0, 0], [0, 9], [9, 0])} --tie 9,9,500000,6000000`), byLines), 1, /misfit/);
    expectError(usp(args(`${EXACT} --tie 1,1,0,0 --tie 1,9,200,0 --tie 9,1,2000,200`), byLines), 1, /meet at 5.7°/);
  });

  test('a table of x and y alone gets a grid with north up, and a function at each place', () => {
    const picks = 'x,y,time,vel\n1000.5,2000,0,2000\n1100.5,2000,0,2400\n1000.5,2050,0,2800\n';
    const { traces } = run(`${EXACT} -cellx50`, picks);
    expect([0, 2, 3].map((n) => [...pointOf(traces[n]), Math.round(traces[n].samples[0])])).toEqual([
      [1000.5, 2000, 2000],
      [1100.5, 2000, 2400],
      [1000.5, 2050, 2800],
    ]);
  });

  test('located control traces give the cube their coordinates', () => {
    const headers = CORNERS.map(([li, di]) => ({
      181: 456000 + 25 * (di - 10),
      185: 6780000 + 25 * (li - 1),
      189: li,
      193: di,
    }));
    const input = segyOf(headers, { value: () => 2000 });
    const { traces } = run('-minli1 -maxli3 -mindi10 -maxdi12 -cellx25 -celly25 -tol100', input);
    expect([traces[4], traces[8]].map(pointOf)).toEqual([
      [456025, 6780025],
      [456050, 6780050],
    ]);
  });

  test("vomit's traces of a 2D line need no LI limits or -celly", () => {
    writeFileSync(path('line.handvel'), 'HANDVEL 10\n0 1500 800 1900\nHANDVEL 12\n0 1500 800 1900\n');
    const { stdout } = sh('usp vomit -Nline.handvel -osi20 | usp vi3d -mindi10 -maxdi20 -cellx25 -tol1000');
    expect(readUsp(stdout).traces).toHaveLength(11);
  });

  test('a grid that misses every control is warned of, with the way out', () => {
    const picks = [2000, 2400, 2800].map((velocity, n) => `HANDVEL ${100 * (n + 1)} 300\n0 1500 1000 ${velocity}\n`);
    const flags = '-minli1 -maxli1 -mindi100 -maxdi300 -ddi100 -cellx25 -celly25 -e2000 -dt1000 -tol1000';
    expect(run(flags, picks.join('')).stderr).toMatch(/warning: the grid misses every control.*--columns cdp,x/);
    const { traces } = run(`${flags} --columns cdp,x`, picks.join(''));
    expect(traces.map(({ samples }) => samples[1])).toEqual([2000, 2400, 2800]);
  });

  test('--cell-per-step is named where the sizes look like those of a step', () => {
    expect(run('-cellx200 -celly200 -ddi16 -dli5 -tol900', byLines).stderr).toMatch(/3200 by 1000.*--cell-per-step/);
  });

  test('-e and -dt in seconds are refused', () => {
    const picks = 'cdp,time,vel\n1,0,1500\n1,9000,4000\n';
    expectError(usp(args('-tol auto -e12.284 -dt0.004'), picks), 2, /are in ms.*-e12284 -dt4/s);
  });
});

describe('control traces', () => {
  const pair = (second, header = {}) =>
    segyOf([{ 189: 1, 193: 10 }, { 189: 1, 193: 12, ...header }], {
      samples: 4,
      value: (n, sample) => (n === 0 ? 1500 + 100 * sample : second[sample]),
    }); // prettier-ignore

  test('keep their own delays', () => {
    const { traces } = run(`${EXACT} -cellx25`, pair([1700, 1800, 1900, 2000], { 109: 8 }));
    expect([traces[0].samples, traces[2].samples]).toEqual([
      [1500, 1600, 1700, 1800, 1800, 1800],
      [1700, 1700, 1700, 1800, 1900, 2000],
    ]);
  });

  test.each([0, -999.25, 1e30])('%d is a gap, and the run says so', (gap) => {
    const { traces, stderr } = run(`${EXACT} -cellx25`, pair([1700, gap, 1900, gap]));
    expect([traces[2].samples, stderr]).toEqual([[1700, 1800, 1900, 1900], expect.stringMatching('as gaps')]);
  });

  test('a negative velocity is refused, while a gamma may be anything finite', () => {
    expectError(usp(args(`${EXACT} -cellx25`), pair([1700, -5, 1900, 2000])), 1, /trace 2, .*: sample 2 is -5/);
    const gammas = buildUsp({ records: 1, traces: 1, samples: 3, line: { T_Unit: 1000 }, value: (_, s) => 5 * s - 5 });
    expect(run('-tol auto', gammas).traces[0].samples).toEqual([-5, 0, 5]);
  });
});

describe('types and domains', () => {
  // 2000 m/s for 1 s is 1000 m, and 3000 m/s for 1 s more is 1500 m; the RMS velocity is then √6.5 km/s.
  const rms = `cdp,time,vel\n1,1000,2000\n1,2000,${1000 * Math.sqrt(6.5)}\n`;
  const DEPTH = '-tol auto --output-type int --output-domain depth';
  const rounded = (line, picks) => run(line, picks).traces[0].samples.map(Math.round);

  test('-e and -dt are depths, and the last interval velocity continues below the last pick', () => {
    // The boundary lies within the third sample: 700 / (300 / 2000 + 400 / 3000) = 2471.
    expect(rounded(`${DEPTH} -e4200 -dt700`, rms)).toEqual([2000, 2000, 2471, 3000, 3000, 3000]);
    const { traces, stderr } = run(DEPTH, rms);
    expect([traces[0].samples.length, stderr]).toEqual([251, expect.stringMatching('from 0 to 2500\n')]);
  });

  test('interval picks are layers, in time and in depth', () => {
    const layers = 'cdp,time,vel\n1,1000,2000\n1,2000,3000\n';
    // From 800 to 1200 ms, half is at each velocity.
    expect(rounded('-tol auto --input-type int -e2000 -dt400', layers)).toEqual([2000, 2000, 2000, 2500, 3000]);
    expect(rounded(`${DEPTH} --input-type int -e1500 -dt490`, layers)).toEqual([2000, 2000, 2000]);
  });

  test('-vs moves the depths, and --clip bounds the result', () => {
    // The boundary moves to 1100 m: 525 / (50 / 2200 + 475 / 3300) = 3150. And 700 / (300 / 2000 + 400 / 2600) = 2304.
    expect(rounded(`${DEPTH} -vs110 -e2100 -dt525`, rms)).toEqual([2200, 2200, 2200, 3150]);
    expect(rounded(`${DEPTH} --clip 1500,2600 -e2100 -dt700`, rms)).toEqual([2000, 2000, 2304]);
  });

  test('every impossible layer is listed', () => {
    const picks = 'cdp,time,vel\n1,1000,3000\n1,1100,2000\n2,1000,3000\n2,1200,2000\n';
    expectError(usp(args(DEPTH), picks), 1, /DI 1: layer 2.*DI 2: layer 2/s);
  });

  test("control traces are converted too, and a time template's sampling is not taken for depths", () => {
    writeFileSync(path('time.usp'), ok(args('-tol auto --output-type int'), rms).stdout);
    const { traces, stderr } = run(`${DEPTH} -Ntime.usp --like time.usp`);
    expect([99, 101, 250].map((sample) => Math.round(traces[0].samples[sample]))).toEqual([2000, 3000, 3000]);
    expect(stderr).toMatch('time.usp is in time');
  });
});

describeWithData('picks from other software', () => {
  test('Teapot Dome reaches depth in one command', () => {
    const flags = '--cdps-per-line 188 --output-type int --output-domain depth -tol auto';
    const { traces } = run(`-N${data('picks/teapot.vel')} ${flags} -minli289 -maxli289 -mindi25 -maxdi25`);
    // Its last two picks there, by Dix's formula.
    const last = Math.sqrt((17216.64 ** 2 * 3010 - 14410.47 ** 2 * 1615.7) / (3010 - 1615.7));
    expect(Math.abs(traces[0].samples.at(-1) / last - 1)).toBeLessThan(0.005);
  });

  test('Canterbury keeps its last interval velocity down to 6 km', () => {
    const flags = `--output-type int --output-domain depth ${EXACT} -cellx12.5 -maxdi75 -e6500 -dt500`;
    const { traces } = run(`-N${data('picks/canterbury.handvel')} ${flags}`);
    expect(traces[0].samples[12]).toBeCloseTo(Math.sqrt((2148 ** 2 * 2880 - 2023 ** 2 * 2597) / (2880 - 2597)), 1);
  });
});
