// The distinct places of the controls, and the weights that an interpolator gives to them.
import KDBush from 'kdbush';
import type { Controls, Weights } from '../../core/kernel';

export interface PlanePoints {
  x: Float64Array;
  y: Float64Array;
}

/** Line numbers that agree to this part of a cell are one place. */
const PARTS_OF_A_CELL = 1024;

/** Moves each control that has others within `reach` to their mean place, with them. */
export function mergedWithin<Placed extends Omit<Controls, 'read' | 'sampleCount'>>(
  controls: Placed,
  reach: number = 0,
): Placed {
  if (reach === 0) return controls;
  const { cellX, cellY } = controls;
  const [li, di] = [controls.li, controls.di].map((numbers) => Float64Array.from(numbers));
  const tree = new KDBush(li.length);
  li.forEach((line, control) => tree.add(di[control] * cellX, line * cellY));
  tree.finish();
  const merged = new Uint8Array(li.length);
  for (let control = 0; control < li.length; control++) {
    if (merged[control]) continue;
    const group = tree.within(di[control] * cellX, li[control] * cellY, reach).filter((other) => !merged[other]);
    if (group.length < 2) continue;
    const [line, column] = [li, di].map((numbers) => group.reduce((sum, at) => sum + numbers[at], 0) / group.length);
    for (const member of group) [merged[member], li[member], di[member]] = [1, line, column];
  }
  return { ...controls, li, di };
}

/** Controls that lie at one place are one site, and share its weight equally. Sites are in order of LI and then DI. */
export class Sites implements PlanePoints {
  readonly count: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Site s has the controls from `members[starts[s]]` to before `members[starts[s + 1]]`. */
  readonly members: Uint32Array;
  readonly starts: Uint32Array;
  readonly #siteOf: Uint32Array;

  constructor({ li, di, cellX, cellY }: Omit<Controls, 'read' | 'sampleCount'>) {
    const [line, column] = [li, di].map((numbers) => numbers.map((number) => Math.round(number * PARTS_OF_A_CELL)));
    const compare = (a: number, b: number): number => line[a] - line[b] || column[a] - column[b];
    const members = new Uint32Array(li.length).map((_, control) => control).sort(compare);
    const starts: number[] = [];
    this.#siteOf = new Uint32Array(li.length);
    members.forEach((control, rank) => {
      if (rank === 0 || compare(members[rank - 1], control) !== 0) starts.push(rank);
      this.#siteOf[control] = starts.length - 1;
    });
    this.count = starts.length;
    this.x = Float64Array.from(starts, (rank) => di[members[rank]] * cellX);
    this.y = Float64Array.from(starts, (rank) => li[members[rank]] * cellY);
    this.members = members;
    this.starts = Uint32Array.from([...starts, li.length]);
  }

  sizeOf(site: number): number {
    return this.starts[site + 1] - this.starts[site];
  }

  /** The site that is gone when this control is left out, or −1 if none is. */
  vacatedBy(leaveOut: number): number {
    return leaveOut >= 0 && this.sizeOf(this.#siteOf[leaveOut]) === 1 ? this.#siteOf[leaveOut] : -1;
  }

  /** Hands the weights of sites on to their controls. */
  shareOut(sites: ArrayLike<number>, siteWeights: ArrayLike<number>, leaveOut: number): Weights {
    const controls: number[] = [];
    const weights: number[] = [];
    for (let n = 0; n < sites.length; n++) {
      const site = sites[n];
      const size = this.sizeOf(site) - Number(leaveOut >= 0 && this.#siteOf[leaveOut] === site);
      for (let rank = this.starts[site]; rank < this.starts[site + 1]; rank++) {
        if (this.members[rank] === leaveOut || siteWeights[n] === 0) continue;
        controls.push(this.members[rank]);
        weights.push(siteWeights[n] / size);
      }
    }
    return { controls, weights };
  }
}

/** How far along the line from point `a` to point `b` the foot of (atX, atY) lies: 0 at `a` and 1 at `b`. */
export function fractionAlong({ x, y }: PlanePoints, a: number, b: number, atX: number, atY: number): number {
  const dx = x[b] - x[a];
  const dy = y[b] - y[a];
  return ((atX - x[a]) * dx + (atY - y[a]) * dy) / (dx * dx + dy * dy);
}

/** Twice the area of the triangle from point `a` to point `b` to (atX, atY); positive if that turns to the left. */
export function turn({ x, y }: PlanePoints, a: number, b: number, atX: number, atY: number): number {
  return (x[a] - atX) * (y[b] - atY) - (y[a] - atY) * (x[b] - atX);
}
