import type { Run } from '../../src/command/run';
import { warnUnused } from '../../src/command/unused';
import { checkValues } from '../../src/command/values';
import { UsageError } from '../../src/errors';
import type { WeightingKernel } from '../../src/kernels/kernel';
import { cosine, inverse, shepard } from '../../src/kernels/weights/kernels';
import { didYouMean } from '../../src/text';
import type { CellGrid } from '../../src/velocity/grid';
import { suggestRadius } from '../../src/velocity/suggest-radius';
import type { Weighting } from '../../src/velocity/weighting';
import type { ControlInput } from './input';
import { options, type Vi3dParameters } from './options';

const FLOAT32_MAX = 3.4e38;

function chooseKernel(given: Vi3dParameters, run: Run): WeightingKernel {
  const name = given.kernel ?? (given.cosine ? cosine.name : inverse.name);
  const kernels = run.registry.all('kernel').filter((kernel) => kernel.role === 'weighting');
  const kernel = kernels.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (!kernel) {
    const names = kernels.map((each) => each.name);
    throw new UsageError(`there is no weighting kernel named "${name}"`, {
      hint: didYouMean(name, names) ?? `Choose from ${names.join(', ')}.`,
    });
  }
  if (given.cosine && kernel !== cosine)
    throw new UsageError(`-C and --kernel ${name} ask for different weightings`, { hint: 'Keep one.' });
  if (kernel === shepard && (given.exponent ?? 1) < 0)
    throw new UsageError('with --kernel shepard, a negative -exp would favour the farthest controls', {
      hint: 'The weight is 1 / r^exp, so -exp2 gives the inverse square.',
    });
  return kernel;
}

function chooseRadius(given: Vi3dParameters, input: ControlInput, grid: CellGrid, run: Run): number {
  const { radius } = checkValues({ radius: options.radius }, { radius: given.radius ?? input.card?.radius });
  if (typeof radius === 'number') return radius;
  const suggested = suggestRadius(input.controls, grid);
  if (radius === undefined && !given.crossValidate) {
    throw new UsageError(`-tol, the radius within which controls count, must be given`, {
      hint: `-tol${suggested} would suit these controls and this grid; -tol auto takes that value.`,
    });
  }
  run.note(`-tol auto is ${suggested}`);
  return suggested;
}

export function chooseWeighting(given: Vi3dParameters, input: ControlInput, grid: CellGrid, run: Run): Weighting {
  const kernel = chooseKernel(given, run);
  const radius = chooseRadius(given, input, grid, run);
  const exponent = given.exponent ?? 1;
  const scale = given.velocityScale / 100;
  if (Math.max(-input.values.min, input.values.max) * scale > FLOAT32_MAX)
    throw new UsageError(`-vs ${given.velocityScale} takes the controls beyond what a sample can hold`);
  if (kernel === cosine) warnUnused(run, ['exponent'], 'with the cosine bell');
  else run.resolve({ exponent });
  run.resolve({ radius });
  run.report.results.kernel = kernel.name;
  return { kernel, exponent, radius, scale, minimumControls: given.minControls };
}
