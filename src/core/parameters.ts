// Checks option values, whether typed on a command line or passed from code.
import { flagOf, isList, isNumeric, type NumberOption, type Option, type Options, type Values } from '../cli/options';
import { UsageError } from './errors';
import { parseNumber } from './numbers';
import { didYouMean } from './text';

function checkNumber(flag: string, option: NumberOption, given: unknown): number | string {
  if (typeof given === 'string' && option.keywords?.includes(given.toLowerCase())) return given.toLowerCase();
  const value = typeof given === 'string' ? parseNumber(given) : given;
  const refuse = (must: string): UsageError =>
    new UsageError(
      `${flag} must be ${must}, not ${typeof given === 'string' && value === undefined ? `"${given}"` : String(given)}`,
      { hint: describeFlag(flag, option) },
    );
  if (typeof value !== 'number' || !Number.isFinite(value))
    throw refuse(['a finite number', ...(option.keywords ?? [])].join(' or '));
  if (option.type === 'integer' && !Number.isSafeInteger(value))
    throw refuse(Number.isInteger(value) ? 'smaller' : 'a whole number');
  if (option.above !== undefined && value <= option.above) throw refuse(`above ${option.above}`);
  if (option.min !== undefined && value < option.min) throw refuse(`at least ${option.min}`);
  if (option.max !== undefined && value > option.max) throw refuse(`at most ${option.max}`);
  return value;
}

const describeFlag = (flag: string, option: Option): string => `${flag}: ${option.describe}`;

function checkText(flag: string, option: Option, given: unknown): string {
  if (typeof given !== 'string' || (given === '' && !option.positional)) {
    throw new UsageError(`${flag} needs a value`, { hint: describeFlag(flag, option) });
  }
  const choices = 'choices' in option ? option.choices : undefined;
  const choice = choices ? choices.find((each) => each.toLowerCase() === given.toLowerCase()) : given;
  if (choice !== undefined) return choice;
  throw new UsageError(`${flag} must be one of ${choices?.join(', ')}, not "${given}"`, {
    hint: didYouMean(given, choices ?? []),
  });
}

function checkValue(key: string, option: Option, given: unknown): unknown {
  const flag = flagOf(key, option);
  const all = given === undefined ? [] : [given].flat();
  if (all.length === 0 && option.required)
    throw new UsageError(`${flag} is required`, { hint: describeFlag(flag, option) });
  if (option.type === 'flag') {
    if (all.every((each) => typeof each === 'boolean')) return all.includes(true);
    throw new UsageError(`${flag} must be true or false`, { hint: describeFlag(flag, option) });
  }
  const values = all.map((each) =>
    isNumeric(option) ? checkNumber(flag, option, each) : checkText(flag, option, each),
  );
  if (isList(option)) return values;
  if (new Set(values).size > 1)
    throw new UsageError(`${flag} is given more than once, as ${values.join(' and ')}`, { hint: 'Keep one.' });
  return values[0] ?? option.default;
}

export function checkValues<O extends Options>(options: O, given: Readonly<Record<string, unknown>>): Values<O> {
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(options, key));
  if (unknown !== undefined)
    throw new UsageError(`there is no option "${unknown}"`, { hint: didYouMean(unknown, Object.keys(options)) });
  return Object.fromEntries(
    Object.entries(options).map(([key, option]) => [key, checkValue(key, option, given[key])]),
  ) as Values<O>;
}
