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
import { Volume } from '../../services/volume';
import type { TraceReader } from '../../streams/reader';
import { shareOf } from '../../streams/shards';
import type { Destination } from '../../streams/trace-context';
import { layBackdrop, type LaidBackdrop } from './backdrop';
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
  backdrop?: LaidBackdrop;
  drawn?: FieldPicture;
}

function lineHeader({ startZ, nz, dx, dz }: ModelGrid, traces: number, { backdrop }: FieldTarget): LineHeader {
  const words: LineWords = {
    ...backdrop?.reader.header.words,
    Dx1000: dropFloatNoise(dx * 1000),
    VelTyp: VELOCITY_TYPES.indexOf('int'),
  };
  for (const word of STALE) delete words[word];
  const history = backdrop?.reader.header.history ?? [];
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

/** Whether the backdrop has a CDP of its own for each trace of the grid, and the output has room for it. */
function keepsCdps(grid: ModelGrid, { backdrop, output }: FieldTarget): boolean {
  if (!backdrop) return false;
  const most = output.settings(backdrop.reader).codec === backdrop.reader.codec ? Infinity : MAX_DI;
  for (let trace = 0, previous = NaN; trace < grid.nx; trace++) {
    const cdp = round(backdrop.placeAt(xOf(grid, trace)).di);
    if (!(cdp >= 1 && cdp <= most) || cdp === previous) return false;
    previous = cdp;
  }
  return true;
}

/** A trace's easting and northing, to a hundredth, where the backdrop lies on a map; otherwise its x in the model. */
function coordinatesOf(grid: ModelGrid, trace: number, backdrop?: LaidBackdrop): number[] {
  if (!backdrop?.onMap) return [xOf(grid, trace)];
  const { x, y } = backdrop.placeAt(xOf(grid, trace));
  return [x, y].map((coordinate) => round(100 * coordinate) / 100 || 0);
}

/** Writes the field, or this shard's traces of it, as one record. */
async function writeField(context: Context, field: VelocityField, destination: FieldTarget): Promise<void> {
  const { grid } = field.plan;
  const { first, end } = shareOf(context.shard, grid.nx, 'traces');
  const { backdrop } = destination;
  const indexed = grid.nx <= MAX_DI;
  const numbered = indexed && keepsCdps(grid, destination) ? backdrop : undefined;
  const ground = backdrop?.onMap ? (['CDPBCX', 'CDPBCY'] as const) : (['CDPBCX'] as const);
  const output = await destination.output.traces({
    axis: { count: grid.nz, start: grid.startZ, step: grid.dz, domain: 'depth' },
    quantity: { kind: 'velocity', type: 'int' },
    lengthUnit: destination.lengthUnit,
    header: lineHeader(grid, end - first, destination),
    content: 'new',
    from: backdrop?.reader,
    geometry: 'line',
    coordinateUnit: 'length',
    scaled: { coordinates: [0, 1, grid.nx - 1].flatMap((trace) => coordinatesOf(grid, trace, backdrop)) },
    derived: ['Dx1000', 'VelTyp', 'UnitFl', 'MinVel', 'MaxVel'],
    recordsChanged: true,
    sets: ['RecNum', 'TrcNum', ...ground, ...(indexed ? (['DphInd'] as const) : [])],
    lateWords: true,
    join: 'traces',
    firstTrace: first,
  });
  checkSpacing(grid, output.codec);
  const [record, number, di, ...coordinates] = (['RecNum', 'TrcNum', 'DphInd', ...ground] as const).map((word) =>
    output.word(word),
  );
  const values = allocateSamples(grid.nz);
  for (let trace = first; trace < end;) {
    const batch = await output.blank(Math.min(output.capacity, end - trace));
    for (let i = 0; i < batch.count; i++, trace++) {
      field.trace(trace, values);
      destination.drawn?.add(trace, values);
      output.setSamples(batch, i, values);
      record(batch, i, 1);
      number(batch, i, trace + 1);
      if (indexed) di(batch, i, numbered ? round(numbered.placeAt(xOf(grid, trace)).di) : trace + 1);
      coordinatesOf(grid, trace, backdrop).forEach((value, axis) => coordinates[axis](batch, i, value));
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
  const volume = backdrop && new Volume(backdrop);
  try {
    const section = volume && layBackdrop(volume, inputs.grid, context);
    const onEmpty = (): never => {
      throw new UspError('the backdrop holds no velocity: its traces are all dead, zero or null', {
        where: backdrop?.name,
      });
    };
    const field = new VelocityField(inputs, section && resampled(section, inputs.grid, onEmpty));
    const drawn = picture && new (await import('./picture')).FieldPicture(inputs);
    await writeField(context, field, { output, lengthUnit, backdrop: section, drawn });
    reportFindings(context, field, inputs);
    if (drawn) await picture.save(drawn.page(field, inputs.name, lengthUnit));
  } finally {
    volume?.batch.release();
  }
}
