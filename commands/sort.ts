import { withHelp } from '../src/cli/options';
import { defineCommand } from '../src/cli/run';
import { fileOptions, reportOption, traceOptions } from '../src/cli/shared-options';
import { SORT_PARAMETERS, sortTraces } from '../src/programs/sort/sort';

export default defineCommand({
  name: 'sort',
  summary: 'Sort traces by their header words',
  description:
    'Puts the traces in the order of any header words, rising or falling, and makes the first word the record. Traces ' +
    'that agree in all of them keep their order. The input may be a pipe, and larger than memory.',
  examples: [
    ['usp sort -Nshots.sgy --by cdp,offset -Ogathers.sgy', 'CDP gathers'],
    ['usp sort -Ncube.sgy --by xline,-iline -Oturned.sgy', 'Cross-lines, each with its in-lines falling'],
  ],
  options: withHelp(SORT_PARAMETERS, {
    ...fileOptions,
    by: {
      value: 'WORD,…',
      describe: 'The header words, by USP name, SU name or byte; a minus before one makes it fall',
    },
    ...reportOption,
    ...traceOptions,
  }),

  async run(given, run) {
    await sortTraces(await run.readWhole(await run.files.open(given.input)), run.output(given.output), given, run);
  },
});
