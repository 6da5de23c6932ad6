// What the pass over the traces has to say of auxiliary traces, jumping numbers and groups without a position.
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { numberList, numberRuns, plural } from '../../core/numbers';
import type { LineJob } from './job';
import { fieldNamed } from './word-choice';
import type { LineTally } from './stamper';

const rising = (numbers: Iterable<number>): number[] => [...numbers].sort((a, b) => a - b);

export function refuseAbsentGroups({ given }: LineJob, { absent }: LineTally): void {
  if (absent.points.size === 0 || (given.missing ?? 'stop') !== 'stop') return;
  throw new UspError(
    `it lacks the groups of some of channels ${numberList(rising(absent.channels))} at shot points ${numberRuns(rising(absent.points)).join(', ')}`,
    {
      where: given.nav,
      hint: '@{missing} interpolate places them between their neighbours, and @{missing} drop kills their traces.',
    },
  );
}

export function reportPass({ given, line, layout }: LineJob, tally: LineTally, context: Context): void {
  const { auxiliary, killed, absent, across } = tally;
  const { counts, ranges } = context.report;
  if (auxiliary > 0) {
    counts.auxiliaryTraces = auxiliary;
    const fate = fieldNamed(layout, 'trid') ? '' : ', and marked dead, as the output has no trace codes';
    context.note(`${plural(auxiliary, 'auxiliary trace')} kept out of the spread and the fold${fate}`);
  }
  const jumps = tally.numbers.warning(line.track.labels.recordsPerLabel);
  if (jumps) context.warn(jumps);
  if (!across.empty) ranges.crossline = { min: Number(across.min.toFixed(1)), max: Number(across.max.toFixed(1)) };
  if (given.maxCrossline !== undefined && line.navigated) {
    counts.killedTraces = killed;
    context.note(`@{maxCrossline} ${given.maxCrossline} kills ${killed} of ${plural(tally.counts.traces, 'trace')}`);
  }
  if (absent.points.size > 0 && given.missing !== undefined && given.missing !== 'stop')
    context.note(
      `groups with no position are ${given.missing === 'drop' ? 'killed' : 'interpolated'} on channels ${numberList(rising(absent.channels))}, at ${plural(absent.points.size, 'shot point')}`,
    );
}
