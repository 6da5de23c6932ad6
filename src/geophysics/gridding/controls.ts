// The velocity functions from which a cube is interpolated.
import { distance, thinned, type CellGrid, type CellSize } from '../../core/grid';
import type { ControlPositions, Controls } from '../../core/kernel';
import { dropFloatNoise } from '../../core/numbers';
import { SpillBuffer, type SpilledBytes } from '../../core/spill-buffer';
import type { Stations } from './stations';

/** Samples picks from time 0: linear between them and constant beyond them. */
export function samplePicks(
  times: ArrayLike<number>,
  values: ArrayLike<number>,
  interval: number,
  into: Float32Array,
): void {
  for (let sample = 0, next = 0; sample < into.length; sample++) {
    const time = sample * interval;
    while (next < times.length && times[next] <= time) next++;
    if (next === 0 || next === times.length) into[sample] = values[Math.max(0, next - 1)];
    else {
      const fraction = (time - times[next - 1]) / (times[next] - times[next - 1]);
      into[sample] = values[next - 1] + fraction * (values[next] - values[next - 1]);
    }
  }
}

/** The controls that lie where an earlier one does. */
export function repeatedControls({ li, di }: ControlPositions): Uint32Array {
  const compare = (a: number, b: number): number => li[a] - li[b] || di[a] - di[b];
  // Traces usually come in order, which rules repeats out without a sort.
  if (li.every((_, control) => control === 0 || compare(control - 1, control) < 0)) return new Uint32Array(0);
  const order = new Uint32Array(li.length).map((_, control) => control).sort(compare);
  return order.filter((control, rank) => rank > 0 && compare(order[rank - 1], control) === 0);
}

// Controls as plain data, which a worker thread can be handed and which need not fit in memory.

export type StoredSamples =
  /** Sampled when asked for; control i has the picks from `starts[i]` to `starts[i + 1]`. */
  | { kind: 'picks'; starts: Uint32Array; times: Float64Array; values: Float64Array; interval: number }
  | { kind: 'memory'; values: Float32Array }
  /** Floats in the machine's own order, control after control. */
  | { kind: 'spilled'; bytes: SpilledBytes };

export interface StoredControls extends ControlPositions {
  sampleCount: number;
  samples: StoredSamples;
  /** Of the uneven line on which they lie. */
  stations?: Stations;
}

/** One control's picks. */
export function picksOf(
  { starts, times, values }: Extract<StoredSamples, { kind: 'picks' }>,
  control: number,
): { times: Float64Array; values: Float64Array } {
  const from = starts[control];
  const to = starts[control + 1];
  return { times: times.subarray(from, to), values: values.subarray(from, to) };
}

export function openControls({ li, di, sampleCount, samples }: StoredControls, { cellX, cellY }: CellSize): Controls {
  const spilled = samples.kind === 'spilled' ? SpillBuffer.from(samples.bytes) : undefined;
  const read = (control: number, into: Float32Array): void => {
    if (samples.kind === 'picks') {
      const { times, values } = picksOf(samples, control);
      samplePicks(times, values, samples.interval, into.subarray(0, sampleCount));
    } else if (samples.kind === 'memory') {
      into.set(samples.values.subarray(control * sampleCount, (control + 1) * sampleCount));
    } else {
      spilled?.readSync(new Uint8Array(into.buffer, into.byteOffset), 0, 4 * sampleCount, 4 * sampleCount * control);
    }
  };
  return { li, di, cellX, cellY, sampleCount, read };
}

const WANTED_CONTROLS = 5;
/** Seventeen gaps, a prime, seldom keep step with regularly spaced controls. */
const PROBES_PER_AXIS = 18;
const COVERED = 0.9;

/** Holds five controls, and reaches past the nearest far enough to find those on the cell's other side. */
function radiusWanted(controls: ControlPositions, grid: CellGrid, li: number, di: number): number {
  const nearest = new Float64Array(Math.min(WANTED_CONTROLS, controls.li.length)).fill(Infinity);
  const last = nearest.length - 1;
  for (let i = 0; i < controls.li.length; i++) {
    const away = distance(grid, controls.li[i] - li, controls.di[i] - di);
    if (away >= nearest[last]) continue;
    nearest[last] = away;
    nearest.sort();
  }
  return Math.max(nearest[last], 2 * nearest[0]);
}

/** A radius that suits nine cells in ten, rounded up to two digits. */
export function suggestRadius(controls: ControlPositions, grid: CellGrid): number {
  const wanted = thinned(grid.li, PROBES_PER_AXIS)
    .flatMap((li) => thinned(grid.di, PROBES_PER_AXIS).map((di) => radiusWanted(controls, grid, li, di)))
    .sort((a, b) => a - b);
  const radius = wanted[Math.floor(COVERED * wanted.length)] || grid.cellX;
  const unit = 10 ** (Math.floor(Math.log10(radius)) - 1);
  return dropFloatNoise((Math.floor(radius / unit) + 1) * unit);
}
