// Times whole processes, taking turns so that a slow spell of the machine falls on all alike.
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

export interface Contender {
  words: readonly string[];
  /** Removed before each run, so that no run pays for freeing the last one's. */
  output?: string;
}

export interface Measure {
  seconds: number;
  megabytes: number;
}

// Certificates slow every start of Node, and these two variables hold OpenBLAS back from its best kernels.
const ENV = {
  ...process.env,
  NODE_EXTRA_CA_CERTS: undefined,
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
  USP_PLUGINS: undefined,
};

const PYTHON: string = process.env.PYTHON ?? '/usr/bin/python3';

export const usp = (line: string, output?: string): Contender => ({
  words: [
    process.execPath,
    resolve(__dirname, '../../dist/usp.js'),
    ...line.split(' '),
    ...(output ? [`-O${output}`] : []),
  ],
  output: output === '/dev/null' ? undefined : output,
});

/** The same job, run by another build's usp.js. */
export const runBy = (program: string, { words, output }: Contender): Contender => ({
  words: words.with(1, program),
  output,
});

export const python = (script: string, line: string, output?: string): Contender => ({
  words: [PYTHON, join(__dirname, 'peers', script), ...line.split(' ')],
  output,
});

export const dd = (file: string): Contender => ({ words: ['dd', `if=${file}`, 'of=copy', 'bs=512k'], output: 'copy' });

/** Runs in the current folder, and throws unless it succeeds. */
export function once({ words, output }: Contender): Measure {
  if (output) rmSync(output, { force: true });
  const start = performance.now();
  const { status, stderr, error } = spawnSync('/usr/bin/time', ['-o', 'peak', '-f', '%M', ...words], {
    env: ENV,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const seconds = (performance.now() - start) / 1000;
  if (error) throw new Error('the benchmark needs GNU time as /usr/bin/time (Debian: time)');
  if (status !== 0) throw new Error(`${words.join(' ')} failed:\n${String(stderr)}`);
  return { seconds, megabytes: (Number(readFileSync('peak', 'utf8')) * 1024) / 1e6 };
}

/** Its time is the cost of timing, which would flatter every ratio above 1. */
const NOTHING: Contender = { words: ['true'] };

/**
 * The best time and greatest memory of each, after one turn that fills the caches and whose results are checked.
 * A shared host only ever adds time, and can triple that of any one write, dd's too.
 */
export function race(contenders: readonly Contender[], turns: number, check?: Contender): Measure[] {
  const tidy = (): void => contenders.forEach(({ output }) => output && rmSync(output, { force: true }));
  spawnSync('sync');
  contenders.forEach(once);
  if (check) once(check);
  // Outputs are removed at once, or the system would write one to disk during the next run.
  tidy();
  const runs = Array.from({ length: turns }, () =>
    [...contenders, NOTHING].map((contender) => {
      const measure = once(contender);
      tidy();
      return measure;
    }),
  );
  const seconds = (index: number): number => Math.min(...runs.map((turn) => turn[index].seconds));
  return contenders.map((_, index) => ({
    seconds: seconds(index) - seconds(contenders.length),
    megabytes: Math.max(...runs.map((turn) => turn[index].megabytes)),
  }));
}
