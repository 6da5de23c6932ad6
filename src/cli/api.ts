// Runs commands from code. Nothing is printed; what a run has to say is in its report.
import { letCompilerFinish } from '../core/compiler';
import type { Report } from '../core/context';
import { UsageError } from '../core/errors';
import { silentHost, type Host } from '../core/host';
import { parseArguments } from './parse';
import { addPlugin, createRegistry, type Plugin } from './plugins';
import { execute } from './run';

export interface Settings {
  /** Plugin functions, or paths of their modules. USP_PLUGINS is not read. */
  plugins?: readonly (Plugin | string)[];
  /** Receives warnings, notes, listings and progress as they arise. */
  host?: Partial<Host>;
  /** Stops the run, which then rejects with an AbortError and leaves no output. */
  signal?: AbortSignal;
}

/** Any command, with its options by name or as the words of a command line. */
export async function run(
  name: string,
  options: Readonly<Record<string, unknown>> | readonly string[],
  { plugins = [], host, signal }: Settings = {},
): Promise<Report> {
  const registry = createRegistry();
  for (const plugin of plugins) addPlugin(registry, plugin);
  const command = registry.get('command', name);
  const given = Array.isArray(options)
    ? parseArguments(options, command.options, name)
    : (options as Record<string, unknown>);
  if (!given) throw new UsageError('help is shown only on the command line', { hint: `Run usp ${name} -h.` });
  return (await execute(command, given, registry, { ...silentHost, ...host }, signal).finally(letCompilerFinish))
    .report;
}
