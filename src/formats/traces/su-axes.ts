// SU's two axes: d1 and f1 along a trace, in seconds or depth units, and d2 and f2 from trace to trace.
import type { ByteOrder, Created, Layout, LineHeader, WordPlace, Traces } from '../../core/codec';
import { describeHeader } from '../../core/description';
import { fits, plainPlace } from '../../core/fields';
import { dropFloatNoise, round, shortestFloat32 } from '../../core/numbers';
import type { TraceBatch } from '../../core/traces';
import { numberWord, type LineWords } from '../../core/words';
import { column } from './segy/evidence';
import { DEPTH_CODE, fieldAt, shortOrZero, SU_FIELDS } from './segy/fields';
import type { ArrangedWords } from './segy/places';

type SuLayout = Layout & ArrangedWords;

const BYTES = { d1: 181, f1: 185, d2: 189, f2: 193 };

/** A d1 of 1 or more without a dt is a depth step, unless this is in the last of the unassigned words. */
const SECONDS_MARK = { byte: 231, name: 'unass10', value: 0x7573 };

/** These floats are often left-over SEG-Y integers, which read as absurdly small or large. */
function floatReader(name: keyof typeof BYTES, order: ByteOrder): WordPlace['get'] {
  const { get } = plainPlace(fieldAt(SU_FIELDS, BYTES[name]), order);
  const largest = name === 'f2' ? 1e8 : 2e6;
  let stored = 0;
  let value = 0;
  return (traces, index) => {
    if (get(traces, index) === stored) return value;
    stored = get(traces, index);
    value = Math.abs(stored) > 1e-9 && Math.abs(stored) < largest ? shortestFloat32(stored) : 0;
    return value;
  };
}

export function readSampling(
  first: Traces,
  { order, delay }: SuLayout,
): { interval: number; words: LineWords; startOf: WordPlace['get'] } {
  const [d1, d2] = (['d1', 'd2'] as const).map((name) => floatReader(name, order)(first, 0));
  const f1 = floatReader('f1', order);
  const microseconds = column(first, 117, order).find(Boolean) ?? 0;
  const codes = column(first, 29, order);
  const marked = plainPlace(fieldAt(SU_FIELDS, SECONDS_MARK.byte), order).get(first, 0) === SECONDS_MARK.value;
  // Time data may repeat dt in d1, and have d1 alone where dt cannot hold the step.
  const seconds = microseconds === 0 ? marked || (d1 < 1 && codes.includes(1)) : Math.abs(d1 * 1e6 - microseconds) < 1;
  const depth = codes.includes(DEPTH_CODE) || (d1 > 0 && !seconds);
  const words: LineWords = d2 === 0 ? {} : { Dx1000: dropFloatNoise(d2 * 1000) };
  if (!depth) {
    if (d1 > 0 && microseconds === 0) words.AxsDom = 1;
    const startOf: WordPlace['get'] = (traces, index) => {
      const start = f1(traces, index);
      return delay.get(traces, index) || (start && dropFloatNoise(start * 1000));
    };
    return { interval: d1 > 0 ? dropFloatNoise(d1 * 1000) : microseconds / 1000, words, startOf };
  }
  const step = d1 > 0 ? d1 : microseconds / 1000;
  const thousandths = dropFloatNoise(step * 1000);
  if (round(thousandths) > 0) words.Dz1000 = round(thousandths);
  else words.AxsDom = 2;
  // A dt beside d1 is only nominal, and is kept as that where Dz1000 has the true step.
  const nominal = microseconds > 0 && Math.abs(thousandths - microseconds) >= 1 && Number.isInteger(thousandths);
  return {
    interval: nominal ? microseconds / 1000 : step,
    words,
    startOf: (traces, index) => f1(traces, index) || delay.get(traces, index),
  };
}

/** The step of what SU takes as a length. A map's samples lie along the ground. */
function lengthStep(header: LineHeader): number {
  const { axis } = describeHeader(header);
  return axis.domain === 'depth' ? (axis.step ?? 0) : numberWord(header.words, 'Dz1000') / 1000;
}

/** SU repeats the line's sampling in every trace. */
export function lineFields(header: LineHeader): Record<string, number> {
  const { sampleCount, interval, words } = header;
  const microseconds = dropFloatNoise(interval * 1000);
  const dt = shortOrZero(microseconds);
  const step = lengthStep(header);
  return {
    ns: sampleCount,
    dt,
    d1: step || (dt === microseconds ? 0 : interval / 1000),
    d2: numberWord(words, 'Dx1000') / 1000,
    ...(!step && dt === 0 && interval > 0 && { [SECONDS_MARK.name]: SECONDS_MARK.value }),
  };
}

/** A start that the whole-numbered delay cannot hold is in f1 alone. */
export function startWriter({ order, delay }: SuLayout, header: LineHeader): Created['setStart'] {
  const f1 = plainPlace(fieldAt(SU_FIELDS, BYTES.f1), order);
  const depth = lengthStep(header) > 0;
  return (traces, index, start) => {
    const whole = Number.isInteger(start) && fits('i16', start);
    delay.set(traces, index, whole ? start : 0);
    f1.set(traces, index, depth ? start : whole ? 0 : start / 1000);
  };
}

/** A section with a trace spacing has CDPBCX: where its sources and receivers coincide, else by f2 and d2. */
export function addPositionReader({ order, places }: SuLayout, first: Traces): void {
  const spacing = floatReader('d2', order)(first, 0);
  const f2 = floatReader('f2', order);
  const [sources, receivers] = [73, 81].map((byte) => column(first, byte, order));
  const source = places.get('SrPtXC');
  if (spacing === 0 || places.has('CDPBCX') || sources.some((x, index) => x !== receivers[index])) return;
  const field = fieldAt(SU_FIELDS, BYTES.f2);
  if (source && sources.some(Boolean)) places.set('CDPBCX', { ...source, fields: [...source.fields, field] });
  else if (f2(first, 0) !== 0) {
    const shared = sources.every((_, index) => f2(first, index) === f2(first, 0));
    const position = (traces: Partial<TraceBatch>, index: number): number => (traces.first ?? 0) + index;
    places.set('CDPBCX', {
      fields: [field],
      get: (traces, index) => f2(traces, index) + (shared ? spacing * position(traces, index) : 0),
      set: () => 'lost',
    });
  }
}

/** SU has no bin centre. As in a stack it goes to the source and the receiver, and a section's first x to f2. */
export function addPositionWriters({ order, places }: SuLayout, spaced: boolean): void {
  const f2 = plainPlace(fieldAt(SU_FIELDS, BYTES.f2), order);
  for (const axis of ['X', 'Y'] as const) {
    const source = places.get(`SrPt${axis}C`);
    const receiver = places.get(`RcPt${axis}C`);
    if (!source || !receiver || places.has(`CDPBC${axis}`)) continue;
    let firstValue: number | undefined;
    places.set(`CDPBC${axis}`, {
      ...source,
      set(traces, index, value) {
        firstValue ??= value;
        if (spaced && axis === 'X') f2.set(traces, index, firstValue);
        const held = source.get(traces, index) + receiver.get(traces, index);
        if (value === 0 || held === 2 * value) return 'exact';
        if (held !== 0) return 'lost';
        receiver.set(traces, index, value);
        return source.set(traces, index, value);
      },
    });
  }
}
