// The grid card: seven fields of 10 columns.
import { MAX_SAMPLES } from '../../limits';
import type { ModelGrid } from '../../model/grid';
import type { Cell } from '../columns';
import type { Card, Deck } from '../deck';
import { checkCommas, justified, readValues } from './values';

const NAMES = ['startx', 'nx', 'dx', 'startz', 'nz', 'dz', 'vmax'];
const [NX, DX, NZ, DZ, VMAX] = [1, 2, 4, 5, 6];

const MAX_TRACES = 10_000_000;
const MAX_CELLS = 1e10;
/** What Dx1000 and Dz1000 can hold. */
const [MIN_STEP, MAX_STEP] = [0.001, 2e6];

export interface ModelGridCard {
  grid: ModelGrid;
  /** Infinity for no clipping. */
  maxVelocity: number;
}

export function readModelGrid(deck: Deck, card: Card, indent: number): ModelGridCard | undefined {
  const fields = NAMES.map((name, i) => ({
    name,
    from: indent + 10 * i + 1,
    to: indent + 10 * i + 10,
    whole: i === NX || i === NZ,
  }));
  // On a card that is exactly in its columns, a blank dz is missing: vmax must not move up to take its place.
  const plausible = (read: readonly Cell[]): boolean =>
    justified(read, fields) || [NX, DX, NZ, DZ].every((i) => read[i].text !== '');
  const cells = checkCommas(deck, card) && readValues(deck, card, { fields, plausible });
  if (!cells) return undefined;

  const values = cells.map(({ value = 0 }) => value);
  const [startX, nx, dx, startZ, nz, dz, vmax] = values;
  let sound = true;
  const fault = (i: number, message: string): void => {
    deck.fault(card, message, cells[i]);
    sound = false;
  };
  for (const [i, least, most] of [
    [NX, 1, MAX_TRACES],
    [DX, MIN_STEP, MAX_STEP],
    [NZ, 1, MAX_SAMPLES],
    [DZ, MIN_STEP, MAX_STEP],
  ]) {
    if (cells[i].text === '') fault(i, `${NAMES[i]} is missing; the grid card holds ${NAMES.join(', ')}`);
    else if (values[i] < least || values[i] > most)
      fault(i, `${NAMES[i]} must be from ${least} to ${most}, not ${cells[i].text}`);
  }
  if (vmax < 0) fault(VMAX, `vmax must be a velocity, or 0 for no clipping, not ${cells[VMAX].text}`);
  if (sound && nx * nz > MAX_CELLS)
    fault(NZ, `a grid of ${nx} × ${nz} samples is too large; the limit is ${MAX_CELLS.toExponential()} in all`);
  return sound ? { grid: { startX, nx, dx, startZ, nz, dz }, maxVelocity: vmax || Infinity } : undefined;
}
