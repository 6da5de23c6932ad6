// The option tables that stand between "options" markers in the Markdown pages.
import { defaultOf, groupsOf, optionMeaning, spellings } from '../../src/cli/help';
import type { Option, Options } from '../../src/cli/options';
import type { Command } from '../../src/cli/run';
import { readOptions, writeOptions } from '../../src/cli/shared-options';
import { flagOf } from '../../src/core/parameters';

/** The marker's name for the options that every trace command shares, which are listed once. */
export const SHARED = 'traces';
const SHARED_PAGE = 'trace-options.md';
const SHARED_OPTIONS: Options = { ...readOptions, ...writeOptions };

const MARKED = /^<!-- options: (\S+) -->\n(?:(?!<!-- options: )[^])*?^<!-- \/options -->$/gm;

const prose = (text: string): string => text.replace(/[\\|*_`<[]/g, '\\$&');
const code = (text: string): string => `\`${text.replaceAll('|', '\\|')}\``;

function row([key, option]: readonly [string, Option]): string {
  const flags = spellings(key, option).split(', ').map(code).join(', ');
  return `| ${flags} | ${prose(optionMeaning(option))} | ${prose(defaultOf(option) ?? '')} |`;
}

function tables(options: Options): string[] {
  return groupsOf({ options }).map(([heading, members]) =>
    [`| ${heading ?? 'Option'} | Meaning | Default |`, '|---|---|---|', ...members.map(row)].join('\n'),
  );
}

function commandTables({ name, options }: Command): string[] {
  const entries = Object.entries(options);
  if (entries.length === 0) return [`\`usp ${name}\` has no options.`];
  const shared = entries.filter(([key, option]) => SHARED_OPTIONS[key] === option);
  const own = tables(Object.fromEntries(entries.filter((entry) => !shared.includes(entry))));
  if (shared.length === 0) return own;
  const flags = shared.map(([key, option]) => code(flagOf(key, option))).join(', ');
  return [...own, `It also takes these [trace options](${SHARED_PAGE}): ${flags}.`];
}

/** The page with its tables up to date, and the names in its markers. */
export function fillTables(
  path: string,
  text: string,
  commands: readonly Command[],
): { text: string; names: string[] } {
  const names: string[] = [];
  const filled = text.replace(MARKED, (_, name: string) => {
    const command = commands.find((each) => each.name === name);
    if (!command && name !== SHARED) throw new Error(`${path} has a table for "${name}", which is not a command`);
    names.push(name);
    const parts = command ? commandTables(command) : tables(SHARED_OPTIONS);
    return [`<!-- options: ${name} -->`, ...parts, '<!-- /options -->'].join('\n\n');
  });
  if (text.match(/^\s*<!--\s*\/?options/gm)?.length !== (2 * names.length || undefined))
    throw new Error(
      `${path}: each "<!-- options: NAME -->" and "<!-- /options -->" must pair up, on lines of their own`,
    );
  return { text: filled, names };
}
