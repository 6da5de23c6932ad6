import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { defineCommand } from '../src/cli/options';
import { fileError, UspError } from '../src/core/errors';
import { jobEnvironment, planJob, shellArguments } from '../src/legacy/startjob';
import { supervise, type Ending } from '../src/legacy/supervise';

function makeScratch(): string {
  try {
    return mkdtempSync(join(resolve(tmpdir()), 'usp-job-'));
  } catch (error) {
    throw fileError(error, 'make a temporary folder there', tmpdir());
  }
}

export default defineCommand({
  name: 'startjob',
  legacyName: true,
  summary: "Run an old job script, with the old programs' names on its PATH",
  description:
    'Runs a job written for sh or csh, embedded cards included, and exits with its status. ' +
    'The job runs in the foreground and keeps standard input and output. ' +
    'Where no C shell is installed, sh stands in for the common part of its language.',
  examples: [
    ['usp startjob mxcvel.job', 'Run a job that catpat printed'],
    ['usp startjob line.job -- 101 -V', 'Give it two arguments'],
  ],
  options: {
    job: { type: 'path', positional: true, required: true, value: 'FILE', describe: 'The job script' },
    arguments: {
      type: 'texts',
      positional: true,
      value: 'ARGUMENT',
      describe: "The job's own arguments; put -- before them if any starts with a dash",
    },
    shell: {
      type: 'text',
      value: 'PROGRAM',
      describe: 'The shell to run it with',
      defaultText: 'the one that it was written for',
    },
  },

  async run(values, run) {
    const deck = await run.openDeck(values.job);
    if (deck.lines.every(({ text }) => text === ''))
      throw new UspError('the job is empty', { where: deck.name, hint: 'usp catpat NAME prints a template.' });
    const plan = planJob(deck, values.shell, run);
    const scratch = makeScratch();
    let ending: Ending;
    try {
      const words = [...shellArguments(plan, values.job, scratch), ...values.arguments];
      ending = await supervise(plan.program, words, jobEnvironment(values.job, run.registry, scratch));
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
    run.exitCode = ending.status;
    if (ending.interruption === undefined) return;
    // A calling script stops on Ctrl-C only if its command died of it; the wait lets the signal arrive.
    process.kill(process.pid, ending.interruption);
    await setTimeout(1000);
  },
});
