// What the trace headers that SEG-Y and SU share say about a file.
import type { ByteOrder, Layout, LengthCheck, LengthFault, Probe, RecordKey, Traces } from '../../../core/codec';
import { plainPlace } from '../../../core/fields';
import type { Messages } from '../../../core/host';
import type { LineWords, TraceWord } from '../../../core/words';
import { fieldAt, SEGY_FIELDS, TRACE_HEADER_BYTES } from './fields';
import { isScalar } from './scalars';

/** One of the standard fields, in each of the traces. */
export function column(
  traces: Traces,
  byte: number,
  order: ByteOrder,
  fields: Layout['fields'] = SEGY_FIELDS,
): number[] {
  const place = plainPlace(fieldAt(fields, byte), order);
  return Array.from({ length: traces.count }, (_, index) => place.get(traces, index));
}

export function firstHeaders(probe: Probe, offset: number, stride: number): Promise<Traces> {
  return probe.headers(offset, stride, TRACE_HEADER_BYTES, Math.min(512, Math.ceil(2 ** 21 / stride) + 1));
}

export interface Support {
  /** The next headers, where this trace length puts them, repeat the first one's sample count or interval. */
  repeats: boolean;
  /** The input ends with a whole trace. */
  fills: boolean;
}

export async function supportFor(probe: Probe, offset: number, stride: number, trailer: number = 0): Promise<Support> {
  const traces = await probe.headers(offset, stride, TRACE_HEADER_BYTES, 4);
  const agrees = (byte: number): boolean => {
    const [first, ...rest] = column(traces, byte, 'big');
    return first > 0 && 2 * rest.filter((value) => value === first).length >= Math.max(rest.length, 1);
  };
  const bytes = ((await probe.size()) ?? NaN) - offset - trailer;
  return { repeats: agrees(115) || agrees(117), fills: bytes >= 0 && bytes % stride === 0 };
}

/**
 * A changed sample count is only a wrong header if the next trace still starts in its place;
 * otherwise the traces vary in length, or bytes have been lost or added.
 */
export function sampleCountCheck(layout: Layout, first: Traces, messages: Messages, name: string): () => LengthCheck {
  const [count, interval] = [115, 117].map((byte) => plainPlace(fieldAt(SEGY_FIELDS, byte), layout.order));
  const [usual = 0, second] = column(first, 115, layout.order);
  const [usualInterval] = column(first, 117, layout.order);
  if (usual === 0 || (usual !== layout.sampleCount && usual !== second)) return () => ({ next: () => undefined });
  return () => {
    let doubt: LengthFault | undefined;
    let claimed = 0;
    return {
      pending: () => doubt,
      next(traces, index, trace) {
        const samples = count.get(traces, index);
        if (doubt) {
          const inPlace = samples === usual || (usualInterval > 0 && interval.get(traces, index) === usualInterval);
          if (!inPlace && samples !== 0) return doubt;
          if (!inPlace) return undefined;
          if (claimed !== 0)
            messages.warn(
              `${name}: some trace headers give a wrong sample count; all traces have ${layout.sampleCount}`,
            );
          doubt = undefined;
        }
        if (samples !== usual) {
          claimed = samples;
          doubt = { trace, foundBytes: layout.sampleOffset + samples * layout.encoding.bytes };
        }
        return undefined;
      },
    };
  };
}

export function warnOfJunkScalars(first: Traces, order: ByteOrder, messages: Messages, name: string): void {
  const inUse = (bytes: number[]): boolean => bytes.some((byte) => column(first, byte, order).some(Boolean));
  for (const [kind, byte, governed] of [
    ['elevation', 69, [41, 45, 49, 61]],
    ['coordinate', 71, [73, 77, 81, 85, 181, 185]],
  ] as const) {
    const junk = column(first, byte, order).find((scalar) => !isScalar(scalar));
    if (junk !== undefined && inUse([...governed])) {
      messages.warn(`${name}: the ${kind} scalar at byte ${byte} is ${junk}, not a power of ten, and is read as 1`);
    }
  }
}

/** Byte 89 as the line header word, which is set only for angles. */
export function angularUnit(first: Traces, order: ByteOrder): LineWords {
  const code = column(first, 89, order).find(Boolean) ?? 0;
  return code >= 2 && code <= 4 ? { CrdUnt: code } : {};
}

const KEYS: readonly (readonly [TraceWord, string])[] = [
  ['LinInd', 'in-line'],
  ['PrRcNm', 'field record'],
  ['SoPtNm', 'shot point'],
  ['DphInd', 'CDP'],
];

/** The words that may mark records, best first. */
export function recordKeys({ places, order }: Layout): RecordKey[] {
  const keys: RecordKey[] = [];
  for (const [name, describe] of places.get('RecNum')?.fields.length
    ? [['RecNum', 'RecNum'] as const, ...KEYS]
    : KEYS) {
    const place = places.get(name);
    if (!place) continue;
    const byte = place.fields[0].offset + 1;
    if (name === 'DphInd' && byte !== 21) {
      keys.push({ name: 'cdp', describe: 'CDP (byte 21)', place: plainPlace(fieldAt(SEGY_FIELDS, 21), order) });
    }
    keys.push({
      name,
      describe: `${name === 'DphInd' && places.has('LinInd') ? 'cross-line' : describe} (byte ${byte})`,
      place,
    });
  }
  return keys;
}
