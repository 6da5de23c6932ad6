// Finds the cards of a VDS3D deck, and reads one either by column or word by word.
import { parseNumber } from '../../numbers';
import { tokensOf } from '../columns';
import type { Card, Deck, Span } from '../deck';
import { bareText, type Value } from '../picks/values';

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
      let rest = card.text.slice(head.length).replace(/\s[#!].*/, '');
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
export function inColumns(tagged: TdfnCard, fields: readonly Span[], loose: boolean = false): Value[] | undefined {
  const { card, indent, text, wrapped } = tagged;
  if (wrapped) return undefined;
  const values: Value[] = [];
  for (const field of fields) {
    const [start, end] = [indent + field.from - 1, indent + field.to];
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
export function inWords({ card, indent, text, wrapped }: TdfnCard): Value[] {
  const unnumbered = bareText(text, SEQUENCE_GAP);
  return [
    ...tokensOf({ ...card, text: unnumbered }, indent + TAG_WIDTH + 1).map((cell) => ({ ...cell, card })),
    ...(wrapped ? tokensOf(wrapped).map((cell) => ({ ...cell, card: wrapped })) : []),
  ];
}

/** Parts a word that runs over several fields. All but the first of them are full, or they would not touch. */
export function splitTouching(word: Value, widthOf: (field: number) => number): Value[] {
  if (!/^\d{6,68}$/.test(word.text)) return [word];
  const widths = [word.text.length];
  while (widths[0] > widthOf(0)) {
    const width = widthOf(widths.length);
    widths.push(width);
    widths[0] -= width;
  }
  let at = 0;
  const parts = widths.map((width) => {
    const [from, text] = [word.from + at, word.text.slice(at, (at += width))];
    return { ...word, from, to: from + width - 1, text, value: Number(text) };
  });
  return widths[0] > 0 && parts.slice(1).every(({ text }) => text[0] !== '0') ? parts : [word];
}
