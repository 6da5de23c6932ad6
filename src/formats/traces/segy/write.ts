import { joinBytes, newBytes } from '../../../core/bytes';
import type { ByteOrder, Created, Layout, LineHeader, Opened, WriteRequest } from '../../../core/codec';
import { codeOf, ENCODINGS, fits } from '../../../core/fields';
import type { Messages } from '../../../core/host';
import { dropFloatNoise, round } from '../../../core/numbers';
import { numberWord } from '../../../core/words';
import { BinaryHeader, FILE_HEADER_BYTES, SAMPLE_CODES } from './binary-header';
import { NEW_TRACE, SEGY_FIELDS, shortOrZero, stamper, TRACE_HEADER_BYTES } from './fields';
import { segyLayout, type SegyForm } from './layout';
import { SPARE_BYTES } from './places';
import { readAnnotations, TEXT_BYTES, usesEbcdic, writeAnnotations, writeCard, type Pairs } from './text-header';

export function createSegy(request: WriteRequest, messages: Messages): Created {
  const { header, content, map, words, geometry } = request;
  const template = content === 'new' ? undefined : request.template;
  const order = request.order ?? request.template?.layout.order ?? 'big';
  const had = (word: 'LinInd' | 'DphInd' | 'RecInd' | 'SrcLoc'): number | undefined =>
    template?.layout.places.get(word)?.fields[0].offset;
  const spare = [...SPARE_BYTES.keys()] as ('RecInd' | 'SrcLoc')[];
  const lineNumbers: SegyForm['lineNumbers'] = template
    ? had('DphInd') === 192
      ? 'both'
      : had('LinInd') === 188
        ? 'inline'
        : 'none'
    : geometry === 'line'
      ? 'inline'
      : 'both';
  const layout = segyLayout({
    order,
    map,
    lineNumbers,
    sampleOffset: template?.layout.sampleOffset ?? TRACE_HEADER_BYTES,
    sampleCount: header.sampleCount,
    encoding: template && content === 'copied' ? template.layout.encoding : ENCODINGS.ieee,
    spareWords: spare.filter((word) => had(word) !== undefined),
    addedSpareWords: spare.filter((word) => had(word) === undefined && words.has(word)),
  });

  const resampled = (before: LineHeader): boolean =>
    (['sampleCount', 'interval', 'start'] as const).some((member) => before[member] !== header[member]);
  const restamp = !template || resampled(template.header) || template.corrected === true;
  const delay = delayFields(header.start);
  const pointers: Pairs = template ? pick(readAnnotations(template.headerBytes).pairs, ['LinInd']) : {};
  if (!template && geometry !== 'line' && !map.has('LinInd')) pointers.LinInd = 189;
  for (const word of spare) if (layout.places.has(word) && !map.has(word)) pointers[word] = SPARE_BYTES.get(word) ?? 0;
  if (!delay || map.has('TmMsFS')) pointers.TmMsFS = header.start;

  return {
    layout,
    initialize: stamper(SEGY_FIELDS, order, NEW_TRACE),
    stamp: restamp
      ? stamper(layout.fields, order, {
          ns: shortOrZero(header.sampleCount),
          dt: shortOrZero(header.interval * 1000),
          // Delays may differ from trace to trace, so they are replaced only when the start moves.
          ...(template?.header.start === header.start ? {} : (delay ?? { delrt: 0, scalt: 0 })),
        })
      : undefined,
    encodeHeader(line, traceCount) {
      const binary = template
        ? new BinaryHeader(joinBytes([template.headerBytes]), template.layout.order, map)
        : newHeader(order, request);
      binary.changeOrder(order);
      if (restamp) setShape(binary, line, layout);
      if (!template && binary.isRevision2)
        writeCard(binary.bytes, 38, 'SEG-Y_REV2.0', usesEbcdic(binary.bytes.subarray(0, TEXT_BYTES)));
      binary.set('format', codeOf(SAMPLE_CODES, layout.encoding) ?? 5);
      if (binary.isRevision2 && binary.get('traceCount') > 0) binary.set('traceCount', traceCount ?? 0);
      const pairs = { ...pointers, ...setRecordLength(binary, line, request), ...setWords(binary, line, template) };
      writeAnnotations(binary.bytes, pairs, line.history, messages);
      return binary.bytes;
    },
  };
}

const pick = (pairs: Pairs, names: readonly string[]): Pairs =>
  Object.fromEntries(Object.entries(pairs).filter(([name]) => names.includes(name)));

/** The first sample's time as a 16-bit delay and its scalar, when they can hold it. */
function delayFields(start: number): { delrt: number; scalt: number } | undefined {
  for (const scalt of [0, -10, -100, -1000, 10, 100, 1000]) {
    const delrt = dropFloatNoise(scalt > 0 ? start / scalt : start * (-scalt || 1));
    if (Number.isInteger(delrt) && fits('i16', delrt)) return { delrt, scalt };
  }
  return undefined;
}

function newHeader(order: ByteOrder, { template, map }: WriteRequest): BinaryHeader {
  const bytes = newBytes(FILE_HEADER_BYTES);
  const ebcdic = !template || usesEbcdic(template.headerBytes.subarray(0, TEXT_BYTES));
  for (let card = 0; card < 38; card++) writeCard(bytes, card, '', ebcdic);
  writeCard(bytes, 38, 'SEG Y REV1', ebcdic);
  writeCard(bytes, 39, 'END TEXTUAL HEADER', ebcdic);
  const binary = new BinaryHeader(bytes, order, map);
  binary.set('major', 1);
  binary.set('fixedLength', 1);
  return binary;
}

function setShape(binary: BinaryHeader, { sampleCount, interval }: LineHeader, layout: Layout): void {
  const microseconds = dropFloatNoise(interval * 1000);
  const countKept = binary.set('NumSmp', sampleCount);
  const intervalKept = binary.set('SmpInt', round(microseconds)) && Number.isInteger(microseconds);
  if (!countKept || !intervalKept) binary.upgradeToRevision2();
  if (!binary.isRevision2) return;
  binary.set('longNumSmp', layout.sampleCount);
  binary.set('longSmpInt', microseconds);
}

/** The binary header's count is not trusted on reading, so a length that usp vouches for is a pair as well. */
function setRecordLength(
  binary: BinaryHeader,
  { tracesPerRecord }: LineHeader,
  { template, content, recordsChanged }: WriteRequest,
): Pairs {
  if (template && content !== 'new' && !recordsChanged)
    return pick(readAnnotations(template.headerBytes).pairs, ['NumTrc']);
  binary.set('NumTrc', (tracesPerRecord ?? 0) <= 32767 ? (tracesPerRecord ?? 0) : 0);
  if (binary.isRevision2) binary.set('longNumTrc', tracesPerRecord ?? 0);
  return tracesPerRecord ? { NumTrc: tracesPerRecord } : {};
}

/** Stores the words that have a place in the binary header, and returns the others. */
function setWords(binary: BinaryHeader, { words }: LineHeader, template: Opened | undefined): Pairs {
  const pairs: Pairs = Object.fromEntries(Object.entries(words).filter(([, value]) => value));
  const before = template?.header.words ?? {};
  delete pairs.UnitFl;
  if (words.UnitFl !== before.UnitFl) binary.set('UnitFl', words.UnitFl === undefined ? 0 : words.UnitFl ? 1 : 2);
  if (words.CDPFld === before.CDPFld && binary.get('CDPFld') > 0) delete pairs.CDPFld;
  else if (words.CDPFld !== before.CDPFld && binary.set('CDPFld', numberWord(words, 'CDPFld'))) delete pairs.CDPFld;
  for (const word of binary.movedWords) if (binary.set(word, Number(pairs[word] ?? 0))) delete pairs[word];
  return pairs;
}
