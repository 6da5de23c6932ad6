// Picks from a source.
import type { VelocityKind } from '../core/axis';
import type { Context } from '../core/context';
import type { Values } from '../core/parameters';
import type { NamedPicks, PickParser } from '../core/picks';
import { pickParserFor, readPicks, type PICK_PARAMETERS } from '../formats/picks/read';
import type { Source } from './source';
import { readDeck } from './text';

/** Reads picks with the given parser, else the one that is surest of them. */
export async function readPickSource(
  source: Source,
  given: Partial<Values<typeof PICK_PARAMETERS>>,
  context: Context,
  known: Partial<VelocityKind> & { parser?: PickParser } = {},
): Promise<NamedPicks & { parser: PickParser }> {
  const deck = await readDeck(source);
  const parser = known.parser ?? pickParserFor(deck, context.registry);
  return { name: source.name, picks: readPicks(deck, given, context, { ...known, parser }), parser };
}
