// Fills a model's regions with their velocities, and writes the field as one record of depth traces.
import { VELOCITY_TYPES, type LengthUnit } from '../../core/axis';
import type { Codec, LineHeader } from '../../core/codec';
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { dropFloatNoise, round } from '../../core/numbers';
import type { LineWords } from '../../core/words';
import { VelocityField } from '../../geophysics/models/field';
import type { ModelGrid } from '../../geophysics/models/model';
import { resampled } from '../../geophysics/models/resample';
import { allocateSamples, release } from '../../kernels/wasm';
import type { Picture } from '../../plot/page';
import type { TraceReader } from '../../streams/reader';
import { shareOf } from '../../streams/shards';
import type { Destination } from '../../streams/trace-context';
import { BackdropTraces, sectionOf } from './backdrop';
import { reportFindings } from './findings';
import type { ModelInputs } from './inputs';
import type { FieldPicture } from './picture';

/** A DI that does not fit USP's 16 bits would stop the run. */
const MAX_DI = 32767;
/** A backdrop's words that would describe another grid or other values. */
const STALE = ['MnLnIn', 'MxLnIn', 'MnDpIn', 'MxDpIn', 'ILClIn', 'CLClIn', 'DptInt', 'MinVel', 'MaxVel'] as const;

interface FieldTarget {
  output: Destination;
  lengthUnit?: LengthUnit;
  backdrop?: TraceReader;
  drawn?: FieldPicture;
}

function lineHeader({ startZ, nz, dx, dz }: ModelGrid, traces: number, { backdrop }: FieldTarget): LineHeader {
  const words: LineWords = {
    ...backdrop?.header.words,
    Dx1000: dropFloatNoise(dx * 1000),
    VelTyp: VELOCITY_TYPES.indexOf('int'),
  };
  for (const word of STALE) delete words[word];
  const history = backdrop?.header.history ?? [];
  return { sampleCount: nz, interval: dz, start: startZ, tracesPerRecord: traces, recordCount: 1, words, history };
}

/** Billionths are finer than any header keeps, and coarser than the noise of the sum. */
const xOf = ({ startX, dx }: ModelGrid, trace: number): number =>
  dropFloatNoise(round((startX + trace * dx) * 1e9) / 1e9);

function checkSpacing({ dx }: ModelGrid, { name, spacingDecimals }: Codec): void {
  const kept = spacingDecimals === undefined ? dx : round(dx * 10 ** spacingDecimals) / 10 ** spacingDecimals;
  if (Math.abs(kept / dx - 1) > 1e-3)
    throw new UspError(
      `${name} output holds a trace spacing to ${spacingDecimals} decimals, so a dx of ${dx} would become ${kept}`,
      {
        hint: 'Give the model in metres or feet, or write SEG-Y, SU or RSF.',
      },
    );
}

/** Writes the field, or this shard's traces of it, as one record. */
async function writeField(context: Context, field: VelocityField, destination: FieldTarget): Promise<void> {
  const { grid } = field.plan;
  const { first, end } = shareOf(context.shard, grid.nx, 'traces');
  const indexed = grid.nx <= MAX_DI;
  const output = await destination.output.traces({
    axis: { count: grid.nz, start: grid.startZ, step: grid.dz, domain: 'depth' },
    quantity: { kind: 'velocity', type: 'int' },
    lengthUnit: destination.lengthUnit,
    header: lineHeader(grid, end - first, destination),
    content: 'new',
    from: destination.backdrop,
    geometry: 'line',
    coordinateUnit: 'length',
    scaled: { coordinates: [0, 1, grid.nx - 1].map((trace) => xOf(grid, trace)) },
    derived: ['Dx1000', 'VelTyp', 'UnitFl', 'MinVel', 'MaxVel'],
    recordsChanged: true,
    sets: ['RecNum', 'TrcNum', 'CDPBCX', ...(indexed ? (['DphInd'] as const) : [])],
    lateWords: true,
    join: 'traces',
    firstTrace: first,
  });
  checkSpacing(grid, output.codec);
  const [record, number, di, x] = (['RecNum', 'TrcNum', 'DphInd', 'CDPBCX'] as const).map((word) => output.word(word));
  const values = allocateSamples(grid.nz);
  for (let trace = first; trace < end;) {
    const batch = await output.blank(Math.min(output.capacity, end - trace));
    for (let i = 0; i < batch.count; i++, trace++) {
      field.trace(trace, values);
      destination.drawn?.add(trace, values);
      output.setSamples(batch, i, values);
      record(batch, i, 1);
      number(batch, i, trace + 1);
      if (indexed) di(batch, i, trace + 1);
      x(batch, i, xOf(grid, trace));
    }
    await output.write(batch);
  }
  release(values);
  const { min, max } = field.range;
  await output.close(Number.isFinite(max - min) ? { MinVel: round(min), MaxVel: round(max) } : {});
  context.report.counts.traces = end - first;
}

/** Whatever the regions leave uncovered comes from the `backdrop`, if there is one. */
export async function fillModel(
  inputs: ModelInputs,
  backdrop: TraceReader | undefined,
  output: Destination,
  context: Context,
  picture?: Picture,
): Promise<void> {
  const lengthUnit = inputs.lengthUnit ?? backdrop?.lengthUnit;
  if (backdrop && !backdrop.seekable) await backdrop.index();
  if (backdrop?.lengthUnit && backdrop.lengthUnit !== lengthUnit) {
    const [theirs, ours] = lengthUnit === 'm' ? ['feet', 'metres'] : ['metres', 'feet'];
    context.warn(
      `${backdrop.name} is marked as ${theirs} but the output as ${ours}, and nothing is converted; @{units=${theirs[0]}} keeps ${theirs}`,
    );
  }
  const traces = backdrop && new BackdropTraces(backdrop);
  try {
    const section = traces && sectionOf(backdrop, traces, inputs.grid, context);
    const onEmpty = (): never => {
      throw new UspError('the backdrop holds no velocity: its traces are all dead, zero or null', {
        where: backdrop?.name,
      });
    };
    const field = new VelocityField(inputs, section && resampled(section, inputs.grid, onEmpty));
    const drawn = picture && new (await import('./picture')).FieldPicture(inputs);
    await writeField(context, field, { output, lengthUnit, backdrop, drawn });
    reportFindings(context, field, inputs);
    if (drawn) await picture.save(drawn.page(field, inputs.name, lengthUnit));
  } finally {
    traces?.release();
  }
}
