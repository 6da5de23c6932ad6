import type { CardParser } from '../../../core/deck';
import type { Messages } from '../../../core/host';
import type { Registry } from '../../../core/registry';
import type { Knot } from '../../../geophysics/marine/cable';
import { parseChannelSets, type CardSet } from './channel-sets';
import { parseFieldHistory, parseMoves, parseWaterDepths, type MoveCard } from './line-cards';
import { detectTag } from './tagged';

/** What each kind of card gives. */
export interface MarineCards {
  dstn: CardSet[];
  cabl: CardSet[];
  watr: Knot[];
  moov: MoveCard[];
  fldh: string[];
}

export const MARINE_PARSERS: { [Name in keyof MarineCards]: CardParser<MarineCards[Name], Messages> } = {
  dstn: {
    name: 'dstn',
    describe: 'DSTN cards: distances by trace',
    family: 'distances',
    detect: (deck) => detectTag(deck, 'DSTN'),
    parse: (deck, messages) => parseChannelSets(deck, 'DSTN', messages),
  },
  cabl: {
    name: 'cabl',
    describe: 'CABL cards: cable depths by trace',
    family: 'cable depths',
    detect: (deck) => detectTag(deck, 'CABL'),
    parse: (deck, messages) => parseChannelSets(deck, 'CABL', messages),
  },
  watr: {
    name: 'watr',
    describe: 'WATR cards: water depths by source point',
    family: 'water depths',
    detect: (deck) => detectTag(deck, 'WATR'),
    parse: parseWaterDepths,
  },
  moov: {
    name: 'moov',
    describe: 'MOOV cards: the records to keep, their moveups and source depths',
    family: 'moveups',
    detect: (deck) => detectTag(deck, 'MOOV'),
    parse: parseMoves,
  },
  fldh: {
    name: 'fldh',
    describe: 'Field history lines',
    family: 'field history',
    // Any text will do, so any other parser of the family wins.
    detect: () => 0.01,
    parse: parseFieldHistory,
  },
};

export default function marineCards(registry: Registry): void {
  for (const parser of Object.values(MARINE_PARSERS)) registry.add('parser', parser);
}
