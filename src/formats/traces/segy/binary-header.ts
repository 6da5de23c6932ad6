import { swapBytes } from '../../../core/bytes';
import type { ByteOrder, NumberType, SampleEncoding, WordMap } from '../../../core/codec';
import { UsageError } from '../../../core/errors';
import { ENCODINGS, NUMBER_TYPES, viewOf } from '../../../core/fields';
import type { Bytes } from '../../../core/platform';
import { LINE_WORDS } from '../../../core/words';

export const FILE_HEADER_BYTES = 3600;

// prettier-ignore
export const SAMPLE_CODES: ReadonlyMap<number, SampleEncoding> = new Map<number, SampleEncoding>([
  [1, ENCODINGS.ibm],     [2, ENCODINGS.int32],   [3, ENCODINGS.int16],   [5, ENCODINGS.ieee],   [6, ENCODINGS.ieee64],
  [7, ENCODINGS.int24],   [8, ENCODINGS.int8],    [9, ENCODINGS.int64],   [10, ENCODINGS.uint32],
  [11, ENCODINGS.uint16], [12, ENCODINGS.uint64], [15, ENCODINGS.uint24], [16, ENCODINGS.uint8],
]);

type Type = NumberType | 'u64';
type Row = readonly [byte: number, type: Type];

// prettier-ignore
const TABLE = {
  NumTrc:           [3213, 'u16'],
  SmpInt:           [3217, 'u16'],
  NumSmp:           [3221, 'u16'],
  format:           [3225, 'i16'],
  CDPFld:           [3227, 'i16'],
  sorting:          [3229, 'i16'],
  UnitFl:           [3255, 'i16'],
  major:            [3501, 'char'],
  minor:            [3502, 'char'],
  fixedLength:      [3503, 'i16'],
  extendedTexts:    [3505, 'i16'],
  // Revision 2
  longNumTrc:       [3261, 'i32'],
  longNumSmp:       [3269, 'i32'],
  longSmpInt:       [3273, 'f64'],
  orderMark:        [3297, 'i32'],
  extraHeaders:     [3507, 'i32'],
  traceCount:       [3513, 'u64'],
  firstTraceOffset: [3521, 'u64'],
  trailers:         [3529, 'i32'],
} satisfies Record<string, Row>;

export type BinaryWord = keyof typeof TABLE;

/** Runs of equal fields, for changing the byte order: first byte, width, count. */
// prettier-ignore
const WIDTHS = {
  always:    [[3201, 4, 3], [3213, 2, 24], [3503, 2, 2]],
  revision2: [[3261, 4, 3], [3273, 8, 2], [3289, 4, 3], [3511, 2, 1], [3513, 8, 2], [3529, 4, 1]],
};

export const ORDER_MARK = 0x01020304;

/** Fields that no line header word carries: name, byte, type, and the values that say nothing. */
// prettier-ignore
const UNCARRIED: readonly (readonly [string, number, NumberType, number[]])[] = [
  ['job number',         3201, 'i32', [0, 1]],
  ['line number',        3205, 'i32', [0, 1]],
  ['reel number',        3209, 'i32', [0, 1]],
  ['sweep start',        3233, 'i16', [0]],
  ['sweep end',          3235, 'i16', [0]],
  ['sweep length',       3237, 'i16', [0]],
  ['amplitude recovery', 3253, 'i16', [0, 1]],
  ['polarity',           3257, 'i16', [0]],
  ['vibratory polarity', 3259, 'i16', [0]],
];

/** Line header words that `--map` can put into the binary header. */
const MOVABLE: readonly string[] = [...LINE_WORDS, 'NumTrc', 'NumSmp', 'SmpInt'];

/** The binary header inside a file's first 3600 bytes. */
export class BinaryHeader {
  readonly #view: DataView;
  readonly #table: Record<string, Row> = { ...TABLE };
  /** Words that have a place here only because of `--map`. */
  readonly movedWords: string[] = [];

  constructor(
    readonly bytes: Bytes,
    public order: ByteOrder,
    map: WordMap,
  ) {
    this.#view = viewOf(bytes);
    for (const [word, { byte, type = 'i16' }] of map) {
      if (!MOVABLE.includes(word)) continue;
      if (byte < 3201 || byte + NUMBER_TYPES[type].bytes > FILE_HEADER_BYTES + 1) {
        throw new UsageError(`${word} is a line header word, so its byte must be from 3201 to 3600`, {
          where: '@{map}',
        });
      }
      if (!(word in TABLE)) this.movedWords.push(word);
      this.#table[word] = [byte, type];
    }
  }

  /** Some little-endian writers store the revision as one 16-bit number, which puts the major part second. */
  get isRevision2(): boolean {
    const major = this.get('major');
    const minor = this.get('minor');
    return (major === 2 && minor <= 1) || (this.order === 'little' && minor === 2 && major <= 1);
  }

  /** The fields that hold a value which another format would lose. */
  get uncarried(): string[] {
    const mapped = Object.values(this.#table).map(([byte]) => byte);
    return UNCARRIED.filter(
      ([, byte, type, empty]) =>
        !mapped.includes(byte) &&
        !empty.includes(NUMBER_TYPES[type].get(this.#view, byte - 1, this.order === 'little')),
    ).map(([name, byte]) => `${name} (byte ${byte})`);
  }

  get(word: BinaryWord | (string & {})): number {
    const [byte, type] = this.#table[word];
    const little = this.order === 'little';

    if (type === 'u64') return Number(this.#view.getBigUint64(byte - 1, little));
    return NUMBER_TYPES[type].get(this.#view, byte - 1, little);
  }

  /** A value that does not fit is stored as 0, which means "not given"; says whether it was kept. */
  set(word: BinaryWord | (string & {}), value: number): boolean {
    const [byte, type] = this.#table[word];
    const little = this.order === 'little';
    if (type === 'u64') this.#view.setBigUint64(byte - 1, BigInt(value), little);
    else {
      const { put, min, max } = NUMBER_TYPES[type];
      put(this.#view, byte - 1, value >= min && value <= max ? value : 0, little);
    }
    return this.get(word) === value;
  }

  /** In an older file the revision 2 words may hold anything, so they are cleared. */
  upgradeToRevision2(): void {
    if (this.isRevision2) return;
    this.bytes.fill(0, 3260, 3300).fill(0, 3506, 3532);
    this.set('major', 2);
    this.set('minor', 0);
    this.set('orderMark', ORDER_MARK);
  }

  changeOrder(order: ByteOrder): void {
    if (order === this.order) return;
    const revision2 = this.isRevision2;
    for (const [first, width, count] of [...WIDTHS.always, ...(revision2 ? WIDTHS.revision2 : [])]) {
      swapBytes(this.bytes, first - 1, width, count);
    }
    // Revision 2.1 split this word in two: the count of extra headers, and the survey type.
    if (revision2 && this.get('major') + this.get('minor') === 3) swapBytes(this.bytes, 3506, 2, 2);
    else if (revision2) swapBytes(this.bytes, 3506, 4);
    if (revision2 && this.get('major') !== 2) swapBytes(this.bytes, 3500, 2);
    this.order = order;
  }
}
