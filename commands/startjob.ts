import { defineCommand } from '../src/cli/run';
import { startJob } from '../src/legacy/startjob';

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

  async run(given, run) {
    await startJob(given, run);
  },
});
