// The output's samples: from the parameters, then the control traces or the template, then the picks.
import type { Domain, SampleAxis } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { MAX_SAMPLES } from '../../core/limits';
import { dropFloatNoise, plural } from '../../core/numbers';
import { MOST_SECONDS } from '../../formats/picks/read';
import type { Template } from './like';
import type { AxisChoices } from './parameters';

export type SteppedAxis = SampleAxis & { step: number };

/** What the controls say of the output's samples. */
export interface Reach {
  domain: Domain;
  /** Of the deepest function, in that domain. */
  end: number;
  /** The controls' own samples, where they are traces in that domain. */
  own?: SteppedAxis;
  /** The controls are in the other domain. */
  converted: boolean;
}

const USUAL_STEP: Readonly<Record<Domain, number>> = { time: 4, depth: 10 };
/** The usual step is halved until the picks span the first, and doubled until they span no more than the second. */
const FEWEST_SAMPLES = 50;
const MOST_SAMPLES = 30000;
/** Cross-validation writes no traces, so it needs no more samples than this. */
const TRIAL_SAMPLES = 4000;
/** Seismic records are sampled at these, in ms, and depth models hardly ever. */
const TIME_STEPS: readonly number[] = [0.25, 0.5, 1, 2, 4, 8, 16];

export const lastSample = ({ start, count, step }: SteppedAxis): number => dropFloatNoise(start + (count - 1) * step);

export function usualStep(domain: Domain, end: number): number {
  let step = USUAL_STEP[domain];
  while (end > 0 && end / step < FEWEST_SAMPLES && step > USUAL_STEP[domain] / 16) step /= 2;
  while (end / step > MOST_SAMPLES) step *= 2;
  return step;
}

function templateAxis(
  like: Template | undefined,
  { domain, converted }: Reach,
  context: Context,
): SteppedAxis | undefined {
  if (!like?.axis.step) return undefined;
  const { axis, reader } = like;
  const step = like.axis.step;
  const seemsTime = axis.domain === undefined && converted && domain === 'depth' && TIME_STEPS.includes(step);
  const other = seemsTime ? 'time' : axis.domain;
  if (reader.quantity.kind === 'map') return undefined;
  if (other === undefined || other === domain) return { ...axis, step };
  context.note(
    `${reader.name} ${seemsTime ? 'seems to be' : 'is'} in ${other}, so its sampling does not suit a cube in ${domain}`,
  );
  return undefined;
}

/** Times in seconds would give a few milliseconds of water, or a million samples. */
function checkMilliseconds({ length, outputInterval: interval }: AxisChoices, end: number, context: Context): void {
  if (end <= 2 * MOST_SECONDS) return;
  const short = length !== undefined && length <= MOST_SECONDS;
  const inMs = (key: string, value?: number): string[] =>
    value === undefined ? [] : [`@{${key}=${dropFloatNoise(1000 * value)}}`];
  const fine = interval !== undefined && interval < 0.1;
  const remedy = [
    ...inMs('length', short ? length : undefined),
    ...inMs('outputInterval', fine ? interval : undefined),
  ];
  const what = `@{length} and @{outputInterval} are in ms, but seem to be given in seconds: the picks reach ${end} ms`;
  if (fine && (short || (length ?? end) / interval > MOST_SAMPLES))
    throw new UsageError(what, { hint: `Give ${remedy.join(' ')}.` });
  if (short && !Number.isInteger(length)) context.warn(`${what}; give ${remedy.join(' ')}`);
}

export function chooseAxis(
  reach: Reach,
  like: Template | undefined,
  given: AxisChoices,
  context: Context,
): SteppedAxis {
  const { domain, end, own } = reach;
  let { length, outputInterval: step } = given;
  if (domain === 'time') checkMilliseconds(given, end, context);
  const stated = length !== undefined && step !== undefined;
  const model = stated ? undefined : (own ?? templateAxis(like, reach, context));
  const unit = domain === 'time' ? ' ms' : '';
  if (model && length === undefined && step === undefined) {
    const span = `from ${model.start} to ${lastSample(model)}${unit}`;
    if (!own) context.note(`took ${plural(model.count, 'sample')}, ${span}, from ${like?.reader.name}`);
    return { count: model.count, start: model.start, step: model.step };
  }
  if (given.crossValidate && !model && !reach.converted) {
    step ??= USUAL_STEP.time * Math.ceil(Math.max(1, length ?? end) / USUAL_STEP.time / TRIAL_SAMPLES);
    length ??= Math.max(0, end) + 2 * step;
  }
  step ??= model?.step ?? usualStep(domain, length ?? end);
  const last = Math.max(0, model ? lastSample(model) : end);
  length ??= dropFloatNoise((Math.ceil(dropFloatNoise(last / step)) + 1) * step);
  const count = Math.floor(dropFloatNoise(length / step));
  if (count < 1 || count > MAX_SAMPLES)
    throw new UsageError(`@{length} ${length} and @{outputInterval} ${step} give ${count} samples`, {
      hint: `A trace holds from 1 to ${MAX_SAMPLES}. Give both in ms, or both in depth units.`,
    });
  const axis = { count, start: 0, step };
  if (stated || given.crossValidate) return axis;
  context.resolve({ length, outputInterval: step });
  const taken = [
    given.length === undefined && `@{length=${length}}`,
    given.outputInterval === undefined && `@{outputInterval=${step}}`,
  ];
  const source = model && !own ? like?.reader.name : own ? 'the controls' : 'the picks';
  context.note(
    `took ${taken.filter(Boolean).join(' ')} from ${source}, for samples from 0 to ${lastSample(axis)}${unit}`,
  );
  return axis;
}
