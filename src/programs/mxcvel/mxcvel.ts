// Fills a model's regions with their velocities, and writes the field as one record of depth traces.
import type { Run } from '../../cli/run';
import type { LineHeader } from '../../core/codec';
import { dropFloatNoise, plural, round, shortestFloat32 } from '../../core/numbers';
import type { LineWords } from '../../core/words';
import type { Gaps, VelocityField } from '../../geophysics/models/field';
import type { Gradient } from '../../geophysics/models/gradient';
import { describeBox, gridBox, overlap, type ModelGrid } from '../../geophysics/models/model';
import { allocate, release } from '../../kernels/wasm';
import type { TraceReader } from '../../streams/reader';
import { shareOf } from '../../streams/shards';
import type { ModelInputs } from './inputs';
import type { FieldPicture } from './picture';

const INTERVAL_VELOCITY = 2;
/** A DI that does not fit USP's 16 bits would stop the run. */
const MAX_DI = 32767;
/** A backdrop's words that would describe another grid or other values. */
const STALE = ['MnLnIn', 'MxLnIn', 'MnDpIn', 'MxDpIn', 'ILClIn', 'CLClIn', 'DptInt', 'MinVel', 'MaxVel'] as const;

export interface FieldTarget {
  path: string | undefined;
  metres: boolean;
  backdrop?: TraceReader;
  drawn?: FieldPicture;
}

function lineHeader({ startZ, nz, dx, dz }: ModelGrid, traces: number, { metres, backdrop }: FieldTarget): LineHeader {
  const words: LineWords = {
    ...backdrop?.header.words,
    Dx1000: round(dropFloatNoise(dx * 1000)),
    Dz1000: round(dropFloatNoise(dz * 1000)),
    UnitFl: metres ? 1 : 0,
    VelTyp: INTERVAL_VELOCITY,
  };
  for (const word of STALE) delete words[word];
  const history = backdrop?.header.history ?? [];
  return { sampleCount: nz, interval: dz, start: startZ, tracesPerRecord: traces, recordCount: 1, words, history };
}

/** Writes the field, or this shard's traces of it, as one record. */
export async function writeField(run: Run, field: VelocityField, destination: FieldTarget): Promise<void> {
  const { grid } = field.plan;
  const { first, end } = shareOf(run.shard, grid.nx, 'traces');
  const indexed = grid.nx <= MAX_DI;
  const output = await run.createTraces(destination.path, {
    header: lineHeader(grid, end - first, destination),
    content: 'new',
    from: destination.backdrop,
    geometry: 'line',
    recordsChanged: true,
    sets: ['RecNum', 'TrcNum', 'CDPBCX', ...(indexed ? (['DphInd'] as const) : [])],
    lateWords: true,
    join: 'traces',
    firstTrace: first,
  });
  const [record, number, di, x] = (['RecNum', 'TrcNum', 'DphInd', 'CDPBCX'] as const).map((word) => output.word(word));
  // In the arena, the samples' bytes are swapped with SIMD on their way out.
  const room = allocate(4 * grid.nz);
  const values = new Float32Array(room.buffer, room.byteOffset, grid.nz);
  for (let trace = first; trace < end;) {
    const batch = await output.blank(Math.min(output.capacity, end - trace));
    for (let i = 0; i < batch.count; i++, trace++) {
      field.trace(trace, values);
      destination.drawn?.add(trace, values);
      output.setSamples(batch, i, values);
      record(batch, i, 1);
      number(batch, i, trace + 1);
      if (indexed) di(batch, i, trace + 1);
      // Millionths are finer than any header keeps, and coarser than the noise of the sum.
      x(batch, i, round((grid.startX + trace * grid.dx) * 1e6) / 1e6);
    }
    await output.write(batch);
  }
  release(room);
  const { min, max } = field.range;
  await output.close(Number.isFinite(max - min) ? { MinVel: round(min), MaxVel: round(max) } : {});
  run.report.counts.traces = end - first;
}

// What the user should know once the field is made, on the terminal and in the report.

const GAPS_SHOWN = 5;

function warnOfGaps(run: Run, { places, samples }: Gaps): void {
  const shown = places.toSorted((a, b) => b.samples - a.samples).slice(0, GAPS_SHOWN);
  for (const gap of shown)
    run.warn(
      `no region covers ${describeBox(gap)} (${plural(gap.samples, 'sample')}); a gap takes the value above it, or else the nearest`,
    );
  const others = shown.reduce((left, gap) => left - gap.samples, samples);
  if (others > 0) run.warn(`other gaps hold ${plural(others, 'more sample')}; --report lists their places`);
}

function describeVelocity({ velocity, x, z, perX, perZ }: Gradient): string {
  if (perX === 0 && perZ === 0) return String(velocity);
  const short = (value: number): number => Number(value.toPrecision(6));
  return `${velocity} at x ${x}, z ${z}, changing by ${short(perX)} with x and ${short(perZ)} with z`;
}

export function reportFindings(run: Run, field: VelocityField, inputs: ModelInputs): void {
  const { grid, borders, model, outlines, maxVelocity } = inputs;
  const { gaps, range, backdropSamples, clippedSamples } = field;
  const regions = inputs.regions.map(({ number, velocity }, i) => ({
    number,
    ...velocity,
    samples: field.regionSamples[i],
  }));
  const box = gridBox(grid);

  warnOfGaps(run, gaps);
  if (!overlap(box, borders))
    run.warn(`the grid (${describeBox(box)}) lies wholly outside the model (${describeBox(borders)})`);
  else if (!run.shard && backdropSamples === grid.nx * grid.nz)
    run.warn('no region with a velocity covers any sample, so the output is only the backdrop');
  if (range.min <= 0)
    run.warn(`the backdrop brings velocities as low as ${shortestFloat32(range.min)} into the output`);
  if (run.verbose) {
    const lines = regions.map(
      (each) => `  region ${each.number}: ${describeVelocity(each)}; ${plural(each.samples, 'sample')}`,
    );
    run.list([`model ${model.name || '(no name)'}: ${describeBox(borders)}`, ...lines].join('\n'));
  }

  const { report } = run;
  Object.assign(report.counts, {
    horizons: model.horizons.length,
    regions: outlines.length,
    gapSamples: gaps.samples,
    backdropSamples,
    clippedSamples,
  });
  if (!range.empty) report.ranges.velocity = { min: shortestFloat32(range.min), max: shortestFloat32(range.max) };
  report.ranges.x = { min: box.left, max: box.right };
  report.ranges.z = { min: box.top, max: box.bottom };
  report.results = {
    grid: { ...grid, vmax: maxVelocity === Infinity ? 0 : maxVelocity },
    model: { name: model.name, direction: model.direction, borders },
    regions,
    gaps: gaps.places,
  };
}
