// An option is declared once; parsing, checking, help, history and the reference pages all come from that.
import { shellQuote } from '../core/text';
import type { Run } from './run';

interface Declared {
  describe: string;
  /** Single-dash spellings, without the dash. The long spelling is the option's key in kebab case. */
  legacy?: readonly string[];
  /** The value's name in help: FILE, N. */
  value?: string;
  required?: boolean;
  /** A default that is worked out at run time, in words. */
  defaultText?: string;
  /** The heading under which help lists it. */
  group?: string;
  /** Given by position instead of by flag; a list takes all that remain. */
  positional?: boolean;
  /** Has no bearing on the traces, so it is left out of the history and of a shard's identity. */
  incidental?: boolean;
}

export interface FlagOption extends Declared {
  type: 'flag';
}

export interface NumberOption extends Declared {
  type: 'number' | 'integer';
  default?: number;
  min?: number;
  max?: number;
  /** An exclusive minimum. */
  above?: number;
  /** Words that are taken besides numbers, such as `auto`. */
  keywords?: readonly string[];
}

export interface TextOption extends Declared {
  type: 'text' | 'path';
  default?: string;
  /** Matched in any case. */
  choices?: readonly string[];
}

/** May be given several times. */
export interface ListOption extends Declared {
  type: 'texts' | 'paths';
}

export type Option = FlagOption | NumberOption | TextOption | ListOption;
export type Options = Readonly<Record<string, Option>>;

type ValueOf<O extends Option> = O extends FlagOption
  ? boolean
  : O extends ListOption
    ? string[]
    : O extends NumberOption
      ? number | (O extends { keywords: readonly (infer Word)[] } ? Word : never)
      : O extends { choices: readonly (infer Choice)[] }
        ? Choice
        : string;

type Always = FlagOption | ListOption | { default: unknown } | { required: true };

/** What a command's `run` receives. */
export type Values<O extends Options> = { [K in keyof O]: ValueOf<O[K]> | (O[K] extends Always ? never : undefined) };

/** What a caller gives. */
export type Arguments<O extends Options> = { [K in keyof O]?: ValueOf<O[K]> };

export function longName(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

/** The spelling that messages and the history use. */
export function flagOf(key: string, option: Option): string {
  if (option.positional) return option.value ?? key;
  return option.legacy ? `-${option.legacy[0]}` : `--${longName(key)}`;
}

export const isList = (option: Option): option is ListOption => option.type === 'texts' || option.type === 'paths';
export const isNumeric = (option: Option): option is NumberOption =>
  option.type === 'number' || option.type === 'integer';

export interface Command<O extends Options = Options> {
  name: string;
  /** One line, for the list of commands. */
  summary: string;
  /** A paragraph for help and the manual page. */
  description: string;
  /** A FreeUSP program of this name exists, so old scripts call it without `usp` before it. */
  legacyName?: boolean;
  examples: readonly (readonly [commandLine: string, what: string])[];
  options: O;
  /** Throws to fail. Outputs appear only after it returns. */
  run(values: Values<O>, run: Run): Promise<void>;
}

/** Keeps the options' literal types, so that `run` sees exact value types. */
export function defineCommand<const O extends Options>(command: Command<O>): Command<O> {
  return command;
}

/** The words that would give these values again. */
export function argumentWords(
  options: Options,
  values: Readonly<Record<string, unknown>>,
  keep: (key: string, option: Option) => boolean,
): string[] {
  return Object.entries(options).flatMap(([key, option]) => {
    if (!keep(key, option)) return [];
    const flag = option.positional ? '' : flagOf(key, option);
    const given = [values[key]].flat().filter((value) => value !== undefined && value !== false);
    return given.map((value) => {
      if (value === true) return flag;
      return `${flag}${option.legacy || option.positional ? '' : '='}${shellQuote(String(value))}`;
    });
  });
}
