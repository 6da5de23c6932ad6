// Making, copying and swapping bytes, and text as bytes.
import { platform, type Bytes } from './platform';

/** Zeroed. Pages of a large one that are never touched cost no memory. */
export function newBytes(length: number): Bytes {
  return platform.view(new ArrayBuffer(length), 0, length);
}

/** The same memory, as bytes. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Bytes {
  return platform.view(buffer, byteOffset, byteLength);
}

/** Memory that threads share instead of copying. A page that is not isolated has no such memory, and no threads. */
export const SharedMemory: new (bytes: number) => ArrayBufferLike = globalThis.SharedArrayBuffer ?? ArrayBuffer;

export const sharedFloats = (count: number): Float32Array => new Float32Array(new SharedMemory(4 * count));
export const sharedDoubles = (count: number): Float64Array => new Float64Array(new SharedMemory(8 * count));

export function sharedCopy(values: ArrayLike<number>): Float64Array {
  const copy = sharedDoubles(values.length);
  copy.set(values);
  return copy;
}

/** Always a copy. */
export function joinBytes(parts: readonly Uint8Array[]): Bytes {
  const joined = newBytes(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

const wholeBuffers = new WeakMap<ArrayBufferLike, Uint8Array>();

/** Copies up to `length` bytes, and returns how many there were. Within one buffer it needs no temporary view. */
export function copyBytes(from: Uint8Array, start: number, to: Uint8Array, at: number, length: number): number {
  const count = Math.min(length, from.length - start);
  if (count <= 0) return 0;
  const first = from.byteOffset + start;
  const { buffer } = from;
  if (buffer !== to.buffer) to.set(new Uint8Array(buffer, first, count), at);
  else {
    if (!wholeBuffers.has(buffer)) wholeBuffers.set(buffer, new Uint8Array(buffer));
    wholeBuffers.get(buffer)?.copyWithin(to.byteOffset + at, first, first + count);
  }
  return count;
}

/** Changes the byte order of `count` values of `width` bytes, in place. */
export function swapBytes(bytes: Uint8Array, offset: number, width: number, count: number = 1): void {
  for (let start = offset; start < offset + width * count; start += width) {
    for (let low = start, high = start + width - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

/** A character for each byte. TextDecoder's "latin1" is Windows-1252, which would change some. */
export function latin1Text(bytes: Uint8Array, start: number = 0, end: number = bytes.length): string {
  let text = '';
  for (let at = start; at < end; at += 8192)
    text += String.fromCharCode.apply(null, bytes.subarray(at, Math.min(at + 8192, end)) as unknown as number[]);
  return text;
}

export function latin1Bytes(text: string): Bytes {
  const bytes = newBytes(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export const utf8Bytes = (text: string): Uint8Array => new TextEncoder().encode(text);
