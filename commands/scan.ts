import { defineCommand } from '../src/cli/options';
import { fileOptions, readOptions, recordRangeOptions, verboseOption } from '../src/cli/shared-options';
import { UsageError } from '../src/core/errors';
import { TRACE_WORDS, wordNamed } from '../src/core/words';
import { csvListing, jsonListing, textListing } from '../src/programs/scan/listings';
import { Summary } from '../src/programs/scan/scan';
import { pastTheEnd, recordRange } from '../src/streams/reader';
import { TextOutput } from '../src/streams/text';

/** What a table of traces shows when no word is named. */
const USUAL_WORDS = ['RecNum', 'TrcNum', 'SoPtNm', 'LinInd', 'DphInd', 'RecInd', 'DstSgn', 'StaCor'] as const;

export default defineCommand({
  name: 'scan',
  legacyName: true,
  summary: "Show a file's shape, line header, history and header values",
  description:
    'Reads any trace file or pipe and lists its format, its records, its line header and history, and the range of every trace header ' +
    'word that is in use. With -W, -np or --csv it lists the traces one by one.',
  examples: [
    ['usp scan -Nshots.sgy', 'What is in this file?'],
    ['usp scan -Nshots.sgy -rs2 -re2 -W PrRcNm -W PrTrNm -np10', 'Two words of every tenth trace of the second record'],
  ],
  options: {
    input: fileOptions.input,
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
    word: { type: 'texts', legacy: ['W'], value: 'WORD', describe: 'List this header word for each trace' },
    every: {
      type: 'integer',
      legacy: ['np'],
      min: 1,
      value: 'N',
      describe: 'List only every N-th trace of each record',
      defaultText: '1',
    },
    json: { type: 'flag', describe: 'Write JSON' },
    csv: { type: 'flag', describe: 'Write the table of traces alone, as CSV' },
    ...verboseOption,
    ...readOptions,
  },

  async run(values, run) {
    if (values.json && values.csv)
      throw new UsageError('--json and --csv cannot be given together', { hint: 'Keep one.' });
    const [firstTrace, lastTrace] = [values.firstTrace || 1, values.lastTrace || Infinity];
    if (lastTrace < firstTrace)
      throw new UsageError(`-ne ${lastTrace} is before -ns ${firstTrace}`, {
        hint: 'Traces count from 1 in each record.',
      });
    const named = values.word.flatMap((list) => list.split(',')).map((typed) => wordNamed(typed, TRACE_WORDS, '-W'));
    const words = named.length > 0 ? named : values.csv || values.every ? USUAL_WORDS : [];

    const input = await run.openTraces(values.input);
    for (const word of named) {
      if (!input.layout.places.has(word))
        run.warn(`${input.name} has no ${word}, so it reads as 0; --map ${word}=BYTE says where it is`);
    }
    const range = recordRange(input, values);
    const output = new TextOutput(await run.files.create(values.output, 'text'));
    const listing = (values.json ? jsonListing : values.csv ? csvListing : textListing)(output, words);
    const readers = words.map((word) => input.word(word));
    const summary = new Summary(input, !values.csv);
    for await (const batch of input.batches(range)) {
      for (let i = 0; i < batch.count; i++) {
        const trace = batch.position[i] + 1;
        if (trace < firstTrace || trace > lastTrace) continue;
        summary.add(batch, i);
        if (words.length === 0 || (trace - firstTrace) % (values.every ?? 1) !== 0) continue;
        listing.row([batch.record[i] + 1, trace, ...readers.map((read) => read(batch, i))]);
      }
      await output.drain();
    }
    if (summary.traces === 0) {
      throw firstTrace > 1
        ? new UsageError(`no chosen record of ${input.name} has a trace ${firstTrace}`)
        : pastTheEnd(input, range.first + 1);
    }
    listing.end(summary.result());
    await output.flush();
  },
});
