// Manual pages in roff, with no date in them, so that they change only when the declarations do.
import { defaultOf, groupsOf, MAIN_OPTIONS, optionMeaning, spellings, TAGLINE, usageOf } from '../../src/cli/help';
import type { Command } from '../../src/cli/run';
import { VERSION } from '../../src/core/version';

/** Characters that roff would obey, or would set as typography that a shell does not take. */
const GLYPHS: Readonly<Record<string, string>> = {
  '\\': '\\e',
  '-': '\\-',
  "'": '\\(aq',
  '"': '\\(dq',
  '`': '\\(ga',
  '~': '\\(ti',
  '^': '\\(ha',
};

export function roff(text: string): string {
  const unicode = (char: string): string =>
    `\\[u${(char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}]`;
  return text.replace(/[\\\-'"`~^]|[^\n -~]/gu, (char) => GLYPHS[char] ?? unicode(char)).replace(/^\./gm, '\\&.');
}

type Section = readonly [heading: string, body: string];

const list = (rows: readonly (readonly [string, string])[]): string =>
  rows.map(([term, text]) => `.TP\n\\fB${roff(term)}\\fR\n${roff(text)}`).join('\n');

const examples = (rows: Command['examples']): string =>
  rows
    .map(([line, what]) => `.PP\n${roff(what)}:\n.IP\n${roff(line).replaceAll('\n', '\n.br\n')}`)
    .join('\n')
    .slice(4);

function page(name: string, summary: string, sections: readonly Section[]): string {
  return [
    '.\\" Written by "npm run reference" from the option declarations.',
    `.TH ${roff(name.toUpperCase())} 1 "" "usp ${VERSION}" "usp manual"`,
    // A flag must not be hyphenated at the end of a line.
    '.nh\n.ad l',
    `.SH NAME\n${roff(name)} \\- ${roff(summary)}`,
    ...sections.map(([heading, body]) => `.SH ${heading}\n${body}`),
    '',
  ].join('\n');
}

const EXIT_STATUS: Section = [
  'EXIT STATUS',
  list([
    ['0', 'Success.'],
    ['1', 'Bad data, or a fault in reading or writing.'],
    ['2', 'A wrong call.'],
  ]),
];

function optionLists(command: Command): string {
  const lists = groupsOf(command).map(([heading, options]) => {
    const rows = options.map(([key, option]): [string, string] => {
      const fallback = defaultOf(option);
      const note = fallback === undefined ? '' : option.required ? ' Required.' : ` Default: ${fallback}.`;
      return [spellings(key, option), `${optionMeaning(option)}.${note}`];
    });
    return `${heading === undefined ? '' : `.SS ${roff(heading)}\n`}${list(rows)}`;
  });
  return lists.join('\n');
}

/** `guide` is the page under docs/ that describes the command. */
export function commandPage(command: Command, guide: string | undefined): string {
  const { name, summary, description, legacyName } = command;
  const usage = usageOf(command);
  const synopsis = [usage, ...(legacyName ? [usage.replace('usp ', '')] : [])];
  const options = optionLists(command);
  return page(`usp-${name}`, summary, [
    ['SYNOPSIS', synopsis.map((line) => roff(line).replace(/^(usp )?\S+/, '\\fB$&\\fR')).join('\n.br\n')],
    ['DESCRIPTION', roff(description)],
    ...(options ? [['OPTIONS', options] as const] : []),
    ['EXAMPLES', examples(command.examples)],
    EXIT_STATUS,
    ['SEE ALSO', `\\fBusp\\fR(1)${guide ? `, and ${roff(guide)} in the usp distribution` : ''}.`],
  ]);
}

export function mainPage(commands: readonly Command[]): string {
  return page('usp', TAGLINE.replace(/\.$/, ''), [
    ['SYNOPSIS', '\\fBusp\\fR COMMAND [options]'],
    [
      'DESCRIPTION',
      roff(
        'The original flags take their value attached or as the next word (-Nin, -N in, -dist1-3237), and each has a ' +
          'long form too (--input in, --dist1=-3237). Without -N and -O a command reads standard input and writes ' +
          'standard output. The format of an input is found from its content. An output file appears only when the ' +
          'whole run has succeeded.',
      ),
    ],
    ['COMMANDS', list(commands.map(({ name, summary }) => [name, `${summary}.`]))],
    ['OPTIONS', list(MAIN_OPTIONS.map(([flags, meaning]) => [flags, `${meaning}.`]))],
    [
      'ENVIRONMENT',
      list([
        ['NO_COLOR', 'Turns colour off.'],
        ['TMPDIR', 'Where a pipe is copied when a command needs all of it first.'],
        ['USP_DEBUG', 'Adds a stack trace to an error.'],
        ['USP_PLUGINS', 'Plugin files to load, separated as in PATH.'],
      ]),
    ],
    EXIT_STATUS,
    ['SEE ALSO', commands.map(({ name }) => `\\fB${roff(`usp-${name}`)}\\fR(1)`).join(',\n')],
  ]);
}
