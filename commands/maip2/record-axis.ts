// The input's records as a picture's axis: set out by position, and labelled with the numbers that the cards use.
import type { Shot } from '../../src/marine/track';
import { plural } from '../../src/numbers';
import type { PlotAxis } from '../../src/plot/axis';
import type { LineJob } from './job';
import { recordNumbers } from './shot-records';
import { recordsOf } from './track-notes';

const DROPS_NAMED = 4;

export interface RecordAxis {
  axis: PlotAxis;
  rowOf(shot: Shot): number;
  /** On the axis. */
  dropped: { first: number; last: number }[];
  droppedNames: string;
}

export function recordAxis({ line: { track }, records }: LineJob, shots: readonly Shot[]): RecordAxis {
  const [head, tail] = [shots[0], shots[shots.length - 1]];
  const numbers = recordNumbers(records.input);
  // Numbers that count up are the axis itself, so that its ticks fall on round ones.
  const counting = !numbers || numbers.every((number, position) => number === numbers[0] + position);
  const valueOf = (position: number): number => position + (counting ? (numbers?.[0] ?? 1) : 1);

  // A shard has the drops that follow its own shots, and the first shard also those before the line.
  const drops = track.drops.filter(({ after }) => Math.max(after, 1) >= head.number && after <= tail.number);
  const dropped = drops.map(({ after, count }) => {
    const first = valueOf(after === 0 ? 0 : track.shot(after - 1).index + 1);
    return { first, last: first + count - 1 };
  });
  const from = Math.min(valueOf(head.index), dropped[0]?.first ?? Infinity);
  const to = Math.max(valueOf(tail.index), dropped.at(-1)?.last ?? -Infinity);
  const margin = 0.7 + 0.01 * (to - from);
  const numberAt = (value: number): number | undefined =>
    value < from || value > to ? undefined : counting ? value : numbers[value - 1];
  const more = drops.slice(DROPS_NAMED).reduce((sum, { count }) => sum + count, 0);
  const names = drops.slice(0, DROPS_NAMED).map(recordsOf).join(', ');
  return {
    axis: {
      label: numbers ? 'Input record' : 'Record, by position',
      from: from - margin,
      to: to + margin,
      whole: true,
      numberAt,
    },
    rowOf: ({ index }) => valueOf(index),
    dropped,
    droppedNames: more > 0 ? `${names} and ${plural(more, 'other')}` : names,
  };
}
