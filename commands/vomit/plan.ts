// What the input is, what the output is to be, and how it is sampled.
import type { PickFacts } from '../../src/cards/picks/picks';
import type { Run } from '../../src/command/run';
import { UsageError, UspError } from '../../src/errors';
import { MAX_SAMPLES } from '../../src/limits';
import { dropFloatNoise } from '../../src/numbers';
import { Conversion, TYPE_NAMES } from '../../src/velocity/conversion';
import type { Sampling, VelocityKind } from '../../src/velocity/layers';
import type { VomitParameters } from './options';

export interface OutputSampling extends Sampling {
  sampleCount: number;
}

export interface ConversionPlan {
  conversion: Conversion;
  /** Of the output. A type or domain that nobody has stated is left out. */
  facts: PickFacts;
}

export function planConversion(name: string, input: PickFacts, given: VomitParameters, run: Run): ConversionPlan {
  if (input.type && given.inputType && input.type !== given.inputType)
    run.warn(`${name} is marked as ${TYPE_NAMES[input.type]} velocity, but -vin ${given.inputType} wins`);
  if (input.domain && given.inputDomain && input.domain !== given.inputDomain)
    run.warn(`${name} is marked as ${input.domain}, but -sin ${given.inputDomain} wins`);
  const [type, domain] = [given.inputType ?? input.type, given.inputDomain ?? input.domain];
  const from: VelocityKind = { type: type ?? 'rms', domain: domain ?? 'time' };
  const to: VelocityKind = { type: given.outputType ?? from.type, domain: given.outputDomain ?? from.domain };
  const conversion = new Conversion(from, to);

  if (input.gamma && conversion.changes) {
    throw new UspError('it holds gammas, which are ratios and have no other type or domain', {
      where: name,
      hint: 'Leave out -vout and -sout.',
    });
  }
  if (input.gamma) run.note(`${name} is marked as gammas, and their values stay as they are`);
  else if ((given.outputType && !given.inputType) || (given.outputDomain && !(given.inputDomain && given.inputType)))
    run.note(`${name} is taken as ${TYPE_NAMES[from.type]} velocity in ${from.domain}; -vin and -sin overrule`);
  if (conversion.changes)
    run.resolve({ inputType: from.type, outputType: to.type, inputDomain: from.domain, outputDomain: to.domain });
  Object.assign(run.report.results, { from, to });

  const facts: PickFacts = {
    ...input,
    type: conversion.changes ? to.type : (given.outputType ?? type),
    domain: conversion.changes ? to.domain : (given.outputDomain ?? domain),
    lengthUnit: given.lengthUnit ?? input.lengthUnit,
  };
  return { conversion, facts };
}

export function missingInterval(why: string, { to }: Conversion): UsageError {
  return new UsageError(`${why} needs -osi`, {
    hint: `-osi is the output's sample interval, such as ${to.domain === 'time' ? '-osi4 for 4 ms' : '-osi10 for 10 m or ft'}.`,
  });
}

/** -nsamp samples, else the fewest that reach `end`. */
export function samplingTo(
  end: number,
  { start, interval }: Sampling,
  given: VomitParameters,
  run: Run,
): OutputSampling {
  const sampleCount = given.outputSamples ?? Math.max(0, Math.ceil(dropFloatNoise((end - start) / interval))) + 1;
  if (sampleCount > MAX_SAMPLES) {
    throw new UsageError(`reaching ${dropFloatNoise(end)} in steps of ${interval} takes ${sampleCount} samples`, {
      hint: `A trace holds at most ${MAX_SAMPLES}. Raise -osi, or give -nsamp.`,
    });
  }
  run.resolve({ outputInterval: interval, outputSamples: sampleCount });
  return { start, interval, sampleCount };
}

export const IMPOSSIBLE_HINT = 'Mend or smooth the velocities there, or check -vin and -sin.';
