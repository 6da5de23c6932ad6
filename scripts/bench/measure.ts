// Times whole processes, taking turns so that a slow spell of the machine falls on all alike.
import { median } from 'd3-array';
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

/** A pipeline of Seismic Unix's programs, built in the machine's byte order, if they are on PATH; else its stand-in. */
export function seismicUnix(
  pipeline: string,
  output: string,
  standIn: Contender,
): [name: string, contender: Contender] {
  const programs = pipeline.match(/\bsu[a-z]+(?= |$)/g) ?? [];
  if (programs.every((name) => spawnSync('sh', ['-c', `command -v ${name}`]).status === 0))
    return [programs.join(', '), { words: ['sh', '-c', `${pipeline} > ${output}`], output }];
  console.error(`${programs.join(', ')} of Seismic Unix is not on PATH, so NumPy stands in`);
  return ['NumPy', standIn];
}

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

/** Outputs are removed at once, or the system would write one to disk during the next run. */
function removeOutputs(contenders: readonly Contender[]): void {
  for (const { output } of contenders) if (output) rmSync(output, { force: true });
}

/** Each turn's measures, in the order of the contenders, after one turn that fills the caches and is checked. */
function takeTurns(contenders: readonly Contender[], turns: number, check?: Contender): Measure[][] {
  spawnSync('sync');
  contenders.forEach(once);
  if (check) once(check);
  removeOutputs(contenders);
  const measure = (contender: Contender): Measure => {
    const taken = once(contender);
    removeOutputs([contender]);
    return taken;
  };
  return Array.from({ length: turns }, (_, turn) =>
    turn % 2 === 0 ? contenders.map(measure) : contenders.toReversed().map(measure).reverse(),
  );
}

export interface Result extends Measure {
  /** The median, over the turns, of the first contender's time over this one's. */
  pairedRatio: number;
}

/**
 * The best time and greatest memory of each. A shared host only ever adds time, and can triple that of any one write,
 * dd's too.
 */
export function race(contenders: readonly Contender[], turns: number, check?: Contender): Result[] {
  const runs = takeTurns([...contenders, NOTHING], turns, check);
  const timing = Math.min(...runs.map((turn) => turn[contenders.length].seconds));
  const seconds = (turn: Measure[], index: number): number => turn[index].seconds - timing;
  return contenders.map((_, index) => ({
    seconds: Math.min(...runs.map((turn) => seconds(turn, index))),
    megabytes: Math.max(...runs.map((turn) => turn[index].megabytes)),
    pairedRatio: median(runs, (turn) => seconds(turn, 0) / seconds(turn, index)) ?? NaN,
  }));
}
