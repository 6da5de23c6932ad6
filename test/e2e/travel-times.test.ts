// Velocities that are resampled, smoothed or gridded keep their travel times, their depths and their layers.
import { readFileSync, writeFileSync } from 'node:fs';
import { workspace } from '../support/run';
import { buildSegy, readSegy } from '../support/traces';

const { ok, path } = workspace();
const run = (line) => ok(line.split(' '));
const table = (name, header, rows) => writeFileSync(path(name), [header, ...rows].join('\n'));
const tracesOf = (name) => readSegy(readFileSync(path(name))).traces.map(({ samples }) => samples);

/** Each sample but the first is the base of a layer. */
const timeOf = (trace, step) => trace.slice(1).reduce((sum, velocity) => sum + (2000 * step) / velocity, 0);
const depthOf = (trace, step) => trace.slice(1).reduce((sum, velocity) => sum + (step * velocity) / 2000, 0);

beforeAll(() => {
  const beds = Array.from({ length: 100 }, (_, bed) => [1, 10 * (bed + 1), bed % 2 ? 4000 : 2000]);
  table('beds.csv', 'cdp,depth_m,vint', beds);
  table('timed.csv', 'cdp,time_ms,vint', beds);
  table('two.csv', 'cdp,time,vint', ['1,1000,1500', '1,2000,4500', '2,1000,1500', '2,2000,4500']);
  for (const name of ['beds', 'timed']) run(`vomit -N${name}.csv -osi10 -O${name}.sgy`);
});

describe.each([
  'vomit -NNAME.csv -osi20',
  'vomit -NNAME.sgy -osi20',
  'gentrp -NNAME.sgy -s20',
  'gentrp -NNAME.sgy -s20 -L',
  'vi3d -NNAME.csv --kernel linear -dt20 -e1020',
])('%s', (line) => {
  test('in depth, 500 m at 2000 m/s and 500 m at 4000 m/s take 750 ms', () => {
    run(`${line.replace('NAME', 'beds')} -Oout.sgy`);
    expect(timeOf(tracesOf('out.sgy')[0], 20)).toBeCloseTo(750, 3);
  });

  test('in time, 500 ms at each reach 1500 m', () => {
    run(`${line.replace('NAME', 'timed')} -Oout.sgy`);
    expect(tracesOf('out.sgy')[0].slice(1)).toEqual(Array(50).fill(3000));
  });
});

test('a table is blocked as traces are', () =>
  expect(run('vomit -Nbeds.csv -osi20 -fo csv').text).toMatch(/,20,2666.667\n.*,40,2666.667\n/));

test('gentrp keeps the time at a shorter step too, unless blocking is turned off', () => {
  run('gentrp -Nbeds.sgy -s5 -Oout.sgy');
  expect(timeOf(tracesOf('out.sgy')[0], 5)).toBeCloseTo(750, 3);
  run('gentrp -Nbeds.sgy -s20 -noprefilter -Oout.sgy');
  expect(timeOf(tracesOf('out.sgy')[0], 20)).toBe(500);
  expect(run('gentrp -Nbeds.sgy -s20 -C -Oout.sgy').stderr).toMatch(/travel times the spline kernel does not keep/);
});

test('a thick layer stays sharp at a fine step, and is blocked at one that would move it', () => {
  run('vomit -Ntwo.csv -osi3 -Oout.sgy');
  expect(new Set(tracesOf('out.sgy')[0])).toEqual(new Set([1500, 4500]));
  run('vomit -Ntwo.csv -osi400 -Oout.sgy');
  expect(tracesOf('out.sgy')[0]).toEqual([1500, 1500, 1500, 3000, 4500, 4500]);
});

test('smoothing down a time axis leaves 2000 ms at 3000 m', () => {
  run('vi3d -Ntwo.csv --kernel linear -e2004 -dt4 -Otwo.sgy');
  expect(run('smooth -Ntwo.sgy --vertical 200 -Oout.sgy').stderr).toBe('');
  const [trace] = tracesOf('out.sgy');
  expect(depthOf(trace, 4)).toBeCloseTo(3000, 0);
  expect((trace[250] + trace[251]) / 2).toBeCloseTo(3000, 0);
});

describe.each([
  ['on samples', 1400, 0],
  ['between samples', 1404, 3],
])('salt whose boundaries lie %s', (_, base, shift) => {
  test.each(['', ' --reference'])('leaves nothing where its top and base meet%s', (flag) => {
    const tops = [1000 + shift, 1003, 1006, 1010, 1012];
    const horizon = (depths) => [1, 2].flatMap((line) => depths.map((depth, at) => [line, at + 1, depth]));
    table('top.csv', 'il,xl,depth (m)', horizon(tops));
    table('base.csv', 'il,xl,depth (m)', horizon([base, 1200, ...tops.slice(2)]));
    table('salt.csv', 'il,xl,depth_m,vint', [`1,1,${tops[0]},2000`, `1,1,${base},4480`, '1,1,2000,2000']);
    const grid = '-maxli2 -maxdi5 -cellx50 -celly50 -e2000 -dt10';
    run(`vi3d -Nsalt.csv --kernel linear --horizon top.csv --horizon base.csv ${grid} -Oout.sgy${flag}`);
    const traces = tracesOf('out.sgy');
    for (const at of [2, 3, 4, 7, 8, 9]) expect(traces[at]).toEqual(Array(200).fill(2000));
    expect(traces[1].slice(102, 120)).toEqual(Array(18).fill(4480));
  });
});

describe('a 2D line of very uneven spacing', () => {
  const along = [0, 10, 20, 30, 40, 50, 300, 600, 1000];
  beforeAll(() => {
    const header = (n) => ({ 21: 101 + n, 181: 450000 + 0.6 * along[n], 185: 6470000 + 0.8 * along[n] });
    writeFileSync(path('line.sgy'), buildSegy({ traces: along.length, header }));
    table('cdps.csv', 'cdp,time_ms,vrms', ['101,1000,2000', '109,1000,3000']);
    table('xy.csv', 'x,y,time_ms,vrms', ['450000,6470000,1000,2000', '450600,6470800,1000,3000']);
  });
  const gridded = (flags) => {
    run(`vi3d ${flags} --like line.sgy -Oout.sgy`);
    return tracesOf('out.sgy').map(([first]) => first);
  };

  test.each(['-Ncdps.csv', '-Nxy.csv', '-Ncdps.csv --reference'])('is interpolated by distance: %s', (flags) =>
    expect(gridded(`${flags} --kernel linear`)).toEqual(along.map((distance) => expect.closeTo(2000 + distance, 2))),
  );

  test('is weighted by distance: 1/r between two controls is a straight line', () =>
    expect(gridded('-Ncdps.csv --kernel shepard -tol2000')).toEqual(along.map((at) => expect.closeTo(2000 + at, 2))));

  test('is even if a cell size says so', () =>
    expect(gridded('-Ncdps.csv --kernel linear -cellx25')).toEqual(along.map((_, n) => 2000 + 125 * n)));
});
