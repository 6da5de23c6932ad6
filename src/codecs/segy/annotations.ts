// What usp keeps in a SEG-Y file's blank text cards: `Word=value` pairs and its history.
import type { Messages } from '../../host';
import { parseNumber } from '../../numbers';
import { chunks, toAscii } from '../../text';
import { essentials, lineEntries, runLines } from '../history';
import { LINE_WORDS } from '../words';
import { CARD_WIDTH, decodeCards, TEXT_BYTES, usesEbcdic, writeCard } from './text';

const RUN = 'usp: ';
const MORE = 'usp+ ';
const BODY_WIDTH = CARD_WIDTH - 4;

/** Bytes 3301–3500, which the standard leaves unassigned, take what must survive when the cards are full. */
const SPILL = { start: 3300, end: 3500, mark: 'usp:' };

/** Besides the line header words: the record length, and the bytes of trace words that have no standard place. */
const PAIR_NAMES: ReadonlySet<string> = new Set([...LINE_WORDS, 'NumTrc', 'TmMsFS', 'LinInd', 'RecInd', 'SrcLoc']);
const PAIR = /(\w{6})=("(?:[^"\\]|\\["\\]|\\u[0-9a-f]{4})*"|[^\s"]+)/g;

export type Pairs = Record<string, number | string>;

export interface Annotations {
  pairs: Pairs;
  /** Other programs' cards, as history entries. */
  foreign: string[];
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

const hasSpill = (header: Buffer): boolean =>
  header.toString('latin1', SPILL.start, SPILL.start + SPILL.mark.length) === SPILL.mark;

export function readAnnotations(header: Buffer): Annotations {
  const found: Annotations = { pairs: {}, foreign: [], history: [], free: [] };
  const runs: string[] = [];
  const spill = hasSpill(header) ? header.toString('latin1', SPILL.start + SPILL.mark.length, SPILL.end) : '';
  for (const item of spill.split('\0').filter(Boolean)) {
    const pairs = parsePairs(item);
    if (pairs) Object.assign(found.pairs, pairs);
    else runs.push(item);
  }
  chunks(decodeCards(header.subarray(0, TEXT_BYTES)), CARD_WIDTH).forEach((card, index) => {
    const body = card.replace(/^C ?\d{0,2}( |$)/, '');
    const pairs = parsePairs(body);
    if (pairs) Object.assign(found.pairs, pairs);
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

/** Rewrites our part of a 3600-byte header. Pairs come first, then the newest runs that fit. */
export function writeAnnotations(header: Buffer, pairs: Pairs, history: readonly string[], messages: Messages): void {
  const { free, foreign } = readAnnotations(header);
  const pairCards = packPairs(pairs);
  const cards = pairCards.filter((card) => card.length <= BODY_WIDTH).slice(0, free.length);
  const unplaced = pairCards.filter((card) => !cards.includes(card)).flatMap((card) => card.match(PAIR) ?? []);

  const runs = runLines(history.filter((entry) => !foreign.includes(entry)));
  let dropped = runs.length;
  for (let room = free.length - cards.length; dropped > 0 && runCards(runs[dropped - 1]).length <= room;) {
    room -= runCards(runs[--dropped]).length;
  }
  if (dropped > 0 && dropped === runs.length) {
    messages.warn('the SEG-Y text header has too few blank lines to record this run');
  }
  cards.push(...runs.slice(dropped).flatMap(runCards));

  const text = header.subarray(0, TEXT_BYTES);
  const ebcdic = usesEbcdic(text);
  const before = chunks(decodeCards(text), CARD_WIDTH);
  free.forEach((index, nth) => {
    if (nth < cards.length || before[index].slice(4).trim() !== '') writeCard(header, index, cards[nth] ?? '', ebcdic);
  });
  writeSpill(header, [...essentials(runs.slice(0, dropped)), ...unplaced], messages);
}

function writeSpill(header: Buffer, items: readonly string[], messages: Messages): void {
  const area = header.subarray(SPILL.start, SPILL.end);
  if (hasSpill(header)) area.fill(0);
  if (items.length === 0) return;
  if (area.some(Boolean))
    messages.warn('the text header is full, so notes that later runs need replace bytes 3301–3500');
  area.fill(0);
  let at = area.write(SPILL.mark, 'latin1');
  const left = items.filter((item) => {
    if (at + item.length > area.length) return true;
    at += area.write(item, at, 'latin1') + 1;
    return false;
  });
  if (left.length > 0) messages.warn(`the SEG-Y headers have no room for ${left.join(', ')}`);
}
