// Runs the built program's command line once for each message from warm-process.ts.
import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';

const REPORTS = 3;
const [usp, ...pipes] = process.argv.slice(2);
const filename = join(dirname(usp), 'bundle.js');
const cachedData = readFileSync(join(dirname(usp), 'miror.cache'));
const evaluate = new Script(readFileSync(filename, 'latin1'), { filename, cachedData }).runInThisContext();

/** Replaces standard input, output and error: a file that is opened takes the lowest free descriptor. */
function redirect(paths) {
  for (const [fd, path] of paths.entries()) {
    closeSync(fd);
    if (openSync(path, fd === 0 ? 'r' : 'w') !== fd) throw new Error(`descriptor ${fd} was taken`);
  }
}

const report = (status, exited) => writeSync(REPORTS, JSON.stringify({ status, exited }));
process.on('exit', (status) => report(status, true));

process.on('message', async ({ args, cwd, env }) => {
  redirect(pipes);
  process.chdir(cwd);
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  process.argv = [process.execPath, usp, ...args];
  const events = process.eventNames();

  // The run is over when Node would have exited.
  process.channel.unref();
  process.once('beforeExit', () => {
    for (const event of process.eventNames()) if (!events.includes(event)) process.removeAllListeners(event);
    redirect(pipes.map(() => '/dev/null'));
    report(process.exitCode ?? 0, false);
    process.exitCode = undefined;
    process.channel.ref();
  });
  // Only the compiled code is kept. The modules are made anew, so a run inherits none of their state.
  const bundle = { exports: {} };
  evaluate(bundle, createRequire(usp), filename);
  await bundle.exports.main(args);
});
