// The cards of points, (F8.2, 7F10.2), and the −1.0 cards that end each set of them.
import type { Card, Deck } from '../../../core/deck';
import type { Messages } from '../../../core/host';
import { contains, extentOf, gridBox, overlap, type Box, type ModelGrid } from '../../../geophysics/models/model';
import type { CardFormat, Cell } from '../columns';
import { justified, readValues, typed } from './values';

/** The coordinates of a whole file, x then z, with the card that each set starts on. */
export class Points {
  values: Float64Array = new Float64Array(2 ** 12);
  /** 1 where a number was typed with no decimal point. */
  bare: Uint8Array = new Uint8Array(2 ** 12);
  length: number = 0;

  push(value: number, bare: boolean): void {
    if (this.length === this.values.length) this.#grow();
    this.values[this.length] = value;
    this.bare[this.length++] = bare ? 1 : 0;
  }

  #grow(): void {
    const { values, bare } = this;
    this.values = new Float64Array(2 * values.length);
    this.values.set(values);
    this.bare = new Uint8Array(2 * bare.length);
    this.bare.set(bare);
  }
}

export interface PointSet {
  /** Its place among the coordinates. */
  first: number;
  end: number;
  card: Card;
  ended: boolean;
  /** One of its cards could not be read, so its shape means nothing. */
  faulty: boolean;
}

const FIELDS = Array.from({ length: 8 }, (_, i) => ({
  name: i % 2 ? 'z' : 'x',
  from: Math.max(1, 10 * i - 1),
  to: 10 * i + 8,
}));

const FORMAT: CardFormat = {
  fields: FIELDS,
  // A blank between numbers is Fortran's 0, but only on a card that is exactly in its columns.
  plausible: (cells) =>
    typed(cells).length % 2 === 0 && (typed(cells).every(({ text }) => text !== '') || justified(cells, FIELDS)),
};

/** On a card with no fourth x, a word in columns 73 to 80 is its number, though it starts in the fourth z. */
const unnumbered = (card: Card): Card => ({
  ...card,
  text: card.text.replace(/^(.{58}) {14}[ \w]{7}\w$/, '$1').trimEnd(),
});

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const [BLANK, MINUS, POINT, ZERO] = [...' -.0'].map((char) => char.charCodeAt(0));

/**
 * Takes the usual card, pairs of plain decimals with blanks between them, twenty times as fast as `readCard`.
 * It declines any card on which columns could matter: touching numbers, room for a blank field, an odd count.
 */
function readPlain(text: string, points: Points): boolean {
  const before = points.length;
  for (let at = 0; at < text.length;) {
    const gap = at;
    while (text.charCodeAt(at) === BLANK) at++;
    if (at - gap >= (gap === 0 ? 8 : 10)) break;
    const negative = text.charCodeAt(at) === MINUS;
    if (negative) at++;
    let mantissa = 0;
    let digits = 0;
    let wholeDigits = -1;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) {
        mantissa = 10 * mantissa + (code - ZERO);
        digits++;
      } else if (code === POINT && wholeDigits < 0) wholeDigits = digits;
      else break;
    }
    const bare = wholeDigits < 0;
    if (digits === 0 || digits > 15 || (bare ? digits : wholeDigits) > 9) break;
    // Both are exact, so the quotient is the correctly rounded value.
    const value = bare ? mantissa : mantissa / POWERS_OF_TEN[digits - wholeDigits];
    points.push(negative ? -value : value, bare);
    if (at === text.length && (points.length - before) % 2 === 0) return true;
    if (text.charCodeAt(at) !== BLANK) break;
  }
  points.length = before;
  return false;
}

function readAny(deck: Deck, card: Card, points: Points): boolean {
  const cells = typed(readValues(deck, card, FORMAT) ?? []);
  if (cells.length % 2 === 1) deck.fault(card, 'this x has no z; points come in pairs', cells[cells.length - 1]);
  if (cells.length % 2 === 1) return false;
  for (const { value = 0, text } of cells) points.push(value, !/[.ed]/i.test(text));
  return cells.length > 0;
}

/** −1 with nothing after it but a remark or a sequence number. */
const END_CARD = /^\s*[-\u2212]1(\.0*)?(,*$|\s+[^-+.,\d\s]|\s{40,}\S+$)/;

/** `leftBorder` tells a card that starts with the point x = −1.0 from an end card with more on it. */
export function readPointSets(deck: Deck, cards: readonly Card[], leftBorder: number): [Points, PointSet[]] {
  const points = new Points();
  const sets: PointSet[] = [];
  let open: PointSet | undefined;
  for (const card of cards) {
    if (END_CARD.test(card.text) || (leftBorder > -1 && card.text.startsWith('-1.0 '))) {
      if (open) open.ended = true;
      open = undefined;
      continue;
    }
    if (!open) {
      open = { first: points.length, end: 0, card, ended: false, faulty: false };
      sets.push(open);
    }
    if (!readPlain(card.text, points) && !readAny(deck, unnumbered(card), points)) open.faulty = true;
    open.end = points.length;
  }
  return [points, sets];
}

// Two quirks of the programs that wrote mxc files, which change what a number means.

export interface Coordinates {
  borders: Box;
  values: Float64Array;
}

function bordersOf(cells: readonly Cell[], divisor: number): Box {
  const [left, right, top, bottom] = cells.map(({ value = 0, text }) =>
    /[.ed]/i.test(text) ? value : value / divisor,
  );
  return { left, right, top, bottom };
}

/** The inner box's width and height as shares of the outer one's. */
const shares = (inner: Box, outer: Box): number[] => [
  (inner.right - inner.left) / (outer.right - outer.left),
  (inner.bottom - inner.top) / (outer.bottom - outer.top),
];

/** The points lie within the borders, and either they fill them or the grid is of the borders' size. */
function agree({ borders, values }: Coordinates, grid: ModelGrid | undefined): boolean {
  const extent = extentOf([values]);
  if (!contains(borders, extent, 0.01) || (grid && !overlap(gridBox(grid), borders))) return false;
  if (!grid || shares(extent, borders).some((share) => share > 0.9)) return true;
  return shares(gridBox(grid), borders).every((share) => share === 0 || (share > 1 / 20 && share < 20));
}

/** One stray point, or a wrong unit, must not pass for a scale of 100. */
function needsHundredths(whole: Float64Array, { borders, values }: Coordinates): boolean {
  const { left, right, top, bottom } = borders;
  let inside = 0;
  let outside = 0;
  whole.forEach((value, at) => {
    if (value === values[at]) return;
    if (at % 2 ? value < top || value > bottom : value < left || value > right) outside++;
    else inside++;
  });
  return outside > inside && shares(extentOf([values]), borders).some((share) => share > 0.05);
}

/** Fortran reads 150000 as 1500.00 in a point and as 150.000 on the HDR card. We do only when nothing else fits. */
export function settleDecimals(
  cells: readonly Cell[],
  points: Points,
  grid: ModelGrid | undefined,
  messages: Messages,
): Coordinates {
  const whole = { borders: bordersOf(cells, 1), values: points.values.subarray(0, points.length) };
  if (agree(whole, grid)) return whole;
  const hundredths = whole.values.map((value, at) => (points.bare[at] ? value / 100 : value));
  const thousandths = bordersOf(cells, 1000);
  const readings = [
    { borders: whole.borders, values: hundredths, what: 'two in the points' },
    { borders: thousandths, values: whole.values, what: 'three on the HDR card' },
    { borders: thousandths, values: hundredths, what: 'two in the points and three on the HDR card' },
  ];
  const implied = readings.find(
    (reading) => agree(reading, grid) && (reading.values === whole.values || needsHundredths(whole.values, reading)),
  );
  if (!implied) return whole;
  messages.note(
    `numbers with no decimal point are read with Fortran's implied decimals (${implied.what}), as only then do the points, the borders and the grid agree`,
  );
  return implied;
}

/** Some programs wanted 0.1 for 0, which would leave the first trace and the first sample uncovered. */
export function settleZeros({ borders, values }: Coordinates, messages: Messages): void {
  const axes = [
    [0, 'left', 'right'],
    [1, 'top', 'bottom'],
  ] as const;
  const extent = extentOf([values]);
  for (const [axis, start, end] of axes) {
    // In a model measured in kilometres, 0.1 is a real distance.
    if (extent[start] !== 0.1 || borders[start] !== 0 || borders[end] < 100) continue;
    for (let at = axis; at < values.length; at += 2) if (values[at] === 0.1) values[at] = 0;
    messages.note('coordinates of 0.1 beside a border at 0 are read as 0');
  }
}
