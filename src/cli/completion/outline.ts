// What the option declarations say about the words that may follow each command, for any shell.
import type { Registry } from '../../core/registry';
import { isList, isNumeric, longName, type Option } from '../options';
import { readOptions, writeOptions } from '../shared-options';

/** Names of files, or the words to offer, which may be none. */
export type Offer = 'files' | readonly string[];

export interface Argument {
  /** Empty for an argument given by position. */
  flags: string[];
  describe: string;
  repeats: boolean;
  /** Absent if it takes no value. */
  value?: { name: string; offer: Offer };
}

export interface Outline {
  name: string;
  summary: string;
  legacyName: boolean;
  flags: Argument[];
  positionals: Argument[];
}

/** Shells expand the words that they offer, so a plugin's odd name is left out rather than run. */
const isPlain = (word: string): boolean => /^[\w.,+/-]+$/.test(word);

function offerOf(option: Option, registry: Registry): Offer {
  if (option === readOptions.inputFormat || option === writeOptions.format) return registry.names('codec');
  if (option.type === 'path' || option.type === 'paths') return 'files';
  if (isNumeric(option)) return option.keywords ?? [];
  return ('choices' in option && option.choices) || [];
}

function argumentOf(key: string, option: Option, registry: Registry): Argument {
  const flags = option.positional ? [] : [...(option.legacy ?? []).map((name) => `-${name}`), `--${longName(key)}`];
  const offer = offerOf(option, registry);
  const value = { name: option.value ?? longName(key), offer: offer === 'files' ? offer : offer.filter(isPlain) };
  return {
    flags: flags.filter(isPlain),
    describe: option.describe,
    repeats: isList(option),
    value: option.type === 'flag' ? undefined : value,
  };
}

const EVERYWHERE: readonly Argument[] = [
  { flags: ['--help'], describe: 'Show the flags and examples', repeats: false },
  { flags: ['--plugin'], describe: 'Load a plugin', repeats: true, value: { name: 'FILE', offer: 'files' } },
];

export function outlines(registry: Registry): Outline[] {
  const commands = registry.all('command').filter(({ name }) => isPlain(name));
  return commands.map(({ name, summary, legacyName = false, options }) => {
    const having = (positional: boolean): Argument[] =>
      Object.entries(options)
        .filter(([, option]) => Boolean(option.positional) === positional)
        .map(([key, option]) => argumentOf(key, option, registry));
    return { name, summary, legacyName, flags: [...having(false), ...EVERYWHERE], positionals: having(true) };
  });
}

/** The names that a user may start usp by. */
export const programNames = (commands: readonly Outline[]): string =>
  ['usp', ...commands.filter(({ legacyName }) => legacyName).map(({ name }) => name)].join(' ');
