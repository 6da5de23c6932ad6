// Feeds every parser damaged copies of our own samples. A case must end in a result or in one clear error.
import { spawn } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { shellQuote } from '../src/core/text';
import type { Assignment, News } from './fuzz/runner';
import { TARGETS } from './fuzz/targets';
import { runScript } from './run-script';

const HANG_SECONDS = 30;
const MAX_FAULTS = 40;
/** On a disk, making and removing the files takes longer than the cases do. */
const SCRATCH = existsSync('/dev/shm') ? '/dev/shm' : tmpdir();

const tally = new Map<string, { accepted: number; refused: number }>();
let faults = 0;

/** Resolves to the case that failed, if one did. */
async function runUntilFault(assignment: Assignment): Promise<number | undefined> {
  const folder = mkdtempSync(join(SCRATCH, 'usp-fuzz-'));
  const node = [
    process.execPath,
    '--max-old-space-size=512',
    '--single-threaded-gc',
    `--import=${pathToFileURL(require.resolve('tsx')).href}`,
  ];
  const words = [...node, join(__dirname, 'fuzz/runner.ts'), JSON.stringify(assignment)];
  // A damaged count can ask for a huge output in good faith; the file size limit ends that as a full disk would.
  const child = spawn('sh', ['-c', 'ulimit -f 16384; exec "$@"', 'sh', ...words], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
  });
  const ended = new Promise((resolve) => child.on('close', resolve));
  let current: Extract<News, { case: number }> | undefined;
  let fault = 'the process died';
  const watchdog = setTimeout(() => {
    fault = `no answer in ${HANG_SECONDS} s`;
    child.kill('SIGKILL');
  }, 1000 * HANG_SECONDS);
  for await (const line of createInterface(child.stdio[3] as Readable)) {
    const news = JSON.parse(line) as News;
    watchdog.refresh();
    if ('case' in news) current = news;
    else if ('fault' in news) fault = news.fault;
    else tally.get(current!.target)![news.outcome]++;
  }
  const failed = (await ended) !== 0 || (current?.case ?? -1) + assignment.step < assignment.end;
  clearTimeout(watchdog);
  if (failed && current) {
    const kept = join('.build/fuzz', String(current.case));
    cpSync(folder, kept, { recursive: true });
    console.log(`FAULT in ${current.target}: cd ${kept}; usp ${current.words.map(shellQuote).join(' ')}\n${fault}\n`);
  }
  rmSync(folder, { recursive: true });
  if (failed && !current) throw new Error(`the seeds could not be made: ${fault}`);
  return failed ? current?.case : undefined;
}

runScript(async () => {
  const { values } = parseArgs({
    options: {
      runs: { type: 'string', default: '100000' },
      seed: { type: 'string', default: '1' },
      only: { type: 'string', multiple: true },
    },
  });
  const [end, seed] = [Number(values.runs), Number(values.seed)];
  const names = TARGETS.map(({ name }) => name);
  const targets = values.only ?? names;
  if (!(end >= 1 && seed >= 0 && Number.isInteger(end + seed))) throw new Error('--runs and --seed are whole numbers');
  if (targets.some((name) => !names.includes(name))) throw new Error(`--only takes one of ${names.join(', ')}`);
  for (const name of targets) tally.set(name, { accepted: 0, refused: 0 });
  rmSync('.build/fuzz', { recursive: true, force: true });

  const step = Math.min(end, availableParallelism());
  const lanes = Array.from({ length: step }, async (_, lane) => {
    for (let first = lane; first < end && faults < MAX_FAULTS; faults++) {
      const failed = await runUntilFault({ seed, first, end, step, targets });
      if (failed === undefined) return;
      first = failed + step;
    }
  });
  await Promise.all(lanes);
  console.table(Object.fromEntries(tally));
  const passed = [...tally.values()].reduce((sum, { accepted, refused }) => sum + accepted + refused, 0);
  console.log(`fuzz: ${passed} passed, ${faults} failed`);
  if (faults > 0) process.exitCode = 1;
});
