import { addRanges } from '../../src/command/report';
import type { Run } from '../../src/command/run';
import { plural } from '../../src/numbers';
import type { LineJob } from './job';
import type { LineTally } from './stamper';

/** Fills in the report, and warns of what only the whole pass could show. */
export function summarize({ line }: LineJob, tally: LineTally, run: Run): void {
  const { fold, groups, counts, unlabelled } = tally;
  const droppedRecords = line.track.drops.reduce((sum, { count }) => sum + count, 0);
  run.report.counts = { ...counts, droppedRecords };
  addRanges(run.report, Object.fromEntries([...tally.ranges].filter(([word]) => word !== 'SoPtAl')));
  if (line.grid)
    Object.assign(run.report.counts, {
      maximumFold: fold.peak,
      liveDis: fold.counts.size,
      emptyDis: fold.empty,
      liveGis: groups.counts.size,
    });

  for (const part of tally.staleParts) {
    const lacking = part === 'InStUn' ? 'source depths (-MOOV) or -jcstat' : 'cable depths';
    run.warn(`the new statics leave out the input's ${part}, which is kept; give the ${lacking} again to include it`);
  }
  if (unlabelled > 0)
    run.warn(
      `SoPtNm is 0 on ${plural(unlabelled, 'live trace')}, which therefore get the first water depth; index the line to label them`,
    );
  const [water, labels] = [line.given.waterDepths, tally.ranges.get('SoPtNm')];
  if (!water || water.length < 2 || !labels || run.shard) return;
  const [first, last] = [water[0].at, water[water.length - 1].at];
  if (labels.max < first || labels.min > last)
    run.warn(
      `the WATR cards cover source points ${first} to ${last}, but the line has ${labels.min} to ${labels.max}; check -sp1`,
    );
}
