import { defineCommand } from '../src/cli/run';
import { fileOptions, reportOption, traceOptions } from '../src/cli/shared-options';
import { convertTraces } from '../src/programs/convert/convert';

export default defineCommand({
  name: 'convert',
  summary: 'Convert traces between USP, SEG-Y and SU',
  description:
    'Copies traces into another format, carrying every header word that has a place there and naming those that have none. ' +
    'USP needs equal records, so short ones are filled with dead traces.',
  examples: [
    ['usp convert -N shots.sgy -O shots.usp', 'The extension chooses the format'],
    ['usp convert -N shots.usp --format su > shots.su', 'On a pipe, name it'],
  ],
  options: { ...fileOptions, ...reportOption, ...traceOptions },

  async run(given, run) {
    await convertTraces(await run.openTraces(given.input), run.output(given.output));
  },
});
