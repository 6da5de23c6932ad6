// Everything that is settled before the first trace is written.
import type { Codec, Created, Layout } from '../../core/codec';
import type { Context } from '../../core/context';
import { silentHost, type Messages } from '../../core/host';
import type { LineWords, TraceWord } from '../../core/words';
import type { MarineLine, WordChoice } from '../../geophysics/marine/line';
import type { RecordRange, TraceReader } from '../../streams/reader';
import { shareOf } from '../../streams/shards';
import type { Destination } from '../../streams/trace-context';
import type { WriteSettings } from '../../streams/writer';
import { CardFiles } from './cards';
import { describeLine } from './describe-line';
import { geometryWords, textWords, withFieldHistory } from './line-header';
import { checkFlags, isMetric, type LineInputs, type Maip2Parameters } from './settings';
import { findShotRecords, recordNumbers, type ShotRecords } from './shot-records';

export interface LineJob {
  line: MarineLine;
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

async function openShots(
  input: TraceReader,
  { codec }: WriteSettings,
  given: Maip2Parameters,
  files: CardFiles,
  context: Context,
): Promise<ShotRecords> {
  const { salvage = false, recordKey } = input.parts.settings;
  const ends = [given.firstDistance, given.lastDistance, given.firstCableDepth, given.lastCableDepth];
  const records = await findShotRecords(input, {
    channels: [...ends, files.cards.dstn, files.cards.cabl].some((each) => each !== undefined),
    preview: files.numbered || context.shard !== undefined || salvage,
    equalRecords: codec.equalRecords,
    guessed: recordKey === undefined,
  });
  files.checkEnds(records.channels, records.ragged);
  return records;
}

export async function prepareLine(
  inputs: LineInputs,
  destination: Destination,
  given: Maip2Parameters,
  context: Context,
): Promise<LineJob> {
  checkFlags(given, context);
  const texts = textWords(given, context);
  const files = await CardFiles.read(inputs, given, context);
  const records = await inputs
    .traces()
    .then((found) => openShots(found, destination.settings(found), given, files, context))
    .catch((error: unknown) => {
      files.check();
      throw error;
    });
  const { input, channels } = records;
  const settings = destination.settings(input);
  const { codec } = settings;
  const metric = isMetric(given, input.lengthUnit === 'm', context);
  const numbers = files.numbered || given.dryRun ? recordNumbers(input) : undefined;
  const line = describeLine(given, files, { channels, metric, numbers }, context);
  if (files.cards.fldh && !codec.keepsHistory)
    context.warn(`${codec.name} output has no history, so the field history is not stored`);

  const create = rehearsal(settings, input);
  const { layout } = create(silentHost);
  // Where RecNum has no field of its own, the permanent numbers are the only field numbers.
  const hasBoth = Boolean(layout.places.get('RecNum')?.fields.length);
  const inputRecords = input.knownIndex?.recordCount;
  return {
    line,
    records,
    metric,
    codec,
    layout,
    create,
    choice: { renumber: given.renumber || (hasBoth && !given.savePermanent), coordinates: given.coords },
    words: { ...input.header.words, ...texts, ...geometryWords(given, line, metric, context) },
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
