// The output grid, from the parameters and then the 1MC3D card.
import { addRanges, type Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { cellCount, lastIndex, rangeTo, type CellGrid, type LineRange } from '../../core/grid';
import { dropFloatNoise, Range, shortestFloat32 } from '../../core/numbers';
import { checkValues } from '../../core/parameters';
import { numberWord } from '../../core/words';
import type { ControlInput } from './input';
import { VI3D_PARAMETERS, type Vi3dParameters } from './parameters';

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
  const flags = keys.map((key) => `@{${key}}`);
  const [x, y] = (['ILClIn', 'CLClIn'] as const).map((word) => shortestFloat32(numberWord(input.header.words, word)));
  const hints = [
    keys.some((key) => !key.startsWith('cell')) &&
      `The controls span @{minLi=${li.min}} @{maxLi=${li.max}} @{minDi=${di.min}} @{maxDi=${di.max}}.`,
    keys.some((key) => key.startsWith('cell')) &&
      (x > 0 && y > 0
        ? `The input's header says @{cellX=${x}} @{cellY=${y}}.`
        : '@{cellX} is the distance from one DI to the next, and @{cellY} from one LI to the next.'),
  ];
  const where = input.reader ? '' : ', here or on a 1MC3D card';
  return new UsageError(`${flags.join(', ')} must be given${where}`, { hint: hints.filter(Boolean).join(' ') });
}

function axis(name: 'Li' | 'Di', first: number, last: number, step: number, context: Context): LineRange {
  if (last < first)
    throw new UsageError(`@{max${name}} ${last} is below @{min${name}} ${first}`, { hint: 'Indexes run upward.' });
  const result = rangeTo(first, last, step);
  if (lastIndex(result) !== last)
    context.note(`steps of ${step} from ${name.toUpperCase()} ${first} end at ${lastIndex(result)}, short of ${last}`);
  return result;
}

/** Controls with no line number lie on the output's line, if it has only one. Says whether it has. */
function placeLine(stated: Partial<Required>, { controls }: ControlInput, context: Context): boolean {
  stated.minLi ??= Math.min(1, stated.maxLi ?? 1);
  stated.maxLi ??= stated.minLi;
  if (stated.minLi === stated.maxLi) controls.li.fill(stated.minLi);
  else context.note('the controls have no line numbers, so they all lie on LI 1');
  return stated.minLi === stated.maxLi;
}

export function chooseGrid(given: Vi3dParameters, input: ControlInput, context: Context): CellGrid {
  const card = input.card ?? {};
  const stated = Object.fromEntries(REQUIRED.map((key) => [key, given[key] ?? card[key]])) as Partial<Required>;
  const oneLine = input.twoDimensional && placeLine(stated, input, context);
  const li = rangeOf(input.controls.li);
  const di = rangeOf(input.controls.di);
  addRanges(context.report, { controlLi: li, controlDi: di, controlValue: input.values });
  // Cross-validation has no output, so it needs limits only to suggest a radius.
  const fallback: Partial<Required> = given.crossValidate
    ? { minLi: li.min, maxLi: li.max, minDi: di.min, maxDi: di.max }
    : {};
  // Nothing lies off a 2D line, so any size will do across it.
  const noWidth = oneLine && stated.cellY === undefined;
  if (noWidth) fallback.cellY = stated.cellX ?? 1;
  for (const key of REQUIRED) stated[key] ??= fallback[key];
  const missing = REQUIRED.filter((key) => stated[key] === undefined);
  if (missing.length > 0) throw missingError(missing, input, li, di);
  // A card's values have the same limits as the flags'.
  checkValues(
    { cellX: VI3D_PARAMETERS.cellX, cellY: VI3D_PARAMETERS.cellY },
    { cellX: stated.cellX, cellY: stated.cellY },
  );

  const { minLi, maxLi, minDi, maxDi, cellX, cellY } = stated as Required;
  const liStep = given.liStep || card.liStep || 1;
  const diStep = given.diStep || card.diStep || 1;
  context.resolve({ ...stated, liStep, diStep, cellY: noWidth ? undefined : cellY });
  const grid: CellGrid = {
    li: axis('Li', minLi, maxLi, liStep, context),
    di: axis('Di', minDi, maxDi, diStep, context),
    cellX: given.cellPerStep ? cellX / diStep : cellX,
    cellY: given.cellPerStep ? cellY / liStep : cellY,
  };
  if (cellCount(grid) > MAX_CELLS && !given.crossValidate) {
    throw new UsageError(`a grid of ${grid.li.count} × ${grid.di.count} cells is too large`, {
      hint: `The limit is ${MAX_CELLS / 1e9} billion cells. Check the LI and DI limits, or raise @{liStep} and @{diStep}.`,
    });
  }
  if (!given.cellPerStep && liStep * diStep > 1) {
    const size = (x: number, y: number): string =>
      noWidth ? `${dropFloatNoise(x)} long` : `${dropFloatNoise(x)} by ${dropFloatNoise(y)}`;
    context.note(
      `cell sizes are per index, so an output cell is ${size(cellX * diStep, cellY * liStep)}; ` +
        `if it should be ${size(cellX, cellY)}, add @{cellPerStep}`,
    );
  }
  return grid;
}
