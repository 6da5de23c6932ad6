// The cube's line header and trace headers.
import type { Context } from '../../core/context';
import { cellCount, indexAt, lastIndex, type CellGrid, type LineRange } from '../../core/grid';
import { round } from '../../core/numbers';
import type { LineWords } from '../../core/words';
import type { Batch } from '../../streams/batch';
import { shareOf } from '../../streams/shards';
import type { Destination } from '../../streams/trace-context';
import type { TraceWriter } from '../../streams/writer';
import type { ControlInput } from './input';
import type { Vi3dParameters } from './parameters';

// The output's line header and trace headers.

export interface CubeOutput {
  writer: TraceWriter;
  /** This run's cells, with `end` left out. */
  first: number;
  end: number;
  /** Sets the position words of a batch that starts at `cell`. */
  label(batch: Batch, cell: number): void;
  /** Makes an output trace's samples of the gridded ones, where those are in another type or domain. */
  convert?(gridded: Float32Array, cell: number, samples: Float32Array): void;
}

/** Every shard gets the whole grid's ranges, so that their join has the single run's header. */
function lineWords(inherited: LineWords, { li, di, cellX, cellY }: CellGrid, hasWidth: boolean): LineWords {
  const words: LineWords = {
    ...inherited,
    MnLnIn: li.first,
    MxLnIn: lastIndex(li),
    MnDpIn: di.first,
    MxDpIn: lastIndex(di),
    ILClIn: cellX,
    ...(hasWidth && { CLClIn: cellY }),
  };
  // These described the input's traces.
  delete words.MinVel;
  delete words.MaxVel;
  if (words.Dx1000) words.Dx1000 = round(1000 * cellX * di.step);
  if (words.Dy1000 && hasWidth) words.Dy1000 = round(1000 * cellY * li.step);
  return words;
}

function labeller(writer: TraceWriter, { li, di }: CellGrid, given: Vi3dParameters): CubeOutput['label'] {
  const numbering = (axis: LineRange, first?: number, step?: number): LineRange =>
    first === undefined ? axis : { ...axis, first, step: step ?? 1 };
  const records = numbering(li, given.firstRecordNumber, given.recordStep);
  const traces = numbering(di, given.firstTraceNumber, given.traceStep);
  const setLi = writer.word('LinInd');
  const setDi = writer.word('DphInd');
  const setRecord = writer.word('RecNum');
  const setTrace = writer.word('TrcNum');
  return (batch, cell) => {
    for (let i = 0; i < batch.count; i++) {
      const line = Math.floor((cell + i) / di.count);
      const column = cell + i - line * di.count;
      setLi(batch, i, indexAt(li, line));
      setDi(batch, i, indexAt(di, column));
      setRecord(batch, i, indexAt(records, line));
      setTrace(batch, i, indexAt(traces, column));
    }
  };
}

export async function createCube(
  destination: Destination,
  given: Vi3dParameters,
  input: ControlInput,
  grid: CellGrid,
  context: Context,
): Promise<CubeOutput> {
  if (given.firstRecordNumber === undefined) context.warnUnused(['recordStep'], 'without @{firstRecordNumber}');
  if (given.firstTraceNumber === undefined) context.warnUnused(['traceStep'], 'without @{firstTraceNumber}');
  const oneLine = grid.li.count === 1;
  const share = oneLine
    ? shareOf(context.shard, grid.di.count, 'traces')
    : shareOf(context.shard, grid.li.count, 'lines');
  const [first, end] = [share.first, share.end].map((at) => (oneLine ? at : at * grid.di.count));
  const writer = await destination.traces({
    ...input.description,
    from: input.reader,
    content: 'new',
    geometry: 'cube',
    sets: ['LinInd', 'DphInd', 'RecNum', 'TrcNum'],
    join: oneLine ? 'traces' : 'records',
    firstTrace: first,
    recordsChanged: true,
    header: {
      ...input.header,
      sampleCount: input.controls.sampleCount,
      interval: 0,
      start: 0,
      words: lineWords(input.header.words, grid, 'cellY' in context.report.parameters),
      tracesPerRecord: oneLine ? end - first : grid.di.count,
      recordCount: oneLine ? 1 : share.end - share.first,
    },
  });
  const label = labeller(writer, grid, given);
  // An index too large for the format stops the run now, not when its trace comes up.
  const last = cellCount(grid) - 1;
  label(Object.assign(await writer.blank(1), { first: last }), last);
  return { writer, first, end, label };
}
