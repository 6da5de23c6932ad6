/** Rounds halves away from zero, as Fortran's NINT does, and never gives −0. */
export function round(value: number): number {
  return (value < 0 ? -Math.round(-value) : Math.round(value)) + 0;
}

/** Rounds to this many significant digits. */
export const significant = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** Drops the binary noise of decimal arithmetic (0.1 × 3), so that halves and whole numbers stay exact. */
export function dropFloatNoise(value: number): number {
  // Sixteenths of this size have no noise to drop, and most steps and coordinates are such.
  return Number.isInteger(16 * value) && Math.abs(value) < 1e9 ? value + 0 : significant(value, 13);
}

/** The shortest decimal that is stored as the same float32. */
export function shortestFloat32(value: number): number {
  const stored = Math.fround(value);
  for (let digits = 1; digits < 10; digits++) {
    const candidate = significant(stored, digits);
    if (Math.fround(candidate) === stored) return candidate;
  }
  return stored;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** A finite decimal number, with Fortran's `1.5D3` and a typeset minus; otherwise undefined. */
export function parseNumber(text: string): number | undefined {
  const trimmed = text.trim().replaceAll('\u2212', '-');
  if (!DECIMAL.test(trimmed)) return undefined;
  const value = Number(trimmed.replace(/d/i, 'e'));
  return Number.isFinite(value) ? value : undefined;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatBytes(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${significant(bytes / 1000 ** power, 3)} ${units[power]}`;
}

/** The smallest and largest of the values shown to it, NaN aside. */
export class Range {
  min: number = Infinity;
  max: number = -Infinity;

  add(value: number): void {
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
  }

  get empty(): boolean {
    return this.min > this.max;
  }
}

export function rangeOf(values: ArrayLike<number>): Range {
  const range = new Range();
  for (let at = 0; at < values.length; at++) range.add(values[at]);
  return range;
}

/** The greatest common divisor of two whole numbers, by Euclid's algorithm. */
export const commonDivisor = (a: number, b: number): number => (b === 0 ? Math.abs(a) : commonDivisor(b, a % b));

/** Without the members that are undefined, so that what is unknown is simply absent. */
export function defined<const T extends object>(members: T): T {
  return Object.fromEntries(Object.entries(members).filter(([, value]) => value !== undefined)) as T;
}

/** Ascending whole numbers as runs: 1, 3-5, 9. */
export function numberRuns(numbers: readonly number[]): string[] {
  const runs: [first: number, last: number][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.[1] === number - 1) run[1] = number;
    else runs.push([number, number]);
  }
  return runs.map(([first, last]) => (first === last ? String(first) : `${first}-${last}`));
}

const SHOWN_RUNS = 12;

/** For a message, which a long list would drown. */
export function numberList(numbers: readonly number[]): string {
  const runs = numberRuns(numbers);
  return runs.slice(0, SHOWN_RUNS).join(', ') + (runs.length > SHOWN_RUNS ? ' and more' : '');
}

/** The fractions of its multiples spread evenly over 0 to 1, and fall in step with no grid. */
export const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
