// Gathers a table's rows, which may come in any order, into functions.
import type { Messages } from '../../../core/host';
import { plural } from '../../../core/numbers';
import { placeIn, type PickFacts, type VelocityFunction } from '../../../core/picks';
import { countsDown } from '../values';

export type FunctionPlace = Omit<VelocityFunction, 'times' | 'velocities'>;

/** Never added to. */
const NO_PICKS: number[] = [];

export class TableFunctions {
  readonly #all: VelocityFunction[] = [];
  /** By LI and DI, or by x and y. */
  readonly #byPlace = new Map<number, Map<number, VelocityFunction>>();
  /** For a function whose times have failed to rise: the line of that pick, and of each one since. */
  readonly #lateLines = new Map<VelocityFunction, number[]>();
  /** By time, where the table has them. */
  readonly #qualities = new Map<VelocityFunction, Map<number, number>>();
  #current?: VelocityFunction;
  /** The current function's picks since it was moved to. Arrays that grew by pushing would hold twice the memory. */
  readonly #times: number[] = [];
  readonly #velocities: number[] = [];
  #count: number = 0;
  #latest: number = -Infinity;

  constructor(private readonly facts: Pick<PickFacts, 'unnumbered'>) {}

  /** The picks that follow lie here. */
  moveTo({ li, di, x, y }: FunctionPlace): void {
    this.#store();
    const { unnumbered } = this.facts;
    const outer = unnumbered ? (x as number) : li;
    const inner = unnumbered ? (y as number) : di;
    const line = this.#byPlace.get(outer) ?? new Map<number, VelocityFunction>();
    this.#byPlace.set(outer, line);
    this.#current = line.get(inner);
    this.#latest = this.#current?.times.at(-1) ?? -Infinity;
    if (this.#current) return;
    const number = unnumbered ? this.#all.length + 1 : di;
    const times = NO_PICKS;
    this.#current =
      x === undefined ? { li, di, times, velocities: times } : { li, di: number, x, y, times, velocities: times };
    line.set(inner, this.#current);
    this.#all.push(this.#current);
  }

  add(time: number, velocity: number, line: number, quality?: number): void {
    const picked = this.#current as VelocityFunction;
    if (quality !== undefined)
      this.#qualities.set(picked, (this.#qualities.get(picked) ?? new Map<number, number>()).set(time, quality));
    const late = this.#lateLines.size > 0 ? this.#lateLines.get(picked) : undefined;
    if (late) late.push(line);
    else if (time <= this.#latest) this.#lateLines.set(picked, [line]);
    this.#latest = time;
    this.#times[this.#count] = time;
    this.#velocities[this.#count++] = velocity;
  }

  /** In the order of their first rows, with rising times. A row that is repeated counts once. */
  sorted(name: string, messages: Messages, fault: (line: number, message: string) => void): VelocityFunction[] {
    this.#store();
    this.#byPlace.clear();
    const functions = this.#all.filter(({ times }) => times.length > 0);
    // Such times are turned over once they are read, so in the file it is right for them to fall.
    const sign = countsDown(functions) ? -1 : 1;
    let first: string | undefined;
    let unordered = 0;
    for (const [picked, lines] of this.#lateLines) {
      const { times, velocities } = picked;
      const lineOf = (row: number): number => lines[Math.max(0, row - (times.length - lines.length))];
      const early = times.findIndex((time, row) => sign * time < sign * times[row - 1]);
      if (early >= 0) {
        unordered++;
        first ??= `${name}:${lineOf(early)}: the ${placeIn(this.facts, picked)} is not in order here`;
      }
      picked.times = [];
      picked.velocities = [];
      for (const row of [...times.keys()].sort((a, b) => times[a] - times[b])) {
        const held = picked.velocities.at(-1);
        if (times[row] !== picked.times.at(-1)) {
          picked.times.push(times[row]);
          picked.velocities.push(velocities[row]);
        } else if (velocities[row] !== held)
          fault(lineOf(row), `time ${times[row]} already has velocity ${held} (${placeIn(this.facts, picked)})`);
      }
    }
    for (const [picked, byTime] of sign > 0 ? this.#qualities : [])
      picked.qualities = picked.times.map((time) => byTime.get(time) ?? NaN);
    const count = unordered > 1 ? ` (${plural(unordered, 'function')} in all)` : '';
    if (first) messages.warn(`${first}, so picks are sorted; check for a mistyped one${count}`);
    return functions;
  }

  #store(): void {
    const picked = this.#current;
    const count = this.#count;
    this.#count = 0;
    if (!picked || count === 0) return;
    if (picked.times === NO_PICKS) {
      picked.times = this.#times.slice(0, count);
      picked.velocities = this.#velocities.slice(0, count);
      return;
    }
    for (let pick = 0; pick < count; pick++) {
      picked.times.push(this.#times[pick]);
      picked.velocities.push(this.#velocities[pick]);
    }
  }
}
