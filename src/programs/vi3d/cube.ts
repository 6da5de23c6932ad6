// The cube's line header and trace headers.
import type { Description } from '../../core/axis';
import type { Context } from '../../core/context';
import { indexAt, lastIndex, type BinGrid, type CellGrid, type LineRange } from '../../core/grid';
import { defined, round } from '../../core/numbers';
import { DEAD, type LineWords, type TraceWord } from '../../core/words';
import type { Batch } from '../../streams/batch';
import { shareOf } from '../../streams/shards';
import type { Destination } from '../../streams/trace-context';
import type { TraceWriter } from '../../streams/writer';
import type { ControlInput } from './input';
import type { Template } from './like';
import type { TraceNumbers } from './parameters';
import type { OutputGrid } from './settings';
import { newPlace, type TraceOrder } from './trace-order';

export interface CubeOutput {
  writer: TraceWriter;
  /** This run's cells, with `end` left out. */
  first: number;
  end: number;
  /** Sets the position words of a batch that starts at `cell`. Call it once the samples are in. */
  label(batch: Batch, cell: number): void;
  /** Makes an output trace's samples of the gridded ones, where those are in another type or domain. */
  convert?(gridded: Float32Array, cell: number, samples: Float32Array): void;
  /** The same, but it gives NaN where that is impossible. */
  convertQuietly?(gridded: Float32Array, samples: Float32Array): void;
}

/** All that is settled about the output before it is opened. */
export interface CubePlan extends OutputGrid, Pick<CubeOutput, 'convert' | 'convertQuietly'> {
  input: ControlInput;
  description: Description;
  order: TraceOrder;
  like?: Template;
}

/** Every shard gets the whole grid's ranges, so that their join has the single run's header. */
function lineWords(inherited: LineWords, { li, di }: BinGrid, { cellX, cellY }: OutputGrid['sizes']): LineWords {
  const words: LineWords = {
    ...inherited,
    MnLnIn: li.first,
    MxLnIn: lastIndex(li),
    MnDpIn: di.first,
    MxDpIn: lastIndex(di),
    ...defined({ ILClIn: cellX, CLClIn: cellY }),
  };
  // These described the input's traces.
  delete words.MinVel;
  delete words.MaxVel;
  if (words.Dx1000 && cellX) words.Dx1000 = round(1000 * cellX * di.step);
  if (words.Dy1000 && cellY) words.Dy1000 = round(1000 * cellY * li.step);
  return words;
}

/** Coordinates are kept to this many parts of a metre or foot; angles are kept as they are. */
const PARTS = 100;

function rounder({ order, description }: CubePlan, whole: boolean): (coordinate: number) => number {
  if (description.coordinateUnit && description.coordinateUnit !== 'length') return (coordinate) => coordinate;
  const parts = whole && order.fitted ? 1 : order.fitted ? PARTS : PARTS ** 2;
  return (coordinate) => round(parts * coordinate) / parts;
}

/** Values that stand for all the coordinates: the largest, and the first that needs each further decimal. */
function extremes({ order }: CubePlan, rounded: (coordinate: number) => number): number[] {
  const place = newPlace();
  const total = order.firstOf(order.recordCount);
  const found = [0];
  let power = 1;
  const see = (trace: number): void => {
    order.describe(trace, place);
    for (const coordinate of [rounded(place.x), rounded(place.y)]) {
      if (Math.abs(coordinate) > found[0]) found[0] = Math.abs(coordinate);
      if (power >= PARTS ** 2 || !(Math.abs(coordinate * power - Math.round(coordinate * power)) > 1e-5)) continue;
      found.push(coordinate);
      while (power < PARTS ** 2 && Math.abs(coordinate * power - Math.round(coordinate * power)) > 1e-5) power *= 10;
    }
  };
  // A fitted plane shows all its decimals, and its largest values, along its edges.
  const length = order.fitted ? order.tracesPerRecord : undefined;
  for (let trace = 0; trace < total; trace++) {
    see(trace);
    if (length && length > 2 && trace % length === 0 && trace >= length && trace < total - length) trace += length - 2;
  }
  return found;
}

function labeller(
  writer: TraceWriter,
  { order, like }: CubePlan,
  rounded: (coordinate: number) => number,
  given: TraceNumbers,
): CubeOutput['label'] {
  const { firstRecordNumber, recordStep = 1, firstTraceNumber, traceStep = 1 } = given;
  const setLi = like?.twoDimensional ? undefined : writer.word('LinInd');
  const setDi = writer.word('DphInd');
  const setRecord = writer.word('RecNum');
  const setTrace = writer.word('TrcNum');
  const setX = writer.word('CDPBCX');
  const setY = writer.word('CDPBCY');
  const mark = writer.word('StaCor');
  const zeros = new Float32Array(writer.layout.sampleCount);
  const { recordKey } = order;
  const traceKey = recordKey === 'li' ? 'di' : 'li';
  const place = newPlace();
  return (batch, cell) => {
    for (let i = 0; i < batch.count; i++) {
      order.describe(cell + i, place);
      setLi?.(batch, i, place.li);
      setDi(batch, i, place.di);
      setRecord(
        batch,
        i,
        firstRecordNumber === undefined ? place[recordKey] : firstRecordNumber + recordStep * place.record,
      );
      setTrace(
        batch,
        i,
        firstTraceNumber === undefined ? place[traceKey] : firstTraceNumber + traceStep * place.position,
      );
      if (!Number.isNaN(place.x)) {
        setX(batch, i, rounded(place.x));
        setY(batch, i, rounded(place.y));
      }
      if (!place.padding) continue;
      mark(batch, i, DEAD);
      writer.setSamples(batch, i, zeros);
    }
  };
}

/** The lines that hold a run of the output's traces. */
export function gridOfShare({ grid, order, like }: CubePlan, first: number, end: number): CellGrid {
  const crossing = like?.twoDimensional && grid.li.count > 1;
  if (crossing || (first === 0 && end === order.firstOf(order.recordCount))) return grid;
  const key = order.recordCount > 1 ? order.recordKey : order.recordKey === 'li' ? 'di' : 'li';
  const numbers = [first, end - 1].map((trace) => {
    const place = newPlace();
    order.describe(trace, place);
    return place[key];
  });
  const whole = grid[key];
  const from = Math.max(0, Math.floor((Math.min(...numbers) - whole.first) / whole.step));
  const to = Math.min(whole.count - 1, Math.ceil((Math.max(...numbers) - whole.first) / whole.step));
  if (like && to < from) return grid;
  const part: LineRange = { first: indexAt(whole, from), step: whole.step, count: to - from + 1 };
  const path = grid.path && { x: grid.path.x.subarray(from, to + 1), y: grid.path.y.subarray(from, to + 1) };
  return defined({ ...grid, [key]: part, path });
}

export async function createCube(
  destination: Destination,
  plan: CubePlan,
  given: TraceNumbers,
  context: Context,
): Promise<CubeOutput> {
  const { input, grid, sizes, order, like, convert, convertQuietly } = plan;
  if (given.firstRecordNumber === undefined) context.warnUnused(['recordStep'], 'without @{firstRecordNumber}');
  if (given.firstTraceNumber === undefined) context.warnUnused(['traceStep'], 'without @{firstTraceNumber}');
  const total = order.firstOf(order.recordCount);
  const oneLine = order.recordCount === 1;
  const share = oneLine ? shareOf(context.shard, total, 'traces') : shareOf(context.shard, order.recordCount, 'lines');
  const first = oneLine ? share.first : order.firstOf(share.first);
  const end = oneLine ? share.end : order.firstOf(share.end);
  const rounded = rounder(plan, destination.settings(input.reader).codec.wholeCoordinates ?? false);
  const sets: TraceWord[] = ['DphInd', 'RecNum', 'TrcNum'];
  if (!like?.twoDimensional) sets.push('LinInd');
  if (order.located) sets.push('CDPBCX', 'CDPBCY');
  const writer = await destination.traces({
    ...plan.description,
    crs: grid.crs,
    grid: { ...gridOfShare(plan, first, end), cellX: sizes.cellX, cellY: sizes.cellY },
    scaled: order.located ? { coordinates: extremes(plan, rounded) } : undefined,
    from: input.reader,
    content: 'new',
    geometry: like?.twoDimensional ? 'line' : 'cube',
    sets,
    join: oneLine ? 'traces' : 'records',
    firstTrace: first,
    expectedTraces: end - first,
    recordsChanged: true,
    header: {
      ...input.header,
      sampleCount: plan.description.axis.count,
      interval: 0,
      start: 0,
      words: lineWords(input.header.words, grid, sizes),
      tracesPerRecord: oneLine ? end - first : order.tracesPerRecord,
      recordCount: oneLine ? 1 : share.end - share.first,
    },
  });
  const label = labeller(writer, plan, rounded, given);
  // An index too large for the format stops the run now, not when its trace comes up.
  label(Object.assign(await writer.blank(1), { first: total - 1 }), total - 1);
  return { writer, first, end, label, convert, convertQuietly };
}
