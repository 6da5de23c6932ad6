import { defineCommand } from '../src/command/command';
import { PipeGroup } from '../src/io/pipe-group';
import { arrangeParts } from './gather/arrange';
import { openParts } from './gather/inputs';
import { joinRecords } from './gather/join-records';
import { joinWindows } from './gather/join-windows';
import { options } from './gather/options';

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
    const pipes = new PipeGroup();
    try {
      const whole = arrangeParts(await openParts(given, pipes, run), given, run);
      await (whole.join === 'samples' ? joinWindows : joinRecords)(whole, given, run);
      run.report.counts.parts = whole.parts.length;
      run.report.results.joinedBy = whole.join;
    } finally {
      pipes.close();
    }
  },
});
