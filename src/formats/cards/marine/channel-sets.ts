// DSTN and CABL cards: sets of (trace number, value) pairs, each set with a record number.
import type { Card, Deck } from '../../../core/deck';
import type { Messages } from '../../../core/host';
import { parseNumber } from '../../../core/numbers';
import type { ChannelSet } from '../../../geophysics/marine/cable';
import { tokensOf, type CardFormat, type Cell } from '../columns';
import { checkLength, readFields, splitTail, taggedCards, type TaggedCard } from './tagged';

interface Pair {
  at: number;
  value: number;
  card: Card;
  cell: Cell;
}

export interface CardSet extends ChannelSet {
  knots: Pair[];
  /** The card that gives the record number, else the set's first; and where on it that number belongs. */
  card: Card;
  recordCell: Cell;
}

interface Parsed extends TaggedCard {
  pairs: Pair[];
  recordCell: Cell;
}

const formatOf = (quantity: string): CardFormat => ({
  fields: [
    ...[7, 22, 37, 52].flatMap((from) => [
      { name: 'trace number', from, to: from + 3, whole: true },
      { name: quantity, from: from + 4, to: from + 13 },
    ]),
    { name: 'record number', from: 76, to: 80, whole: true },
  ],
  plausible: (cells) => [0, 2, 4, 6].every((i) => cells[i].text !== '' || !cells[i + 1].value),
});

/** Columns 76–80, if the card reaches them; a job number comes before and a sequence number may follow. */
function recordInTail(deck: Deck, { card, shift }: TaggedCard, tail: string): Cell | undefined {
  const text = tail.slice(7, 12).trim();
  const cell = { from: shift + 76, to: shift + 80, text, value: parseNumber(text) };
  // Digits that run over an edge of the field would be read as a shorter number.
  const astray = /^.{6}\d{2,5}( |$)|^.{11}\d{2,3}$/.test(tail);
  if (astray) deck.fault(card, 'the record number is not inside columns 76-80', cell);
  else if (text === '' || Number.isInteger(cell.value)) return cell;
  else deck.fault(card, `record number "${text}" is not a whole number`, cell);
  return undefined;
}

/** Among separated values, a job number can be told only by its letters. */
function withoutJob(body: Card, start: number): Card {
  const tokens = tokensOf(body, start);
  const job = tokens.find(({ text }, i) => i >= 2 && i % 2 === 0 && i >= tokens.length - 2 && /^[a-z]\w+$/i.test(text));
  if (!job) return body;
  return { ...body, text: (body.text.slice(0, job.from - 1).padEnd(job.to) + body.text.slice(job.to)).trimEnd() };
}

function parseCard(deck: Deck, tagged: TaggedCard, quantity: string): Parsed | undefined {
  const { card } = tagged;
  const { body, tail } = splitTail(tagged);
  const reading = readFields(deck, tagged, withoutJob(body, tagged.start), formatOf(quantity));
  let recordCell = recordInTail(deck, tagged, tail);
  if (!reading || !recordCell) return undefined;
  const cells = [...reading.cells];
  // Among separated values, one that is left over after the pairs is the record number.
  const last = cells.findLastIndex(({ text }) => text !== '');
  const placed = !reading.inOrder && !/[,;]/.test(body.text) && last < 8;
  if (last > 0 && last % 2 === 0 && !placed && recordCell.text === '') {
    recordCell = cells[last];
    cells[last] = { ...recordCell, text: '', value: undefined };
  }
  const pairs: Pair[] = [];
  for (let i = 0; i < 8; i += 2) {
    const cell = cells[i];
    const { value } = cells[i + 1];
    if (!cell.value && !value) continue;
    if (cell.value === undefined) deck.fault(card, `${quantity} ${value} has no trace number`, cells[i + 1]);
    else if (cell.value < 1) deck.fault(card, `trace number ${cell.text} is below 1`, cell);
    else if (value === undefined)
      deck.fault(card, `trace ${cell.text} has no ${quantity}; write 0 if that is meant`, cell);
    else if (checkLength(deck, card, cells[i + 1], quantity, quantity === 'distance'))
      pairs.push({ at: cell.value, value, card, cell });
  }
  if (cells[8].text !== '') deck.fault(card, 'there are too many values on this card', cells[8]);
  if ((recordCell.value ?? 0) < 0) deck.fault(card, `record number ${recordCell.text} is negative`, recordCell);
  if (pairs.length === 0 && last < 0) deck.fault(card, `the card gives no trace number and ${quantity}`);
  return { ...tagged, pairs, recordCell };
}

/** A set ends where the record number changes or the trace numbers start again. */
function gather(deck: Deck, cards: readonly (Parsed | undefined)[], quantity: string): CardSet[] {
  const sets: CardSet[] = [];
  let listed = new Map<number, Pair>();
  cards.forEach((parsed, nth) => {
    if (!parsed) return;
    const { card, pairs, recordCell, sequence = 0, start } = parsed;
    const record = recordCell.value || Infinity;
    let set = sets.at(-1);
    const again = pairs.some(({ at }) => listed.has(at) && (at === 1 || at === set?.knots[0].at));
    if (!set || again || (record !== set.record && Math.max(record, set.record) < Infinity)) {
      set = { record, knots: [], card, recordCell };
      sets.push(set);
      listed = new Map();
    } else if (sequence > (cards[nth - 1]?.sequence ?? 9) + 1) {
      const tag = { from: start - 5, to: start - 1 };
      deck.fault(
        card,
        `card ${sequence} follows card ${cards[nth - 1]?.sequence}, so a card of the set is missing`,
        tag,
      );
    }
    if (record < set.record) Object.assign(set, { record, card, recordCell });
    for (const pair of pairs) {
      const earlier = listed.get(pair.at);
      if (!earlier) set.knots.push(pair);
      else if (earlier.value !== pair.value)
        deck.fault(
          card,
          `trace ${pair.at} already has ${quantity} ${earlier.value}, on line ${earlier.card.line}`,
          pair.cell,
        );
      listed.set(pair.at, earlier ?? pair);
    }
  });
  return sets;
}

export function parseChannelSets(deck: Deck, tag: 'DSTN' | 'CABL', messages: Messages): CardSet[] {
  const quantity = tag === 'DSTN' ? 'distance' : 'cable depth';
  const cards = taggedCards(deck, tag, messages).map((tagged) => parseCard(deck, tagged, quantity));
  const sets = gather(deck, cards, quantity);
  const numbered = new Map<number, CardSet>();
  for (const set of sets) {
    const { record, card, recordCell } = set;
    const twin = numbered.get(record);
    const mayBeOpen = tag === 'DSTN' ? set === sets.at(-1) : sets.length === 1;
    if (record === Infinity && !mayBeOpen) {
      const which =
        tag === 'DSTN' ? 'every set but the last needs its last record' : 'each of several sets needs its record';
      deck.fault(card, `${which} number in columns 76-80`, recordCell);
    } else if (twin && record < Infinity)
      deck.fault(card, `record ${record} already has a set, on line ${twin.card.line}`, recordCell);
    numbered.set(record, set);
    set.knots.sort((a, b) => a.at - b.at);
  }
  return sets.sort((a, b) => (a.record === b.record ? 0 : a.record - b.record));
}

/** Every set must give a record's first and last traces. `mayExceed` lets it list channels that no record has. */
export function checkEnds(deck: Deck, sets: readonly CardSet[], channels: number, mayExceed: boolean): void {
  for (const { knots } of sets) {
    const first = knots.at(0);
    const last = knots.at(-1);
    if (!first || !last) continue;
    if (first.at > 1)
      deck.fault(first.card, `the set starts at trace ${first.at}, but it must give trace 1`, first.cell);
    if (last.at < channels || (last.at > channels && !mayExceed))
      deck.fault(last.card, `the set ends at trace ${last.at}, but a record's last trace is ${channels}`, last.cell);
  }
}
