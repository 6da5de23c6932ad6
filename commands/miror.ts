import { withHelp } from '../src/cli/options';
import { pictureFor, plotOption } from '../src/cli/picture';
import { defineCommand } from '../src/cli/run';
import { fileOptions, recordRangeOptions, reportOption, shardOption, traceOptions } from '../src/cli/shared-options';
import { MIROR_PARAMETERS } from '../src/programs/miror/change';
import { mirrorRecords } from '../src/programs/miror/miror';

export default defineCommand({
  name: 'miror',
  legacyName: true,
  summary: 'Pad records with mirrored traces, or take the padding off again',
  description:
    'Repeats traces outward from the ends of each record, so that a spatial filter meets no sharp edge. ' +
    'With -n5 a record starts 5 4 3 2 1 2 3. After the filter, -R finds the run in the history and removes what it added.',
  examples: [
    ['usp miror -Nshots.usp -Opadded.usp -n5 -d1', 'Four more traces at each end, with their distances continued'],
    ['usp miror -Npadded.usp -Orestored.usp -R', 'Take them off again'],
  ],
  options: withHelp(MIROR_PARAMETERS, {
    ...fileOptions,
    ...recordRangeOptions,
    size: { value: 'N', describe: 'Traces in the mirror, counting the pivot', defaultText: 'half a record' },
    mode: { value: '0|1', describe: '0 mirrors both ends, 1 the front only', defaultText: '0' },
    distances: { legacy: ['d'], value: '0|1', describe: '1 continues the distances outward, 0 copies them' },
    remove: { describe: 'Remove the traces that the last miror run added' },
    ...shardOption,
    ...plotOption,
    ...reportOption,
    ...traceOptions,
  }),

  async run(given, run) {
    await mirrorRecords(run.traces(given.input), run.output(given.output), given, run, await pictureFor(given, run));
  },
});
