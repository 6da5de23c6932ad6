// Sets picks in the fixed columns of a card format.
import { UspError } from '../../core/errors';
import type { Messages } from '../../core/host';
import { round } from '../../core/numbers';
import { placeOf, type PickHeader, type VelocityFunction } from '../../core/picks';

interface CardColumns {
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
