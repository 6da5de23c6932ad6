// History is a list of entries, as in USP: a run is its name, then entries that start with a blank.
import { chunks, shellWords, toAscii } from './text';

const ENTRY_WIDTH = 80;

/** The entries of one run. Joined together they are its command line again. */
export function runEntries(line: string): string[] {
  const [name, ...words] = toAscii(line).split(/(?= -)/);
  const entries: string[] = [];
  for (const word of words) {
    const last = entries.length - 1;
    if (last >= 0 && entries[last].length + word.length <= ENTRY_WIDTH) entries[last] += word;
    else entries.push(...splitLongWord(word));
  }
  return [name, ...entries];
}

const CONTINUED = ' ...';

function splitLongWord(word: string): string[] {
  if (word.length <= ENTRY_WIDTH) return [word];
  const rest = chunks(word.slice(ENTRY_WIDTH), ENTRY_WIDTH - CONTINUED.length);
  return [word.slice(0, ENTRY_WIDTH), ...rest.map((part) => CONTINUED + part)];
}

/** Entries grouped by run, oldest first. */
export function groupRuns(history: readonly string[]): string[][] {
  const runs: string[][] = [];
  for (const entry of history) {
    if (entry.startsWith(' ') && runs.length > 0) runs[runs.length - 1].push(entry);
    else runs.push([entry]);
  }
  return runs;
}

/** Each run on one line, oldest first. */
export function runLines(history: readonly string[]): string[] {
  return groupRuns(history).map((entries) =>
    entries.map((entry) => (entry.startsWith(CONTINUED) ? entry.slice(CONTINUED.length) : entry)).join(''),
  );
}

/** The entries for a line that `runLines` gave; text that is not a command line stays one entry. */
export function lineEntries(line: string): string[] {
  return /^[a-z]\S* -/.test(line) ? runEntries(line) : [line];
}

/** The arguments of a run of `program`, or undefined when the line records something else. */
export function argumentsOf(line: string, program: string): string[] | undefined {
  const [name = '', ...args] = shellWords(line.replaceAll('\0', ' '));
  return name.replace(/^.*\//, '').toLowerCase() === program ? args : undefined;
}

/** What later commands need from runs that must give way: miror's undo and a shard's identity. */
export function essentials(lines: readonly string[]): string[] {
  const kept: string[] = [];
  for (const line of lines) {
    const mirror = argumentsOf(line, 'miror');
    if (mirror?.includes('-R')) {
      const undone = kept.findLastIndex((earlier) => earlier.startsWith('miror'));
      if (undone >= 0) kept.splice(undone, 1);
    } else if (mirror)
      kept.push(['miror', ...(mirror.join(' ').match(/(?<=^| )-(n|md) ?\d+(?= |$)/g) ?? [])].join(' '));
    else if (argumentsOf(line, 'shard')) kept.push(line);
  }
  return kept;
}
