// Runs commands from code. Nothing is printed; what a run has to say is in its report.
import type maip2Command from '../../commands/maip2';
import type mapextractCommand from '../../commands/mapextract';
import type mirorCommand from '../../commands/miror';
import type mxcvelCommand from '../../commands/mxcvel';
import type vi3dCommand from '../../commands/vi3d';
import { silentHost, type Host, type Report } from '../core/context';
import { UsageError } from '../core/errors';
import type { Plugin } from '../core/registry';
import type { Arguments, Command } from './options';
import { parseArguments } from './parse';
import { addPlugin, createRegistry } from './plugins';
import { execute } from './run';

export interface Settings {
  /** Plugin functions, or paths of their modules. USP_PLUGINS is not read. */
  plugins?: readonly (Plugin | string)[];
  /** Receives warnings, notes, listings and progress as they arise. */
  host?: Partial<Host>;
}

/** Takes a command's options by their long names in camel case, and rejects with a UspError. */
export type Operation<C extends Pick<Command, 'options'>> = (
  options: Arguments<C['options']>,
  settings?: Settings,
) => Promise<Report>;

/** Any command, with its options by name or as the words of a command line. */
export async function run(
  name: string,
  options: Readonly<Record<string, unknown>> | readonly string[],
  { plugins = [], host }: Settings = {},
): Promise<Report> {
  const registry = createRegistry();
  for (const plugin of plugins) addPlugin(registry, plugin);
  const command = registry.get('command', name);
  const given = Array.isArray(options)
    ? parseArguments(options, command.options)
    : (options as Record<string, unknown>);
  if (!given) throw new UsageError('help is shown only on the command line', { hint: `Run usp ${name} -h.` });
  return (await execute(command, given, registry, { ...silentHost, ...host })).report;
}

export const maip2: Operation<typeof maip2Command> = (options, settings) => run('maip2', options, settings);
export const vi3d: Operation<typeof vi3dCommand> = (options, settings) => run('vi3d', options, settings);
export const mxcvel: Operation<typeof mxcvelCommand> = (options, settings) => run('mxcvel', options, settings);
export const mapextract: Operation<typeof mapextractCommand> = (options, settings) =>
  run('mapextract', options, settings);
export const miror: Operation<typeof mirorCommand> = (options, settings) => run('miror', options, settings);
