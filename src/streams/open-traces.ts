import type { Codec, Opened, Overrides, WriteRequest } from '../core/codec';
import type { Host } from '../core/context';
import { UsageError, UspError } from '../core/errors';
import { DEAD } from '../core/words';
import { TraceReader } from './reader';
import { chooseRecordRule, type RecordChoice } from './record-rule';
import type { Source } from './source';
import { SourceStore } from './store';
import { isTextSource } from './text';

export interface ReadSettings extends Overrides, RecordChoice {
  /** The user's word on the format. */
  codec?: Codec;
  salvage?: boolean;
}

async function detect(source: Source, codecs: readonly Codec[], settings: ReadSettings): Promise<Codec> {
  const where = source.name;
  const text = await isTextSource(source);
  let [best, confidence]: [Codec | undefined, number] = [undefined, text ? 0.9 : 0];
  for (const codec of codecs) {
    const sure = await codec.detect(source, settings);
    if (sure > confidence) [best, confidence] = [codec, sure];
    if (confidence >= 1) break;
  }
  if (best) return best;
  if (text) throw new UspError('it is a text file, not a trace file', { where, hint: 'Check the name.' });
  throw new UspError(`it is not a trace file in a known format (${codecs.map(({ name }) => name).join(', ')})`, {
    where,
    hint: 'If it is one with damaged headers, --input-format, --samples and --sample-format say how to read it.',
  });
}

/** Judged on the first traces, and a file's last. */
async function geometryOf(
  source: Source,
  { layout, headerBytes }: Opened,
  count: number | undefined,
): Promise<WriteRequest['geometry']> {
  const [line, offset] = [layout.places.get('LinInd'), layout.places.get('DstSgn')];
  if (!line) return 'line';
  const headers = (first: number, wanted: number): ReturnType<Source['headers']> =>
    source.headers(headerBytes.length + first * layout.stride, layout.stride, layout.sampleOffset, wanted);
  const first = await headers(0, Math.min(count ?? Infinity, 256, Math.ceil(2 ** 21 / layout.stride) + 1));
  const last = await headers((count ?? 1) - 1, 1);
  const indexes = Array.from({ length: first.count }, (_, index) => index);
  if (line.get(last, 0) === 0 && indexes.every((index) => line.get(first, index) === 0)) return 'line';
  const live = indexes.filter((index) => layout.places.get('StaCor')?.get(first, index) !== DEAD);
  const offsets = new Set(live.map((index) => offset?.get(first, index)));
  return offsets.size > 1 ? 'prestack3d' : 'cube';
}

/** Finds the format and the records from the content, and checks that a file's traces are all there. */
export async function openTraces(
  source: Source,
  codecs: readonly Codec[],
  settings: ReadSettings,
  host: Host,
): Promise<TraceReader> {
  if ((await source.read(0, 1)).length === 0) {
    throw new UspError('it is empty', { where: source.name, hint: 'Check the run that should have made it.' });
  }
  if (settings.salvage) await source.spool(host);
  const codec = settings.codec ?? (await detect(source, codecs, settings));
  const read = await codec.open(source, settings, host);
  const opened = { ...read, corrected: settings.sampleCount !== undefined || settings.interval !== undefined };
  const file = new SourceStore(source, opened, host, settings.salvage ?? false);
  // A pipe's trailer cannot be told from its traces until the end is known.
  if (source.seekable || opened.trailerBytes) await file.measure();

  const rule = await chooseRecordRule(source, opened, file.count, settings);
  if (settings.tracesPerRecord !== undefined && settings.tracesPerRecord > (file.count ?? Infinity)) {
    throw new UsageError(`--traces-per-record is ${settings.tracesPerRecord}, but it holds only ${file.count} traces`, {
      where: source.name,
    });
  }
  const geometry = await geometryOf(source, opened, file.count);
  const header = { ...opened.header, interval: settings.interval ?? opened.header.interval };
  return new TraceReader({ name: source.name, codec, opened, rule, geometry, header, file, store: file, host });
}
