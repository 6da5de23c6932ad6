import { UspError } from '../../errors';
import type { Messages } from '../../host';
import { round, shortestFloat32, dropFloatNoise } from '../../numbers';
import { toAscii } from '../../text';
import type { ByteOrder, LineHeader, NumberType } from '../codec';
import { fits, NUMBER_TYPES, swapBytes, viewOf } from '../fields';
import type { LineWords } from '../words';
import { LINE_TABLE, SHAPE_TABLE } from './tables';

/** The words end, and the history begins, here. */
export const FIXED_BYTES = 1004;
const ARRAY_START = 600;

type ShapeWord = keyof typeof SHAPE_TABLE;

/** The fixed part of a line header, always held big-endian. */
export class FixedWords {
  readonly #bytes: Buffer = Buffer.alloc(FIXED_BYTES);
  readonly #view: DataView = viewOf(this.#bytes);

  static blank(): FixedWords {
    const words = new FixedWords();
    for (const [, offset, type] of LINE_TABLE)
      if (typeof type === 'number') words.#bytes.fill(' ', offset, offset + type);
    return words;
  }

  static from(bytes: Buffer, order: ByteOrder): FixedWords {
    const words = new FixedWords();
    bytes.copy(words.#bytes, 0, 0, FIXED_BYTES);
    if (order === 'little') swapAll(words.#bytes);
    return words;
  }

  toBytes(order: ByteOrder): Buffer {
    const bytes = Buffer.from(this.#bytes);
    if (order === 'little') swapAll(bytes);
    return bytes;
  }

  get(word: ShapeWord): number {
    const [offset, type] = SHAPE_TABLE[word];
    return this.#number(offset, type);
  }

  set(word: ShapeWord, value: number): void {
    const [offset, type] = SHAPE_TABLE[word];
    if (!fits(type, value)) {
      throw new UspError(`${word} would be ${value}, which USP cannot hold`, {
        hint: 'Write SEG-Y instead (--format segy).',
      });
    }
    NUMBER_TYPES[type].put(this.#view, offset, value, false);
  }

  get words(): LineWords {
    const words: LineWords = {};
    for (const [name, offset, type] of LINE_TABLE) {
      const value = typeof type === 'number' ? this.#text(offset, type) : this.#number(offset, type);
      // A UnitFl of 0 says feet.
      if (value || name === 'UnitFl') words[name] = value;
    }
    return words;
  }

  /** Touches only the words that differ, so that the others keep their very bytes. */
  setWords(words: LineWords, messages: Messages): void {
    const before = this.words;
    for (const [name, offset, type] of LINE_TABLE) {
      const value = words[name];
      if ((value || 0) === (before[name] || 0)) continue;
      if (typeof type === 'number') {
        const text = toAscii(String(value ?? ''));
        if (text.length > type) messages.warn(`${name} holds ${type} characters, so "${text}" is cut short`);
        this.#bytes.write(text.padEnd(type), offset, type, 'latin1');
      } else {
        const stored = type === 'f32' ? Number(value ?? 0) : round(Number(value ?? 0));
        if (!fits(type, stored)) messages.warn(`line header word ${name} cannot hold ${value}, and is stored as 0`);
        NUMBER_TYPES[type].put(this.#view, offset, fits(type, stored) ? stored : 0, false);
      }
    }
  }

  /** Milliseconds in one unit of SmpInt. */
  get #unit(): number {
    const seconds = this.get('UnitSc');
    return seconds > 1e-12 && seconds < 1e6 ? dropFloatNoise(seconds * 1000) : 1;
  }

  get sampling(): Pick<LineHeader, 'interval' | 'start'> {
    const [whole, exact] = [this.get('SmpInt'), this.get('SmpFlt')];
    const interval = exact > 0 && (whole === 0 || round(exact) === whole) ? exact : Math.max(whole, 0);
    return { interval: dropFloatNoise(interval * this.#unit), start: dropFloatNoise(this.get('TmMsFS') * this.#unit) };
  }

  setSampling({ interval, start }: Pick<LineHeader, 'interval' | 'start'>): void {
    const before = this.sampling;
    if (interval !== before.interval || this.get('SmpInt') === 0) {
      const perUnit = Number.isInteger(interval) ? 1 : 1000;
      const exact = dropFloatNoise(interval * perUnit);
      this.set('UnitSc', 0.001 / perUnit);
      this.set('SmpInt', round(exact));
      if (!Number.isInteger(exact) || this.get('SmpFlt') !== 0) this.set('SmpFlt', exact);
    }
    if (this.sampling.start !== start) this.set('TmMsFS', start / this.#unit);
  }

  #number(offset: number, type: NumberType): number {
    const value = NUMBER_TYPES[type].get(this.#view, offset, false);
    if (type !== 'f32') return value;
    return Number.isFinite(value) ? shortestFloat32(value) : 0;
  }

  #text(offset: number, length: number): string {
    return this.#bytes
      .toString('latin1', offset, offset + length)
      .replaceAll('\0', ' ')
      .trimEnd();
  }
}

/** From byte 600 the header is an array of 16-bit words, so a float there is swapped half by half. */
function swapAll(bytes: Buffer): void {
  for (const [offset, type] of [...LINE_TABLE.map(([, ...place]) => place), ...Object.values(SHAPE_TABLE)]) {
    if (typeof type === 'string' && offset < ARRAY_START) swapBytes(bytes, offset, NUMBER_TYPES[type].bytes);
  }
  bytes.subarray(ARRAY_START, FIXED_BYTES).swap16();
}
