// The small language of --value, --where, --set and --kill. It is parsed into a tree, and never run as code.
import jsep from 'jsep';
import { UsageError } from './errors';
import { round } from './numbers';
import { didYouMean, nearOrAll } from './text';

export const LONGEST_EXPRESSION = 4000;
export const DEEPEST_EXPRESSION = 64;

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
  hypot: Math.hypot,
  atan2: Math.atan2,
  clamp: (value, low, high) => Math.min(high, Math.max(low, value)),
  has: (value) => Number(!Number.isNaN(value)),
} satisfies Record<string, (...values: number[]) => number>;

export type Expression =
  | { kind: 'number'; value: number }
  | { kind: 'name'; name: string }
  | { kind: 'operator'; operator: keyof typeof OPERATORS; operands: [Expression, Expression] }
  | { kind: 'call'; name: keyof typeof FUNCTIONS; operands: Expression[] }
  | { kind: 'choice'; operands: [test: Expression, then: Expression, otherwise: Expression] };

export interface Scope {
  /** The parameter that holds the text. */
  where: string;
  knows(name: string): boolean;
  /** For near matches. */
  names: readonly string[];
}

const number = (value: number): Expression => ({ kind: 'number', value });

class Reader {
  constructor(
    private readonly text: string,
    private readonly scope: Scope,
  ) {}

  fault(what: string, at: number, width: number, hint?: string): UsageError {
    const caret =
      at < 0 ? '' : `\n  ${this.text.replace(/\s/g, ' ')}\n  ${' '.repeat(at)}${'^'.repeat(Math.max(1, width))}`;
    return new UsageError(what + caret, { where: this.scope.where, hint });
  }

  read(node: jsep.CoreExpression, depth: number): Expression {
    if (depth > DEEPEST_EXPRESSION)
      throw this.fault(`it is nested over ${DEEPEST_EXPRESSION} deep`, -1, 0, 'Split it into two runs.');
    const inner = (each: jsep.Expression): Expression => this.read(each as jsep.CoreExpression, depth + 1);
    if (node.type === 'Literal' && typeof node.value === 'number') return number(node.value);
    if (node.type === 'Identifier') return this.#name(node.name);
    if (node.type === 'ConditionalExpression')
      return { kind: 'choice', operands: [inner(node.test), inner(node.consequent), inner(node.alternate)] };
    if (node.type === 'CallExpression' && node.callee.type === 'Identifier')
      return this.#call(String(node.callee.name), node.arguments.map(inner));
    if (node.type === 'UnaryExpression' && node.operator !== '~') {
      const operator = node.operator === '!' ? '==' : (node.operator as '+' | '-');
      return { kind: 'operator', operator, operands: [number(0), inner(node.argument)] };
    }
    if (node.type === 'BinaryExpression' && Object.hasOwn(OPERATORS, node.operator))
      return {
        kind: 'operator',
        operator: node.operator as keyof typeof OPERATORS,
        operands: [inner(node.left), inner(node.right)],
      };
    const word = String(node.operator ?? node.raw ?? '');
    const at = word ? this.text.indexOf(word) : this.text.search(/[[;]|\.\D|[\w)]\s+[\w(]/);
    throw this.fault(
      'this is not arithmetic',
      at,
      word.length,
      'It may have numbers, names, + - * / % **, comparisons, && || ! ?: and functions.',
    );
  }

  #whereIs(name: string): number {
    return [...this.text.matchAll(/[\p{L}\d_$]+/gu)].find(([word]) => word === name)?.index ?? -1;
  }

  #name(name: string): Expression {
    const { knows, names } = this.scope;
    if (knows(name)) return { kind: 'name', name };
    throw this.fault(`there is nothing named "${name}"`, this.#whereIs(name), name.length, didYouMean(name, names));
  }

  #call(name: string, operands: Expression[]): Expression {
    const fault = (what: string, hint?: string): UsageError => this.fault(what, this.#whereIs(name), name.length, hint);
    if (!Object.hasOwn(FUNCTIONS, name))
      throw fault(`there is no function "${name}"`, nearOrAll(name, Object.keys(FUNCTIONS)));
    const { length } = FUNCTIONS[name as keyof typeof FUNCTIONS];
    if (operands.length !== length) throw fault(`${name} takes ${length}, not ${operands.length}, values`);
    return { kind: 'call', name: name as keyof typeof FUNCTIONS, operands };
  }
}

/** The tree is plain data, so it can be sent to a thread. */
export function parseExpression(text: string, scope: Scope): Expression {
  const reader = new Reader(text, scope);
  if (text.length > LONGEST_EXPRESSION)
    throw reader.fault(`it is over ${LONGEST_EXPRESSION} characters long`, -1, 0, 'Split it into two runs.');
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

/** For one value at a time, such as a header's. `reader` is asked once for each name. */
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
