import type { TraceWord } from '../../src/codecs/words';
import type { Run } from '../../src/command/run';
import { ShotWords } from '../../src/marine/shot-words';
import { rangeToRead, type LineJob } from './job';
import { rangeWords } from './line-header';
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
