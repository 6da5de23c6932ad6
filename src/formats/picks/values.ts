// The checks that the numbers of every pick format pass.
import type { Card, Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import type { Messages } from '../../core/host';
import { dropFloatNoise, round } from '../../core/numbers';
import { placeOf, type LinePosition, type PickHeader, type VelocityFunction } from '../../core/picks';
import { judgeVelocity } from '../../core/velocity-rule';
import type { Cell } from '../cards/columns';

export interface Value extends Cell {
  card: Card;
}

/** Above any rock's, in feet a second too: such a value is fields that have run together, or a null. */
const MAX_VELOCITY = 99_999;

/** The number in a field, or undefined when it is blank or has been given a fault. */
export function numberIn(deck: Deck, cell: Value, name: string, whole: boolean = false): number | undefined {
  const { card, text, value } = cell;
  if (text === '') return undefined;
  if (value === undefined) deck.fault(card, `${name} "${text}" is not a number`, cell);
  else if (whole && !Number.isInteger(value)) deck.fault(card, `${name} ${text} is not a whole number`, cell);
  else if (Math.abs(value) >= 2 ** 31) deck.fault(card, `${name} ${text} is too large`, cell);
  else return value + 0;
  return undefined;
}

/** A function whose place is faulty has NaN for an index, and is not named. */
function pickFault(deck: Deck, picked: LinePosition, message: string, cell: Value): void {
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
export function addPairs(deck: Deck, values: readonly Value[], picked: VelocityFunction): void {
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

/** Faults a line on which blanks part some values while a comma stands between digits, and says whether it did. */
export function hasDoubtfulComma(deck: Deck, card: Card, values: string): boolean {
  const comma = values.search(/\d,\d/) + 2;
  if (comma < 2 || !/\d\s+[-+.\d]/.test(values)) return false;
  deck.fault(
    card,
    'this comma may be a decimal mark or a separator; write decimals with a point and part values with blanks',
    { from: comma, to: comma },
  );
  return true;
}

/**
 * A line without its `#` or `!` comment and its sequence number. That starts past column 72, and is told from a value
 * by a leading zero, by letters, or by at least `gap` blanks before it.
 */
export function bareText(text: string, gap: number): string {
  const bare = text.replace(/\s[#!].*/, '').trimEnd();
  if (bare.length <= 72) return bare;
  const start = bare.lastIndexOf(' ') + 1;
  const before = bare.slice(0, start).trimEnd();
  const blanks = start - before.length;
  const last = bare.slice(start);
  const numbered =
    /^(0\d{3,}|[a-z]+\d+)$/i.test(last) || (blanks > 1 && /^0\d+$/.test(last)) || (blanks >= gap && /^\d+$/.test(last));
  return start >= 72 && numbered ? before : bare;
}

// Sets picks in the fixed columns of a card format.

export interface CardColumns {
  /** The format, for messages. */
  tag: string;
  index: number;
  time: number;
  velocity: number;
  /** The fields hold no decimals. */
  whole: boolean;
}

/** Rounding a velocity further than this makes it another velocity, as with km/s in whole numbers. */
const MOST_ROUNDING = 0.01;

export class Fitting {
  #rounded?: string;

  constructor(
    private readonly columns: CardColumns,
    private readonly header: PickHeader,
    private readonly messages: Messages,
  ) {}

  indexes(picked: VelocityFunction): [li: string, di: string] {
    const { index } = this.columns;
    return [this.#text(picked, 'LI', picked.li, index), this.#text(picked, 'DI', picked.di, index)];
  }

  /** With as many decimals as fit. */
  coordinates(picked: VelocityFunction): string[] {
    return (['x', 'y'] as const).map((name) => this.#text(picked, name, picked[name] ?? 0, this.columns.index, false));
  }

  pairs(picked: VelocityFunction): [time: string, velocity: string][] {
    const { columns } = this;
    const name = this.header.domain ?? 'time';
    let previous = NaN;
    return picked.times.map((time, pick) => {
      const velocity = picked.velocities[pick];
      const at = this.#text(picked, name, time, columns.time);
      const value = this.#text(picked, 'velocity', velocity, columns.velocity);
      if (Number(at) === previous)
        this.#refuse(picked, `${name}s ${picked.times[pick - 1]} and ${time} both round to ${at}`);
      if (Math.abs(Number(value) / velocity - 1) > MOST_ROUNDING)
        this.#refuse(picked, `velocity ${velocity} would be rounded to ${value}`);
      previous = Number(at);
      return [at, value];
    });
  }

  /** Reports any rounding, once. */
  end(): string {
    const { tag, whole, velocity } = this.columns;
    const limit = whole ? 'whole numbers' : `${velocity} characters`;
    if (this.#rounded) this.messages.warn(`${tag} fields hold ${limit}, so values are rounded (${this.#rounded})`);
    return '';
  }

  #text(
    picked: VelocityFunction,
    name: string,
    value: number,
    width: number,
    asWhole: boolean = this.columns.whole,
  ): string {
    const plain = String(value);
    if (plain.length <= width && (Number.isInteger(value) || (!asWhole && value >= 1))) return plain;
    const whole = String(round(value));
    if (whole.length > width) this.#refuse(picked, `${name} ${value} does not fit its ${width} columns`);
    const decimals = asWhole ? 0 : width - whole.length - (value < 0 && whole === '0' ? 2 : 1);
    const text = decimals > 0 ? String(Number(value.toFixed(decimals))) : whole;
    if (Number(text) !== value) this.#rounded ??= `the first is ${name} ${value}, to ${text}`;
    return text;
  }

  #refuse(picked: VelocityFunction, why: string): never {
    throw new UspError(`${this.columns.tag} cards cannot hold the ${placeOf(picked)}: ${why}`, {
      where: this.header.name,
      hint: 'Write a table instead (@{to} table), or resample the functions with @{outputInterval} and @{outputSamples}.',
    });
  }
}

export function inGroups<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, n) => items.slice(n * size, (n + 1) * size));
}
