// Runs the commands that the README and docs/ show.
//
// - The ```sh blocks of a page run in order, in one folder that holds samples/, with usp on PATH. Each has its own
//   bash, in which any failing command or pipe fails the block.
// - The install page needs a checkout, so `npm run smoke` runs all of it, in a fresh clone.
// - On other pages a line that needs a checkout (npm, npx, git, release/...) is not run here, since it would test or
//   rebuild the program under test. The same command must be in .ci/run, on the install page or in CHECKOUT_COMMANDS,
//   which are all run. What follows " -- " may differ, so that CI can run a short form of a long job.
// - The cluster page's ```bash blocks need Slurm or GNU parallel, so `npm run test:cluster` runs those.
// - A block in any other shell's name, or in none, is refused, as it would go unrun.
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { blocksOf, CHECKOUT_COMMANDS, INSTALL_PAGE, pages, shellBlocks } from '../../scripts/reference/examples';
import { ROOT, workspace } from '../support/run';

const NEEDS_CHECKOUT = /^(?:npm|npx|git|(?:\.\/)?release\/\S+)(?: .*)?$/gm;
const UNRUN_LANGUAGE = /^$|^(sh|bash|zsh|ksh|shell|console|shell-session)\b/i;

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const checkoutCommands = (script) =>
  (script.match(NEEDS_CHECKOUT) ?? []).map((line) => line.replace(/( +#| -- ).*/, '').trim());

const RUN_ELSEWHERE = new Set([
  ...CHECKOUT_COMMANDS,
  ...checkoutCommands(read('.ci/run')),
  ...shellBlocks(ROOT, INSTALL_PAGE).flatMap(({ text }) => checkoutCommands(text)),
]);

/** GitHub's anchors for a page's headings. */
const anchorsOf = (markdown) =>
  [...markdown.matchAll(/^#+ +(.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('CI runs the smoke job, and with it the install page', () => {
  expect(checkoutCommands(read('.ci/run'))).toContain('npm run smoke');
});

test('blocks are found with their lines, also when indented', () => {
  expect(blocksOf('a\n```sh\nls\n```\n- b\n  ```text\n  x\n    y\n  ```\n')).toEqual([
    { language: 'sh', line: 2, text: 'ls\n' },
    { language: 'text', line: 6, text: 'x\n  y\n' },
  ]);
});

describe.each(pages(ROOT))('%s', (page) => {
  const blocks = blocksOf(read(page));

  test('marks its commands as sh, and its links lead somewhere', () => {
    const run = page === 'docs/cluster.md' ? ['sh', 'bash'] : ['sh'];
    expect(blocks.filter(({ language }) => !run.includes(language) && UNRUN_LANGUAGE.test(language))).toEqual([]);
    const prose = read(page)
      .replace(/^ *```[^]*?^ *```/gm, '')
      .replace(/`[^`\n]*`/g, '');
    const broken = [...prose.matchAll(/\]\((?!\w+:)([^)#\s]*)(?:#([^)]+))?\)/g)].filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(read(target)).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  const scripts = page === INSTALL_PAGE ? [] : shellBlocks(ROOT, page);
  if (scripts.length === 0) return;
  const { sh, path, env } = workspace();
  Object.assign(env, { HOME: path('.'), XDG_CACHE_HOME: undefined });
  beforeAll(() => cpSync(join(ROOT, 'samples'), path('samples'), { recursive: true }));

  test.each(scripts)('runs the block at line $line', ({ text }) => {
    expect(checkoutCommands(text).filter((command) => !RUN_ELSEWHERE.has(command))).toEqual([]);
    const { status, stderr } = sh(`set -e\n${text.replace(NEEDS_CHECKOUT, '')}`);
    expect(status === 0 ? 'passed' : `exit ${status}\n${stderr}`).toBe('passed');
  });
});
