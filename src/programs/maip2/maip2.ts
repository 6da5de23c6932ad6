// Indexes a marine line: writes its traces with their geometry, and sums up what was stored.
import type { Maip2Parameters } from '../../../commands/maip2';
import { pictureFor } from '../../cli/picture';
import type { Run } from '../../cli/run';
import { addRanges } from '../../core/context';
import { plural } from '../../core/numbers';
import type { TraceWord } from '../../core/words';
import { ShotWords } from '../../geophysics/marine/line';
import { dryRun } from './dry-run';
import { prepareLine, rangeToRead, type LineJob } from './job';
import { rangeWords } from './line-header';
import { formatGeometry, formatHistograms, formatRanges } from './listing';
import { Stamper, type LineTally } from './stamper';

/** Some traces keep these: a dead one its mark, and a record whose card gives no source depth the rest. */
const SOMETIMES_KEPT: readonly TraceWord[] = ['StaCor', 'ShtDep', 'InStUn', 'ToStUn'];

/** The traces in the first `kept` kept records. */
function tracesIn({ line, records }: LineJob, kept: number): number | undefined {
  const index = records.input.knownIndex;
  if (!index || line.track.steady) return index?.start(kept);
  let traces = 0;
  for (let nth = 0; nth < kept; nth++) {
    const record = line.track.shot(nth).index;
    traces += index.start(record + 1) - index.start(record);
  }
  return traces;
}

export async function writeLine(job: LineJob, path: string | undefined, run: Run): Promise<LineTally> {
  const { line, records, choice, share, inputRecords } = job;
  const { input } = records;
  const tracesPerRecord = records.presumed ? records.channels : input.header.tracesPerRecord;
  const [firstTrace, endTrace] = share ? [tracesIn(job, share.first), tracesIn(job, share.end)] : [];
  const output = await run.createTraces(path, {
    from: input,
    content: 'copied',
    header: {
      ...input.header,
      tracesPerRecord,
      recordCount: share && share.end - share.first,
      words: { ...job.words, ...rangeWords(line, inputRecords) },
      history: job.history,
    },
    sets: [...new ShotWords(line, choice).fill(line.track.shot(0)).keys()].filter(
      (word) => !SOMETIMES_KEPT.includes(word),
    ),
    wraps: ['SrcLoc'],
    // Raw shots have no offsets yet, and so can look like a cube.
    geometry: line.grid && input.geometry === 'cube' ? 'line' : undefined,
    // Stating the length keeps a label that several shots share from being taken for the record.
    recordsChanged: line.grid !== undefined,
    firstTrace,
    expectedTraces: endTrace && endTrace - (firstTrace ?? 0),
  });
  const tally = await new Stamper(line, records, choice, output).pass(input.batches(rangeToRead(job)));
  await output.close(rangeWords(line, inputRecords ?? tally.counts.records));

  const locations = tally.ranges.get('SrcLoc');
  if (locations && Math.max(locations.max, -1 - locations.min) > 32767 && output.stores('SGRDat'))
    run.note('SGRDat holds the true source location, where SrcLoc wraps around');
  const shared = line.grid && line.track.labels.recordsPerLabel > 1;
  if (shared && !job.codec.equalRecords && !(job.codec.keepsHistory && tracesPerRecord))
    run.note('shots share their source points, so give other commands --record-key fldr to read this output by shot');
  return tally;
}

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

export async function indexLine(given: Maip2Parameters, run: Run): Promise<void> {
  const picture = await pictureFor(given, run);
  const job = await prepareLine(given, run);
  const describe = (tally: LineTally): LineTally => {
    summarize(job, tally, run);
    if (given.dryRun || run.verbose) run.list(formatGeometry(job, tally));
    if (job.line.grid && !given.omitHistograms) run.list(formatHistograms(tally));
    // -V lists the ranges anyway.
    if (given.dryRun && !run.verbose) run.list(formatRanges(tally));
    return tally;
  };
  const tally = given.dryRun
    ? await dryRun(job, given.overflow === 'wrap', run, describe)
    : describe(await writeLine(job, given.output, run));
  await picture?.save((await import('./picture')).geometryPage(job, tally));
}
