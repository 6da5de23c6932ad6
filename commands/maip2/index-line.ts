import type { Run } from '../../src/command/run';
import { pictureFor } from '../plot/picture';
import { dryRun } from './dry-run';
import { prepareLine } from './job';
import { formatGeometry, formatHistograms, formatRanges } from './listing';
import type { Maip2Parameters } from './options';
import type { LineTally } from './stamper';
import { summarize } from './summary';
import { writeLine } from './write-line';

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
