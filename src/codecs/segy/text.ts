// The 3200-byte text header as forty cards, in ASCII or EBCDIC.

export const TEXT_BYTES = 3200;
export const CARD_WIDTH = 80;

/** Code page 037 for the characters from blank to tilde. */
const EBCDIC = Buffer.from(
  '405a7f7b5b6c507d4d5d5c4e6b604b61f0f1f2f3f4f5f6f7f8f97a5e4c7e6e6f7cc1c2c3c4c5c6c7c8c9d1d2d3d4d5d6' +
    'd7d8d9e2e3e4e5e6e7e8e9bae0bbb06d79818283848586878889919293949596979899a2a3a4a5a6a7a8a9c04fd0a1',
  'hex',
);

const FROM_EBCDIC = Buffer.alloc(256, ' ');
EBCDIC.forEach((code, index) => (FROM_EBCDIC[code] = 32 + index));

const PRINTABLE_EBCDIC = new RegExp(`[${EBCDIC.toString('hex').replace(/../g, '\\x$&')}]+`, 'g');

const count = (bytes: Buffer, pattern: RegExp): number =>
  bytes.length - bytes.toString('latin1').replace(pattern, '').length;

/** An EBCDIC blank is an ASCII "@", so it counts for EBCDIC alone. */
export function usesEbcdic(bytes: Buffer): boolean {
  return count(bytes, PRINTABLE_EBCDIC) >= count(bytes, /[ -?A-~]+/g);
}

export function isText(bytes: Buffer): boolean {
  return count(bytes, usesEbcdic(bytes) ? PRINTABLE_EBCDIC : /[ -~]+/g) > 0.9 * bytes.length;
}

/** Anything unprintable becomes a blank. */
export function decodeCards(bytes: Buffer): string {
  if (!usesEbcdic(bytes)) return bytes.toString('latin1').replace(/[^ -~]/g, ' ');
  const ascii = Buffer.alloc(bytes.length);
  for (let at = 0; at < bytes.length; at++) ascii[at] = FROM_EBCDIC[bytes[at]];
  return ascii.toString('latin1');
}

/** `text` must be printable ASCII. */
export function writeCard(header: Buffer, index: number, text: string, ebcdic: boolean): void {
  const card = Buffer.from(`C${String(index + 1).padStart(2)} ${text}`.padEnd(CARD_WIDTH), 'latin1');
  header.set(ebcdic ? card.map((byte) => EBCDIC[byte - 32]) : card, index * CARD_WIDTH);
}
