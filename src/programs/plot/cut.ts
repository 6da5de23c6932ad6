// Reads the traces of one record or line: a file by seeking, and a pipe as it goes by.
import { UsageError } from '../../core/errors';
import { noPlace, type Place } from '../../core/grid';
import { plural, Range } from '../../core/numbers';
import { endsReader } from '../../formats/surfaces/trace-map';
import { Section } from '../../plot/sheet';
import type { Survey } from '../../services/survey';
import { lineReader, paceOf, Volume, type LineChoice, type Pace, type TraceSpan } from '../../services/volume';
import type { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import type { PlotParameters } from './drawing';

/** What the headers lack is 0. */
export interface TraceLabel extends Record<'recordNumber' | 'sourcePoint' | 'li' | 'di' | 'offset' | 'x', number> {
  /** In the cut, from 1. */
  position: number;
  dead: boolean;
  /** In the file, from 0. */
  trace: number;
  place: Place;
  /** If it is a line of a map, the coordinates of its two ends. */
  ends: number[];
}

/** A record by its position from 0, or a line by its number. */
type Choice = { record: number } | LineChoice;

export interface Cut {
  choice: Choice;
  section: Section<TraceLabel>;
}

type Keep = (batch: Batch, index: number) => void;

function keeper(survey: Survey, section: Section<TraceLabel>): Keep {
  const { input } = survey;
  const readers = Object.entries({
    recordNumber: input.word('RecNum'),
    sourcePoint: input.word('SoPtNm'),
    li: lineReader(survey, 'li'),
    di: lineReader(survey, 'di'),
    offset: survey.offset,
    x: survey.x,
    ends: endsReader(input),
  });
  const samples = new Float32Array(input.layout.sampleCount);
  return (batch, index) => {
    const words = Object.fromEntries(readers.map(([key, read]) => [key, read(batch, index)]));
    const dead = !survey.live(batch, index);
    if (!dead) input.samples(batch, index, samples);
    const place = noPlace();
    survey.placeOf(batch, index, place);
    section.add(
      { ...words, position: section.count, dead, trace: batch.first + index, place } as TraceLabel,
      dead ? undefined : samples,
    );
  };
}

/** A survey's first line is often a stub, so a cube is shown by the record that holds its middle trace. */
async function usualRecord({ input, isCube }: Survey, records?: AsyncIterable<TraceSpan>): Promise<number> {
  if (!isCube) return 0;
  const middle = Math.floor(((input.traceCount ?? 1) - 1) / 2);
  if (input.knownIndex) return Math.floor(middle / input.knownIndex.longest);
  for await (const { record, end } of records ?? []) if (end > middle) return record;
  return 0;
}

/** Gives the range of the record positions or line numbers that it met. */
async function seek(volume: Volume, survey: Survey, { choice, section }: Cut, pace: Pace): Promise<Range> {
  const met = new Range();
  const keep = keeper(survey, section);
  const read = ({ record, first, end }: TraceSpan): void => {
    for (let trace = first; trace < end; trace++) {
      if (!section.wantsNext()) continue;
      volume.readTrace(trace);
      volume.batch.record[0] = record;
      keep(volume.batch, 0);
    }
  };
  if ('key' in choice) {
    for await (const span of volume.line(choice, pace, (number) => met.add(number || NaN))) read(span);
    return met;
  }
  for await (const span of volume.records(pace)) {
    if (span.record === choice.record) return (read(span), met);
    met.add(span.record + 1);
  }
  return met;
}

/** A pipe is read to its end: a `tee` before us must finish, and a stream that was cut short must be noticed. */
async function stream(survey: Survey, { choice, section }: Cut): Promise<Range> {
  const met = new Range();
  const keep = keeper(survey, section);
  const [read, wanted] =
    'key' in choice
      ? [lineReader(survey, choice.key), choice.number]
      : [(batch: Batch, index: number): number => batch.record[index] + 1, choice.record + 1];
  for await (const batch of survey.input.batches()) {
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
  const [kind, word] = choice.key === 'li' ? ['in-line', 'LinInd'] : ['cross-line', 'DphInd'];
  if (met.empty) {
    const hint = `Use @{record}, or say where they are with @{map} ${word}=BYTE.`;
    return new UsageError(`its traces have no ${kind} numbers`, { where, hint });
  }
  const between = met.min < choice.number && choice.number < met.max;
  return new UsageError(`it has no ${kind} ${choice.number}`, {
    where,
    hint: `Its ${kind}s run from ${met.min} to ${met.max}${between ? ', but not every number is used' : ''}.`,
  });
}

async function choose(
  survey: Survey,
  { record, inline, crossline }: PlotParameters,
  records?: AsyncIterable<TraceSpan>,
): Promise<Choice> {
  if (inline !== undefined) return { key: 'li', number: inline };
  if (crossline !== undefined) return { key: 'di', number: crossline };
  return { record: record === undefined ? await usualRecord(survey, records) : record - 1 };
}

export async function readCut(survey: Survey, given: PlotParameters, nullValue?: number): Promise<Cut> {
  const { input } = survey;
  const volume = input.seekable ? new Volume(input) : undefined;
  const bytes = (volume?.traceCount ?? 0) * input.layout.stride;
  const pace = paceOf(volume ? input.parts.host.progress('seeking', bytes) : (): void => {}, bytes);
  const section = new Section<TraceLabel>(input.layout.sampleCount, nullValue);
  const cut = { choice: await choose(survey, given, volume?.records(pace)), section };
  const met = await (volume ? seek(volume, survey, cut, pace) : stream(survey, cut));
  if (section.count === 0) throw notFound(input, cut.choice, met);
  return cut;
}
