// An option is declared once; parsing, checking, help, history and the reference pages all come from that.
import type { Parameter, ParameterTable } from '../core/parameters';

/** A parameter as a command offers it. */
export type Option = Parameter & {
  describe: string;
  /** A default that is worked out at run time, in words. */
  defaultText?: string;
  /** The heading under which help lists it. */
  group?: string;
};

export type Options = Readonly<Record<string, Option>>;

type Offered<Table, Help> = { [Key in keyof Help]: Key extends keyof Table ? Table[Key] & Help[Key] : Help[Key] };

/** A command's options, in the order of `help`. Those that are a program's parameters take their types and limits from its table. */
export function withHelp<Table extends ParameterTable, const Help extends Record<string, Partial<Option>>>(
  table: Table,
  help: Help,
): Offered<Table, Help> {
  const options = Object.entries(help).map(([key, option]) => [
    key,
    'type' in option ? option : { ...table[key], ...option },
  ]);
  return Object.fromEntries(options) as Offered<Table, Help>;
}
