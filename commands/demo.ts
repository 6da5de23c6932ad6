import { defineCommand } from '../src/cli/run';

export default defineCommand({
  name: 'demo',
  summary: 'Write the samples into a folder and take a tour of the programs',
  description:
    'Makes marine lines, velocity picks and a salt model, and runs the main programs on them. One line goes the whole way ' +
    'from shots to a depth section. It shows every command line and what it made. It can be run again in the same folder, and overwrites nothing that it did not make.',
  examples: [['usp demo usp-demo', 'Take the tour in a new folder']],
  options: {
    folder: { type: 'path', positional: true, value: 'DIR', default: 'usp-demo', describe: 'The folder to work in' },
  },

  async run(given, run) {
    await (await import('../src/demo/demo')).runDemo(given.folder || '.', run);
  },
});
