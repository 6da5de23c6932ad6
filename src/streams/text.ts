// Text from a source, and to a sink.
import { joinBytes, newBytes, utf8Bytes } from '../core/bytes';
import { Deck, plainBlanks } from '../core/deck';
import { UspError } from '../core/errors';
import { MAX_TEXT_BYTES } from '../core/limits';
import { formatBytes } from '../core/numbers';
import type { Bytes } from '../core/platform';
import { decodeText, looksLikeText } from '../core/text-encoding';
import { isRsfHeader } from '../formats/traces/arrays/rsf-header';
import type { Sink } from './sink';
import type { Source } from './source';

/** Long enough to reach past a SEG-Y text header. */
const SNIFFED_BYTES = 8192;

/** An RSF header is text, but stands for traces. */
export async function isTextSource(source: Source): Promise<boolean> {
  const start = await source.read(0, SNIFFED_BYTES);
  return looksLikeText(start) && !isRsfHeader(start);
}

const HEAD_BYTES = 2 ** 16;

/** The start of a text, by which its format is judged, without a line that is cut short unless it is the only one. */
export async function headText(source: Source): Promise<string> {
  const bytes = await source.read(0, HEAD_BYTES);
  if (bytes.length < HEAD_BYTES) return decodeText(bytes);
  // Half a UTF-8 character at the end would have all of it read as Latin-1.
  const text = decodeText(bytes.subarray(0, bytes.findLastIndex((byte) => byte < 0x80) + 1));
  return text.includes('\n') ? text.slice(0, text.lastIndexOf('\n')) : text;
}

async function refuseBinary(source: Source): Promise<void> {
  if ((await source.read(0, 1)).length > 0 && !(await isTextSource(source))) {
    throw new UspError('it is not a text file', {
      where: source.name,
      hint: 'Check the name; save cards and tables as plain text.',
    });
  }
}

/** Cards are held in memory, where a line costs about 100 bytes and a word as much, however short they are. */
const MOST_LINES = 4_000_000;
const LONGEST_CARD = 2 ** 22;

const LINE_FEED = 10;
const RETURN = 13;

function tooLong({ name }: Source, bytes: number): UspError {
  return new UspError(`it has a line of over ${formatBytes(bytes)}`, {
    where: name,
    hint: 'No card or row of a table is that long. Check the name, and that its lines have ends.',
  });
}

/** JSON is parsed whole and not by the word, and programs write it on one line. */
const isJson = (head: string): boolean => /^\s*[{[]/.test(head.replace(/^\s*(#|\/\/).*/gm, ''));

/** Four bytes at a time (Warren, Hacker's Delight, 6-1). The bytes must start on a word. */
function countOf(bytes: Uint8Array, wanted: number): number {
  if (!bytes.includes(wanted)) return 0;
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  let count = bytes.subarray(4 * words.length).filter((byte) => byte === wanted).length;
  const pattern = Math.imul(wanted, 0x01010101);
  for (let at = 0; at < words.length; at++) {
    const word = words[at] ^ pattern;
    const zeros = ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word | 0x7f7f7f7f);
    count += Math.imul(zeros >>> 7, 0x01010101) >>> 24;
  }
  return count;
}

/** Counts the ends of lines as the bytes come, so that a text is refused before it fills the memory. */
function lineLimits(source: Source, longest: number): (piece: Uint8Array) => void {
  let feeds = 0;
  let returns = 0;
  let length = 0;
  return (piece) => {
    feeds += countOf(piece, LINE_FEED);
    returns += countOf(piece, RETURN);
    const end = Math.max(piece.lastIndexOf(LINE_FEED), piece.lastIndexOf(RETURN));
    length = end < 0 ? length + piece.length : piece.length - 1 - end;
    if (length > longest) throw tooLong(source, longest);
    if (Math.max(feeds, returns) <= MOST_LINES) return;
    throw new UspError(`it has over ${MOST_LINES / 1e6} million lines, which is more than cards may have`, {
      where: source.name,
      hint: 'Check the name. Only a table may be longer.',
    });
  };
}

async function readText(source: Source): Promise<string> {
  await refuseBinary(source);
  const pieces: Bytes[] = [];
  const checkLines = lineLimits(
    source,
    isJson(decodeText(await source.read(0, SNIFFED_BYTES))) ? Infinity : LONGEST_CARD,
  );
  for (let offset = 0, length = -1; length !== 0;) {
    const piece = newBytes(2 ** 18);
    length = await source.fill(piece, piece.length, offset);
    checkLines(piece.subarray(0, length));
    pieces.push(piece.subarray(0, length));
    offset += length;
    if (offset > MAX_TEXT_BYTES) {
      throw new UspError(`a text input may hold at most ${formatBytes(MAX_TEXT_BYTES)}`, {
        where: source.name,
        hint: 'Check the name. Only a table may be larger.',
      });
    }
  }
  source.text = decodeText(joinBytes(pieces));
  return source.text;
}

export async function readDeck(source: Source): Promise<Deck> {
  return new Deck(source.name, await readText(source));
}

const FLUSH_CHARACTERS = 2 ** 16;

/** Gathers lines of text into large writes. Call `drain` now and then, and `flush` at the end. */
export class TextOutput {
  #text: string = '';

  constructor(private readonly sink: Sink) {}

  add(text: string): void {
    this.#text += text;
  }

  async drain(): Promise<void> {
    if (this.#text.length >= FLUSH_CHARACTERS) await this.flush();
  }

  async flush(): Promise<void> {
    const bytes = utf8Bytes(this.#text);
    this.#text = '';
    await this.sink.write(bytes);
  }
}

/** A line this long is no card and no row of a table. */
const LONGEST_LINE = 2 ** 20;

/** Lines that are soon done with die young, and never swell the heap. */
const YIELDED_BYTES = 2 ** 15;

function linesOf(text: string): string[] {
  const lines = plainBlanks(text).split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** A text's lines, some hundreds at a time and without their ends, in memory that does not grow with it. */
export async function* textLines(source: Source): AsyncGenerator<string[]> {
  await refuseBinary(source);
  const head = await source.read(0, SNIFFED_BYTES);
  // UTF-16 cannot be cut at a byte, and comes only from editors, whose files are small.
  if (head.includes(0)) return yield linesOf(await readText(source));
  const piece = newBytes(LONGEST_LINE);
  for (let offset = 0, held = 0, more = true; more;) {
    const length = await source.fill(piece.subarray(held), piece.length - held, offset);
    offset += length;
    held += length;
    more = held === piece.length;
    // A carriage return at the very end may have its line feed in the next piece.
    const end = more ? Math.max(piece.lastIndexOf(LINE_FEED), piece.lastIndexOf(RETURN, held - 2)) + 1 : held;
    if (end === 0 && more) throw tooLong(source, LONGEST_LINE);
    for (let from = 0, to = 0; from < end; from = to) {
      // The first lines come all together, since a table's layout is judged by them.
      to = offset === held ? end : piece.subarray(0, end).indexOf(LINE_FEED, from + YIELDED_BYTES) + 1 || end;
      yield linesOf(decodeText(piece.subarray(from, to)));
    }
    piece.copyWithin(0, end, held);
    held -= end;
  }
}
