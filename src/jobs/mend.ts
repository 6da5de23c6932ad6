// What no shell forgives in a job that has been through editors and printed manuals. Every line keeps its number.

const isFiller = (line: string): boolean => /^\s*(#|$)/.test(line);

/** Blanks after a backslash break the continuation, and after a here-document's last word they hide it. */
const unpadded = (line: string): string => (/\\\s+$|^\s*[\w!'"]+\s+$/.test(line) ? line.trimEnd() : line);

/** Blank lines and comments in the middle of a continued command, as in the examples of the vi3d manual. */
function joinContinued(lines: readonly string[]): string[] {
  const joined = [...lines];
  for (let at = 0; at < lines.length; at++) {
    if (!lines[at].endsWith('\\') || isFiller(lines[at])) continue;
    let next = at + 1;
    while (next < lines.length && isFiller(lines[next])) next++;
    // Otherwise the backslash may be left over from a deleted line, and the next line a new command.
    const goesOn = /\|\s*\\$/.test(lines[at]) || /^\s*[-|]/.test(lines[next] ?? '');
    if (goesOn) joined.fill('\\', at + 1, next);
  }
  return joined;
}

const EMBEDDED_CARDS = /^((?:[^#\n]*\s)?(?:-\w+\.crd|--cards)[= ]*)(["'])(.*?)\2/gms;

/** Inside quotes, csh needs a backslash to keep a line's end, where sh takes one as an order to drop it. */
function requoteCards(text: string, dialect: 'sh' | 'csh'): string {
  return text.replace(EMBEDDED_CARDS, (_, flag: string, quote: string, cards: string) => {
    const plain = cards.replace(/(?<!^)\\\n/g, '\n').replaceAll('\\!', '!');
    const quoted = dialect === 'sh' ? plain : plain.replace(/\\?\n/g, '\\\n').replaceAll('!', '\\!');
    return flag + quote + quoted + quote;
  });
}

/** csh ignores a last line that has no end, so every line gets one. */
export const textOf = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('');

export function mendJob(lines: readonly string[], dialect: 'sh' | 'csh'): string {
  return requoteCards(textOf(joinContinued(lines.map(unpadded))), dialect);
}
