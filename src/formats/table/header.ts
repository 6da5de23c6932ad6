// Finds the names of a table's columns, and their units, among the lines above its rows.
import { cardOf, type Card } from '../../core/deck';
import { isComment, isFiller, splitRow, type Delimiter } from './cells';
import { meaningIn, verticalUnitIn, type Vocabulary } from './names';

export interface Header {
  card: Card;
  /** With the units from any line below. They may be more or fewer than the columns. */
  names: string[];
}

/** How far above the rows a header may stand. */
const HEADER_REACH = 20;

/** Names past this are not looked up, which keeps a file that is no table from taking long. */
const MOST_COLUMNS = 500;
const LONGEST_NAME = 6;

export const rolesIn = (vocabulary: Vocabulary, names: readonly string[]): number =>
  new Set(names.flatMap((name) => meaningIn(vocabulary, name)?.role ?? [])).size;

/** Words joined into the longest names that make sense; a unit in brackets stays with the word before it. */
function sensibleNames(words: readonly string[], vocabulary: Vocabulary): string[] {
  const names: string[] = [];
  const measureAt = (at: number): string | undefined => meaningIn(vocabulary, words[at] ?? '')?.measure;
  for (let at = 0, length: number; at < words.length; at += length) {
    const name = (): string => words.slice(at, at + length).join(' ');
    // `SP X Y` is three names, although `SP X` could be one.
    const apart = measureAt(at) === 'index' && measureAt(at + 1) === 'coordinate' && measureAt(at + 2) === 'coordinate';
    // Two brackets belong to two names.
    const makesSense = (): boolean => !/[)\]] /.test(name()) && meaningIn(vocabulary, name()) !== undefined;
    for (length = apart ? 1 : LONGEST_NAME; length > 1 && !makesSense();) length--;
    if (/^([([]|no\.?$)/i.test(words[at + length] ?? '')) length++;
    names.push(name());
  }
  return names;
}

/** A sentence such as "Unit in X and Y direction" has a small word before its second name. */
function isProse(names: readonly string[], vocabulary: Vocabulary): boolean {
  const small = names.findIndex((name) => /^(in|of|and|the|is|are|for|to|with|from)$/.test(name));
  return small >= 0 && rolesIn(vocabulary, names.slice(0, small)) < 2;
}

/** Between blanks, a name of several words is told from its neighbours by making sense, or by wider gaps. */
function namesOf(card: Card, delimiter: Delimiter, count: number, vocabulary: Vocabulary): string[] {
  // The # of `Shot #` starts no comment.
  const line = delimiter.ragged ? cardOf(card.line, card.raw.replace(/(?<=[a-z] ?)#/gi, ' ')) : card;
  const cells = splitRow(line, delimiter).slice(0, MOST_COLUMNS);
  const words = cells.map(({ text }) => text);
  if (delimiter.mark !== ' ') {
    // Names may stand between blanks although the rows do not.
    const spaced = words.length === 1 ? namesOf(card, { ...delimiter, mark: ' ', runs: true }, count, vocabulary) : [];
    return spaced.length === count && rolesIn(vocabulary, spaced) >= 2 ? spaced : words;
  }
  const spaced: string[] = [];
  cells.forEach(({ from, text }, i) => spaced.push(from - cells[i - 1]?.to <= 2 ? `${spaced.pop()} ${text}` : text));
  const sensible = sensibleNames(words, vocabulary);
  if (delimiter.ragged && isProse(sensible, vocabulary)) return [];
  return [sensible, spaced, words].find(({ length }) => length === count) ?? sensible;
}

/** One name to a line: OpendTect's `# 1: X`, or Petrel's between BEGIN HEADER and END HEADER. */
function listedHeader(above: readonly Card[], vocabulary: Vocabulary): Header | undefined {
  const begin = above.findIndex(({ text }) => text === 'BEGIN HEADER');
  const end = above.findIndex(({ text }) => text === 'END HEADER');
  const listed = begin >= 0 && end > begin;
  const cards = listed ? above.slice(begin + 1, end) : above.filter(({ text }) => /^#\s*\d+\s*:\s*\S/.test(text));
  const names = cards.map(({ text }) => text.replace(listed ? /^\w+,/ : /^[^:]*:\s*/, ''));
  return rolesIn(vocabulary, names) >= 2 ? { card: listed ? above[end] : cards[cards.length - 1], names } : undefined;
}

const REMARKS = /^(remark|comment|note|quality|flag|status)/i;

function withUnits(header: Header, units: readonly string[], { runs }: Delimiter, vocabulary: Vocabulary): Header {
  if (units.length > header.names.length) return header;
  const hasVertical = header.names.some((name) => meaningIn(vocabulary, name)?.measure === 'vertical');
  const joinedAt = (shift: number): string[] =>
    header.names.map((name, i) => {
      const unit = units[i - shift] ?? '';
      const joined = `${name} ${unit}`.trim();
      const mayBeValue = !meaningIn(vocabulary, name) && !(runs && (hasVertical || REMARKS.test(name)));
      return meaningIn(vocabulary, joined) || (mayBeValue && verticalUnitIn(unit)) ? joined : name;
    });
  const taken = (names: readonly string[]): number => names.filter((name, i) => name !== header.names[i]).length;
  // Blanks show no empty cell, so the units go where most of them fit. In a tie the line numbers, on the left, have none.
  const spare = runs ? Math.min(header.names.length - units.length, HEADER_REACH) : 0;
  const names = Array.from({ length: spare + 1 }, (_, shift) => joinedAt(shift)).reduce((best, each) =>
    taken(each) >= taken(best) ? each : best,
  );
  return { ...header, names };
}

/** `count` is the number of cells in a row. */
export function findHeader(
  above: readonly Card[],
  delimiter: Delimiter,
  count: number,
  vocabulary: Vocabulary,
): Header | undefined {
  const listed = delimiter.ragged ? listedHeader(above, vocabulary) : undefined;
  if (listed) return listed;
  const named = above
    .filter((card) => !isFiller(card.text))
    .slice(-HEADER_REACH)
    .map((card) => {
      const names = namesOf(card, delimiter, count, vocabulary);
      return { card, names, roles: rolesIn(vocabulary, names), fits: names.length === count };
    });
  const likely = named.filter(({ card, roles, fits }) => roles >= (fits || !isComment(card.text) ? 2 : 3));
  const most = Math.max(...likely.map(({ roles }) => roles));
  const last = named.at(-1);
  const header =
    likely.findLast(({ fits, roles }) => (delimiter.ragged ? roles === most : fits)) ??
    likely.at(-1) ??
    (last?.fits && delimiter.mark !== ' ' && !isComment(last.card.text) ? last : undefined);
  if (!header) return undefined;
  const { card, names } = header;
  return withUnits({ card, names }, named[named.indexOf(header) + 1]?.names ?? [], delimiter, vocabulary);
}
