// What DSTN, CABL, WATR and MOOV cards share: a tag, values up to column 65, and a job number from column 69.
import { distance } from 'fastest-levenshtein';
import type { Card, Deck } from '../../../core/deck';
import type { Messages } from '../../../core/host';
import { parseNumber, plural } from '../../../core/numbers';
import {
  faultComma,
  missingCell,
  numberFault,
  readCard,
  tokensOf,
  withoutComment,
  type CardField,
  type CardFormat,
  type Cell,
} from '../columns';

export type Tag = 'DSTN' | 'CABL' | 'WATR' | 'MOOV';

const PARAMETER_OF = { DSTN: 'distanceCards', CABL: 'cableCards', WATR: 'waterCards', MOOV: 'moveupCards' };

export interface TaggedCard {
  card: Card;
  /** The digit before the tag. */
  sequence?: number;
  /** How far the whole card is indented. */
  shift: number;
  /** The column after the tag. */
  start: number;
}

const TAGGED = /^\s*(\d?)(DSTN|CABL|WATR|MOOV|FLDH|MAIP)(?![a-z])/i;
/** Numbers, with at most a short word before them and a job number after. */
const CARD_LIKE = /^\s*(\d[a-z]{3,5}|([a-z]{3,5})(?=[\s,]+\S+[\s,]+\S)|\d+(?=[\s,]))[-+.,\s\d]+(\s\S+\s*\d*)?$/i;
const LONGEST_CARD = 200;
/** `DSTN cards for line 7`. */
const TITLE = /^\s*[a-z]{4}\s+[a-z]{2}/i;

const tagOf = ({ text }: Card): RegExpExecArray | null => (TITLE.test(text) ? null : TAGGED.exec(text));

/** A card with a mistyped or missing tag, rather than a title such as `Line 12, shot 1994`. */
function isMistyped({ text }: Card, tag: Tag): boolean {
  const [match, , word] = (text.length <= LONGEST_CARD && CARD_LIKE.exec(text)) || [];
  if (!word) return match !== undefined;
  const letters = (name: string): string => [...name.toUpperCase()].sort().join('');
  return distance(word.toUpperCase(), tag) <= 1 || letters(word) === letters(tag);
}

export function detectTag(deck: Deck, tag: Tag): number {
  return deck.cards.some((card) => tagOf(card)?.[2].toUpperCase() === tag) ? 1 : 0;
}

/** The deck's cards of one kind. A title may stand above them, and other kinds of marine card among them. */
export function taggedCards(deck: Deck, tag: Tag, messages: Messages): TaggedCard[] {
  const found: TaggedCard[] = [];
  const others = new Set<string>();
  const { cards } = deck;
  for (const card of cards) {
    const match = tagOf(card);
    const kind = match?.[2].toUpperCase();
    if (match && kind === tag) {
      const start = match[0].length + 1;
      found.push({ card, sequence: match[1] ? Number(match[1]) : undefined, shift: Math.max(0, start - 6), start });
    } else if (kind) others.add(kind);
    else if (found.length > 0 || isMistyped(card, tag)) {
      const [word] = tokensOf(card);
      deck.fault(card, `this is not a ${tag} card, which starts with 1${tag}; a comment starts with #`, word);
    }
  }
  const kinds = [...others].join(' and ');
  if (found.length > 0 && kinds)
    messages.note(`${deck.name}: @{${PARAMETER_OF[tag]}} reads only its own cards, not the ${kinds} cards`);
  if (found.length > 0 || deck.faulty) return found;
  const lack = `there are no ${tag} cards${kinds ? `, only ${kinds} cards` : ` in its ${plural(deck.lines.length, 'line')}`}`;
  deck.fault(cards[0] ?? { line: 1, text: '', raw: '' }, lack);
  return found;
}

/** Values with the same gap between each two, of which the first two do not end where fields do. */
function isEvenlySpaced(card: Card, shift: number, start: number): boolean {
  const words = tokensOf(card, start);
  const gaps = new Set(words.slice(1).map(({ from }, i) => from - words[i].to));
  return words.length > 2 && gaps.size === 1 && !(words[0].to === shift + 10 && words[1].to === shift + 20);
}

/** Separates the values from columns 69 on. Values that merely run on that far stay whole. */
export function splitTail({ card, shift, start }: TaggedCard): { body: Card; tail: string } {
  const text = withoutComment(card.text).trimEnd();
  const gap = text.slice(shift + 65, shift + 68);
  const tail = text.slice(shift + 68);
  const tabbedOn = card.raw.includes('\t') && text.slice(shift + 56, shift + 65).trim() !== '' && tail.length !== 12;
  if (gap.trim() !== '' || tabbedOn || isEvenlySpaced(card, shift, start)) return { body: { ...card, text }, tail: '' };
  return { body: { ...card, text: text.slice(0, shift + 65).trimEnd() }, tail };
}

/** Values between commas, semicolons or single tabs, where an empty place is a blank field. */
function delimited({ text, raw }: Card, start: number): Cell[] | undefined {
  const mark = [';', ','].find((each) => text.includes(each));
  const [, ...places] = mark
    ? `${mark}${text.slice(start - 1).replace(/^\s*[,;]/, '')}`.split(mark)
    : withoutComment(raw).split('\t');
  const words = places.map((place) => place.trim());
  while (words.at(-1) === '') words.pop();
  if (words.some((word) => /\s/.test(word)) || (!mark && (!words.includes('') || /[ ]\t|\t[ ]/.test(raw) || !words[0])))
    return undefined;
  let at = start - 1;
  return words.map((word) => {
    const from = Math.max(at, text.indexOf(word, at)) + 1;
    at = from - 1 + word.length;
    return { from, to: Math.max(from, at), text: word, value: parseNumber(word.replace(',', '.')) };
  });
}

function placeFault(cell: Cell, field: CardField | undefined, semicolons: boolean): string | undefined {
  const { text } = cell;
  if (!field) return 'there are too many values on this card';
  // A spreadsheet that separates its cells by semicolons writes 1194 as 1.194, and one that uses tabs may write 1,194.
  if (!(semicolons ? /^-?[1-9]\d{0,2}\.\d{3}$/ : /^-?[1-9]\d{0,2},\d{3}$/).test(text))
    return numberFault(cell, field.name, field.whole);
  return `the ${semicolons ? 'point' : 'comma'} in ${field.name} ${text} may be a thousands mark or a decimal mark; write ${text.replace(/[.,]/, '')} or ${text.replace(',', '.')}0`;
}

export interface CardFields {
  cells: Cell[];
  /** Neither columns nor delimiters said which field each value is. */
  inOrder: boolean;
}

/** One cell for each field, or undefined after a fault. */
export function readFields(deck: Deck, tagged: TaggedCard, body: Card, format: CardFormat): CardFields | undefined {
  const { shift, start } = tagged;
  const fields = format.fields.map((field) => ({ ...field, from: field.from + shift, to: field.to + shift }));
  const places = delimited(body, start);
  if (places) {
    const faults = places.flatMap((cell, i): [Cell, string][] => {
      const message = cell.text && placeFault(cell, fields[i], body.text.includes(';'));
      return message ? [[cell, message]] : [];
    });
    for (const [cell, message] of faults) deck.fault(body, message, cell);
    return faults.length > 0
      ? undefined
      : { cells: fields.map((_, i) => places[i] ?? missingCell(body)), inOrder: false };
  }
  if (faultComma(deck, body)) return undefined;
  const cells = readCard(deck, body, { ...format, fields }, start);
  const stray = (cell: Cell, i: number): boolean =>
    cell.text !== '' && (cell.from < fields[i].from || cell.to > fields[i].to);
  return cells && { cells, inOrder: cells.some(stray) };
}

/** Nothing at sea is this far or deep, and it keeps every index finite. */
export const MAX_LENGTH = 1e7;

/** Says whether a distance or depth can be meant, and notes a fault if not. */
export function checkLength(deck: Deck, card: Card, cell: Cell, name: string, signed: boolean = false): boolean {
  const value = cell.value ?? 0;
  if (Math.abs(value) > MAX_LENGTH) deck.fault(card, `${name} ${cell.text} is beyond ${MAX_LENGTH}`, cell);
  else if (value < 0 && !signed) deck.fault(card, `${name} ${cell.text} is negative`, cell);
  else return true;
  return false;
}
