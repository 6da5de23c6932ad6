// Writes the cube: its headers, and its traces from this thread and any workers.
import type { Context, Opener } from '../../core/context';
import { NATIVE_ORDER } from '../../core/fields';
import { cellCount, indexAt, lastIndex, type CellGrid, type LineRange } from '../../core/grid';
import { round } from '../../core/numbers';
import type { LineWords } from '../../core/words';
import {
  emptyTally,
  Gridder,
  type GriddingJob,
  type GriddingTally,
  type TraceForm,
} from '../../geophysics/gridding/gridder';
import { plainGridder } from '../../geophysics/gridding/reference';
import { WEIGHTING_KERNELS } from '../../kernels/weights/weightings';
import type { Batch } from '../../streams/batch';
import { shareOf } from '../../streams/shards';
import type { Destination } from '../../streams/trace-context';
import type { TraceWriter } from '../../streams/writer';
import type { ControlInput } from './input';
import type { Vi3dParameters } from './parameters';
import { threadsWorthUsing, WorkerPool, type GridWorker, type Threads } from './worker-pool';

// The output's line header and trace headers.

export interface CubeOutput {
  writer: TraceWriter;
  /** This run's cells, with `end` left out. */
  first: number;
  end: number;
  /** Sets the position words of a batch that starts at `cell`. */
  label(batch: Batch, cell: number): void;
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

async function fillPlainly({ writer, first, end, label }: CubeOutput, job: GriddingJob): Promise<GriddingTally> {
  const { controls, grid, method } = job;
  const interpolate = plainGridder(job);
  const trace = new Float32Array(controls.sampleCount);
  const tally = emptyTally();
  for (let cell = first; cell < end; cell += writer.capacity) {
    const batch = await writer.blank(Math.min(writer.capacity, end - cell));
    for (let i = 0; i < batch.count; i++) {
      const li = indexAt(grid.li, Math.floor((cell + i) / grid.di.count));
      const radius = interpolate(li, indexAt(grid.di, (cell + i) % grid.di.count), trace);
      if (radius > method.radius) tally.grownCells++;
      tally.largestRadius = Math.max(tally.largestRadius, radius);
      writer.setSamples(batch, i, trace);
    }
    label(batch, cell);
    await writer.write(batch);
  }
  return tally;
}

async function traceForm(writer: TraceWriter): Promise<TraceForm> {
  const { stride, sampleOffset, sampleCount, order } = writer.layout;
  const { bytes } = await writer.blank(1);
  return {
    header: Uint8Array.from(bytes.subarray(0, sampleOffset)),
    trailer: Uint8Array.from(bytes.subarray(sampleOffset + 4 * sampleCount, stride)),
    swap: order !== NATIVE_ORDER,
  };
}

/** Brings the pool up to `count` threads, counting this one. */
function addWorkers(pool: WorkerPool, count: number, start: () => GridWorker): void {
  while (pool.threads.length + 1 < count) pool.threads.push(start());
}

async function fillFast(
  cube: CubeOutput,
  job: GriddingJob,
  threads: number | undefined,
  context: Context,
  openThreads?: Opener<Threads>,
): Promise<GriddingTally> {
  const { writer, first, end, label } = cube;
  const form = await traceForm(writer);
  const gridder = new Gridder(job, form);
  const pool = new WorkerPool(gridder, { first, end, perPiece: writer.capacity, stride: writer.layout.stride });
  const failed = ({ message }: Error): void => context.warn(`a thread stopped (${message}), so the others do its work`);
  let offered: Threads | undefined;
  const grow = async (count: number, chosen: boolean): Promise<void> => {
    if (!openThreads || count <= pool.threads.length + 1) return;
    offered ??= await openThreads();
    const { cores, start } = offered;
    addWorkers(pool, chosen ? count : Math.min(count, cores), () => start(job, form, failed));
  };
  const total = emptyTally();
  try {
    await grow(Math.min(threads ?? 1, Math.ceil((end - first) / writer.capacity)), true);
    await Promise.all(pool.threads.map(({ started }) => started));
    for (let cell = first; cell < end; cell += writer.capacity) {
      const batch = await writer.unfilled(Math.min(writer.capacity, end - cell));
      const tally = await pool.fill(batch.bytes);
      total.grownCells += tally.grownCells;
      total.largestRadius = Math.max(total.largestRadius, tally.largestRadius);
      label(batch, cell);
      await writer.write(batch);
      // Where address space is too short for WebAssembly, a new thread could abort the process.
      if (threads !== undefined || !gridder.simd) continue;
      const worth = threadsWorthUsing(end - cell - batch.count, job.controls.sampleCount, tally.work / batch.count);
      await grow(worth, false);
    }
  } finally {
    await pool.stop();
  }
  context.report.results.engine = gridder.simd ? 'simd' : 'javascript';
  Object.assign(context.report.counts, { threads: pool.threads.length + 1, cellsFromWorkers: pool.cellsFromWorkers });
  return total;
}

export async function fillCube(
  cube: CubeOutput,
  job: GriddingJob,
  given: Vi3dParameters,
  context: Context,
  threads?: Opener<Threads>,
): Promise<void> {
  const alone = given.reference || !WEIGHTING_KERNELS.some((kernel) => kernel === job.method.kernel);
  if (alone && given.threads !== 1)
    context.warnUnused(
      ['threads'],
      given.reference ? 'with @{reference}' : "with a plugin's kernel, which runs on one",
    );
  if (given.reference) context.report.results.engine = 'reference';
  const { grownCells, largestRadius } = given.reference
    ? await fillPlainly(cube, job)
    : await fillFast(cube, job, alone ? 1 : given.threads, context, threads);
  await cube.writer.close();

  const cells = cube.end - cube.first;
  Object.assign(context.report.counts, { cells, cellsWithGrownRadius: grownCells });
  if (job.method.kernel.role === 'weighting')
    context.report.ranges.radius = { min: job.method.radius, max: largestRadius };
  if (grownCells === cells && !context.shard)
    context.warn(
      'no cell has a control within @{radius}; check it, the cell sizes, and that the grid lies over the controls',
    );
}
