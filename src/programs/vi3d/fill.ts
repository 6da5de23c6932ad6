// Fills the cube's traces, on this thread and any workers.
import { newBytes } from '../../core/bytes';
import type { Context, Opener } from '../../core/context';
import { NATIVE_ORDER } from '../../core/fields';
import { linesOfCell } from '../../core/grid';
import {
  BARE,
  emptyTally,
  Gridder,
  type GriddingJob,
  type GriddingTally,
  type TraceForm,
} from '../../geophysics/gridding/gridder';
import { plainGridder, type PlainGridder } from '../../geophysics/gridding/reference';
import { standardErrors } from '../../geophysics/gridding/uncertainty';
import { GRIDDING_KERNELS } from '../../kernels/gridding-kernels';
import { Batch } from '../../streams/batch';
import type { TraceWriter } from '../../streams/writer';
import type { CubeOutput } from './cube';
import type { Vi3dParameters } from './parameters';
import { threadsWorthUsing, WorkerPool, type GridWorker, type Threads } from './worker-pool';

async function fillPlainly(
  { writer, first, end, label, convert }: CubeOutput,
  { controls, grid, places, method }: GriddingJob,
  interpolate: PlainGridder,
): Promise<GriddingTally> {
  const trace = new Float32Array(convert ? controls.sampleCount : writer.layout.sampleCount);
  const converted = new Float32Array(writer.layout.sampleCount);
  const tally = emptyTally();
  for (let cell = first; cell < end; cell += writer.capacity) {
    const batch = await writer.blank(Math.min(writer.capacity, end - cell));
    for (let i = 0; i < batch.count; i++) {
      const [li, di] = places ? [places.li[cell + i], places.di[cell + i]] : linesOfCell(grid, cell + i);
      const radius = interpolate(li, di, trace);
      if (radius > method.radius) tally.grownCells++;
      tally.largestRadius = Math.max(tally.largestRadius, radius);
      convert?.(trace, cell + i, converted);
      writer.setSamples(batch, i, convert ? converted : trace);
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
  const { writer, first, end, label, convert } = cube;
  const { sampleCount } = job.controls;
  // Samples that are still to be converted are gridded bare, apart from the output.
  const form = convert ? BARE : await traceForm(writer);
  const gridded = newBytes(convert ? 4 * writer.capacity * sampleCount : 0);
  const converted = new Float32Array(writer.layout.sampleCount);
  const gridder = new Gridder(job, form);
  const pool = new WorkerPool(gridder, {
    first,
    end,
    perPiece: writer.capacity,
    stride: convert ? 4 * sampleCount : writer.layout.stride,
  });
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
      const count = Math.min(writer.capacity, end - cell);
      let batch = await (convert ? writer.blank(count) : writer.unfilled(count));
      const { bytes, tally } = await pool.fill(convert ? gridded : batch.bytes);
      if (!convert && bytes !== batch.bytes)
        batch = Object.assign(new Batch(batch.stride, count, bytes), { first: batch.first, count });
      for (let i = 0; convert && i < count; i++) {
        convert(new Float32Array(bytes.buffer, 4 * i * sampleCount, sampleCount), cell + i, converted);
        writer.setSamples(batch, i, converted);
      }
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
  const alone = given.reference || !GRIDDING_KERNELS.includes(job.method.kernel);
  if (alone && given.threads !== 1)
    context.warnUnused(
      ['threads'],
      given.reference ? 'with @{reference}' : "with a plugin's kernel, which runs on one",
    );
  if (given.reference) context.report.results.engine = 'reference';
  const { grownCells, largestRadius } = given.reference
    ? await fillPlainly(cube, job, plainGridder(job))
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

/** Fills a cube with the standard errors of the job's samples, in the output's type and domain. */
export async function fillUncertainty(cube: CubeOutput, job: GriddingJob): Promise<void> {
  const errors = standardErrors(job, cube.writer.layout.sampleCount, cube.convertQuietly);
  await fillPlainly({ ...cube, convert: undefined }, job, errors);
  await cube.writer.close();
}
