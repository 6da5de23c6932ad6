// Indexes a marine line: writes its traces with their geometry, and sums up what was stored.
import { addRanges, type Context } from '../../core/context';
import { plural } from '../../core/numbers';
import type { Picture } from '../../plot/page';
import type { Destination } from '../../streams/trace-context';
import { CableStore } from '../../geophysics/marine/navigation';
import { readDelivery } from './delivery';
import { commonDelay, wordPlan } from './output-words';
import { dryRun } from './dry-run';
import { prepareLine, rangeToRead, type LineJob } from './job';
import { rangeWords } from './line-header';
import { formatGeometry, formatHistograms, formatRanges } from './listing';
import { checkFlags, type LineInputs, type Maip2Parameters } from './settings';
import { refuseAbsentGroups, reportPass } from './pass-report';
import { Stamper, type LineTally } from './stamper';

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

async function writeLine(job: LineJob, destination: Destination, context: Context): Promise<LineTally> {
  const { line, records, share, inputRecords } = job;
  const { input } = records;
  const tracesPerRecord = records.presumed ? records.channels : input.header.tracesPerRecord;
  const [firstTrace, endTrace] = share ? [tracesIn(job, share.first), tracesIn(job, share.end)] : [];
  const output = await destination.traces({
    from: input,
    content: 'copied',
    header: {
      ...input.header,
      start: commonDelay(job) ?? input.header.start,
      tracesPerRecord,
      recordCount: share && share.end - share.first,
      words: { ...job.words, ...rangeWords(line, inputRecords) },
      history: job.history,
    },
    ...wordPlan(job),
    // Raw shots have no offsets yet, and so can look like a cube.
    geometry: line.grid && input.geometry === 'cube' ? 'line' : undefined,
    // Stating the length keeps a label that several shots share from being taken for the record.
    recordsChanged: line.grid !== undefined,
    firstTrace,
    expectedTraces: endTrace && endTrace - (firstTrace ?? 0),
  });
  const tally = await new Stamper(job, output).pass(input.batches(rangeToRead(job)));
  refuseAbsentGroups(job, tally);
  await output.close(rangeWords(line, inputRecords ?? tally.counts.records));

  const locations = tally.ranges.get('SrcLoc');
  if (locations && Math.max(locations.max, -1 - locations.min) > 32767 && output.stores('SGRDat'))
    context.note('SGRDat holds the true source location, where SrcLoc wraps around');
  const shared = line.grid && line.track.labels.recordsPerLabel > 1;
  if (shared && !job.codec.equalRecords && !(job.codec.keepsHistory && tracesPerRecord))
    context.note(
      'shots share their source points, so give other commands @{recordKey} fldr to read this output by shot',
    );
  return tally;
}

/** Fills in the report, and warns of what only the whole pass could show. */
function summarize(job: LineJob, tally: LineTally, context: Context): void {
  const { line } = job;
  const { fold, groups, counts, unlabelled } = tally;
  const droppedRecords = line.track.drops.reduce((sum, { count }) => sum + count, 0);
  context.report.counts = { ...counts, droppedRecords };
  addRanges(context.report, Object.fromEntries([...tally.ranges].filter(([word]) => word !== 'SoPtAl')));
  if (line.grid)
    Object.assign(context.report.counts, {
      maximumFold: fold.peak,
      liveDis: fold.counts.size,
      emptyDis: fold.empty,
      liveGis: groups.counts.size,
    });

  reportPass(job, tally, context);
  for (const part of tally.staleParts) {
    const lacking = part === 'InStUn' ? 'source depths (@{moveupCards}) or @{jobStatic}' : 'cable depths';
    context.warn(
      `the new statics leave out the input's ${part}, which is kept; give the ${lacking} again to include it`,
    );
  }
  if (unlabelled > 0)
    context.warn(
      `SoPtNm is 0 on ${plural(unlabelled, 'live trace')}, which therefore get the first water depth; index the line to label them`,
    );
  const water = line.given.waterDepths;
  const labels = tally.ranges.get('SoPtNm');
  if (!water || water.length < 2 || !labels || context.shard) return;
  const first = water[0].at;
  const last = water[water.length - 1].at;
  if (labels.max < first || labels.min > last)
    context.warn(
      `the WATR cards cover source points ${first} to ${last}, but the line has ${labels.min} to ${labels.max}; check @{firstSourcePoint}`,
    );
}

async function runJob(job: LineJob, destination: Destination, context: Context, picture?: Picture): Promise<boolean> {
  const { given, line } = job;
  const onMap =
    line.given.map && (given.dryRun || context.verbose || picture) ? await import('./map-listing') : undefined;
  const offsets = given.checkOffsets ? await (await import('./check-offsets')).checkOffsets(job, context) : undefined;
  const describe = (tally: LineTally): LineTally => {
    summarize(job, tally, context);
    if (given.dryRun || context.verbose) context.list(formatGeometry(job, tally));
    if (onMap && (given.dryRun || context.verbose)) context.list(onMap.formatMap(job, tally));
    if (line.grid && !given.omitHistograms) context.list(formatHistograms(tally));
    // -V lists the ranges anyway.
    if (given.dryRun && !context.verbose) context.list(formatRanges(tally));
    if (offsets) context.list(offsets);
    return tally;
  };
  const { wrapIdentifiers } = destination.settings(job.records.input);
  const { tally, wouldStop } = given.dryRun
    ? await dryRun(job, wrapIdentifiers, context, describe)
    : { tally: describe(await writeLine(job, destination, context)), wouldStop: false };
  if (picture)
    await picture.save(
      onMap
        ? (await import('./map-picture')).mapPage(job, tally)
        : (await import('./picture')).geometryPage(job, tally),
    );
  return wouldStop;
}

export async function indexLine(
  inputs: LineInputs,
  destination: Destination,
  typed: Maip2Parameters,
  context: Context,
  picture?: Picture,
): Promise<{ wouldStop: boolean }> {
  checkFlags(typed, context);
  const cables = new CableStore();
  try {
    const { delivery, given } = await readDelivery(inputs, typed, cables, context);
    const job = await prepareLine(inputs, destination, given, delivery, context);
    return { wouldStop: await runJob(job, destination, context, picture) };
  } finally {
    cables.close();
  }
}
