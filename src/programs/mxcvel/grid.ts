// The output's grid: from the parameters, else the grid card, else the model's own file, else the model's size.
import { UsageError, UspError } from '../../core/errors';
import { MAX_SAMPLES } from '../../core/limits';
import { defined } from '../../core/numbers';
import type { NumberParameter, ParameterTable } from '../../core/parameters';
import type { VelocityCards } from '../../formats/cards/model/velocity-cards';
import type { GridNumbers } from '../../geophysics/models/drawing';
import type { FieldPlan } from '../../geophysics/models/field';
import { describeBox, GRID_LIMITS, ON_BOUNDARY, type Box } from '../../geophysics/models/model';

const PLACE = { type: 'number', min: -1e12, max: 1e12 } as const;
const STEP = { type: 'number', min: GRID_LIMITS.leastStep, max: GRID_LIMITS.mostStep } as const;

export const GRID_PARAMETERS = {
  startx: PLACE,
  nx: { type: 'integer', min: 1, max: GRID_LIMITS.traces },
  dx: STEP,
  startz: PLACE,
  nz: { type: 'integer', min: 1, max: MAX_SAMPLES },
  dz: STEP,
  vmax: { type: 'number', min: 0, max: 1e12 },
} as const satisfies ParameterTable;

export type Sampling = Pick<FieldPlan, 'grid' | 'maxVelocity'>;

/** Those that were given, the parameters' before the card's. */
export function gridNumbers({ startx, nx, dx, startz, nz, dz, vmax }: GridNumbers, cards?: VelocityCards): GridNumbers {
  const { startX, startZ, ...steps } = cards?.grid ?? {};
  const onCard = {
    ...steps,
    startx: startX,
    startz: startZ,
    vmax: cards?.maxVelocity === Infinity ? 0 : cards?.maxVelocity,
  };
  return { ...defined(onCard), ...defined({ startx, nx, dx, startz, nz, dz, vmax }) };
}

function checkLimits(numbers: GridNumbers, where: string): void {
  for (const [key, value] of Object.entries(numbers)) {
    const { type, min = 0, max = 0 }: NumberParameter = GRID_PARAMETERS[key as keyof GridNumbers];
    if (value >= min && value <= max && (type === 'number' || Number.isInteger(value))) continue;
    const kind = type === 'integer' ? 'a whole number ' : '';
    throw new UspError(`the grid's ${key} must be ${kind}from ${min} to ${max}, not ${value}`, {
      where,
      hint: `Check the grid's steps, or give @{${key}}.`,
    });
  }
}

/**
 * `extent` is the model's. `bottomless`: its last layer has no base, so it cannot say how deep the grid goes. By default,
 * the grid goes at least as deep as a backdrop.
 */
export function settleGrid(
  numbers: GridNumbers,
  extent: Box,
  bottomless: boolean,
  where: string,
  backdropBase?: number,
): Sampling {
  const { startx = 0, dx, startz = 0, dz, vmax } = numbers;
  const farOff = extent.left > extent.right - extent.left;
  const missing = [
    numbers.startx === undefined && (farOff || extent.right <= 0) && 'startx',
    dx === undefined && 'dx',
    numbers.nz === undefined && bottomless && backdropBase === undefined && 'nz',
    dz === undefined && 'dz',
  ].filter(Boolean);
  if (dx === undefined || dz === undefined || missing.length > 0) {
    throw new UsageError(`the grid needs ${missing.map((key) => `@{${key}}`).join(', ')}`, {
      hint: `${where} covers ${describeBox(extent)}${bottomless ? ', and its last layer runs on to the bottom of the grid' : ''}. A grid card in @{cardFile} would do too.`,
    });
  }
  checkLimits(numbers, where);
  const countTo = (end: number, start: number, step: number): number =>
    Math.max(1, Math.floor((end - start) / step + ON_BOUNDARY) + 1);
  const bottom = Math.max(extent.bottom, backdropBase ?? -Infinity);
  const { nx = countTo(extent.right, startx, dx), nz = countTo(bottom, startz, dz) } = numbers;
  checkLimits({ nx, nz }, where);
  if (nx * nz > GRID_LIMITS.cells)
    throw new UsageError(
      `a grid of ${nx} × ${nz} samples is too large; the limit is ${GRID_LIMITS.cells.toExponential()} in all`,
    );
  return { grid: { startX: startx, nx, dx, startZ: startz, nz, dz }, maxVelocity: vmax || Infinity };
}
