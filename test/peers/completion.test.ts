// Presses Tab in real interactive shells, which zsh's zpty gives a terminal. Needs zsh.
import { mkdirSync, writeFileSync } from 'node:fs';
import { shellQuote } from '../../src/core/text';
import { workspace } from '../support/run';

const { ok, sh, path } = workspace();

const CASES = [
  ['usp mape', 'usp mapextract'],
  ['usp help mir', 'usp help miror'],
  ['usp --plugin .odd.js mir', 'usp --plugin .odd.js miror'],
  ['usp maip2 -recin', 'usp maip2 -recint'],
  ['usp maip2 --water-at m', 'usp maip2 --water-at midpoint'],
  ['usp maip2 --water-at=m', 'usp maip2 --water-at=midpoint'],
  ['usp mapextract -val4478 -dirr', 'usp mapextract -val4478 -dirrev'],
  ['usp miror -n5 -N sh', 'usp miror -n5 -N shots.sgy'],
  ['usp miror -Nsh', 'usp miror -Nshots.sgy'],
  ['usp miror -Nlines/o', 'usp miror -Nlines/one.sgy'],
  ['usp miror --input=lines/o', 'usp miror --input=lines/one.sgy'],
  ['usp vi3d -Nmy', 'usp vi3d -Nmy picks.tdfn'],
  ['usp vi3d -N my\\ p', 'usp vi3d -N my picks.tdfn'],
  ['usp completion z', 'usp completion zsh'],
  ['usp odd --kind p', 'usp odd --kind plain'],
  ['maip2 -srci', 'maip2 -srcint'],
];

beforeAll(() => {
  for (const folder of ['lines', '.functions']) mkdirSync(path(folder));
  for (const name of ['shots.sgy', 'my picks.tdfn', 'lines/one.sgy']) writeFileSync(path(name), '');
  writeFileSync(
    path('.odd.js'),
    `module.exports = (registry) => registry.add('command', {
       name: 'odd', summary: "it's: $(odd)", description: '', examples: [], run() {},
       options: { kind: { type: 'text', choices: ['plain', "it's"], describe: "a [b]: 'c' \\\\ \`d\`" } } });`,
  );
  for (const [shell, file] of [
    ['bash', '.usp.bash'],
    ['zsh', '.functions/_usp'],
  ])
    writeFileSync(path(file), ok(['completion', shell, '--plugin', '.odd.js']).text);
});

test.each([
  ['bash', 'bash --norc -i', '. ./.usp.bash'],
  ['zsh, with the script in fpath', 'zsh -f -i', 'fpath=($PWD/.functions $fpath); autoload compinit; compinit -uD'],
  ['zsh, with the script evaluated', 'zsh -f -i', 'autoload compinit; compinit -uD; eval "$(cat .functions/_usp)"'],
])('%s', (_, shell, load) => {
  // Each completed line is run, by stand-ins that note their words.
  const standIns = ['usp', 'maip2'].map((name) => `${name}() { echo ${name} "$@" >> .lines; }`).join('; ');
  const lines = ['unset HISTFILE; : > .lines', load, standIns, ...CASES.map(([typed]) => `${typed}\t`)];
  const driver = [
    `zmodload zsh/zpty; export TERM=vt100 INPUTRC=/dev/null; zpty shell ${shell}`,
    ...lines.map(
      (line, i) =>
        `zpty -w shell ${shellQuote(line)}; zpty -w shell 'echo done$((${i}))'; zpty -r shell text '*done${i}*'`,
    ),
    'zpty -d shell; cat .lines',
  ];
  expect(sh(driver.join('\n'), 'zsh').text.trim().split('\n')).toEqual(CASES.map(([, completed]) => completed));
});
