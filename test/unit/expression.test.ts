import fc from 'fast-check';
import { evaluator, parseExpression } from '../../src/core/expression';
import { seriesEvaluator } from '../../src/core/series-evaluator';

const NAMES = ['a', 'b', 'top'];
const parse = (text) => parseExpression(text, { where: 'value', knows: (name) => NAMES.includes(name), names: NAMES });
const valueOf = (text, values = {}) => evaluator(parse(text), (name) => () => values[name])(undefined);
const errorOf = (text) => {
  try {
    parse(text);
  } catch (error) {
    return error as Error & { hint?: string; exitCode: number };
  }
  throw new Error(`${text} was taken`);
};

test.each([
  ['1 + 2 * 3', 7],
  ['10 - 4 - 3', 3],
  ['24 / 4 / 2', 3],
  ['2 ** 3 ** 2', 512],
  ['-2 ** 2', -4],
  ['(-2) ** 2', 4],
  ['-(2) ** 2', -4],
  ['2 * -3 ** 2', -18],
  ['2 ** -1', 0.5],
  ['1 - -1', 2],
  ['-7 % 3', -1],
  ['1.e3 + .5 + 2E-1', 1000.7],
  ['1 || 0 && 0', 1],
  ['(1 < 2) == (3 < 4)', 1],
  ['0 ? 1 : 0 ? 2 : 3', 3],
  ['1 ? .5 : 2', 0.5],
  ['!0 + !5', 1],
  ['log10 (100) + atan2(0, 1)', 2],
  ['round(-2.5) + clamp(9, 0, 5) + hypot(3, 4)', 7],
  ['\u22123\u00a0*\n2', -6],
])('%j is %d', (text, value) => expect(valueOf(text)).toBeCloseTo(value, 12));

test('no value stays no value, unless one side settles it', () => {
  for (const text of [
    'a * 0',
    'a ** 0',
    '1 ** a',
    'a > 1',
    'a != a',
    '!a',
    'a ? 1 : 2',
    'max(a, 1)',
    'hypot(1/0, a)',
    'a && 1',
    'a || 0',
  ])
    expect([text, valueOf(text, { a: NaN })]).toEqual([text, NaN]);
  expect(['a && 0', 'a || 1', 'has(a)', '1 ? 2 : a'].map((text) => valueOf(text, { a: NaN }))).toEqual([0, 1, 0, 2]);
});

test.each([
  ['process.exit(1)', 7],
  ['a.constructor', 1],
  ['a["b"]', 1],
  ['constructor(1)', 0],
  ['__proto__', 0],
  ['abs(a)(1)', 6],
  ['(abs)(a)', 5],
  ['this', 0],
  ['1 + true', 4],
  ['"a"', 0],
  ['`a`', 0],
  ['a; b', 1],
  ['a, b', 1],
  ['a * 1,05', 5],
  ['max(a b)', 6],
  ['max(a, b,)', 8],
  ['2 (a)', 2],
  ['a and b', 2],
  ['a = 1', 2],
  ['a === 1', 2],
  ['a ^ 2', 2],
  ['a & b', 2],
  ['a >> 1', 2],
  ['a ?? 1', 2],
  ['~a', 0],
  ['a => a', 2],
  ['1 < a < 5', 6],
  ['a)', 1],
  ['a +', 3],
  ['1e999', 0],
  ['min(a)', 0],
  ['a + tpo', 4],
])('%j is a wrong call, with a caret at %d', (text, at) => {
  const { name, message } = errorOf(text);
  expect(name).toBe('UsageError');
  expect(message.split('\n').at(-1).indexOf('^') - 2).toBe(at);
});

test('a slip gets near matches', () => {
  expect(errorOf('tops').hint).toBe('Did you mean top?');
  expect(errorOf('sqr(a)').hint).toBe('Did you mean sqrt?');
});

test('length and nesting have limits, and a flat run is not nested', () => {
  const sum = Array(2000).fill('a').join('+');
  expect(valueOf(sum, { a: 2 })).toBe(4000);
  const series = seriesEvaluator(parse(sum), 2, { series: () => () => [1, 2], single: () => () => NaN });
  expect([...series(undefined)]).toEqual([2000, 4000]);
  expect(valueOf(`${Array.from({ length: 200 }, (_, n) => `a==${n}?${2 * n}:`).join('')}0`, { a: 150 })).toBe(300);
  expect(errorOf(`${sum}+a`).message).toMatch('over 4000 characters');
  expect(valueOf(`${'('.repeat(64)}1${')'.repeat(64)}`)).toBe(1);
  for (const text of [
    `${'('.repeat(1900)}1${')'.repeat(1900)}`,
    `${'-'.repeat(3900)}1`,
    Array(900).fill('a').join('**'),
  ])
    expect(errorOf(text).message).toMatch(/nested/);
});

// The reference keeps "no value" as null, and is built beside the text.
const strict = (apply) => (values) => (values.includes(null) ? null : apply(...values));
const BINARY = {
  '+': strict((a, b) => a + b),
  '-': strict((a, b) => a - b),
  '*': strict((a, b) => a * b),
  '/': strict((a, b) => a / b),
  '%': strict((a, b) => a % b),
  '<': strict((a, b) => +(a < b)),
  '>': strict((a, b) => +(a > b)),
  '>=': strict((a, b) => +(a >= b)),
  '==': strict((a, b) => +(a === b)),
  '&&': (values) => (values.includes(0) ? 0 : values.includes(null) ? null : 1),
  '||': (values) => (values.some(Boolean) ? 1 : values.includes(null) ? null : 0),
};
const node = (text, parts, apply) => ({
  text,
  at(values) {
    const value = apply(parts.map((part) => part.at(values)));
    return Number.isNaN(value) ? null : value;
  },
});
const { tree } = fc.letrec<{ tree: unknown }>((tie) => {
  const part = tie('tree');
  return {
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(
        fc.nat(4).map((value) => ({ text: `${value}`, at: () => value })),
        fc.constantFrom(...NAMES).map((name) => ({ text: name, at: (values) => values[name] })),
      ),
      {
        weight: 4,
        arbitrary: fc
          .tuple(fc.constantFrom(...Object.keys(BINARY)), part, part)
          .map(([op, a, b]) => node(`(${a.text} ${op} ${b.text})`, [a, b], BINARY[op])),
      },
      fc
        .tuple(part, part, part)
        .map(([t, a, b]) =>
          node(`(${t.text} ? ${a.text} : ${b.text})`, [t, a, b], ([p, q, r]) => (p === null ? null : p ? q : r)),
        ),
      fc.tuple(part, part, part).map(([v, a, b]) =>
        node(
          `clamp(${v.text}, ${a.text}, ${b.text})`,
          [v, a, b],
          strict((p, q, r) => Math.min(r, Math.max(q, p))),
        ),
      ),
      part.map((a) => node(`abs(${a.text})`, [a], strict(Math.abs))),
      part.map((a) => node(`has(${a.text})`, [a], ([p]) => +(p !== null))),
    ),
  };
});

test('one value and a whole trace both agree with a plain reference', () => {
  const value = fc.option(fc.integer({ min: -3, max: 3 }));
  const trace = fc.array(value, { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(tree, trace, trace, value, ({ text, at }, a, b, top) => {
      const expected = a.map((_, i) => at({ a: a[i], b: b[i], top }) ?? NaN);
      const series = { a: a.map((each) => each ?? NaN), b: b.map((each) => each ?? NaN) };
      const evaluate = seriesEvaluator(parse(text), 4, {
        series: (name) => series[name] && (() => series[name]),
        single: () => () => top ?? NaN,
      });
      evaluate(undefined);
      expect([...evaluate(undefined)]).toEqual(expected);
      expect(valueOf(text, { a: series.a[0], b: series.b[0], top: top ?? NaN })).toBe(expected[0]);
    }),
    { seed: 24, numRuns: 500 },
  );
});

test('any text is either arithmetic or a wrong call', () => {
  const piece = fc.constantFrom(...'a b 1 . e max abs ( ) ( ) , ? : + - * / < = ! & | [ "'.split(' '), ' ');
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
      let value;
      try {
        value = valueOf(pieces.join(''), { a: 1, b: 2 });
      } catch (error) {
        return error.name === 'UsageError';
      }
      return typeof value === 'number';
    }),
    { seed: 24, numRuns: 3000 },
  );
});
