// What the input is, what the output is to be, and how it is sampled.
import type { Domain, SampleAxis } from '../../core/axis';
import type { Codec } from '../../core/codec';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { MAX_SAMPLES } from '../../core/limits';
import { dropFloatNoise } from '../../core/numbers';
import type { ParameterTable, Values } from '../../core/parameters';
import type { PickParser } from '../../core/picks';
import { nearOrAll } from '../../core/text';
import { PICK_PARAMETERS, pickParsers } from '../../formats/picks/read';
import { CONVERSION_PARAMETERS, type ChosenConversion } from '../../geophysics/velocity/choice';
import type { Conversion } from '../../geophysics/velocity/conversion';
import type { Sampling } from '../../geophysics/velocity/layers';
import type { Destination, TraceParameters } from '../../streams/trace-context';

export const VOMIT_PARAMETERS = {
  from: { type: 'text' },
  to: { type: 'text' },
  ...CONVERSION_PARAMETERS,
  lengthUnit: { type: 'text', choices: ['m', 'ft'] },
  outputInterval: { type: 'number', min: 0.001, max: 2e6 },
  outputSamples: { type: 'integer', min: 1, max: MAX_SAMPLES },
  ...PICK_PARAMETERS,
} as const satisfies ParameterTable;

export type VomitParameters = Values<typeof VOMIT_PARAMETERS> & TraceParameters;

/** In memory, `usual` takes the place of the input's own format. */
export type VelocityDestination = Destination & { usual?: { codec: Codec; parser: PickParser } };

export interface PickFormat {
  /** As it was asked for, which may be an alias. */
  name: string;
  parser: PickParser;
  codec?: undefined;
}

export type VelocityFormat = PickFormat | { codec: Codec; parser?: undefined };

const namesOf = ({ name, aliases = [] }: PickParser): string[] => [name, ...aliases];

function formatNamed(typed: string, flag: string, { registry }: Context): VelocityFormat {
  const name = typed.toLowerCase().replace('seg-y', 'segy');
  const parsers = pickParsers(registry);
  const codec = registry.findCodec(typed);
  if (codec) return { codec };
  const parser = parsers.find((each) => namesOf(each).some((known) => known.toLowerCase() === name));
  if (parser) return { name, parser };
  const names = [...parsers.flatMap(namesOf), ...registry.names('codec')];
  throw new UsageError(`${flag} names no known format: "${typed}"`, { hint: nearOrAll(name, names) });
}

/** The legacy flag and the one that all commands share say the same thing, so they must agree. */
function namedBy(flags: Readonly<Record<string, string | undefined>>, context: Context): VelocityFormat | undefined {
  const [first, second] = Object.entries(flags).flatMap(([flag, typed]) =>
    typed === undefined ? [] : [formatNamed(typed, flag, context)],
  );
  if (second && (first.codec ?? first.parser) !== (second.codec ?? second.parser))
    throw new UsageError(`${Object.keys(flags).join(' and ')} name different formats`, { hint: 'Keep one.' });
  return first;
}

export function inputFormat(given: VomitParameters, context: Context): VelocityFormat | undefined {
  return namedBy({ '@{from}': given.from, '@{inputFormat}': given.inputFormat }, context);
}

function byExtension(destination: VelocityDestination, context: Context): VelocityFormat | undefined {
  const { extension } = destination;
  const parser = pickParsers(context.registry).find(({ extensions }) => extensions?.includes(extension));
  if (parser) return { name: extension.slice(1), parser };
  // Text may go under any name, such as picks.txt, which would be refused for traces.
  if (!context.registry.all('codec').some(({ extensions }) => extensions.includes(extension))) return undefined;
  return { codec: destination.settings().codec };
}

/** The output's format, if a flag or its name chooses one. */
export function chosenFormat(
  destination: VelocityDestination,
  given: VomitParameters,
  context: Context,
): VelocityFormat | undefined {
  return namedBy({ '@{to}': given.to, '@{format}': given.format }, context) ?? byExtension(destination, context);
}

export function outputFormat(
  destination: VelocityDestination,
  given: VomitParameters,
  otherwise: VelocityFormat,
  context: Context,
): VelocityFormat {
  const format = chosenFormat(destination, given, context) ?? otherwise;
  if (format.codec || format.parser.createWriter) return format;
  throw new UsageError(`the ${format.parser.name} format can be read but not written`, {
    hint: 'Choose the output format with @{to}.',
  });
}

export interface OutputSampling extends Sampling {
  sampleCount: number;
}

export interface ConversionPlan extends ChosenConversion {
  destination: VelocityDestination;
}

export const sampledAxis = ({ sampleCount, start, interval }: OutputSampling): SampleAxis => ({
  count: sampleCount,
  start,
  step: interval,
});

/** A trace that stays in its domain keeps its own start. */
export function samplingOf(axis: Sampling, ownStart: number | undefined, { from, to }: Conversion): Sampling {
  const keeps = ownStart !== undefined && ownStart !== axis.start && from.domain === to.domain;
  return keeps ? { start: ownStart, interval: axis.interval } : axis;
}

export function missingInterval(why: string, { to }: Conversion): UsageError {
  return new UsageError(`${why} needs @{outputInterval}`, {
    hint: `@{outputInterval} is the output's sample interval, such as ${to.domain === 'time' ? '@{outputInterval=4} for 4 ms' : '@{outputInterval=10} for 10 m or ft'}.`,
  });
}

/** A step below this, in ms or in m, was probably given in seconds or km, as other programs take it. */
export const FINEST_STEP = 0.1;
const DOUBTFUL_SAMPLES = 10_000;
const ABSURD_SAMPLES = 100_000;

function checkStep(span: number, sampleCount: number, domain: Domain, given: VomitParameters, context: Context): void {
  const { outputInterval: interval = Infinity, outputSamples } = given;
  if (interval >= FINEST_STEP) return;
  const unit = domain === 'time' ? 'in ms, not seconds' : 'in m or ft, not km';
  const meant = `@{outputInterval=${dropFloatNoise(1000 * interval)}}`;
  const what = `@{outputInterval} is ${unit}: ${sampleCount} samples at ${interval} span ${dropFloatNoise((sampleCount - 1) * interval)}`;
  if (outputSamples === undefined && sampleCount > ABSURD_SAMPLES)
    throw new UsageError(what, { hint: `Give ${meant}; or, if so many are meant, give @{outputSamples} too.` });
  const short = 50 * sampleCount * interval < span;
  if (short || (outputSamples === undefined && sampleCount > DOUBTFUL_SAMPLES))
    context.warn(`${what}; is ${meant} meant?`);
}

/** -nsamp samples, else the fewest that reach `end`. */
export function samplingTo(
  end: number,
  { start, interval, domain }: Sampling & { domain: Domain },
  given: VomitParameters,
  context: Context,
): OutputSampling {
  const sampleCount = given.outputSamples ?? Math.max(0, Math.ceil(dropFloatNoise((end - start) / interval))) + 1;
  checkStep(end - start, sampleCount, domain, given, context);
  if (sampleCount > MAX_SAMPLES) {
    throw new UsageError(`reaching ${dropFloatNoise(end)} in steps of ${interval} takes ${sampleCount} samples`, {
      hint: `A trace holds at most ${MAX_SAMPLES}. Raise @{outputInterval}, or give @{outputSamples}.`,
    });
  }
  context.resolve({ outputInterval: interval, outputSamples: sampleCount });
  return { start, interval, sampleCount };
}
