// A USP line header: its fixed words, then its history.
import type { ByteOrder, LineHeader, NumberType } from '../../../core/codec';
import type { Messages } from '../../../core/context';
import { UspError } from '../../../core/errors';
import { fits, NUMBER_TYPES, swapBytes, viewOf } from '../../../core/fields';
import { essentials, groupRuns, lineEntries, runLines } from '../../../core/history';
import { dropFloatNoise, plural, round, shortestFloat32 } from '../../../core/numbers';
import { toAscii } from '../../../core/text';
import { LINE_TABLE, SHAPE_TABLE, type LineWords } from '../../../core/words';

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

/** The original programs read the line header into a buffer of this size. */
const OLD_READERS_LIMIT = 19000;

/** Reads up to `count` entries, and stops at one that does not fit the block. */
export function decodeHistory(block: Buffer, count: number, order: ByteOrder): string[] {
  const view = viewOf(block);
  const entries: string[] = [];
  for (let at = 0; entries.length < count && at + 2 <= block.length;) {
    const end = at + 2 + view.getUint16(at, order === 'little');
    if (end > block.length) break;
    entries.push(block.toString('latin1', at + 2, end));
    at = end;
  }
  return entries;
}

const sizeOf = (entries: readonly string[]): number => entries.reduce((sum, entry) => sum + 2 + entry.length, 0);

/** Drops the oldest runs until the header is small enough for the original programs. */
export function fitHistory(history: readonly string[], messages: Messages): readonly string[] {
  const room = OLD_READERS_LIMIT - FIXED_BYTES - 1;
  if (sizeOf(history) <= room) return history;
  const runs = groupRuns(history);
  const lines = runLines(history);
  const summary = (dropped: number): string[] => essentials(lines.slice(0, dropped)).flatMap(lineEntries);
  let dropped = 0;
  for (let size = sizeOf(history); dropped < runs.length && (size > room || size + sizeOf(summary(dropped)) > room);) {
    size -= sizeOf(runs[dropped++]);
  }
  messages.warn(
    `the line header must stay under ${OLD_READERS_LIMIT} bytes, so the history loses its oldest ${plural(dropped, 'run')}`,
  );
  return [...summary(dropped), ...runs.slice(dropped).flat()];
}

export function encodeHistory(entries: readonly string[], order: ByteOrder): Buffer {
  const block = Buffer.alloc(sizeOf(entries));
  const view = viewOf(block);
  let at = 0;
  for (const entry of entries) {
    view.setUint16(at, entry.length, order === 'little');
    at += 2 + block.write(entry, at + 2, 'latin1');
  }
  return block;
}
