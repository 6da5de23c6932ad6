// Horizons as gridding needs them: in samples, with a value at every place, and in order from the top.
import type { Affine } from '../../core/grid';

/** Plain data, which a thread can be handed. */
export interface GriddedHorizon {
  /** In samples from the first, row after row. */
  values: Float32Array;
  rows: number;
  columns: number;
  /** From line numbers to the column (x) and the row (y). */
  toNode: Affine;
}

/** Bilinear between the nodes, and held beyond the edges. */
function nodeValue(values: Float32Array, rows: number, columns: number, row: number, column: number): number {
  const y = Math.max(0, Math.min(rows - 1, row));
  const x = Math.max(0, Math.min(columns - 1, column));
  const at = Math.floor(y) * columns + Math.floor(x);
  const right = x % 1 > 0 ? 1 : 0;
  const above = at + (y % 1 > 0 ? columns : 0);
  const near = values[at] + (x % 1) * (values[at + right] - values[at]);
  const far = values[above] + (x % 1) * (values[above + right] - values[above]);
  return near + (y % 1) * (far - near);
}

/** Where each horizon lies at a place. One that would cross the horizon above it is cut off there. */
export function horizonsAt(horizons: readonly GriddedHorizon[], li: number, di: number, into: Float64Array): boolean {
  let crossed = false;
  for (let n = 0; n < horizons.length; n++) {
    const { values, rows, columns, toNode } = horizons[n];
    const row = toNode.y0 + toNode.yPerLi * li + toNode.yPerDi * di;
    into[n] = nodeValue(values, rows, columns, row, toNode.x0 + toNode.xPerLi * li + toNode.xPerDi * di);
    if (n === 0 || into[n] >= into[n - 1]) continue;
    crossed ||= into[n] < into[n - 1] - 0.5;
    into[n] = into[n - 1];
  }
  return crossed;
}

const RELAXATIONS = 40;

/** Spans each hole as a membrane would (Laplace's equation), starting from a filled copy of half the size. */
export function fillHoles(values: Float32Array, rows: number, columns: number): void {
  const holes = new Uint32Array(values.reduce((count, value) => count + Number(Number.isNaN(value)), 0));
  if (holes.length === 0 || holes.length === values.length) return;
  const fewerRows = Math.ceil(rows / 2);
  const fewerColumns = Math.ceil(columns / 2);
  const coarse = new Float32Array(fewerRows * fewerColumns);
  const counts = new Uint8Array(coarse.length);
  let found = 0;
  values.forEach((value, at) => {
    const parent = (Math.floor(at / columns) >> 1) * fewerColumns + ((at % columns) >> 1);
    if (Number.isNaN(value)) holes[found++] = at;
    else {
      coarse[parent] += value;
      counts[parent]++;
    }
  });
  counts.forEach((count, at) => (coarse[at] /= count));
  fillHoles(coarse, fewerRows, fewerColumns);
  for (const at of holes)
    values[at] = nodeValue(
      coarse,
      fewerRows,
      fewerColumns,
      Math.floor(at / columns) / 2 - 0.25,
      (at % columns) / 2 - 0.25,
    );
  for (let pass = 0; pass < RELAXATIONS; pass++) {
    for (let n = 0; n < holes.length; n++) {
      const at = holes[pass % 2 ? n : holes.length - 1 - n];
      const column = at % columns;
      let sum = 0;
      let count = 0;
      for (let side = 0; side < 4; side++) {
        const other = side < 2 ? at + 2 * side - 1 : at + (2 * side - 5) * columns;
        if (other < 0 || other >= values.length || (side < 2 && column === side * (columns - 1))) continue;
        sum += values[other];
        count++;
      }
      values[at] = sum / count;
    }
  }
}

/** Carries a place from between one set of horizons to between another: stretched above the last, and shifted below. */
export function carried(place: number, from: Float64Array, to: Float64Array): number {
  let below = 0;
  while (below < from.length && from[below] <= place) below++;
  if (below === from.length) return below === 0 ? place : place + to[below - 1] - from[below - 1];
  const fromTop = below > 0 ? from[below - 1] : topOver(from[0], to[0]);
  const toTop = below > 0 ? to[below - 1] : fromTop;
  if (place <= fromTop) return place;
  return toTop + ((place - fromTop) * (to[below] - toTop)) / (from[below] - fromTop);
}

/** The top layer hangs from the first sample, unless the horizon lies above that. */
export const topOver = (one: number, other: number): number => Math.min(0, one, other);
