import { defineCommand } from '../src/cli/run';
import {
  fileOptions,
  readOptions,
  recordRangeOptions,
  shownPickOptions,
  verboseOption,
} from '../src/cli/shared-options';
import { surfaceMeaningOptions } from '../src/cli/surface-options';
import { scan } from '../src/programs/scan/scan';
import { openAnyContent, type AnyContent } from '../src/streams/content';

export default defineCommand({
  name: 'scan',
  legacyName: true,
  summary: "Show a file's shape, line header, history and header values",
  description:
    'Reads any trace file or pipe and lists its format, its records, its line header and history, and the range of every trace header ' +
    'word that is in use. With -W, -np, --values or --csv it lists the traces one by one. It also describes a surface, or a file of velocity picks.',
  examples: [
    ['usp scan -Nshots.sgy', 'What is in this file?'],
    ['usp scan -Nshots.sgy -rs2 -re2 -W PrRcNm -W PrTrNm -np10', 'Two words of every tenth trace of the second record'],
  ],
  options: {
    input: { ...fileOptions.input, describe: 'Input traces, a surface or velocity picks' },
    output: { ...fileOptions.output, describe: 'The listing' },
    ...recordRangeOptions,
    firstTrace: {
      type: 'integer',
      legacy: ['ns'],
      min: 0,
      value: 'N',
      describe: 'First trace of each record',
      defaultText: 'the first',
    },
    lastTrace: {
      type: 'integer',
      legacy: ['ne'],
      min: 0,
      value: 'N',
      describe: 'Last trace of each record',
      defaultText: 'the last',
    },
    word: {
      type: 'texts',
      legacy: ['W'],
      value: 'WORD',
      describe: 'List this header word for each trace, by its USP or SU name or its byte',
    },
    every: {
      type: 'integer',
      legacy: ['np'],
      min: 1,
      value: 'N',
      describe: 'List only every N-th trace of each record',
      defaultText: '1',
    },
    values: {
      type: 'integer',
      min: 0,
      value: 'N',
      describe: 'List the first N sample values of each trace; 0 lists them all',
    },
    valueStep: {
      type: 'integer',
      min: 1,
      value: 'N',
      describe: 'With --values, list every N-th sample',
      defaultText: '1',
    },
    json: { type: 'flag', describe: 'Write JSON' },
    csv: { type: 'flag', describe: 'Write the table of traces, points or picks alone, as CSV' },
    ...verboseOption,
    ...readOptions,
    ...shownPickOptions,
    ...surfaceMeaningOptions,
  },

  async run(given, run) {
    const kind = { type: given.inputType, domain: given.sampleDomain };
    const open = async (): Promise<AnyContent> => openAnyContent(await run.files.open(given.input), given, kind, run);
    await scan(open, run.output(given.output), given, run);
  },
});
