import type { Command } from '../cli/options';
import type { Codec } from './codec';
import type { CardParser } from './deck';
import { UsageError } from './errors';
import type { Kernel, MapProperty } from './kernel';
import { didYouMean } from './text';

export interface PluginKinds {
  command: Command;
  codec: Codec;
  parser: CardParser;
  kernel: Kernel;
  property: MapProperty;
}

export type PluginKind = keyof PluginKinds;

export const PLUGIN_KINDS: readonly PluginKind[] = ['command', 'codec', 'parser', 'kernel', 'property'];

/** What a plugin's module exports, built in or not. */
export type Plugin = (registry: Registry, usp: typeof import('../cli/toolkit')) => void;

/** The members without which an item would fail only later, in the middle of a run. */
const REQUIRED: Record<PluginKind, readonly string[]> = {
  command: ['summary', 'description', 'examples', 'options', 'run'],
  codec: ['describe', 'extensions', 'detect', 'open', 'create'],
  parser: ['describe', 'family', 'detect', 'parse'],
  kernel: ['describe', 'role'],
  property: ['describe', 'find'],
};

export class Registry {
  readonly #loaders = new Map<PluginKind, Map<string, () => unknown>>(PLUGIN_KINDS.map((kind) => [kind, new Map()]));
  readonly #sources = new Map<string, string | undefined>();
  #loading?: string;
  /** Full paths, for a command that starts usp again. */
  readonly pluginFiles: string[] = [];

  add<K extends PluginKind>(kind: K, item: PluginKinds[K]): void {
    this.defer(kind, item.name, () => item);
    const role = 'role' in item ? [item.role === 'interpolation' ? 'prepare' : 'weight'] : [];
    const missing = [...REQUIRED[kind], ...role].filter((member) => !(member in item));
    if (missing.length > 0) throw new UsageError(`the ${kind} ${item.name} lacks ${missing.join(', ')}`);
  }

  /** Notes that whatever `register` adds comes from an outside file. */
  addFrom(path: string, register: () => void): void {
    this.#loading = path;
    try {
      register();
    } finally {
      this.#loading = undefined;
    }
    this.pluginFiles.push(path);
  }

  /** The file that added an item; undefined for a built-in. */
  sourceOf(kind: PluginKind, name: string): string | undefined {
    return this.#sources.get(`${kind} ${name}`);
  }

  /** Registers by name alone; the code is loaded when first asked for, which keeps start-up short. */
  defer<K extends PluginKind>(kind: K, name: string, load: () => PluginKinds[K]): void {
    const loaders = this.#ofKind(kind);
    if (typeof name !== 'string' || name === '') throw new UsageError(`a ${kind} needs a name`);
    if (loaders.has(name)) {
      throw new UsageError(`a ${kind} named ${name} is already registered`, { hint: 'Give the new one another name.' });
    }
    loaders.set(name, load);
    this.#sources.set(`${kind} ${name}`, this.#loading);
  }

  names(kind: PluginKind): string[] {
    return [...this.#ofKind(kind).keys()];
  }

  find<K extends PluginKind>(kind: K, name: string): PluginKinds[K] | undefined {
    return this.#ofKind(kind).get(name)?.() as PluginKinds[K] | undefined;
  }

  get<K extends PluginKind>(kind: K, name: string): PluginKinds[K] {
    const item = this.find(kind, name);
    if (item) return item;
    const names = this.names(kind);
    throw new UsageError(`there is no ${kind} named "${name}"`, {
      hint: didYouMean(name, names) ?? `Choose from ${names.join(', ')}.`,
    });
  }

  all<K extends PluginKind>(kind: K): PluginKinds[K][] {
    return this.names(kind).map((name) => this.get(kind, name));
  }

  #ofKind(kind: PluginKind): Map<string, () => unknown> {
    const loaders = this.#loaders.get(kind);
    if (loaders) return loaders;
    throw new UsageError(`"${kind}" is not a kind of plugin`, { hint: `The kinds are ${PLUGIN_KINDS.join(', ')}.` });
  }
}
