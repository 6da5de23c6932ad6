// Resamples traces to another interval.
import { gentrpOptions, type GentrpParameters } from '../../../commands/gentrp';
import { flagOf } from '../../cli/options';
import type { LineHeader } from '../../core/codec';
import type { Messages } from '../../core/context';
import { UsageError } from '../../core/errors';
import type { InterpolationKernel, Resampling } from '../../core/kernel';
import { MAX_SAMPLES } from '../../core/limits';
import { dropFloatNoise, round } from '../../core/numbers';
import type { Registry } from '../../core/registry';
import { didYouMean } from '../../core/text';
import { numberWord } from '../../core/words';
import { resampledCount } from '../../kernels/resampling/resampler';
import type { TraceReader } from '../../streams/reader';

/** Each of these flags has its kernel's name. */
const FLAGS = ['spline', 'linear', 'sinc'] as const;

export function chooseKernel(given: GentrpParameters, registry: Registry): InterpolationKernel {
  const asked = new Map<string, string>(
    FLAGS.filter((key) => given[key]).map((key) => [key, flagOf(key, gentrpOptions[key])]),
  );
  if (given.kernel !== undefined) asked.set(given.kernel.toLowerCase(), `--kernel ${given.kernel}`);
  if (asked.size > 1)
    throw new UsageError(`${[...asked.values()].join(' and ')} ask for different interpolators`, { hint: 'Keep one.' });

  const [name = 'sinc'] = asked.keys();
  const kernels = registry.all('kernel').filter((kernel) => kernel.role === 'interpolation');
  const kernel = kernels.find((each) => each.name.toLowerCase() === name);
  if (kernel) return kernel;
  const names = kernels.map((each) => each.name);
  throw new UsageError(`there is no interpolation kernel named "${given.kernel}"`, {
    hint: didYouMean(name, names) ?? `Choose from ${names.join(', ')}.`,
  });
}

// The old and the new sampling, and the line header that describes the new.

const UNITS = 'intervals are in ms or depth units, not seconds or microseconds';
/** A step this small is more often a slip of units than meant. */
const SUSPECT_STEP = 1 / 200;

/** Old scripts write -i0 for "as in the header". */
export function inputIntervalOf(
  { inputInterval, interval }: GentrpParameters,
  input: TraceReader,
  messages: Messages,
): number {
  const stored = input.header.interval;
  if (!inputInterval) return input.requireInterval();
  if (interval !== undefined && interval !== inputInterval)
    throw new UsageError(`-i is ${inputInterval}, but --interval is ${interval}`, { hint: 'Keep one.' });
  if (stored > 0 && stored !== inputInterval)
    messages.warn(`${input.name} gives a sample interval of ${stored}, but -i${inputInterval} overrules it`);
  return inputInterval;
}

export function resamplingOf(inputCount: number, from: number, to: number, messages: Messages): Resampling {
  const step = to / from;
  const outputCount = resampledCount(inputCount, step);
  const refuse = (why: string): UsageError => new UsageError(`-s${to} ${why}`, { hint: `Check -i and -s: ${UNITS}.` });
  if (outputCount > MAX_SAMPLES)
    throw refuse(`would make ${outputCount} samples a trace, and the limit is ${MAX_SAMPLES}`);
  if (outputCount === 1 && step > 1)
    throw refuse(`is longer than the traces, which span ${dropFloatNoise((inputCount - 1) * from)}`);
  if (step <= SUSPECT_STEP) messages.warn(`-s${to} is ${round(1 / step)} times finer than ${from}; ${UNITS}`);
  return { inputCount, outputCount, step };
}

export function resampledHeader(header: LineHeader, interval: number, { outputCount, step }: Resampling): LineHeader {
  const words = { ...header.words };
  const depthStep = numberWord(words, 'Dz1000');
  // Some depth files have a nominal interval, and their true step only in Dz1000.
  const sameAsInterval = depthStep === round(dropFloatNoise(header.interval * 1000));
  if (depthStep !== 0) words.Dz1000 = round(dropFloatNoise(sameAsInterval ? interval * 1000 : depthStep * step));
  return { ...header, words, interval, sampleCount: outputCount };
}
