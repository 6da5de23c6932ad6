// The cards that describe the line as a whole: WATR, MOOV and the field history.
import type { Card, Deck } from '../../../core/deck';
import type { Messages } from '../../../core/host';
import type { Knot } from '../../../geophysics/marine/cable';
import { plainAscii } from '../../../geophysics/marine/header-text';
import type { Move } from '../../../geophysics/marine/track';
import type { CardFormat, Cell } from '../columns';
import { checkLength, readFields, splitTail, taggedCards, type TaggedCard } from './tagged';

// WATR cards: (source point, water depth) pairs in any order.

const WATR_FORMAT: CardFormat = {
  fields: [6, 21, 36, 51].flatMap((from) => [
    { name: 'source point', from, to: from + 4 },
    { name: 'water depth', from: from + 5, to: from + 14 },
  ]),
  plausible: (cells) => [0, 2, 4, 6].every((i) => (cells[i].text === '') === (cells[i + 1].text === '')),
};

export function parseWaterDepths(deck: Deck, messages: Messages): Knot[] {
  const listed = new Map<number, Knot & { line: number }>();
  const cards = taggedCards(deck, 'WATR', messages);
  for (const tagged of cards) {
    const { card } = tagged;
    const cells = readFields(deck, tagged, splitTail(tagged).body, WATR_FORMAT)?.cells ?? [];
    for (let i = 0; i < cells.length; i += 2) {
      const point = cells[i];
      const depth = cells[i + 1];
      const at = point.value ?? 0;
      const { value } = depth;
      if (at <= 0) continue;
      const earlier = listed.get(at);
      if (value === undefined) deck.fault(card, `source point ${at} has no water depth`, point);
      else if (earlier && earlier.value !== value)
        deck.fault(card, `source point ${at} already has depth ${earlier.value}, on line ${earlier.line}`, point);
      else if (checkLength(deck, card, depth, 'water depth')) listed.set(at, { at, value, line: card.line });
    }
  }
  if (listed.size === 0 && !deck.faulty) deck.fault(cards[0].card, 'no card gives a depth for a source point above 0');
  return [...listed.values()].sort((a, b) => a.at - b.at);
}

// MOOV cards: a range of records with its source ID, moveup and source depth.

export interface MoveCard extends Move {
  card: Card;
  firstCell: Cell;
  idCell: Cell;
}

const MOOV_FORMAT: CardFormat = {
  fields: [
    { name: 'first record', from: 6, to: 10, whole: true },
    { name: 'last record', from: 11, to: 15, whole: true },
    { name: 'source ID', from: 16, to: 20, whole: true },
    { name: 'moveup', from: 21, to: 30 },
    { name: 'source depth', from: 31, to: 40 },
  ],
  plausible: ([first, last]) => first.text !== '' && last.text !== '',
};

function parseCard(deck: Deck, tagged: TaggedCard, doubt: (card: Card) => void): MoveCard[] {
  const { card } = tagged;
  const reading = readFields(deck, tagged, splitTail(tagged).body, MOOV_FORMAT);
  if (!reading) return [];
  const [first, last, id, moveup, depth] = reading.cells;
  if (reading.inOrder && id.value && depth.text === '') doubt(card);
  if ((id.value ?? 0) < 0) deck.fault(card, `source ID ${id.text} is negative`, id);
  checkLength(deck, card, moveup, 'moveup');
  checkLength(deck, card, depth, 'source depth');
  if (first.value === undefined) deck.fault(card, 'the first record number is missing', first);
  else if (last.value === undefined)
    deck.fault(card, 'the last record number is missing; for one record, repeat it', last);
  else if (last.value < first.value)
    deck.fault(card, `last record ${last.text} is before first record ${first.text}`, last);
  else {
    const values = { sourceId: id.value || undefined, moveup: moveup.value, sourceDepth: depth.value };
    return [{ firstRecord: first.value, lastRecord: last.value, ...values, card, firstCell: first, idCell: id }];
  }
  return [];
}

export function parseMoves(deck: Deck, messages: Messages): MoveCard[] {
  const doubtful: Card[] = [];
  const moves = taggedCards(deck, 'MOOV', messages)
    .flatMap((tagged) => parseCard(deck, tagged, (card) => doubtful.push(card)))
    .sort((a, b) => a.firstRecord - b.firstRecord);
  let furthest: MoveCard | undefined;
  for (const move of moves) {
    if (furthest && move.firstRecord <= furthest.lastRecord)
      deck.fault(
        move.card,
        `record ${move.firstRecord} is also on the card on line ${furthest.card.line}`,
        move.firstCell,
      );
    if (!furthest || move.lastRecord > furthest.lastRecord) furthest = move;
  }
  if (doubtful.length > 0) {
    messages.warn(
      `${deck.name}:${doubtful[0].line}: the values are not in their columns, so a blank field cannot be seen and the third is taken as the source ID; ` +
        'write 0 for no ID, or use commas (1MOOV,6,6,,50)',
    );
  }
  return moves;
}

// Field history: free text, in which blank lines and comment marks count too.

const WIDTH = 35;
/** What a history entry holds after its `FLDH `. */
const MOST = 75;

export function parseFieldHistory(deck: Deck, messages: Messages): string[] {
  const remarks = new Set<string>();
  const remark = (line: number, text: string): void => {
    if (!remarks.has(text)) messages.warn(`${deck.name}:${line}: ${text}`);
    remarks.add(text);
  };
  // Blank lines at the end are an editor's, not the user's.
  const lines = deck.lines.slice(0, deck.lines.findLastIndex(({ text }) => text !== '') + 1);
  if (lines.length === 0) messages.warn(`${deck.name} is empty, so the output has no field history`);
  return lines.map((card) => {
    const unnumbered = /^.{40} {32}\S+$/.test(card.text) ? card.text.slice(0, 40).trimEnd() : card.text;
    const typed = unnumbered.replace(/^\dFLDH/i, '');
    if (typed !== unnumbered) remark(card.line, 'field history needs no 1FLDH tag, so the tag is left out');
    const text = plainAscii(typed);
    if (text !== typed) remark(card.line, 'field history holds only ASCII, so other characters are respelled');
    if (text.length > MOST)
      deck.fault(card, `a field history line holds ${WIDTH} characters, and this has ${text.length}; split it`, {
        from: WIDTH + 1,
        to: card.text.length,
      });
    else if (text.length > WIDTH)
      remark(
        card.line,
        `field history lines of more than ${WIDTH} characters are kept whole, but old plot labels cut them`,
      );
    return text;
  });
}
