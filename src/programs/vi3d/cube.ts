// Writes the cube: its headers, and its traces from this thread and any workers.
import { availableParallelism } from 'node:os';
import type { Vi3dParameters } from '../../../commands/vi3d';
import { warnUnused, type Run } from '../../cli/run';
import { NATIVE_ORDER } from '../../core/fields';
import { cellCount, indexAt, lastIndex, type CellGrid, type LineRange } from '../../core/grid';
import { round } from '../../core/numbers';
import type { LineWords } from '../../core/words';
import { openControls } from '../../geophysics/gridding/controls';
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
import type { TraceWriter } from '../../streams/writer';
import type { ControlInput } from './input';
import { threadsWorthUsing, WorkerPool } from './worker-pool';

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
  const [setLi, setDi] = [writer.word('LinInd'), writer.word('DphInd')];
  const [setRecord, setTrace] = [writer.word('RecNum'), writer.word('TrcNum')];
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
  given: Vi3dParameters,
  input: ControlInput,
  grid: CellGrid,
  run: Run,
): Promise<CubeOutput> {
  if (given.firstRecordNumber === undefined) warnUnused(run, ['recordStep'], 'without -rec1');
  if (given.firstTraceNumber === undefined) warnUnused(run, ['traceStep'], 'without -trc1');
  const oneLine = grid.li.count === 1;
  const share = oneLine ? shareOf(run.shard, grid.di.count, 'traces') : shareOf(run.shard, grid.li.count, 'lines');
  const [first, end] = [share.first, share.end].map((at) => (oneLine ? at : at * grid.di.count));
  const writer = await run.createTraces(given.output, {
    from: input.reader,
    content: 'new',
    geometry: 'cube',
    sets: ['LinInd', 'DphInd', 'RecNum', 'TrcNum'],
    join: oneLine ? 'traces' : 'records',
    firstTrace: first,
    recordsChanged: true,
    header: {
      ...input.header,
      words: lineWords(input.header.words, grid, 'cellY' in run.report.parameters),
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

async function fillPlainly(
  { writer, first, end, label }: CubeOutput,
  { controls, grid, weighting }: GriddingJob,
): Promise<GriddingTally> {
  const interpolate = plainGridder(openControls(controls), grid, weighting);
  const trace = new Float32Array(controls.sampleCount);
  const tally = emptyTally();
  for (let cell = first; cell < end; cell += writer.capacity) {
    const batch = await writer.blank(Math.min(writer.capacity, end - cell));
    for (let i = 0; i < batch.count; i++) {
      const li = indexAt(grid.li, Math.floor((cell + i) / grid.di.count));
      const radius = interpolate(li, indexAt(grid.di, (cell + i) % grid.di.count), trace);
      if (radius > weighting.radius) tally.grownCells++;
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

/** Brings the pool up to `threads`, counting this one. */
async function addWorkers(
  pool: WorkerPool,
  threads: number,
  job: GriddingJob,
  form: TraceForm,
  run: Run,
): Promise<void> {
  if (pool.threads.length + 1 >= threads) return;
  const { GridThread } = await import('../../node/grid-thread');
  const failed = ({ message }: Error): void => run.warn(`a thread stopped (${message}), so the others do its work`);
  while (pool.threads.length + 1 < threads) pool.threads.push(new GridThread(job, form, failed));
}

async function fillFast(
  cube: CubeOutput,
  job: GriddingJob,
  threads: number | undefined,
  run: Run,
): Promise<GriddingTally> {
  const { writer, first, end, label } = cube;
  const form = await traceForm(writer);
  const gridder = new Gridder(job, form);
  const pool = new WorkerPool(gridder, { first, end, perPiece: writer.capacity, stride: writer.layout.stride });
  // Where address space is too short for WebAssembly, a new thread could abort the process.
  const cores = gridder.simd ? availableParallelism() : 1;
  const total = emptyTally();
  try {
    await addWorkers(pool, Math.min(threads ?? 1, Math.ceil((end - first) / writer.capacity)), job, form, run);
    await Promise.all(pool.threads.map(({ started }) => started));
    for (let cell = first; cell < end; cell += writer.capacity) {
      const batch = await writer.unfilled(Math.min(writer.capacity, end - cell));
      const tally = await pool.fill(batch.bytes);
      total.grownCells += tally.grownCells;
      total.largestRadius = Math.max(total.largestRadius, tally.largestRadius);
      label(batch, cell);
      await writer.write(batch);
      if (threads !== undefined) continue;
      const worth = threadsWorthUsing(end - cell - batch.count, job.controls.sampleCount, tally.work / batch.count);
      await addWorkers(pool, Math.min(cores, worth), job, form, run);
    }
  } finally {
    await pool.stop();
  }
  run.report.results.engine = gridder.simd ? 'simd' : 'javascript';
  Object.assign(run.report.counts, { threads: pool.threads.length + 1, cellsFromWorkers: pool.cellsFromWorkers });
  return total;
}

export async function fillCube(cube: CubeOutput, job: GriddingJob, given: Vi3dParameters, run: Run): Promise<void> {
  const alone = given.reference || !WEIGHTING_KERNELS.includes(job.weighting.kernel);
  if (alone && given.threads !== 1)
    warnUnused(run, ['threads'], given.reference ? 'with --reference' : "with a plugin's kernel, which runs on one");
  if (given.reference) run.report.results.engine = 'reference';
  const { grownCells, largestRadius } = given.reference
    ? await fillPlainly(cube, job)
    : await fillFast(cube, job, alone ? 1 : given.threads, run);
  await cube.writer.close();

  const cells = cube.end - cube.first;
  Object.assign(run.report.counts, { cells, cellsWithGrownRadius: grownCells });
  run.report.ranges.radius = { min: job.weighting.radius, max: largestRadius };
  if (grownCells === cells && !run.shard)
    run.warn('no cell has a control within -tol; check it, the cell sizes, and that the grid lies over the controls');
}
