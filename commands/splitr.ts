import { Parts } from '../src/cli/parts';
import { defineCommand } from '../src/cli/run';
import { fileOptions, reportOption, traceOptions } from '../src/cli/shared-options';
import { UsageError } from '../src/core/errors';
import { splitTraces } from '../src/programs/splitr/splitr';

export default defineCommand({
  name: 'splitr',
  legacyName: true,
  summary: 'Split traces into several files, by records or by time',
  description:
    'Gives each -O an equal run of the records, in order, or with -T an equal time window of every trace. ' +
    'gather undoes either split. These are the flags that the manuals use, a subset of the original program.',
  examples: [
    ['usp splitr -Nshots.sgy -Ofirst.sgy -Osecond.sgy', 'The first and second half of the records'],
    ['usp splitr -Nvel.usp -Oshallow.usp -Odeep.usp -T', 'The top and bottom half of every trace'],
  ],
  options: {
    input: fileOptions.input,
    output: {
      type: 'paths',
      legacy: ['O'],
      value: 'FILE',
      required: true,
      describe: 'One part; - is standard output',
    },
    byTime: { type: 'flag', legacy: ['T'], describe: 'Split every trace by time or depth, not the file by records' },
    ...reportOption,
    ...traceOptions,
  },

  async run(values, run) {
    if (values.output.length < 2) {
      throw new UsageError('there is only one -O, so nothing to split', {
        hint: 'Give an -O for each part; -O- is standard output.',
      });
    }
    const parts = new Parts(values.output, run);
    try {
      await splitTraces(await run.openTraces(values.input), parts, values.byTime, run);
    } finally {
      parts.releaseReaders();
    }
  },
});
