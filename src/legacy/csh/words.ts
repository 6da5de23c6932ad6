// A C shell's words as sh must be given them: quotes, variables and backquotes.
import { outside, parenthesised, Untranslatable, type Token } from './lexer';

const REFERENCE = String.raw`([#?]?)([a-zA-Z_]\w*|\d+|[*$<])(?:\[([^\]]*)\])?((?::[a-zA-Z&])*)`;
const SUBSTITUTION = String.raw`\$\{${REFERENCE}\}|\$${REFERENCE}|\$\S?|\x60[^\x60]*\x60`;
const IN_WORD = new RegExp(String.raw`\\.|'[^']*'|"[^"]*"|${SUBSTITUTION}|\{[^}]*\}`, 'gs');
const IN_QUOTES = new RegExp(String.raw`\\[\n!]?|${SUBSTITUTION}`, 'g');
const IN_DOCUMENT = new RegExp(String.raw`\\[\\$\x60]?|${SUBSTITUTION}`, 'g');

/** The C shell's own variables that sh has under another name. */
const RENAMED = new Map([
  ['cwd', 'PWD'],
  ['home', 'HOME'],
  ['user', 'USER'],
  ['status', 'csh_status'],
]);

/** Translates the words of one command. A list is kept as a string of words with blanks between them. */
export class Words {
  readonly #before: string[] = [];

  /** `commands` translates what stands between backquotes. */
  constructor(private readonly commands: (text: string) => string) {}

  /** What must run ahead of the command, with a semicolon after each part. */
  get before(): string {
    return this.#before.map((statement) => `${statement}; `).join('');
  }

  /** A value that may fail. It is worked out first, so that the job stops before the command runs without it. */
  computed(command: string): string {
    const name = `csh_${this.#before.length}`;
    this.#before.push(`${name}=$(${command}) || exit 1`);
    return `\${${name}}`;
  }

  /** With `whole`, the result stays one word, even if a variable in it is empty. */
  word(text: string, whole: boolean = false): string {
    return text.replace(IN_WORD, (piece) => {
      if (piece[0] === '\\') return piece;
      if (piece[0] === "'") return piece.replace(/\\([\n!])/g, '$1');
      if (piece[0] === '"') return `"${this.#quoted(piece.slice(1, -1))}"`;
      if (piece[0] === '{' && piece !== '{}') throw new Untranslatable(`the braces in ${text}`);
      if (piece === '{}') return piece;
      if (/^\$\{?(argv|\*):q\}?$/.test(piece)) return '"$@"';
      return whole ? `"${this.#substitution(piece)}"` : this.#substitution(piece);
    });
  }

  documentLine(text: string): string {
    return text.replace(IN_DOCUMENT, (piece) =>
      piece[0] !== '\\' ? this.#substitution(piece) : piece.length === 1 ? '\\\\' : piece,
    );
  }

  /** Between double quotes, csh's backslash is an ordinary character but for a line's end and `!`. */
  #quoted(text: string): string {
    return text.replace(IN_QUOTES, (piece) => (piece[0] === '\\' ? (piece[1] ?? '\\\\') : this.#substitution(piece)));
  }

  #substitution(piece: string): string {
    if (piece[0] === '`') return `$( ${this.commands(piece.slice(1, -1))} )`;
    if (piece === '$') return '\\$';
    if (piece === '$#') return piece;
    const [, question, name, subscript, modifiers] =
      new RegExp(String.raw`^\$\{?${REFERENCE}\}?$`).exec(piece === '$?' ? '$status' : piece) ?? [];
    if (name === undefined || /[^:rhte]/.test(modifiers) || (question && (subscript || !/^[a-z_]/i.test(name))))
      throw new Untranslatable(piece);
    if (question === '?') return `$((0\${${RENAMED.get(name) ?? name}+1}))`;
    const value = this.#value(name);
    const list = value === '$*' ? '"$@"' : value;
    if (question === '#') return this.computed(`csh_count ${list}`);
    const chosen =
      subscript === undefined || subscript === '*'
        ? value
        : this.computed(`csh_word ${this.#subscript(subscript)} ${list}`);
    const letters = [...modifiers.replaceAll(':', '')];
    return letters.reduce((result, letter) => this.computed(`csh_modify ${letter} "${result}"`), chosen);
  }

  #subscript(text: string): string {
    if (!/^(\d+|\$#?\w+)$/.test(text)) throw new Untranslatable(`the subscript [${text}]`);
    return this.word(text, true);
  }

  #value(name: string): string {
    if (name === 'argv' || name === '*') return '$*';
    if (name === '$') return '$$';
    if (name === '<') return this.computed('csh_read');
    if (name === 'path') return this.computed(`printf %s "$PATH" | tr : ' '`);
    if (name === 'status' && !this.#before.includes('csh_status=$?')) this.#before.unshift('csh_status=$?');
    // An argument that was not given is empty; any other unknown name is an error.
    return /^\d/.test(name) ? `\${${name}-}` : `\${${RENAMED.get(name) ?? name}}`;
  }
}

// The expressions of `if`, `while`, `@` and `exit`.

const ARITHMETIC = ['+', '-', '*', '/', '%'];
const NUMERIC = new Map([
  ['<', '-lt'],
  ['>', '-gt'],
  ['<=', '-le'],
  ['>=', '-ge'],
]);
const TEXTUAL = ['==', '!=', '=~', '!~'];

const refuse = (tokens: readonly Token[]): Untranslatable =>
  new Untranslatable(`the expression (${tokens.map(({ text }) => text).join(' ')})`);

/** One word that holds the result. It goes through expr, since sh's own arithmetic reads 010 as 8. */
export function arithmetic(tokens: readonly Token[], words: Words): string {
  const terms = tokens.filter(({ text }) => text !== '(' && text !== ')');
  const alternate = terms.every(({ text, operator }, at) => !operator && ARITHMETIC.includes(text) === (at % 2 === 1));
  if (!alternate || terms.length % 2 === 0) throw refuse(tokens);
  const quoted = tokens.map(({ text, operator }) => (operator || text === '*' ? `'${text}'` : words.word(text, true)));
  return `"${words.computed(`csh_calculate ${quoted.join(' ')}`)}"`;
}

const operand = (tokens: readonly Token[], words: Words): string =>
  tokens.length === 1 && !tokens[0].operator ? words.word(tokens[0].text, true) : arithmetic(tokens, words);

function comparison(left: Token[], sign: string, right: Token[], words: Words): string {
  const value = operand(left, words);
  if (NUMERIC.has(sign)) return `csh_compare ${value} ${NUMERIC.get(sign)} ${operand(right, words)}`;
  if (sign.endsWith('=')) return `[ ${value} ${sign === '==' ? '=' : '!='} ${operand(right, words)} ]`;
  if (right.length !== 1) throw refuse(right);
  const [yes, no] = sign === '=~' ? ['true', 'false'] : ['false', 'true'];
  return `case ${value} in (${words.word(right[0].text.replace(/["']/g, ''))}) ${yes};; (*) ${no};; esac`;
}

/** A command that succeeds when the expression is true. */
export function condition(tokens: readonly Token[], words: Words): string {
  for (const joint of ['||', '&&']) {
    const [at] = outside(tokens, ({ text }) => text === joint);
    if (at !== undefined)
      return `{ ${condition(tokens.slice(0, at), words)} ${joint} ${condition(tokens.slice(at + 1), words)}; }`;
  }
  const [sign] = outside(tokens, ({ text }) => NUMERIC.has(text) || TEXTUAL.includes(text));
  if (sign !== undefined) return comparison(tokens.slice(0, sign), tokens[sign].text, tokens.slice(sign + 1), words);

  const [first, ...rest] = tokens;
  if (first?.text === '!') return `{ ! ${condition(rest, words)}; }`;
  if (first?.text === '(' && parenthesised(tokens)[1].length === 0) return condition(rest.slice(0, -1), words);
  if (rest.length === 1 && /^-[edfrwxsz]$/.test(first.text)) {
    const file = operand(rest, words);
    return first.text === '-z' ? `{ [ -e ${file} ] && [ ! -s ${file} ]; }` : `[ ${first.text} ${file} ]`;
  }
  return `csh_compare ${operand(tokens, words)} -ne 0`;
}
