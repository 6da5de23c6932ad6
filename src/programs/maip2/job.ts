// Everything that is settled before the first trace is written.
import type { Maip2Parameters } from '../../../commands/maip2';
import type { Run } from '../../cli/run';
import type { Codec, Created, Layout } from '../../core/codec';
import type { Messages } from '../../core/context';
import type { LineWords, TraceWord } from '../../core/words';
import { parseWordMap } from '../../formats/traces/word-map';
import type { MarineLine, WordChoice } from '../../geophysics/marine/line';
import type { RecordRange, TraceReader } from '../../streams/reader';
import { shareOf } from '../../streams/shards';
import { CardFiles } from './cards';
import { describeLine } from './describe-line';
import { geometryWords, textWords, withFieldHistory } from './line-header';
import { checkFlags, isMetric } from './settings';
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

export const SILENT: Messages = { warn: () => {}, note: () => {} };

function rehearsal(codec: Codec, input: TraceReader, given: Maip2Parameters): LineJob['create'] {
  const request = {
    header: input.header,
    toPipe: false,
    map: parseWordMap(given.map),
    template: input.codec === codec ? input.parts.opened : undefined,
    content: 'copied',
    recordsChanged: false,
    words: new Set<TraceWord>(['RecInd', 'SrcLoc', 'PrRcNm']),
    geometry: 'line',
  } as const;
  return (messages) => codec.create(request, { ...messages, unplaced: () => {} });
}

async function openShots(given: Maip2Parameters, files: CardFiles, run: Run): Promise<[ShotRecords, Codec]> {
  const source = await run.files.open(given.input);
  const input = await run.openTraces(source);
  const codec = run.outputCodec(given.output, input);
  const ends = [given.firstDistance, given.lastDistance, given.firstCableDepth, given.lastCableDepth];
  const records = await findShotRecords(input, source, {
    channels: [...ends, files.cards.dstn, files.cards.cabl].some((each) => each !== undefined),
    preview: files.numbered || run.shard !== undefined || given.salvage,
    equalRecords: codec.equalRecords,
    guessed: given.recordKey === undefined,
  });
  files.checkEnds(records.channels, records.ragged);
  return [records, codec];
}

export async function prepareLine(given: Maip2Parameters, run: Run): Promise<LineJob> {
  checkFlags(given, run);
  const texts = textWords(given, run);
  const files = await CardFiles.read(given, run);
  const [records, codec] = await openShots(given, files, run).catch((error: unknown) => {
    files.check();
    throw error;
  });
  const { input, channels } = records;
  const metric = isMetric(given, input.header.words.UnitFl === 1, run);
  const numbers = files.numbered || given.dryRun ? recordNumbers(input) : undefined;
  const line = describeLine(given, files, { channels, metric, numbers }, run);
  if (files.cards.fldh && !codec.keepsHistory)
    run.warn(`${codec.name} output has no history, so the field history is not stored`);

  const create = rehearsal(codec, input, given);
  const { layout } = create(SILENT);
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
    words: { ...input.header.words, ...texts, ...geometryWords(given, line, metric, run) },
    history: withFieldHistory(input.header.history, files.cards.fldh),
    inputRecords,
    share: inputRecords === undefined ? undefined : shareOf(run.shard, line.track.keptOf(inputRecords), 'records'),
  };
}

/** The input records to read. A pipe is read to its end, so that one cut short is noticed. */
export function rangeToRead({ line, records, share }: LineJob): RecordRange | undefined {
  if (!share || !records.input.seekable) return undefined;
  return { first: line.track.shot(share.first).index, end: line.track.shot(share.end - 1).index + 1 };
}
