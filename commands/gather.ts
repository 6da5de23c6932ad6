import type { Options } from '../src/cli/options';
import { openParts, openPickShards } from '../src/cli/parts';
import { defineCommand } from '../src/cli/run';
import { fileOptions, pickOptions, reportOption, traceOptions } from '../src/cli/shared-options';
import { PipeGroup } from '../src/node/pipe-group';
import { gatherParts } from '../src/programs/gather/gather';
import { gatherPicks } from '../src/programs/gather/join-picks';

const options = {
  input: { type: 'paths', legacy: ['N'], value: 'FILE', describe: 'One part; - is standard input' },
  files: { type: 'paths', positional: true, value: 'FILE', describe: 'More parts, as a wildcard gives them' },
  output: fileOptions.output,
  byTime: {
    type: 'flag',
    legacy: ['T'],
    describe: 'Join by time in the order given, for files whose headers do not say that they follow one another',
  },
  force: { type: 'flag', describe: 'Join shards that are missing, repeated, stale or foreign, with a warning' },
  cdpsPerLine: { ...pickOptions.cdpsPerLine, group: undefined },
  ...reportOption,
  ...traceOptions,
} as const satisfies Options;

export default defineCommand({
  name: 'gather',
  legacyName: true,
  summary: 'Join the parts made by splitr, or the shards of a job',
  description:
    'Parts and shards record their place in their history, so they may be given in any order, and a missing, repeated or ' +
    'foreign one is refused. Other files are joined by time if each starts where another ends, else end to end as given. ' +
    'The single-dash flags are a subset of the original program.',
  examples: [
    ['usp gather -Nshallow.usp -Ndeep.usp -Ovel.usp', 'Undo a split'],
    ['usp gather part*.usp -Ocube.sgy', 'Join the shards of a job, and write another format'],
  ],
  options,

  async run(given, run) {
    const paths = [...given.input, ...given.files];
    const picks = await openPickShards(paths, run);
    if (picks) return gatherPicks(picks, run.output(given.output), given, run);
    run.warnUnused(['cdpsPerLine'], 'on traces');
    const pipes = new PipeGroup();
    try {
      await gatherParts(await openParts(paths, pipes, run), run.output(given.output), given, run);
    } finally {
      pipes.close();
    }
  },
});
