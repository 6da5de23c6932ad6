import { resolve } from 'node:path';
import { defineCommand } from '../src/cli/options';
import { execute, type Run } from '../src/cli/run';
import { formatBytes } from '../src/core/numbers';
import { printable, shellQuote, shellWords } from '../src/core/text';
import { SAMPLES } from '../src/demo/samples/samples';
import { DemoFolder, TOUR } from '../src/demo/tour';

const FILES = [...SAMPLES.map(({ name }) => name), ...TOUR.flatMap(({ makes }) => Object.keys(makes))];
const NAME_WIDTH = Math.max(...FILES.map(({ length }) => length));

/** Runs it in the folder, so that the line that was shown is the line that runs and goes into the history. */
async function runLine(line: string, folder: string, run: Run): Promise<void> {
  const { parseArguments } = await import('../src/cli/parse');
  const [name, ...words] = shellWords(line);
  const command = run.registry.get('command', name);
  const before = process.cwd();
  process.chdir(folder);
  try {
    await execute(command, parseArguments(words, command.options) ?? {}, run.registry, run);
  } finally {
    process.chdir(before);
  }
}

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

  async run(values, run) {
    const path = values.folder || '.';
    const folder = new DemoFolder(path, FILES);
    const screen = await run.files.create(undefined, 'text');
    const say = (text: string): Promise<void> => screen.write(Buffer.from(`${printable(text)}\n`));
    const listed = async (name: string, what: string): Promise<string> =>
      `  ${name.padEnd(NAME_WIDTH)}  ${formatBytes(await folder.claim(name)).padStart(9)}  ${what}`;

    await say(`The samples\n  $ cd ${shellQuote(path.startsWith('-') ? resolve(path) : path)}`);
    for (const { name, what, make } of SAMPLES) {
      await folder.write(name, make());
      await say(await listed(name, what));
    }
    for (const { what, line, makes } of TOUR) {
      await say(`\n${what}\n  $ usp ${line}`);
      await runLine(line, path, run);
      // All are claimed before any is shown, as the reader of the listing may have gone.
      const made: string[] = [];
      for (const [name, holds] of Object.entries(makes)) made.push(await listed(name, holds));
      await say(made.join('\n'));
    }
    await say('\nusp scan -N FILE shows what a trace file holds, and usp COMMAND -h explains a command.');
  },
});
