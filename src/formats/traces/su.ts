// Seismic Unix: SEG-Y's trace header with floats near its end, and no file header.
import { newBytes } from '../../core/bytes';
import type {
  ByteOrder,
  Created,
  Layout,
  LineHeader,
  Opened,
  Overrides,
  Probe,
  SampleEncoding,
  Traces,
  WordMap,
  WriteMessages,
  WriteRequest,
} from '../../core/codec';
import { UspError } from '../../core/errors';
import { BYTE_ORDERS, ENCODINGS, fits, plainPlace, viewOf } from '../../core/fields';
import type { Messages } from '../../core/host';
import { dropFloatNoise, round, shortestFloat32 } from '../../core/numbers';
import type { Bytes } from '../../core/platform';
import { numberWord, type TraceWord } from '../../core/words';
import { column, firstHeaders, recordKeys, sampleCountCheck, supportFor, warnOfJunkScalars } from './segy/evidence';
import { fieldAt, NEW_TRACE, shortOrZero, stamper, SU_FIELDS, TRACE_HEADER_BYTES } from './segy/fields';
import { arrangeWords, guardSpareBytes, SPARE_BYTES } from './segy/places';

interface SuForm {
  order: ByteOrder;
  sampleCount: number;
  encoding: SampleEncoding;
  map: WordMap;
  /** SU has floats where SEG-Y keeps line numbers, so a cube's in-line takes the field record's place. */
  cube: boolean;
  /** Set for writing: the words that will be given values. */
  written?: ReadonlySet<TraceWord>;
}

function suLayout({ order, sampleCount, encoding, map, cube, written }: SuForm): Layout {
  const spare = [...SPARE_BYTES].filter(([word]) => written?.has(word) && !map.has(word));
  const bytes = new Map<TraceWord, number>(cube && !map.has('LinInd') ? [['LinInd', 9], ...spare] : spare);
  const { fields, places } = arrangeWords({ fields: SU_FIELDS, order, bytes, map, writing: written !== undefined });
  guardSpareBytes(
    places,
    spare.map(([word]) => word),
  );
  const stride = TRACE_HEADER_BYTES + sampleCount * encoding.bytes;
  return { order, stride, sampleOffset: TRACE_HEADER_BYTES, sampleCount, encoding, fields, places };
}

interface Reading {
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
async function bestReading(probe: Probe, overrides: Overrides): Promise<Reading | undefined> {
  const head = await probe.read(0, TRACE_HEADER_BYTES);
  if (head.length < TRACE_HEADER_BYTES) return undefined;
  const zeros = head.filter((byte) => byte === 0).length;
  const readings: Reading[] = [];
  for (const order of overrides.order ? [overrides.order] : BYTE_ORDERS) {
    const sampleCount = overrides.sampleCount ?? viewOf(head).getUint16(114, order === 'little');
    if (sampleCount === 0) continue;
    const stride = TRACE_HEADER_BYTES + sampleCount * (overrides.encoding?.bytes ?? 4);
    const { repeats, fills } = await supportFor(probe, 0, stride);
    const sane = sanity(await probe.read(0, Math.min(stride, 16384)), order === 'little');
    const evidence =
      zeros < 16 ? 0 : repeats ? (fills ? 0.72 : 0.7) : fills ? 0.6 : zeros > 100 && sane > 0.85 ? 0.2 : 0;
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
  const first = await firstHeaders(probe, 0, TRACE_HEADER_BYTES + sampleCount * encoding.bytes);
  const layout = suLayout({ order, sampleCount, encoding, map: overrides.map, cube: isCube(first, order) });
  warnOfJunkScalars(first, order, messages, probe.name);
  const header = { ...sampling(first, order), sampleCount, history: [] };
  const delay = plainPlace(fieldAt(SU_FIELDS, 109), order);
  const firstDelay = delay.get(first, 0);
  return {
    layout,
    headerBytes: newBytes(0),
    header,
    startOf: (traces, index) => header.start + delay.get(traces, index) - firstDelay,
    recordKeys: recordKeys(layout),
    lengthCheck: overrides.sampleCount
      ? () => ({ next: () => undefined })
      : sampleCountCheck(layout, first, messages, probe.name),
  };
}

/** Shots have field records and CDPs too, but they also have offsets. */
function isCube(first: Traces, order: ByteOrder): boolean {
  const inUse = (byte: number): boolean => column(first, byte, order).some(Boolean);
  const codes = column(first, 29, order);
  const liveOffsets = column(first, 37, order).filter((_, index) => codes[index] !== 2);
  return inUse(9) && inUse(21) && new Set(liveOffsets).size <= 1;
}

function sampling(first: Traces, order: ByteOrder): Pick<LineHeader, 'interval' | 'start' | 'words'> {
  // These floats are often left-over SEG-Y integers, which read as absurdly small or large.
  const [d1, f1, d2] = [180, 184, 188].map((offset) => {
    const value = first.view.getFloat32(offset, order === 'little');
    return Math.abs(value) > 1e-9 && Math.abs(value) < 2e6 ? shortestFloat32(value) : 0;
  });
  const microseconds = column(first, 117, order).find(Boolean) ?? 0;
  const [delay] = column(first, 109, order);
  // Time data may repeat dt in d1, in seconds.
  const depth = d1 > 0 && Math.abs(d1 * 1e6 - microseconds) >= 1;
  const words: LineHeader['words'] = {};
  if (depth && round(d1 * 1000) > 0) words.Dz1000 = round(d1 * 1000);
  if (round(d2 * 1000) !== 0) words.Dx1000 = round(d2 * 1000);
  const exactStep = depth && (microseconds === 0 || Math.abs(d1 * 1000 - microseconds) < 1);
  return {
    interval: exactStep ? d1 : !depth && d1 > 0 ? dropFloatNoise(d1 * 1000) : microseconds / 1000,
    start: depth ? f1 || delay : delay || dropFloatNoise(f1 * 1000),
    words,
  };
}

/** SU repeats the line's sampling in every trace. */
function lineFields({ sampleCount, interval, start, words }: LineHeader): Record<string, number> {
  const microseconds = dropFloatNoise(interval * 1000);
  const dt = shortOrZero(microseconds);
  const depthStep = numberWord(words, 'Dz1000') / 1000 || (dt === 0 ? interval : 0);
  const delayHolds = Number.isInteger(start) && fits('i16', start);
  return {
    ns: sampleCount,
    dt,
    delrt: delayHolds ? start : 0,
    d1: depthStep || (dt === microseconds ? 0 : interval / 1000),
    f1: depthStep ? start : delayHolds ? 0 : start / 1000,
    d2: numberWord(words, 'Dx1000') / 1000,
  };
}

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
  });

  const before = template && !template.corrected ? lineFields(template.header) : {};
  // Time data may repeat dt in d1, which would then be left behind.
  if (template?.header.interval !== header.interval) delete before.d1;
  // SU is framed by ns alone, so a trace that came without it must not go out so.
  delete before.ns;
  const changed = Object.entries(lineFields(header)).filter(([name, value]) => before[name] !== value);
  return {
    layout,
    initialize: stamper(SU_FIELDS, order, NEW_TRACE),
    stamp: stamper(layout.fields, order, Object.fromEntries(changed)),
    encodeHeader({ words }) {
      const unplaced = Object.entries(words).filter(
        ([name, value]) => value && !['Dz1000', 'Dx1000', 'AxsDom', 'SmpKnd'].includes(name),
      );
      messages.unplaced(unplaced.map(([name]) => name));
      return newBytes(0);
    },
  };
}
