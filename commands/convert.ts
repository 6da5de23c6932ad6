import { defineCommand } from '../src/cli/options';
import { fileOptions, reportOption, traceOptions } from '../src/cli/shared-options';
import { withEqualRecords } from '../src/streams/equal-records';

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

  async run(values, run) {
    let input = await run.openTraces(values.input);
    const codec = run.outputCodec(values.output, input);
    if (codec.equalRecords) input = await withEqualRecords(input);
    const output = await run.createTraces(values.output, {
      from: input,
      header: input.header,
      content: 'copied',
      expectedTraces: input.traceCount,
      recordsChanged: values.tracesPerRecord !== undefined,
    });
    for await (const batch of input.batches()) await output.write(await output.adopt(batch));
    await output.close();
  },
});
