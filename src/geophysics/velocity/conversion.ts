// Takes velocity functions, one at a time, from one type and domain to another.
import type { VelocityKind, VelocityType } from '../../core/axis';
import { significant } from '../../core/numbers';
import { samplePicks } from '../gridding/controls';
import { Layers, type Sampling } from './layers';
import { smoothDix } from './smooth-dix';

export const TYPE_NAMES: Readonly<Record<VelocityType, string>> = { rms: 'RMS', avg: 'average', int: 'interval' };

/** As many digits as a trace's samples have. */
export const sevenDigits = (value: number): number => significant(value, 7);

/** Stacking velocities are picked in time, while a model in depth holds the velocities of its layers. */
export function kindOf({ type, domain = 'time' }: Partial<VelocityKind>): VelocityKind {
  return { type: type ?? (domain === 'depth' ? 'int' : 'rms'), domain };
}

export interface Repairs {
  /** Finds the interval velocities by regularised inversion, and not by Dix's formula. */
  smooth?: boolean;
  /** Bounds the interval velocities; or the values themselves, where nothing else changes. */
  clip?: { min: number; max: number };
}

export class Conversion {
  /** The output is worked out from layers, since the type or the domain differs or the function is smoothed. */
  readonly changes: boolean;
  /** How many of the loaded function's layers or values were clipped. */
  clipped: number = 0;
  readonly #layers: Layers = new Layers();
  readonly #smooths: boolean;
  #positions: ArrayLike<number> = [];
  #values: ArrayLike<number> = [];
  #bases: Float64Array = new Float64Array(0);

  constructor(
    readonly from: VelocityKind,
    readonly to: VelocityKind,
    readonly repairs: Repairs = {},
  ) {
    this.#smooths = repairs.smooth === true && from.type !== 'int';
    this.changes = from.type !== to.type || from.domain !== to.domain || this.#smooths;
  }

  /** Takes the next function. If one of its layers is impossible, says which is the first, and why. */
  load(positions: ArrayLike<number>, values: ArrayLike<number>): string | undefined {
    const { from } = this;
    const layers = this.#layers;
    this.clipped = 0;
    this.#positions = positions;
    this.#values = this.changes ? values : this.#clip(values);
    if (!this.changes && from.type !== 'int') return undefined;
    const count = values.length;
    const asLayers: VelocityKind = { type: 'int', domain: from.domain };
    let pick = this.#smooths
      ? layers.fit(positions, smoothDix(positions, values, from), count, asLayers)
      : layers.fit(positions, this.#values, count, from);
    if (this.changes && this.repairs.clip) {
      const bounded = this.#clip(layers.velocities);
      if (this.clipped > 0) pick = layers.fit(positions, bounded, count, asLayers);
    }
    return pick < 0 ? undefined : this.whyImpossible(pick);
  }

  /** The loaded function as it came, and the interval velocity above each pick if `changes`. */
  get loaded(): { positions: ArrayLike<number>; values: ArrayLike<number>; intervals: Float64Array } {
    return { positions: this.#positions, values: this.#values, intervals: this.#layers.velocities };
  }

  #clip(values: ArrayLike<number>): ArrayLike<number> {
    if (!this.repairs.clip) return values;
    const { min, max } = this.repairs.clip;
    const bounded = new Float64Array(values.length);
    for (let i = 0; i < values.length; i++) {
      bounded[i] = Math.min(max, Math.max(min, values[i]));
      if (bounded[i] !== values[i]) this.clipped++;
    }
    return bounded;
  }

  /** Where the function's last pick lies in the output's domain. */
  get end(): number {
    const last = this.#values.length - 1;
    return this.changes ? this.#layers.base(last, this.to.domain) : this.#positions[last];
  }

  /** The function at its own picks. */
  picks(): { times: number[]; velocities: number[] } {
    const { from, to } = this;
    if (!this.changes) return { times: Array.from(this.#positions), velocities: Array.from(this.#values) };
    return {
      times: Array.from(this.#positions, (at, i) =>
        from.domain === to.domain ? at : sevenDigits(this.#layers.base(i, to.domain)),
      ),
      velocities: Array.from(this.#values, (value, i) =>
        from.type === to.type && !this.#smooths && !(this.changes && this.clipped > 0)
          ? value
          : sevenDigits(this.#layers.velocity(i, to.type)),
      ),
    };
  }

  /**
   * RMS and average velocities that are only resampled are linear between picks; all else follows the layers.
   * Interval velocities are blocked where the layers' own would not keep the travel time.
   */
  sample(sampling: Sampling, into: Float32Array): void {
    const { type, domain } = this.to;
    if (type === 'int' && this.#layers.needsBlocking(domain, sampling, into.length)) return this.block(sampling, into);
    if (this.changes || this.from.type === 'int') return this.#layers.sample(this.to, sampling, into);
    const { start, interval } = sampling;
    const positions = start === 0 ? this.#positions : Float64Array.from(this.#positions, (at) => at - start);
    samplePicks(positions, this.#values, interval, into);
  }

  /** As `sample`, but interval velocities are always blocked, so their travel times are exact. */
  block(sampling: Sampling, into: Float32Array): void {
    if (this.to.type !== 'int') return this.sample(sampling, into);
    if (this.#bases.length !== into.length) this.#bases = new Float64Array(into.length);
    for (let at = 0; at < into.length; at++) this.#bases[at] = sampling.start + at * sampling.interval;
    this.#layers.block(this.to.domain, this.#bases, into);
  }

  /** The layer that ends at a pick, for messages. */
  layerName(pick: number): string {
    const positions = this.#positions;
    // A pick at or above the datum ends no layer.
    let above = 0;
    while (positions[above] <= 0) above++;
    const top = sevenDigits(Math.max(0, positions[pick - 1] ?? 0));
    const base = sevenDigits(positions[pick]);
    const span = this.from.domain === 'time' ? `${top} to ${base} ms` : `depth ${top} to ${base}`;
    return `layer ${pick + 1 - above} (${span})`;
  }

  whyImpossible(pick: number): string {
    const { type, domain } = this.from;
    const top = Math.max(0, this.#positions[pick - 1] ?? 0);
    const base = this.#positions[pick];
    const above = this.#values[pick - 1] ?? 0;
    const [was, is] = [above, this.#values[pick]].map(sevenDigits);
    const what = `${this.layerName(pick)} has no possible interval velocity`;
    const change = `the ${TYPE_NAMES[type]} velocity goes from ${was} to ${is}`;
    if (top === 0 || type === 'int' || (domain === 'depth' && type === 'rms')) return `${what}: its velocity is ${is}`;
    if (domain === 'depth') return `${what}: ${change}, and must stay below ${((above * base) / top).toFixed(1)}`;
    const least = above * (type === 'rms' ? Math.sqrt(top / base) : top / base);
    return `${what}: ${change}, and must stay above ${least.toFixed(1)}`;
  }
}
