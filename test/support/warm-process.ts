// A Node process that runs the built program again and again, since starting one takes longer than most runs do.
import { execFileSync, spawn } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, readSync, writeSync } from 'node:fs';
import { join } from 'node:path';

const { O_NONBLOCK, O_RDONLY, O_WRONLY } = constants;
const room = Buffer.alloc(2 ** 16);
const never = new Int32Array(new SharedArrayBuffer(4));

/** Nothing, if the other end of the pipe is not ready or has gone. */
function ifReady(action) {
  try {
    return action();
  } catch (error) {
    if (!['EAGAIN', 'ENXIO', 'EPIPE'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}

/** What the pipe holds now: empty at its end, and nothing while its writer is busy. */
const take = (fd) => ifReady(() => Buffer.from(room.subarray(0, readSync(fd, room))));

export class WarmProcess {
  ended = false;
  readonly #child;
  readonly #input;
  readonly #readers;

  /** Its named pipes go in `folder`. */
  constructor(usp, folder) {
    const own = mkdtempSync(join(folder, 'pipes-'));
    const [input, output, error, reports] = ['input', 'output', 'error', 'reports'].map((name) => join(own, name));
    execFileSync('mkfifo', [input, output, error, reports]);
    this.#input = input;
    this.#readers = [output, error, reports].map((pipe) => openSync(pipe, O_RDONLY | O_NONBLOCK));
    const reporter = openSync(reports, O_WRONLY);
    this.#child = spawn(process.execPath, [join(__dirname, 'warm-child.mjs'), usp, input, output, error], {
      env: {},
      stdio: ['ignore', 'ignore', 'ignore', reporter, 'ipc'],
    });
    closeSync(reporter);
  }

  /** As `spawnSync` does. It polls the pipes, because a synchronous call cannot wait on several. */
  run(args, { cwd, env, input, timeout }) {
    this.#child.send({ args, cwd, env });
    const outputs: Buffer[][] = [[], []];
    let unsent = Buffer.from(input ?? '');
    let writer, report;
    const feed = () => {
      writer ??= ifReady(() => openSync(this.#input, O_WRONLY | O_NONBLOCK));
      if (!(writer >= 0)) return 0;
      const bytes = ifReady(() => writeSync(writer, unsent)) ?? 0;
      unsent = unsent.subarray(bytes);
      if (unsent.length === 0) writer = (closeSync(writer), -1);
      return bytes;
    };
    for (const end = Date.now() + timeout; Date.now() < end;) {
      report ??= take(this.#readers[2]);
      const chunks = outputs.map((_, nth) => take(this.#readers[nth]));
      chunks.forEach((chunk, nth) => chunk?.length && outputs[nth].push(chunk));
      if (chunks.some((chunk) => chunk?.length)) continue;
      if (report) break;
      if (feed() === 0) Atomics.wait(never, 0, 0, 1);
    }
    if (writer >= 0) closeSync(writer);
    const [stdout, stderr] = outputs.map((chunks) => Buffer.concat(chunks));
    const { status, exited } = report?.length ? JSON.parse(report) : { status: null, exited: true };
    if (exited) this.end();
    if (status === null) throw new Error(`usp ${args.join(' ')} ${report ? 'was killed' : 'timed out'}:\n${stderr}`);
    return { status, signal: null, stdout, stderr };
  }

  end() {
    if (this.ended) return;
    this.ended = true;
    this.#child.kill('SIGKILL');
    for (const fd of this.#readers) closeSync(fd);
  }
}
