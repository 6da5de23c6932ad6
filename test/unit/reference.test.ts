import { commandPage, roff } from '../../scripts/reference/man';
import { fillTables } from '../../scripts/reference/tables';
import { readOptions } from '../../src/cli/shared-options';

// yargs is an ES module, which jest cannot load, and only --help uses it.
jest.mock('yargs', () => ({}));

const command = {
  name: 'gain',
  summary: 'Scale traces',
  description: '.hidden files are read',
  examples: [['usp gain -s2', 'Double']],
  options: {
    scaleBy: { type: 'number', legacy: ['s'], value: '1|2', default: 1, describe: 'a * b <c>' },
    samples: readOptions.samples,
  },
  async run() {},
};
const marked = (name, inside = '') => `Text\n<!-- options: ${name} -->\n${inside}<!-- /options -->\nMore\n`;

test('a table replaces what stood between its markers, and a second run changes nothing', () => {
  const { text, names } = fillTables('a.md', marked('gain', 'old\n'), [command]);
  const table = [
    '',
    '| Option | Meaning | Default |',
    '|---|---|---|',
    '| `-s`, `--scale-by 1\\|2` | a \\* b \\<c> | 1 |',
    '',
    'It also takes these [trace options](trace-options.md): `--samples`.',
    '\n',
  ];
  expect([text, names]).toEqual([marked('gain', table.join('\n')), ['gain']]);
  expect(fillTables('a.md', text, [command]).text).toBe(text);
});

test('markers that name no command or do not pair up are refused, so that no prose is lost', () => {
  expect(() => fillTables('a.md', marked('gian'), [command])).toThrow('"gian", which is not a command');
  expect(() => fillTables('a.md', `<!-- options: gain -->\nProse\n${marked('gain')}`, [command])).toThrow('pair up');
});

test('roff takes text as text', () => {
  expect(roff(".a -b \\c 'd' ×")).toBe('\\&.a \\-b \\ec \\(aqd\\(aq \\[u00D7]');
  expect(commandPage(command, 'docs/gain.md')).toContain('.SH DESCRIPTION\n\\&.hidden files');
});
