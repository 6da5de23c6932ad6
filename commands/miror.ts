import { defineCommand } from '../src/cli/options';
import { pictureFor, plotOption } from '../src/cli/picture';
import { fileOptions, recordRangeOptions, reportOption, shardOption, traceOptions } from '../src/cli/shared-options';
import { addRanges } from '../src/core/context';
import { Range } from '../src/core/numbers';
import { chooseChange } from '../src/programs/miror/miror';
import { RecordWriter } from '../src/programs/miror/record-writer';
import { withEqualRecords } from '../src/streams/equal-records';
import { pastTheEnd, recordRange } from '../src/streams/reader';
import { shareOf } from '../src/streams/shards';
import { wholeRecords } from '../src/streams/whole-records';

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
  options: {
    ...fileOptions,
    ...recordRangeOptions,
    size: {
      type: 'integer',
      legacy: ['n'],
      min: 0,
      value: 'N',
      describe: 'Traces in the mirror, counting the pivot',
      defaultText: 'half a record',
    },
    mode: {
      type: 'integer',
      legacy: ['md'],
      min: 0,
      max: 1,
      value: '0|1',
      describe: '0 mirrors both ends, 1 the front only',
      defaultText: '0',
    },
    distances: {
      type: 'integer',
      legacy: ['d'],
      min: 0,
      max: 1,
      value: '0|1',
      default: 0,
      describe: '1 continues the distances outward, 0 copies them',
    },
    remove: { type: 'flag', legacy: ['R'], describe: 'Remove the traces that the last miror run added' },
    ...shardOption,
    ...plotOption,
    ...reportOption,
    ...traceOptions,
  },

  async run(values, run) {
    const picture = await pictureFor(values, run);
    let input = await run.openTraces(values.input);
    const { equalRecords } = run.outputCodec(values.output, input);
    // Dead traces go in before mirroring, as they would in a conversion, but only after the removal.
    if (equalRecords && !values.remove) input = await withEqualRecords(input);
    const needsLongest = !values.remove && !values.size && input.seekable;
    if (run.shard || needsLongest || (equalRecords && input.header.tracesPerRecord === undefined)) await input.index();
    else input.indexIfRegular();

    const change = chooseChange(values, input, run);
    const index = input.knownIndex;
    const chosen = recordRange(input, values);
    const share = shareOf(run.shard, chosen.end - chosen.first, 'records');
    const range = run.shard ? { first: chosen.first + share.first, end: chosen.first + share.end } : chosen;
    const tracesBefore = (record: number): number | undefined =>
      index && index.start(record) - index.start(chosen.first) + (record - chosen.first) * change.growth;
    const length = equalRecords ? (index?.longest ?? input.rule.length) : input.header.tracesPerRecord;

    const output = await run.createTraces(values.output, {
      from: input,
      content: 'copied',
      header: {
        ...input.header,
        tracesPerRecord: length && length + change.growth,
        recordCount: index && range.end - range.first,
      },
      recordsChanged: true,
      firstTrace: tracesBefore(range.first),
      expectedTraces: index && (tracesBefore(range.end) ?? 0) - (tracesBefore(range.first) ?? 0),
    });
    const writer = new RecordWriter(output, change, input);
    const [before, after] = [new Range(), new Range()];
    let records = 0;
    for await (const [record, position] of wholeRecords(input, output, range)) {
      await writer.write(record, position);
      before.add(record.count);
      after.add(record.count + change.growth);
      if (records++ > 0 || !picture) continue;
      const { mirrorPage } = await import('../src/programs/miror/picture');
      await picture.save(mirrorPage(input, output.layout, record, position, change));
    }
    if (records === 0) throw pastTheEnd(input, chosen.first + 1);
    await writer.flush();
    await output.close();
    addRanges(run.report, { inputRecordLength: before, outputRecordLength: after });
    run.report.counts = {
      records,
      [values.remove ? 'tracesRemoved' : 'tracesAdded']: Math.abs(records * change.growth),
    };
  },
});
