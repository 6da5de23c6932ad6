// The output grid and the weighting, from the parameters and then the 1MC3D card.
import { vi3dOptions, type Vi3dParameters } from '../../../commands/vi3d';
import { flagOf } from '../../cli/options';
import { warnUnused, type Run } from '../../cli/run';
import { addRanges } from '../../core/context';
import { UsageError } from '../../core/errors';
import { cellCount, lastIndex, rangeTo, type CellGrid, type LineRange } from '../../core/grid';
import type { WeightingKernel } from '../../core/kernel';
import { dropFloatNoise, Range, shortestFloat32 } from '../../core/numbers';
import { checkValues } from '../../core/parameters';
import { didYouMean } from '../../core/text';
import { numberWord } from '../../core/words';
import { suggestRadius } from '../../geophysics/gridding/suggest-radius';
import { cosine, inverse, shepard, type Weighting } from '../../kernels/weights/weightings';
import type { ControlInput } from './input';

// The output grid, from the command line and then the 1MC3D card.

/** A 40 TB cube at 1000 samples a trace. */
const MAX_CELLS = 1e10;

const REQUIRED = ['minLi', 'maxLi', 'minDi', 'maxDi', 'cellX', 'cellY'] as const;
type Required = Record<(typeof REQUIRED)[number], number>;

function rangeOf(values: Float64Array): Range {
  const range = new Range();
  for (const value of values) range.add(value);
  return range;
}

function missingError(keys: readonly (keyof Required)[], input: ControlInput, li: Range, di: Range): UsageError {
  const flags = keys.map((key) => flagOf(key, vi3dOptions[key]));
  const [x, y] = (['ILClIn', 'CLClIn'] as const).map((word) => shortestFloat32(numberWord(input.header.words, word)));
  const hints = [
    keys.some((key) => !key.startsWith('cell')) &&
      `The controls span -minli${li.min} -maxli${li.max} -mindi${di.min} -maxdi${di.max}.`,
    keys.some((key) => key.startsWith('cell')) &&
      (x > 0 && y > 0
        ? `The input's header says -cellx${x} -celly${y}.`
        : '-cellx is the distance from one DI to the next, and -celly from one LI to the next.'),
  ];
  const where = input.reader ? '' : ', here or on a 1MC3D card';
  return new UsageError(`${flags.join(', ')} must be given${where}`, { hint: hints.filter(Boolean).join(' ') });
}

function axis(name: 'li' | 'di', first: number, last: number, step: number, run: Run): LineRange {
  if (last < first)
    throw new UsageError(`-max${name} ${last} is below -min${name} ${first}`, { hint: 'Indexes run upward.' });
  const result = rangeTo(first, last, step);
  if (lastIndex(result) !== last)
    run.note(`steps of ${step} from ${name.toUpperCase()} ${first} end at ${lastIndex(result)}, short of ${last}`);
  return result;
}

/** Controls with no line number lie on the output's line, if it has only one. Says whether it has. */
function placeLine(stated: Partial<Required>, { controls }: ControlInput, run: Run): boolean {
  stated.minLi ??= Math.min(1, stated.maxLi ?? 1);
  stated.maxLi ??= stated.minLi;
  if (stated.minLi === stated.maxLi) controls.li.fill(stated.minLi);
  else run.note('the controls have no line numbers, so they all lie on LI 1');
  return stated.minLi === stated.maxLi;
}

export function chooseGrid(given: Vi3dParameters, input: ControlInput, run: Run): CellGrid {
  const card = input.card ?? {};
  const stated = Object.fromEntries(REQUIRED.map((key) => [key, given[key] ?? card[key]])) as Partial<Required>;
  const oneLine = input.twoDimensional && placeLine(stated, input, run);
  const [li, di] = [rangeOf(input.controls.li), rangeOf(input.controls.di)];
  addRanges(run.report, { controlLi: li, controlDi: di, controlValue: input.values });
  // Cross-validation has no output, so it needs limits only to suggest a radius.
  const fallback: Partial<Required> = given.crossValidate
    ? { minLi: li.min, maxLi: li.max, minDi: di.min, maxDi: di.max }
    : {};
  // Nothing lies off a 2D line, so any size will do across it.
  const noWidth = oneLine && stated.cellY === undefined;
  if (noWidth) fallback.cellY = stated.cellX ?? 1;
  const missing = REQUIRED.filter((key) => (stated[key] ??= fallback[key]) === undefined);
  if (missing.length > 0) throw missingError(missing, input, li, di);
  // A card's values have the same limits as the flags'.
  checkValues({ cellX: vi3dOptions.cellX, cellY: vi3dOptions.cellY }, { cellX: stated.cellX, cellY: stated.cellY });

  const { minLi, maxLi, minDi, maxDi, cellX, cellY } = stated as Required;
  const [liStep, diStep] = [given.liStep || card.liStep || 1, given.diStep || card.diStep || 1];
  run.resolve({ ...stated, liStep, diStep, cellY: noWidth ? undefined : cellY });
  const grid: CellGrid = {
    li: axis('li', minLi, maxLi, liStep, run),
    di: axis('di', minDi, maxDi, diStep, run),
    cellX: given.cellPerStep ? cellX / diStep : cellX,
    cellY: given.cellPerStep ? cellY / liStep : cellY,
  };
  if (cellCount(grid) > MAX_CELLS && !given.crossValidate) {
    throw new UsageError(`a grid of ${grid.li.count} × ${grid.di.count} cells is too large`, {
      hint: `The limit is ${MAX_CELLS / 1e9} billion cells. Check the LI and DI limits, or raise -dli and -ddi.`,
    });
  }
  if (!given.cellPerStep && liStep * diStep > 1) {
    const size = (x: number, y: number): string =>
      noWidth ? `${dropFloatNoise(x)} long` : `${dropFloatNoise(x)} by ${dropFloatNoise(y)}`;
    run.note(
      `cell sizes are per index, so an output cell is ${size(cellX * diStep, cellY * liStep)}; ` +
        `if it should be ${size(cellX, cellY)}, add --cell-per-step`,
    );
  }
  return grid;
}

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
  const { radius } = checkValues({ radius: vi3dOptions.radius }, { radius: given.radius ?? input.card?.radius });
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
