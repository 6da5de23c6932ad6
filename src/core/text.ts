import { distance } from 'fastest-levenshtein';

/** The candidates that `typed` may be a slip for, closest first. */
export function nearMatches(typed: string, candidates: Iterable<string>): string[] {
  const allowed = Math.min(3, Math.ceil(typed.length / 3));
  return [...new Set(candidates)]
    .map((name) => ({ name, edits: distance(typed.toLowerCase(), name.toLowerCase()) }))
    .filter(({ name, edits }) => edits <= allowed && edits < name.length)
    .sort((a, b) => a.edits - b.edits)
    .filter(({ edits }, _, [best]) => edits === best.edits)
    .slice(0, 3)
    .map(({ name }) => name);
}

export function didYouMean(typed: string, candidates: Iterable<string>): string | undefined {
  const matches = nearMatches(typed, candidates);
  return matches.length > 0 ? `Did you mean ${matches.join(' or ')}?` : undefined;
}

export const nearOrAll = (typed: string, names: readonly string[]): string =>
  didYouMean(typed, names) ?? `Choose from ${names.join(', ')}.`;

/** Printable ASCII for a header; anything else is kept as a `\uXXXX` escape. */
export function toAscii(text: string): string {
  return text.replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Safe to print: a file's control characters must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '?');
}

/** One word to any POSIX shell. */
export function shellQuote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Splits a line made of `shellQuote` words. */
export function shellWords(line: string): string[] {
  const words = line.match(/(?:'[^']*'|\\.|[^\s'\\])+/g) ?? [];
  return words.map((word) => word.replace(/'([^']*)'|\\(.)/g, '$1$2'));
}

export function inGroups<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, n) => items.slice(n * size, (n + 1) * size));
}

export function chunks(text: string, width: number): string[] {
  return Array.from({ length: Math.max(1, Math.ceil(text.length / width)) }, (_, i) =>
    text.slice(i * width, (i + 1) * width),
  );
}

/** One CSV line. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvLine(cells: readonly (number | string | undefined)[]): string {
  const quote = (text: string): string => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return `${cells.map((cell) => (typeof cell === 'string' ? quote(cell.replace(/^[=+\-@\t\r]/, "'$&")) : (cell ?? ''))).join(',')}\n`;
}

/** The same for messages that differ only in their numbers and in what they quote. */
export const kindOfMessage = (text: string): string => text.replace(/"[^"]*"|-?\d[\d.]*/g, '#');

/** More messages of one kind than this are counted, and not shown. */
export const MOST_OF_A_KIND = 5;
