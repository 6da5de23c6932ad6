import type { Codec, LineHeader, Opened, Traces, WriteRequest } from '../core/codec';
import { describeHeader, withDescription } from '../core/description';
import { UsageError, UspError } from '../core/errors';
import type { Host } from '../core/host';
import { defined } from '../core/numbers';
import { DEAD } from '../core/words';
import { TraceReader, type ReadSettings } from './reader';
import { chooseRecordRule } from './record-rule';
import type { Source } from './source';
import { SourceStore } from './store';
import { isTextSource } from './text';

async function detect(source: Source, codecs: readonly Codec[], settings: ReadSettings): Promise<Codec> {
  const where = source.name;
  const text = await isTextSource(source);
  let best: Codec | undefined = undefined;
  let confidence: number = text ? 0.9 : 0;
  for (const codec of codecs) {
    const sure = await codec.detect(source, settings);
    if (sure > confidence) {
      best = codec;
      confidence = sure;
    }
    if (confidence >= 1) break;
  }
  if (best) return best;
  if (text) throw new UspError('it is a text file, not a trace file', { where, hint: 'Check the name.' });
  throw new UspError(`it is not a trace file in a known format (${codecs.map(({ name }) => name).join(', ')})`, {
    where,
    hint: 'If it is one with damaged headers, @{inputFormat}, @{samples} and @{sampleFormat} say how to read it.',
  });
}

/** Judged on the first traces, and a file's last. */
async function geometryOf(
  source: Source,
  { layout, headerBytes }: Opened,
  count: number | undefined,
  first: Traces,
): Promise<WriteRequest['geometry']> {
  const line = layout.places.get('LinInd');
  const offset = layout.places.get('DstSgn');
  if (!line) return 'line';
  const lastOffset = headerBytes.length + ((count ?? 1) - 1) * layout.stride;
  const last = await source.headers(lastOffset, layout.stride, layout.sampleOffset, 1);
  const indexes = Array.from({ length: first.count }, (_, index) => index);
  if (line.get(last, 0) === 0 && indexes.every((index) => line.get(first, index) === 0)) return 'line';
  const live = indexes.filter((index) => layout.places.get('StaCor')?.get(first, index) !== DEAD);
  const offsets = new Set(live.map((index) => offset?.get(first, index)));
  return offsets.size > 1 ? 'prestack3d' : 'cube';
}

/** The user's interval replaces the depth step too. */
function withGivenAxis(header: LineHeader, { interval: step, domain }: ReadSettings): LineHeader {
  if (step === undefined && domain === undefined) return header;
  return withDescription(header, { axis: { ...describeHeader(header).axis, ...defined({ step, domain }) } });
}

/** Finds the format and the records from the content, and checks that a file's traces are all there. */
export async function openTraces(
  input: Source,
  codecs: readonly Codec[],
  settings: ReadSettings,
  host: Host,
): Promise<TraceReader> {
  if ((await input.read(0, 1)).length === 0) {
    throw new UspError('it is empty', { where: input.name, hint: 'Check the run that should have made it.' });
  }
  if (settings.salvage) await input.spool(host);
  const codec = settings.codec ?? (await detect(input, codecs, settings));
  if (settings.sampleAxis !== undefined && !codec.samplesOnly)
    throw new UsageError(`it is ${codec.name}, and only an array has axes to choose from`, {
      where: input.name,
      hint: 'Leave out @{sampleAxis}.',
    });
  const read = await codec.open(input, settings, host);
  const source = read.traceBytes ? input.derive(read.traceBytes) : input;
  const opened = { ...read, corrected: (settings.sampleCount ?? settings.interval ?? settings.domain) !== undefined };
  const file = new SourceStore(source, opened, host, settings.salvage ?? false);
  // A pipe's trailer cannot be told from its traces until the end is known.
  if (source.seekable || opened.trailerBytes) await file.measure();

  const rule = await chooseRecordRule(source, opened, file.count, settings);
  if (settings.tracesPerRecord !== undefined && settings.tracesPerRecord > (file.count ?? Infinity)) {
    throw new UsageError(`@{tracesPerRecord} is ${settings.tracesPerRecord}, but it holds only ${file.count} traces`, {
      where: source.name,
    });
  }
  if (rule.doubt) host.warn(`${source.name}: ${rule.doubt}`);
  const { stride, sampleOffset } = opened.layout;
  const wanted = Math.min(file.count ?? Infinity, 256, Math.ceil(2 ** 21 / stride) + 1);
  const firstHeaders = await source.headers(opened.headerBytes.length, stride, sampleOffset, wanted);
  const geometry = await geometryOf(source, opened, file.count, firstHeaders);
  const header = withGivenAxis(opened.header, settings);
  return new TraceReader({
    name: source.name,
    source,
    settings,
    codec,
    opened,
    rule,
    geometry,
    header,
    firstHeaders,
    file,
    store: file,
    host,
  });
}
