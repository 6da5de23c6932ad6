// Decides what velocities are converted from and to, for every program that converts them.
import { DOMAINS, VELOCITY_TYPES, type Description, type VelocityKind } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import { parseNumber } from '../../core/numbers';
import type { ParameterTable, Values } from '../../core/parameters';
import type { PickFacts } from '../../core/picks';
import { Conversion, kindOf, TYPE_NAMES, type Repairs } from './conversion';

export const CONVERSION_PARAMETERS = {
  inputType: { type: 'text', choices: VELOCITY_TYPES },
  outputType: { type: 'text', choices: VELOCITY_TYPES },
  inputDomain: { type: 'text', choices: DOMAINS },
  outputDomain: { type: 'text', choices: DOMAINS },
  dix: { type: 'text', choices: ['plain', 'smooth'] },
  clip: { type: 'text' },
} as const satisfies ParameterTable;

export interface ChosenConversion {
  conversion: Conversion;
  /** Of the output. A type or domain that nobody has stated is left out. */
  facts: PickFacts;
}

/** Time is also what picks are taken to be in when they do not say, so a user who says depth need not be warned. */
export function factsOfTraces({ axis, quantity, lengthUnit }: Description): PickFacts {
  const type = quantity.kind === 'velocity' ? quantity.type : undefined;
  const domain = axis.domain === 'depth' ? axis.domain : undefined;
  return { twoDimensional: false, gamma: quantity.kind === 'gamma', type, domain, lengthUnit };
}

export function boundsOf(clip: string): Repairs['clip'] {
  const [min, max, ...rest] = clip.split(',').map(parseNumber);
  if (min !== undefined && max !== undefined && rest.length === 0 && min > 0 && min < max) return { min, max };
  throw new UsageError(`@{clip} must be two velocities above 0, the lower first, not "${clip}"`, {
    hint: 'Write it as @{clip=1400,6000}.',
  });
}

/** `input` is what the input says of itself. */
export function chooseConversion(
  name: string,
  input: PickFacts,
  given: Partial<Values<typeof CONVERSION_PARAMETERS> & Pick<PickFacts, 'lengthUnit'>>,
  context: Context,
): ChosenConversion {
  if (input.type && given.inputType && input.type !== given.inputType)
    context.warn(`${name} is marked as ${TYPE_NAMES[input.type]} velocity, but @{inputType} ${given.inputType} wins`);
  if (input.domain && given.inputDomain && input.domain !== given.inputDomain)
    context.warn(`${name} is marked as ${input.domain}, but @{inputDomain} ${given.inputDomain} wins`);
  const type = given.inputType ?? input.type;
  const domain = given.inputDomain ?? input.domain;
  const from = kindOf({ type, domain });
  const to: VelocityKind = { type: given.outputType ?? from.type, domain: given.outputDomain ?? from.domain };
  if (from.type === 'int') context.warnUnused(['dix'], 'on interval velocities');
  const clip = given.clip === undefined ? undefined : boundsOf(given.clip);
  const conversion = new Conversion(from, to, { smooth: given.dix === 'smooth', clip });

  if (input.gamma && conversion.changes) {
    throw new UspError('it holds gammas, which are ratios and have no other type or domain', {
      where: name,
      hint: 'Leave out @{outputType}, @{outputDomain} and @{dix}.',
    });
  }
  if (input.gamma) context.note(`${name} is marked as gammas, and their values stay as they are`);
  else if ((given.outputType && !type) || (given.outputDomain && !(domain && type)))
    context.note(
      `${name} is taken as ${TYPE_NAMES[from.type]} velocity in ${from.domain}; @{inputType} and @{inputDomain} overrule`,
    );
  if (conversion.changes)
    context.resolve({ inputType: from.type, outputType: to.type, inputDomain: from.domain, outputDomain: to.domain });
  Object.assign(context.report.results, { from, to });

  const facts: PickFacts = {
    ...input,
    type: conversion.changes ? to.type : (given.outputType ?? type),
    domain: conversion.changes ? to.domain : (given.outputDomain ?? domain),
    lengthUnit: given.lengthUnit ?? input.lengthUnit,
  };
  return { conversion, facts };
}
