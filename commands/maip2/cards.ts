// Reads the card files that the flags name.
import { Deck } from '../../src/cards/deck';
import { checkEnds } from '../../src/cards/marine/channel-sets';
import type { MarineCards } from '../../src/cards/marine/parsers';
import type { Run } from '../../src/command/run';
import type { Maip2Parameters } from './options';
import { endsOf } from './settings';

type Kind = keyof MarineCards;

export class CardFiles {
  readonly cards: Partial<MarineCards> = {};
  readonly decks: Partial<Record<Kind, Deck>> = {};

  /** Faults stay in the decks until `check`, so that one run lists those of all the files. */
  static async read(given: Maip2Parameters, run: Run): Promise<CardFiles> {
    const unlessTyped = (key: 'distanceCards' | 'cableCards', typed: unknown, flags: string): string | undefined => {
      if (!typed || given[key] === undefined) return given[key];
      run.warn(`${given[key]} is ignored, as ${flags} is given`);
      run.resolve({ [key]: undefined });
      return undefined;
    };
    const paths: Record<Kind, string | undefined> = {
      dstn: unlessTyped('distanceCards', endsOf(given.firstDistance, given.lastDistance), '-dist1 or -dist2'),
      cabl: unlessTyped('cableCards', endsOf(given.firstCableDepth, given.lastCableDepth), '-cdep1 or -cdep2'),
      watr: given.waterCards,
      moov: given.moveupCards,
      fldh: given.fieldHistory,
    };
    const files = new CardFiles();
    for (const [kind, path] of Object.entries(paths) as [Kind, string | undefined][]) {
      if (path === undefined) continue;
      const deck = (files.decks[kind] = await run.openDeck(path));
      // A plugin's parser of the same family takes a file that it is surer of.
      const own = run.registry.get('parser', kind);
      const rivals = run.registry.all('parser').filter((other) => other.family === own.family && other !== own);
      const parser = rivals.reduce((best, other) => (other.detect(deck) > best.detect(deck) ? other : best), own);
      Object.assign(files.cards, { [kind]: parser.parse(deck, run) });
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
      const [deck, sets] = [this.decks[kind], this.cards[kind]];
      if (deck && sets && !deck.faulty) checkEnds(deck, sets, channels, ragged);
    }
  }

  check(): void {
    Deck.checkAll(Object.values(this.decks));
  }
}
