// One run of a program's steps for the page, whose messages are shown there and name parameters by their flags.
import { Context } from '../../core/context';
import { CardError, UspError } from '../../core/errors';
import { silentHost, type Host } from '../../core/host';
import type { ParameterTable } from '../../core/parameters';
import type { Registry } from '../../core/registry';
import type { FlagNames } from './protocol';

export function quietContext(
  name: string,
  declared: ParameterTable,
  values: object,
  registry: Registry,
  flags: FlagNames,
  heard: Partial<Host> = {},
): Context {
  const speller = (key: string, value?: string): string | undefined =>
    Object.hasOwn(flags, key) ? [flags[key], value].join(' ').trim() : undefined;
  return new Context(name, declared, values, { registry, host: { ...silentHost, ...heard }, speller });
}

export function explain(error: unknown): string {
  if (!(error instanceof UspError)) return `internal error: ${error instanceof Error ? error.message : String(error)}`;
  return error instanceof CardError || !error.hint ? error.message : `${error.message}\n${error.hint}`;
}
