// The traces of another file that the output is to match: their order, line numbers and coordinates.
import type { SampleAxis } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { dropFloatNoise, Range } from '../../core/numbers';
import { cellReader } from '../../streams/cells';
import type { TraceReader } from '../../streams/reader';
import { Column } from './columns';
import type { Vi3dParameters } from './parameters';
import type { LocatedPoints } from '../../geophysics/track';

/** A trace with no line numbers, such as padding, has NaN for both. */
export interface Template extends LocatedPoints {
  reader: TraceReader;
  /** It has CDPs but no in-line numbers, and lies on LI 1. */
  twoDimensional: boolean;
  /** Takes in the samples of all its traces. */
  axis: SampleAxis;
}

/** Keeps each trace's place, or once it is `merging` each cell's, with the mean of its traces' coordinates. */
class PlaceList {
  readonly li: Column = new Column();
  readonly di: Column = new Column();
  readonly x: Column = new Column();
  readonly y: Column = new Column();
  /** The traces of a cell did not all come together, as in shot records. */
  scattered: boolean = false;
  #cells?: Map<number, Map<number, number>>;
  readonly #located: Column = new Column();

  get merging(): boolean {
    return this.#cells !== undefined;
  }

  add(li: number, di: number, x: number, y: number): void {
    if (this.#cells) {
      if (Number.isNaN(li)) return;
      let line = this.#cells.get(li);
      if (!line) {
        line = new Map();
        this.#cells.set(li, line);
      }
      const cell = line.get(di);
      if (cell !== undefined) return this.#merge(cell, x, y);
      line.set(di, this.li.length);
      this.#located.push(Number.isNaN(x) ? 0 : 1);
    }
    this.li.push(li);
    this.di.push(di);
    this.x.push(x);
    this.y.push(y);
  }

  startMerging(): void {
    const { li, di, x, y } = this.take();
    this.#cells = new Map();
    for (let trace = 0; trace < li.length; trace++) this.add(li[trace], di[trace], x[trace], y[trace]);
  }

  take(): LocatedPoints {
    return { li: this.li.take(), di: this.di.take(), x: this.x.take(), y: this.y.take() };
  }

  #merge(cell: number, x: number, y: number): void {
    this.scattered ||= cell !== this.li.length - 1;
    if (Number.isNaN(x)) return;
    const count = this.#located.get(cell) + 1;
    this.#located.set(cell, count);
    this.x.set(cell, count === 1 ? x : this.x.get(cell) + (x - this.x.get(cell)) / count);
    this.y.set(cell, count === 1 ? y : this.y.get(cell) + (y - this.y.get(cell)) / count);
  }
}

function chosen(points: LocatedPoints, order: readonly number[]): LocatedPoints {
  const list = new PlaceList();
  for (const at of order) list.add(points.li[at], points.di[at], points.x[at], points.y[at]);
  return list.take();
}

/** The limits and steps that are given choose among the traces. */
function windowed(points: LocatedPoints, given: Vi3dParameters, name: string): LocatedPoints {
  const { minLi, maxLi, liStep, minDi, maxDi, diStep } = given;
  if ([minLi, maxLi, liStep, minDi, maxDi, diStep].every((value) => value === undefined)) return points;
  const test = (
    numbers: Float64Array,
    min?: number,
    max: number = Infinity,
    step?: number,
  ): ((at: number) => boolean) => {
    const first = min ?? numbers.reduce((least, number) => (number < least ? number : least), Infinity);
    return (at) => numbers[at] >= first && numbers[at] <= max && (numbers[at] - first) % (step || 1) === 0;
  };
  const onLi = test(points.li, minLi, maxLi, liStep);
  const onDi = test(points.di, minDi, maxDi, diStep);
  const order: number[] = [];
  for (let at = 0; at < points.li.length; at++) if (onLi(at) && onDi(at)) order.push(at);
  if (order.length > 0) return chosen(points, order);
  throw new UsageError('none of its traces lies within the LI and DI limits', {
    where: name,
    hint: 'With @{like}, the limits and steps choose among its traces. Leave them out to take all.',
  });
}

/** The axis that holds traces of one length, whose starts lie in a range. */
export function spanning(axis: SampleAxis, starts: Range): SampleAxis {
  if (starts.empty || !axis.step) return axis;
  const more = Math.ceil(dropFloatNoise((starts.max - starts.min) / axis.step));
  return { ...axis, start: starts.min, count: axis.count + more };
}

export async function readTemplate(reader: TraceReader, given: Vi3dParameters, context: Context): Promise<Template> {
  const cell = cellReader(reader);
  const offset = reader.word('DstSgn');
  const position = reader.word('TrcNum');
  const line = reader.geometry === 'line';
  const list = new PlaceList();
  /** Used only if no trace has a line number. */
  let records: PlaceList | undefined = new PlaceList();
  const offsets = new Range();
  const starts = new Range();
  let traces = 0;
  let repeats = 0;
  const progress = context.progress('reading headers', reader.traceCount && reader.traceCount * reader.layout.stride);
  for await (const batch of reader.seekable ? reader.headers() : reader.batches()) {
    for (let i = 0; i < batch.count; i++) {
      const li = line ? 0 : cell.LinInd(batch, i);
      const di = cell.DphInd(batch, i);
      const live = cell.live(batch, i);
      const east = cell.x(batch, i);
      const north = cell.y(batch, i);
      const located = east !== 0 || north !== 0;
      const x = located ? east : NaN;
      const y = located ? north : NaN;
      if (li !== 0 || di !== 0) records = undefined;
      records?.add(cell.record(batch, i), position(batch, i), x, y);
      if (live) {
        offsets.add(offset(batch, i));
        starts.add(reader.startOf(batch, i));
      }
      if (offsets.max > offsets.min && !list.merging) list.startMerging();
      const last = list.li.length - 1;
      if (last >= 0 && list.di.get(last) === di && (line || list.li.get(last) === li)) repeats++;
      // Padding has no numbers, and nor have the auxiliary traces of a shot.
      const placeless = li === 0 && di === 0 && (!live || (list.merging && offset(batch, i) === 0));
      const unnumbered = placeless || (!live && (di === 0 || (li === 0 && !line)));
      list.add(unnumbered ? NaN : line ? 1 : li, unnumbered ? NaN : di, x, y);
      traces++;
    }
    progress(traces * reader.layout.stride);
  }
  if (records && offsets.max > offsets.min)
    throw new UsageError('its traces have offsets, but no CDP or line numbers', {
      where: reader.name,
      hint: 'Put the geometry on first, or say where the numbers are with @{map} DphInd=BYTE.',
    });
  if (records) context.note(`${reader.name} has no line numbers, so RecNum and TrcNum place its traces`);
  // Gathers whose offsets are not filled in.
  else if (!list.merging && 2 * repeats >= traces) list.startMerging();

  let points = (records ?? list).take();
  const { li, di } = points;
  if (!records && list.merging && li.length < traces) {
    context.note(`${reader.name} holds gathers, so the output has one trace for each CDP, ${li.length} in all`);
    const byNumber = (a: number, b: number): number => li[a] - li[b] || di[a] - di[b];
    if (list.scattered) points = chosen(points, Array.from(li.keys()).sort(byNumber));
  }
  const twoDimensional = line && (!records || li.every((each) => each === li[0]));
  // On a 2D line, the LI limits say which line of a 3D survey it is.
  const limits = twoDimensional ? { ...given, minLi: undefined, maxLi: undefined } : given;
  return { ...windowed(points, limits, reader.name), reader, twoDimensional, axis: spanning(reader.axis, starts) };
}
