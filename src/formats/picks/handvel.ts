// HANDVEL: a line that gives a function's place, then lines of time and velocity pairs.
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
import { tokensOf, bareText, type CardCell } from '../cards/columns';
import { columnsError, parseColumnList } from './column-names';
import { Fitting } from './fitting';
import { addPairs, hasDoubtfulComma, requiredNumber } from './values';

/** VFUNC is the same layout under a later name. A title that merely starts with the word has no number after it. */
const HANDVEL_TAG = /^\s*(HANDVEL|VFUNC)(?=[\s,]*([-+]?\d|$))/i;
const FIELD_WIDTH = 8;

/** Values that fill their eight columns touch. */
function splitFields(word: CardCell): CardCell[] {
  const firstEnd = Math.ceil(word.from / FIELD_WIDTH) * FIELD_WIDTH;
  const aligned = word.from % FIELD_WIDTH === 1 || word.to % FIELD_WIDTH === 0;
  if (word.text.length <= FIELD_WIDTH || !aligned || !/^[\d.]+$/.test(word.text)) return [word];
  if ((word.value ?? Infinity) < 1e6) return [word];
  const parts: CardCell[] = [];
  for (let from = word.from, to = firstEnd; from <= word.to; from = to + 1, to += FIELD_WIDTH) {
    const text = word.text.slice(from - word.from, to - word.from + 1);
    parts.push({ ...word, from, to: from + text.length - 1, text, value: parseNumber(text) });
  }
  return parts.every(({ value }) => value !== undefined) ? parts : [word];
}

function valuesOf(card: Card, from: number): CardCell[] {
  const words = (text: string): CardCell[] => {
    const cells = tokensOf({ ...card, text }, from).map((cell) => ({ ...cell, card }));
    // In a spreadsheet the picks may stand to the right of the tag.
    return cells.slice(cells.findIndex((cell) => cell.text !== ''));
  };
  if (from > 1) return words(bareText(card.text, 2 * FIELD_WIDTH));
  // A last value that leaves no pair open is a value, however far out it stands.
  const all = words(card.text).flatMap(splitFields);
  return all.length % 2 === 0 ? all : words(bareText(card.text, 2)).flatMap(splitFields);
}

/** No water or rock is much slower than this, in m/s, at a time as late as this, in ms. */
const WATER = 1400;

/** An empty cell before a function's first value may be a spreadsheet's margin, or a time of 0 that was left out. */
function firstValuesOf(deck: Deck, card: Card): CardCell[] {
  const values = valuesOf(card, 1);
  const filled = values.slice(0, values.findLastIndex(({ text }) => text !== '') + 1);
  const [first, second] = filled;
  if (!/^\s*[,;]/.test(card.text) || !((first?.value ?? 0) >= WATER)) return values;
  if (filled.length % 2 === 1) return [{ ...first, text: '', value: undefined }, ...filled];
  if (!((second.value ?? WATER) < WATER)) return values;
  deck.fault(
    card,
    `the first cell is empty, so ${first.text} may be a time or the velocity at 0; write the 0, or remove the cell`,
    first,
  );
  return [];
}

/** Which of the numbers on a HANDVEL line are the LI and the DI, and x and y. */
interface Placing {
  count: number;
  li?: number;
  di?: number;
  x?: number;
  y?: number;
}

function placingOf(deck: Deck, card: Card, values: readonly CardCell[], settings: PickSettings): Placing | undefined {
  const count = values.length;
  if (settings.columns !== undefined) {
    const { li, di, x, y, time, velocity } = parseColumnList(settings.columns, count);
    if ((di ?? (x && y && !li)) && !time && !velocity)
      return { count, li: li?.index, di: di?.index, ...(x && y && { x: x.index, y: y.index }) };
    throw columnsError(
      'for HANDVEL it names the numbers after the tag, so it needs cdp, or il and xl, or x and y, and no time or velocity',
    );
  }
  if (count <= 1) return { count: 1, di: 0 };
  if (count === 2) {
    settings.note(`${deck.name}: the two numbers of a place are taken as in-line and cross-line; @{columns} overrules`);
    return { count, li: 0, di: 1 };
  }
  const message = `these ${count} numbers could be line numbers, a CDP or coordinates; name them with @{columns}, such as cdp,x,y or il,xl,cdp`;
  deck.fault(card, message, { from: values[0].from, to: values[count - 1].to });
  return undefined;
}

function startFunction(
  deck: Deck,
  card: Card,
  values: readonly CardCell[],
  placing: Placing,
  count: number,
): VelocityFunction {
  const picked: VelocityFunction = { li: NaN, di: NaN, times: [], velocities: [] };
  if (values.length === 0) deck.fault(card, 'the CDP number is missing');
  else if (values.length !== placing.count)
    deck.fault(
      card,
      `the first function's place is ${placing.count === 1 ? 'one number' : `${placing.count} numbers`}, but this is ${values.length}`,
    );
  else {
    const read = (index: number, name: string, whole: boolean): number =>
      requiredNumber(deck, values[index], name, whole);
    const { li, di, x, y } = placing;
    picked.li = li === undefined ? 1 : read(li, 'in-line', true);
    picked.di = di === undefined ? count + 1 : read(di, li === undefined ? 'CDP' : 'cross-line', true);
    if (x !== undefined && y !== undefined) Object.assign(picked, { x: read(x, 'x', false), y: read(y, 'y', false) });
  }
  return picked;
}

function parseHandvel(deck: Deck, settings: PickSettings): Picks {
  const functions: VelocityFunction[] = [];
  let placing: Placing | undefined;
  let empty: Card | undefined;
  const close = (): void => empty && deck.fault(empty, 'the function has no picks');
  for (const card of deck.cards) {
    const tag = HANDVEL_TAG.exec(card.text);
    const picked = functions.at(-1);
    if (tag) {
      close();
      const values = valuesOf(card, tag[0].length + 1);
      placing ??= placingOf(deck, card, values, settings);
      if (!placing) break;
      functions.push(startFunction(deck, card, values, placing, functions.length));
      empty = card;
    } else if (!picked) {
      if (/^[\s\d.,]+$/.test(card.text) && valuesOf(card, 1).length > 1)
        deck.fault(card, 'these picks have no HANDVEL line above them');
    } else if (/^\s*[a-z]{2}/i.test(card.text) && !/^\s*(nan|inf)/i.test(card.text)) {
      if (/^(END|EOF)$/i.test(bareText(card.text, 2).trim())) continue;
      deck.fault(card, 'this is neither a HANDVEL line nor picks; start a comment with #');
      // It may be a mistyped tag, and the picks below would then each be a fault.
      if (/\d/.test(card.text)) functions.push({ li: NaN, di: NaN, times: [], velocities: [] });
    } else {
      empty = undefined;
      if (!hasDoubtfulComma(deck, card, bareText(card.text, 2 * FIELD_WIDTH)))
        addPairs(deck, picked.times.length === 0 ? firstValuesOf(deck, card) : valuesOf(card, 1), picked);
      if (picked.times.length === 0 && !deck.faulty) empty = card;
    }
  }
  close();
  const unnumbered = placing !== undefined && placing.di === undefined;
  return {
    functions,
    twoDimensional: placing?.li === undefined,
    ...(unnumbered && { unnumbered }),
    gamma: false,
    timeUnit: 'unknown',
  };
}

const PAIRS = 4;

const line = (fields: readonly string[]): string =>
  `${fields
    .map((field) => field.padEnd(FIELD_WIDTH))
    .join('')
    .trimEnd()}\n`;

function writeHandvel(header: PickHeader, messages: Messages): PickWriter {
  // A blank always follows a value, for readers that go by words.
  const width = FIELD_WIDTH - 1;
  const fitting = new Fitting(
    { tag: 'HANDVEL', index: width, time: width, velocity: width, whole: false },
    header,
    messages,
  );
  return {
    add(picked) {
      const place = fitting.indexes(picked).slice(header.twoDimensional ? 1 : 0);
      return (
        line(['HANDVEL', ...place]) +
        inGroups(fitting.pairs(picked), PAIRS)
          .map((pairs) => line(pairs.flat()))
          .join('')
      );
    },
    end: () => fitting.end(),
  };
}

export const handvelParser: PickParser = {
  name: 'handvel',
  describe: 'HANDVEL cards',
  family: PICKS_FAMILY,
  aliases: ['disco'],
  extensions: ['.handvel'],
  takesColumns: true,
  detect: (deck) => (deck.lines.some(({ text }) => HANDVEL_TAG.test(text) && /\d/.test(text)) ? 0.9 : 0),
  parse: parseHandvel,
  createWriter: writeHandvel,
};
