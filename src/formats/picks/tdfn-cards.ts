// Finds the cards of a VDS3D deck, and reads one either by column or word by word.
import type { Card, Deck, Span } from '../../core/deck';
import { parseNumber } from '../../core/numbers';
import type { GridCard, VelocityFunction } from '../../core/picks';
import { tokensOf, withoutComment, bareText, type CardCell } from '../cards/columns';
import { addPairs, hasDoubtfulComma, numberIn } from './values';

/** A gamma mark may stand before the tag. */
export const TDFN_TAG = /^(\s*(?:g\s*)?)(\dTDFN|1MC3D)/i;
const TAG_WIDTH = 5;
/** Wider than a tab. */
const SEQUENCE_GAP = 9;

export interface TdfnCard {
  tag: string;
  card: Card;
  /** Columns before the tag. */
  indent: number;
  /** Without its comment and gamma mark. */
  text: string;
  /** Bare numbers on the next line: the end of a card that a printed page has wrapped. */
  wrapped?: Card;
}

const MARK_ON_CARD = /(?<![a-z])(gammas?|g(?!\d{6}))(?![a-z])/i;
const MARK_ABOVE = /(^|\s)g(\s|$)|\bgammas?\b/i;

export function tdfnCards(deck: Deck): { cards: TdfnCard[]; gamma: boolean } {
  const cards: TdfnCard[] = [];
  let gamma = false;
  for (const card of deck.cards) {
    const [head, before, tag] = TDFN_TAG.exec(card.text) ?? [];
    const last = cards.at(-1);
    if (head !== undefined) {
      let rest = withoutComment(card.text.slice(head.length));
      if (!last) {
        const above = deck.lines.slice(0, card.line - 1);
        gamma = /g/i.test(before) || MARK_ON_CARD.test(rest) || above.some(({ text }) => MARK_ABOVE.test(text));
        rest = rest.replace(MARK_ON_CARD, (mark) => ' '.repeat(mark.length));
      }
      cards.push({ tag: tag.toUpperCase(), card, indent: before.length, text: (head + rest).trimEnd() });
    } else if (last && !last.wrapped && /^[\s\d.]+$/.test(card.text)) last.wrapped = card;
    else if (last ? !/^\s*(END|EOF)$/i.test(card.text) : /^\s*\S?(TDFN|MC3D)\s*\d+\s+\d/i.test(card.text))
      deck.fault(card, 'this is not a 1MC3D or TDFN card; start a comment with #');
  }
  return { cards, gamma };
}

/**
 * The fields, if each holds at most one word and no word is cut in two. Unless `loose`, each word must also end where
 * its field does, which values that are merely separated by blanks or tabs seldom do by chance.
 */
export function inColumns(tagged: TdfnCard, fields: readonly Span[], loose: boolean = false): CardCell[] | undefined {
  const { card, indent, text, wrapped } = tagged;
  if (wrapped) return undefined;
  const values: CardCell[] = [];
  for (const field of fields) {
    const start = indent + field.from - 1;
    const end = indent + field.to;
    const slice = text.slice(start, end).padEnd(end - start);
    const word = slice.trim();
    const short = word !== '' && slice.endsWith(' ');
    const cut = short && values.length > 0 && slice[0] !== ' ' && text[start - 1] !== ' ';
    if (/[\s,]/.test(word) || (short && !loose) || cut) return undefined;
    const from = start + 1 + slice.indexOf(word);
    values.push({ card, from, to: word ? from + word.length - 1 : end, text: word, value: parseNumber(word) });
  }
  return values;
}

/** What follows a card's last field. */
export function textAfter({ text, indent }: TdfnCard, last: Span): string {
  return text.slice(indent + last.to);
}

/** The words after the tag, without a sequence number. */
export function inWords({ card, indent, text, wrapped }: TdfnCard): CardCell[] {
  const unnumbered = bareText(text, SEQUENCE_GAP);
  return [
    ...tokensOf({ ...card, text: unnumbered }, indent + TAG_WIDTH + 1).map((cell) => ({ ...cell, card })),
    ...(wrapped ? tokensOf(wrapped).map((cell) => ({ ...cell, card: wrapped })) : []),
  ];
}

/** Splits a word that runs over several fields. All but the first of them are full, or they would not touch. */
export function splitTouching(word: CardCell, widthOf: (field: number) => number): CardCell[] {
  if (!/^\d{6,68}$/.test(word.text)) return [word];
  const widths = [word.text.length];
  while (widths[0] > widthOf(0)) {
    const width = widthOf(widths.length);
    widths.push(width);
    widths[0] -= width;
  }
  let at = 0;
  const parts = widths.map((width) => {
    const from = word.from + at;
    const text = word.text.slice(at, at + width);
    at += width;
    return { ...word, from, to: from + width - 1, text, value: Number(text) };
  });
  return widths[0] > 0 && parts.slice(1).every(({ text }) => text[0] !== '0') ? parts : [word];
}

// The time and velocity pairs of one TDFN card.

export const PAIRS = 7;
const widthOf = (field: number): number => (field % 2 === 0 ? 4 : 5);

const PAIR_FIELDS: readonly Span[] = Array.from({ length: 2 * PAIRS }, (_, field) => {
  const from = 6 + 9 * (field >> 1) + 4 * (field % 2);
  return { from, to: from + widthOf(field) - 1 };
});

/** Nothing, or a sequence number or label, as opposed to the rest of a value or an eighth pair. */
const CARD_END = /^$|^\s{4}|^\s+\S+$|^\s*[a-z]|^0\d+$/i;

export function pairsInColumns(tagged: TdfnCard): CardCell[] | undefined {
  return CARD_END.test(textAfter(tagged, PAIR_FIELDS[PAIR_FIELDS.length - 1]))
    ? inColumns(tagged, PAIR_FIELDS)
    : undefined;
}

function pairsInWords(tagged: TdfnCard): CardCell[] {
  const values: CardCell[] = [];
  for (const word of inWords(tagged)) values.push(...splitTouching(word, (field) => widthOf(values.length + field)));
  return values;
}

function pairValues(tagged: TdfnCard): CardCell[] {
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
  addPairs(deck, pairValues(tagged), picked);
}

// prettier-ignore
export const GRID_FIELDS = [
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

function valuesOf(tagged: TdfnCard): CardCell[] | undefined {
  const words = inWords(tagged);
  const runsOn = /^[\d.]/.test(textAfter(tagged, GRID_FIELDS[GRID_FIELDS.length - 1]));
  const strict = runsOn ? undefined : inColumns(tagged, GRID_FIELDS);
  if (strict) return strict;
  if (words.length === FULL_CARD) return [...words.slice(3, 10), ...words.slice(11)];
  const loose = runsOn || tagged.card.raw.includes('\t') ? undefined : inColumns(tagged, GRID_FIELDS, true);
  return words.length === GRID_FIELDS.length ? words : loose;
}

export function readGridCard(deck: Deck, tagged: TdfnCard): GridCard {
  const grid: GridCard = {};
  const values = valuesOf(tagged);
  if (!values) {
    deck.fault(
      tagged.card,
      `the values are not in their columns, and read in order there must be ${GRID_FIELDS.length} (the used ones) ` +
        `or ${FULL_CARD} (all), not ${inWords(tagged).length}`,
    );
  }
  values?.forEach((cell, index) => {
    const { key, name, whole, signed } = GRID_FIELDS[index];
    const value = numberIn(deck, cell, name, whole);
    if (value !== undefined && value < 0 && !signed) deck.fault(cell.card, `${name} ${cell.text} is negative`, cell);
    else if (value) grid[key] = value;
  });
  return grid;
}
