// The traces of another file that the output is to match: their order, line numbers and coordinates.
import type { SampleAxis } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { noPlace } from '../../core/grid';
import { dropFloatNoise, Range } from '../../core/numbers';
import type { TraceBatch } from '../../core/traces';
import { Survey } from '../../services/survey';
import type { TraceReader } from '../../streams/reader';
import { NumberList } from './number-list';
import type { LineLimits } from './parameters';
import type { LocatedPoints } from '../../geophysics/track';

/** A trace with no line numbers, such as padding, has NaN for both. */
export interface Template extends LocatedPoints {
  reader: TraceReader;
  /** It has CDPs but no in-line numbers, and lies on LI 1. */
  twoDimensional: boolean;
  /** Its x and y are angles, in the file's own unit. */
  angular: boolean;
  /** Takes in the samples of all its traces. */
  axis: SampleAxis;
}

/** Keeps each trace's place, or once it is `merging` each cell's, with the mean of its traces' coordinates. */
class PlaceList {
  readonly li: NumberList = new NumberList();
  readonly di: NumberList = new NumberList();
  readonly x: NumberList = new NumberList();
  readonly y: NumberList = new NumberList();
  /** The traces of a cell did not all come together, as in shot records. */
  scattered: boolean = false;
  #cells?: Map<number, Map<number, number>>;
  readonly #located: NumberList = new NumberList();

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

  endsAt(li: number, di: number): boolean {
    const last = this.li.length - 1;
    return last >= 0 && this.li.get(last) === li && this.di.get(last) === di;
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
function windowed(points: LocatedPoints, given: LineLimits, name: string): LocatedPoints {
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

interface TemplateHeaders {
  numbered: PlaceList;
  /** By record and trace numbers; present only if no trace has a line number. */
  counted?: PlaceList;
  offsets: Range;
  starts: Range;
  traces: number;
  /** The traces that lie where the one before does. */
  repeats: number;
}

/** `survey` goes by line numbers or CDPs, since only the last trace can show that there are none. */
async function readHeaders(survey: Survey, context: Context): Promise<TemplateHeaders> {
  const reader = survey.input;
  const counting = new Survey(reader, { ...survey.settings, numbering: 'counted' });
  const [numbered, offsets, starts] = [new PlaceList(), new Range(), new Range()];
  const found: TemplateHeaders = { numbered, counted: new PlaceList(), offsets, starts, traces: 0, repeats: 0 };
  const place = noPlace();
  const add = (batch: TraceBatch, index: number): void => {
    const li = survey.li(batch, index);
    const di = survey.di(batch, index);
    const offset = survey.offset(batch, index);
    const unnumbered = di === 0 && (li === 0 || survey.numbering === 'cdps');
    if (!unnumbered) found.counted = undefined;
    if (found.counted && counting.placeOf(batch, index, place)) found.counted.add(place.li, place.di, place.x, place.y);
    if (survey.live(batch, index)) {
      offsets.add(offset);
      starts.add(reader.startOf(batch, index));
    }
    if (offsets.max > offsets.min && !numbered.merging) numbered.startMerging();
    if (numbered.endsAt(li, di)) found.repeats++;
    const auxiliary = unnumbered && numbered.merging && offset === 0;
    survey.placeOf(batch, index, place);
    numbered.add(auxiliary ? NaN : place.li, place.di, place.x, place.y);
  };
  const progress = context.progress('reading headers', reader.traceCount && reader.traceCount * reader.layout.stride);
  for await (const batch of reader.seekable ? reader.headers() : reader.batches()) {
    for (let i = 0; i < batch.count; i++) add(batch, i);
    found.traces += batch.count;
    progress(found.traces * reader.layout.stride);
  }
  return found;
}

/** One for each trace of a stack, or for each CDP of gathers. */
function placesIn(
  { numbered, counted, offsets, traces, repeats }: TemplateHeaders,
  name: string,
  context: Context,
): LocatedPoints {
  if (counted) {
    if (offsets.max > offsets.min)
      throw new UsageError('its traces have offsets, but no CDP or line numbers', {
        where: name,
        hint: 'Put the geometry on first, or say where the numbers are with @{map} DphInd=BYTE.',
      });
    context.note(`${name} has no line numbers, so RecNum and TrcNum place its traces`);
    return counted.take();
  }
  // Gathers whose offsets are not filled in.
  if (!numbered.merging && 2 * repeats >= traces) numbered.startMerging();
  const points = numbered.take();
  const { li, di } = points;
  if (!numbered.merging || li.length === traces) return points;
  context.note(`${name} holds gathers, so the output has one trace for each CDP, ${li.length} in all`);
  const byNumber = (a: number, b: number): number => li[a] - li[b] || di[a] - di[b];
  return numbered.scattered ? chosen(points, Array.from(li.keys()).sort(byNumber)) : points;
}

export async function readTemplate(reader: TraceReader, given: LineLimits, context: Context): Promise<Template> {
  const numbering = new Survey(reader).numbering === 'lines' ? 'lines' : 'cdps';
  const survey = new Survey(reader, { numbering, storedAngles: true });
  const headers = await readHeaders(survey, context);
  const points = placesIn(headers, reader.name, context);
  const twoDimensional = numbering === 'cdps' && (!headers.counted || points.li.every((li) => li === points.li[0]));
  // On a 2D line, the LI limits say which line of a 3D survey it is.
  const limits = twoDimensional ? { ...given, minLi: undefined, maxLi: undefined } : given;
  return {
    ...windowed(points, limits, reader.name),
    reader,
    twoDimensional,
    angular: survey.groundUnit === 'degrees',
    axis: spanning(reader.axis, headers.starts),
  };
}
