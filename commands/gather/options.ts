import type { Options, Values } from '../../src/command/options';
import { fileOptions, reportOption, traceOptions } from '../../src/command/shared-options';

export const options = {
  input: { type: 'paths', legacy: ['N'], value: 'FILE', describe: 'One part; - is standard input' },
  files: { type: 'paths', positional: true, value: 'FILE', describe: 'More parts, as a wildcard gives them' },
  output: fileOptions.output,
  byTime: {
    type: 'flag',
    legacy: ['T'],
    describe: 'Join by time in the order given, for files whose headers do not say that they follow one another',
  },
  force: { type: 'flag', describe: 'Join shards that are missing, repeated, stale or foreign, with a warning' },
  ...reportOption,
  ...traceOptions,
} as const satisfies Options;

export type GatherParameters = Values<typeof options>;
