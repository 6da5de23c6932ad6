// Runs the built program as a user would.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { WarmProcess } from './warm-process';

export const ROOT = resolve(__dirname, '../..');
export const USP = join(ROOT, 'dist/usp.js');

const DATA = resolve(ROOT, '../shared/data');
/** A file written by other software. */
export const data = (path) => join(DATA, path);
/** `describe` where those files are present, and a visible skip where they are not. */
export const describeWithData = existsSync(DATA) ? describe : describe.skip;

// Loading extra certificates can triple Node's start-up, and nothing here uses the network.
const ENV: NodeJS.ProcessEnv = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, USP_PLUGINS: undefined };

const LIMITS = { maxBuffer: 2 ** 30, timeout: 100_000 };

/** These hand their standard streams to other programs, or take over signals. */
const SUPERVISORS = ['selftest', 'startjob', 'submit', 'view'];

/** Set USP_TEST_COLD to give every run a process of its own. Node keeps a plugin's module once it has loaded it. */
const needsOwnProcess = (args, env) =>
  process.platform === 'win32' ||
  ['USP_TEST_COLD', 'USP_PLUGINS', 'NODE_OPTIONS'].some((name) => env[name]) ||
  SUPERVISORS.includes(args[0]) ||
  args.some((word) => /^--?plugin/.test(word));

function outcome({ status, signal, stdout, stderr }) {
  return { status, signal, stdout: stdout as Buffer, text: `${stdout}`, stderr: `${stderr}` };
}

const finish = (program, args, options) => outcome(spawnSync(program, args, { ...LIMITS, ...options }));

/** A fresh folder for the test file, removed after it, with ways to run things there. */
export function workspace() {
  const base = mkdtempSync(join(tmpdir(), 'usp-test-'));
  const [dir, bin] = ['work', 'bin'].map((name) => join(base, name));
  for (const folder of [dir, bin]) mkdirSync(folder);
  symlinkSync(USP, join(bin, 'usp'));
  let warm: WarmProcess | undefined;
  afterAll(() => {
    warm?.end();
    rmSync(base, { recursive: true, force: true });
  });
  const env = { ...ENV, PATH: `${bin}${delimiter}${ENV.PATH}` };

  const usp = (args: string[], input?: Buffer | string) => {
    const options = { ...LIMITS, cwd: dir, env, input };
    if (needsOwnProcess(args, env)) return finish(process.execPath, [USP, ...args], options);
    if (!warm || warm.ended) warm = new WarmProcess(USP, base);
    return outcome(warm.run(args.map(String), options));
  };
  /** Like `usp`, but the run must succeed. */
  const ok = (args: string[], input?: Buffer | string) => {
    const result = usp(args, input);
    if (result.status !== 0) throw new Error(`usp ${args.join(' ')} exited ${result.status}:\n${result.stderr}`);
    return result;
  };
  return {
    dir,
    env,
    usp,
    ok,
    path: (name) => join(dir, name),
    /** A script with `usp` on PATH; under bash, a pipeline fails if any part does. */
    sh: (script, shell = 'bash') =>
      finish(shell, [...(shell === 'bash' ? ['-o', 'pipefail'] : []), '-c', script], { cwd: dir, env }),
    scan: (file, ...args: string[]) => JSON.parse(ok(['scan', '--json', '-N', file, ...args]).text),
  };
}

/** One clear error: the exit code, the words, and no stack trace. */
export function expectError(result, status, ...patterns: (RegExp | string)[]) {
  for (const pattern of patterns) expect(result.stderr).toMatch(pattern);
  expect(result.stderr).not.toMatch(/internal error|\n\s+at /);
  expect(result.status).toBe(status);
}
