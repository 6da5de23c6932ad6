// Starts usp many times, in every way that it can be started, and fails if a run does not end.
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { runScript } from './run-script';

const HANG_SECONDS = 30;
/** Keeps V8's compiler busy until the run ends, which makes a hang several times as likely. */
const LATE_COMPILER = '--concurrent-recompilation-delay=5';

const sample = (name: string): string => resolve('samples', name);

/** A horizon as OpenWorks exports it: long enough for its reader to be optimised just as the run ends. */
function horizonText(): string {
  const rows = Array.from({ length: 51 * 51 }, (_, nth) => {
    const [li, di] = [Math.floor(nth / 51), nth % 51];
    return [
      `${1300 + li}.0`,
      `${2000 + di}.0`,
      526e3 + 12.1 * di - 3.3 * li,
      672e4 + 12.1 * li + 3.3 * di,
      1500 + nth / 99,
    ];
  });
  return `${rows.map((row) => row.join('\t')).join('\n')}\nEOB\n`;
}

/** Node's arguments for each way of starting. */
function jobsIn(folder: string, dist: string): string[][] {
  const [horizon, link] = ['horizon.txt', 'vomit'].map((name) => join(folder, name));
  const usp = join(dist, 'usp.js');
  writeFileSync(horizon, horizonText());
  symlinkSync(usp, link);
  const library = (entry: string, call: string): string[] => [
    '-e',
    `require(process.argv[1]).${call}`,
    join(dist, entry),
    horizon,
  ];
  return [
    [usp, 'scan', '-N', horizon],
    [usp, 'convert', '-N', horizon, '--format', 'irap'],
    [usp, 'scan', '-N', sample('stack-picks.csv')],
    [usp, 'vi3d', '-N', sample('picks.tdfn'), '-e4032', '-dt32', '--threads', '2'],
    [usp, 'mapextract', '-N', sample('stack.sgy'), '--along', sample('water-bottom.csv'), '--format', 'csv'],
    [usp, 'miror', '-N', sample('shots.sgy')],
    [link, '-N', sample('picks.tdfn'), '-vout', 'int'],
    library('index.js', `run('convert', { input: process.argv[2], format: 'xyz' })`),
    library('core.js', `readSurface(require('fs').readFileSync(process.argv[2]))`),
  ];
}

function faultOf(words: readonly string[]): Promise<string | undefined> {
  const child = spawn(process.execPath, words, {
    stdio: 'ignore',
    timeout: 1000 * HANG_SECONDS,
    killSignal: 'SIGKILL',
  });
  return new Promise((done) =>
    child.on('exit', (status, signal) =>
      done(signal === 'SIGKILL' ? 'hung' : status === 0 ? undefined : `ended by ${signal ?? status}`),
    ),
  );
}

runScript(async () => {
  const { values } = parseArgs({
    options: { runs: { type: 'string', default: '3000' }, dist: { type: 'string', default: 'dist' } },
  });
  const runs = Number(values.runs);
  const folder = mkdtempSync(join(tmpdir(), 'usp-soak-'));
  const jobs = jobsIn(folder, resolve(values.dist)).flatMap((job) => [job, [LATE_COMPILER, ...job]]);
  let next = 0;
  let failed = 0;
  const work = async (): Promise<void> => {
    while (next < runs) {
      const words = jobs[next++ % jobs.length];
      const fault = await faultOf(words);
      if (fault) console.error(`${fault} (${++failed}): node ${words.join(' ')}`);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  rmSync(folder, { recursive: true });
  console.log(`soak: ${runs - failed} passed, ${failed} failed`);
  if (failed > 0) process.exitCode = 1;
});
