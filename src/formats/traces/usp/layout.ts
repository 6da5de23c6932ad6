import type { ByteOrder, HeaderField, Layout, SampleEncoding } from '../../../core/codec';
import { ENCODINGS, plainPlace } from '../../../core/fields';
import { TRACE_TABLE } from '../../../core/words';

export const USP_HEADER_BYTES = 256;
export const LENGTH_WORD: HeaderField = { name: 'length', offset: 0, type: 'i32', role: 'line' };

export const FORMAT_CODES: ReadonlyMap<number, SampleEncoding> = new Map<number, SampleEncoding>([
  [1, ENCODINGS.int16],
  [2, ENCODINGS.int32],
  [3, ENCODINGS.ieee],
]);

export interface Blocks {
  order: ByteOrder;
  /** 4 for the length word before each block, or 0 in old files without one. */
  prefix: number;
  sampleCount: number;
  encoding: SampleEncoding;
  /** Bytes after a trace's samples. */
  padding: number;
}

export function uspLayout({ order, prefix, sampleCount, encoding, padding }: Blocks): Layout {
  const words = TRACE_TABLE.map(([name, offset, type]) => ({ name, offset: prefix + offset, type }));
  const sampleOffset = prefix + USP_HEADER_BYTES;
  return {
    order,
    stride: sampleOffset + sampleCount * encoding.bytes + padding,
    sampleOffset,
    sampleCount,
    encoding,
    fields: prefix ? [LENGTH_WORD, ...words] : words,
    places: new Map(words.map((field) => [field.name, plainPlace(field, order)])),
  };
}

export function blocksOf({ order, stride, sampleOffset, sampleCount, encoding }: Layout): Blocks {
  const padding = stride - sampleOffset - sampleCount * encoding.bytes;
  return { order, prefix: sampleOffset - USP_HEADER_BYTES, sampleCount, encoding, padding };
}
