// Reads the card files that the flags name.
import type { Context } from '../../core/context';
import { Deck } from '../../core/deck';
import { dropFloatNoise } from '../../core/numbers';
import { checkEnds } from '../../formats/cards/marine/channel-sets';
import type { MoveCard } from '../../formats/cards/marine/line-cards';
import type { MarineCards } from '../../formats/cards/marine/plugin';
import { moveFor, type Drop, type Track } from '../../geophysics/marine/track';
import { endsOf, type LineInputs, type Maip2Parameters } from './settings';

type Kind = keyof MarineCards;

export class CardFiles {
  readonly cards: Partial<MarineCards> = {};
  readonly decks: Partial<Record<Kind, Deck>> = {};

  /** Faults stay in the decks until `check`, so that one run lists those of all the files. */
  static async read(inputs: LineInputs, given: Maip2Parameters, context: Context): Promise<CardFiles> {
    const unlessTyped = (key: 'distanceCards' | 'cableCards', typed: unknown, flags: string): string | undefined => {
      if (!typed || given[key] === undefined) return given[key];
      context.warn(`${given[key]} is ignored, as ${flags} is given`);
      context.resolve({ [key]: undefined });
      return undefined;
    };
    const paths: Record<Kind, string | undefined> = {
      dstn: unlessTyped(
        'distanceCards',
        endsOf(given.firstDistance, given.lastDistance),
        '@{firstDistance} or @{lastDistance}',
      ),
      cabl: unlessTyped(
        'cableCards',
        endsOf(given.firstCableDepth, given.lastCableDepth),
        '@{firstCableDepth} or @{lastCableDepth}',
      ),
      watr: given.waterCards,
      moov: given.moveupCards,
      fldh: given.fieldHistory,
    };
    const files = new CardFiles();
    for (const [kind, path] of Object.entries(paths) as [Kind, string | undefined][]) {
      if (path === undefined) continue;
      const deck = await inputs.deck(path);
      files.decks[kind] = deck;
      Object.assign(files.cards, { [kind]: context.registry.parserLike(kind, deck).parse(deck, context) });
    }
    return files;
  }

  /** Whether the geometry depends on the input's record numbers. */
  get numbered(): boolean {
    const { dstn = [], cabl = [], moov } = this.cards;
    return moov !== undefined || cabl.length > 1 || dstn.some(({ record }) => record < Infinity);
  }

  /** A file with a faulty card is ignored, since that card may be the one that gives the end. */
  checkEnds(channels: number, ragged: boolean): void {
    for (const kind of ['dstn', 'cabl'] as const) {
      const deck = this.decks[kind];
      const sets = this.cards[kind];
      if (deck && sets && !deck.faulty) checkEnds(deck, sets, channels, ragged);
    }
  }

  check(): void {
    Deck.checkAll(Object.values(this.decks));
  }
}

// Tells the user what the MOOV cards did.

export const recordsOf = ({ firstRecord, lastRecord, count }: Drop): string =>
  count === 1 ? `record ${firstRecord}` : `records ${firstRecord} to ${lastRecord}`;

export function reportTrack(
  track: Track,
  moves: readonly MoveCard[],
  file: string,
  indexing: boolean,
  context: Context,
): void {
  const note = (text: string): void => context.note(text);
  const warn = (text: string): void => context.warn(text);
  const used = moves.filter((move) => track.reached.has(move));
  const unused = moves.filter((move) => !track.reached.has(move));
  unused.map(({ card }) => `${file}:${card.line}: the card covers no record of the input`).forEach(warn);
  const shallow = used.find(({ sourceDepth }) => sourceDepth === undefined);
  if (shallow && used.some(({ sourceDepth }) => sourceDepth !== undefined))
    warn(
      `${file}:${shallow.card.line}: other cards give a source depth and this one does not, so its statics have none`,
    );
  context.report.results.dropped = track.drops.map(({ firstRecord, lastRecord, count }) => ({
    firstRecord,
    lastRecord,
    count,
  }));
  if (!indexing) {
    if (used.some(({ sourceId, moveup }) => sourceId !== undefined || moveup !== undefined))
      note(`with @{keepIndexes} the source IDs and moveups in ${file} have no effect`);
    return;
  }

  context.report.results.jumps = track.jumps;
  const late = used.filter((move) => move.sourceId !== undefined && track.reached.get(move) !== move.firstRecord);
  late
    .map(
      (move) =>
        `${file}:${move.card.line}: the card's records do not start with ${move.firstRecord} in the input, so source ID ${move.sourceId} goes to record ${track.reached.get(move)}`,
    )
    .forEach(warn);
  // A source ID on the card after a drop puts the boat where it belongs.
  const corrected = (after: number): boolean => {
    const { record } = track.shot(after);
    const move = moveFor(moves, record);
    return move !== undefined && track.reached.get(move) === record && move.sourceId !== undefined;
  };
  const midLine = track.drops.filter(({ after }) => after > 0 && after < track.keptOf(0) && !corrected(after));
  midLine
    .map(
      (drop) =>
        `${recordsOf(drop)} dropped in mid-line: that does not move the boat, so a misfire needs a double moveup on the next record`,
    )
    .forEach(note);
  track.jumps
    .map(
      ({ record, sourceId, length, moveup }) =>
        `source ID ${sourceId} makes record ${record} jump by ${length}: it moves up ${dropFloatNoise(moveup + length)} instead of ${moveup}`,
    )
    .forEach(note);
}
