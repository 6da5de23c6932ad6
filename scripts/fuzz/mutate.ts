// The ways in which an input is damaged. All chance comes from `random`, so a seed repeats a case.
export type Random = () => number;

const below = (random: Random, count: number): number => Math.floor(random() * count);
export const oneOf = <T>(random: Random, items: readonly T[]): T => items[below(random, items.length)];

// prettier-ignore
const EDGE_WORDS = [0, 1, 2, 3, 5, -1, -2, 127, 255, 256, 512, 30000, 32767, -32768, 65535, 2 ** 16, 2e6, 2e9, 2 ** 31 - 1, -(2 ** 31), 0x7f800000, 0x7fc00000];
// prettier-ignore
const EDGE_TEXTS = [
  '0', '-0', '1', '-1', '2', '0.5', '.', '-', '', '1e-30', '1e-320', '1e30', '1e308', '1e999', '1.5D3', '1,5', '32767', '32768', '99999', '-9999',
  '2000000', '2147483648', '9007199254740993', 'NaN', 'Infinity', '0x10', '٣', 'constructor', '__proto__',
];
const MARKS = [
  ' ',
  '\t',
  '\r',
  '\n',
  ',',
  ';',
  '"',
  "'",
  '#',
  '=',
  '\\',
  '\0',
  '\x1a',
  '\ufeff',
  'é',
  '\u{1f30a}',
  '9',
  '-',
  '.',
];

function repeated<T>(random: Random, start: T, change: (value: T) => T): T {
  let value = change(start);
  while (random() < 0.45) value = change(value);
  return value;
}

/** `hot` lists offsets where a change is most likely to matter. */
export function mutateBytes(random: Random, original: Buffer, hot: readonly number[]): Buffer {
  return repeated(random, Buffer.from(original) as Buffer, (bytes) => {
    const at = hot.length > 0 && random() < 0.7 ? oneOf(random, hot) : below(random, bytes.length);
    const [before, length, kind] = [bytes.subarray(0, at), 1 + below(random, oneOf(random, [4, 400])), random()];
    if (kind < 0.06) return before;
    if (kind < 0.1) return Buffer.concat([before, bytes.subarray(at + length)]);
    if (kind < 0.14) return Buffer.concat([before, bytes.subarray(at, at + length), bytes.subarray(at)]);
    if (at + 4 > bytes.length) return bytes;
    if (kind < 0.2) return bytes.fill(oneOf(random, [0, 32, 255]), at, Math.min(bytes.length, at + length));
    const word = oneOf(random, EDGE_WORDS);
    if (kind < 0.35) bytes[at + below(random, 4)] ^= 1 << below(random, 8);
    else if (kind < 0.7) bytes[oneOf(random, ['writeUInt16BE', 'writeUInt16LE'] as const)](word & 0xffff, at);
    else bytes[oneOf(random, ['writeInt32BE', 'writeInt32LE'] as const)](word, at);
    return bytes;
  });
}

function replaceNumber(random: Random, text: string): string {
  const number = oneOf(random, [...text.matchAll(/ *-?\d+\.?\d*/g)]);
  if (!number) return text;
  const value = random() < 0.8 ? oneOf(random, EDGE_TEXTS) : String(below(random, 3000));
  return text.slice(0, number.index) + value.padStart(number[0].length) + text.slice(number.index + number[0].length);
}

function changeLines(random: Random, text: string): string {
  const lines = text.split('\n');
  const [at, other] = [below(random, lines.length), oneOf(random, lines)];
  const replacements = [[], [other], [other, lines[at]], [lines[at].replace(/ +/g, ' ')], [lines[at].repeat(50)]];
  return lines.toSpliced(at, 1, ...oneOf(random, replacements)).join('\n');
}

export function mutateText(random: Random, original: string): Buffer {
  const text = repeated(random, original, (text) => {
    const [at, kind] = [below(random, text.length), random()];
    if (kind < 0.5) return replaceNumber(random, text);
    if (kind < 0.7) return changeLines(random, text);
    if (kind < 0.73) return text.slice(0, at);
    return text.slice(0, at) + oneOf(random, [...MARKS, '']) + text.slice(at + below(random, 3));
  });
  const bytes = Buffer.from(text, oneOf(random, ['utf8', 'utf8', 'utf8', 'utf8', 'latin1', 'utf16le'] as const));
  return random() < 0.05 ? mutateBytes(random, bytes, []) : bytes;
}

/** `flags` are the spellings that may be added. No word can come to hold a path. */
export function mutateWords(random: Random, original: readonly string[], flags: readonly string[]): string[] {
  return repeated(random, [...original], (words) => {
    const [at, kind] = [below(random, words.length), random()];
    if (kind < 0.1) return words.toSpliced(at, 1);
    if (kind < 0.4) return words.map((word, index) => (index === at ? replaceNumber(random, word) : word));
    const [flag, value] = [
      oneOf(random, flags),
      random() < 0.7 ? oneOf(random, EDGE_TEXTS) : String(below(random, 40)),
    ];
    return [...words, ...oneOf(random, [[flag], [flag, value], [flag, value], [flag + value], [`${flag}=${value}`]])];
  });
}
