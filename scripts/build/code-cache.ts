import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CACHED_COMMANDS } from '../../src/node/self';

const WORK = '.build/warm';
const FORMATS = ['sgy', 'usp'];
const MAIP2 = 'maip2 -metric -recint25 -srcint25 -dist1100 -dist2175';

/**
 * V8 caches only the functions that have run, so a few small jobs go first. Caching every function instead makes the
 * cache slower to load than it is worth. Each job may read what those above it wrote.
 */
const JOBS: Readonly<Record<(typeof CACHED_COMMANDS)[number], readonly string[]>> = {
  miror: ['miror -Nwarm.su -Owarm.sgy', 'miror -Nwarm.sgy -Owarm.usp', 'miror -Nwarm.usp -Oback.su'],
  convert: ['convert -Nwarm.sgy -Oout.usp', 'convert -Nwarm.usp -Oout.sgy'],
  maip2: FORMATS.flatMap((type) =>
    [1, 2].map((part) => `${MAIP2} -Nwarm.${type} -Opart${part}.${type} --shard=${part}/2`),
  ),
  gather: FORMATS.map((type) => `gather part1.${type} part2.${type} -Oout.${type}`),
  vi3d: ['vi3d -Npicks.tdfn -Ocube.usp -cellx25 -celly25 -tol100 -e800 -dt8', 'vi3d -Ncube.usp -Ocube.sgy -tol100'],
  mapextract: FORMATS.map((type) => `mapextract -Ncube.${type} -Omap.usp -val1600`),
  mxcvel: ['mxcvel -Mbox.txt -Ccards.txt -Oout.usp'],
};

/** It has a process of its own because the jobs set its exit code. */
const WARM_UP = `
  const fs = require('node:fs'), vm = require('node:vm');
  const [path, cache, ...jobs] = process.argv.slice(1);
  const script = new vm.Script(fs.readFileSync(path, 'latin1'));
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, path);
  (async () => {
    for (const job of jobs) {
      await bundle.exports.main(job.split(' '));
      if (process.exitCode) return;
    }
    fs.writeFileSync(cache, script.createCachedData());
  })();
`;

function writeInputs(): void {
  const traces = Array.from({ length: 8 }, (_, nth) => {
    const trace = Buffer.alloc(240 + 4 * 8);
    trace.writeInt32LE(1 + (nth >> 2), 8);
    trace.writeUInt16LE(8, 114);
    trace.writeUInt16LE(4000, 116);
    return trace;
  });
  const inputs = {
    'warm.su': Buffer.concat(traces),
    'picks.tdfn': '0TDFN 1 1\n9TDFN 0 1500 800 2000\n0TDFN 3 3\n9TDFN 0 1500 800 2100\n',
    'box.txt': '0 0\n100 0\n1 -99999\n',
    'cards.txt': '0 5 25 0 5 25 0\n1 0 0 1500\n',
  };
  rmSync(WORK, { recursive: true, force: true });
  mkdirSync(WORK, { recursive: true });
  for (const [name, content] of Object.entries(inputs)) writeFileSync(join(WORK, name), content);
}

/** Only the `node` that wrote a cache accepts it. Returns the caches' paths, by their names as assets. */
export function writeCodeCaches(node: string, folder: string): Record<string, string> {
  writeInputs();
  const env = { ...process.env, USP_PLUGINS: undefined, USP_SU_BYTE_ORDER: undefined };
  const caches = Object.entries(JOBS).map(([command, jobs]) => {
    const path = resolve(folder, `${command}.cache`);
    rmSync(path, { force: true });
    execFileSync(node, ['-e', WARM_UP, resolve('dist/bundle.js'), path, ...jobs], { stdio: 'pipe', cwd: WORK, env });
    return [`${command}.cache`, path];
  });
  return Object.fromEntries(caches) as Record<string, string>;
}
