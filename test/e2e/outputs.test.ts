// Outputs appear together or not at all, replace nothing that the run was given, and outlast a lost terminal.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { IDLE } from '../support/idle';
import { expectError, workspace } from '../support/run';
import { buildUsp, readUsp } from '../support/traces';

const { usp, ok, sh, path, dir, env } = workspace();
const text = (name) => readFileSync(path(name), 'utf8');
const hidden = () => readdirSync(dir).filter((name) => name.startsWith('.'));
const LARGE = buildUsp({ records: 40, traces: 6, samples: 6000, value: () => 1 });
beforeAll(() => writeFileSync(path('large.usp'), LARGE));

/** Starts a command that reads LARGE, and holds back its end until `meanwhile` has run. */
async function interrupted(line, outputs, meanwhile) {
  const child = spawn('bash', ['-c', line], { cwd: dir, env });
  child.stdin.write(LARGE.subarray(0, -1000));
  while (hidden().length < outputs) await sleep(10);
  await meanwhile(child);
  child.stdin.end(LARGE.subarray(-1000));
  return once(child, 'exit');
}

test.each([
  ['splitr -O- -Ob.sgy', 'b.sgy'],
  ['miror --report r.json', 'r.json'],
  ['miror --plot p.svg', 'p.svg'],
])('%s into a closed pipe says what it could not finish', (line, name) => {
  expectError(sh(`usp ${line} -Nlarge.usp | head -c100`), 1, `so ${name} could not be finished`);
  expect([existsSync(path(name)), hidden()]).toEqual([false, []]);
});

test('if the second output cannot be put in place, the first is as it was', async () => {
  for (const name of ['a.usp', 'b.usp']) writeFileSync(path(name), 'earlier');
  const ending = await interrupted('usp splitr -Oa.usp -Ob.usp', 2, () => {
    rmSync(path('b.usp'));
    mkdirSync(path('b.usp'));
  });
  expect([ending, text('a.usp'), hidden()]).toEqual([[1, null], 'earlier', []]);
  ok(['splitr', '-Nlarge.usp', '-Oa.usp', '-Oc.usp', '--no-flush']);
  expect([readUsp(readFileSync(path('a.usp'))).line.NumRec, hidden()]).toEqual([20, []]);
});

test('a plugin, or cards that a flag overrides, are not overwritten', () => {
  writeFileSync(path('p.js'), 'module.exports = () => {};');
  writeFileSync(path('cards'), 'kept');
  expectError(usp(['convert', '-Nlarge.usp', '--plugin=p.js', '-Op.js']), 2, 'never overwritten');
  const line = 'maip2 -Nlarge.usp -recint25 -srcint25 -dist1 100 -dist2 225 -DSTN cards -O./cards';
  expectError(usp(line.split(' ')), 2, 'never overwritten');
  expect([text('p.js'), text('cards')]).toEqual(['module.exports = () => {};', 'kept']);
});

test('a name that is not UTF-8 is refused', () => {
  const before = readdirSync(dir);
  expectError(sh(`usp convert -Nlarge.usp -O$'caf\\xe9.usp'`), 2, 'not UTF-8');
  expect(readdirSync(dir)).toEqual(before);
});

test.each(['nohup usp miror -n2 -Okept.usp', 'exec nohup usp miror -n2 -Okept.usp 2>/dev/null'])(
  '%s goes on after a hang-up',
  async (line) => {
    const ending = await interrupted(line, 1, (child) => child.kill('SIGHUP') && sh(`${IDLE} idle ${child.pid}`));
    expect([ending, readUsp(readFileSync(path('kept.usp'))).line.NumTrc]).toEqual([[0, null], 8]);
  },
);

test('files whose inode numbers pass 2⁵³ are still told apart', () => {
  const shift = `const fs = require('fs');
    for (const name of ['statSync', 'fstatSync']) {
      const stat = fs[name];
      fs[name] = (...args) => {
        const stats = stat(...args);
        if (stats) stats.ino += typeof stats.ino === 'bigint' ? 2n ** 90n : 2 ** 90;
        return stats;
      };
    }`;
  writeFileSync(path('shift.js'), shift);
  const line = 'NODE_OPTIONS=--require=./shift.js usp convert -Nlarge.usp';
  expect(sh(`echo earlier > big.usp; ${line} -Obig.usp`).status).toBe(0);
  expectError(sh(`${line} -O./large.usp`), 2, 'never overwritten');
});
