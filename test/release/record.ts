// Pins what a release gives: npx tsx test/release/record.ts RELEASE OLD-CHECKOUT
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { digestOf, RELEASES } from './cases';
import { exportsOf } from './exports';

const [release, checkout] = process.argv.slice(2);
const cwd = mkdtempSync(join(tmpdir(), 'usp-release-'));
cpSync('samples', join(cwd, 'samples'), { recursive: true });
const digests = RELEASES[release].map(([line, output]) => {
  const stdout = execFileSync(process.execPath, [resolve(checkout, 'dist/usp.js'), ...line.split(' ')], { cwd });
  return [line, digestOf(stdout, output && join(cwd, output))];
});
rmSync(cwd, { recursive: true });
const pinned = { results: Object.fromEntries(digests), exports: exportsOf(resolve(checkout)) };
writeFileSync(join(__dirname, `${release}.json`), `${JSON.stringify(pinned, undefined, 2)}\n`);
