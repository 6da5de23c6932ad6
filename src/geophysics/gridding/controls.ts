// The velocity functions from which a cube is interpolated.
import { readFullySync } from '../../node/descriptors';

export interface ControlPositions {
  li: Float64Array;
  di: Float64Array;
}

export interface Controls extends ControlPositions {
  sampleCount: number;
  /** Puts one control's samples at the start of `into`. */
  read(control: number, into: Float32Array): void;
}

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
  | { kind: 'file'; fd: number };

export interface StoredControls extends ControlPositions {
  sampleCount: number;
  samples: StoredSamples;
}

/** Numbers that threads share instead of copying. */
export function shared(numbers: readonly number[]): Float64Array {
  const array = new Float64Array(new SharedArrayBuffer(8 * numbers.length));
  array.set(numbers);
  return array;
}

/** One control's picks. */
export function picksOf(
  { starts, times, values }: Extract<StoredSamples, { kind: 'picks' }>,
  control: number,
): { times: Float64Array; values: Float64Array } {
  const [from, to] = [starts[control], starts[control + 1]];
  return { times: times.subarray(from, to), values: values.subarray(from, to) };
}

export function openControls({ li, di, sampleCount, samples }: StoredControls): Controls {
  const read = (control: number, into: Float32Array): void => {
    if (samples.kind === 'picks') {
      const { times, values } = picksOf(samples, control);
      samplePicks(times, values, samples.interval, into.subarray(0, sampleCount));
    } else if (samples.kind === 'memory') {
      into.set(samples.values.subarray(control * sampleCount, (control + 1) * sampleCount));
    } else {
      const bytes = Buffer.from(into.buffer, into.byteOffset, 4 * sampleCount);
      readFullySync(samples.fd, bytes, 0, bytes.length, control * bytes.length);
    }
  };
  return { li, di, sampleCount, read };
}
