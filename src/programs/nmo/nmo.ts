// Applies normal moveout to each trace, or removes it.
import type { Context } from '../../core/context';
import { Range } from '../../core/numbers';
import type { ParameterTable, Values } from '../../core/parameters';
import { THREADS_PARAMETER } from '../../core/task';
import { mapTraces, type MappedTrace } from '../../services/map-traces';
import { MOVEOUT_PARAMETERS, MoveoutCheck, prepareMoveout } from '../../services/moveout';
import { appliedStatic, staticMarks, unappliedStatic } from '../../services/statics';
import { Survey } from '../../services/survey';
import { VELOCITY_PARAMETERS, type Velocities } from '../../services/velocities';
import type { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';
import task, { SIDE } from './moveout.task';

export const NMO_PARAMETERS = {
  ...VELOCITY_PARAMETERS,
  ...MOVEOUT_PARAMETERS,
  inverse: { type: 'flag' },
  ...THREADS_PARAMETER,
} as const satisfies ParameterTable;

export async function applyMoveout(
  input: TraceReader,
  velocities: Velocities,
  destination: Destination,
  given: Partial<Values<typeof NMO_PARAMETERS>>,
  context: Context,
): Promise<void> {
  const { inverse = false, statics = false, threads } = given;
  const survey = new Survey(input);
  const isSeismic = survey.seismicTest();
  const staticOf = inverse ? appliedStatic(input) : unappliedStatic(input);
  const check = new MoveoutCheck(input);
  const { setup, field: opening } = await prepareMoveout(survey, velocities, given, context);
  let field = opening;
  let all = new Float32Array(field.axis.count);
  const { count, step } = setup.axis;
  const firstSampleOf = (start: number): number => Math.round((start - field.axis.start) / step);

  // A pipe's later traces may have delays that its first ones did not.
  const widen = async (batch: Batch): Promise<void> => {
    const starts = new Range();
    for (let i = 0; i < batch.count; i++) if (isSeismic(batch, i)) starts.add(input.startOf(batch, i));
    if (starts.empty || (firstSampleOf(starts.min) >= 0 && firstSampleOf(starts.max) + count <= all.length)) return;
    const min = Math.min(starts.min, field.axis.start);
    const max = Math.max(starts.max + (count - 1) * step, field.axis.start + (all.length - 1) * step);
    field.conclude('trace');
    ({ field } = await prepareMoveout(survey, velocities, given, context, { min, max }));
    all = new Float32Array(field.axis.count);
  };
  const fill = (trace: MappedTrace, into: Float32Array): boolean => {
    const { batch, index } = trace;
    into[SIDE.offset] = NaN;
    if (!isSeismic(batch, index)) return trace.live;
    into[SIDE.offset] = trace.offset;
    into[SIDE.static] = statics ? staticOf(batch, index) : 0;
    check.add(batch, index, into[SIDE.offset], into[SIDE.static]);
    if (field.at(trace.place, all) === 'none') return false;
    const first = firstSampleOf(trace.start);
    into.set(all.subarray(first, first + count), SIDE.velocities);
    return true;
  };

  const words = statics ? staticMarks(input, !inverse, isSeismic) : undefined;
  await mapTraces(input, destination, { words }, context, {
    task,
    setup: { ...setup, velocity: setup.axis, inverse },
    threads,
    side: { length: SIDE.velocities + count, prepare: widen, fill },
  });
  velocities.finish();
  field.conclude('trace');
  check.conclude({ moveout: true, statics, inverse }, context);
}
