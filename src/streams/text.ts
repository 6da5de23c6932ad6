// Text from a source, and to a sink.
import { joinBytes, newBytes, utf8Bytes } from '../core/bytes';
import { Deck } from '../core/deck';
import { UspError } from '../core/errors';
import { MAX_TEXT_BYTES } from '../core/limits';
import { formatBytes } from '../core/numbers';
import type { Bytes } from '../core/platform';
import { decodeText, looksLikeText } from '../core/text-encoding';
import type { Sink } from './sink';
import type { Source } from './source';

/** Long enough to reach past a SEG-Y text header. */
const SNIFFED_BYTES = 8192;

export async function isTextSource(source: Source): Promise<boolean> {
  return looksLikeText(await source.read(0, SNIFFED_BYTES));
}

async function readText(source: Source): Promise<string> {
  if ((await source.read(0, 1)).length > 0 && !(await isTextSource(source))) {
    throw new UspError('it is not a text file', {
      where: source.name,
      hint: 'Check the name; save cards and tables as plain text.',
    });
  }
  const pieces: Bytes[] = [];
  for (let offset = 0, length = -1; length !== 0;) {
    const piece = newBytes(2 ** 18);
    length = await source.fill(piece, piece.length, offset);

    pieces.push(piece.subarray(0, length));
    offset += length;
    if (offset > MAX_TEXT_BYTES) {
      throw new UspError(`a text input may hold at most ${formatBytes(MAX_TEXT_BYTES)}`, {
        where: source.name,
        hint: 'Check the name.',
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
