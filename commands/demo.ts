import { defineCommand } from '../src/cli/run';

export default defineCommand({
  name: 'demo',
  summary: 'Write the samples into a folder and run the five programs on them',
  description:
    'Makes a short marine line, velocity picks and a salt model, runs each program on them, and shows every command ' +
    'line and what it made. It can be run again in the same folder, and overwrites nothing that it did not make.',
  examples: [['usp demo usp-demo', 'Take the tour in a new folder']],
  options: {
    folder: { type: 'path', positional: true, value: 'DIR', default: 'usp-demo', describe: 'The folder to work in' },
  },

  async run(given, run) {
    await (await import('../src/demo/demo')).runDemo(given.folder || '.', run);
  },
});
