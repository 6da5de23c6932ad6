// The text header of Madagascar's RSF: `key=value` words among lines of history, of which the last of each key counts.
import { latin1Text } from '../../../core/bytes';
import type { Probe } from '../../../core/codec';
import { UspError } from '../../../core/errors';
import { MAX_HEADER_BYTES } from '../../../core/limits';
import { formatBytes, parseNumber } from '../../../core/numbers';

/** The values follow these bytes, where they are in the same file. */
export const RSF_DATA_MARK = '\f\f\x04';

const KEY_AND_VALUE =
  /(?<![^\s,;\u00bf])(\w{1,40})[ \t]{0,8}=(?:[ \t]{0,8}"([^"\n]{0,4096})"|[ \t]{0,8}'([^'\n]{0,4096})'|[ \t]{1,8}([-+.\d][^\s=]*)(?!\S)|(\S*))/g;

/** Whether a file that starts with these bytes is RSF, although it may be text throughout. */
export function isRsfHeader(start: Uint8Array): boolean {
  const mark = start.indexOf(4);
  const bytes = mark < 0 ? start : start.subarray(0, mark);
  if (bytes.includes(0) || !bytes.includes(0x3d)) return false;
  const text = latin1Text(bytes);
  return /(^|[\s\u00bf])n1 *=/.test(text) && /(^|[\s\u00bf])(in|data_format|esize) *=/.test(text);
}

export class RsfHeader {
  readonly #values = new Map<string, string>();
  /** Each program that rewrites a file adds an `in`. These are the keys that the last of them found there. */
  readonly #inherited = new Set<string>();

  constructor(
    readonly name: string,
    text: string,
    /** Of the values, if they follow the header. */
    readonly dataOffset?: number,
  ) {
    let before: string[] = [];
    for (const [, key, ...forms] of text.replace(/^\s*#.*/gm, '').matchAll(KEY_AND_VALUE)) {
      this.#values.set(key, forms.find((form) => form !== undefined) ?? '');
      this.#inherited.delete(key);
      if (key !== 'in') continue;
      for (const each of before) this.#inherited.add(each);
      before = [...this.#values.keys()].filter((each) => each.startsWith('usp_'));
    }
  }

  static async read(probe: Probe): Promise<RsfHeader> {
    for (let length = 2 ** 14; length <= MAX_HEADER_BYTES; length *= 4) {
      const bytes = await probe.read(0, length);
      const end = latin1Text(bytes).indexOf(RSF_DATA_MARK);
      if (end < 0 && bytes.length === length) continue;
      const text = new TextDecoder().decode(end < 0 ? bytes : bytes.subarray(0, end));
      return new RsfHeader(probe.name, text, end < 0 ? undefined : end + RSF_DATA_MARK.length);
    }
    throw new UspError(`its RSF header does not end within ${formatBytes(MAX_HEADER_BYTES)}`, {
      where: probe.name,
      hint: 'The header is damaged.',
    });
  }

  text(key: string): string | undefined {
    return this.#values.get(key);
  }

  /** One of usp's own keys, unless another program has had the file since, and may have made it untrue. */
  own(key: string): string | undefined {
    return this.#inherited.has(`usp_${key}`) ? undefined : this.text(`usp_${key}`);
  }

  number(key: string): number | undefined {
    const text = this.text(key);
    const value = text === undefined ? undefined : parseNumber(text.replace(/[,;]$/, ''));
    if (text === undefined || (value !== undefined && Math.abs(value) < 1e30)) return value;
    throw new UspError(`${key} must be a number, not "${text.slice(0, 40)}"`, {
      where: this.name,
      hint: 'Mend the RSF header, which is text.',
    });
  }
}
