import { accessSync } from 'node:fs';
import { resolve } from 'node:path';
import { commands } from '#builtins';
import { plugins } from '#plugins';
import { fileError, UsageError } from '../core/errors';
import { platform } from '../core/platform';
import { Registry } from '../core/registry';
import { useNode } from '../node/platform';
import type { Command } from './run';
import * as toolkit from './toolkit';

/** What a plugin's module exports, built in or not. */
export type Plugin = (registry: Registry, usp: typeof import('./toolkit')) => void;

/** A registry that holds everything usp comes with. */
export function createRegistry(): Registry {
  useNode();
  platform.threads = async () => (await import('../node/threads')).nodeThreads();
  const registry = new Registry();
  for (const [name, load] of Object.entries(commands)) registry.defer('command', name, load as () => Command);
  for (const plugin of plugins()) plugin(registry);
  registry.admitPlugins();
  return registry;
}

function apply(plugin: Plugin, registry: Registry): void {
  const result: unknown = plugin(registry, toolkit);
  if (!(result instanceof Promise)) return;
  result.catch(() => {});
  throw new UsageError("a plugin's function must not be async", { hint: 'Register everything before it returns.' });
}

/** Adds a plugin, given as its function or as the path of a CommonJS or ES module that exports it. */
export function addPlugin(registry: Registry, plugin: Plugin | string): void {
  if (typeof plugin !== 'string') return apply(plugin, registry);
  const path = resolve(plugin);
  if (registry.pluginFiles.includes(path)) return;
  try {
    accessSync(path);
  } catch (error) {
    throw fileError(error, 'load the plugin', plugin);
  }
  try {
    const { createRequire } = process.getBuiltinModule('node:module');
    const loaded = createRequire(path)(path) as Plugin | { default?: Plugin };
    const register = typeof loaded === 'function' ? loaded : loaded?.default;
    if (typeof register !== 'function') throw new Error('it does not export a function');
    registry.addFrom(path, () => apply(register, registry));
  } catch (error) {
    const [reason] = (error instanceof Error ? error.message : String(error)).split('\n');
    throw new UsageError(`cannot load the plugin: ${reason}`, {
      where: plugin,
      cause: error,
      hint:
        error instanceof UsageError
          ? error.hint
          : "A plugin exports one function: module.exports = (registry, usp) => { registry.add('kernel', …) }",
    });
  }
}
