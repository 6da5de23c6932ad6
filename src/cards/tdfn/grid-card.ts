import type { Deck } from '../deck';
import type { GridCard } from '../picks/picks';
import { numberIn, type Value } from '../picks/values';
import { inColumns, inWords, textAfter, type TdfnCard } from './tagged-cards';

// prettier-ignore
export const FIELDS = [
  { key: 'minLi',  from: 16, to: 20, name: 'minimum LI',           whole: true,  signed: true },
  { key: 'maxLi',  from: 21, to: 25, name: 'maximum LI',           whole: true,  signed: true },
  { key: 'minDi',  from: 26, to: 30, name: 'minimum DI',           whole: true,  signed: true },
  { key: 'maxDi',  from: 31, to: 35, name: 'maximum DI',           whole: true,  signed: true },
  { key: 'liStep', from: 36, to: 40, name: 'LI increment',         whole: true,  signed: false },
  { key: 'diStep', from: 41, to: 45, name: 'DI increment',         whole: true,  signed: false },
  { key: 'radius', from: 46, to: 50, name: 'radius',               whole: false, signed: false },
  { key: 'cellY',  from: 57, to: 61, name: 'cross-line cell size', whole: false, signed: false },
  { key: 'cellX',  from: 62, to: 66, name: 'in-line cell size',    whole: false, signed: false },
] as const;

/** A full card also has three unused values before these and one after the radius. */
const FULL_CARD = 13;

function valuesOf(tagged: TdfnCard): Value[] | undefined {
  const words = inWords(tagged);
  const runsOn = /^[\d.]/.test(textAfter(tagged, FIELDS[FIELDS.length - 1]));
  const strict = runsOn ? undefined : inColumns(tagged, FIELDS);
  if (strict) return strict;
  if (words.length === FULL_CARD) return [...words.slice(3, 10), ...words.slice(11)];
  const loose = runsOn || tagged.card.raw.includes('\t') ? undefined : inColumns(tagged, FIELDS, true);
  return words.length === FIELDS.length ? words : loose;
}

export function readGridCard(deck: Deck, tagged: TdfnCard): GridCard {
  const grid: GridCard = {};
  const values = valuesOf(tagged);
  if (!values) {
    deck.fault(
      tagged.card,
      `the values are not in their columns, and read in order there must be ${FIELDS.length} (the used ones) ` +
        `or ${FULL_CARD} (all), not ${inWords(tagged).length}`,
    );
  }
  values?.forEach((cell, index) => {
    const { key, name, whole, signed } = FIELDS[index];
    const value = numberIn(deck, cell, name, whole);
    if (value !== undefined && value < 0 && !signed) deck.fault(cell.card, `${name} ${cell.text} is negative`, cell);
    else if (value) grid[key] = value;
  });
  return grid;
}
