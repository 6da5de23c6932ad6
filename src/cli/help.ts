import yargs from 'yargs';
import { flagOf, isList, longName } from '../core/parameters';
import type { Registry } from '../core/registry';
import type { Option } from './options';
import type { Command } from './run';

const WIDTH = 100;

export const TAGLINE =
  'Seismic geometry and velocities, from shots to a depth map, for SEG-Y, SU and USP files and pipes.';

export const MAIN_OPTIONS: readonly [flags: string, meaning: string][] = [
  ['-h, --help', "List the commands; after a command, that command's flags and examples"],
  ['--version', 'Show the version'],
  ['--plugin FILE', 'Load a plugin; may be repeated, and USP_PLUGINS may list more'],
];

/** Every way to spell an option, with its value: `-N, --input FILE`. */
export function spellings(key: string, option: Option): string {
  if (option.positional) return flagOf(key, option);
  const flags = [
    ...(option.legacy ?? []).map((name) => `-${name}`),
    ...(option.legacy?.includes(longName(key)) ? [] : [`--${longName(key)}`]),
  ];
  return option.type === 'flag'
    ? flags.join(', ')
    : `${flags.join(', ')} ${option.value ?? (option.type === 'path' ? 'FILE' : 'choices' in option ? 'CHOICE' : 'X')}`;
}

export function defaultOf(option: Option): string | undefined {
  if (option.required) return 'required';
  return option.defaultText ?? ('default' in option ? String(option.default) : undefined);
}

export function optionMeaning(option: Option): string {
  const choices =
    'choices' in option && option.choices && !option.describe.startsWith(`${option.choices[0]}, `)
      ? `: ${option.choices.join(', ')}`
      : '';
  return `${option.describe}${choices}${isList(option) && !option.positional ? '; may be repeated' : ''}`;
}

export function usageOf({ name, options }: Command): string {
  const positionals = Object.entries(options)
    .filter(([, option]) => option.positional)
    .map(([key, option]) => {
      const word = `${flagOf(key, option)}${isList(option) ? '...' : ''}`;
      return option.required ? word : `[${word}]`;
    });
  return ['usp', name, ...(Object.keys(options).length > positionals.length ? ['[options]'] : []), ...positionals].join(
    ' ',
  );
}

/** The options under their headings; those that have none come first. */
export function groupsOf({ options }: Pick<Command, 'options'>): [string | undefined, [string, Option][]][] {
  const entries = Object.entries(options);
  return [...new Set([undefined, ...entries.map(([, { group }]) => group)])]
    .map((heading): [string | undefined, [string, Option][]] => [
      heading,
      entries.filter(([, { group }]) => group === heading),
    ])
    .filter(([, members]) => members.length > 0);
}

/** yargs lays out the tables. Its own option list cannot show single-dash long flags, so its example rows serve. */
async function table(heading: string, rows: readonly [string, string][]): Promise<string> {
  const page = yargs([]).detectLocale(false).help(false).version(false).wrap(WIDTH).example(rows);
  return (await page.getHelp()).replace(/^[^]*?Examples:/, `${heading}:`).replace(/ +$/gm, '');
}

const paragraph = (text: string): string => text.replace(new RegExp(`(.{1,${WIDTH}})( +|$)`, 'g'), '$1\n').trimEnd();

export async function commandHelp(command: Command): Promise<string> {
  const row = ([key, option]: [string, Option]): [string, string] => {
    const fallback = defaultOf(option);
    const note = fallback === undefined ? '' : ` [${option.required ? fallback : `default: ${fallback}`}]`;
    return [spellings(key, option), optionMeaning(option) + note];
  };
  const tables = await Promise.all(
    groupsOf(command).map(([heading, members]) => table(heading ?? 'Options', members.map(row))),
  );
  const examples = command.examples.map(([line, what]) => `  # ${what}\n  ${line}`);
  return [
    `Usage: ${usageOf(command)}`,
    paragraph(command.description),
    ...tables,
    `Examples:\n${examples.join('\n\n')}`,
  ].join('\n\n');
}

/** As in the README. Whatever is not here, such as a plugin's command, comes last. */
const JOBS: Readonly<Record<string, readonly string[]>> = {
  'From shots to a stack': ['maip2', 'sort', 'velan', 'nmo', 'stack'],
  'Velocity models': ['vi3d', 'mxcvel', 'smooth', 'vomit'],
  'Depth, maps and wells': ['depth', 'mapextract', 'tie'],
  'Looking at a file': ['scan', 'plot', 'view'],
  'Everyday changes': ['convert', 'window', 'calc', 'gentrp', 'miror'],
  'Large jobs and old scripts': ['splitr', 'gather', 'submit', 'shims', 'startjob', 'catpat'],
};

export async function mainHelp(registry: Registry): Promise<string> {
  const listed = Object.values(JOBS).flat();
  const jobs = { ...JOBS, 'Other commands': registry.names('command').filter((name) => !listed.includes(name)) };
  const row = (name: string): [string, string] => {
    const { summary, legacyName } = registry.get('command', name);
    return [legacyName ? `${name} *` : name, summary];
  };
  const tables: string[] = [];
  for (const [title, names] of Object.entries(jobs)) tables.push(await table(title, names.map(row)));
  return [
    'Usage: usp COMMAND [options]',
    TAGLINE,
    ...tables,
    '* From FreeUSP, with its original flags.',
    await table('Options', MAIN_OPTIONS),
    'Examples:\n  usp demo\n  usp scan -N usp-demo/shots.sgy',
  ].join('\n\n');
}
