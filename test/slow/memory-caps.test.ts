import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { sample } from '../support/jobs';
import { expectError, workspace } from '../support/run';
import { buildUsp } from '../support/traces';

const { sh, path } = workspace();
const describeOnLinux = process.platform === 'linux' ? describe : describe.skip;
const VI3D = `usp vi3d -N '${sample('picks.tdfn')}' -e4000 -dt100`;

describeOnLinux('with 512 MB of memory', () => {
  const capped = (line) => sh(`ulimit -d 524288; ${line}`);

  test('two billion samples are refused', () => {
    writeFileSync(path('absurd.usp'), buildUsp({ line: { NumSmp: 2e9 } }));
    expectError(capped('usp miror -Nabsurd.usp -Ox.usp'), 1, /NumSmp is 2000000000/);
  });

  test('so is a grid of 10¹² cells', () => {
    expectError(capped(`${VI3D} -minli1 -maxli1000000 -mindi1 -maxdi1000000 -Ox.usp`), 2, /too large/);
  });

  test('-tol 1e-30 is gridded', () => {
    expect(capped(`${VI3D} -tol1e-30 -Otiny.usp`).status).toBe(0);
  });
});

// WebAssembly reserves gigabytes of addresses, which batch systems often forbid.
describeOnLinux('with too little address space for WebAssembly', () => {
  const capped = (line) => sh(`ulimit -v 3000000; ${line}`);

  test('the traces are the same', () => {
    const line = `${VI3D} --format segy --report r.json | usp convert --format su | usp mapextract -val2500 --match ge`;
    const { stdout, status } = capped(line);
    expect([status, JSON.parse(readFileSync(path('r.json'), 'utf8')).results.engine]).toEqual([0, 'javascript']);
    expect(stdout).toEqual(sh(line).stdout);
  });

  test('a PNG gets one error, and an SVG is drawn', () => {
    expectError(capped(`usp plot -N '${sample('shots.sgy')}' -Ox.png`), 1, /\.svg/);
    expect(capped(`usp plot -N '${sample('shots.sgy')}' -Ox.svg`).status).toBe(0);
    expect(['x.png', 'x.svg'].map((name) => existsSync(path(name)))).toEqual([false, true]);
  });
});

describeOnLinux('with too little address space for V8', () => {
  test.each([4000000, 1500000])('threads are left out under ulimit -v %i', (limit) => {
    const line = `usp vi3d -N '${sample('picks.tdfn')}' -e4000 -dt4 --format raw`;
    const { status, stdout } = sh(`ulimit -v ${limit}; ${line} --threads 64`);
    expect(status).toBe(0);
    expect(stdout.equals(sh(`${line} --threads 1`).stdout)).toBe(true);
  });

  test('a PNG gets one error, and leaves no file', () => {
    expectError(sh(`ulimit -v 1000000; usp plot -N '${sample('shots.sgy')}' -Otight.png`), 1, /\.svg/);
    expect(sh('ls -a').text).not.toMatch('tight');
  });
});

test('a model of 5 MB on one line is read', () => {
  const top = Array.from({ length: 200_001 }, (_, n) => [n / 200 + 1e-9, 100.000000001]);
  const coordinates = [[...top, [1000, 200], [0, 200], top[0]]];
  const feature = { type: 'Feature', properties: { velocity: 2500 }, geometry: { type: 'Polygon', coordinates } };
  const text = JSON.stringify({ type: 'FeatureCollection', features: [feature] });
  writeFileSync(path('long.geojson'), text);
  const { stdout } = sh('usp mxcvel -Mlong.geojson --dx 500 --dz 50 -Um --format raw');
  expect(text.length).toBeGreaterThan(5e6);
  expect([...new Float32Array(Uint8Array.from(stdout).buffer)]).toContain(2500);
});
