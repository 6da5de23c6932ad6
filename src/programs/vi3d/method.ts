// The way of gridding, from the parameters and then the 1MC3D card.
import { unitIn } from '../../core/axis';
import type { Context, Opener } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import type { CellGrid } from '../../core/grid';
import { KERNEL_PARAMETERS, kernelUses, type ControlPositions } from '../../core/kernel';
import { checkValues } from '../../core/parameters';
import { platform } from '../../core/platform';
import type { NamedSurface } from '../../core/surface';
import { chooseAlignment } from '../../geophysics/gridding/alignment';
import { openControls, repeatedControls, suggestRadius } from '../../geophysics/gridding/controls';
import {
  boundsOf,
  createJob,
  fitInterpolator,
  tunedMethod,
  type GriddingJob,
  type GriddingMethod,
} from '../../geophysics/gridding/gridder';
import { chooseHorizons } from '../../geophysics/gridding/horizon-choice';
import type { GriddedHorizon } from '../../geophysics/gridding/horizons';
import { measuredControls } from '../../geophysics/gridding/stations';
import { cosine, inverse } from '../../kernels/weights/weightings';
import { fitHorizons } from './horizons';
import type { ControlInput } from './input';
import type { METHOD_PARAMETERS } from './method-parameters';
import { VI3D_PARAMETERS, type Vi3dParameters } from './parameters';

type MethodChoices = Pick<Vi3dParameters, keyof typeof METHOD_PARAMETERS | 'crossValidate'>;

const FLOAT32_MAX = 3.4e38;

function chooseKernel(given: MethodChoices, context: Context): GriddingMethod['kernel'] {
  const implied = given.cosine ? cosine : inverse;
  const name = given.kernel ?? implied.name;
  const kernel = context.registry.kernel(['weighting', 'interpolator'], name);
  if (given.cosine && kernel !== implied)
    throw new UsageError(`@{cosine} and @{kernel} ${name} ask for different weightings`, { hint: 'Keep one.' });
  if (kernel.role === 'weighting' && kernel.refusesNegativeExponent && (given.exponent ?? 1) < 0)
    throw new UsageError(`with @{kernel} ${name}, a negative @{exponent} would favour the farthest controls`, {
      hint: 'The weight is 1 / r^exp, so @{exponent=2} gives the inverse square.',
    });
  return kernel;
}

function chooseRadius(given: MethodChoices, input: ControlInput, grid: CellGrid, context: Context): number {
  const { radius } = checkValues({ radius: VI3D_PARAMETERS.radius }, { radius: given.radius ?? input.card?.radius });
  if (typeof radius === 'number') return radius;
  const suggested = suggestRadius(measuredControls(input.controls.stations, input.controls), grid);
  if (radius === undefined && !given.crossValidate) {
    throw new UsageError(`@{radius}, the radius within which controls count, must be given`, {
      hint: `@{radius=${suggested}} would suit these controls and this grid; @{radius} auto takes that value.`,
    });
  }
  context.note(`@{radius} auto is ${suggested}`);
  return suggested;
}

function chooseMethod(given: MethodChoices, input: ControlInput, grid: CellGrid, context: Context): GriddingMethod {
  const kernel = chooseKernel(given, context);
  const unused = KERNEL_PARAMETERS.filter((key) => !kernelUses(kernel, key));
  context.warnUnused(unused, `with @{kernel} ${kernel.name}`);
  const optional = unused.includes('radius') || (kernel.role === 'interpolator' && given.radius === undefined);
  const radius = optional ? 0 : chooseRadius(given, input, grid, context);
  const exponent = given.exponent ?? 1;
  const scale = given.velocityScale / 100;
  if (Math.max(-input.values.min, input.values.max) * scale > FLOAT32_MAX)
    throw new UsageError(`@{velocityScale} ${given.velocityScale} takes the controls beyond what a sample can hold`);
  if (!unused.includes('exponent')) context.resolve({ exponent });
  context.resolve({ radius: radius || undefined });
  context.report.results.kernel = kernel.name;
  return {
    kernel,
    exponent,
    radius,
    scale,
    minimumControls: given.minControls,
    noise: unused.includes('noise') ? undefined : given.noise,
  };
}

function checkUncertainty(job: GriddingJob): void {
  const { controls, grid, method } = job;
  if (!fitInterpolator(job, openControls(controls, grid)).varianceAt)
    throw new UsageError(`the ${method.kernel.name} kernel gives no @{uncertainty}`, {
      hint: 'Add @{kernel} kriging.',
    });
  if (controls.li.length - repeatedControls(controls).length < 2)
    throw new UspError(
      '@{uncertainty} needs controls at two or more places, since it is measured by their differences',
    );
}

/** Horizons that raise the misfit by more than this are not what the velocities follow. */
const HARMFUL = 1.1;

function withHorizons(job: GriddingJob, given: readonly GriddedHorizon[], context: Context): GriddingMethod {
  const { horizons, ratio } = chooseHorizons(job, given);
  if (ratio !== undefined && Number.isFinite(ratio)) {
    context.report.results.horizons = { misfitRatio: ratio };
    const change = `${Math.round(100 * Math.abs(1 - ratio))}%`;
    const advice = ratio > HARMFUL ? ', so the velocities may not follow it' : '';
    context.note(`@{horizon} ${ratio > 1 ? 'raises' : 'lowers'} the misfit in cross-validation by ${change}${advice}`);
  }
  return { ...job.method, horizons };
}

async function withAlignment(job: GriddingJob, context: Context): Promise<GriddingMethod> {
  const { alignment, ratio } = await chooseAlignment(job, () => platform.pause().then(() => context.stopIfAborted()));
  context.report.results.alignment = { strength: 0, ...alignment, misfitRatio: ratio };
  context.note(
    alignment
      ? `@{align} lowers the misfit in cross-validation by ${Math.round(100 * (1 - ratio))}%, at a strength of ${alignment.strength}`
      : '@{align} shows no gain in cross-validation, so the controls are not warped',
  );
  return { ...job.method, alignment };
}

export interface GriddingExtras {
  horizons?: readonly Opener<NamedSurface>[];
  places?: ControlPositions;
  /** Standard errors are wanted too. */
  uncertainty?: boolean;
}

/** Makes every choice about the method once, so that all threads and shards grid alike. */
export async function planGridding(
  given: MethodChoices,
  input: ControlInput,
  grid: CellGrid,
  context: Context,
  { horizons = [], places, uncertainty }: GriddingExtras = {},
): Promise<GriddingJob> {
  const method = chooseMethod(given, input, grid, context);
  const surfaces: NamedSurface[] = [];
  for (const open of horizons) surfaces.push(await open());
  const job: GriddingJob = { ...createJob(input.controls, grid, method), places, messages: context };
  const { axis, lengthUnit } = input.description;
  if (surfaces.length > 0)
    method.horizons = fitHorizons(surfaces, job, { ...axis, unit: unitIn(axis.domain, lengthUnit) }, context);
  job.method = { ...tunedMethod(job), bounds: boundsOf(job) };
  if (method.kernel.role === 'interpolator' && method.kernel.reportsAs)
    context.report.results[method.kernel.reportsAs] = job.method.tuned;
  if (uncertainty && given.crossValidate) context.warnUnused(['uncertainty'], 'with @{crossValidate}');
  else if (uncertainty) checkUncertainty(job);
  if (method.horizons) job.method = withHorizons(job, method.horizons, context);
  if (given.align) job.method = await withAlignment(job, context);
  return job;
}
