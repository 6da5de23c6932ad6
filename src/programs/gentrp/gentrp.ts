// Resamples traces to another interval.
import type { Domain } from '../../core/axis';
import type { LineHeader } from '../../core/codec';
import type { Context, Opener } from '../../core/context';
import { withDescription } from '../../core/description';
import { UsageError } from '../../core/errors';
import type { Messages } from '../../core/host';
import type { InterpolationKernel, Resampling } from '../../core/kernel';
import { MAX_SAMPLES } from '../../core/limits';
import { dropFloatNoise, round } from '../../core/numbers';
import type { Registry } from '../../core/registry';
import { factsOfTraces } from '../../geophysics/velocity/choice';
import { kindOf } from '../../geophysics/velocity/conversion';
import { INTERPOLATORS } from '../../kernels/resampling/interpolators';
import { resampledCount, resampler } from '../../kernels/resampling/resampler';
import { mapTraces } from '../../services/map-traces';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';
import task from './resampling.task';

export interface GentrpParameters {
  inputInterval?: number;
  outputInterval: number;
  spline?: boolean;
  linear?: boolean;
  sinc?: boolean;
  kernel?: string;
  noPrefilter?: boolean;
  threads?: number;
}

/** Each of these flags has its kernel's name. */
const FLAGS = ['spline', 'linear', 'sinc'] as const;

function chooseKernel(given: GentrpParameters, registry: Registry): InterpolationKernel | undefined {
  const asked = new Map<string, string>(FLAGS.filter((key) => given[key]).map((key) => [key, `@{${key}}`]));
  if (given.kernel !== undefined) asked.set(given.kernel.toLowerCase(), `@{kernel} ${given.kernel}`);
  if (asked.size > 1)
    throw new UsageError(`${[...asked.values()].join(' and ')} ask for different interpolators`, { hint: 'Keep one.' });

  return asked.size === 0 ? undefined : registry.kernel(['interpolation'], given.kernel ?? [...asked.keys()][0]);
}

// The old and the new sampling, and the line header that describes the new.

const UNITS = 'intervals are in ms or depth units, not seconds or microseconds';
/** A step this small is more often a slip of units than meant. */
const SUSPECT_STEP = 1 / 200;

/** Old scripts write -i0 for "as in the header". */
function inputIntervalOf({ inputInterval }: GentrpParameters, input: TraceReader, messages: Messages): number {
  const { interval } = input.parts.settings;
  const stored = input.axis.step ?? 0;
  const nominal = input.header.interval;
  if (!inputInterval && nominal > 0 && Math.abs(stored - nominal) >= 1) {
    messages.note(
      `${input.name} has a nominal interval of ${nominal} for its depth step of ${stored}, and @{outputInterval} is taken in the same terms; @{inputInterval=${stored}} makes it a depth`,
    );
    return nominal;
  }
  if (!inputInterval) return input.requireInterval();
  if (interval !== undefined && interval !== inputInterval)
    throw new UsageError(`@{inputInterval} is ${inputInterval}, but @{interval} is ${interval}`, { hint: 'Keep one.' });
  if (stored > 0 && ![stored, nominal].includes(inputInterval))
    messages.warn(
      `${input.name} gives a sample interval of ${stored}, but @{inputInterval=${inputInterval}} overrules it`,
    );
  return inputInterval;
}

function resamplingOf(inputCount: number, from: number, to: number, messages: Messages): Resampling {
  const step = to / from;
  const outputCount = resampledCount(inputCount, step);
  const refuse = (why: string): UsageError =>
    new UsageError(`@{outputInterval=${to}} ${why}`, {
      hint: `Check @{inputInterval} and @{outputInterval}: ${UNITS}.`,
    });
  if (outputCount > MAX_SAMPLES)
    throw refuse(`would make ${outputCount} samples a trace, and the limit is ${MAX_SAMPLES}`);
  if (outputCount === 1 && step > 1)
    throw refuse(`is longer than the traces, which span ${dropFloatNoise((inputCount - 1) * from)}`);
  if (step <= SUSPECT_STEP)
    messages.warn(`@{outputInterval=${to}} is ${round(1 / step)} times finer than ${from}; ${UNITS}`);
  return { inputCount, outputCount, step };
}

/** The domain in which the input is blocked, if it holds interval velocities and the flags allow it. */
function layersOf(
  input: TraceReader,
  kernel: InterpolationKernel,
  { step }: Resampling,
  given: GentrpParameters,
  messages: Messages,
): Domain | undefined {
  const { type, domain } = kindOf(factsOfTraces(input));
  if (input.quantity.kind !== 'velocity' || type !== 'int' || step === 1 || given.noPrefilter) return undefined;
  // Straight lines that are asked for by name are what an old script expects at a shorter step.
  if (step < 1 && (given.linear || given.kernel !== undefined)) return undefined;
  if (!kernel.unfiltered || !INTERPOLATORS.includes(kernel)) {
    if (step > 1)
      messages.warn(
        `${input.name} holds interval velocities, whose travel times the ${kernel.name} kernel does not keep; @{linear} blocks them`,
      );
    return undefined;
  }
  if (!input.axis.domain)
    messages.note(`${input.name} is taken as interval velocity in time; @{sampleDomain=depth} overrules`);
  return domain;
}

export async function resampleTraces(
  open: Opener<TraceReader>,
  destination: Destination,
  given: GentrpParameters,
  context: Context,
): Promise<void> {
  const asked = chooseKernel(given, context.registry);
  const input = await open();
  // A sinc rings beside a step, which would give a field velocities that it does not have.
  const isField = ['velocity', 'gamma'].includes(input.quantity.kind);
  const kernel = asked ?? context.registry.kernel(['interpolation'], isField ? 'linear' : 'sinc');
  const {
    axis,
    header: { interval: nominal },
  } = input;
  const inputInterval = inputIntervalOf(given, input, context);
  const resampling = resamplingOf(axis.count, inputInterval, given.outputInterval, context);
  const antiAlias = resampling.step > 1 && !given.noPrefilter && !kernel.unfiltered;
  context.resolve({ inputInterval, ...(!asked && { [kernel.name]: true }) });
  // A script that gives a depth file's nominal interval means both of its intervals in those terms.
  const scale = inputInterval === nominal && axis.step ? axis.step / nominal : 1;
  const step = dropFloatNoise(scale * given.outputInterval);
  const header = (before: LineHeader): LineHeader => ({
    ...withDescription(before, { axis: { ...axis, count: resampling.outputCount, step } }),
    interval: given.outputInterval,
  });
  const layersIn = layersOf(input, kernel, resampling, given, context);
  const setup = { kernel: INTERPOLATORS.indexOf(kernel), resampling, antiAlias, layersIn };
  if (setup.kernel < 0 && given.threads !== 1)
    context.warnUnused(['threads'], "with a plugin's kernel, which runs on one");
  const work = setup.kernel < 0 ? resampler(kernel, resampling, antiAlias) : { task, setup, threads: given.threads };
  await mapTraces(input, destination, { header }, context, work);
  context.report.results = { kernel: kernel.name, antiAlias };
}
