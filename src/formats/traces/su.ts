// Seismic Unix: SEG-Y's trace header with floats near its end, and no file header.
import { newBytes } from '../../core/bytes';
import type {
  ByteOrder,
  Created,
  Layout,
  Opened,
  Overrides,
  Probe,
  SampleEncoding,
  Traces,
  WordMap,
  WriteMessages,
  WriteRequest,
} from '../../core/codec';
import { describeHeader } from '../../core/description';
import { UspError } from '../../core/errors';
import { BYTE_ORDERS, ENCODINGS, fits, viewOf } from '../../core/fields';
import type { Messages } from '../../core/host';
import { LOOK_AHEAD_BYTES } from '../../core/limits';
import type { Bytes } from '../../core/platform';
import { numberWord, type LineWord, type TraceWord } from '../../core/words';
import {
  angularUnit,
  column,
  firstHeaders,
  recordKeys,
  sampleCountCheck,
  supportFor,
  warnOfJunkScalars,
} from './segy/evidence';
import { NEW_TRACE, stamper, SU_FIELDS, TRACE_HEADER_BYTES, traceCoder } from './segy/fields';
import { arrangeWords, guardSpareBytes, SPARE_BYTES, type ArrangedWords } from './segy/places';
import { sortKeyOfMark, sortMarkOf } from './segy/sort-key';
import { addPositionReader, addPositionWriters, lineFields, readSampling, startWriter } from './su-axes';
import { MAP_WORDS, mapStamper, mapWords, unmarkMap } from './su-map';

interface SuForm {
  order: ByteOrder;
  sampleCount: number;
  encoding: SampleEncoding;
  map: WordMap;
  /** SU has floats where SEG-Y keeps line numbers, so a cube's in-line takes the field record's place. */
  cube: boolean;
  /** Set for writing: the words that will be given values. */
  written?: ReadonlySet<TraceWord>;
  scalars?: WriteRequest['scalars'];
}

function suLayout({ order, sampleCount, encoding, map, cube, written, scalars }: SuForm): Layout & ArrangedWords {
  const spare = [...SPARE_BYTES].filter(([word]) => written?.has(word) && !map.has(word));
  const bytes = new Map<TraceWord, number>(cube && !map.has('LinInd') ? [['LinInd', 9], ...spare] : spare);
  const arranged = arrangeWords({ fields: SU_FIELDS, order, bytes, map, scalars, writing: written !== undefined });
  guardSpareBytes(
    arranged.places,
    spare.map(([word]) => word),
  );
  const stride = TRACE_HEADER_BYTES + sampleCount * encoding.bytes;
  return { order, stride, sampleOffset: TRACE_HEADER_BYTES, sampleCount, encoding, ...arranged };
}

interface OrderGuess {
  order: ByteOrder;
  sampleCount: number;
  confidence: number;
}

/** From 0 to 1: header numbers are small, and samples of a sane size, in the right byte order. */
function sanity(trace: Bytes, little: boolean): number {
  const view = viewOf(trace);
  const numbers = [0, 4, 8, 12, 16, 20, 24, 36].map((at) => view.getInt32(at, little)).filter(Boolean);
  const votes = numbers.map((value) => Math.abs(value) < 2 ** 22);
  votes.push(Math.abs(view.getInt16(28, little)) < 256, view.getUint16(116, little) % 50 === 0);
  let sane = 0;
  let total = 0;
  for (let at = TRACE_HEADER_BYTES; at + 4 <= trace.length; at += 4) {
    const size = Math.abs(view.getFloat32(at, little));
    if (size !== 0) total++;
    if (size > 1e-15 && size < 1e15) sane++;
  }
  return 0.75 * (votes.filter(Boolean).length / votes.length) + 0.25 * (total ? sane / total : 1);
}

/** SU has no marker: the evidence is that each header's sample count leads to the next header. */
async function bestReading(probe: Probe, overrides: Overrides): Promise<OrderGuess | undefined> {
  const head = await probe.read(0, TRACE_HEADER_BYTES);
  if (head.length < TRACE_HEADER_BYTES) return undefined;
  const zeros = head.filter((byte) => byte === 0).length;
  const readings: OrderGuess[] = [];
  for (const order of overrides.order ? [overrides.order] : BYTE_ORDERS) {
    const sampleCount = overrides.sampleCount ?? viewOf(head).getUint16(114, order === 'little');
    if (sampleCount === 0) continue;
    const stride = TRACE_HEADER_BYTES + sampleCount * (overrides.encoding?.bytes ?? 4);
    // A text header, as SEG-Y has, holds hardly any zeros, so the rest need not be looked at.
    if (zeros < 16) return { order, sampleCount, confidence: 0 };
    const { repeats, fills } = await supportFor(probe, 0, stride);
    const sane = sanity(await probe.read(0, Math.min(stride, 16384)), order === 'little');
    const evidence = repeats ? (fills ? 0.72 : 0.7) : fills ? 0.6 : zeros > 100 && sane > 0.85 ? 0.2 : 0;
    readings.push({ order, sampleCount, confidence: evidence && evidence + 0.09 * sane });
  }
  return readings.sort((a, b) => b.confidence - a.confidence)[0];
}

export async function detectSu(probe: Probe, overrides: Overrides): Promise<number> {
  return (await bestReading(probe, overrides))?.confidence ?? 0;
}

export async function openSu(probe: Probe, overrides: Overrides, messages: Messages): Promise<Opened> {
  const reading = await bestReading(probe, overrides);
  if (!reading) {
    throw new UspError('it does not start with an SU trace header that gives a sample count', {
      where: probe.name,
      hint: 'If only the count is missing, give it with @{samples}.',
    });
  }
  const { order, sampleCount } = reading;
  const encoding = overrides.encoding ?? ENCODINGS.ieee;
  const stride = TRACE_HEADER_BYTES + sampleCount * encoding.bytes;
  const first = await firstHeaders(probe, 0, stride);
  const count = probe.seekable ? Math.floor(((await probe.size()) ?? 0) / stride) : 0;
  const last = count > 0 ? await firstHeaders(probe, (count - 1) * stride, stride) : first;
  const sortedBy = sortKeyOfMark(column(first, 229, order, SU_FIELDS)[0]);
  const stacked = sortedBy !== 'DstSgn' && sortedBy !== 'DstUsg' && hasStackWords([first, last], order);
  const oneLine = stacked && (await isOneLine(probe, first, order, stride));
  const layout = suLayout({ order, sampleCount, encoding, map: overrides.map, cube: stacked && !oneLine });
  warnOfJunkScalars(first, order, messages, probe.name);
  const { startOf, words, interval } = readSampling(first, layout);
  const samples = { sampleCount, interval, start: startOf(first, 0) };
  const header = {
    ...samples,
    words: { ...words, ...angularUnit(first, order), ...mapWords(first, samples) },
    history: [],
  };
  addPositionReader(layout, first);
  return {
    layout,
    headerBytes: newBytes(0),
    header,
    startOf,
    recordKeys: recordKeys(layout).filter((key) => !(oneLine && key.name === 'PrRcNm' && isLeftOver(first, order))),
    sortedBy,
    lengthCheck: overrides.sampleCount
      ? () => ({ next: () => undefined })
      : sampleCountCheck(layout, first, messages, probe.name),
  };
}

/** Shots have field records and CDPs too, but they also have offsets. Sorted by those, only their last trace shows it. */
function hasStackWords([first, last]: Traces[], order: ByteOrder): boolean {
  const inUse = (byte: number): boolean => column(first, byte, order).some(Boolean);
  const liveOffsets = [first, last].flatMap((traces) => {
    const codes = column(traces, 29, order);
    return column(traces, 37, order).filter((_, index) => codes[index] !== 2);
  });
  return inUse(9) && inUse(21) && new Set(liveOffsets).size <= 1;
}

const SPREAD_PROBES = 256;

/**
 * A stack keeps the field record of some trace of each gather, where a cube has its in-line. Its CDPs run on when
 * that changes, while a cube's cross-lines start again.
 */
async function isOneLine(probe: Probe, first: Traces, order: ByteOrder, stride: number): Promise<boolean> {
  /** Undefined while the field record stays the same. The traces lie `step` apart. */
  const runsOn = (traces: Traces, step: number): boolean | undefined => {
    const [records, cdps] = [9, 21].map((byte) => column(traces, byte, order));
    const numbered = cdps.flatMap((cdp, at) => (cdp === 0 ? [] : [at]));
    const way = Math.sign(cdps[numbered[1]] - cdps[numbered[0]]);
    if (!numbered.slice(1).every((at, before) => way * (cdps[at] - cdps[numbered[before]]) >= step)) return false;
    return numbered.some((at) => records[at] !== records[numbered[0]]) || undefined;
  };
  const early = runsOn(first, 1);
  if (early !== undefined) return early;
  // The first shot of a long cable covers hundreds of CDPs.
  const count = Math.floor(((await probe.size()) ?? LOOK_AHEAD_BYTES) / stride);
  const step = probe.seekable ? Math.ceil(count / SPREAD_PROBES) : 1;
  return runsOn(await probe.headers(0, step * stride, TRACE_HEADER_BYTES, Math.ceil(count / step)), step) ?? false;
}

/** Whether a stack's field records are no records: it gives its fold, or they change every few CDPs. */
function isLeftOver(first: Traces, order: ByteOrder): boolean {
  const meanRun = first.count / new Set(column(first, 9, order)).size;
  return column(first, 33, order).some((fold) => fold > 1) || (meanRun >= 2 && meanRun <= 4);
}

/** Words that SU holds in its own way, or that only say what others do. */
const PLACED_WORDS: readonly string[] = ['Dz1000', 'Dx1000', 'AxsDom', 'SmpKnd', 'CrdUnt'];

export function createSu(request: WriteRequest, messages: WriteMessages): Created {
  const { header, content, map, geometry } = request;
  if (!fits('u16', header.sampleCount)) {
    throw new UspError(`SU holds at most 65535 samples a trace, not ${header.sampleCount}`, {
      hint: 'Write SEG-Y or USP instead.',
    });
  }
  const template = content === 'new' ? undefined : request.template;
  const order = request.order ?? request.template?.layout.order ?? 'little';
  const cube = template ? template.layout.places.has('LinInd') && !request.words.has('PrRcNm') : geometry === 'cube';
  const layout = suLayout({
    order,
    map,
    cube,
    sampleCount: header.sampleCount,
    encoding: ENCODINGS.ieee,
    written: request.words,
    scalars: request.scalars,
  });

  const spaced = numberWord(header.words, 'Dx1000') !== 0 && geometry === 'line';
  const stacked = request.input?.sorting === 'stacked';
  if (content === 'new' || ((spaced || stacked) && !template)) addPositionWriters(layout, spaced);

  const now = lineFields(header);
  const before = template && !template.corrected ? lineFields(template.header) : {};
  // Time data may repeat dt in d1, which would then be left behind.
  if (template?.header.interval !== header.interval) delete before.d1;
  // SU is framed by ns alone, so a trace that came without it must not go out so.
  delete before.ns;
  const changed = Object.entries(now).filter(([name, value]) => before[name] !== value);
  const mark = request.sortedBy?.evident === false ? sortMarkOf(request.sortedBy.key) : 0;
  const stampLine = stamper(layout.fields, order, {
    ...Object.fromEntries(changed),
    ...((mark || template?.sortedBy) && { unass9: mark }),
    ...(request.setsLengths && { counit: 1 }),
  });
  const { domain = 'time' } = describeHeader(header).axis;
  const recoded = !template || domain !== (describeHeader(template.header).axis.domain ?? 'time');
  const recode = recoded ? traceCoder(order, domain) : undefined;
  const stampMap = mapStamper(header);
  const placed = stampMap ? [...PLACED_WORDS, ...MAP_WORDS] : PLACED_WORDS;
  return {
    layout,
    initialize: stamper(SU_FIELDS, order, { ...NEW_TRACE, counit: numberWord(header.words, 'CrdUnt') }),
    stamp(traces, index) {
      stampLine(traces, index);
      layout.settle(traces, index);
      recode?.(traces, index);
      (stampMap ?? unmarkMap)(traces, index);
    },
    setStart: startWriter(layout, header),
    encodeHeader({ words }) {
      const held = Object.keys(words).filter((name) => words[name as LineWord] && !placed.includes(name));
      // Feet are a UnitFl of 0.
      messages.unplaced(request.description?.lengthUnit === 'ft' && !stampMap ? [...held, 'UnitFl'] : held);
      return newBytes(0);
    },
  };
}
