// Writes outputs.json from another build: npx tsx test/release/record.ts OLD-CHECKOUT/dist/usp.js
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { CASES, digestOf } from './cases';

const cwd = mkdtempSync(join(tmpdir(), 'usp-release-'));
cpSync('samples', join(cwd, 'samples'), { recursive: true });
const digests = CASES.map(([line, output]) => {
  const stdout = execFileSync(process.execPath, [resolve(process.argv[2]), ...line.split(' ')], { cwd });
  return [line, digestOf(stdout, output && join(cwd, output))];
});
rmSync(cwd, { recursive: true });
writeFileSync(join(__dirname, 'outputs.json'), `${JSON.stringify(Object.fromEntries(digests), undefined, 2)}\n`);
