import { joinBytes, newBytes } from '../../../core/bytes';
import type { ByteOrder, Created, Layout, LineHeader, Opened, WriteRequest } from '../../../core/codec';
import { describeHeader } from '../../../core/description';
import { codeOf, ENCODINGS, fits } from '../../../core/fields';
import type { Messages } from '../../../core/host';
import { dropFloatNoise, parseNumber, round } from '../../../core/numbers';
import { numberWord } from '../../../core/words';
import { BinaryHeader, FILE_HEADER_BYTES, SAMPLE_CODES } from './binary-header';
import { NEW_TRACE, SEGY_FIELDS, shortOrZero, stamper, TRACE_HEADER_BYTES, traceCoder } from './fields';
import { segyLayout, type SegyForm } from './layout';
import { loadingCards } from './loading-cards';
import { outdatedCards } from './outdated-cards';
import { SPARE_BYTES } from './places';
import { sortingCode } from './sort-key';
import { readAnnotations, TEXT_BYTES, usesEbcdic, writeAnnotations, writeCard, type Pairs } from './text-header';

export function createSegy(request: WriteRequest, messages: Messages): Created {
  const { header, content, words, geometry, sortedBy } = request;
  const template = content === 'new' ? undefined : request.template;
  const map = new Map([...(template?.namedBytes ?? []), ...request.map]);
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
    scalars: request.scalars,
    sampleOffset: template?.layout.sampleOffset ?? TRACE_HEADER_BYTES,
    sampleCount: header.sampleCount,
    encoding: template && content === 'copied' ? template.layout.encoding : ENCODINGS.ieee,
    spareWords: spare.filter((word) => had(word) !== undefined),
    addedSpareWords: spare.filter((word) => had(word) === undefined && words.has(word)),
  });

  const resampled =
    !template ||
    template.corrected === true ||
    template.header.sampleCount !== header.sampleCount ||
    template.header.interval !== header.interval;
  if (resampled) warnOfLongInterval(header, messages);
  const before = template && readAnnotations(template.headerBytes);
  const pointers: Pairs = pick(before?.pairs ?? {}, ['LinInd']);
  if (!template && geometry !== 'line' && !map.has('LinInd')) pointers.LinInd = 189;
  for (const word of spare) if (layout.places.has(word) && !map.has(word)) pointers[word] = SPARE_BYTES.get(word) ?? 0;
  let startIsPair =
    map.has('TmMsFS') || (before?.pairs.TmMsFS !== undefined && template?.header.start === header.start);
  const inherited = before?.foreign ?? header.history.filter((entry) => /^C ?\d{1,2} /.test(entry));
  const outdated = outdatedCards(inherited, request, layout);
  const described = !before || before.loading.length > 0 || outdated.length > 0;

  const unit = numberWord(header.words, 'CrdUnt') || 1;
  const stampLine = stamper(layout.fields, order, {
    ns: shortOrZero(header.sampleCount),
    ...(resampled && { dt: shortOrZero(header.interval * 1000) }),
    ...(request.setsLengths && { counit: 1 }),
  });
  const recode = template || content === 'new' ? undefined : traceCoder(order, 'time');
  return {
    layout,
    describesGrid: described,
    initialize: stamper(SEGY_FIELDS, order, { ...NEW_TRACE, counit: unit }),
    stamp(traces, index) {
      stampLine(traces, index);
      layout.settle(traces, index);
      recode?.(traces, index);
    },
    setStart(traces, index, start) {
      const fit = layout.delay.set(traces, index, start);
      if (fit === 'exact') return;
      if (fit === 'overflow') layout.delay.set(traces, index, 0);
      if (!startIsPair) {
        messages.warn(
          `the delay at byte 109 cannot hold a start of ${start}, so other programs read ${layout.delay.get(traces, index)}; ` +
            "usp reads the first trace's from the text header",
        );
      }
      startIsPair = true;
    },
    encodeHeader(line, traceCount, grid) {
      const binary = template
        ? new BinaryHeader(joinBytes([template.headerBytes]), template.layout.order, map)
        : newHeader(order, request);
      binary.changeOrder(order);
      if (resampled) setShape(binary, line, layout);
      else setCount(binary, line.sampleCount);
      if (!template && binary.isRevision2)
        writeCard(binary.bytes, 38, 'SEG-Y_REV2.0', usesEbcdic(binary.bytes.subarray(0, TEXT_BYTES)));
      binary.set('format', codeOf(SAMPLE_CODES, layout.encoding) ?? 5);
      if (binary.isRevision2 && binary.get('traceCount') > 0) binary.set('traceCount', traceCount ?? 0);
      if (sortedBy) binary.set('sorting', geometry === 'cube' ? SORTING_CODES.stacked : sortingCode(sortedBy.key));
      const pairs = {
        ...pointers,
        ...(sortedBy?.evident === false && { SortBy: parseNumber(sortedBy.key) ?? sortedBy.key }),
        ...(startIsPair && { TmMsFS: line.start }),
        ...setRecordLength(binary, line, request),
        ...setWords(binary, line, template),
      };
      const description = describeHeader(line, !request.description?.lengthUnit);
      const loading = described ? loadingCards(description, layout, request, grid) : [];
      writeAnnotations(binary.bytes, { loading, pairs, history: line.history, outdated }, messages);
      return binary.bytes;
    },
  };
}

function warnOfLongInterval({ interval }: LineHeader, messages: Messages): void {
  if (round(interval * 1000) <= 32767) return;
  messages.warn(
    `segyio and ObsPy misread a SEG-Y sample interval above 32.767, and this one is ${interval}; ` +
      'for them choose a step of 32 or less, or resample with gentrp',
  );
}

const pick = (pairs: Pairs, names: readonly string[]): Pairs =>
  Object.fromEntries(Object.entries(pairs).filter(([name]) => names.includes(name)));

const SORTING_CODES = { recorded: 1, cdp: 2, stacked: 4 };

function newHeader(order: ByteOrder, { template, map, content, input }: WriteRequest): BinaryHeader {
  const bytes = newBytes(FILE_HEADER_BYTES);
  const ebcdic = !template || usesEbcdic(template.headerBytes.subarray(0, TEXT_BYTES));
  for (let card = 0; card < 38; card++) writeCard(bytes, card, '', ebcdic);
  writeCard(bytes, 38, 'SEG Y REV1', ebcdic);
  writeCard(bytes, 39, 'END TEXTUAL HEADER', ebcdic);
  const binary = new BinaryHeader(bytes, order, map);
  binary.set('major', 1);
  binary.set('fixedLength', 1);
  binary.set('sorting', SORTING_CODES[content === 'new' ? 'stacked' : (input?.sorting ?? 'recorded')]);
  return binary;
}

/** Mends a count that the data have shown to be wrong. */
function setCount(binary: BinaryHeader, sampleCount: number): void {
  const long = binary.isRevision2 && binary.get('longNumSmp') > 0;
  if (long) binary.set('longNumSmp', sampleCount);
  if (!long || (binary.get('NumSmp') !== 0 && fits('u16', sampleCount))) binary.set('NumSmp', sampleCount);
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
  delete pairs.CrdUnt;
  if (words.UnitFl !== before.UnitFl) binary.set('UnitFl', words.UnitFl === undefined ? 0 : words.UnitFl ? 1 : 2);
  if (words.CDPFld === before.CDPFld && binary.get('CDPFld') > 0) delete pairs.CDPFld;
  else if (words.CDPFld !== before.CDPFld && binary.set('CDPFld', numberWord(words, 'CDPFld'))) delete pairs.CDPFld;
  for (const word of binary.movedWords) if (binary.set(word, Number(pairs[word] ?? 0))) delete pairs[word];
  return pairs;
}
