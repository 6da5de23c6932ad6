import type { Opened, Overrides, Probe, Traces } from '../../../core/codec';
import { UspError } from '../../../core/errors';
import { BYTE_ORDERS, ENCODINGS } from '../../../core/fields';
import type { Messages } from '../../../core/host';
import { dropFloatNoise } from '../../../core/numbers';
import { LINE_WORDS, type LineWords } from '../../../core/words';
import { BinaryHeader, FILE_HEADER_BYTES, ORDER_MARK, SAMPLE_CODES } from './binary-header';
import {
  angularUnit,
  column,
  firstHeaders,
  recordKeys,
  sampleCountCheck,
  supportFor,
  warnOfJunkScalars,
} from './evidence';
import { findFraming } from './framing';
import { segyLayout } from './layout';
import { checkSampleWidth, looksLikeIeee } from './mislabelled';
import { believedBytes, namedBytes } from './named-bytes';
import { isSortKey } from './sort-key';
import { SPARE_BYTES } from './places';
import { isText, readAnnotations, TEXT_BYTES, type Pairs } from './text-header';

/** The byte order is the user's word, else the revision 2 mark, else the one that gives a known sample code. */
async function readBinaryHeader(probe: Probe, { order, map }: Overrides): Promise<BinaryHeader | undefined> {
  const bytes = await probe.read(0, FILE_HEADER_BYTES);
  if (bytes.length < FILE_HEADER_BYTES) return undefined;
  const readings = (order ? [order] : BYTE_ORDERS).map((each) => new BinaryHeader(bytes, each, map));
  return (
    readings.find((binary) => binary.get('orderMark') === ORDER_MARK) ??
    readings.find((binary) => SAMPLE_CODES.has(binary.get('format'))) ??
    readings[0]
  );
}

export async function detectSegy(probe: Probe, overrides: Overrides): Promise<number> {
  const text = await probe.read(0, TEXT_BYTES);
  const binary = await readBinaryHeader(probe, overrides);
  if (!binary) return text[0] === 0xc3 && isText(text) ? 0.3 : 0;
  const encoding = SAMPLE_CODES.get(binary.get('format'));
  if (isText(text)) return encoding ? 0.9 : binary.bytes.includes(0, TEXT_BYTES) ? 0.45 : 0;
  if (!encoding) return 0;
  const framing = await findFraming(probe, binary, encoding, overrides.sampleCount).catch(() => undefined);
  const support = framing && (await supportFor(probe, framing.dataOffset, framing.stride));
  return support?.repeats ? 0.85 : support?.fills ? 0.65 : 0.35;
}

export async function openSegy(probe: Probe, overrides: Overrides, messages: Messages): Promise<Opened> {
  const { name } = probe;
  const binary = await readBinaryHeader(probe, overrides);
  if (!binary) throw endsInHeader(name, (await probe.size()) ?? 0, FILE_HEADER_BYTES);
  const { order } = binary;
  const encoding = overrides.encoding ?? SAMPLE_CODES.get(binary.get('format'));
  if (!encoding) {
    throw new UspError(`the sample code at byte 3225 is ${binary.get('format')}, which usp does not read`, {
      where: name,
      hint: 'If the code is wrong, say what the samples are with @{sampleFormat} (ibm, ieee, int16 …).',
    });
  }
  const framing = await findFraming(probe, binary, encoding, overrides.sampleCount);
  if (!overrides.encoding) await checkSampleWidth(probe, framing, encoding);
  const { dataOffset, sampleCount, stride } = framing;
  const headerBytes = await probe.read(0, dataOffset);
  if (headerBytes.length < dataOffset) throw endsInHeader(name, headerBytes.length, dataOffset);

  const first = await firstHeaders(probe, dataOffset, stride);
  const { pairs, foreign, loading, history } = readAnnotations(headerBytes);
  // A cube's first line may be numbered 0, so the last trace is asked too.
  const traceCount = Math.floor((((await probe.size()) ?? 0) - dataOffset - framing.trailerBytes) / stride);
  const last = traceCount > 0 ? await firstHeaders(probe, dataOffset + (traceCount - 1) * stride, stride) : first;
  const inUse = (byte: number): boolean =>
    column(first, byte, order).some(Boolean) || Boolean(column(last, byte, order)[0]);
  const named = believedBytes(namedBytes([...loading, ...foreign]), overrides.map, [first, last], order, (text) =>
    messages.warn(`${name}: ${text}`),
  );
  const layout = segyLayout({
    ...framing,
    order,
    encoding,
    map: new Map([...named, ...overrides.map]),
    // Older files keep anything at 189, so alone it counts only where usp wrote it.
    lineNumbers: named.has('LinInd')
      ? 'none'
      : inUse(189) && inUse(193)
        ? 'both'
        : pairs.LinInd === 189
          ? 'inline'
          : 'none',
    spareWords: [...SPARE_BYTES].filter(([word, byte]) => pairs[word] === byte).map(([word]) => word),
  });

  if (overrides.sampleCount === undefined) warnOfSampleCounts(binary, first, sampleCount, messages, name);
  warnOfJunkScalars(first, order, messages, name);
  if (encoding === ENCODINGS.ibm && !overrides.encoding && (await looksLikeIeee(probe, dataOffset, layout))) {
    messages.warn(
      `${name}: the samples are labelled IBM, and read so, but look like IEEE; if they are, add @{sampleFormat} ieee`,
    );
  }
  // A start that the delay cannot hold is a pair, from which the other traces differ as their delays do.
  const delay = (traces: Traces, index: number): number => layout.delay.get(traces, index) || 0;
  const start = typeof pairs.TmMsFS === 'number' ? pairs.TmMsFS : delay(first, 0);
  const firstDelay = delay(first, 0);
  const startOf: typeof delay =
    start === firstDelay ? delay : (traces, index) => start + (delay(traces, index) - firstDelay);
  const promised = binary.isRevision2 ? binary.get('traceCount') : 0;
  return {
    layout,
    headerBytes,
    trailerBytes: framing.trailerBytes,
    startOf,
    namedBytes: named,
    uncarried: binary.uncarried,
    header: {
      sampleCount,
      interval: intervalOf(binary, first, overrides.interval === undefined ? messages : undefined, name),
      start,
      words: { ...lineWords(binary, pairs), ...angularUnit(first, order) },
      history: [...foreign, ...history],
    },
    promisedTraces: promised > 0 && promised < 2 ** 40 ? promised : undefined,
    recordKeys: recordKeys(layout),
    sortedBy: isSortKey(String(pairs.SortBy)) ? String(pairs.SortBy) : undefined,
    recordLengthHint: typeof pairs.NumTrc === 'number' ? pairs.NumTrc : undefined,
    lengthCheck: overrides.sampleCount
      ? () => ({ next: () => undefined })
      : sampleCountCheck(layout, first, messages, name),
  };
}

function endsInHeader(name: string, found: number, expected: number): UspError {
  return new UspError(`it ends inside the SEG-Y file header, after ${found} of ${expected} bytes`, {
    where: name,
    hint: 'Copy the file again.',
  });
}

function warnOfSampleCounts(
  binary: BinaryHeader,
  first: Traces,
  found: number,
  messages: Messages,
  name: string,
): void {
  const [inTraces = found] = column(first, 115, binary.order);
  const inBinary = (binary.isRevision2 && binary.get('longNumSmp')) || binary.get('NumSmp');
  const warn = (who: string, claim: number): void =>
    messages.warn(`${name}: ${who} ${claim} samples, but the data fit ${found}`);
  if (inBinary !== found) warn('the binary header claims', inBinary);
  else if (inTraces !== found && inTraces !== 0 && found <= 65535) warn('the trace headers claim', inTraces);
}

function intervalOf(binary: BinaryHeader, first: Traces, messages: Messages | undefined, name: string): number {
  const long = binary.isRevision2 ? binary.get('longSmpInt') : 0;
  if (long > 1e-6 && long < 1e12) return dropFloatNoise(long / 1000);
  const inBinary = binary.get('SmpInt');
  const inTraces = column(first, 117, binary.order).find(Boolean) ?? 0;
  if (inBinary && inTraces && inBinary !== inTraces) {
    messages?.warn(
      `${name}: the interval is ${inBinary} µs in the binary header and ${inTraces} in the trace headers; ` +
        `using ${inBinary} (@{interval} overrides)`,
    );
  }
  return (inBinary || inTraces) / 1000;
}

function lineWords(binary: BinaryHeader, pairs: Pairs): LineWords {
  const words: LineWords = {};
  for (const word of LINE_WORDS) {
    if (binary.movedWords.includes(word)) words[word] = binary.get(word);
    else if (word in pairs) words[word] = pairs[word];
  }
  if (binary.get('CDPFld') > 0) words.CDPFld = binary.get('CDPFld');
  // SEG-Y has 1 for metres and 2 for feet.
  if ([1, 2].includes(binary.get('UnitFl'))) words.UnitFl = 2 - binary.get('UnitFl');
  return words;
}
