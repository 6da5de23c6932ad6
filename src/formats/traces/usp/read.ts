import type { ByteOrder, Layout, LengthCheck, Opened, Overrides, Probe } from '../../../core/codec';
import { UspError } from '../../../core/errors';
import { BYTE_ORDERS, plainPlace, viewOf } from '../../../core/fields';
import type { Messages } from '../../../core/host';
import { MAX_HEADER_BYTES, MAX_SAMPLES } from '../../../core/limits';
import { FORMAT_CODES, LENGTH_WORD, USP_HEADER_BYTES, uspLayout } from './layout';
import { decodeHistory, FIXED_BYTES, FixedWords } from './line-header';

/** A header with no history may end before the two words that count it. */
const SHORTEST_HEADER = 1000;
const MAX_PADDING = 65536;

interface Start {
  order: ByteOrder;
  prefix: number;
  fixed: FixedWords;
  /** The line header's length, after any length word. */
  length: number;
  /** 4 where the length word also follows each block, as Fortran writes it. */
  suffix: number;
  confidence: number;
}

/** The likeliest way to read the first bytes as a line header. */
async function findStart(probe: Probe, overrides: Overrides): Promise<Start | undefined> {
  const head = await probe.read(0, 4 + FIXED_BYTES);
  if (head.length < 72) return undefined;
  const starts: Start[] = [];
  for (const order of overrides.order ? [overrides.order] : BYTE_ORDERS) {
    const counted = viewOf(head).getInt32(0, order === 'little');
    if (counted >= SHORTEST_HEADER && counted <= MAX_HEADER_BYTES) {
      const fixed = FixedWords.from(head.subarray(4, 4 + counted), order);
      const known = FORMAT_CODES.has(fixed.get('Format'));
      const repeated = (await lengthWordAt(probe, 4 + counted, order)) === counted;
      const suffix = repeated && (await traceFollows(probe, 8 + counted, fixed, order)) ? 4 : 0;
      const framed = await traceFollows(probe, 4 + counted + suffix, fixed, order);
      const agrees = counted === SHORTEST_HEADER + fixed.get('HlhByt') || (known && plausible(fixed));
      starts.push({ order, prefix: 4, fixed, length: counted, suffix, confidence: framed ? 1 : agrees ? 0.55 : 0 });
    }
    const fixed = FixedWords.from(head, order);
    const length = SHORTEST_HEADER + Math.max(fixed.get('HlhByt'), 4);
    const fitting = plausible(fixed) && (await spareBytes(probe, fixed, length)) === 0;
    const likely =
      FORMAT_CODES.has(fixed.get('Format')) && plausible(fixed) && (await historyAddsUp(probe, fixed, order));
    starts.push({ order, prefix: 0, fixed, length, suffix: 0, confidence: likely ? (fitting ? 0.95 : 0.5) : 0 });
  }
  return starts.sort((a, b) => b.confidence - a.confidence)[0];
}

function plausible(fixed: FixedWords): boolean {
  const samples = fixed.get('NumSmp');
  return samples > 0 && samples <= MAX_SAMPLES && fixed.get('NumTrc') > 0 && fixed.get('NumRec') >= 0;
}

const traceBytes = (fixed: FixedWords): number =>
  USP_HEADER_BYTES + fixed.get('NumSmp') * (FORMAT_CODES.get(fixed.get('Format'))?.bytes ?? 4);

async function lengthWordAt(probe: Probe, offset: number, order: ByteOrder): Promise<number | undefined> {
  const word = await probe.read(offset, 4);
  return word.length === 4 ? viewOf(word).getInt32(0, order === 'little') : undefined;
}

async function traceFollows(probe: Probe, offset: number, fixed: FixedWords, order: ByteOrder): Promise<boolean> {
  const padding = ((await lengthWordAt(probe, offset, order)) ?? 0) - traceBytes(fixed);
  if (fixed.get('NumSmp') === 0) return padding === 0 && fixed.get('NumTrc') > 0;
  return plausible(fixed) && padding >= 0 && padding < 4096 && FORMAT_CODES.has(fixed.get('Format'));
}

async function historyAddsUp(probe: Probe, fixed: FixedWords, order: ByteOrder): Promise<boolean> {
  const block = await probe.read(FIXED_BYTES, Math.max(fixed.get('HlhByt') - 4, 0));
  return decodeHistory(block, fixed.get('HlhEnt'), order).length === fixed.get('HlhEnt');
}

/** Bytes of a file with no length words that neither the header nor the promised traces explain. */
async function spareBytes(probe: Probe, fixed: FixedWords, length: number): Promise<number> {
  return ((await probe.size()) ?? NaN) - length - fixed.get('NumTrc') * fixed.get('NumRec') * traceBytes(fixed);
}

export async function detectUsp(probe: Probe, overrides: Overrides): Promise<number> {
  return (await findStart(probe, overrides))?.confidence ?? 0;
}

/** Without length words only the file's size can show padding: after the header, or after every trace. */
async function inferPadding(probe: Probe, { fixed, length }: Start): Promise<{ header: number; trace: number }> {
  const spare = await spareBytes(probe, fixed, length);
  if (spare === -4 && fixed.get('HlhByt') === 0) return { header: -4, trace: 0 };
  const blank = async (offset: number, count: number): Promise<boolean> =>
    count <= MAX_PADDING && (await probe.read(offset, count)).every((byte) => byte === 0 || byte === 32);
  if (!(spare > 0)) return { header: 0, trace: 0 };
  // A trace header is mostly zeros too, so padding after each trace is tried first.
  const each = spare / (fixed.get('NumTrc') * fixed.get('NumRec'));
  const last = ((await probe.size()) ?? 0) - each;
  if (Number.isInteger(each) && (await blank(length + traceBytes(fixed), each)) && (await blank(last, each))) {
    return { header: 0, trace: each };
  }
  return { header: (await blank(length, spare)) ? spare : 0, trace: 0 };
}

export async function openUsp(probe: Probe, overrides: Overrides, messages: Messages): Promise<Opened> {
  const fail = (message: string, hint?: string): UspError => new UspError(message, { where: probe.name, hint });
  const start = await findStart(probe, overrides);
  if (!start) throw fail('it is too short to hold a USP line header');
  const { order, prefix, suffix, fixed } = start;
  const inferred = prefix ? { header: 0, trace: 0 } : await inferPadding(probe, start);
  const dataOffset = prefix + start.length + suffix + inferred.header;
  const headerBytes = await probe.read(0, dataOffset);
  if (headerBytes.length < dataOffset) {
    throw fail(
      `it ends inside the line header, after ${headerBytes.length} of ${dataOffset} bytes`,
      'Copy the file again.',
    );
  }

  const encoding = overrides.encoding ?? FORMAT_CODES.get(fixed.get('Format') || 3);
  if (!encoding)
    throw fail(`Format is ${fixed.get('Format')}, not 1, 2 or 3`, 'Say what the samples are with @{sampleFormat}.');
  const sampleCount = overrides.sampleCount ?? fixed.get('NumSmp');
  const needed = USP_HEADER_BYTES + sampleCount * encoding.bytes;
  const found = (prefix ? await lengthWordAt(probe, dataOffset, order) : undefined) ?? needed + inferred.trace;
  const room = Math.floor((found - USP_HEADER_BYTES) / encoding.bytes);
  const hint =
    room > 0 && room <= MAX_SAMPLES ? `The first trace has room for ${room}: try @{samples} ${room}.` : undefined;
  // hdrstrip leaves the trace headers alone.
  const stripped = sampleCount === 0 && prefix > 0 && found === needed;
  if ((sampleCount < 1 && !stripped) || sampleCount > MAX_SAMPLES) {
    throw fail(`NumSmp is ${sampleCount}, outside 1 to ${MAX_SAMPLES}`, hint ?? 'Give the true count with @{samples}.');
  }
  if (found < needed || found - needed > Math.max(MAX_PADDING, needed)) {
    throw fail(`trace 1 has ${found} bytes, but ${sampleCount} samples need ${needed}`, hint ?? 'The file is damaged.');
  }
  if (found - needed >= 1024 && overrides.sampleCount === undefined) {
    messages.note(
      `${probe.name}: each trace ends in ${found - needed} bytes of padding, which are not read as samples`,
    );
  }

  const history = decodeHistory(headerBytes.subarray(prefix + FIXED_BYTES), fixed.get('HlhEnt'), order);
  if (dataOffset >= prefix + FIXED_BYTES && history.length < fixed.get('HlhEnt')) {
    messages.warn(`${probe.name}: only ${history.length} of its ${fixed.get('HlhEnt')} history entries can be read`);
  }
  const layout = uspLayout({ order, prefix, sampleCount, encoding, padding: found - needed + suffix });
  const tracesPerRecord = fixed.get('NumTrc');
  const recordCount = fixed.get('NumRec');
  const recordNumber = layout.places.get('RecNum');
  return {
    layout,
    headerBytes,
    header: {
      ...fixed.sampling,
      sampleCount,
      tracesPerRecord: tracesPerRecord > 0 ? tracesPerRecord : undefined,
      words: fixed.words,
      history,
    },
    unitInDoubt: fixed.unitInDoubt,
    promisedTraces: tracesPerRecord > 0 && recordCount > 0 ? tracesPerRecord * recordCount : undefined,
    recordKeys: recordNumber && [{ name: 'RecNum', describe: 'RecNum', place: recordNumber }],
    lengthCheck: () => (prefix ? lengthWordCheck(layout, suffix) : { next: () => undefined }),
  };
}

function lengthWordCheck({ order, stride }: Layout, suffix: number): LengthCheck {
  const word = plainPlace(LENGTH_WORD, order);
  return {
    next(traces, index, trace) {
      const foundBytes = 4 + word.get(traces, index) + suffix;
      return foundBytes === stride ? undefined : { trace, foundBytes };
    },
  };
}
