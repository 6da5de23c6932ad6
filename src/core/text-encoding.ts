// Text as editors, Windows and old systems save it.
import { latin1Text } from './bytes';

/** By its byte-order mark, or by the zero half of every ASCII character. */
function utf16Order(bytes: Uint8Array): 'le' | 'be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'be';
  const head = bytes.subarray(0, 256);
  const zeros = (parity: number): number =>
    head.filter((byte, at) => at % 2 === parity && byte === 0).length / (head.length / 2);
  if (zeros(1) > 0.9 && zeros(0) === 0) return 'le';
  return zeros(0) > 0.9 && zeros(1) === 0 ? 'be' : undefined;
}

/** UTF-16, else UTF-8, else Latin-1; without a byte-order mark, anything after Ctrl-Z, or carriage returns. */
export function decodeText(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  const text = order
    ? new TextDecoder(`utf-16${order}`).decode(bytes.subarray(0, bytes.length & ~1))
    : singleBytes(bytes);
  // Files that were joined with cat keep a mark at the start of each part.
  return stripEndMark(text)
    .replaceAll('\ufeff', '')
    .replace(/\r{1,3}\n|\r/g, '\n');
}

function singleBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return latin1Text(bytes).replace(/^\xef\xbb\xbf/, '');
  }
}

function stripEndMark(text: string): string {
  let end = text.length;
  while (end > 0 && '\x1a\0\r\n '.includes(text[end - 1])) end--;
  return text.slice(0, end) + text.slice(end).replaceAll('\x1a', '').replaceAll('\0', '');
}

/** Binary headers always hold zero bytes or other controls; text holds almost none. */
export function looksLikeText(head: Uint8Array): boolean {
  if (head.length === 0) return false;
  const single = latin1Text(head);
  if (single.includes('\0\0\0\0')) return false;
  const order = utf16Order(head);
  const text = order ? decodeText(head) : single;
  let controls = 0;
  let high = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0) return false;
    if (code < 9 || (code > 13 && code < 26)) controls++;
    if (code > 127) high++;
  }
  // EBCDIC is told from text by its "C" in column 1 and its "@" blanks.
  const ebcdic = head[0] === 0xc3 && high > 0 && !text.includes('\n') && text.includes('@@@');
  return !ebcdic && controls <= text.length / 100;
}
