// The viewer's pictures in the docs: the sample picks with one digit mistyped, and picking on the sample line.
import { execFileSync, spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Browser } from 'playwright-core';
import { LAPTOP, launchChromium, visit } from './browsers';

const USP = resolve('dist/usp.js');

async function photograph(browser: Browser, folder: string, flags: string[], picture: string): Promise<void> {
  const words = [USP, 'view', ...flags, '--no-open'];
  const server = spawn(process.execPath, words, { cwd: folder, stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    const page = await browser.newPage(LAPTOP);
    await visit(page, server);
    await page.screenshot({ path: picture });
  } finally {
    server.kill();
  }
}

export async function drawViewer(folder: string, images: string): Promise<void> {
  const mistyped = readFileSync('samples/picks.tdfn', 'utf8').replace('1712 2433', '1712 2833');
  writeFileSync(join(folder, 'picks.tdfn'), mistyped);
  const geometry = ['-Nsamples/folded.sgy', '--shots=samples/folded.csv', '--nav=samples/folded.p190'];
  execFileSync(process.execPath, [USP, 'maip2', ...geometry, '-O', join(folder, 'line.sgy')], { stdio: 'ignore' });
  const browser = await launchChromium();
  try {
    await photograph(browser, folder, ['-Npicks.tdfn', '-Omended.tdfn'], join(images, 'view.png'));
    await photograph(browser, folder, ['--gathers=line.sgy', '-Opicked.csv'], join(images, 'view-gathers.png'));
  } finally {
    await browser.close();
  }
}
