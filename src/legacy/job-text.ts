// Finds the shell that a job was written for, and mends what copying has done to its text.

/** For each line of a script, whether it is text that `<<` feeds to a command, or the word that ends such text. */
export function inHereDocuments(lines: readonly string[]): boolean[] {
  let end: string | undefined;
  return lines.map((line) => {
    const inside = end !== undefined;
    if (!inside) end = /^[^#]*<<-?\s*["'\\]?([a-z_!][\w!]*)/i.exec(line)?.[1];
    else if (line.replace(/[\s"'\\]/g, '') === end) end = undefined;
    return inside;
  });
}

// Which language a job is written in.

/** `other` is anything that a #! line may name, such as Perl. */
export type Dialect = 'sh' | 'csh' | 'other';

export interface Interpreter {
  program: string;
  flags: string[];
  /** Of the #! line, from 0. */
  line: number;
}

export const programName = (program: string): string => program.replace(/^.*[/\\]|\.exe$/gi, '');

export function dialectOf(program: string): Dialect {
  const name = programName(program);
  if (/^(t|bsd-)?csh$/.test(name)) return 'csh';
  return /^(a|ba|da|z|[mo]?k|pdk)?sh(93)?$/.test(name) ? 'sh' : 'other';
}

/** What the #! line names. It still counts when blank lines or a banner of comments have come to stand above it. */
export function interpreterOf(lines: readonly string[]): Interpreter | undefined {
  const line = lines.findIndex((text) => !/^\s*(#(?!!\s*\/)|$)/.test(text));
  const words = /^\s*#!(.*)/
    .exec(lines[line] ?? '')?.[1]
    .replace(/\s#.*/, '')
    .trim()
    .split(/\s+/);
  if (!words) return undefined;
  const start = programName(words[0]) === 'env' ? words.findIndex((word, at) => at > 0 && !word.startsWith('-')) : 0;
  return { program: words.at(start) as string, flags: words.slice(start + 1), line };
}

/** Statements that only a C shell takes, and then those that only a Bourne shell does. */
const C_SHELL =
  /^\s*(set\s+\w+\s*=|(setenv|unsetenv|foreach|onintr|goto|@)\s|(endif|endsw|unlimit)\s*$|if\s*\(.*\)\s*then\b)|\s>>?&?!\s/;
const BOURNE = /^\s*((export\s+)?\w+=|(fi|done|esac)\b)/;
/** Some sh jobs use these too, so they count only when nothing speaks for sh. */
const C_SHELL_HABITS = /\$(status|argv|#argv|\?[a-z])|^\s*(if|exit)\s*\(/i;

/** For a job with no #! line. */
export function guessDialect(lines: readonly string[]): Dialect {
  const isText = inHereDocuments(lines);
  const statements = lines.filter((line, at) => !isText[at] && !/^\s*#/.test(line));
  const count = (pattern: RegExp): number => statements.filter((line) => pattern.test(line)).length;
  const bourne = count(BOURNE);
  return count(C_SHELL) > bourne || (bourne === 0 && count(C_SHELL_HABITS) > 0) ? 'csh' : 'sh';
}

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
