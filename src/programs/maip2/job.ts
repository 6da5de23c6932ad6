// Everything that is settled before the first trace is written.
import type { Codec, Created, Layout } from '../../core/codec';
import type { Context } from '../../core/context';
import { silentHost, type Messages } from '../../core/host';
import type { LineWords, TraceWord } from '../../core/words';
import type { MarineLine } from '../../geophysics/marine/line';
import type { WordChoice } from '../../geophysics/marine/shot-words';
import type { RecordRange, TraceReader } from '../../streams/reader';
import { shareOf } from '../../streams/shards';
import type { Destination } from '../../streams/trace-context';
import type { WriteSettings } from '../../streams/writer';
import { CardFiles } from './cards';
import type { ExpectedSpread, ShotRecords } from './channels';
import type { Delivery } from './read-navigation';
import { logShots } from './logged-shots';
import { oneStreamerOf } from './streamers';
import { wordChoice } from './word-choice';
import { describeLine } from './describe-line';
import { geometryWords, textWords, withFieldHistory } from './line-header';
import { endsOf, isMetric, type LineInputs, type Maip2Parameters } from './settings';
import { findShotRecords, recordNumbers } from './shot-records';

export interface LineJob {
  given: Maip2Parameters;
  line: MarineLine;
  /** As an EPSG code. */
  crs?: string;
  /** The line header's words that are worked out, and those that were typed. */
  derived: LineWords;
  texts: LineWords;
  records: ShotRecords;
  metric: boolean;
  codec: Codec;
  /** The trace header that the output will have. */
  layout: Layout;
  /** Sets up the output's headers without a file. */
  create(messages: Messages): Created;
  choice: WordChoice;
  /** The line header's words, less the ranges. */
  words: LineWords;
  history: string[];
  /** Unknown for a pipe that gives no count. */
  inputRecords?: number;
  /** The kept records, from 0, that this run or shard writes. */
  share?: RecordRange;
}

function rehearsal({ codec, map }: WriteSettings, input: TraceReader): LineJob['create'] {
  const request = {
    header: input.header,
    toPipe: false,
    map,
    template: input.codec === codec ? input.parts.opened : undefined,
    content: 'copied',
    recordsChanged: false,
    words: new Set<TraceWord>(['RecInd', 'SrcLoc', 'PrRcNm']),
    geometry: 'line',
  } as const;
  return (messages) => codec.create(request, { ...messages, unplaced: () => {} });
}

function expectedSpread(given: Maip2Parameters, files: CardFiles, { groups }: Delivery): ExpectedSpread {
  const lastCarded = files.cards.dstn?.[0]?.knots.at(-1)?.at;
  if (groups || lastCarded)
    return { channels: groups ? groups.last - groups.first + 1 : lastCarded, groups, fromCards: !groups };
  const ends = endsOf(given.firstDistance, given.lastDistance);
  const length = ends && Math.abs(ends[1] - ends[0]);
  return {
    channels: length === undefined ? undefined : length === 0 ? 1 : Math.round(length / (given.groupInterval || 1)) + 1,
  };
}

const needsNumbers = (given: Maip2Parameters, files: CardFiles): boolean =>
  files.numbered || given.shots !== undefined || given.nav !== undefined || given.reverseCdps;

async function openShots(
  input: TraceReader,
  { codec }: WriteSettings,
  given: Maip2Parameters,
  files: CardFiles,
  delivery: Delivery,
  context: Context,
): Promise<ShotRecords> {
  const { salvage = false, recordKey } = input.parts.settings;
  const ends = [given.firstDistance, given.lastDistance, given.firstCableDepth, given.lastCableDepth];
  const found = await findShotRecords(input, {
    channels: [...ends, files.cards.dstn, files.cards.cabl, delivery.groups].some((each) => each !== undefined),
    spread: expectedSpread(given, files, delivery),
    preview: needsNumbers(given, files) || given.checkOffsets || context.shard !== undefined || salvage,
    equalRecords: codec.equalRecords,
    guessed: recordKey === undefined,
  });
  const records = oneStreamerOf(found, delivery, context);
  files.checkEnds(records.channels, records.ragged || records.gapped === true);
  return records;
}

export async function prepareLine(
  inputs: LineInputs,
  destination: Destination,
  given: Maip2Parameters,
  delivery: Delivery,
  context: Context,
): Promise<LineJob> {
  const texts = textWords(given, context);
  const files = await CardFiles.read(inputs, given, context);
  const records = await inputs
    .traces()
    .then((found) => openShots(found, destination.settings(found), given, files, delivery, context))
    .catch((error: unknown) => {
      files.check();
      throw error;
    });
  const { input, channels } = records;
  const settings = destination.settings(input);
  const { codec } = settings;
  const metric = delivery.unit ? delivery.unit === 'm' : isMetric(given, input.lengthUnit === 'm', context);
  const numbers = needsNumbers(given, files) || given.dryRun ? recordNumbers(input) : undefined;
  const logged = numbers && logShots(delivery, input, numbers, given, context);
  const line = describeLine(given, files, { channels, metric, numbers, logged }, context);
  if (files.cards.fldh && !codec.keepsHistory)
    context.warn(`${codec.name} output has no history, so the field history is not stored`);

  const create = rehearsal(settings, input);
  const { layout } = create(silentHost);
  const derived = geometryWords(given, line, metric, context);
  const inputRecords = input.knownIndex?.recordCount;
  return {
    given,
    line,
    crs: delivery.crs,
    derived,
    texts,
    records,
    metric,
    codec,
    layout,
    create,
    choice: wordChoice(given, line, layout),
    words: { ...input.header.words, ...texts, ...derived },
    history: withFieldHistory(input.header.history, files.cards.fldh),
    inputRecords,
    share: inputRecords === undefined ? undefined : shareOf(context.shard, line.track.keptOf(inputRecords), 'records'),
  };
}

/** The input records to read. A pipe is read to its end, so that one cut short is noticed. */
export function rangeToRead({ line, records, share }: LineJob): RecordRange | undefined {
  if (!share || !records.input.seekable) return undefined;
  return { first: line.track.shot(share.first).index, end: line.track.shot(share.end - 1).index + 1 };
}
