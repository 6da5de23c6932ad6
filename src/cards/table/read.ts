// A table of picks, one to a row.
import { dropFloatNoise } from '../../numbers';
import type { Deck } from '../deck';
import type { Picks, PickSettings, VelocityFunction } from '../picks/picks';
import { LEAST_VELOCITY } from '../picks/values';
import { chooseColumns, type TableColumns } from './columns';
import { readRows } from './rows';
import { findShape } from './shape';

/** Brings one-way times, kilometres and plain ratios to the units that all other formats use. */
function rescale(
  deck: Deck,
  functions: VelocityFunction[],
  { time, velocity }: TableColumns,
  settings: PickSettings,
): void {
  const scale = (member: 'times' | 'velocities', factor: number, what: string): void => {
    settings.note(`${deck.name}: ${what}, so they are multiplied by ${factor}`);
    for (const picked of functions) picked[member] = picked[member].map((value) => dropFloatNoise(value * factor));
  };
  const small = functions.every(({ velocities }) => velocities.every((value) => value < LEAST_VELOCITY));
  if (time.oneWay) scale('times', 2, 'the times are one-way');
  if (time.kilo) scale('times', 1000, 'the depths are in km');
  if (velocity.kilo && small) scale('velocities', 1000, 'the velocities are in km/s');
  else if (velocity.kilo) settings.warn(`${deck.name}: the velocities are too high for km/s, and are taken as m/s`);
  if (velocity.gamma && small) scale('velocities', 1000, 'the gammas are plain ratios');
}

export function parseTable(deck: Deck, settings: PickSettings): Picks {
  const shape = findShape(deck) ?? deck.fail('it holds no rows of numbers', 'Check that it is the whole file.');
  const columns = chooseColumns(deck, shape, settings);
  if (!columns) return { functions: [], twoDimensional: false, gamma: false };
  const { time, velocity } = columns;
  time.timeUnit = settings.timeUnit ?? time.timeUnit;
  if (time.lengthUnit && velocity.lengthUnit && time.lengthUnit !== velocity.lengthUnit)
    deck.fail(
      `its depths are in ${time.lengthUnit} and its velocities in ${velocity.lengthUnit}/s`,
      'Give both in one unit.',
    );
  const functions = readRows(deck, shape, columns, settings);
  if (!deck.faulty) rescale(deck, functions, columns, settings);
  return {
    functions,
    twoDimensional: !columns.li,
    gamma: velocity.gamma ?? false,
    type: velocity.type,
    domain: time.domain,
    timeUnit: time.timeUnit ?? 'unknown',
    lengthUnit: velocity.lengthUnit ?? time.lengthUnit,
  };
}
