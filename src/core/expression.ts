// The small language of --value, --where, --set and --kill. It is parsed into a tree, and never run as code.
import jsep from 'jsep';
import { UsageError } from './errors';
import { plural, round } from './numbers';
import { didYouMean, nearOrAll } from './text';

const LONGEST_EXPRESSION = 4000;
const DEEPEST_EXPRESSION = 64;

// NaN is "no value", and whatever is worked out from it has none either. True is 1 and false is 0.
const truth = (holds: boolean, a: number, b: number): number =>
  Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds);

export const OPERATORS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => (Number.isNaN(a) ? a : a ** b),
  '<': (a, b) => truth(a < b, a, b),
  '<=': (a, b) => truth(a <= b, a, b),
  '>': (a, b) => truth(a > b, a, b),
  '>=': (a, b) => truth(a >= b, a, b),
  '==': (a, b) => truth(a === b, a, b),
  '!=': (a, b) => truth(a !== b, a, b),
  // As in SQL, one side may settle it although the other has no value.
  '&&': (a, b) => (a === 0 || b === 0 ? 0 : truth(true, a, b)),
  '||': (a, b) => (a || b ? 1 : truth(false, a, b)),
} satisfies Record<string, (a: number, b: number) => number>;

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

export const FUNCTIONS = {
  abs: Math.abs,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  floor: Math.floor,
  ceil: Math.ceil,
  round,
  sign: Math.sign,
  min: Math.min,
  max: Math.max,
  hypot: (a, b) => Math.sqrt(a * a + b * b),
  atan2: Math.atan2,
  clamp,
  has: (value) => Number(!Number.isNaN(value)),
} satisfies Record<string, (...values: number[]) => number>;

export type Operator = keyof typeof OPERATORS;

export type Expression =
  | { kind: 'number'; value: number }
  | { kind: 'name'; name: string }
  | { kind: 'operator'; operator: Operator; operands: [Expression, Expression] }
  | { kind: 'call'; name: keyof typeof FUNCTIONS; operands: Expression[] }
  | { kind: 'choice'; operands: [test: Expression, then: Expression, otherwise: Expression] };

export interface Scope {
  /** The parameter that holds the text. */
  where: string;
  knows(name: string): boolean;
  /** Why a name that is sound elsewhere is unknown here. */
  explain?(name: string): string | undefined;
  /** For near matches. */
  names: readonly string[];
}

const number = (value: number): Expression => ({ kind: 'number', value });

const LANGUAGE = 'It may have numbers, names, + - * / % **, comparisons, && || ! ?: and functions.';
const SPLIT = 'Split it into two runs.';

/** What jsep would take, or would word badly. The first to match is told. */
const SLIPS: readonly (readonly [pattern: RegExp, what: string, hint?: string])[] = [
  [/^\s*$/, 'it is empty', LANGUAGE],
  [/\^/, '^ is no operator', 'A power is written a ** 2.'],
  [/[^\p{L}\w\s.,()+\-*/%<>=!&|?:]|[=!]==|<<|>>+|\?\?|=>/u, 'this is not arithmetic', LANGUAGE],
  [/(?<![<>=!])=(?!=)/, '= is no operator', 'Compare with ==.'],
  [/(?<!&)&(?!&)|(?<!\|)\|(?!\|)/, 'this is not arithmetic', 'Write && for "and", and || for "or".'],
  [/(?<=[\p{L}_)]\d*\s*)\.|\.(?=\s*[\p{L}_])(?![eE][+-]?\d)/u, 'this is not arithmetic', LANGUAGE],
  [
    /(?<=[\p{L}\w.)]\s+)[\p{L}\w.]+|(?<=\))[\p{L}\w.]+|(?<=(\)|(?<![\p{L}\w])[\d.]+)\s*)\(/u,
    'an operator is missing before this',
    LANGUAGE,
  ],
  [/(?<=(^|[(,])\s*),|,(?=\s*(\)|$))/, 'a value is missing beside this comma'],
];

const COMPARISONS: readonly string[] = ['<', '<=', '>', '>=', '==', '!='];

/** jsep's tree forgets brackets, which -a ** 2 and a < b < c need. */
const bracketed = new WeakSet<jsep.Expression>();

function noteBrackets(this: jsep.HookScope, found: { node?: jsep.Expression }): void {
  if (this.char !== '(') return;
  found.node = this.gobbleGroup() || this.throwError('a value is missing in these brackets');
  bracketed.add(found.node);
}

jsep.hooks.add('gobble-token', noteBrackets);

const isBare = (node: jsep.Expression, type: string): boolean => node.type === type && !bracketed.has(node);

class Reader {
  constructor(
    private readonly text: string,
    private readonly scope: Scope,
  ) {}

  /** A long text is shown only around the place. */
  fault(what: string, at: number, width: number, hint?: string): UsageError {
    const from = Math.max(0, at - 60);
    const shown = this.text.slice(from, at + 60);
    const caret = at < 0 ? '' : `\n  ${shown}\n  ${' '.repeat(at - from)}${'^'.repeat(clamp(width, 1, 60))}`;
    return new UsageError(what + caret, { where: this.scope.where, hint });
  }

  checkText(): void {
    const { text } = this;
    if (text.length > LONGEST_EXPRESSION)
      throw this.fault(`it is over ${LONGEST_EXPRESSION} characters long`, -1, 0, SPLIT);
    for (const [pattern, what, hint] of SLIPS) {
      const found = pattern.exec(text);
      if (found) throw this.fault(what, found.index, found[0].length, hint);
    }
    const calls: boolean[] = [];
    for (const { 0: mark, index } of text.matchAll(/[(),]/g)) {
      if (mark === '(') calls.push(/[\p{L}\w]/u.test(text.slice(0, index).trimEnd().slice(-1)));
      if (calls.length > DEEPEST_EXPRESSION) throw this.#tooDeep(index);
      if (mark === ')' && calls.pop() === undefined) throw this.fault('this bracket was never opened', index, 1);
      if (mark === ',' && !calls.at(-1))
        throw this.fault('a comma goes only between the values of a function', index, 1, 'A decimal is written 1.5.');
    }
  }

  /** A run such as a + b + c, or of choices one after another, is flat however long it is. */
  read(node: jsep.CoreExpression, depth: number): Expression {
    if (depth > DEEPEST_EXPRESSION) throw this.#tooDeep(-1);
    const inner = (each: jsep.Expression, deeper: number = 1): Expression =>
      this.read(each as jsep.CoreExpression, depth + deeper);
    if (node.type === 'Literal' && Number.isFinite(node.value)) return number(node.value as number);
    if (node.type === 'Identifier') return this.#name(node.name);
    if (node.type === 'ConditionalExpression')
      return { kind: 'choice', operands: [inner(node.test), inner(node.consequent), inner(node.alternate, 0)] };
    if (node.type === 'CallExpression' && node.callee.type === 'Identifier')
      return this.#call(
        (node.callee as jsep.Identifier).name,
        node.arguments.map((each) => inner(each)),
      );
    if (node.type === 'UnaryExpression') {
      const operator = node.operator === '!' ? '==' : (node.operator as '+' | '-');
      return { kind: 'operator', operator, operands: [number(0), inner(node.argument)] };
    }
    if (node.type === 'BinaryExpression' && Object.hasOwn(OPERATORS, node.operator)) {
      const { operator, left, right } = node;
      // As in mathematics, -a ** 2 is -(a ** 2).
      if (operator === '**' && isBare(left, 'UnaryExpression'))
        return inner({ ...left, argument: { ...node, left: left.argument } }, 0);
      this.#refuseChain(node);
      return { kind: 'operator', operator: operator as Operator, operands: [inner(left, 0), inner(right)] };
    }
    const word = node.type === 'Literal' ? node.raw : 'this';
    const what =
      node.type === 'Literal' && node.value === Infinity ? 'this number is too large' : 'this is not arithmetic';
    throw this.fault(what, this.text.indexOf(word), word.length, LANGUAGE);
  }

  #tooDeep(at: number): UsageError {
    return this.fault(`it is nested over ${DEEPEST_EXPRESSION} deep`, at, 1, SPLIT);
  }

  /** 1 < a < 5 would compare 5 with a truth, and hold for every a. */
  #refuseChain({ operator, left, right }: jsep.BinaryExpression): void {
    const compares = (side: jsep.Expression): boolean =>
      isBare(side, 'BinaryExpression') && COMPARISONS.includes((side as jsep.BinaryExpression).operator);
    if (!COMPARISONS.includes(operator) || ![left, right].some(compares)) return;
    const at = this.text.search(/(?<=[<>=][^<>=!&|?:,]+)[<>=!]/);
    throw this.fault('comparisons cannot be chained', at, 1, 'Write 1 < a && a < 5.');
  }

  #whereIs(name: string): number {
    return [...this.text.matchAll(/[\p{L}\d_$]+/gu)].find(([word]) => word === name)?.index ?? -1;
  }

  #name(name: string): Expression {
    const { scope } = this;
    if (scope.knows(name)) return { kind: 'name', name };
    const hint = scope.explain?.(name) ?? didYouMean(name, scope.names);
    throw this.fault(`there is nothing named "${name}"`, this.#whereIs(name), name.length, hint);
  }

  #call(name: string, operands: Expression[]): Expression {
    const fault = (what: string, hint?: string): UsageError => this.fault(what, this.#whereIs(name), name.length, hint);
    if (!Object.hasOwn(FUNCTIONS, name))
      throw fault(`there is no function "${name}"`, nearOrAll(name, Object.keys(FUNCTIONS)));
    const { length } = FUNCTIONS[name as keyof typeof FUNCTIONS];
    if (operands.length !== length) throw fault(`${name} takes ${plural(length, 'value')}, not ${operands.length}`);
    return { kind: 'call', name: name as keyof typeof FUNCTIONS, operands };
  }
}

export function parseExpression(typed: string, scope: Scope): Expression {
  // Text that is pasted from a document has its own minus and spaces.
  const text = typed.replaceAll('\u2212', '-').replace(/\s/g, ' ');
  const reader = new Reader(text, scope);
  reader.checkText();
  let tree: jsep.Expression;
  try {
    tree = jsep(text);
  } catch (error) {
    const { description = 'it is nested too deeply', index = -1 } = error as { description?: string; index?: number };
    throw reader.fault(
      description.replace(/^./, (first) => first.toLowerCase()),
      Math.min(index, text.length),
      1,
    );
  }
  return reader.read(tree as jsep.CoreExpression, 0);
}

export function namesIn(expression: Expression): string[] {
  if (expression.kind === 'name') return [expression.name];
  return expression.kind === 'number' ? [] : [...new Set(expression.operands.flatMap(namesIn))];
}

/** For one value at a time, such as a header's. `reader` is asked before the first value. */
export function evaluator<Subject>(
  expression: Expression,
  reader: (name: string) => (subject: Subject) => number,
): (subject: Subject) => number {
  if (expression.kind === 'number') return () => expression.value;
  if (expression.kind === 'name') return reader(expression.name);
  const [a, b, c] = expression.operands.map((operand) => evaluator(operand, reader));
  if (expression.kind === 'choice') {
    return (subject) => {
      const test = a(subject);
      return Number.isNaN(test) ? test : test ? b(subject) : c(subject);
    };
  }
  const apply: (...values: number[]) => number =
    expression.kind === 'call' ? FUNCTIONS[expression.name] : OPERATORS[expression.operator];
  if (c) return (subject) => apply(a(subject), b(subject), c(subject));
  return b ? (subject) => apply(a(subject), b(subject)) : (subject) => apply(a(subject));
}
