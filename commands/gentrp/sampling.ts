// The old and the new sampling, and the line header that describes the new.
import type { LineHeader } from '../../src/codecs/codec';
import { numberWord } from '../../src/codecs/words';
import { UsageError } from '../../src/errors';
import type { Messages } from '../../src/host';
import type { TraceReader } from '../../src/io/reader';
import { resampledCount } from '../../src/kernels/interpolation/resampler';
import type { Resampling } from '../../src/kernels/kernel';
import { MAX_SAMPLES } from '../../src/limits';
import { round, dropFloatNoise } from '../../src/numbers';
import type { GentrpParameters } from './options';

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
