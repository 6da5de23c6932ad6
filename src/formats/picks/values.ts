// The checks that the numbers of every pick format pass.
import type { Card, Deck } from '../../core/deck';
import { dropFloatNoise } from '../../core/numbers';
import { placeOf, type LinePosition, type VelocityFunction } from '../../core/picks';
import { judgeVelocity } from '../../core/velocity-rule';
import { faultComma, numberFault, type CardCell } from '../cards/columns';

/** Above any rock's, in feet a second too: such a value is fields that have run together, or a null. */
export const MAX_VELOCITY = 99_999;

/** The number in a field, or undefined when it is blank or has been given a fault. */
export function numberIn(deck: Deck, cell: CardCell, name: string, whole: boolean = false): number | undefined {
  const { card, text, value } = cell;
  if (text === '') return undefined;
  const fault = numberFault(cell, name, whole);
  if (!fault && value !== undefined && Math.abs(value) < 2 ** 31) return value + 0;
  deck.fault(card, fault ?? `${name} ${text} is too large`, cell);
  return undefined;
}

/** The same for a number that must be there; NaN after a fault. */
export function requiredNumber(deck: Deck, cell: CardCell, name: string, whole: boolean = false): number {
  if (cell.text === '') deck.fault(cell.card, `the ${name} is missing`, cell);
  return numberIn(deck, cell, name, whole) ?? NaN;
}

/** A function whose place is faulty has NaN for an index, and is not named. */
function pickFault(deck: Deck, picked: LinePosition, message: string, cell: CardCell): void {
  deck.fault(cell.card, Number.isNaN(picked.li + picked.di) ? message : `${message} (${placeOf(picked)})`, cell);
}

export function velocityFault(velocity: number): string | undefined {
  if (judgeVelocity(velocity) === 'velocity' && velocity <= MAX_VELOCITY) return undefined;
  if (velocity <= 0) return `velocity ${velocity} is not above 0`;
  return `velocity ${velocity} is too high; is it a null, or two values run together?`;
}

/** A product without the noise of binary arithmetic. Most are whole, and those are found quickly. */
export function scaled(value: number, factor: number): number {
  const product = value * factor;
  const whole = Math.round(product);
  return Math.abs(product - whole) <= 1e-15 * Math.abs(whole) ? whole : dropFloatNoise(product);
}

/** Whether times or depths are written as elevations, which grow more negative downward, as in Petrel. */
export function countsDown(functions: readonly VelocityFunction[]): boolean {
  let least = 0;
  let most = 0;
  for (const { times } of functions) {
    for (const time of times) {
      if (time < least && times.length > 1) least = time;
      if (time > most) most = time;
    }
  }
  return -least > most;
}

/** Adds values that are time, velocity, time, velocity … to a function. (0, 0) is an empty slot. */
export function addPairs(deck: Deck, values: readonly CardCell[], picked: VelocityFunction): void {
  for (let field = 0; field < values.length; field += 2) {
    const timeCell = values[field];
    const velocityCell = values.at(field + 1);
    const time = timeCell.text === '' ? 0 : numberIn(deck, timeCell, 'time');
    const velocity = velocityCell?.text ? numberIn(deck, velocityCell, 'velocity') : 0;
    if (time === undefined || velocity === undefined || (time === 0 && velocity === 0)) continue;
    const previous = picked.times.at(-1) ?? -Infinity;
    const fault = velocityFault(velocity);
    if (!velocityCell?.text) pickFault(deck, picked, `time ${time} has no velocity`, timeCell);
    else if (fault) pickFault(deck, picked, fault, velocityCell);
    else {
      if (time <= previous) pickFault(deck, picked, `time ${time} is not after ${previous}`, timeCell);
      picked.times.push(time);
      picked.velocities.push(velocity);
    }
  }
}

/** Faults a line on which blanks separate some values while a comma stands between digits, and says whether it did. */
export function hasDoubtfulComma(deck: Deck, card: Card, values: string): boolean {
  return /\d\s+[-+.\d]/.test(values) && faultComma(deck, card, values);
}
