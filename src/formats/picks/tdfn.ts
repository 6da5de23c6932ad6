// A VDS3D deck: perhaps a 1MC3D card, then functions that each run from a 0TDFN card to a 9TDFN card.
import type { Deck, Span } from '../../core/deck';
import { UspError } from '../../core/errors';
import type { Messages } from '../../core/host';
import {
  PICKS_FAMILY,
  type GridCard,
  type PickHeader,
  type PickParser,
  type Picks,
  type PickWriter,
  type VelocityFunction,
} from '../../core/picks';
import { inGroups } from '../../core/text';
import { Fitting } from './fitting';
import { MOST_SECONDS } from './read';
import {
  GRID_FIELDS,
  inColumns,
  inWords,
  PAIRS,
  pairsInColumns,
  readGridCard,
  readPairs,
  splitTouching,
  TDFN_TAG,
  tdfnCards,
  textAfter,
  type TdfnCard,
} from './tdfn-cards';
import { numberIn } from './values';

const LOCATION: readonly Span[] = [
  { from: 6, to: 10 },
  { from: 11, to: 15 },
];

/** Whatever follows the LI and DI, such as coordinates, is not used. A faulty index is NaN. */
function startFunction(deck: Deck, tagged: TdfnCard): VelocityFunction {
  if (tagged.wrapped) deck.fault(tagged.wrapped, 'these numbers have no TDFN tag');
  const columns = /^\d{1,2}(\s|$)/.test(textAfter(tagged, LOCATION[1])) ? undefined : inColumns(tagged, LOCATION);
  const words = inWords(tagged);
  const cells = columns?.every(({ text }) => text !== '')
    ? columns
    : words.length === 1
      ? splitTouching(words[0], () => 5)
      : words;
  if (cells.length < 2 || !cells[0].text || !cells[1].text)
    deck.fault(tagged.card, 'a 0TDFN card needs the LI in columns 6–10 and the DI in 11–15');
  const [li, di] = ['LI', 'DI'].map((name, i) => (cells[i] && numberIn(deck, cells[i], name, true)) ?? NaN);
  return { li, di, times: [], velocities: [] };
}

/** Inside a function any digit but 9 may number a card, so only its shape shows that a 0TDFN card starts the next. */
function isLocation(tagged: TdfnCard): boolean {
  return tagged.tag === '0TDFN' && !pairsInColumns(tagged) && inWords(tagged).length <= 2;
}

function parseTdfn(deck: Deck): Picks {
  const { cards, gamma } = tdfnCards(deck);
  const picks: Picks = { functions: [], twoDimensional: false, gamma };
  let open: { picked: VelocityFunction; last: TdfnCard } | undefined;
  const unfinished = ({ card }: TdfnCard): void =>
    deck.fault(card, 'the function stops here without a 9TDFN card; if nothing is missing, number this card 9');

  for (const tagged of cards) {
    if (tagged.tag === '1MC3D') {
      const grid = readGridCard(deck, tagged);
      picks.grid ??= grid;
      if (JSON.stringify(picks.grid) !== JSON.stringify(grid))
        deck.fault(tagged.card, 'this 1MC3D card differs from the first; keep one');
    } else if (open ? isLocation(tagged) : tagged.tag === '0TDFN') {
      if (open) unfinished(open.last);
      open = { picked: startFunction(deck, tagged), last: tagged };
    } else {
      if (!open) deck.fault(tagged.card, 'a function must start with a 0TDFN card that gives its LI and DI');
      const picked: VelocityFunction = open?.picked ?? { li: NaN, di: NaN, times: [], velocities: [] };
      readPairs(deck, tagged, picked);
      open = tagged.tag === '9TDFN' ? undefined : { picked, last: tagged };
      if (open) continue;
      if (picked.times.length > 0) picks.functions.push(picked);
      else if (inWords(tagged).every(({ value }) => value === 0)) deck.fault(tagged.card, 'the function has no picks');
    }
  }
  if (open) unfinished(open.last);
  // The cards are in milliseconds, so only fractions of a few units suggest anything else.
  const early = picks.functions.every(({ times }) => times.every((time) => time <= MOST_SECONDS));
  if (early && picks.functions.some(({ times }) => !times.every(Number.isInteger))) picks.timeUnit = 'unknown';
  return picks;
}

function gridCard(grid: GridCard, where: string): string {
  let card = '1MC3D';
  for (const { key, from, to, name } of GRID_FIELDS) {
    const text = String(grid[key] ?? 0);
    const width = to - from + 1;
    if (text.length > width) {
      throw new UspError(`a 1MC3D card cannot hold ${name} ${text} in its ${width} columns`, {
        where,
        hint: 'Shorten it in the input, or make it 0 and give it to vi3d as a flag.',
      });
    }
    card = card.padEnd(from - 1) + text.padStart(width);
  }
  return `${card}\n`;
}

function writeTdfn(header: PickHeader, messages: Messages): PickWriter {
  const fitting = new Fitting({ tag: 'TDFN', index: 5, time: 4, velocity: 5, whole: true }, header, messages);
  return {
    start: (header.gamma ? 'G\n' : '') + (header.grid ? gridCard(header.grid, header.name) : ''),
    add(picked) {
      const place = fitting.indexes(picked).map((index) => index.padStart(5));
      const slots = fitting.pairs(picked).map(([time, velocity]) => time.padStart(4) + velocity.padStart(5));
      // Only the last card may be number 9.
      const cards = inGroups(slots, PAIRS).map(
        (group, n, all) =>
          `${n === all.length - 1 ? 9 : (n % 8) + 1}TDFN${group.join('')}${'   0    0'.repeat(PAIRS - group.length)}\n`,
      );
      return `0TDFN${place.join('')}\n${cards.join('')}`;
    },
    end: () => fitting.end(),
  };
}

export const tdfnParser: PickParser = {
  name: 'tdfn',
  describe: 'VDS3D cards (1MC3D and TDFN)',
  family: PICKS_FAMILY,
  aliases: ['vds3d'],
  extensions: ['.tdfn', '.vds3d'],
  states: ['gamma', 'grid'],
  detect: (deck) => (deck.lines.some(({ text }) => TDFN_TAG.test(text)) ? 1 : 0),
  parse: parseTdfn,
  createWriter: writeTdfn,
};
