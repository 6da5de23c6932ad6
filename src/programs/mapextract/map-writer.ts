// The map as one record: a trace for each input record, a sample for each of its traces.
import { addRanges, type Context } from '../../core/context';
import type { TraceWord } from '../../core/words';
import { END_WORDS, mapHeader, mapQuantity } from '../../formats/surfaces/trace-map';
import { Survey } from '../../services/survey';
import { withEqualRecords } from '../../streams/equal-records';
import type { RecordRange, TraceReader } from '../../streams/reader';
import { shareOf } from '../../streams/shards';
import type { Destination } from '../../streams/trace-context';
import type { WordWriter } from '../../streams/word-writer';
import type { TraceWriter } from '../../streams/writer';
import { valueSign, type HorizonRequest } from './request';
import { MapRows, ROW_WORDS, type Lines } from './rows';
import { HorizonSearch } from './search';

const LINE_NAMES = { LinInd: 'in-line', DphInd: 'cross-line' };

/** The map loses nothing if a format rounds these or has no place for them, so neither is worth a warning. */
const WHERE_POSSIBLE: readonly TraceWord[] = ['RecNum', 'CDPBCX', 'CDPBCY', ...END_WORDS];

interface Found {
  rows: MapRows;
  surface: HorizonSearch;
  /** The rows that earlier shards hold. */
  first: number;
}

async function collect(
  input: TraceReader,
  request: HorizonRequest,
  placed: boolean,
  share?: RecordRange,
): Promise<Found> {
  const survey = new Survey(request.survey.input, { tied: request.tied, storedAngles: true });
  const rows = new MapRows(input, placed, survey, request.mask, valueSign(request));
  const surface = new HorizonSearch(input, request);
  if (share) await rows.learnColumns();
  await surface.search(rows, share);
  rows.finish();
  return { rows, surface, first: share?.first ?? 0 };
}

/** Most cubes are regular, and finding that out beforehand would take longer than the search itself. */
async function findRows(input: TraceReader, request: HorizonRequest, context: Context): Promise<Found> {
  const fixed = input.rule.length !== undefined && input.knownIndex !== undefined;
  // A pipe is spooled if it may have to be read again.
  if (context.shard || !fixed) await input.parts.file.measure();
  if (!context.shard && !fixed) {
    const found = await collect(input, request, false);
    if (!found.rows.ragged) return found;
    found.rows.spool.close();
  }
  const equal = await withEqualRecords(input);
  return collect(
    equal,
    request,
    true,
    context.shard && shareOf(context.shard, equal.header.recordCount ?? 0, 'records'),
  );
}

const COORDINATES = ROW_WORDS.flatMap((word, nth) => (WHERE_POSSIBLE.includes(word) ? nth : []));

/** A trace's coordinates share one scalar in SEG-Y and SU, so none may have more decimals than the largest has room for. */
function roundCoordinates(words: Float64Array): void {
  const largest = Math.max(1, ...COORDINATES.map((nth) => Math.abs(words[nth])));
  const scale = 10 ** Math.max(0, Math.floor(Math.log10((2 ** 31 - 1) / largest)));
  for (const nth of COORDINATES) words[nth] = Math.round(words[nth] * scale) / scale;
}

async function writeRows(output: TraceWriter, rows: MapRows, exact: readonly TraceWord[]): Promise<void> {
  const setter = (word: TraceWord): WordWriter | undefined =>
    exact.includes(word)
      ? output.word(word)
      : WHERE_POSSIBLE.includes(word) && (rows.located || !END_WORDS.some((end) => end === word))
        ? output.layout.places.get(word)?.set
        : undefined;
  const [setRecord, ...setters] = (['RecNum', ...ROW_WORDS] as const).map(setter);
  const words = new Float64Array(ROW_WORDS.length);
  const samples = new Float32Array(rows.length);
  while (output.count < rows.count) {
    const batch = await output.blank(Math.min(output.capacity, rows.count - output.count));
    for (let i = 0; i < batch.count; i++) {
      rows.read(output.count + i, samples, words);
      roundCoordinates(words);
      output.setSamples(batch, i, samples);
      setRecord?.(batch, i, 1);
      for (let word = 0; word < setters.length; word++) setters[word]?.(batch, i, words[word]);
    }
    await output.write(batch);
  }
  rows.spool.close();
  await output.close();
}

function reportLines({ columns, stray, ranges }: Lines, context: Context): void {
  if (!columns) return;
  addRanges(context.report, ranges);
  const name = LINE_NAMES[columns.along];
  if (!columns.numbers)
    context.note(`the ${name}s do not step evenly, so the map's samples count from 1; a .csv table has their numbers`);
  if (stray !== undefined) {
    context.warn(
      `record ${stray + 1} does not hold the same ${name}s as record 1, so the map's columns do not line up; a .csv table has each cell's own numbers`,
    );
  }
}

export async function writeMap(
  input: TraceReader,
  request: HorizonRequest,
  destination: Destination,
  context: Context,
): Promise<HorizonSearch> {
  const { rows, surface, first } = await findRows(input, request, context);
  if (request.along) context.warnUnused(['negativeDown'], 'on values that are no times or depths');
  const { columns, rangeWords } = rows.lines;
  const header = mapHeader(input.header, { traces: rows.count, samples: rows.length, columns, mask: request.mask });
  const exact: TraceWord[] = columns ? ['TrcNum', 'LinInd', 'DphInd'] : ['TrcNum', 'PrTrNm'];
  const output = await destination.traces({
    from: input,
    quantity: mapQuantity(request.meaning, request.mask),
    crs: request.crs,
    coordinateUnit: request.tied ? 'length' : input.coordinateUnit,
    lengthUnit: input.lengthUnit,
    content: 'new',
    header: { ...header, words: { ...header.words, ...rangeWords } },
    geometry: columns && request.survey.isCube ? 'cube' : 'line',
    sets: [...exact, ...WHERE_POSSIBLE],
    join: 'traces',
    firstTrace: first,
  });
  await writeRows(output, rows, exact);
  context.report.counts.records = rows.count;
  reportLines(rows.lines, context);
  return surface;
}
