// Calibrates a velocity cube or line to wells.
import { METRES } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import type { Footprint } from '../../core/grid';
import { plural, rangeOf } from '../../core/numbers';
import type { ParameterTable, Values } from '../../core/parameters';
import type { NamedSurface } from '../../core/surface';
import { THREADS_PARAMETER } from '../../core/task';
import type { WellTable } from '../../formats/wells/well-table';
import { TWO_WAY_MS } from '../../geophysics/velocity/layers';
import { Column, type ColumnFrame } from '../../geophysics/wells/column';
import { StandardError } from '../../geophysics/wells/uncertainty';
import { Horizon } from '../../services/horizon';
import { mapTraces } from '../../services/map-traces';
import { tieWells, type Tie } from '../../services/misties';
import { Survey } from '../../services/survey';
import { Velocities, VELOCITY_PARAMETERS, type VelocityField } from '../../services/velocities';
import {
  footprintOfWells,
  pointsOfTop,
  readWells,
  WELL_PARAMETERS,
  type WellFiles,
  type WellPoint,
} from '../../services/wells';
import type { TraceReader } from '../../streams/reader';
import { SURFACE_MEANING_PARAMETERS } from '../../streams/surface-meaning';
import type { Destination } from '../../streams/trace-context';
import { CubeAtWells } from './cube-at-wells';
import task, { type TieSetup } from './tie.task';

const { velocityType, velocityDomain, velocityUnit, dix, clip } = VELOCITY_PARAMETERS;

export const TIE_PARAMETERS = {
  ...WELL_PARAMETERS,
  oneWay: { type: 'flag' },
  exact: { type: 'flag' },
  datum: { type: 'number', min: -1e5, max: 1e5 },
  ...{ velocityType, velocityDomain, velocityUnit, dix, clip },
  ...SURFACE_MEANING_PARAMETERS,
  ...THREADS_PARAMETER,
} as const satisfies ParameterTable;

export type TieParameters = Partial<Values<typeof TIE_PARAMETERS>>;

export interface TieInputs {
  cube: TraceReader;
  wells: WellFiles;
  /** In time, each with the name of its top. */
  horizons: readonly (NamedSurface & { top: string })[];
}

function refuseTimeless({ name, rows, columns }: WellTable, hasHorizons: boolean): void {
  if (rows.some(({ time }) => !Number.isNaN(time)) || (columns.top && hasHorizons)) return;
  throw new UsageError('it has no times', {
    where: name,
    hint: columns.top
      ? `Give the time horizon of each top, as in @{horizon="${rows[0].top}=FILE"}.`
      : "If it is a well's path, give it with @{wellPath}, beside that well's checkshot. @{wellColumns} names other columns.",
  });
}

function takeTimes(
  points: readonly WellPoint[],
  { top, ...named }: TieInputs['horizons'][number],
  atWells: CubeAtWells,
  footprint: Footprint,
  context: Context,
): void {
  const horizon = new Horizon(named, footprint, { domain: 'time', unit: 'ms' }, context);
  const timeless = pointsOfTop(points, top, 'horizon').filter(({ time }) => Number.isNaN(time));
  for (const point of timeless) point.time = horizon.at({ ...atWells.placeOf(point), x: point.x, y: point.y });
  const { covered } = horizon.counts;
  if (covered > 0) context.note(`${named.name} gives the time of "${top}" at ${plural(covered, 'point')}`);
  else if (timeless.length > 0)
    context.warn(`${named.name} has no value at any top "${top}" that lacks a time; check it. ${horizon.extents}`);
  else context.warn(`${named.name} is not used, as every top "${top}" has its own time; leave it out`);
}

function frameOf(
  cube: TraceReader,
  velocities: Velocities,
  { datum = 0, velocityUnit }: TieParameters,
  context: Context,
): ColumnFrame {
  const { start, step, count, domain } = velocities.axis(Infinity);
  const unit = velocities.unitBeside(cube.lengthUnit);
  if (!unit) context.note(`${cube.name} is taken to be in m/s; @{velocityUnit} overrules`);
  if (velocityUnit && cube.lengthUnit && velocityUnit !== cube.lengthUnit)
    context.warn(`${cube.name} is marked as ${cube.lengthUnit}, but @{velocityUnit} ${velocityUnit} wins`);
  if (domain === 'depth' && Math.min(0, start) + datum > 0)
    throw new UsageError(`@{datum} lies ${Math.min(0, start) + datum} above the top of ${cube.name}`, {
      hint: 'A model in depth must reach up to time 0.',
    });
  return { axis: { start, step, count, domain }, lengthUnit: unit ?? 'm', elevation: datum };
}

/** A cube with the correction that ties it. Nothing is written until it is asked for. */
export class TiedCube {
  #ownField?: Promise<VelocityField>;

  private constructor(
    readonly tie: Tie,
    private readonly survey: Survey,
    private readonly velocities: Velocities,
    private readonly frame: ColumnFrame,
    private readonly context: Context,
  ) {}

  static async fit({ cube, wells, horizons }: TieInputs, given: TieParameters, context: Context): Promise<TiedCube> {
    if (horizons.length === 0) context.warnUnused(Object.keys(SURFACE_MEANING_PARAMETERS), 'without a @{horizon}');
    const velocities = await Velocities.open(cube, given, context);
    const survey = new Survey(cube);
    if (survey.groundUnit === 'degrees')
      throw new UspError('its coordinates are in degrees, which are no measure of distance', {
        where: cube.name,
        hint: 'Give a cube with eastings and northings.',
      });
    const frame = frameOf(cube, velocities, given, context);
    const { axis, lengthUnit } = frame;
    const points = readWells(wells, given, lengthUnit, context, (table) => refuseTimeless(table, horizons.length > 0));
    const field = await velocities.field(footprintOfWells(points), { type: 'int', axis, lengthUnit });
    const places = velocities.places();
    const isLine = places.every(({ li }) => li === places[0].li) || places.every(({ di }) => di === places[0].di);
    const atWells = new CubeAtWells(field, frame, points, isLine);
    for (const horizon of horizons) takeTimes(points, horizon, atWells, survey.footprint, context);
    const tie = await tieWells(atWells.model(cube.name, points, given.exact === true), context);
    Object.assign(context.report.results, { lengthUnit, velocity: velocities.kind });
    return new TiedCube(tie, survey, velocities, frame, context);
  }

  /** In the input's type and domain, with its headers. */
  async write(destination: Destination, threads?: number): Promise<void> {
    const { survey, velocities, frame, context } = this;
    const { axis, lengthUnit } = frame;
    const { type } = velocities.kind;
    const field = await this.#field();
    const { x = 0, y = 0 } = survey.footprint.places.find((place) => !Number.isNaN(place.x)) ?? {};
    const setup: TieSetup = { frame, type, parts: this.tie.fit.parts, origin: [x, y] };
    const mapping = { axis, quantity: { kind: 'velocity', type }, lengthUnit, sameStart: true } as const;
    const held = await mapTraces(survey.input, destination, mapping, context, {
      task,
      setup,
      threads,
      side: {
        length: axis.count + 2,
        fill({ live, place }, into) {
          into[axis.count] = place.x - x;
          into[axis.count + 1] = place.y - y;
          return live && field.at(place, into.subarray(0, axis.count)) !== 'none';
        },
      },
    });
    velocities.finish();
    context.report.counts.tracesHeld = held;
    if (held > 0) context.note(`in ${plural(held, 'trace')}, an interval velocity is held at a plausible bound`);
  }

  /** The standard error of depth at each sample. */
  async writeUncertainty(destination: Destination): Promise<void> {
    const { survey, frame, context } = this;
    const { axis, lengthUnit } = frame;
    const metres = METRES[lengthUnit];
    const field = await this.#field();
    const spans = (['x', 'y'] as const).map((key) => rangeOf(survey.footprint.places.map((place) => place[key])));
    const errors = new StandardError(
      this.tie.fit,
      metres * Math.hypot(...spans.map(({ min, max }) => Math.max(0, max - min))),
    );
    const column = new Column(frame);
    const layers = new Float32Array(axis.count);
    const mapping = { axis, quantity: { kind: 'amplitude' }, lengthUnit, sameStart: true } as const;
    await mapTraces(survey.input, destination, mapping, context, (_, after, { live, place }) => {
      if (!live || field.at(place, layers) === 'none') return false;
      column.load(layers);
      errors.column(metres * place.x || 0, metres * place.y || 0, column.levels, after);
      for (let sample = 0; sample < after.length; sample++)
        after[sample] *= axis.domain === 'time' ? 1 / metres : layers[sample] / TWO_WAY_MS;
      return true;
    });
  }

  #field(): Promise<VelocityField> {
    const { axis, lengthUnit } = this.frame;
    return (this.#ownField ??= this.velocities.field(this.survey.footprint, { type: 'int', axis, lengthUnit }));
  }
}
