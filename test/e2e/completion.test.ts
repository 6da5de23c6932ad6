// Calls the bash function as readline does. test/peers/completion.test.ts presses Tab in the real shells.
import { mkdirSync, writeFileSync } from 'node:fs';
import { shellQuote } from '../../src/core/text';
import { expectError, workspace } from '../support/run';

const { usp, ok, sh, path } = workspace();

beforeAll(() => {
  mkdirSync(path('lines'));
  for (const name of ['shots.sgy', 'my picks.tdfn']) writeFileSync(path(name), '');
  writeFileSync(path('.usp.bash'), ok(['completion', 'bash']).text);
});

function offers(words: string[], script = '.usp.bash') {
  const [word, before] = words.toReversed();
  const call = [words[0], word === '=' ? '' : word, before].map((each) => shellQuote(each)).join(' ');
  const set = `COMP_WORDS=(${words.map(shellQuote).join(' ')}); COMP_CWORD=${words.length - 1}`;
  const { text, stderr } = sh(`. ./${script}; ${set}; _usp ${call}; printf '%s\\n' "\${COMPREPLY[@]}"`);
  expect(stderr).toBe('');
  return text.split('\n').filter(Boolean).sort();
}

test.each([
  ['usp ma', ['maip2', 'mapextract']],
  ['usp help mir', ['miror']],
  ['usp --plugin x.js mir', ['miror']],
  ['usp --plugin = x.js miror -m', ['-md']],
  ['usp maip2 -dist', ['-dist1', '-dist2']],
  ['usp maip2 --water-a', ['--water-at']],
  ['usp mapextract -dir ', ['fwd', 'rev']],
  ['usp mapextract -dirr', ['-dirrev']],
  ['usp mapextract --direction = r', ['rev']],
  ['usp mapextract --direction =', ['fwd', 'rev']],
  ['usp convert --format s', ['segy', 'su']],
  ['usp vi3d -tol a', ['auto']],
  ['usp miror -n ', []],
  ['usp miror -N my', ['my picks.tdfn']],
  ['usp miror -Nsh', ['-Nshots.sgy']],
  ['usp miror -Nli', ['-Nlines/']],
  ['usp miror > sh', ['shots.sgy']],
  ['usp completion ', ['bash', 'zsh']],
  ['usp demo li', ['lines']],
  ['/opt/bin/maip2 -rec', ['-recint']],
  ['usp nonsense -', []],
])('%s', (line, expected) => expect(offers(line.split(' '))).toEqual(expected));

test("a plugin's command is completed, and its text stays text", () => {
  writeFileSync(
    path('.plugin.js'),
    `module.exports = (registry) => registry.add('command', {
       name: 'odd', summary: "it's $(odd)", description: '', examples: [], run() {},
       options: { kind: { type: 'text', choices: ['plain', "it's", '$(echo x)'], describe: "a [b]: 'c'" } } });`,
  );
  writeFileSync(path('.odd.bash'), ok(['completion', 'bash', '--plugin', '.plugin.js']).text);
  expect(offers(['usp', 'odd', '--kind', ''], '.odd.bash')).toEqual(['plain']);
});

test('a missing or unknown shell is a wrong call', () => {
  expectError(usp(['completion']), 2, /SHELL is required/);
  expectError(usp(['completion', 'fish']), 2, /one of bash, zsh/);
});
