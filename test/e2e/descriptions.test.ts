// A step, a domain or a unit is the same to every program, through every format that has room for it.
import { readFileSync, writeFileSync } from 'node:fs';
import { sample } from '../support/jobs';
import { workspace } from '../support/run';
import { buildUsp, readSegy, readUsp } from '../support/traces';

const { ok, sh, scan, path } = workspace();
const text = (name) => readFileSync(path(name), 'utf8');
const GRID = '-minli1 -maxli2 -mindi1 -maxdi3 -cellx25 -celly25 -tol100';

describe.each(['usp', 'sgy'])('the map of a cube from picks, as %s', (type) => {
  test.each([
    ['depth (m)', 'Depth (m)', { domain: 'depth', unit: 'm' }],
    ['depth (ft)', 'Depth (ft)', { domain: 'depth', unit: 'ft' }],
    ['time (ms)', 'Time (ms)', { domain: 'time', unit: 'ms' }],
  ])('in %s is drawn as %s', (column, label, known) => {
    writeFileSync(path('picks.csv'), `il,xl,${column},vel\n1,1,0,1500\n1,1,1000,2500\n2,3,0,1600\n2,3,1000,2600\n`);
    const job = `usp vi3d -Npicks.csv ${GRID} -e1000 -dt10 -Ocube.${type} &&
      usp mapextract -Ncube.${type} -val2000 --match cross -emask0 -Omap.${type} && usp plot -Nmap.${type} -Omap.svg`;
    expect(sh(job).status).toBe(0);
    expect(scan(`cube.${type}`).axis).toEqual({ count: 100, start: 0, step: 10, ...known });
    expect(scan(`map.${type}`).quantity).toEqual({ kind: 'map', noValue: 0, ...known });
    expect(text('map.svg')).toContain(label);
  });
});

describe('a depth step of 12.5 under an SmpInt of 12', () => {
  const line = { Dz1000: 12500, UnitFl: 1, VelTyp: 2 };
  const value = (_, at) => 1500 + 100 * at;
  beforeAll(() =>
    writeFileSync(path('12.usp'), buildUsp({ records: 1, traces: 2, samples: 5, interval: 12, line, value })),
  );

  test('is 12.5 to every reader', () => {
    expect(scan('12.usp').interval).toBe(12.5);
    expect(ok(['mapextract', '-N12.usp', '-val1900', '--format=csv']).text).toMatch(/,50\n/);
    expect(ok(['vomit', '-N12.usp', '-focsv']).text).toMatch(/,12.5,1600\n.*,25,1700\n/);
    const finer = readUsp(ok(['gentrp', '-N12.usp', '-s6.25', '-L']).stdout);
    expect([finer.line.Dz1000, ...finer.traces[0].samples]).toEqual([
      6250,
      ...[0, 1, 2, 3, 4, 5, 6, 7, 8].map((n) => 1500 + 50 * n),
    ]);
    expect(readSegy(ok(['convert', '-N12.usp', '--format=segy']).stdout).at(3217)).toBe(12500);
    ok(['splitr', '-T', '-N12.usp', '-Oa.usp', '-Ob.usp']);
    expect(scan('b.usp').start).toBe(37.5);
    ok(['gather', '-Nb.usp', '-Na.usp', '-Oab.usp']);
    expect(scan('ab.usp').axis).toEqual({ count: 5, start: 0, step: 12.5, domain: 'depth', unit: 'm' });
  });

  test.each(['usp', 'sgy', 'su'])('becomes 25 with --interval, as %s', (type) => {
    ok(['convert', '-N12.usp', '--interval=25', `-O25.${type}`]);
    expect(scan(`25.${type}`)).toMatchObject({
      interval: 25,
      lineHeader: { Dz1000: 25000 },
      axis: { domain: 'depth' },
    });
    expect(ok(['mapextract', `-N25.${type}`, '-val1900', '--format=csv']).text).toMatch(/,100\n/);
  });
});

test('an unknown unit stays unknown through a USP pipe, and feet stay feet', () => {
  expect(sh(`usp vi3d -N${sample('picks.tdfn')} -e400 -dt200 | usp convert -Ob.sgy`).status).toBe(0);
  expect(readSegy(readFileSync(path('b.sgy'))).at(3255)).toBe(0);
  const inFeet = `usp vomit -N${sample('picks.tdfn')} -osi200 --length-unit ft | usp convert -Oc.usp`;
  expect(sh(`${inFeet} && usp convert -Nc.usp -Oc.sgy`).status).toBe(0);
  expect([scan('c.usp').lengthUnit, readSegy(readFileSync(path('c.sgy'))).at(3255)]).toEqual(['ft', 2]);
});

test("a plugin's interpolator gives signed weights, to the cube, the reference and cross-validation alike", () => {
  // Lagrange's polynomial through the controls, along x.
  writeFileSync(
    path('lagrange.js'),
    `module.exports = (registry) => registry.add('kernel', { role: 'interpolator', name: 'lagrange', describe: '',
      fit: ({ di, cellX }) => ({ weightsAt(x, y, leaveOut) {
        const controls = [...di.keys()].filter((id) => id !== leaveOut);
        const weight = (i) => controls.reduce((w, j) => (j === i ? w : (w * (x / cellX - di[j])) / (di[i] - di[j])), 1);
        return { controls, weights: controls.map(weight) };
      } }) });`,
  );
  const velocity = (cdp) => 1500 + 10 * cdp * cdp;
  writeFileSync(
    path('line.csv'),
    `cdp,time (ms),vel\n${[1, 3, 4, 6].map((cdp) => `${cdp},100,${velocity(cdp)}\n`).join('')}`,
  );
  const job = 'vi3d -Nline.csv -mindi1 -maxdi9 -cellx25 -e4 -dt4 --plugin lagrange.js --kernel lagrange'.split(' ');
  for (const extra of [['--plot=field.svg'], ['--reference']]) {
    const { traces } = readUsp(ok([...job, ...extra]).stdout);
    traces.forEach(({ samples }, nth) => expect(samples[0]).toBeCloseTo(velocity(nth + 1), 1));
  }
  ok([...job, '--cross-validate', '--report=misfit.json']);
  expect(JSON.parse(text('misfit.json')).results.rmsMisfit).toBeLessThan(0.01);
});
