// What the input is, what the output is to be, and how it is sampled.
import { extname } from 'node:path';
import type { VomitParameters } from '../../../commands/vomit';
import type { Run } from '../../cli/run';
import type { Codec } from '../../core/codec';
import { UsageError, UspError } from '../../core/errors';
import { MAX_SAMPLES } from '../../core/limits';
import { dropFloatNoise } from '../../core/numbers';
import type { PickFacts, PickParser } from '../../core/picks';
import { didYouMean } from '../../core/text';
import { pickParsers } from '../../formats/picks/read';
import { Conversion, TYPE_NAMES } from '../../geophysics/velocity/conversion';
import type { Sampling, VelocityKind } from '../../geophysics/velocity/layers';

// -fi and -fo name a pick format or a trace format alike.

export interface PickFormat {
  /** As it was asked for, which may be an alias. */
  name: string;
  parser: PickParser;
  codec?: undefined;
}

export type VelocityFormat = PickFormat | { codec: Codec; parser?: undefined };

const namesOf = ({ name, aliases = [] }: PickParser): string[] => [name, ...aliases];

function formatNamed(typed: string, flag: string, { registry }: Run): VelocityFormat {
  const name = typed.toLowerCase().replace('seg-y', 'segy');
  const [codecs, parsers] = [registry.all('codec'), pickParsers(registry)];
  const codec = codecs.find((each) => each.name === name || each.extensions.includes(`.${name}`));
  if (codec) return { codec };
  const parser = parsers.find((each) => namesOf(each).some((known) => known.toLowerCase() === name));
  if (parser) return { name, parser };
  const names = [...parsers.flatMap(namesOf), ...registry.names('codec')];
  throw new UsageError(`${flag} names no known format: "${typed}"`, {
    hint: didYouMean(name, names) ?? `Choose from ${names.join(', ')}.`,
  });
}

/** The legacy flag and the one that all commands share say the same thing, so they must agree. */
function namedBy(flags: Readonly<Record<string, string | undefined>>, run: Run): VelocityFormat | undefined {
  const [first, second] = Object.entries(flags).flatMap(([flag, typed]) =>
    typed === undefined ? [] : [formatNamed(typed, flag, run)],
  );
  if (second && (first.codec ?? first.parser) !== (second.codec ?? second.parser))
    throw new UsageError(`${Object.keys(flags).join(' and ')} name different formats`, { hint: 'Keep one.' });
  return first;
}

export function inputFormat(given: VomitParameters, run: Run): VelocityFormat | undefined {
  return namedBy({ '-fi': given.from, '--input-format': given.inputFormat }, run);
}

function byExtension(path: string | undefined, run: Run): VelocityFormat | undefined {
  const extension = extname(path ?? '').toLowerCase();
  const parser = pickParsers(run.registry).find(({ extensions }) => extensions?.includes(extension));
  if (parser) return { name: extension.slice(1), parser };
  const codec = run.outputCodec(path);
  return codec.extensions.includes(extension) ? { codec } : undefined;
}

export function outputFormat(given: VomitParameters, otherwise: VelocityFormat, run: Run): VelocityFormat {
  const format =
    namedBy({ '-fo': given.to, '--format': given.format }, run) ?? byExtension(given.output, run) ?? otherwise;
  if (format.codec || format.parser.createWriter) return format;
  throw new UsageError(`the ${format.parser.name} format can be read but not written`, {
    hint: 'Choose the output format with -fo.',
  });
}

// What the input is, what the output is to be, and how it is sampled.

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
