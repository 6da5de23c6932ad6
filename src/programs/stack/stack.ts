// Sums each CDP or 3D bin. The traces' headers are sorted, and each bin's traces are then read where they lie.
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { noPlace, type Place } from '../../core/grid';
import { plural, Range, round } from '../../core/numbers';
import type { ParameterTable, Values } from '../../core/parameters';
import { THREADS_PARAMETER } from '../../core/task';
import { inDegrees } from '../../geophysics/horizons/placing';
import { binsOf } from '../../services/bins';
import {
  CONDITIONING_PARAMETERS,
  conditioningOf,
  MOVEOUT_PARAMETERS,
  MoveoutCheck,
  mutesOf,
  prepareMoveout,
  requireTime,
} from '../../services/moveout';
import { unappliedStatic } from '../../services/statics';
import { Survey } from '../../services/survey';
import { TraceOrder, type Ordering } from '../../services/trace-order';
import { VELOCITY_PARAMETERS, type Velocities } from '../../services/velocities';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';
import { Cells, TRACE } from './cells';
import { partsOf, Section } from './section';
import type { Stacking } from './stack.task';
import { sumCells, type VelocitiesAt } from './sum-cells';

export const STACK_PARAMETERS = {
  ...VELOCITY_PARAMETERS,
  ...MOVEOUT_PARAMETERS,
  ...CONDITIONING_PARAMETERS,
  ...THREADS_PARAMETER,
} as const satisfies ParameterTable;

type StackParameters = Partial<Values<typeof STACK_PARAMETERS>>;

/** What the pass over the headers finds besides the order. */
class Census implements Ordering {
  readonly width: number = TRACE.width;
  readonly keys: number = 2;
  readonly starts: Range = new Range();
  readonly check: MoveoutCheck;
  readonly fill: Ordering['fill'];

  constructor(survey: Survey, statics: boolean) {
    const { input } = survey;
    const bins = binsOf(survey);
    const staticOf = unappliedStatic(input);
    const place = noPlace();
    this.check = new MoveoutCheck(input);
    this.fill = (batch, index, row) => {
      if (!bins.takesPart(batch, index)) return false;
      survey.placeOf(batch, index, place);
      if (!Number.isInteger(place.li) || !Number.isInteger(place.di))
        throw new UspError(`the CDP or line number of trace ${batch.first + index + 1} is not a whole number`, {
          where: input.name,
          hint: 'Say where those numbers are with @{map}.',
        });
      row[TRACE.li] = place.li;
      row[TRACE.di] = place.di;
      row[TRACE.x] = place.x;
      row[TRACE.y] = place.y;
      row[TRACE.start] = input.startOf(batch, index);
      row[TRACE.offset] = survey.offset(batch, index);
      row[TRACE.static] = statics ? staticOf(batch, index) : 0;
      this.starts.add(row[TRACE.start]);
      this.check.add(batch, index, row[TRACE.offset], row[TRACE.static]);
      return true;
    };
  }
}

/** Without moveout. The stack's axis takes in every trace's own delay. */
function plainStacking(input: TraceReader, starts: Range, given: StackParameters): Stacking {
  const needsStep = starts.max > starts.min || given.mute !== undefined || given.statics;
  const step = needsStep ? input.requireInterval() : (input.axis.step ?? 1);
  const axis = { start: starts.min, step, count: input.axis.count };
  const corrected = { ...axis, count: axis.count + Math.ceil((starts.max - starts.min) / step - 1e-6) };
  const conditioning = conditioningOf(given, input);
  return { axis, corrected, velocity: corrected, mutes: mutesOf(given, step), conditioning, moves: false };
}

function checkParameters(input: TraceReader, moves: boolean, given: StackParameters, context: Context): void {
  if (!moves) context.warnUnused(['stretchMute', ...Object.keys(VELOCITY_PARAMETERS)], 'without @{velocity}');
  if (moves || given.statics) requireTime(input);
  mutesOf(given, 1);
  conditioningOf(given, input);
}

export async function stackTraces(
  input: TraceReader,
  velocities: Velocities | undefined,
  destination: Destination,
  given: StackParameters,
  context: Context,
): Promise<void> {
  checkParameters(input, velocities !== undefined, given, context);
  const survey = new Survey(input, { storedAngles: true });
  const census = new Census(survey, given.statics ?? false);
  const parts = partsOf(input, destination.settings(input).codec.wholeCoordinates);
  const { coordinateUnit: unit = 'length' } = input;
  const onGround = (place: Place): Place =>
    unit === 'length' ? place : { ...place, x: inDegrees(place.x, unit), y: inDegrees(place.y, unit) };

  await TraceOrder.of(input, census, context, async (order) => {
    if (order.count === 0)
      throw new UspError('all its traces are dead', { where: input.name, hint: 'Check the name.' });
    const plain = plainStacking(input, census.starts, given);
    const { start, step, count } = plain.corrected;
    const span = { min: start, max: start + (count - 1) * step };
    const moveout = velocities && (await prepareMoveout(new Survey(input), velocities, given, context, span));
    const stacking = moveout ? { ...plain, velocity: moveout.setup.velocity, moves: true } : plain;
    const velocitiesAt: VelocitiesAt = (cell, into) => moveout?.field.at(onGround(cell), into) !== 'none';
    census.check.conclude({ moveout: stacking.moves, statics: given.statics }, context);

    const cells = new Cells(order, survey, (coordinate) => round(parts * coordinate) / parts);
    try {
      const section = await Section.open(survey, cells, stacking, destination, context);
      const share = cells.between(section.first, section.end);
      const { threads } = given;
      const counts = await sumCells({ input, order, stacking, velocitiesAt, threads }, share, section, context);
      await section.writer.close();
      Object.assign(context.report.counts, counts, { traces: section.writer.count, greatestFold: cells.greatestFold });
    } finally {
      cells.close();
    }
    velocities?.finish();
    moveout?.field.conclude(cells.isCube ? 'bin' : 'CDP');
    const unused = (input.traceCount ?? 0) - order.count;
    context.report.counts.leftOut = unused;
    if (unused > 0) context.note(`${plural(unused, 'dead or auxiliary trace')} kept out of the stack`);
  });
}
