// A velocity spectrum as evidence: how far each point stands above chance, where the sea bed is, and what is a multiple.
import { bisectRight, median, quickselect, range } from 'd3-array';
import type { TimeAxis } from './moveout';
import type { Panel } from './semblance';

/** From one velocity node to the next, in ln v. */
export const NODE_STEP = 0.008;

/** A peak is a reflection if it stands this many standard deviations above chance. */
export const SURE = 5;

export interface SeaBed {
  time: number;
  velocity: number;
}

/** Where a parabola through three even points has its top, from the middle one. */
export function topOf(before: number, at: number, after: number): number {
  const bend = 2 * at - before - after;
  return bend > 0 ? Math.max(-0.5, Math.min(0.5, (after - before) / (2 * bend))) : 0;
}

/**
 * The cube root of Fisher's ratio of the stack's power to what is left over. Chance makes that nearly normal (Wilson and
 * Hilferty, 1931), and weak events count beside strong ones. A few traces can agree by chance, so less is made of theirs.
 */
function normalised({ excess, freedom, gathers }: Panel): Float32Array {
  const values = new Float32Array(excess.length);
  for (let at = 0; at < values.length; at++) {
    const trust = Math.min(0.9, 1 - (1.5 * gathers) / freedom[at]);
    const explained = trust > 0 && excess[at] > 0 ? trust * Math.min(1, excess[at] / freedom[at]) : 0;
    values[at] = Math.cbrt(Math.max(0, 1 + excess[at] / gathers) / (1 - explained));
  }
  return values;
}

/** The spread that chance gives those values in one gather, as a gate holds some four independent samples. */
const CHANCE = Math.sqrt(2 / (9 * 4));

export class Evidence {
  readonly rows: TimeAxis;
  readonly nodes: number;
  /** In standard deviations, row after row. */
  readonly scores: Float32Array;
  /** The same without what the multiples explain. */
  primaries: Float32Array;
  /** Of the stack. */
  readonly #sizes: Float32Array;
  readonly #least: number;

  constructor(
    panel: Panel,
    velocities: readonly number[],
    private readonly gate: number,
  ) {
    this.rows = panel.rows;
    this.#least = velocities[0];
    this.nodes = Math.floor(this.nodeOf(velocities[velocities.length - 1])) + 1;
    this.scores = this.#onNodes(normalised(panel), velocities);
    this.#sizes = this.#onNodes(panel.size, velocities);
    this.#standardise(panel.gathers);
    this.primaries = this.scores;
  }

  nodeOf(velocity: number): number {
    return Math.log(velocity / this.#least) / NODE_STEP;
  }

  velocityOf(node: number): number {
    return this.#least * Math.exp(node * NODE_STEP);
  }

  timeOf(row: number): number {
    return this.rows.start + row * this.rows.step;
  }

  rowOf(time: number): number {
    return Math.round((time - this.rows.start) / this.rows.step);
  }

  /** The highest of a row's values within a node of this velocity; 0 outside the scan. */
  near(values: Float32Array, row: number, velocity: number): number {
    const node = Math.round(this.nodeOf(velocity));
    let highest = 0;
    for (let at = Math.max(0, node - 1); at <= Math.min(this.nodes - 1, node + 1); at++)
      highest = Math.max(highest, values[row * this.nodes + at]);
    return highest;
  }

  /** The times whose highest value is a sure one at this node. At an end of the scan, it is the flank of a peak beyond. */
  timesPeakingAt(node: number): number[] {
    const { primaries, nodes } = this;
    const peaks = (row: number): boolean => {
      const score = primaries[row * nodes + node];
      return score >= SURE && primaries.subarray(row * nodes, (row + 1) * nodes).every((other) => other <= score);
    };
    return range(this.rows.count)
      .filter(peaks)
      .map((row) => this.timeOf(row));
  }

  /** The first strong reflection that is no slower than `least`, if its velocity is one that `isWater` takes. */
  seaBed(least: number, isWater: (velocity: number) => boolean): SeaBed | undefined {
    const { scores, nodes } = this;
    const from = Math.max(0, Math.ceil(this.nodeOf(least)));
    const peaks = Array.from({ length: from < nodes ? this.rows.count : 0 }, (_, row) => {
      let best = row * nodes + from;
      for (let at = best; at < (row + 1) * nodes; at++) if (scores[at] > scores[best]) best = at;
      return { size: scores[best] >= SURE ? this.#sizes[best] : 0, velocity: this.velocityOf(best - row * nodes) };
    });
    const largest = peaks.reduce((most, { size }) => Math.max(most, size), 0);
    const onset = peaks.findIndex(({ size }) => size > 0.3 * largest);
    if (onset < 0) return undefined;
    let row = onset;
    for (let next = row; next < peaks.length && next <= onset + (1.5 * this.gate) / this.rows.step; next++)
      if (peaks[next].size > peaks[row].size) row = next;
    const { size, velocity } = peaks[row];
    if (!isWater(velocity)) return undefined;
    return {
      time: this.timeOf(row + topOf(peaks[row - 1]?.size ?? size, size, peaks[row + 1]?.size ?? size)),
      velocity,
    };
  }

  /**
   * One more trip through the water adds the sea bed's time to an event's t, and its v²t to the event's. So each point is
   * marked down by the one that it would be a multiple of, which takes in the sea bed's own multiples and all peg-legs.
   */
  discountMultiples({ time: period, velocity: water }: SeaBed): void {
    const { scores, nodes, rows } = this;
    // In shallower water a multiple lies too near its primary to be told from it.
    if (period < 3 * this.gate) return;
    this.primaries = scores.slice();
    for (let row = Math.max(0, this.rowOf(2 * period - this.gate)); row < rows.count; row++) {
      const time = this.timeOf(row);
      const parent = this.rowOf(time - period);
      if (parent < 1 || parent > rows.count - 2) continue;
      for (let node = 0, at = row * nodes; node < nodes; node++, at++) {
        if (scores[at] <= 1) continue;
        const square = (this.velocityOf(node) ** 2 * time - water ** 2 * period) / (time - period);
        const from = Math.round(this.nodeOf(Math.sqrt(square)));
        if (!(from >= 0 && from < nodes)) continue;
        const source = parent * nodes + from;
        const strength = Math.max(scores[source - nodes], scores[source], scores[source + nodes]);
        this.primaries[at] = Math.max(0, scores[at] - Math.max(0, strength - 1.5));
      }
    }
  }

  #onNodes(values: Float32Array, velocities: readonly number[]): Float32Array {
    const { nodes } = this;
    const result = new Float32Array(this.rows.count * nodes);
    for (let node = 0; node < nodes; node++) {
      const velocity = this.velocityOf(node);
      const left = Math.max(0, Math.min(velocities.length - 2, bisectRight(velocities, velocity) - 1));
      const share = (velocity - velocities[left]) / (velocities[left + 1] - velocities[left]);
      for (let at = node, from = left; at < result.length; at += nodes, from += velocities.length)
        result[at] = values[from] + share * (values[from + 1] - values[from]);
    }
    return result;
  }

  /** Each time's own background is taken off, and what falls below that shows the spread of chance. */
  #standardise(gathers: number): void {
    const { scores, nodes } = this;
    const sorted = new Float32Array(nodes);
    const rank = Math.floor(0.4 * nodes);
    // A narrow scan may lie wholly on a peak, and has no background.
    const highest = nodes * NODE_STEP > 0.7 ? 1.4 : 1;
    const spreads: number[] = [];
    for (let first = 0; first < scores.length; first += nodes) {
      sorted.set(scores.subarray(first, first + nodes));
      const background = Math.min(highest, quickselect(sorted, rank)[rank]);
      let squares = 0;
      let count = 0;
      for (let at = first; at < first + nodes; at++) {
        const below = background - scores[at];
        if (below > 0) {
          squares += below * below;
          count++;
        }
        scores[at] -= Math.max(background, 0.95);
      }
      if (count > 0) spreads.push(1.1 * Math.sqrt(squares / count));
    }
    // Averaging narrows it only as far as the gathers' noise is independent.
    const spread = Math.max(CHANCE / Math.sqrt(gathers), Math.min(1.1 * CHANCE, median(spreads) ?? 0));
    for (let at = 0; at < scores.length; at++) scores[at] /= spread;
  }
}
