/** Rounds halves away from zero, as Fortran's NINT does, and never gives −0. */
export function round(value: number): number {
  return (value < 0 ? -Math.round(-value) : Math.round(value)) + 0;
}

/** Drops the binary noise of decimal arithmetic (0.1 × 3), so that halves and whole numbers stay exact. */
export function dropFloatNoise(value: number): number {
  return Number(value.toPrecision(13));
}

/** The shortest decimal that is stored as the same float32. */
export function shortestFloat32(value: number): number {
  const stored = Math.fround(value);
  for (let digits = 1; digits < 10; digits++) {
    const candidate = Number(stored.toPrecision(digits));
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
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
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
