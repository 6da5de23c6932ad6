// Splits a C shell script into words, as "Lexical structure" in tcsh(1) describes.

/** Something that has no translation here; the message names it. */
export class Untranslatable extends Error {}

export interface Token {
  text: string;
  operator: boolean;
  /** On the word after `<<`: the lines up to that word. */
  document?: string[];
}

/** A line with its continuations and here-documents. */
export interface Line {
  tokens: Token[];
  /** How many lines of the file it takes up. */
  height: number;
}

/** A backslash at the end of a comment still continues the line. */
const GAP = /(?:[^\S\n]|\\\n|#.*?(?=\\?\n|$))*/y;
const OPERATOR = /&&|\|\||\|&|<<|[<>]=|>>?&?!?|[&|;<()]/y;
const WORD = /(?:\\.|(["'`])(?:\\\n|(?!\1).)*\1|\$\{?[#<]|[^\s&|;<>()#\\"'`])+/y;

export const unquoted = (word: string): string => word.replace(/["'\\]/g, '');

export class Lexer {
  #at: number = 0;

  constructor(private readonly text: string) {}

  get done(): boolean {
    return this.#at >= this.text.length;
  }

  line(): Line {
    const start = this.#at;
    const tokens: Token[] = [];
    for (this.#take(GAP); !this.done && this.#take(/\n/y) === undefined; this.#take(GAP)) {
      const operator = this.#take(OPERATOR);
      const text = operator ?? this.#take(WORD);
      if (text === undefined) throw new Untranslatable('a quote that does not close on its line');
      tokens.push({ text, operator: operator !== undefined });
    }
    tokens.forEach((token, at) => {
      if (tokens[at - 1]?.text === '<<') token.document = this.#document(token.text);
    });
    return { tokens, height: this.text.slice(start, this.#at).split('\n').length - 1 };
  }

  #document(end: string): string[] {
    const lines: string[] = [];
    while (!this.done) {
      const line = (this.#take(/[^\n]*\n?/y) as string).replace(/\n$/, '');
      if (line === end || line === unquoted(end)) break;
      lines.push(line);
    }
    return lines;
  }

  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }
}

/** The places of the tokens that stand outside all parentheses and pass a test. A parenthesis is outside itself. */
export function outside(tokens: readonly Token[], test: (token: Token) => boolean): number[] {
  let depth = 0;
  return tokens.flatMap((token, at) => {
    if (token.text === ')') depth--;
    const found = depth === 0 && test(token);
    if (token.text === '(') depth++;
    return found ? [at] : [];
  });
}

/** What stands between a leading parenthesis and its partner, and what follows. */
export function parenthesised(tokens: readonly Token[]): [inside: Token[], rest: Token[]] {
  const [close] = outside(tokens, ({ text }) => text === ')');
  if (tokens[0]?.text !== '(' || close === undefined) throw new Untranslatable('a statement that lacks a parenthesis');
  return [tokens.slice(1, close), tokens.slice(close + 1)];
}
