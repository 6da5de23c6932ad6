// A parameter's type, limits and default are declared once, and checked alike whether typed or passed from code.
import { UsageError } from './errors';
import { parseNumber } from './numbers';
import { didYouMean, shellQuote } from './text';

interface Declared {
  required?: boolean;
  /** Has no bearing on the traces, so it is left out of the history and of a shard's identity. */
  incidental?: boolean;
  /** What it is for. */
  describe?: string;
  /** Single-dash spellings, without the dash. The long spelling is the key in kebab case. */
  legacy?: readonly string[];
  /** The value's name in help: FILE, N. */
  value?: string;
  /** Given by position instead of by flag; a list takes all that remain. */
  positional?: boolean;
}

interface FlagParameter extends Declared {
  type: 'flag';
}

export interface NumberParameter extends Declared {
  type: 'number' | 'integer';
  default?: number;
  min?: number;
  max?: number;
  /** An exclusive minimum. */
  above?: number;
  /** Words that are taken besides numbers, such as `auto`. */
  keywords?: readonly string[];
}

interface TextParameter extends Declared {
  type: 'text' | 'path';
  default?: string;
  /** For a path: a number may stand in its place. */
  orNumber?: boolean;
  /** Matched in any case. */
  choices?: readonly string[];
}

/** May be given several times. */
export interface ListParameter extends Declared {
  type: 'texts' | 'paths';
  /** For paths: each may be typed as NAME=FILE. */
  named?: boolean;
}

export type Parameter = FlagParameter | NumberParameter | TextParameter | ListParameter;

export type ParameterTable = Readonly<Record<string, Parameter>>;

type ValueOf<O extends Parameter> = O extends FlagParameter
  ? boolean
  : O extends ListParameter
    ? string[]
    : O extends NumberParameter
      ? number | (O extends { keywords: readonly (infer Word)[] } ? Word : never)
      : O extends { choices: readonly (infer Choice)[] }
        ? Choice
        : string;

type Always = FlagParameter | ListParameter | { default: unknown } | { required: true };

/** What a program receives. */
export type Values<O extends ParameterTable> = {
  [K in keyof O]: ValueOf<O[K]> | (O[K] extends Always ? never : undefined);
};

/** What a caller gives. */
export type Arguments<O extends ParameterTable> = { [K in keyof O]?: ValueOf<O[K]> };

export function longName(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

/** The spelling that messages and the history use. */
export function flagOf(key: string, option: Parameter): string {
  if (option.positional) return option.value ?? key;
  return option.legacy ? `-${option.legacy[0]}` : `--${longName(key)}`;
}

export const isList = (option: Parameter): option is ListParameter =>
  option.type === 'texts' || option.type === 'paths';

export const isNumeric = (option: Parameter): option is NumberParameter =>
  option.type === 'number' || option.type === 'integer';

/** The two sides of NAME=VALUE; without the sign there is no name. */
export function splitNamed(typed: string): [name: string | undefined, value: string] {
  const at = typed.indexOf('=');
  return at < 0 ? [undefined, typed] : [typed.slice(0, at).trim() || undefined, typed.slice(at + 1)];
}

/** The files that a parameter's value names. */
export function pathsOf(option: Parameter, value: unknown): string[] {
  const paths = option.type.startsWith('path') ? [(value as string | string[] | undefined) ?? []].flat() : [];
  if ('named' in option && option.named) return paths.map((path) => splitNamed(path)[1]);
  return 'orNumber' in option && option.orNumber ? paths.filter((path) => parseNumber(path) === undefined) : paths;
}

/** The names in NAME=FILE, which belong to a job's identity although the files' own names do not. */
export function namesOfPaths(options: ParameterTable, values: Readonly<Record<string, unknown>>): string[] {
  return Object.entries(options).flatMap(([key, option]) =>
    'named' in option && option.named
      ? ((values[key] ?? []) as string[]).map((typed) => `${key}:${splitNamed(typed)[0] ?? ''}`)
      : [],
  );
}

/** The words that would give these values again. */
export function argumentWords(
  options: ParameterTable,
  values: Readonly<Record<string, unknown>>,
  keep: (key: string, option: Parameter) => boolean,
): string[] {
  const spellings = Object.values(options).flatMap(({ legacy = [] }) => legacy.map((name) => `-${name}`));
  return Object.entries(options).flatMap(([key, option]) => {
    if (!keep(key, option)) return [];
    const flag = option.positional ? '' : flagOf(key, option);
    const given = [values[key]].flat().filter((value) => value !== undefined && value !== false);
    return given.map((value) => {
      if (value === true) return flag;
      const text = shellQuote(String(value));
      if (!option.legacy) return `${flag}${option.positional ? '' : '='}${text}`;
      // A reader, or the parser, must be able to tell where the flag ends.
      const unclear =
        /\d$/.test(flag) ||
        spellings.some((other) => other.length > flag.length && `${flag}${String(value)}`.startsWith(other));
      return `${flag}${unclear ? ' ' : ''}${text}`;
    });
  });
}

function checkNumber(flag: string, option: NumberParameter, given: unknown): number | string {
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

const describeFlag = (flag: string, { describe }: Parameter): string | undefined => describe && `${flag}: ${describe}`;

function checkText(flag: string, option: Parameter, given: unknown): string {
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

const nameOf = (key: string, option: Parameter): string => (option.describe ? flagOf(key, option) : `@{${key}}`);

function checkValue(key: string, option: Parameter, given: unknown): unknown {
  const flag = nameOf(key, option);
  const all = given === undefined ? [] : [given].flat();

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

/** Messages name a command's own options, which have help, by their flags. */
export function checkValues<O extends ParameterTable>(options: O, given: Readonly<Record<string, unknown>>): Values<O> {
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(options, key));
  if (unknown !== undefined)
    throw new UsageError(`there is no option "${unknown}"`, { hint: didYouMean(unknown, Object.keys(options)) });
  const missing = Object.entries(options).filter(
    ([key, { required }]) => required && [given[key] ?? []].flat().length === 0,
  );
  if (missing.length > 0) {
    const names = missing.map(([key, option]) => nameOf(key, option));
    const hint = missing.flatMap(([, option], nth) => describeFlag(names[nth], option) ?? []).join('\n  ');
    throw new UsageError(`${names.join(' and ')} ${names.length > 1 ? 'are' : 'is'} required`, {
      hint: hint || undefined,
    });
  }
  return Object.fromEntries(
    Object.entries(options).map(([key, option]) => [key, checkValue(key, option, given[key])]),
  ) as Values<O>;
}
