// The output's traces in order: their records, line numbers and coordinates.
import { cellCount, indexAt, toWorld, type BinGrid } from '../../core/grid';
import type { ControlPositions } from '../../core/kernel';
import { NumberList } from './number-list';
import type { Template } from './like';
import type { LocatedPoints } from '../../geophysics/track';

export interface TracePlace {
  li: number;
  di: number;
  /** From 0. */
  record: number;
  position: number;
  /** NaN where they are not known. */
  x: number;
  y: number;
  /** It only fills out a record. */
  padding: boolean;
}

export const newPlace = (): TracePlace => ({ li: 0, di: 0, record: 0, position: 0, x: NaN, y: NaN, padding: false });

export interface TraceOrder {
  recordCount: number;
  /** Unless the records differ in length. */
  tracesPerRecord?: number;
  /** The line number that counts the records. */
  recordKey: 'li' | 'di';
  located: boolean;
  /** The coordinates are worked out, and are no file's own. */
  fitted: boolean;
  /** The first trace of a record, or with `recordCount` the count of them all. */
  firstOf(record: number): number;
  describe(trace: number, into: TracePlace): void;
}

export function gridOrder(grid: BinGrid): TraceOrder {
  const { li, di, world, path } = grid;
  return {
    recordCount: li.count,
    tracesPerRecord: di.count,
    recordKey: 'li',
    located: Boolean(world ?? path),
    fitted: true,
    firstOf: (record) => Math.min(record * di.count, cellCount(grid)),
    describe(trace, into) {
      into.record = Math.floor(trace / di.count);
      into.position = trace - into.record * di.count;
      into.li = indexAt(li, into.record);
      into.di = indexAt(di, into.position);
      const point = world && toWorld(world, into.li, into.di);
      into.x = point?.[0] ?? path?.x[trace] ?? NaN;
      into.y = point?.[1] ?? path?.y[trace] ?? NaN;
    },
  };
}

/** The first trace of each run of one number, and then the count of traces. */
function runStarts(numbers: Float64Array): number[] {
  const starts = [0];
  for (let at = 1; at < numbers.length; at++) if (numbers[at] !== numbers[at - 1]) starts.push(at);
  starts.push(numbers.length);
  return starts;
}

/** Emptier than this, line numbers describe a traverse or a few wells rather than a cube. */
const LEAST_FILL = 0.02;

/** A template's traces, and where each is gridded. */
interface ListedTraces {
  points: LocatedPoints;
  places: ControlPositions;
}

/** Gives each record every column, as `usp convert` does for a format whose records are equal. */
function padded(
  { points, places }: ListedTraces,
  key: 'li' | 'di',
  starts: number[],
): (ListedTraces & { own: Uint8Array }) | undefined {
  const along = key === 'li' ? 'di' : 'li';
  const numbers = places[along];
  let direction = 0;
  for (let record = 1; record < starts.length; record++)
    direction += Math.sign(numbers[starts[record] - 1] - numbers[starts[record - 1]]);
  const columns = [...new Set(numbers)].sort((a, b) => (direction < 0 ? b - a : a - b));
  const total = columns.length * (starts.length - 1);
  if (numbers.length < LEAST_FILL * total) return undefined;
  const own = new Uint8Array(total);
  const lists = { li: new NumberList(), di: new NumberList(), x: new NumberList(), y: new NumberList() };
  for (let record = 1; record < starts.length; record++) {
    const traces = new Map<number, number>();
    for (let trace = starts[record - 1]; trace < starts[record]; trace++) {
      if (Number.isNaN(points.li[trace])) continue;
      // A cell that is held twice has no one column.
      if (traces.has(numbers[trace])) return undefined;
      traces.set(numbers[trace], trace);
    }
    for (const column of columns) {
      const trace = traces.get(column);
      own[lists.x.length] = Number(trace !== undefined);
      lists[key].push(places[key][starts[record - 1]]);
      lists[along].push(column);
      lists.x.push(trace === undefined ? NaN : points.x[trace]);
      lists.y.push(trace === undefined ? NaN : points.y[trace]);
    }
  }
  const all = { li: lists.li.take(), di: lists.di.take(), x: lists.x.take(), y: lists.y.take() };
  return { points: all, places: all, own };
}

/** `tied`: the grid's world replaces the template's own coordinates. */
export function templateOrder(
  like: Template,
  places: ControlPositions,
  { world }: BinGrid,
  { equalRecords, tied }: { equalRecords: boolean; tied: boolean },
): TraceOrder & { places: ControlPositions } {
  const count = like.li.length;
  const byLi = like.twoDimensional ? [0, count] : runStarts(places.li);
  const byDi = like.twoDimensional ? byLi : runStarts(places.di);
  const recordKey = byDi.length < byLi.length ? 'di' : 'li';
  let starts = recordKey === 'li' ? byLi : byDi;
  let listed: ListedTraces & { own?: Uint8Array } = { points: like, places };
  const along = places[recordKey === 'li' ? 'di' : 'li'];
  const isEven = (): boolean => starts.every((start, record) => start === record * starts[1]);
  const aligned = (): boolean =>
    like.reader.codec.equalRecords || along.every((at, trace) => at === along[trace % starts[1]]);
  if (equalRecords && !(isEven() && aligned())) {
    const full = padded(listed, recordKey, starts);
    const length = (full?.own.length ?? 0) / (starts.length - 1);
    starts = full ? starts.map((_, record) => record * length) : [0, count];
    listed = full ?? listed;
  }
  const { points, own } = listed;
  const hasOwn = !tied && !like.x.every(Number.isNaN);
  let record = 0;
  return {
    places: listed.places,
    recordCount: starts.length - 1,
    tracesPerRecord: isEven() ? starts[1] : undefined,
    recordKey,
    located: hasOwn || world !== undefined,
    fitted: !hasOwn,
    firstOf: (nth) => starts[nth],
    describe(trace, into) {
      if (trace < starts[record]) record = 0;
      while (trace >= starts[record + 1]) record++;
      into.record = record;
      into.position = trace - starts[record];
      into.padding = Number.isNaN(points.li[trace]) || own?.[trace] === 0;
      into.li = points.li[trace] || 0;
      into.di = points.di[trace] || 0;
      const point = !hasOwn && world ? toWorld(world, listed.places.li[trace], listed.places.di[trace]) : undefined;
      into.x = point?.[0] ?? points.x[trace];
      into.y = point?.[1] ?? points.y[trace];
    },
  };
}
