// Reads the traces of one record or line: a file by seeking, and a pipe as it goes by.
import { UsageError } from '../../core/errors';
import { plural, Range } from '../../core/numbers';
import { DEAD } from '../../core/words';
import { END_WORDS } from '../../formats/surfaces/trace-map';
import type { LineNumber } from '../../geophysics/horizons/columns';
import { Section } from '../../plot/sheet';
import { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import type { PlotParameters } from './drawing';
import { Seeker, type TraceSpan } from './seeker';

const WORDS = ['RecNum', 'PrTrNm', 'SoPtNm', 'LinInd', 'DphInd', 'DstSgn', 'CDPBCX', ...END_WORDS] as const;

export interface TraceLabel extends Record<(typeof WORDS)[number], number> {
  /** In the cut, from 1. */
  position: number;
  dead: boolean;
}

/** A record by its position from 0, or a line by its number. */
type Choice = { record: number } | { word: LineNumber; number: number };

export interface Cut {
  choice: Choice;
  section: Section<TraceLabel>;
}

type Keep = (batch: Batch, index: number) => void;

function keeper(input: TraceReader, section: Section<TraceLabel>): Keep {
  const readers = WORDS.map((word) => [word, input.word(word)] as const);
  const status = input.word('StaCor');
  const samples = new Float32Array(input.layout.sampleCount);
  return (batch, index) => {
    const words = Object.fromEntries(readers.map(([word, read]) => [word, read(batch, index)]));
    const dead = status(batch, index) === DEAD;
    if (!dead) input.samples(batch, index, samples);
    section.add({ ...words, position: section.count, dead } as TraceLabel, dead ? undefined : samples);
  };
}

/** A survey's first line is often a stub, so a cube is shown by the record that holds its middle trace. */
async function usualRecord(input: TraceReader, seeker?: Seeker): Promise<number> {
  if (input.geometry !== 'cube') return 0;
  const middle = Math.floor(((input.traceCount ?? 1) - 1) / 2);
  if (input.knownIndex) return Math.floor(middle / input.knownIndex.longest);
  for await (const { record, end } of seeker?.records() ?? []) if (end > middle) return record;
  return 0;
}

/** Gives the range of the record positions or line numbers that it met. */
async function seek(input: TraceReader, seeker: Seeker, { choice, section }: Cut): Promise<Range> {
  const met = new Range();
  const keep = keeper(input, section);
  const trace = new Batch(input.layout.stride, 1);
  const read = ({ first, end }: TraceSpan): void => {
    for (let at = first; at < end; at++) {
      if (!section.wantsNext()) continue;
      input.readSync(trace, 0, at);
      keep(trace, 0);
    }
  };
  try {
    for await (const span of seeker.records()) {
      trace.record[0] = span.record;
      if ('word' in choice)
        for await (const part of seeker.matching(span, choice.word, choice.number, (n) => met.add(n || NaN)))
          read(part);
      else if (span.record < choice.record) met.add(span.record + 1);
      else return (read(span), met);
    }
    return met;
  } finally {
    trace.release();
  }
}

/** A pipe is read to its end: a `tee` before us must finish, and a stream that was cut short must be noticed. */
async function stream(input: TraceReader, { choice, section }: Cut): Promise<Range> {
  const met = new Range();
  const keep = keeper(input, section);
  const [read, wanted] =
    'word' in choice
      ? [input.word(choice.word), choice.number]
      : [(batch: Batch, index: number): number => batch.record[index] + 1, choice.record + 1];
  for await (const batch of input.batches()) {
    for (let i = 0; i < batch.count; i++) {
      met.add(read(batch, i) || NaN);
      if (read(batch, i) === wanted && section.wantsNext()) keep(batch, i);
    }
  }
  return met;
}

function notFound({ name: where }: TraceReader, choice: Choice, met: Range): UsageError {
  if ('record' in choice) {
    return new UsageError(`@{record} is ${choice.record + 1}, but it holds ${plural(met.max, 'record')}`, {
      where,
      hint: 'Records count from 1, by position, not by RecNum.',
    });
  }
  const kind = choice.word === 'LinInd' ? 'in-line' : 'cross-line';
  if (met.empty) {
    const hint = `Use @{record}, or say where they are with @{map} ${choice.word}=BYTE.`;
    return new UsageError(`its traces have no ${kind} numbers`, { where, hint });
  }
  const between = met.min < choice.number && choice.number < met.max;
  return new UsageError(`it has no ${kind} ${choice.number}`, {
    where,
    hint: `Its ${kind}s run from ${met.min} to ${met.max}${between ? ', but not every number is used' : ''}.`,
  });
}

async function choose(
  input: TraceReader,
  { record, inline, crossline }: PlotParameters,
  seeker?: Seeker,
): Promise<Choice> {
  if (inline !== undefined) return { word: 'LinInd', number: inline };
  if (crossline !== undefined) return { word: 'DphInd', number: crossline };
  return { record: record === undefined ? await usualRecord(input, seeker) : record - 1 };
}

export async function readCut(input: TraceReader, given: PlotParameters, nullValue?: number): Promise<Cut> {
  const seeker = input.seekable ? new Seeker(input) : undefined;
  try {
    const section = new Section<TraceLabel>(input.layout.sampleCount, nullValue);
    const cut = { choice: await choose(input, given, seeker), section };
    const met = await (seeker ? seek(input, seeker, cut) : stream(input, cut));
    if (section.count === 0) throw notFound(input, cut.choice, met);
    return cut;
  } finally {
    seeker?.release();
  }
}
