// Western Geophysical's cards: SPNT gives a function's place, and each VELF five pairs of time and velocity.
import type { Card, Deck } from '../../core/deck';
import type { Messages } from '../../core/host';
import { parseNumber } from '../../core/numbers';
import {
  PICKS_FAMILY,
  type PickHeader,
  type PickParser,
  type Picks,
  type PickSettings,
  type PickWriter,
  type VelocityFunction,
} from '../../core/picks';
import { inGroups } from '../../core/text';
import { tokensOf, type CardCell } from '../cards/columns';
import { Fitting } from './fitting';
import { LineNames } from './places';
import { addPairs, numberIn } from './values';

const TAG = /^(SPNT|VELF)(?![a-z])/i;
const PAIRS = 5;
const PAIRS_START = 21;
const WIDTH = 5;
const PLACE_WIDTH = 10;

function fieldOf(card: Card, from: number, width: number): CardCell {
  const slice = card.text.slice(from - 1, from - 1 + width);
  const text = slice.trim();
  const start = from + Math.max(0, slice.indexOf(text));
  return { card, from: start, to: text ? start + text.length - 1 : from + width - 1, text, value: parseNumber(text) };
}

/** CDP, shot point, x, y and line. */
const placeFields = (card: Card): CardCell[] => [6, 16, 26, 36, 46].map((from) => fieldOf(card, from, PLACE_WIDTH));

/** Values that touch can only be cut by column, so one that ends short of its field means that the card has shifted. */
function pairFields(deck: Deck, card: Card): CardCell[] {
  const fields = Array.from({ length: 2 * PAIRS }, (_, field) => fieldOf(card, PAIRS_START + WIDTH * field, WIDTH));
  const stray =
    tokensOf(card, 16).find(({ from }) => from < PAIRS_START) ??
    fields.find(({ text, to }) => text !== '' && (to % WIDTH !== 0 || text.includes(' '))) ??
    (/^\d/.test(card.text.slice(70)) ? { from: 71, to: card.text.length } : undefined);
  if (stray) {
    deck.fault(card, 'times and velocities must end in columns 25, 30 … 70', stray);
    return [];
  }
  const end = fields.findIndex(({ value }, field) => field % 2 === 1 && value === 0);
  if (end < 0) return fields;
  const late = fields.find(({ value }, field) => field > end && field % 2 === 1 && value);
  if (late) deck.fault(card, 'a velocity of 0 has ended this card, yet a pick follows', late);
  return fields.slice(0, end - 1);
}

interface Started {
  card: Card;
  line: string;
  picked: VelocityFunction;
}

function readCards(deck: Deck): Started[] {
  const started: Started[] = [];
  for (const card of deck.cards) {
    const tag = TAG.exec(card.text)?.[1].toUpperCase();
    if (!tag) {
      if (started.length > 0 && !/^\s*(END|EOF)$|^LINE\b/i.test(card.text))
        deck.fault(card, 'this is not an SPNT or VELF card; start a comment with #');
      continue;
    }
    const [cdpField, , x, y, line] = placeFields(card);
    const cdp = numberIn(deck, cdpField, 'CDP', true);
    const last = started.at(-1);
    if (tag === 'SPNT' || !last || (cdp !== undefined && cdp !== last.picked.di)) {
      if (cdpField.text === '') deck.fault(card, 'the CDP is missing from columns 6–15', cdpField);
      const picked: VelocityFunction = { li: 1, di: cdp ?? NaN, times: [], velocities: [] };
      if (tag === 'SPNT' && (x.text || y.text))
        Object.assign(picked, { x: numberIn(deck, x, 'x'), y: numberIn(deck, y, 'y') });
      started.push({ card, line: tag === 'SPNT' ? line.text : (last?.line ?? ''), picked });
    }
    if (tag === 'VELF') addPairs(deck, pairFields(deck, card), started[started.length - 1].picked);
  }
  for (const { card, picked } of deck.faulty ? [] : started)
    if (picked.times.length === 0) deck.fault(card, 'the function has no picks');
  return started;
}

function parseVelf(deck: Deck, settings: PickSettings): Picks {
  const started = readCards(deck);
  const numbered = started.every(({ line }) => /^-?\d{1,9}$/.test(line)) && started.some(({ line }) => Number(line));
  if (numbered && settings.lineName === undefined) {
    const functions = started.map(({ line, picked }) => ({ ...picked, li: Number(line) }));
    return { functions, twoDimensional: false, gamma: false };
  }
  const names = new LineNames(settings);
  const functions = started.flatMap(({ line, picked }) => {
    const li = names.numberOf(line);
    return li === undefined ? [] : [{ ...picked, li }];
  });
  return { functions, twoDimensional: names.finish(deck), gamma: false };
}

function writeVelf(header: PickHeader, messages: Messages): PickWriter {
  const columns = { tag: 'VELF', index: PLACE_WIDTH, time: WIDTH, velocity: WIDTH, whole: true };
  const fitting = new Fitting(columns, header, messages);
  const byCdp = header.twoDimensional;
  return {
    add(picked) {
      const [li, di] = fitting.indexes(picked);
      const place = [di, '', ...(header.located ? fitting.coordinates(picked) : ['', '']), byCdp ? '' : li];
      const cards = inGroups(fitting.pairs(picked), PAIRS).map((pairs, n) => {
        const values = pairs.flat().map((value) => value.padStart(WIDTH));
        return `VELF ${(n === 0 ? di : '').padStart(PLACE_WIDTH)}     ${values.join('')}\n`;
      });
      return `SPNT ${place
        .map((text) => text.padStart(PLACE_WIDTH))
        .join('')
        .trimEnd()}\n${cards.join('')}`;
    },
    end: () => fitting.end(),
  };
}

export const velfParser: PickParser = {
  name: 'velf',
  describe: 'Western cards (SPNT and VELF)',
  family: PICKS_FAMILY,
  aliases: ['western'],
  extensions: ['.velf'],
  takesLineName: true,
  holdsCoordinates: true,
  detect: (deck) => (deck.lines.some(({ text }) => /^VELF[\s\d]+\d/i.test(text)) ? 0.9 : 0),
  parse: parseVelf,
  createWriter: writeVelf,
};
