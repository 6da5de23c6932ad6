// Fills a cube, or a line, from a table of layers.
import { unitIn, type Description, type LengthUnit } from '../../core/axis';
import type { LineHeader } from '../../core/codec';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import type { Footprint, Place } from '../../core/grid';
import { defined, Range, shortestFloat32 } from '../../core/numbers';
import type { DepthAxis } from '../../geophysics/models/column';
import { depthResampler } from '../../geophysics/models/resample';
import { mayStray } from '../../kernels/slopes';
import type { Picture } from '../../plot/page';
import { LayerColumns, velocityUnitOf } from '../../services/layers/columns';
import { domainOfUnit, type LayerModel, type LayerSettings } from '../../services/layers/model';
import { mapTraces, type HeaderChange, type TraceFunction } from '../../services/map-traces';
import { Survey } from '../../services/survey';
import { VelocityTraces } from '../../services/velocity-traces';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';
import { lengthUnitOf, type MxcvelParameters } from './inputs';
import { chooseAxis } from './layer-axis';
import type { LayerPicture } from './layer-picture';
import { SurfaceCube } from './surface-cube';

type Given = Partial<MxcvelParameters>;

/** The files that may give the grid. */
export interface GridSources {
  backdrop?: TraceReader;
  like?: TraceReader;
}

export const layerSettings = ({ units, surfaceUnit }: Given): LayerSettings => ({
  domain: domainOfUnit(surfaceUnit),
  velocityUnit: units && lengthUnitOf(units),
  timeFlag: '@{surfaceUnit=ms}',
});

/** Makes each trace, and keeps the tally. */
class TraceMaker {
  readonly range: Range = new Range();
  clipped: number = 0;
  readonly #ceiling: number;

  constructor(
    private readonly columns: LayerColumns,
    readonly axis: DepthAxis,
    private readonly given: Given,
    private readonly drawn?: LayerPicture,
  ) {
    this.#ceiling = Math.fround(given.vmax || Infinity);
  }

  /** False for a trace that has no place on the maps. `numbers` are those that the output gives it. */
  fill(place: Place, into: Float32Array, behind?: Float32Array, numbers: Place = place): boolean {
    const { axis, columns } = this;
    const { startZ, dz, nz } = axis;
    if (columns.at(place, startZ, startZ + (nz - 1) * dz, behind && { axis, values: behind }) === 'none') return false;
    columns.cake.sample(axis, this.given.sampling ?? 'point', into, behind);
    // The range never passes the ceiling, so a trace within it has nothing to clip.
    if (mayStray(into, this.range)) this.#clip(into);
    this.drawn?.add(numbers, into, columns.cake);
    return true;
  }

  #clip(values: Float32Array): void {
    let [least, most] = [Infinity, -Infinity];
    for (let at = 0, ceiling = this.#ceiling; at < values.length; at++) {
      if (values[at] > ceiling) {
        values[at] = ceiling;
        this.clipped++;
      }
      if (values[at] < least) least = values[at];
      if (values[at] > most) most = values[at];
    }
    this.range.add(least);
    this.range.add(most);
  }
}

function checkBackdrop({ name, axis, quantity, suggested }: TraceReader): void {
  const type = (quantity.kind === 'velocity' && quantity.type) || suggested.type || 'int';
  if (quantity.kind !== 'velocity' && quantity.kind !== 'unknown')
    throw new UsageError('a backdrop must hold velocities', {
      where: name,
      hint: 'To take only its grid, give it as @{like}.',
    });
  if (axis.domain === 'time' || type !== 'int')
    throw new UsageError('a backdrop must hold interval velocities in depth', {
      where: name,
      hint: 'usp vomit -vout int -sout depth converts it.',
    });
}

/** A trace file has one unit for its depths and its coordinates, so that of the grid's source is the output's. */
function outputUnit(
  model: LayerModel,
  { groundUnit }: Footprint,
  given: Given,
  context: Context,
): LengthUnit | undefined {
  const own = groundUnit === 'degrees' ? undefined : groundUnit;
  return (
    own ?? (given.units && lengthUnitOf(given.units)) ?? model.depthUnit ?? velocityUnitOf(model, undefined, context)
  );
}

/** These told of the input's values. */
const withoutRange = (header: LineHeader): LineHeader => ({
  ...header,
  words: defined({ ...header.words, MinVel: undefined, MaxVel: undefined }),
});

/** A dead trace of a stack has its velocities all the same. */
const revived: HeaderChange = (output) => {
  const mark = output.word('StaCor');
  return (made, index, trace) => void (trace.live || mark(made, index, 0));
};

async function fillOver(
  survey: Survey,
  maker: TraceMaker,
  description: Description,
  output: Destination,
  context: Context,
): Promise<void> {
  const { input } = survey;
  const traces = new VelocityTraces(survey);
  const read = (_: number, samples: Float32Array): number => (samples.set(traces.samples), traces.start);
  const resample = depthResampler({ sampleCount: input.axis.count, dz: input.requireInterval(), read }, maker.axis);
  const behind = new Float32Array(maker.axis.nz);
  const work: TraceFunction = (_, after, trace) => {
    const fullness = traces.read(trace.batch, trace.index);
    if (fullness === 'empty') return false;
    if (fullness === 'gapped') traces.bridgeGaps();
    resample(0, behind);
    if (!maker.fill(trace.place, after, behind)) after.set(behind);
    return true;
  };
  await mapTraces(input, output, { ...description, sameStart: true, header: withoutRange }, context, work);
  traces.conclude(`of ${input.name} will be dead in the output`, context);
}

export async function fillLayers(
  model: LayerModel,
  { backdrop, like }: GridSources,
  output: Destination,
  given: Given,
  context: Context,
  picture?: Picture,
): Promise<void> {
  if (backdrop && like)
    throw new UsageError('the grid is given twice, by @{input} and by @{like}', {
      hint: 'A backdrop gives its own grid, so keep one.',
    });
  context.warnUnused(['startx', 'nx', 'dx', 'negativeDown'], 'on a table of layers');
  if (backdrop) checkBackdrop(backdrop);
  const template = backdrop ?? like;
  const grid = template ? new Survey(template) : new SurfaceCube(model);
  const { footprint } = grid;
  const lengthUnit = outputUnit(model, footprint, given, context);
  const columnsOf = (): LayerColumns => new LayerColumns(model, footprint, lengthUnit, context, Boolean(backdrop));
  const axis = chooseAxis({ backdrop, like, footprint, columnsOf }, given, context);
  const columns = columnsOf();
  const lines = grid instanceof SurfaceCube ? grid.lines : footprint.places.map(({ li }) => li);
  const drawn =
    picture && new (await import('./layer-picture')).LayerPicture(model, footprint.numbering, lines, axis, lengthUnit);
  const maker = new TraceMaker(columns, axis, given, drawn);
  const description: Description = {
    axis: { start: axis.startZ, step: axis.dz, count: axis.nz, domain: 'depth', unit: unitIn('depth', lengthUnit) },
    quantity: { kind: 'velocity', type: 'int' },
    lengthUnit,
  };

  if (grid instanceof SurfaceCube)
    await grid.write(output, description, context, (place, into, numbers) =>
      maker.fill(place, into, undefined, numbers),
    );
  else if (backdrop) await fillOver(grid, maker, description, output, context);
  else {
    const mapping = { ...description, sameStart: true, header: withoutRange, words: revived };
    await mapTraces(
      grid.input,
      output,
      mapping,
      context,
      (_, after, { place }) => !Number.isNaN(place.di) && maker.fill(place, after),
    );
  }

  columns.conclude('trace');
  const { report } = context;
  const { min, max, empty } = maker.range;
  if (!empty) report.ranges.velocity = { min: shortestFloat32(min), max: shortestFloat32(max) };
  report.counts.clippedSamples = maker.clipped;
  report.results.surfaceDomain = model.domain;
  if (drawn) await picture.save(drawn.page());
}
