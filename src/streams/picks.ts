// Picks from a source. A large table is read as it comes, and anything else as a whole.
import type { Context } from '../core/context';
import { Deck } from '../core/deck';
import { MAX_TEXT_BYTES } from '../core/limits';
import { formatBytes } from '../core/numbers';
import { PICKS_FAMILY, type LineParser, type NamedPicks, type PickParser } from '../core/picks';
import { decodeText } from '../core/text-encoding';
import {
  finishPicks,
  pickParserFor,
  pickSettings,
  readPicks,
  type PickParameters,
  type PickReading,
} from '../formats/picks/read';
import type { Source } from './source';
import { isTextSource, readDeck, textLines } from './text';

/** By this much of its start a larger file's format, columns and decimal marks are judged. */
const HEAD_BYTES = 2 ** 19;

/** The text streams, but the picks that it holds are kept. */
const MAX_TABLE_BYTES = 8 * MAX_TEXT_BYTES;

/** The whole lines at the start of a large text. */
async function headOf(source: Source): Promise<Deck | undefined> {
  const bytes = await source.read(0, HEAD_BYTES + 1);
  if (bytes.length <= HEAD_BYTES || !(await isTextSource(source))) return undefined;
  const text = decodeText(bytes.subarray(0, Math.max(bytes.lastIndexOf(10), bytes.lastIndexOf(13)) + 1));
  return new Deck(source.name, text);
}

async function feed(source: Source, head: Deck, parser: LineParser, context: Context): Promise<void> {
  const progress = context.progress('reading', await source.size());
  let bytes = 0;
  for await (const lines of textLines(source)) {
    parser.add(lines);
    for (const line of lines) bytes += line.length + 1;
    if (bytes > MAX_TABLE_BYTES)
      head.fail(
        `a table of picks may hold at most ${formatBytes(MAX_TABLE_BYTES)}`,
        'Split it, or keep so many values as traces.',
      );
    progress(bytes);
  }
}

/** An old script's format may be out of date, and one format read as another gives only puzzling faults. */
function checkFormat(deck: Deck, { parser, format }: SourceReading, context: Context): void {
  const surest = parser && context.registry.surestParser(PICKS_FAMILY, deck);
  if (surest && !(parser.detect(deck) > 0))
    deck.fail(
      `it holds ${surest.describe}, not ${format ?? parser.name}`,
      `Give @{from} ${surest.name}, or leave @{from} out.`,
    );
}

interface SourceReading extends PickReading {
  /** The name by which the user chose the parser. */
  format?: string;
}

export async function readPickSource(
  source: Source,
  given: PickParameters,
  context: Context,
  reading: SourceReading = {},
): Promise<NamedPicks & { parser: PickParser }> {
  const { name } = source;
  const head = await headOf(source);
  const likely =
    head && (reading.parser ?? (context.registry.surestParser(PICKS_FAMILY, head) as PickParser | undefined));
  if (head && likely?.start && likely.detect(head) > 0) {
    const settings = pickSettings(likely, given, reading, context);
    const lines = likely.start(head, settings);
    await feed(source, head, lines, context);
    const picks = finishPicks(head, lines.end(), settings, { ...given, ...reading, parser: likely }, context);
    return { name, picks, parser: likely };
  }
  const deck = await readDeck(source);
  checkFormat(deck, reading, context);
  const parser = reading.parser ?? pickParserFor(deck, context.registry);
  return { name, picks: readPicks(deck, given, context, { ...reading, parser }), parser };
}
