// One line of a C shell script as a line of sh.
import { Lexer, outside, parenthesised, unquoted, Untranslatable, type Token } from './lexer';
import { arithmetic, condition, Words } from './words';

/** Variables that switch on a way of working. */
const SWITCHES: ReadonlyMap<string, string> = new Map([
  ['echo', 'x'],
  ['verbose', 'v'],
  ['noclobber', 'C'],
  ['noglob', 'f'],
]);
/** Setting one of these does more in csh than it would in sh. */
const SPECIAL = ['status', 'cwd', 'home', 'cdpath', 'time'];

function listAssignment(name: string, items: readonly Token[], words: Words): string {
  if (name === 'argv') return `set -- ${items.map(({ text }) => words.word(text)).join(' ')}`;
  if (name === 'path')
    return `PATH=${items.map(({ text }) => (/^\$\{?path\}?$/.test(text) ? '"$PATH"' : words.word(text, true))).join(':')}`;
  if (items.some(({ text, operator }) => operator || /^(""|'')$|\s/.test(text.replace(/`.*`/s, ''))))
    throw new Untranslatable('a list with a blank or empty word in it');
  return `${name}="${words.computed(`csh_list ${items.map(({ text }) => words.word(text)).join(' ')}`)}"`;
}

/** `set a = 1 b=2 c = (x y) d` */
function set(tokens: readonly Token[], words: Words): string {
  const [first, ...others] = tokens;
  const [, name, attached] = /^([a-z_]\w*)(=.*)?$/is.exec(first?.text ?? '') ?? [];
  if (name === undefined || SPECIAL.includes(name)) throw new Untranslatable(`set ${first?.text ?? 'with no name'}`);
  let rest = others;
  const sign = attached ?? (rest[0]?.text.startsWith('=') ? rest.shift()?.text : undefined);
  let statement: string;
  if (sign === '=' && rest[0]?.text === '(') {
    const [items, after] = parenthesised(rest);
    statement = listAssignment(name, items, words);
    rest = after;
  } else {
    const text = (sign === '=' && !attached ? rest.shift()?.text : sign?.slice(1)) ?? '';
    // A backquote or a pattern outside quotes gives a list.
    const isList = name === 'argv' || name === 'path' || /[`*]/.test(text.replace(/"[^"]*"|'[^']*'/g, ''));
    statement = isList ? listAssignment(name, [{ text, operator: false }], words) : `${name}=${words.word(text, true)}`;
  }
  if (SWITCHES.has(name)) statement = `set -${SWITCHES.get(name)}`;
  return rest.length > 0 ? `${statement}; ${set(rest, words)}` : statement;
}

function setenv([name, value, extra]: readonly Token[], words: Words): string {
  if (!/^[a-z_]\w*$/i.test(name?.text ?? '') || extra) throw new Untranslatable('this form of setenv');
  return `${name.text}=${words.word(value?.text ?? '', true)}; export ${name.text}`;
}

/** `@ n = 2 * $k`, `@ n += 5`, `@ n++` */
function calculate(tokens: readonly Token[], words: Words): string {
  const text = tokens.map((token) => token.text).join(' ');
  const [, name, step, sign, value] = /^([a-z_]\w*) ?(?:(\+\+|--)$|([-+*/%]?)=(.+))/i.exec(text) ?? [];
  if (name === undefined) throw new Untranslatable('this form of @');
  const expression = step ? `$${name} ${step[0]} 1` : sign ? `$${name} ${sign} ( ${value} )` : value;
  return `${name}=${arithmetic(new Lexer(expression).line().tokens, words)}`;
}

const JOINTS = [';', '&', '&&', '||', '|', '|&'];
const REFUSED =
  /^(alias|source|eval|goto|switch|case|breaksw|endsw|onintr|repeat|(un)?limit|glob|(push|pop)d|nice|\w+:)$/;
/** They tend caches and aliases that a translated job does not have. */
const NEEDLESS = ['rehash', 'unhash', 'unalias'];

const REDIRECTIONS = new Map([
  ['<', '< FILE'],
  ['>', '> FILE'],
  ['>!', '>| FILE'],
  ['>&', '> FILE 2>&1'],
  ['>&!', '>| FILE 2>&1'],
  ['>>', '>> FILE'],
  ['>>!', '>> FILE'],
  ['>>&', '>> FILE 2>&1'],
  ['>>&!', '>> FILE 2>&1'],
]);

export class Statements {
  /** The word that must close each open block, innermost last. */
  readonly open: ('endif' | 'end')[] = [];
  #documents: string[] = [];

  line(tokens: readonly Token[]): string {
    this.#documents = [];
    return [this.#list(tokens), ...this.#documents].join('\n');
  }

  #list(tokens: readonly Token[]): string {
    const ends = [...outside(tokens, ({ text }) => JOINTS.includes(text)), tokens.length];
    const parts = ends.map((end, i) => {
      const command = tokens.slice(i === 0 ? 0 : ends[i - 1] + 1, end);
      const joint = tokens[end]?.text.replace('|&', '2>&1 |') ?? '';
      if (command.length > 0) return `${this.#command(command)} ${joint}`;
      if (/[&|]/.test(joint) || /\||&&/.test(tokens[end - 1]?.text ?? '')) throw new Untranslatable('an empty command');
      return '';
    });
    return parts.join(' ').trim();
  }

  #words(): Words {
    return new Words((text) => this.#list(new Lexer(text).line().tokens));
  }

  #command(tokens: readonly Token[]): string {
    const [{ text: name }, ...rest] = tokens;
    const words = this.#words();
    switch (name) {
      case 'if':
        return this.#if('if', rest);
      case 'else':
        this.#close('endif', name);
        if (rest[0]?.text === 'if') return this.#if('elif', rest.slice(1));
        this.open.push('endif');
        return `else ${rest.length > 0 ? this.#command(rest) : ':'}`;
      case 'endif':
      case 'end':
        this.#close(name, name);
        return name === 'end' ? 'done' : 'fi';
      case 'while': {
        const test = condition(parenthesised(rest)[0], words);
        this.open.push('end');
        return `while ${words.before}${test}; do :`;
      }
      case 'foreach': {
        const items = parenthesised(rest.slice(1))[0].map(({ text }) => words.word(text));
        this.open.push('end');
        return `${words.before}for ${rest[0].text} in ${items.join(' ')}; do :`;
      }
      default: {
        const simple = this.#simple(tokens, words);
        return words.before || /^set/.test(name) ? `{ ${words.before}${simple}; }` : simple;
      }
    }
  }

  #if(keyword: 'if' | 'elif', tokens: readonly Token[]): string {
    const words = this.#words();
    const [expression, action] = parenthesised(tokens);
    const test = condition(expression, words);
    const head = `${keyword} ${words.before}${test}; then`;
    if (action[0]?.text === 'then') {
      this.open.push('endif');
      return `${head} :`;
    }
    if (keyword === 'elif' || action.length === 0) throw new Untranslatable('an if with no then');
    return `${head} ${this.#command(action)}; fi`;
  }

  #close(block: 'endif' | 'end', name: string): void {
    if (this.open.pop() !== block) throw new Untranslatable(`an ${name} that belongs to nothing`);
  }

  #simple(tokens: readonly Token[], words: Words): string {
    const [{ text: name }, ...rest] = tokens;
    if (REFUSED.test(name) || (name === 'shift' && rest.length > 0)) throw new Untranslatable(name);
    if (NEEDLESS.includes(name)) return ':';
    switch (name) {
      case 'set':
        return set(rest, words);
      case 'setenv':
        return setenv(rest, words);
      case '@':
        return calculate(rest, words);
      case 'unset':
      case 'unsetenv':
        return `{ ${rest.map(({ text }) => (SWITCHES.has(text) ? `set +${SWITCHES.get(text)}` : `unset ${text}`)).join('; ')}; }`;
      case 'exit':
        return `exit ${rest.length > 0 ? arithmetic(rest, words) : 0}`;
      case '(': {
        const [inside, after] = parenthesised(tokens);
        return `( ${this.#list(inside)} ) ${this.#arguments(after, words)}`;
      }
      default:
        return this.#arguments(tokens, words);
    }
  }

  #arguments(tokens: readonly Token[], words: Words): string {
    const parts: string[] = [];
    for (let at = 0; at < tokens.length; at++) {
      const { text, operator } = tokens[at];
      const target = operator ? tokens[++at] : undefined;
      const form = REDIRECTIONS.get(text);
      if (!operator) parts.push(words.word(text));
      else if (target?.document) parts.push(this.#document(target.text, target.document, words));
      else if (form && target) parts.push(form.replace('FILE', () => words.word(target.text, true)));
      else throw new Untranslatable(`a ${text} in this place`);
    }
    return parts.join(' ');
  }

  #document(end: string, lines: readonly string[], words: Words): string {
    const literal = unquoted(end) !== end;
    for (const line of lines) this.#documents.push(literal ? line : words.documentLine(line));
    this.#documents.push(unquoted(end));
    return `<< ${end}`;
  }
}
