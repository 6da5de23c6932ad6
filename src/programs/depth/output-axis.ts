// The output's samples: by default fine enough for every frequency, and enough of them for every trace.
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { MAX_SAMPLES } from '../../core/limits';
import { dropFloatNoise, Range } from '../../core/numbers';
import { TWO_WAY_MS } from '../../geophysics/velocity/layers';
import { TimeDepth, type LayerAxis } from '../../geophysics/velocity/time-depth';
import type { Course, DepthParameters } from './settings';

const ROUND_STEPS = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
/** Headers keep three decimals. */
const FINEST_STEP = 0.01;

function roundedDown(step: number): number {
  const power = 10 ** Math.floor(Math.log10(step) + 1e-6);
  const round = power * (ROUND_STEPS.findLast((each) => each * power <= step * (1 + 1e-6)) ?? 1);
  return Math.max(FINEST_STEP, Math.floor(dropFloatNoise(1000 * round)) / 1000);
}

/** Over all the velocities: where the input's span lands, and the velocities that it passes through. */
async function sweep({ field, datum, to }: Course, span: Range): Promise<{ ends: Range; speeds: Range }> {
  const relation = new TimeDepth(field.axis, datum);
  const [ends, speeds] = [new Range(), new Range()];
  await field.forEach((velocities) => {
    relation.load(velocities);
    const bottom = relation.convert(span.max, to);
    ends.add(relation.convert(span.min, to));
    ends.add(bottom);
    const last = relation.sampleAt(field.axis.domain === to ? bottom : span.max);
    for (let sample = 0; sample <= last; sample++) speeds.add(velocities[sample]);
  });
  speeds.add(datum.replacement ?? NaN);
  return { ends, speeds };
}

/** `span` takes in the samples of all the input's traces, which lie `inputStep` apart. */
export async function outputAxis(
  course: Course,
  span: Range,
  inputStep: number,
  given: DepthParameters,
  context: Context,
): Promise<LayerAxis> {
  const { to: domain, datum } = course;
  const settled =
    given.outputInterval !== undefined && given.length !== undefined && span.min >= 0 && datum.elevation === 0;
  const { ends, speeds } = settled ? { ends: new Range(), speeds: new Range() } : await sweep(course, span);
  if (!settled && ends.empty)
    throw new UsageError('@{velocity} holds no velocity: every trace is dead or all zero', { hint: 'Check the name.' });
  // One input sample spans dz = v dt / 2, so the slowest layer sets the step in depth, and the fastest that in time.
  const step =
    given.outputInterval ??
    roundedDown(domain === 'depth' ? (speeds.min * inputStep) / TWO_WAY_MS : (TWO_WAY_MS * inputStep) / speeds.max);
  const start = dropFloatNoise(step * Math.min(0, Math.floor(ends.min / step + 1e-6)));
  const count =
    given.length === undefined
      ? Math.ceil((ends.max - start) / step - 1e-6) + 1
      : Math.floor(dropFloatNoise(given.length / step));
  if (!(count >= 1 && count <= MAX_SAMPLES))
    throw new UsageError(
      `the output would have ${count} samples a trace at a step of ${step}, and may have from 1 to ${MAX_SAMPLES}`,
      {
        hint: 'Check @{outputInterval} and @{length}: they are in ms or depth units.',
      },
    );
  context.resolve({ outputInterval: step, length: dropFloatNoise(count * step) });
  if (given.outputInterval === undefined || given.length === undefined) {
    const unit = domain === 'time' ? ' ms' : course.lengthUnit ? ` ${course.lengthUnit}` : '';
    context.note(
      `the output runs from ${start} to ${dropFloatNoise(start + (count - 1) * step)}${unit} by ${step}; @{outputInterval} and @{length} overrule`,
    );
  }
  return { start: start + 0, step, count, domain };
}
