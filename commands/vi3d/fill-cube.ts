import { availableParallelism } from 'node:os';
import { NATIVE_ORDER } from '../../src/codecs/fields';
import type { Run } from '../../src/command/run';
import { warnUnused } from '../../src/command/unused';
import { emptyTally, Gridder, type GriddingTally, type TraceForm } from '../../src/gridding/gridder';
import type { GriddingJob } from '../../src/gridding/job';
import { openControls } from '../../src/gridding/stored-controls';
import { WorkerPool, threadsWorthUsing } from '../../src/gridding/team';
import type { TraceWriter } from '../../src/io/writer';
import { WEIGHTING_KERNELS } from '../../src/kernels/weights/kernels';
import { indexAt } from '../../src/velocity/grid';
import { plainGridder } from '../../src/velocity/reference';
import type { CubeOutput } from './cube-output';
import type { Vi3dParameters } from './options';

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
  const { GridThread } = await import('../../src/gridding/grid-thread');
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
