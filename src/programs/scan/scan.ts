import type { Context, Opener } from '../../core/context';
import { UsageError } from '../../core/errors';
import { shortestFloat32 } from '../../core/numbers';
import type { Values } from '../../core/parameters';
import type { AnyContent } from '../../streams/content';
import { pastTheEnd, recordRange } from '../../streams/reader';
import { TextOutput } from '../../streams/text';
import type { Destination, RANGE_PARAMETERS } from '../../streams/trace-context';
import { scanPicks } from './picks';
import { csvListing, jsonListing, Summary, textListing } from './summary';
import { scanSurface } from './surface';

/** What a table of traces shows when no word is named. */
const USUAL_WORDS = ['RecNum', 'TrcNum', 'SoPtNm', 'LinInd', 'DphInd', 'RecInd', 'DstSgn', 'StaCor'] as const;

const OF_TRACES = ['firstRecord', 'lastRecord', 'firstTrace', 'lastTrace', 'word', 'every', 'values', 'valueStep'];

export interface ScanParameters extends Partial<Values<typeof RANGE_PARAMETERS>> {
  firstTrace?: number;
  lastTrace?: number;
  word: readonly string[];
  every?: number;
  values?: number;
  valueStep?: number;
  json?: boolean;
  csv?: boolean;
}

/** Lists what traces, a surface or picks hold, and the header words of the traces. */
export async function scan(
  open: Opener<AnyContent>,
  destination: Destination,
  given: ScanParameters,
  context: Context,
): Promise<void> {
  if (given.json && given.csv)
    throw new UsageError('@{json} and @{csv} cannot be given together', { hint: 'Keep one.' });
  const firstTrace = given.firstTrace || 1;
  const lastTrace = given.lastTrace || Infinity;
  if (lastTrace < firstTrace)
    throw new UsageError(`@{lastTrace} ${lastTrace} is before @{firstTrace} ${firstTrace}`, {
      hint: 'Traces count from 1 in each record.',
    });
  const named = given.word.flatMap((list) => list.split(','));
  const typed = named.length > 0 || given.values !== undefined ? named : given.csv || given.every ? USUAL_WORDS : [];

  const content = await open();
  if (!('traces' in content)) context.warnUnused(OF_TRACES, 'picks' in content ? 'on velocity picks' : 'on a surface');
  if ('horizons' in content) return scanSurface(content.horizons, destination, given, context);
  if ('picks' in content) return scanPicks(content.picks, destination, given);
  const input = content.traces;
  if (given.values === undefined) context.warnUnused(['valueStep'], 'without @{values}');
  const columns = typed.map((word) => input.namedWord(word, '@{word}'));
  const words = columns.map(({ label }) => label);
  for (const { label, missing } of named.length > 0 ? columns : [])
    if (missing) context.warn(`${input.name} has no ${label}, so it reads as 0; @{map} ${label}=BYTE says where it is`);
  const range = recordRange(input, given);
  const output = new TextOutput(await destination.open('text'));
  const step = given.valueStep ?? 1;
  const shown = given.values === undefined ? 0 : Math.min(given.values || Infinity, Math.ceil(input.axis.count / step));
  const places = Array.from({ length: shown }, (_, nth) => nth * step);
  const samples = new Float32Array(shown && input.axis.count);
  const listing = (given.json ? jsonListing : given.csv ? csvListing : textListing)(output, [
    ...words,
    ...places.map((place) => `sample${place + 1}`),
  ]);
  const readers = columns.map(({ read }) => read);
  const summary = new Summary(input, !given.csv);
  for await (const batch of input.batches(range)) {
    for (let i = 0; i < batch.count; i++) {
      const trace = batch.position[i] + 1;
      if (trace < firstTrace || trace > lastTrace) continue;
      summary.add(batch, i);
      if (words.length + shown === 0 || (trace - firstTrace) % (given.every ?? 1) !== 0) continue;
      if (shown > 0) input.samples(batch, i, samples);
      const values = places.map((place) => shortestFloat32(samples[place]));
      listing.row([batch.record[i] + 1, trace, ...readers.map((read) => read(batch, i)), ...values]);
    }
    await output.drain();
  }
  if (summary.traces === 0) {
    throw firstTrace > 1
      ? new UsageError(`no chosen record of ${input.name} has a trace ${firstTrace}`)
      : pastTheEnd(input, range.first + 1);
  }
  listing.end(summary.result());
  await output.flush();
}
