// Evaluates an expression for all the samples of a trace, an operation at a time.
import { evaluator, FUNCTIONS, namesIn, OPERATORS, type Expression, type Operator } from './expression';

export interface SeriesNames<Subject> {
  /** Undefined for a name that has one value for the whole trace. */
  series(name: string): ((subject: Subject) => ArrayLike<number>) | undefined;
  single(name: string): (subject: Subject) => number;
}

type Values = Float64Array;

/** An index is masked with −1 for a series, and with 0 for a single value, so one loop serves both. */
type Loop = (a: Values, maskA: number, b: Values, maskB: number, into: Values) => void;

/** The usual operators have loops of their own, since V8 cannot inline a function that varies. */
const LOOPS: Partial<Record<Operator, Loop>> = {
  '+'(a, m, b, n, into) {
    for (let i = 0; i < into.length; i++) into[i] = a[i & m] + b[i & n];
  },
  '-'(a, m, b, n, into) {
    for (let i = 0; i < into.length; i++) into[i] = a[i & m] - b[i & n];
  },
  '*'(a, m, b, n, into) {
    for (let i = 0; i < into.length; i++) into[i] = a[i & m] * b[i & n];
  },
  '/'(a, m, b, n, into) {
    for (let i = 0; i < into.length; i++) into[i] = a[i & m] / b[i & n];
  },
  '>'(a, m, b, n, into) {
    for (let i = 0; i < into.length; i++) into[i] = a[i & m] > b[i & n] ? 1 : a[i & m] <= b[i & n] ? 0 : NaN;
  },
  '<'(a, m, b, n, into) {
    for (let i = 0; i < into.length; i++) into[i] = a[i & m] < b[i & n] ? 1 : a[i & m] >= b[i & n] ? 0 : NaN;
  },
};

interface Operand {
  values: Values;
  mask: number;
}

function choose(
  { values: test, mask: m }: Operand,
  { values: a, mask: n }: Operand,
  other: Operand,
  into: Values,
): void {
  const { values: b, mask: o } = other;
  for (let i = 0; i < into.length; i++) into[i] = test[i & m] === 0 ? b[i & o] : test[i & m] ? a[i & n] : NaN;
}

function applyEach(apply: (...values: number[]) => number, [a, b = a, c]: Operand[], into: Values): void {
  const [{ values: first, mask: m }, { values: second, mask: n }] = [a, b];
  if (c) for (let i = 0; i < into.length; i++) into[i] = apply(first[i & m], second[i & n], c.values[i & c.mask]);
  else for (let i = 0; i < into.length; i++) into[i] = apply(first[i & m], second[i & n]);
}

function operation(
  expression: Extract<Expression, { operands: unknown }>,
  operands: Operand[],
  into: Values,
): () => void {
  const [a, b, c] = operands;
  if (expression.kind === 'choice') return () => choose(a, b, c, into);
  if (expression.kind === 'call') return () => applyEach(FUNCTIONS[expression.name], operands, into);
  const loop = LOOPS[expression.operator];
  if (loop) return () => loop(a.values, a.mask, b.values, b.mask, into);
  return () => applyEach(OPERATORS[expression.operator], operands, into);
}

/** Whatever is the same for all the samples is worked out once. The result is valid until the next call. */
export function seriesEvaluator<Subject>(
  expression: Expression,
  count: number,
  names: SeriesNames<Subject>,
): (subject: Subject) => Float64Array {
  const steps: ((subject: Subject) => void)[] = [];
  const inputs = new Map<string, Operand>();
  for (const name of namesIn(expression)) {
    const read = names.series(name);
    if (!read) continue;
    const values = new Float64Array(count);
    inputs.set(name, { values, mask: -1 });
    steps.push((subject) => values.set(read(subject)));
  }
  const varying = new Set<Expression>();
  const mark = (node: Expression): boolean => {
    const varies =
      'operands' in node ? node.operands.map(mark).includes(true) : 'name' in node && inputs.has(node.name);
    if (varies) varying.add(node);
    return varies;
  };
  mark(expression);

  // A result takes the place of its first operand, or of a choice's last, so a flat run needs three buffers at most.
  const stack: Values[] = [];
  const compile = (node: Expression, level: number): Operand => {
    if (node.kind === 'name' && varying.has(node)) return inputs.get(node.name) as Operand;
    if (!('operands' in node) || !varying.has(node)) {
      const values = new Float64Array(1);
      const single = evaluator(node, (name) => names.single(name));
      steps.push((subject) => void (values[0] = single(subject)));
      return { values, mask: 0 };
    }
    const operands: Operand[] = [];
    (node.kind === 'choice' ? [2, 1, 0] : [...node.operands.keys()]).forEach((nth, turn) => {
      operands[nth] = compile(node.operands[nth], level + turn);
    });
    const values = (stack[level] ??= new Float64Array(count));
    steps.push(operation(node, operands, values));
    return { values, mask: -1 };
  };
  const { values, mask } = compile(expression, 0);
  const result = mask ? values : new Float64Array(count);
  return (subject) => {
    for (const step of steps) step(subject);
    return mask ? result : result.fill(values[0]);
  };
}
