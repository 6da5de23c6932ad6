// Fills the cube's traces, on this thread and any workers.
import type { Context } from '../../core/context';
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
import { WorkerPool, type PoolJob } from '../../services/worker-pool';
import type { Batch } from '../../streams/batch';
import type { TraceWriter } from '../../streams/writer';
import type { CubeOutput } from './cube';
import type { Vi3dParameters } from './parameters';
import gridding, { filling, type Cells, type GriddingSetup } from './gridding.task';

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

async function fillFast(
  { writer, first, end, label, convert }: CubeOutput,
  job: GriddingJob,
  threads: number | undefined,
  context: Context,
): Promise<GriddingTally> {
  const { controls, index, grid, places } = job;
  const { kernel, ...method } = job.method;
  const { sampleCount } = controls;
  // Samples that are still to be converted are gridded bare, apart from the output.
  const form = convert ? BARE : await traceForm(writer);
  const converted = new Float32Array(writer.layout.sampleCount);
  const gridder = new Gridder(job, form);
  const total = emptyTally();
  let cellsFromWorkers = 0;

  const tracesIn = async (buffer: ArrayBuffer, cells: Cells): Promise<Batch> => {
    if (!convert) return writer.batchIn(buffer, cells.count);
    const batch = await writer.blank(cells.count);
    for (let i = 0; i < cells.count; i++) {
      convert(new Float32Array(buffer, 4 * i * sampleCount, sampleCount), cells.first + i, converted);
      writer.setSamples(batch, i, converted);
    }
    return batch;
  };
  const jobFor = (cells: Cells): PoolJob<Cells, GriddingTally> => ({
    repeatable: true,
    pack: () => cells,
    async deliver(buffer, { grownCells, largestRadius }, elsewhere) {
      total.grownCells += grownCells;
      total.largestRadius = Math.max(total.largestRadius, largestRadius);
      if (elsewhere) cellsFromWorkers += cells.count;
      const batch = await tracesIn(buffer, cells);
      label(batch, cells.first);
      await writer.write(batch);
    },
  });

  const { capacity } = writer;
  const setup: GriddingSetup = {
    job: { controls, index, grid, places },
    method,
    kernel: GRIDDING_KERNELS.indexOf(kernel),
    form,
  };
  const settings = {
    bytes: Math.min(capacity, end - first) * (convert ? 4 * sampleCount : writer.layout.stride),
    assignment: { task: gridding.name, setup },
    threads,
    pieces: Math.ceil((end - first) / capacity),
  };
  const used = await WorkerPool.run(filling(gridder), settings, context, async (pool) => {
    for (let cell = first; cell < end; cell += capacity)
      await pool.submit(jobFor({ first: cell, count: Math.min(capacity, end - cell) }));
  });
  context.report.results.engine = gridder.simd ? 'simd' : 'javascript';
  Object.assign(context.report.counts, { threads: used, cellsFromWorkers });
  return total;
}

export async function fillCube(
  cube: CubeOutput,
  job: GriddingJob,
  given: Pick<Vi3dParameters, 'reference' | 'threads'>,
  context: Context,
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
    : await fillFast(cube, job, alone ? 1 : given.threads, context);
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
