// Goes through the line without writing, and says what a real run would meet.
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { NUMBER_TYPES } from '../../core/fields';
import { silentHost } from '../../core/host';
import { Range } from '../../core/numbers';
import { TRACE_WORDS, type TraceWord } from '../../core/words';
import { Batch } from '../../streams/batch';
import { WordWriters } from '../../streams/word-writer';
import { rangeToRead, type LineJob } from './job';
import { rangeWords } from './line-header';
import { commonDelay } from './output-words';
import { refuseAbsentGroups } from './pass-report';
import { Stamper, type LineTally } from './stamper';

interface Overflow {
  word: string;
  value: number;
  bits: number;
  outcome: 'stops the run' | 'wraps around' | 'is stored as 0';
}

/** `carried` has the ranges of the input's own words, which a change of format may not fit either. */
async function surveyLine(job: LineJob, carried: Map<TraceWord, Range>): Promise<LineTally> {
  const { input } = job.records;
  const words = input.codec === job.codec ? [] : TRACE_WORDS.filter((word) => input.stores(word));
  const watched = words.map((word) => ({ word, read: input.word(word), range: new Range() }));
  async function* batches(): AsyncGenerator<Batch> {
    for await (const batch of input.seekable ? input.headers(rangeToRead(job)) : input.batches()) {
      for (const { read, range } of watched) for (let i = 0; i < batch.count; i++) range.add(read(batch, i));
      yield batch;
    }
  }
  for (const { word, range } of watched) carried.set(word, range);
  return new Stamper(job).pass(batches());
}

/** Tries each word's extremes on a spare header, so that the answer is the writer's own. */
function findOverflows(
  { layout }: LineJob,
  ranges: ReadonlyMap<TraceWord, Range>,
  wrapIdentifiers: boolean,
): Overflow[] {
  const spare = new Batch(layout.sampleOffset, 1);
  const writers = new WordWriters(layout, '', { wrapIdentifiers, wrapping: ['SrcLoc'] }, silentHost);
  const outcome = (word: TraceWord, value: number): Overflow['outcome'] => {
    try {
      // An odd value cannot wrap around to 0.
      writers.get(word)(spare, 0, value + (value % 2 === 0 ? Math.sign(value) : 0));
    } catch (error) {
      if (error instanceof UspError) return 'stops the run';
      throw error;
    }
    return layout.places.get(word)?.get(spare, 0) === 0 ? 'is stored as 0' : 'wraps around';
  };
  return [...ranges].flatMap(([word, { min, max, empty }]) => {
    const place = layout.places.get(word);
    if (!place?.fields.length || empty) return [];
    spare.bytes.fill(0);
    const value = [max, min].find((extreme) => place.set(spare, 0, extreme) === 'overflow');
    if (value === undefined) return [];
    return [{ word, value, bits: 8 * NUMBER_TYPES[place.fields[0].type].bytes, outcome: outcome(word, value) }];
  });
}

/** Encoding the line header gives the warnings about its words. */
function tryLineHeader(job: LineJob, { counts }: LineTally, context: Context): void {
  const { input } = job.records;
  const words = { ...job.words, ...rangeWords(job.line, job.inputRecords ?? counts.records) };
  const header = { ...input.header, words, history: job.history };
  job
    .create({ warn: (text) => context.warn(text), note: (text) => context.note(text) })
    .encodeHeader(header, counts.traces);
}

function reportOverflows(overflows: readonly Overflow[], format: string, context: Context): void {
  context.report.results.overflows = overflows;
  if (overflows.length === 0) context.list(`No overflow: every trace word fits ${format} output.`);
  for (const { word, value, bits, outcome } of overflows) {
    const stops = outcome === 'stops the run';
    const advice = stops ? `; ${bits < 32 ? 'write SEG-Y (@{format} segy) or ' : ''}use @{overflow} wrap` : '';
    context.warn(
      `overflow: ${word} reaches ${value}, which does not fit its ${bits} bits in ${format} and ${outcome}${advice}`,
    );
  }
}

/** `describe` prints the line, so that the verdict comes last. */
export async function dryRun(
  job: LineJob,
  wrapIdentifiers: boolean,
  context: Context,
  describe: (tally: LineTally) => void,
): Promise<{ tally: LineTally; wouldStop: boolean }> {
  const carried = new Map<TraceWord, Range>();
  const tally = await surveyLine(job, carried);
  describe(tally);
  refuseAbsentGroups(job, tally);
  commonDelay(job);
  tryLineHeader(job, tally, context);
  const overflows = findOverflows(job, new Map([...carried, ...tally.ranges]), wrapIdentifiers);
  reportOverflows(overflows, job.codec.name, context);
  return { tally, wouldStop: overflows.some(({ outcome }) => outcome === 'stops the run') };
}
