// What the two kinds of model input ask of their numbers.
import type { Card, Deck, Span } from '../../../core/deck';
import { missingCell, readCard, tokensOf, withoutComment, type CardFormat, type Cell } from '../columns';

/** Beyond any distance or velocity, and small enough that no sum or product of them overflows. */
export const LARGEST = 1e12;

export function checkSizes(deck: Deck, card: Card, cells: readonly Cell[]): boolean {
  const absurd = cells.filter(({ value = 0 }) => Math.abs(value) > LARGEST);
  for (const cell of absurd)
    deck.fault(card, `${cell.text} is too large; the limit is ${LARGEST.toExponential()}`, cell);
  return absurd.length === 0;
}

/** Among values that blanks separate, `12,5` is one number, but it would be read as two. */
export function checkCommas(deck: Deck, card: Card): boolean {
  const text = withoutComment(card.text);
  const words = [...text.matchAll(/\S+/g)];
  const doubtful = words.length > 2 ? words.filter(([word]) => /^[-+]?\d+,\d+$/.test(word)) : [];
  for (const { 0: word, index } of doubtful) {
    const message = `"${word}" has a comma in it: write decimals with a point, and thousands with nothing between`;
    deck.fault(card, message, { from: index + 1, to: index + word.length });
  }
  return doubtful.length === 0;
}

/** The cells up to the last that holds something. */
export const typed = (cells: readonly Cell[]): Cell[] =>
  cells.slice(0, cells.findLastIndex(({ text }) => text !== '') + 1);

/** Whether every value ends where its field does, as Fortran writes it. */
export const justified = (cells: readonly Cell[], fields: readonly Span[]): boolean =>
  cells.every(({ text, to }, i) => text === '' || to === fields[i].to);

/** Whether the words stand in even columns of some other width than the fields'. */
function inOtherColumns(words: readonly Cell[], fields: readonly Span[]): boolean {
  const even = (edge: keyof Span): boolean => {
    const pitch = words[1][edge] - words[0][edge];
    return pitch !== fields[1].to - fields[0].to && words.every((word, i) => word[edge] === words[0][edge] + i * pitch);
  };
  const inFields = words.every((word) => fields.some(({ to }) => to === word.to));
  return words.length >= 4 && words.length <= fields.length && !inFields && (even('from') || even('to'));
}

/** Values in wider columns are read in order: by column, some would go astray or pass for a sequence number. */
export function readValues(deck: Deck, card: Card, format: CardFormat): Cell[] | undefined {
  const { fields } = format;
  const words = tokensOf(card);
  const sound = ({ value }: Cell, i: number): boolean =>
    value !== undefined && (!fields[i].whole || Number.isInteger(value));
  const cells =
    inOtherColumns(words, fields) && words.every(sound)
      ? fields.map((_, i) => words[i] ?? missingCell(card))
      : readCard(deck, card, format, 1);
  return cells && checkSizes(deck, card, cells) ? cells : undefined;
}

/** Tells a card of values, even one with a slip in it, from a title. */
export function mostlyNumbers(card: Card): boolean {
  const tokens = tokensOf(card);
  return 2 * tokens.filter(({ text }) => /^[-+\u2212]?\.?\d[-+.\ded]*$/i.test(text)).length > tokens.length;
}
