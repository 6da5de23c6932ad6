import { delimiter } from 'node:path';
import { Parser } from 'yargs/helpers';
import { UsageError } from '../core/errors';
import { longName } from '../core/parameters';
import { positionalValues, translate } from './legacy';
import type { Options } from './options';

/** The values as typed, by option key; undefined when help was asked for. */
export function parseArguments(
  words: readonly string[],
  options: Options,
  command?: string,
): Record<string, unknown> | undefined {
  const { flags, positionals, help } = translate(words, options, command);
  if (help) return undefined;
  const typed = new Set(flags.map((flag) => flag.slice(2).split('=', 1)[0]));
  const keys = Object.keys(options).filter((key) => !options[key].positional && typed.has(longName(key)));
  const named = (flag: boolean): string[] =>
    keys.filter((key) => (options[key].type === 'flag') === flag).map(longName);
  const parsed = Parser(flags.map(protectQuotes), {
    boolean: named(true),
    // Numbers are left as text here: yargs would take "0x10" and turn "1.5D3" into NaN.
    string: named(false),
    configuration: { 'camel-case-expansion': false, 'dot-notation': false, 'boolean-negation': false },
  });
  return {
    ...Object.fromEntries(keys.map((key) => [key, parsed[longName(key)]])),
    ...positionalValues(positionals, options),
  };
}

/** yargs strips one pair of quotes from a value, but quotes that got past the shell are the user's text. */
function protectQuotes(flag: string): string {
  return flag.replace(/^([^=]+=)((["']).*\3|["'])$/s, '$1"$2"');
}

/** Takes `--plugin FILE` out of the arguments, before or after the command's name, and adds USP_PLUGINS. */
export function splitPlugins(given: readonly string[]): { plugins: string[]; words: string[] } {
  const plugins = (process.env.USP_PLUGINS ?? '').split(delimiter).filter(Boolean);
  const words: string[] = [];
  for (let at = 0; at < given.length; at++) {
    const word = given[at];
    if (word === '--') return { plugins, words: [...words, ...given.slice(at)] };
    if (word !== '--plugin' && !word.startsWith('--plugin=')) words.push(word);
    else {
      const path = word === '--plugin' ? given[++at] : word.slice('--plugin='.length);
      if (!path) throw new UsageError('--plugin needs a file', { hint: 'usp --plugin my-kernel.js plugins' });
      plugins.push(path);
    }
  }
  return { plugins, words };
}
