// Takes velocity functions, one at a time, from one type and domain to another.
import type { VelocityKind, VelocityType } from '../../core/axis';
import { significant } from '../../core/numbers';
import { samplePicks } from '../gridding/controls';
import { Layers, type Sampling } from './layers';

export const TYPE_NAMES: Readonly<Record<VelocityType, string>> = { rms: 'RMS', avg: 'average', int: 'interval' };

/** As many digits as a trace's samples have. */
export const sevenDigits = (value: number): number => significant(value, 7);

export class Conversion {
  /** The type or the domain differs. */
  readonly changes: boolean;
  readonly #layers: Layers = new Layers();
  #positions: ArrayLike<number> = [];
  #values: ArrayLike<number> = [];

  constructor(
    readonly from: VelocityKind,
    readonly to: VelocityKind,
  ) {
    this.changes = from.type !== to.type || from.domain !== to.domain;
  }

  /** Takes the next function. If one of its layers is impossible, says which and why. */
  load(positions: ArrayLike<number>, values: ArrayLike<number>): string | undefined {
    this.#positions = positions;
    this.#values = values;
    if (!this.changes && this.from.type !== 'int') return undefined;
    const pick = this.#layers.fit(positions, values, values.length, this.from);
    return pick < 0 ? undefined : this.#impossible(pick);
  }

  /** Where the function's last pick lies in the output's domain. */
  get end(): number {
    const last = this.#values.length - 1;
    return this.changes ? this.#layers.base(last, this.to.domain) : this.#positions[last];
  }

  /** The function at its own picks. */
  picks(): { times: number[]; velocities: number[] } {
    const { from, to } = this;
    return {
      times: Array.from(this.#positions, (at, i) =>
        from.domain === to.domain ? at : sevenDigits(this.#layers.base(i, to.domain)),
      ),
      velocities: Array.from(this.#values, (value, i) =>
        from.type === to.type ? value : sevenDigits(this.#layers.velocity(i, to.type)),
      ),
    };
  }

  /** RMS and average velocities that are only resampled are linear between picks; all else follows the layers. */
  sample(sampling: Sampling, into: Float32Array): void {
    if (this.changes || this.from.type === 'int') return this.#layers.sample(this.to, sampling, into);
    const { start, interval } = sampling;
    const positions = start === 0 ? this.#positions : Float64Array.from(this.#positions, (at) => at - start);
    samplePicks(positions, this.#values, interval, into);
  }

  #impossible(pick: number): string {
    const { type, domain } = this.from;
    const top = Math.max(0, this.#positions[pick - 1] ?? 0);
    const base = this.#positions[pick];
    const above = this.#values[pick - 1] ?? 0;
    const below = this.#values[pick];
    // A pick at or above the datum ends no layer.
    const layer = Array.from(this.#positions).filter((at) => at > 0 && at <= base).length;
    const [from, to, was, is] = [top, base, above, below].map(sevenDigits);
    const span = domain === 'time' ? `${from} to ${to} ms` : `depth ${from} to ${to}`;
    const what = `layer ${layer} (${span}) has no possible interval velocity`;
    const change = `the ${TYPE_NAMES[type]} velocity goes from ${was} to ${is}`;
    if (top === 0 || type === 'int' || (domain === 'depth' && type === 'rms')) return `${what}: its velocity is ${is}`;
    if (domain === 'depth') return `${what}: ${change}, and must stay below ${((above * base) / top).toFixed(1)}`;
    const least = above * (type === 'rms' ? Math.sqrt(top / base) : top / base);
    return `${what}: ${change}, and must stay above ${least.toFixed(1)}`;
  }
}
