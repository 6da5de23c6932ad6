// An answer on its way to the page: JSON, with its typed arrays kept as bytes behind it.
import { bytesOf, joinBytes } from '../../core/bytes';

const ARRAYS = { Float32Array, Float64Array, Uint8Array };
/** The lengths of the JSON and of the arrays. */
const PREFIX = 8;

interface ArrayMark {
  array: keyof typeof ARRAYS;
  offset: number;
  bytes: number;
}

export function packParcel(content: unknown): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const json = JSON.stringify(content, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    const mark = { array: value.constructor.name, offset, bytes: value.byteLength };
    arrays.push(bytesOf(value));
    offset += value.byteLength;
    return mark;
  });
  const text = new TextEncoder().encode(json);
  const prefix = new DataView(new ArrayBuffer(PREFIX));
  prefix.setUint32(0, text.length);
  prefix.setUint32(4, offset);
  return [bytesOf(prefix), text, ...arrays];
}

/** Takes a stream's pieces, and gives each parcel as it becomes whole. */
export class ParcelReader {
  #pieces: Uint8Array[] = [];
  #held: number = 0;
  #wanted: number = PREFIX;

  *add(piece: Uint8Array): Generator<unknown> {
    this.#pieces.push(piece);
    this.#held += piece.length;
    while (this.#held >= this.#wanted) {
      const bytes = joinBytes(this.#pieces);
      const prefix = new DataView(bytes.buffer);
      const start = PREFIX + prefix.getUint32(0);
      const end = start + prefix.getUint32(4);
      const whole = bytes.length >= end;
      this.#pieces = [bytes.subarray(whole ? end : 0)];
      this.#held = this.#pieces[0].length;
      this.#wanted = whole ? PREFIX : end;
      if (!whole) return;
      yield JSON.parse(new TextDecoder().decode(bytes.subarray(PREFIX, start)), (_, value: ArrayMark | null) => {
        if (!value?.array || !Object.hasOwn(ARRAYS, value.array)) return value;
        const from = start + value.offset;
        return new ARRAYS[value.array]((bytes.buffer as ArrayBuffer).slice(from, from + value.bytes));
      });
    }
  }
}
