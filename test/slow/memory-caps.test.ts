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
