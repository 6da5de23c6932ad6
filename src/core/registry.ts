import type { Codec } from './codec';
import type { CardParser, Deck } from './deck';
import { UsageError } from './errors';
import type { AnyKernel, MapProperty } from './kernel';
import type { SurfaceFormat } from './surface';
import { nearOrAll } from './text';

/** @public The command line adds commands, and the formats add navigation. */
export interface PluginKinds {
  codec: Codec;
  parser: CardParser;
  kernel: AnyKernel;
  property: MapProperty;
  surface: SurfaceFormat;
}

export type PluginKind = keyof PluginKinds;

export const PLUGIN_KINDS: readonly PluginKind[] = [
  'command' as PluginKind,
  'codec',
  'parser',
  'kernel',
  'property',
  'surface',
  'navigation' as PluginKind,
];

/** The members without which an item would fail only later, in the middle of a run. */
const REQUIRED: Record<string, readonly string[]> = {
  command: ['summary', 'description', 'examples', 'options', 'run'],
  codec: ['describe', 'extensions', 'detect', 'open', 'create'],
  parser: ['describe', 'family', 'detect', 'parse'],
  kernel: ['describe', 'role'],
  property: ['describe', 'find'],
  surface: ['describe', 'extensions'],
  navigation: ['describe', 'detect', 'read'],
};

const ROLE_MEMBERS = { weighting: 'weight', interpolation: 'prepare', interpolator: 'fit' };

/** The first release's names. A built-in that came later gives way to a plugin of its name, which may well be older. */
const RESERVED =
  `catpat completion convert demo gather gentrp maip2 mapextract miror mxcvel plot plugins scan selftest shims splitr
  startjob submit vi3d vomit usp segy su handvel dstn cabl watr moov fldh mxc par table tdfn spline linear sinc inverse
  cosine shepard eq ge le cross`.split(/\s+/);

/** The later of two equally sure candidates wins, so a plugin can take over a built-in format. */
export function surest<Item>(
  candidates: readonly Item[],
  sureness: (item: Item, nth: number) => number,
): Item | undefined {
  let best: Item | undefined;
  for (let nth = candidates.length - 1, most = 0; nth >= 0 && most < 1; nth--) {
    const score = sureness(candidates[nth], nth);
    if (!(score > most)) continue;
    best = candidates[nth];
    most = score;
  }
  return best;
}

export class Registry {
  readonly #loaders = new Map<PluginKind, Map<string, () => unknown>>(PLUGIN_KINDS.map((kind) => [kind, new Map()]));
  readonly #sources = new Map<string, string | undefined>();
  readonly #waiting = new Map<PluginKind, (() => void)[]>();
  #loading?: string;
  readonly #replaceable = new Set<string>();
  /** Full paths, for a command that starts usp again. */
  readonly pluginFiles: string[] = [];

  add<K extends PluginKind>(kind: K, item: PluginKinds[K]): void {
    this.defer(kind, this.#keyFor(kind, item), () => item);
    const role = 'role' in item ? [ROLE_MEMBERS[item.role] ?? 'weight'] : [];
    const missing = [...REQUIRED[kind], ...role].filter((member) => !(member in item));
    if (missing.length > 0) throw new UsageError(`the ${kind} ${item.name} lacks ${missing.join(', ')}`);
  }

  /** Call it once the built-ins are in. */
  admitPlugins(): void {
    for (const kind of PLUGIN_KINDS) {
      this.deferAll(kind, () => {
        for (const name of this.names(kind)) if (!RESERVED.includes(name)) this.#replaceable.add(`${kind} ${name}`);
      });
    }
  }

  /** For built-ins: `register` is called when this kind is first used, so a run loads only the kinds that it needs. */
  deferAll(kind: PluginKind, register: () => void): void {
    this.#waiting.set(kind, [...(this.#waiting.get(kind) ?? []), register]);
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
    if (loaders.has(name) && !this.#replaceable.delete(`${kind} ${name}`)) {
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
    throw new UsageError(`there is no ${kind} named "${name}"`, { hint: nearOrAll(name, this.names(kind)) });
  }

  all<K extends PluginKind>(kind: K): PluginKinds[K][] {
    return this.names(kind).map((name) => this.get(kind, name));
  }

  /** A kernel in one of these roles, named in any case. */
  kernel<Role extends AnyKernel['role']>(roles: readonly Role[], typed: string): Extract<AnyKernel, { role: Role }> {
    const kernels = this.all('kernel').filter(({ role }) => roles.includes(role as Role));
    const kernel = kernels.find(({ name }) => name.toLowerCase() === typed.toLowerCase());
    if (kernel) return kernel as Extract<AnyKernel, { role: Role }>;
    const names = kernels.map(({ name }) => name);
    throw new UsageError(`there is no ${roles[0]} kernel named "${typed}"`, { hint: nearOrAll(typed, names) });
  }

  /** A codec by its name or by one of its extensions, in any case. */
  findCodec(typed: string): Codec | undefined {
    const name = typed.toLowerCase().replace('seg-y', 'segy');
    return this.all('codec').find((codec) => codec.name === name || codec.extensions.includes(`.${name}`));
  }

  codec(typed: string): Codec {
    return this.findCodec(typed) ?? this.get('codec', typed);
  }

  parsers(family: string): CardParser[] {
    return this.all('parser').filter((parser) => parser.family === family);
  }

  surestParser(family: string, deck: Deck): CardParser | undefined {
    return surest(this.parsers(family), (parser) => Number(parser.detect(deck)));
  }

  /** The surest of a built-in parser's family, or that one if none knows the deck, since it says best what is wrong. */
  parserLike(builtIn: string, deck: Deck): CardParser {
    const own = this.get('parser', builtIn);
    return this.surestParser(own.family, deck) ?? own;
  }

  /** An interpolator for gridding may have the name of a kernel for resampling, since no program chooses between the two. */
  #keyFor(kind: PluginKind, item: PluginKinds[PluginKind]): string {
    const other = kind === 'kernel' ? this.find('kernel', item.name) : undefined;
    const roles = [other?.role, 'role' in item && item.role];
    if (!other || !roles.includes('interpolator') || !roles.includes('interpolation')) return item.name;
    const key = `${item.name} interpolator`;
    if (other.role !== 'interpolator') return key;
    this.#ofKind(kind).delete(item.name);
    this.defer('kernel', key, () => other);
    return item.name;
  }

  #ofKind(kind: PluginKind): Map<string, () => unknown> {
    const waiting = this.#waiting.get(kind) ?? [];
    this.#waiting.delete(kind);
    // They are no part of an outside file that happens to be loading.
    const loading = this.#loading;
    this.#loading = undefined;
    for (const register of waiting) register();
    this.#loading = loading;
    const loaders = this.#loaders.get(kind);
    if (loaders) return loaders;
    throw new UsageError(`"${kind}" is not a kind of plugin`, { hint: `The kinds are ${PLUGIN_KINDS.join(', ')}.` });
  }
}
