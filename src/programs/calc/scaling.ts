// The commonest sums, a * k, a + k and a - k with one k for a trace, in a single pass.
import { bytesOf } from '../../core/bytes';
import { evaluator, namesIn, type Expression } from '../../core/expression';
import type { SeriesNames } from '../../core/series-evaluator';
import { arenaKernel, inArena } from '../../kernels/wasm';

const simd = arenaKernel<{ scale(from: number, to: number, count: number, factor: number, shift: number): number }>(
  'scaling',
);

/** Says whether it has filled `after`, and with finite values alone. They are those of the general way, bit for bit. */
export type Scaling<Subject> = (before: Float32Array, after: Float32Array, subject: Subject) => boolean;

export function scalingOf<Subject>(expression: Expression, names: SeriesNames<Subject>): Scaling<Subject> | undefined {
  if (expression.kind !== 'operator' || !['*', '+', '-'].includes(expression.operator)) return undefined;
  const { operator, operands } = expression;
  const side = operands.findIndex((each) => each.kind === 'name' && each.name === 'a');
  if (side < 0 || namesIn(operands[1 - side]).some((name) => names.series(name))) return undefined;
  const single = evaluator(operands[1 - side], (name) => names.single(name));
  const [sign, otherSign] = operator !== '-' ? [1, 1] : side === 0 ? [1, -1] : [-1, 1];
  return (before, after, subject) => {
    const kernel = before.length >= 4 && inArena(bytesOf(before)) && inArena(bytesOf(after)) ? simd() : undefined;
    const k = single(subject);
    // Adding −0 changes no value, not even a zero's sign.
    const [factor, shift] = operator === '*' ? [k, -0] : [sign, otherSign * k];
    return kernel?.scale(before.byteOffset, after.byteOffset, before.length, factor, shift) === 1;
  };
}
