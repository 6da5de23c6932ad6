// One vertical column of a model that is built from surfaces: layers from the top down, and bodies laid over them.
import { thicknessOf } from './column';

/** A row of the model at one place. Its velocity is velocity + dvdz × (z − z0). */
export interface Unit {
  /** A time or a depth. NaN where a body's surface has no value. */
  top: number;
  /** Undefined for a layer, which runs down to the next. */
  base?: number;
  velocity: number;
  dvdz: number;
  /** `top` hangs the velocity from the unit's own top. */
  z0: number | 'top';
}

/** A stretch of the column in which one unit holds, from the one above down to `base`. */
export interface Bed {
  /** Its row; −1 where none covers it. */
  row: number;
  base: number;
  /** The velocity is atZero + dvdz × z. */
  atZero: number;
  dvdz: number;
}

/** Where each row holds, in the surfaces' own domain. A later layer cuts off an earlier one, and a body covers all before it. */
function spansOf(units: readonly Unit[]): { row: number; base: number }[] {
  const edges = units.flatMap(({ top, base }) => (base === undefined ? [top] : base > top ? [top, base] : []));
  const bases = [...new Set(edges)].sort((a, b) => a - b).concat(Infinity);
  const rowAbove = (edge: number): number => {
    const body = units.findLastIndex(({ top, base }) => base !== undefined && top < edge && edge <= base);
    return body >= 0 ? body : units.findLastIndex(({ top, base }) => base === undefined && top < edge);
  };
  return bases.map((base) => ({ row: rowAbove(base), base })).filter(({ row }, nth, all) => row !== all[nth + 1]?.row);
}

/**
 * The beds from the top down, in depth. The first has no top, and the last no base. Surfaces in time are converted
 * from time 0 down, each through the beds above it, so some row must then cover time 0.
 */
export function bedsOf(units: readonly Unit[], inTime: boolean): Bed[] {
  /** The depth of each row's top, which in time is known once the beds above it are. */
  const tops = units.map(({ top }) => (inTime && top > 0 ? NaN : inTime ? 0 : top));
  let [time, depth] = [0, 0];
  return spansOf(units).map(({ row, base }) => {
    const { velocity = NaN, dvdz = 0, z0 = 0 } = units[row] ?? {};
    const atZero = velocity - dvdz * (z0 === 'top' ? tops[row] : z0);
    if (!inTime || base <= 0) return { row, base: inTime ? 0 : base, atZero, dvdz };
    const depthAt = (at: number): number => depth + thicknessOf(atZero + dvdz * depth, dvdz, at - time);
    units.forEach(({ top }, each) => void (top > time && top <= base && (tops[each] = depthAt(top))));
    [depth, time] = [base === Infinity ? base : depthAt(base), base];
    return { row, base: depth, atZero, dvdz };
  });
}
