// The 3200-byte text header as forty cards, in ASCII or EBCDIC.
import { copyBytes, latin1Bytes, latin1Text } from '../../../core/bytes';
import { essentials, lineEntries, runLines } from '../../../core/history';
import type { Messages } from '../../../core/host';
import { parseNumber } from '../../../core/numbers';
import type { Bytes } from '../../../core/platform';
import { chunks, toAscii } from '../../../core/text';
import { LINE_WORDS } from '../../../core/words';
import { isLoadingCard } from './loading-cards';

export const TEXT_BYTES = 3200;
const CARD_WIDTH = 80;

/** Code page 037 for the characters from blank to tilde. */
const EBCDIC_HEX =
  '405a7f7b5b6c507d4d5d5c4e6b604b61f0f1f2f3f4f5f6f7f8f97a5e4c7e6e6f7cc1c2c3c4c5c6c7c8c9d1d2d3d4d5d6' +
  'd7d8d9e2e3e4e5e6e7e8e9bae0bbb06d79818283848586878889919293949596979899a2a3a4a5a6a7a8a9c04fd0a1';
const EBCDIC = chunks(EBCDIC_HEX, 2).map((code) => parseInt(code, 16));

const FROM_EBCDIC = new Uint8Array(256).fill(32);
EBCDIC.forEach((code, index) => (FROM_EBCDIC[code] = 32 + index));

const PRINTABLE_EBCDIC = new RegExp(`[${EBCDIC_HEX.replace(/../g, '\\x$&')}]+`, 'g');

const count = (bytes: Bytes, pattern: RegExp): number => bytes.length - latin1Text(bytes).replace(pattern, '').length;

/** An EBCDIC blank is an ASCII "@", so it counts for EBCDIC alone. */
export function usesEbcdic(bytes: Bytes): boolean {
  return count(bytes, PRINTABLE_EBCDIC) >= count(bytes, /[ -?A-~]+/g);
}

export function isText(bytes: Bytes): boolean {
  return count(bytes, usesEbcdic(bytes) ? PRINTABLE_EBCDIC : /[ -~]+/g) > 0.9 * bytes.length;
}

/** Anything unprintable becomes a blank. */
export function decodeCards(bytes: Bytes): string {
  if (!usesEbcdic(bytes)) return latin1Text(bytes).replace(/[^ -~]/g, ' ');
  // Blanks go by in runs; a loop over every byte would start the optimising compiler, which a small job never repays.
  return latin1Text(bytes).replace(/(@+)|[^@]+/g, (run: string, blanks: string | undefined, at: number) =>
    blanks ? ' '.repeat(run.length) : latin1Text(bytes.subarray(at, at + run.length).map((byte) => FROM_EBCDIC[byte])),
  );
}

/** `text` must be printable ASCII. */
export function writeCard(header: Bytes, index: number, text: string, ebcdic: boolean): void {
  const card = latin1Bytes(`C${String(index + 1).padStart(2)} ${text}`.padEnd(CARD_WIDTH));
  header.set(ebcdic ? card.map((byte) => EBCDIC[byte - 32]) : card, index * CARD_WIDTH);
}

// What usp keeps in a SEG-Y file's blank text cards: how to load the file, `Word=value` pairs and its history.

const RUN = 'usp: ';
const MORE = 'usp+ ';
const BODY_WIDTH = CARD_WIDTH - 4;
/** BP's converter puts even the empty cards of a text header into a USP history. */
const BLANK_CARD = /^C ?\d{1,2}\s*$/;

/** Bytes 3301–3500, which the standard leaves unassigned, take what must survive when the cards are full. */
const SPILL = { start: 3300, end: 3500, mark: 'usp:' };

/** Besides the line header words: the record length, the sort key, and the bytes of trace words that have no standard place. */
const PAIR_NAMES: ReadonlySet<string> = new Set([
  ...LINE_WORDS,
  'NumTrc',
  'SortBy',
  'TmMsFS',
  'LinInd',
  'RecInd',
  'SrcLoc',
]);
const PAIR = /(\w{6})=("(?:[^"\\]|\\["\\]|\\u[0-9a-f]{4})*"|[^\s"]+)/g;

export type Pairs = Record<string, number | string>;

export interface Annotations {
  pairs: Pairs;
  /** Other programs' cards, as history entries. */
  foreign: string[];
  /** Our own cards on how to load the file. */
  loading: string[];
  history: string[];
  /** The cards that are blank or ours. */
  free: number[];
}

function parsePairs(text: string): Pairs | undefined {
  const found = [...text.matchAll(PAIR)];
  if (found.length === 0 || text.replace(PAIR, '').trim() !== '') return undefined;
  if (!found.every(([, name]) => PAIR_NAMES.has(name))) return undefined;
  const valueOf = (value: string): number | string =>
    value.startsWith('"') ? (JSON.parse(value) as string) : (parseNumber(value) ?? value);
  return Object.fromEntries(found.map(([, name, value]) => [name, valueOf(value)]));
}

function formatPair([name, value]: [string, number | string]): string {
  if (typeof value === 'number') return `${name}=${value}`;
  const bare = /^[!#-~]+$/.test(value) && parseNumber(value) === undefined;
  return `${name}=${bare ? value : `"${toAscii(value.replace(/["\\]/g, '\\$&'))}"`}`;
}

const hasSpill = (header: Bytes): boolean =>
  latin1Text(header, SPILL.start, SPILL.start + SPILL.mark.length) === SPILL.mark;

export function readAnnotations(header: Bytes): Annotations {
  const found: Annotations = { pairs: {}, foreign: [], loading: [], history: [], free: [] };
  const runs: string[] = [];
  const spill = hasSpill(header) ? latin1Text(header, SPILL.start + SPILL.mark.length, SPILL.end) : '';
  for (const item of spill.split('\0').filter(Boolean)) {
    const pairs = parsePairs(item);
    if (pairs) Object.assign(found.pairs, pairs);
    else runs.push(item);
  }
  chunks(decodeCards(header.subarray(0, TEXT_BYTES)), CARD_WIDTH).forEach((card, index) => {
    const body = card.replace(/^C ?\d{0,2}( |$)/, '');
    const pairs = parsePairs(body);
    if (pairs) Object.assign(found.pairs, pairs);
    else if (isLoadingCard(body)) found.loading.push(body);
    else if (body.startsWith(RUN)) runs.push(body.slice(RUN.length));
    else if (body.startsWith(MORE) && runs.length > 0) runs[runs.length - 1] += body.slice(MORE.length);
    else if (body.trim() !== '') {
      if (!/^\s*(SEG.?Y.REV[\d.]+|END (TEXTUAL HEADER|EBCDIC))\s*$/i.test(body)) found.foreign.push(card.trim());
      return;
    }
    found.free.push(index);
  });
  // The blank that follows a tag such as FLDH is part of the entry, even when no text comes after it.
  found.history = runs.flatMap((run) => lineEntries(run.trimEnd().replace(/^[A-Z]{4}$/, '$& ')));
  return found;
}

/** As many pairs to a card as fit. */
function packPairs(pairs: Pairs): string[] {
  const cards: string[] = [];
  for (const pair of Object.entries(pairs).map(formatPair)) {
    const last = cards.length - 1;
    if (last >= 0 && cards[last].length + 1 + pair.length <= BODY_WIDTH) cards[last] += ` ${pair}`;
    else cards.push(pair);
  }
  return cards;
}

const runCards = (run: string): string[] =>
  chunks(toAscii(run).trimEnd(), BODY_WIDTH - RUN.length).map((part, index) => (index ? MORE : RUN) + part);

export interface OwnText {
  loading: readonly string[];
  pairs: Pairs;
  history: readonly string[];
  /** Other programs' cards that must go, from the header and from the history. */
  outdated: readonly string[];
}

/** Field history is the user's own text. */
const isFieldHistory = (run: string): boolean => run.startsWith('FLDH');

/**
 * Rewrites our part of a 3600-byte header. Room goes first to the pairs, this run and any field history,
 * then to the cards on how to load the file, then to the newest of the earlier runs.
 */
export function writeAnnotations(header: Bytes, own: OwnText, messages: Messages): void {
  const text = header.subarray(0, TEXT_BYTES);
  const ebcdic = usesEbcdic(text);
  chunks(decodeCards(text), CARD_WIDTH).forEach((card, index) => {
    if (own.outdated.includes(card.trim())) writeCard(header, index, '', ebcdic);
  });
  const { free, foreign } = readAnnotations(header);
  const pairCards = packPairs(own.pairs);
  const cards = pairCards.filter((card) => card.length <= BODY_WIDTH).slice(0, free.length);
  const unplaced = pairCards.filter((card) => !cards.includes(card)).flatMap((card) => card.match(PAIR) ?? []);

  const isNew = (entry: string): boolean => !foreign.includes(entry) && !own.outdated.includes(entry);
  const runs = runLines(own.history.filter((entry) => isNew(entry) && !BLANK_CARD.test(entry)));
  const needed = runs.slice(runs.findIndex(isFieldHistory)).flatMap(runCards).length;
  const spare = Math.max(0, free.length - cards.length - needed);
  // The first of these cards say most, and a title alone says nothing.
  if (spare > 1) cards.unshift(...own.loading.slice(0, spare).map((card) => toAscii(card).slice(0, BODY_WIDTH)));
  let dropped = runs.length;
  for (let room = free.length - cards.length; dropped > 0 && runCards(runs[dropped - 1]).length <= room;) {
    room -= runCards(runs[--dropped]).length;
  }
  if (dropped > 0 && dropped === runs.length) {
    messages.warn('the SEG-Y text header has too few blank lines to record this run');
  }
  cards.push(...runs.slice(dropped).flatMap(runCards));

  const before = chunks(decodeCards(text), CARD_WIDTH);
  free.forEach((index, nth) => {
    if (nth < cards.length || before[index].slice(4).trim() !== '') writeCard(header, index, cards[nth] ?? '', ebcdic);
  });
  writeSpill(header, [...essentials(runs.slice(0, dropped)), ...unplaced], messages);
}

function writeSpill(header: Bytes, items: readonly string[], messages: Messages): void {
  const area = header.subarray(SPILL.start, SPILL.end);
  if (hasSpill(header)) area.fill(0);
  if (items.length === 0) return;
  if (area.some(Boolean))
    messages.warn('the text header is full, so notes that later runs need replace bytes 3301–3500');
  area.fill(0);
  const write = (text: string, at: number): number => copyBytes(latin1Bytes(text), 0, area, at, text.length);
  let at = write(SPILL.mark, 0);
  const left = items.filter((item) => {
    if (at + item.length > area.length) return true;
    at += write(item, at) + 1;
    return false;
  });
  if (left.length > 0) messages.warn(`the SEG-Y headers have no room for ${left.join(', ')}`);
}
