// The way of gridding, from the parameters and then the 1MC3D card.
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import type { CellGrid } from '../../core/grid';
import { checkValues } from '../../core/parameters';
import { suggestRadius } from '../../geophysics/gridding/controls';
import type { GriddingMethod } from '../../geophysics/gridding/gridder';
import { cosine, inverse, shepard } from '../../kernels/weights/weightings';
import type { ControlInput } from './input';
import { VI3D_PARAMETERS, type Vi3dParameters } from './parameters';

const FLOAT32_MAX = 3.4e38;

function chooseKernel(given: Vi3dParameters, context: Context): GriddingMethod['kernel'] {
  const name = given.kernel ?? (given.cosine ? cosine.name : inverse.name);
  const kernel = context.registry.kernel(['weighting', 'interpolator'], name);
  if (given.cosine && kernel !== cosine)
    throw new UsageError(`@{cosine} and @{kernel} ${name} ask for different weightings`, { hint: 'Keep one.' });
  if (kernel === shepard && (given.exponent ?? 1) < 0)
    throw new UsageError('with @{kernel} shepard, a negative @{exponent} would favour the farthest controls', {
      hint: 'The weight is 1 / r^exp, so @{exponent=2} gives the inverse square.',
    });
  return kernel;
}

function chooseRadius(given: Vi3dParameters, input: ControlInput, grid: CellGrid, context: Context): number {
  const { radius } = checkValues({ radius: VI3D_PARAMETERS.radius }, { radius: given.radius ?? input.card?.radius });
  if (typeof radius === 'number') return radius;
  const suggested = suggestRadius(input.controls, grid);
  if (radius === undefined && !given.crossValidate) {
    throw new UsageError(`@{radius}, the radius within which controls count, must be given`, {
      hint: `@{radius=${suggested}} would suit these controls and this grid; @{radius} auto takes that value.`,
    });
  }
  context.note(`@{radius} auto is ${suggested}`);
  return suggested;
}

export function chooseMethod(
  given: Vi3dParameters,
  input: ControlInput,
  grid: CellGrid,
  context: Context,
): GriddingMethod {
  const kernel = chooseKernel(given, context);
  const optional = kernel.role === 'interpolator' && given.radius === undefined;
  const radius = optional ? 0 : chooseRadius(given, input, grid, context);
  const exponent = given.exponent ?? 1;
  const scale = given.velocityScale / 100;
  if (Math.max(-input.values.min, input.values.max) * scale > FLOAT32_MAX)
    throw new UsageError(`@{velocityScale} ${given.velocityScale} takes the controls beyond what a sample can hold`);
  if (kernel === cosine) context.warnUnused(['exponent'], 'with the cosine bell');
  else context.resolve({ exponent });
  context.resolve({ radius: radius || undefined });
  context.report.results.kernel = kernel.name;
  return { kernel, exponent, radius, scale, minimumControls: given.minControls };
}
