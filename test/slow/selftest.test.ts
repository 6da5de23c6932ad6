import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expectError, USP, workspace } from '../support/run';

const { usp, sh, path, dir, env } = workspace();
mkdirSync(path('tmp'));
env.TMPDIR = path('tmp');

test('it passes, names each program, and leaves nothing behind', () => {
  const { status, text, stderr } = usp(['selftest']);
  for (const name of ['maip2', 'vi3d', 'mxcvel', 'mapextract', 'miror', 'threads', 'plot'])
    expect(text).toMatch(new RegExp(`^ok +${name} `, 'm'));
  expect([status, stderr]).toEqual([0, '']);
  expect(readdirSync(dir, { recursive: true })).toEqual(['tmp']);
});

test('a wrong value fails it, and the log that > opened keeps the evidence', () => {
  // A search that is one sample out: the first top of salt, 130, becomes 140.
  writeFileSync(
    path('fault.js'),
    `module.exports = (registry) => {
       const property = registry.get('property', 'eq');
       property.find = (samples, { value }) => (samples.includes(value) ? Math.min(samples.indexOf(value) + 1, samples.length - 1) : -1);
       property.band = undefined;
     };`,
  );
  expectError(sh('usp selftest --plugin fault.js > log'), 1, /1 of \d+ checks failed/);
  const log = readFileSync(path('log'), 'utf8');
  expect(log).toMatch(/^FAIL +mapextract +top of salt: value 1 is 140 instead of 130$/m);
  expect(log).toMatch(/^ok +miror /m);
  expect(readdirSync(path('tmp'))).toEqual([]);
});

test('a closed pipe does not hide a failure', () => {
  writeFileSync(
    path('stop.js'),
    `module.exports = () => { if (!process.argv.includes('selftest')) process.exit(3); };`,
  );
  expectError(sh('usp selftest --plugin stop.js | true'), 1, /checks failed/);
});

test('an interrupt leaves nothing behind', async () => {
  const child = spawn(process.execPath, [USP, 'selftest'], { env });
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect((await once(child, 'close'))[1]).toBe('SIGINT');
  expect(readdirSync(path('tmp'))).toEqual([]);
});

test('a TMPDIR that is not there is named', () => {
  expectError(sh('TMPDIR=nowhere usp selftest'), 1, /nowhere: cannot make a folder there \(TMPDIR/);
});
