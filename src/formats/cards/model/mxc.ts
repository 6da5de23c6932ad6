// An mxc file: its HDR card, then its horizons and regions.
import type { Card, CardParser, Deck } from '../../../core/deck';
import type { Messages } from '../../../core/host';
import { parseNumber, plural } from '../../../core/numbers';
import { borderToBorder, crossingOf, overturnOf } from '../../../geophysics/models/layers';
import {
  contains,
  describeBox,
  extentOf,
  isClosed,
  type Box,
  type Contour,
  type Model,
  type ModelGrid,
} from '../../../geophysics/models/model';
import { tokensOf, type Cell } from '../columns';
import { readPointSets, settleDecimals, settleZeros, type PointSet } from './mxc-points';
import { checkCommas, checkSizes } from './values';

// The HDR card. Its fields are placed from the end of the tag, which may stand in any column.

export const HDR_TAG = /^\s*HDR(?![a-z])/i;

// prettier-ignore
const FIELDS = [
  { name: 'the leading 2',      width:  5, count: true },
  { name: 'number of horizons', width:  5, count: true },
  { name: 'xmin',               width: 10 },
  { name: 'xmax',               width: 10 },
  { name: 'zmin',               width: 10 },
  { name: 'zmax',               width: 10 },
  { name: 'number of regions',  width:  5, count: true },
];
const NAME_WIDTH = 7;

interface MxcHeader {
  horizons: Cell;
  regions: Cell;
  /** xmin, xmax, zmin, zmax. */
  borders: Cell[];
  name: string;
  direction: 1 | -1;
}

interface MxcFields {
  cells: Cell[];
  name: string;
  /** All that follows the name. */
  rest: string;
}

/** Only if each number ends where its field does, since fields and the name may touch. */
function byColumn({ text }: Card, tagEnd: number): MxcFields | undefined {
  let to = tagEnd;
  const cells = FIELDS.map(({ width }) => {
    const slice = text.slice(to, to + width).padEnd(width);
    to += width;
    const word = slice.trim() === '' ? '' : slice.trimStart();
    return { from: to - (word.length || width) + 1, to, text: word, value: parseNumber(word) };
  });
  const runsOn = (cell: Cell): boolean => cell.text !== '' && /\S/.test(text[cell.to] ?? '');
  const sound = cells.every(
    (cell, i) =>
      !/[\s,]/.test(cell.text) &&
      (i === FIELDS.length - 1 || !runsOn(cell) || cells[i + 1].text.length === FIELDS[i + 1].width),
  );
  if (!sound || cells[3].text === '' || cells[5].text === '') return undefined;
  return { cells, name: text.slice(to, to + NAME_WIDTH).trim(), rest: text.slice(to + NAME_WIDTH) };
}

function inOrder(card: Card, tagEnd: number): MxcFields | undefined {
  const tokens = tokensOf(card, tagEnd + 1);
  if (tokens.length < FIELDS.length) return undefined;
  const cells = tokens.splice(0, FIELDS.length);
  const last = cells[FIELDS.length - 1];
  const [, count, touching] = /^(\d+)([a-z_].*)$/i.exec(last.text) ?? [];
  if (count)
    cells[FIELDS.length - 1] = { ...last, to: last.from + count.length - 1, text: count, value: Number(count) };
  const name = touching ?? (tokens[0]?.value === undefined ? tokens.shift()?.text : '') ?? '';
  return { cells, name, rest: tokens.map(({ text }) => text).join(' ') };
}

function readHeader(deck: Deck, card: Card): MxcHeader | undefined {
  if (!checkCommas(deck, card)) return undefined;
  const tagEnd = (HDR_TAG.exec(card.text) as RegExpExecArray)[0].length;
  const columns = byColumn(card, tagEnd);
  const separated = inOrder(card, tagEnd);
  // A count that is blank by column, but there in order, is only out of its place.
  const displaced = columns?.cells[6].text === '' && /^\d+$/.test(columns.name);
  const reading = (displaced ? separated : undefined) ?? columns ?? separated;
  if (!reading) {
    deck.fault(card, 'the HDR card needs seven numbers: 2, horizons, xmin, xmax, zmin, zmax and regions');
    return undefined;
  }
  const { cells, name, rest } = reading;
  const faults = cells.flatMap((cell, i): [string, Cell][] => {
    const { value = 0, text } = cell;
    if (text !== '' && cell.value === undefined) return [[`${FIELDS[i].name} "${text}" is not a number`, cell]];
    const notCount = FIELDS[i].count && !(Number.isInteger(value) && value >= 0);
    return notCount ? [[`${FIELDS[i].name} must be a whole number from 0, not ${text}`, cell]] : [];
  });
  for (const [message, cell] of faults) deck.fault(card, message, cell);
  if (!checkSizes(deck, card, cells) || faults.length > 0) return undefined;
  const direction = /-1(?!\d)/.test(rest) ? -1 : 1;
  return { horizons: cells[1], regions: cells[6], borders: cells.slice(2, 6), name, direction };
}

export interface ModelSettings {
  /** Helps to tell what numbers with no decimal point mean. */
  grid?: ModelGrid;
  messages: Messages;
}

/** Gives nothing when the deck has faults. */
export type ModelParser = CardParser<Model | undefined, ModelSettings>;

interface Digitized extends PointSet {
  /** "region 3". */
  label: string;
  points: Contour;
}

function checkCounts(deck: Deck, card: Card, { horizons, regions }: MxcHeader, found: number): boolean {
  const horizonCount = horizons.value ?? 0;
  const regionCount = regions.value ?? 0;
  if (found > 0 && found === horizonCount + regionCount) return true;
  const promise = `${plural(horizonCount, 'horizon')} and ${plural(regionCount, 'region')}`;
  const message = `the HDR card gives ${promise}, but the file has ${plural(found, 'set')} of points; each set ends with a -1.0 card`;
  deck.fault(card, message, regionCount > 0 ? regions : horizons);
  return false;
}

function checkRegion(deck: Deck, { label, points, card, ended }: Digitized): void {
  const { left, right } = extentOf([points]);
  if (points.length < (isClosed(points) ? 8 : 6)) deck.fault(card, `${label} needs at least three corners`);
  else if (left === right) deck.fault(card, `${label} has no width: all its points are at x ${left}`);
  else if (!ended && !isClosed(points))
    deck.fault(card, `${label} neither closes nor ends with a -1.0 card, so the file seems cut short`);
}

function checkHorizon(deck: Deck, { label, points, card, ended }: Digitized, { left, right }: Box): void {
  const turn = 2 * overturnOf(points);
  const extent = extentOf([points]);
  if (points.length < 4) deck.fault(card, `${label} needs at least two points`);
  else if (turn >= 0)
    deck.fault(card, `${label} turns back at x ${points[turn]}, z ${points[turn + 1]}; only a region can overhang`);
  else if (!ended && (extent.left > left || extent.right < right))
    deck.fault(card, `${label} neither reaches the border nor ends with a -1.0 card, so the file seems cut short`);
}

/** Horizons that are to bound layers, each from border to border. */
function layerBounds(
  horizons: readonly Digitized[],
  borders: Box,
  warn: (set: Digitized, text: string) => void,
): Contour[] {
  const bounds = horizons.map(({ points }) => borderToBorder(points, borders));
  const short = horizons.find(({ points }, i) => bounds[i].length > points.length);
  if (short) warn(short, 'stops short of a border; such horizons are continued level');
  for (let i = 1; i < bounds.length; i++) {
    const x = crossingOf(bounds[i - 1], bounds[i], borders);
    if (x !== undefined) warn(horizons[i], `is above horizon ${i} at x ${x}; horizons go from the top down`);
  }
  return bounds;
}

function parse(deck: Deck, { grid, messages }: ModelSettings): Model | undefined {
  const { cards } = deck;
  const at = cards.findIndex(({ text }) => HDR_TAG.test(text));
  if (at < 0) {
    if (cards.length === 0) deck.fail('it holds no model', 'A model is an mxc file, GeoJSON or unif2 boundaries.');
    deck.fault(cards[0], 'an mxc file starts with a HDR card, and this file has none; nor is it GeoJSON or unif2');
    return undefined;
  }
  const header = readHeader(deck, cards[at]);
  const [points, sets] = readPointSets(deck, cards.slice(at + 1), header?.borders[0].value ?? -Infinity);
  if (!header) return undefined;

  const coordinates = settleDecimals(header.borders, points, grid, messages);
  settleZeros(coordinates, messages);
  const { borders, values } = coordinates;
  if (borders.right <= borders.left) deck.fault(cards[at], 'xmax must be above xmin', header.borders[1]);
  if (borders.bottom <= borders.top)
    deck.fault(cards[at], 'zmax must be above zmin; z is positive down', header.borders[3]);
  if (!checkCounts(deck, cards[at], header, sets.length)) return undefined;

  const horizonCount = header.horizons.value ?? 0;
  const contours = sets.map((set, i) => ({
    ...set,
    label: i < horizonCount ? `horizon ${i + 1}` : `region ${i + 1 - horizonCount}`,
    points: values.subarray(set.first, set.end),
  }));
  const horizons = contours.slice(0, horizonCount);
  const regions = contours.slice(horizonCount);
  const layered = regions.length === 0;
  for (const set of layered ? horizons : regions) {
    if (!set.faulty) (layered ? checkHorizon : checkRegion)(deck, set, borders);
  }
  if (deck.faulty) return undefined;

  const warn = ({ card, label }: Digitized, text: string): void =>
    messages.warn(`${deck.name}:${card.line}: ${label} ${text}`);
  const stray = (layered ? horizons : regions).find((set) => !contains(borders, extentOf([set.points]), 1e-6));
  if (stray)
    warn(stray, `goes beyond the borders on the HDR card (${describeBox(borders)}); the model is cut off at them`);
  const open = regions.find((set) => !isClosed(set.points));
  if (open) warn(open, 'does not end on its first point; such regions are closed with a straight line');
  return {
    name: header.name,
    direction: header.direction,
    borders,
    horizons: layered ? layerBounds(horizons, borders, warn) : horizons.map((set) => set.points),
    regions: regions.map((set) => set.points),
  };
}

export const mxcParser: ModelParser = {
  name: 'mxc',
  describe: 'The horizons and regions of a 2D model',
  family: 'model',
  detect: (deck) => (deck.lines.some(({ text }) => HDR_TAG.test(text)) ? 0.9 : 0),
  parse,
};
