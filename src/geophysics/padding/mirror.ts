// Mirror padding: traces are repeated outward from each end of a record, which is the pivot.
import { argumentsOf, runLines } from '../../core/history';

export interface Mirror {
  /** Counts the pivot, so each mirrored end grows by one less. Undefined means half the record. */
  size: number | undefined;
  frontOnly: boolean;
}

export interface Padding {
  front: number;
  back: number;
}

export function defaultSize(recordLength: number): number {
  return Math.max(1, Math.floor(recordLength / 2));
}

export function paddingOf(size: number, frontOnly: boolean): Padding {
  return { front: size - 1, back: frontOnly ? 0 : size - 1 };
}

/** The trace that stands at `position`, which counts from the record's first trace and may lie beyond either end. */
export function reflect(position: number, recordLength: number): number {
  return position < 0 ? -position : position < recordLength ? position : 2 * (recordLength - 1) - position;
}

/** The distances of the two traces at each end of a record. */
export interface EndDistances {
  first: number;
  second: number;
  nextToLast: number;
  last: number;
}

/** The distance at a position beyond an end, going on by that end's own increment. */
export function continuedDistance(position: number, recordLength: number, ends: EndDistances): number {
  if (position < 0) return ends.first + position * (ends.second - ends.first);
  return ends.last + (position - recordLength + 1) * (ends.last - ends.nextToLast);
}

/** The default size that made a record this long, if one did. */
export function defaultSizeBehind(paddedLength: number, frontOnly: boolean): number | undefined {
  const estimate = Math.floor(paddedLength / (frontOnly ? 1.5 : 2));
  for (let length = Math.max(1, estimate - 2); length <= estimate + 3; length++) {
    const { front, back } = paddingOf(defaultSize(length), frontOnly);
    if (length + front + back === paddedLength) return defaultSize(length);
  }
  return undefined;
}

function numberAfter(flag: string, args: readonly string[]): number | undefined {
  for (const [at, word] of args.entries()) {
    const value = word === flag ? args[at + 1] : word.startsWith(flag) ? word.slice(flag.length) : undefined;
    if (value !== undefined && /^\d+$/.test(value)) return Number(value);
  }
  return undefined;
}

/** The last run in a history that no `-R` has undone. */
export function lastMirror(history: readonly string[]): Mirror | undefined {
  const standing: Mirror[] = [];
  for (const line of runLines(history)) {
    const args = argumentsOf(line, 'miror');
    if (args?.includes('-R')) standing.pop();
    else if (args)
      standing.push({ size: numberAfter('-n', args) || undefined, frontOnly: numberAfter('-md', args) === 1 });
  }
  return standing.at(-1);
}
