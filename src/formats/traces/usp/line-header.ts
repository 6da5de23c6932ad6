// A USP line header: its fixed words, then its history.
import type { LengthUnit } from '../../../core/axis';
import { copyBytes, joinBytes, latin1Bytes, latin1Text, newBytes, swapBytes } from '../../../core/bytes';
import type { ByteOrder, LineHeader, NumberType } from '../../../core/codec';
import { UspError } from '../../../core/errors';
import { fits, NUMBER_TYPES, viewOf } from '../../../core/fields';
import { essentials, groupRuns, lineEntries, runLines } from '../../../core/history';
import type { Messages } from '../../../core/host';
import { dropFloatNoise, plural, round, shortestFloat32 } from '../../../core/numbers';
import type { Bytes } from '../../../core/platform';
import { toAscii } from '../../../core/text';
import { LINE_TABLE, SHAPE_TABLE, type LineWords } from '../../../core/words';

/** The words end, and the history begins, here. */
export const FIXED_BYTES = 1004;
const ARRAY_START = 600;

/** A UnitFl of 0 is feet, but is also what a header holds when nobody has set it. UnitMk says which. */
const UNIT_MARKS = { unknown: 1, feet: 2 };

type ShapeWord = keyof typeof SHAPE_TABLE;

/** The fixed part of a line header, always held big-endian. */
export class FixedWords {
  readonly #bytes: Bytes = newBytes(FIXED_BYTES);
  readonly #view: DataView = viewOf(this.#bytes);

  static blank(): FixedWords {
    const words = new FixedWords();
    for (const [, offset, type] of LINE_TABLE)
      if (typeof type === 'number') words.#bytes.fill(32, offset, offset + type);
    return words;
  }

  static from(bytes: Bytes, order: ByteOrder): FixedWords {
    const words = new FixedWords();
    copyBytes(bytes, 0, words.#bytes, 0, FIXED_BYTES);
    if (order === 'little') swapAll(words.#bytes);
    return words;
  }

  toBytes(order: ByteOrder): Bytes {
    const bytes = joinBytes([this.#bytes]);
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
        hint: 'Write SEG-Y instead (@{format} segy).',
      });
    }
    NUMBER_TYPES[type].put(this.#view, offset, value, false);
  }

  get words(): LineWords {
    const words: LineWords = {};
    for (const [name, offset, type] of LINE_TABLE) {
      const value = typeof type === 'number' ? this.#text(offset, type) : this.#number(offset, type);
      // A UnitFl of 0 says feet.
      if (value || (name === 'UnitFl' && this.get('UnitMk') !== UNIT_MARKS.unknown)) words[name] = value;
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
        copyBytes(latin1Bytes(text.padEnd(type)), 0, this.#bytes, offset, type);
      } else {
        const stored = type === 'f32' ? Number(value ?? 0) : round(Number(value ?? 0));
        if (!fits(type, stored)) messages.warn(`line header word ${name} cannot hold ${value}, and is stored as 0`);
        else if (name === 'Dx1000' && Math.abs(stored / Number(value) - 1) > 1e-4)
          messages.warn(
            `USP holds a trace spacing to three decimals, so ${Number(value) / 1000} becomes ${stored / 1000}`,
          );
        NUMBER_TYPES[type].put(this.#view, offset, fits(type, stored) ? stored : 0, false);
      }
    }
  }

  get unitInDoubt(): boolean {
    const { UnitFl, WatVel = 0, VelTyp, Dz1000, MaxVel } = this.words;
    // maip2's speed of sound and mxcvel's words show that those programs set the unit, also in files without the mark.
    const meant = this.get('UnitMk') === UNIT_MARKS.feet || Number(WatVel) > 3000 || (VelTyp === 2 && Dz1000 && MaxVel);
    return UnitFl === 0 && !meant;
  }

  markUnit({ UnitFl }: LineWords, lengthUnit: LengthUnit | undefined): void {
    const mark = this.get('UnitMk');
    if (UnitFl === undefined) this.set('UnitMk', UNIT_MARKS.unknown);
    else if (mark === UNIT_MARKS.unknown) this.set('UnitMk', 0);
    if (lengthUnit === 'ft' && this.unitInDoubt) this.set('UnitMk', UNIT_MARKS.feet);
  }

  /** Milliseconds in one unit of SmpInt. */
  get #unit(): number {
    const seconds = this.get('UnitSc');
    return seconds > 1e-12 && seconds < 1e6 ? dropFloatNoise(seconds * 1000) : 1;
  }

  get sampling(): Pick<LineHeader, 'interval' | 'start'> {
    const whole = this.get('SmpInt');
    const exact = this.get('SmpFlt');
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
    return latin1Text(this.#bytes, offset, offset + length)
      .replaceAll('\0', ' ')
      .trimEnd();
  }
}

/** From byte 600 the header is an array of 16-bit words, so a float there is swapped half by half. */
function swapAll(bytes: Bytes): void {
  for (const [offset, type] of [...LINE_TABLE.map(([, ...place]) => place), ...Object.values(SHAPE_TABLE)]) {
    if (typeof type === 'string' && offset < ARRAY_START) swapBytes(bytes, offset, NUMBER_TYPES[type].bytes);
  }
  swapBytes(bytes, ARRAY_START, 2, (FIXED_BYTES - ARRAY_START) / 2);
}

/** The original programs read the line header into a buffer of this size. */
const OLD_READERS_LIMIT = 19000;

/** Reads up to `count` entries, and stops at one that does not fit the block. */
export function decodeHistory(block: Bytes, count: number, order: ByteOrder): string[] {
  const view = viewOf(block);
  const entries: string[] = [];
  for (let at = 0; entries.length < count && at + 2 <= block.length;) {
    const end = at + 2 + view.getUint16(at, order === 'little');
    if (end > block.length) break;
    entries.push(latin1Text(block, at + 2, end));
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

export function encodeHistory(entries: readonly string[], order: ByteOrder): Bytes {
  const block = newBytes(sizeOf(entries));
  const view = viewOf(block);
  let at = 0;
  for (const entry of entries) {
    view.setUint16(at, entry.length, order === 'little');
    at += 2 + copyBytes(latin1Bytes(entry), 0, block, at + 2, entry.length);
  }
  return block;
}
