// The time and velocity pairs of one TDFN card.
import type { Deck, Span } from '../deck';
import type { VelocityFunction } from '../picks/picks';
import { addPairs, hasDoubtfulComma, type Value } from '../picks/values';
import { inColumns, inWords, splitTouching, textAfter, type TdfnCard } from './tagged-cards';

export const PAIRS = 7;
const widthOf = (field: number): number => (field % 2 === 0 ? 4 : 5);

const FIELDS: readonly Span[] = Array.from({ length: 2 * PAIRS }, (_, field) => {
  const from = 6 + 9 * (field >> 1) + 4 * (field % 2);
  return { from, to: from + widthOf(field) - 1 };
});

/** Nothing, or a sequence number or label, as opposed to the rest of a value or an eighth pair. */
const CARD_END = /^$|^\s{4}|^\s+\S+$|^\s*[a-z]|^0\d+$/i;

export function pairsInColumns(tagged: TdfnCard): Value[] | undefined {
  return CARD_END.test(textAfter(tagged, FIELDS[FIELDS.length - 1])) ? inColumns(tagged, FIELDS) : undefined;
}

function pairsInWords(tagged: TdfnCard): Value[] {
  const values: Value[] = [];
  for (const word of inWords(tagged)) values.push(...splitTouching(word, (field) => widthOf(values.length + field)));
  return values;
}

function valuesOf(tagged: TdfnCard): Value[] {
  const columns = pairsInColumns(tagged);
  // Fortran reads a blank first time as 0.
  const paired = columns?.every(({ text }, field) => field < 1 || (text === '') === (columns[field ^ 1].text === ''));
  const blankStart = columns?.[0].text === '' && columns.filter(({ text }) => text !== '').length % 2 === 1;
  if (columns && (paired || blankStart)) return columns;
  const words = pairsInWords(tagged);
  return columns && words.length % 2 === 1 ? columns : words;
}

/** Adds a card's picks to its function. */
export function readPairs(deck: Deck, tagged: TdfnCard, picked: VelocityFunction): void {
  if (hasDoubtfulComma(deck, tagged.card, tagged.text)) return;
  addPairs(deck, valuesOf(tagged), picked);
}
