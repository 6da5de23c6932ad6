// Applies normal moveout to each trace, or removes it.
import type { Context } from '../../core/context';
import type { ParameterTable, Values } from '../../core/parameters';
import { THREADS_PARAMETER } from '../../core/task';
import { mapTraces, type MappedTrace } from '../../services/map-traces';
import { MOVEOUT_PARAMETERS, prepareMoveout, unappliedStatic } from '../../services/moveout';
import { Survey } from '../../services/survey';
import { VELOCITY_PARAMETERS, type Velocities } from '../../services/velocities';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';
import task, { BEFORE_VELOCITIES } from './moveout.task';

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
  const { setup, field } = await prepareMoveout(new Survey(input), velocities, given, context);
  const staticOf = unappliedStatic(input);
  const fill = (trace: MappedTrace, into: Float32Array): boolean => {
    into[0] = trace.offset;
    into[1] = given.statics ? staticOf(trace.batch, trace.index) : 0;
    return trace.live && field.at(trace.place, into.subarray(BEFORE_VELOCITIES)) !== 'none';
  };
  await mapTraces(input, destination, {}, context, {
    task,
    setup: { ...setup, inverse: given.inverse ?? false },
    threads: given.threads,
    side: { length: BEFORE_VELOCITIES + field.axis.count, fill },
  });
  velocities.finish();
  field.conclude('trace');
}
