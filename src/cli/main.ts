import { letCompilerFinish } from '../core/compiler';
import { ClosedPipe, errorCode, UsageError, UspError } from '../core/errors';
import { didYouMean } from '../core/text';
import { VERSION } from '../core/version';
import { writeFullySync } from '../node/descriptors';
import { outlivesTerminal } from '../node/hang-up';
import { invokedName } from '../node/self';
import { HELP_FLAGS } from './legacy';
import { parseArguments, splitPlugins } from './parse';
import { addPlugin, createRegistry } from './plugins';
import { abortRuns, execute } from './run';
import { Terminal } from './terminal';

function print(text: string): number {
  writeFullySync(1, Buffer.from(`${text}\n`));
  return 0;
}

async function dispatch(typed: readonly string[], terminal: Terminal): Promise<number> {
  const registry = createRegistry();
  const { plugins, words } = splitPlugins(typed);
  for (const plugin of plugins) addPlugin(registry, plugin);
  // A link named maip2 is `usp maip2`.
  if (registry.find('command', invokedName())?.legacyName) words.unshift(invokedName());
  const [name, ...rest] = words[0] === 'help' && words.length > 1 ? [words[1], '--help'] : words;
  if (name === '--version') return print(VERSION);
  if (name === undefined || name === 'help' || HELP_FLAGS.includes(name)) {
    const help = await (await import('./help')).mainHelp(registry);
    if (name !== undefined) return print(help);
    terminal.list(help);
    return 2;
  }
  const command = registry.find('command', name);
  if (!command) {
    throw new UsageError(`there is no command "${name}"`, {
      hint: didYouMean(name, registry.names('command')) ?? 'usp --help lists them.',
    });
  }
  terminal.prefix = `usp ${name}`;
  const given = parseArguments(rest, command.options, name);
  if (!given) return print(await (await import('./help')).commandHelp(command));
  return (await execute(command, given, registry, terminal)).exitCode;
}

/** Removes the half-made outputs, then dies of the same signal, so that a shell script stops too. */
function cleanUpOnSignals(terminal: Terminal): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGXCPU', 'SIGUSR2', 'SIGALRM'] as const) {
    process.on(signal, function end() {
      if (signal === 'SIGHUP' && outlivesTerminal()) return;
      process.off(signal, end);
      terminal.close();
      abortRuns();
      process.kill(process.pid, signal);
    });
  }
}

function fail(error: unknown, terminal: Terminal): number {
  if (error instanceof ClosedPipe || errorCode(error) === 'EPIPE') return 0;
  terminal.error(error);
  return error instanceof UspError ? error.exitCode : 1;
}

export async function main(words: readonly string[]): Promise<void> {
  const terminal = await Terminal.open();
  cleanUpOnSignals(terminal);
  process.on('uncaughtException', (error) => {
    abortRuns();
    const status = fail(error, terminal);
    letCompilerFinish();
    process.exit(status);
  });
  // Should the work ever stall with nothing left to wait for, Node must not end with a success.
  process.exitCode = 1;
  process.exitCode = await dispatch(words, terminal).catch((error) => fail(error, terminal));
  terminal.close();
  letCompilerFinish();
}
